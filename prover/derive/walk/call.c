/* Which contract a call uses, and its judgment for the call at hand. */
#include "prover/derive/walk/call.h"

enum { FEW_UNFOLDINGS = 2, MAX_UNFOLDINGS = 24 };

const Term *call_routine(const Term *call)
{
    return term_is(call, OP_INVOKE) ? call->child[0] : call;
}

static Terms call_arguments(const Term *call)
{
    return call && term_is(call, OP_INVOKE) ? term_children(call->child[2]) : NO_TERMS;
}

const Term *on_entry_to(const Path *path, const Declaration *proc, Terms arguments, const Term *variable,
                        Side side)
{
    for (size_t i = 0; state_is_local(variable) && i < arguments.count; i++)
        if (proc->parameters.items[i]->head.name == variable->head.name)
            return path_expression(path, side, arguments.items[i]);
    return state_on(path->k, variable, side);
}

static const Term *in_caller(const Path *path, const Term *variable, const Term *const calls[2], Side side)
{
    side = side == BOTH ? variable->head.side : side;
    if (!term_is(call_routine(calls[side]), OP_ROUTINE)) /* that side stays where it is */
        return state_on(path->k, variable, side);
    return on_entry_to(path, routine_proc(call_routine(calls[side])), call_arguments(calls[side]), variable,
                       side);
}

void demand_arguments(Demand *demand, const Term *const calls[2], Place place)
{
    FOR_SIDES(side)
        for (size_t i = 0; i < call_arguments(calls[side]).count; i++)
            demand_safe(demand, side, call_arguments(calls[side]).items[i],
                        routine_proc(calls[side]->child[0])->parameters.items[i]->type, place);
}

const Term *at_call(const Path *path, const Term *formula, const Term *const calls[2], Side side)
{
    const Terms variables = term_variables(path->k, formula, HAS_LEFT | HAS_RIGHT);
    Terms values = {0};
    FOR_EACH(variable, variables)
        terms_push(path->k, &values, in_caller(path, variable, calls, side));
    return term_substitute(path->k, formula, variables, values);
}

/* Moves the judgment to the side of the calls, and gives the first values in `pre` their values there. */
static const Proof *with_values(const Path *path, const Proof *judgment, const Term *pre,
                                const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    if (judgment->says->side != side)
        judgment = proof_by(k, RULE_MIRROR, side, PROOFS(judgment), NO_TERMS);
    const Terms entries = entries_in(k, pre);
    Terms values = {0};
    FOR_EACH(entry, entries)
        terms_push(k, &values, path_value(path, in_caller(path, entry, calls, side)));
    return proof_substituted(k, judgment, entries, values);
}

const Proof *judgment_at_calls(Kernel *k, const Proof *judgment, const Term *const calls[2])
{
    if (!judgment)
        return NULL;
    const Side side = judgment->says->side, first = side == RIGHT ? RIGHT : LEFT;
    if (judgment->says->run[first] == calls[first] &&
        (side != BOTH || judgment->says->run[RIGHT] == calls[RIGHT]))
        return judgment;
    return proof_by(k, RULE_CALL, side, PROOFS(judgment),
                    side == BOTH ? TERMS(calls[LEFT], calls[RIGHT]) : TERMS(calls[side]));
}

const Proof *judgment_assumed(const Path *path, const Term *contract, const Term *const calls[2], Side side)
{
    Kernel *k = path->k;
    const Proof *judgment =
        side == BOTH ? proof_by(k, RULE_CALL, BOTH, NO_PROOFS, TERMS(calls[LEFT], calls[RIGHT], contract))
                     : proof_by(k, RULE_CALL, LEFT, NO_PROOFS, TERMS(calls[side], contract));
    return with_values(path, judgment, contract->child[CONTRACT_PRE], calls, side);
}

void inference_strike_out(const Path *path, Inference *inference, const Term *guesses, bool *keeps)
{
    bool *before = memcpy(scratch_allocate(path->k, guesses->count), keeps, guesses->count);
    path_sift(path, term_children(path_at_ghost(path, guesses)), keeps);
    inference->shrank |= memcmp(before, keeps, guesses->count) != 0;
}

const Proof *judgment_of_spec(const Path *path, Spec *spec, const Term *const calls[2], Side side)
{
    if (!spec || spec->status == SPEC_FAILED)
        return NULL;
    if (spec->status == SPEC_PROVED)
        return with_values(path, spec->proof, spec->proof->says->pre, calls, side);
    if (term_is(calls[side == RIGHT], OP_ROUTINE))
        return NULL;
    spec->was_assumed = true;
    Inference *inference = spec->inference;
    if (inference && inference->is_tentative && path->attempt->mode != SURVEY)
        inference_strike_out(path, inference, at_call(path, inference->requires, calls, side),
                             inference->keeps_pre);
    return judgment_assumed(path, spec_contract(path->k, spec), calls, side);
}

