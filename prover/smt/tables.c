/* Constant tables: functions of one integer that choose among many numerals by comparing it with numerals. Spelt out,
 * each call costs the solver a case for each entry. So a table is restated once, as a few runs of evenly spaced
 * entries; and of one that has no such runs, only the bounds are told until they prove too little. */
#include "prover/smt/internal.h"

enum { LEAST_DEPTH = 6, LEAST_RUN = 4, MOST_RUNS = 32 };

/* The table has this value from `from` up to the next step. */
typedef struct {
    int64_t from, value;
} Entry;

typedef struct {
    int64_t from;
    const Term *value;
} Run;

static bool read_integer(const Term *term, int64_t *value)
{
    const Term *numeral = term_is(term, OP_NEG) ? term->child[0] : term;
    if (!term_is(numeral, OP_NUMBER) ||
        !g_ascii_string_to_signed(numeral->head.name->text, 10, 0, INT64_MAX / 4, value, NULL))
        return false;
    *value = numeral == term ? *value : -*value;
    return true;
}

static const Term *integer_new(Kernel *k, int64_t value)
{
    g_autofree char *digits = g_strdup_printf("%" G_GINT64_FORMAT, ABS(value));
    return value < 0 ? TERM(k, OP_NEG, numeral_new(k, digits)) : numeral_new(k, digits);
}

/* Adds the steps from `low` to `high`, in order. False if the term is no such choice. */
static bool add_steps(GArray *steps, const Term *key, const Term *term, int64_t low, int64_t high)
{
    int64_t number = 0;
    if (low > high)
        return true;
    if (!term_is(term, OP_ITE)) {
        if (!read_integer(term, &number))
            return false;
        if (!steps->len || g_array_index(steps, Entry, steps->len - 1).value != number)
            g_array_append_vals(steps, &(Entry){low, number}, 1);
        return true;
    }
    const Term *test = term->child[0];
    if (!term_is_any(test, COMPARES) || test->child[0] != key || !read_integer(test->child[1], &number))
        return false;
    return add_steps(steps, key, term->child[2 - term_is_any(test, IF_BELOW)], low, MIN(high, number - 1)) &&
           add_steps(steps, key, term->child[2 - term_is_any(test, IF_EQUAL)], MAX(low, number),
                     MIN(high, number)) &&
           add_steps(steps, key, term->child[2 - term_is_any(test, IF_ABOVE)], MAX(low, number + 1), high);
}

/* How many steps from this one on are equally wide and rise equally. The first and the last have no width. */
static guint run_length(const Entry *step, guint left)
{
    guint length = 1;
    while (step->from != INT64_MIN && length + 1 < left &&
           step[length + 1].from - step[length].from == step[1].from - step->from &&
           step[length].value - step[length - 1].value == step[1].value - step->value)
        length++;
    return length < LEAST_RUN ? 1 : length;
}

static const Term *run_value(Kernel *k, const Term *key, const Entry *step)
{
    const int64_t width = step[1].from - step->from, rise = step[1].value - step->value;
    const Term *index = TERM(k, OP_SUB, key, integer_new(k, step->from));
    index = width == 1 ? index : TERM(k, OP_DIV, index, integer_new(k, width));
    return TERM(k, rise < 0 ? OP_SUB : OP_ADD, integer_new(k, step->value),
                TERM(k, OP_MUL, integer_new(k, ABS(rise)), index));
}

static const Term *choice_among(Kernel *k, const Term *key, const Run *runs, guint count)
{
    const guint half = count / 2;
    return count == 1
               ? runs->value
               : TERM(k, OP_ITE, TERM(k, OP_LT, key, integer_new(k, runs[half].from)),
                      choice_among(k, key, runs, half), choice_among(k, key, runs + half, count - half));
}

/* What is to be told of a call in place of its definition; NULL for a function that is no table. */
static const Term *summary_of(Kernel *k, const Declaration *function, const Term *call)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Entry));
    const Term *key = function->formals.count == 1 ? function->formals.items[0] : NULL;
    if (!key || key->type->kind != TYPE_INT || function->definition->depth < LEAST_DEPTH ||
        !add_steps(steps, key, function->definition, INT64_MIN, INT64_MAX))
        return NULL;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
    for (guint i = 0, length = 0; i < steps->len; i += length) {
        const Entry *step = &g_array_index(steps, Entry, i);
        length = run_length(step, steps->len - i);
        const Run run = {step->from, length == 1 ? integer_new(k, step->value) : run_value(k, key, step)};
        g_array_append_val(runs, run);
    }
    if (runs->len <= MOST_RUNS)
        return TERM(k, OP_EQ, call, choice_among(k, key, &g_array_index(runs, Run, 0), runs->len));
    int64_t least = INT64_MAX, most = INT64_MIN;
    for (guint i = 0; i < steps->len; i++) {
        least = MIN(least, g_array_index(steps, Entry, i).value);
        most = MAX(most, g_array_index(steps, Entry, i).value);
    }
    return TERM(k, OP_AND, TERM(k, OP_LE, integer_new(k, least), call),
                TERM(k, OP_LE, call, integer_new(k, most)));
}

static const Proof *prove_summary(Engine *engine, const Declaration *function)
{
    Kernel *k = engine->k;
    const Term *call = term_make(k, (Head){.op = OP_APPLY, .name = function->name}, function->formals);
    const Term *summary = summary_of(k, function, call);
    if (!summary)
        return NULL;
    const Proof *definition = proof_instance(k, definition_of(engine, function), function->formals);
    const Proof *lemma =
        confirmed_lemma(engine, "the entries of a table", (Theory){0}, PROOFS(definition), summary);
    return lemma ? proof_generalise(k, lemma, function->formals) : NULL;
}

const Proof *table_summary(Engine *engine, const Term *call)
{
    const Declaration *function = call->head.name->callable;
    void *summary = NULL;
    if (!function->definition || function->recursive)
        return NULL;
    if (!g_hash_table_lookup_extended(engine->tables, function, NULL, &summary)) {
        summary = (void *)prove_summary(engine, function);
        g_hash_table_insert(engine->tables, (void *)function, summary);
    }
    return summary ? proof_instance(engine->k, summary, term_children(call)) : NULL;
}
