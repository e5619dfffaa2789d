#include "prover/derive/path/demand.h"

/* What a callee needs of its first state becomes its precondition, under the tests that lead here. */
static void defer(const Path *path, const Term *goal)
{
    Kernel *k = path->k;
    Survey *survey = path->attempt->survey;
    const Context context = path_context(path);
    if (!survey_knows(k, survey, goal) || engine_holds(path->prover->engine, &context, goal))
        return;
    const Term *guard = term_constant(k, OP_TRUE);
    for (size_t i = survey->first_facts; i < path->facts.count; i++)
        if (survey_knows(k, survey, path->facts.items[i]))
            guard = term_and(k, guard, path->facts.items[i]);
    if (!terms_contain(k, survey->needs, goal))
        terms_include(k, &survey->needs, term_implies(k, guard, goal));
}

static void record_failure(const Path *path, Miss miss, Obligation obligation)
{
    Kernel *k = path->k;
    Attempt *attempt = path->attempt;
    const Activation *activation = path->activation;
    attempt->prover->failure =
        (Failure){.obligation = obligation,
                  .miss = miss,
                  .facts = term_list(k, OP_LIST, path->facts),
                  .variables = term_list(k, OP_LIST, activation->variables),
                  .values = term_list(k, OP_LIST, path->values),
                  .entry_values = term_list(k, OP_LIST, activation->entry_values),
                  .loops = attempt->loops,
                  .note = attempt->note,
                  .relational = activation->scope.proc[LEFT] && activation->scope.proc[RIGHT],
                  .progress = attempt->progress};
}

/* A lemma for the formula, or NULL with the failure recorded. */
static const Proof *solve(const Path *path, const Term *formula, const Term *goal, Obligation obligation)
{
    Engine *engine = path->prover->engine;
    const char *name = lemma_name(path->k, obligation);
    const Context context = path_context(path);
    Miss miss;
    path->prover->announce(name);
    /* What Frame asks for ranges over the states that the writes can lead to, and mostly holds by itself. */
    const bool is_frame = obligation.purpose == FOR_FRAME ||
                          (term_is(goal, OP_ALL) && (goal->head.annotation->kind == TYPE_MAP ||
                                                     goal->head.annotation->kind == TYPE_REGION));
    const Proof *lemma = is_frame ? engine_prove_quickly(engine, &(Context){0}, goal, name) : NULL;
    lemma = lemma ? lemma : engine_prove(engine, &context, formula, name, &miss);
    if (!lemma)
        record_failure(path, miss, obligation);
    return lemma;
}

const Proof *lemma_granted(Kernel *k, const Term *formula)
{
    return proof_lemma(k, "taken for granted in a sketch", (Theory){0}, NO_PROOFS, formula);
}

static bool add_leaf(Demand *demand, const Term *formula, const Term *goal, Obligation obligation)
{
    const Path *path = demand->path;
    Attempt *attempt = path->attempt;
    if (attempt->mode == SURVEY && attempt->survey->defers && obligation.purpose != FOR_FRAME)
        defer(path, goal);
    const Proof *lemma =
        attempt->mode == CERTIFY ? solve(path, formula, goal, obligation) : lemma_granted(path->k, goal);
    if (!lemma)
        return false;
    attempt->progress += attempt->mode == CERTIFY;
    proofs_push(path->k, &demand->lemmas, lemma);
    return true;
}

static bool add(Demand *demand, const Term *formula, const Term *goal, Obligation obligation);

static bool add_witnessed(Demand *demand, const Term *formula, const Term *const maps[2],
                          Obligation obligation)
{
    const Proof *witnessed = proof_instantiate(demand->path->k, formula, TERMS(maps[LEFT], maps[RIGHT]));
    const Term *instance = witnessed->says->fact->child[0];
    if (!add(demand, instance, path_value(demand->path, instance), obligation))
        return false;
    proofs_push(demand->path->k, &demand->lemmas, witnessed);
    return true;
}

/* Extends the maps by each `p =:= q` that the `later` asks for outright. False if there is none. */
static bool pair_as_asked(const Path *path, const Term *formula, const Term *maps[2])
{
    Kernel *k = path->k;
    const Term *before = maps[LEFT];
    const Terms conjuncts =
        conjuncts_of(k, proof_instantiate(k, formula, TERMS(maps[LEFT], maps[RIGHT]))->says->fact->child[0]);
    FOR_EACH(conjunct, conjuncts) {
        if (!term_is(conjunct, OP_EQ) || !term_is(conjunct->child[0], OP_GET) ||
            conjunct->child[0]->child[0] != before)
            continue;
        const Term *objects[2] = {path_value(path, conjunct->child[0]->child[1]),
                                  path_value(path, conjunct->child[1])};
        FOR_SIDES(side)
            maps[side] = TERM(k, OP_PUT, maps[side], objects[side], objects[!side]);
    }
    return maps[LEFT] != before;
}

/* The ghost is the witness that the proof has built. It may lack a pair that no hint made, or have one too many,
 * as when two `later`s want different partners for one object. Only then is the solver asked for a witness. */
