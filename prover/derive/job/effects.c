/* Infers the regions of a contract's effects, as narrow as its callers may need them. */
#include "prover/derive/job/infer.h"

enum { GROWING_SURVEYS = 2, MAX_REGIONS = 12 };

static bool is_inferred(const Spec *spec, const Term *entry)
{
    return state_is(entry, STATE_FIELD) && !spec_declares(spec, entry->head.op);
}

/* Regions of the first state that might hold an access, least first. */
static Terms first_regions(Kernel *k, const Spec *spec)
{
    Terms regions = {0};
    FOR_SIDES_OF(side, spec->side) {
        Terms variables = {0}, objects = {0};
        FOR_EACH(name, spec->proc[side]->parameters)
            terms_push(k, &variables, state_variable(k, name, side));
        FOR_EACH(global, k->globals)
            terms_push(k, &variables, state_on(k, global, side));
        FOR_EACH(variable, variables)
            if (variable->type->tag || variable->type->kind == TYPE_REGION)
                terms_push(k, variable->type->tag ? &objects : &regions, state_entry(k, variable));
        if (objects.count)
            terms_push(k, &regions, term_list(k, OP_SET, objects));
    }
    return regions;
}

typedef struct {
    Attempt attempt;
    const Job *job;
    const Term *accesses, *needs;
} Surveying;

static void survey_body(Kernel *k, void *data)
{
    Surveying *s = data;
    Survey *survey = s->attempt.survey;
    survey->candidates = first_regions(k, s->job->spec);
    job_derive(&s->attempt, s->job);
    s->accesses = term_list(k, OP_EFFECTS, survey->accesses);
    s->needs = term_and_all(k, survey->needs);
}

/* The entry with the accesses to its field added. */
static const Term *grown(Kernel *k, const Term *entry, const Term *accesses)
{
    const Term *region = entry->child[0];
    size_t count = 0;
    FOR_EACH(access, term_children(accesses)) {
        const Term *part = on_first_state(k, access->child[0]);
        if (access->head.op != entry->head.op || effect_variable(k, access) != effect_variable(k, entry))
            continue;
        if (term_is(part, OP_EVERYTHING) || ++count > MAX_REGIONS)
            return effect_on(k, entry->head.op, effect_variable(k, entry));
        region = term_is(region, OP_SET) && !region->count ? part : TERM(k, OP_UNION, region, part);
    }
    return effect_with_region(k, entry, region);
}

/* A recursion that keeps reaching further objects may stay within the regions that it is given. */
static const Term *given_regions(Kernel *k, const Spec *spec, Side side)
{
    const Terms regions = first_regions(k, spec);
    const Term *all = NULL;
    FOR_EACH(region, regions)
        if (term_is(region, OP_ENTRY) && region->head.side == side)
            all = all ? TERM(k, OP_UNION, all, region) : region;
    return all ? on_first_state(k, all) : term_constant(k, OP_EVERYTHING);
}

/* The spec's effects, with the same region for each entry that is inferred. */
static const Term *with_regions(Kernel *k, const Spec *spec, Op region)
{
    Terms entries = {0};
    FOR_EACH(entry, term_children(spec->effects))
        terms_push(k, &entries,
                   is_inferred(spec, entry) ? effect_with_region(k, entry, term_constant(k, region)) : entry);
    return term_list(k, OP_EFFECTS, entries);
}

/* The effects after a survey. A region that is still growing after a few is widened, so that the surveys end. */
static const Term *revised(Kernel *k, const Spec *spec, const Term *accesses, size_t round)
{
    Terms entries = {0};
    FOR_EACH(entry, term_children(spec->effects)) {
        const Term *next = is_inferred(spec, entry) ? grown(k, entry, accesses) : entry;
        if (next != entry && round >= GROWING_SURVEYS)
            next = effect_with_region(k, entry,
                                      round == GROWING_SURVEYS ? given_regions(k, spec, entry->head.side)
                                                               : term_constant(k, OP_EVERYTHING));
        terms_push(k, &entries, next);
    }
    return term_list(k, OP_EFFECTS, entries);
}

/* A recursive call has the effects found so far, so the survey is repeated until they stop growing. */
const Term *effects_infer(Prover *prover, Planner *planner, const Job *job, bool find_needs)
{
    Kernel *k = prover->k;
    Spec *spec = job->spec;
    const Term *wide = spec->effects;
    spec->effects = with_regions(k, spec, OP_SET);
    for (size_t round = 0; find_needs || spec->effects != wide; round++) {
        Survey survey = {.serial = prover->serial, .classifies = true, .defers = find_needs};
        Surveying s = {.attempt = {.prover = prover, .planner = planner, .mode = SURVEY, .survey = &survey},
                       .job = job};
        const Allocation *mark = k->scratch;
        const Term *before = spec->effects;
        spec_open(prover, spec);
        const bool surveyed = prover_try(prover, survey_body, &s);
        spec_close(prover, spec);
        scratch_release(k, mark);
        if (!surveyed) {
            spec->effects = with_regions(k, spec, OP_EVERYTHING);
            break;
        }
        spec->effects = revised(k, spec, s.accesses, round);
        if (!spec->was_assumed || spec->effects == before)
            return on_first_state(k, s.needs);
    }
    return term_constant(k, OP_TRUE);
}
