#include "prover/derive/base/prover.h"

enum { MAX_MESSAGE_BYTES = 600 };

Prover *prover_new(Program *program, const Callees *callees)
{
    const Prover prover = {.program = program,
                           .k = program->kernel,
                           .callees = callees,
                           .settled = g_hash_table_new(NULL, NULL),
                           .routines = g_hash_table_new(NULL, NULL),
                           .called = g_hash_table_new(NULL, NULL),
                           .meanings = g_hash_table_new(NULL, NULL),
                           .ranges = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                           .specs = g_hash_table_new(NULL, NULL),
                           .open_specs = g_ptr_array_new(),
                           .provisional = g_ptr_array_new(),
                           .theorems =
                               g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
                           .likenesses = g_hash_table_new(NULL, NULL),
                           .mirrored = g_hash_table_new(NULL, NULL)};
    return g_memdup2(&prover, sizeof prover);
}

void prover_free(Prover *prover)
{
    GHashTable *const tables[] = {prover->settled,  prover->routines,   prover->called,
                                  prover->meanings, prover->ranges,     prover->specs,
                                  prover->theorems, prover->likenesses, prover->mirrored};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_destroy(tables[i]);
    g_ptr_array_unref(prover->open_specs);
    g_ptr_array_unref(prover->provisional);
    engine_free(prover->engine);
    g_free(prover);
}

static void note_calls(GHashTable *called, const Term *command)
{
    if (term_is(command, OP_ROUTINE) && !command->count)
        g_hash_table_add(called, (void *)routine_proc(command));
    FOR_EACH(part, term_children(command))
        if (!type_is_value(part->type))
            note_calls(called, part);
}

void prover_start(Prover *prover, Confirms *confirms, void *data)
{
    Kernel *k = prover->k;
    prover->engine = engine_new(k, prover->settled, confirms, data);
    for (const Declaration *d = k->declarations; d; d = d->next) {
        if (d->kind == DECLARE_PROC && d->body)
            note_calls(prover->called, d->body);
        if (d->kind != DECLARE_THEOREM && d->kind != DECLARE_HYPOTHESIS)
            continue;
        const Term *pair = TERM(k, OP_SPLIT, d->sides[LEFT], d->sides[RIGHT]);
        if (!g_hash_table_contains(prover->theorems, pair))
            g_hash_table_insert(prover->theorems, (void *)pair, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(prover->theorems, pair), (void *)d);
        FOR_SIDES(side)
            FOR_EACH(link, term_children(d->sides[side]))
                note_calls(prover->called, link);
    }
}

void prover_fail(Prover *prover, Failure failure)
{
    prover->failure = failure;
    kernel_fail(prover->k, "%s", "");
}

void attempt_fail(Attempt *attempt, Obligation obligation)
{
    prover_fail(attempt->prover, (Failure){.obligation = obligation,
                                           .loops = attempt->loops,
                                           .note = attempt->note,
                                           .progress = attempt->progress});
}

bool prover_try(Prover *prover, void (*action)(Kernel *k, void *data), void *data)
{
    Kernel *k = prover->k;
    if (kernel_try(k, action, data))
        return true;
    /* A message means that the kernel itself failed: at a limit, or at a step that should not have been taken.
 * The limit may be that on memory, so it is lifted to keep the message. */
    if (*k->failure) {
        const uint64_t limit = k->max_bytes;
        k->max_bytes = UINT64_MAX / 2;
        prover->failure =
            (Failure){.obligation = {.what = text_format(k, "%s", k->failure), .purpose = FOR_HINT}};
        k->max_bytes = limit;
    }
    return false;
}

bool survey_knows(Kernel *k, const Survey *survey, const Term *term)
{
    const Terms variables = term_variables(k, term, HAS_LOGICAL | HAS_LEVEL);
    FOR_EACH(variable, variables)
        if (term_is(variable, OP_LEVEL) ||
            (term_is(variable, OP_LOGICAL) && variable->head.number > survey->serial))
            return false;
    return true;
}

const Proof *prover_demand(Prover *prover, const Context *context, const Term *formula, Obligation obligation)
{
    Kernel *k = prover->k;
    Failure failure = {.obligation = obligation,
                       .facts = term_list(k, OP_LIST, context->facts),
                       .variables = term_list(k, OP_LIST, context->variables),
                       .values = term_list(k, OP_LIST, context->values)};
    failure.entry_values = failure.values;
    const Proof *proof =
        engine_prove(prover->engine, context, formula, lemma_name(k, obligation), &failure.miss);
    if (!proof)
        prover_fail(prover, failure);
    return proof;
}

void failure_keep(Failure *best, const Failure *latest)
{
    if (!best->obligation.what || latest->progress > best->progress)
        *best = *latest;
}

const char *text_format(Kernel *k, const char *format, ...)
{
    char text[MAX_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return name_intern(k, text)->text;
}

const char *text_keep(Kernel *k, const char *text)
{
    const size_t size = strlen(text) + 1;
    return memcpy(kernel_allocate(k, size), text, size);
}

const char *lemma_name(Kernel *k, Obligation obligation)
{
    return obligation.place.line ? text_format(k, "%s, line %u", obligation.what, obligation.place.line)
                                 : obligation.what;
}

const Term *variable_new(Prover *prover, const Term *like)
{
    const char *name = like->head.name ? like->head.name->text : "value";
    return logical_new(prover->k, name, like->head.side, ++prover->serial, like->head.annotation);
}

const GPtrArray *prover_theorems(const Prover *prover, const Term *left, const Term *right)
{
    return g_hash_table_lookup(prover->theorems, TERM(prover->k, OP_SPLIT, left, right));
}

typedef struct {
    const Scope *scope;
    Side side;
    const Term *term;
} Reading;

static void read_source(Kernel *k, void *data)
{
    Reading *reading = data;
    reading->term = meaning(k, reading->scope, reading->side, reading->term);
}

const Term *meaning_if_any(Kernel *k, const Scope *scope, Side side, const Term *source)
{
    Reading reading = {scope, side, source};
    return kernel_try(k, read_source, &reading) ? reading.term : NULL;
}
