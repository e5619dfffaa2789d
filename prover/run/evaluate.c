#include "prover/run/evaluate.h"

#include <string.h>

#include "prover/run/formula/agreement.h"
#include "prover/run/formula/choice.h"
#include "prover/run/formula/quantifier.h"

static void note_index(Machine *m, const Environment *env, size_t index)
{
    if (env->command)
        machine_note_read(m, env->side, index);
    if (env->footprint && index < env->footprint->size)
        env->footprint->has[index] = true;
}

static void note(Machine *m, const Environment *env, Location location)
{
    if (location.record != FRAME && (env->command || env->footprint))
        note_index(m, env, location_index(m, m->run[env->side].now, location));
}

/* Where a command faults, a formula goes on: the caller says with what. */
static Truth fault(Machine *m, const Environment *env, const char *reason, const Term *term)
{
    if (!env->command)
        return TRUTH_FALSE;
    machine_stop(m, env->side, RUN_FAULTED, reason, term);
    return TRUTH_UNKNOWN;
}

bool range_check(Machine *m, Side side, const Type *type, Value value, const Term *term)
{
    /* A map is kept within its ranges by its type, and by the check of each update. */
    if (!type->bits || value_fits(type, value))
        return true;
    g_autofree char *digits = integer_text(value);
    g_autofree char *reason = g_strdup_printf("%.40s%s is outside the range of %s", digits,
                                              strlen(digits) > 40 ? "..." : "", type->name->text);
    machine_stop(m, side, RUN_FAULTED, ARENA_COPY(&m->arena, reason, strlen(reason) + 1), term);
    return false;
}

/* Where the index of a cell or a lookup stands for all but a few integers, the set of those few; else NULL. */
static Value *avoided_by(const Environment *env, const Term *access)
{
    const Binder *binder = term_is(access->child[1], OP_NAME) ? env_binder(env, access->child[1]) : NULL;
    return binder ? binder->avoided : NULL;
}

static Truth locate_object(Machine *m, const Environment *env, const Term *term, Value object)
{
    State *state = env_state(m, env);
    if (!value_known(object))
        return TRUTH_UNKNOWN;
    if (object.small == 0)
        return fault(m, env, "null dereference", term);
    return state ? truth_of(object.small < state->count) : TRUTH_UNKNOWN;
}

/* False for a local of the prover's, until it is assigned. */
static bool locate_variable(const Machine *m, const Environment *env, const Term *name, Location *location)
{
    State *state = env_state(m, env);
    if (!state)
        return false;
    const size_t visible = env->frame == SEES_LOCALS ? state->frame.count
                           : env->frame == SEES_SIGNATURE
                               ? state->proc->parameters.count + state->proc->results.count
                               : 0;
    location->record = FRAME;
    if (record_find(&state->frame, name->head.name, (uint32_t)visible, &location->slot))
        return true;
    location->record = GLOBALS;
    return record_find(&state->records[GLOBALS], name->head.name, UINT32_MAX, &location->slot);
}

Truth location_of(Machine *m, const Environment *env, const Term *term, Location *location)
{
    if (term_is(term, OP_NAME))
        return env_state(m, env) ? truth_of(locate_variable(m, env, term, location)) : TRUTH_UNKNOWN;
    const Value object = value_of(m, env, term->child[0]);
    const Value index =
        term_is(term, OP_CELL) && value_known(object) ? value_of(m, env, term->child[1]) : ZERO;
    if (!value_known(index) && env->command)
        return TRUTH_UNKNOWN;
    const Truth found = locate_object(m, env, term, object);
    if (found != TRUTH_TRUE)
        return found;
    *location = (Location){(uint32_t)object.small, 0};
    const Record *record = &env_state(m, env)->records[location->record];
    if (term_is(term, OP_FIELD))
        return truth_of(record_find(record, term->head.name, UINT32_MAX, &location->slot));

    note(m, env, *location); /* the bounds check */
    if (!value_known(index))
        return avoided_by(env, term) ? TRUTH_FALSE : TRUTH_UNKNOWN;
    if (index.box || index.small < 0 || index.small >= record->count)
        return fault(m, env, "index out of range", term);
    location->slot = (uint32_t)index.small;
    return TRUTH_TRUE;
}

