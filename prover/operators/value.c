#include "prover/operators/value.h"

#include <glib.h>
#include <string.h>

#include "prover/operators/random.h"

enum { MAX_INTEGER_WORDS = 1 << 12, MAX_DATA_WEIGHT = 1 << 16, MAX_MAP_WEIGHT = 1 << 22 };
enum { MAX_DATA_DEPTH = 2000, WORD_BITS = 64 };

_Static_assert(sizeof(mp_limb_t) == sizeof(uint64_t), "a box keeps GMP's limbs as 64-bit words");

struct Box {
    uint32_t count, depth;
    size_t weight;
    uint64_t hash;
    const mp_limb_t *words; /* of an integer or region */
    const Value *arguments; /* of a datatype value, a map or a node of its tree */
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

Value integer_power(Arena *arena, uint32_t exponent)
{
    return region_with(arena, ZERO, exponent, true);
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
    if (mpz_init_set_str(number, decimal, g_str_has_prefix(decimal, "0x") ? 0 : 10) == 0)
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

/* Ranges. */

static Value from_word(Arena *arena, uint64_t word, bool is_signed)
{
    return is_signed || word <= INT64_MAX ? SMALL((int64_t)word)
                                          : (Value){1, box_words(arena, ARENA_COPY(arena, &word, 1), 1)};
}

Value range_end(Arena *arena, const Type *range, bool greatest)
{
    const uint64_t most = UINT64_MAX >> (WORD_BITS - range->bits + range->is_signed);
    return from_word(arena, greatest ? most : range->is_signed ? ~most : 0, range->is_signed);
}

static uint64_t wrapped_word(const Type *range, Value value)
{
    const uint64_t word = (uint64_t)value.small * (value.box ? value.box->words[0] : 1);
    const uint64_t sign = (uint64_t)range->is_signed << (range->bits - 1);
    return ((word & UINT64_MAX >> (WORD_BITS - range->bits)) ^ sign) - sign;
}

Value integer_wrap(Arena *arena, const Type *type, Value value)
{
    return type->bits && value_known(value) ? from_word(arena, wrapped_word(type, value), type->is_signed)
                                            : value;
}

bool value_fits(const Type *type, Value value)
{
    if (!value_known(value) || !type_is_ranged(type))
        return true;
    if (type->kind == TYPE_INT && !type->is_signed && type->bits == WORD_BITS)
        return value.small >= 0 && value_weight(value) <= 1;
    if (type->kind == TYPE_INT)
        return !value.box && wrapped_word(type, value) == (uint64_t)value.small;
    for (Value key = UNKNOWN; map_next(value, &key);)
        if (!value_fits(type->element, map_at(value, key)))
            return false;
    return value_fits(type->element, map_usual(value));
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
    const Value x[] = {integer_power(arena, end), SMALL(2)};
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

static Value tuple(Arena *arena, int64_t tag, const Value *arguments, size_t count)
{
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
        return SMALL(tag);
    box.arguments = ARENA_COPY(arena, arguments, count);
    return (Value){tag, ARENA_COPY(arena, &box, 1)};
}

static Value limited(Value value, size_t weight)
{
    return value.box && (value.box->weight > weight || value.box->depth > MAX_DATA_DEPTH) ? UNKNOWN : value;
}

Value data_make(Arena *arena, const Declaration *constructor, const Value *arguments)
{
    return limited(tuple(arena, constructor_place(constructor), arguments, constructor->parameters.count),
                   MAX_DATA_WEIGHT);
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

/* Maps. The tree is a treap whose priorities are the hashes of the keys, so its shape depends on its keys alone,
 * and equal maps are equal part by part. The tag of a node is 1, which tells it from the empty tree. */

enum { USUAL, TREE };
enum { LOW, HIGH, KEY, VALUE, NODE_PARTS };

static Value node_with(Arena *arena, Value node, size_t place, Value part)
{
    Value parts[NODE_PARTS];
    for (size_t i = 0; i < NODE_PARTS; i++)
        parts[i] = i == place ? part : data_argument(node, i);
    return tuple(arena, 1, parts, NODE_PARTS);
}

static bool outranks(Value a, Value b)
{
    const Value keys[] = {data_argument(a, KEY), data_argument(b, KEY)};
    const uint64_t ranks[] = {value_hash(keys[0]), value_hash(keys[1])};
    return ranks[0] != ranks[1] ? ranks[0] > ranks[1] : integer_compare(keys[0], keys[1]) > 0;
}

static Value tree_join(Arena *arena, Value low, Value high)
{
    if (!low.small || !high.small)
        return low.small ? low : high;
    return outranks(low, high) ? node_with(arena, low, HIGH, tree_join(arena, data_argument(low, HIGH), high))
                               : node_with(arena, high, LOW, tree_join(arena, low, data_argument(high, LOW)));
}

/* A NULL value takes the key out. */
static Value tree_with(Arena *arena, Value tree, Value key, const Value *value)
{
    if (!tree.small)
        return value ? tuple(arena, 1, (const Value[]){ZERO, ZERO, key, *value}, NODE_PARTS) : ZERO;
    const int order = integer_compare(key, data_argument(tree, KEY));
    if (order == 0)
        return value ? node_with(arena, tree, VALUE, *value)
                     : tree_join(arena, data_argument(tree, LOW), data_argument(tree, HIGH));
    const size_t near = order > 0 ? HIGH : LOW, far = order > 0 ? LOW : HIGH;
    const Value child = tree_with(arena, data_argument(tree, near), key, value);
    return child.small && outranks(child, tree)
               ? node_with(arena, child, far, node_with(arena, tree, near, data_argument(child, far)))
               : node_with(arena, tree, near, child);
}

static Value tree_of(Arena *arena, Value usual, const Value *values, uint32_t from, uint32_t to)
{
    uint32_t top = to;
    for (uint32_t key = from; key < to; key++)
        if (!value_equal(values[key], usual) &&
            (top == to || value_hash(SMALL(key)) > value_hash(SMALL(top))))
            top = key;
    if (top == to)
        return ZERO;
    const Value parts[] = {tree_of(arena, usual, values, from, top),
                           tree_of(arena, usual, values, top + 1, to), SMALL(top), values[top]};
    return tuple(arena, 1, parts, NODE_PARTS);
}

Value map_of(Arena *arena, Value usual, const Value *values, uint32_t count)
{
    return tuple(arena, 0, (const Value[]){usual, tree_of(arena, usual, values, 0, count)}, 2);
}

Value map_usual(Value map)
{
    return data_argument(map, USUAL);
}

Value map_at(Value map, Value key)
{
    if (!value_known(key))
        return UNKNOWN;
    for (Value tree = data_argument(map, TREE); tree.small;) {
        const int order = integer_compare(key, data_argument(tree, KEY));
        if (order == 0)
            return data_argument(tree, VALUE);
        tree = data_argument(tree, order > 0 ? HIGH : LOW);
    }
    return map_usual(map);
}

Value map_with(Arena *arena, Value map, Value key, Value value)
{
    const Value before = map_at(map, key), usual = map_usual(map);
    if (!value_known(before) || !value_known(value))
        return UNKNOWN;
    if (value_equal(before, value))
        return map;
    const Value tree =
        tree_with(arena, data_argument(map, TREE), key, value_equal(value, usual) ? NULL : &value);
    return limited(tuple(arena, 0, (const Value[]){usual, tree}, 2), MAX_MAP_WEIGHT);
}

bool map_next(Value map, Value *key)
{
    const Value after = *key;
    *key = UNKNOWN;
    for (Value tree = data_argument(map, TREE); tree.small;) {
        const bool above = !value_known(after) || integer_compare(data_argument(tree, KEY), after) > 0;
        *key = above ? data_argument(tree, KEY) : *key;
        tree = data_argument(tree, above ? LOW : HIGH);
    }
    return value_known(*key);
}
