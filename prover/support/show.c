#include <string.h>

#include "prover/support/show/internal.h"

enum { MAX_NESTING = 400, FUEL_PER_BYTE = 100 };

/* The operators that the kernel's table has no layout for, or that are shown otherwise than in source text:
 * commands are on one line, the binders of source terms have no type, and grouping is not shown where it cannot matter.
 * Of the characters that checker/syntax/print.c explains, the patterns here use only $ ~ _ @ ^ U T E \ and digits. */
static const Layout layouts[OP_COUNT] = {
    [OP_OR] = {AS_OR, "@ || @"},
    [OP_AND] = {AS_AND, "@ && @"},
    [OP_FORALL] = {AS_OPEN, "forall _ :: _"},
    [OP_EXISTS] = {AS_OPEN, "exists _ :: _"},
    [OP_FORALL_PAIR] = {AS_OPEN, "forall _ | _ :: _"},
    [OP_EXISTS_PAIR] = {AS_OPEN, "exists _ | _ :: _"},
    [OP_GET] = {AS_POSTFIX, "@[_]"},
    [OP_PUT] = {AS_POSTFIX, "@[_ := _]"},
    [OP_ZEROS] = {AS_ATOM, "{else: _}"},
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

static void show_subterm(Namer *n, const Term *term, Precedence loosest);

/* The name of a variable in a derivation may hold any bytes. Those that are not printable ASCII are spelt out. */
static void show_text(Namer *n, const char *text)
{
    for (const char *at = text; *at && !n->cut; at++) {
        if (g_ascii_isprint(*at))
            g_string_append_c(n->out, *at);
        else
            g_string_append_printf(n->out, "\\x%02x", (unsigned char)*at);
    }
}

void show_type(GString *out, const Type *type)
{
    static const char *const words[] = {
        [TYPE_BOOL] = "bool",  [TYPE_INT] = "int",          [TYPE_REGION] = "rgn",
        [TYPE_ARRAY] = "[]",   [TYPE_REFERENCE] = "object", [TYPE_NULL] = "null",
        [TYPE_MAP] = " field", [TYPE_CELLS] = "[]",         [TYPE_TABLE] = ">"};
    g_string_append(out, type->kind == TYPE_TABLE ? "map<" : "");
    if (type->element)
        show_type(out, type->element);
    g_string_append(out, type->name ? type->name->text : words[type->kind]);
}

/* The side whose object or map it is. */
static Side side_of(Namer *n, const Term *term)
{
    while (term_is(term, OP_GET) && --n->fuel > 0)
        term = term->child[0];
    const Variable variable = variable_in(n, (Part){term, 0});
    return variable.is_refperm ? !variable.side : variable.side;
}

/* Whether it is the state that a reader takes for granted here. */
static bool is_present(Namer *n, Part part)
{
    const Variable variable = variable_in(n, part);
    if (variable.is_refperm && (!n->numbers_all || (term_is(part.term, OP_BOUND) && !variable.type)))
        return true;
    return term_is(part.term, n->in_old ? OP_ENTRY : OP_STATE);
}

/* Whether it has no variable of the state but those of entry, which sets `any`. A witness is a mere name. */
static bool is_of_entry(Namer *n, const Term *term, bool *any)
{
    if (term->type->kind == TYPE_MAP && !term->count &&
        (!term_is(term, OP_ENTRY) || (term->head.number == STATE_REFPERM && !n->numbers_all)))
        return false;
    if (term_is(term, OP_WITNESS) || !(term->has & (HAS_STATE | HAS_LOGICAL)))
        return term->type->kind != TYPE_MAP;
    *any |= term_is(term, OP_ENTRY);
    bool all = term->count > 0 || term_is(term, OP_ENTRY);
    for (size_t i = 0; i < term->count && all; i++)
        all = --n->fuel > 0 && is_of_entry(n, term->child[i], any);
    return all;
}

/* The only binders of a shape that a part can mention are the two of later(). */
static void show_part(Namer *n, Part part, Precedence loosest)
{
    for (unsigned i = 0; i < part.depth; i++)
        g_array_append_vals(n->scope,
                            &(Variable){i ? "partner'" : "partner", .side = i > 0, .is_refperm = true}, 1);
    show_subterm(n, part.term, loosest);
    g_array_set_size(n->scope, n->scope->len - part.depth);
}

static void show_list(Namer *n, const Term *term, size_t first)
{
    for (size_t i = first; i < term->count && !n->cut; i++) {
        show_text(n, i == first ? "" : ", ");
        show_subterm(n, term->child[i], AS_OPEN);
    }
}

/* A prime marks the right side, unless the name has one of its own. */
static void show_name(Namer *n, const Term *term)
{
    const bool is_right = term->head.side == RIGHT;
    const bool is_primed =
        term->has & HAS_CORE && !term->count && g_str_has_suffix(term->head.name->text, "'");
    show_text(n, !is_primed ? "" : is_right ? "right(" : "left(");
    show_text(n, term->head.name->text);
    show_text(n, is_primed ? ")" : is_right ? "'" : "");
}

/* With a `match`, its parts stand for the term's children. */
static void show_layout(Namer *n, const Term *term, const Match *match, Layout layout)
{
    size_t next = 0;
    for (const char *at = layout.pattern; *at && !n->cut; at++) {
        switch (*at) {
        case '$': show_name(n, term); break;
        case '_':
        case '@':
        case '^':
            show_part(n, match ? match->parts[next] : (Part){term->child[next], 0},
                      *at == '_' ? AS_OPEN : layout.precedence + (*at == '^'));
            next++;
            break;
        case 'U': show_part(n, (Part){term->child[next++], 0}, AS_PREFIX); break;
        case '\\': g_string_append_c(n->out, *++at); break;
        case '~': show_list(n, term, next); break;
        case 'T': show_type(n->out, match ? match->type : term->head.annotation); break;
        case 'E': show_type(n->out, term->head.annotation->element); break;
        case '0':
        case '1':
        case '2':
        case '4': next = (size_t)(*at - '0'); break;
        default: g_string_append_c(n->out, *at);
        }
    }
}

/* A read of a field, of the cells of an array, or of a refperm. */
static void show_access(Namer *n, const Term *map, const Term *key)
{
    if (variable_in(n, (Part){map, 0}).is_refperm) {
        show_subterm(n, map, AS_POSTFIX);
        show_text(n, "(");
        show_subterm(n, key, AS_OPEN);
        show_text(n, ")");
        return;
    }
    show_subterm(n, key, AS_POSTFIX);
    /* The cells of an array go unnamed where the array's own side tells which state they are in. */
    if (map->type->element->kind != TYPE_CELLS || !is_present(n, (Part){map, 0}) ||
        side_of(n, key) != map->head.side) {
        show_text(n, ".");
        show_subterm(n, map, AS_ATOM);
    }
}

/* Of the state that a function reads, only what is not the present state of one side is named. */
static void show_call(Namer *n, const Term *call)
{
    const Terms state = call->head.name->callable->state;
    const Side side = state.count ? side_of(n, call->child[0]) : LEFT;
    show_text(n, call->head.name->text);
    show_text(n, side == RIGHT ? "'" : "");
    bool any = false;
    for (size_t i = 0; i < state.count && !n->cut; i++) {
        const Term *read = call->child[i];
        if (is_present(n, (Part){read, 0}) && read->head.side == side &&
            read->head.name == state.items[i]->head.name)
            continue;
        show_text(n, any ? ", " : "[");
        if (!term_is(read, OP_PUT) && read->head.name != state.items[i]->head.name) {
            show_text(n, state.items[i]->head.name->text);
            show_text(n, " := ");
        }
        show_subterm(n, read, AS_OPEN);
        any = true;
    }
    show_text(n, any ? "](" : "(");
    show_list(n, call, state.count);
    show_text(n, ")");
}

static void show_quantifier(Namer *n, const Term *quantifier)
{
    g_autofree Chain *chain = g_new(Chain, 1);
    chain_read(n, quantifier, chain);
    for (size_t i = 0; i < chain->count; i++)
        chain->variables[i].name = name_of_bound(n, quantifier, chain->variables[i].type);
    g_array_append_vals(n->scope, chain->variables, chain->count);
    show_text(n, term_is(quantifier, OP_ALL) ? "forall" : "exists");
    Side side = LEFT;
    for (size_t i = 0; i < chain->count; i++) {
        const Variable *variable = &chain->variables[i];
        const bool is_ranged = chain->has_range && variable->alloc.term,
                   turns = is_ranged && variable->side > side;
        side = turns ? RIGHT : side;
        show_text(n, turns ? " | " : i ? ", " : " ");
        show_text(n, variable->name);
        show_text(n, variable->is_refperm ? ": refperm" : ": ");
        if (!variable->is_refperm && !n->cut)
            show_type(n->out, chain->has_range ? variable->type : variable->type->sort);
        if (is_ranged && !(is_present(n, variable->alloc) && variable->side == side &&
                           variable->alloc.term->head.number == STATE_ALLOC)) {
            show_text(n, " in ");
            show_part(n, variable->alloc, AS_SUM);
        }
    }
    show_text(n, " :: ");
    show_subterm(n, chain->body, AS_OPEN);
    g_array_set_size(n->scope, n->scope->len - chain->count);
    for (size_t i = 0; i < chain->count; i++)
        g_hash_table_remove(n->taken, chain->variables[i].name);
}

/* The operators that no pattern describes. False for the others. */
static bool show_special(Namer *n, const Term *term)
{
    const Variable variable = variable_in(n, (Part){term, 0});
    if (variable.is_refperm && is_present(n, (Part){term, 0})) {
        show_text(n, variable.side == RIGHT ? "partner'" : "partner");
        return true;
    }
    switch (term->head.op) {
    case OP_GET:
        if (term->child[0]->type->kind != TYPE_MAP)
            return false;
        show_access(n, term->child[0], term->child[1]);
        return true;
    case OP_APPLY: show_call(n, term); return true;
    case OP_LOGICAL:
    case OP_FRESH:
    case OP_WITNESS: show_text(n, name_of_free(n, term)); return true;
    case OP_BOUND: show_text(n, variable.name ? variable.name : "?"); return true;
    case OP_ALL:
    case OP_SOME: show_quantifier(n, term); return true;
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
        return (Layout){AS_OPEN, term->count == 1 ? "_ := new T" : "_ := new E[_]"};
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

static bool show_old(Namer *n, const Term *term)
{
    bool any = term_is(term, OP_ENTRY);
    if (n->in_old || !type_is_value(term->type) || !is_of_entry(n, term, &any) || !any)
        return false;
    n->in_old = true;
    show_text(n, "old(");
    show_subterm(n, term, AS_OPEN);
    show_text(n, ")");
    n->in_old = false;
    return true;
}

static void show_subterm(Namer *n, const Term *term, Precedence loosest)
{
    if (n->out->len >= n->end || n->nesting >= MAX_NESTING) {
        show_text(n, "...");
        n->cut = n->out->len >= n->end;
        return;
    }
    if (show_old(n, term))
        return;
    Match match;
    const bool is_shape = shape_recognise(n, term, &match);
    const char *aside = is_shape ? match.shape.aside : NULL;
    const bool has_aside = aside && !is_present(n, match.parts[aside[strcspn(aside, "12")] - '0']);
    const Layout layout = is_shape ? match.shape.layout : layout_of(term);
    const bool is_grouped = (has_aside ? AS_TEST : layout.precedence) < loosest;
    n->nesting++;
    show_text(n, is_grouped ? "(" : "");
    if (is_shape || !show_special(n, term))
        show_layout(n, term, is_shape ? &match : NULL, layout);
    if (has_aside)
        show_layout(n, term, &match, (Layout){AS_TEST, aside});
    show_text(n, is_grouped ? ")" : "");
    n->nesting--;
}

/* ---- The interface. */

Namer *namer_new(Kernel *k, Terms variables)
{
    Namer *n = g_new(Namer, 1);
    *n = (Namer){.shapes = g_array_new(FALSE, FALSE, sizeof(Shape)),
                 .types = g_hash_table_new(NULL, NULL),
                 .binders = g_array_new(FALSE, FALSE, sizeof(SourceBinder)),
                 .declared = g_hash_table_new(g_str_hash, g_str_equal),
                 .taken = g_hash_table_new(g_str_hash, g_str_equal),
                 .counts = g_hash_table_new(g_str_hash, g_str_equal),
                 .variables = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                 .texts = g_string_chunk_new(256),
                 .witnesses = g_string_new(NULL),
                 .scope = g_array_new(FALSE, FALSE, sizeof(Variable))};
    if (k) {
        shapes_learn(n, k);
        names_learn_statement(n, k);
    }
    FOR_EACH(variable, variables)
        g_hash_table_add(n->taken, (void *)variable->head.name->text);
    return n;
}

Namer *namer_for_derivation(Kernel *k)
{
    Namer *n = namer_new(k, NO_TERMS);
    n->numbers_all = true;
    return n;
}

void namer_free(Namer *n)
{
    g_array_unref(n->shapes);
    g_hash_table_unref(n->types);
    g_array_unref(n->binders);
    g_hash_table_unref(n->declared);
    g_hash_table_unref(n->taken);
    g_hash_table_unref(n->counts);
    g_hash_table_unref(n->variables);
    g_string_chunk_free(n->texts);
    g_string_free(n->witnesses, TRUE);
    g_array_unref(n->scope);
    g_free(n);
}

void show_witnesses(GString *out, const Namer *n)
{
    g_string_append(out, n->witnesses->str);
}

bool show_as_conjunction(Namer *n, const Term *formula)
{
    n->fuel = BASE_FUEL;
    return term_is(formula, OP_AND) && !shape_recognise(n, formula, &(Match){0});
}

void show_named(GString *out, Namer *n, const Term *term, size_t limit)
{
    n->out = out;
    n->whole = term;
    n->end = out->len + limit;
    n->fuel = n->naming_fuel = BASE_FUEL + FUEL_PER_BYTE * (long)limit;
    n->cut = false;
    show_subterm(n, term, AS_OPEN);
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
