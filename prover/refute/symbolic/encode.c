/* Formulas and expressions. */
#include "prover/refute/symbolic/symbolic.h"
#include "prover/run/formula/quantifier.h"

Context sym_context(const Symbolic *s, Side side, Purpose purpose)
{
    return (Context){.side = side, .purpose = purpose, .guard = s->yes};
}

static Context guarded(Symbolic *s, Context c, Z3_ast condition)
{
    c.guard = sym_and(s, c.guard, condition);
    return c;
}

static Context on_side(Context c, Side side)
{
    c.side = side;
    return c;
}

static Z3_ast give_up(Symbolic *s, const Type *type)
{
    s->too_large = true;
    return sym_zero(s, type);
}

void sym_fault(Symbolic *s, Context c, Z3_ast when)
{
    if (c.purpose == IN_COMMAND)
        s->faulted = sym_or(s, s->faulted, sym_and(s, s->path, sym_and(s, c.guard, when)));
}

Z3_ast sym_read(Symbolic *s, Context c, uint32_t slot, Z3_ast when)
{
    const SideState *state = &s->states[c.side];
    const Heap *heap = state->heap;
    if (heap->readable && slot < heap->first_slots && c.purpose == IN_FOOTPRINT)
        heap->readable[slot] = sym_or(s, heap->readable[slot], sym_and(s, c.guard, when));
    if (heap->readable && slot < heap->first_slots && c.purpose == IN_COMMAND) {
        Z3_ast first = sym_and(s, memory_get(heap, state->now, heap->first_slots + slot),
                               sym_not(s, heap->readable[slot]));
        s->broken = sym_or(s, s->broken, sym_and(s, sym_and(s, s->path, c.guard), sym_and(s, when, first)));
    }
    return memory_get(heap, c.old ? state->entry : state->now, slot);
}

