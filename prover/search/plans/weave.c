/* Weaves two blocks: what is matched is paired according to its kind, and the rest runs apart. */
#include "prover/search/plans/weaver.h"

enum { MAX_WAITING = 12 };

bool has_substance(Weaver w, Side side, const Block *block)
{
    for (guint i = 0; i < block->len; i++)
        if (facts_have_substance(stmt_facts(w.s, stmt_at(block, i), w.routine[side])))
            return true;
    return false;
}

Block *crossed(Weaver w, const Block *left, const Block *right, bool has_fix)
{
    if (w.copying < MAX_COPYING && has_substance(w, LEFT, left) && has_substance(w, RIGHT, right))
        return weave(copying(w), left, right);
    /* A `fix` is about both sides, so a branch that has one cannot be run by one side alone. */
    return has_fix ? apart(w, left, right) : NULL;
}

static void add_conditional(Weaver w, Block *out, Joint joint, const Stmt *left, const Stmt *right)
{
    Stmt *made = stmt_new(w.s, STMT_BI_IF, left->place);
    add_joint(w, out, joint, made);
    made->test[LEFT] = stmt_test(left, LEFT);
    made->test[RIGHT] = stmt_test(right, RIGHT);
    const unsigned fixes = w.plan->fixes;
    made->body = weave(w, left->body, right->body);
    made->otherwise = weave(w, left->otherwise, right->otherwise);
    const bool has_fix = w.plan->fixes > fixes;
    made->sides[LEFT] = crossed(w, left->body, right->otherwise, has_fix);
    made->sides[RIGHT] = crossed(w, left->otherwise, right->body, has_fix);
}

/* The side whose call or conditional has to be entered, to be aligned with a run of the other's statements; or BOTH. */
static Side entered_side(Weaver w, const Joint *joint)
{
    const Side inlined = inlined_side(w, joint);
    if (inlined != BOTH || pair_is_of(&joint->pair, STMT_IF))
        return inlined;
    FOR_SIDES(side)
        if (joint->pair.stmt[side]->kind == STMT_IF)
            return side;
    return BOTH;
}

static void add_pair(Weaver w, Block *out, Joint joint, Side entered, Block *const parts[2])
{
    const Stmt *stmt[2] = {joint.pair.stmt[LEFT], joint.pair.stmt[RIGHT]};
    if (entered != BOTH && stmt[entered]->kind == STMT_IF)
        stmt[!entered] = if_new(w.s, term_constant(w.s->k, OP_TRUE), parts[!entered], stmt[!entered]->place);
    if (entered != BOTH && stmt[entered]->kind == STMT_ATOMIC)
        add_inlined(w, out, joint, entered, parts);
    else if (pair_is_of(&joint.pair, STMT_WHILE))
        add_loop(w, out, joint);
    else if (stmt[LEFT]->kind == STMT_IF)
        add_conditional(w, out, joint, stmt[LEFT], stmt[RIGHT]);
    else if (stmt_is(stmt[LEFT], OP_ASSIGN) || stmt[LEFT]->kind != stmt[RIGHT]->kind)
        add_apart(w, out, parts[LEFT], parts[RIGHT]);
    else
        add_joint(w, out, joint, split_new(w.s, parts[LEFT], parts[RIGHT]));
}

/* What the left side has done without a fault, the right may do too. So where the left leads, straight code that
 * differs and may fault on the right is not paired, but waits for the next few statements of the left. */
static bool waits(Weaver w, const Block *const blocks[2], const guint done[2], const guint at[2])
{
    const Term *commands[2];
    FOR_SIDES(side) {
        if (!left_leads(w.s) || stmt_at(blocks[side], at[side])->kind == STMT_IF ||
            at[side] - done[side] > MAX_WAITING ||
            has_substance(w, side, block_of(w.s, stmt_at(blocks[side], at[side]))))
            return false;
        commands[side] =
            block_command(w.s->k, block_slice(w.s, blocks[side], done[side], at[side] + 1), side);
    }
    return commands[LEFT] != commands[RIGHT] && term_may_fault(commands[RIGHT]);
}

/* The right side's last conditional holds a loop or call and what follows it, and the left's counterpart is followed by more that may
 * fault. The left has to be through that before the right leaves its branch, so it is all taken inside. */
static bool encloses_rest(Weaver w, const Block *const blocks[2], const guint at[2])
{
    const Term *rest[2];
    FOR_SIDES(side) {
        if (!left_leads(w.s) || w.copying >= MAX_COPYING ||
            stmt_at(blocks[RIGHT], at[RIGHT])->kind != STMT_IF)
            return false;
        rest[side] = block_command(w.s->k, block_from(w.s, blocks[side], at[side] + 1), side);
    }
    return term_may_fault(rest[LEFT]) && !term_may_fault(rest[RIGHT]) &&
           has_substance(w, RIGHT, block_of(w.s, stmt_at(blocks[RIGHT], at[RIGHT])));
}

Block *weave(Weaver w, const Block *left, const Block *right)
{
    Search *s = w.s;
    left = unrolled(w, LEFT, left);
    right = unrolled(w, RIGHT, right);
    const Block *const blocks[2] = {left, right};
    const GArray *matches = match_blocks(w, left, right);
    const Match end = {{left->len, right->len}};
    Block *out = block_of(s, NULL);
    guint done[2] = {0, 0};
    for (guint i = 0; i < matches->len; i++) {
        const guint *at = g_array_index(matches, Match, i).at;
        const guint *next = i + 1 < matches->len ? g_array_index(matches, Match, i + 1).at : end.at;
        if (waits(w, blocks, done, at))
            continue;
        const Joint joint = joint_new(w, stmt_at(left, at[LEFT]), stmt_at(right, at[RIGHT]));
        const bool encloses = encloses_rest(w, blocks, at);
        const Side entered = encloses ? RIGHT : entered_side(w, &joint);
        Block *before[2], *parts[2];
        FOR_SIDES(side) {
            /* What is entered may also hold the counterparts of the neighbours that have found none. */
            const bool wide = entered == opposite(side);
            guint from = at[side], to = at[side] + 1;
            if (wide && has_substance(w, side, block_slice(s, blocks[side], done[side], from)))
                from = done[side];
            if (wide && has_substance(w, side, block_slice(s, blocks[side], to, next[side])))
                to = next[side];
            to = wide && encloses ? left->len : to;
            before[side] = block_slice(s, blocks[side], done[side], from);
            parts[side] = block_slice(s, blocks[side], from, to);
            done[side] = to;
        }
        add_apart(w, out, before[LEFT], before[RIGHT]);
        const unsigned shape = chosen(w.plan, &joint, ASPECT_SHAPE, 0);
        if (shape) {
            Block *const rest[2] = {block_from(s, left, done[LEFT]), block_from(s, right, done[RIGHT])};
            out = with_connections(w, out); /* what follows is woven, and connected, by itself */
            add_reshaped(w, out, &joint, shape, rest);
            return out;
        }
        add_pair(encloses ? copying(w) : w, out, joint, entered, parts);
        if (encloses)
            break;
    }
    add_apart(w, out, block_from(s, left, done[LEFT]), block_from(s, right, done[RIGHT]));
    return with_connections(w, out);
}
