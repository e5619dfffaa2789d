/* The kernel's limits, and the checks that no certificate or notation can reach. */
#include <check.h>
#include <stdio.h>
#include <string.h>

#include "checker/smt/smt.h"
#include "tests/unit/notation/notation.h"

typedef void Action(Kernel *k, void *data);
#define ACTION(name) static void name(Kernel *k, G_GNUC_UNUSED void *data)

static const Term *term_of(Kernel *k, const char *text, bool source)
{
    Notation n = {.k = k};
    return notation_term(&n, forms_read(&n, text), source);
}

static const Term *repeated(Kernel *k, Op op, const Term *term, size_t times)
{
    while (times-- > 0)
        term = op == OP_NOT ? TERM(k, op, term) : TERM(k, op, term, term);
    return term;
}

static void apply(Kernel *k, Rule rule, Terms arguments)
{
    rule_apply(k, &(Step){.rule = rule, .arguments = arguments});
}

static Declaration *declare(Kernel *k, DeclarationKind kind, size_t number)
{
    char name[32];
    (void)snprintf(name, sizeof name, "d%zu", number);
    return statement_declare(k, kind, name, NULL, NO_TERMS, NO_TERMS);
}

static const Term *use_of(Kernel *k, const Declaration *d)
{
    const Term *none = term_constant(k, OP_LIST);
    if (d->kind == DECLARE_RELATION)
        return term_make(k, (Head){.op = OP_RELATION, .name = d->name}, TERMS(none, none));
    return TERM(k, OP_INVOKE, term_make(k, (Head){.op = OP_ROUTINE, .name = d->name}, NO_TERMS), none, none);
}

/* d0 has no body, d1 calls d0, and so on up to d600. Each call is 200 loops deep. */
static void declare_deep_calls(Kernel *k)
{
    statement_declare(k, DECLARE_GLOBAL, "g", type_basic(k, TYPE_INT), NO_TERMS, NO_TERMS);
    const Declaration *last = declare(k, DECLARE_PROC, 0);
    for (size_t i = 1; i <= 600; i++) {
        Declaration *next = declare(k, DECLARE_PROC, i);
        next->body = use_of(k, last);
        for (size_t depth = 0; depth < 200; depth++)
            next->body = TERM(k, OP_WHILE, term_constant(k, OP_TRUE), next->body);
        last = next;
    }
    statement_seal(k);
}

ACTION(deep_calls_searched)
{
    declare_deep_calls(k);
    command_use(k, term_of(k, "d600", true), term_of(k, "g", true));
}

ACTION(deep_calls_walked)
{
    declare_deep_calls(k);
    reads_plainly_within(k, contract_of(k, k->last_declaration), term_of(k, "g", false));
}

ACTION(deep_calls_linked)
{
    declare_deep_calls(k);
    routine_body(k, term_of(k, "(d600 (link.d0 d1))", true));
}

ACTION(deep_relations)
{
    Declaration *first = declare(k, DECLARE_RELATION, 0), *second = declare(k, DECLARE_RELATION, 1);
    first->body = repeated(k, OP_NOT, term_constant(k, OP_TRUE), 60000);
    second->body = repeated(k, OP_NOT, use_of(k, first), 60000);
    statement_seal(k);
}

ACTION(deep_term)
{
    repeated(k, OP_NOT, term_constant(k, OP_TRUE), MAX_TERM_DEPTH + 1);
}

ACTION(shared_expression)
{
    statement_seal(k);
    k->max_work = 1 << 20;
    const Term *x = term_of(k, "x", true);
    apply(k, RULE_ASSIGN,
          TERMS(TERM(k, OP_ASSIGN, x, repeated(k, OP_ADD, x, 100)), term_constant(k, OP_TRUE)));
}

ACTION(shared_goal)
{
    statement_seal(k);
    k->max_work = 1 << 20;
    const Term *truth = term_constant(k, OP_TRUE);
    apply(k, RULE_CHAIN, TERMS(truth, repeated(k, OP_AND, truth, 100)));
}

ACTION(shared_list)
{
    statement_seal(k);
    Terms variables = {0}, values = {0};
    for (size_t i = 0; i < 1000; i++) {
        terms_push(k, &variables, term_fresh(k, type_basic(k, TYPE_INT)));
        terms_push(k, &values, term_number(k, 0));
    }
    const Terms arguments =
        TERMS(term_quantify(k, OP_ALL, variables, term_constant(k, OP_TRUE)), term_list(k, OP_LIST, values));
    k->max_work = k->work + 500000;
    for (size_t i = 0; i < 1000; i++)
        apply(k, RULE_INSTANTIATE, arguments);
}

ACTION(much_memory)
{
    k->max_bytes = 1 << 20;
    kernel_allocate(k, 1 << 19);
    scratch_allocate(k, 1 << 19);
}

/* AddressSanitizer ends the program instead of letting calloc fail. */
#ifndef __SANITIZE_ADDRESS__
ACTION(no_memory)
{
    k->max_bytes = k->max_work = UINT64_MAX;
    kernel_allocate(k, SIZE_MAX / 4);
}
#endif

