#include "prover/search/runs/sheet.h"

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
    for (size_t i = 0; i < ROW_WORDS; i++)
        if (a->word[i] & b->word[i])
            return true;
    return false;
}

bool rows_within(const Rows *part, const Rows *whole)
{
    for (size_t i = 0; i < ROW_WORDS; i++)
        if (part->word[i] & ~whole->word[i])
            return false;
    return true;
}

bool rows_equal(const Rows *a, const Rows *b)
{
    return rows_within(a, b) && rows_within(b, a);
}
