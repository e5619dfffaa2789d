/* Two calls taken together: by the theorems about them, by rLocEq, or by following both into their bodies. */
#include "prover/derive/base/likeness.h"
#include "prover/derive/walk/call.h"

const Proof *with_local_equivalence(const Path *path, const Proof *judgment, const Proof *left)
{
    Kernel *k = path->k;
    const bool is_routine = term_is(judgment->says->run[LEFT], OP_ROUTINE);
    const Terms written = effect_written(k, judgment->says->effects);
    Terms first[2] = {{0}, {0}};
    FOR_EACH(variable, written)
        if (variable->head.side == LEFT && !(is_routine && state_is_local(variable)))
            FOR_SIDES(side)
                terms_push(k, &first[side], path_value(path, state_on(k, variable, side)));
    return proof_by(k, RULE_R_LOC_EQ, BOTH, PROOFS(judgment, left),
                    TERMS(term_list(k, OP_LIST, first[LEFT]), term_list(k, OP_LIST, first[RIGHT])));
}

/* Each judgment is about its own side alone, so each frames the other's formulas. */
static const Proof *side_by_side(Kernel *k, const Proof *left, const Proof *right)
{
    const Term *left_post = left->says->post;
    left = proof_by(k, RULE_FRAME, LEFT, PROOFS(left), TERMS(right->says->pre));
    right = proof_by(k, RULE_FRAME, RIGHT, PROOFS(right), TERMS(left_post));
    return proof_by(k, RULE_R_EMB, BOTH, PROOFS(left, proof_from(k, right, left->says->post, NO_PROOFS)),
                    NO_TERMS);
}

/* Whether what a judgment about the calls needs, beyond what `base` needs, is seen to hold. */
static bool applies(const Path *path, const Proof *judgment, const Proof *base)
{
    Kernel *k = path->k;
    const Terms needed = conjuncts_of(k, judgment->says->pre),
                known = base ? conjuncts_of(k, base->says->pre) : NO_TERMS;
    Terms extra = {0};
    FOR_EACH(conjunct, needed)
        if (!terms_contain(k, known, conjunct))
            terms_push(k, &extra, conjunct);
    FOR_EACH(conjunct, extra)
        if (!path_holds(path, path_at_ghost(path, conjunct)) &&
            !((path->attempt->methods & WITH_LIKENESS) && path_proves(path, path_at_ghost(path, conjunct))))
            return false;
    return true;
}

/* The judgment of each call, with those marks. False if there is none. */
static bool judge_each(const Path *path, const Term *const calls[2], const Marks marks[2],
                       const Proof *sides[2])
{
    FOR_SIDES(side)
        if (!(sides[side] = judgment_of_call(path, calls, side, marks[side], &(PostKind){0})))
            return false;
    if (sides[LEFT]->says->run[LEFT]->head.op != sides[RIGHT]->says->run[RIGHT]->head.op)
        FOR_SIDES(side)
            sides[side] = judgment_at_calls(path->k, sides[side], calls);
    return true;
}

/* Where the two runs are in step, the right needs no more than the left: it ends, and faults, just when that does. */
const Proof *judgment_of_pair(const Path *path, const Term *const calls[2], bool *related)
{
    Kernel *k = path->k;
    const Marks marks = path->activation->marks, left = marks_alone(marks, LEFT);
    const Proof *sides[2];
    *related = false;
    if (call_routine(calls[LEFT]) == call_routine(calls[RIGHT]) &&
        judge_each(path, calls, (Marks[]){left, left}, sides) &&
        sides[LEFT]->says->run[LEFT] == sides[RIGHT]->says->run[RIGHT]) {
        const Proof *both = side_by_side(k, sides[LEFT], sides[RIGHT]);
        const Proof *equivalent = judgment_at_calls(
            k, with_local_equivalence(path, both, left.excused ? sides[LEFT] : NULL), calls);
        *related = !(equivalent->says->excused & ~marks.excused) &&
                   applies(path, equivalent, judgment_at_calls(k, both, calls));
        if (*related)
            return equivalent;
    }
    if (!judge_each(path, calls, (Marks[]){left, marks_alone(marks, RIGHT)}, sides))
        return NULL;
    return judgment_at_calls(k, side_by_side(k, sides[LEFT], sides[RIGHT]), calls);
}

static const Proof *conjoined(Kernel *k, const Proof *first, const Proof *second)
{
    if (!first || !second)
        return first ? first : second;
    return proof_by(k, RULE_CONJ, BOTH, PROOFS(first, second), NO_TERMS);
}

/* A later theorem may be used only in a recursion, where no order would do. */
static const Proof *theorem_judgment(const Path *path, const Declaration *d, const Term *const calls[2])
{
    Prover *prover = path->prover;
    if (d->kind == DECLARE_HYPOTHESIS)
        return judgment_assumed(path, d->assumption, calls, BOTH);
    if (d->index > prover->theorem && !routine_info(prover, d->sides[LEFT])->recursive)
        return NULL;
    Spec *spec = spec_of_theorem(prover, d);
    if (!term_is(calls[LEFT], OP_INVOKE) && spec->status != SPEC_PROVED)
        return NULL;
    prover->callees->declared(prover, spec);
    return judgment_at_calls(path->k, judgment_of_spec(path, spec, calls, BOTH), calls);
}

