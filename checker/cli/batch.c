#include "checker/cli/cli.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

enum { REMEMBERED = 4096 };

/* A certificate in progress. One thread replays it, while the others ask its queries, in order. */
typedef struct {
    Check check; /* first, so that `offer` can find the rest */
    Query *last_asked;
    size_t offered, asked, replies;
    bool replayed, settled; /* no more queries will be offered; no more need be asked */
} Slot;

/* There is one for the process, as `interrupt` must find it. The lock guards all of it, but for a check that is being
 * replayed, a query that is being asked, and each job's own solvers. */
static struct {
    const Options *options;
    Inputs inputs;
    size_t *verdicts;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t workers, begun, ended;
    double progress_due;
    bool progress_shown;
    Digest confirmed[REMEMBERED]; /* recent scripts that every solver confirmed, from any certificate */
    Slot slots[2 * MAX_JOBS]; /* a ring, of two for each job: the certificates from `ended` up to `begun` */
    Solver solvers[MAX_JOBS][MAX_SOLVERS];
    _Atomic bool interrupted;
} batch = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};

/* A solver dies with this process in any case; this also ends whatever a solver has started. */
static void interrupt(int number)
{
    batch.interrupted = true;
    for (size_t job = 0; job < MAX_JOBS; job++)
        for (size_t i = 0; i < MAX_SOLVERS; i++)
            solver_kill(batch.solvers[job][i].pid); /* NOLINT(bugprone-signal-handler): kill, waitpid */
    signal(number, SIG_DFL);
    raise(number);
}

static Slot *slot_of(size_t index)
{
    return &batch.slots[index % (2 * batch.options->jobs)];
}

static bool has_query(const Slot *slot)
{
    return !slot->settled && slot->asked < slot->offered;
}

static void offer(Check *check)
{
    pthread_mutex_lock(&batch.lock);
    ((Slot *)check)->offered++;
    pthread_cond_signal(&batch.changed);
    pthread_mutex_unlock(&batch.lock);
}

/* No query after `needed` can change the verdict; or none at all, if that is NULL. */
static void settle(Slot *slot, Query *needed)
{
    slot->settled = true;
    for (Query *query = needed; query != slot->last_asked; query->unwanted = true)
        query = query ? query->next : slot->check.queries;
}

static void replay_next(void)
{
    const size_t index = batch.begun++;
    Slot *slot = slot_of(index);
    *slot = (Slot){.check.on_query = offer};
    pthread_mutex_unlock(&batch.lock);
    input_replay(batch.options, &batch.inputs.items[index], &slot->check);
    pthread_mutex_lock(&batch.lock);
    slot->replayed = true;
    if (slot->check.reason[0])
        settle(slot, NULL);
}

static void show_progress(size_t index, const Slot *slot)
{
    if (clock_now() < batch.progress_due)
        return;
    batch.progress_due = clock_now() + 0.1;
    batch.progress_shown = isatty(STDERR_FILENO);
    if (batch.progress_shown)
        fprintf(stderr, ERASE_LINE "certificate %zu of %zu, lemma %zu of %zu", index + 1, batch.inputs.count,
                slot->replies, slot->offered);
}

static void ask_next(size_t index, Solver own[MAX_SOLVERS])
{
    Slot *slot = slot_of(index);
    Query *query = slot->last_asked = slot->asked++ ? slot->last_asked->next : slot->check.queries;
    char *remembered = batch.confirmed[query->digest->link.hash % REMEMBERED];
    if (strcmp(remembered, query->digest->text) == 0) {
        query->reply.answer = ANSWER_UNSAT;
    } else {
        pthread_mutex_unlock(&batch.lock);
        const double start = clock_now();
        check_ask(query, own, batch.options->solver_count);
        const double seconds = clock_now() - start;
        pthread_mutex_lock(&batch.lock);
        slot->check.solver_seconds += seconds;
    }
    if (query->reply.answer == ANSWER_UNSAT)
        memcpy(remembered, query->digest->text, sizeof(Digest));
    if (query_settles(query))
        settle(slot, query);
    slot->replies++;
    show_progress(index, slot);
}

static void report_next(void)
{
    Check *check = &slot_of(batch.ended)->check;
    while (
        batch.interrupted) /* the solvers have been killed, which is no verdict, and this process is next */
        pause();
    check_conclude(check);
    batch.verdicts[check->verdict]++;
    fputs(batch.progress_shown ? ERASE_LINE : "", stderr);
    batch.progress_shown = false;
    report(batch.options, batch.inputs.items[batch.ended++].path, check);
    kernel_free(check->kernel);
}

static void *work(void *unused)
{
    (void)unused;
    pthread_mutex_lock(&batch.lock);
    Solver *own = batch.solvers[batch.workers++];
    while (batch.ended < batch.inputs.count) {
        const Slot *oldest = batch.ended < batch.begun ? slot_of(batch.ended) : NULL;
        size_t index = batch.ended;
        while (index < batch.begun && !has_query(slot_of(index)))
            index++;
        if (oldest && oldest->replayed && !has_query(oldest) && oldest->replies == oldest->asked) {
            report_next();
        } else if (index < batch.begun) {
            ask_next(index, own);
        } else if (batch.begun < batch.inputs.count && batch.begun - batch.ended < 2 * batch.options->jobs) {
            replay_next();
        } else {
            pthread_cond_wait(&batch.changed, &batch.lock);
            continue;
        }
        pthread_cond_broadcast(&batch.changed);
    }
    pthread_mutex_unlock(&batch.lock);
    for (size_t i = 0; i < MAX_SOLVERS; i++)
        solver_stop(&own[i]);
    return NULL;
}

static void prepare_solvers(Options *options)
{
    solver_set_environment();
    signal(SIGINT, interrupt);
    signal(SIGTERM, interrupt);
    for (size_t i = 0; i < options->solver_count; i++) {
        for (size_t job = 0; job < options->jobs; job++)
            batch.solvers[job][i] = (Solver){.command = options->solvers[i], .seconds = options->seconds};
        /* Two jobs' solvers start up while the first certificate is read; the others when they are needed. */
        for (size_t job = 0; job < options->jobs && job < 2; job++)
            solver_start(&batch.solvers[job][i]);
        if (options->json || options->stats)
            options->versions[i] = solver_version(&batch.solvers[0][i]);
    }
}

bool batch_run(Options *options, Inputs inputs, size_t verdicts[VERDICT_COUNT])
{
    batch.options = options;
    batch.inputs = inputs;
    batch.verdicts = verdicts;
    batch.progress_due = clock_now() + 0.3;
    prepare_solvers(options);

    /* Fewer threads than jobs come to the same result. */
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    pthread_t threads[MAX_JOBS];
    size_t started = 0;
    while (started < options->jobs && pthread_create(&threads[started], &attributes, work, NULL) == 0)
        started++;
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    pthread_attr_destroy(&attributes);
    return started > 0;
}
