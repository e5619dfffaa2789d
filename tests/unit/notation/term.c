#include "tests/unit/notation/notation.h"

#include <check.h>
#include <string.h>

#include "checker/logic/logic.h"

const Type *notation_type(Kernel *k, const char *text)
{
    static const char *const basic[] = {
        [TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn", [TYPE_REFERENCE] = "ref"};
    if (g_str_has_prefix(text, "map/") || g_str_has_prefix(text, "cells/"))
        return type_of(k, *text == 'm' ? TYPE_MAP : TYPE_CELLS, notation_type(k, strchr(text, '/') + 1));
    if (g_str_has_prefix(text, "table/"))
        return type_of(k, TYPE_TABLE, notation_type(k, strchr(text, '/') + 1));
    if (g_str_has_suffix(text, "*"))
        return type_of(k, TYPE_ARRAY,
                       notation_type(k, memcpy(kernel_allocate(k, strlen(text)), text, strlen(text) - 1)));
    for (TypeKind kind = TYPE_BOOL; kind <= TYPE_REFERENCE; kind++)
        if (g_strcmp0(basic[kind], text) == 0)
            return type_basic(k, kind);
    const Type *known = name_intern(k, text)->type;
    return known
               ? known
               : type_named(k, strchr("iu", *text) && g_ascii_isdigit(text[1]) ? TYPE_INT : TYPE_CLASS, text);
}

static const char *usual_type(char letter)
{
    switch (letter) {
    case 'a': return "int*";
    case 'b':
    case 'c': return "bool";
    case 'o':
    case 'p':
    case 'q': return "Node";
    case 'r': return "rgn";
    case 't': return "List";
    default: return "int";
    }
}

static const Term *variable(Kernel *k, Word word, bool source)
{
    const char sigil = *word.base;
    const Name *name = name_intern(k, word.base + (sigil == '$' || sigil == '@'));
    if (sigil == '@') {
        word.base++;
        return state_entry(k, variable(k, word, false));
    }
    if (!source && sigil != '$') {
        if (name_is(name, "alloc"))
            return state_alloc(k, word.side);
        if (name_is(name, "pi"))
            return state_refperm(k, word.side);
        if (name_is(name, "elems"))
            return state_elems(k, notation_type(k, word.type ? word.type : "int*"), word.side);
        if (name->field)
            return state_field(k, name, word.side);
    }
    const Type *type = notation_type(k, word.type ? word.type : usual_type(*name->text));
    if (sigil == '$')
        return term_make(k, (Head){OP_LOGICAL, word.side, word.number, name, type}, NO_TERMS);
    const Term *written = term_name(k, name->text, type);
    return source ? written : state_variable(k, written, word.side);
}

static Op operator_for(const char *word)
{
    static const char *const symbols[OP_COUNT] = {
        [OP_NOT] = "!", [OP_AND] = "&&",   [OP_OR] = "||",    [OP_IMPLIES] = "==>", [OP_IFF] = "<==>",
        [OP_EQ] = "==", [OP_NE] = "!=",    [OP_LT] = "<",     [OP_LE] = "<=",       [OP_GT] = ">",
        [OP_GE] = ">=", [OP_ADD] = "+",    [OP_SUB] = "-",    [OP_MUL] = "*",       [OP_DIV] = "/",
        [OP_MOD] = "%", [OP_SAME] = "=:=", [OP_ASSIGN] = ":="};
    for (Op op = OP_NUMBER; op < OP_COUNT; op++)
        if (g_strcmp0(symbols[op], word) == 0 ||
            (g_ascii_islower(*word) && g_ascii_strcasecmp(operators[op].name, word) == 0))
            return op;
    return 0;
}

static Terms operands(Notation *n, const Form *form, bool source)
{
    Terms terms = {0};
    for (const Form *part = form->first; part; part = part->next)
        terms_push(n->k, &terms, notation_term(n, part, source));
    return terms;
}

static const Term *operation(Notation *n, const Form *form, Word word, Op op, bool source)
{
    Kernel *k = n->k;
    const Terms x = operands(n, form, source || (op >= OP_SKIP && op <= OP_BI_WHILE));
    if ((op == OP_AND || op == OP_OR || op == OP_SEQ) && x.count > 2) {
        /* Formulas group to the left, and commands to the right. */
        const Term *all = x.items[op == OP_SEQ ? x.count - 1 : 0];
        for (size_t i = 1; i < x.count; i++)
            all = op == OP_SEQ ? TERM(k, op, x.items[x.count - 1 - i], all) : TERM(k, op, all, x.items[i]);
        return all;
    }
    if (!source && op == OP_SAME && x.count == 2)
        return same(k, x.items[0], x.items[1]);
    if (!source && op == OP_LATER && x.count == 1)
        return later(k, x.items[0]);
    if ((op == OP_ALL || op == OP_SOME) && x.count == 2)
        return term_quantify(k, op, term_children(x.items[0]), x.items[1]);
    const Head head = {op, word.side, word.number, word.name ? name_intern(k, word.name) : NULL,
                       word.type ? notation_type(k, word.type) : NULL};
    return term_make(k, head, x);
}

static const Term *condition_of(Notation *n, const Form *form, bool pre)
{
    if (!form_is_derivation(n, form))
        return notation_term(n, form, false)->child[pre ? CONTRACT_PRE : CONTRACT_POST];
    const Judgment *says = notation_derivation(n, form)->says;
    return pre ? says->pre : says->post;
}

/* NULL if the word is not one of the notation's own. */
static const Term *special(Notation *n, const Form *form, const Name *word)
{
    Kernel *k = n->k;
    const Form *first = form->first;
    if (name_is(word, "source") || name_is(word, "core"))
        return notation_term(n, first, name_is(word, "source"));
    if (name_is(word, "L") || name_is(word, "R") || name_is(word, "B"))
        return meaning(k, &(Scope){.open = true}, name_is(word, "B") ? BOTH : name_is(word, "R"),
                       notation_term(n, first, true));
    if (name_is(word, "rd") || name_is(word, "wr"))
        return effect_entry(k, name_is(word, "rd") ? OP_READS : OP_WRITES, notation_term(n, first, false),
                            first->next ? notation_term(n, first->next, false)
                                        : term_constant(k, OP_EVERYTHING));
    if (name_is(word, "wf"))
        return well_formed(k, notation_term(n, first, false));
    if (name_is(word, "body"))
        return routine_body(k, notation_term(n, first, true));
    if (name_is(word, "pre") || name_is(word, "post"))
        return condition_of(n, first, name_is(word, "pre"));
    if (name_is(word, "at"))
        return term_instantiate(k, notation_term(n, first, false),
                                operands(n, &(Form){.first = first->next}, false));
    const Name *name = name_intern(k, first->word);
    if (name_is(word, "claim"))
        return contract_of(k, name->theorem ? name->theorem : name->callable);
    return name_is(word, "decreases") ? condition_decreases(k, name->callable) : NULL;
}

const Term *notation_term(Notation *n, const Form *form, bool source)
{
    Kernel *k = n->k;
    form = form_expanded(n, form);
    if (form->bracket == '[' || form->bracket == '{')
        return term_list(k, form->bracket == '[' ? OP_LIST : OP_SET, operands(n, form, source));
    const Word word = word_split(k, form->word);
    const Name *name = name_intern(k, word.base);
    const Op op = operator_for(word.base);
    const Term *result = form->first ? special(n, form, name) : NULL;
    if (result)
        return result;
    if (op && (source || op != OP_ALLOC))
        return operation(n, form, word, op, source);
    if (g_ascii_isdigit(*word.base))
        return term_make(k, (Head){.op = OP_NUMBER, .name = name}, NO_TERMS);

    const Terms x = operands(n, form, source);
    if (*word.base == '.' || *word.base == '`') {
        const Name *field = name_intern(k, word.base + 1);
        if (!source)
            return TERM(k, OP_GET, state_field(k, field, word.side), notation_term(n, form->first, false));
        return term_make(k, (Head){.op = *word.base == '.' ? OP_FIELD : OP_IMAGE, .name = field}, x);
    }
    if (name->callable && !word.type) {
        const Op uses[] = {[DECLARE_CONSTRUCTOR] = OP_CONSTRUCT,
                           [DECLARE_FUNCTION] = source ? OP_CALL : OP_APPLY,
                           [DECLARE_RELATION] = OP_RELATION,
                           [DECLARE_PROC] = OP_ROUTINE};
        return term_make(k, (Head){.op = uses[name->callable->kind], .name = name}, x);
    }
    if (form->bracket)
        ck_abort_msg("the notation has no form (%s ...)", form->word);
    return variable(k, word, source);
}
