#include "prover/cli/recheck.h"

#include <pthread.h>

#include "checker/cli/cli.h"

typedef struct {
    const char *script;
    bool begun;  /* a solver has been given it */
    Reply reply; /* ANSWER_NONE until that solver is done */
} Question;

/* It lasts until the program exits. */
static struct {
    size_t jobs;
    Solver solvers[MAX_JOBS]; /* the first is the caller's */
    _Atomic bool closed;

    GMutex lock; /* guards the rest */
    GCond expecting, answered;
    GHashTable *questions; /* by their scripts */
    GPtrArray *expected;
    guint taken;          /* how many of those */
    size_t threads, idle; /* that work ahead; those of them that wait */
} pool;

void recheck_start(size_t jobs)
{
    solver_set_environment();
    pool.jobs = jobs;
    pool.questions = g_hash_table_new(g_str_hash, g_str_equal);
    pool.expected = g_ptr_array_new();
    for (size_t i = 0; i < jobs; i++)
        pool.solvers[i] = (Solver){"cvc5", DEFAULT_SOLVER_SECONDS, .unwanted = &pool.closed};
    solver_start(&pool.solvers[jobs > 1]); /* the one that is needed first */
}

/* The lock must be held for this and the next. */
static Question *question_for(const char *script)
{
    Question *question = g_hash_table_lookup(pool.questions, script);
    if (!question) {
        question = g_memdup2(&(Question){.script = g_strdup(script)}, sizeof *question);
        g_hash_table_insert(pool.questions, (char *)question->script, question);
    }
    return question;
}

static void ask_unless_begun(Question *question, Solver *solver)
{
    if (question->begun || pool.closed)
        return;
    question->begun = true;
    g_mutex_unlock(&pool.lock);
    const Reply reply = solver_decide(solver, question->script);
    g_mutex_lock(&pool.lock);
    question->reply = reply;
    g_cond_broadcast(&pool.answered);
}

/* It allocates nothing of GLib's, whose locks a worker process that is forked meanwhile would inherit. */
static void *work_ahead(void *solver)
{
    g_mutex_lock(&pool.lock);
    for (;;) {
        for (pool.idle++; pool.taken == pool.expected->len;)
            g_cond_wait(&pool.expecting, &pool.lock);
        pool.idle--;
        ask_unless_begun(pool.expected->pdata[pool.taken++], solver);
    }
    return NULL;
}

void recheck_expect(const char *script, bool is_confirmed)
{
    if (pool.jobs == 1 && !is_confirmed)
        return;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&pool.lock);
    Question *question = question_for(script);
    if (is_confirmed && (!question->begun || question->reply.answer != ANSWER_NONE))
        *question = (Question){question->script, true, {.answer = ANSWER_UNSAT}};
    if (question->begun)
        return;
    g_ptr_array_add(pool.expected, question);
    g_cond_signal(&pool.expecting);
    /* A solver takes longer to start than to answer, so there is a new one only when the others are behind. */
    pthread_t thread;
    if (pool.expected->len - pool.taken > pool.idle + pool.threads && pool.threads + 1 < pool.jobs)
        pool.threads += pthread_create(&thread, NULL, work_ahead, &pool.solvers[pool.threads + 1]) == 0;
}

/* While another thread has the question, one that `helps` takes up the expected ones. */
static Reply ask(const char *script, bool helps)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&pool.lock);
    Question *question = question_for(script);
    ask_unless_begun(question, &pool.solvers[0]);
    while (question->reply.answer == ANSWER_NONE)
        if (helps && pool.taken < pool.expected->len)
            ask_unless_begun(pool.expected->pdata[pool.taken++], &pool.solvers[0]);
        else
            g_cond_wait(&pool.answered, &pool.lock);
    return question->reply;
}

Reply recheck_script(const char *script)
{
    return ask(script, false);
}

static void ask_queries(Query *queries)
{
    g_mutex_lock(&pool.lock);
    pool.taken = pool.expected->len; /* some were for attempts that failed */
    g_mutex_unlock(&pool.lock);
    for (const Query *query = queries; query; query = query->next)
        recheck_expect(query->script, false);
    for (Query *query = queries; query; query = query->next) {
        query->solver = "cvc5";
        query->reply = ask(query->script, true);
        if (query_settles(query))
            break;
    }
}

char *recheck_certificate(GBytes *certificate, const char *statement, Answer *answer)
{
    Check check = {0};
    check_replay(&check, g_bytes_get_data(certificate, NULL), g_bytes_get_size(certificate));
    if (check.replayed && !g_str_equal(check.replay.statement, statement))
        check_refuse(&check, VERDICT_INVALID, "its statement is not that of the source");
    if (!check.reason[0])
        ask_queries(check.queries);
    check_conclude(&check);
    *answer = check.culprit ? check.culprit->reply.answer : ANSWER_NONE;
    kernel_free(check.kernel);
    const char *cause =
        check.culprit ? "cvc5 did not confirm the proof" : "the checker refuses the certificate";
    return check.verdict == VERDICT_VALID ? NULL : g_strdup_printf("%s: %s", cause, check.reason);
}

void recheck_kill(void)
{
    pool.closed = true;
    for (size_t i = 0; i < pool.jobs; i++)
        solver_kill(pool.solvers[i].pid);
}
