#include <string.h>

#include "prover/refute/refute.h"
#include "prover/run/command.h"
#include "tests/unit/front_support.h"

static GPtrArray *files_in(const char *folder)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    ck_assert_ptr_nonnull(dir);
    for (const char *name = g_dir_read_name(dir); name; name = g_dir_read_name(dir))
        if (g_str_has_suffix(name, ".rel"))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    ck_assert_uint_gt(paths->len, 0);
    return paths;
}

/* The line that a report ends with must lead --run to a failure too. */
static void check_replay(Program *program, const char *report)
{
    const char *line = strstr(report, "to see the steps: --run ");
    g_auto(GStrv) words = NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    int count;
    if (!line)
        return;
    ck_assert(g_shell_parse_argv(strstr(line, "--run"), &count, &words, NULL));
    int status = run_to_text(program, words[1], (const char *const *)words + 2, (size_t)count - 2, 0, out);
    ck_assert_msg(!strstr(out->str, "warning:") && status != 2, "%.2000s", out->str);
    ck_assert_msg(status == 1, "%.2000s", out->str);
}

static bool refutes(Program *program, const Unit *claim, RefuteEffort effort)
{
    g_autoptr(GString) report = g_string_new(NULL);
    bool refuted = refute_claim(program, claim, effort, report);
    ck_assert(refuted == (report->len > 0));
    if (refuted) {
        front_assert_contains(report->str, ": error: ");
        check_replay(program, report->str);
    }
    return refuted;
}

static unsigned count_refuted(const char *path, RefuteEffort effort)
{
    Program *program = (Program *)front_load_file(path);
    unsigned count = 0;
    for (guint i = 0; i < program->units->len; i++) {
        const Unit *unit = g_ptr_array_index(program->units, i);
        count += declaration_is_claim(unit->declaration) && refutes(program, unit, effort);
    }
    return count;
}

START_TEST(false_cases_are_refuted_unless_they_are_about_termination)
{
    g_autoptr(GPtrArray) paths = files_in("tests/inputs/cases/false");
    for (guint i = 0; i < paths->len; i++) {
        const char *path = g_ptr_array_index(paths, i);
        bool endless =
            strstr(path, "never_ends") || strstr(path, "circular_termination") || strstr(path, "ill_founded");
        ck_assert_msg((count_refuted(path, endless ? REFUTE_THOROUGH : REFUTE_QUICK) > 0) != endless, "%s",
                      path);
    }
}
END_TEST

static const char *const true_groups[] = {"core", "heap", "procs", "auto", "machine"};

START_TEST(true_cases_are_not_refuted)
{
    g_autoptr(GPtrArray) paths = files_in(kept(g_strconcat("tests/inputs/cases/", true_groups[_i], NULL)));
    for (guint i = 0; i < paths->len; i++)
        ck_assert_msg(count_refuted(paths->pdata[i], REFUTE_THOROUGH) == 0, "%s", (char *)paths->pdata[i]);
}
END_TEST

static const char *const own_files[] = {"arrays",        "assumptions", "axioms", "heaps",
                                        "inconsistent",  "late",        "limits", "odd_axiom",
                                        "rare_integers", "seldom",      "machine"};

START_TEST(just_the_claims_named_false_are_refuted)
{
    Program *program =
        (Program *)front_load_file(kept(g_strdup_printf("tests/inputs/refute/%s.rel", own_files[_i])));
    for (guint i = 0; i < program->units->len; i++) {
        const Unit *unit = g_ptr_array_index(program->units, i);
        const char *name = unit->declaration->name->text;
        if (declaration_is_claim(unit->declaration))
            ck_assert_msg(refutes(program, unit, REFUTE_THOROUGH) == g_str_has_prefix(name, "false_"), "%s",
                          name);
        if (g_str_has_prefix(name, "false_soon_"))
            ck_assert_msg(refutes(program, unit, REFUTE_QUICK), "%s", name);
    }
}
END_TEST

