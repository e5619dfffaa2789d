#include "prover/support/show.h"

#include <string.h>

#include "prover/support/show_names.h"
#include "prover/support/show_shapes.h"

enum { MAX_NESTING = 400, MAX_CHAIN = 32, BASE_FUEL = 20000, FUEL_PER_BYTE = 100 };

/* The operators that the kernel's table has no layout for, or that are shown otherwise than in source text:
 * commands are on one line, the binders of source terms have no type, and grouping is not shown where it cannot matter.
 * Of the characters that checker/syntax/print.c explains, the patterns here use only $ ~ _ @ and ^. */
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

/* A bound variable, a witness or a logical variable. */
typedef struct {
    const char *name;
    const Type *type;
    Side side;
    bool is_refperm;
    Part alloc; /* that its quantifier ranges over, if any */
} Variable;

struct Namer {
    Shapes shapes;
    Names names;
    bool numbers_all;
    GHashTable *variables; /* the Variable of each free one that has been met */
    GString *witnesses;
};

typedef struct {
    GString *out;
    Namer *namer;
    const Term *whole;
    GArray *scope;    /* the Variable of each binder around the current term */
    size_t end;       /* the length of `out` at which to stop */
    long fuel;        /* for looking into terms; without it they are spelt out */
    long naming_fuel; /* without it, names are numbered for safety */
    unsigned nesting; /* of terms */
    bool in_old;
    bool cut; /* the end was reached, and "..." written */
} Shower;

static void show(Shower *s, const Term *term, Precedence loosest);

/* The name of a variable in a derivation may hold any bytes. Those that are not printable ASCII are spelt out. */
static void put(Shower *s, const char *text)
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

static void put_type(Shower *s, const Type *type)
{
    if (!s->cut)
        show_type(s->out, type);
}

/* ---- What a term is about. */

/* Whether it is either quantifier of a later(), whose body starts by saying that two maps extend others. */
static bool binds_refperm(const Term *term)
{
    if (!term_is(term, OP_SOME) || term->head.annotation->kind != TYPE_MAP)
        return false;
    static const Op start[] = {OP_AND, OP_AND, OP_ALL, OP_IMPLIES, OP_NE, OP_GET};
    term = term_is(term->child[0], OP_SOME) ? term->child[0] : term;
    for (size_t i = 0; i < G_N_ELEMENTS(start); i++)
        if (!term_is(term = term->child[0], start[i]))
            return false;
    return true;
}

static Variable bound_by(const Term *quantifier)
{
    return (Variable){.type = quantifier->head.annotation,
                      .side = binds_refperm(quantifier) && !binds_refperm(quantifier->child[0]),
                      .is_refperm = binds_refperm(quantifier)};
}

/* The variable that a term is, or is an update of. It has a name only if it is bound. */
static Variable variable_in(Shower *s, Part part)
{
    const Term *term = part.term;
    while (term_is(term, OP_PUT) && --s->fuel > 0)
        term = term->child[0];
    const size_t distance = (size_t)term->head.number - part.depth;
    if (term_is(term, OP_BOUND) && distance < s->scope->len)
        return g_array_index(s->scope, Variable, s->scope->len - 1 - distance);
    if (term_is(term, OP_WITNESS)) {
        const Variable *known = g_hash_table_lookup(s->namer->variables, term);
        return known ? (Variable){.side = known->side, .is_refperm = known->is_refperm}
                     : bound_by(term->child[0]);
    }
    const bool is_refperm = term->type->kind == TYPE_MAP && term->head.name &&
                            name_is(term->head.name, "refperm") &&
                            term->type->element->kind == TYPE_REFERENCE;
    return (Variable){.side = term->head.side, .is_refperm = is_refperm};
}

/* The side whose object or map it is. */
static Side side_of(Shower *s, const Term *term)
{
    while (term_is(term, OP_GET) && --s->fuel > 0)
        term = term->child[0];
    const Variable variable = variable_in(s, (Part){term, 0});
    return variable.is_refperm ? !variable.side : variable.side;
}

