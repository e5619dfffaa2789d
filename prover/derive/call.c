/* Calls, alone and aligned: which contract to use, and its judgment for the call at hand. */
#include "prover/derive/spec.h"

enum { MAX_UNFOLDINGS = 2 };

const Term *call_routine(const Term *call)
{
    return term_is(call, OP_INVOKE) ? call->child[0] : call;
}

/* What a variable of the callee's first state is to the caller. */
static const Term *in_caller(const Path *path, const Term *like, const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    side = side == BOTH ? like->head.side : side;
    const Term *call = calls[side];
    const Terms parameters = routine_proc(call_routine(call))->parameters;
    for (size_t i = 0; state_is_local(like) && term_is(call, OP_INVOKE) && i < parameters.count; i++)
        if (parameters.items[i]->head.name == like->head.name)
            return path_expression(path, side, call->child[2]->child[i]);
    return state_on(k, like, side);
}

const Term *at_call(const Path *path, const Term *formula, const Term *const calls[2], Side side)
{
    const Terms variables = term_variables(path->k, formula, HAS_LEFT | HAS_RIGHT);
    Terms values = {0};
    FOR_EACH(variable, variables)
        terms_push(path->k, &values, in_caller(path, variable, calls, side));
    return term_substitute(path->k, formula, variables, values);
}

/* Gives the first values that a contract speaks of their values at this call. */
static const Proof *with_values(const Path *path, const Proof *judgment, const Term *contract_pre,
                                const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    const Terms logical = term_variables(k, contract_pre, HAS_LOGICAL);
    Terms entries = {0}, values = {0};
    FOR_EACH(entry, logical)
        if (term_is(entry, OP_ENTRY)) {
            terms_push(k, &entries, entry);
            terms_push(k, &values, path_value(path, in_caller(path, entry, calls, side)));
        }
    if (!entries.count)
        return judgment;
    return proof_by(k, RULE_SUBST, side, PROOFS(judgment),
                    TERMS(term_list(k, OP_LIST, entries), term_list(k, OP_LIST, values)));
}

static const Proof *on_side(Kernel *k, const Proof *judgment, Side side)
{
    return judgment->says->side == side ? judgment
                                        : proof_by(k, RULE_MIRROR, side, PROOFS(judgment), NO_TERMS);
}

/* A judgment about routines becomes one about the calls; any other stays as it is. */
static const Proof *at_calls(Kernel *k, const Proof *judgment, const Term *const calls[2])
{
    const Side side = judgment->says->side, first = side == RIGHT ? RIGHT : LEFT;
    if (judgment->says->run[first] == calls[first])
        return judgment;
    return proof_by(k, RULE_CALL, side, PROOFS(judgment),
                    side == BOTH ? TERMS(calls[LEFT], calls[RIGHT]) : TERMS(calls[side]));
}

static const Proof *assuming(const Path *path, const Term *contract, const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    const Proof *judgment =
        side == BOTH ? proof_by(k, RULE_CALL, BOTH, NO_PROOFS, TERMS(calls[LEFT], calls[RIGHT], contract))
                     : proof_by(k, RULE_CALL, LEFT, NO_PROOFS, TERMS(calls[side], contract));
    return with_values(path, on_side(k, judgment, side), contract->child[CONTRACT_PRE], calls, side);
}

/* The spec's judgment for these calls: about the routines if it is proved, about the calls if it is open. */
static const Proof *using(const Path *path, Spec *spec, const Term *const calls[2], Side side)
{
    if (!spec || spec->status == SPEC_FAILED)
        return NULL;
    if (spec->status == SPEC_PROVED)
        return with_values(path, on_side(path->k, spec->proof, side), spec->proof->says->pre, calls, side);
    if (!term_is(calls[side == RIGHT], OP_INVOKE))
        return NULL;
    spec->was_assumed = true;
    inference_check_call(path, spec, calls, side);
    return assuming(path, spec_contract(path->k, spec, spec->measure != NULL), calls, side);
}

static Spec *open_spec_for(const Prover *prover, const Term *left, const Term *right, bool total)
{
    for (unsigned i = prover->open_specs->len; i-- > 0;) {
        Spec *spec = prover->open_specs->pdata[i];
        if (spec->run[LEFT] == left &&
            (right ? spec->run[RIGHT] == right && !spec->claim : spec->side == LEFT) &&
            (spec->measure || !total))
            return spec;
    }
    return NULL;
}

