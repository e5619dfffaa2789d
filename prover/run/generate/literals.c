/* The constants of a program, around which its behaviour is likely to change. */
#include <math.h>

#include "prover/run/generate/generate.h"

enum {
    MAX_LITERALS = 64,
    CONSTANT_WORK = 32,
    SMALL_ROOT = 40 /* random integers reach one up to here anyway */
};

static void push_declaration(GPtrArray *pending, const Declaration *d)
{
    const Term *const terms[] = {d->body, d->sides[LEFT], d->sides[RIGHT]};
    for (size_t i = 0; i < G_N_ELEMENTS(terms); i++)
        if (terms[i])
            g_ptr_array_add(pending, (gpointer)terms[i]);
    FOR_EACH(clause, d->clauses.requires)
        g_ptr_array_add(pending, (gpointer)clause);
    FOR_EACH(clause, d->clauses.ensures)
        g_ptr_array_add(pending, (gpointer)clause);
}

/* A square brings its root, since the solver is poor at finding one. */
static void add_literal(Machine *m, Value literal)
{
    if (!value_known(literal) || integer_compare(literal, SMALL(2)) <= 0)
        return;
    m->literals[m->literal_count++] = literal;
    const int64_t root = literal.box ? 0 : (int64_t)sqrt((double)literal.small);
    if (root > SMALL_ROOT && root * root == literal.small && m->literal_count < MAX_LITERALS)
        m->literals[m->literal_count++] = SMALL(root);
}

void gather_literals(Machine *m, const Declaration *claim)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    m->literals = ARENA_NEW(&m->arena, Value, MAX_LITERALS);
    m->literal_count = 0;
    machine_visit(m, &(Start){0});
    push_declaration(pending, claim);
    for (guint next = 0; next < pending->len && m->literal_count < MAX_LITERALS; next++) {
        const Term *term = g_ptr_array_index(pending, next);
        const Op op = term->head.op;
        if (!g_hash_table_add(seen, (gpointer)term))
            continue;
        /* With no state to read, only a constant expression has a value. */
        machine_allow(m, CONSTANT_WORK);
        if (op == OP_NUMBER || term_is_any(term, ARITHMETIC))
            add_literal(m, value_of(m, &(Environment){.side = BOTH}, term));
        if (op == OP_CALL || op == OP_RELATION || op == OP_ROUTINE)
            push_declaration(pending, term->head.name->callable);
        for (size_t i = 0; i < term->count; i++)
            g_ptr_array_add(pending, (gpointer)term->child[i]);
    }
}