ACTION(much_text)
{
    text_append(k, &(Text){0}, "%*s", MAX_TEXT_BYTES + 1, "");
}

ACTION(long_name)
{
    name_intern(k, memset(kernel_allocate(k, MAX_NAME_BYTES + 2), 'x', MAX_NAME_BYTES + 1));
}

ACTION(last_stamp)
{
    k->stamp = UINT32_MAX;
    stamp_new(k);
}

ACTION(rule_before_seal)
{
    apply(k, RULE_SKIP, TERMS(term_constant(k, OP_TRUE)));
}

ACTION(second_seal)
{
    statement_seal(k);
    statement_seal(k);
}

ACTION(declaration_after_seal)
{
    statement_seal(k);
    declare(k, DECLARE_AXIOM, 0);
}

ACTION(unknown_operator)
{
    term_constant(k, OP_COUNT);
}

ACTION(nameless_class)
{
    type_basic(k, TYPE_CLASS);
}

ACTION(named_integer)
{
    type_named(k, TYPE_INT, "Count");
}

ACTION(variable_for_commands)
{
    term_fresh(k, type_basic(k, TYPE_COMMAND));
}

ACTION(cells_of_no_array)
{
    state_elems(k, type_basic(k, TYPE_INT), LEFT);
}

ACTION(open_value)
{
    statement_seal(k);
    const Term *x = term_of(k, "x", false);
    term_replace(k, x, x, term_of(k, "bound#0:int", false));
}

static const struct {
    Action *action;
    const char *reason;
} refusals[] = {
    {deep_calls_searched, "calls are nested more than"},
    {deep_calls_walked, "calls are nested more than"},
    {deep_calls_linked, "calls are nested more than"},
    {deep_relations, "relations are nested more than"},
    {deep_term, "a term is nested more than"},
    {shared_expression, "the limit on work"},
    {shared_goal, "the limit on work"},
    {shared_list, "the limit on work"},
    {much_memory, "the limit on memory"},
#ifndef __SANITIZE_ADDRESS__
    {no_memory, "out of memory"},
#endif
    {much_text, "the limit on text"},
    {long_name, "longer than 4096 bytes"},
    {last_stamp, "too many traversals"},
    {rule_before_seal, "unknown rule"},
    {second_seal, "sealed already"},
    {declaration_after_seal, "cannot be made"},
    {unknown_operator, "unknown operator"},
    {nameless_class, "lacks its name or element"},
    {named_integer, "only classes, datatypes and ranges have names"},
    {variable_for_commands, "has no values"},
    {cells_of_no_array, "an array was expected"},
    {open_value, "open or of the wrong type"},
};

START_TEST(the_kernel_refuses)
{
    Kernel *k = kernel_new();
    ck_assert(!kernel_try(k, refusals[_i].action, NULL));
    ck_assert_msg(strstr(k->failure, refusals[_i].reason), "refused with \"%s\"", k->failure);
    kernel_free(k);
}
END_TEST

/* Every traversal that recurses, on a term that is nearly as deep as any can be. */
ACTION(use_a_deep_term)
{
    statement_seal(k);
    const Term *b = term_of(k, "b", true), *deep = repeated(k, OP_NOT, b, MAX_TERM_DEPTH - 10);
    const Term *formula = meaning(k, &(Scope){.open = true}, LEFT, deep);
    const Term *test = term_of(k, "(:= b c)", true);
    apply(k, RULE_ASSIGN, TERMS(test, formula));
    lemma_script(k, data,
                 &(Lemma){.formula = term_bind(k, OP_ALL, term_of(k, "b", false), formula),
                          .theory.quantified = true});
}

START_TEST(a_deep_term_fits_the_stack)
{
    Kernel *k = kernel_new();
    Text script = {0};
    ck_assert_msg(kernel_try(k, use_a_deep_term, &script), "%s", k->failure);
    ck_assert_uint_gt(script.length, 5 * (size_t)MAX_TERM_DEPTH);
    kernel_free(k);
}
END_TEST

ACTION(write_a_shared_term)
{
    statement_seal(k);
    lemma_script(k, data, &(Lemma){.formula = repeated(k, OP_AND, term_of(k, "b", false), 100)});
}

START_TEST(a_script_keeps_the_sharing)
{
    Kernel *k = kernel_new();
    Text script = {0};
    ck_assert_msg(kernel_try(k, write_a_shared_term, &script), "%s", k->failure);
    ck_assert_uint_lt(script.length, 4000);
    kernel_free(k);
}
END_TEST

Suite *kernel_suite(void)
{
    Suite *suite = suite_create("kernel");
    TCase *tests = tcase_create("limits");
    tcase_add_loop_test(tests, the_kernel_refuses, 0, G_N_ELEMENTS(refusals));
    tcase_add_test(tests, a_deep_term_fits_the_stack);
    tcase_add_test(tests, a_script_keeps_the_sharing);
    suite_add_tcase(suite, tests);
    return suite;
}
