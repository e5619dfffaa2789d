#include "prover/run/generate/generate.h"

#include "prover/run/formula/agreement.h"
#include "prover/run/formula/choice.h"
#include "prover/run/origin.h"

enum { MAX_LENGTH = 40, MAX_LITERAL_LENGTH = 5000, MAX_DRAWN_OBJECTS = 48, MAX_KEYS = 48, MAX_ROWS = 6 };

typedef struct {
    Repair r;
    Recipe recipe;
    uint64_t habits; /* what is decided once for the whole start, such as which fields ascend */
} Generator;

static bool chance(Generator *g, uint32_t percent)
{
    return random_chance(&g->r.random, percent);
}

static uint32_t below(Generator *g, uint32_t bound)
{
    return random_below(&g->r.random, bound);
}

/* A number of the program's, or one at which a machine integer or a long computation may change its ways. */
static Value draw_landmark(Generator *g)
{
    Machine *m = g->r.m;
    if (!m->literal_count || chance(g, 10))
        return value_apply(&m->arena, OP_MUL, SMALL(INT64_C(1) << below(g, 33)),
                           SMALL(chance(g, 75) ? 1 : INT64_C(1) << 32));
    const Value literal = m->literals[below(g, m->literal_count)];
    return chance(g, 85) ? literal
                         : value_apply(&m->arena, OP_MUL, literal, m->literals[below(g, m->literal_count)]);
}

static Value draw_integer(Generator *g)
{
    Arena *arena = &g->r.m->arena;
    if (g->recipe.base && chance(g, 65))
        return SMALL(g->recipe.base + below(g, g->recipe.size + 1));
    if (g->recipe.use_literals && chance(g, 35)) {
        const Value landmark = draw_landmark(g), offset = SMALL(chance(g, 50) ? 0 : (int64_t)below(g, 4) - 1);
        return value_apply(arena, chance(g, 15) ? OP_SUB : OP_ADD, offset, landmark);
    }
    const int64_t number = below(g, g->recipe.size + 1);
    return SMALL(chance(g, g->recipe.oddness) ? -1 - number / 2 : number);
}

static Value draw_plain(Generator *g, const Type *type);

/* A map of maps is likely to be a memory, whose rows are read in strides. Some maps have only a few values, so that
 * they are often equal, and some have large ones, as a table of sizes must. */
static Value draw_map(Generator *g, const Type *element, bool is_row)
{
    Arena *arena = &g->r.m->arena;
    const Recipe recipe = g->recipe;
    const bool has_rows = element->kind == TYPE_TABLE;
    const uint32_t count = MIN(recipe.size * (is_row ? 6 : 1), has_rows ? MAX_ROWS : MAX_KEYS),
                   habit = below(g, 8);
    g->recipe.size = has_rows || habit > 4 ? recipe.size
                     : habit == 0          ? 1
                     : is_row              ? recipe.size
                                           : 8 * recipe.size + 32;
    g->recipe.oddness = chance(g, 70) ? recipe.oddness / 8 : recipe.oddness;
    Value values[MAX_KEYS + 1];
    for (uint32_t key = 0; key <= count; key++) {
        values[key] = has_rows ? draw_map(g, element->element, true) : draw_plain(g, element);
        values[key] = value_known(values[key]) ? values[key] : ZERO;
    }
    g->r.m->work += count / 4;
    g->recipe = recipe;
    return map_of(arena, chance(g, is_row ? 70 : 20) ? ZERO : values[count], values, count);
}

static Value draw_plain(Generator *g, const Type *type)
{
    Arena *arena = &g->r.m->arena;
    if (type->kind == TYPE_TABLE && type->depth <= 2)
        return draw_map(g, type->element, false);
    if (type->bits && chance(g, g->recipe.use_literals ? 25 : g->recipe.oddness / 2))
        return random_extreme(arena, &g->r.random, type);
    return type->kind == TYPE_INT ? integer_wrap(arena, type, draw_integer(g))
                                  : random_plain(arena, &g->r.random, type, g->recipe.size);
}

/* The integers of a field or an array are sometimes sorted or count down, as invariants often ask. */
static Value draw_in_sequence(Generator *g, const Type *type, uint64_t habit, int64_t place,
                              int64_t remaining)
{
    const int64_t kind = type->kind == TYPE_INT ? (int64_t)(mix(g->habits, habit) % 8) : 7;
    return kind > 2 ? draw_plain(g, type)
                    : integer_wrap(&g->r.m->arena, type,
                                   SMALL(kind ? remaining + kind - 1 : 2 * place + below(g, 3)));
}

static Value draw_reference(Generator *g, Side side, const Type *type, uint32_t length, uint32_t depth);

