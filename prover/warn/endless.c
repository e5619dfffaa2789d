/* Tells a run that goes round in circles from one that is only long, by watching its comparisons. */
#include <string.h>

#include "prover/run/evaluate.h"
#include "prover/run/execute.h"
#include "prover/run/text/display.h"
#include "prover/warn/internal.h"

enum { STEPS = 10000, WORK = 300000, MIN_ROUNDS = 8, DEEP_CALLS = 200 };

/* From the step `since` to the step `last`, a loop has gone round `count` times without leaving; or a comparison has
 * kept its order, and the `gap` between its operands has narrowed `count` times and never widened. */
typedef struct {
    uint64_t since, last, count;
    Value gap;
} Trend;

typedef struct {
    GHashTable *loops, *comparisons; /* of Trend, by Stmt and by Term */
    unsigned depth;                  /* of calls, when last seen */
} Trends;

static Trend *trend_of(Machine *m, GHashTable *table, const void *key)
{
    if (!g_hash_table_contains(table, key))
        g_hash_table_insert(table, (void *)key, g_memdup2(&(Trend){.since = m->steps}, sizeof(Trend)));
    return g_hash_table_lookup(table, key);
}

static void watch_comparisons(Machine *m, const Environment *env, const Term *test)
{
    Environment inner;
    if (term_is(test, OP_CALL) && !test->head.name->callable->recursive) {
        const Term *body = env_look_inside(m, env, test, &inner);
        if (body)
            watch_comparisons(m, &inner, body);
        return;
    }
    if (test->type->kind != TYPE_BOOL || test->count != 2 || test->child[0]->type->kind != TYPE_INT ||
        test->child[1]->type->kind != TYPE_INT) {
        FOR_EACH(operand, term_children(test))
            if (operand->type->kind == TYPE_BOOL && machine_spend(m, 1))
                watch_comparisons(m, env, operand);
        return;
    }
    const Value gap =
        value_apply(&m->arena, OP_SUB, value_of(m, env, test->child[0]), value_of(m, env, test->child[1]));
    Trend *trend = trend_of(m, ((Trends *)m->watcher)->comparisons, test);
    if (!value_known(gap))
        return;
    const int sign = CLAMP(integer_compare(gap, ZERO), -1, 1),
              change = CLAMP(integer_compare(gap, trend->gap), -1, 1);
    if (change == sign || sign * integer_compare(trend->gap, ZERO) <= 0)
        *trend = (Trend){.since = m->steps};
    else if (change)
        *trend = (Trend){trend->since, m->steps, trend->count + 1, gap};
    trend->gap = gap;
}

static void watch(Machine *m, Event event, const Stmt *stmt, Side side, bool holds)
{
    Trends *trends = m->watcher;
    trends->depth = m->call_depth;
    if (event == EVENT_TEST || (event == EVENT_DONE && stmt->kind == STMT_ATOMIC))
        watch_comparisons(m, &(Environment){.side = side},
                          event == EVENT_TEST ? stmt_test(stmt, side) : stmt->command);
    if (event == EVENT_TEST && stmt->kind == STMT_WHILE) {
        Trend *loop = trend_of(m, trends->loops, stmt);
        *loop = holds ? (Trend){loop->since, m->steps, loop->count + 1, ZERO} : (Trend){.since = m->steps};
    }
}

/* Whether some trend has been going on through the second half of the run. */
static bool any_lasts(GHashTable *table, uint64_t steps, uint64_t min_count)
{
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, table);
    for (void *value = NULL; g_hash_table_iter_next(&iterator, NULL, &value);) {
        const Trend *trend = value;
        if (trend->count >= min_count && trend->since < steps / 2 && trend->last > steps / 2)
            return true;
    }
    return false;
}

bool warn_endless(Subject *s, const Start *start, Side side)
{
    Machine *m = &s->machine;
    g_autoptr(GHashTable) loops = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                          comparisons = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Trends trends = {loops, comparisons, 0};
    machine_reset(m, start, STEPS);
    machine_allow(m, WORK);
    m->watch = watch;
    m->watcher = &trends;
    const RunEnd end = execute_routine(m, side);
    m->watch = NULL;
    m->watcher = NULL;
    const bool repeats = trends.depth >= DEEP_CALLS || any_lasts(loops, m->steps, MIN_ROUNDS);
    if (m->doubtful ||
        (end != RUN_ENDLESS && (end != RUN_OUT_OF_STEPS || !repeats || any_lasts(comparisons, m->steps, 1))))
        return false;
    g_autoptr(GString) inputs = g_string_new(NULL);
    display_inputs(inputs, m);
    g_autofree char *quoted = strchr(s->name, '\'') ? g_shell_quote(s->name) : g_strdup(s->name);
    subject_warn(
        s,
        "on a sample the %s side ends and the %s side does not seem to, and %s says nothing of such runs; "
        "to see it: --run %s%s",
        side == LEFT ? "right" : "left", side == LEFT ? "left" : "right", s->name, quoted, inputs->str);
    return true;
}
