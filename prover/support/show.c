#include <string.h>

#include "prover/support/show/shower.h"

enum { MAX_NESTING = 400, BASE_FUEL = 20000, FUEL_PER_BYTE = 100 };

/* The operators that the kernel's table has no layout for, or that are shown otherwise than in source text:
 * commands are on one line, the binders of source terms have no type, and grouping is not shown where it cannot matter.
 * Of the characters that checker/syntax/print.c explains, the patterns here use only $ ~ _ @ ^ T and digits. */
static const Layout layouts[OP_COUNT] = {
    [OP_OR] = {AS_OR, "@ || @"},
    [OP_AND] = {AS_AND, "@ && @"},
    [OP_FORALL] = {AS_OPEN, "forall _ :: _"},
    [OP_EXISTS] = {AS_OPEN, "exists _ :: _"},
    [OP_FORALL_PAIR] = {AS_OPEN, "forall _ | _ :: _"},
    [OP_EXISTS_PAIR] = {AS_OPEN, "exists _ | _ :: _"},
    [OP_GET] = {AS_POSTFIX, "@[_]"},
    [OP_PUT] = {AS_POSTFIX, "@[_ := _]"},
    [OP_VALUES] = {AS_POSTFIX, "@`^"},
    [OP_STATE] = {AS_ATOM, "$"},
    [OP_ENTRY] = {AS_ATOM, "$"},
    [OP_LEVEL] = {AS_ATOM, "level"},
    [OP_EVERYTHING] = {AS_ATOM, "everything"},
    [OP_ALL] = {AS_OPEN, ""},
    [OP_SOME] = {AS_OPEN, ""},
    [OP_TAG] = {AS_ATOM, "typeof(_)"},
    [OP_PART] = {AS_ATOM, "part(_, _)"},
    [OP_SKIP] = {AS_ATOM, "skip"},
    [OP_ASSIGN] = {AS_OPEN, "_ := _"},
    [OP_SEQ] = {AS_OPEN, "_; _"},
    [OP_IF] = {AS_OPEN, "if _ { _ } else { _ }"},
    [OP_WHILE] = {AS_OPEN, "while _ { _ }"},
    [OP_BLOCK] = {AS_OPEN, "var _ in { _ }"},
    [OP_SPLIT] = {AS_ATOM, "(_ | _)"},
    [OP_SYNC] = {AS_OPEN, "_"},
    [OP_BI_SEQ] = {AS_OPEN, "_; _"},
    [OP_BI_IF] = {AS_OPEN, "if _ | _ { _ } else { _ }"},
    [OP_BI_WHILE] = {AS_OPEN, "while _ | _ align _ | _ { _ }"},
    [OP_READS] = {AS_ATOM, "reads $"},
    [OP_WRITES] = {AS_ATOM, "writes $"},
    [OP_EFFECTS] = {AS_ATOM, "~"},
    [OP_CONTRACT] = {AS_OPEN, "(_ | _) : ^ ~> ^ [_]"},
};

void show_text(Shower *s, const char *text)
{
    for (const char *at = text; *at && !s->cut; at++) {
        if (g_ascii_isprint(*at))
            g_string_append_c(s->out, *at);
        else
            g_string_append_printf(s->out, "\\x%02x", (unsigned char)*at);
    }
}

void show_type(GString *out, const Type *type)
{
    static const char *const words[] = {
        [TYPE_BOOL] = "bool",        [TYPE_INT] = "int",   [TYPE_REGION] = "rgn", [TYPE_ARRAY] = "[]",
        [TYPE_REFERENCE] = "object", [TYPE_NULL] = "null", [TYPE_MAP] = " field", [TYPE_CELLS] = "[]"};
    if (type->element)
        show_type(out, type->element);
    g_string_append(out, type->name ? type->name->text : words[type->kind]);
}

void show_type_name(Shower *s, const Type *type)
{
    if (!s->cut)
        show_type(s->out, type);
}

static void show_list(Shower *s, const Term *term, size_t first)
{
    for (size_t i = first; i < term->count && !s->cut; i++) {
        show_text(s, i == first ? "" : ", ");
        show_subterm(s, term->child[i], AS_OPEN);
    }
}

