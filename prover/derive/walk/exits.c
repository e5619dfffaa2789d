/* Guesses from the way to an exit. A flag that is set there says, at the loop's head, what was known on the way. */
#include "prover/derive/walk/invariant.h"

enum { MAX_GUESSES = 24 };

typedef struct {
    const Path *path;
    Side side;
    const Term *test;  /* of the loop */
    bool keeps_checks; /* the side is excused, and the other may have to rely on what it has got past */
    Terms guesses;
} Finder;

static void guess(Finder *f, const Term *condition, const Term *fact)
{
    if (f->guesses.count < MAX_GUESSES && !term_is(fact, OP_TRUE))
        terms_include(f->path->k, &f->guesses, TERM(f->path->k, OP_IMPLIES, condition, fact));
}

/* What holds after a command that sets a variable to a constant other than zero; NULL for any other command. */
static const Term *flag_of(const Finder *f, const Term *command)
{
    Kernel *k = f->path->k;
    if (!term_is(command, OP_ASSIGN) || !term_is(command->child[0], OP_NAME))
        return NULL;
    const Term *flag = state_variable(k, command->child[0], f->side), *value = command->child[1];
    if (term_is(value, OP_NUMBER) && value != term_number(k, 0))
        return TERM(k, OP_EQ, flag, value);
    return term_is(value, OP_TRUE) ? flag : NULL;
}

/* Of the checks, those that a later state can still meet: a sum that did not overflow has moved on. */
static Terms with_checks(const Finder *f, Terms checks, const Term *safe)
{
    Kernel *k = f->path->k;
    const Terms conjuncts = f->keeps_checks ? conjuncts_of(k, safe) : NO_TERMS;
    checks.capacity = 0;
    FOR_EACH(check, conjuncts)
        if (!term_is(check, OP_LT) && !(term_is(check, OP_LE) && !term_is(check->child[1], OP_ITE)))
            terms_include(k, &checks, check);
    return checks;
}

/* `outcome` is that of the test which chose this branch, or NULL. */
static void find_in(Finder *f, const Term *branch, const Term *outcome, Terms checks)
{
    Kernel *k = f->path->k;
    Terms flags = {0};
    for (const Term *rest = branch; !term_is(rest, OP_SKIP); rest = command_rest(k, rest)) {
        const Term *command = command_first(rest), *flag = outcome ? flag_of(f, command) : NULL;
        checks = with_checks(f, checks, command_safe(k, f->side, command));
        if (flag)
            terms_push(k, &flags, flag);
        if (!term_is(command, OP_IF) && !term_is(command, OP_WHILE))
            continue;
        const Term *test = path_expression(f->path, f->side, command->child[0]);
        for (size_t i = 1; i < command->count; i++)
            find_in(f, command->child[i],
                    term_is(command, OP_WHILE) ? NULL
                    : i == 1                   ? test
                                               : TERM(k, OP_NOT, test),
                    checks);
    }
    FOR_EACH(flag, flags) {
        if (!term_mentions(k, f->test, term_variables(k, flag, HAS_STATE)))
            continue;
        guess(f, flag, outcome);
        guess(f, outcome, flag);
        FOR_EACH(check, checks)
            guess(f, flag, check);
    }
}

Terms exits_guess(const Path *path, const Stmt *loop, Side side)
{
    Kernel *k = path->k;
    const unsigned excused = path->activation->marks.excused;
    const Term *test = stmt_test(loop, side), *safe = expression_safe(k, side, test, NULL);
    Finder f = {
        path, side, path_expression(path, side, test), path->side == BOTH && excused == 1U << side, {0}};
    find_in(&f, block_command(k, loop->body, loop->kind == STMT_WHILE ? LEFT : side), NULL,
            with_checks(&f, NO_TERMS, safe));
    if (excused && !(excused >> side & 1))
        guess(&f, term_constant(k, OP_TRUE), safe);
    return f.guesses;
}