/* A recursion that has to end is being proved, and the routine is on one of its cycles. */
static bool is_in_open_cycle(Prover *prover, const Term *routine)
{
    for (unsigned i = 0; i < prover->open_specs->len; i++) {
        const Spec *spec = prover->open_specs->pdata[i];
        if (spec->measure &&
            terms_contain(prover->k, term_children(routine_info(prover, routine)->reaches), spec->run[LEFT]))
            return true;
    }
    return false;
}

static Spec *declared_for(Prover *prover, const Term *routine, bool total)
{
    Spec *spec = spec_declared(prover, routine_proc(routine), routine, NULL, false);
    spec_prove(prover, spec);
    if (total && spec->status == SPEC_PROVED && !spec->proof->says->total) {
        spec = spec_declared(prover, routine_proc(routine), routine, NULL, true);
        spec_prove(prover, spec);
    }
    return spec;
}

/* The contract to use for a call of a routine with a body; NULL to follow the call into it. */
static Spec *choose_spec(const Path *path, const Term *const calls[2], Side side)
{
    Attempt *attempt = path->activation->attempt;
    Prover *prover = attempt->prover;
    const Term *routine = call_routine(calls[side]);
    const bool total = path->activation->total, is_claim = declaration_is_claim(routine_proc(routine));
    const bool recursive = routine_info(prover, routine)->recursive;
    const size_t depth =
        inlined_depth(attempt, side == LEFT ? routine : NULL, side == RIGHT ? routine : NULL);
    Spec *spec = open_spec_for(prover, routine, NULL, total);
    if (spec)
        return spec;
    if (recursive && is_in_open_cycle(prover, routine)) {
        spec = spec_declared(prover, routine_proc(routine), routine, NULL, true);
        return spec->status == SPEC_PROVED ? spec : NULL;
    }
    attempt->wanted.inlining = true;
    if (attempt->tactic.inlining && (!recursive || (!is_claim && depth < MAX_UNFOLDINGS)))
        return NULL;
    spec = is_claim    ? declared_for(prover, routine, total)
           : recursive ? NULL
                       : spec_summary(attempt, routine, total);
    if (recursive && (!spec || spec->status == SPEC_FAILED))
        spec = spec_inferred(path, calls, side);
    if (recursive && spec->status == SPEC_FAILED) {
        prover->failure = spec->failure;
        prover->failure.progress = attempt->progress;
        kernel_fail(prover->k, "%s", "");
    }
    return spec;
}

/* NULL if the call has to be followed into its body. */
static const Proof *unary_judgment(const Path *path, const Term *const calls[2], Side side, PostKind *kind)
{
    Kernel *k = path->k;
    const Declaration *proc = routine_proc(call_routine(calls[side]));
    if (!proc->body) {
        const Proof *assumed = proof_by(k, RULE_HYPOTHESIS, LEFT, NO_PROOFS, TERMS(proc->assumption));
        *kind = POST_PARTIAL;
        return with_values(path, on_side(k, assumed, side), assumed->says->pre, calls, side);
    }
    Spec *spec = choose_spec(path, calls, side);
    const Proof *judgment = using(path, spec, calls, side);
    if (judgment && (spec->post || term_is(judgment->says->post, OP_TRUE) ||
                     routine_info(path->activation->attempt->prover, spec->run[LEFT])->has_loop))
        *kind = POST_PARTIAL;
    return judgment;
}

static void apply_call(Path *path, const Proof *judgment, const Term *const calls[2], PostKind kind,
                       const char *name, Place place)
{
    Kernel *k = path->k;
    Demand demand = {.path = path};
    judgment = at_calls(k, judgment, calls);
    FOR_SIDES(side)
        FOR_EACH(argument, calls[side] && term_is(calls[side], OP_INVOKE)
                               ? term_children(calls[side]->child[2])
                               : NO_TERMS)
            demand_safe(&demand, path_expression(path, side, argument), place);
    const Obligation precondition = {text_format(k, "precondition of %s", name), place, FOR_CORRECTNESS};
    Terms conjuncts = {0};
    conjuncts_add(k, &conjuncts,
                  judgment->says->pre->has & HAS_LEVEL ? judgment->says->pre : term_constant(k, OP_TRUE));
    FOR_EACH(conjunct, conjuncts)
        demand_add(&demand, conjunct,
                   conjunct->has & HAS_LEVEL
                       ? (Obligation){"measure decreases and is not negative", place, FOR_TERMINATION}
                       : precondition);
    if (path->activation->total && !judgment->says->total && path->activation->attempt->mode == CERTIFY)
        attempt_fail(
            path->activation->attempt,
            (Obligation){text_format(k, "%s is not declared `terminates`", name), place, FOR_TERMINATION});
    path_apply(path, &demand, judgment, kind, precondition);
}

