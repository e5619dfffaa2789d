#include "checker/logic/logic.h"

#include <stdlib.h>

/* A bound variable or a parameter of a function or relation, visible on `side`. */
typedef struct Binding {
    const Term *name, *value;
    Side side;
    const struct Binding *outer;
} Binding;

typedef struct {
    const Scope *scope;
    Side side; /* BOTH: outside left() and right() */
    const Binding *bindings;
    Terms *own_calls; /* while a function's state is being found: the arguments of its calls of itself */
    bool *uses_state; /* if not NULL, it is set at any mention of state */
    bool in_old;
    size_t depth;
} Context;

/* It keeps the operators that `expanded` replaces, since the conditions for a fault depend on them. */
static const Term *translate(Kernel *k, Context context, const Term *source);
/* translate recurses as deep as a term is, so its frame should not hold those of all its cases. */
#define OWN_FRAME __attribute__((noinline))

static Side one_side(Kernel *k, const Context *context)
{
    REQUIRE(k, context->side != BOTH, "state is mentioned outside left() and right()");
    REQUIRE(k, !context->scope->stateless, "it mentions state");
    if (context->uses_state)
        *context->uses_state = true;
    return context->side;
}

static const Term *on_side(Kernel *k, Context context, Side side, const Term *source)
{
    REQUIRE(k, context.side == BOTH, "a relational operator stands in a formula about one state");
    context.side = side;
    return translate(k, context, source);
}

/* Names are resolved by spelling, as a reader resolves them; the type on the term must then be the right one. */
static const Term *variable(Kernel *k, const Context *context, const Term *source)
{
    const Name *name = source->head.name;
    for (const Binding *binding = context->bindings; binding; binding = binding->outer) {
        kernel_spend(k, 1);
        if (binding->name->head.name == name &&
            (binding->side == BOTH || context->side == BOTH || binding->side == context->side)) {
            REQUIRE(k, binding->side == BOTH || context->side != BOTH, "%s needs a side here", name->text);
            REQUIRE(k, binding->name == source, "%s is bound with another type", name->text);
            return binding->value;
        }
    }
    const Scope *scope = context->scope;
    const Declaration *proc = scope->proc[one_side(k, context)];
    REQUIRE(k,
            scope->open || name->global == source ||
                (proc && (terms_contain(k, proc->parameters, source) ||
                          (scope->results && terms_contain(k, proc->results, source)) ||
                          (scope->locals && terms_contain(k, proc->locals, source)))),
            "%s is not in scope with that type", name->text);
    return state_variable(k, source, context->side);
}

/* A plain value is the same on both sides, so it is visible on both, unless the other side has a namesake. */
static void bind(Kernel *k, Context *context, const Term *name, const Term *value, Side side, Terms others)
{
    Binding *binding = scratch_allocate(k, sizeof *binding);
    const bool shared = type_is_plain(name->type) && !names_find(k, others, name->head.name);
    REQUIRE(k, shared || side != BOTH, "%s must be bound on one side of a bar", name->head.name->text);
    *binding = (Binding){name, value, shared ? BOTH : side, context->bindings};
    context->bindings = binding;
}

OWN_FRAME static const Term *quantifier(Kernel *k, Context context, const Term *source)
{
    const bool has_bar = source->count == 3;
    const bool universal = term_is(source, OP_FORALL) || term_is(source, OP_FORALL_PAIR);
    REQUIRE(k, !has_bar || context.side == BOTH, "a quantifier has a bar in a formula about one state");
    const Terms names[2] = {term_children(source->child[LEFT]),
                            has_bar ? term_children(source->child[RIGHT]) : NO_TERMS};
    Terms variables = {0};
    const Term *range = term_constant(k, OP_TRUE);
    FOR_SIDES(list) {
        const Side side = has_bar ? list : context.side;
        binders_check(k, names[list]);
        FOR_EACH(name, names[list]) {
            const Term *value = term_fresh(k, name->type);
            terms_push(k, &variables, value);
            bind(k, &context, name, value, side, names[!list]);
            if (!type_is_plain(name->type) && !has_bar) /* it ranges over what is allocated */
                one_side(k, &context);
            if (name->type->tag)
                range = term_and(k, range,
                                 TERM(k, OP_AND, TERM(k, OP_IN, value, state_alloc(k, side)),
                                      has_type(k, value, name->type)));
            else if (name->type->kind == TYPE_REGION)
                range = term_and(k, range, is_proper(k, value, name->type, state_alloc(k, side)));
            range = term_and(k, range, in_range(k, value, name->type));
        }
    }
    REQUIRE(k, variables.count, "a quantifier binds nothing");
    const Term *body = translate(k, context, source->child[source->count - 1]);
    return universal ? term_quantify(k, OP_ALL, variables, term_implies(k, range, body))
                     : term_quantify(k, OP_SOME, variables, term_and(k, range, body));
}

