/* Takes the functions, lemmas and claims of a file in order. */
#include "prover/derive/plan.h"
#include "prover/derive/report.h"

typedef struct {
    Prover *prover;
    const Declaration *declaration;
    const LemmaDecl *lemma;
    const Spec *spec;
    const Proof *proof;
} Task;

static void note_calls(GHashTable *called, const Term *command)
{
    if (term_is(command, OP_ROUTINE) && !command->count)
        g_hash_table_add(called, (void *)routine_proc(command));
    FOR_EACH(part, term_children(command))
        if (!type_is_value(part->type))
            note_calls(called, part);
}

static void start(Kernel *k, void *data)
{
    Prover *prover = data;
    prover->engine = engine_new(k, prover->listener->confirm, prover->listener->data);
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

static void prove_function(Kernel *k, void *data)
{
    Task *task = data;
    Prover *prover = task->prover;
    const Declaration *function = task->declaration;
    const Obligation obligation = {
        text_format(k, "measure of %s decreases and is not negative", function->name->text),
        program_unit(prover->program, function)->place, FOR_HINT};
    const Term *condition = condition_decreases(k, function);
    task->proof = engine_prove(prover->engine, &(Context){0}, condition, lemma_name(k, obligation));
    if (task->proof) {
        engine_define(prover->engine, function, task->proof);
        return;
    }
    Terms names = {0};
    FOR_EACH(name, function->parameters)
        terms_push(k, &names, state_variable(k, name, LEFT));
    const Terms values = {function->formals.items + function->state.count, names.count, 0};
    prover->failure = failure_of_goal(k, obligation, condition, NO_TERMS, names, values);
    prover->failure.formula = on_first_state(k, prover->failure.formula);
}

static void prove_lemma(Kernel *k, void *data)
{
    (void)k;
    Task *task = data;
    task->proof = lemma_proof(task->prover, task->lemma, LEFT);
}

static void warn_if_empty(Prover *prover, const Spec *spec)
{
    Kernel *k = prover->k;
    Context context = {.facts = conjuncts_of(k, spec->pre)};
    const Terms state = term_variables(k, spec->pre, HAS_STATE);
    FOR_EACH(variable, k->object_types ? state : NO_TERMS)
        conjuncts_add(k, &context.facts, well_formed(k, variable));
    if (spec->claim->clauses.requires.count &&
        engine_holds(prover->engine, &context, term_constant(k, OP_FALSE)))
        prover->listener->warning(prover->listener->data, spec->unit->place,
                                  text_format(k, "no state meets the precondition of %s, so it says nothing",
                                              spec->claim->name->text));
}

static void prove_claim(Kernel *k, void *data)
{
    Task *task = data;
    Prover *prover = task->prover;
    const Declaration *d = task->declaration;
    Spec *spec = d->kind == DECLARE_PROC
                     ? spec_of_routine(
                           prover, term_make(k, (Head){.op = OP_ROUTINE, .name = d->name}, NO_TERMS), false)
                     : spec_of_theorem(prover, d);
    prover->theorem = d->index;
    spec_prove(prover, spec);
    task->spec = spec;
    task->proof = spec->proof;
    prover->failure = spec->failure;
    if (task->proof && !prover->is_inconsistent)
        warn_if_empty(prover, spec);
}

static void check_axioms(Kernel *k, void *data)
{
    Prover *prover = data;
    const Declaration *last = NULL;
    for (const Declaration *d = k->declarations; d; d = d->next)
        last = d->kind == DECLARE_AXIOM ? d : last;
    prover->is_inconsistent = last && engine_holds(prover->engine, &(Context){0}, term_constant(k, OP_FALSE));
    if (prover->is_inconsistent)
        prover->listener->warning(prover->listener->data, program_unit(prover->program, last)->place,
                                  "the axioms contradict each other, so what rests on them says nothing");
}

typedef struct {
    Prover *prover;
    Outcome outcome;
    GString *text;
} Reporting;

static void write_report(Kernel *k, void *data)
{
    (void)k;
    Reporting *r = data;
    const Failure failure = r->prover->failure;
    failure_report(r->prover, &failure, r->outcome.kind, r->outcome.name, r->outcome.place, r->text);
}

/* Runs the task and tells the listener. A function or lemma is mentioned only if it fails. */
static const Proof *perform(Task task, void (*action)(Kernel *k, void *data), const char *kind,
                            const char *name, Place place)
{
    Prover *prover = task.prover;
    const Allocation *mark = prover->k->scratch;
    g_autoptr(GString) text = g_string_new(NULL);
    Reporting r = {prover, {.name = name, .kind = kind, .place = place, .status = STATUS_PROVED}, text};
    prover->claim = name;
    prover_announce(prover, "proving");
    if (!prover_try(prover, action, &task))
        task.proof = NULL;
    g_ptr_array_set_size(prover->open_specs, 0);
    if (task.proof) {
        r.outcome.proof = task.proof;
        r.outcome.suggestion = task.spec ? task.spec->suggestion : NULL;
    } else if (task.spec && task.spec->refutation) {
        r.outcome.status = STATUS_REFUTED;
        r.outcome.report = task.spec->refutation;
    } else {
        r.outcome.status = STATUS_UNKNOWN;
        r.outcome.obligation = prover->failure.obligation.what;
        r.outcome.obligation_place = prover->failure.obligation.place;
        if (!prover_try(prover, write_report, &r) && !text->len)
            place_report(text, place, "error", prover->k->failure);
        r.outcome.report = text->str;
    }
    if (!task.proof || action == prove_claim)
        prover->listener->outcome(prover->listener->data, &r.outcome);
    scratch_release(prover->k, mark);
    return task.proof;
}

static bool prove_declaration(Prover *prover, const Declaration *d, void (*action)(Kernel *k, void *data),
                              const char *kind, const Proof **proofs)
{
    const Place place = program_unit(prover->program, d)->place;
    proofs[d->index] =
        perform((Task){.prover = prover, .declaration = d}, action, kind, d->name->text, place);
    return proofs[d->index] != NULL;
}

static bool prove_all(Prover *prover, const Proof **proofs)
{
    const Program *program = prover->program;
    bool all = true;
    for (const Declaration *d = prover->k->declarations; d; d = d->next)
        if (d->recursive)
            all &= prove_declaration(prover, d, prove_function, "function", proofs);
    prover_try(prover, check_axioms, prover);
    for (unsigned i = 0; i < program->lemmas->len; i++) {
        const LemmaDecl *lemma = program->lemmas->pdata[i];
        all &= perform((Task){.prover = prover, .lemma = lemma}, prove_lemma, "lemma", lemma->name,
                       lemma->place) != NULL;
    }
    for (const Declaration *d = prover->k->declarations; d; d = d->next)
        if (declaration_is_claim(d))
            all &= prove_declaration(prover, d, prove_claim, declaration_word(d), proofs);
    return all;
}

GBytes *prove_program(Program *program, const Listener *listener)
{
    Kernel *k = program->kernel;
    g_autoptr(GHashTable) routines = g_hash_table_new(NULL, NULL), called = g_hash_table_new(NULL, NULL),
                          specs = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) meanings = g_hash_table_new(NULL, NULL),
                          ranges = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) left_lemmas = g_hash_table_new(NULL, NULL),
                          right_lemmas = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) theorems =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) open_specs = g_ptr_array_new(), provisional = g_ptr_array_new();
    g_autofree const Proof **proofs = g_new0(const Proof *, program->units->len + 1);
    Prover prover = {.program = program,
                     .k = k,
                     .listener = listener,
                     .routines = routines,
                     .called = called,
                     .meanings = meanings,
                     .ranges = ranges,
                     .specs = specs,
                     .open_specs = open_specs,
                     .provisional = provisional,
                     .theorems = theorems,
                     .lemmas = {left_lemmas, right_lemmas}};
    const bool proved = prover_try(&prover, start, &prover) && prove_all(&prover, proofs);
    engine_free(prover.engine);
    return proved ? certificate_serialise(k, proofs) : NULL;
}
