#include "prover/search/runs/sheet.h"

#include <string.h>

size_t rows_count(const Rows *rows)
{
    size_t count = 0;
    for (size_t i = 0; i < ROW_WORDS; i++)
        count += (size_t)__builtin_popcountll(rows->word[i]);
    return count;
}

Rows rows_common(const Rows *a, const Rows *b)
{
    Rows common;
    for (size_t i = 0; i < ROW_WORDS; i++)
        common.word[i] = a->word[i] & b->word[i];
    return common;
}

Rows rows_without(const Rows *a, const Rows *b)
{
    Rows rest;
    for (size_t i = 0; i < ROW_WORDS; i++)
        rest.word[i] = a->word[i] & ~b->word[i];
    return rest;
}

bool rows_meet(const Rows *a, const Rows *b)
{
    const Rows rest = rows_without(a, b);
    return !rows_equal(&rest, a);
}

bool rows_within(const Rows *part, const Rows *whole)
{
    const Rows common = rows_common(part, whole);
    return rows_equal(&common, part);
}

bool rows_equal(const Rows *a, const Rows *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}
