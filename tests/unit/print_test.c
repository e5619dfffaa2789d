/* The canonical text: what it looks like, and that the parser reads it back. */
#include <check.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "checker/logic/logic.h"
#include "prover/front/program.h"

static const char PRELUDE[] = "class K { f: int; g: K; }\n"
                              "datatype L = Nil | Cons(head: int, tail: L);\n"
                              "var a, b, c: int, p, q, r: bool, o: K, s: int[][], G, H: rgn, l: L;\n"
                              "function h(x: int, y: int): int;\n"
                              "relation R(x: K | y: K) = x =:= y;\n"
                              "relation Only( | y: K) = right(y != null);\n"
                              "relation None() = true;\n"
                              "proc two(x: int) returns (u: int, v: int);\n"
                              "proc idle() { }\n";

static Program *load(const char *source)
{
    g_autofree char *path = NULL;
    close(g_file_open_tmp("print-XXXXXX.rel", &path, NULL));
    ck_assert(g_file_set_contents(path, source, -1, NULL));
    g_autoptr(GString) errors = g_string_new(NULL);
    Program *program = program_load(path, errors);
    g_unlink(path);
    ck_assert_msg(program, "%s", errors->str);
    return program;
}

static char *text_of(const char *source)
{
    Program *program = load(source);
    Text text = {0};
    print_statement(program->kernel, &text);
    char *copy = g_strdup(text.bytes);
    program_free(program);
    return copy;
}

/* `frame` has a %s for the piece. A NULL `printed` means that the piece is printed as it is written. */
static void assert_prints(const char *frame, const char *written, const char *printed)
{
    g_autoptr(GString) source = g_string_new(frame);
    g_autoptr(GString) expected = g_string_new(frame);
    g_string_replace(source, "%s", written, 1);
    g_string_replace(expected, "%s", printed ? printed : written, 1);
    g_autofree char *text = text_of(g_string_prepend(source, PRELUDE)->str);
    ck_assert_msg(g_str_has_suffix(text, expected->str), "expected\n%s\nat the end of\n%s", expected->str,
                  text);
    g_autofree char *again = text_of(text);
    ck_assert_str_eq(again, text);
}

typedef struct {
    const char *written, *printed;
} Case;

static const Case formulas[] = {
    {"((a - b) - c) == (a * (b))", "a - b - c == a * b"},
    {"a - (b - c) == a + (b + c)", NULL},
    {"(a + b) * c == a / (b % c)", NULL},
    {"-(-a) == -(a * b) - -c", NULL},
    {"!!p && !(a < b)", NULL},
    {"p ==> (q ==> r)", "p ==> q ==> r"},
    {"(p ==> q) ==> r", NULL},
    {"(p <==> q) <==> (q <==> r)", NULL},
    {"(p || q) && (q && r) || p && q", NULL},
    {"(a < b) == (p != q)", NULL},
    {"p && 0 <= a < b", NULL},
    {"(a < b && b <= c) == p", "(a < b <= c) == p"},
    {"0 <= a < b <= c", "0 <= a < b && b <= c"},
    {"a < b && c < a", NULL},
    {"a > b >= c", "a > b && b >= c"},
    {"p ==> forall x, y: int :: x < y", "p ==> (forall x: int, y: int :: x < y)"},
    {"(exists x: K :: x.f == 0) && p", NULL},
    {"forall x: int :: exists y: int :: if p then x < y else q", NULL},
    {"if (if p then q else r) then (if q then p else r) else if r then p else q", NULL},
    {"(if p then a else b) + 1 == (if p then o else null).g.f", NULL},
    {"s[a + 1][h(b, c)] == s[0].length", NULL},
    {"(G + H)`g <= {o, null} * alloc - {} && G # H`any", NULL},
    {"o !in G || o in (G - H) * G", NULL},
    {"!(l is Nil) ==> Cons(l.head, Nil) == old(l).tail", "!l is Nil ==> Cons(l.head, Nil) == old(l).tail"},
};

START_TEST(formulas_have_the_fewest_parentheses)
{
    assert_prints("proc m()\n  ensures %s;\n", formulas[_i].written, formulas[_i].printed);
}
END_TEST