/* A true case, a piece of its text, and what makes it false. */
static const char *const twins[][3] = {
    {"core/aligned_branch", "while v >= 2", "while v >= 3"},
    {"core/axiom", "r := join(b, a)", "r := join(b, b)"},
    {"core/factorial", "reads x, y", "reads x"},
    {"core/factorial_total", "while i <= n", "while i < n"},
    {"core/monotone", "s + i * i", "s + i * (5 - i)"},
    {"core/reorder", "{ y := g(z); x := f(z); }", "{ y := g(z); x := f(y); }"},
    {"core/secret_branch", "hidden := base * 2", "hidden := base * base"},
    {"core/stutter", "% 5 == 0 { acc := work(acc, i)", "% 5 == 0 { acc := work(acc, tick)"},
    {"core/unroll", "if n >= 1", "if n >= 0"},
    {"heap/build_list", "c.val := box.val + i", "c.val := box.val * i"},
    {"heap/commute_fields", "y != z && ", ""},
    {"heap/fresh_pair", "writes alloc", "writes nothing"},
    {"heap/owned_regions", " && b.items # other.items", ""},
    {"heap/scale_list", "reads r`val, r`nxt", "reads r`val"},
    {"heap/sum_public", "agree(listnd(p))", "agree(listnd(p) is Nil)"},
    {"heap/tiling", "0 <= r < q < N", "1 <= r < q < N"},
    {"heap/tiling", "f(i * M + j)", "f(i * N + j)"},
    {"procs/accumulator", "r =:= r - acc", "r =:= r"},
    {"procs/boxed_factorial", " && c.content == v", ""},
    {"procs/disjoint_calls", "writes {a}`audits;", "writes {a}`any;"},
    {"procs/even_odd", "b := false", "b := true"},
    {"procs/library_versions", "both(k >= 0)", "both(k > 0)"},
    {"procs/read_effects", "reads tariff", "reads tariff, secret"},
    {"procs/stack", "rep := rep - {top};", ""},
    {"procs/stack", "size := size - 1;\n  x := slots[size];", "x := slots[0];\n  size := size - 1;"},
    {"auto/array_min", "least := a[0];", ""},
    {"auto/base_case", "r := b; }", "r := 1; }"},
    {"auto/build_list", "head.val := 2 * i", "head.val := i * i"},
    {"auto/constant_time_compare", "equal := false; }", "equal := false; i := i + 1; }"},
    {"auto/count_down", "todo > 0", "todo > 1"},
    {"auto/helper_extracted", "a <= b", "a <= b + 1"},
    {"auto/hoist", "c := cost(i, k)", "c := cost(j, k)"},
    {"auto/inner_loop_gone", " && both(w >= 0)", ""},
    {"auto/list_length", "agree(first, r, r`nxt)", "agree(first, r)"},
    {"auto/prefix_sums", "run: int := a[0]", "run: int := a[a.length - 1]"},
    {"auto/sensitivity", "<= left(n)", "< left(n)"},
    {"auto/split_at_secret", "0 <= secret <= n", "0 <= secret"},
    {"auto/strength_reduction", "offset + 12", "offset + 11"},
    {"auto/unroll_twice", "if i < n { a := step(a, i); }", ""},
    {"auto/unswitch", "agree(n, credit)", "agree(n)"},
};

START_TEST(false_twins_are_refuted)
{
    g_autoptr(GString) text =
        g_string_new(front_read(kept(g_strdup_printf("tests/inputs/cases/%s.rel", twins[_i][0]))));
    ck_assert_uint_eq(g_string_replace(text, twins[_i][1], twins[_i][2], 1), 1);
    ck_assert_msg(count_refuted(front_write("twin.rel", text->str, -1), REFUTE_QUICK) > 0, "%s",
                  twins[_i][0]);
}
END_TEST

static const Unit *last_unit(const Program *program)
{
    return g_ptr_array_index(program->units, program->units->len - 1);
}

static const char *report_of(const char *text)
{
    Program *program = (Program *)front_load_text(text);
    GString *report = g_string_new(NULL);
    ck_assert(refute_claim(program, last_unit(program), REFUTE_THOROUGH, report));
    return kept(g_string_free(report, FALSE));
}

