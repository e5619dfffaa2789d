/* Summaries: contracts that say what one path through a body has come to know. */
#include "prover/derive/job/infer.h"

enum { MAX_SUMMARY_SIZE = 3000 };

static size_t size_of(Kernel *k, const Term *term, uint32_t stamp)
{
    size_t size = term_visit(k, term, stamp);
    for (size_t i = 0; size && i < term->count; i++)
        size += size_of(k, term->child[i], stamp);
    return size;
}

/* What the path knows of the results and of what was written. A summary that calls others could double in size at
 * each level, so integers are collected first, and one that is still too large says nothing. */
static const Term *path_summary(Path *path, const Spec *spec, const Proof **lemma)
{
    Kernel *k = path->k;
    const Terms written = effect_written(k, spec->effects);
    const Term *outputs = term_constant(k, OP_TRUE);
    FOR_EACH(variable, path->activation->variables) {
        if (state_is_local(variable) ? !names_find(k, spec->proc[LEFT]->results, variable->head.name)
                                     : !terms_contain(k, written, variable))
            continue;
        const Term *value = path_value(path, variable);
        const Term *collected =
            value->type->kind == TYPE_INT ? polynomial_normal_form(path->prover->engine, value) : value;
        if (size_of(k, collected, stamp_new(k)) + 2 < size_of(k, value, stamp_new(k)))
            path_rebind(path, variable, collected);
        outputs = term_and(k, outputs, TERM(k, OP_EQ, variable, path_value(path, variable)));
    }
    const Term *known = term_and(k, path->since, outputs);
    *lemma = NULL;
    if ((term_is(outputs, OP_TRUE) && !spec->marks.excused) ||
        size_of(k, known, stamp_new(k)) > MAX_SUMMARY_SIZE)
        return term_constant(k, OP_TRUE);
    return path_postcondition(path, known, lemma);
}

Spec *spec_summary(Attempt *attempt, const Term *routine, Marks marks)
{
    Prover *prover = attempt->prover;
    Kernel *k = prover->k;
    const RoutineInfo *info = routine_info(prover, routine);
    const Methods guesses = info->has_loop || info->has_recursion ? attempt->methods & WITH_GUESSES : 0;
    Spec *spec =
        spec_at(prover, TERM(k, OP_LIST, routine, term_number(k, 2U * marks_number(marks) + guesses)));
    if (spec->status != SPEC_NEW)
        return spec;
    *spec = spec_bare(prover, routine, NULL, marks);
    const Job job = {
        .spec = spec, .code = {routine_unit(prover, routine)->body, false}, .conclude = path_summary};
    spec->pre = effects_infer(prover, attempt->planner, &job, true);
    spec->post = NULL;
    const Attempt own = {.prover = prover, .planner = attempt->planner, .methods = guesses};
    spec_settle(prover, spec, spec_link(k, spec, job_try(&own, &job)));
    return spec;
}