static uint32_t draw_length(Generator *g)
{
    return below(g, MIN(g->recipe.size, MAX_LENGTH) + 1);
}

static uint32_t draw_array(Generator *g, Side side, const Type *type, uint32_t depth)
{
    Machine *m = g->r.m;
    uint32_t length = draw_length(g);
    const Value long_one =
        g->recipe.use_literals && chance(g, g->recipe.base ? 90 : 30) ? draw_integer(g) : ZERO;
    if (!long_one.box && long_one.small > 0 && long_one.small <= MAX_LITERAL_LENGTH)
        length = (uint32_t)long_one.small;
    if (!type_is_plain(type->element) || depth > 0)
        length = MIN(length, 5);
    const uint32_t array = state_allocate(&m->arena, m->run[side].now, type, length);
    Value *cells = m->run[side].now->records[array].slots;
    for (uint32_t i = 0; i < length; i++, m->work++)
        if (type_is_plain(type->element))
            cells[i] = draw_in_sequence(g, type->element, array, i, length - 1 - i);
        else if (type->element->kind != TYPE_REGION)
            cells[i] = draw_reference(g, side, type->element, 1 + below(g, 2), depth + 1);
    return array;
}

/* An object that heads a list or tree of `length` objects of its class. */
static uint32_t draw_object(Generator *g, Side side, const Type *type, uint32_t length, uint32_t depth)
{
    Machine *m = g->r.m;
    uint32_t object = state_allocate(&m->arena, m->run[side].now, type, 0), links = 0, rest = length - 1;
    const Record record = m->run[side].now->records[object];
    for (uint32_t slot = 0; slot < record.count; slot++)
        links += slot_type(&record, slot) == type;
    const uint64_t role = m->roles[type->declaration->index].seed;
    /* With several links, either one of them makes a list, or they share the rest as a tree. */
    const uint32_t spine = (uint32_t)(mix(g->habits, role) % (links + 1)) + 1;
    const bool tree = spine > links;
    for (uint32_t slot = 0; slot < record.count; slot++, m->work++) {
        const Type *field = slot_type(&record, slot);
        if (type_is_plain(field)) {
            record.slots[slot] = draw_in_sequence(g, field, mix(role, slot), object, length - 1);
        } else if (field == type) {
            const uint32_t share = !tree        ? (links == spine ? rest : 0)
                                   : links == 1 ? rest
                                                : below(g, rest + 1);
            record.slots[slot] = draw_reference(g, side, field, share, depth);
            rest -= share;
            links--;
        } else if (field->kind != TYPE_REGION) {
            record.slots[slot] =
                draw_reference(g, side, field, depth > 2 ? 0 : 1 + draw_length(g), depth + 1);
        }
    }
    return object;
}

static Value draw_reference(Generator *g, Side side, const Type *type, uint32_t length, uint32_t depth)
{
    Machine *m = g->r.m;
    const uint32_t count = m->run[side].now->count;
    /* A long list must have a fair chance to come out whole. */
    const uint32_t oddness = g->recipe.oddness / MAX(length / 3, 1);
    const uint32_t shared =
        chance(g, oddness) ? repair_pick(&g->r, side, region_below(&m->arena, count), type) : 0;
    if (shared || length == 0 || count > MAX_DRAWN_OBJECTS || chance(g, oddness / 3))
        return SMALL(shared);
    return SMALL(type->kind == TYPE_ARRAY ? draw_array(g, side, type, depth)
                                          : draw_object(g, side, type, length, depth));
}

static Value draw_region(Generator *g, Side side, uint32_t owner)
{
    Machine *m = g->r.m;
    const State *state = m->run[side].now;
    const bool in_field = owner != FRAME && owner != GLOBALS;
    switch (below(g, in_field ? 8 : 4)) {
    case 0:
    case 1: return region_with(&m->arena, region_below(&m->arena, state->count), 0, chance(g, 75));
    case 2: return repair_invent(&g->r, side, type_basic(m->program->kernel, TYPE_REGION));
    default: return ZERO;
    }
}

static Value draw_variable(Generator *g, Side side, const Type *type)
{
    if (type_is_plain(type))
        return draw_plain(g, type);
    return draw_reference(g, side, type, MAX(draw_length(g), type->kind == TYPE_ARRAY || chance(g, 70)), 0);
}