Spec *open_spec_for(const Prover *prover, const Term *left, const Term *right, Marks marks)
{
    for (unsigned i = prover->open_specs->len; i-- > 0;) {
        Spec *spec = prover->open_specs->pdata[i];
        if (spec->run[LEFT] == left &&
            (right ? spec->run[RIGHT] == right && !spec->claim : spec->side == LEFT) &&
            marks_met(marks, marks_of_contract(spec_contract(prover->k, spec))))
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
    Spec *spec = spec_of_routine(prover, routine, false);
    prover->callees->declared(prover, spec);
    if (total && spec->status == SPEC_PROVED && !spec->proof->says->total) {
        spec = spec_of_routine(prover, routine, true);
        prover->callees->declared(prover, spec);
    }
    return spec;
}

static size_t unfoldings(const Attempt *attempt, const Term *routine, Side side)
{
    return inlined_depth(attempt, side == LEFT ? routine : NULL, side == RIGHT ? routine : NULL);
}

/* A recursion is run out only if one of its arguments is small. */
static bool may_unfold(const Path *path, const Term *call, Side side)
{
    Kernel *k = path->k;
    const size_t depth = unfoldings(path->attempt, call_routine(call), side);
    if (!(path->attempt->methods & WITH_EXHAUSTION) || depth != FEW_UNFOLDINGS)
        return depth < (path->attempt->methods & WITH_EXHAUSTION ? MAX_UNFOLDINGS : FEW_UNFOLDINGS);
    FOR_EACH(argument, call_arguments(call))
        if (argument->type->kind == TYPE_INT &&
            path_holds(path,
                       TERM(k, OP_LE, path_expression(path, side, argument), term_number(k, MAX_UNFOLDINGS))))
            return true;
    return false;
}

/* The contract to use for a call of a routine with a body; NULL to follow the call into it. */
static Spec *choose_spec(const Path *path, const Term *const calls[2], Side side, Marks marks)
{
    Attempt *attempt = path->attempt;
    Prover *prover = attempt->prover;
    const Term *routine = call_routine(calls[side]);
    const bool is_claim = declaration_is_claim(routine_proc(routine));
    const bool recursive = routine_info(prover, routine)->recursive;
    Spec *spec = open_spec_for(prover, routine, NULL, marks);
    if (spec)
        return spec;
    if (recursive && is_in_open_cycle(prover, routine)) {
        spec = spec_of_routine(prover, routine, true);
        return spec->status == SPEC_PROVED ? spec : NULL;
    }
    if ((attempt->methods & WITH_INLINING) &&
        (!recursive || (!is_claim && may_unfold(path, calls[side], side))))
        return NULL;
    if (!is_claim && (attempt->methods & WITH_EXHAUSTION))
        attempt_fail(attempt, (Obligation){"this recursion ends soon", routine_unit(prover, routine)->place,
                                           FOR_TERMINATION});
    spec = is_claim    ? declared_for(prover, routine, marks.total)
           : recursive ? NULL
                       : prover->callees->summary(attempt, routine, marks);
    if (recursive && (!spec || spec->status == SPEC_FAILED))
        spec = path->prover->callees->inferred(path, calls, side, marks);
    if (recursive && spec->status == SPEC_FAILED) {
        Failure failure = spec->failure;
        failure.progress = attempt->progress;
        prover_fail(prover, failure);
    }
    return spec;
}

const Proof *judgment_of_call(const Path *path, const Term *const calls[2], Side side, Marks marks,
                              PostKind *kind)
{
    Kernel *k = path->k;
    const Declaration *proc = routine_proc(call_routine(calls[side]));
    if (!proc->body) {
        const Proof *assumed = proof_by(k, RULE_HYPOTHESIS, LEFT, NO_PROOFS, TERMS(proc->assumption));
        *kind = POST_PARTIAL;
        return with_values(path, assumed, assumed->says->pre, calls, side);
    }
    Spec *spec = choose_spec(path, calls, side, marks);
    const Proof *judgment = judgment_of_spec(path, spec, calls, side);
    if (judgment && (spec->post || term_is(judgment->says->post, OP_TRUE) ||
                     routine_info(path->prover, spec->run[LEFT])->has_loop))
        *kind = POST_PARTIAL;
    return judgment;
}

void call_apply(Path *path, const Proof *judgment, const Term *const calls[2], PostKind kind,
                const char *name, Place place)
{
    Kernel *k = path->k;
    Demand demand = {.path = path};
    judgment = judgment_at_calls(k, judgment, calls);
    demand_arguments(&demand, calls, place);
    const Obligation precondition = {text_format(k, "precondition of %s", name), place, FOR_CORRECTNESS};
    const Terms conjuncts =
        judgment->says->pre->has & HAS_LEVEL ? conjuncts_of(k, judgment->says->pre) : NO_TERMS;
    FOR_EACH(conjunct, conjuncts)
        demand_add(&demand, conjunct,
                   conjunct->has & HAS_LEVEL
                       ? (Obligation){"measure decreases and is not negative", place, FOR_TERMINATION}
                       : precondition);
    const Marks wanted = path_marks(path, path->side);
    if (path->attempt->mode == CERTIFY && !judgment->says->total &&
        (wanted.total || (wanted.follows && !judgment->says->follows)))
        attempt_fail(path->attempt, (Obligation){text_format(k, "%s is not declared `terminates`%s", name,
                                                             wanted.total ? "" : " or `refines`"),
                                                 place, FOR_TERMINATION});
    path_apply(path, &demand, judgment, kind, precondition);
}

void execute_call(Path *path, const Term *call, Place place)
{
    Attempt *attempt = path->attempt;
    const Side side = path->side == RIGHT ? RIGHT : LEFT;
    const Term *calls[2] = {side == LEFT ? call : NULL, side == RIGHT ? call : NULL},
               *routine = call_routine(call);
    PostKind kind = POST_COMPLETE;
    path_excuse(path, calls);
    const Proof *judgment = judgment_of_call(path, calls, side, path_marks(path, side), &kind);
    if (judgment)
        call_apply(path, judgment, calls, kind, routine->head.name->text, place);
    else if (term_is(call, OP_INVOKE) &&
             (unfoldings(attempt, routine, side) <= FEW_UNFOLDINGS || (attempt->methods & WITH_EXHAUSTION)))
        execute_inlined(path, calls, routine_unit(attempt->prover, routine)->body, place);
    else
        attempt_fail(attempt,
                     (Obligation){text_format(path->k, "%s needs a contract here", routine->head.name->text),
                                  place, FOR_HINT});
}
