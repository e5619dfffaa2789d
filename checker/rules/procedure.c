/* Local variables, calls, and the binding of routines to their bodies.
 *
 * Only Call can assume the contract of a body, and only Link can discharge one. So whatever Link discharges
 * was used at a call inside the bodies, one level deeper on some side than the conclusion: never to prove itself. */
#include "checker/rules/inference.h"

/*                        C : P ~> Q [e]
 *  ----------------------------------------------------------- Var([x...]), rVar([x...], [x'...])
 *  var x {C} : P[0/x] ~> Q [wr x, and e[0/x] without rd x]
 *  With skip in place of a list, that side stays as it is. */
Judgment rule_var(Kernel *k, Inference *in)
{
    const Judgment body = premise_on(k, in, 0, in->side);
    const Term *run[2] = {body.run[LEFT], body.run[RIGHT]};
    Terms variables = {0}, zeros = {0}, effects = {0};
    FOR_SIDES_OF(side, in->side) {
        if (term_is(argument(k, in, place_of(in, side)), OP_SKIP))
            continue;
        const Term *names = argument_of(k, in, place_of(in, side), OP_LIST);
        run[side] = TERM(k, OP_BLOCK, names, run[side]);
        FOR_EACH(name, term_children(names)) {
            terms_push(k, &variables, state_variable(k, name, side));
            terms_push(k, &zeros, term_zero(k, name->type));
            terms_push(k, &effects, effect_on(k, OP_WRITES, state_variable(k, name, side)));
        }
    }
    FOR_EACH(entry, effect_entries(k, term_substitute(k, body.effects, variables, zeros)))
        if (!terms_contain(k, variables, effect_variable(k, entry)))
            terms_push(k, &effects, entry);
    Judgment j = judgment_about(k, in->side, run[LEFT], run[RIGHT]);
    j.pre = term_substitute(k, body.pre, variables, zeros);
    j.post = body.post;
    j.effects = term_list(k, OP_EFFECTS, effects);
    j.total = body.total;
    j.follows = body.follows;
    return j;
}

static const Term *measure_of(const Term *contract)
{
    return contract->child[CONTRACT_MEASURE]->count ? contract->child[CONTRACT_MEASURE]->child[0] : NULL;
}

static const Term *level_for(Kernel *k, const Term *measure)
{
    return term_make(k, (Head){.op = OP_LEVEL, .annotation = measure->type->sort}, NO_TERMS);
}

static Judgment contract_says(Kernel *k, Side side, const Term *contract)
{
    const Term *const *part = contract->child, *measure = measure_of(contract);
    Judgment j = judgment_about(k, side, part[LEFT], part[RIGHT]);
    REQUIRE(k, j.run[LEFT] == part[LEFT] && j.run[RIGHT] == part[RIGHT], "the contract is for another side");
    j.pre = core_value(k, part[CONTRACT_PRE]);
    j.post = core_value(k, part[CONTRACT_POST]);
    j.effects = part[CONTRACT_EFFECTS];
    j.total = contract->head.number & CONTRACT_TOTAL;
    j.follows = contract->head.number & CONTRACT_FOLLOWS;
    j.excused = contract->head.number / CONTRACT_EXCUSED;
    /* That mark is discharged by induction on the left run, so only a call on the left may assume it. */
    REQUIRE(k, !j.follows || side == BOTH, "only a relational contract can follow");
    REQUIRE(k, !(j.effects->has & HAS_SOURCE), "the contract's effects are not core terms");
    REQUIRE(k, !measure || (j.total && core_value(k, measure)), "only a total contract has a measure");
    return j;
}

/*  m : P ~> Q [e, rd its parameters, wr its results], assuming that.  Hypothesis(contract)
 *  m has no body, so Link never discharges the contract: the statement must declare it. */
Judgment rule_hypothesis(Kernel *k, Inference *in)
{
    const Term *contract = argument_of(k, in, 0, OP_CONTRACT), *routine = contract->child[in->side];
    REQUIRE(k, term_is(routine, OP_ROUTINE) && !routine->head.name->callable->body && !measure_of(contract),
            "the contract is not that of a proc without a body");
    Judgment j = contract_says(k, in->side, contract);
    FOR_EACH(name, routine->head.name->callable->parameters)
        add_effects(k, &j, effect_on(k, OP_READS, state_variable(k, name, in->side)));
    FOR_EACH(name, routine->head.name->callable->results)
        add_effects(k, &j, effect_on(k, OP_WRITES, state_variable(k, name, in->side)));
    terms_push(k, &in->assumptions, contract);
    in->excused |= j.excused;
    return j;
}

