/* Between scenes and the interpreter's states. */
#include "prover/c/scene.h"

Wide wide_of(Value value)
{
    if (!value.box || !value_known(value))
        return value.small;
    uint64_t words[2] = {0, 0};
    mpz_t number;
    mpz_init(number);
    integer_export(value, number);
    const int sign = mpz_sgn(number);
    mpz_tdiv_r_2exp(number, number, 120);
    mpz_export(words, NULL, -1, sizeof *words, 0, 0, number);
    mpz_clear(number);
    return sign * ((Wide)words[1] << 64 | words[0]);
}

Value wide_value(Machine *m, Wide number)
{
    if (number == (int64_t)number)
        return SMALL((int64_t)number);
    const Value high = value_apply(&m->arena, OP_MUL, wide_value(m, number >> 32), SMALL(INT64_C(1) << 32));
    return value_apply(&m->arena, OP_ADD, high, SMALL((uint32_t)number));
}

Wide wide_wrapped(Wide number, const Item *type)
{
    const Wide range = (Wide)1 << 8 * type->size, least = type->is_signed ? -range / 2 : 0;
    return type->kind == C_INTEGER ? ((number - least) & (range - 1)) + least : number;
}

/* The variable that has this name and then this suffix. */
static Value *find_global(State *state, const char *name, const char *suffix, const Type **type)
{
    const Record *globals = &state->records[GLOBALS];
    for (uint32_t slot = 0; slot < globals->count; slot++) {
        const char *text = globals->names[slot]->head.name->text;
        if (g_str_has_prefix(text, name) && g_str_equal(text + strlen(name), suffix)) {
            *type = slot_type(globals, slot);
            return &globals->slots[slot];
        }
    }
    return NULL;
}

Value *global_named(State *state, const char *name)
{
    return find_global(state, name, "", &(const Type *){NULL});
}

Wide size_of_block(State *state, Wide block)
{
    const Value *sizes = global_named(state, MEM_SIZE);
    return sizes && block == (int64_t)block ? wide_of(map_at(*sizes, SMALL((int64_t)block))) : 0;
}

/* The variable or memory that holds the cell, or with `is_offset`, the offset of a pointer there. */
static Value *holder_of(State *state, const Cell *cell, bool is_offset, const Type **type)
{
    static const char *const widths[] = {[1] = "8", [2] = "16", [4] = "32", [8] = "64"};
    if (cell->place >= 0) {
        *type = slot_type(&state->frame, (uint32_t)cell->place + is_offset);
        return &state->frame.slots[cell->place + is_offset];
    }
    if (cell->variable)
        return find_global(state, cell->variable, is_offset ? "'at" : "", type);
    if (cell->type->kind == C_POINTER || cell->type->kind == C_BOOL)
        return find_global(state,
                           cell->type->kind == C_BOOL ? "mem'bool"
                           : is_offset                ? MEM_OFFSET
                                                      : MEM_BLOCK,
                           "", type);
    if (cell->type->kind == C_FLOAT)
        return find_global(state, "mem'f", widths[cell->type->size], type);
    Value *memory = find_global(state, "mem'i", widths[cell->type->size], type);
    return memory ? memory : find_global(state, "mem'u", widths[cell->type->size], type);
}

static unsigned keys_of(const Cell *cell, int64_t *keys)
{
    memcpy(keys, cell->indices, sizeof cell->indices);
    if (!cell->thing->block)
        return cell->depth;
    keys[0] = cell->thing->block;
    keys[1] = cell->offset;
    return 2;
}

bool cell_read(State *state, const Cell *cell, Scalar *value)
{
    int64_t keys[MAX_DEPTH];
    const unsigned depth = keys_of(cell, keys);
    if (cell->place < 0 && !cell->variable && !cell->thing->block)
        return false;
    for (int part = 0; part <= (cell->type->kind == C_POINTER); part++) {
        const Value *holder = holder_of(state, cell, part, &(const Type *){NULL});
        if (!holder)
            return false;
        Value inner = *holder;
        for (unsigned i = 0; i < depth; i++)
            inner = map_at(inner, SMALL(keys[i]));
        *(part ? &value->at : &value->it) = wide_wrapped(wide_of(inner), cell->type);
    }
    return true;
}

