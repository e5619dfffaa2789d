/* Follows calls into their bodies. The callee gets a contract made for this one call: its precondition is all that
 * the caller knows, and its postcondition all that the path through the body comes to know. */
#include "prover/derive/path/bodies.h"
#include "prover/derive/walk/call.h"

enum { MAX_INLININGS = 4000 };

struct Inlined {
    const Term *routine[2];
    const Inlined *outer;
};

size_t inlined_depth(const Attempt *attempt, const Term *left, const Term *right)
{
    size_t depth = 0;
    for (const Inlined *call = attempt->inlined; call; call = call->outer)
        depth += call->routine[LEFT] == left && call->routine[RIGHT] == right;
    return depth;
}

static bool is_call(const Term *command)
{
    return command && term_is(command, OP_INVOKE);
}

/* The value that a variable of the callee's activation starts with; NULL for a result or local. */
static const Term *first_value(const Path *caller, const Term *variable, const Term *call)
{
    if (!is_call(call) || !state_is_local(variable))
        return path_value(caller, variable);
    const Declaration *proc = routine_proc(call->child[0]);
    if (!names_find(caller->k, proc->parameters, variable->head.name))
        return NULL;
    return path_value(
        caller, on_entry_to(caller, proc, term_children(call->child[2]), variable, variable->head.side));
}

/* `zeroed` gets the callees' results and locals. */
static Activation callee_activation(const Path *caller, const Term *const commands[2], Terms *zeroed,
                                    Terms *values)
{
    Kernel *k = caller->k;
    const Activation *outer = caller->activation;
    Activation inner = *outer;
    inner.variables = inner.entry_values = inner.restored = inner.landmarks = NO_TERMS;
    FOR_SIDES(side) {
        if (commands[side] && !is_call(commands[side])) {
            FOR_EACH(variable, outer->variables)
                if (variable->head.side == side && !state_is(variable, STATE_REFPERM))
                    terms_push(k, &inner.variables, variable);
            continue;
        }
        inner.routine[side] = commands[side] ? commands[side]->child[0] : NULL;
        inner.scope.proc[side] = commands[side] ? routine_proc(inner.routine[side]) : NULL;
        inner.own_hints[side] = commands[side] && !declaration_is_claim(inner.scope.proc[side]);
        if (commands[side])
            variables_of_side(caller->prover, &inner.variables, inner.scope.proc[side], inner.routine[side],
                              side);
    }
    if (caller->side == BOTH)
        FOR_SIDES(side)
            terms_push(k, &inner.variables, state_refperm(k, side));
    FOR_EACH(variable, inner.variables) {
        const Term *call = commands[variable->head.side], *value = first_value(caller, variable, call);
        if (!value)
            terms_push(k, zeroed, variable);
        terms_push(k, values, value ? value : term_zero(k, variable->type));
        terms_push(k, &inner.entry_values,
                   is_call(call) ? values->items[values->count - 1] : path_first_value(caller, variable));
    }
    FOR_EACH(formula, outer->restored)
        if (caller->side == BOTH || !(formula->has & (1U << !caller->side)))
            terms_push(k, &inner.restored, formula);
    return inner;
}

/* The caller's variable that a variable of the callee's ends up in, if any. */
static const Term *seen_as(Kernel *k, const Term *variable, const Term *call)
{
    if (!is_call(call) || !state_is_local(variable))
        return variable;
    const Terms results = routine_proc(call->child[0])->results;
    for (size_t i = 0; i < results.count; i++)
        if (results.items[i]->head.name == variable->head.name)
            return state_variable(k, call->child[1]->child[i], variable->head.side);
    return NULL;
}

