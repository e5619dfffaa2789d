#include "prover/refute/sample.h"

#include "prover/refute/symbolic/solve.h"
#include "prover/run/execute.h"
#include "prover/run/generate/generate.h"
#include "prover/run/verdict.h"

enum {
    TRIES_PER_SAMPLE = 12,
    WORK_PER_TRY = 40000,
    WORK_PER_SAMPLE = 100000,
    WORK_PER_STEP = 400,
    WORK_PER_PROBE = 200000,
    TRIAL_STEPS = 2000,
    MIN_SAMPLES = 4, /* with fewer, the solver is asked for more */
    MAX_SOLVED = 12,
    NEAREST_FAR = 10,
    FARTHEST = 2000
};

struct Samples {
    Machine machine;
    const Declaration *claim; /* if not NULL, it covers the runs from all the starts */
    GArray *starts;
    Arena kept; /* a mark above the starts */
    Observer observer;
    Follower follower;
    void *data;
};

struct Probe {
    Machine *machine;
};

static uint64_t start_hash(const Start *start)
{
    uint64_t hash = 0;
    FOR_SIDES(side)
        for (Location at = NO_LOCATION; start->state[side] && state_next_input(start->state[side], &at);)
            hash = mix(hash, value_hash(*state_slot(start->state[side], at)));
    return hash;
}

/* A run that is still going may be on its way to an extreme of a range, and costs time, so few are kept. */
static bool is_covered(Samples *samples, const Start *start)
{
    Machine *m = &samples->machine;
    const Arena mark = m->arena;
    bool covered = true;
    FOR_SIDES_OF(side, machine_sides(m)) {
        if (!covered || !samples->claim || !claim_excuses(samples->claim, side))
            continue;
        machine_reset(m, start, TRIAL_STEPS);
        machine_allow(m, WORK_PER_TRY);
        const RunEnd end = execute_routine(m, side);
        covered = end != RUN_FAULTED && (end != RUN_OUT_OF_STEPS || samples->starts->len % 8 == 0);
    }
    arena_release(&m->arena, mark);
    return covered;
}

static void draw(Samples *samples, Terms requires, size_t wanted)
{
    static const uint32_t sizes[] = {6, 12, 9, 20, 3, 12, 12};
    Machine *m = &samples->machine;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    size_t tries = MAX(wanted, 8) * TRIES_PER_SAMPLE, misses = 0;
    for (size_t i = 0;
         i < tries && samples->starts->len < wanted && m->work < MAX(wanted, 8) * WORK_PER_SAMPLE; i++) {
        /* Smaller states are easier to repair, and stranger ones may be what is asked for. */
        const int64_t far = i % 5 == 4 && !misses ? literal_between(m, NEAREST_FAR, FARTHEST, i / 5) : 0;
        const Recipe recipe = {i,
                               MAX(sizes[i % G_N_ELEMENTS(sizes)] >> misses / 3 % 3, 1),
                               misses % 4 == 3 || i % 8 == 5 ? 40 : 8,
                               .base = far ? far - 1 : 0,
                               .work = WORK_PER_TRY * (misses % 8 == 5 ? 8 : 1),
                               .steered = samples->claim && claim_excuses(samples->claim, LEFT)};
        const Arena mark = m->arena;
        Start start;
        const bool found = generate_start(m, requires, recipe, &start);
        misses = found ? 0 : misses + 1;
        if (found && is_covered(samples, &start) &&
            (g_hash_table_add(seen, GSIZE_TO_POINTER(start_hash(&start))) || i > tries / 2))
            g_array_append_val(samples->starts, start);
        else
            arena_release(&m->arena, mark);
    }
}

static bool keep(const Start *start, void *data)
{
    Samples *samples = data;
    if (is_covered(samples, start))
        g_array_append_val(samples->starts, *start);
    return false;
}

