/* Lends a proc's loop what the proofs of theorems say of it. That a loop ends is shown for one side alone, and
 * needs much of what an author writes only once, in the biprogram. */
#include "prover/derive/base/rewrite.h"
#include "prover/derive/walk/invariant.h"

typedef struct {
    const Path *path;
    const Term *test;
    Scope scope; /* of the theorem */
    Side side;   /* on which the theorem runs the proc */
    Loan loan;
} Search;

/* A formula about either side as one about the path's; NULL if it relates the two or is not in view. */
static const Term *moved(const Path *path, const Term *formula)
{
    Kernel *k = path->k;

    const Terms variables = term_variables(k, formula, HAS_STATE | HAS_LOGICAL);
    Terms values = {0};
    FOR_EACH(variable, variables) {
        if (term_is(variable, OP_LOGICAL) || state_is(variable, STATE_REFPERM) ||
            variable->head.side != variables.items[0]->head.side)
            return NULL;
        const Term *own = state_on(k, variable, path->side);
        if (!terms_contain(k, path->activation->variables, own))
            return NULL;
        terms_push(k, &values, term_is(variable, OP_ENTRY) ? path_first_value(path, own) : own);
    }
    return term_substitute(k, formula, variables, values);
}

static const Term *hint_meaning(const Search *search, Side side, const Term *source)
{
    return meaning(search->path->k, &search->scope, term_is_relational(source) ? BOTH : side, source);
}

/* `side` is that of the loop's hints: BOTH, unless it stands in a split. */
static void take_hints(Search *search, const Stmt *loop, Side side)
{
    Kernel *k = search->path->k;
    for (unsigned i = 0; i < loop->invariants->len; i++) {
        const Terms conjuncts =
            conjuncts_of(k, hint_meaning(search, side, g_array_index(loop->invariants, Located, i).term));
        FOR_EACH(conjunct, conjuncts) {
            const Term *formula = moved(search->path, conjunct);
            if (formula)
                terms_include(k, &search->loan.formulas, formula);
        }
    }
    if (side != BOTH && loop->variant.term && !search->loan.variant)
        search->loan.variant = moved(search->path, hint_meaning(search, side, loop->variant.term));
}

static void search_block(Search *search, const Block *block)
{
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if ((stmt->kind == STMT_WHILE || stmt->kind == STMT_BI_WHILE) &&
            test_narrows(stmt_test(stmt, search->side), search->test))
            take_hints(search, stmt, stmt->kind == STMT_WHILE ? search->side : BOTH);
        search_block(search, stmt->body);
        search_block(search, stmt->otherwise);
        if (stmt->kind == STMT_SPLIT)
            search_block(search, stmt->sides[search->side]);
    }
}

Loan invariant_borrow(const Path *path, const Stmt *loop)
{
    const GPtrArray *units = path->prover->program->units;
    const Declaration *proc = routine_proc(path->activation->routine[path->side]);
    Search search = {.path = path, .test = stmt_test(loop, path->side), .scope = {.old = true, .open = true}};
    for (unsigned i = 0; i < units->len; i++) {
        const Unit *unit = units->pdata[i];
        if (!unit->proof)
            continue;
        FOR_SIDES(side)
            search.scope.proc[side] = routine_proc(unit->declaration->sides[side]);
        FOR_SIDES(side) {
            search.side = side;
            search_block(&search, search.scope.proc[side] == proc ? unit->proof : NULL);
        }
    }
    return search.loan;
}
