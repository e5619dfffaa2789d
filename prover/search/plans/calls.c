/* A call that is inlined, so that its callee can be aligned with what the other side does in its place. */
#include "prover/search/plans/weaver.h"

enum { MAX_FIRST_VALUES = 4, COST_UNFOLDED = 5 };

static bool can_inline(Weaver w, Side side, const Stmt *stmt)
{
    if (!stmt_is(stmt, OP_INVOKE) || w.copying >= MAX_COPYING)
        return false;
    const Term *callee = callee_of(w.s, stmt->command, w.routine[side]);
    return routine_proc(callee)->body && !routine_is_recursive(w.s, callee);
}

/* The side whose recursive call is inlined; or BOTH. By default it is the call that starts a recursion, if the
 * other side is within its own already. */
static Side unfolded_side(Weaver w, const Joint *joint)
{
    const Stmt *const *stmt = joint->pair.stmt;
    unsigned usual = 0;
    FOR_SIDES(side)
        if (is_recursive_call(w.s, stmt[side], w.routine[side]) && stmt[!side]->kind == STMT_IF &&
            !routine_is_recursive(w.s, w.routine[side]) && routine_is_recursive(w.s, w.routine[!side]))
            usual = 1 + side;
    const unsigned option = chosen(w.plan, joint, ASPECT_UNFOLDING, usual);
    w.plan->cost += option != usual ? COST_UNFOLDED : 0;
    return option && w.copying < MAX_COPYING ? (Side)(option - 1) : BOTH;
}

Side inlined_side(Weaver w, const Joint *joint)
{
    const Stmt *const *stmt = joint->pair.stmt;
    const Side unfolded = unfolded_side(w, joint);
    if (unfolded != BOTH)
        return unfolded;
    FOR_SIDES(side)
        if (can_inline(w, side, stmt[side]) &&
            (!stmt_is(stmt[!side], OP_INVOKE) || is_recursive_call(w.s, stmt[!side], w.routine[!side])))
            return side;
    return BOTH;
}

/* A callee cannot see its caller's variables, so its total has to be compared with how much the loop of the other
 * side has added. That needs a name for where the loop began. */
static void add_first_values(Weaver w, Block *out, const Joint *joint, Side side)
{
    Search *s = w.s;
    const Stmt *loop = joint->pair.stmt[side];
    if (loop->kind != STMT_WHILE)
        return;
    const View *view = pair_view(s, &joint->pair, side);
    const Terms carried = list_first(view->carried, MAX_FIRST_VALUES);
    FOR_EACH(variable, carried) {
        const Counter *counter = view_counter(view, variable);
        if (!is_int(variable) || (counter && counter->bound))
            continue;
        const Term *value = on_side(s, side, variable);
        /* Plans that are alike so far get the same name, or they would not look alike. */
        const Key key = KEY(value, command_of(s, loop, side), GUINT_TO_POINTER(w.plan->joints->len));
        const Stmt *fix = memo_get(&s->first_values, key);
        block_push(out,
                   fix ? fix : memo_put(s, &s->first_values, key, fix_new(s, w.routine, value, loop->place)));
        w.plan->fixes++;
    }
}

void add_inlined(Weaver w, Block *out, Joint joint, Side side, Block *const parts[2])
{
    Search *s = w.s;
    add_first_values(w, out, &joint, opposite(side));
    Block *sides[2] = {parts[LEFT], parts[RIGHT]};
    /* A call by itself would be inlined as well. */
    if (lone_command(parts[!side], OP_INVOKE))
        sides[!side] = block_of(
            s, if_new(s, term_constant(s->k, OP_TRUE), parts[!side], stmt_at(parts[!side], 0)->place));
    Stmt *split = split_new(s, sides[LEFT], sides[RIGHT]);
    Weaver inside = copying(w);
    inside.routine[side] = callee_of(s, joint.pair.stmt[side]->command, w.routine[side]);
    const Block *bodies[2] = {sides[LEFT], sides[RIGHT]};
    bodies[side] = routine_block(s, inside.routine[side]);
    split->body = weave(inside, bodies[LEFT], bodies[RIGHT]);
    add_joint(w, out, joint, split);
}