static Value load(Machine *m, const Environment *env, const Term *term)
{
    Location location = {0};
    const Truth found = location_of(m, env, term, &location);
    if (found != TRUTH_TRUE)
        return found == TRUTH_FALSE ? ZERO : UNKNOWN;
    note(m, env, location);
    return *state_slot(env_state(m, env), location);
}

static Value length(Machine *m, const Environment *env, const Term *term)
{
    const Value array = value_of(m, env, term->child[0]);
    const Truth found = locate_object(m, env, term, array);
    /* The language does not say what the length of an array was before it existed. */
    if (found != TRUTH_TRUE)
        return found == TRUTH_FALSE && array.small == 0 ? ZERO : UNKNOWN;
    note(m, env, (Location){(uint32_t)array.small, 0});
    return SMALL(env_state(m, env)->records[array.small].count);
}

static Value image(Machine *m, const Environment *env, const Term *term)
{
    Value region = value_of(m, env, term->child[0]), result = ZERO;
    State *state = env_state(m, env);
    if (!value_known(region) || !state)
        return UNKNOWN;
    for (uint32_t object = 0; region_next(region, &object);) {
        uint32_t from = 0, to = 1;
        if (object >= state->count) {
            /* It did not exist then, so its fields are zero; but how many cells had it? */
            const Record *later = &m->run[env->side].now->records[object];
            if (!record_span(later, term->head.name, &from, &to))
                continue;
            for (uint32_t slot = from; slot < to; slot++)
                if (type_is_reference(slot_type(later, slot)))
                    result = later->names ? region_with(&m->arena, result, 0, true) : UNKNOWN;
            continue;
        }
        const Record *record = &state->records[object];
        if (!record_span(record, term->head.name, &from, &to))
            continue;
        if (!machine_spend(m, (1 + to - from) * (1 + value_weight(result) / 8)))
            return UNKNOWN;
        if (!record->names && !type_is_plain(record->type->element))
            note(m, env, (Location){object, 0}); /* its length, even if it has no cell */
        for (uint32_t slot = from; slot < to; slot++) {
            const Type *type = slot_type(record, slot);
            if (type_is_plain(type))
                continue;
            note(m, env, (Location){object, slot});
            result = type->kind == TYPE_REGION
                         ? value_apply(&m->arena, OP_UNION, result, record->slots[slot])
                         : region_with(&m->arena, result, (uint32_t)record->slots[slot].small, true);
        }
    }
    return result;
}

static Value set(Machine *m, const Environment *env, const Term *term)
{
    Value region = ZERO;
    for (size_t i = 0; i < term->count; i++) {
        const Value member = value_of(m, env, term->child[i]);
        if (!value_known(member))
            return UNKNOWN;
        region = region_with(&m->arena, region, (uint32_t)member.small, true);
    }
    return region;
}

static Value enter(Machine *m, const Environment *env, const Term *term)
{
    Environment inner;
    const Term *body = env_look_inside(m, env, term, &inner);
    /* On arguments that are not known, a recursion would only use up the fuel. */
    if (term_is(term, OP_CALL) && (env->command || term->head.name->callable->measure))
        for (const Binder *b = inner.binders; b; b = b->next)
            if (!value_known(b->value))
                return UNKNOWN;
    return value_of(m, &inner, body);
}

