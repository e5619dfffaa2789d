#include "checker/certificate/certificate.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Adds the newest lemma's script, unless it is there. A certificate without lemmas gets a trivial one, so that
 * "valid" always means that the solver was there. */
static void add_query(Kernel *k, void *data)
{
    Check *check = data;
    const Lemma *lemma = k->lemmas;
    Text script = {0};
    if (lemma)
        lemma_script(k, &script, lemma);
    else
        text_append(k, &script, TRIVIAL_SCRIPT);
    kernel_spend(k, 2 * script.length); /* for the digest */
    Name *digest = name_intern(k, SHA256Data((const uint8_t *)script.bytes, script.length, (Digest){0}));
    if (digest->query) {
        digest->query->lemma_count++;
        return;
    }
    Query *query = digest->query = kernel_allocate(k, sizeof *query);
    *query = (Query){.name = lemma ? lemma->name : "true", .lemma_count = lemma != NULL, .digest = digest};
    query->script = memcpy(kernel_allocate(k, script.length + 1), script.bytes, script.length);
    *(check->last_query ? &check->last_query->next : &check->queries) = query;
    check->last_query = query;
    check->query_count += query->lemma_count;
    if (check->on_query)
        check->on_query(check);
}

void check_replay(Check *check, const uint8_t *bytes, size_t size)
{
    double start = clock_now();
    SHA256Data(bytes, size, check->file_digest);
    Kernel *k = check->kernel = kernel_new();
    if (k) {
        k->on_lemma = add_query;
        k->listener = check;
        check->replayed = certificate_replay(k, bytes, size, &check->replay) &&
                          (k->lemmas || kernel_try(k, add_query, check));
    }
    if (check->replayed)
        SHA256Data((const uint8_t *)check->replay.statement, strlen(check->replay.statement), check->digest);
    else
        check_refuse(check, k && !k->starved ? VERDICT_INVALID : VERDICT_UNDECIDED, "%s",
                     k ? k->failure : "out of memory");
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

static bool is_definite(Reply reply)
{
    return reply.answer == ANSWER_UNSAT || reply.answer == ANSWER_SAT;
}

void check_ask(Query *query, Solver *solvers, size_t solver_count)
{
    for (size_t i = 0; i < solver_count && (i == 0 || is_definite(query->reply)); i++) {
        solvers[i].unwanted = &query->unwanted;
        const Reply reply = solver_decide(&solvers[i], query->script);
        if (i > 0 && is_definite(reply) && reply.answer != query->reply.answer) {
            snprintf(query->reply.text, sizeof query->reply.text,
                     "%s, but %.100s: %.5s; the solvers disagree",
                     query->reply.answer == ANSWER_SAT ? "sat" : "unsat", solvers[i].command, reply.text);
            query->reply.answer = ANSWER_UNKNOWN;
        } else if (i == 0 || query->reply.answer == ANSWER_UNSAT) {
            query->solver = solvers[i].command;
            query->reply = reply;
        }
    }
}

/* After `unknown` a later lemma may yet be refuted. After a hang or a crash, going on would only repeat it. */
bool query_settles(const Query *query)
{
    return query->reply.answer != ANSWER_UNSAT && query->reply.answer != ANSWER_UNKNOWN;
}

void check_conclude(Check *check)
{
    static const char *const COMPLAINTS[] = {
        [ANSWER_NONE] = "was not asked",         [ANSWER_SAT] = "does not follow",
        [ANSWER_UNKNOWN] = "was not decided",    [ANSWER_TIMEOUT] = "was not decided",
        [ANSWER_BROKEN] = "got no clean answer",
    };
    if (!check->replayed || check->reason[0])
        return;
    /* The first query that settles the verdict, or else the first that is not confirmed. */
    const Query *culprit = NULL;
    for (const Query *query = check->queries; query; query = query->next) {
        if (query_settles(query) || (!culprit && query->reply.answer != ANSWER_UNSAT))
            culprit = query;
        if (query_settles(query))
            break;
    }
    check->culprit = culprit;
    if (culprit)
        check_refuse(check, culprit->reply.answer == ANSWER_SAT ? VERDICT_INVALID : VERDICT_UNDECIDED,
                     "lemma '%.1000s' %s (%s: %s)", culprit->name, COMPLAINTS[culprit->reply.answer],
                     culprit->solver ? culprit->solver : "no solver", culprit->reply.text);
    else
        check->verdict = VERDICT_VALID;
}
