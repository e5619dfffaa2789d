#include "prover/refute/sample.h"
#include "tests/unit/front_support.h"

enum { WANTED = 30, STEPS = 5000 };

static const Unit *last_unit(const Program *program)
{
    return g_ptr_array_index(program->units, program->units->len - 1);
}

static void check_invariants(void *visits, const Stmt *loop, Side side, Probe *probe)
{
    for (guint i = 0; loop && loop->kind == STMT_BI_WHILE && side == BOTH && i < loop->invariants->len; i++) {
        ck_assert_int_eq(probe_formula(probe, BOTH, g_array_index(loop->invariants, Located, i).term),
                         TRUTH_TRUE);
        ++*(unsigned *)visits;
    }
}

static const char *const proved[] = {"core/aligned_branch",   "core/factorial",        "core/monotone",
                                     "core/stutter",          "core/unroll",           "heap/build_list",
                                     "heap/scale_list",       "heap/sum_public",       "heap/tiling",
                                     "procs/boxed_factorial", "procs/library_versions"};

START_TEST(written_invariants_hold_at_every_loop_head)
{
    Program *program =
        (Program *)front_load_file(kept(g_strdup_printf("tests/inputs/cases/%s.rel", proved[_i])));
    const Unit *claim = last_unit(program);
    Samples *samples = samples_new(program, claim, WANTED);
    unsigned visits = 0, ended = 0;
    ck_assert_uint_eq(samples_count(samples), WANTED);
    for (size_t i = 0; i < WANTED; i++) {
        /* A list may be cyclic. */
        RunEnd end = sample_run(samples, i, claim->proof, BOTH, STEPS, check_invariants, &visits);
        ck_assert(end == RUN_ENDED || end == RUN_OUT_OF_STEPS);
        ended += end == RUN_ENDED;
    }
    ck_assert_uint_gt(ended, WANTED / 2);
    ck_assert_uint_gt(visits, 2 * WANTED);
    samples_free(samples);
}
END_TEST

typedef struct {
    const Term *terms[2];
    GString *seen;
    uint32_t values[2]; /* a bit for each value from 0 to 31 that a term had at the end */
    const char *text;
} Notes;

static void take_notes(void *data, const Stmt *loop, Side side, Probe *probe)
{
    Notes *notes = data;
    mpz_t value;
    mpz_init(value);
    for (int i = 0; !loop && i < 2; i++) {
        ck_assert(probe_integer(probe, side, notes->terms[i], value));
        long number = mpz_get_si(value);
        g_string_append_printf(notes->seen, "%ld ", number);
        notes->values[i] |= number >= 0 && number < 32 ? 1U << number : 0;
    }
    mpz_clear(value);
}

/* The operands of the last claim's first ensures, at the end of each sample's run. The test keeps the text. */
static Notes notes_on(const char *text)
{
    Program *program = (Program *)front_load_text(text);
    const Unit *claim = last_unit(program);
    const Term *const *terms = claim->declaration->clauses.ensures.items[0]->child;
    Notes notes = {{terms[0], terms[1]}, g_string_new(NULL), {0, 0}, NULL};
    Samples *samples = samples_new(program, claim, WANTED);
    for (size_t i = 0; i < samples_count(samples); i++)
        ck_assert_int_eq(sample_run(samples, i, claim->proof, BOTH, STEPS, take_notes, &notes), RUN_ENDED);
    samples_free(samples);
    notes.text = kept(g_string_free(g_steal_pointer(&notes.seen), FALSE));
    return notes;
}

START_TEST(samples_vary_and_repeat)
{
    const char *text =
        "function f(x: int): int; proc p(n: int, k: int) returns (r: int) { r := f(n) - f(n) + k; }"
        "theorem t (p | p) requires agree(n) && both(n >= 0) && left(k) <= right(k)"
        "  ensures left(n) == right(r) - left(r) proof { r := f(n) - f(n) + k; }";
    const Notes notes = notes_on(text);
    ck_assert_str_eq(notes.text, notes_on(text).text);
    ck_assert_ptr_null(strchr(notes.text, '-'));
    for (int i = 0; i < 2; i++)
        ck_assert_int_ge(__builtin_popcount(notes.values[i]), 6);
}
END_TEST

