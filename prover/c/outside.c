/* What a translation leaves open. Floating point is computed as the target does. An external function does little, and
 * only what a reproducer can do too: it returns a value, and may store through an argument or add one to the globals. */
#include "prover/c/scene.h"

#include "prover/operators/random.h"
#include "prover/run/formula/choice.h"

static struct {
    const Scene *scene;
    Side side;
    GArray *log;
} watched;

void outside_watch(const Scene *scene, Side side, GArray *log)
{
    watched.scene = scene;
    watched.side = side;
    watched.log = log;
}

void happening_clear(void *happening)
{
    const Happening *self = happening;
    if (self->arguments) {
        g_array_unref(self->arguments);
        g_array_unref(self->seen);
    }
}

/* ---- Functions */

#define ONE(name)                                                                                            \
    {                                                                                                        \
#name, name, name##f, NULL, NULL                                                                     \
    }
#define TWO(name)                                                                                            \
    {                                                                                                        \
#name, NULL, NULL, name, name##f                                                                     \
    }
static const struct {
    const char *name;
    double (*one)(double);
    float (*one_single)(float);
    double (*two)(double, double);
    float (*two_single)(float, float);
} LIBM[] = {ONE(sqrt),  ONE(cbrt),   ONE(sin),   ONE(cos),     ONE(tan),   ONE(asin),      ONE(acos),
            ONE(atan),  ONE(sinh),   ONE(cosh),  ONE(tanh),    ONE(asinh), ONE(acosh),     ONE(atanh),
            ONE(exp),   ONE(exp2),   ONE(expm1), ONE(log),     ONE(log2),  ONE(log10),     ONE(log1p),
            ONE(floor), ONE(ceil),   ONE(trunc), ONE(round),   ONE(rint),  ONE(nearbyint), ONE(erf),
            ONE(erfc),  ONE(tgamma), TWO(pow),   TWO(atan2),   TWO(hypot), TWO(fmod),      TWO(remainder),
            TWO(fmin),  TWO(fmax),   TWO(fdim),  TWO(copysign)};

static double decoded(Value code, bool is_single)
{
    return code.box ? NAN : real_decode(code.small, is_single);
}

static Value libm_value(const char *name, const Value *x, size_t count)
{
    for (size_t i = 0; i < G_N_ELEMENTS(LIBM); i++) {
        const char *rest = g_str_has_prefix(name, LIBM[i].name) ? name + strlen(LIBM[i].name) : "?";
        const bool is_single = g_str_equal(rest, "f");
        if (*rest && !is_single)
            continue;
        const double a = decoded(x[0], is_single), b = decoded(x[count - 1], is_single);
        const double result = LIBM[i].one ? is_single ? LIBM[i].one_single((float)a) : LIBM[i].one(a)
                              : is_single ? LIBM[i].two_single((float)a, (float)b)
                                          : LIBM[i].two(a, b);
        return SMALL(real_encode(result, is_single));
    }
    return UNKNOWN;
}

static Value float_value(Machine *m, const char *operation, bool is_single, const Value *x, size_t count)
{
    const double a = decoded(x[0], g_str_has_prefix(operation, "of_f") ? !is_single : is_single),
                 b = decoded(x[count - 1], is_single);
    if (g_str_equal(operation, "to_int")) /* where C has no answer, one that no type holds */
        return wide_value(m, fabs(a) < 0x1p65 ? (Wide)a : (Wide)1 << 65);
    if (g_str_equal(operation, "of_int"))
        return SMALL(real_encode(is_single ? (float)wide_of(x[0]) : (double)wide_of(x[0]), is_single));
    switch (*operation) {
    case 's': return SMALL(real_encode(a + b, is_single));
    case 'd': return SMALL(real_encode(a - b, is_single));
    case 'p': return SMALL(real_encode(a * b, is_single));
    case 'q': return SMALL(real_encode(a / b, is_single));
    default: return SMALL(real_encode(a, is_single));
    }
}

