/* Removes exits, by the first of these that applies.
 *
 *   if c { exit } rest                    if c { } else { rest }
 *   while E { if c { A leave } rest }     while E && !c { rest } if E { A }
 *   otherwise                             the exit sets a flag, and what it would skip tests that flag
 *
 * No command is ever copied, so the result is linear in size. */
#include "prover/front/check/lower.h"

enum {
    FALLS = 8,     /* beside the Exits: it can reach its end */
    MAX_SUNK = 24, /* how deep a run of statements is nested to save a flag */
};

/* The removal of some kinds of exit from one block. */
typedef struct {
    Checker *c;
    unsigned kinds;
    const Term *before;                 /* the block's command at the start */
    const Term *flags[EXIT_RETURN + 1]; /* by Exit; NULL until needed */
} Pass;

Draft *draft_add(const Checker *c, Block *block, Draft draft)
{
    Draft *added = pool_allocate(c->front->program->owned, sizeof *added);
    *added = draft;
    g_ptr_array_add(block, added);
    return added;
}

Block *block_part(const Checker *c, const Block *block, guint from, guint to)
{
    Block *slice = block_new(c);
    kernel_spend(c->k, to - from);
    while (from < to)
        g_ptr_array_add(slice, block->pdata[from++]);
    return slice;
}

Block *block_join(const Checker *c, const Block *first, const Block *second)
{
    Block *both = block_part(c, first, 0, first->len);
    g_ptr_array_extend(both, (Block *)second, NULL, NULL);
    return both;
}

static unsigned block_ends(Kernel *k, const Block *block);

/* The ways in which it can end. Its loops are lowered already. */
static unsigned draft_ends(Kernel *k, const Draft *s)
{
    kernel_spend(k, 4);
    if (s->stmt.kind == STMT_IF)
        return block_ends(k, s->stmt.body) | block_ends(k, s->stmt.otherwise);
    return s->exit && s->stmt.kind == STMT_ATOMIC ? s->exit : s->exit | FALLS;
}

static unsigned block_ends(Kernel *k, const Block *block)
{
    unsigned ends = FALLS;
    for (guint i = 0; i < block->len && ends & FALLS; i++)
        ends = (ends & ~FALLS) | draft_ends(k, block->pdata[i]);
    return ends;
}

static bool has_command(const Checker *c, const Block *block);

static bool is_command(const Checker *c, const Draft *s)
{
    const Stmt *stmt = &s->stmt;
    if (stmt->kind == STMT_CASES)
        return !term_is(block_command(c->k, stmt->body, c->side), OP_SKIP);
    if (s->is_optional)
        return has_command(c, stmt->body) || has_command(c, stmt->otherwise);
    return stmt->kind == STMT_ATOMIC || stmt->kind == STMT_IF || stmt->kind == STMT_WHILE;
}

static bool has_command(const Checker *c, const Block *block)
{
    for (guint i = block->len; i > 0; i--)
        if (is_command(c, block->pdata[i - 1]))
            return true;
    return false;
}

/* It groups to the left, so as to print without parentheses. */
static const Term *connect(Kernel *k, Op op, const Term *a, const Term *b)
{
    const Op neutral = op == OP_AND ? OP_TRUE : OP_FALSE;
    if (term_is(a, neutral) || term_is(b, neutral))
        return term_is(a, neutral) ? b : a;
    return term_is(b, op) ? TERM(k, op, connect(k, op, a, b->child[0]), b->child[1]) : TERM(k, op, a, b);
}

static const Term *negation(Kernel *k, const Term *test)
{
    static const Op opposites[OP_COUNT] = {
        [OP_EQ] = OP_NE, [OP_NE] = OP_EQ, [OP_LT] = OP_GE,  [OP_GE] = OP_LT,
        [OP_LE] = OP_GT, [OP_GT] = OP_LE, [OP_AND] = OP_OR, [OP_OR] = OP_AND};
    const Op opposite = opposites[test->head.op];
    if (opposite == OP_AND || opposite == OP_OR)
        return TERM(k, opposite, negation(k, test->child[0]), negation(k, test->child[1]));
    if (opposite)
        return term_list(k, opposite, term_children(test));
    return term_is(test, OP_NOT) ? test->child[0] : TERM(k, OP_NOT, test);
}

static Draft *add_if(const Checker *c, Block *block, Place place, const Term *test, Block *body,
                     Block *otherwise)
{
    const Stmt stmt = {.kind = STMT_IF, .place = place, .test = {test}, .body = body, .otherwise = otherwise};
    return draft_add(c, block, (Draft){.stmt = stmt, .is_optional = true});
}

/* ---- Flags. */

