#include "prover/c/scene.h"

#include "prover/operators/random.h"

enum { MAX_CELLS = 20000, MAX_THINGS = 40, MAX_LENGTH = 2000, WINDOW = 64, FAILURE_BITS = 32 };

const Item BYTE = {"unsigned char", .kind = C_INTEGER, .size = 1};

const char *scene_text(Scene *scene, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_string_chunk_insert(scene->texts, text);
}

const CClaim *claim_running(const Machine *m)
{
    EACH(const CClaim, claim, translation_get()->claims)
        if (claim->theorem && routine_proc(claim->theorem->sides[LEFT]) == m->proc[LEFT] &&
            routine_proc(claim->theorem->sides[RIGHT]) == m->proc[RIGHT])
            return claim;
    return NULL;
}

int64_t thing_size(const Thing *thing)
{
    return thing->type->size < 0 && thing->type->type ? WINDOW * thing->type->type->size
                                                      : thing->count * thing->type->size;
}

bool cell_is_there(const Cell *cell)
{
    return cell->offset < thing_size(cell->thing);
}

Thing *thing_at(const Scene *scene, Wide block)
{
    EACH(Thing, thing, scene->things)
        if (block && thing->block == block)
            return thing;
    return NULL;
}

/* ---- The cells of a thing */

static void add_cells(Scene *scene, GPtrArray *cells, Cell cell, int *place)
{
    const Item *type = cell.type;
    if (type->kind == C_ARRAY && cell.depth < MAX_DEPTH && type->type->size > 0) {
        const int first = *place; /* the elements share their variables */
        for (int64_t i = 0;
             i < (type->size < 0 ? WINDOW : type->size / type->type->size) && (!i || cells->len < MAX_CELLS);
             i++) {
            Cell element = cell;
            element.type = type->type;
            element.offset += i * type->type->size;
            element.path = scene_text(scene, "%s[%d]", cell.path, (int)i);
            element.indices[element.depth++] = i;
            *place = first;
            add_cells(scene, cells, element, place);
        }
    } else if (type->kind == C_STRUCT) {
        EACH(const Item, field, type->parts) {
            Cell member = cell;
            member.type = field->type;
            member.offset += field->offset;
            member.path = g_ascii_isdigit(*field->text) ? cell.path
                                                        : scene_text(scene, "%s.%s", cell.path, field->text);
            member.variable = cell.variable ? scene_text(scene, "%s%s", cell.variable, field->rel) : NULL;
            add_cells(scene, cells, member, place);
        }
    } else if (type->kind >= C_BOOL && type->kind <= C_POINTER) {
        cell.place = *place;
        *place += *place < 0 ? 0 : type->kind == C_POINTER ? 2 : 1;
        g_ptr_array_add(cells, g_memdup2(&cell, sizeof cell));
    }
}

static void add_cells_of(Scene *scene, GPtrArray *cells, Thing *thing, const char *name, int *place)
{
    for (int64_t i = 0; i < thing->count && cells->len < MAX_CELLS; i++)
        add_cells(scene, cells,
                  (Cell){thing, thing->type, i * thing->type->size,
                         thing->item ? name : scene_text(scene, "%s[%d]", name, (int)i),
                         .variable = thing->item && !thing->block ? thing->item->rel : NULL},
                  place);
}

GPtrArray *cells_of(Scene *scene, Thing *thing, const char *name, int place)
{
    GPtrArray *cells = g_ptr_array_new_with_free_func(g_free);
    add_cells_of(scene, cells, thing, name, &place);
    return cells;
}

static Thing *add_thing(Scene *scene, Thing model, int *place)
{
    Thing *thing = g_memdup2(&model, sizeof model);
    if (!thing->item) {
        unsigned number = 1;
        EACH(const Thing, other, scene->things)
            number += !other->item;
        g_snprintf(thing->name, sizeof thing->name, "object%u", number);
        thing->block = (thing->block < 0 ? -1 : 1) * (int64_t)(SCENE_BLOCKS + number);
    }
    g_ptr_array_add(scene->things, thing);
    if (!thing->item || thing->block >= 0) /* the claim's facts give a constant's */
        add_cells_of(scene, scene->cells, thing, thing->item ? thing->item->text : thing->name, place);
    return thing;
}