/* Whether it is the state that a reader takes for granted here. */
static bool is_present(Shower *s, Part part)
{
    const Variable variable = variable_in(s, part);
    if (variable.is_refperm && (!s->namer->numbers_all || (term_is(part.term, OP_BOUND) && !variable.type)))
        return true;
    return term_is(part.term, s->in_old ? OP_ENTRY : OP_STATE);
}

/* Whether it has no variable of the state but those of entry, which sets `any`. A witness is a mere name. */
static bool is_of_entry(Shower *s, const Term *term, bool *any)
{
    if (term->type->kind == TYPE_MAP && !term->count &&
        (!term_is(term, OP_ENTRY) || (term->head.number == STATE_REFPERM && !s->namer->numbers_all)))
        return false;
    if (term_is(term, OP_WITNESS) || !(term->has & (HAS_STATE | HAS_LOGICAL)))
        return term->type->kind != TYPE_MAP;
    *any |= term_is(term, OP_ENTRY);
    bool all = term->count > 0 || term_is(term, OP_ENTRY);
    for (size_t i = 0; i < term->count && all; i++)
        all = --s->fuel > 0 && is_of_entry(s, term->child[i], any);
    return all;
}

/* ---- Shapes. */

static const Type *tagged(const Shower *s, const Match *match)
{
    return g_hash_table_lookup(s->namer->shapes.types, match->parts[1].term);
}

/* A refperm's hole takes only a refperm, and a field's no other field. */
static bool is_sound(Shower *s, const Match *match)
{
    for (size_t i = 0; match->shape.holes[i]; i++) {
        const Term *hole = match->shape.holes[i], *part = match->parts[i].term;
        if (term_is(hole, OP_STATE) && hole->type->kind == TYPE_MAP &&
            (variable_in(s, match->parts[i]).is_refperm != (hole->head.number == STATE_REFPERM) ||
             ((term_is(part, OP_STATE) || term_is(part, OP_ENTRY)) && part->head.name != hole->head.name)))
            return false;
    }
    return !strchr(match->shape.layout.pattern, '$') || tagged(s, match);
}

static const Shape *recognise(Shower *s, const Term *term, Match *match)
{
    const GArray *forms = s->namer->shapes.forms;
    for (size_t i = 0; i < forms->len && --s->fuel > 0; i++)
        if (shape_match(&g_array_index(forms, Shape, i), term, match, &s->fuel) && is_sound(s, match))
            return &g_array_index(forms, Shape, i);
    return NULL;
}

/* The only binders of a shape that a part can mention are the two of later(). */
static void show_part(Shower *s, Part part, Precedence loosest)
{
    for (unsigned i = 0; i < part.depth; i++)
        g_array_append_vals(s->scope,
                            &(Variable){i ? "partner'" : "partner", .side = i > 0, .is_refperm = true}, 1);
    show(s, part.term, loosest);
    g_array_set_size(s->scope, s->scope->len - part.depth);
}

static void show_match(Shower *s, const Match *match, const char *pattern)
{
    for (const char *at = pattern; *at; at++) {
        if (g_ascii_isdigit(*at))
            show_part(s, match->parts[*at - '0'],
                      at[1] == '`' || at[1] == '[' ? AS_POSTFIX
                      : at[1] == ')'               ? AS_OPEN
                                                   : AS_SUM);
        else if (*at == '$')
            put_type(s, tagged(s, match));
        else
            put(s, (char[]){*at, '\0'});
    }
}

/* ---- Quantifiers and their witnesses. */

/* Quantifiers of one kind, each directly inside the last. */
typedef struct {
    Variable variables[MAX_CHAIN];
    size_t count;
    const Term *body; /* without the range, if the variables say all of that */
} Chain;

