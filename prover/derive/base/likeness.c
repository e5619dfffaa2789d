#include "prover/derive/base/likeness.h"

static Block *block_new(Kernel *k, guint length)
{
    Block *block = kernel_allocate(k, sizeof *block);
    block->pdata = kernel_allocate(k, length * sizeof(void *));
    return block;
}

static Block *alone(Kernel *k, const Stmt *stmt)
{
    Block *block = block_new(k, 1);
    if (stmt)
        block->pdata[block->len++] = (void *)stmt;
    return block;
}

static bool is_hint(const Stmt *stmt)
{
    return stmt && (stmt->kind == STMT_ASSERT || stmt->kind == STMT_USE);
}

static bool are_alike(const Stmt *a, const Stmt *b)
{
    return a && b && a->kind == b->kind &&
           (a->kind != STMT_ATOMIC || a->command->head.op == b->command->head.op);
}

/* A hint of either side stands beside nothing. */
static Block *zip(Kernel *k, const Block *left, const Block *right)
{
    static const GArray none;
    Block *plan = block_new(k, left->len + right->len);
    for (guint i = 0, j = 0; i < left->len || j < right->len;) {
        const Stmt *a = i < left->len ? left->pdata[i] : NULL, *b = j < right->len ? right->pdata[j] : NULL;
        b = is_hint(a) ? NULL : b;
        a = is_hint(b) ? NULL : a;
        i += a != NULL;
        j += b != NULL;
        if (!is_hint(a) && !is_hint(b) && !are_alike(a, b))
            return NULL;
        Stmt *pair = plan->pdata[plan->len++] = kernel_allocate(k, sizeof *pair);
        *pair = (Stmt){.kind = STMT_SPLIT, .place = (a ? a : b)->place};
        if (!a || !b || a->kind == STMT_ATOMIC) {
            pair->sides[LEFT] = alone(k, a);
            pair->sides[RIGHT] = alone(k, b);
            continue;
        }
        pair->kind = a->kind == STMT_IF ? STMT_BI_IF : STMT_BI_WHILE;
        pair->invariants = (GArray *)&none;
        FOR_SIDES(side) {
            pair->test[side] = stmt_test(side == LEFT ? a : b, side);
            pair->guard[side] = term_constant(k, OP_FALSE);
        }
        if (!(pair->body = zip(k, a->body, b->body)) ||
            (a->kind == STMT_IF && !(pair->otherwise = zip(k, a->otherwise, b->otherwise))))
            return NULL;
    }
    return plan;
}

const Block *likeness_plan(Prover *prover, const Term *left, const Term *right)
{
    const Term *key = TERM(prover->k, OP_SPLIT, left, right);
    if (!g_hash_table_contains(prover->likenesses, key))
        g_hash_table_insert(
            prover->likenesses, (void *)key,
            zip(prover->k, routine_unit(prover, left)->body, routine_unit(prover, right)->body));
    return g_hash_table_lookup(prover->likenesses, key);
}

static void pair_names(Kernel *k, const Term *left, const Term *right, Terms *formulas)
{
    if (left->head.op != right->head.op || left->count != right->count)
        return;
    if (term_is(left, OP_NAME) &&
        (left->type->tag ? left->type == right->type : left->type->sort == right->type->sort))
        terms_include(k, formulas, same(k, state_variable(k, left, LEFT), state_variable(k, right, RIGHT)));
    for (size_t i = 0; i < left->count; i++)
        pair_names(k, left->child[i], right->child[i], formulas);
}

Terms likeness_formulas(Prover *prover, const Term *left, const Term *right)
{
    Kernel *k = prover->k;
    const Term *code[2], *names[2];
    FOR_SIDES(side) {
        const Declaration *proc = routine_proc(side == LEFT ? left : right);
        names[side] = term_list(k, OP_LIST, terms_join(k, proc->results, proc->locals));
        code[side] = TERM(k, OP_LIST, term_list(k, OP_LIST, proc->parameters),
                          term_list(k, OP_LIST, proc->results), proc->body);
    }
    Terms formulas = {0};
    pair_names(k, code[LEFT], code[RIGHT], &formulas);
    FOR_EACH(name, term_children(names[LEFT]))
        if (terms_contain(k, term_children(names[RIGHT]), name))
            pair_names(k, name, name, &formulas);
    return formulas;
}