/* ---- Choosing the values */

typedef struct {
    Machine *m;
    Scene *scene;
    Recipe recipe;
    Random random;
    const Start *like;
} Maker;

static bool chance(Maker *k, uint32_t percent)
{
    return random_chance(&k->random, percent);
}

static int64_t below(Maker *k, int64_t bound)
{
    return random_below(&k->random, (uint32_t)MAX(bound, 1));
}

static Wide draw_literal(Maker *k)
{
    return k->m->literal_count ? wide_of(k->m->literals[below(k, k->m->literal_count)]) : 0;
}

static Wide draw_float(Maker *k, bool is_single)
{
    static const double odd[] = {0.0,   -0.0,  INFINITY, -INFINITY, NAN,      1e30,
                                 -1e30, 1e-30, 0.1,      1e16,      0x1p-140, 3e38};
    const double whole = (double)below(k, k->recipe.size + 1) * (chance(k, 25) ? -1 : 1);
    if (k->recipe.use_literals && chance(k, 30))
        return real_encode(real_decode((int64_t)draw_literal(k), is_single), is_single) + below(k, 3) - 1;
    if (chance(k, k->recipe.oddness))
        return real_encode(odd[below(k, G_N_ELEMENTS(odd))], is_single);
    return real_encode(chance(k, 40) ? whole : whole + (double)below(k, 10) / 10, is_single);
}

static Wide draw_number(Maker *k, const Cell *cell)
{
    const Item *type = cell->type;
    const Recipe r = k->recipe;
    if (type->kind != C_INTEGER)
        return type->kind == C_BOOL ? below(k, 2) : draw_float(k, type->size == 4);
    if (cell->thing->is_string) { /* of a few characters that the program may know, ending in a zero */
        Random habit = {mix(r.seed, 3)};
        const Wide known =
            k->m->literal_count ? wide_of(k->m->literals[random_below(&habit, k->m->literal_count)]) : 0;
        const Wide first = known >= ' ' && known < 0x7F ? known : random_chance(&habit, 50) ? '0' : 'a';
        if (cell->offset == cell->thing->count - 1)
            return 0;
        return wide_wrapped(chance(k, r.oddness / 2)   ? draw_literal(k)
                            : chance(k, r.oddness / 2) ? below(k, 256)
                                                       : first + below(k, 3),
                            type);
    }
    if (r.base && cell->thing->item && chance(k, 65))
        return wide_wrapped(r.base + below(k, r.size + 1), type);
    if (r.use_literals && chance(k, 30))
        return wide_wrapped(draw_literal(k) + below(k, 3) - 1, type);
    if (chance(k, r.use_literals ? 25 : r.oddness / 2))
        return wide_wrapped(chance(k, 30) ? (Wide)random_next(&k->random)
                                          : ((Wide)1 << (8 * type->size - below(k, 3))) - below(k, 3),
                            type);
    const int64_t number = below(k, r.size + 1);
    return wide_wrapped(type->is_signed && chance(k, r.oddness) ? -1 - number / 2 : number, type);
}

/* Whether an object of the type starts at that offset in one of `whole`. */
static bool is_found_at(const Item *whole, int64_t offset, const Item *type)
{
    if (whole->kind == type->kind && whole->size == type->size &&
        (type->kind != C_STRUCT || g_str_equal(whole->text, type->text)))
        return offset == 0;
    if (whole->kind == C_ARRAY)
        return whole->type->size > 0 && is_found_at(whole->type, offset % whole->type->size, type);
    for (guint i = 0; whole->kind == C_STRUCT && i < whole->parts->len; i++) {
        const Item *field = whole->parts->pdata[i];
        if (offset >= field->offset && offset < field->offset + field->type->size)
            return is_found_at(field->type, offset - field->offset, type);
    }
    return false;
}

static bool can_point(const Thing *thing, Wide offset, const Item *type)
{
    return thing->block && thing->type->size > 0 && offset >= 0 &&
           offset <= thing->count * thing->type->size &&
           is_found_at(thing->type, (int64_t)(offset % thing->type->size), type);
}