/* The conjunction of the theorems and hypotheses about the pair whose preconditions hold. */
static const Proof *stated_for(const Path *path, const Term *const calls[2], const char **name, Place place)
{
    Kernel *k = path->k;
    Attempt *attempt = path->attempt;
    const GPtrArray *stated =
        prover_theorems(path->prover, call_routine(calls[LEFT]), call_routine(calls[RIGHT]));
    const Proof *all = NULL, *doubtful = NULL;
    const char *doubtful_name = NULL;
    for (unsigned i = 0; stated && i < stated->len; i++) {
        const Declaration *d = stated->pdata[i];
        const bool says_enough =
            !((d->clauses.unless | d->clauses.refines) & ~path->activation->marks.excused);
        const Proof *judgment = says_enough ? theorem_judgment(path, d, calls) : NULL;
        if (!says_enough && attempt->mode == CERTIFY)
            attempt->note = text_format(k, "%s was not used at line %u, as it leaves out runs that fault",
                                        d->name->text, place.line);
        if (judgment && applies(path, judgment, NULL)) {
            all = conjoined(k, all, judgment);
            *name = d->name->text;
        } else if (judgment) {
            doubtful = judgment;
            doubtful_name = d->name->text;
        }
    }
    if (all || !doubtful)
        return all;
    /* The quick test may have missed a proof, so the first attempt insists; a later one does without. */
    if (!(attempt->methods & WITH_GUESSES)) {
        *name = doubtful_name;
        return doubtful;
    }
    if (attempt->mode == CERTIFY)
        attempt->note =
            text_format(k, "%s was not used at line %u, as its precondition could not be shown there",
                        doubtful_name, place.line);
    return NULL;
}

static bool has_plain_contract(const Prover *prover, const Term *routine)
{
    const Declaration *proc = routine_proc(routine);
    return !proc->body ||
           (declaration_is_claim(proc) && !open_spec_for(prover, routine, NULL, (Marks){.excused = 1}));
}

/* A relational contract for two recursions that no theorem speaks of. */
static const Proof *inferred_for(const Path *path, const Term *const calls[2])
{
    Attempt *attempt = path->attempt;
    const Term *left = call_routine(calls[LEFT]), *right = call_routine(calls[RIGHT]);
    const Marks marks = {.follows = path->activation->marks.follows,
                         .excused = path->activation->marks.excused};
    Spec *spec = open_spec_for(attempt->prover, left, right, marks);
    if (!spec && (attempt->methods & (WITH_GUESSES | WITH_LIKENESS)) && attempt->mode != SURVEY)
        spec = path->prover->callees->inferred(path, calls, BOTH, marks);
    return judgment_at_calls(path->k, judgment_of_spec(path, spec, calls, BOTH), calls);
}

static bool is_being_related(const Prover *prover, const Term *left, const Term *right)
{
    for (unsigned i = 0; i < prover->open_specs->len; i++) {
        const Spec *spec = prover->open_specs->pdata[i];
        if (spec->run[LEFT] == left && spec->run[RIGHT] == right)
            return true;
    }
    return false;
}

const Block *pair_plan(const Attempt *attempt, const Term *left, const Term *right)
{
    return attempt->methods & WITH_LIKENESS ? likeness_plan(attempt->prover, left, right)
                                            : planner_pair(attempt->planner, left, right);
}

/* Two calls with bodies that no theorem covers. True if they have been followed inside. */
static bool align_bodies(Path *path, const Term *const calls[2], const Proof **judgment, Place place)
{
    Attempt *attempt = path->attempt;
    Prover *prover = attempt->prover;
    const Term *left = calls[LEFT]->child[0], *right = calls[RIGHT]->child[0];
    const bool recursive = routine_info(prover, left)->recursive && routine_info(prover, right)->recursive;
    const bool calls_itself =
        recursive && (is_being_related(prover, left, right) || routine_info(prover, left)->calls_itself);
    if ((attempt->methods & WITH_INLINING) && !calls_itself && !inlined_depth(attempt, left, right)) {
        const Block *body = pair_plan(attempt, left, right);
        if (body)
            execute_inlined(path, calls, body, place);
        return body != NULL;
    }
    *judgment = recursive ? inferred_for(path, calls) : NULL;
    return false;
}

bool execute_aligned_calls(Path *path, const Term *const calls[2], Place place)
{
    Kernel *k = path->k;
    Prover *prover = path->prover;
    const Term *left = call_routine(calls[LEFT]), *right = call_routine(calls[RIGHT]);
    const char *name = left->head.name->text;
    const Path before = *path;
    path_excuse(path, calls);
    const Proof *judgment = stated_for(path, calls, &name, place);
    const bool has_bodies = routine_proc(left)->body && routine_proc(right)->body;
    if (!judgment && has_bodies && term_is(calls[LEFT], OP_INVOKE) &&
        align_bodies(path, calls, &judgment, place))
        return true;

    /* A hypothesis may say nothing of effects, so there the procs' own contracts come first. */
    bool related = false;
    if (judgment ? has_plain_contract(prover, left) && has_plain_contract(prover, right) : left == right) {
        const Proof *unary = judgment_of_pair(path, calls, &related);
        if (!has_bodies && judgment && unary)
            judgment = with_narrower_writes(path, judgment, unary);
        if (!has_bodies)
            judgment = judgment || related ? conjoined(k, unary, judgment) : NULL;
        else if (unary && (judgment ? applies(path, unary, judgment) : related))
            judgment = conjoined(k, judgment, unary);
    }
    if (judgment)
        call_apply(path, judgment, calls, POST_PARTIAL, name, place);
    else
        *path = before;
    return judgment != NULL;
}