Value outside_compute(Machine *m, const Term *call, const Value *arguments)
{
    const char *name = call->head.name->text;
    if (g_str_has_prefix(name, "libm'"))
        return libm_value(name + strlen("libm'"), arguments, call->count);
    if (g_str_has_prefix(name, "f32'") || g_str_has_prefix(name, "f64'"))
        return float_value(m, name + strlen("f32'"), name[1] == '3', arguments, call->count);
    if (g_str_equal(name, "memcmp'size")) /* as glibc's */
        return SMALL(llabs(arguments[0].small - arguments[1].small) - 1);
    uint64_t digest = g_str_hash(name); /* of a trace */
    for (size_t i = 0; i < call->count; i++)
        digest = mix(digest, value_hash(arguments[i]));
    if (watched.scene && m->run[watched.side].at)
        g_array_append_vals(watched.log, &(Happening){name, m->run[watched.side].at->place, .digest = digest},
                            1);
    return SMALL((int64_t)(digest >> 2));
}

/* ---- External functions */

static bool is_local(Wide block)
{
    return block >= FIRST_LOCAL_BLOCK || block <= -FIRST_LOCAL_BLOCK;
}

/* The caller's locals are out of its sight, and so are the numbers of the blocks to come. */
static uint64_t digest_state(Machine *m, State *state, const Declaration *proc, const GArray *arguments)
{
    const Term *reads = proc->clauses.reads[LEFT];
    uint64_t digest = 0;
    for (size_t i = 0; reads && i < reads->count; i++, m->work += 4) {
        const char *name = reads->child[i]->head.name->text;
        const Value *value = global_named(state, name);
        if (!value || g_str_equal(name, MEM_WRITTEN) || g_str_equal(name, MEM_NEXT))
            continue;
        if (!g_str_has_prefix(name, "mem'") || g_str_equal(name, MEM_WORLD)) {
            digest = mix(digest, value_hash(*value));
            continue;
        }
        for (Value key = UNKNOWN; map_next(*value, &key); m->work++)
            digest = is_local(wide_of(key))
                         ? digest
                         : mix(mix(digest, value_hash(key)), value_hash(map_at(*value, key)));
        for (guint j = 0; j < arguments->len; j++) {
            const Typed argument = g_array_index(arguments, Typed, j);
            if (argument.type->kind == C_POINTER && is_local(argument.value.it))
                digest = mix(digest, value_hash(map_at(*value, wide_value(m, argument.value.it))));
        }
    }
    return digest;
}

static uint64_t read_arguments(State *state, Scene *scratch, const Item *function, GArray *arguments)
{
    uint64_t digest = g_str_hash(function->text);
    int place = 0;
    EACH(const Item, parameter, function->parts) {
        g_autoptr(GPtrArray) cells =
            cells_of(scratch, &(Thing){parameter, parameter->type, .count = 1}, "", place);
        EACH(Cell, cell, cells) {
            Typed argument = {cell->type, {0, 0}};
            cell->thing = &(Thing){0};
            cell_read(state, cell, &argument.value);
            g_array_append_val(arguments, argument);
            const bool is_pointer = cell->type->kind == C_POINTER;
            digest =
                mix(mix(digest, is_pointer && is_local(argument.value.it) ? 1 : (uint64_t)argument.value.it),
                    (uint64_t)argument.value.at);
            place = MAX(place, cell->place + 1 + is_pointer);
        }
    }
    return digest;
}

bool cell_is_bumped(const Cell *cell)
{
    return cell->thing->item && !cell->thing->is_parameter && !cell->thing->item->is_static_local &&
           cell->type->kind == C_INTEGER && !cell->type->is_const;
}

static void bump_globals(Machine *m, State *state, Scene *scratch)
{
    const CClaim *claim = claim_running(m);
    for (guint i = 0; claim && i < claim->objects->len; i++) {
        const Item *object = claim->objects->pdata[i];
        Thing thing = {object, object->type, 1, .block = object->block};
        g_autoptr(GPtrArray) cells =
            object->block < 0 ? g_ptr_array_new() : cells_of(scratch, &thing, "", -1);
        Scalar value;
        EACH(const Cell, cell, cells)
            if (cell_is_bumped(cell) && cell_read(state, cell, &value))
                cell_write(m, state, cell, (Scalar){value.it + 1, 0});
        m->work += cells->len;
    }
}

