#include "prover/refute/solve.h"

#include "prover/refute/symbolic.h"
#include "prover/run/agreement.h"
#include "prover/run/repair.h"

enum { MODELS_PER_BOUND = 3, CHECK_WORK = 200000, RLIMIT = 600000 };

static const Bounds run_bounds[] = {{2, 1, 2, 2}, {3, 3, 4, 4}, {2, 2, 3, 2000}, {4, 8, 8, 8}};
static const Bounds start_bounds[] = {{4, 4, 5, 5}, {2, 2, 3, 2000}};

/* Reading a model. */

typedef struct {
    Symbolic *s;
    Z3_model model;
    uint32_t numbers[2][REGION_BITS]; /* of the objects that exist, in the start */
    GPtrArray *equalities;            /* between each input and its value */
} Reading;

static Z3_ast in_model(const Reading *r, Z3_ast term)
{
    Z3_ast value = term;
    return Z3_model_eval(r->s->z, r->model, term, true, &value) ? value : term;
}

static Value read_plain(const Reading *r, const Type *type, Z3_ast term)
{
    return sym_to_value(r->s, type, in_model(r, term));
}

static uint32_t read_small(const Reading *r, Z3_ast term)
{
    unsigned number = 0;
    return Z3_get_numeral_uint(r->s->z, in_model(r, term), &number) ? number : 0;
}

static Value read_input(const Reading *r, Side side, const Type *type, Z3_ast term)
{
    g_ptr_array_add(r->equalities, sym_equal(r->s, term, in_model(r, term)));
    if (type_is_plain(type))
        return read_plain(r, type, term);
    Value value = ZERO;
    for (uint32_t bits = read_small(r, term), object = 0; bits; bits >>= 1, object++)
        if (bits & 1)
            value = type->kind == TYPE_REGION
                        ? region_with(&r->s->m->arena, value, r->numbers[side][object], true)
                        : SMALL(r->numbers[side][object]);
    return value;
}

static void read_state(Reading *r, Side side, State *state)
{
    Symbolic *s = r->s;
    const Heap *heap = &s->heaps[side];
    uint32_t alloc = read_small(r, heap->initial->pdata[ALLOC_SLOT]);
    for (uint32_t id = 1; id < heap->first_count; id++)
        if (alloc >> id & 1)
            r->numbers[side][id] =
                state_allocate(&s->m->arena, state, heap->objects[id].type,
                               MIN(read_small(r, heap->objects[id].length), s->bounds.length));
    for (uint32_t id = 0; id < heap->first_count; id++) {
        const Record *record = &state->records[r->numbers[side][id]];
        for (uint32_t slot = 0; (id == 0 || r->numbers[side][id]) && slot < record->count; slot++) {
            Z3_ast term = heap->initial->pdata[heap->objects[id].base + (record->names ? slot : 0)];
            record->slots[slot] =
                read_input(r, side, slot_type(record, slot),
                           record->names ? term : Z3_mk_select(s->z, term, sym_number(s, slot)));
        }
    }
    for (uint32_t slot = 0; slot < state->proc->parameters.count; slot++)
        state->frame.slots[slot] = read_input(r, side, slot_type(&state->frame, slot),
                                              heap->initial->pdata[s->views[side].frame + slot]);
}

static void read_choices(const Reading *r, Start *start)
{
    Arena *arena = &r->s->m->arena;
    for (guint i = 0; i < r->s->applications->len; i++) {
        const Application *application = &g_array_index(r->s->applications, Application, i);
        const Term *use = application->use;
        Value *arguments = ARENA_NEW(arena, Value, use->count);
        for (size_t j = 0; j < use->count; j++)
            arguments[j] = read_plain(r, use->child[j]->type, application->arguments[j]);
        if ((use->head.op == OP_DIV || use->head.op == OP_MOD) && arguments[1].small != 0)
            continue;
        Choice choice = {use, arguments, read_plain(r, use->type, application->result), start->choices};
        start->choices = arena_copy(arena, &choice, sizeof choice, sizeof choice);
    }
}

static void advise(const Reading *r, Start *start, Advice advice, const View *view, const Term *name,
                   uint32_t slot)
{
    if (!type_is_plain(name->type))
        return;
    advice.value = read_plain(r, name->type, memory_get(view->heap, view->now, slot));
    advice.next = start->advice;
    start->advice = arena_copy(&r->s->m->arena, &advice, sizeof advice, sizeof advice);
}

static void read_advice(const Reading *r, Start *start)
{
    uint32_t calls[2] = {0, 0};
    for (guint i = 0; i < r->s->invocations->len; i++) {
        const Invocation *call = &g_array_index(r->s->invocations, Invocation, i);
        const View *view = &call->view;
        if (in_model(r, call->path) != r->s->yes)
            continue;
        Advice advice = {.side = call->side, .proc = call->proc, .call = calls[call->side]++};
        for (uint32_t j = 0; j < call->proc->results.count; j++) {
            advice.location = (Location){FRAME, (uint32_t)call->proc->parameters.count + j};
            advise(r, start, advice, view, call->proc->results.items[j], view->frame + advice.location.slot);
        }
        for (uint32_t j = 0; j < r->s->m->globals.count; j++) {
            advice.location = (Location){GLOBALS, j};
            advise(r, start, advice, view, r->s->m->globals.items[j], view->heap->objects[0].base + j);
        }
    }
}