static bool add_later(Demand *demand, const Term *formula, const Term *goal, Obligation obligation)
{
    const Path *path = demand->path;
    if (add_witnessed(demand, formula, path->ghost, obligation))
        return true;
    const Failure precise = path->prover->failure;
    const Term *grown[2], *first[2];
    FOR_SIDES(side) {
        grown[side] = path->ghost[side];
        first[side] = path_value(path, state_refperm(path->k, side));
    }
    const bool has_grown = grown[LEFT] != first[LEFT];
    if ((pair_as_asked(path, formula, grown) && add_witnessed(demand, formula, grown, obligation)) ||
        (has_grown && pair_as_asked(path, formula, first) &&
         add_witnessed(demand, formula, first, obligation)) ||
        add_leaf(demand, formula, goal, obligation))
        return true;
    path->prover->failure = precise;
    return false;
}

/* `goal` is `formula` with the path's values put in, so the two have the same shape down to the variables. */
static bool add(Demand *demand, const Term *formula, const Term *goal, Obligation obligation)
{
    /* The conjunction of the facts is rigid, and is seen to be evident without taking it apart. */
    const bool is_compound = term_is(formula, OP_AND) && (formula->has & HAS_STATE);
    if (!is_compound && path_is_evident(demand->path, goal))
        return true;
    if (term_is(goal, OP_AND)) {
        formula = term_is(formula, OP_AND) ? formula : goal;
        return add(demand, formula->child[0], goal->child[0], obligation) &&
               add(demand, formula->child[1], goal->child[1], obligation);
    }
    if (terms_contain(demand->path->k, demand->done, goal))
        return true;
    if (!(formula_is_later(formula) ? add_later : add_leaf)(demand, formula, goal, obligation))
        return false;
    terms_push(demand->path->k, &demand->done, goal);
    return true;
}

bool demand_try(Demand *demand, const Term *formula, Obligation obligation)
{
    return add(demand, formula, path_value(demand->path, formula), obligation);
}

void demand_add(Demand *demand, const Term *formula, Obligation obligation)
{
    if (!demand_try(demand, formula, obligation))
        prover_fail(demand->path->prover, demand->path->prover->failure);
}

/* `low <= x && x < high`. */
static bool is_interval(const Term *formula)
{
    return term_is(formula, OP_AND) && term_is(formula->child[0], OP_LE) &&
           term_is(formula->child[1], OP_LT) && formula->child[0]->child[1] == formula->child[1]->child[0];
}

static const char *fault_of(const Term *condition)
{
    while (!is_interval(condition) && (term_is(condition, OP_IMPLIES) || term_is(condition, OP_AND)))
        condition = condition->child[1];
    if (term_is(condition, OP_NE))
        return term_is(condition->child[1], OP_NULL) ? "no null dereference" : "divisor not zero";
    const Term *high = is_interval(condition) ? condition->child[1]->child[1] : condition;
    if (term_is(high, OP_LENGTH))
        return "index in bounds";
    return term_is(high, OP_NUMBER) && name_is(high->head.name, "128") &&
                   term_is(condition->child[0]->child[0], OP_NUMBER)
               ? "shift count in range"
               : "value fits its type";
}

static void demand_no_fault(Demand *demand, const Term *condition, Place place)
{
    if (!term_is(condition, OP_AND) || is_interval(condition)) {
        if (demand_try(demand, condition, (Obligation){fault_of(condition), place, FOR_SAFETY}))
            return;
        Failure failure = demand->path->prover->failure;
        failure.fault = condition->has & HAS_LEFT ? NULL : path_value(demand->path, condition);
        prover_fail(demand->path->prover, failure);
    }
    FOR_EACH(part, term_children(condition))
        demand_no_fault(demand, part, place);
}

void demand_safe(Demand *demand, Side side, const Term *source, const Type *stored, Place place)
{
    demand_no_fault(demand, expression_safe(demand->path->k, side, source, stored), place);
}

const Proof *demand_conclude(Demand *demand, const Term *formula, Obligation obligation)
{
    demand_add(demand, formula, obligation);
    return proof_chain(demand->path->k, path_assertion(demand->path), formula, demand->lemmas);
}

void path_establish(Path *path, const Term *formula, Obligation obligation)
{
    const Term *before = path_assertion(path);
    Demand demand = {.path = path};
    demand_add(&demand, formula, obligation);
    path_add_fact(path, path_value(path, formula));
    path_arrive(path, before, &(Opening){.facts = demand.lemmas});
}

void path_rebind(Path *path, const Term *variable, const Term *value)
{
    const Term *before = path_assertion(path);
    Demand demand = {.path = path};
    if (!demand_try(&demand, TERM(path->k, OP_EQ, variable, value),
                    (Obligation){.what = "two values are equal", .purpose = FOR_FRAME}))
        return;
    path_set(path, variable, value);
    path_arrive(path, before, &(Opening){.facts = demand.lemmas});
}
