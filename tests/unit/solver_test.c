#include <check.h>
#include <glib.h>
#include <signal.h>

#include "checker/smt/smt.h"

static const char *const SOLVERS[] = {"cvc5", "z3"};
static const char UNSAT[] = "(set-logic QF_LIA)\n(declare-fun x () Int)\n(assert (< x x))\n(check-sat)\n";
static const char SAT[] = "(set-logic QF_LIA)\n(declare-fun x () Int)\n(assert (< x 1))\n(check-sat)\n";

/* Larger than a pipe holds. */
static char *long_script(void)
{
    GString *script = g_string_new("(set-logic QF_LIA)\n(declare-fun x () Int)\n");
    for (int i = 0; i < 10000; i++)
        g_string_append(script, "(assert (< x x))\n");
    return g_string_free(g_string_append(script, "(check-sat)\n"), FALSE);
}

/* n + 1 pigeons do not fit in n holes, which takes a solver exponential time. */
static char *pigeonhole_script(int holes)
{
    GString *script = g_string_new("(set-logic QF_UF)\n");
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
        for (int hole = 0; hole < holes; hole++) {
            g_string_append_printf(script, "(declare-fun p%d_%d () Bool)\n", pigeon, hole);
            for (int other = 0; other < pigeon; other++)
                g_string_append_printf(script, "(assert (not (and p%d_%d p%d_%d)))\n", pigeon, hole, other,
                                       hole);
        }
        g_string_append(script, "(assert (or");
        for (int hole = 0; hole < holes; hole++)
            g_string_append_printf(script, " p%d_%d", pigeon, hole);
        g_string_append(script, "))\n");
    }
    return g_string_free(g_string_append(script, "(check-sat)\n"), FALSE);
}

START_TEST(one_process_answers_all_and_forgets_each)
{
    Solver solver = {.command = SOLVERS[_i], .seconds = 30};
    g_autofree char *script = long_script();
    ck_assert(g_ascii_isdigit(solver_version(&solver).text[0]));
    pid_t pid = solver.pid;
    ck_assert_int_eq(solver_ask(&solver, UNSAT).answer, ANSWER_UNSAT);
    ck_assert_int_eq(solver_ask(&solver, SAT).answer, ANSWER_SAT);
    ck_assert_int_eq(solver_ask(&solver, script).answer, ANSWER_UNSAT);
    ck_assert_int_eq(solver.pid, pid);
    solver_stop(&solver);
    ck_assert_int_ne(kill(pid, 0), 0);
}
END_TEST

/* Z3 goes on after an error, and would print unsat for this. */
START_TEST(an_error_spoils_the_answer_and_the_solver_is_replaced)
{
    Solver solver = {.command = SOLVERS[_i], .seconds = 30};
    Reply reply = solver_ask(&solver, "(set-logic QF_LIA)\n(assert false)\n(assert oops)\n(check-sat)\n");
    ck_assert_int_eq(reply.answer, ANSWER_BROKEN);
    ck_assert_ptr_nonnull(strstr(reply.text, "oops"));
    ck_assert_int_eq(solver.pid, 0);
    ck_assert_int_eq(solver_ask(&solver, UNSAT).answer, ANSWER_UNSAT);
    ck_assert_int_eq(
        solver_ask(&solver, "(set-logic QF_UF)\n(assert false)\n(check-sat)\n(check-sat)\n").answer,
        ANSWER_BROKEN);
    solver_stop(&solver);
}
END_TEST

START_TEST(a_resource_limit_outlasts_a_reset)
{
    static const char *const LIMITED[] = {"cvc5 --rlimit-per=5000", "z3 rlimit=20000"};
    Solver solver = {.command = LIMITED[_i], .seconds = 30};
    g_autofree char *script = pigeonhole_script(13);
    ck_assert_int_eq(solver_ask(&solver, UNSAT).answer, ANSWER_UNSAT);
    ck_assert_int_eq(solver_ask(&solver, script).answer, ANSWER_UNKNOWN);
    ck_assert_int_eq(solver.pid, 0);
}
END_TEST

START_TEST(a_script_that_is_no_longer_wanted_is_not_waited_for)
{
    const _Atomic bool unwanted = true;
    Solver solver = {.command = "sleep 1000", .seconds = 1000, .unwanted = &unwanted};
    ck_assert_int_eq(solver_ask(&solver, UNSAT).answer, ANSWER_TIMEOUT);
    ck_assert_int_eq(solver.pid, 0);
}
END_TEST

static const struct {
    const char *command, *text;
    Answer answer;
} IMPOSTORS[] = {
    {"/nonexistent/solver", "is it installed?", ANSWER_BROKEN},
    {"true", "died", ANSWER_BROKEN},
    {"echo unsat", "unsat", ANSWER_BROKEN},
    {"yes unsat", "unsat", ANSWER_BROKEN},
    {"cat", "set-logic", ANSWER_BROKEN},
    {"cat /dev/zero", "", ANSWER_BROKEN},
    {"printf unsat\\nend\\0401\\n", "unsat",
     ANSWER_BROKEN}, /* the right reply, before the question is read */
    {"sleep 100", "no answer", ANSWER_TIMEOUT},
};

START_TEST(an_impostor_confirms_nothing)
{
    Solver solver = {.command = IMPOSTORS[_i].command,
                     .seconds = IMPOSTORS[_i].answer == ANSWER_TIMEOUT ? 0.2 : 30};
    g_autofree char *script = long_script();
    Reply reply = solver_ask(&solver, script);
    ck_assert_int_eq(reply.answer, IMPOSTORS[_i].answer);
    ck_assert_msg(strstr(reply.text, IMPOSTORS[_i].text), "%s", reply.text);
    ck_assert_int_eq(solver.pid, 0);
}
END_TEST

Suite *solver_suite(void)
{
    Suite *suite = suite_create("solver");
    TCase *tests = tcase_create("solver");
    tcase_add_loop_test(tests, one_process_answers_all_and_forgets_each, 0, G_N_ELEMENTS(SOLVERS));
    tcase_add_loop_test(tests, an_error_spoils_the_answer_and_the_solver_is_replaced, 0,
                        G_N_ELEMENTS(SOLVERS));
    tcase_add_loop_test(tests, a_resource_limit_outlasts_a_reset, 0, G_N_ELEMENTS(SOLVERS));
    tcase_add_test(tests, a_script_that_is_no_longer_wanted_is_not_waited_for);
    tcase_add_loop_test(tests, an_impostor_confirms_nothing, 0, G_N_ELEMENTS(IMPOSTORS));
    suite_add_tcase(suite, tests);
    return suite;
}