static const Declaration *earlier(Kernel *k, const Context *context, const Term *use)
{
    const Declaration *used = use->head.name->callable, *within = context->scope->within;
    REQUIRE(k, !within || used->index < within->index || (used == within && used->kind == DECLARE_FUNCTION),
            "%s is used before its definition", used->name->text);
    return used;
}

/* A use of a relation means its body, which sees nothing of the context but the arguments. */
OWN_FRAME static const Term *relation(Kernel *k, const Context *context, const Term *source)
{
    REQUIRE(k, context->side == BOTH, "a relation stands in a formula about one state");
    const Scope scope = {.within = earlier(k, context, source)};
    const Terms names[2] = {scope.within->parameters, scope.within->results};
    Context inner = {.scope = &scope, .side = BOTH, .in_old = context->in_old, .depth = context->depth};
    FOR_SIDES(side)
        for (size_t i = 0; i < names[side].count; i++) {
            const Term *value = on_side(k, *context, side, source->child[side]->child[i]);
            bind(k, &inner, names[side].items[i], value, side, names[!side]);
        }
    return translate(k, inner, scope.within->body);
}

OWN_FRAME static const Term *application(Kernel *k, const Context *context, const Term *source,
                                         Terms arguments)
{
    const Declaration *function = earlier(k, context, source);
    const Head call = {.op = OP_APPLY, .name = function->name};
    if (function == context->scope->within && context->own_calls) {
        terms_push(k, context->own_calls, term_list(k, OP_LIST, arguments));
        return term_fresh(k, function->type);
    }
    const Side side = function->uses_state ? one_side(k, context) : LEFT;
    Terms state = {0};
    FOR_EACH(read, function->state)
        terms_push(k, &state, state_on(k, read, side));
    return term_make(k, call, terms_join(k, state, arguments));
}

/* `left =:= right`, each read in its own state. */
static const Term *correspond(Kernel *k, const Context *context, const Term *left, const Term *right)
{
    left = on_side(k, *context, LEFT, left);
    return same(k, left, on_side(k, *context, RIGHT, right));
}

OWN_FRAME static const Term *agreement(Kernel *k, const Context *context, const Term *source)
{
    if (!term_is(source, OP_IMAGE))
        return correspond(k, context, source, source);
    const Term *o = fresh_reference(k), *region = on_side(k, *context, LEFT, source->child[0]);
    const Term *member = TERM(k, OP_AND, TERM(k, OP_IN, o, region), is_object(k, o));
    const Terms maps = state_fields(k, source->head.name, LEFT);
    const Term *all = term_constant(k, OP_TRUE);
    FOR_EACH(map, maps)
        all = term_and(k, all, for_all(k, o, member, agree_at(k, o, map)));
    return maps.count ? all : for_all(k, o, member, is_object(k, partner_of(k, LEFT, o)));
}

OWN_FRAME static const Term *image(Kernel *k, const Name *field, Side side, const Term *region)
{
    const Term *all = NULL;
    FOR_EACH(map, state_fields(k, field, side)) {
        const Term *values = term_make(
            k, (Head){.op = OP_VALUES, .name = map->head.name, .annotation = map->type}, TERMS(region, map));
        all = all ? TERM(k, OP_UNION, all, values) : values;
    }
    /* Without a map the image is empty, but its footprint is still that of the region. */
    return all ? all : TERM(k, OP_INTERSECTION, region, term_constant(k, OP_SET));
}

