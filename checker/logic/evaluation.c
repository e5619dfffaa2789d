#include "checker/logic/logic.h"

const Term *guard_of(Kernel *k, const Term *term, size_t i)
{
    const Op op = term->head.op;
    if (i == 1 && (op == OP_AND || op == OP_IMPLIES || op == OP_ITE))
        return term->child[0];
    if ((i == 1 && op == OP_OR) || (i == 2 && op == OP_ITE))
        return TERM(k, OP_NOT, term->child[0]);
    return term_constant(k, OP_TRUE);
}

typedef const Term *Demand(Kernel *k, const Term *term, const Declaration *function);

/* `demand` holds of every subterm that is evaluated. */
static const Term *throughout(Kernel *k, const Term *term, Demand *demand, const Declaration *function)
{
    if (term_is_quantifier(term)) {
        const Term *variable = term_fresh(k, term->head.annotation);
        const Term *inner = throughout(k, term_instantiate(k, term, TERMS(variable)), demand, function);
        return term_is(inner, OP_TRUE) ? inner : term_bind(k, OP_ALL, variable, inner);
    }
    const Term *all = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < term->count; i++)
        all = term_and(
            k, all, term_implies(k, guard_of(k, term, i), throughout(k, term->child[i], demand, function)));
    return term_and(k, all, demand(k, term, function));
}

/* The value is in the range of `type`; `true` if its own type shows that. */
static const Term *condition_fits(Kernel *k, const Term *value, const Type *type)
{
    return type_includes(type, value->type) ? term_constant(k, OP_TRUE) : in_range(k, value, type);
}

static const Term *no_fault(Kernel *k, const Term *term, const Declaration *function)
{
    (void)function;
    switch (term->head.op) {
    case OP_DIV:
    case OP_MOD:
    case OP_QUOT:
    case OP_REM: return TERM(k, OP_NE, term->child[1], term_number(k, 0));
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), term->child[1]),
                    TERM(k, OP_LT, term->child[1], term_number(k, SHIFT_LIMIT)));
    case OP_NARROW: return condition_fits(k, term->child[0], term->type);
    case OP_UPDATE: return condition_fits(k, term->child[2], term->type->element);
    case OP_LENGTH: return is_object(k, term->child[0]);
    case OP_GET: /* a field is GET(map, object), and a cell GET(GET(map, array), index) */
        return term->child[0]->type->kind == TYPE_MAP
                   ? is_object(k, term->child[1])
                   : in_bounds(k, term->child[0]->child[1], term->child[1]);
    default: return term_constant(k, OP_TRUE);
    }
}

const Term *expression_safe(Kernel *k, Side side, const Term *source, const Type *stored)
{
    const Term *value = meaning_as_run(k, &(Scope){.open = true}, side, source);
    const Term *safe = throughout(k, value, no_fault, NULL);
    return expanded(k, term_and(k, safe, condition_fits(k, value, stored ? stored : value->type)));
}

/* The arguments can be passed, and a proc without a body is called within its `requires`. */
static const Term *call_safe(Kernel *k, Side side, const Declaration *proc, const Term *const *arguments)
{
    const Term *all = term_constant(k, OP_TRUE);
    Terms parameters = {0}, values = {0};
    FOR_EACH(parameter, proc->parameters) {
        all = term_and(k, all, expression_safe(k, side, *arguments, parameter->type));
        terms_push(k, &parameters, state_variable(k, parameter, side));
        terms_push(k, &values, meaning(k, &(Scope){.open = true}, side, *arguments++));
    }
    return proc->body
               ? all
               : term_and(k, all, term_substitute(k, proc_requires(k, proc, side), parameters, values));
}

const Term *command_safe(Kernel *k, Side side, const Term *command)
{
    const Term *first = command_first(command), *const *part = first->child;
    if (term_is(first, OP_INVOKE))
        return call_safe(k, side, part[0]->head.name->callable, part[2]->child);
    if (term_is(first, OP_IF) || term_is(first, OP_WHILE))
        return expression_safe(k, side, part[0], NULL);
    if (term_is(first, OP_ASSIGN))
        return term_and(k, expression_safe(k, side, part[1], part[0]->type),
                        expression_safe(k, side, part[0], NULL));
    if (!term_is(first, OP_NEW) || first->count == 1)
        return term_constant(k, OP_TRUE);
    const Term *length = meaning(k, &(Scope){.open = true}, side, part[1]);
    return term_and(k, expression_safe(k, side, part[1], NULL), TERM(k, OP_LE, term_number(k, 0), length));
}

static const Term *smaller_call(Kernel *k, const Term *term, const Declaration *function)
{
    if (!term_is(term, OP_APPLY) || term->head.name != function->name)
        return term_constant(k, OP_TRUE);
    const Term *at_call = term_substitute(k, function->rank, function->formals, term_children(term));
    return precedes(k, at_call, function->rank);
}

const Term *condition_decreases(Kernel *k, const Declaration *function)
{
    Terms logical = {0};
    FOR_EACH(read, function->state)
        terms_push(k, &logical, state_entry(k, read));
    return term_substitute(k, throughout(k, function->definition, smaller_call, function), function->state,
                           logical);
}

static void read_when(Kernel *k, Terms *entries, const Term *guard, const Term *variable, const Term *region)
{
    terms_push(k, entries, effect_when(k, guard, effect_entry(k, OP_READS, variable, region)));
}

static void read_all_of(Kernel *k, Terms *entries, const Term *term, Side side)
{
    const Terms arrays = term->has & HAS_LENGTH ? state_fields(k, name_intern(k, "elems"), side) : NO_TERMS;
    FOR_EACH(variable, terms_join(k, term_variables(k, term, HAS_STATE), arrays))
        terms_push(k, entries, effect_on(k, OP_READS, variable));
}

static void footprint_when(Kernel *k, Terms *entries, const Term *guard, const Term *term, Side side,
                           Footprint kind)
{
    const Term *const *child = term->child;
    if (term_is(term, OP_STATE)) {
        if (!state_is(term, STATE_FIELD))
            read_when(k, entries, kind == FOOTPRINT_COARSE ? term_constant(k, OP_TRUE) : guard, term,
                      term_constant(k, OP_EVERYTHING));
    } else if (term_is(term, OP_GET) && term_is(child[0], OP_STATE)) {
        read_when(k, entries, guard, child[0], TERM(k, OP_SET, child[1]));
    } else if (term_is(term, OP_VALUES)) {
        const Type *held = child[1]->type->element;
        if (kind == FOOTPRINT_COARSE || !type_is_plain(held->kind == TYPE_CELLS ? held->element : held))
            read_when(k, entries, guard, child[1], child[0]);
    } else if (term_is(term, OP_LENGTH) && child[0]->type->kind == TYPE_ARRAY) {
        read_when(k, entries, guard, state_elems(k, child[0]->type, side), TERM(k, OP_SET, child[0]));
    } else if (term_is_quantifier(term) ||
               (term_is(term, OP_APPLY) && !term->head.name->callable->executable)) {
        if (kind != FOOTPRINT_LEAST)
            read_all_of(k, entries, term, side);
        if (!term_is(term, OP_APPLY))
            return;
    }
    const size_t skipped = term_is(term, OP_APPLY) ? term->head.name->callable->state.count : 0;
    for (size_t i = skipped; i < term->count; i++)
        footprint_when(k, entries, term_and(k, guard, guard_of(k, term, i)), child[i], side, kind);
}

void footprint_add(Kernel *k, Terms *entries, const Term *expression, Side side, Footprint kind)
{
    footprint_when(k, entries, term_constant(k, OP_TRUE), expression, side, kind);
}