static void show_layout(Shower *s, const Term *term, Layout layout)
{
    size_t next = 0;
    for (const char *at = layout.pattern; *at && !s->cut; at++) {
        switch (*at) {
        case '$':
            show_text(s, term->head.name->text);
            show_text(s, term->head.side == RIGHT ? "'" : "");
            break;
        case '_': show_subterm(s, term->child[next++], AS_OPEN); break;
        case '@': show_subterm(s, term->child[next++], layout.precedence); break;
        case '^': show_subterm(s, term->child[next++], layout.precedence + 1); break;
        case '~': show_list(s, term, next); break;
        case 'T':
            show_type_name(s, term->count == 1 ? term->head.annotation : term->head.annotation->element);
            break;
        case '0':
        case '1':
        case '2':
        case '4': next = (size_t)(*at - '0'); break;
        default: g_string_append_c(s->out, *at);
        }
    }
}

/* A read of a field, of the cells of an array, or of a refperm. */
static void show_access(Shower *s, const Term *map, const Term *key)
{
    if (shower_variable_in(s, (Part){map, 0}).is_refperm) {
        show_subterm(s, map, AS_POSTFIX);
        show_text(s, "(");
        show_subterm(s, key, AS_OPEN);
        show_text(s, ")");
        return;
    }
    show_subterm(s, key, AS_POSTFIX);
    /* The cells of an array go unnamed where the array's own side tells which state they are in. */
    if (map->type->element->kind != TYPE_CELLS || !shower_is_present(s, (Part){map, 0}) ||
        shower_side_of(s, key) != map->head.side) {
        show_text(s, ".");
        show_subterm(s, map, AS_ATOM);
    }
}

/* Of the state that a function reads, only what is not the present state of one side is named. */
static void show_call(Shower *s, const Term *call)
{
    const Terms state = call->head.name->callable->state;
    const Side side = state.count ? shower_side_of(s, call->child[0]) : LEFT;
    show_text(s, call->head.name->text);
    show_text(s, side == RIGHT ? "'" : "");
    bool any = false;
    for (size_t i = 0; i < state.count && !s->cut; i++) {
        const Term *read = call->child[i];
        if (shower_is_present(s, (Part){read, 0}) && read->head.side == side &&
            read->head.name == state.items[i]->head.name)
            continue;
        show_text(s, any ? ", " : "[");
        if (!term_is(read, OP_PUT) && read->head.name != state.items[i]->head.name) {
            show_text(s, state.items[i]->head.name->text);
            show_text(s, " := ");
        }
        show_subterm(s, read, AS_OPEN);
        any = true;
    }
    show_text(s, any ? "](" : "(");
    show_list(s, call, state.count);
    show_text(s, ")");
}

/* The operators that no pattern describes. False for the others. */
static bool show_special(Shower *s, const Term *term)
{
    const Variable variable = shower_variable_in(s, (Part){term, 0});
    if (variable.is_refperm && shower_is_present(s, (Part){term, 0})) {
        show_text(s, variable.side == RIGHT ? "partner'" : "partner");
        return true;
    }
    switch (term->head.op) {
    case OP_GET:
        if (term->child[0]->type->kind != TYPE_MAP)
            return false;
        show_access(s, term->child[0], term->child[1]);
        return true;
    case OP_APPLY: show_call(s, term); return true;
    case OP_LOGICAL:
    case OP_FRESH:
    case OP_WITNESS: show_text(s, shower_free_name(s, term)); return true;
    case OP_BOUND: show_text(s, variable.name ? variable.name : "?"); return true;
    case OP_ALL:
    case OP_SOME: show_quantifier(s, term); return true;
    default: return false;
    }
}

static Layout layout_of(const Term *term)
{
    const Op op = term->head.op;
    const Term *const *child = term->child;
    if (op == OP_CONSTRUCT && term->count == 0)
        return (Layout){AS_ATOM, "$"};
    if (op == OP_ROUTINE && term->count > 0)
        return (Layout){AS_OPEN, "let ~ in $"};
    if (op == OP_RELATION && child[LEFT]->count + child[RIGHT]->count == 0)
        return (Layout){AS_ATOM, "$()"};
    if (op == OP_NEW)
        return (Layout){AS_OPEN, term->count == 1 ? "_ := new T" : "_ := new T[_]"};
    if (op == OP_INVOKE)
        return (Layout){AS_OPEN, child[1]->count > 0 ? "1_ := 0^(2_)" : "^(2_)"};
    if (op == OP_BI_WHILE && term_is(child[2], OP_FALSE) && term_is(child[3], OP_FALSE))
        return (Layout){AS_OPEN, "while _ | _ { 4_ }"};
    if (op == OP_BLOCK && child[0]->count == 0)
        return (Layout){AS_OPEN, "__"};
    if (op == OP_IF && term_is(child[2], OP_SKIP))
        return (Layout){AS_OPEN, "if _ { _ }"};
    if ((op == OP_READS || op == OP_WRITES) && term->head.number == STATE_FIELD)
        return (Layout){AS_POSTFIX, op == OP_READS ? "reads @`$" : "writes @`$"};
    const Layout layout = layouts[op].pattern ? layouts[op] : operators[op].text;
    return layout.pattern ? layout : (Layout){AS_ATOM, "(~)"};
}

