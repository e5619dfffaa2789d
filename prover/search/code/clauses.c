#include "prover/search/code/code.h"

enum { MAX_CLAUSES = 40 };

static Terms conjuncts_of(Search *s, const Term *formula)
{
    Terms *conjuncts = memo_get(&s->conjuncts, KEY(formula));
    if (!conjuncts) {
        conjuncts = memo_put(s, &s->conjuncts, KEY(formula), SEARCH_NEW(s, Terms, 1));
        add_conjuncts(s, conjuncts, formula);
    }
    return *conjuncts;
}

static void add_clauses(Search *s, Terms *clauses, Terms formulas, Side side)
{
    Terms parts = {0};
    for (size_t i = 0; i < formulas.count && parts.count < MAX_CLAUSES; i++)
        list_add_all(s, &parts, list_first(conjuncts_of(s, formulas.items[i]), MAX_CLAUSES));
    FOR_EACH(part, parts)
        list_add(s, clauses, on_side(s, side, part));
}

static void add_contract(Search *s, Specification *found, const Declaration *declaration, Side side)
{
    add_clauses(s, &found->goals, declaration->clauses.ensures, side);
    add_clauses(s, &found->givens, declaration->clauses.requires, side);
}

Specification specification_of(Search *s, const Term *const routine[2])
{
    Specification found = {0};
    if (claim_sides(s) == BOTH)
        add_contract(s, &found, s->claim->declaration, BOTH);
    /* Where the states agree, what is required of the left holds of the right too. */
    const Terms givens = found.givens;
    FOR_EACH(given, givens)
        if (term_is(given, OP_LEFT) && left_leads(s))
            list_add(s, &found.givens, on_side(s, RIGHT, given->child[0]));
    for (guint i = 0; i < s->claim->invariants->len; i++)
        add_clauses(s, &found.goals, TERMS(g_array_index(s->claim->invariants, Located, i).term), BOTH);
    FOR_SIDES_OF(side, sides_in_view(routine))
        add_contract(s, &found, routine_proc(routine[side]), side);
    return found;
}

static void index_invariants(Search *s, GHashTable *index, const Block *block, Side side)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        if (stmt->invariants && stmt->invariants->len)
            g_hash_table_insert(index, (void *)block_command(s->k, stmt->body, side), stmt->invariants);
        index_invariants(s, index, stmt->body, side);
        index_invariants(s, index, stmt->otherwise, side);
    }
}

static Terms written_in(Search *s, const Block *block, Side side, const Term *body)
{
    GHashTable *index = memo_get(&s->written[side], KEY(block));
    if (!index) {
        index = memo_put(s, &s->written[side], KEY(block), pool_table(s->pool));
        index_invariants(s, index, block, side);
    }
    const GArray *invariants = g_hash_table_lookup(index, body);
    Terms formulas = {0};
    for (guint i = 0; invariants && i < invariants->len; i++)
        list_push(s, &formulas, g_array_index(invariants, Located, i).term);
    return formulas;
}

void add_written_invariants(Search *s, Terms *found, Side side, const Term *routine, const Term *body)
{
    add_clauses(s, found, written_in(s, routine_block(s, routine), side, body), side);
    add_clauses(s, found, written_in(s, s->claim->proof, side, body), BOTH);
}
