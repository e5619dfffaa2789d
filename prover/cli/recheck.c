#include "prover/cli/recheck.h"

#include <string.h>

/* An eighth of the checker's limit: the search learns early that it should try otherwise, and a lemma that
 * passes is likely to pass with another seed or release too. */
#define ADVISER "cvc5 --rlimit-per=500000"

static ExitStatus fail(Recheck *recheck, ExitStatus status, const char *cause, const char *detail)
{
    g_free(recheck->failure);
    recheck->failure = g_strdup_printf("%s: %s", cause, detail);
    return status;
}

/* Tells a solver that fails on one lemma from a solver that fails on all. */
static bool solver_works(Recheck *recheck)
{
    Reply reply = solver_ask(&recheck->adviser, "(set-logic QF_UF)\n(assert false)\n(check-sat)\n");
    if (reply.answer != ANSWER_UNSAT)
        fail(recheck, EXIT_BROKEN, "cvc5 does not work", reply.text);
    return reply.answer == ANSWER_UNSAT;
}

ExitStatus recheck_lemma(Recheck *recheck, const char *script)
{
    Digest digest;
    SHA256Data((const uint8_t *)script, strlen(script), digest);
    if (g_hash_table_contains(recheck->confirmed, digest))
        return EXIT_PROVED;
    if (solver_ask(&recheck->adviser, script).answer != ANSWER_UNSAT)
        return solver_works(recheck) ? EXIT_NOT_PROVED : EXIT_BROKEN;
    g_hash_table_add(recheck->confirmed, g_strdup(digest));
    return EXIT_PROVED;
}

static void begin(void *data, size_t index G_GNUC_UNUSED, Check *check)
{
    const Recheck *recheck = data;
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(recheck->certificate, &size);
    check_replay(check, bytes, size);
    if (!check->replayed)
        return;
    if (strcmp(check->replay.statement, recheck->statement) != 0)
        check_refuse(check, VERDICT_INVALID, "its statement is not that of the source");

    /* cvc5 has already confirmed some of these very scripts, and they are the slow ones. */
    size_t kept = 0;
    for (size_t i = 0; i < check->query_count; i++)
        if (!g_hash_table_contains(recheck->confirmed, check->queries[i].digest))
            check->queries[kept++] = check->queries[i];
    check->query_count = kept;
}

static void progress(void *data G_GNUC_UNUSED, size_t index G_GNUC_UNUSED, size_t asked G_GNUC_UNUSED,
                     size_t query_count G_GNUC_UNUSED)
{
}

static void end(void *data, size_t index G_GNUC_UNUSED, const Check *check)
{
    Recheck *recheck = data;
    if (check->verdict == VERDICT_VALID)
        recheck->status = EXIT_PROVED;
    else if (!check->culprit)
        recheck->status =
            fail(recheck, EXIT_NOT_PROVED, "the checker refuses the certificate", check->reason);
    else
        recheck->status =
            fail(recheck, check->culprit->reply.answer == ANSWER_BROKEN ? EXIT_BROKEN : EXIT_NOT_PROVED,
                 "cvc5 did not confirm the proof", check->reason);
}

ExitStatus recheck_certificate(Recheck *recheck, GBytes *certificate, const char *statement)
{
    recheck->certificate = certificate;
    recheck->statement = statement;
    if (!batch_run(&recheck->batch))
        return fail(recheck, EXIT_BROKEN, "the checker cannot run", "there is too little memory");
    return recheck->status == EXIT_PROVED || solver_works(recheck) ? recheck->status : EXIT_BROKEN;
}

void recheck_start(Recheck *recheck, size_t jobs)
{
    recheck->batch =
        (Batch){.count = 1, .jobs = jobs, .data = recheck, .begin = begin, .progress = progress, .end = end};
    recheck->adviser = (Solver){.command = ADVISER, .seconds = DEFAULT_SOLVER_SECONDS};
    recheck->confirmed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    batch_add_solver(&recheck->batch, "cvc5", DEFAULT_SOLVER_SECONDS);
}

void recheck_kill(const Recheck *recheck)
{
    batch_kill(&recheck->batch);
    solver_kill(&recheck->adviser);
}
