/* References and regions are uninterpreted sorts, and maps are arrays. Whatever has no SMT-LIB counterpart is
 * an uninterpreted function, and unless the lemma asks for quantifiers, a quantified formula is an unknown
 * truth value. The real meaning is one model of the script, so if it has none, the lemma is valid. */
#include "checker/smt/smt.h"

typedef struct {
    Kernel *k;
    Theory theory;
    uint32_t stamp;            /* on each closed term that has a name; its note has the name's number */
    uint32_t names, functions; /* how many so far */
    Text declarations, bindings;
    size_t open_lets;
    bool has_datatypes;
} Script;

static bool is_literal(const Term *term)
{
    return term_is(term_is(term, OP_NEG) ? term->child[0] : term, OP_NUMBER);
}

bool term_is_nonlinear(const Term *term)
{
    if (term_is(term, OP_MUL))
        return !is_literal(term->child[0]) && !is_literal(term->child[1]);
    return (term_is(term, OP_DIV) || term_is(term, OP_MOD)) &&
           (!term_is(term->child[1], OP_NUMBER) || name_is(term->child[1]->head.name, "0"));
}

/* An unknown constant, whatever its children are. */
static bool is_opaque(const Script *s, const Term *term)
{
    if (term_is(term, OP_WITNESS) || term_is_quantifier(term))
        return term_is(term, OP_WITNESS) || !s->theory.quantified;
    return !term->count && !operators[term->head.op].smt && !term_is(term, OP_NUMBER) &&
           !term_is(term, OP_CONSTRUCT) && !term_is(term, OP_BOUND);
}

static const char *sort_of(Script *s, const Type *type)
{
    static const char *const names[] = {
        [TYPE_BOOL] = "Bool", [TYPE_INT] = "Int", [TYPE_REGION] = "Rgn", [TYPE_REFERENCE] = "Ref"};
    const Type *sort = type->sort;
    if (sort->element)
        return FORMAT(s->k, "(Array %s %s)", sort->kind == TYPE_MAP ? "Ref" : "Int",
                      sort_of(s, sort->element));
    s->has_datatypes |= sort->kind == TYPE_DATA;
    return sort->kind == TYPE_DATA ? FORMAT(s->k, "D%zu", sort->declaration->index) : names[sort->kind];
}

/* With a blank of the same sort for each operand, all uses of a function are one term, whose note has its number.
 * No formula has that term, since fresh variables count from 1. */
static uint32_t function_number(Script *s, const Term *term)
{
    Terms blanks = {(const Term *[3]){NULL}, 0, 3};
    FOR_EACH(child, term_children(term))
        terms_push(s->k, &blanks,
                   term_make(s->k, (Head){.op = OP_FRESH, .annotation = child->type->sort}, NO_TERMS));
    const Term *function = term_make(s->k, term->head, blanks);
    if (!term_visit(s->k, function, s->stamp))
        return function->note.number;
    text_append(s->k, &s->declarations, "(declare-fun f%u (", s->functions);
    for (size_t i = 0; i < term->count; i++)
        text_append(s->k, &s->declarations, "%s%s", i ? " " : "", sort_of(s, term->child[i]->type));
    text_append(s->k, &s->declarations, ") %s)\n", sort_of(s, term->type));
    return term_note(function)->number = s->functions++;
}

static void write_operator(Script *s, const Term *term)
{
    const Head *head = &term->head;
    size_t place;
    s->has_datatypes |= head->op == OP_CONSTRUCT;
    if (head->op == OP_NUMBER)
        text_append(s->k, &s->bindings, "%s", head->name->text);
    else if (head->op == OP_CONSTRUCT || head->op == OP_IS)
        text_append(s->k, &s->bindings, head->op == OP_IS ? "(_ is C%zu)" : "C%zu",
                    head->name->callable->index);
    else if (head->op == OP_SELECT) {
        const Declaration *constructor = selector_find(s->k, term->child[0]->type, head->name, &place);
        text_append(s->k, &s->bindings, "C%zu_%zu", constructor->index, place);
    } else if (head->op == OP_ZEROS)
        text_append(s->k, &s->bindings, "(as const %s)", sort_of(s, term->type));
    else if (operators[head->op].smt && (s->theory.nonlinear || !term_is_nonlinear(term)))
        text_append(s->k, &s->bindings, "%s", operators[head->op].smt);
    else
        text_append(s->k, &s->bindings, "f%u", function_number(s, term));
}

