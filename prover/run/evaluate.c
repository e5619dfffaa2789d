#include "prover/run/evaluate.h"

#include "prover/run/agreement.h"
#include "prover/run/choice.h"
#include "prover/run/quantifier.h"

Environment clause_scope(const Machine *m)
{
    return (Environment){.side = machine_is_relational(m) ? BOTH : LEFT, .frame = SEES_SIGNATURE};
}

State *scope_state(Machine *m, const Environment *scope)
{
    if (scope->side == BOTH)
        return NULL;
    return scope->old ? m->run[scope->side].entry : m->run[scope->side].now;
}

const Binder *scope_binder(const Environment *scope, const Term *name)
{
    const Binder *b = scope->binders;
    while (b && (b->variable->head.name != name->head.name || (b->side != BOTH && b->side != scope->side)))
        b = b->next;
    return b;
}

bool scope_variable(Machine *m, const Environment *scope, const Term *name, Location *location)
{
    State *state = scope_state(m, scope);
    if (!state)
        return false;
    size_t visible = scope->frame == SEES_LOCALS ? state->frame.count
                     : scope->frame == SEES_SIGNATURE
                         ? state->proc->parameters.count + state->proc->results.count
                         : 0;
    location->record = FRAME;
    if (record_find(&state->frame, name->head.name, (uint32_t)visible, &location->slot))
        return true;
    location->record = GLOBALS;
    return record_find(&state->records[GLOBALS], name->head.name, UINT32_MAX, &location->slot);
}

static void note_index(Machine *m, const Environment *scope, size_t index)
{
    if (scope->command)
        machine_note_read(m, scope->side, index);
    if (scope->footprint && index < scope->footprint->size)
        scope->footprint->has[index] = true;
}

static void note(Machine *m, const Environment *scope, Location location)
{
    if (location.record != FRAME && (scope->command || scope->footprint))
        note_index(m, scope, location_index(m, m->run[scope->side].now, location));
}

/* Where a command faults, a formula goes on: the caller says with what. */
static Truth fault(Machine *m, const Environment *scope, const char *reason, const Term *term)
{
    if (!scope->command)
        return TRUTH_FALSE;
    machine_stop(m, scope->side, RUN_FAULTED, reason, term);
    return TRUTH_UNKNOWN;
}

static Truth locate_object(Machine *m, const Environment *scope, const Term *term, Value object)
{
    State *state = scope_state(m, scope);
    if (!value_known(object))
        return TRUTH_UNKNOWN;
    if (object.small == 0)
        return fault(m, scope, "null dereference", term);
    return state ? truth_of(object.small < state->count) : TRUTH_UNKNOWN;
}

Truth scope_location(Machine *m, const Environment *scope, const Term *term, Location *location)
{
    if (term->head.op == OP_NAME)
        return scope_state(m, scope) ? truth_of(scope_variable(m, scope, term, location)) : TRUTH_UNKNOWN;
    Value object = value_of(m, scope, term->child[0]);
    Value index = term->head.op == OP_CELL && value_known(object) ? value_of(m, scope, term->child[1]) : ZERO;
    if (!value_known(index) && scope->command)
        return TRUTH_UNKNOWN;
    Truth found = locate_object(m, scope, term, object);
    if (found != TRUTH_TRUE)
        return found;
    *location = (Location){(uint32_t)object.small, 0};
    const Record *record = &scope_state(m, scope)->records[location->record];
    if (term->head.op == OP_FIELD)
        return truth_of(record_find(record, term->head.name, UINT32_MAX, &location->slot));

    note(m, scope, *location); /* the bounds check */
    if (!value_known(index)) {
        const Binder *binder =
            term->child[1]->head.op == OP_NAME ? scope_binder(scope, term->child[1]) : NULL;
        return binder && binder->is_outside ? TRUTH_FALSE : TRUTH_UNKNOWN;
    }
    if (index.box || index.small < 0 || index.small >= record->count)
        return fault(m, scope, "index out of range", term);
    location->slot = (uint32_t)index.small;
    return TRUTH_TRUE;
}

