/* What the planner proposes, apart from whether it can be proved. */
#include <string.h>

#include "checker/syntax/statement.h"
#include "prover/search/planner.h"
#include "prover/support/z3_context.h"
#include "tests/unit/front_support.h"

static Program *program;
static const Unit *claim;
static Planner *planner;

/* For the last declaration of the text. */
static const Block *first_plan(const char *text)
{
    program = (Program *)front_load_text(text);
    claim = program_unit(program, program->kernel->last_declaration);
    planner = planner_new(program, claim);
    return planner_next(planner);
}

static void free_planner(void)
{
    planner_free(planner);
    planner = NULL;
}

static const Stmt *first_of_kind(const Block *block, StmtKind kind)
{
    for (guint i = 0; i < block->len; i++)
        if (((const Stmt *)block->pdata[i])->kind == kind)
            return block->pdata[i];
    ck_abort_msg("the plan has no statement of kind %d", kind);
    return NULL;
}

/* Each between two newlines. */
static const char *text_of(const GArray *guesses)
{
    Text text = {0};
    text_append(program->kernel, &text, "\n");
    for (guint i = 0; i < guesses->len; i++) {
        print_term(program->kernel, &text, g_array_index(guesses, Guess, i).formula);
        text_append(program->kernel, &text, "\n");
    }
    return text.bytes;
}

static Site site_of_claim(void)
{
    const Term *const *sides = claim->declaration->sides;
    if (sides[LEFT])
        return (Site){{sides[LEFT], sides[RIGHT]}, BOTH};
    const Head head = {.op = OP_ROUTINE, .name = claim->declaration->name};
    return (Site){{term_make(program->kernel, head, NO_TERMS), NULL}, LEFT};
}

static const char *invariants_of(const Stmt *loop)
{
    return text_of(planner_invariants(planner, loop, site_of_claim()));
}

START_TEST(code_without_loops_is_paired_statement_by_statement)
{
    const Block *plan =
        first_plan("class C { f: int; } proc g(x: int);"
                   "proc a(n: int) returns (c: C) { c := new C; if n > 0 { c.f := n; } g(n); }"
                   "proc b(n: int) returns (c: C) { var t: int := n; c := new C;"
                   "  if t > 0 { c.f := t; } g(t); }"
                   "theorem t (a | b) requires agree(n) ensures later(agree(c));");
    FOR_SIDES(side)
        ck_assert_ptr_eq(block_command(program->kernel, plan, side),
                         claim->declaration->sides[side]->head.name->callable->body);
    ck_assert_str_eq(planner_suggestion(planner), "proof {\n"
                                                  "  ( skip; | t := n; )\n"
                                                  "  c := new C;\n"
                                                  "  if n > 0 | t > 0 {\n"
                                                  "    ( c.f := n; | c.f := t; )\n"
                                                  "  }\n"
                                                  "  ( g(n); | g(t); )\n"
                                                  "}\n");
}
END_TEST

START_TEST(a_written_proof_comes_first)
{
    const Block *plan = first_plan(
        "proc a(n: int) { var i: int; while i < n { i := i + 1; } }"
        "theorem t (a | a) proof { ( while i < n { i := i + 1; } | while i < n { i := i + 1; } ) }");
    ck_assert_ptr_eq(plan, claim->proof);
}
END_TEST

START_TEST(guesses_are_learned_from_runs_and_filtered_by_them)
{
    const Block *plan =
        first_plan("proc a(n: int) returns (s: int) { var i: int; while i < n { s := s + i; i := i + 1; } }"
                   "proc b(n: int) returns (s: int) { var i: int := 7;"
                   "  while i < 3 * n + 7 { s := s + (i - 7) / 3; i := i + 3; } }"
                   "theorem t (a | b) requires agree(n) ensures agree(s);");
    const char *guesses = invariants_of(first_of_kind(plan, STMT_BI_WHILE));
    front_assert_contains(guesses, "\nagree(s)\n");
    front_assert_contains(guesses, "\n3 * i + 7 =:= i\n");
    ck_assert_ptr_null(strstr(guesses, "\nagree(i)\n"));
}
END_TEST

START_TEST(a_unary_loop_gets_a_polynomial_and_a_variant)
{
    const Block *plan = first_plan("proc a(n: int) returns (s: int) ensures s >= 0 terminates"
                                   "{ var i: int; while i < n { i := i + 1; s := s + i; } }");
    const Stmt *loop = first_of_kind(plan, STMT_WHILE);
    front_assert_contains(invariants_of(loop), "\ni * i + i == 2 * s\n");
    ck_assert(g_str_has_prefix(text_of(planner_variants(planner, loop, site_of_claim())), "\nn - i\n"));
}
END_TEST

START_TEST(an_idle_iteration_runs_alone)
{
    const Block *plan =
        first_plan("function f(x: int): int;"
                   "proc a(n: int) returns (x: int) { var i: int; while i < n { x := f(x); i := i + 1; } }"
                   "proc b(n: int) returns (x: int) { var i, t: int;"
                   "  while i < n { if t % 5 == 0 { x := f(x); i := i + 1; } t := t + 1; } }"
                   "theorem t (a | b) requires agree(n) ensures agree(x);");
    ck_assert_ptr_nonnull(plan);
    front_assert_contains(planner_suggestion(planner), "align false | right(t % 5 != 0)\n");
}
END_TEST