static bool has_pointer(const Item *type)
{
    bool has = type->kind == C_POINTER || (type->kind == C_ARRAY && has_pointer(type->type));
    for (guint i = 0; type->kind == C_STRUCT && i < type->parts->len; i++)
        has |= has_pointer(((const Item *)type->parts->pdata[i])->type);
    return has;
}

static Scalar draw_pointer(Maker *k, const Cell *cell, const Item *type)
{
    Scene *scene = k->scene;
    const Recipe r = k->recipe;
    const Thing *other = scene->things->pdata[below(k, scene->things->len)];
    const int64_t inside =
        chance(k, 50) ? 0 : below(k, other->count * other->type->size / type->size) * type->size;
    if (!cell->thing->is_secret && !other->is_secret && chance(k, r.oddness) &&
        can_point(other, inside, type))
        return (Scalar){other->block, inside};
    if (scene->things->len >= MAX_THINGS ||
        chance(k, cell->thing->item ? r.oddness / 4 : 200 / (MIN(r.size, 12) + 2)))
        return (Scalar){0, 0};
    const int64_t most = MIN(r.base + r.size, MAX_LENGTH);
    const int64_t count = has_pointer(type) && (!cell->thing->item || chance(k, 60)) ? 1
                          : chance(k, 65)                                            ? most + 1
                                                                                     : 1 + below(k, most);
    const bool is_string =
        type->size == 1 && type->kind == C_INTEGER && chance(k, g_str_equal(type->text, "char") ? 90 : 30);
    const Thing *thing = add_thing(scene,
                                   (Thing){NULL, type, MIN(count, 1 + MAX_CELLS / 4 / type->size),
                                           is_string && chance(k, 3) ? -1 : 1,
                                           .is_secret = cell->thing->is_secret, .is_string = is_string},
                                   &(int){-1});
    return (Scalar){thing->block, chance(k, r.oddness / 3) ? below(k, thing->count) * type->size : 0};
}

/* A block that is seen as two types becomes two things, and of a large one only a window is kept. */
static Scalar take_pointer(Maker *k, const Cell *cell, const Item *type, Scalar given)
{
    State *state = k->like->state[LEFT];
    if (given.it == 0 && given.at == 0)
        return given;
    EACH(const Thing, thing, k->scene->things)
        if (thing->source == given.it && can_point(thing, given.at - thing->base, type))
            return (Scalar){thing->block, given.at - thing->base};
    const Wide size = global_named(state, MEM_SIZE) ? size_of_block(state, given.it) : given.at + type->size;
    const bool is_valid = given.it != 0 && given.at >= 0 && given.at <= size && given.it == (int64_t)given.it;
    const int64_t before =
        is_valid ? (int64_t)MIN(given.at / type->size, has_pointer(type) ? 1 : WINDOW / 8) : 0;
    const int64_t after =
        is_valid ? (int64_t)MIN((size - given.at) / type->size, has_pointer(type) ? 2 : WINDOW) : 0;
    if (k->scene->things->len >= MAX_THINGS)
        return (Scalar){0, 0};
    const Thing *thing =
        add_thing(k->scene,
                  (Thing){NULL, type, before + after, given.it < 0 && type->kind == C_INTEGER ? -1 : 1,
                          .is_secret = cell->thing->is_secret, .source = (int64_t)given.it,
                          .base = (int64_t)given.at - before * type->size},
                  &(int){-1});
    return (Scalar){thing->block, before * type->size};
}

static Scalar taken(const Maker *k, Side side, const Cell *cell)
{
    Thing thing = *cell->thing;
    Cell there = *cell;
    Scalar value = {0, 0};
    thing.block = thing.source;
    there.thing = &thing;
    there.offset += thing.base;
    cell_read(k->like->state[side], &there, &value);
    return value;
}