/* Notes what the conjuncts of a range say of the variables. False if they say anything else too. */
static bool read_range(Shower *s, const Term *range, Chain *chain, unsigned depth)
{
    Match match;
    const bool is_object =
        shape_match(&s->namer->shapes.ranges[0], range, &match, &s->fuel) && tagged(s, &match);
    if (is_object || shape_match(&s->namer->shapes.ranges[1], range, &match, &s->fuel)) {
        const size_t distance = (size_t)match.parts[0].term->head.number - match.parts[0].depth;
        if (!term_is(match.parts[0].term, OP_BOUND) || distance >= chain->count)
            return false;
        Variable *variable = &chain->variables[chain->count - 1 - distance];
        const bool is_first = !variable->alloc.term;
        variable->type = is_object ? tagged(s, &match) : variable->type;
        variable->alloc = match.parts[2];
        variable->side = variable->alloc.term->head.side;
        return is_first;
    }
    if (!term_is(range, OP_AND) || depth == MAX_CHAIN || s->fuel <= 0)
        return false;
    const bool last = read_range(s, range->child[1], chain, depth + 1);
    return read_range(s, range->child[0], chain, depth + 1) && last;
}

/* False if the body still has the range. */
static bool read_chain(Shower *s, const Term *quantifier, Chain *chain)
{
    Match match;
    *chain = (Chain){.body = quantifier};
    do {
        chain->variables[chain->count++] = bound_by(chain->body);
        g_array_append_vals(s->scope, &chain->variables[chain->count - 1], 1);
        chain->body = chain->body->child[0];
    } while (term_is(chain->body, quantifier->head.op) && chain->count < MAX_CHAIN &&
             !recognise(s, chain->body, &match));
    g_array_set_size(s->scope, s->scope->len - chain->count);
    if (!term_is(chain->body, term_is(quantifier, OP_ALL) ? OP_IMPLIES : OP_AND) ||
        !read_range(s, chain->body->child[0], chain, 0))
        return false;
    chain->body = chain->body->child[1];
    return true;
}

static void show_quantifier(Shower *s, const Term *quantifier)
{
    g_autofree Chain *chain = g_new(Chain, 1);
    const bool has_range = read_chain(s, quantifier, chain);
    for (size_t i = 0; i < chain->count; i++)
        chain->variables[i].name =
            names_take(&s->namer->names, quantifier, chain->variables[i].type, s->whole, &s->naming_fuel);
    g_array_append_vals(s->scope, chain->variables, chain->count);
    put(s, term_is(quantifier, OP_ALL) ? "forall" : "exists");
    Side side = LEFT;
    for (size_t i = 0; i < chain->count; i++) {
        const Variable *variable = &chain->variables[i];
        const bool is_ranged = has_range && variable->alloc.term, turns = is_ranged && variable->side > side;
        side = turns ? RIGHT : side;
        put(s, turns ? " | " : i ? ", " : " ");
        put(s, variable->name);
        put(s, variable->is_refperm ? ": refperm" : ": ");
        if (!variable->is_refperm)
            put_type(s, has_range ? variable->type : variable->type->sort);
        if (is_ranged && !(is_present(s, variable->alloc) && variable->side == side &&
                           variable->alloc.term->head.number == STATE_ALLOC)) {
            put(s, " in ");
            show_part(s, variable->alloc, AS_SUM);
        }
    }
    put(s, " :: ");
    show(s, chain->body, AS_OPEN);
    g_array_set_size(s->scope, s->scope->len - chain->count);
    for (size_t i = 0; i < chain->count; i++)
        g_hash_table_remove(s->namer->names.taken, chain->variables[i].name);
}

static Variable witness_of(Shower *s, const Term *witness)
{
    g_autofree Chain *chain = g_new(Chain, 1);
    read_chain(s, witness->child[0], chain);
    return chain->variables[0];
}

