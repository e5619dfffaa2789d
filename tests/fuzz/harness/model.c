#include "tests/fuzz/harness/model.h"

#include <stdio.h>
#include <string.h>

#include "checker/logic/logic.h"
#include "prover/support/show.h"

int below(Model *m, int bound)
{
    g_assert(bound > 0);
    return (int)(g_rand_int(m->random) % (guint32)bound);
}

bool chance(Model *m, int percent)
{
    return below(m, 100) < percent;
}

int wrapped(int number)
{
    return ((number - LOWEST) % INTS + INTS) % INTS + LOWEST;
}

int length_of(int reference)
{
    static const int lengths[REFS] = {0, 0, 0, 0, 0, 1, 1, 2};
    return lengths[reference];
}

size_t width_of(const Type *type)
{
    if (type->element && !type->tag)
        return (type->kind == TYPE_MAP ? REFS : INTS) * width_of(type->element);
    return type->kind == TYPE_REGION ? REFS : 1;
}

const Type *leaf_of(Kernel *k, const Type *type)
{
    if (type->element && !type->tag)
        return leaf_of(k, type->element);
    return type->kind == TYPE_REGION ? type_basic(k, TYPE_BOOL) : type;
}

int size_of(const Type *scalar)
{
    if (scalar->kind != TYPE_DATA)
        return scalar->kind == TYPE_BOOL ? 2 : scalar->kind == TYPE_INT ? INTS : REFS;
    int size = 0;
    for (const Declaration *c = constructor_after(scalar, NULL); c; c = constructor_after(scalar, c)) {
        int product = 1;
        FOR_EACH(selector, c->parameters)
            product *= size_of(selector->type);
        size += product;
    }
    return size;
}

bool is_within(const Model *m, const Type *scalar, int value)
{
    return !scalar->bits || (value >= 0 && value < (m->exact ? 256 : 2));
}

bool has_field_named(const Model *m, int object, const Name *field)
{
    const Type *type = m->types[object];
    if (!type || type->kind == TYPE_ARRAY)
        return type && name_is(field, "elems");
    return names_find(m->k, type->declaration->parameters, field);
}

static size_t *place_of(Model *m, const Term *variable)
{
    if (variable->id >= m->places->len)
        g_array_set_size(m->places, variable->id + 1);
    return &g_array_index(m->places, size_t, variable->id);
}

Cell *cells_of(Model *m, const Term *variable, Side side)
{
    if (!*place_of(m, variable)) {
        size_t first = m->used;
        if (term_is(variable, OP_NAME)) {
            first = (size_t)(cells_of(m, state_variable(m->k, variable, LEFT), LEFT) - m->cells);
        } else {
            REQUIRE(m->k, !m->side || !term_is(variable, OP_STATE), "the model lacks a state variable");
            REQUIRE(m->k, first + width_of(variable->type) <= MAX_CELLS, "the model is full");
            m->used += width_of(variable->type);
        }
        *place_of(m, variable) = first + 1;
    }
    return m->cells + *place_of(m, variable) - 1 + (term_is(variable, OP_NAME) ? side * m->side : 0);
}

static void add_variable(Model *m, const Term *variable)
{
    if (!terms_contain(m->k, m->variables, variable))
        terms_push(m->k, &m->variables, variable);
    cells_of(m, variable, LEFT);
}

void model_init(Model *m, Kernel *k, GRand *random)
{
    const Type *node = name_intern(k, "Node")->type, *bag = name_intern(k, "Bag")->type,
               *integer = type_basic(k, TYPE_INT), *array = type_of(k, TYPE_ARRAY, integer);
    *m = (Model){.k = k,
                 .random = random,
                 .places = g_array_new(FALSE, TRUE, sizeof(size_t)),
                 .types = {NULL, node, node, node, bag, array, array, array}};
    add_variable(m, state_alloc(k, LEFT));
    add_variable(m, state_refperm(k, LEFT));
    FOR_EACH(map, k->heap)
        add_variable(m, map);
    FOR_EACH(global, k->globals)
        add_variable(m, global);
    m->locals = m->used;
    const Declaration *scope = name_intern(k, "scope")->callable;
    const Terms locals[] = {scope->parameters, scope->results,
                            TERMS(term_name(k, "$0", integer), term_name(k, "$0", node))};
    for (size_t i = 0; i < G_N_ELEMENTS(locals); i++)
        FOR_EACH(name, locals[i])
            add_variable(m, state_variable(k, name, LEFT));
    const size_t side = m->used;
    FOR_EACH(variable, m->variables)
        cells_of(m, state_on(k, variable, RIGHT), RIGHT);
    m->side = side;
}

void model_clear(Model *m)
{
    g_array_unref(m->places);
}

static int any_value(Model *m, const Type *scalar)
{
    return below(m, size_of(scalar)) + (scalar->kind == TYPE_INT ? LOWEST : 0);
}

