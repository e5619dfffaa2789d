#include "prover/front/spelling.h"

#include <string.h>

enum { LONGEST = 64, MAX_CANDIDATES = 5000 };

/* How many insertions, deletions, replacements and swaps of neighbours turn one into the other, case aside. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const size_t replaced =
                cost[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            const size_t shifted = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            cost[i][j] = MIN(replaced, shifted);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void spelling_consider(Spelling *spelling, const char *candidate)
{
    if (++spelling->candidates > MAX_CANDIDATES) {
        spelling->best = NULL;
        return;
    }
    const size_t written_length = strlen(spelling->written);
    const size_t length = strlen(candidate);
    if (written_length > LONGEST || length > LONGEST || strcmp(candidate, spelling->written) == 0)
        return;
    const size_t distance = edit_distance(spelling->written, written_length, candidate, length);
    if (distance > MAX(written_length, length) / 3)
        return;
    if (!spelling->best || distance < spelling->distance ||
        (distance == spelling->distance && strcmp(candidate, spelling->best) < 0)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}

void spelling_consider_all(Spelling *spelling, const char *const *candidates)
{
    for (; *candidates; candidates++)
        spelling_consider(spelling, *candidates);
}

void spelling_consider_table(Spelling *spelling, GHashTable *names)
{
    GHashTableIter iterator;
    void *name = NULL;
    g_hash_table_iter_init(&iterator, names);
    while (g_hash_table_iter_next(&iterator, &name, NULL))
        spelling_consider(spelling, ((const Name *)name)->text);
}

const char *spelling_advice(Front *front, const Spelling *spelling)
{
    return spelling->best ? front_text(front, "; did you mean '%s'?", spelling->best)
                          : foreign_advice(front, spelling->written);
}

const char *foreign_advice(Front *front, const char *written)
{
    static const char *const table[][2] = {
        {" ? ", "write 'if c then a else b'"},
        {" -> ", "write p.f for a field, and ==> to imply"},
        {" => implies ", "write ==> to imply"},
        {" === ", "write =="},
        {" !== <> ", "write !="},
        {" .. ", "write the bounds, as in 0 <= i < n"},
        {" | ", "a bar is bitwise only inside its own parentheses, as in (a | b)"},
        {" ++ ", "'x++;' is a command of its own"},
        {" print printf ", "there is no output, but 'relprove --run' shows each step"},
        {" and or not ", "write &&, || and !"},
        {" div mod ", "write / and %, or quot(a, b) and rem(a, b) to round as C does"},
        {" method procedure void def fn func static public private ghost ",
         "a routine is declared as in 'proc name(n: int) returns (r: int)', with no modifier"},
        {" modifies assigns assignable ",
         "write 'writes', with globals and images such as {p}`f or {a}`elems"},
        {" struct record typedef enum ",
         "write 'class Node { value: int; }', or 'datatype Colour = Red | Green;'"},
        {" import ", "write 'include \"file.rel\";'"},
        {" const final ", "write 'var' in a body, and 'const' outside one"},
        {" assume ", "there is no 'assume': state an assumption with 'requires' or 'axiom'"},
        {" elif elsif switch match ",
         "write 'if ... { } else if ... { }', with 'x is C' to test for a constructor"},
        {" do loop repeat ", "write 'while true { ... if !test { break; } }'"},
        {" goto ", "write 'break;', 'continue;' or 'return;'"},
        {" nil nullptr None ", "write null"},
        {" this self result ", "use the name of a parameter, or one that 'returns' gives"},
        {" malloc calloc free delete ", "write 'new K' or 'new int[n]'; nothing is freed"},
        {" len size sizeof ", "an array's length is a.length"},
        {" abs min max ", "define it, as in 'function max(a, b: int): int = if a > b then a else b;'"},
        {" fresh ", "write 'p !in old(alloc)'"},
        {" boolean _Bool ", "write bool"},
        {" nat integer Integer ", "write int, with 'requires n >= 0' if need be"},
        {" char byte short long signed unsigned size_t int8_t int16_t int32_t int64_t uint8_t uint16_t "
         "uint32_t uint64_t bv8 bv16 bv32 bv64 ",
         "the integer types are int, i8, i16, i32, i64, u8, u16, u32 and u64"},
        {" float double real ", "there are only integers"},
        {" string String array seq set ", "use an array such as u8[], a map<T>, a rgn or a datatype"}};
    const char *word = front_text(front, " %s ", written);
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        if (strstr(table[i][0], word))
            return front_text(front, "; %s", table[i][1]);
    return "";
}
