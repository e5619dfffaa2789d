/* The table of operations against Z3, and against the traits that it claims. */
#include <check.h>
#include <signal.h>
#include <stdlib.h>

#include "prover/operators/operation.h"
#include "prover/support/z3_context.h"
#include "tests/unit/front_support.h"

static const char *const integers[] = {"0",
                                       "1",
                                       "-1",
                                       "2",
                                       "-2",
                                       "7",
                                       "-9",
                                       "4294967296",
                                       "9223372036854775807",
                                       "-9223372036854775808",
                                       "9223372036854775808",
                                       "-340282366920938463463374607431768211457"};
enum { INTEGERS = G_N_ELEMENTS(integers), REGIONS = 8 };

static Z3_context z3;
static Arena arena;

static void begin(void)
{
    z3 = z3_context_new(false);
}

static void end(void)
{
    Z3_del_context(z3);
    arena_release(&arena, (Arena){0});
}

/* `sort` is a letter of the kernel's table of operators. */
static Z3_ast in_z3(char sort, Value value)
{
    if (sort == 'g' || sort == 'r')
        return Z3_mk_int64(z3, sort == 'g' ? value.small : 1 << value.small, Z3_mk_bv_sort(z3, 8));
    if (sort == 'i' || sort == 'v')
        return Z3_mk_numeral(z3, kept(integer_text(value)), Z3_mk_int_sort(z3));
    return value.small ? Z3_mk_true(z3) : Z3_mk_false(z3);
}

static Value operand(char sort, size_t choice)
{
    if (sort == 'i' || sort == 'v')
        return integer_parse(&arena, integers[choice % INTEGERS]);
    return SMALL((int64_t)(choice % (sort == 'b' ? 2 : REGIONS)));
}

static void check_operation(Op op, size_t first, size_t second)
{
    const char *sorts = operators[op].operands, *name = operators[op].name;
    const size_t count = strlen(sorts);
    const Value x[MAX_OPERANDS] = {operand(sorts[0], first), operand(sorts[count - 1], second)};
    const Value value = operation_value(&arena, op, x, count);
    ck_assert_msg(value_known(value) == operation_admits(op, x[count - 1]), "%s", name);
    if (!value_known(value))
        return;
    Z3_ast encoded = z3_operation(z3, op, (Z3_ast[]){in_z3(sorts[0], x[0]), in_z3(sorts[count - 1], x[1])});
    ck_assert_msg(!encoded || Z3_simplify(z3, encoded) == in_z3(operators[op].result, value),
                  "%s of %zu and %zu", name, first, second);
    if (operations[op].traits & COMMUTES)
        ck_assert_msg(value_equal(value, value_apply(&arena, op, x[1], x[0])), "%s", name);
    if (operations[op].opposite)
        ck_assert_msg(value.small != operation_value(&arena, operations[op].opposite, x, count).small, "%s",
                      name);
}

START_TEST(the_interpreter_and_z3_agree_on_every_operation)
{
    unsigned checked = 0;
    for (Op op = 0; op < OP_COUNT; op++) {
        const bool tested = operation_is_strict(op) && !(operations[op].traits & ON_MAPS);
        checked += tested;
        for (size_t i = 0; tested && i < (size_t)INTEGERS * INTEGERS; i++)
            check_operation(op, i / INTEGERS, i % INTEGERS);
    }
    ck_assert_uint_ge(checked, 20);
}
END_TEST

START_TEST(a_term_of_z3_is_read_back_as_its_operator)
{
    for (Op op = 0; op < OP_COUNT; op++) {
        const char *sorts = operators[op].operands;
        if (!operations[op].kind || sorts[0] == 'm')
            continue;
        Z3_ast x[MAX_OPERANDS] = {0};
        for (size_t i = 0; sorts[i]; i++)
            x[i] = in_z3(sorts[i], SMALL((int64_t)i + 1));
        Z3_func_decl function = Z3_get_app_decl(z3, Z3_to_app(z3, z3_operation(z3, op, x)));
        ck_assert_int_eq(z3_operator(Z3_get_decl_kind(z3, function)), op);
    }
    ck_assert_int_eq(z3_operator(Z3_OP_UNINTERPRETED), OP_COUNT);
}
END_TEST

static void ask_for_nonsense(void)
{
    ck_assert_ptr_nonnull(freopen("/dev/null", "w", stderr));
    ck_assert_ptr_null(Z3_mk_forall_const(z3, 0, 0, NULL, 0, NULL, Z3_mk_true(z3)));
}

START_TEST(a_refusal_is_counted)
{
    const unsigned before = z3_refusals();
    unsetenv("RELCERT_STRICT");
    ask_for_nonsense();
    ck_assert_uint_eq(z3_refusals(), before + 1);
}
END_TEST

START_TEST(a_refusal_ends_a_test)
{
    setenv("RELCERT_STRICT", "1", 1);
    ask_for_nonsense();
}
END_TEST

Suite *operation_suite(void)
{
    Suite *suite = suite_create("operation");
    TCase *table = front_case(suite, "table"), *refusals = tcase_create("refusals");
    tcase_add_checked_fixture(table, begin, end);
    tcase_add_test(table, the_interpreter_and_z3_agree_on_every_operation);
    tcase_add_test(table, a_term_of_z3_is_read_back_as_its_operator);
    tcase_add_checked_fixture(refusals, begin, end);
    tcase_add_test(refusals, a_refusal_is_counted);
    tcase_add_test_raise_signal(refusals, a_refusal_ends_a_test, SIGABRT);
    suite_add_tcase(suite, refusals);
    return suite;
}