static void draw_side(Generator *g, Side side)
{
    Machine *m = g->r.m;
    State *state = m->run[side].now;
    for (Location at = NO_LOCATION; state_next_input(state, &at) && is_variable(at);) {
        const Type *type = location_type(state, at);
        if (type->kind != TYPE_REGION)
            *state_slot(state, at) = draw_variable(g, side, type);
    }
    /* Objects that only a region or a quantifier reaches. */
    for (const Type *const *type = m->types; *type; type++)
        while (chance(g, state->count == 1 ? 50 : 15))
            draw_reference(g, side, *type, 1 + below(g, 3), 0);
    for (Location at = NO_LOCATION; state_next_input(state, &at); m->work++)
        if (location_type(state, at)->kind == TYPE_REGION)
            *state_slot(state, at) = draw_region(g, side, at.record);
}

/* Repairs what the precondition says of the left state alone. */
static void repair_left(Generator *g, const Term *formula, unsigned depth)
{
    const Op op = formula->head.op;
    if (op == OP_BOTH || op == OP_LEFT)
        repair_all(&g->r, &(Environment){.side = LEFT, .frame = SEES_SIGNATURE}, term_children(formula), 6);
    for (size_t i = 0; op == OP_AND && depth < MAX_NESTING / 4 && i < formula->count; i++)
        repair_left(g, formula->child[i], depth + 1);
}

/* Makes the right state a copy of the left, with every object paired. */
static void draw_twin(Generator *g)
{
    Machine *m = g->r.m;
    State *left = m->run[LEFT].now, *right = m->run[RIGHT].now;
    const State *copy = state_copy(&m->arena, left);
    right->records = copy->records;
    right->count = right->capacity = copy->count;
    for (uint32_t object = 1; object < left->count; object++)
        refperm_connect(m, object, object);
    for (uint32_t slot = 0; slot < right->proc->parameters.count; slot++) {
        const Term *name = right->frame.names[slot];
        uint32_t same, count = (uint32_t)left->proc->parameters.count;
        if (!record_find(&left->frame, name->head.name, count, &same))
            same = slot;
        right->frame.slots[slot] = same < count && slot_type(&left->frame, same) == name->type
                                       ? left->frame.slots[same]
                                   : name->type->kind == TYPE_REGION ? draw_region(g, RIGHT, FRAME)
                                                                     : draw_variable(g, RIGHT, name->type);
    }
}

static Value redraw(Generator *g, Side side, Location at)
{
    const Type *type = location_type(g->r.m->run[side].now, at);
    if (type->kind == TYPE_REGION)
        return draw_region(g, side, at.record);
    return is_variable(at) || type_is_plain(type) ? draw_variable(g, side, type)
                                                  : repair_invent(&g->r, side, type);
}

/* Lets the twins differ. The repair takes back what the precondition forbids. */
static void perturb(Generator *g)
{
    static const uint32_t rates[] = {0, 25, 60, 100};
    State *state = g->r.m->run[RIGHT].now;
    const uint32_t variables = rates[1 + below(g, 3)], fields = rates[below(g, 4)],
                   links = chance(g, 30) ? 30 : 0;
    const uint32_t count = state->count;
    for (Location at = NO_LOCATION;
         state_next_input(state, &at) && (at.record == FRAME || at.record < count);) {
        const bool plain = type_is_plain(location_type(state, at));
        g->r.m->work++;
        if (chance(g, !plain ? links : is_variable(at) ? variables : fields))
            *state_slot(state, at) = redraw(g, RIGHT, at);
    }
    for (uint32_t object = 1; object < count; object++)
        if (chance(g, links / 2))
            refperm_disconnect(g->r.m, RIGHT, object);
}

bool generate_start(Machine *m, Terms requires, Recipe recipe, Start *start)
{
    static const uint32_t biases[] = {50, 90, 100, 10};
    Generator g = {.r = {m, {mix(recipe.seed, 0)}, .size = recipe.size, .side = BOTH},
                   .recipe = recipe,
                   .habits = mix(recipe.seed, 1)};
    g.r.bias = biases[below(&g, G_N_ELEMENTS(biases))];
    *start = machine_blank_start(m, random_next(&g.r.random));
    machine_visit(m, start);
    machine_allow(m, recipe.work);
    axioms_suit(g.r);
    machine_allow(m, recipe.work);

    const Environment env = clause_environment(m);
    const bool is_drawn = m->program->origin && m->program->origin->draw(m, recipe);
    if (!is_drawn)
        draw_side(&g, LEFT);
    if (!is_drawn && env.side == BOTH) {
        FOR_EACH(formula, requires)
            repair_left(&g, formula, 0);
        if (chance(&g, recipe.oddness)) {
            draw_side(&g, RIGHT);
        } else {
            draw_twin(&g);
            perturb(&g);
        }
    }
    const bool found = repair_all(&g.r, &env, requires, 10);
    *start = m->start;
    return found && (!recipe.steered || steer_start(m, requires, recipe, start));
}
