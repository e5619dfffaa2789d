#include "prover/cli/recheck.h"

#include <string.h>

#include "checker/certificate/certificate.h"

void recheck_start(Recheck *recheck, size_t jobs)
{
    solver_set_environment();
    recheck->pool = solvers_new(jobs);
    recheck->probe = (Solver){.command = "cvc5", .seconds = DEFAULT_SOLVER_SECONDS};
}

static ExitStatus fail(Recheck *recheck, ExitStatus status, const char *cause, const char *detail)
{
    g_free(recheck->failure);
    recheck->failure = g_strdup_printf("%s: %s", cause, detail);
    return status;
}

/* Tells a solver that fails on one lemma from a solver that fails on all. */
static ExitStatus unless_broken(Recheck *recheck, ExitStatus status)
{
    const Reply reply = solver_ask(&recheck->probe, TRIVIAL_SCRIPT);
    return reply.answer == ANSWER_UNSAT ? status
                                        : fail(recheck, EXIT_BROKEN, "cvc5 does not work", reply.text);
}

ExitStatus recheck_lemma(Recheck *recheck, const char *script)
{
    const bool confirmed = solvers_ask(recheck->pool, script).answer == ANSWER_UNSAT;
    return confirmed ? EXIT_PROVED : unless_broken(recheck, EXIT_NOT_PROVED);
}

static void ask_queries(Recheck *recheck, Query *queries)
{
    solvers_withdraw(recheck->pool); /* some were for attempts that failed */
    for (const Query *query = queries; query; query = query->next)
        solvers_expect(recheck->pool, query->script);
    /* This thread takes its share of the work first, and only then waits for the others. */
    for (Query *query = queries; query; query = query->next) {
        query->reply = solvers_try(recheck->pool, query->script);
        if (query->reply.answer != ANSWER_NONE && query_settles(query))
            break;
    }
    for (Query *query = queries; query; query = query->next) {
        query->solver = "cvc5";
        if (query->reply.answer == ANSWER_NONE)
            query->reply = solvers_ask(recheck->pool, query->script);
        if (query_settles(query))
            break;
    }
}

ExitStatus recheck_certificate(Recheck *recheck, GBytes *certificate, const char *statement)
{
    Check check = {0};
    check_replay(&check, g_bytes_get_data(certificate, NULL), g_bytes_get_size(certificate));
    if (check.replayed && strcmp(check.replay.statement, statement) != 0)
        check_refuse(&check, VERDICT_INVALID, "its statement is not that of the source");
    if (!check.reason[0])
        ask_queries(recheck, check.queries);
    check_conclude(&check);

    ExitStatus status = EXIT_PROVED;
    recheck->blames_lemma = check.culprit;
    if (check.culprit)
        status = fail(recheck, check.culprit->reply.answer == ANSWER_BROKEN ? EXIT_BROKEN : EXIT_NOT_PROVED,
                      "cvc5 did not confirm the proof", check.reason);
    else if (check.verdict != VERDICT_VALID)
        status = fail(recheck, EXIT_NOT_PROVED, "the checker refuses the certificate", check.reason);
    kernel_free(check.kernel);
    return status == EXIT_PROVED ? status : unless_broken(recheck, status);
}

void recheck_kill(const Recheck *recheck)
{
    if (recheck->pool)
        solvers_kill(recheck->pool);
    solver_kill(&recheck->probe);
}

void recheck_stop(Recheck *recheck)
{
    solver_stop(&recheck->probe);
    g_clear_pointer(&recheck->pool, solvers_free);
    g_clear_pointer(&recheck->failure, g_free);
}
