#include "prover/derive/path/path.h"

struct Leg {
    enum { STEP, WEAKENING, OPENING, EXCUSE } kind;
    const Proof *proof;
    const Term *from; /* of a weakening or excuse; the OP_LIST of an opening's variables */
    unsigned excused;
    const Leg *previous;
};

Path path_start(Attempt *attempt, Activation *activation, Side side)
{
    Kernel *k = attempt->prover->k;
    const Term *truth = term_constant(k, OP_TRUE);
    return (Path){.attempt = attempt,
                  .prover = attempt->prover,
                  .k = k,
                  .activation = activation,
                  .side = side,
                  .all = truth,
                  .since = truth,
                  .values = terms_copy(k, activation->entry_values),
                  .ghost = {state_entry(k, state_refperm(k, LEFT)), state_entry(k, state_refperm(k, RIGHT))}};
}

Path path_fork(const Path *path, Side side, const void *where, unsigned which)
{
    Path fork = *path;
    fork.side = side;
    fork.since = term_constant(path->k, OP_TRUE);
    fork.values = terms_copy(path->k, path->values);
    fork.opened = fork.refperms = NO_TERMS;
    fork.last = NULL;
    fork.key = ((path->key ^ (uintptr_t)where) + which) * 0x9E3779B97F4A7C15U;
    fork.key ^= fork.key >> 29;
    return fork;
}

const Term *path_value(const Path *path, const Term *formula)
{
    return formula->has & HAS_STATE
               ? term_substitute(path->k, formula, path->activation->variables, path->values)
               : formula;
}

const Term *path_first_value(const Path *path, const Term *formula)
{
    const Activation *activation = path->activation;
    formula = term_substitute(path->k, formula, activation->variables, activation->entry_values);
    return activation->outer && (formula->has & HAS_STATE) ? path_first_value(activation->outer, formula)
                                                           : formula;
}

const Term *path_pinned(const Path *path, const Term *term)
{
    Kernel *k = path->k;
    const Path *outer = path->activation->outer;
    const Terms variables = outer ? term_variables(k, term, HAS_STATE) : NO_TERMS;
    Terms hidden = {0};
    FOR_EACH(variable, variables)
        if (!terms_contain(k, path->activation->variables, variable))
            terms_push(k, &hidden, variable);
    if (!hidden.count)
        return term;
    const Term *values = path_value(outer, path_pinned(outer, term_list(k, OP_LIST, hidden)));
    return term_substitute(k, term, hidden, term_children(values));
}

void path_set(Path *path, const Term *variable, const Term *value)
{
    const Terms variables = path->activation->variables;
    for (size_t i = 0; i < variables.count; i++)
        if (variables.items[i] == variable) {
            path->values.items[i] = value;
            return;
        }
    kernel_fail(path->k, "%s is not in view", variable->head.name->text);
}

/* A balanced tree, so that a new value makes few new terms. */
static const Term *equations(const Path *path, size_t from, size_t to, uint32_t left_out)
{
    if (to - from > 1) {
        const Term *first = equations(path, from, (from + to) / 2, left_out);
        return term_and(path->k, first, equations(path, (from + to) / 2, to, left_out));
    }
    if (from == to || path->activation->variables.items[from]->note.stamp == left_out)
        return term_constant(path->k, OP_TRUE);
    return TERM(path->k, OP_EQ, path->activation->variables.items[from], path->values.items[from]);
}

const Term *path_equations(const Path *path, Terms changed)
{
    const uint32_t stamp = stamp_new(path->k);
    FOR_EACH(variable, changed)
        term_visit(path->k, variable, stamp);
    return equations(path, 0, path->values.count, stamp);
}

const Term *path_frame(const Path *path, Terms changed)
{
    return term_and(path->k, path->all, path_equations(path, changed));
}

const Term *path_assertion(const Path *path)
{
    return path_frame(path, NO_TERMS);
}

Context path_context(const Path *path)
{
    Context context = {.facts = path->facts,
                       .variables = path->activation->variables,
                       .values = path->values,
                       .budget = path->attempt->budget};
    FOR_SIDES(side)
        terms_push(path->k, &context.refperms, path->ghost[side]);
    return context;
}

void path_add_fact(Path *path, const Term *fact)
{
    const Terms conjuncts = conjuncts_of(path->k, fact);
    FOR_EACH(conjunct, conjuncts) {
        if (term_is(conjunct, OP_EQ) && conjunct->child[0] == conjunct->child[1])
            continue;
        terms_push(path->k, &path->facts, conjunct);
        path->all = term_and(path->k, path->all, conjunct);
        path->since = term_and(path->k, path->since, conjunct);
    }
}

static const Term *with_old_values(const Path *path, const Term *hint)
{
    Kernel *k = path->k;
    const Terms entries = entries_in(k, hint);
    Terms values = {0};
    FOR_EACH(entry, entries)
        terms_push(k, &values, path_first_value(path, state_on(k, entry, entry->head.side)));
    return path_pinned(path, term_substitute(k, hint, entries, values));
}

const Term *path_hint(const Path *path, Side side, const Term *source)
{
    side = term_is_relational(source) ? BOTH : side;
    return with_old_values(path, meaning(path->k, &path->activation->scope, side, source));
}

const Term *path_guess(const Path *path, Guess guess)
{
    const Term *formula = meaning_if_any(path->k, &path->activation->scope, guess.side, guess.formula);
    formula = formula ? with_old_values(path, formula) : NULL;
    return formula && !(path_value(path, formula)->has & HAS_STATE) ? formula : NULL;
}

bool path_has_paired(const Path *path)
{
    return path->side == BOTH && path->ghost[LEFT] != path_value(path, state_refperm(path->k, LEFT));
}

