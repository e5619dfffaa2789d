#include "prover/refute/refute.h"

#include <string.h>

#include "prover/refute/sample.h"
#include "prover/refute/shrink.h"
#include "prover/refute/symbolic/solve.h"
#include "prover/run/command.h"
#include "prover/run/generate/generate.h"
#include "prover/run/origin.h"
#include "prover/run/text/display.h"
#include "prover/run/text/explain.h"

enum {
    MAX_AXIOM_QUERIES = 6,
    SIZE_STRIDE = 181, /* a prime that leaps through the large sizes, and is 1 modulo the small ones */
    SHRINK_WORK = 3000000,
    AXIOM_WORK = 30000,
    MIN_STEPS = 1000,
    STEPS_PER_UNIT = 200,
    REPLAY_WORK = 20000000,
    NEAREST_BASE = 8, /* small integers reach a literal below this */
    MAX_REPLAY_LINE = 600
};

typedef enum {
    TEST_PLAIN,
    TEST_AT_LITERALS,   /* some inputs are the program's numbers, or near them */
    TEST_PAST_LITERALS, /* most are just past one of them, so that a loop gets there and goes on a little */
    SOLVE,
    SOLVE_BITS /* with bit vectors, if there are bit operators or conversions */
} Method;

typedef struct {
    Method method;
    uint32_t trials, size;
    uint64_t steps, work_each, work;
    Bounds bounds; /* to SOLVE within */
} Stage;

/* Cheapest and likeliest first. A difference that needs many iterations shows in any run that is long enough, so a
 * few long runs come early. */
enum { QUICK_STAGES = 4 };
static const Stage stages[] = {
    {TEST_PLAIN, 200, 9, 1000, 30000, .work = 300000},
    {TEST_PAST_LITERALS, 24, 6, 5000, 50000, .work = 150000},
    {TEST_AT_LITERALS, 60, 5, 1000, 15000, .work = 75000},
    {TEST_PLAIN, 12, 300, 5000, 50000, .work = 100000},

    {SOLVE, .bounds = {2, 1, 2, .length = 2}},
    {SOLVE_BITS, .bounds = {2, 1, 2, .length = 2}},
    {TEST_AT_LITERALS, 2000, 5, 3000, 60000, .work = 3000000},
    {TEST_PLAIN, 500, 40, 5000, 400000, .work = 4000000},
    {TEST_PLAIN, 3000, 6, 1000, 60000, .work = 4000000},
    {SOLVE, .bounds = {3, 3, 4, .length = 4}},
    {SOLVE_BITS, .bounds = {2, 4, 4, .length = 4}},
    {SOLVE, .bounds = {2, 4, 2, 2, .unfinished = true}},
    {TEST_AT_LITERALS, 100, 1100, 20000, 400000, .work = 3000000},
    {TEST_PAST_LITERALS, 200, 9, RUN_DEFAULT_STEPS, REPLAY_WORK / 2, .work = 8000000},
    {SOLVE, .bounds = {2, 2, 3, .length = 2000}},
    {SOLVE, .bounds = {4, 8, 8, .length = 8}},
};

typedef struct {
    Machine machine;
    const Unit *claim;
    GString *report;
    unsigned axiom_queries;
    unsigned hopes; /* how many queries may be about axioms of which a test has failed */
} Refuter;

static Verdict replay(Refuter *r, const Start *start)
{
    machine_allow(&r->machine, REPLAY_WORK);
    return verdict_replay(&r->machine, r->claim->declaration, start, RUN_DEFAULT_STEPS);
}

/* Whether the functions of a run from `start` are part of some model of the axioms. */
static bool establish_axioms(Refuter *r, const Start *start)
{
    Machine *m = &r->machine;
    machine_visit(m, start);
    machine_allow(m, AXIOM_WORK);
    const Truth tested = axioms_decide(m);
    if (tested == TRUTH_TRUE)
        return true;
    /* A test that fails elsewhere leaves some hope, since the run used only a few of the functions' values. */
    if ((tested == TRUTH_FALSE && r->axiom_queries >= r->hopes) || r->axiom_queries >= MAX_AXIOM_QUERIES)
        return false;
    r->axiom_queries++;
    return verdict_refutes(replay(r, start)) && solve_axioms(m);
}