/* The judgment about the commands, from the path through the bodies. */
static const Proof *call_judgment(const Path *end, const Term *const commands[2], const Term *pre,
                                  Terms written, Place place)
{
    Kernel *k = end->k;
    const Term *known = end->since, *run[2];
    Terms arguments = {0};
    FOR_EACH(variable, end->activation->variables) {
        const Term *outside = seen_as(k, variable, commands[variable->head.side]);
        if (outside && terms_contain(k, written, outside))
            known = term_and(k, known, TERM(k, OP_EQ, variable, path_value(end, variable)));
    }
    FOR_SIDES(side) {
        run[side] = !commands[side]           ? term_constant(k, OP_SKIP)
                    : is_call(commands[side]) ? commands[side]->child[0]
                                              : commands[side];
        if (commands[side])
            terms_push(k, &arguments, commands[side]);
    }
    const Proof *lemma;
    const Term *post = path_postcondition(end, known, &lemma);
    const Proof *bodies = bodies_close(end, path_close(end, post, lemma), run, pre, place);
    const Head head = {.op = OP_CONTRACT, .number = marks_number(marks_of_judgment(bodies->says))};
    const Term *contract = term_make(
        k, head, TERMS(run[LEFT], run[RIGHT], pre, post, bodies->says->effects, term_constant(k, OP_LIST)));
    return proof_by(k, RULE_CALL, end->side,
                    PROOFS(proof_by(k, RULE_LINK, end->side, PROOFS(bodies), TERMS(contract))), arguments);
}

/* The caller goes on with the callee's own names for its values, which Exists has made free again. */
static void resume(Path *caller, const Path *end, const Term *const commands[2], const Proof *judgment,
                   Terms written, Place place)
{
    Kernel *k = caller->k;
    Opening opening = {.variables = end->opened};
    const Term *post = judgment->says->post;
    for (size_t i = 0; i < end->opened.count; i++) {
        const Proof *witnessed = proof_skolemise(k, post);
        terms_push(k, &opening.witnesses, TERM(k, OP_WITNESS, post));
        proofs_push(k, &opening.facts, witnessed);
        post = witnessed->says->fact->child[1];
    }
    judgment = proof_framed(k, judgment, path_frame(caller, written));
    Demand demand = {.path = caller};
    demand_arguments(&demand, commands, place);
    path_step(caller, &demand, judgment, (Obligation){"call", place, FOR_CORRECTNESS});

    FOR_EACH(variable, end->activation->variables) {
        const Term *outside = seen_as(k, variable, commands[variable->head.side]);
        if (outside && terms_contain(k, written, outside))
            path_set(caller, outside, path_value(end, variable));
    }
    path_learn(caller, end);
    path_arrive(caller, judgment->says->post, &opening);
}

void execute_inlined(Path *path, const Term *const commands[2], const Block *body, Place place)
{
    Kernel *k = path->k;
    Attempt *attempt = path->attempt;
    Terms zeroed = {0}, values = {0}, written = {0};
    FOR_SIDES(side) {
        if (is_call(commands[side]) && !routine_proc(commands[side]->child[0])->body)
            attempt_fail(attempt, (Obligation){"a proc without a body cannot be inlined", place, FOR_HINT});
        if (commands[side])
            written = terms_join(k, written, command_written(attempt->prover, commands[side], side));
    }
    if (++attempt->inlinings > MAX_INLININGS)
        attempt_fail(attempt,
                     (Obligation){"too many calls to follow into their bodies; give the callees contracts",
                                  place, FOR_HINT});

    path_excuse(path, (const Term *[]){is_call(commands[LEFT]) ? commands[LEFT] : NULL,
                                       is_call(commands[RIGHT]) ? commands[RIGHT] : NULL});
    Activation inner = callee_activation(path, commands, &zeroed, &values);
    Path callee = path_fork(path, path->side, body, place.line * 1024U + place.column);
    callee.activation = &inner;
    callee.values = values;
    const Term *pre = path_frame(&callee, zeroed);
    const Inlined call = {{is_call(commands[LEFT]) ? inner.routine[LEFT] : NULL,
                           is_call(commands[RIGHT]) ? inner.routine[RIGHT] : NULL},
                          attempt->inlined};
    attempt->inlined = &call;
    execute_body(&callee, (Code){body, path->side == BOTH});
    attempt->inlined = call.outer;
    resume(path, &callee, commands, call_judgment(&callee, commands, pre, written, place), written, place);
}
