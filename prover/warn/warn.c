#include "prover/run/execute.h"
#include "prover/run/generate/generate.h"
#include "prover/warn/internal.h"

/* The samples after the plain ones also try the numbers in the code, of which there may be several. */
enum { PLAIN_SAMPLES = 30, SAMPLES = 150 };
enum { STEPS = 500, WORK_EACH = 20000, WORK_PER_THEOREM = 200000, WORK_PER_FILE = 2000000 };

void subject_warn(Subject *s, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *message = g_strdup_vprintf(format, values);
    va_end(values);
    if (!g_ptr_array_find_with_equal_func(s->messages, message, g_str_equal, NULL))
        g_ptr_array_add(s->messages, g_steal_pointer(&message));
}

/* Returns whether it has found a side that does not end. */
static bool try_sample(Subject *s, const Start *start, bool seeks_endless)
{
    Machine *m = &s->machine;
    machine_reset(m, start, STEPS);
    FOR_SIDES(side) {
        machine_allow(m, WORK_EACH);
        execute_routine(m, side);
    }
    machine_allow(m, WORK_EACH);
    const Side slower = m->run[LEFT].end == RUN_ENDED ? RIGHT : LEFT;
    if (m->run[other_side(slower)].end != RUN_ENDED || m->doubtful)
        return false;
    if (m->run[slower].end == RUN_ENDED)
        warn_uncompared_heap(s);
    return seeks_endless && run_goes_on(m->run[slower].end) && axioms_decide(m) != TRUTH_FALSE &&
           warn_endless(s, start, slower);
}

static void examine_theorem(Subject *s, const Declaration *theorem)
{
    Machine *m = &s->machine;
    bool says_something = false, seeks_endless = !s->clauses->terminates && !s->clauses->refines;
    FOR_EACH(clause, s->clauses->ensures)
        says_something |= !term_is(clause, OP_TRUE);
    if (!says_something)
        subject_warn(s, "%s has no `ensures`, so it does not compare what its sides compute", s->name);
    else if (!s->is_cut)
        warn_uncompared_variables(s);

    machine_focus(m, theorem, false);
    /* The text alone may tell, where no sample meets the `requires`. */
    Start start = machine_blank_start(m, 0);
    machine_visit(m, &start);
    machine_allow(m, WORK_EACH);
    warn_uncompared_heap(s);
    for (uint32_t i = 0; i < SAMPLES && m->work < s->max_work; i++) {
        const Recipe recipe = {.seed = i,
                               .size = 2 + i % 7,
                               .oddness = i % 3 == 2 ? 40 : 5,
                               .use_literals = i >= PLAIN_SAMPLES,
                               .work = WORK_EACH};
        const Arena mark = m->arena;
        if (generate_start(m, s->clauses->requires, recipe, &start) && try_sample(s, &start, seeks_endless))
            seeks_endless = false;
        arena_release(&m->arena, mark);
    }
}

static void examine(Program *program, const Declaration *d, uint64_t max_work, GPtrArray *messages)
{
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    Subject s = {d->name->text, &d->clauses, max_work, fields, .messages = messages};
    machine_init_for(&s.machine, program, d);
    s.requires = mentions_of(&s, LEFT, d->clauses.requires);
    s.ensures = mentions_of(&s, LEFT, d->clauses.ensures);
    if (d->kind == DECLARE_THEOREM)
        examine_theorem(&s, d);
    else
        warn_outside_reads(&s);
    machine_clear(&s.machine);
    arena_release(&s.arena, (Arena){0});
}

void program_warn(Program *program, Warn *warn, void *data)
{
    uint64_t claims = 0;
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        claims += declaration_is_claim(d);
    const uint64_t share = MIN(WORK_PER_THEOREM, WORK_PER_FILE / MAX(claims, 1));
    for (const Declaration *d = program->kernel->declarations; d; d = d->next) {
        if (d->kind != DECLARE_THEOREM && (d->kind != DECLARE_PROC || d->body))
            continue;
        g_autoptr(GPtrArray) messages = g_ptr_array_new_with_free_func(g_free);
        examine(program, d, share, messages);
        for (guint i = 0; i < messages->len; i++)
            warn(data, program_unit(program, d)->place, messages->pdata[i]);
    }
    if (!claims)
        warn(data, (Place){0},
             "the file has no claim, so nothing is proved: add a theorem, or an `ensures` on a proc");
}