static void choose(Maker *k, Cell *cell)
{
    if (cell->type->kind == C_POINTER) {
        const Item *type = cell->type->type->kind == C_VOID && k->scene->claim->behind_void
                               ? k->scene->claim->behind_void
                               : cell->type->type;
        type = type->size > 0 && type->kind != C_VOID ? type : &BYTE;
        cell->values[LEFT] = cell->values[RIGHT] =
            k->like ? take_pointer(k, cell, type, taken(k, LEFT, cell)) : draw_pointer(k, cell, type);
        return;
    }
    FOR_SIDES(side) {
        if (side == RIGHT && !cell->thing->is_secret)
            cell->values[side] = cell->values[LEFT];
        else
            cell->values[side].it = k->like ? taken(k, side, cell).it : draw_number(k, cell);
    }
}

/* Comparisons get far only if two arrays are much alike. */
static void imitate(Maker *k)
{
    const GPtrArray *cells = k->scene->cells;
    for (guint first = 0, i = 1; i < cells->len; i++) {
        Cell *cell = cells->pdata[i];
        const Cell *before = cells->pdata[i - 1];
        if (cell->thing != before->thing)
            first = i - 1 - (guint)MIN(before->thing->count - 1, i - 1);
        const Cell *model = cells->pdata[MIN(first + cell->offset / cell->type->size, i)];
        if (!cell->thing->item && !model->thing->item && cell->type == cell->thing->type &&
            cell->type->kind != C_POINTER && model->type->kind == cell->type->kind &&
            model->type->size == cell->type->size && model->offset == cell->offset &&
            !(cell->thing->is_string && cell->offset == cell->thing->count - 1) && chance(k, 88))
            FOR_SIDES(side)
                cell->values[side].it =
                    wide_wrapped(model->values[cell->thing->is_secret ? side : LEFT].it, cell->type);
    }
}

Scene *scene_new(Machine *m, Recipe recipe, const Start *like)
{
    const CClaim *claim = claim_running(m);
    g_assert(claim);
    Scene *scene = g_new(Scene, 1);
    *scene = (Scene){claim,
                     g_ptr_array_new_with_free_func(g_free),
                     g_ptr_array_new_with_free_func(g_free),
                     0,
                     like ? like->seed : m->start.seed,
                     like ? like->advice : NULL,
                     g_string_chunk_new(1024)};
    Maker k = {m, scene, recipe, {mix(recipe.seed, 2)}, like};
    int place = 0;
    EACH(const Item, parameter, scene->claim->function->parts)
        add_thing(
            scene,
            (Thing){parameter, parameter->type, 1, .is_parameter = true, .is_secret = parameter->is_secret},
            &place);
    EACH(const Item, object, scene->claim->objects)
        add_thing(scene, (Thing){object, object->type, 1, object->block, .source = object->block},
                  &(int){-1});
    for (guint i = 0; i < scene->cells->len; i++, m->work += 4) /* which grows meanwhile */
        choose(&k, scene->cells->pdata[i]);
    if (!like && chance(&k, 40))
        imitate(&k);
    const Value *next = like ? global_named(like->state[LEFT], MEM_NEXT) : NULL;
    for (int i = 0; i < FAILURE_BITS; i++)
        if (next ? wide_of(*next) + i <= 0 || size_of_block(like->state[LEFT], wide_of(*next) + i) >= 0
                 : !like && chance(&k, recipe.oddness / 2))
            scene->failures |= 1U << i;
    return scene;
}

static void mark_reached(const Scene *scene, const Thing *thing, GHashTable *reached)
{
    if (thing && g_hash_table_add(reached, (void *)thing))
        EACH(const Cell, cell, scene->cells)
            if (cell->thing == thing && cell->type->kind == C_POINTER && cell_is_there(cell))
                mark_reached(scene, thing_at(scene, cell->values[LEFT].it), reached);
}

void scene_tidy(Scene *scene)
{
    g_autoptr(GHashTable) reached = g_hash_table_new(NULL, NULL);
    EACH(Thing, thing, scene->things)
        mark_reached(scene, thing->item ? thing : NULL, reached);
    EACH(Thing, thing, scene->things)
        thing->is_dropped = !g_hash_table_contains(reached, thing);
}

void scene_free(Scene *scene)
{
    g_ptr_array_unref(scene->things);
    g_ptr_array_unref(scene->cells);
    g_string_chunk_free(scene->texts);
    g_free(scene);
}
