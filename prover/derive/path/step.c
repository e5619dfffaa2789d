#include "prover/derive/path/step.h"

#include "prover/support/show.h"

const Term *region_fresh(Kernel *k, const Term *alloc)
{
    return TERM(k, OP_DIFFERENCE, term_constant(k, OP_EVERYTHING), alloc);
}

static const char *describe(Kernel *k, const Term *entry)
{
    const Term *region = entry->child[0];
    if (term_is(region, OP_ITE) && region->child[2] == term_constant(k, OP_SET)) /* the guard of a read */
        region = region->child[1];
    g_autoptr(GString) location = g_string_new(NULL);
    if (state_is(entry, STATE_FIELD)) {
        const bool is_one =
            term_is(region, OP_SET) && region->count == 1 && !name_is(entry->head.name, "elems");
        show_term_within(location, is_one ? region->child[0] : region, 80);
        g_string_append_c(location, is_one ? '.' : '`');
    }
    g_string_append(location, entry->head.name->text);

    return text_format(k,
                       term_is(entry, OP_WRITES) ? "the write to %s is within `writes`"
                                                 : "the read of %s is within `reads`",
                       location->str);
}

/* A region of the surveyed command's first state that holds the access, new objects apart; NULL if none is new. */
static const Term *region_accessed(const Path *path, const Survey *survey, const Term *entry)
{
    Kernel *k = path->k;
    const Term *region = path_value(path, entry->child[0]);
    if (survey->classifies && path_holds(path, effect_allows(k, path->activation->allowed, entry)))
        return NULL;
    if (survey_knows(k, survey, region))
        return region;
    const Term *fresh = region_fresh(k, state_entry(k, state_alloc(k, entry->head.side)));
    FOR_EACH(candidate, survey->candidates) {
        const Term *bound = effect_with_region(k, entry, TERM(k, OP_UNION, candidate, fresh));
        if (path_holds(path, effect_allows(k, TERMS(bound), entry)))
            return candidate;
    }
    return survey->classifies ? term_constant(k, OP_EVERYTHING) : NULL;
}

void effects_survey(const Path *path, const Term *effects)
{
    Kernel *k = path->k;
    const Attempt *attempt = path->attempt;
    const Terms entries = attempt->mode == SURVEY ? effect_entries(k, effects) : NO_TERMS;
    FOR_EACH(entry, entries) {
        const Term *region =
            state_is(entry, STATE_FIELD) ? region_accessed(path, attempt->survey, entry) : NULL;
        if (region)
            terms_include(k, &attempt->survey->accesses, effect_with_region(k, entry, region));
    }
}

const Term *effects_widen(Demand *demand, const Term *effects, Place place)
{
    const Path *path = demand->path;
    Kernel *k = path->k;
    const Terms entries = effect_entries(k, effects);
    Terms wider = {0};
    bool changed = false;
    FOR_EACH(entry, entries) {
        const Term *region = state_is_local(entry)
                                 ? entry->child[0]
                                 : effect_region(k, path->activation->allowed, entry->head.op, entry);
        const Term *cover = region ? effect_with_region(k, entry, region) : NULL;
        if (cover)
            terms_include(k, &wider, cover);
        changed |= cover != entry;
    }
    if (!changed)
        return effects;
    FOR_EACH(entry, entries) {
        const Term *condition = effect_allows(k, wider, entry);
        if (!term_is(condition, OP_TRUE))
            demand_add(
                demand, condition,
                (Obligation){describe(k, entry), place, term_is(entry, OP_WRITES) ? FOR_WRITES : FOR_READS});
    }
    return term_list(k, OP_EFFECTS, wider);
}

