/* Chooses the patterns at which Z3 instantiates a quantifier. */
#include "checker/smt/smt.h"
#include "prover/smt/internal.h"

enum { MAX_ALTERNATIVES = 6 };

typedef struct {
    Engine *engine;
    Terms variables;
    Terms applications; /* every uninterpreted application that depends on a variable */
    GHashTable *seen;
} Survey;

/* Membership in it is not unfolded, so Z3 sees it as it stands. */
static bool is_plain_region(const Term *region)
{
    if (!region->count)
        return !term_is(region, OP_SET) && !term_is(region, OP_EVERYTHING);
    return term_is(region, OP_GET) || term_is(region, OP_APPLY) || term_is(region, OP_WITNESS);
}

static bool is_application(const Term *term)
{
    switch (term->head.op) {
    case OP_IN: return is_plain_region(term->child[1]);
    case OP_GET:
    case OP_LOOKUP:
    case OP_APPLY:
    case OP_LENGTH:
    case OP_TAG:
    case OP_CONSTRUCT:
    case OP_SELECT: return true;
    default: return term_is_nonlinear(term);
    }
}

static Terms placeholders(const Survey *survey, const Term *term)
{
    return placeholders_in(survey->engine->translator, term);
}

static size_t coverage(const Survey *survey, const Term *term, Terms wanted)
{
    const Terms inside = placeholders(survey, term);
    size_t count = 0;
    FOR_EACH(variable, wanted)
        count += terms_contain(survey->engine->k, inside, variable);
    return count;
}

static bool is_pattern(const Survey *survey, const Term *term)
{
    if (term_is_placeholder(term) || !placeholders(survey, term).count)
        return true;
    if (!is_application(term))
        return false;
    FOR_EACH(child, term_children(term))
        if (!is_pattern(survey, child))
            return false;
    return true;
}

static void survey_term(Survey *survey, const Term *term)
{
    if (term_is(term, OP_WITNESS) || !coverage(survey, term, survey->variables) ||
        !g_hash_table_add(survey->seen, (void *)term))
        return;
    FOR_EACH(child, term_children(term))
        survey_term(survey, child);
    if (!term->loose && is_application(term))
        terms_push(survey->engine->k, &survey->applications, term);
}

/* Sets *grows if the match binds a variable to a compound term that depends on one. */
static bool matches(const Survey *survey, const Term *pattern, const Term *term, bool *grows)
{
    if (terms_contain(survey->engine->k, survey->variables, pattern)) {
        *grows |= term->count && coverage(survey, term, survey->variables);
        return true;
    }
    if (!coverage(survey, pattern, survey->variables))
        return pattern == term;
    if (pattern->head.op != term->head.op || pattern->head.name != term->head.name ||
        pattern->count != term->count)
        return false;
    for (size_t i = 0; i < term->count; i++)
        if (!matches(survey, pattern->child[i], term->child[i], grows))
            return false;
    return true;
}

static bool loops(const Survey *survey, const Term *pattern)
{
    FOR_EACH(term, survey->applications) {
        bool grows = false;
        if (matches(survey, pattern, term, &grows) && grows)
            return true;
    }
    return false;
}

/* Nearly every object has a tag and is asked whether it is allocated, so these match too much. */
static bool is_promiscuous(const Term *pattern)
{
    const Term *region = term_is(pattern, OP_IN) ? pattern->child[1] : NULL;
    return term_is(pattern, OP_TAG) || (region && region->head.name && name_is(region->head.name, "alloc"));
}

/* A field, cell or function says what a clause is about. Partners and memberships are known of most objects, and a
 * clause that they set off would make up a term for each field that it reads, and so on for the objects there. */
static bool is_telling(const Term *pattern)
{
    if (!term_is(pattern, OP_GET))
        return !term_is(pattern, OP_IN) && !term_is(pattern, OP_TAG);
    while (term_is(pattern, OP_GET) || term_is(pattern, OP_PUT))
        pattern = pattern->child[0];
    return !pattern->count && !name_is(pattern->head.name, "refperm");
}

