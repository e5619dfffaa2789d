/* The hints of a loop that is left by setting a flag. Its invariants and measure were written for the iterations
 * that go round again, so they are not asked of the last. What is known where a flag is set becomes an invariant. */
#include "prover/front/check/lower.h"

static bool is_local(const Term *term)
{
    return term_is(term, OP_NAME) && term->head.name->global != term;
}

static bool reads_shared_state(const Checker *c, const Term *term)
{
    const Op op = term->head.op;
    return op == OP_FIELD || op == OP_CELL || op == OP_IMAGE || op == OP_ALLOC || op == OP_RELATION ||
           op == OP_LATER || (op == OP_NAME && !is_local(term)) ||
           (op == OP_CALL && entry_find(c, SPACE_CALLABLE, term->head.name)->features & FEATURE_STATE) ||
           (op == OP_LIST && !terms_are_plain(term_children(term)));
}

/* Whether a term that is read on side `at` depends on a local of `side`; or for NULL, on its globals or heap. */
static bool depends(const Checker *c, const Term *term, Side at, const Term *local, Side side)
{
    const Op op = term->head.op;
    kernel_spend(c->k, 1);
    if (op == OP_OLD || at == !side)
        return false;
    for (size_t i = 0; i < term->count; i++)
        if (depends(c, term->child[i], op == OP_AGREE ? side : side_of_operand(op, i, at), local, side))
            return true;
    return local ? term == local : reads_shared_state(c, term);
}

bool term_uses(const Checker *c, const Term *term, const Term *variable)
{
    return depends(c, term, LEFT, variable, LEFT);
}

static bool may_change(const Checker *c, const Term *command, Side side, const Term *fact)
{
    const Op op = command->head.op;
    if (op != OP_ASSIGN && op != OP_NEW && op != OP_INVOKE) {
        FOR_EACH(part, term_children(command))
            if (part->type->kind == TYPE_COMMAND && may_change(c, part, side, fact))
                return true;
        return false;
    }
    const Terms targets = op == OP_INVOKE ? term_children(command->child[1]) : TERMS(command->child[0]);
    FOR_EACH(target, targets)
        if (depends(c, fact, side, is_local(target) ? target : NULL, side))
            return true;
    return op != OP_ASSIGN && depends(c, fact, side, NULL, side);
}

typedef struct {
    const Checker *c;
    bool relational;     /* the facts are */
    const Term *flag[2]; /* by side */
    const Term *ways;    /* what is known at one of the points that set it */
    bool out_of_step;
} Gathering;

/* `known` with the conjuncts of a formula of that side, or of both. */
static Terms with(const Gathering *g, Terms known, const Term *formula, Side side)
{
    Kernel *k = g->c->k;
    if (term_is(formula, OP_AND))
        return with(g, with(g, known, formula->child[0], side), formula->child[1], side);
    if (term_is(formula, OP_AGREE) && formula->count > 1) {
        FOR_EACH(each, term_children(formula))
            known = with(g, known, TERM(k, OP_AGREE, each), side);
        return known;
    }
    const bool is_relational = side == BOTH || term_is_relational(formula);
    if (is_relational && !g->relational)
        return known;
    return terms_join(k, known,
                      TERMS(g->relational && !is_relational ? term_on_side(k, formula, side) : formula));
}

/* The same for a formula inside the loop, where a `fix` may have bound a variable that its invariants lack. */
static Terms with_inner(const Gathering *g, Terms known, const Term *formula, Side side)
{
    return formula->has & HAS_LOGICAL ? known : with(g, known, formula, side);
}

static Terms unchanged(const Checker *c, Terms known, const Term *command, Side side)
{
    Terms kept = {0};
    FOR_EACH(fact, known)
        if (!may_change(c, command, side, fact))
            terms_push(c->k, &kept, fact);
    return kept;
}

static bool ends_in_exit(const Gathering *g, const Block *block, Side side)
{
    const Stmt *last = block->len ? block->pdata[block->len - 1] : NULL;
    return last && last->kind == STMT_ATOMIC && last->command->child[0] == g->flag[side];
}

