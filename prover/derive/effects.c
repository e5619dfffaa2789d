/* The effects of a contract, as narrow as its callers may need them. */
#include "prover/derive/spec.h"

enum { GROWING_SURVEYS = 2, MAX_REGIONS = 12 };

const Term *on_first_state(Kernel *k, const Term *formula)
{
    const Terms logical = term_variables(k, formula, HAS_LOGICAL);
    Terms entries = {0}, variables = {0};
    FOR_EACH(entry, logical)
        if (term_is(entry, OP_ENTRY)) {
            terms_push(k, &entries, entry);
            terms_push(k, &variables, state_on(k, entry, entry->head.side));
        }
    return term_substitute(k, formula, entries, variables);
}

const Term *with_first_values(Kernel *k, const Term *pre, const Term *post)
{
    const Terms logical = term_variables(k, post, HAS_LOGICAL);
    FOR_EACH(entry, logical)
        if (term_is(entry, OP_ENTRY))
            pre = term_and(k, pre, TERM(k, OP_EQ, state_on(k, entry, entry->head.side), entry));
    return pre;
}

const Term *on_last_state(Kernel *k, const Spec *spec, const Term *formula)
{
    FOR_SIDES(side)
        FOR_EACH(name, spec->proc[side] ? spec->proc[side]->parameters : NO_TERMS) {
            const Term *parameter = state_variable(k, name, side);
            formula = term_replace(k, formula, parameter, state_entry(k, parameter));
        }
    return formula;
}

static bool is_declared(const Spec *spec, Op mode)
{
    return spec->claim && (mode == OP_READS ? spec->claim->clauses.reads : spec->claim->clauses.writes)[LEFT];
}

static void add_touched(Prover *prover, const Spec *spec, Terms declared, const Term *touched, Side side,
                        Terms *entries)
{
    Kernel *k = prover->k;
    const Op mode = touched->head.op;
    const Term *variable = state_on(k, touched, side);
    if (mode == OP_READS && state_is(variable, STATE_VARIABLE) &&
        command_use(k, spec->run[side], state_name(k, variable)) != USE_MAY_READ)
        return;
    if (!is_declared(spec, mode)) {
        terms_push(k, entries, effect_on(k, mode, variable));
        return;
    }
    FOR_EACH(entry, declared)
        if (term_is(entry, mode) && effect_variable(k, entry) == variable)
            terms_push(k, entries, entry);
}

const Term *effects_touched(Prover *prover, const Spec *spec)
{
    Kernel *k = prover->k;
    const bool any_declared = is_declared(spec, OP_READS) || is_declared(spec, OP_WRITES);
    const Terms declared =
        any_declared ? effect_entries(k, contract_of(k, spec->claim)->child[CONTRACT_EFFECTS]) : NO_TERMS;
    Terms entries = {0};
    FOR_SIDES(side)
        FOR_EACH(touched, side_runs(spec->side, side)
                              ? term_children(routine_info(prover, spec->run[side])->touches)
                              : NO_TERMS)
            add_touched(prover, spec, declared, touched, side, &entries);
    return term_list(k, OP_EFFECTS, entries);
}

static bool is_inferred(const Spec *spec, const Term *entry)
{
    return state_is(entry, STATE_FIELD) && !is_declared(spec, entry->head.op);
}

/* Regions of the first state that might hold an access, least first. */
static Terms first_regions(Kernel *k, const Spec *spec)
{
    Terms regions = {0}, objects = {0};

    FOR_SIDES(side) {
        const Terms lists[] = {spec->proc[side] ? spec->proc[side]->parameters : NO_TERMS,
                               spec->proc[side] ? k->globals : NO_TERMS};
        objects = NO_TERMS;
        for (size_t l = 0; l < G_N_ELEMENTS(lists); l++)
            FOR_EACH(name, lists[l]) {
                const Term *first =
                    state_entry(k, l ? state_on(k, name, side) : state_variable(k, name, side));
                if (first->type->tag)
                    terms_push(k, &objects, first);
                else if (first->type->kind == TYPE_REGION)
                    terms_push(k, &regions, first);
            }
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
    return effect_entry(k, entry->head.op, effect_variable(k, entry), region);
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

/* The effects after a survey. With no `accesses`, the inferred regions become `otherwise`. */
static const Term *revised(Kernel *k, const Spec *spec, const Term *accesses, size_t round, Op otherwise)
{
    Terms entries = {0};
    FOR_EACH(entry, term_children(spec->effects)) {
        const Term *next = entry, *region = NULL;
        if (is_inferred(spec, entry) && accesses)
            next = grown(k, entry, accesses);
        if (is_inferred(spec, entry) && !accesses)
            region = term_constant(k, otherwise);
        else if (next != entry && round >= GROWING_SURVEYS)
            region = round == GROWING_SURVEYS ? given_regions(k, spec, entry->head.side)
                                              : term_constant(k, OP_EVERYTHING);
        terms_push(k, &entries,
                   region ? effect_entry(k, entry->head.op, effect_variable(k, entry), region) : next);
    }
    return term_list(k, OP_EFFECTS, entries);
}

/* A recursive call has the effects found so far, so the survey is repeated until they stop growing. */
const Term *effects_infer(Prover *prover, Planner *planner, Job *job, bool find_needs)
{
    Kernel *k = prover->k;
    Spec *spec = job->spec;
    const Term *wide = spec->effects;
    spec->effects = revised(k, spec, NULL, 0, OP_SET);
    for (size_t round = 0; find_needs || spec->effects != wide; round++) {
        Survey survey = {.serial = prover->serial, .classifies = true, .defers = find_needs};
        Surveying s = {
            {.prover = prover, .planner = planner, .mode = SURVEY, .survey = &survey}, job, NULL, NULL};
        const Allocation *mark = k->scratch;
        const Term *before = spec->effects;
        spec_open(prover, spec);
        const bool surveyed = prover_try(prover, survey_body, &s);
        spec_close(prover, spec);
        scratch_release(k, mark);
        spec->effects = revised(k, spec, s.accesses, round, OP_EVERYTHING);
        if (!surveyed)
            break;
        if (!spec->was_assumed || spec->effects == before)
            return on_first_state(k, s.needs);
    }
    return term_constant(k, OP_TRUE);
}