static bool show_old(Shower *s, const Term *term)
{
    bool any = term_is(term, OP_ENTRY);
    if (s->in_old || !type_is_value(term->type) || !shower_is_of_entry(s, term, &any) || !any)
        return false;
    s->in_old = true;
    show_text(s, "old(");
    show_subterm(s, term, AS_OPEN);
    show_text(s, ")");
    s->in_old = false;
    return true;
}

void show_subterm(Shower *s, const Term *term, Precedence loosest)
{
    if (s->out->len >= s->end || s->nesting >= MAX_NESTING) {
        show_text(s, "...");
        s->cut = s->out->len >= s->end;
        return;
    }
    if (show_old(s, term))
        return;
    Match match;
    const Shape *shape = shower_recognise(s, term, &match);
    const char *aside = shape ? shape->aside : NULL;
    aside = aside && !shower_is_present(s, match.parts[aside[strlen(aside) - 1] - '0']) ? aside : NULL;
    const Layout layout = shape ? shape->layout : layout_of(term);
    const bool is_grouped = (aside ? AS_TEST : layout.precedence) < loosest;
    s->nesting++;
    show_text(s, is_grouped ? "(" : "");
    if (shape) {
        show_match(s, &match, layout.pattern);
        show_match(s, &match, aside ? aside : "");
    } else if (!show_special(s, term)) {
        show_layout(s, term, layout);
    }
    show_text(s, is_grouped ? ")" : "");
    s->nesting--;
}

/* ---- The interface. */

Namer *namer_new(Kernel *k, Terms variables)
{
    Namer *namer = g_new(Namer, 1);
    *namer = (Namer){.shapes = shapes_new(k),
                     .names = names_new(k),
                     .variables = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                     .witnesses = g_string_new(NULL)};
    FOR_EACH(variable, variables)
        g_hash_table_add(namer->names.taken, (void *)variable->head.name->text);
    return namer;
}

Namer *namer_for_derivation(Kernel *k)
{
    Namer *namer = namer_new(k, NO_TERMS);
    namer->numbers_all = true;
    return namer;
}

void namer_free(Namer *namer)
{
    shapes_free(&namer->shapes);
    names_free(&namer->names);
    g_hash_table_unref(namer->variables);
    g_string_free(namer->witnesses, TRUE);
    g_free(namer);
}

void namer_learn(Namer *namer, const Term *source)
{
    names_learn(&namer->names, source);
}

const Type *namer_witness_type(Namer *namer, const Term *witness)
{
    g_autoptr(GArray) scope = g_array_new(FALSE, FALSE, sizeof(Variable));
    return shower_witness_of(&(Shower){.namer = namer, .scope = scope, .fuel = BASE_FUEL}, witness).type;
}

void show_witnesses(GString *out, const Namer *namer)
{
    g_string_append(out, namer->witnesses->str);
}

bool show_as_conjunction(Namer *namer, const Term *formula)
{
    g_autoptr(GArray) scope = g_array_new(FALSE, FALSE, sizeof(Variable));
    return term_is(formula, OP_AND) &&
           !shower_recognise(&(Shower){.namer = namer, .scope = scope, .fuel = BASE_FUEL}, formula,
                             &(Match){0});
}

void show_named(GString *out, Namer *namer, const Term *term, size_t limit)
{
    g_autoptr(GArray) scope = g_array_new(FALSE, FALSE, sizeof(Variable));
    const long fuel = BASE_FUEL + FUEL_PER_BYTE * (long)limit;
    show_subterm(
        &(Shower){out, namer, term, scope, .end = out->len + limit, .fuel = fuel, .naming_fuel = fuel}, term,
        AS_OPEN);
}

void show_term_within(GString *out, const Term *term, size_t limit)
{
    g_autoptr(Namer) namer = namer_new(NULL, NO_TERMS);
    show_named(out, namer, term, limit);
}

void show_term(GString *out, const Term *term)
{
    show_term_within(out, term, SHOW_MESSAGE_BYTES);
}
