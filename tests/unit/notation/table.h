/* Tables of uses of the kernel, written in the notation of notation.h. Each row is a test. */
#ifndef RELCERT_TABLE_H
#define RELCERT_TABLE_H

#include <check.h>

/* A derivation (empty to test only the statement), its outcome, and optionally more declarations.
 * The outcome is one of:
 *   a judgment   the kernel concludes exactly that
 *   PROVED       it accepts, and cvc5 and Z3 both confirm every lemma
 *   UNPROVED     it accepts, but each of them finds a model against some lemma
 *   SEALED       it accepts the statement
 *   other text   it refuses, with that in its message */
typedef const char *const Row[3];
#define PROVED "proved"
#define UNPROVED "unproved"
#define SEALED "sealed"

/* What every row may use, before its suite's own declarations. */
#define PRELUDE                                                                                              \
    "(class Node [val nxt:Node]) (class Bag [rep:rgn]) (datatype List) (constructor Nil:List)"               \
    "(constructor Cons:List [head tail:List]) (var g:int) (var h:int) (var arr:int*)"

void row_check(const char *declarations, Row row);

/* Defines add_ROWS(suite), which adds the table as a test case. */
#define TABLE(rows, declarations)                                                                            \
    START_TEST(rows##_row)                                                                                   \
    {                                                                                                        \
        row_check(declarations, (rows)[_i]);                                                                 \
    }                                                                                                        \
    END_TEST                                                                                                 \
    static void add_##rows(Suite *suite)                                                                     \
    {                                                                                                        \
        TCase *tests = tcase_create(#rows);                                                                  \
        tcase_add_loop_test(tests, rows##_row, 0, sizeof(rows) / sizeof *(rows));                            \
        suite_add_tcase(suite, tests);                                                                       \
    }

#endif