START_TEST(objects_are_connected_before_loops_that_are_rewritten)
{
    first_plan("class C { v: int; } function f(x: int): int;"
               "proc a(n: int) returns (p: C, q: C, x: int) { var i: int; p := new C; q := new C;"
               "  while i < 2 * n { x := f(x); i := i + 1; } }"
               "proc b(n: int) returns (p: C, q: C, x: int) { var i: int; q := new C; p := new C;"
               "  while i < 2 * n { x := f(f(x)); i := i + 2; } }"
               "theorem t (a | b) requires agree(n) ensures later(agree(p, q, x));");
    front_assert_contains(planner_suggestion(planner), "connect p | p;\n  fix ");
}
END_TEST

START_TEST(a_field_of_what_is_always_null_is_not_spoken_of)
{
    const Block *plan = first_plan("class C { next: C; }"
                                   "proc a(n: int) returns (p: C, q: C) { var i: int; while i < n { p := new "
                                   "C; q := p.next; i := i + 1; } }"
                                   "theorem t (a | a) requires agree(n) ensures later(agree(p, q));");
    const char *guesses = invariants_of(first_of_kind(plan, STMT_BI_WHILE));
    front_assert_contains(guesses, "p.next");
    ck_assert_ptr_null(strstr(guesses, "q.next"));
}
END_TEST

/* The samples have few zeros, so the rows on which the sides differ are few and alike. */
START_TEST(a_polynomial_that_fits_by_chance_is_not_guessed)
{
    const Block *plan = first_plan(
        "function eat(x: int, c: int): int;"
        "proc one(a: int[]) returns (x: int) { var i: int;"
        "  while i < a.length { if a[i] != 0 { x := eat(x, a[i]); } i := i + 1; } }"
        "proc runs(a: int[]) returns (x: int) { var i: int; while i < a.length {"
        "  while i < a.length && a[i] == 0 { i := i + 1; } if i < a.length { x := eat(x, a[i]); i := i + 1; "
        "} } }"
        "theorem t (one | runs) requires both(a != null) && agree(a, {a}`elems) ensures agree(x);");
    /* The same plan comes again with more guesses. */
    const Block *again = planner_next(planner);
    while (again && again != plan)
        again = planner_next(planner);
    ck_assert_ptr_nonnull(again);
    const char *guesses = invariants_of(first_of_kind(plan, STMT_BI_WHILE));
    front_assert_contains(guesses, "left(a[i] == 0) ==> ");
    ck_assert_ptr_null(strstr(guesses, ") * "));
}
END_TEST

/* Stands for a derivation that keeps every guess, and succeeds if one of them is there. */
static bool derive_needing(const Stmt *loop, const char *needed)
{
    const GArray *guesses = planner_invariants(planner, loop, site_of_claim());
    planner_confirm(planner, loop, (const Guess *)(const void *)guesses->data, guesses->len, NULL);
    return strstr(text_of(guesses), needed) != NULL;
}

START_TEST(withholding_leaves_the_guess_that_is_needed)
{
    const Block *plan =
        first_plan("proc a(n: int) returns (s: int) { var i: int; while i < n { s := s + 2; i := i + 1; } }"
                   "theorem t (a | a) requires agree(n) ensures agree(s);");
    const Stmt *loop = first_of_kind(plan, STMT_BI_WHILE);
    bool succeeded = derive_needing(loop, "\nagree(s)\n");
    ck_assert(succeeded);
    front_assert_contains(planner_suggestion(planner), "invariant left(0 <= i)");
    while (planner_withhold(planner, succeeded))
        succeeded = derive_needing(loop, "\nagree(s)\n");
    front_assert_contains(planner_suggestion(planner), "while i < n\n    invariant agree(s)\n  {");
}
END_TEST

START_TEST(the_plans_come_to_an_end)
{
    unsigned plans = 0;
    for (const Block *plan = first_plan(
             "function f(x: int): int;"
             "proc a(n: int) returns (x: int) { var i: int; while i < n { x := f(x); i := i + 1; } }"
             "theorem t (a | a) ensures agree(x);");
         plan && plans < 100; plan = planner_next(planner))
        plans++;
    ck_assert_uint_gt(plans, 3);
    ck_assert_uint_lt(plans, 20);
}
END_TEST

START_TEST(code_without_variables_is_no_error_of_the_horn_solver)
{
    const unsigned refusals = z3_refusals();
    first_plan("proc a() ensures false { while true { skip; } }");
    while (planner_next(planner))
        continue;
    ck_assert_uint_eq(z3_refusals(), refusals);
}
END_TEST

Suite *search_suite(void)
{
    Suite *suite = suite_create("search");
    TCase *tests = front_case(suite, "planner");
    tcase_add_checked_fixture(tests, NULL, free_planner);
    tcase_set_timeout(tests, 120);
    tcase_add_test(tests, code_without_loops_is_paired_statement_by_statement);
    tcase_add_test(tests, a_written_proof_comes_first);
    tcase_add_test(tests, guesses_are_learned_from_runs_and_filtered_by_them);
    tcase_add_test(tests, a_unary_loop_gets_a_polynomial_and_a_variant);
    tcase_add_test(tests, an_idle_iteration_runs_alone);
    tcase_add_test(tests, objects_are_connected_before_loops_that_are_rewritten);
    tcase_add_test(tests, a_field_of_what_is_always_null_is_not_spoken_of);
    tcase_add_test(tests, a_polynomial_that_fits_by_chance_is_not_guessed);
    tcase_add_test(tests, withholding_leaves_the_guess_that_is_needed);
    tcase_add_test(tests, the_plans_come_to_an_end);
    tcase_add_test(tests, code_without_variables_is_no_error_of_the_horn_solver);
    return suite;
}