/* Follows the facts through a block of one side or of both, and returns those that are left. */
static Terms gather(Gathering *g, const Block *block, Terms known, Side sides)
{
    const Checker *c = g->c;
    Kernel *k = c->k;
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        const Block *alone = block_part(c, block, i, i + 1);
        bool exits = false;
        Terms yes = known, no = known, after = known;
        FOR_SIDES_OF(side, sides) {
            const Term *command = block_command(k, alone, side), *test = stmt_test(stmt, side);
            exits |= g->flag[side] && may_change(c, command, side, g->flag[side]);
            after = unchanged(c, after, command, side);
            yes = test ? with_inner(g, yes, test, side) : yes;
            no = test ? with_inner(g, no, TERM(k, OP_NOT, test), side) : no;
        }
        if (stmt->kind == STMT_SPLIT) {
            g->out_of_step |= exits && !(ends_in_exit(g, stmt->sides[LEFT], LEFT) &&
                                         ends_in_exit(g, stmt->sides[RIGHT], RIGHT));
            after = gather(g, stmt->sides[RIGHT], gather(g, stmt->sides[LEFT], known, LEFT), RIGHT);
        } else if (stmt->kind == STMT_IF || stmt->kind == STMT_BI_IF) {
            if (exits) {
                gather(g, stmt->body, yes, sides);
                gather(g, stmt->otherwise, no, sides);
            }
        } else if (stmt->kind == STMT_ASSERT) {
            after = with_inner(g, after, stmt->formula, sides);
        } else if (exits) {
            for (guint j = 0; stmt->invariants && j < stmt->invariants->len; j++)
                after = with_inner(g, after, g_array_index(stmt->invariants, Located, j).term, sides);
            g->out_of_step |= draft_at(block, i)->out_of_step;
            if (sides != LEFT || !g->flag[RIGHT])
                g->ways = term_or(k, g->ways, term_and_all(k, after));
        } else if (stmt->kind == STMT_ATOMIC && term_is(stmt->command, OP_ASSIGN)) {
            const Term *target = stmt->command->child[0], *value = stmt->command->child[1];
            if (is_local(target) && !term_uses(c, value, target))
                after = with(g, after, TERM(k, OP_EQ, target, value), sides);
        }
        known = after;
    }
    return known;
}

/* That no flag is set, as a formula of the loop's own side, or as a relational one. */
static const Term *running(const Checker *c, const Draft *const sides[2], bool relational)
{
    const Term *all = term_constant(c->k, OP_TRUE);
    FOR_SIDES(side)
        for (size_t i = 0; sides[side] && i < 2; i++) {
            const Term *flag = sides[side]->flags[i];
            if (flag)
                all = term_and(c->k, all,
                               TERM(c->k, OP_NOT, relational ? term_on_side(c->k, flag, side) : flag));
        }
    return all;
}

/* The measure may be negative in the last iteration, as in `while true decreases n - i { ... if i >= n { break; } }`. */
static const Term *adapted_variant(Kernel *k, const Term *variant, const Term *goes_on)
{
    const Term *zero = term_number(k, 0), *one = term_number(k, 1);
    const Term *shifted = TERM(k, OP_ITE, TERM(k, OP_LT, variant, zero), zero, TERM(k, OP_ADD, variant, one));
    return TERM(k, OP_ITE, goes_on, shifted, TERM(k, OP_NEG, one));
}

static void add_invariant(Stmt *loop, const Term *formula, Place place)
{
    g_array_append_val(loop->invariants, ((Located){formula, place}));
}

void loop_adapt_hints(const Checker *c, Draft *loop, const Draft *const sides[2])
{
    Kernel *k = c->k;
    Stmt *stmt = &loop->stmt;
    const Side own = sides ? BOTH : c->side;
    const Draft *const alone[2] = {own == LEFT ? loop : NULL, own == RIGHT ? loop : NULL};
    sides = sides ? sides : alone;
    const Term *variant = stmt->variant.term;
    if (variant && variant->type->kind == TYPE_INT)
        stmt->variant.term = adapted_variant(k, variant, running(c, sides, term_is_relational(variant)));
    const GArray *written = stmt->invariants;
    loop->out_of_step =
        !written || !written->len ||
        (own == BOTH && !(term_is(stmt->guard[LEFT], OP_FALSE) && term_is(stmt->guard[RIGHT], OP_FALSE)));
    if (!written || !written->len)
        return;
    stmt->invariants = pool_array(c->front->program->owned, sizeof(Located));
    Gathering g = {.c = c, .relational = own == BOTH};
    for (guint i = 0; i < written->len; i++)
        g.relational |= term_is_relational(g_array_index(written, Located, i).term);
    Terms known = {0};
    for (guint i = 0; i < written->len; i++) {
        const Located each = g_array_index(written, Located, i);
        add_invariant(
            stmt, term_implies(k, running(c, sides, own == BOTH || term_is_relational(each.term)), each.term),
            each.place);
        known = with(&g, known, each.term, own);
    }
    FOR_SIDES_OF(side, own)
        known = with(&g, known, stmt_test(stmt, side), side);
    for (size_t i = 0; i < 2; i++) {
        FOR_SIDES(side)
            g.flag[side] = sides[side] ? sides[side]->flags[i] : NULL;
        const Side shown = g.flag[LEFT] ? LEFT : RIGHT;
        if (!g.flag[shown])
            continue;
        g.ways = term_constant(k, OP_FALSE);
        g.out_of_step = loop->out_of_step;
        gather(&g, stmt->body, known, own);
        loop->out_of_step = own == BOTH && g.out_of_step;
        if (loop->out_of_step)
            return;
        if (own == BOTH)
            add_invariant(stmt, TERM(k, OP_SAME, g.flag[LEFT], g.flag[RIGHT]), stmt->place);
        add_invariant(
            stmt,
            term_implies(k, g.relational ? term_on_side(k, g.flag[shown], shown) : g.flag[shown], g.ways),
            stmt->place);
    }
}
