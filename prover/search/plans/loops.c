/* Two loops that are paired: as they stand, or in a shape, which may leave more loops to pair. */
#include "prover/search/plans/weaver.h"

void add_loop(Weaver w, Block *out, Joint joint)
{
    const Stmt *const *loops = joint.pair.stmt;
    Stmt *made = stmt_new(w.s, STMT_BI_WHILE, loops[LEFT]->place);
    joint.guards = chosen(w.plan, &joint, ASPECT_GUARDS,
                          w.plan->style == STYLE_RUN_ON ? GUARDS_RUN_ON : GUARDS_LOCKSTEP);
    FOR_SIDES(side)
        made->test[side] = stmt_test(loops[side], side);
    if (joint.guards != GUARDS_LOCKSTEP) {
        const Guards *guards = &g_array_index(guards_for(w.s, &joint.pair), Guards, joint.guards);
        FOR_SIDES(side)
            made->guard[side] = guards->guard[side];
        w.plan->cost += guards->cost;
    }
    add_joint(w, out, joint, made);
    made->body = weave(w, loops[LEFT]->body, loops[RIGHT]->body);
}

static guint count_loops(const Block *block)
{
    guint count = 0;
    for (guint i = 0; i < block->len; i++)
        count += stmt_at(block, i)->kind == STMT_WHILE;
    return count;
}

/* The option that cuts this side, and the other too or not; 0 if there is none. */
static unsigned cutting(const GArray *shapes, Side side, bool both)
{
    for (guint i = 0; i < shapes->len; i++)
        if (g_array_index(shapes, Shape, i).cut[side] && g_array_index(shapes, Shape, i).cut[!side] == both)
            return i + 1;
    return 0;
}

/* Goes on after a cut. A side that has fewer loops left is cut in its turn. If it was `undecided` which side stops
 * first, it still is, until one side is in its last loop. */
static void add_after_cut(Weaver w, Block *out, const Block *left, const Block *right, bool undecided)
{
    Search *s = w.s;
    const guint at[2] = {block_next_loop(left, 0), block_next_loop(right, 0)};
    const guint loops[2] = {count_loops(left), count_loops(right)};
    const Side fewer = loops[LEFT] < loops[RIGHT] ? LEFT : RIGHT;
    const bool cut_both = undecided && loops[fewer] > 1 && w.copying < MAX_COPYING;
    if (loops[fewer] && (cut_both || loops[fewer] < loops[!fewer]) &&
        may_pair(w, stmt_at(left, at[LEFT]), stmt_at(right, at[RIGHT]))) {
        const Joint joint = joint_new(w, stmt_at(left, at[LEFT]), stmt_at(right, at[RIGHT]));
        const unsigned shape =
            chosen(w.plan, &joint, ASPECT_SHAPE, cutting(shapes_for(s, &joint.pair), fewer, cut_both));
        if (shape) {
            Block *const rest[2] = {block_from(s, left, at[LEFT] + 1), block_from(s, right, at[RIGHT] + 1)};
            add_apart(w, out, block_slice(s, left, 0, at[LEFT]), block_slice(s, right, 0, at[RIGHT]));
            g_array_append_val(w.plan->joints, joint);
            add_reshaped(w, out, &joint, shape, rest);
            return;
        }
    }
    block_append(out, weave(w, left, right));
}

/* Both sides begin with the remainder of a cut loop. In each case, that of one side has ended already. */
static void add_cases(Weaver w, Block *out, const Term *left_goes_on, const Block *left, const Block *right)
{
    Search *s = w.s;
    Stmt *cases = stmt_new(s, STMT_CASES, stmt_at(left, 0)->place);
    cases->formula = left_goes_on;
    cases->body = apart(w, block_of(s, NULL), block_of(s, stmt_at(right, 0)));
    add_after_cut(copying(w), cases->body, left, block_from(s, right, 1), true);
    cases->otherwise = apart(w, block_of(s, stmt_at(left, 0)), block_of(s, NULL));
    add_after_cut(copying(w), cases->otherwise, block_from(s, left, 1), right, true);
    block_push(out, cases);
}

void add_reshaped(Weaver w, Block *out, const Joint *joint, unsigned option, Block *const rest[2])
{
    const Shape *shape = &g_array_index(shapes_for(w.s, &joint->pair), Shape, option - 1);
    Block *after[2];
    w.plan->cost += shape->cost >> w.copying; /* a copy is only one of the cases */
    block_append(out, shape->fixes);
    w.plan->fixes += shape->fixes->len;
    FOR_SIDES(side) {
        after[side] = block_from(w.s, shape->sides[side], shape->pair_first);
        block_append(after[side], rest[side]);
    }
    if (shape->pair_first) {
        Joint first = joint_new(w, stmt_at(shape->sides[LEFT], 0), stmt_at(shape->sides[RIGHT], 0));
        first.reshaped = true;
        add_loop(w, out, first);
    }
    if (shape->cases && w.copying < MAX_COPYING)
        add_cases(w, out, shape->cases, after[LEFT], after[RIGHT]);
    else if (shape->cut[LEFT] != shape->cut[RIGHT])
        add_after_cut(w, out, after[LEFT], after[RIGHT], false);
    else
        block_append(out, weave(w, after[LEFT], after[RIGHT]));
}