const Term *path_at_ghost(const Path *path, const Term *formula)
{
    Kernel *k = path->k;
    return term_substitute(k, formula, TERMS(state_refperm(k, LEFT), state_refperm(k, RIGHT)),
                           TERMS(path->ghost[LEFT], path->ghost[RIGHT]));
}

Marks path_marks(const Path *path, Side side)
{
    return side == BOTH ? path->activation->marks : marks_alone(path->activation->marks, side);
}

const Term *path_expression(const Path *path, Side side, const Term *source)
{
    return meaning(path->k, &(Scope){.open = true}, side, source);
}

static void add_leg(Path *path, Leg leg)
{
    Leg *kept = scratch_allocate(path->k, sizeof *kept);
    *kept = leg;
    kept->previous = path->last;
    path->last = kept;
}

void path_add_step(Path *path, const Proof *judgment)
{
    add_leg(path, (Leg){.kind = STEP, .proof = judgment});
}

void path_add_weakening(Path *path, const Term *from, const Proof *lemma)
{
    add_leg(path, (Leg){.kind = WEAKENING, .proof = lemma, .from = from});
}

void path_excuse(Path *path, const Term *const commands[2])
{
    Kernel *k = path->k;
    const Term *before = path_assertion(path), *given = before, *safe[2] = {NULL, NULL};
    unsigned excused = 0;
    FOR_SIDES_OF(side, path->side) {
        if (!commands[side] || !(path->activation->marks.excused >> side & 1))
            continue;
        safe[side] = command_safe(k, side, commands[side]);
        given = term_and(k, given, safe[side]);
        excused |= term_is(safe[side], OP_TRUE) ? 0 : 1U << side;
        const Terms conjuncts = conjuncts_of(k, path_value(path, safe[side]));
        FOR_EACH(conjunct, conjuncts)
            if (!terms_contain(k, path->facts, conjunct))
                path_add_fact(path, conjunct);
    }
    if (path_assertion(path) != before)
        add_leg(path, (Leg){.kind = EXCUSE,
                            .proof = proof_chain(k, given, path_assertion(path), NO_PROOFS),
                            .from = before,
                            .excused = excused});
}

static void add_opening(Path *path, Terms variables)
{
    if (variables.count)
        add_leg(path, (Leg){.kind = OPENING, .from = term_list(path->k, OP_LIST, variables)});
    FOR_EACH(variable, variables)
        terms_push(path->k, &path->opened, variable);
}

const Proof *opening_lemma(Kernel *k, const Term *reached, const Term *assertion, const Opening *opening)
{
    Proofs facts = opening->facts;
    if (opening->variables.count) {
        assertion = term_quantify(k, OP_SOME, opening->variables, assertion);
        facts = proofs_join(k, facts, PROOFS(proof_instantiate(k, assertion, opening->witnesses)));
    }
    return proof_chain(k, reached, assertion, facts);
}

void path_arrive(Path *path, const Term *reached, const Opening *opening)
{
    path_add_weakening(path, reached, opening_lemma(path->k, reached, path_assertion(path), opening));
    add_opening(path, opening->variables);
}

const Term *path_postcondition(const Path *path, const Term *formula, const Proof **lemma)
{
    *lemma =
        opening_lemma(path->k, path_assertion(path), formula, &(Opening){path->opened, path->opened, {0}});
    return term_quantify(path->k, OP_SOME, path->opened, formula);
}

static const Proof *nothing_runs(Kernel *k, Side side, const Term *assertion)
{
    if (side != BOTH)
        return proof_by(k, RULE_SKIP, side, NO_PROOFS, TERMS(assertion));
    const Proof *left = nothing_runs(k, LEFT, assertion);
    return proof_by(k, RULE_R_EMB, BOTH, PROOFS(left, nothing_runs(k, RIGHT, assertion)), NO_TERMS);
}

const Proof *path_close(const Path *path, const Term *post, const Proof *lemma)
{
    Kernel *k = path->k;
    const Leg *leg = path->last;
    const Proof *rest;
    if (leg && leg->kind == STEP) {
        rest = leg->proof;
        leg = leg->previous;
    } else {
        rest = nothing_runs(k, path->side, path_assertion(path));
    }
    for (rest = proof_to(k, rest, post, PROOFS(lemma)); leg; leg = leg->previous) {
        if (leg->kind == STEP)
            rest = proof_by(k, RULE_SEQ, path->side, PROOFS(leg->proof, rest), NO_TERMS);
        else if (leg->kind == EXCUSE)
            rest = proof_excusing(k, RULE_CONSEQ, path->side, leg->excused, PROOFS(rest, leg->proof),
                                  TERMS(leg->from, post));
        else if (leg->kind == WEAKENING)
            rest = proof_from(k, rest, leg->from, PROOFS(leg->proof));
        else
            rest = proof_by(k, RULE_EXISTS, path->side, PROOFS(rest), TERMS(leg->from));
    }
    return rest;
}

const Proof *path_seal(const Path *fork)
{
    const Proof *lemma;
    const Term *post = path_postcondition(fork, path_assertion(fork), &lemma);
    return path_close(fork, post, lemma);
}

void path_learn(Path *path, const Path *fork)
{
    path->facts = fork->facts;
    path->all = fork->all;
    path->since = term_and(path->k, path->since, fork->since);
    FOR_SIDES(side)
        path->ghost[side] = fork->ghost[side];
}

void path_adopt(Path *path, const Path *fork)
{
    path_learn(path, fork);
    path->values = terms_copy(path->k, fork->values);
    add_opening(path, fork->opened);
}
