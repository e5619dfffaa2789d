#include "prover/schedule/race.h"

#include <unistd.h>

#include "checker/smt/smt.h"

static Runner *runner_at(const Race *race, guint number)
{
    return &g_array_index(race->runners, Runner, number);
}

static void runner_clear(void *data)
{
    Runner *runner = data;
    if (runner->socket >= 0)
        close(runner->socket);
    news_clear(&runner->last);
}

static Outcome outcome_of(const Board *board, guint number, Status status)
{
    const Goal *goal = goal_at(board->goals, number);
    return (Outcome){.name = goal->name, .kind = goal->kind, .place = goal->place, .status = status};
}

/* A function or lemma is mentioned only if it fails, and the axioms never. */
static void report(const Board *board, guint number, const Outcome *outcome)
{
    const Goal *goal = goal_at(board->goals, number);
    const bool is_axiom = goal->declaration && goal->declaration->kind == DECLARE_AXIOM;
    if (goal_is_claim(goal) || (outcome->status != STATUS_PROVED && !is_axiom))
        board->request->outcome(board->request->data, outcome);
}

typedef struct {
    Board *board;
    const News *news;
} Delivery;

static void unpack(Kernel *k, void *data)
{
    const Delivery *delivery = data;
    Board *board = delivery->board;
    board->proofs[delivery->news->goal] = proof_unpack(k, delivery->news->body, board->proofs);
}

static void accept_proof(Board *board, const News *news)
{
    Kernel *k = board->prover->k;
    const bool accepted = kernel_try(k, unpack, &(Delivery){board, news});
    Outcome outcome = outcome_of(board, news->goal, accepted ? STATUS_PROVED : STATUS_UNKNOWN);
    outcome.proof = board->proofs[news->goal];
    outcome.suggestion = accepted ? news->text : NULL;
    outcome.obligation = accepted ? NULL : k->failure;
    report(board, news->goal, &outcome);
}

/* Of the failures before runner `end`, the first that got furthest; or one that no attempt could mend. */
static void report_failure(const Race *race, guint end, bool is_open)
{
    Outcome outcome = outcome_of(race->board, race->first, STATUS_UNKNOWN);
    const News *best = NULL;
    for (guint i = 0; i < end; i++) {
        const News *news = &runner_at(race, i)->last;
        if (news->kind == NEWS_FAILED &&
            (!best || news->is_last || (news->text && (!best->text || news->progress > best->progress))))
            best = news;
    }
    outcome.is_open = is_open;
    if (best) {
        outcome.obligation = best->text;
        outcome.obligation_place = best->place;
        outcome.report = g_bytes_get_data(best->body, NULL);
    }
    if (!is_open || outcome.obligation)
        report(race->board, race->first, &outcome);
}

/* False while an attempt that comes first could still give a proof. */
static bool decide(const Race *race)
{
    for (guint i = 0; i < race->runners->len; i++) {
        const Runner *runner = runner_at(race, i);
        if (runner->socket >= 0 && !runner->is_refuting)
            return false;
        if (runner->last.kind == NEWS_PROVED)
            accept_proof(race->board, &runner->last);
        else if (runner->last.is_last)
            report_failure(race, i + 1, false);
        if (runner->last.kind == NEWS_PROVED || runner->last.is_last)
            return true;
    }
    if (race->is_closed && !race->running)
        report_failure(race, race->runners->len, false);
    return race->is_closed && !race->running;
}

static void end_runner(Race *race, Runner *runner)
{
    const News *last = &runner->last;
    race->is_closed |=
        runner->socket < 0 || last->is_last || last->kind == NEWS_PROVED || last->kind == NEWS_EXHAUSTED;
    if (runner->socket >= 0)
        close(runner->socket);
    runner->socket = -1;
    race->running--;
    race->board->has_crashed |= last->kind == NEWS_ACTIVITY;
    if (last->kind == NEWS_REFUTED) {
        Outcome outcome = outcome_of(race->board, race->first, STATUS_REFUTED);
        outcome.report = g_bytes_get_data(last->body, NULL);
        report(race->board, race->first, &outcome);
    }
    race->is_over = race->is_sweep || last->kind == NEWS_REFUTED || decide(race);
    if (race->is_over) {
        nursery_stop(&race->nursery);
        g_clear_pointer(&race->runners, g_array_unref);
        race->running = 0;
    } else if (last->kind == NEWS_FAILED) {
        report_failure(race, race->runners->len, true);
    }
}

void race_extend(Race *race)
{
    if (!race->runners) {
        race->runners = g_array_new(FALSE, FALSE, sizeof(Runner));
        g_array_set_clear_func(race->runners, runner_clear);
        race->heard = clock_now();
        if (race->is_sweep)
            work_on_sweep(&race->nursery, race->board, race->first, race->end);
        else
            work_on_goal(&race->nursery, race->board, race->first);
    }
    const Runner runner = {.socket = nursery_spawn(&race->nursery)};
    g_array_append_val(race->runners, runner);
    race->running++;
    race->is_closed |= race->is_sweep;
    if (runner.socket < 0)
        end_runner(race, runner_at(race, race->runners->len - 1));
}

void race_listen(Race *race, guint number)
{
    Board *board = race->board;
    const Request *request = board->request;
    Runner *runner = runner_at(race, number);
    News news = {0};
    if (!news_receive(runner->socket, &news) ||
        (news.kind >= NEWS_PROVED && !(race->is_sweep && news.kind == NEWS_PROVED))) {
        runner->last = news;
        end_runner(race, runner);
        return;
    }
    const Goal *goal = goal_at(board->goals, news.goal);
    switch (news.kind) {
    case NEWS_ACTIVITY: request->progress(request->data, goal->name, goal->kind, news.text); break;
    case NEWS_WARNING: request->warning(request->data, goal->place, news.text); break;
    case NEWS_REFUTING: runner->is_refuting = true; break;
    case NEWS_PROVED:
        accept_proof(board, &news);
        board->swept[news.goal] = board->proofs[news.goal] != NULL;
        break;
    default: race->heard = clock_now(); request->lemma(request->data, news.text, news.kind == NEWS_CONFIRMED);
    }
    news_clear(&news);
}
