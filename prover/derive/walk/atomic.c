/* Assignments and allocations. */
#include "prover/derive/walk/execute.h"
#include "prover/operators/operation.h"

enum { MAX_VALUE_DEPTH = 24, FOLDED_DEPTH = 8 };

/* That a value fitted may have taken a lemma about bits, which no later obligation should have to repeat. */
static void keep_range(Path *path, const Term *command, const Term *value, Proofs lemmas)
{
    Kernel *k = path->k;
    const Type *type = command->child[0]->type;
    if (type->kind != TYPE_INT || !type_is_ranged(type) || !lemmas.count ||
        type_includes(type, command->child[1]->type))
        return;
    const Term *before = path_assertion(path);
    const Terms conjuncts = conjuncts_of(k, in_range(k, value, type));
    FOR_EACH(conjunct, conjuncts)
        if (!path_is_evident(path, conjunct))
            path_add_fact(path, conjunct);
    path_arrive(path, before, &(Opening){.facts = lemmas});
}

static Value constant_of(Arena *arena, const Term *term)
{
    if (term_is(term, OP_NUMBER))
        return integer_parse(arena, term->head.name->text);
    Value operands[MAX_OPERANDS];
    if (!term_is_any(term, POLYNOMIAL | DIVIDES))
        return UNKNOWN;
    for (size_t i = 0; i < term->count; i++)
        operands[i] = constant_of(arena, term->child[i]);
    return operation_value(arena, term->head.op, operands, term->count);
}

/* A counter that is a numeral keeps a product with it linear, and a shift by it simple. */
static void fold(Path *path, const Term *target, const Term *value)
{
    Kernel *k = path->k;
    Arena arena = {0};
    const Value constant =
        value->has || !value->count || value->depth > FOLDED_DEPTH ? UNKNOWN : constant_of(&arena, value);
    g_autofree char *digits = value_known(constant) ? integer_text(constant) : NULL;
    arena_release(&arena, (Arena){0});
    const Term *numeral = !digits          ? value
                          : *digits == '-' ? TERM(k, OP_NEG, numeral_new(k, digits + 1))
                                           : numeral_new(k, digits);
    if (numeral == value)
        return;
    const Term *before = path_assertion(path);
    const Proof *lemma =
        proof_lemma(k, "a constant", (Theory){.nonlinear = true}, NO_PROOFS, TERM(k, OP_EQ, value, numeral));
    path_set(path, target, numeral);
    path_arrive(path, before, &(Opening){.facts = PROOFS(lemma)});
}

static void assign(Path *path, const Term *command, Place place)
{
    Kernel *k = path->k;
    const Term *target = path_expression(path, path->side, command->child[0]);
    const Term *value = path_expression(path, path->side, command->child[1]);
    const Term *stored = path_value(path, value);
    Demand demand = {.path = path};
    demand_safe(&demand, path->side, command->child[1], command->child[0]->type, place);
    demand_safe(&demand, path->side, command->child[0], NULL, place);
    const Rule rule = term_is(target, OP_STATE) ? RULE_ASSIGN : RULE_FIELD_UPD;
    for (; term_is(target, OP_GET); target = target->child[0])
        value = TERM(k, OP_PUT, target->child[0], target->child[1], value);

    const Term *old = path_value(path, target);
    value = path_value(path, value);
    path_set(path, target, value);
    const Proof *judgment = proof_by(k, rule, path->side, NO_PROOFS, TERMS(command, path_assertion(path)));
    path_set(path, target, old);
    effects_survey(path, judgment->says->effects);
    path_step(path, &demand, judgment, (Obligation){"assignment", place, FOR_CORRECTNESS});
    path_set(path, target, value);
    keep_range(path, command, stored, demand.lemmas);
    if (path->attempt->methods & WITH_EXHAUSTION)
        fold(path, target, value);
    /* In a split, each side would name the value on its own, and that they are equal would no longer be evident. */
    if (value->depth > MAX_VALUE_DEPTH * (path->activation->routine[!path->side] ? 2U : 1U))
        path_name(path, variable_new(path->prover, target), value);
}

/* Alloc's second argument. */
static const Term *before_allocation(Demand *demand, Side side, const Term *command, Place place)
{
    const Path *path = demand->path;
    Kernel *k = path->k;
    const Term *alloc = path_value(path, state_alloc(k, side));
    if (command->count == 1)
        return TERM(k, OP_LIST, alloc);
    const Term *length = path_expression(path, side, command->child[1]);
    demand_safe(demand, side, command->child[1], NULL, place);
    demand_add(demand, TERM(k, OP_LE, term_number(k, 0), length),
               (Obligation){"array length not negative", place, FOR_SAFETY});
    return TERM(k, OP_LIST, alloc, path_value(path, length));
}

