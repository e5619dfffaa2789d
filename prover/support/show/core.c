#include <string.h>

#include "prover/support/show/shower.h"

enum { MAX_CHAIN = 32 };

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

Variable shower_variable_in(Shower *s, Part part)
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

Side shower_side_of(Shower *s, const Term *term)
{
    while (term_is(term, OP_GET) && --s->fuel > 0)
        term = term->child[0];
    const Variable variable = shower_variable_in(s, (Part){term, 0});
    return variable.is_refperm ? !variable.side : variable.side;
}

bool shower_is_present(Shower *s, Part part)
{
    const Variable variable = shower_variable_in(s, part);
    if (variable.is_refperm && (!s->namer->numbers_all || (term_is(part.term, OP_BOUND) && !variable.type)))
        return true;
    return term_is(part.term, s->in_old ? OP_ENTRY : OP_STATE);
}

bool shower_is_of_entry(Shower *s, const Term *term, bool *any)
{
    if (term->type->kind == TYPE_MAP && !term->count &&
        (!term_is(term, OP_ENTRY) || (term->head.number == STATE_REFPERM && !s->namer->numbers_all)))
        return false;
    if (term_is(term, OP_WITNESS) || !(term->has & (HAS_STATE | HAS_LOGICAL)))
        return term->type->kind != TYPE_MAP;
    *any |= term_is(term, OP_ENTRY);
    bool all = term->count > 0 || term_is(term, OP_ENTRY);
    for (size_t i = 0; i < term->count && all; i++)
        all = --s->fuel > 0 && shower_is_of_entry(s, term->child[i], any);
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
            (shower_variable_in(s, match->parts[i]).is_refperm != (hole->head.number == STATE_REFPERM) ||
             ((term_is(part, OP_STATE) || term_is(part, OP_ENTRY)) && part->head.name != hole->head.name)))
            return false;
    }
    return !strchr(match->shape.layout.pattern, '$') || tagged(s, match);
}

const Shape *shower_recognise(Shower *s, const Term *term, Match *match)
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
    show_subterm(s, part.term, loosest);
    g_array_set_size(s->scope, s->scope->len - part.depth);
}

void show_match(Shower *s, const Match *match, const char *pattern)
{
    for (const char *at = pattern; *at; at++) {
        if (g_ascii_isdigit(*at))
            show_part(s, match->parts[*at - '0'],
                      at[1] == '`' || at[1] == '[' ? AS_POSTFIX
                      : at[1] == ')'               ? AS_OPEN
                                                   : AS_SUM);
        else if (*at == '$')
            show_type_name(s, tagged(s, match));
        else
            show_text(s, (char[]){*at, '\0'});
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
             !shower_recognise(s, chain->body, &match));
    g_array_set_size(s->scope, s->scope->len - chain->count);
    if (!term_is(chain->body, term_is(quantifier, OP_ALL) ? OP_IMPLIES : OP_AND) ||
        !read_range(s, chain->body->child[0], chain, 0))
        return false;
    chain->body = chain->body->child[1];
    return true;
}

void show_quantifier(Shower *s, const Term *quantifier)
{
    g_autofree Chain *chain = g_new(Chain, 1);
    const bool has_range = read_chain(s, quantifier, chain);
    for (size_t i = 0; i < chain->count; i++)
        chain->variables[i].name =
            names_take(&s->namer->names, quantifier, chain->variables[i].type, s->whole, &s->naming_fuel);
    g_array_append_vals(s->scope, chain->variables, chain->count);
    show_text(s, term_is(quantifier, OP_ALL) ? "forall" : "exists");
    Side side = LEFT;
    for (size_t i = 0; i < chain->count; i++) {
        const Variable *variable = &chain->variables[i];
        const bool is_ranged = has_range && variable->alloc.term, turns = is_ranged && variable->side > side;
        side = turns ? RIGHT : side;
        show_text(s, turns ? " | " : i ? ", " : " ");
        show_text(s, variable->name);
        show_text(s, variable->is_refperm ? ": refperm" : ": ");
        if (!variable->is_refperm)
            show_type_name(s, has_range ? variable->type : variable->type->sort);
        if (is_ranged && !(shower_is_present(s, variable->alloc) && variable->side == side &&
                           variable->alloc.term->head.number == STATE_ALLOC)) {
            show_text(s, " in ");
            show_part(s, variable->alloc, AS_SUM);
        }
    }
    show_text(s, " :: ");
    show_subterm(s, chain->body, AS_OPEN);
    g_array_set_size(s->scope, s->scope->len - chain->count);
    for (size_t i = 0; i < chain->count; i++)
        g_hash_table_remove(s->namer->names.taken, chain->variables[i].name);
}

Variable shower_witness_of(Shower *s, const Term *witness)
{
    g_autofree Chain *chain = g_new(Chain, 1);
    read_chain(s, witness->child[0], chain);
    return chain->variables[0];
}

const char *shower_free_name(Shower *s, const Term *term)
{
    Namer *namer = s->namer;
    const Variable *known = g_hash_table_lookup(namer->variables, term);
    if (known)
        return known->name;
    const bool is_witness = term_is(term, OP_WITNESS);
    Variable variable = is_witness ? shower_witness_of(s, term) : shower_variable_in(s, (Part){term, 0});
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
