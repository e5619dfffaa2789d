#include "prover/operators/value.h"

#include <glib.h>
#include <string.h>

#include "prover/operators/random.h"

enum { MAX_INTEGER_WORDS = 1 << 12, MAX_DATA_WEIGHT = 1 << 16, MAX_DATA_DEPTH = 2000, WORD_BITS = 64 };

_Static_assert(sizeof(mp_limb_t) == sizeof(uint64_t), "a box keeps GMP's limbs as 64-bit words");

struct Box {
    uint32_t count, depth;
    size_t weight;
    uint64_t hash;
    const mp_limb_t *words; /* of an integer or region */
    const Value *arguments; /* of a datatype value */
};

const Box unknown_box = {0};

bool value_equal(Value a, Value b)
{
    if (a.small != b.small || a.box == b.box)
        return a.small == b.small;
    if (!a.box || !b.box || a.box->hash != b.box->hash || a.box->count != b.box->count)
        return false;
    if (a.box->words)
        return memcmp(a.box->words, b.box->words, a.box->count * sizeof(mp_limb_t)) == 0;
    for (uint32_t i = 0; i < a.box->count; i++)
        if (!value_equal(a.box->arguments[i], b.box->arguments[i]))
            return false;
    return true;
}

uint64_t value_hash(Value value)
{
    return mix(value.box ? value.box->hash : 0, (uint64_t)value.small);
}

size_t value_weight(Value value)
{
    return value.box ? value.box->weight : 0;
}

/* `words` must be in the arena. */
static const Box *box_words(Arena *arena, const mp_limb_t *words, size_t count)
{
    Box *box = ARENA_NEW(arena, Box, 1);
    *box = (Box){.count = (uint32_t)count, .weight = count, .words = words};
    for (size_t i = 0; i < count; i++)
        box->hash = box->hash * 1000003 + words[i];
    return box;
}

/* Integers. */

/* A read-only view, which may keep its one digit in `room`. */
static mpz_srcptr integer_view(Value value, mpz_t view, mp_limb_t *room)
{
    if (value.box)
        return mpz_roinit_n(view, value.box->words, value.small * (mp_size_t)value.box->count);
    *room = value.small < 0 ? -(mp_limb_t)value.small : (mp_limb_t)value.small;
    return mpz_roinit_n(view, room, value.small < 0 ? -1 : 1);
}

/* Clears `number`. */
static Value integer_take(Arena *arena, mpz_t number)
{
    const size_t count = mpz_size(number);
    Value value = UNKNOWN;
    if (mpz_fits_slong_p(number))
        value = SMALL(mpz_get_si(number));
    else if (count <= MAX_INTEGER_WORDS)
        value = (Value){mpz_sgn(number),
                        box_words(arena, ARENA_COPY(arena, mpz_limbs_read(number), count), count)};
    mpz_clear(number);
    return value;
}

Value integer_by(Arena *arena, void (*function)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Value *x)
{
    mpz_t views[2], result;
    mp_limb_t room[2];
    mpz_init(result);
    function(result, integer_view(x[0], views[0], &room[0]), integer_view(x[1], views[1], &room[1]));
    return integer_take(arena, result);
}

int integer_compare(Value a, Value b)
{
    if (!a.box && !b.box)
        return (a.small > b.small) - (a.small < b.small);
    mpz_t views[2];
    mp_limb_t room[2];
    return mpz_cmp(integer_view(a, views[0], &room[0]), integer_view(b, views[1], &room[1]));
}

Value integer_parse(Arena *arena, const char *decimal)
{
    int64_t small = 0;
    size_t length = 0;
    for (; length < 18 && g_ascii_isdigit(decimal[length]); length++)
        small = small * 10 + (decimal[length] - '0');
    if (length > 0 && !decimal[length])
        return SMALL(small);
    mpz_t number;
    if (mpz_init_set_str(number, decimal, 10) == 0)
        return integer_take(arena, number);
    mpz_clear(number);
    return UNKNOWN;
}

void integer_export(Value value, mpz_t out)
{
    mpz_t view;
    mp_limb_t room;
    mpz_set(out, integer_view(value, view, &room));
}

char *integer_text(Value value)
{
    mpz_t view;
    mp_limb_t room;
    mpz_srcptr number = integer_view(value, view, &room);
    char *digits = g_malloc(mpz_sizeinbase(number, 10) + 2);
    mpz_get_str(digits, 10, number);
    return digits;
}

/* Regions. */

bool region_has(Value region, uint32_t object)
{
    const size_t at = object / WORD_BITS;
    const uint64_t word = region.box ? (at < region.box->count ? region.box->words[at] : 0)
                          : at       ? 0
                                     : (uint64_t)region.small;
    return word >> object % WORD_BITS & 1;
}

Value region_with(Arena *arena, Value region, uint32_t object, bool member)
{
    if (!value_known(region) || region_has(region, object) == member)
        return region;
    if (!region.box && object < WORD_BITS - 1)
        return SMALL(region.small ^ INT64_C(1) << object);
    mpz_t bits;
    mpz_init(bits);
    integer_export(region, bits);
    mpz_combit(bits, object);
    return integer_take(arena, bits);
}

Value region_below(Arena *arena, uint32_t end)
{
    const Value x[] = {region_with(arena, ZERO, end, true), SMALL(2)};
    return !value_known(x[0]) ? UNKNOWN : x[0].box ? integer_by(arena, mpz_sub, x) : SMALL(x[0].small - 2);
}

bool region_next(Value region, uint32_t *object)
{
    mpz_t view;
    mp_limb_t room;
    const mp_bitcnt_t next = mpz_scan1(integer_view(region, view, &room), *object + 1);
    if (next <= UINT32_MAX)
        *object = (uint32_t)next;
    return next <= UINT32_MAX;
}

/* Datatypes. */

int64_t constructor_place(const Declaration *constructor)
{
    return (int64_t)(constructor->index - constructor->type->declaration->index - 1);
}

Value data_make(Arena *arena, const Declaration *constructor, const Value *arguments)
{
    const size_t count = constructor->parameters.count;
    Box box = {.count = (uint32_t)count, .weight = count};
    bool zeros = true;
    for (size_t i = 0; i < count; i++) {
        if (!value_known(arguments[i]))
            return UNKNOWN;
        zeros = zeros && value_equal(arguments[i], ZERO);
        box.hash = mix(box.hash, value_hash(arguments[i]));
        box.weight += value_weight(arguments[i]);
        box.depth = MAX(box.depth, arguments[i].box ? arguments[i].box->depth + 1 : 0);
    }
    if (zeros)
        return SMALL(constructor_place(constructor));
    if (box.weight > MAX_DATA_WEIGHT || box.depth > MAX_DATA_DEPTH)
        return UNKNOWN;
    box.arguments = ARENA_COPY(arena, arguments, count);
    return (Value){constructor_place(constructor), ARENA_COPY(arena, &box, 1)};
}

const Declaration *data_constructor(const Type *datatype, Value value)
{
    const Declaration *constructor = datatype->declaration->next;
    for (int64_t i = 0; i < value.small; i++)
        constructor = constructor->next;
    return constructor;
}

Value data_argument(Value value, size_t place)
{
    return !value_known(value) ? UNKNOWN : value.box ? value.box->arguments[place] : ZERO;
}