static Samples *samples_of(Program *program, const Unit *claim, size_t wanted, bool covered)
{
    const Terms requires = claim->declaration->clauses.requires;
    Samples *samples = g_new0(Samples, 1);
    samples->claim = covered ? claim->declaration : NULL;
    samples->starts = g_array_new(FALSE, FALSE, sizeof(Start));
    machine_init_for(&samples->machine, program, claim->declaration);
    machine_focus(&samples->machine, claim->declaration, false);
    draw(samples, requires, wanted);
    if (samples->starts->len < MIN(wanted, MIN_SAMPLES))
        solve_starts(&samples->machine, requires, MIN(wanted - samples->starts->len, MAX_SOLVED), keep,
                     samples);
    samples->kept = samples->machine.arena;
    return samples;
}

Samples *samples_new(Program *program, const Unit *claim, size_t wanted)
{
    return samples_of(program, claim, wanted, false);
}

Samples *samples_covered(Program *program, const Unit *claim, size_t wanted)
{
    return samples_of(program, claim, wanted, true);
}

size_t samples_count(const Samples *samples)
{
    return samples->starts->len;
}

void samples_free(Samples *samples)
{
    if (!samples)
        return;
    machine_clear(&samples->machine);
    g_array_unref(samples->starts);
    g_free(samples);
}

static void watch(Machine *m, Event event, const Stmt *stmt, Side side, bool value)
{
    const Samples *samples = m->watcher;
    (void)value;
    if (event == EVENT_LOOP)
        samples->observer(samples->data, stmt, side, &(Probe){m});
}

static const Block *follow(Machine *m, const Declaration *left, const Declaration *right)
{
    const Samples *samples = m->watcher;
    return samples->follower(samples->data, left, right);
}

void samples_follow(Samples *samples, Follower follower)
{
    samples->follower = follower;
    samples->machine.follow = follower ? follow : NULL;
}

RunEnd sample_run(Samples *samples, size_t index, const Block *block, Side side, uint64_t max_steps,
                  Observer observer, void *data)
{
    Machine *m = &samples->machine;
    g_assert(index < samples->starts->len && (side == LEFT || machine_is_relational(m)));
    arena_release(&m->arena, samples->kept);
    samples->observer = observer;
    samples->data = data;
    m->watch = observer ? watch : NULL;
    m->watcher = samples;
    machine_reset(m, &g_array_index(samples->starts, Start, index), max_steps);
    machine_allow(m, MIN(max_steps, UINT32_MAX) * WORK_PER_STEP + WORK_PER_PROBE);
    const RunEnd end = execute_block(m, block, side);
    if (end == RUN_ENDED && observer)
        observer(data, NULL, side, &(Probe){m});
    return end;
}

const Stmt *sample_stopped_at(const Samples *samples)
{
    const Run *run = samples->machine.run;
    return run[run[LEFT].end == RUN_ENDED ? RIGHT : LEFT].at;
}

/* The observer's questions are not charged to the run, and leave nothing behind in it. */
static Value ask(Probe *probe, Side side, const Term *term, mpz_t number)
{
    Machine *m = probe->machine;
    const Arena mark = m->arena;
    const uint64_t work = m->work, max_work = m->max_work;
    machine_allow(m, WORK_PER_PROBE);
    m->forgetful = true;
    const Value value = value_of(m, &(Environment){.side = side}, term);
    if (number && value_known(value))
        integer_export(value, number);
    m->forgetful = false;
    m->work = work;
    m->max_work = max_work;
    arena_release(&m->arena, mark);
    return value_known(value) ? SMALL(value.small) : UNKNOWN;
}

Truth probe_formula(Probe *probe, Side side, const Term *formula)
{
    return value_truth(ask(probe, side, formula, NULL));
}

bool probe_integer(Probe *probe, Side side, const Term *term, mpz_t value)
{
    return value_known(ask(probe, side, term, value));
}

unsigned probe_depth(const Probe *probe)
{
    return probe->machine->call_depth;
}