static bool write_report(Refuter *r, const Start *start)
{
    Machine *m = &r->machine;
    const Verdict verdict = replay(r, start);
    if (!verdict_refutes(verdict))
        return false;
    g_autoptr(GString) choices = g_string_new(NULL);
    g_autoptr(GString) inputs = g_string_new(NULL);
    const bool chose = display_choices(choices, m);
    explain_verdict(r->report, m, r->claim, verdict, "is false");
    display_first_states(r->report, m);
    display_last_states(r->report, m);
    g_string_append(r->report, choices->str);
    display_inputs(inputs, m);
    /* Inputs cannot give the choices, nor a value that was cut short. */
    if (!chose && inputs->len <= MAX_REPLAY_LINE && !strstr(inputs->str, "...")) {
        const char *name = r->claim->declaration->name->text;
        g_autofree char *quoted = strchr(name, '\'') ? g_shell_quote(name) : g_strdup(name);
        g_string_append_printf(r->report, "  to see the steps: --run %s%s\n", quoted, inputs->str);
    }
    return true;
}

/* Takes a start from which the interpreter has seen the claim fail. */
static bool conclude(Refuter *r, const Start *start)
{
    if (r->machine.program->origin)
        return r->machine.program->origin->report(&r->machine, r->claim, start, r->report);
    const uint64_t steps = MIN(4 * r->machine.steps + MIN_STEPS, RUN_DEFAULT_STEPS);
    if (!establish_axioms(r, start))
        return false;
    const Start small = shrink_start(&r->machine, r->claim->declaration, *start, steps, SHRINK_WORK);
    r->axiom_queries = 0;
    return (establish_axioms(r, &small) && write_report(r, &small)) || write_report(r, start);
}

static bool test(Refuter *r, const Stage *stage)
{
    static const uint32_t oddness[] = {10, 35, 2, 60, 20};
    Machine *m = &r->machine;
    const Declaration *claim = r->claim->declaration;
    const uint64_t end = m->work + stage->work;
    const bool past = stage->method == TEST_PAST_LITERALS;
    for (uint32_t trial = 0; trial < stage->trials && m->work < end; trial++) {
        const Recipe recipe = {mix((uint64_t)(stage - stages), trial),
                               1 + trial * SIZE_STRIDE % stage->size,
                               past ? 2 : oddness[trial / 3 % G_N_ELEMENTS(oddness)],
                               past || stage->method == TEST_AT_LITERALS,
                               stage->work_each,
                               past ? literal_between(m, NEAREST_BASE, (int64_t)stage->steps / 4, trial) : 0,
                               claim_excuses(claim, LEFT) && trial % 2};
        if (past && !recipe.base)
            return false;
        /* A run that takes far more steps than its inputs call for is likely to be endless. */
        const uint64_t steps =
            past ? MIN(stage->steps, MIN_STEPS + STEPS_PER_UNIT * (uint64_t)recipe.base) : stage->steps;
        const Arena mark = m->arena;
        Start start;
        if (generate_start(m, claim->clauses.requires, recipe, &start)) {
            machine_allow(m, stage->work_each);
            if (verdict_refutes(verdict_replay(m, claim, &start, steps)) && conclude(r, &start))
                return true;
        }
        arena_release(&m->arena, mark);
    }
    return false;
}

static bool try_candidate(const Start *start, void *refuter)
{
    return verdict_refutes(replay(refuter, start)) && conclude(refuter, start);
}

static bool solve(Refuter *r, const Stage *stage)
{
    const Declaration *claim = r->claim->declaration;
    Bounds bounds = stage->bounds;
    /* Room for a product; the width is odd, so the sort is not that of regions. */
    bounds.width = stage->method == SOLVE_BITS ? 2 * MAX(r->machine.widest, 32) + 3 : 0;
    return (!bounds.width || r->machine.traits & (BITWISE | CONVERTS)) &&
           (!bounds.unfinished || claim->clauses.refines || claim->clauses.terminates) &&
           solve_counterexample(&r->machine, claim, bounds, try_candidate, r);
}

bool refute_claim(Program *program, const Unit *claim, RefuteEffort effort, GString *report)
{
    Refuter r = {.claim = claim, .report = report};
    machine_init_for(&r.machine, program, claim->declaration);
    machine_focus(&r.machine, claim->declaration, true);
    const Stage *end = stages + (effort == REFUTE_QUICK ? QUICK_STAGES : G_N_ELEMENTS(stages));
    bool refuted = false;
    for (const Stage *stage = stages; stage < end && !refuted; stage++) {
        r.hopes = stage < stages + QUICK_STAGES ? 0
                  : stage->method >= SOLVE      ? MAX_AXIOM_QUERIES
                                                : MAX_AXIOM_QUERIES / 2;
        r.axiom_queries = r.hopes ? 0 : r.axiom_queries;
        refuted = stage->method >= SOLVE ? solve(&r, stage) : test(&r, stage);
    }
    machine_clear(&r.machine);
    return refuted;
}

bool claim_has_start(Program *program, const Unit *claim)
{
    Samples *samples = samples_new(program, claim, 1);
    const bool found = samples_count(samples) > 0;
    samples_free(samples);
    return found;
}