/* A loop needs other flags than those of the loops inside it, but one `returned` serves the whole proc. */
static const Term *flag_of(Pass *p, Exit exit, Place place)
{
    Checker *c = p->c;
    const char *name = exit == EXIT_RETURN ? "returned" : exit == EXIT_BREAK ? "stopped" : "skipped";
    for (unsigned number = 1; !p->flags[exit]; number++) {
        const Term *flag = local_hidden(c, name, number, type_basic(c->k, TYPE_BOOL), place);
        if (exit == EXIT_RETURN || !term_uses(c, p->before, flag))
            p->flags[exit] = flag;
    }
    return p->flags[exit];
}

/* That none of these exits has been taken. */
static const Term *still_running(Pass *p, unsigned exits, Place place)
{
    Kernel *k = p->c->k;
    const Term *test = term_constant(k, OP_TRUE);
    for (unsigned exit = EXIT_CONTINUE; exit <= EXIT_RETURN; exit *= 2)
        if (exits & exit)
            test = term_and(k, test, TERM(k, OP_NOT, flag_of(p, exit, place)));
    return test;
}

static void add_reset(const Pass *p, Block *block, Exit exit, Place place)
{
    Kernel *k = p->c->k;
    if (p->flags[exit])
        block_add(p->c, block, STMT_ATOMIC, place)->command =
            TERM(k, OP_ASSIGN, p->flags[exit], term_constant(k, OP_FALSE));
}

/* ---- Exits that tests alone lead to. */

/* A block that does `stay` where `stays` holds, and otherwise `leave`, which always exits. */
typedef struct {
    const Term *stays; /* NULL if that cannot be told before a command has run */
    Block *stay, *leave;
} Parts;

static const Term *choice(Kernel *k, const Term *test, const Term *yes, const Term *no)
{
    if (term_is(yes, OP_TRUE) || term_is(yes, OP_FALSE))
        return term_is(yes, OP_TRUE) ? connect(k, OP_OR, test, no)
                                     : connect(k, OP_AND, negation(k, test), no);
    if (term_is(no, OP_TRUE) || term_is(no, OP_FALSE))
        return choice(k, negation(k, test), no, yes);
    return TERM(k, OP_ITE, test, yes, no);
}

/* Appends `if test { yes } else { no }`, where a branch that cannot be reached is NULL. */
static void add_branches(const Checker *c, Block *block, const Stmt *head, Block *yes, Block *no)
{
    if (yes && no)
        add_if(c, block, head->place, head->test[LEFT], yes, no);
    else if (yes || no)
        g_ptr_array_extend(block, yes ? yes : no, NULL, NULL);
}

/* It changes nothing. A part that cannot be reached is NULL. */
static Parts separate(const Pass *p, const Block *block, unsigned depth)
{
    const Checker *c = p->c;
    Kernel *k = c->k;
    const unsigned ends = block_ends(k, block);
    if (!(ends & p->kinds))
        return (Parts){.stays = term_constant(k, OP_TRUE), .stay = block_part(c, block, 0, block->len)};
    if (!(ends & ~p->kinds))
        return (Parts){.stays = term_constant(k, OP_FALSE), .leave = block_part(c, block, 0, block->len)};
    Parts parts = {.stay = block_new(c), .leave = block_new(c)};
    guint first = 0;
    for (; !is_command(c, block->pdata[first]); first++) {
        g_ptr_array_add(parts.stay, block->pdata[first]);
        if (!draft_at(block, first)->origin)
            g_ptr_array_add(parts.leave, block->pdata[first]);
    }
    const Stmt *head = block->pdata[first];
    if (head->kind != STMT_IF || depth == MAX_SUNK)
        return parts;
    Block *body = head->body, *otherwise = head->otherwise,
          *rest = block_part(c, block, first + 1, block->len);
    Block **open = !(block_ends(k, body) & FALLS)        ? &otherwise
                   : !(block_ends(k, otherwise) & FALLS) ? &body
                                                         : NULL;
    if (open) {
        *open = block_join(c, *open, rest);
        g_ptr_array_set_size(rest, 0);
    }
    const Parts yes = separate(p, body, depth + 1), no = separate(p, otherwise, depth + 1);
    if (!yes.stays || !no.stays || block_ends(k, rest) & p->kinds)
        return parts;
    parts.stays = choice(k, head->test[LEFT], yes.stays, no.stays);
    add_branches(c, parts.stay, head, yes.stay, no.stay);
    add_branches(c, parts.leave, head, yes.leave, no.leave);
    g_ptr_array_extend(parts.stay, rest, NULL, NULL);
    return parts;
}