void execute_call(Path *path, const Term *call, Place place)
{
    Attempt *attempt = path->activation->attempt;
    const Side side = path->side == RIGHT ? RIGHT : LEFT;
    const Term *calls[2] = {side == LEFT ? call : NULL, side == RIGHT ? call : NULL},
               *routine = call_routine(call);
    PostKind kind = POST_COMPLETE;
    const Proof *judgment = unary_judgment(path, calls, side, &kind);
    if (judgment)
        apply_call(path, judgment, calls, kind, routine->head.name->text, place);
    else if (term_is(call, OP_INVOKE) && inlined_depth(attempt, side == LEFT ? routine : NULL,
                                                       side == RIGHT ? routine : NULL) <= MAX_UNFOLDINGS)
        execute_inlined(path, calls, routine_unit(attempt->prover, routine)->body, place);
    else
        attempt_fail(attempt,
                     (Obligation){text_format(path->k, "%s needs a contract here", routine->head.name->text),
                                  place, FOR_HINT});
}

/* ---- Aligned calls */

const Proof *with_local_equivalence(const Path *path, const Proof *judgment)
{
    Kernel *k = path->k;
    const bool is_routine = term_is(judgment->says->run[LEFT], OP_ROUTINE);
    const Terms written = effect_written(k, judgment->says->effects);
    Terms first[2] = {{0}, {0}};
    FOR_EACH(variable, written)
        for (Side side = LEFT;
             variable->head.side == LEFT && !(is_routine && state_is_local(variable)) && side != BOTH; side++)
            terms_push(k, &first[side], path_value(path, state_on(k, variable, side)));
    return proof_by(k, RULE_R_LOC_EQ, BOTH, PROOFS(judgment),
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
    Terms needed = {0}, known = {0}, extra = {0};
    conjuncts_add(k, &needed, judgment->says->pre);
    conjuncts_add(k, &known, base ? base->says->pre : term_constant(k, OP_TRUE));
    FOR_EACH(conjunct, needed)
        if (!terms_contain(k, known, conjunct))
            terms_push(k, &extra, conjunct);
    return path_holds(path, path_at_ghost(path, term_and_all(k, extra)));
}

/* The unary judgments of both calls, with rLocEq if that applies. *related says whether it did. */
static const Proof *unary_pair(const Path *path, const Term *const calls[2], bool *related)
{
    Kernel *k = path->k;
    PostKind kind;
    const Proof *sides[2];
    FOR_SIDES(side)
        if (!(sides[side] = unary_judgment(path, calls, side, &kind)))
            return NULL;
    if (sides[LEFT]->says->run[LEFT]->head.op != sides[RIGHT]->says->run[RIGHT]->head.op)
        FOR_SIDES(side)
            sides[side] = at_calls(k, sides[side], calls);
    const Proof *both = side_by_side(k, sides[LEFT], sides[RIGHT]), *plain = at_calls(k, both, calls);
    const Proof *equivalent = both->says->run[LEFT] == both->says->run[RIGHT]
                                  ? at_calls(k, with_local_equivalence(path, both), calls)
                                  : NULL;
    *related = equivalent && applies(path, equivalent, plain);
    return *related ? equivalent : plain;
}

static const Proof *conjoined(Kernel *k, const Proof *first, const Proof *second)
{
    return first && second ? proof_by(k, RULE_R_CONJ, BOTH, PROOFS(first, second), NO_TERMS)
           : first         ? first
                           : second;
}

/* A later theorem may be used only in a recursion, where no order would do. */
static const Proof *theorem_judgment(const Path *path, const Declaration *d, const Term *const calls[2])
{
    Prover *prover = path->activation->attempt->prover;
    if (d->kind == DECLARE_HYPOTHESIS)
        return assuming(path, d->assumption, calls, BOTH);
    if (d->index > prover->theorem && !routine_info(prover, d->sides[LEFT])->recursive)
        return NULL;
    Spec *spec = spec_declared(prover, d, d->sides[LEFT], d->sides[RIGHT], false);
    if (!term_is(calls[LEFT], OP_INVOKE) && spec->status != SPEC_PROVED)
        return NULL;
    spec_prove(prover, spec);
    const Proof *judgment = using(path, spec, calls, BOTH);
    return judgment ? at_calls(prover->k, judgment, calls) : NULL;
}

/* The conjunction of the theorems and hypotheses about the pair whose preconditions hold. */
static const Proof *stated_for(const Path *path, const Term *const calls[2], const char **name, Place place)
{
    Kernel *k = path->k;
    Attempt *attempt = path->activation->attempt;
    const GPtrArray *stated = g_hash_table_lookup(
        attempt->prover->theorems, TERM(k, OP_SPLIT, call_routine(calls[LEFT]), call_routine(calls[RIGHT])));
    const Proof *all = NULL, *doubtful = NULL;
    const char *doubtful_name = NULL;
    for (unsigned i = 0; stated && i < stated->len; i++) {
        const Declaration *d = stated->pdata[i];
        const Proof *judgment = theorem_judgment(path, d, calls);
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
    attempt->wanted.guesses = true;
    if (!attempt->tactic.guesses) {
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
    return !proc->body || (declaration_is_claim(proc) && !open_spec_for(prover, routine, NULL, false));
}

/* A relational contract for two recursions that no theorem speaks of. */
static const Proof *inferred_for(const Path *path, const Term *const calls[2])
{
    Attempt *attempt = path->activation->attempt;
    const Term *left = call_routine(calls[LEFT]), *right = call_routine(calls[RIGHT]);
    Spec *spec = open_spec_for(attempt->prover, left, right, false);
    attempt->wanted.guesses = true;
    if (!spec && attempt->tactic.guesses && attempt->mode != SURVEY)
        spec = spec_inferred(path, calls, BOTH);
    const Proof *judgment = using(path, spec, calls, BOTH);
    return judgment ? at_calls(path->k, judgment, calls) : NULL;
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

/* Two calls with bodies that no theorem covers. True if they have been followed inside. */
static bool align_bodies(Path *path, const Term *const calls[2], const Proof **judgment, Place place)
{
    Attempt *attempt = path->activation->attempt;
    Prover *prover = attempt->prover;
    const Term *left = calls[LEFT]->child[0], *right = calls[RIGHT]->child[0];
    const bool recursive = routine_info(prover, left)->recursive && routine_info(prover, right)->recursive;
    const bool calls_itself =
        recursive && (is_being_related(prover, left, right) || routine_info(prover, left)->calls_itself);
    attempt->wanted.inlining = true;
    if (attempt->tactic.inlining && !calls_itself && !inlined_depth(attempt, left, right)) {
        const Block *body = planner_pair(attempt->planner, left, right);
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
    Prover *prover = path->activation->attempt->prover;
    const Term *left = call_routine(calls[LEFT]), *right = call_routine(calls[RIGHT]);
    const char *name = left->head.name->text;
    const Proof *judgment = stated_for(path, calls, &name, place);
    const bool has_bodies = routine_proc(left)->body && routine_proc(right)->body;
    if (!judgment && has_bodies && term_is(calls[LEFT], OP_INVOKE) &&
        align_bodies(path, calls, &judgment, place))
        return true;

    /* A hypothesis may say nothing of effects, so there the procs' own contracts come first. */
    bool related = false;
    if (judgment ? has_plain_contract(prover, left) && has_plain_contract(prover, right) : left == right) {
        const Proof *unary = unary_pair(path, calls, &related);
        if (!has_bodies && judgment && unary)
            judgment = with_narrower_writes(path, judgment, unary);
        if (!has_bodies)
            judgment = judgment || related ? conjoined(k, unary, judgment) : NULL;
        else if (unary && (judgment ? applies(path, unary, judgment) : related))
            judgment = conjoined(k, judgment, unary);
    }
    if (judgment)
        apply_call(path, judgment, calls, POST_PARTIAL, name, place);
    return judgment != NULL;
}
