#include "prover/derive/claim/tactic.h"

#include "prover/derive/base/likeness.h"
#include "prover/derive/claim/route.h"
#include "prover/operators/operation.h"

enum { GUESSING = WITH_GUESSES | WITH_DOOM, FREELY = GUESSING | WITH_PAIRS };

/* The first attempt that succeeds gives the proof, however many run at once. The rows for later plans come last,
 * and are repeated for each plan. */
static const Tactic table[] = {
    {ENDS_BY_CALL, 0, BUDGET_THOROUGH},
    {ENDS_BY_CALL, WITH_GUESSES, BUDGET_THOROUGH},
    {ENDS_BY_BODY, 0, BUDGET_THOROUGH},
    {ENDS_BY_BODY, WITH_GUESSES, BUDGET_THOROUGH},

    {BY_EARLY_REFUTATION, 0, BUDGET_QUICK},
    {BY_CONTRACTS, 0, BUDGET_QUICK},
    {BY_EFFECTS, 0, BUDGET_QUICK},
    {BY_EFFECTS, WITH_GUESSES, BUDGET_QUICK},
    {BY_LIKENESS, WITH_PAIRS | WITH_INLINING, BUDGET_QUICK},
    {BY_FIRST_PLAN, 0, BUDGET_QUICK},
    {BY_REFUTATION, 0, BUDGET_QUICK},
    {BY_TAILS, WITH_DOOM, BUDGET_QUICK},
    {BY_CHAIN, 0, BUDGET_THOROUGH},
    {BY_INDUCTION, 0, BUDGET_THOROUGH},
    {BY_FIRST_PLAN, WITH_CONTRACTS, BUDGET_QUICK},
    {BY_HINTS, 0, BUDGET_THOROUGH},
    {BY_FIRST_PLAN, GUESSING, BUDGET_QUICK},
    {BY_FIRST_PLAN, FREELY, BUDGET_QUICK},
    {BY_FIRST_PLAN, FREELY | WITH_INLINING, BUDGET_QUICK},
    {BY_EXHAUSTION, 0, BUDGET_QUICK},
    {BY_FIRST_PLAN, FREELY | WITH_RESTORING, BUDGET_QUICK},
    {BY_FIRST_PLAN, FREELY | WITH_CROSSING, BUDGET_QUICK},
    {BY_FIRST_PLAN, FREELY | WITH_CONTRACTS, BUDGET_QUICK},
    {BY_REFUTATION, 0, BUDGET_THOROUGH},
    {BY_FUSION, GUESSING, BUDGET_QUICK},
    {BY_LIKENESS, WITH_PAIRS | WITH_INLINING, BUDGET_THOROUGH},
    {BY_FIRST_PLAN, FREELY, BUDGET_THOROUGH},

    {BY_LATER_PLAN, GUESSING, BUDGET_QUICK},
    {BY_LATER_PLAN, FREELY | WITH_INLINING, BUDGET_QUICK},
    {BY_LATER_PLAN, FREELY | WITH_CROSSING, BUDGET_QUICK},
};

static Methods methods_of_side(Prover *prover, const Spec *spec, Side side)
{
    Kernel *k = prover->k;
    const RoutineInfo *info = routine_info(prover, spec->run[side]);
    Methods methods = info->has_loop || info->has_recursion ? WITH_GUESSES : 0;
    FOR_EACH(callee, term_children(info->reaches))
        if (routine_proc(callee)->body && (callee != spec->run[side] || info->recursive))
            methods |= WITH_INLINING;
    if (spec->side != BOTH)
        return methods;
    if (info->calls) /* a theorem about them may be passed over only with guesses */
        methods |= WITH_GUESSES | (info->calls > 1 ? WITH_CROSSING : 0);
    if (spec_keeps_refperm(spec) &&
        (terms_contain(k, term_children(info->touches), effect_on(k, OP_WRITES, state_alloc(k, LEFT))) ||
         block_connects(spec->unit->proof)))
        methods |= WITH_PAIRS;
    if (spec->marks.excused == 1U << LEFT)
        methods |= WITH_DOOM;
    if (spec->proc[side]->clauses.ensures.count && !info->recursive)
        methods |= WITH_CONTRACTS;
    return methods;
}

static bool is_machine_arithmetic(const Term *term)
{
    return term_is(term, OP_WRAP) || term_is_any(term, BITWISE);
}

static Routes refutations_of(const Prover *prover, const Spec *spec)
{
    FOR_SIDES_OF(side, spec->side)
        if (spec->proc[side]->body && term_has_part(prover->k, spec->proc[side]->body, is_machine_arithmetic))
            return BY_EARLY_REFUTATION | BY_REFUTATION;
    return BY_REFUTATION;
}