/* Of a witness or a logical variable. */
static const char *free_name(Shower *s, const Term *term)
{
    Namer *namer = s->namer;
    const Variable *known = g_hash_table_lookup(namer->variables, term);
    if (known)
        return known->name;
    const bool is_witness = term_is(term, OP_WITNESS);
    Variable variable = is_witness ? witness_of(s, term) : variable_in(s, (Part){term, 0});
    if (is_witness && !variable.is_refperm) {
        variable.name = names_take(&namer->names, term->child[0], variable.type, s->whole, &s->naming_fuel);
        if (namer->numbers_all) {
            g_hash_table_remove(namer->names.taken, variable.name);
            variable.name = names_version(&namer->names, variable.name, false);
        }
        g_string_append_printf(namer->witnesses, "%s%s: ", namer->witnesses->len ? ", " : "", variable.name);
        show_type(namer->witnesses, variable.type);
    } else {
        const bool is_named = term->head.name && !name_is(term->head.name, "?"); /* as a solver's terms are */
        const char *own = variable.is_refperm ? "partner" : is_named ? term->head.name->text : "value";
        g_autofree char *stem = g_strconcat(own, variable.side == RIGHT ? "'" : "", NULL);
        const bool may_be_bare = !namer->numbers_all && variable.side == LEFT && type_is_plain(term->type);
        variable.name = names_version(&namer->names, stem, may_be_bare);
    }
    g_hash_table_insert(namer->variables, (void *)term, g_memdup2(&variable, sizeof variable));
    return variable.name;
}

/* ---- The other operators. */

static void show_list(Shower *s, const Term *term, size_t first)
{
    for (size_t i = first; i < term->count && !s->cut; i++) {
        put(s, i == first ? "" : ", ");
        show(s, term->child[i], AS_OPEN);
    }
}

static void show_layout(Shower *s, const Term *term, Layout layout)
{
    size_t next = 0;
    for (const char *at = layout.pattern; *at && !s->cut; at++) {
        switch (*at) {
        case '$':
            put(s, term->head.name->text);
            put(s, term->head.side == RIGHT ? "'" : "");
            break;
        case '_': show(s, term->child[next++], AS_OPEN); break;
        case '@': show(s, term->child[next++], layout.precedence); break;
        case '^': show(s, term->child[next++], layout.precedence + 1); break;
        case '~': show_list(s, term, next); break;
        default: g_string_append_c(s->out, *at);
        }
    }
}

/* A read of a field, of the cells of an array, or of a refperm. */
static void show_access(Shower *s, const Term *map, const Term *key)
{
    if (variable_in(s, (Part){map, 0}).is_refperm) {
        show(s, map, AS_POSTFIX);
        put(s, "(");
        show(s, key, AS_OPEN);
        put(s, ")");
        return;
    }
    show(s, key, AS_POSTFIX);
    /* The cells of an array go unnamed where the array's own side tells which state they are in. */
    if (map->type->element->kind != TYPE_CELLS || !is_present(s, (Part){map, 0}) ||
        side_of(s, key) != map->head.side) {
        put(s, ".");
        show(s, map, AS_ATOM);
    }
}

/* Of the state that a function reads, only what is not the present state of one side is named. */
static void show_call(Shower *s, const Term *call)
{
    const Terms state = call->head.name->callable->state;
    const Side side = state.count ? side_of(s, call->child[0]) : LEFT;
    put(s, call->head.name->text);
    put(s, side == RIGHT ? "'" : "");
    bool any = false;
    for (size_t i = 0; i < state.count && !s->cut; i++) {
        const Term *read = call->child[i];
        if (is_present(s, (Part){read, 0}) && read->head.side == side &&
            read->head.name == state.items[i]->head.name)
            continue;
        put(s, any ? ", " : "[");
        if (!term_is(read, OP_PUT) && read->head.name != state.items[i]->head.name) {
            put(s, state.items[i]->head.name->text);
            put(s, " := ");
        }
        show(s, read, AS_OPEN);
        any = true;
    }
    put(s, any ? "](" : "(");
    show_list(s, call, state.count);
    put(s, ")");
}

