#include "prover/run/command.h"

#include <stdio.h>

#include "prover/run/execute.h"
#include "prover/run/text/display.h"
#include "prover/run/text/explain.h"
#include "prover/run/text/inputs.h"
#include "prover/run/text/trace.h"

enum { STATUS_KEPT, STATUS_BROKEN, STATUS_BAD_INPUT };
enum { WORK_PER_STEP = 200, WORK_PER_CHECK = 20000000 };

/* Procs and theorems have separate name spaces; a theorem comes first. */
static const Declaration *find_runnable(const Program *program, const char *name)
{
    const Declaration *found = NULL;
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        if (name_is(d->name, name) && (d->kind == DECLARE_THEOREM || (d->kind == DECLARE_PROC && !found)))
            found = d;
    return found;
}

static void list_runnable(GString *errors, const Program *program, const char *name)
{
    g_autofree char *escaped = g_strescape(name, NULL);
    const char *separator = "; the file has ";
    g_string_append_printf(errors, "relprove: error: there is no proc or theorem `%s`", escaped);
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        if (d->kind == DECLARE_THEOREM || d->kind == DECLARE_PROC) {
            g_string_append_printf(errors, "%s%s", separator, d->name->text);
            separator = ", ";
        }
    g_string_append_c(errors, '\n');
}

static Truth check_requires(GString *out, Machine *m, const Unit *unit)
{
    const Environment env = clause_environment(m);
    Truth all = TRUTH_TRUE;
    for (guint i = 0; i < unit->requires->len; i++) {
        const Located *clause = &g_array_index(unit->requires, Located, i);
        const Truth truth = truth_in(m, &env, clause->term);
        if (truth != TRUTH_TRUE)
            place_report(out, clause->place, "warning",
                         truth == TRUTH_FALSE
                             ? "the inputs do not meet this clause, so nothing is claimed of the run"
                             : "cannot tell whether the inputs meet this clause");
        all = truth_and(all, truth);
    }
    return all;
}

static void run(GString *out, Machine *m, const Unit *unit)
{
    Trace *trace = trace_begin(m);
    if (unit->proof) {
        execute_block(m, unit->proof, BOTH);
    } else {
        FOR_SIDES_OF(side, machine_sides(m))
            execute_routine(m, side);
    }
    trace_finish(trace, out);
}

/* Whether every run ended well. */
static bool report_stops(GString *out, Machine *m, const Unit *unit)
{
    bool ended = true;
    FOR_SIDES(side) {
        const Run *run = &m->run[side];
        if (run->end == RUN_ENDED)
            continue;
        g_autoptr(GString) message = g_string_new(NULL);
        display_stop(message, m, side);
        place_report(out, run->at ? run->at->place : unit->place, "error", message->str);
        if (run->end == RUN_FAULTED && claim_excuses(unit->declaration, side))
            g_string_append(out, "  the theorem claims nothing of runs in which this side faults\n");
        ended = false;
    }
    return ended;
}

static uint64_t work_for(uint64_t steps)
{
    return MIN(steps, UINT64_MAX / WORK_PER_STEP / 2) * WORK_PER_STEP + WORK_PER_CHECK;
}

static int run_from(GString *out, Machine *m, const Unit *unit, const Start *start, uint64_t max_steps)
{
    const Clauses *clauses = &unit->declaration->clauses;
    machine_reset(m, start, max_steps);
    machine_allow(m, WORK_PER_CHECK);
    const Truth applies = check_requires(out, m, unit);
    g_string_append_printf(out, "%s %s\n", declaration_word(unit->declaration),
                           unit->declaration->name->text);
    display_first_states(out, m);
    machine_allow(m, work_for(max_steps));
    run(out, m, unit);
    display_last_states(out, m);
    if (unit->proof && m->run[LEFT].now->count > 1)
        display_refperm(out, m->run[LEFT].now, "refperm as grown");
    display_choices(out, m);
    if (!report_stops(out, m, unit))
        return STATUS_BROKEN;
    if (applies != TRUTH_TRUE || !(clauses->ensures.count || clauses->reads[LEFT] || clauses->writes[LEFT]))
        return STATUS_KEPT;

    machine_allow(m, WORK_PER_CHECK);
    Verdict verdict = verdict_judge(m, unit->declaration);
    if (unit->proof) {
        /* The claim is about the procs, and nothing has checked that the biprogram is made of their commands. */
        const VerdictKind of_proof = verdict.kind;
        machine_allow(m, work_for(max_steps));
        verdict = verdict_replay(m, unit->declaration, start, max_steps);
        if (verdict.kind != of_proof) {
            g_string_append(out, "run on their own, the procs end otherwise than the biprogram does\n");
            display_last_states(out, m);
        }
    }
    if (verdict_refutes(verdict))
        explain_verdict(out, m, unit, verdict, "fails on this run");
    else
        g_string_append(out, verdict.kind == VERDICT_KEPT
                                 ? "every clause holds of this run\n"
                                 : "cannot tell whether every clause holds of this run\n");
    return verdict_refutes(verdict) ? STATUS_BROKEN : STATUS_KEPT;
}

int run_to_text(Program *program, const char *name, const char *const *inputs, size_t count,
                uint64_t max_steps, GString *out)
{
    const Declaration *declaration = find_runnable(program, name);
    if (!declaration) {
        list_runnable(out, program, name);
        return STATUS_BAD_INPUT;
    }
    Machine m;
    Start start;
    int status = STATUS_BAD_INPUT;
    g_autoptr(GString) error = g_string_new(NULL);
    machine_init_for(&m, program, declaration);
    if (inputs_read(&m, inputs, count, &start, error))
        status = run_from(out, &m, program_unit(program, declaration), &start,
                          max_steps ? max_steps : RUN_DEFAULT_STEPS);
    else
        g_string_append_printf(out, "relprove: error: %s\n", error->str);
    machine_clear(&m);
    return status;
}

int run_command(Program *program, const char *name, const char *const *inputs, size_t count,
                uint64_t max_steps)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const int status = run_to_text(program, name, inputs, count, max_steps, text);
    fputs(text->str, status == STATUS_BAD_INPUT ? stderr : stdout);
    return status;
}
