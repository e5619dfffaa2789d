/* The axioms for atomic commands. All are total. */
#include "checker/rules/families.h"

static void add_write(Kernel *k, Judgment *judgment, const Term *variable, const Term *region)
{
    judgment->effects = effect_union(k, judgment->effects, effect_entry(k, OP_WRITES, variable, region));
}

/*  skip : P ~> P []   Skip(P) */
Judgment rule_skip(Kernel *k, const Step *step)
{
    Judgment j = judgment_about(k, step->side, term_constant(k, OP_SKIP), term_constant(k, OP_SKIP));
    j.pre = j.post = argument_core(k, step, 0, TYPE_BOOL);
    return j;
}

/*  C : false ~> false []   Absurd(C), rAbsurd(C, C'): for code that cannot be reached */
Judgment rule_absurd(Kernel *k, const Step *step)
{
    const Term *left = argument(k, step, 0), *right = argument(k, step, step->side == BOTH ? 1 : 0);
    REQUIRE(k, left->type->kind == TYPE_COMMAND && right->type->kind == TYPE_COMMAND,
            "a command was expected");
    Judgment j = judgment_about(k, step->side, left, right);
    j.pre = j.post = term_constant(k, OP_FALSE);
    return j;
}

/*  x := E : safe(E) && Q[E/x] ~> Q [wr x, footprint(E)]   Assign(command, Q) */
Judgment rule_assign(Kernel *k, const Step *step)
{
    const Term *command = argument_of(k, step, 0, OP_ASSIGN);
    Judgment j = judgment_about(k, step->side, command, command);
    const Term *variable = state_variable(k, command->child[0], step->side);
    const Term *value = evaluate(k, &j, step->side, command->child[1]);
    j.post = argument_core(k, step, 1, TYPE_BOOL);
    j.pre = term_and(k, j.pre, term_replace(k, j.post, variable, value));
    add_write(k, &j, variable, term_constant(k, OP_EVERYTHING));
    return j;
}

/*  O.f := E : safe(E) && safe(O.f) && Q[f with E at O / f] ~> Q [wr {O}`f, footprint(E, O)]   FieldUpd(command, Q)
 *  Likewise for A[I] := E, whose bounds check also reads {A}`elems. */
Judgment rule_field_upd(Kernel *k, const Step *step)
{
    const Term *command = argument_of(k, step, 0, OP_ASSIGN), *target = command->child[0], *map;
    REQUIRE(k, !term_is(target, OP_NAME), "the target is no field or cell");
    Judgment j = judgment_about(k, step->side, command, command);
    const Term *value = evaluate(k, &j, step->side, command->child[1]);
    const Term *object = evaluate(k, &j, step->side, target->child[0]);
    if (term_is(target, OP_FIELD)) {
        map = state_field(k, target->head.name, step->side);
        j.pre = term_and(k, j.pre, is_object(k, object));
    } else {
        const Term *cell = evaluate(k, &j, step->side, target);
        map = state_elems(k, target->child[0]->type, step->side);
        value = TERM(k, OP_PUT, cell->child[0], cell->child[1], value);
    }
    j.post = argument_core(k, step, 1, TYPE_BOOL);
    j.pre = term_and(k, j.pre, term_replace(k, j.post, map, TERM(k, OP_PUT, map, object, value)));
    add_write(k, &j, map, TERM(k, OP_SET, object));
    return j;
}

/* `before` holds the rigid values that `alloc`, and an array's length, have in the first state. */
static const Term *allocate(Kernel *k, Judgment *j, Side side, const Term *command, Terms before)
{
    const Type *type = command->head.annotation;
    const Term *object = state_variable(k, command->child[0], side), *alloc = state_alloc(k, side);
    REQUIRE(k, before.count == command->count, "it needs the first value of alloc, and of an array's length");
    const Term *old = rigid(k, before.items[0]);
    j->pre = term_and(k, j->pre, TERM(k, OP_EQ, alloc, old));
    const Terms is_new =
        TERMS(TERM(k, OP_EQ, alloc, TERM(k, OP_UNION, old, TERM(k, OP_SET, object))),
              TERM(k, OP_NOT, TERM(k, OP_IN, object, old)), is_object(k, object), has_type(k, object, type));
    j->post = term_and(k, j->post, term_and_all(k, is_new));
    if (type->kind == TYPE_ARRAY) {
        const Term *length = evaluate(k, j, side, command->child[1]), *named = rigid(k, before.items[1]);
        j->pre = term_and(
            k, j->pre,
            TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), length), TERM(k, OP_EQ, length, named)));
        j->post = term_and(k, j->post, TERM(k, OP_EQ, TERM(k, OP_LENGTH, object), named));
    } else {
        FOR_EACH(field, type->declaration->parameters) {
            const Term *value = TERM(k, OP_GET, state_field(k, field->head.name, side), object);
            j->post = term_and(k, j->post, TERM(k, OP_EQ, value, term_zero(k, field->type)));
        }
    }
    add_write(k, j, object, term_constant(k, OP_EVERYTHING));
    add_write(k, j, alloc, term_constant(k, OP_EVERYTHING));
    return object;
}

/*  x := new K : alloc == A ~> alloc == A + {x} && x !in A && x is a K with zero fields [wr x, wr alloc]
 *  Alloc(command, [A]); for an array of length E, [A, n], with 0 <= E == n before and x.length == n after.
 *  No field map changes: it is zero outside alloc already, which is also how the cells are known to be zero. */
Judgment rule_alloc(Kernel *k, const Step *step)
{
    const Term *command = argument_of(k, step, 0, OP_NEW);
    Judgment j = judgment_about(k, step->side, command, command);
    allocate(k, &j, step->side, command, argument_list(k, step, 1));
    return j;
}

/*  (x := new K | x' := new K) : both preconditions of Alloc ~> both postconditions && later(x =:= x')
 *  rAlloc(left command, right command, [A...], [A'...]) */
Judgment rule_r_alloc(Kernel *k, const Step *step)
{
    const Term *left = argument_of(k, step, LEFT, OP_NEW), *right = argument_of(k, step, RIGHT, OP_NEW),
               *object[2];
    REQUIRE(k, left->head.annotation == right->head.annotation, "the two objects have different types");
    Judgment j = judgment_about(k, BOTH, left, right);
    FOR_SIDES(side)
        object[side] = allocate(k, &j, side, j.run[side], argument_list(k, step, 2 + side));
    j.post = term_and(k, j.post, later(k, same(k, object[LEFT], object[RIGHT])));
    j.biprogram = left == right ? TERM(k, OP_SYNC, left) : j.biprogram;
    return j;
}
