/* The contract that relates what is left of a loop to a recursive call. Its guesses come from the types alone. */
#include "prover/derive/job/infer.h"
#include "prover/derive/walk/call.h"
#include "prover/operators/operation.h"

enum { MAX_SUMMANDS = 8 };

typedef struct {
    Kernel *k;
    const Term *command;
    Terms own, changed; /* the loop's variables */
    Terms guesses;
} Guesser;

static bool is_integer(const Term *variable)
{
    return variable->type->kind == TYPE_INT;
}

static Terms variables_for(Kernel *k, Terms names, Side side)
{
    Terms variables = {0};
    FOR_EACH(name, names)
        terms_push(k, &variables, state_variable(k, name, side));
    return variables;
}

static void guess_same(Guesser *g, const Term *x, const Term *other)
{
    if (x->type->tag ? x->type == other->type : x->type->sort == other->type->sort)
        terms_push(g->k, &g->guesses, x->head.side == LEFT ? same(g->k, x, other) : same(g->k, other, x));
}

/* A parameter may be what is left of a range, or a position that has moved on by so many bytes a step. */
static void guess_parameter(Guesser *g, const Term *x, const Term *parameter)
{
    Kernel *k = g->k;
    guess_same(g, x, parameter);
    if (!is_integer(x) || !is_integer(parameter) || !terms_contain(k, g->changed, x))
        return;
    terms_push(k, &g->guesses, TERM(k, OP_EQ, parameter, TERM(k, OP_ADD, x, term_number(k, 1))));
    terms_push(k, &g->guesses, TERM(k, OP_EQ, parameter, TERM(k, OP_SUB, x, term_number(k, 1))));
    size_t summands = 0;
    FOR_EACH(y, g->own) {
        if (!is_integer(y) || terms_contain(k, g->changed, y) || summands++ >= MAX_SUMMANDS)
            continue;
        terms_push(k, &g->guesses, TERM(k, OP_EQ, parameter, TERM(k, OP_SUB, y, x)));
        for (uint32_t size = 1; size <= sizeof(int64_t); size *= 2)
            terms_push(
                k, &g->guesses,
                TERM(k, OP_EQ, parameter, TERM(k, OP_ADD, y, TERM(k, OP_MUL, term_number(k, size), x))));
    }
}

static void guess_before(Guesser *g, const Path *path, const Term *x, Terms parameters)
{
    Kernel *k = g->k;
    FOR_EACH(parameter, parameters)
        guess_parameter(g, x, parameter);
    terms_push(k, &g->guesses, TERM(k, OP_EQ, x, term_zero(k, x->type)));
    if (!(path_value(path, x)->has & HAS_LOGICAL))
        terms_include(k, &g->guesses, TERM(k, OP_EQ, x, path_value(path, x)));
    if (x->type->kind == TYPE_BOOL)
        terms_push(k, &g->guesses, x);
    if (is_integer(x))
        terms_push(k, &g->guesses, TERM(k, OP_LE, term_number(k, 0), x));
    FOR_EACH(y, g->own)
        if (is_integer(x) && is_integer(y) && x != y && terms_contain(k, g->changed, x))
            terms_push(k, &g->guesses, TERM(k, OP_LE, x, y));
}

/* Each variable that the command adds to, or the like, holds a first part of the total. */
static void guess_totals(Guesser *g, const Term *x, const Term *result, const Term *command)
{
    Kernel *k = g->k;
    if (term_is(command, OP_SEQ) || term_is(command, OP_IF) || term_is(command, OP_WHILE))
        FOR_EACH(part, term_children(command))
            guess_totals(g, x, result, part);
    if (!term_is(command, OP_ASSIGN) || !term_is(command->child[0], OP_NAME) ||
        command->child[0]->type->sort != x->type->sort)
        return;
    const Term *y = command->child[0], *value = command->child[1],
               *first = state_entry(k, state_variable(k, y, x->head.side));
    const bool wraps = term_is(value, OP_WRAP);
    value = term_is_any(value, CONVERTS) ? value->child[0] : value;
    if (value->count != 2 || value->type->sort != x->type->sort ||
        !term_is_any(value, COMMUTES | LINEAR | CONNECTIVE) || (value->child[0] != y && value->child[1] != y))
        return;
    const Term *whole = TERM(k, term_is(value, OP_SUB) ? OP_ADD : value->head.op, first, result);
    terms_include(k, &g->guesses,
                  TERM(k, OP_EQ, x,
                       wraps && !y->type->is_signed && y->type->bits
                           ? TERM(k, OP_MOD, whole, term_power(k, y->type->bits))
                           : whole));
}