START_TEST(a_report_shows_the_least_states_and_the_clause)
{
    const char *report = report_of("class Cell { f: int; }\n"
                                   "proc p(c: Cell, n: int) returns (r: int) { if n >= 5000 { r := c.f; } }\n"
                                   "theorem t (p | p) requires both(c != null && c.f >= 0) && agree(c, n)\n"
                                   "  ensures agree(n) ensures agree(c, r);");
    front_assert_contains(report, ":4:28: error: theorem t is false");
    front_assert_contains(report, "  false at the end: agree(r)\n");
    front_assert_contains(report, "  first states:\n    left:  c = @1, n = 5000\n");
    front_assert_contains(report, "  refperm: @1 =:= @1\n  last states:\n");
    front_assert_contains(report, "n = 5000, r = 1\n");
    ck_assert_ptr_null(strstr(report, "@2"));
}
END_TEST

START_TEST(a_broken_effect_names_the_command_and_the_location)
{
    const char *report =
        report_of("class Cell { f: int; g: int; }\n"
                  "proc helper(c: Cell) {\n  c.g := c.f; }\n"
                  "proc p(c: Cell) requires c != null writes {c}`f { c.f := 1; helper(c); }");
    front_assert_contains(report,
                          ":3:3: error: the contract of p is false: this command changes the field g of @1");
    front_assert_contains(report, ":4:36: note:");
}
END_TEST

START_TEST(a_report_gives_the_functions_that_it_chose)
{
    const char *report =
        report_of("function f(x: int): int; proc p(x: int) ensures f(x) != 987654 - x { skip; }");
    front_assert_contains(report, "  where:\n    f(");
    ck_assert_ptr_null(strstr(report, "--run"));
}
END_TEST

/* No other part of these claims mentions the class that the counterexample needs. */
static const char *const through_regions[] = {
    "class C { v: int; } proc p(r: rgn) ensures r <= {null} { skip; }",
    "class A { v: int; } class B { next: B; } proc p(a: A, r: rgn) ensures r`next <= r { skip; }",
    "class A { v: int; } class B { w: A; } proc p(a: A, r: rgn) ensures r`any <= r { skip; }"};

START_TEST(a_region_may_hold_objects_of_any_class)
{
    front_assert_contains(report_of(through_regions[_i]), "@1 = ");
}
END_TEST

static const struct {
    const char *requires;
    bool has_start;
} preconditions[] = {
    {"x > 0 && 1237 * x == 71 * y + 100003 && y > x", true},
    {"a != null && a.length == 300 && a[299] == x", true},
    {"x < y && y < x", false},
    {"a == null && a.length > 0", false},
};

START_TEST(a_start_is_found_only_if_there_is_one)
{
    Program *program = (Program *)front_load_text(kept(g_strdup_printf(
        "proc p(x: int, y: int, a: int[]) requires %s { skip; }", preconditions[_i].requires)));
    ck_assert(claim_has_start(program, last_unit(program)) == preconditions[_i].has_start);
}
END_TEST

Suite *refute_suite(void)
{
    Suite *suite = suite_create("refute");
    TCase *cases = front_case(suite, "cases"), *reports = front_case(suite, "reports");
    tcase_add_test(cases, false_cases_are_refuted_unless_they_are_about_termination);
    tcase_add_loop_test(cases, true_cases_are_not_refuted, 0, G_N_ELEMENTS(true_groups));
    tcase_add_loop_test(cases, just_the_claims_named_false_are_refuted, 0, G_N_ELEMENTS(own_files));
    tcase_add_loop_test(cases, false_twins_are_refuted, 0, G_N_ELEMENTS(twins));
    tcase_add_test(reports, a_report_shows_the_least_states_and_the_clause);
    tcase_add_test(reports, a_broken_effect_names_the_command_and_the_location);
    tcase_add_test(reports, a_report_gives_the_functions_that_it_chose);
    tcase_add_loop_test(reports, a_start_is_found_only_if_there_is_one, 0, G_N_ELEMENTS(preconditions));
    tcase_add_loop_test(reports, a_region_may_hold_objects_of_any_class, 0, G_N_ELEMENTS(through_regions));
    return suite;
}