/* ---- Exits to the end of a block. */

/* Moves the block's statements onto a stack, the first on top. */
static void take_statements(Block *stack, Block *block)
{
    while (block->len)
        g_ptr_array_add(stack, g_ptr_array_remove_index(block, block->len - 1));
}

/* The branch that holds all the ways on, if the other has none. It may rewrite the statement to get one. */
static Block *open_branch(const Pass *p, Draft *s, bool is_followed)
{
    Kernel *k = p->c->k;
    Stmt *stmt = &s->stmt;
    if (stmt->kind != STMT_IF)
        return NULL;
    if (!(block_ends(k, stmt->body) & FALLS))
        return stmt->otherwise;
    if (!(block_ends(k, stmt->otherwise) & FALLS))
        return stmt->body;
    Block *alone = block_new(p->c);
    g_ptr_array_add(alone, s);
    const Parts parts = is_followed ? separate(p, alone, 0) : (Parts){0};
    if (!parts.stays)
        return NULL;
    *s = (Draft){.stmt = {.kind = STMT_IF,
                          .place = stmt->place,
                          .test = {negation(k, parts.stays)},
                          .body = parts.leave,
                          .otherwise = parts.stay}};
    return parts.stay;
}

/* Makes the exits skip the rest of the block. They set their flags, unless nothing after the block asks. */
static void confine(Pass *p, Block *block, bool is_last)
{
    const Checker *c = p->c;
    Block *rest = block_new(c), *out = block;
    take_statements(rest, block);
    for (unsigned sunk = 0, flagged = 0; rest->len;) {
        Draft *s = g_ptr_array_remove_index(rest, rest->len - 1);
        Stmt *stmt = &s->stmt;
        const unsigned ends = draft_ends(c->k, s);
        if (!(ends & FALLS))
            g_ptr_array_set_size(rest, 0);
        if (stmt->kind == STMT_ATOMIC && ends & p->kinds) {
            if (!is_last)
                block_add(c, out, STMT_ATOMIC, stmt->place)->command =
                    TERM(c->k, OP_ASSIGN, flag_of(p, s->exit, stmt->place), term_constant(c->k, OP_TRUE));
            continue;
        }
        g_ptr_array_add(out, s);
        if (!(ends & p->kinds))
            continue;
        const bool is_followed = has_command(c, rest);
        Block *open = sunk < MAX_SUNK ? open_branch(p, s, is_followed) : NULL;
        if (open) {
            confine(p, open == stmt->body ? stmt->otherwise : stmt->body, is_last);
            take_statements(rest, open);
            block = out = open;
            flagged = 0;
            sunk++;
        } else if (stmt->kind == STMT_IF && !is_followed) {
            Block *hints = block_new(c);
            take_statements(hints, rest);
            confine(p, stmt->body = block_join(c, stmt->body, hints), is_last);
            confine(p, stmt->otherwise = block_join(c, stmt->otherwise, hints), is_last);
        } else {
            if (stmt->kind == STMT_IF) {
                confine(p, stmt->body, false);
                confine(p, stmt->otherwise, false);
            }
            flagged |= ends & p->kinds;
            out = block_new(c);
            add_if(c, block, stmt->place, still_running(p, flagged, stmt->place), out, block_new(c));
        }
    }
}

/* The block without one kind of exit, which leads to its end. */
static Block *without(Checker *c, const Block *block, Exit exit)
{
    guint first = 0;
    while (first < block->len && !(draft_ends(c->k, block->pdata[first]) & exit))
        first++;
    Block *start = block_part(c, block, 0, first), *rest = block_part(c, block, first, block->len);
    if (!rest->len)
        return start;
    Pass pass = {.c = c, .kinds = exit, .before = block_command(c->k, rest, c->side)};
    confine(&pass, rest, true);
    if (exit != EXIT_RETURN)
        add_reset(&pass, start, exit, draft_at(block, first)->stmt.place);
    return block_join(c, start, rest);
}

/* ---- Loops. */

static guint first_command(const Checker *c, const Block *block)
{
    guint at = 0;
    while (at < block->len && !is_command(c, block->pdata[at]))
        at++;
    return at;
}

/* `while E { if c { break } rest }` is `while E && !c { rest }`, whatever exits the rest has. False, with nothing
 * done, for a loop that starts otherwise. */
