#include "prover/schedule/work.h"

#include "checker/smt/smt.h"
#include "prover/derive/claim/claim.h"
#include "prover/derive/claim/report.h"
#include "prover/derive/path/lemma.h"
#include "prover/refute/refute.h"

/* An eighth of the checker's limit: the search learns early that it should try otherwise, and a lemma that
 * passes is likely to pass with another seed or release too. */
#define ADVISER "cvc5 --rlimit-per=500000"

enum { MAX_SWEPT_SIZE = 100 };

/* A process has one piece of work. */
static struct {
    Board *board;
    guint goal, end;
    GHashTable *shared; /* as for proof_pack */
    Tactics tactics;    /* of a claim */
    bool has_attempt;
    unsigned attempts; /* that have been prepared */
    const Proof *proof;
    bool is_last;
    Solver adviser, checker;
    GHashTable *confirmed; /* scripts */
} work;

static void tell(NewsKind kind, const char *text)
{
    news_send((News){.kind = kind, .goal = work.goal, .text = text});
}

static void announce(const char *activity)
{
    const Tactics *tactics = &work.tactics;
    g_autofree char *text =
        tactics->plans > 1 ? g_strdup_printf("%s, in plan %u", activity, tactics->plans) : NULL;
    tell(NEWS_ACTIVITY, text ? text : activity);
}

/* A solver that does not work at all is found out when the certificate is checked. */
static bool confirms(void *data, const char *script, Asking asking)
{
    const Request *request = ((const Board *)data)->request;
    if (g_hash_table_contains(work.confirmed, script))
        return true;
    Solver *solver = asking == ASK_AT_LENGTH || strstr(script, "QF_BV") ? &work.checker : &work.adviser;
    const Answer answer =
        asking != ASK_LATER || request->is_cautious ? solver_ask(solver, script).answer : ANSWER_NONE;
    const bool passes =
        answer == ANSWER_UNSAT || answer == ANSWER_NONE || (answer == ANSWER_BROKEN && !request->is_cautious);
    if (answer == ANSWER_UNSAT)
        g_hash_table_add(work.confirmed, g_strdup(script));
    if (passes)
        tell(answer == ANSWER_UNSAT ? NEWS_CONFIRMED : NEWS_LEMMA, script);
    return passes;
}

void board_start(Board *board)
{
    Prover *prover = board->prover;
    prover->announce = announce;
    prover->suggests = board->request->suggests;
    prover_start(prover, confirms, board);
    board->goals = goals_of(prover, board->request->only);
    board->proofs = g_new0(const Proof *, board->goals->len + 1);
    board->swept = g_new0(bool, board->goals->len + 1);
}

/* Shows the prover the goals that this one needs, and no others: which of those are settled is a matter of timing. */
static void take_up(Kernel *k, void *data)
{
    (void)data;
    const Board *board = work.board;
    Prover *prover = board->prover;
    const Goal *goal = goal_at(board->goals, work.goal);
    k->work = 0;
    for (guint i = 0; i < goal->needs->len; i++) {
        const guint number = g_array_index(goal->needs, guint, i);
        const Goal *need = goal_at(board->goals, number);
        g_hash_table_insert(prover->settled, need->lemma ? (void *)need->lemma : (void *)need->declaration,
                            (void *)board->proofs[number]);
        g_hash_table_insert(work.shared, (void *)board->proofs[number], GUINT_TO_POINTER(number + 1));
    }
    work.attempts = 0;
    planner_free(work.tactics.planner);
    work.tactics = (Tactics){0};
    if (!goal_is_claim(goal))
        return;
    Spec *spec = spec_of_claim(prover, goal->declaration);
    prover->theorem = goal->declaration->index;
    work.tactics = claim_tactics(prover, planner_new(prover->program, spec->unit), spec);
}

static void advance(Kernel *k, void *data)
{
    (void)k;
    (void)data;
    work.has_attempt = work.tactics.spec ? tactics_next(&work.tactics) : !work.attempts;
    work.attempts++;
}

static void warn(const char *message)
{
    news_send((News){.kind = NEWS_WARNING, .goal = work.goal, .text = message});
}

static void derive(Kernel *k, void *data)
{
    (void)data;
    Prover *prover = work.board->prover;
    const Goal *goal = goal_at(work.board->goals, work.goal);
    const Spec *spec = work.tactics.spec;
    if (spec) {
        work.proof = claim_attempt(&work.tactics, &work.is_last);
        prover->failure = spec->failure;
        if (work.proof && claim_is_empty(prover, spec))
            warn(text_format(k, "no state meets the precondition of %s, so it says nothing", goal->name));
    } else if (goal->lemma) {
        work.proof = lemma_prove(prover, goal->lemma, LEFT);
    } else if (goal->declaration->recursive) {
        work.proof = measure_prove(prover, goal->declaration);
    } else if (axioms_contradict(prover)) {
        warn("the axioms contradict each other, so what rests on them says nothing");
    }
}

/* True, and the news has been sent, if the present attempt gives a proof. */
static bool proves(void)
{
    const Spec *spec = work.tactics.spec;
    work.proof = NULL;
    if (!prover_try(work.board->prover, derive, NULL) || !work.proof)
        return false;
    g_autoptr(GBytes) packed = proof_pack(work.proof, work.shared);
    news_send((News){
        .kind = NEWS_PROVED, .goal = work.goal, .text = spec ? spec->suggestion : NULL, .body = packed});
    return true;
}