static Value load(Machine *m, const Environment *scope, const Term *term)
{
    Location location = {0};
    Truth found = scope_location(m, scope, term, &location);
    if (found != TRUTH_TRUE)
        return found == TRUTH_FALSE ? ZERO : UNKNOWN;
    note(m, scope, location);
    return *state_slot(scope_state(m, scope), location);
}

static Value length(Machine *m, const Environment *scope, const Term *term)
{
    Value array = value_of(m, scope, term->child[0]);
    Truth found = locate_object(m, scope, term, array);
    /* The language does not say what the length of an array was before it existed. */
    if (found != TRUTH_TRUE)
        return found == TRUTH_FALSE && array.small == 0 ? ZERO : UNKNOWN;
    note(m, scope, (Location){(uint32_t)array.small, 0});
    return SMALL(scope_state(m, scope)->records[array.small].count);
}

static Value image(Machine *m, const Environment *scope, const Term *term)
{
    Value region = value_of(m, scope, term->child[0]), result = ZERO;
    State *state = scope_state(m, scope);
    if (!value_known(region) || !state)
        return UNKNOWN;
    FOR_MEMBERS(object, region)
    {
        uint32_t from = 0, to = 1;
        if (object >= state->count) {
            /* It did not exist then, so its fields are zero; but how many cells had it? */
            const Record *later = &m->run[scope->side].now->records[object];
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
        for (uint32_t slot = from; slot < to; slot++) {
            const Type *type = slot_type(record, slot);
            if (type_is_plain(type))
                continue;
            note(m, scope, (Location){object, slot});
            result = type->kind == TYPE_REGION
                         ? region_apply(&m->arena, OP_UNION, result, record->slots[slot])
                         : region_with(&m->arena, result, (uint32_t)record->slots[slot].small, true);
        }
    }
    return result;
}

static Value set(Machine *m, const Environment *scope, const Term *term)
{
    Value region = ZERO;
    for (size_t i = 0; i < term->count; i++) {
        Value member = value_of(m, scope, term->child[i]);
        if (!value_known(member))
            return UNKNOWN;
        region = region_with(&m->arena, region, (uint32_t)member.small, true);
    }
    return region;
}

Side binder_side(const Term *variable, Side side, Terms others)
{
    if (!type_is_plain(variable->type))
        return side;
    FOR_EACH(other, others)
        if (other->head.name == variable->head.name)
            return side;
    return BOTH;
}

/* Binds `formals` to the arguments, read in `outer`, which must last as long as the binders. */
static void bind(Machine *m, Environment *inner, Terms formals, const Term *arguments,
                 const Environment *outer, Side side, Terms others)
{
    Binder *binders = ARENA_NEW(&m->arena, Binder, formals.count);
    for (size_t i = 0; i < formals.count; i++) {
        const Term *formal = formals.items[i], *argument = arguments->child[i];
        bool stopped = outer->command && m->run[outer->side].end != RUN_ENDED;
        binders[i] = (Binder){formal,
                              side == BOTH ? BOTH : binder_side(formal, side, others),
                              stopped ? UNKNOWN : value_of(m, outer, argument),
                              argument,
                              outer,
                              .next = inner->binders};
        inner->binders = &binders[i];
    }
}

const Term *scope_look_inside(Machine *m, const Environment *scope, const Term *term, Environment *inner)
{
    *inner = *scope;
    switch (term->head.op) {
    case OP_OLD: inner->old = true; return term->child[0];
    case OP_LEFT: inner->side = LEFT; return term->child[0];
    case OP_RIGHT: inner->side = RIGHT; return term->child[0];
    case OP_NAME: {
        const Binder *binder = scope_binder(scope, term);
        if (!binder || !binder->argument)
            return NULL;
        *inner = *binder->outer;
        return binder->argument;
    }
    case OP_CALL:
    case OP_RELATION: break;
    default: return NULL;
    }
    const Declaration *callee = term->head.name->callable;
    if (!callee->body)
        return NULL;
    inner->binders = NULL;
    inner->frame = SEES_NO_FRAME;
    inner->command = false;
    if (term->head.op == OP_CALL) {
        bind(m, inner, callee->parameters, term, scope, BOTH, NO_TERMS);
        return callee->body;
    }
    const Terms formals[2] = {callee->parameters, callee->results};
    FOR_SIDES(side) {
        Environment *outer = arena_copy(&m->arena, scope, sizeof *scope, sizeof *scope);
        outer->side = side;
        bind(m, inner, formals[side], term->child[side], outer, side, formals[other_side(side)]);
    }
    return callee->body;
}

static Value enter(Machine *m, const Environment *scope, const Term *term)
{
    Environment inner;
    const Term *body = scope_look_inside(m, scope, term, &inner);
    /* On arguments that are not known, a recursion would only use up the fuel. */
    if (term->head.op == OP_CALL && (scope->command || term->head.name->callable->measure))
        for (const Binder *b = inner.binders; b; b = b->next)
            if (!value_known(b->value))
                return UNKNOWN;
    return value_of(m, &inner, body);
}

/* A constructor or an uninterpreted function. */
static Value apply(Machine *m, const Environment *scope, const Term *term)
{
    Value *arguments = ARENA_NEW(&m->arena, Value, term->count);
    for (size_t i = 0; i < term->count; i++) {
        arguments[i] = value_of(m, scope, term->child[i]);
        if (!value_known(arguments[i]))
            return UNKNOWN;
    }
    return term->head.op == OP_CALL ? choice_value(m, term, arguments)
                                    : data_make(&m->arena, term->head.name->callable, arguments);
}

static Value unary(Machine *m, const Environment *scope, const Term *term)
{
    Value a = value_of(m, scope, term->child[0]);
    if (!value_known(a))
        return UNKNOWN;
    switch (term->head.op) {
    case OP_NOT: return SMALL(!a.small);
    case OP_NEG: return integer_apply(&m->arena, OP_SUB, ZERO, a);
    case OP_IS: return SMALL(a.small == constructor_place(term->head.name->callable));
    default: break;
    }
    Terms selectors = data_constructor(term->child[0]->type, a)->parameters;
    for (size_t i = 0; i < selectors.count; i++)
        if (selectors.items[i]->head.name == term->head.name)
            return data_argument(a, i);
    return choice_value(m, term, &a);
}

static Value connective(Machine *m, const Environment *scope, const Term *term)
{
    Truth a = truth_in(m, scope, term->child[0]);
    if (a == TRUTH_UNKNOWN && scope->command)
        return UNKNOWN;
    if (term->head.op == OP_AND)
        return a == TRUTH_FALSE ? ZERO : truth_value(truth_and(a, truth_in(m, scope, term->child[1])));
    if (term->head.op == OP_IMPLIES)
        a = truth_not(a);
    return a == TRUTH_TRUE ? SMALL(1) : truth_value(truth_or(a, truth_in(m, scope, term->child[1])));
}

static Value binary(Machine *m, const Environment *scope, const Term *term)
{
    Value a = value_of(m, scope, term->child[0]);
    Value b = value_known(a) || !scope->command ? value_of(m, scope, term->child[1]) : UNKNOWN;
    if (!value_known(a) || !value_known(b))
        return UNKNOWN;
    if (a.box || b.box)
        m->work += (value_weight(a) + value_weight(b)) / 2 + value_weight(a) * value_weight(b) / 256 + 4;
    Op op = term->head.op;
    switch (op) {
    case OP_IFF:
    case OP_EQ: return SMALL(value_equal(a, b));
    case OP_NE: return SMALL(!value_equal(a, b));
    case OP_LT: return SMALL(integer_compare(a, b) < 0);
    case OP_LE: return SMALL(integer_compare(a, b) <= 0);
    case OP_GT: return SMALL(integer_compare(a, b) > 0);
    case OP_GE: return SMALL(integer_compare(a, b) >= 0);
    case OP_IN: return SMALL(region_has(b, (uint32_t)a.small));
    case OP_NOT_IN: return SMALL(!region_has(b, (uint32_t)a.small));
    case OP_SUBSET: return SMALL(value_equal(region_apply(&m->arena, OP_DIFFERENCE, a, b), ZERO));
    case OP_DISJOINT: return SMALL(region_next(region_apply(&m->arena, OP_INTERSECTION, a, b), 0) == 0);
    case OP_UNION:
    case OP_INTERSECTION:
    case OP_DIFFERENCE: return region_apply(&m->arena, op, a, b);
    default: break;
    }
    if ((op != OP_DIV && op != OP_MOD) || b.small != 0)
        return integer_apply(&m->arena, op, a, b);
    if (fault(m, scope, "division by zero", term) == TRUTH_UNKNOWN)
        return UNKNOWN;
    return choice_value(m, term, (const Value[]){a, b});
}

static Value conditional(Machine *m, const Environment *scope, const Term *term)
{
    Truth test = truth_in(m, scope, term->child[0]);
    if (test != TRUTH_UNKNOWN)
        return value_of(m, scope, term->child[test == TRUTH_TRUE ? 1 : 2]);
    return UNKNOWN;
}

static Value both(Machine *m, const Environment *scope, const Term *formula)
{
    Truth left = value_truth(value_on(m, scope, LEFT, formula));
    if (left == TRUTH_FALSE)
        return ZERO;
    return truth_value(truth_and(left, value_truth(value_on(m, scope, RIGHT, formula))));
}

static Value dispatch(Machine *m, const Environment *scope, const Term *term)
{
    const Binder *binder = m->fixed;
    switch (term->head.op) {
    case OP_NUMBER: return integer_parse(&m->arena, term->head.name->text);
    case OP_TRUE: return SMALL(1);
    case OP_FALSE:
    case OP_NULL: return ZERO;
    case OP_LOGICAL:
        while (binder && binder->variable != term)
            binder = binder->next;
        return binder ? binder->value : UNKNOWN;
    case OP_NAME: binder = scope_binder(scope, term); return binder ? binder->value : load(m, scope, term);
    case OP_FIELD:
    case OP_CELL: return load(m, scope, term);
    case OP_LENGTH: return length(m, scope, term);
    case OP_ALLOC:
        note_index(m, scope, ALLOC_INDEX);
        return scope_state(m, scope) ? region_below(&m->arena, scope_state(m, scope)->count) : UNKNOWN;
    case OP_IMAGE: return image(m, scope, term);
    case OP_SET: return set(m, scope, term);
    case OP_NOT:
    case OP_NEG:
    case OP_IS:
    case OP_SELECT: return unary(m, scope, term);
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES: return connective(m, scope, term);
    case OP_ITE: return conditional(m, scope, term);
    case OP_CONSTRUCT: return apply(m, scope, term);
    case OP_CALL: return (term->head.name->callable->body ? enter : apply)(m, scope, term);
    case OP_OLD:
    case OP_LEFT:
    case OP_RIGHT:
    case OP_RELATION: return enter(m, scope, term);
    case OP_BOTH: return both(m, scope, term->child[0]);
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR:
        note_index(m, scope, ALLOC_INDEX);
        return truth_value(quantifier_decide(m, scope, term));
    case OP_SAME: return truth_value(agreement_same(m, scope, term->child[LEFT], term->child[RIGHT]));
    case OP_AGREE: return truth_value(agreement_all(m, scope, term));
    case OP_LATER: return truth_value(agreement_later(m, scope, term->child[0]));
    default: return term->head.op < OP_STATE && term->count == 2 ? binary(m, scope, term) : UNKNOWN;
    }
}

Value value_of(Machine *m, const Environment *scope, const Term *term)
{
    if (!machine_spend(m, 1))
        return UNKNOWN;
    if (m->nesting >= MAX_NESTING)
        return UNKNOWN;
    m->nesting++;
    Value value = dispatch(m, scope, term);
    m->nesting--;
    return value;
}

Value value_on(Machine *m, const Environment *scope, Side side, const Term *term)
{
    Environment inner = *scope;
    inner.side = side;
    return value_of(m, &inner, term);
}

Truth truth_in(Machine *m, const Environment *scope, const Term *formula)
{
    return value_truth(value_of(m, scope, formula));
}

Truth truth_of_all(Machine *m, const Environment *scope, Terms formulas)
{
    Truth all = TRUTH_TRUE;
    for (size_t i = 0; i < formulas.count && all != TRUTH_FALSE; i++)
        all = truth_and(all, truth_in(m, scope, formulas.items[i]));
    return all;
}