/* `depth` counts the quantifiers around the term. A bound variable is named by its quantifier's depth and its
 * own sort, so one of the wrong sort is an unknown name to the solver, and an error. */
static void write_term(Script *s, const Term *term, uint32_t depth)
{
    if (term->note.stamp == s->stamp) {
        text_append(s->k, &s->bindings, "t%u", term->note.number);
    } else if (term_is(term, OP_BOUND)) {
        text_append(s->k, &s->bindings, "x%u_%u", depth - 1 - term->head.number, term->type->id);
    } else if (term_is_quantifier(term)) {
        text_append(s->k, &s->bindings, "(%s ((x%u_%u %s)) ", term_is(term, OP_ALL) ? "forall" : "exists",
                    depth, term->head.annotation->id, sort_of(s, term->head.annotation));
        write_term(s, term->child[0], depth + 1);
        text_append(s->k, &s->bindings, ")");
    } else {
        text_append(s->k, &s->bindings, "%s", term->count ? "(" : "");
        write_operator(s, term);
        FOR_EACH(child, term_children(term)) {
            text_append(s->k, &s->bindings, " ");
            write_term(s, child, depth);
        }
        text_append(s->k, &s->bindings, "%s", term->count ? ")" : "");
    }
}

/* Leaves a result in the note of each subterm that may have to be written more than once. */
static void find_shared(Script *s, const Term *term, bool is_shared, uint32_t stamp)
{
    const bool is_new = term_visit(s->k, term, stamp);
    term_note(term)->result = is_shared || !is_new ? term : NULL;
    if (is_new && !is_opaque(s, term))
        FOR_EACH(child, term_children(term))
            find_shared(s, child, term->loose > 0, stamp);
}

/* Names each of those that is closed and compound, so that the script is as small as the graph. */
static void name_terms(Script *s, const Term *term)
{
    kernel_spend(s->k, 4);
    if (term->note.stamp == s->stamp)
        return;
    if (is_opaque(s, term)) {
        REQUIRE(s->k, !term->loose, "a lemma has a witness that depends on a bound variable");
        text_append(s->k, &s->declarations, "(declare-const t%u %s)\n", s->names, sort_of(s, term->type));
    } else {
        FOR_EACH(child, term_children(term))
            name_terms(s, child);
        if (!term->note.result || term->loose || !term->count || is_literal(term))
            return;
        text_append(s->k, &s->bindings, "(let ((t%u ", s->names);
        write_term(s, term, 0);
        text_append(s->k, &s->bindings, "))\n");
        s->open_lets++;
    }
    *term_note(term) = (Note){.stamp = s->stamp, .number = s->names++};
}

static void write_datatypes(Script *s, Text *out)
{
    Kernel *k = s->k;
    Text sorts = {0}, definitions = {0};
    for (const Type *type = k->types; type; type = type->next, kernel_spend(k, 2)) {
        if (type->kind != TYPE_DATA)
            continue;
        text_append(k, &sorts, "(%s 0)", sort_of(s, type));
        text_append(k, &definitions, "(");
        for (const Declaration *c = NULL; (c = constructor_after(type, c));) {
            text_append(k, &definitions, "(C%zu", c->index);
            for (size_t i = 0; i < c->parameters.count; i++)
                text_append(k, &definitions, " (C%zu_%zu %s)", c->index, i,
                            sort_of(s, c->parameters.items[i]->type));
            text_append(k, &definitions, ")");
        }
        text_append(k, &definitions, ")");
    }
    text_append(k, out, "(declare-datatypes (%s) (%s))\n", sorts.bytes, definitions.bytes);
}

void lemma_script(Kernel *k, Text *out, const Lemma *lemma)
{
    if (lemma->theory.bits) {
        bits_script(k, out, lemma->formula);
        return;
    }
    const Term *denial = TERM(k, OP_NOT, lemma->formula);
    Script s = {.k = k, .theory = lemma->theory, .stamp = stamp_new(k)};
    text_append(k, &s.declarations, "(declare-sort Ref 0)\n(declare-sort Rgn 0)\n");
    text_append(k, &s.bindings, "(assert\n");
    find_shared(&s, denial, false, stamp_new(k));
    name_terms(&s, denial);
    write_term(&s, denial, 0);
    for (size_t i = 0; i < s.open_lets; i++)
        text_append(k, &s.bindings, ")");

    text_append(k, out, "(set-logic ALL)\n");
    if (s.has_datatypes)
        write_datatypes(&s, out);
    text_append(k, out, "%s%s)\n(check-sat)\n", s.declarations.bytes, s.bindings.bytes);
}
