#include "prover/refute/symbolic/solve.h"

#include "prover/operators/random.h"
#include "prover/refute/symbolic/symbolic.h"

enum { MODELS_PER_BOUND = 3, RLIMIT = 600000 };

static const Bounds start_bounds[] = {{4, 4, 5, .length = 5}, {2, 2, 3, .length = 2000}};

static Context in_clause(const Symbolic *s)
{
    return sym_context(s, machine_sides(s->m), IN_FORMULA);
}

/* Wishes for some inputs to have random values, and for every object to exist, as far as that is possible. */
static Z3_lbool check_varied(Symbolic *s, Z3_solver solver, Random *random)
{
    g_autoptr(GPtrArray) wishes = g_ptr_array_new();
    FOR_SIDES(side) {
        const Heap *heap = &s->heaps[side];
        for (uint32_t slot = 1; slot < heap->initial->len; slot++) {
            Z3_ast input = heap->initial->pdata[slot];
            if (Z3_get_ast_kind(s->z, input) == Z3_NUMERAL_AST || input == s->yes || input == s->no)
                continue;
            if (Z3_get_sort(s->z, input) == s->integer)
                g_ptr_array_add(wishes, sym_equal(s, input, sym_number(s, random_below(random, 9))));
            else if (Z3_get_sort(s->z, input) == s->bits && random_chance(random, 70))
                g_ptr_array_add(wishes, Z3_mk_bvugt(s->z, input, sym_bits(s, 1)));
        }
        for (uint32_t id = 1; id < heap->count; id++)
            g_ptr_array_add(wishes, sym_equal(s, heap->objects[id].length,
                                              sym_number(s, random_below(random, s->bounds.cells + 1))));
    }
    for (unsigned round = 0;; round++) {
        const Z3_lbool result =
            Z3_solver_check_assumptions(s->z, solver, wishes->len, (const Z3_ast *)wishes->pdata);
        if (result != Z3_L_FALSE || wishes->len == 0)
            return result;
        Z3_ast_vector core = Z3_solver_get_unsat_core(s->z, solver);
        Z3_ast_vector_inc_ref(s->z, core);
        const unsigned size = Z3_ast_vector_size(s->z, core);
        if (size == 0 || round >= 24 ||
            !g_ptr_array_remove(wishes, Z3_ast_vector_get(s->z, core, random_below(random, size))))
            g_ptr_array_set_size(wishes, 0);
        Z3_ast_vector_dec_ref(s->z, core);
    }
}

void solve_starts(Machine *m, Terms requires, size_t wanted, Acceptor accept, void *data)
{
    Symbolic s;
    Random random = {0};
    size_t found = 0;
    symbolic_init(&s, m, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(start_bounds) && found == 0; i++) {
        symbolic_begin(&s, start_bounds[i]);
        Z3_ast goal = sym_all(&s, in_clause(&s), requires);
        if (s.too_large)
            continue;
        Z3_solver solver = sym_solver(&s, RLIMIT);
        Z3_solver_assert(s.z, solver, sym_and(&s, goal, s.facts));
        for (size_t tries = 0; found < wanted && tries < wanted + MODELS_PER_BOUND; tries++) {
            Start start;
            if ((tries ? check_varied(&s, solver, &random) : Z3_solver_check(s.z, solver)) != Z3_L_TRUE)
                break;
            if (model_take(&s, solver, requires, tries, &start))
                found = accept(&start, data) ? wanted : found + 1;
        }
        Z3_solver_dec_ref(s.z, solver);
    }
    symbolic_clear(&s);
}

static Z3_ast encode_failure(Symbolic *s, const Declaration *claim)
{
    Z3_ast goal = sym_and(s, sym_axioms(s), sym_all(s, in_clause(s), claim->clauses.requires));
    FOR_SIDES_OF(side, machine_sides(s->m))
        goal = sym_and(s, goal, unroll_side(s, side, claim));
    Z3_ast kept = sym_all(s, in_clause(s), claim->clauses.ensures);
    return sym_and(s, sym_and(s, goal, s->facts), sym_or(s, s->broken, sym_not(s, kept)));
}

bool solve_counterexample(Machine *m, const Declaration *claim, Bounds bounds, Acceptor accept, void *data)
{
    Symbolic s;
    bool accepted = false;
    symbolic_init(&s, m, bounds.width);
    symbolic_begin(&s, bounds);
    Z3_ast goal = encode_failure(&s, claim);
    Z3_solver solver = sym_solver(&s, RLIMIT);
    Z3_solver_assert(s.z, solver, s.too_large ? s.no : goal);
    for (uint64_t tries = 0;
         tries < MODELS_PER_BOUND && !accepted && Z3_solver_check(s.z, solver) == Z3_L_TRUE; tries++) {
        Start start;
        accepted = model_take(&s, solver, claim->clauses.requires, tries, &start) && accept(&start, data);
    }
    Z3_solver_dec_ref(s.z, solver);
    symbolic_clear(&s);
    return accepted;
}
