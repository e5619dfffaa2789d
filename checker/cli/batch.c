#include "checker/cli/batch.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "checker/bounds.h"

enum { REMEMBERED = 4096 };

typedef struct {
    Check check;
    bool ready;                    /* `begin` has returned */
    size_t wanted, asked, replies; /* queries are asked in order, so replies <= asked <= wanted */
} Slot;

/* The lock guards all of it, but for a check that is not ready and a query that is being asked. */
typedef struct {
    Batch *batch;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t workers, begun, ended;
    Digest confirmed[REMEMBERED]; /* recent scripts that every solver confirmed, from any certificate */
    Slot slots[];                 /* a ring of the certificates from `ended` up to `begun` */
} Queue;

static Slot *slot_of(Queue *queue, size_t index)
{
    return &queue->slots[index % (2 * queue->batch->jobs)];
}

static void begin_next(Queue *queue)
{
    size_t index = queue->begun++;
    Slot *slot = slot_of(queue, index);
    pthread_mutex_unlock(&queue->lock);
    queue->batch->begin(queue->batch->data, index, &slot->check);
    pthread_mutex_lock(&queue->lock);
    slot->wanted = slot->check.reason[0] ? 0 : slot->check.query_count;
    slot->ready = true;
}

static void ask_next(Queue *queue, size_t index, Solver *solvers)
{
    Slot *slot = slot_of(queue, index);
    Query *query = &slot->check.queries[slot->asked++];
    char *remembered = queue->confirmed[query->link.hash % REMEMBERED];
    if (strcmp(remembered, query->digest) == 0) {
        query->reply.answer = ANSWER_UNSAT;
    } else {
        pthread_mutex_unlock(&queue->lock);
        check_ask(query, solvers, queue->batch->solver_count);
        pthread_mutex_lock(&queue->lock);
    }
    if (query->reply.answer == ANSWER_UNSAT)
        memcpy(remembered, query->digest, sizeof(Digest));
    if (query_settles(query))
        slot->wanted = slot->asked;
    queue->batch->progress(queue->batch->data, index, ++slot->replies, slot->check.query_count);
}

static void end_next(Queue *queue)
{
    Slot *slot = slot_of(queue, queue->ended);
    check_conclude(&slot->check);
    queue->batch->end(queue->batch->data, queue->ended++, &slot->check);
    check_free(&slot->check);
    *slot = (Slot){0};
}

static void *work(void *data)
{
    Queue *queue = data;
    Batch *batch = queue->batch;
    pthread_mutex_lock(&queue->lock);
    Solver *solvers = batch->solvers[queue->workers++];
    while (queue->ended < batch->count) {
        const Slot *oldest = slot_of(queue, queue->ended);
        size_t index = queue->ended;
        while (index < queue->begun && slot_of(queue, index)->asked == slot_of(queue, index)->wanted)
            index++;
        if (oldest->ready && oldest->replies == oldest->wanted) {
            end_next(queue);
        } else if (index < queue->begun) {
            ask_next(queue, index, solvers);
        } else if (queue->begun < batch->count && queue->begun - queue->ended < 2 * batch->jobs) {
            begin_next(queue);
        } else {
            pthread_cond_wait(&queue->changed, &queue->lock);
            continue;
        }
        pthread_cond_broadcast(&queue->changed);
    }
    pthread_mutex_unlock(&queue->lock);
    for (size_t i = 0; i < batch->solver_count; i++)
        solver_stop(&solvers[i]);
    return NULL;
}

bool batch_run(Batch *batch)
{
    Queue *queue = calloc(1, sizeof *queue + 2 * batch->jobs * sizeof(Slot));
    if (!queue)
        return false;
    queue->batch = batch;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);

    /* Fewer threads than jobs come to the same result. */
    pthread_t threads[MAX_JOBS];
    size_t started = 0;
    while (started < batch->jobs && pthread_create(&threads[started], &attributes, work, queue) == 0)
        started++;
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    pthread_attr_destroy(&attributes);
    free(queue);
    return started > 0;
}

void batch_add_solver(Batch *batch, const char *command, double seconds)
{
    for (size_t job = 0; job < batch->jobs; job++)
        batch->solvers[job][batch->solver_count] = (Solver){.command = command, .seconds = seconds};
    /* The first two jobs' solvers start up while the first certificate is replayed; the others when needed. */
    for (size_t job = 0; job < batch->jobs && job < 2; job++)
        solver_start(&batch->solvers[job][batch->solver_count]);
    batch->solver_count++;
}

void batch_kill(const Batch *batch)
{
    for (size_t job = 0; job < batch->jobs; job++)
        for (size_t i = 0; i < MAX_SOLVERS; i++)
            solver_kill(&batch->solvers[job][i]);
}

size_t core_count(void)
{
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < MAX_JOBS ? (size_t)count : MAX_JOBS;
}
