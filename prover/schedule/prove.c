/* Shares the jobs and the time among the races. Nothing here can change what a race comes to. */
#include "prover/schedule/prove.h"

#include <poll.h>

#include "checker/smt/smt.h"
#include "prover/derive/claim/claim.h"
#include "prover/schedule/race.h"

enum { FEW_GOALS = 8, SWEEPS = 16, MIN_SWEEP = 4, TICK_MILLISECONDS = 20, FEW_ATTEMPTS = 3 };
static const double STALL_SECONDS = 0.06, MIN_TURN_SECONDS = 0.1;

typedef struct {
    Race race;
    GArray *after; /* of guint: the tasks that have to be over before it starts */
    guint checked; /* how many of those are known to be */
    bool is_ready;
    double turn_ends;
} Task;

typedef struct {
    Board board;
    Task *tasks; /* the sweeps, then one for each goal */
    guint count, open;
    GQueue waiting, active;
} Schedule;

static void add_task(Schedule *schedule, guint first, guint end, bool is_sweep)
{
    schedule->tasks[schedule->count++] =
        (Task){.race = {.board = &schedule->board, .first = first, .end = end, .is_sweep = is_sweep},
               .after = g_array_new(FALSE, FALSE, sizeof(guint))};
    schedule->open++;
}

/* A sweep waits only for the sweeps that have what it needs, so no hard goal can hold it up. */
static void plan_tasks(Schedule *schedule)
{
    const GArray *goals = schedule->board.goals;
    const guint width = MAX(goals->len / SWEEPS, MIN_SWEEP);
    schedule->tasks = g_new0(Task, 2 * goals->len + 1);
    schedule->count = 0;
    for (guint first = 0; goals->len > FEW_GOALS && first < goals->len; first += width)
        add_task(schedule, first, MIN(first + width, goals->len), true);
    const guint sweeps = schedule->count;
    for (guint i = 0; i < goals->len; i++) {
        const GArray *needs = goal_at(goals, i)->needs;
        add_task(schedule, i, i + 1, false);
        GArray *after = schedule->tasks[sweeps + i].after;
        if (sweeps)
            g_array_append_vals(after, &(guint){i / width}, 1);
        for (guint j = 0; j < needs->len; j++) {
            const guint need = g_array_index(needs, guint, j);
            g_array_append_vals(after, &(guint){sweeps + need}, 1);
            if (sweeps && need / width != i / width)
                g_array_append_vals(schedule->tasks[i / width].after, &(guint){need / width}, 1);
        }
    }
}

static void find_ready(Schedule *schedule)
{
    for (guint i = 0; i < schedule->count; i++) {
        Task *task = &schedule->tasks[i];
        const GArray *after = task->after;
        while (task->checked < after->len &&
               schedule->tasks[g_array_index(after, guint, task->checked)].race.is_over)
            task->checked++;
        if (task->is_ready || task->checked < after->len)
            continue;
        task->is_ready = true;
        task->race.is_over = !task->race.is_sweep && schedule->board.swept[task->race.first];
        if (task->race.is_over)
            schedule->open--;
        else
            g_queue_push_tail(&schedule->waiting, task);
    }
}

/* Lets go of the tasks that are over, and of those whose turn has ended while another waits. Each of the rest has an
 * attempt running afterwards. Returns how many jobs they use. */
static size_t review(Schedule *schedule)
{
    size_t jobs = 0;
    for (guint left = schedule->active.length; left > 0; left--) {
        Task *task = g_queue_pop_head(&schedule->active);
        if (!task->race.is_over && !task->race.running)
            race_extend(&task->race);
        if (task->race.is_over) {
            schedule->open--;
            find_ready(schedule);
        } else if (schedule->waiting.length && clock_now() > task->turn_ends) {
            nursery_pause(&task->race.nursery, true);
            g_queue_push_tail(&schedule->waiting, task);
        } else {
            g_queue_push_tail(&schedule->active, task);
            jobs += task->race.running;
        }
    }
    return jobs;
}