static Value updated(Machine *m, Value map, const Type *type, const int64_t *keys, unsigned depth,
                     Wide number)
{
    if (depth == 0)
        return type->bits ? integer_wrap(&m->arena, type, wide_value(m, number)) : wide_value(m, number);
    return map_with(&m->arena, map, SMALL(*keys),
                    updated(m, map_at(map, SMALL(*keys)), type->element, keys + 1, depth - 1, number));
}

void cell_write(Machine *m, State *state, const Cell *cell, Scalar value)
{
    int64_t keys[MAX_DEPTH];
    const unsigned depth = keys_of(cell, keys);
    for (int part = 0; part <= (cell->type->kind == C_POINTER); part++) {
        const Type *type = NULL;
        Value *holder = holder_of(state, cell, part, &type);
        if (holder)
            *holder = updated(m, *holder, type, keys, depth, part ? value.at : value.it);
    }
}

void entry_set(Machine *m, State *state, const char *name, int64_t block, int64_t offset, Wide number)
{
    const Type *type = NULL;
    Value *map = find_global(state, name, "", &type);
    if (map)
        *map = updated(m, *map, type, (int64_t[]){block, offset},
                       type->kind != TYPE_TABLE ? 0
                       : offset < 0             ? 1
                                                : 2,
                       number);
}

/* New memory is full of one byte, as it is in a reproducer. */
static void fill_with_junk(Machine *m, State *state)
{
    const Record *globals = &state->records[GLOBALS];
    const uint64_t junk = UINT64_MAX / UINT8_MAX * JUNK_BYTE;
    for (uint32_t slot = 0; slot < globals->count; slot++) {
        const char *name = globals->names[slot]->head.name->text;
        const Type *type = slot_type(globals, slot);
        Value value = g_str_equal(name, "mem'f32")    ? SMALL(~(int64_t)(junk & INT32_MAX))
                      : g_str_equal(name, "mem'f64")  ? SMALL(~(int64_t)(junk & INT64_MAX))
                      : g_str_equal(name, MEM_OFFSET) ? SMALL((int64_t)junk)
                                                      : ZERO;
        if (g_str_equal(name, MEM_SIZE))
            globals->slots[slot] = map_constant(&m->arena, SMALL(-1));
        if (!g_str_has_prefix(name, "mem'") || type->kind != TYPE_TABLE || type->element->kind != TYPE_TABLE)
            continue;
        if (type->element->element->bits)
            value = integer_wrap(&m->arena, type->element->element, SMALL((int64_t)junk));
        globals->slots[slot] = map_constant(&m->arena, map_constant(&m->arena, value));
    }
}

void scene_write(Machine *m, const Scene *scene, const Start *start)
{
    FOR_SIDES(side) {
        State *state = start->state[side];
        fill_with_junk(m, state);
        entry_set(m, state, MEM_SIZE, 0, -1, 0);
        entry_set(m, state, MEM_NEXT, 0, -1, MALLOC_BLOCKS);
        entry_set(m, state, MEM_FRAME, 0, -1, FIRST_LOCAL_BLOCK);
        for (int i = 0; (uint64_t)scene->failures >> i; i++)
            if (scene->failures >> i & 1)
                entry_set(m, state, MEM_SIZE, MALLOC_BLOCKS + i, -1, 0);
        EACH(const Thing, thing, scene->things) {
            if (thing->block)
                entry_set(m, state, MEM_SIZE, thing->block, -1, thing_size(thing));
            if (thing->block > 0 && !thing->item)
                entry_set(m, state, MEM_HEAP, thing->block, -1, thing->count > 0);
        }
        EACH(const Item, fact, scene->claim->facts)
            entry_set(m, state, fact->rel, fact->block, fact->offset,
                      wide_of(integer_parse(&m->arena, fact->text)));
        EACH(const Cell, cell, scene->cells)
            if (cell_is_there(cell))
                cell_write(m, state, cell, cell->values[side]);
        m->work += scene->cells->len + scene->claim->facts->len;
    }
}