/* On entry, results and locals were zero. The refperm is no part of either state. */
OWN_FRAME static const Term *on_entry(Kernel *k, const Scope *scope, const Term *value)
{
    REQUIRE(k, scope->old, "old() cannot stand here");
    const Terms variables = term_variables(k, value, HAS_LEFT | HAS_RIGHT);
    Terms values = {0};
    FOR_EACH(now, variables) {
        const Declaration *proc = scope->proc[now->head.side];
        const bool was_zero =
            state_is_local(now) && !(proc && names_find(k, proc->parameters, now->head.name));
        terms_push(k, &values, was_zero ? term_zero(k, now->type) : state_entry(k, now));
    }
    return term_substitute(k, value, variables, values);
}

/* The operators whose operands are all read in the same context as they are. */
static const Term *operation(Kernel *k, const Context *context, const Term *source)
{
    const Term *few[3] = {NULL};
    Terms operands = {few, 0, 3};
    FOR_EACH(child, term_children(source))
        terms_push(k, &operands, translate(k, *context, child));
    const Term **x = operands.items;
    unsigned long places;
    switch (source->head.op) {
    case OP_ALLOC: return state_alloc(k, one_side(k, context));
    case OP_FIELD: return TERM(k, OP_GET, state_field(k, source->head.name, one_side(k, context)), x[0]);
    case OP_CELL:
        x[0] = TERM(k, OP_GET, state_elems(k, source->child[0]->type, one_side(k, context)), x[0]);
        return term_list(k, OP_GET, operands);
    case OP_IMAGE: return image(k, source->head.name, one_side(k, context), x[0]);
    case OP_CALL: return application(k, context, source, operands);
    case OP_NOT_IN: return TERM(k, OP_NOT, TERM(k, OP_IN, x[0], x[1]));
    case OP_SUBSET: return subset(k, x[0], x[1]);
    case OP_DISJOINT:
        return subset(k, TERM(k, OP_INTERSECTION, x[0], x[1]), TERM(k, OP_SET, term_constant(k, OP_NULL)));
    case OP_LATER:
        REQUIRE(k, context->side == BOTH, "later() stands in a formula about one state");
        /* It speaks of the objects that exist at the end, and old() would take those back to the start. */
        REQUIRE(k, !context->in_old, "later() stands inside old()");
        return later(k, x[0]);
    case OP_LENGTH:
        REQUIRE(k, source->child[0]->type->kind == TYPE_ARRAY, "only an array has a length");
        one_side(k, context);
        break;
    case OP_LOGICAL:
        REQUIRE(k, context->scope->open && type_is_plain(source->type),
                "a logical variable cannot stand here");
        break;
    case OP_UPDATE:
        REQUIRE(k, type_accepts(source->type->element, source->child[2]->type), "a map has the wrong value");
        break;
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        places = term_is(source->child[1], OP_NUMBER) ? strtoul(source->child[1]->head.name->text, NULL, 10)
                                                      : SHIFT_LIMIT;
        if (places < SHIFT_LIMIT)
            return TERM(k, term_is(source, OP_SHIFT_LEFT) ? OP_MUL : OP_DIV, x[0],
                        term_power(k, (uint32_t)places));
        break;
    default:
        REQUIRE(k, source->head.op < OP_LOGICAL || source->head.op > OP_ZEROS, "%s is no source expression",
                operators[source->head.op].name);
    }
    return term_make(k, source->head, operands);
}

/* Typing lets these operators take any two references, as core terms need. The language does not. */
static bool mixes_classes(const Term *source)
{
    if (!term_is(source, OP_EQ) && !term_is(source, OP_NE) && !term_is(source, OP_SAME) &&
        !term_is(source, OP_ITE))
        return false;
    const Type *a = source->child[source->count - 2]->type, *b = source->child[source->count - 1]->type;
    return !type_accepts(a, b) && !type_accepts(b, a);
}

