/* The values of a run. They are immutable and canonical, and ZERO is the zero of every type.
 *
 * A value does not know its type. Each operation gives UNKNOWN if an operand is UNKNOWN, or if the result would
 * pass a limit on size. */
#ifndef RELCERT_VALUE_H
#define RELCERT_VALUE_H

#include <gmp.h>

#include "checker/syntax/statement.h"
#include "prover/operators/arena.h"

/* TRUTH_FALSE and TRUTH_TRUE are never guesses. */
typedef enum { TRUTH_FALSE, TRUTH_TRUE, TRUTH_UNKNOWN } Truth;

typedef struct Box Box;

/*             small                            box, unless it would hold only zeros
 * int         the number, or else its sign     the digits of a number that does not fit
 * bool        0 or 1
 * reference   the object's number; null is 0
 * region      an int, with the bit of each member set
 * datatype    the constructor's place          the arguments
 * map         0                                its usual value, and a tree of the keys that have another */
typedef struct {
    int64_t small;
    const Box *box;
} Value;

extern const Box unknown_box;
#define UNKNOWN ((Value){0, &unknown_box})
#define ZERO ((Value){0, NULL})
#define SMALL(number) ((Value){(number), NULL})

static inline bool value_known(Value value)
{
    return value.box != &unknown_box;
}

static inline Truth value_truth(Value value)
{
    return value.box ? TRUTH_UNKNOWN : value.small ? TRUTH_TRUE : TRUTH_FALSE;
}

static inline Value truth_value(Truth truth)
{
    return truth == TRUTH_UNKNOWN ? UNKNOWN : SMALL(truth == TRUTH_TRUE);
}

/* Kleene's connectives. */
static inline Truth truth_of(bool value)
{
    return value ? TRUTH_TRUE : TRUTH_FALSE;
}

static inline Truth truth_not(Truth a)
{
    return a == TRUTH_UNKNOWN ? a : truth_of(a == TRUTH_FALSE);
}

static inline Truth truth_and(Truth a, Truth b)
{
    return a == TRUTH_FALSE || b == TRUTH_TRUE ? a : b;
}

static inline Truth truth_or(Truth a, Truth b)
{
    return truth_not(truth_and(truth_not(a), truth_not(b)));
}

bool value_equal(Value a, Value b);
uint64_t value_hash(Value value);
size_t value_weight(Value value); /* about how many words an operation on it visits */

/* A function of GMP's, on two known integers. */
Value integer_by(Arena *arena, void (*function)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Value *x);
int integer_compare(Value a, Value b);
Value integer_power(Arena *arena, uint32_t exponent);   /* of two */
Value integer_parse(Arena *arena, const char *decimal); /* or 0x and hexadecimal */
void integer_export(Value value, mpz_t out);
char *integer_text(Value value); /* in decimal, for the caller to g_free */

/* The least or the greatest member of a range. */
Value range_end(Arena *arena, const Type *range, bool greatest);
/* The member of the type that equals the integer modulo the type's size: the integer itself, if that is `int`. */
Value integer_wrap(Arena *arena, const Type *type, Value value);
/* Whether it keeps to the type's ranges. */
bool value_fits(const Type *type, Value value);

bool region_has(Value region, uint32_t object);
Value region_with(Arena *arena, Value region, uint32_t object, bool member);
/* The objects from 1 up to, but without, `end`. */
Value region_below(Arena *arena, uint32_t end);
/* Moves on to the next member. Start at 0, so null is never visited. False at the end. */
bool region_next(Value region, uint32_t *object);

Value data_make(Arena *arena, const Declaration *constructor, const Value *arguments);
const Declaration *data_constructor(const Type *datatype, Value value);
int64_t constructor_place(const Declaration *constructor);
Value data_argument(Value value, size_t place);

/* A map has its usual value at all but finitely many keys. To read or update it takes logarithmic time. */
Value map_of(Arena *arena, Value usual, const Value *values, uint32_t count); /* known ones, from key 0 up */
static inline Value map_constant(Arena *arena, Value usual)
{
    return map_of(arena, usual, NULL, 0);
}

Value map_usual(Value map);
Value map_at(Value map, Value key);
Value map_with(Arena *arena, Value map, Value key, Value value);
/* Moves up to the next key that has an unusual value. Start at UNKNOWN. False at the end. */
bool map_next(Value map, Value *key);

#endif