static bool take_first_test(const Checker *c, Stmt *loop)
{
    const Block *body = loop->body;
    const guint at = first_command(c, body);
    const Stmt *first = at < body->len ? body->pdata[at] : NULL;
    if (!first || first->kind != STMT_IF || !has_command(c, first->body) || has_command(c, first->otherwise))
        return false;
    const Draft *exit = draft_at(first->body, first_command(c, first->body));
    if (exit->stmt.kind != STMT_ATOMIC || exit->exit != EXIT_BREAK)
        return false;
    loop->test[LEFT] = connect(c->k, OP_AND, loop->test[LEFT], negation(c->k, first->test[LEFT]));
    loop->body = block_join(c, block_join(c, block_part(c, body, 0, at), first->otherwise),
                            block_part(c, body, at + 1, body->len));
    return true;
}

static void lower_loop(Checker *c, Draft *loop, Block *out)
{
    Kernel *k = c->k;
    Stmt *stmt = &loop->stmt;
    const Term *test = stmt->test[LEFT];
    const Block *whole = stmt->body;
    guint step = whole->len;
    while (step > 0 && draft_at(whole, step - 1)->is_step)
        step--;
    stmt->body = block_join(c, without(c, block_part(c, whole, 0, step), EXIT_CONTINUE),
                            block_part(c, whole, step, whole->len));
    Pass pass = {.c = c, .kinds = block_ends(k, stmt->body) & (EXIT_BREAK | EXIT_RETURN)};
    const Parts parts = separate(&pass, stmt->body, 0);
    if (!parts.stays) {
        while (take_first_test(c, stmt))
            test = stmt->test[LEFT];
        pass.kinds &= block_ends(k, stmt->body);
        pass.before = block_command(k, stmt->body, c->side);
        confine(&pass, stmt->body, false);
        stmt->test[LEFT] = connect(k, OP_AND, still_running(&pass, pass.kinds, stmt->place), test);
        loop->exit = pass.kinds & EXIT_RETURN;
        loop->flags[0] = pass.flags[EXIT_BREAK];
        loop->flags[1] = pass.flags[EXIT_RETURN];
        loop_adapt_hints(c, loop, NULL);
        add_reset(&pass, out, EXIT_BREAK, stmt->place);
        g_ptr_array_add(out, loop);
        return;
    }
    if (parts.stay) {
        stmt->test[LEFT] = connect(k, OP_AND, test, parts.stays);
        stmt->body = parts.stay;
        g_ptr_array_add(out, loop);
    }
    if (parts.leave && term_is(test, OP_TRUE))
        g_ptr_array_extend(out, without(c, parts.leave, EXIT_BREAK), NULL, NULL);
    else if (parts.leave)
        add_if(c, out, stmt->place, test, without(c, parts.leave, EXIT_BREAK), block_new(c))->is_optional =
            parts.stay != NULL;
}

static Block *lower_loops(Checker *c, const Block *block)
{
    Block *out = block_new(c);
    for (guint i = 0; i < block->len; i++) {
        Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_IF || stmt->kind == STMT_WHILE)
            stmt->body = lower_loops(c, stmt->body);
        if (stmt->kind == STMT_IF)
            stmt->otherwise = lower_loops(c, stmt->otherwise);
        if (stmt->kind == STMT_WHILE)
            lower_loop(c, block->pdata[i], out);
        else
            g_ptr_array_add(out, stmt);
    }
    return out;
}

/* Leaves out each optional `if` that has no commands. Its assertions stay, under its test, and no other hint does. */
static Block *pruned(const Checker *c, const Block *block, const Term *reached, Block *out)
{
    Kernel *k = c->k;
    for (guint i = 0; i < block->len; i++) {
        Draft *s = block->pdata[i];
        Stmt *stmt = &s->stmt;
        if (s->is_optional && !is_command(c, s)) {
            const Term *before = reached ? reached : term_constant(k, OP_TRUE);
            pruned(c, stmt->body, term_and(k, before, stmt->test[LEFT]), out);
            pruned(c, stmt->otherwise, term_and(k, before, negation(k, stmt->test[LEFT])), out);
        } else if (!reached) {
            if (stmt->kind == STMT_IF || stmt->kind == STMT_WHILE)
                stmt->body = pruned(c, stmt->body, NULL, block_new(c));
            if (stmt->kind == STMT_IF)
                stmt->otherwise = pruned(c, stmt->otherwise, NULL, block_new(c));
            g_ptr_array_add(out, s);
        } else if (stmt->kind == STMT_ASSERT && !s->origin) {
            const Term *test =
                term_is_relational(stmt->formula) ? term_on_side(k, reached, c->side) : reached;
            block_add(c, out, STMT_ASSERT, stmt->place)->formula = term_implies(k, test, stmt->formula);
        }
    }
    return out;
}

Block *lower_body(Checker *c, const Block *body)
{
    return pruned(c, without(c, lower_loops(c, body), EXIT_RETURN), NULL, block_new(c));
}