static const Term *translate(Kernel *k, Context context, const Term *source)
{
    kernel_spend(k, 4);
    REQUIRE(k, ++context.depth <= MAX_TERM_DEPTH, "relations are nested more than %d deep", MAX_TERM_DEPTH);
    REQUIRE(k, context.side != BOTH || type_is_plain(source->type),
            "references and regions of the two sides are compared by =:= alone");
    REQUIRE(k, !mixes_classes(source), "two operands are of different classes");
    const Term *result;
    switch (source->head.op) {
    case OP_NAME: return variable(k, &context, source);
    case OP_OLD:
        context.in_old = true;
        return on_entry(k, context.scope, translate(k, context, source->child[0]));
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR: return quantifier(k, context, source);
    case OP_RELATION: return relation(k, &context, source);
    case OP_LEFT:
    case OP_RIGHT: return on_side(k, context, term_is(source, OP_LEFT) ? LEFT : RIGHT, source->child[0]);
    case OP_BOTH:
        result = on_side(k, context, LEFT, source->child[0]);
        return TERM(k, OP_AND, result, on_side(k, context, RIGHT, source->child[0]));
    case OP_SAME: return correspond(k, &context, source->child[LEFT], source->child[RIGHT]);
    case OP_AGREE:
        result = term_constant(k, OP_TRUE);
        FOR_EACH(argument, term_children(source))
            result = term_and(k, result, agreement(k, &context, argument));
        return result;
    default: return operation(k, &context, source);
    }
}

const Term *meaning(Kernel *k, const Scope *scope, Side side, const Term *source)
{
    return expanded(k, translate(k, (Context){.scope = scope, .side = side}, source));
}

/* `=:=` on regions ignores null, so rLocEq needs every decision of a command to be independent of regions. */
static bool is_executable(Kernel *k, const Term *source, const Declaration *within)
{
    const Op op = source->head.op;
    kernel_spend(k, 2);
    if (op == OP_IN || op == OP_NOT_IN || op == OP_SUBSET || op == OP_DISJOINT)
        return false;
    if ((op == OP_EQ || op == OP_NE) && source->child[0]->type->kind == TYPE_REGION)
        return false;
    if (op == OP_LOGICAL && type_is_ranged(source->type)) /* it could have any value of its sort */
        return false;
    if (!within && (op == OP_EQ || op == OP_NE) && source->child[0]->type->kind == TYPE_TABLE)
        return false;
    if (!within &&
        (op == OP_FORALL || op == OP_EXISTS || (op == OP_CALL && source->head.name->callable->uses_state)))
        return false;
    if (op == OP_CALL && source->head.name->callable != within && !source->head.name->callable->executable)
        return false;
    FOR_EACH(child, term_children(source))
        if (!is_executable(k, child, within))
            return false;
    return true;
}

const Term *meaning_as_run(Kernel *k, const Scope *scope, Side side, const Term *source)
{
    REQUIRE(k, is_executable(k, source, NULL),
            "a command has a quantifier, tests a region, compares maps or calls a function that reads state");
    return translate(k, (Context){.scope = scope, .side = side}, source);
}

void function_define(Kernel *k, Declaration *function)
{
    Terms parameters = {0}, parts = {0};
    Context context = {.scope = &(Scope){.within = function},
                       .side = LEFT,
                       .own_calls = &parts,
                       .uses_state = &function->uses_state};
    FOR_EACH(name, function->parameters) {
        const Head formal = {.op = OP_LOGICAL, .name = name->head.name, .annotation = name->type};
        terms_push(k, &parameters, term_make(k, formal, NO_TERMS));
        bind(k, &context, name, parameters.items[parameters.count - 1], LEFT, NO_TERMS);
    }
    /* A call carries the state that the function reads, so a first pass finds that with its own calls left out. */
    terms_push(k, &parts, function->body ? translate(k, context, function->body) : term_constant(k, OP_TRUE));
    const size_t in_body = parts.count;
    function->recursive = in_body > 1;
    function->uses_length = term_list(k, OP_LIST, parts)->has & HAS_LENGTH;
    if (function->measure) {
        function->rank = expanded(k, translate(k, context, function->measure));
        REQUIRE(k, parts.count == in_body, "a function's measure calls the function");
        terms_push(k, &parts, function->rank);
    }
    function->state = term_variables(k, term_list(k, OP_LIST, parts), HAS_STATE);
    function->formals = terms_join(k, function->state, parameters);
    context.own_calls = NULL;
    function->definition = function->body ? expanded(k, translate(k, context, function->body)) : NULL;
    function->executable = !function->state.count && !function->uses_length &&
                           (!function->body || is_executable(k, function->body, function));
}