void path_step(Path *path, Demand *demand, const Proof *judgment, Obligation obligation)
{
    Kernel *k = path->k;
    const Judgment *says = judgment->says;
    const Term *assertion = path_assertion(path);
    demand_add(demand, says->pre, obligation);
    const Term *effects = effects_widen(demand, says->effects, obligation.place);
    if (effects == says->effects) {
        path_add_step(path, proof_from(k, judgment, assertion, demand->lemmas));
        return;
    }
    const Term *needed = term_and(k, says->pre, effect_within(k, says->effects, effects));
    const Proof *lemma = proof_chain(k, assertion, needed, demand->lemmas);
    path_add_step(path, proof_by(k, RULE_CONSEQ, path->side, PROOFS(judgment, lemma),
                                 TERMS(assertion, says->post, effects)));
}

/* What the effects say of the heap afterwards. */
static const Term *heap_frame(const Path *path, const Term *effects, Terms written)
{
    Kernel *k = path->k;
    const Terms entries = effect_entries(k, effects);
    const Term *frame = term_constant(k, OP_TRUE);
    FOR_EACH(variable, written) {
        const Term *alloc = state_alloc(k, variable->head.side),
                   *region = effect_region(k, entries, OP_WRITES, variable);
        if (variable == alloc)
            frame = term_and(k, frame, subset(k, path_value(path, alloc), alloc));
        if (!state_is(variable, STATE_FIELD) || term_is(region, OP_EVERYTHING))
            continue;
        if (terms_contain(k, written, alloc))
            region = TERM(k, OP_UNION, region, region_fresh(k, alloc));
        frame = term_and(
            k, frame, unchanged_outside(k, path_value(path, variable), variable, path_value(path, region)));
    }
    return frame;
}

const Proof *with_narrower_writes(const Path *path, const Proof *judgment, const Proof *wider)
{
    Kernel *k = path->k;
    const Terms own = effect_written(k, judgment->says->effects),
                all = effect_written(k, wider->says->effects);
    const Term *frame = heap_frame(path, judgment->says->effects, own);
    FOR_EACH(variable, all) {
        const Term *value = path_value(path, variable);
        if (!terms_contain(k, own, variable))
            frame = term_and(k, frame,
                             state_is(variable, STATE_FIELD)
                                 ? unchanged_outside(k, value, variable, term_constant(k, OP_SET))
                                 : TERM(k, OP_EQ, variable, value));
    }
    return proof_framed(k, judgment, frame);
}

/* A judgment about the refperm is wanted for the ghost, which extends it. */
static const Proof *at_ghost(const Path *path, const Proof *judgment)
{
    Kernel *k = path->k;
    const Term *is_ghost = term_constant(k, OP_TRUE);
    if (!path_has_paired(path) || !((judgment->says->pre->has | judgment->says->post->has) & HAS_REFPERM))
        return judgment;
    FOR_SIDES(side)
        is_ghost = term_and(k, is_ghost, TERM(k, OP_EQ, state_refperm(k, side), path->ghost[side]));
    return proof_by(k, RULE_R_LATER, BOTH, PROOFS(proof_framed(k, judgment, is_ghost)), NO_TERMS);
}

void path_apply(Path *path, Demand *demand, const Proof *judgment, PostKind kind, Obligation obligation)
{
    Kernel *k = path->k;
    const Terms written = effect_written(k, judgment->says->effects);
    effects_survey(path, judgment->says->effects);
    judgment = at_ghost(path, judgment);
    demand_add(demand, judgment->says->pre, obligation);
    if (kind == POST_PARTIAL) {
        judgment = proof_framed(k, judgment, heap_frame(path, judgment->says->effects, written));
        demand_add(demand, judgment->says->pre,
                   (Obligation){"the rest of the heap is framed", obligation.place, FOR_FRAME});
    }
    const Term *news = judgment->says->post;
    judgment = proof_framed(k, judgment, path_frame(path, written));
    path_step(path, demand, judgment, obligation);
    const size_t first = path->facts.count;
    path_advance(path, judgment->says->post, news, written,
                 kind == POST_ALLOCATION ? WITHOUT_WELL_FORMEDNESS : NAME_CHANGED);
    path_share(path, first);
}