/* The local variables of `side` in the term are among `names`. */
static bool only_locals(Kernel *k, const Term *term, Side side, Terms names)
{
    FOR_EACH(variable, term_variables(k, term, 1U << side))
        if (state_is_local(variable) && !terms_contain(k, names, state_name(k, variable)))
            return false;
    return true;
}

/* What the two ends of one call are to the caller. */
typedef struct {
    Terms parameters, arguments, results, targets;
} Passing;

static void pass(Kernel *k, Judgment *j, const Judgment *callee, Side side, Passing *passing)
{
    REQUIRE(k, term_is(j->run[side], OP_INVOKE), "a call was expected");
    const Term *call = j->run[side], *routine = call->child[0];
    const Declaration *proc = routine->head.name->callable;
    REQUIRE(k, callee->run[side] == routine, "the call is of another routine");
    REQUIRE(k,
            only_locals(k, callee->pre, side, proc->parameters) &&
                only_locals(k, callee->effects, side, proc->parameters) &&
                only_locals(k, callee->post, side, proc->results),
            "the callee's judgment mentions a variable that a caller cannot see");
    REQUIRE(k, call->child[1]->count == proc->results.count, "the call drops its results");
    for (size_t i = 0; i < proc->parameters.count; i++) {
        terms_push(k, &passing->parameters, state_variable(k, proc->parameters.items[i], side));
        terms_push(k, &passing->arguments,
                   evaluate(k, j, side, call->child[2]->child[i], proc->parameters.items[i]->type));
    }
    for (size_t i = 0; i < proc->results.count; i++) {
        const Term *target = state_variable(k, call->child[1]->child[i], side);
        REQUIRE(k, state_is_local(target), "the call's target is not a local variable");
        REQUIRE(k, type_includes(target->type, proc->results.items[i]->type),
                "a result may not fit its target");
        terms_push(k, &passing->results, state_variable(k, proc->results.items[i], side));
        terms_push(k, &passing->targets, target);
        add_effects(k, j, effect_on(k, OP_WRITES, target));
    }
}

/* A contract says nothing of locals, so a side that stays may read and write any that its command names. */
static void use_locals(Kernel *k, Judgment *j, Side side, const Term *part, uint32_t stamp)
{
    REQUIRE(k, !term_is(part, OP_ROUTINE), "a side that stays runs a routine without calling it");
    if (!term_visit(k, part, stamp))
        return;
    if (term_is(part, OP_NAME) && part->head.name->global != part)
        for (Op mode = OP_READS; mode <= OP_WRITES; mode++)
            add_effects(k, j, effect_on(k, mode, state_variable(k, part, side)));
    for (size_t i = term_is(part, OP_INVOKE); i < part->count; i++)
        use_locals(k, j, side, part->child[i], stamp);
}

/*                    m : P ~> Q [e],  with parameters p and results r
 *  ----------------------------------------------------------------------------- Call(call), rCall(call, call')
 *  x := m(E) : safe(E) && P[E/p] ~> Q[x/r] [wr x, footprint(E), e[E/p] without m's own variables]
 *  With a contract as a last argument and no premise, the conclusion assumes that contract. If it has a
 *  measure, P also says that the measure precedes the level. A side whose command is that of the premise stays
 *  as it is, so that a callee can be aligned with code that is no call. With a contract, only one side may. */