/* A smaller pattern with the same variables fires whenever this one would. */
static bool is_redundant(const Survey *survey, const Term *pattern, Terms chosen)
{
    FOR_EACH(child, term_children(pattern))
        if (coverage(survey, child, survey->variables) == coverage(survey, pattern, survey->variables) &&
            (terms_contain(survey->engine->k, chosen, child) || is_redundant(survey, child, chosen)))
            return true;
    return false;
}

/* Extends the seed to a set that covers the variables, preferring terms like it. NULL if there is none. */
static const Term *completed(const Survey *survey, const Term *seed, Terms candidates, const Term *anchor)
{
    Kernel *k = survey->engine->k;
    Terms set = {0}, missing = survey->variables;
    if (anchor)
        terms_push(k, &set, anchor);
    for (const Term *next = seed; next;) {
        terms_push(k, &set, next);
        Terms rest = {0};
        FOR_EACH(variable, missing)
            if (!terms_contain(k, placeholders(survey, next), variable))
                terms_push(k, &rest, variable);
        missing = rest;
        next = NULL;
        size_t best = 0;
        FOR_EACH(candidate, candidates) {
            bool grows = false;
            const size_t covered = coverage(survey, candidate, missing);
            const size_t score = covered ? 2 * covered + matches(survey, seed, candidate, &grows) : 0;
            if (score > best) {
                best = score;
                next = candidate;
            }
        }
    }
    return missing.count ? NULL : term_list(k, OP_LIST, set);
}

static bool has_permutation(Kernel *k, Terms sets, const Term *set)
{
    FOR_EACH(other, sets) {
        bool same = other->count == set->count;
        FOR_EACH(member, term_children(set))
            same = same && terms_contain(k, term_children(other), member);
        if (same)
            return true;
    }
    return false;
}

/* Single terms if there are any; otherwise sets of them. */
static Terms alternatives(const Survey *survey, Terms seeds, Terms candidates, const Term *anchor)
{
    Kernel *k = survey->engine->k;
    Terms sets = {0};
    for (int single = 1; single >= 0 && !sets.count; single--)
        FOR_EACH(seed, seeds) {
            if (sets.count == MAX_ALTERNATIVES ||
                (single && coverage(survey, seed, survey->variables) < survey->variables.count))
                continue;
            const Term *set = completed(survey, seed, candidates, anchor);
            if (set && !has_permutation(k, sets, set))
                terms_push(k, &sets, set);
        }
    return sets;
}

bool triggers_choose(Engine *engine, Terms formulas, Terms variables, const Term *anchor, Triggers *triggers)
{
    Kernel *k = engine->k;
    Survey survey = {engine, variables, {0}, g_hash_table_new(NULL, NULL)};
    FOR_EACH(formula, formulas)
        survey_term(&survey, formula);
    g_hash_table_destroy(survey.seen);

    enum { TELLING, TELLING_LOOPS, VAGUE, VAGUE_LOOPS, PROMISCUOUS, KINDS };
    Terms kinds[KINDS] = {{0}}, all = {0};
    FOR_EACH(term, survey.applications) {
        const size_t kind =
            is_promiscuous(term) ? PROMISCUOUS : (is_telling(term) ? TELLING : VAGUE) + loops(&survey, term);
        if (is_pattern(&survey, term) && !is_redundant(&survey, term, kinds[TELLING]) &&
            !is_redundant(&survey, term, kinds[kind]))
            terms_push(k, &kinds[kind], term);
    }
    for (size_t kind = 0; kind < KINDS; kind++)
        all = terms_join(k, all, kinds[kind]);
    bool any = false;
    for (size_t kind = 0; kind < (any ? PROMISCUOUS : KINDS); kind++) {
        const Weight weight = kind >= VAGUE && any ? WEIGHT_SPARE : kind % 2 ? WEIGHT_LOOPING : WEIGHT_NONE;
        const Terms sets = alternatives(&survey, kinds[kind], all, anchor);
        triggers->by_weight[weight] = terms_join(k, triggers->by_weight[weight], sets);
        any |= sets.count > 0;
    }
    if (anchor && !variables.count)
        terms_push(k, &triggers->by_weight[WEIGHT_NONE], TERM(k, OP_LIST, anchor));
    return any || !variables.count;
}
