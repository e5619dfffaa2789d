/* The display of core terms. */
#include <check.h>
#include <string.h>

#include "checker/logic/logic.h"
#include "prover/support/show.h"

static Kernel *k;
static const Type *integer, *node, *array;

static void set_up(void)
{
    k = kernel_new();
    integer = type_basic(k, TYPE_INT);
    node = type_named(k, TYPE_CLASS, "Node");
    array = type_of(k, TYPE_ARRAY, integer);
    statement_declare(k, DECLARE_CLASS, "Node", node, TERMS(term_name(k, "val", integer)), NO_TERMS);
    statement_declare(k, DECLARE_GLOBAL, "buffer", array, NO_TERMS, NO_TERMS);
    statement_seal(k);
}

static void tear_down(void)
{
    kernel_free(k);
}

static const Term *variable(const char *name, const Type *type, Side side)
{
    return state_variable(k, term_name(k, name, type), side);
}

static const Term *logical(const char *name, uint32_t number)
{
    return term_make(
        k, (Head){.op = OP_LOGICAL, .name = name_intern(k, name), .number = number, .annotation = integer},
        NO_TERMS);
}

static void assert_shown(const Term *term, const char *expected)
{
    g_autoptr(GString) out = g_string_new(NULL);
    show_term(out, term);
    ck_assert_str_eq(out->str, expected);
}

START_TEST(variables_show_their_side_and_kind)
{
    const Term *left = variable("x", integer, LEFT), *right = variable("x", integer, RIGHT);
    assert_shown(TERM(k, OP_MUL, TERM(k, OP_SUB, left, right), state_entry(k, right)), "(x - x') * old(x')");
    assert_shown(logical("n", 3), "n#3");
    assert_shown(logical("\x1b[2J\n", 1), "\\x1b[2J\\x0a#1");
}
END_TEST

START_TEST(the_heap_is_shown_as_in_the_source)
{
    const Term *p = variable("p", node, RIGHT), *a = variable("a", array, LEFT), *one = term_number(k, 1);
    const Term *val = state_field(k, name_intern(k, "val"), RIGHT);
    assert_shown(TERM(k, OP_GET, val, p), "p'.val'");
    assert_shown(TERM(k, OP_GET, state_entry(k, val), p), "p'.old(val')");
    assert_shown(TERM(k, OP_GET, TERM(k, OP_PUT, val, p, one), p), "val'[p' := 1][p']");
    assert_shown(TERM(k, OP_GET, TERM(k, OP_GET, state_elems(k, array, LEFT), a), one), "a[1]");
    assert_shown(TERM(k, OP_GET, TERM(k, OP_GET, state_elems(k, array, RIGHT), a), one), "a.elems'[1]");
}
END_TEST

START_TEST(binders_and_refperms)
{
    const Term *i = term_fresh(k, integer), *j = term_fresh(k, integer);
    assert_shown(term_bind(k, OP_ALL, i, term_bind(k, OP_SOME, j, TERM(k, OP_LT, i, j))),
                 "forall ?i1 :: exists ?i2 :: ?i1 < ?i2");
    const Term *partners = same(k, variable("p", node, LEFT), variable("q", node, RIGHT));
    assert_shown(partners, "p =:= q'");
    assert_shown(partners->child[0], "partner(p) == q'");
    assert_shown(later(k, partners), "later(p =:= q')");
}
END_TEST

START_TEST(a_huge_term_is_cut)
{
    const Term *doubled = logical("n", 1), *deep = doubled;
    for (int i = 0; i < 50000; i++) {
        doubled = TERM(k, OP_ADD, doubled, doubled);
        deep = TERM(k, OP_NEG, deep);
    }
    const Terms huge = TERMS(doubled, deep);
    FOR_EACH(term, huge) {
        g_autoptr(GString) out = g_string_new(NULL);
        show_term(out, term);
        ck_assert_uint_lt(out->len, 1000);
        ck_assert_ptr_nonnull(strstr(out->str, "..."));
    }
}
END_TEST

Suite *show_suite(void)
{
    TCase *tests = tcase_create("show");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, variables_show_their_side_and_kind);
    tcase_add_test(tests, the_heap_is_shown_as_in_the_source);
    tcase_add_test(tests, binders_and_refperms);
    tcase_add_test(tests, a_huge_term_is_cut);
    Suite *suite = suite_create("show");
    suite_add_tcase(suite, tests);
    return suite;
}