static void store_through(Machine *m, State *state, Happening *call, Random *random)
{
    for (guint i = 0; i < call->arguments->len && call->wrote < 0; i++) {
        const Typed pointer = g_array_index(call->arguments, Typed, i);
        const Item *type = pointer.type->kind == C_POINTER ? pointer.type->type : NULL;
        if (!type || type->kind != C_INTEGER || type->is_const || pointer.value.it <= 0 ||
            pointer.value.at < 0 || pointer.value.at + type->size > size_of_block(state, pointer.value.it))
            continue;
        const Cell cell = {&(Thing){.block = (int64_t)pointer.value.it}, type, (int64_t)pointer.value.at,
                           .place = -1};
        call->wrote = (int)i;
        call->written = (Typed){type, {random_below(random, 20), 0}};
        cell_write(m, state, &cell, call->written.value);
        if (is_local(pointer.value.it))
            entry_set(m, state, MEM_WRITTEN, cell.thing->block, cell.offset, true);
    }
}

static Scalar draw_result(Machine *m, Side side, const Cell *cell, Random *random)
{
    State *state = m->run[side].now;
    const Item *type = cell->type;
    if (type->kind == C_POINTER) {
        const int64_t block = EXTERNAL_BLOCKS + m->run[side].calls;
        if (random_chance(random, 30))
            return (Scalar){0, 0};
        entry_set(m, state, MEM_SIZE, block, -1, EXTERNAL_ELEMENTS * MAX(type->type->size, 1));
        return (Scalar){block, 0};
    }
    for (const Advice *a = m->start.advice; a && type->kind == C_INTEGER; a = a->next)
        if (a->side == LEFT && a->call == m->run[side].calls && a->proc == state->proc &&
            a->location.record == FRAME && a->location.slot == (uint32_t)cell->place)
            return (Scalar){wide_wrapped(wide_of(a->value), type), 0};
    const int64_t number = random_chance(random, 30) ? 0 : (int64_t)random_below(random, 12) - 2;
    return (Scalar){type->kind == C_FLOAT  ? real_encode((double)number, type->size == 4)
                    : type->kind == C_BOOL ? number & 1
                                           : wide_wrapped(number, type),
                    0};
}

void outside_call(Machine *m, Side side, const Declaration *proc)
{
    State *state = m->run[side].now;
    Scene scratch = {.texts = g_string_chunk_new(64)};
    Happening call = {.place = m->run[side].at->place,
                      .arguments = g_array_new(FALSE, FALSE, sizeof(Typed)),
                      .seen = g_array_new(FALSE, FALSE, sizeof(Scalar)),
                      .wrote = -1};
    EACH(const Item, function, translation_get()->externals)
        call.function = name_is(proc->name, function->rel) ? function : call.function;
    g_assert(call.function);
    call.name = call.function->text;
    call.digest = read_arguments(state, &scratch, call.function, call.arguments);
    call.digest = mix(call.digest, digest_state(m, state, proc, call.arguments));
    for (guint i = 0; watched.scene && i < watched.scene->cells->len; i++) {
        Scalar value = {0, 0};
        if (((const Cell *)watched.scene->cells->pdata[i])->place < 0)
            cell_read(state, watched.scene->cells->pdata[i], &value);
        g_array_append_val(call.seen, value);
    }

    Random random = {mix(m->start.seed, call.digest)};
    const uint64_t temper = call.function->is_defined ? 0 : m->start.seed % 4;
    if (temper > 0)
        store_through(m, state, &call, &random);
    if ((call.bumps = temper == 3))
        bump_globals(m, state, &scratch);
    Thing result = {call.function, call.function->type, .count = 1};
    g_autoptr(GPtrArray) cells = cells_of(&scratch, &result, "", (int)proc->parameters.count);
    EACH(const Cell, cell, cells) {
        call.result = (Typed){call.function->type,
                              cells->len == 1 ? draw_result(m, side, cell, &random) : (Scalar){0, 0}};
        cell_write(m, state, cell, call.result.value);
    }
    if (!call.function->is_large)
        entry_set(m, state, MEM_WORLD, 0, -1, call.digest >> 2);
    g_string_chunk_free(scratch.texts);
    if (watched.scene)
        g_array_append_val(watched.log, call);
    else
        happening_clear(&call);
}