/* A constructor or an uninterpreted function. */
static Value apply(Machine *m, const Environment *env, const Term *term)
{
    Value *arguments = ARENA_NEW(&m->arena, Value, term->count);
    for (size_t i = 0; i < term->count; i++) {
        arguments[i] = value_of(m, env, term->child[i]);
        if (!value_known(arguments[i]))
            return UNKNOWN;
    }
    return term_is(term, OP_CALL) ? choice_value(m, term, arguments)
                                  : data_make(&m->arena, term->head.name->callable, arguments);
}

/* OP_IS or OP_SELECT. */
static Value take_apart(Machine *m, const Environment *env, const Term *term)
{
    Value a = value_of(m, env, term->child[0]);
    if (!value_known(a))
        return UNKNOWN;
    if (term_is(term, OP_IS))
        return SMALL(a.small == constructor_place(term->head.name->callable));
    const Terms selectors = data_constructor(term->child[0]->type, a)->parameters;
    for (size_t i = 0; i < selectors.count; i++)
        if (selectors.items[i]->head.name == term->head.name)
            return data_argument(a, i);
    return choice_value(m, term, &a);
}

static Value connective(Machine *m, const Environment *env, const Term *term)
{
    Truth a = truth_in(m, env, term->child[0]);
    if (a == TRUTH_UNKNOWN && env->command)
        return UNKNOWN;
    if (term_is(term, OP_AND))
        return a == TRUTH_FALSE ? ZERO : truth_value(truth_and(a, truth_in(m, env, term->child[1])));
    if (term_is(term, OP_IMPLIES))
        a = truth_not(a);
    return a == TRUTH_TRUE ? SMALL(1) : truth_value(truth_or(a, truth_in(m, env, term->child[1])));
}

static Value look_elsewhere(Machine *m, Value map, Value *avoided)
{
    for (Value key = UNKNOWN; avoided && map_next(map, &key);)
        *avoided = machine_spend(m, 2) ? map_with(&m->arena, *avoided, key, SMALL(1)) : UNKNOWN;
    return avoided && value_known(*avoided) ? map_usual(map) : UNKNOWN;
}

static Value convert(Machine *m, const Environment *env, const Term *term)
{
    const Value value = value_of(m, env, term->child[0]);
    if (term_is(term, OP_WRAP))
        return integer_wrap(&m->arena, term->type, value);
    return !env->command || range_check(m, env->side, term->type, value, term) ? value : UNKNOWN;
}

static Value operate(Machine *m, const Environment *env, const Term *term)
{
    Value x[MAX_OPERANDS] = {0};
    bool known = true;
    for (size_t i = 0; i < term->count && (known || !env->command); i++) {
        x[i] = value_of(m, env, term->child[i]);
        known &= value_known(x[i]);
    }
    const Op op = term->head.op;
    if (!known)
        return op == OP_LOOKUP ? look_elsewhere(m, x[0], avoided_by(env, term)) : UNKNOWN;
    if (op == OP_UPDATE && env->command &&
        !range_check(m, env->side, term->type->element, x[2], term->child[2]))
        return UNKNOWN;
    if (term_is_any(term, ON_MAPS))
        m->work += op == OP_UPDATE ? 8 : 1;
    else if (x[0].box || x[1].box)
        m->work +=
            (value_weight(x[0]) + value_weight(x[1])) / 2 + value_weight(x[0]) * value_weight(x[1]) / 256 + 4;
    if (!operations[op].fault || operation_admits(op, x[term->count - 1]))
        return operation_value(&m->arena, op, x, term->count);
    /* One that is defined by another operator is not free to have any value. */
    return fault(m, env, operations[op].fault, term) == TRUTH_UNKNOWN || operators[op].has & HAS_SOURCE
               ? UNKNOWN
               : choice_value(m, term, x);
}

static Value conditional(Machine *m, const Environment *env, const Term *term)
{
    const Truth test = truth_in(m, env, term->child[0]);
    return test == TRUTH_UNKNOWN ? UNKNOWN : value_of(m, env, term->child[test == TRUTH_TRUE ? 1 : 2]);
}