Judgment rule_call(Kernel *k, Inference *in)
{
    const Term *left = argument(k, in, 0), *right = argument(k, in, place_of(in, RIGHT));
    Judgment j = judgment_about(k, in->side, left, right), callee;
    if (in->step->premise_count) {
        callee = premise_on(k, in, 0, in->side);
    } else {
        const Term *contract = argument_of(k, in, place_of(in, RIGHT) + 1, OP_CONTRACT),
                   *measure = measure_of(contract);
        callee = contract_says(k, in->side, contract);
        if (measure)
            conjoin(k, &callee.pre, precedes(k, measure, level_for(k, measure)));
        terms_push(k, &in->assumptions, contract);
        in->excused |= callee.excused;
    }
    Passing passing = {0};
    bool stays[2];
    FOR_SIDES(side)
        stays[side] = j.run[side] == callee.run[side];
    FOR_SIDES_OF(side, in->side)
        if (!stays[side] || (!in->step->premise_count && stays[!side]))
            pass(k, &j, &callee, side, &passing);
    Terms visible = {0};
    FOR_EACH(entry, effect_entries(k, callee.effects))
        if (!state_is_local(entry) || stays[entry->head.side])
            terms_push(k, &visible, entry);
    conjoin(k, &j.pre, term_substitute(k, callee.pre, passing.parameters, passing.arguments));
    j.post = term_substitute(k, callee.post, passing.results, passing.targets);
    const Term *effects = term_list(k, OP_EFFECTS, visible);
    add_effects(k, &j, term_substitute(k, effects, passing.parameters, passing.arguments));
    j.total = callee.total;
    j.follows =
        callee.follows && (in->step->premise_count || !stays[LEFT]); /* the induction is on the left run */
    FOR_SIDES(side)
        if (stays[side] && !in->step->premise_count)
            use_locals(k, &j, side, j.run[side], stamp_new(k));
    if (in->side == BOTH && left == right && term_is(left, OP_INVOKE))
        j.biprogram = TERM(k, OP_SYNC, left);
    return j;
}

static void check_implementation(Kernel *k, Judgment body, const Term *contract, const Term *first_measure)
{
    Judgment promised = contract_says(k, body.side, contract);
    const Term *measure = measure_of(contract);
    REQUIRE(k,
            measure && first_measure ? measure->type->sort == first_measure->type->sort
                                     : !measure && !first_measure,
            "the contracts do not all have measures of one type, or all none");
    if (measure) {
        REQUIRE(k, !(contract->has & HAS_LEVEL), "a contract with a measure mentions the level");
        conjoin(k, &promised.pre, TERM(k, OP_EQ, measure, level_for(k, measure)));
    }
    FOR_SIDES(side) {
        const Term *command = promised.run[side];
        REQUIRE(k, body.run[side] == (term_is(command, OP_ROUTINE) ? routine_body(k, command) : command),
                "a premise is not about the body of its contract's routine");
    }
    REQUIRE(k,
            body.pre == promised.pre && body.post == promised.post && (body.total || !promised.total) &&
                (body.follows || !promised.follows) && !(body.excused & ~promised.excused) &&
                !effect_unlisted(k, body.effects, promised.effects).count,
            "a premise does not say what its contract does");
}

/*  The body of each routine meets its contract Ki, assuming K1 ... Kn
 *  ------------------------------------------------------------------ Link(K1 ... Kn), rLink
 *                     K1, no longer assuming them
 *  Partial contracts are discharged by induction on the depth of calls. Total ones need measures, and are
 *  discharged by induction on the level, which each premise's precondition equates with its measure.
 *  A side of a contract that is no routine stays as it is. */
Judgment rule_link(Kernel *k, Inference *in)
{
    const Term *first = argument_of(k, in, 0, OP_CONTRACT), *measure = measure_of(first);
    for (size_t i = 0; i < in->step->arguments.count; i++)
        check_implementation(k, premise_on(k, in, i, in->side), argument_of(k, in, i, OP_CONTRACT), measure);
    Terms open = {0};
    FOR_EACH(assumption, in->assumptions) {
        const bool is_total =
            assumption->head.number & CONTRACT_TOTAL; /* without a measure, that would rest on itself */
        if (terms_contain(k, in->step->arguments, assumption) && (measure || !is_total))
            continue;
        /* The conclusion holds at every level, so nothing that was assumed of one level may be left. */
        const bool has_measure = term_is(assumption, OP_CONTRACT) && measure_of(assumption);
        REQUIRE(k, !measure || !(has_measure || (assumption->has & HAS_LEVEL)),
                "an assumption about the level is left open");
        terms_push(k, &open, assumption);
    }
    in->assumptions = open;
    Judgment j = contract_says(k, in->side, first);
    in->excused = j.excused;
    j.effects = premise_on(k, in, 0, in->side).effects; /* these include the routine's own variables */
    REQUIRE(k, !(j.effects->has & HAS_LEVEL) || !measure, "the effects mention the level");
    return j;
}