/* The result may be all of the loop's, or what the loop has still to add to its own. */
static void guess_after(Guesser *g, const Term *x, Terms results)
{
    Kernel *k = g->k;
    terms_push(k, &g->guesses, TERM(k, OP_EQ, x, state_entry(k, x)));
    FOR_EACH(result, terms_contain(k, g->changed, x) ? results : NO_TERMS) {
        guess_same(g, x, result);
        if (x->type->sort == result->type->sort)
            guess_totals(g, x, result, g->command);
    }
}

/* What the claim says, as far as it speaks of no local of the callee's side but these. */
static void guess_standing(Guesser *g, const Path *path, Side calling, Terms visible)
{
    FOR_EACH(formula, path->attempt->standing) {
        bool fits = !(formula->has & HAS_LOGICAL);
        const Terms variables = term_variables(g->k, formula, 1U << calling);
        FOR_EACH(variable, variables)
            fits &= !state_is_local(variable) || terms_contain(g->k, visible, variable);
        if (fits)
            terms_include(g->k, &g->guesses, formula);
    }
}

static Terms measures_of(const Attempt *attempt, const Spec *spec, Side side)
{
    Kernel *k = attempt->prover->k;
    const Term *written = routine_unit(attempt->prover, spec->run[side])->measure.term;
    if (written)
        return terms_copy(k, TERMS(meaning(k, &(Scope){.open = true}, side, written)));
    const GArray *guesses =
        planner_contract(attempt->planner, (Site){{spec->run[side], NULL}, LEFT}).measures;
    Terms measures = {0};
    for (guint i = 0; i < guesses->len; i++) {
        const Term *measure =
            meaning_if_any(k, &(Scope){.open = true}, side, g_array_index(guesses, Guess, i).formula);
        if (measure)
            terms_include(k, &measures, measure);
    }
    return measures;
}

Spec *spec_of_tail(const Path *path, const Term *const commands[2], Side looping, Code code)
{
    Prover *prover = path->prover;
    Kernel *k = path->k;
    const Side calling = (Side)!looping;
    const Term *routine[2];
    routine[looping] = path->activation->routine[looping];
    routine[calling] = commands[calling]->child[0];
    for (guint i = 0; i < prover->open_specs->len; i++) {
        Spec *open = prover->open_specs->pdata[i];
        if (open->run[looping] == commands[looping] && open->run[calling] == routine[calling])
            return open;
    }
    /* Only a call on the left may assume that the right side follows. Otherwise both have to end. */
    Marks marks = path->activation->marks;
    marks.total |= marks.follows && looping == LEFT;
    Spec *spec = kernel_allocate(k, sizeof *spec);
    *spec = spec_bare(prover, routine[LEFT], routine[RIGHT], marks);
    spec->run[looping] = commands[looping];
    spec->host = routine[looping];
    spec->effects = spec_effects(prover, spec);
    spec->ends_in_step = marks.total;

    const Terms parameters = variables_for(k, spec->proc[calling]->parameters, calling),
                results = variables_for(k, spec->proc[calling]->results, calling);
    Guesser before = {k, commands[looping], .changed = command_written(prover, commands[looping], looping)};
    FOR_EACH(variable, path->activation->variables)
        if (variable->head.side == looping && state_is_local(variable))
            terms_push(k, &before.own, variable);
    Guesser after = before;
    FOR_EACH(x, before.own) {
        guess_before(&before, path, x, parameters);
        guess_after(&after, x, results);
    }
    guess_standing(&before, path, calling, parameters);
    guess_standing(&after, path, calling, results);
    contract_infer(path->attempt, spec, true_at_calls(path, before.guesses, commands, BOTH),
                   term_list(k, OP_LIST, after.guesses), code,
                   marks.total ? measures_of(path->attempt, spec, calling) : NO_TERMS);
    return spec;
}
