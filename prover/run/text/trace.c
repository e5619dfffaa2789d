#include "prover/run/text/trace.h"

#include <string.h>

#include "prover/run/evaluate.h"
#include "prover/run/text/display.h"

enum { MAX_ROWS = 400, MAX_COLUMN = 64, MAX_INDENT = 8 };

struct Trace {
    Machine *machine;
    GPtrArray *cells[2]; /* of strings; the cells at one index make a row */
    uint64_t omitted;
};

/* What comes next on either side is aligned. */
static void level(Trace *trace)
{
    FOR_SIDES(side)
        while (trace->cells[side]->len < trace->cells[other_side(side)]->len)
            g_ptr_array_add(trace->cells[side], g_strdup(""));
}

static void describe_targets(GString *text, Machine *m, Side side, const Term *command)
{
    const Term *list = term_is(command, OP_INVOKE) ? command->child[1] : command;
    const size_t count = term_is(command, OP_INVOKE) ? list->count : 1;
    for (size_t i = 0; i < count; i++) {
        /* A target such as a[a[0]] may by now mean another location, so it is not named. */
        g_string_append(text, i ? ", " : "  // ");
        display_value(text, list->child[i]->type, value_of(m, &(Environment){.side = side}, list->child[i]));
    }
}

static void describe_hint(GString *text, Machine *m, Side side, const char *word, const Term *formula)
{
    if (truth_in(m, &(Environment){.side = side}, formula) != TRUTH_FALSE)
        return;
    g_string_append_printf(text, "%s// false: %s ", text->len ? " " : "", word);
    display_term(text, m, formula);
}

static void describe(GString *text, Machine *m, Event event, const Stmt *stmt, Side side, bool value)
{
    const bool loop = stmt->kind == STMT_WHILE || stmt->kind == STMT_BI_WHILE;
    const bool unary = stmt->kind == STMT_WHILE || stmt->kind == STMT_IF;
    if (event == EVENT_TEST) {
        g_string_append(text, loop ? "while " : "if ");
        display_term(text, m, stmt->test[unary ? LEFT : side]);
        g_string_append(text, value ? "  // true" : "  // false");
    } else if (event == EVENT_LOOP && unary == (side != BOTH)) {
        for (guint i = 0; i < stmt->invariants->len; i++)
            describe_hint(text, m, side, "invariant", g_array_index(stmt->invariants, Located, i).term);
    } else if (event == EVENT_DONE && stmt->kind == STMT_ATOMIC) {
        display_term(text, m, stmt->command);
        describe_targets(text, m, side, stmt->command);
    } else if (event == EVENT_DONE && stmt->kind == STMT_ASSERT) {
        describe_hint(text, m, side, "assert", stmt->formula);
    } else if (event == EVENT_DONE && stmt->kind == STMT_CONNECT && side == BOTH) {
        g_string_append(text, "connect ");
        display_term(text, m, stmt->test[LEFT]);
        g_string_append(text, " | ");
        display_term(text, m, stmt->test[RIGHT]);
        g_string_append_c(text, ';');
    }
}

static void watch(Machine *m, Event event, const Stmt *stmt, Side side, bool value)
{
    Trace *trace = m->watcher;
    GPtrArray *column = trace->cells[side == RIGHT ? RIGHT : LEFT];
    if (side == BOTH)
        level(trace);
    if (column->len >= MAX_ROWS) {
        trace->omitted += event == EVENT_TEST || (event == EVENT_DONE && stmt->kind == STMT_ATOMIC);
        return;
    }
    g_autoptr(GString) text = g_string_new(NULL);
    describe(text, m, event, stmt, side, value);
    if (text->len)
        g_ptr_array_add(column,
                        g_strdup_printf("%*s%s", 2 * (int)MIN(m->call_depth, MAX_INDENT), "", text->str));
    if (side == BOTH)
        level(trace);
}

Trace *trace_begin(Machine *m)
{
    Trace *trace = g_new0(Trace, 1);
    trace->machine = m;
    FOR_SIDES(side)
        trace->cells[side] = g_ptr_array_new_with_free_func(g_free);
    m->watch = watch;
    m->watcher = trace;
    return trace;
}

void trace_finish(Trace *trace, GString *out)
{
    const bool two = machine_is_relational(trace->machine);
    size_t width = 0;
    level(trace);
    for (guint row = 0; row < trace->cells[LEFT]->len; row++) {
        const size_t length = strlen(g_ptr_array_index(trace->cells[LEFT], row));
        width = length > MAX_COLUMN ? width : MAX(width, length);
    }
    g_string_append(out, "  steps:\n");
    for (guint row = 0; row < trace->cells[LEFT]->len; row++) {
        const char *left = g_ptr_array_index(trace->cells[LEFT], row);
        const char *right = g_ptr_array_index(trace->cells[RIGHT], row);
        g_string_append_printf(out, "    %-*s%s%s\n", two ? (int)width : 0, left,
                               !two     ? ""
                               : *right ? " | "
                                        : " |",
                               right);
    }
    if (trace->omitted)
        g_string_append_printf(out, "    and %" G_GUINT64_FORMAT " more\n", trace->omitted);
    trace->machine->watch = NULL;
    FOR_SIDES(side)
        g_ptr_array_unref(trace->cells[side]);
    g_free(trace);
}