static void allocate(Path *path, const Term *command, Place place)
{
    Demand demand = {.path = path};
    const Term *before = before_allocation(&demand, path->side, command, place);
    const Proof *judgment = proof_by(path->k, RULE_ALLOC, path->side, NO_PROOFS, TERMS(command, before));
    path_apply(path, &demand, judgment, POST_ALLOCATION, (Obligation){"allocation", place, FOR_CORRECTNESS});
}

void execute_command(Path *path, const Term *command, Place place)
{
    if (term_is(command, OP_ASSIGN) || term_is(command, OP_NEW))
        path_excuse(path, (const Term *[]){command, command});
    switch (command->head.op) {
    case OP_SEQ:
        execute_command(path, command->child[0], place);
        execute_command(path, command->child[1], place);
        break;
    case OP_ASSIGN: assign(path, command, place); break;
    case OP_NEW: allocate(path, command, place); break;
    case OP_ROUTINE:
    case OP_INVOKE: execute_call(path, command, place); break;
    default: break;
    }
}

static void pair(Path *path, const Term *const objects[2])
{
    FOR_SIDES(side)
        path->ghost[side] = TERM(path->k, OP_PUT, path->ghost[side], path_value(path, objects[side]),
                                 path_value(path, objects[!side]));
}

/* rAlloc says that some extension pairs the two objects. The ghost becomes the least one. */
void execute_aligned_new(Path *path, const Term *const commands[2], Place place)
{
    Kernel *k = path->k;
    Demand demand = {.path = path};
    const Term *before[2], *objects[2];
    path_excuse(path, commands);
    FOR_SIDES(side) {
        before[side] = before_allocation(&demand, side, commands[side], place);
        objects[side] = state_variable(k, commands[side]->child[0], side);
    }
    const Proof *judgment = proof_by(k, RULE_R_ALLOC, BOTH, NO_PROOFS,
                                     TERMS(commands[LEFT], commands[RIGHT], before[LEFT], before[RIGHT]));
    judgment = proof_to(k, judgment, judgment->says->post->child[0], NO_PROOFS);
    path_apply(path, &demand, judgment, POST_ALLOCATION, (Obligation){"allocation", place, FOR_CORRECTNESS});
    pair(path, objects);
}

/* That the object on `side` has no partner in `map`, unless it is the other one. */
static const Term *is_free(Kernel *k, const Term *map, const Term *const objects[2], Side side)
{
    const Term *partner = TERM(k, OP_GET, map, objects[side]);
    return TERM(k, OP_IMPLIES, is_object(k, partner), TERM(k, OP_EQ, partner, objects[!side]));
}

/* The extension that a callee's `later` gives may pair more than the callee says. Such a pair is of no use, and
 * the ghost can do without it: only those of the first refperm have to be kept. */
static bool may_have_stray_partner(const Path *path, const Term *const objects[2], Side side)
{
    const Term *unpaired = is_free(path->k, path->ghost[side], objects, side);
    return path_has_paired(path) && !path_holds(path, unpaired) &&
           !path_holds(path, TERM(path->k, OP_NOT, unpaired));
}

/* The ghost is no part of any judgment until it witnesses a `later`; these checks only tell the user in time. */
void execute_connect(Path *path, const Stmt *stmt)
{
    Kernel *k = path->k;
    Demand demand = {.path = path};
    const Term *objects[2] = {path_hint(path, LEFT, stmt->test[LEFT]),
                              path_hint(path, RIGHT, stmt->test[RIGHT])};
    const Term *stray[2] = {NULL, NULL};
    FOR_SIDES(side) {
        demand_add(&demand, is_object(k, objects[side]),
                   (Obligation){"a connected reference is not null", stmt->place, FOR_ALIGNMENT});
        if (may_have_stray_partner(path, objects, side))
            stray[side] = TERM(k, OP_GET, path->ghost[side], path_value(path, objects[side]));
        demand_add(&demand,
                   is_free(k, stray[side] ? state_refperm(k, side) : path->ghost[side], objects, side),
                   (Obligation){"a connected object has no other partner", stmt->place, FOR_ALIGNMENT});
    }
    if (!path->activation->grows)
        return;
    FOR_SIDES(side)
        if (stray[side])
            path->ghost[!side] = TERM(k, OP_PUT, path->ghost[!side], stray[side], term_constant(k, OP_NULL));
    pair(path, objects);
}