/* `model` is NULL, or a value to imitate. */
static void draw_proper(Model *m, const Cell *alloc, const Type *type, Cell *value, const Cell *model)
{
    if (type->kind == TYPE_REGION) {
        const bool imitates = model && chance(m, 85);
        for (int o = 0; o < REFS; o++)
            value[o] = (Cell)((!o || alloc[o]) && (imitates ? model[o] : chance(m, 40)));
        return;
    }
    if (type->kind == TYPE_TABLE) {
        for (int i = 0; i < INTS; i++)
            draw_proper(m, alloc, type->element, value + i, model ? model + i : NULL);
        return;
    }
    for (int tries = 0; tries < 12; tries++) {
        *value = (Cell)(model && !tries && chance(m, 85) ? *model : any_value(m, type));
        if (!type->tag ? is_within(m, type, *value)
                       : (*value ? alloc[*value] && m->types[*value] == type : model && !*model))
            return;
    }
    *value = 0;
}

static void draw_variable(Model *m, const Term *variable, Side side, bool alike)
{
    const Cell *alloc = m->cells + side * m->side, *left = cells_of(m, variable, LEFT);
    Cell *value = cells_of(m, variable, LEFT) + side * m->side;
    if (state_is(variable, STATE_VARIABLE)) {
        draw_proper(m, alloc, variable->type, value, alike ? left : NULL);
        return;
    }
    const Type *held = variable->type->element;
    const bool cells = held->kind == TYPE_CELLS;
    memset(value, 0, width_of(variable->type) * sizeof(Cell));
    for (int o = 1; o < REFS; o++)
        if (alloc[o] && has_field_named(m, o, variable->head.name))
            for (int i = 0; i < (cells ? length_of(o) : 1); i++) {
                const size_t at = (size_t)o * width_of(held) + (size_t)(cells ? i - LOWEST : 0);
                draw_proper(m, alloc, cells ? held->element : held, value + at, alike ? left + at : NULL);
            }
}

static void draw_variables(Model *m, bool alike)
{
    FOR_SIDES(side)
        FOR_EACH(variable, m->variables)
            if (state_is(variable, STATE_VARIABLE) || state_is(variable, STATE_FIELD))
                draw_variable(m, variable, side, alike && side == RIGHT);
}

void model_randomise(Model *m, const Term *term)
{
    Cell *alloc[2] = {m->cells, m->cells + m->side}, *partner[2] = {alloc[LEFT] + REFS, alloc[RIGHT] + REFS};
    const bool alike = chance(m, 75);
    for (int o = 0; o < REFS; o++) {
        alloc[LEFT][o] = (Cell)(o && chance(m, 60));
        alloc[RIGHT][o] = (Cell)(alike && chance(m, 95) ? alloc[LEFT][o] : o && chance(m, 60));
        partner[LEFT][o] = partner[RIGHT][o] = 0;
    }
    for (int o = 1; o < REFS; o++) {
        const int other = chance(m, alike ? 95 : 30) ? o : below(m, REFS);
        if (alloc[LEFT][o] && alloc[RIGHT][other] && m->types[o] == m->types[other] &&
            !partner[RIGHT][other]) {
            partner[LEFT][o] = (Cell)other;
            partner[RIGHT][other] = (Cell)o;
        }
    }
    draw_variables(m, alike);
    const Terms logical = term_variables(m->k, term, HAS_LOGICAL | HAS_LEVEL);
    FOR_EACH(variable, logical) {
        Cell *value = cells_of(m, variable, LEFT);
        /* rTrans asks for this map, which chance would never draw. */
        const bool is_identity = variable->head.name && name_is(variable->head.name, "id") && chance(m, 80);
        for (size_t i = 0; i < width_of(variable->type); i++)
            value[i] =
                (Cell)(is_identity ? alloc[LEFT][i] * (int)i : any_value(m, leaf_of(m->k, variable->type)));
    }
}

void model_advance(Model *m)
{
    FOR_SIDES(side)
        for (size_t o = 1; o < REFS; o++)
            if (chance(m, 40))
                m->cells[side * m->side + o] = 1;
    Cell *partner[2] = {m->cells + REFS, m->cells + m->side + REFS};
    for (int o = 1; o < REFS; o++)
        if (m->cells[o] && m->cells[m->side + o] && !partner[LEFT][o] && !partner[RIGHT][o] && chance(m, 50))
            partner[LEFT][o] = partner[RIGHT][o] = (Cell)o;
    draw_variables(m, chance(m, 75));
}

void model_print(Model *m, const Term *term)
{
    const Term *with_heap = TERM(m->k, OP_LIST, state_alloc(m->k, LEFT), state_alloc(m->k, RIGHT), term);
    const Terms variables = term_variables(m->k, with_heap, HAS_STATE | HAS_LOGICAL | HAS_LEVEL);
    FOR_EACH(variable, variables) {
        g_autoptr(GString) line = g_string_new("  ");
        show_term(line, variable);
        g_string_append(line, " =");
        for (size_t i = 0; i < width_of(variable->type); i++)
            g_string_append_printf(line, " %d", cells_of(m, variable, LEFT)[i]);
        puts(line->str);
    }
}