static Routes routes_of(Prover *prover, const Spec *spec)
{
    const Routes plans = spec->unit->proof || spec->unit->body ? BY_PLANS : BY_PLANS & ~BY_HINTS;
    if (spec->side != BOTH)
        return plans | BY_INDUCTION;
    if (spec->unit->via || spec->unit->proof)
        return spec->unit->via ? BY_CHAIN : plans;
    const bool is_one = spec->run[LEFT] == spec->run[RIGHT];
    const bool has_contracts =
        spec->proc[LEFT]->clauses.ensures.count || spec->proc[RIGHT]->clauses.ensures.count ||
        prover_theorems(prover, spec->run[LEFT], spec->run[RIGHT])->pdata[0] != spec->claim ||
        (is_one && (spec->proc[LEFT]->clauses.reads[LEFT] || spec->marks.follows));
    const RoutineInfo *info = routine_info(prover, spec->run[LEFT]);
    const bool is_alike =
        (info->has_loop || info->calls) && likeness_plan(prover, spec->run[LEFT], spec->run[RIGHT]);
    const RoutineInfo *other = routine_info(prover, spec->run[RIGHT]);
    const bool repeats = info->has_loop || info->has_recursion || other->has_loop || other->has_recursion;
    return plans | (may_be_fused(prover, spec) ? BY_FUSION : 0) |
           (looping_side(prover, spec) != BOTH ? BY_TAILS : 0) | (repeats ? BY_EXHAUSTION : 0) |
           (is_alike ? BY_LIKENESS : 0) | (has_contracts ? BY_CONTRACTS : 0) |
           (is_one && !spec->marks.follows ? BY_EFFECTS : 0);
}

Tactics tactics_start(Prover *prover, Planner *planner, Spec *spec, Routes routes)
{
    Kernel *k = prover->k;
    Tactic most = {routes, spec_declares(spec, OP_WRITES) ? WITH_RESTORING : 0, BUDGET_THOROUGH};
    FOR_SIDES_OF(side, spec->side)
        most.methods |= methods_of_side(prover, spec, side);
    if (spec->claim) {
        most.route &= routes_of(prover, spec) | refutations_of(prover, spec);
        const Term *said = TERM(k, OP_AND, spec->pre, spec->post);
        bool has_heap = false;
        FOR_EACH(entry, term_children(spec->effects))
            has_heap |= !state_is(entry, STATE_VARIABLE);
        if (!(most.route & BY_HINTS) && !formula_needs_instances(k, said) && !has_heap)
            most.budget = BUDGET_QUICK;
    }
    return (Tactics){.prover = prover, .spec = spec, .planner = planner, .most = most};
}

/* What a row comes to for this spec. Its route is 0 if it does not apply. */
static Tactic applied(const Tactics *tactics, size_t row)
{
    Tactic tactic = table[row];
    tactic.route &= tactics->most.route;
    tactic.route = tactic.route == BY_HINTS              ? BY_FIRST_PLAN
                   : tactic.route == BY_EARLY_REFUTATION ? BY_REFUTATION
                                                         : tactic.route;
    if (tactic.route == BY_LIKENESS && tactic.budget == BUDGET_QUICK && tactics->prover->suggests)
        tactic.route = 0; /* it has no hints to suggest */
    tactic.methods &= tactics->most.methods;
    if (tactic.route == BY_EFFECTS && tactics->spec->marks.excused)
        tactic.methods = 0; /* the guesses are for showing that nothing faults */
    if (tactic.route == BY_FIRST_PLAN)
        tactic.budget = MIN(tactic.budget, tactics->most.budget);
    return tactic;
}

static bool is_new(const Tactics *tactics, size_t row)
{
    const Tactic tactic = applied(tactics, row);
    for (size_t i = 0; i < row; i++) {
        const Tactic earlier = applied(tactics, i);
        if (earlier.route == tactic.route && earlier.methods == tactic.methods &&
            earlier.budget == tactic.budget)
            return false;
    }
    return tactic.route != 0;
}

bool tactics_next(Tactics *tactics)
{
    for (;;) {
        if (tactics->next == G_N_ELEMENTS(table) && !(tactics->most.route & BY_LATER_PLAN))
            return false;
        if (tactics->next == G_N_ELEMENTS(table))
            while (table[tactics->next - 1].route == BY_LATER_PLAN)
                tactics->next--;
        const size_t row = tactics->next++;
        if (!is_new(tactics, row))
            continue;
        tactics->tactic = applied(tactics, row);
        const Routes route = tactics->tactic.route;
        if (route == BY_LATER_PLAN ? table[row - 1].route == route : route != BY_FIRST_PLAN || tactics->plans)
            return true;
        tactics->plans++;
        tactics->plan = planner_next(tactics->planner);
        if (!tactics->plan)
            tactics->most.route = 0;
        return tactics->plan != NULL;
    }
}

Attempt tactics_attempt(const Tactics *tactics)
{
    return (Attempt){.prover = tactics->prover,
                     .planner = tactics->planner,
                     .methods = tactics->tactic.methods,
                     .budget = tactics->tactic.budget};
}