static const Case clauses[] = {
    {"requires left(a) <= right(b) && both(p) && a + 1 =:= b", NULL},
    {"ensures later(agree(o, {o}`f, G`any))", NULL},
    {"requires R(o | o.g) && Only( | o) && None()", NULL},
    {"requires forall x: K | y: K :: x =:= y", NULL},
    {"requires exists x: K | :: forall | y: K :: x =:= y", NULL},
    {"writes a, G`f | a, G`f", "writes a, G`f"},
    {"reads nothing | alloc, b", NULL},
    {"reads a | nothing", NULL},
    {"terminates writes nothing ensures true requires false",
     "requires false\n  ensures true\n  writes nothing\n  terminates"},
};

START_TEST(relational_clauses)
{
    assert_prints("theorem t (idle | idle)\n  %s;\n", clauses[_i].written, clauses[_i].printed);
}
END_TEST

static const Case bodies[] = {
    {"", "skip;"},
    {"a := 1; var x: int := 2; skip; assert p;", "var x: int;\n  a := 1;\n  x := 2;"},
    {"o.g := new K;\n  s := new int[][a];\n  s[0] := new int[b + 1];", NULL},
    {"a, b := two(c);\n  two(1);\n  idle();", NULL},
    {"if p { } else { }", "if p {\n    skip;\n  }"},
    {"if p { a := 1; } else { if q { a := 2; } }", "if p {\n    a := 1;\n  } else if q {\n    a := 2;\n  }"},
    {"if p {\n    skip;\n  } else {\n    if q {\n      a := 2;\n    }\n    b := 3;\n  }", NULL},
    {"while p invariant q { var x: K; }", "var x: K;\n  while p {\n    x := null;\n  }"},
};

START_TEST(commands)
{
    assert_prints("proc m() {\n  %s\n}\n", bodies[_i].written, bodies[_i].printed);
}
END_TEST

/* The specification's example has every kind of declaration. */
START_TEST(the_example_in_the_specification_is_canonical)
{
    g_autofree char *page = NULL;
    ck_assert_msg(g_file_get_contents("docs/format.md", &page, NULL, NULL),
                  "run the tests from the project's root");
    char *example = strstr(page, "```rel\n") + strlen("```rel\n");
    *strstr(example, "```") = '\0';
    g_autofree char *text = text_of(example);
    ck_assert_str_eq(text, example);
}
END_TEST

static void print_doubling(Kernel *k, void *text)
{
    const Term *sum = term_number(k, 1);
    for (int i = 0; i < 100; i++)
        sum = TERM(k, OP_ADD, sum, sum);
    print_term(k, text, sum);
}

START_TEST(shared_terms_count_as_often_as_they_are_printed)
{
    Kernel *k = kernel_new();
    k->max_work = 100000;
    ck_assert(!kernel_try(k, print_doubling, &(Text){0}));
    ck_assert_ptr_nonnull(strstr(k->failure, "limit on work"));
    kernel_free(k);
}
END_TEST

static void print_core(Kernel *k, void *text)
{
    statement_seal(k);
    print_term(k, text, term_constant(k, OP_EVERYTHING));
}

START_TEST(a_core_term_has_no_text)
{
    Kernel *k = kernel_new();
    Text text = {0};
    ck_assert(!kernel_try(k, print_core, &text));
    ck_assert_ptr_nonnull(strstr(k->failure, "EVERYTHING"));
    kernel_free(k);
}
END_TEST

static void print_sort(Kernel *k, void *text)
{
    text_append(k, text, "%s", type_printed(k, type_basic(k, TYPE_REFERENCE)));
}

START_TEST(a_type_of_the_logic_has_no_text)
{
    Kernel *k = kernel_new();
    ck_assert(!kernel_try(k, print_sort, &(Text){0}));
    ck_assert_ptr_nonnull(strstr(k->failure, "no source text"));
    kernel_free(k);
}
END_TEST

Suite *print_suite(void)
{
    TCase *tests = tcase_create("print");
    tcase_add_loop_test(tests, formulas_have_the_fewest_parentheses, 0, G_N_ELEMENTS(formulas));
    tcase_add_loop_test(tests, relational_clauses, 0, G_N_ELEMENTS(clauses));
    tcase_add_loop_test(tests, commands, 0, G_N_ELEMENTS(bodies));
    tcase_add_test(tests, the_example_in_the_specification_is_canonical);
    tcase_add_test(tests, shared_terms_count_as_often_as_they_are_printed);
    tcase_add_test(tests, a_core_term_has_no_text);
    tcase_add_test(tests, a_type_of_the_logic_has_no_text);
    Suite *suite = suite_create("print");
    suite_add_tcase(suite, tests);
    return suite;
}
