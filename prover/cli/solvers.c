#include "prover/cli/solvers.h"

#include <glib.h>
#include <pthread.h>
#include <signal.h>

#include "checker/cli/cli.h"

typedef struct {
    char *script;
    bool begun;  /* a solver has been given it */
    Reply reply; /* ANSWER_NONE until that solver is done */
} Question;

struct Solvers {
    size_t jobs;
    Solver solvers[MAX_JOBS]; /* the first is the caller's */
    _Atomic bool closed;

    GMutex lock; /* guards the rest */
    GCond expecting, answered;
    GHashTable *questions; /* by their scripts */
    GPtrArray *expected;
    guint taken; /* how many of those */
    pthread_t threads[MAX_JOBS];
    size_t thread_count;
    size_t working, idle; /* threads that have taken their solver; those of them that wait */
};

static void question_free(void *data)
{
    Question *question = data;
    g_free(question->script);
    g_free(question);
}

Solvers *solvers_new(size_t jobs)
{
    Solvers *pool = g_new0(Solvers, 1);
    pool->jobs = jobs;
    pool->questions = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, question_free);
    pool->expected = g_ptr_array_new();
    g_mutex_init(&pool->lock);
    g_cond_init(&pool->expecting);
    g_cond_init(&pool->answered);
    for (size_t i = 0; i < jobs; i++)
        pool->solvers[i] = (Solver){"cvc5", DEFAULT_SOLVER_SECONDS, .unwanted = &pool->closed};
    solver_start(&pool->solvers[jobs > 1]); /* the one that is needed first */
    return pool;
}

/* The lock must be held for this and the next. */
static Question *question_for(Solvers *pool, const char *script)
{
    Question *question = g_hash_table_lookup(pool->questions, script);
    if (!question) {
        question = g_new0(Question, 1);
        question->script = g_strdup(script);
        g_hash_table_insert(pool->questions, question->script, question);
    }
    return question;
}

static void ask_unless_begun(Solvers *pool, Question *question, Solver *solver)
{
    if (question->begun)
        return;
    question->begun = true;
    g_mutex_unlock(&pool->lock);
    const Reply reply = solver_decide(solver, question->script);
    g_mutex_lock(&pool->lock);
    question->reply = reply;
    g_cond_broadcast(&pool->answered);
}

/* It allocates nothing of GLib's, whose locks a worker process that is forked meanwhile would inherit. */
static void *work_ahead(void *data)
{
    Solvers *pool = data;
    g_mutex_lock(&pool->lock);
    Solver *solver = &pool->solvers[++pool->working];
    while (!pool->closed) {
        if (pool->taken < pool->expected->len) {
            ask_unless_begun(pool, pool->expected->pdata[pool->taken++], solver);
        } else {
            pool->idle++;
            g_cond_wait(&pool->expecting, &pool->lock);
            pool->idle--;
        }
    }
    g_mutex_unlock(&pool->lock);
    solver_stop(solver);
    return NULL;
}

void solvers_expect(Solvers *pool, const char *script)
{
    if (pool->jobs == 1)
        return;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&pool->lock);
    Question *question = question_for(pool, script);
    if (question->begun)
        return;
    g_ptr_array_add(pool->expected, question);
    g_cond_signal(&pool->expecting);
    /* A solver takes longer to start than to answer, so there is a new one only when the others are behind. */
    if (pool->expected->len - pool->taken > pool->idle + pool->thread_count &&
        pool->thread_count + 1 < pool->jobs)
        pool->thread_count += pthread_create(&pool->threads[pool->thread_count], NULL, work_ahead, pool) == 0;
}

void solvers_know(Solvers *pool, const char *script)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&pool->lock);
    Question *question = question_for(pool, script);
    if (!question->begun || question->reply.answer != ANSWER_NONE)
        *question = (Question){question->script, true, {.answer = ANSWER_UNSAT}};
}

void solvers_withdraw(Solvers *pool)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&pool->lock);
    pool->taken = pool->expected->len;
}

static Reply ask(Solvers *pool, const char *script, bool waits)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&pool->lock);
    Question *question = question_for(pool, script);
    ask_unless_begun(pool, question, &pool->solvers[0]);
    while (waits && question->reply.answer == ANSWER_NONE)
        g_cond_wait(&pool->answered, &pool->lock);
    return question->reply;
}

Reply solvers_try(Solvers *pool, const char *script)
{
    return ask(pool, script, false);
}

Reply solvers_ask(Solvers *pool, const char *script)
{
    return ask(pool, script, true);
}

void solvers_kill(Solvers *pool)
{
    pool->closed = true;
    for (size_t i = 0; i < pool->jobs; i++)
        solver_kill(&pool->solvers[i]);
}

void solvers_free(Solvers *pool)
{
    pool->closed = true;
    for (size_t i = 0; i < pool->jobs; i++) { /* so that no thread is kept waiting for an answer */
        const pid_t group = pool->solvers[i].pid;
        if (group)
            kill(-group, SIGKILL);
    }
    g_mutex_lock(&pool->lock);
    g_cond_broadcast(&pool->expecting);
    g_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    for (size_t i = 0; i < pool->jobs; i++)
        solver_stop(&pool->solvers[i]);
    g_hash_table_unref(pool->questions);
    g_ptr_array_unref(pool->expected);
    g_mutex_clear(&pool->lock);
    g_cond_clear(&pool->expecting);
    g_cond_clear(&pool->answered);
    g_free(pool);
}
