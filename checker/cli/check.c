#include "checker/cli/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checker/smt/script.h"

static void add_query(Kernel *k, Check *check, Table *seen, const char *name, const char *script)
{
    Query *query = &check->queries[check->query_count];
    size_t size = strlen(script);
    SHA256Data((const uint8_t *)script, size, query->digest);
    query->link.hash = (uint32_t)strtoul(query->digest + sizeof(Digest) - 9, NULL, 16); /* its last 32 bits */
    for (const Interned *other = table_bucket(seen, query->link.hash); other; other = other->next)
        if (strcmp(((const Query *)other)->digest, query->digest) == 0)
            return;
    query->name = name;
    query->script = memcpy(kernel_allocate(k, size + 1), script, size);
    table_add(k, seen, &query->link);
    check->query_count++;
}

static void write_queries(Kernel *k, void *data)
{
    Check *check = data;
    for (const Lemma *lemma = k->lemmas; lemma; lemma = lemma->next)
        check->lemma_count++;
    check->queries = kernel_allocate(k, (check->lemma_count + 1) * sizeof *check->queries);
    const Lemma **oldest_first = kernel_allocate(k, (check->lemma_count + 1) * sizeof *oldest_first);
    size_t place = check->lemma_count;
    for (const Lemma *lemma = k->lemmas; lemma; lemma = lemma->next)
        oldest_first[--place] = lemma;

    Table seen = {0};
    for (const Lemma **lemma = oldest_first; *lemma; lemma++) {
        const Allocation *mark = k->scratch;
        Text script = {0};
        lemma_script(k, &script, *lemma);
        add_query(k, check, &seen, (*lemma)->name, script.bytes);
        scratch_release(k, mark);
    }
    /* So that "valid" always means that the solver was there. */
    if (!k->lemmas)
        add_query(k, check, &seen, "true", "(set-logic QF_UF)\n(assert false)\n(check-sat)\n");
}

void check_replay(Check *check, const uint8_t *bytes, size_t size)
{
    double start = clock_now();
    SHA256Data(bytes, size, check->file_digest);
    Kernel *k = check->kernel = kernel_new();
    check->replayed =
        k && certificate_replay(k, bytes, size, &check->replay) && kernel_try(k, write_queries, check);
    if (check->replayed)
        SHA256Data((const uint8_t *)check->replay.statement, strlen(check->replay.statement), check->digest);
    else
        check_refuse(check, k ? VERDICT_INVALID : VERDICT_UNDECIDED, "%s", k ? k->failure : "out of memory");
    check->kernel_seconds = clock_now() - start;
}

void check_refuse(Check *check, Verdict verdict, const char *format, ...)
{
    if (check->reason[0])
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(check->reason, sizeof check->reason, format, arguments);
    va_end(arguments);
    check->verdict = verdict;
}

void check_ask(Query *query, Solver *solvers, size_t solver_count)
{
    double start = clock_now();
    for (size_t i = 0; i < solver_count && (i == 0 || query->reply.answer == ANSWER_UNSAT); i++) {
        query->solver = solvers[i].command;
        query->reply = solver_ask(&solvers[i], query->script);
    }
    query->seconds = clock_now() - start;
}

/* After `unknown` a later lemma may yet prove false. After a hang or a crash, going on would only repeat it. */
bool query_settles(const Query *query)
{
    return query->reply.answer != ANSWER_UNSAT && query->reply.answer != ANSWER_UNKNOWN;
}

void check_conclude(Check *check)
{
    static const char *const COMPLAINTS[] = {
        [ANSWER_NONE] = "was not asked",         [ANSWER_SAT] = "is false",
        [ANSWER_UNKNOWN] = "was not decided",    [ANSWER_TIMEOUT] = "was not decided",
        [ANSWER_BROKEN] = "got no clean answer",
    };
    if (!check->replayed || check->reason[0])
        return;
    const Query *culprit = NULL;
    for (size_t i = 0; i < check->query_count && !(culprit && query_settles(culprit)); i++) {
        const Query *query = &check->queries[i];
        if (query->reply.answer != ANSWER_UNSAT && (!culprit || query_settles(query)))
            culprit = query;
    }
    check->culprit = culprit;
    if (culprit)
        check_refuse(check, culprit->reply.answer == ANSWER_SAT ? VERDICT_INVALID : VERDICT_UNDECIDED,
                     "lemma '%.1000s' %s (%s: %s)", culprit->name, COMPLAINTS[culprit->reply.answer],
                     culprit->solver ? culprit->solver : "no solver", culprit->reply.text);
    else
        check->verdict = VERDICT_VALID;
}

void check_free(Check *check)
{
    if (check->kernel)
        kernel_free(check->kernel);
    *check = (Check){0};
}
