/* The axioms for atomic commands. All are total. For a value that is stored, safe(E) includes its target's range. */
#include "checker/rules/inference.h"

/*  skip : P ~> P []   Skip(P) */
Judgment rule_skip(Kernel *k, Inference *in)
{
    Judgment j = judgment_about(k, in->side, term_constant(k, OP_SKIP), term_constant(k, OP_SKIP));
    j.pre = j.post = argument_core(k, in, 0, TYPE_BOOL);
    return j;
}

/*  C : false ~> false []   Absurd(C), rAbsurd(C, C'): for code that cannot be reached */
Judgment rule_absurd(Kernel *k, Inference *in)
{
    const Term *left = argument(k, in, 0), *right = argument(k, in, place_of(in, RIGHT));
    REQUIRE(k, left->type->kind == TYPE_COMMAND && right->type->kind == TYPE_COMMAND,
            "a command was expected");
    Judgment j = judgment_about(k, in->side, left, right);
    j.pre = j.post = term_constant(k, OP_FALSE);
    return j;
}

/*  x := E : safe(E) && Q[E/x] ~> Q [wr x, footprint(E)]   Assign(command, Q) */
Judgment rule_assign(Kernel *k, Inference *in)
{
    const Term *command = argument_of(k, in, 0, OP_ASSIGN);
    Judgment j = judgment_about(k, in->side, command, command);
    const Term *variable = state_variable(k, command->child[0], in->side);
    const Term *value = evaluate(k, &j, in->side, command->child[1], command->child[0]->type);
    j.post = argument_core(k, in, 1, TYPE_BOOL);
    conjoin(k, &j.pre, term_replace(k, j.post, variable, value));
    add_effects(k, &j, effect_on(k, OP_WRITES, variable));
    return j;
}

/*  O.f := E : safe(E) && safe(O.f) && Q[f with E at O / f] ~> Q [wr {O}`f, footprint(E, O)]   FieldUpd(command, Q)
 *  Likewise for A[I] := E, whose bounds check also reads {A}`elems. */
Judgment rule_field_upd(Kernel *k, Inference *in)
{
    const Term *command = argument_of(k, in, 0, OP_ASSIGN), *target = command->child[0], *map;
    REQUIRE(k, !term_is(target, OP_NAME), "the target is no field or cell");
    Judgment j = judgment_about(k, in->side, command, command);
    const Term *value = evaluate(k, &j, in->side, command->child[1], command->child[0]->type);
    const Term *object = evaluate(k, &j, in->side, target->child[0], NULL);
    if (term_is(target, OP_FIELD)) {
        map = state_field(k, target->head.name, in->side);
        conjoin(k, &j.pre, is_object(k, object));
    } else {
        const Term *cell = evaluate(k, &j, in->side, target, NULL);
        map = state_elems(k, target->child[0]->type, in->side);
        value = TERM(k, OP_PUT, cell->child[0], cell->child[1], value);
    }
    j.post = argument_core(k, in, 1, TYPE_BOOL);
    conjoin(k, &j.pre, term_replace(k, j.post, map, TERM(k, OP_PUT, map, object, value)));
    add_effects(k, &j, effect_entry(k, OP_WRITES, map, TERM(k, OP_SET, object)));
    return j;
}

/* `before` holds the rigid values that `alloc`, and an array's length, have in the first state. */
static const Term *allocate(Kernel *k, Judgment *j, Side side, Terms before)
{
    const Term *command = j->run[side];
    const Type *type = command->head.annotation;
    const Term *object = state_variable(k, command->child[0], side), *alloc = state_alloc(k, side);
    REQUIRE(k, before.count == command->count, "it needs the first value of alloc, and of an array's length");
    const Term *old = rigid(k, before.items[0]);
    conjoin(k, &j->pre, TERM(k, OP_EQ, alloc, old));
    const Terms is_new =
        TERMS(TERM(k, OP_EQ, alloc, TERM(k, OP_UNION, old, TERM(k, OP_SET, object))),
              TERM(k, OP_NOT, TERM(k, OP_IN, object, old)), is_object(k, object), has_type(k, object, type));
    conjoin(k, &j->post, term_and_all(k, is_new));
    if (type->kind == TYPE_ARRAY) {
        const Term *length = evaluate(k, j, side, command->child[1], NULL),
                   *named = rigid(k, before.items[1]);
        const Term *is_natural = TERM(k, OP_LE, term_number(k, 0), length);
        conjoin(k, &j->pre, TERM(k, OP_AND, is_natural, TERM(k, OP_EQ, length, named)));
        conjoin(k, &j->post, TERM(k, OP_EQ, TERM(k, OP_LENGTH, object), named));
    } else {
        FOR_EACH(field, type->declaration->parameters) {
            const Term *value = TERM(k, OP_GET, state_field(k, field->head.name, side), object);
            conjoin(k, &j->post, TERM(k, OP_EQ, value, term_zero(k, field->type)));
        }
    }
    add_effects(k, j, effect_on(k, OP_WRITES, object));
    add_effects(k, j, effect_on(k, OP_WRITES, alloc));
    return object;
}

/*  x := new K : alloc == A ~> alloc == A + {x} && x !in A && x is a K with zero fields [wr x, wr alloc]
 *  Alloc(command, [A]); for an array of length E, [A, n], with 0 <= E == n before and x.length == n after.
 *  No field map changes: it is zero outside alloc already, which is also how the cells are known to be zero.
 *  rAlloc(left command, right command, [A...], [A'...]) does this on both sides, and adds later(x =:= x'). */
Judgment rule_alloc(Kernel *k, Inference *in)
{
    const size_t commands = place_of(in, RIGHT) + 1;
    const Term *left = argument_of(k, in, 0, OP_NEW), *right = argument_of(k, in, commands - 1, OP_NEW);
    REQUIRE(k, left->head.annotation == right->head.annotation, "the two objects have different types");
    Judgment j = judgment_about(k, in->side, left, right);
    const Term *object[2] = {NULL, NULL};
    FOR_SIDES_OF(side, in->side)
        object[side] = allocate(k, &j, side, argument_list(k, in, commands + place_of(in, side)));
    if (in->side == BOTH) {
        conjoin(k, &j.post, later(k, same(k, object[LEFT], object[RIGHT])));
        j.biprogram = left == right ? TERM(k, OP_SYNC, left) : j.biprogram;
    }
    return j;
}
