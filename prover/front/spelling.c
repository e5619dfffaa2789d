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
    return spelling->best ? front_text(front, "; did you mean '%s'?", spelling->best) : "";
}