static void refute(Kernel *k, void *report)
{
    (void)k;
    Prover *prover = work.board->prover;
    tell(NEWS_REFUTING, NULL);
    tell(NEWS_ACTIVITY, "looking for a counterexample");
    refute_claim(prover->program, work.tactics.spec->unit,
                 work.tactics.tactic.budget == BUDGET_QUICK ? REFUTE_QUICK : REFUTE_THOROUGH, report);
    prover->failure = work.tactics.spec->failure;
}

static void write_report(Kernel *k, void *report)
{
    (void)k;
    Prover *prover = work.board->prover;
    const Goal *goal = goal_at(work.board->goals, work.goal);
    const Failure failure = prover->failure;
    failure_report(prover, &failure, goal->kind, goal->name, goal->place, report);
}

static void send_report(News news, const GString *report)
{
    g_autoptr(GBytes) body = g_bytes_new(report->str, report->len + 1);
    news.goal = work.goal;
    news.body = body;
    news_send(news);
}

static void send_failure(void)
{
    Prover *prover = work.board->prover;
    const Failure failure = prover->failure;
    g_autoptr(GString) report = g_string_new(NULL);
    if (!prover_try(prover, write_report, report) && !report->len)
        place_report(report, goal_at(work.board->goals, work.goal)->place, "error", prover->k->failure);
    send_report((News){.kind = NEWS_FAILED,
                       .is_last = work.is_last,
                       .progress = failure.progress,
                       .place = failure.obligation.place,
                       .text = failure.obligation.what},
                report);
}

/* If the kernel fails here, the next worker reports that, and is the last. */
static void prepare_attempt(void *data)
{
    Prover *prover = work.board->prover;
    work.is_last = work.is_last || (!work.attempts && !prover_try(prover, take_up, data)) ||
                   !prover_try(prover, advance, data);
}

static void make_attempt(void *data)
{
    (void)data;
    g_autoptr(GString) report = g_string_new(NULL);
    const bool is_refuting = !work.is_last && work.tactics.tactic.route == BY_REFUTATION;
    if (!work.is_last && !work.has_attempt)
        tell(NEWS_EXHAUSTED, NULL);
    else if (is_refuting && prover_try(work.board->prover, refute, report) && report->len)
        send_report((News){.kind = NEWS_REFUTED}, report);
    else if (work.is_last || is_refuting || !proves())
        send_failure();
    solver_stop(&work.adviser);
    solver_stop(&work.checker);
}

static bool is_for_sweep(const Board *board, const Goal *goal)
{
    for (guint i = 0; i < goal->needs->len; i++)
        if (!board->swept[g_array_index(goal->needs, guint, i)])
            return false;
    if (!goal_is_claim(goal))
        return goal->lemma || goal->declaration->recursive;
    size_t size = 0;
    const Declaration *d = goal->declaration;
    FOR_SIDES(side)
        size += block_size(
            program_unit(board->prover->program, d->body ? d : routine_proc(d->sides[side]))->body);
    return size <= MAX_SWEPT_SIZE;
}

static void prepare_nothing(void *data)
{
    (void)data;
}

static void sweep(void *data)
{
    Board *board = work.board;
    Prover *prover = board->prover;
    for (; work.goal < work.end; work.goal++) {
        const Allocation *mark = prover->k->scratch;
        work.proof = NULL;
        work.is_last =
            !is_for_sweep(board, goal_at(board->goals, work.goal)) || !prover_try(prover, take_up, data);
        work.tactics.most.route &= ~(Routes)BY_EARLY_REFUTATION;
        while (!work.is_last && prover_try(prover, advance, data) && work.has_attempt &&
               work.tactics.tactic.route != BY_REFUTATION && !proves())
            ;
        board->swept[work.goal] = work.proof != NULL;
        board->proofs[work.goal] = work.proof;
        if (work.proof && work.tactics.spec)
            spec_settle(prover, work.tactics.spec, work.proof);
        g_ptr_array_set_size(prover->open_specs, 0);
        scratch_release(prover->k, mark);
    }
    tell(NEWS_EXHAUSTED, NULL);
    solver_stop(&work.adviser);
    solver_stop(&work.checker);
}

static bool start(Nursery *nursery, Board *board, guint first, guint end, Brood brood)
{
    g_autoptr(GHashTable) shared = g_hash_table_new(NULL, NULL),
                          confirmed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    work.board = board;
    work.goal = first;
    work.end = end;
    work.shared = shared;
    work.confirmed = confirmed;
    work.checker = (Solver){.command = "cvc5", .seconds = DEFAULT_SOLVER_SECONDS};
    work.adviser = (Solver){.command = ADVISER, .seconds = DEFAULT_SOLVER_SECONDS};
    return nursery_start(nursery, &brood);
}

bool work_on_goal(Nursery *nursery, Board *board, guint goal)
{
    return start(nursery, board, goal, goal + 1, (Brood){prepare_attempt, make_attempt, NULL});
}

bool work_on_sweep(Nursery *nursery, Board *board, guint first, guint end)
{
    return start(nursery, board, first, end, (Brood){prepare_nothing, sweep, NULL});
}
