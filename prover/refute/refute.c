#include "prover/refute/refute.h"

#include <string.h>

#include "prover/refute/sample.h"
#include "prover/refute/shrink.h"
#include "prover/refute/symbolic/solve.h"
#include "prover/run/generate/generate.h"
#include "prover/run/text/display.h"
#include "prover/run/text/explain.h"

enum {
    MAX_AXIOM_QUERIES = 6,
    SIZE_STRIDE = 181, /* a prime that leaps through the large sizes, and is 1 modulo the small ones */
    SHRINK_WORK = 3000000,
    REPLAY_STEPS = 200000,
    REPLAY_WORK = 4000000,
    MAX_REPLAY_LINE = 600
};

/* One round of testing. */
typedef struct {
    uint32_t trials, max_size;
    uint64_t steps, work_each, work;
    bool use_literals;
} Round;

static const Round quick_round = {200, 9, 1000, 30000, 400000, false};
static const Round thorough_rounds[] = {
    {3000, 6, 1000, 60000, 4000000, false},   {2000, 5, 3000, 60000, 3000000, true},
    {500, 40, 5000, 400000, 5000000, false},  {100, 1100, 20000, 400000, 3000000, false},
    {200, 9, 100000, 1500000, 4000000, true},
};

typedef struct {
    Machine machine;
    const Unit *claim;
    GString *report;
    unsigned axiom_queries;
    bool hopeful; /* asks about the axioms even where a test of them has failed */
} Refuter;

static Verdict replay(Refuter *r, const Start *start)
{
    machine_allow(&r->machine, REPLAY_WORK);
    return verdict_replay(&r->machine, r->claim->declaration, start, REPLAY_STEPS);
}

/* Whether the functions of a run from `start` are part of some model of the axioms. */
static bool establish_axioms(Refuter *r, const Start *start)
{
    Machine *m = &r->machine;
    machine_visit(m, start);
    machine_allow(m, quick_round.work_each);
    const Truth tested = axioms_decide(m);
    if (tested == TRUTH_TRUE)
        return true;
    /* A test that fails elsewhere leaves some hope, since the run used only a few of the functions' values. */
    if ((tested == TRUTH_FALSE && !r->hopeful) || r->axiom_queries >= MAX_AXIOM_QUERIES)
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
    const uint64_t steps = MIN(4 * r->machine.steps + quick_round.steps, REPLAY_STEPS);
    if (!establish_axioms(r, start))
        return false;
    const Start small = shrink_start(&r->machine, r->claim->declaration, *start, steps, SHRINK_WORK);
    r->axiom_queries = 0;
    return (establish_axioms(r, &small) && write_report(r, &small)) || write_report(r, start);
}

static bool test(Refuter *r, const Round *round, uint64_t seed)
{
    static const uint32_t oddness[] = {10, 35, 2, 60, 20};
    Machine *m = &r->machine;
    const Declaration *claim = r->claim->declaration;
    const uint64_t end = m->work + round->work;
    for (uint32_t trial = 0; trial < round->trials && m->work < end; trial++) {
        const Recipe recipe = {mix(seed, trial),
                               1 + trial * SIZE_STRIDE % round->max_size,
                               oddness[trial / 3 % G_N_ELEMENTS(oddness)],
                               round->use_literals,
                               round->work_each,
                               0};
        const Arena mark = m->arena;
        Start start;
        if (generate_start(m, claim->clauses.requires, recipe, &start)) {
            machine_allow(m, round->work_each);
            if (verdict_refutes(verdict_replay(m, claim, &start, round->steps)) && conclude(r, &start))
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

static bool search_thoroughly(Refuter *r)
{
    gather_literals(&r->machine, r->claim->declaration);
    for (size_t i = 0; i < G_N_ELEMENTS(thorough_rounds); i++)
        if (test(r, &thorough_rounds[i], i + 1))
            return true;
    r->axiom_queries = 0;
    r->hopeful = true;
    return solve_counterexample(&r->machine, r->claim->declaration, try_candidate, r) ||
           test(r, &quick_round, 0);
}

bool refute_claim(Program *program, const Unit *claim, RefuteEffort effort, GString *report)
{
    Refuter r = {.claim = claim, .report = report};
    machine_init_for(&r.machine, program, claim->declaration);
    const bool refuted = test(&r, &quick_round, 0) || (effort == REFUTE_THOROUGH && search_thoroughly(&r));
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
