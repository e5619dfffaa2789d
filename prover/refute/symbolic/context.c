/* The Z3 context, and the limits on a query. */
#include "prover/refute/symbolic/symbolic.h"

enum { MAX_ENCODING_WORK = 60000, MAX_ENCODING_NESTING = 1000 };

void symbolic_init(Symbolic *s, Machine *m, uint32_t width)
{
    *s = (Symbolic){.m = m, .z = z3_context_new(false), .sorts = g_hash_table_new(NULL, NULL)};
    s->yes = Z3_mk_true(s->z);
    s->no = Z3_mk_false(s->z);
    s->integer = width ? Z3_mk_bv_sort(s->z, width) : Z3_mk_int_sort(s->z);
    g_hash_table_insert(s->sorts, NULL, s->integer);
    s->bits = Z3_mk_bv_sort(s->z, REGION_BITS);
    s->fixed = g_hash_table_new(NULL, NULL);
    s->growths = g_hash_table_new(NULL, NULL);
    s->applications = g_array_new(FALSE, FALSE, sizeof(Application));
    s->invocations = g_array_new(FALSE, FALSE, sizeof(Invocation));
    FOR_SIDES(side)
        s->heaps[side].initial = g_ptr_array_new();
}

void symbolic_clear(Symbolic *s)
{
    FOR_SIDES(side)
        g_ptr_array_unref(s->heaps[side].initial);
    g_hash_table_unref(s->sorts);
    g_hash_table_unref(s->fixed);
    g_hash_table_unref(s->growths);
    g_array_unref(s->applications);
    g_array_unref(s->invocations);
    arena_release(&s->arena, (Arena){0});
    Z3_del_context(s->z);
}

Z3_solver sym_solver(Symbolic *s, unsigned steps)
{
    Z3_solver solver = z3_solver_keep(s->z, Z3_mk_simple_solver(s->z), steps);
    /* The newer arithmetic solver can work on products for minutes without counting it. */
    z3_configure(s->z, solver, (Z3Setting[]){{"arith.solver", Z3_NUMBER, 2}, {0}});
    return solver;
}

bool symbolic_spend(Symbolic *s, uint64_t work)
{
    s->work += work;
    s->too_large |= s->work > MAX_ENCODING_WORK || s->nesting > MAX_ENCODING_NESTING;
    return !s->too_large;
}