static Value both(Machine *m, const Environment *env, const Term *formula)
{
    const Truth left = value_truth(value_on(m, env, LEFT, formula));
    if (left == TRUTH_FALSE)
        return ZERO;
    return truth_value(truth_and(left, value_truth(value_on(m, env, RIGHT, formula))));
}

/* One over objects reads which of them exist. */
static Value quantified(Machine *m, const Environment *env, const Term *term)
{
    for (size_t i = 0; i + 1 < term->count; i++)
        FOR_EACH(binder, term_children(term->child[i]))
            if (!type_is_plain(binder->type))
                note_index(m, env, ALLOC_INDEX);
    return truth_value(quantifier_decide(m, env, term));
}

static Value variable(Machine *m, const Environment *env, const Term *name)
{
    const Binder *binder = env_binder(env, name);
    return binder ? binder->value : load(m, env, name);
}

static Value logical(Machine *m, const Term *term)
{
    const Fixed *fixed = machine_fixed(m, term);
    return fixed ? fixed->value : UNKNOWN;
}

static Value dispatch(Machine *m, const Environment *env, const Term *term)
{
    switch (term->head.op) {
    case OP_NUMBER: return integer_parse(&m->arena, term->head.name->text);
    case OP_TRUE: return SMALL(1);
    case OP_FALSE:
    case OP_NULL: return ZERO;
    case OP_LOGICAL: return logical(m, term);
    case OP_NAME: return variable(m, env, term);
    case OP_FIELD:
    case OP_CELL: return load(m, env, term);
    case OP_LENGTH: return length(m, env, term);
    case OP_ALLOC:
        note_index(m, env, ALLOC_INDEX);
        return env_state(m, env) ? region_below(&m->arena, env_state(m, env)->count) : UNKNOWN;
    case OP_IMAGE: return image(m, env, term);
    case OP_NARROW:
    case OP_WRAP: return convert(m, env, term);
    case OP_SET: return set(m, env, term);
    case OP_IS:
    case OP_SELECT: return take_apart(m, env, term);
    case OP_NOT: return truth_value(truth_not(truth_in(m, env, term->child[0])));
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES: return connective(m, env, term);
    case OP_ITE: return conditional(m, env, term);
    case OP_CONSTRUCT: return apply(m, env, term);
    case OP_CALL: return (term->head.name->callable->body ? enter : apply)(m, env, term);
    case OP_OLD:
    case OP_LEFT:
    case OP_RIGHT:
    case OP_RELATION: return enter(m, env, term);
    case OP_BOTH: return both(m, env, term->child[0]);
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR: return quantified(m, env, term);
    case OP_SAME: return truth_value(agreement_same(m, env, term->child[LEFT], term->child[RIGHT]));
    case OP_AGREE: return truth_value(agreement_all(m, env, term));
    case OP_LATER: return truth_value(agreement_later(m, env, term->child[0]));
    default: return operation_is_strict(term->head.op) ? operate(m, env, term) : UNKNOWN;
    }
}

Value value_of(Machine *m, const Environment *env, const Term *term)
{
    if (!machine_spend(m, 1) || m->nesting >= MAX_NESTING)
        return UNKNOWN;
    m->nesting++;
    const Value value = dispatch(m, env, term);
    m->nesting--;
    return value;
}

Value value_on(Machine *m, const Environment *env, Side side, const Term *term)
{
    const Environment inner = env_on(env, side);
    return value_of(m, &inner, term);
}

Truth truth_in(Machine *m, const Environment *env, const Term *formula)
{
    return value_truth(value_of(m, env, formula));
}

Truth truth_of_all(Machine *m, const Environment *env, Terms formulas)
{
    Truth all = TRUTH_TRUE;
    for (size_t i = 0; i < formulas.count && all != TRUTH_FALSE; i++)
        all = truth_and(all, truth_in(m, env, formulas.items[i]));
    return all;
}