START_TEST(samples_vary_where_only_the_solver_finds_any)
{
    const Notes notes = notes_on("proc p(a: int, b: int, n: int, k: int) { skip; }"
                                 "theorem t (p | p) requires both(170 * a + 291 * b == 1000003 && a > b > "
                                 "900) ensures left(n) == right(k) proof { skip; }");
    ck_assert_int_ge(__builtin_popcount(notes.values[0]), 5);
    ck_assert_int_ge(__builtin_popcount(notes.values[1]), 5);
}
END_TEST

/* The same claim twice: with other names, in another order, and among declarations that it does not use. */
static const char *const respelt[] = {
    "class C { v: int; n: C; } var g, h: int; function f(x: int): int; proc q(x: int) returns (y: int);"
    "proc p(c: C, a: int[]) returns (r: int) { r := q(g); r := r + f(h); }"
    "theorem t (p | p) requires both(c != null && a != null) ensures left(r + c.v) == right(r + a.length + "
    "c.n.v)"
    "proof { r := q(g); r := r + f(h); }",
    "class Idle { b: bool[]; } var idle: Idle; var second, spare, first: int; function unused(x: int): int;"
    "axiom grows: forall x: int :: unused(x) > x; proc other(i: Idle) { spare := 777; }"
    "proc ask(u: int) returns (w: int); function mixed(z: int): int; class Node { val: int; next: Node; }"
    "proc run(o: Node, b: int[]) returns (s: int) { s := ask(first); s := s + mixed(second); }"
    "theorem u (run | run) requires both(o != null && b != null) ensures left(s + o.val) == right(s + "
    "b.length + o.next.val)"
    "proof { s := ask(first); s := s + mixed(second); }"};

START_TEST(samples_depend_on_no_name_and_no_other_declaration)
{
    const char *seen = notes_on(respelt[0]).text;
    ck_assert_uint_gt(strlen(seen), (size_t)4 * WANTED);
    ck_assert_str_eq(seen, notes_on(respelt[1]).text);
}
END_TEST

static const struct {
    RunEnd end;
    const char *requires;
} ends[] = {
    {RUN_ENDED, "agree(n) && both(n > 0)"},
    {RUN_MISALIGNED, "0 < left(n) < right(n)"},
    {RUN_FAULTED, "both(n == 0)"},
    {RUN_OUT_OF_STEPS, "both(n < 0)"},
};

START_TEST(a_run_says_how_it_ended)
{
    Program *program = (Program *)front_load_text(kept(
        g_strdup_printf("proc p(n: int) returns (i: int) { while i != n { i := i + 1; } i := i / n; }"
                        "theorem t (p | p) requires %s proof { while i != n { i := i + 1; } i := i / n; }",
                        ends[_i].requires)));
    const Unit *claim = last_unit(program);
    Samples *samples = samples_new(program, claim, 5);
    ck_assert_uint_gt(samples_count(samples), 0);
    for (size_t i = 0; i < samples_count(samples); i++)
        ck_assert_int_eq(sample_run(samples, i, claim->proof, BOTH, STEPS, NULL, NULL), ends[_i].end);
    if (ends[_i].end == RUN_MISALIGNED)
        ck_assert_ptr_eq(sample_stopped_at(samples), g_ptr_array_index(claim->proof, 0));
    samples_free(samples);
}
END_TEST

Suite *sample_suite(void)
{
    Suite *suite = suite_create("sample");
    TCase *tests = front_case(suite, "samples");
    tcase_add_loop_test(tests, written_invariants_hold_at_every_loop_head, 0, G_N_ELEMENTS(proved));
    tcase_add_test(tests, samples_vary_and_repeat);
    tcase_add_loop_test(tests, a_run_says_how_it_ended, 0, G_N_ELEMENTS(ends));
    tcase_add_test(tests, samples_depend_on_no_name_and_no_other_declaration);
    tcase_add_test(tests, samples_vary_where_only_the_solver_finds_any);
    return suite;
}