/* While an early attempt is turning out lemmas, it is likely to succeed, and cvc5 makes better use of a spare core. */
static bool wants_more(const Race *race)
{
    return !race->is_closed && !race->is_over &&
           (race->runners->len > FEW_ATTEMPTS || clock_now() - race->heard > STALL_SECONDS);
}

static void share_jobs(Schedule *schedule)
{
    const Request *request = schedule->board.request;
    size_t jobs = review(schedule);
    while (jobs < request->jobs && schedule->waiting.length) {
        Task *task = g_queue_pop_head(&schedule->waiting);
        const double now = clock_now(),
                     share = (request->deadline - now) * (double)request->jobs / schedule->open;
        task->turn_ends = now + MAX(share, MIN_TURN_SECONDS);
        nursery_pause(&task->race.nursery, false);
        if (!task->race.running)
            race_extend(&task->race);
        g_queue_push_tail(&schedule->active, task);
        jobs += task->race.running;
    }
    for (; jobs < request->jobs; jobs++) {
        Race *neediest = NULL;
        for (const GList *link = schedule->active.head; link; link = link->next) {
            Race *race = &((Task *)link->data)->race;
            if (wants_more(race) && (!neediest || race->running < neediest->running))
                neediest = race;
        }
        if (neediest)
            race_extend(neediest);
    }
}

static void hear(const Schedule *schedule)
{
    g_autoptr(GArray) sockets = g_array_new(FALSE, FALSE, sizeof(struct pollfd));
    for (const GList *link = schedule->active.head; link; link = link->next) {
        const GArray *runners = ((Task *)link->data)->race.runners;
        for (guint i = 0; runners && i < runners->len; i++)
            g_array_append_vals(sockets,
                                &(struct pollfd){g_array_index(runners, Runner, i).socket, POLLIN, 0}, 1);
    }
    const struct pollfd *next = (struct pollfd *)sockets->data;
    if (!sockets->len || poll((struct pollfd *)sockets->data, sockets->len, TICK_MILLISECONDS) <= 0)
        return;
    for (const GList *link = schedule->active.head; link; link = link->next) {
        Race *race = &((Task *)link->data)->race;
        const guint count = race->runners ? race->runners->len : 0;
        for (guint i = 0; i < count; i++, next++)
            if (next->revents && !race->is_over)
                race_listen(race, i);
    }
}

static void start(Kernel *k, void *board)
{
    (void)k;
    board_start(board);
}

static GBytes *certificate_of(const Board *board)
{
    g_autofree const Proof **proofs = g_new0(const Proof *, board->prover->program->units->len + 1);
    for (guint i = 0; i < board->goals->len; i++) {
        const Declaration *d = goal_at(board->goals, i)->declaration;
        if (!board->proofs[i] && !(d && d->kind == DECLARE_AXIOM))
            return NULL;
        if (d)
            proofs[d->index] = board->proofs[i];
    }
    return board->request->only ? NULL : certificate_serialise(board->prover->k, proofs);
}

GBytes *prove_program(Program *program, const Request *request, bool *crashed)
{
    Schedule schedule = {.board = {.prover = prover_new(program, &claim_callees), .request = request}};
    Board *board = &schedule.board;
    GBytes *certificate = NULL;
    if (prover_try(board->prover, start, board)) {
        plan_tasks(&schedule);
        find_ready(&schedule);
        for (share_jobs(&schedule); schedule.open; share_jobs(&schedule))
            hear(&schedule);
        certificate = certificate_of(board);
        g_array_unref(board->goals);
    }
    for (guint i = 0; i < schedule.count; i++)
        g_array_unref(schedule.tasks[i].after);
    *crashed |= board->has_crashed;
    g_free(schedule.tasks);
    g_free(board->proofs);
    g_free(board->swept);
    prover_free(board->prover);
    return certificate;
}
