/* What a claim reaches, in the order in which a walk from it comes there. */
#include <math.h>
#include <string.h>

#include "prover/run/generate/generate.h"

enum {
    MAX_LITERALS = 64,
    CONSTANT_WORK = 32,
    SMALL_ROOT = 40 /* random integers reach one up to here anyway */
};

typedef struct {
    Machine *m;
    GHashTable *seen;
    GPtrArray *terms;
    size_t type_count;
} Reach;

static void reach_terms(Reach *r, Terms terms)
{
    for (size_t i = 0; i < terms.count; i++)
        if (terms.items[i] && g_hash_table_add(r->seen, (void *)terms.items[i]))
            g_ptr_array_add(r->terms, (void *)terms.items[i]);
}

static void reach_declaration(Reach *r, const Declaration *d)
{
    if (!g_hash_table_add(r->seen, (void *)d))
        return;
    const Clauses *c = &d->clauses;
    const Terms lists[] = {TERMS(d->body, d->sides[LEFT], d->sides[RIGHT]),
                           c->requires,
                           c->ensures,
                           d->parameters,
                           d->results,
                           TERMS(c->reads[LEFT], c->reads[RIGHT], c->writes[LEFT], c->writes[RIGHT])};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        reach_terms(r, lists[i]);
    for (const Declaration *h = NULL;
         d->kind == DECLARE_PROC && next_declaration(r->m, DECLARE_HYPOTHESIS, &h);)
        if (h->sides[LEFT]->head.name == d->name || h->sides[RIGHT]->head.name == d->name)
            reach_declaration(r, h);
}

/* The declaration that the term applies or runs, or NULL. */
static const Declaration *applied_by(const Term *term)
{
    const Op op = term->head.op;
    return op == OP_CALL || op == OP_RELATION || op == OP_ROUTINE ? term->head.name->callable : NULL;
}

/* Adds the terms that the declaration reaches. */
static void reach_from(Reach *r, const Declaration *d)
{
    guint next = r->terms->len;
    for (reach_declaration(r, d); next < r->terms->len; next++) {
        const Term *term = r->terms->pdata[next];
        if (applied_by(term))
            reach_declaration(r, applied_by(term));
        reach_terms(r, term_children(term));
    }
}

static void reach_type(Reach *r, const Type *type)
{
    if (!type_is_object(type) || !g_hash_table_add(r->seen, (void *)type))
        return;
    r->m->types[r->type_count++] = type;
    if (type->kind == TYPE_ARRAY) {
        reach_type(r, type->element);
        return;
    }
    r->m->roles[type->declaration->index].seed = r->type_count;
    FOR_EACH(field, type->declaration->parameters)
        reach_type(r, field->type);
}

/* A region may hold objects of any type. They matter if they have a field that is taken of it, or if there are no
 * others. `any` is every field, but a sample is no better for objects that no command can read. */
static void reach_members(Reach *r, const Term *term, bool to_refute)
{
    const bool open_image = term_is(term, OP_IMAGE) && !term_is(term->child[0], OP_SET) &&
                            (to_refute || !name_is(term->head.name, "any"));
    for (const Type *type = r->m->program->kernel->types; type; type = type->next) {
        const Record shape = record_shape(type);
        uint32_t from, to;
        if (open_image ? type_is_object(type) && record_span(&shape, term->head.name, &from, &to)
                       : term->type->kind == TYPE_REGION && !r->type_count)
            reach_type(r, type);
    }
}

/* A square brings its root, since the solver is poor at finding one. */
static void add_literal(Machine *m, const Term *term)
{
    /* With no state to read, only a constant expression has a value. */
    machine_allow(m, CONSTANT_WORK);
    const Value literal = value_of(m, &(Environment){.side = BOTH}, term);
    if (!value_known(literal) || integer_compare(literal, SMALL(2)) <= 0)
        return;
    m->literals[m->literal_count++] = literal;
    const int64_t root = literal.box ? 0 : (int64_t)sqrt((double)literal.small);
    if (root > SMALL_ROOT && root * root == literal.small && m->literal_count < MAX_LITERALS)
        m->literals[m->literal_count++] = SMALL(root);
}

void machine_focus(Machine *m, const Declaration *claim, bool to_refute)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL), in_axioms = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) terms = g_ptr_array_new(), of_axioms = g_ptr_array_new();
    Reach r = {m, seen, terms, 0};
    reach_from(&r, claim);
    for (const Declaration *d = NULL; next_declaration(m, DECLARE_AXIOM, &d);)
        reach_from(&(Reach){m, in_axioms, of_axioms, 0}, d);

    m->globals.count = m->literal_count = 0;
    m->literals = ARENA_NEW(&m->arena, Value, MAX_LITERALS);
    machine_visit(m, &(Start){0});
    for (guint i = terms->len; i-- > 0;) {
        const Declaration *d = applied_by(terms->pdata[i]);
        if (d)
            m->roles[d->index] = (Role){i + 1, g_hash_table_contains(in_axioms, d)};
    }
    for (guint i = 0; i < terms->len; i++) {
        const Term *term = terms->pdata[i];
        reach_type(&r, term->type);
        m->traits |= operations[term->head.op].traits;
        m->widest = MAX(m->widest, term_is(term, OP_NUMBER)
                                       ? (uint32_t)MIN(strlen(term->head.name->text) * 10 / 3, 128)
                                       : term->type->bits);
        if (term_is(term, OP_NAME) && term->head.name->global == term)
            m->globals.items[m->globals.count++] = term;
        if ((term_is(term, OP_NUMBER) || term_is_any(term, ARITHMETIC)) && m->literal_count < MAX_LITERALS)
            add_literal(m, term);
    }
    for (guint i = 0; i < terms->len; i++)
        reach_members(&r, terms->pdata[i], to_refute);
    m->types[r.type_count] = NULL;
}

int64_t literal_between(const Machine *m, int64_t least, int64_t most, size_t turn)
{
    int64_t within[MAX_LITERALS];
    size_t count = 0;
    for (const Value *literal = m->literals; literal < m->literals + m->literal_count; literal++)
        if (!literal->box && least <= literal->small && literal->small <= most)
            within[count++] = literal->small;
    return count ? within[turn % count] : 0;
}