bool sym_variable(Symbolic *s, Context c, const Term *name, uint32_t *slot)
{
    const SideState *state = &s->states[c.side];
    const Terms lists[] = {state->proc->parameters, state->proc->results, state->proc->locals};
    *slot = state->frame;
    for (size_t i = 0; !c.frameless && i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(declared, lists[i]) {
            if (declared->head.name == name->head.name)
                return true;
            ++*slot;
        }
    const Record globals = object_shape(s, state->heap, 0);
    const bool found = record_find(&globals, name->head.name, UINT32_MAX, slot);
    *slot += state->heap->objects[0].base;
    return found;
}

static Z3_ast encode_name(Symbolic *s, Context c, const Term *term)
{
    uint32_t slot;
    for (const Binding *b = c.bindings; b; b = b->next)
        if (b->variable->head.name == term->head.name && (b->side == BOTH || b->side == c.side))
            return b->value;
    if (c.side == BOTH || !sym_variable(s, c, term, &slot))
        return give_up(s, term->type);
    return sym_read(s, c, slot, s->yes);
}

Z3_ast sym_in_range(Symbolic *s, const Object *array, Z3_ast index)
{
    return sym_and(s, sym_binary(s, OP_GE, index, sym_number(s, 0)),
                   sym_binary(s, OP_LT, index, array->length));
}

Z3_ast sym_reaches(Symbolic *s, Side side, const Term *access, Z3_ast reference, uint32_t object,
                   uint32_t *slot)
{
    const Heap *heap = s->states[side].heap;
    const Record shape = object_shape(s, heap, object);
    *slot = 0;
    if (shape.type != access->child[0]->type ||
        (shape.names && !record_find(&shape, access->head.name, UINT32_MAX, slot)))
        return s->no;
    *slot += heap->objects[object].base;
    return sym_has(s, reference, object);
}

/* A field, a cell or a length. */
static Z3_ast encode_access(Symbolic *s, Context c, const Term *term)
{
    const Heap *heap = s->states[c.side].heap;
    Z3_ast reference = sym_term(s, c, term->child[0]), zero = sym_zero(s, term->type), result = zero;
    Z3_ast index = term_is(term, OP_CELL) ? sym_term(s, c, term->child[1]) : NULL;
    sym_fault(s, c, sym_has(s, reference, 0));
    for (uint32_t id = 1, slot = 0; id < heap->count; id++) {
        const Object *object = &heap->objects[id];
        Z3_ast here = sym_reaches(s, c.side, term, reference, id, &slot);
        if (here == s->no)
            continue;
        Z3_ast value = sym_read(s, c, slot, here);
        if (index) {
            Z3_ast inside = sym_in_range(s, object, index);
            sym_fault(s, c, sym_and(s, here, sym_not(s, inside)));
            value = sym_ite(s, inside, sym_typed(s, term->type, Z3_mk_select(s->z, value, index)), zero);
        }
        result = sym_ite(s, here, term_is(term, OP_LENGTH) ? object->length : value, result);
    }
    return result;
}

static Z3_ast add_when(Symbolic *s, Z3_ast region, Z3_ast when, Z3_ast more)
{
    return sym_binary(s, OP_UNION, region, sym_ite(s, when, more, sym_bits(s, 0)));
}

static Z3_ast encode_image(Symbolic *s, Context c, const Term *term)
{
    const Heap *heap = s->states[c.side].heap;
    Z3_ast region = sym_term(s, c, term->child[0]), result = sym_bits(s, 0);
    for (uint32_t id = 1; id < heap->count; id++) {
        const Record shape = object_shape(s, heap, id);
        uint32_t from, to;
        if (!record_span(&shape, term->head.name, &from, &to))
            continue;
        for (uint32_t slot = from; slot < to; slot++) {
            if (type_is_plain(slot_type(&shape, slot)))
                continue;
            Z3_ast here = sym_has(s, region, id), value = sym_read(s, c, heap->objects[id].base + slot, here);
            if (shape.names)
                result = add_when(s, result, here, value);
            for (uint32_t i = 0; !shape.names && i < s->bounds.cells; i++)
                result = add_when(s, result,
                                  sym_and(s, here, sym_in_range(s, &heap->objects[id], sym_number(s, i))),
                                  Z3_mk_select(s->z, value, sym_number(s, i)));
        }
    }
    return result;
}

static Context with_binding(Symbolic *s, Context c, const Term *variable, Side side, Z3_ast value)
{
    const Binding binding = {variable, side, value, c.bindings};
    c.bindings = ARENA_COPY(&s->arena, &binding, 1);
    return c;
}

static uint32_t tried_count(const Symbolic *s, const Type *type)
{
    return type->kind == TYPE_INT ? s->bounds.cells + 2 : 2;
}

/* A few values stand for all: the integers that can index a first array, a datatype's zero, or the region of all
 * objects; and last, one that is the solver's to choose. `heap` is NULL for a plain type. */
static Z3_ast tried_value(Symbolic *s, const Heap *heap, Z3_ast alloc, const Type *type, uint32_t place)
{
    if (place + 1 == tried_count(s, type) && type->kind != TYPE_BOOL)
        return heap_any_value(s, heap, alloc, type);
    return heap ? alloc : sym_from_value(s, type, SMALL(place));
}

/* The conjunction or disjunction of the instances, from the variable at `place` on. */
static Z3_ast encode_instances(Symbolic *s, Context c, const Term *term, size_t place)
{
    const bool paired = term->count == 3, universal = quantifier_is_universal(term);
    const size_t lefts = term->child[0]->count;
    if (place == lefts + (paired ? term->child[1]->count : 0) || !symbolic_spend(s, 1))
        return sym_term(s, c, term->child[term->count - 1]);
    const Side list = place < lefts ? LEFT : RIGHT;
    const Term *variable = term->child[list]->child[list == LEFT ? place : place - lefts];
    const Type *type = variable->type;
    const Side visible =
        paired ? binder_side(variable, list, term_children(term->child[other_side(list)])) : BOTH;
    if (s->exact && type_is_plain(type)) {
        Z3_ast value = sym_fresh(s, sym_sort(s, type));
        Z3_ast body = encode_instances(s, with_binding(s, c, variable, visible, value), term, place + 1);
        s->too_large |= type->kind == TYPE_TABLE && type_is_ranged(type);
        body = (universal ? sym_implies : sym_and)(s, sym_fits(s, type, value), body);
        return Z3_mk_quantifier_const(s->z, universal, 0, 1, (Z3_app[]){Z3_to_app(s->z, value)}, 0, NULL,
                                      body);
    }
    const Side side = paired ? list : c.side;
    if (s->exact || (side == BOTH && !type_is_plain(type)))
        return give_up(s, term->type);

    const Heap *heap = type_is_plain(type) ? NULL : s->states[side].heap;
    Z3_ast alloc = heap ? sym_read(s, on_side(c, side), ALLOC_SLOT, s->no) : NULL;
    Z3_ast all = universal ? s->yes : s->no;
    const bool objects = heap && type->kind != TYPE_REGION;
    for (uint32_t i = 0; i < (objects ? heap->count : tried_count(s, type)); i++) {
        if (objects && heap->objects[i].type != type)
            continue;
        Z3_ast exists = objects ? sym_has(s, alloc, i) : s->yes;
        if (exists == s->no)
            continue;
        Z3_ast value = objects ? sym_bits(s, 1U << i) : tried_value(s, heap, alloc, type, i);
        Z3_ast body = encode_instances(s, with_binding(s, guarded(s, c, exists), variable, visible, value),
                                       term, place + 1);
        all = universal ? sym_and(s, all, sym_implies(s, exists, body))
                        : sym_or(s, all, sym_and(s, exists, body));
    }
    return all;
}

Z3_ast sym_choice(Symbolic *s, const Term *use, const Z3_ast *arguments)
{
    if (operation_is_strict(use->head.op))
        return sym_operation(s, use->head.op, arguments, use->count);
    if (!term_is(use, OP_CALL))
        return Z3_mk_app(s->z, z3_datatype_function(s->m->program->kernel, s->z, s->sorts, use),
                         (unsigned)use->count, arguments);
    if (s->form != FORM_FREE)
        return sym_closed_form(s, use, arguments);
    return sym_apply(s, s->m->roles[use->head.name->callable->index].seed, arguments, use->count, use->type);
}

static Z3_ast encode_application(Symbolic *s, Context c, const Term *term)
{
    const Operation *o = &operations[term->head.op];
    Z3_ast *arguments = ARENA_NEW(&s->arena, Z3_ast, term->count);
    for (size_t i = 0; i < term->count; i++)
        arguments[i] = sym_term(s, c, term->child[i]);
    for (size_t i = 0; i < MAX_DEMANDS && o->domain[i].comparison; i++)
        sym_fault(s, c,
                  sym_binary(s, operations[o->domain[i].comparison].opposite, arguments[term->count - 1],
                             sym_number(s, o->domain[i].bound)));
    if (term_is(term, OP_UPDATE))
        arguments[2] = sym_checked(s, c, term->type->element, term->child[2]->type, arguments[2]);
    const Application application = {term, arguments,
                                     sym_typed(s, term->type, sym_choice(s, term, arguments))};
    if (o->fault || term_is(term, OP_CALL) || term_is(term, OP_SELECT))
        g_array_append_val(s->applications, application);
    return application.result;
}

static Z3_ast encode_definition(Symbolic *s, Context c, const Term *term)
{
    const Declaration *callee = term->head.name->callable;
    const Terms formals[2] = {callee->parameters, callee->results};
    const bool relation = term_is(term, OP_RELATION);
    Context inner = c;
    inner.bindings = NULL;
    inner.frameless = true;
    inner.purpose = c.purpose == IN_COMMAND ? IN_FORMULA : c.purpose;
    FOR_SIDES(side)
        for (size_t i = 0; i < formals[side].count; i++) {
            const Term *formal = formals[side].items[i];
            Z3_ast value = relation ? sym_term(s, on_side(c, side), term->child[side]->child[i])
                                    : sym_term(s, c, term->child[i]);
            inner =
                with_binding(s, inner, formal,
                             relation ? binder_side(formal, side, formals[other_side(side)]) : BOTH, value);
        }
    if (!callee->measure || inner.unfoldings++ <= s->bounds.depth)
        return sym_term(s, inner, callee->body);
    /* States that need a deeper recursion are left out. */
    s->facts =
        sym_and(s, s->facts, sym_not(s, sym_and(s, c.purpose == IN_COMMAND ? s->path : s->yes, c.guard)));
    return s->exact ? give_up(s, term->type) : sym_zero(s, term->type);
}

static Z3_ast encode_branching(Symbolic *s, Context c, const Term *term)
{
    const Op op = term->head.op;
    Z3_ast test = sym_term(s, c, term->child[0]), taken = op == OP_OR ? sym_not(s, test) : test;
    Z3_ast first =
        taken == s->no ? sym_zero(s, term->type) : sym_term(s, guarded(s, c, taken), term->child[1]);
    if (op == OP_ITE)
        return test == s->yes
                   ? first
                   : sym_ite(s, test, first, sym_term(s, guarded(s, c, sym_not(s, test)), term->child[2]));
    return (op == OP_AND ? sym_and : op == OP_OR ? sym_or : sym_implies)(s, test, first);
}

static Z3_ast dispatch(Symbolic *s, Context c, const Term *term)
{
    const Term *const *child = term->child;
    const Op op = term->head.op;
    Z3_ast result = NULL;
    switch (op) {
    case OP_NUMBER: return Z3_mk_numeral(s->z, term->head.name->text, s->integer);
    case OP_TRUE: return s->yes;
    case OP_FALSE:
    case OP_NULL: return sym_zero(s, term->type);
    case OP_NAME: return encode_name(s, c, term);
    case OP_LOGICAL: return sym_read(s, on_side(c, LEFT), sym_fixed_slot(s, term), s->yes);
    case OP_NOT: return sym_not(s, sym_term(s, c, child[0]));
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES:
    case OP_ITE: return encode_branching(s, c, term);
    case OP_CALL:
        return (term->head.name->callable->body ? encode_definition : encode_application)(s, c, term);
    case OP_RELATION: return encode_definition(s, c, term);
    case OP_CONSTRUCT:
    case OP_SELECT:
    case OP_IS: return encode_application(s, c, term);
    case OP_NARROW: return sym_checked(s, c, term->type, child[0]->type, sym_term(s, c, child[0]));
    case OP_WRAP: return sym_wrap(s, term->type, sym_term(s, c, child[0]));
    case OP_SET:
        result = sym_bits(s, 0);
        for (size_t i = 0; i < term->count; i++)
            result = sym_binary(s, OP_UNION, result, sym_term(s, c, child[i]));
        return result;
    case OP_ALLOC: return c.side == BOTH ? give_up(s, term->type) : sym_read(s, c, ALLOC_SLOT, s->yes);
    case OP_FIELD:
    case OP_CELL:
    case OP_LENGTH: return c.side == BOTH ? give_up(s, term->type) : encode_access(s, c, term);
    case OP_IMAGE: return c.side == BOTH ? give_up(s, term->type) : encode_image(s, c, term);
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR: return encode_instances(s, c, term, 0);
    case OP_OLD: c.old = true; return sym_term(s, c, child[0]);
    case OP_LEFT:
    case OP_RIGHT: return sym_term(s, on_side(c, op == OP_LEFT ? LEFT : RIGHT), child[0]);
    case OP_BOTH:
        result = sym_term(s, on_side(c, LEFT), child[0]);
        return sym_and(s, result, sym_term(s, on_side(c, RIGHT), child[0]));
    case OP_SAME:
    case OP_AGREE:
    case OP_LATER: return sym_agreement(s, c, term);
    default: return operation_is_strict(op) ? encode_application(s, c, term) : give_up(s, term->type);
    }
}

Z3_ast sym_term(Symbolic *s, Context c, const Term *term)
{
    if (!symbolic_spend(s, 1))
        return sym_zero(s, term->type);
    s->nesting++;
    Z3_ast result = dispatch(s, c, term);
    s->nesting--;
    return result;
}

Z3_ast sym_all(Symbolic *s, Context c, Terms formulas)
{
    Z3_ast all = s->yes;
    FOR_EACH(formula, formulas)
        all = sym_and(s, all, sym_term(s, c, formula));
    return all;
}