/* The operators that no pattern describes. False for the others. */
static bool show_special(Shower *s, const Term *term)
{
    const Head head = term->head;
    const Variable variable = variable_in(s, (Part){term, 0});
    if (variable.is_refperm && is_present(s, (Part){term, 0})) {
        put(s, variable.side == RIGHT ? "partner'" : "partner");
        return true;
    }
    switch (head.op) {
    case OP_GET:
        if (term->child[0]->type->kind != TYPE_MAP)
            return false;
        show_access(s, term->child[0], term->child[1]);
        return true;
    case OP_APPLY: show_call(s, term); return true;
    case OP_LOGICAL:
    case OP_FRESH:
    case OP_WITNESS: put(s, free_name(s, term)); return true;
    case OP_BOUND: put(s, variable.name ? variable.name : "?"); return true;
    case OP_ALL:
    case OP_SOME: show_quantifier(s, term); return true;
    case OP_NEW:
        show_layout(s, term, (Layout){AS_OPEN, "_ := new "});
        put_type(s, term->count == 1 ? head.annotation : head.annotation->element);
        if (term->count > 1) {
            put(s, "[");
            show(s, term->child[1], AS_OPEN);
            put(s, "]");
        }
        return true;
    case OP_BI_WHILE:
        if (!term_is(term->child[2], OP_FALSE) || !term_is(term->child[3], OP_FALSE))
            return false;
        show_layout(s, term, (Layout){AS_OPEN, "while _ | _ { "});
        show(s, term->child[4], AS_OPEN);
        put(s, " }");
        return true;
    case OP_INVOKE:
        show(s, term->child[1], AS_OPEN);
        put(s, term->child[1]->count > 0 ? " := " : "");
        show(s, term->child[0], AS_ATOM);
        put(s, "(");
        show(s, term->child[2], AS_OPEN);
        put(s, ")");
        return true;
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
    if (s->in_old || !type_is_value(term->type) || !is_of_entry(s, term, &any) || !any)
        return false;
    s->in_old = true;
    put(s, "old(");
    show(s, term, AS_OPEN);
    put(s, ")");
    s->in_old = false;
    return true;
}

static void show(Shower *s, const Term *term, Precedence loosest)
{
    if (s->out->len >= s->end || s->nesting >= MAX_NESTING) {
        put(s, "...");
        s->cut = s->out->len >= s->end;
        return;
    }
    if (show_old(s, term))
        return;
    Match match;
    const Shape *shape = recognise(s, term, &match);
    const char *aside = shape ? shape->aside : NULL;
    aside = aside && !is_present(s, match.parts[aside[strlen(aside) - 1] - '0']) ? aside : NULL;
    const Layout layout = shape ? shape->layout : layout_of(term);
    const bool is_grouped = (aside ? AS_TEST : layout.precedence) < loosest;
    s->nesting++;
    put(s, is_grouped ? "(" : "");
    if (shape) {
        show_match(s, &match, layout.pattern);
        show_match(s, &match, aside ? aside : "");
    } else if (!show_special(s, term)) {
        show_layout(s, term, layout);
    }
    put(s, is_grouped ? ")" : "");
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
    return witness_of(&(Shower){.namer = namer, .scope = scope, .fuel = BASE_FUEL}, witness).type;
}

void show_witnesses(GString *out, const Namer *namer)
{
    g_string_append(out, namer->witnesses->str);
}

bool show_as_conjunction(Namer *namer, const Term *formula)
{
    g_autoptr(GArray) scope = g_array_new(FALSE, FALSE, sizeof(Variable));
    return term_is(formula, OP_AND) &&
           !recognise(&(Shower){.namer = namer, .scope = scope, .fuel = BASE_FUEL}, formula, &(Match){0});
}

void show_named(GString *out, Namer *namer, const Term *term, size_t limit)
{
    g_autoptr(GArray) scope = g_array_new(FALSE, FALSE, sizeof(Variable));
    const long fuel = BASE_FUEL + FUEL_PER_BYTE * (long)limit;
    show(&(Shower){out, namer, term, scope, .end = out->len + limit, .fuel = fuel, .naming_fuel = fuel}, term,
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