/* Reads the solver's model, rules it out, and mends what the encoding missed of `requires`. False if it cannot. */
static bool take_model(Symbolic *s, Z3_solver solver, Terms requires, uint64_t seed, Start *start)
{
    Machine *m = s->m;
    g_autoptr(GPtrArray) equalities = g_ptr_array_new();
    Reading r = {.s = s, .model = Z3_solver_get_model(s->z, solver), .equalities = equalities};
    if (!r.model)
        return false;
    Z3_model_inc_ref(s->z, r.model);
    *start = machine_blank_start(m, seed);
    FOR_SIDES(side)
        if (start->state[side])
            read_state(&r, side, start->state[side]);
    read_choices(&r, start);
    read_advice(&r, start);
    machine_visit(m, start);
    for (uint32_t id = 1; id < s->heaps[RIGHT].first_count; id++)
        if (read_small(&r, s->partner[id]))
            refperm_connect(m, r.numbers[LEFT][id], r.numbers[RIGHT][id]);
    Z3_model_dec_ref(s->z, r.model);
    g_ptr_array_add(equalities, s->yes);
    Z3_solver_assert(s->z, solver,
                     Z3_mk_not(s->z, Z3_mk_and(s->z, equalities->len, (const Z3_ast *)equalities->pdata)));

    const Environment scope = clause_scope(m);
    machine_allow(m, CHECK_WORK);
    bool met = repair_all(&(Repair){m, {seed}, .size = 4, .bias = 90, .side = BOTH}, &scope, requires, 4);
    *start = m->start;
    return met;
}

/* The queries. */

static Context in_clause(const Symbolic *s)
{
    return sym_context(s, s->m->run[RIGHT].routine ? BOTH : LEFT, IN_FORMULA);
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
        Z3_lbool result =
            Z3_solver_check_assumptions(s->z, solver, wishes->len, (const Z3_ast *)wishes->pdata);
        if (result != Z3_L_FALSE || wishes->len == 0)
            return result;
        Z3_ast_vector core = Z3_solver_get_unsat_core(s->z, solver);
        Z3_ast_vector_inc_ref(s->z, core);
        unsigned size = Z3_ast_vector_size(s->z, core);
        if (size == 0 || round >= 24 ||
            !g_ptr_array_remove(wishes, Z3_ast_vector_get(s->z, core, random_below(random, size))))
            g_ptr_array_set_size(wishes, 0);
        Z3_ast_vector_dec_ref(s->z, core);
    }
}

void solve_starts(Machine *m, Terms requires, size_t wanted, Candidate candidate, void *data)
{
    Symbolic s;
    Random random = {0};
    size_t found = 0;
    symbolic_init(&s, m);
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
            if (take_model(&s, solver, requires, tries, &start))
                found = candidate(m, &start, data) ? wanted : found + 1;
        }
        Z3_solver_dec_ref(s.z, solver);
    }
    symbolic_clear(&s);
}

static Z3_ast encode_failure(Symbolic *s, const Declaration *claim)
{
    Z3_ast goal = sym_and(s, sym_axioms(s), sym_all(s, in_clause(s), claim->clauses.requires));
    FOR_SIDES(side)
        if (s->m->run[side].routine)
            goal = sym_and(s, goal, unroll_side(s, side, &claim->clauses));
    Z3_ast kept = sym_all(s, in_clause(s), claim->clauses.ensures);
    return sym_and(s, sym_and(s, goal, s->facts), sym_or(s, s->broken, sym_not(s, kept)));
}

bool solve_counterexample(Machine *m, const Declaration *claim, Candidate candidate, void *data)
{
    Symbolic s;
    bool accepted = false;
    symbolic_init(&s, m);
    for (size_t i = 0; i < G_N_ELEMENTS(run_bounds) && !accepted; i++) {
        symbolic_begin(&s, run_bounds[i]);
        Z3_ast goal = encode_failure(&s, claim);
        if (s.too_large || goal == s.no)
            continue;
        Z3_solver solver = sym_solver(&s, RLIMIT);
        Z3_solver_assert(s.z, solver, goal);
        for (uint64_t tries = 0; tries < MODELS_PER_BOUND && !accepted; tries++) {
            Start start;
            if (Z3_solver_check(s.z, solver) != Z3_L_TRUE)
                break;
            accepted =
                take_model(&s, solver, claim->clauses.requires, tries, &start) && candidate(m, &start, data);
        }
        Z3_solver_dec_ref(s.z, solver);
    }
    symbolic_clear(&s);
    return accepted;
}
