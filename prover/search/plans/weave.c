#include "prover/search/plans/weave.h"

#include "prover/search/plans/connect.h"
#include "prover/search/plans/match.h"

/* Cases, crossed branches and inlined calls copy code, so only this many may be nested. */
enum { MAX_COPYING = 4, MAX_FIRST_VALUES = 4, COST_UNPAIRED = 5, COST_UNFOLDED = 5, COST_UNROLLED = 4 };

typedef struct {
    Plan *plan;
    const Term *routine[2];
    unsigned copying;
} Weaver;

static Block *weave(Weaver w, const Block *left, const Block *right);

static unsigned chosen(const Plan *plan, const Stmt *const stmt[2], unsigned round, Aspect aspect,
                       unsigned usual)
{
    for (guint i = 0; plan->choices && i < plan->choices->len; i++) {
        const Choice *choice = &g_array_index(plan->choices, Choice, i);
        if (choice->stmt[LEFT] == stmt[LEFT] && choice->stmt[RIGHT] == stmt[RIGHT] &&
            choice->round == round && choice->aspect == aspect)
            return choice->option;
    }
    return usual;
}

static bool is_forbidden(void *data, const Stmt *left, const Stmt *right)
{
    const Weaver *w = data;
    Search *s = w->plan->s;
    if (w->plan->style == STYLE_SEQUENTIAL && stmt_facts(s, left, w->routine[LEFT])->loops &&
        (left->kind != STMT_IF || right->kind != STMT_IF))
        return true;
    return g_hash_table_contains(s->spent, left) || g_hash_table_contains(s->spent, right) ||
           chosen(w->plan, (const Stmt *const[]){left, right}, 0, ASPECT_PAIRING, 0);
}

static unsigned next_round(Plan *plan, const Stmt *const stmt[2])
{
    GHashTable *by_right = g_hash_table_lookup(plan->rounds, stmt[LEFT]);
    if (!by_right) {
        by_right = pool_table(plan->s->pool);
        g_hash_table_insert(plan->rounds, (void *)stmt[LEFT], by_right);
    }
    const unsigned round = GPOINTER_TO_UINT(g_hash_table_lookup(by_right, stmt[RIGHT]));
    g_hash_table_insert(by_right, (void *)stmt[RIGHT], GUINT_TO_POINTER(round + 1));
    return round;
}

static Joint joint_new(Weaver w, const Stmt *left, const Stmt *right)
{
    Joint joint = {.pair = {{left, right}, {w.routine[LEFT], w.routine[RIGHT]}}};
    joint.round = next_round(w.plan, joint.pair.loop);
    return joint;
}

static void add_joint(Weaver w, Joint joint, Block *out, const Stmt *made)
{
    joint.made = made;
    g_array_append_val(w.plan->joints, joint);
    g_ptr_array_add(out, (void *)made);
}

/* With the loops that are to be unrolled peeled until nothing is left for them to do. */
static const Block *unrolled(Weaver w, Side side, const Block *block)
{
    Search *s = w.plan->s;
    Block *out = block_of(s, NULL);
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = block->pdata[i], *key[2] = {NULL, NULL};
        key[side] = stmt;
        const unsigned times = stmt->kind == STMT_WHILE ? chosen(w.plan, key, 0, ASPECT_UNROLLING, 0) : 0;
        for (unsigned j = 0; j < times; j++)
            g_ptr_array_add(out, (void *)loop_peeled(s, stmt));
        g_ptr_array_add(out, (void *)(times ? loop_spent(s, stmt) : stmt));
        w.plan->cost += times ? COST_UNROLLED + (int)times : 0;
    }
    return out;
}

/* Each place of a loop in a plan has invariants of its own, so a loop that is placed again is copied. */
static Block *placed(Weaver w, Side side, const Block *block)
{
    Search *s = w.plan->s;
    block = unrolled(w, side, block);
    Block *result = block_slice(s, block, 0, block->len);
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (!stmt->body || !stmt_facts(s, stmt, w.routine[side])->loops)
            continue;
        Stmt copy = *stmt;
        bool same = g_hash_table_insert(w.plan->placed, (void *)stmt, (void *)stmt);
        Block **parts[] = {&copy.body, &copy.otherwise};
        for (size_t j = 0; j < 2 && *parts[j]; j++) {
            const Block *before = *parts[j];
            *parts[j] = placed(w, side, before);
            same &= before->len == (*parts[j])->len;
            for (guint at = 0; same && at < before->len; at++)
                same &= before->pdata[at] == (*parts[j])->pdata[at];
        }
        if (!same)
            result->pdata[i] = pool_keep(s->pool, g_memdup2(&copy, sizeof copy), g_free);
        g_hash_table_insert(w.plan->placed, result->pdata[i], (void *)stmt);
        if (g_hash_table_contains(s->spent, stmt))
            g_hash_table_add(s->spent, result->pdata[i]);
    }
    return result;
}

static bool is_lone_effect(const Block *block)
{
    return lone_call(block) || (block->len == 1 && stmt_is(block->pdata[0], OP_NEW));
}

/* Runs the two without aligning anything in them. */
static void add_apart(Weaver w, Block *out, const Block *left, const Block *right)
{
    Search *s = w.plan->s;
    if (is_lone_effect(left) && is_lone_effect(right)) {
        add_apart(w, out, left, block_of(s, NULL));
        add_apart(w, out, block_of(s, NULL), right);
    } else if (left->len || right->len) {
        g_ptr_array_add(out, split_new(s, placed(w, LEFT, left), placed(w, RIGHT, right)));
    }
}

static Block *apart(Weaver w, const Block *left, const Block *right)
{
    Block *out = block_of(w.plan->s, NULL);
    add_apart(w, out, left, right);
    return out;
}

/* Whether anything in it gains from being aligned. */
static bool has_substance(Weaver w, Side side, const Block *block)
{
    for (guint i = 0; i < block->len; i++) {
        const Facts *facts = stmt_facts(w.plan->s, block->pdata[i], w.routine[side]);
        if (facts->loops || facts->allocates || facts->callees.count)
            return true;
    }
    return false;
}

static Weaver copying(Weaver w)
{
    w.copying++;
    return w;
}

static Block *crossed(Weaver w, const Block *left, const Block *right)
{
    if (w.copying >= MAX_COPYING || !has_substance(w, LEFT, left) || !has_substance(w, RIGHT, right))
        return NULL;
    return weave(copying(w), left, right);
}

static void fill_conditional(Weaver w, Stmt *made, const Stmt *left, const Stmt *right)
{
    made->test[LEFT] = left->test[LEFT];
    made->test[RIGHT] = right->test[LEFT];
    const unsigned fixes = w.plan->fixes;
    made->body = weave(w, left->body, right->body);
    made->otherwise = weave(w, left->otherwise, right->otherwise);
    made->sides[LEFT] = crossed(w, left->body, right->otherwise);
    made->sides[RIGHT] = crossed(w, left->otherwise, right->body);
    /* A `fix` is about both sides, so a branch that has one cannot be run by one side alone. */
    if (w.plan->fixes > fixes && !made->sides[LEFT])
        made->sides[LEFT] = apart(w, left->body, right->otherwise);
    if (w.plan->fixes > fixes && !made->sides[RIGHT])
        made->sides[RIGHT] = apart(w, left->otherwise, right->body);
}

static const Stmt *if_true(Search *s, Block *body, Place place)
{
    Stmt *made = stmt_new(s, STMT_IF, place);
    made->test[LEFT] = term_constant(s->k, OP_TRUE);
    made->body = body;
    made->otherwise = block_of(s, NULL);
    return made;
}

static void add_loop(Weaver w, Block *out, Joint joint)
{
    Search *s = w.plan->s;
    const Stmt *const *loops = joint.pair.loop;
    Stmt *made = stmt_new(s, STMT_BI_WHILE, loops[LEFT]->place);
    const unsigned option = chosen(w.plan, loops, joint.round, ASPECT_GUARDS,
                                   w.plan->style == STYLE_RUN_ON ? GUARDS_RUN_ON : GUARDS_LOCKSTEP);
    FOR_SIDES(side)
        made->test[side] = loops[side]->test[LEFT];
    if (option != GUARDS_LOCKSTEP) {
        const Guards *guards = &g_array_index(guards_for(s, &joint.pair), Guards, option);
        FOR_SIDES(side)
            made->guard[side] = guards->guard[side];
        w.plan->cost += guards->cost;
    }
    add_joint(w, joint, out, made);
    made->body = weave(w, loops[LEFT]->body, loops[RIGHT]->body);
}

static Block *without_first(Search *s, const Block *block)
{
    return block_slice(s, block, 1, block->len);
}

static void add_reshaped(Weaver w, Block *out, const Shape *shape, Block *const rest[2]);

/* How many loops the block has, and where the first is. */
static guint count_loops(const Block *block, guint *first)
{
    guint count = 0;
    for (guint i = block->len; i-- > 0;) {
        if (((const Stmt *)block->pdata[i])->kind == STMT_WHILE) {
            count++;
            *first = i;
        }
    }
    return count;
}

/* Goes on after a cut. A side that has fewer loops left is cut in its turn. If it was `undecided` which side stops
 * first, it still is, until one side is in its last loop. */
static void add_after_cut(Weaver w, Block *out, Block *left, Block *right, bool undecided)
{
    Search *s = w.plan->s;
    Block *const blocks[2] = {left, right};
    guint at[2] = {0, 0};
    const guint loops[2] = {count_loops(left, &at[LEFT]), count_loops(right, &at[RIGHT])};
    const Side fewer = loops[LEFT] < loops[RIGHT] ? LEFT : RIGHT;
    const bool cut_both = undecided && loops[fewer] > 1 && w.copying < MAX_COPYING;
    if (loops[fewer] && (cut_both || loops[fewer] < loops[!fewer]) &&
        !is_forbidden(&w, left->pdata[at[LEFT]], right->pdata[at[RIGHT]])) {
        Joint joint = joint_new(w, left->pdata[at[LEFT]], right->pdata[at[RIGHT]]);
        const GArray *shapes = shapes_for(s, &joint.pair);
        unsigned usual = 0;
        for (guint i = 0; i < shapes->len; i++)
            if (g_array_index(shapes, Shape, i).cut[fewer] &&
                g_array_index(shapes, Shape, i).cut[!fewer] == cut_both)
                usual = i + 1;
        const unsigned shape = chosen(w.plan, joint.pair.loop, joint.round, ASPECT_SHAPE, usual);
        if (shape) {
            Block *rest[2];
            FOR_SIDES(side)
                rest[side] = block_slice(s, blocks[side], at[side] + 1, blocks[side]->len);
            add_apart(w, out, block_slice(s, left, 0, at[LEFT]), block_slice(s, right, 0, at[RIGHT]));
            g_array_append_val(w.plan->joints, joint);
            add_reshaped(w, out, &g_array_index(shapes, Shape, shape - 1), rest);
            return;
        }
    }
    block_append(out, weave(w, left, right));
}

/* `rest` is what follows the two loops. */
static void add_reshaped(Weaver w, Block *out, const Shape *shape, Block *const rest[2])
{
    Search *s = w.plan->s;
    Block *after[2];
    w.plan->cost += shape->cost >> w.copying; /* a copy is only one of the cases */
    block_append(out, shape->fixes);
    w.plan->fixes += shape->fixes->len;
    FOR_SIDES(side) {
        after[side] = block_slice(s, shape->sides[side], shape->pair_first, shape->sides[side]->len);
        block_append(after[side], rest[side]);
    }
    if (shape->pair_first) {
        Joint joint = joint_new(w, shape->sides[LEFT]->pdata[0], shape->sides[RIGHT]->pdata[0]);
        joint.reshaped = true;
        add_loop(w, out, joint);
    }
    if (!shape->cases || w.copying >= MAX_COPYING) {
        if (shape->cut[LEFT] != shape->cut[RIGHT])
            add_after_cut(w, out, after[LEFT], after[RIGHT], false);
        else
            block_append(out, weave(w, after[LEFT], after[RIGHT]));
        return;
    }
    /* In each case, the loop of one side has ended already. */
    Stmt *cases = stmt_new(s, STMT_CASES, ((const Stmt *)after[LEFT]->pdata[0])->place);
    cases->formula = shape->cases;
    cases->body = apart(w, block_of(s, NULL), block_slice(s, after[RIGHT], 0, 1));
    add_after_cut(copying(w), cases->body, after[LEFT], without_first(s, after[RIGHT]), true);
    cases->otherwise = apart(w, block_slice(s, after[LEFT], 0, 1), block_of(s, NULL));
    add_after_cut(copying(w), cases->otherwise, without_first(s, after[LEFT]), after[RIGHT], true);
    g_ptr_array_add(out, cases);
}

static bool can_inline(Weaver w, Side side, const Stmt *stmt)
{
    if (!stmt_is(stmt, OP_INVOKE) || w.copying >= MAX_COPYING)
        return false;
    const Term *callee = callee_of(w.plan->s, stmt->command, w.routine[side]);
    return routine_proc(callee)->body && !routine_is_recursive(w.plan->s, callee);
}

static Stmt *inlined(Weaver w, Side side, Block *const parts[2])
{
    Search *s = w.plan->s;
    Block *sides[2] = {parts[LEFT], parts[RIGHT]};
    /* A call by itself would be inlined as well. */
    if (lone_call(sides[!side]))
        sides[!side] = block_of(s, if_true(s, sides[!side], ((const Stmt *)sides[!side]->pdata[0])->place));
    Stmt *split = split_new(s, sides[LEFT], sides[RIGHT]);
    const Block *bodies[2] = {sides[LEFT], sides[RIGHT]};
    w.routine[side] = callee_of(s, lone_call(parts[side]), w.routine[side]);
    bodies[side] = routine_block(s, w.routine[side]);
    split->body = weave(copying(w), bodies[LEFT], bodies[RIGHT]);
    return split;
}

/* A callee cannot see its caller's variables, so its total has to be compared with how much the loop of the other
 * side has added. That needs a name for where the loop began. */
static void add_first_values(Weaver w, Block *out, const Joint *joint, Side side)
{
    Search *s = w.plan->s;
    const Stmt *loop = joint->pair.loop[side];
    if (loop->kind != STMT_WHILE)
        return;
    const View *view = view_of(s, command_of(s, loop, LEFT), w.routine[side]);
    const Terms carried = list_first(view->carried, MAX_FIRST_VALUES);
    FOR_EACH(variable, carried) {
        const Counter *counter = view_counter(view, variable);
        if (!is_int(variable) || (counter && counter->bound))
            continue;
        const Term *value = on_side(s, side, variable);
        const Term *key =
            TERM(s->k, OP_LIST, value, command_of(s, loop, LEFT), numeral(s, w.plan->joints->len));
        if (!g_hash_table_contains(s->first_values, key))
            g_hash_table_insert(s->first_values, (void *)key, fix_new(s, w.routine, value, loop->place));
        g_ptr_array_add(out, g_hash_table_lookup(s->first_values, key));
        w.plan->fixes++;
    }
}

static bool is_recursive_call(Weaver w, Side side, const Stmt *stmt)
{
    return stmt_is(stmt, OP_INVOKE) &&
           routine_is_recursive(w.plan->s, callee_of(w.plan->s, stmt->command, w.routine[side]));
}

/* The side whose recursive call is inlined; or BOTH. By default it is the call that starts a recursion, if the
 * other side is within its own already. */
static Side unfolded_side(Weaver w, const Joint *joint)
{
    const Stmt *const *stmt = joint->pair.loop;
    unsigned usual = 0;
    FOR_SIDES(side)
        if (is_recursive_call(w, side, stmt[side]) && stmt[!side]->kind == STMT_IF &&
            !routine_is_recursive(w.plan->s, w.routine[side]) &&
            routine_is_recursive(w.plan->s, w.routine[!side]))
            usual = 1 + side;
    const unsigned option = chosen(w.plan, stmt, joint->round, ASPECT_UNFOLDING, usual);
    w.plan->cost += option != usual ? COST_UNFOLDED : 0;
    return option && w.copying < MAX_COPYING ? (Side)(option - 1) : BOTH;
}

/* The side whose statement has to be entered, to be aligned with a run of the other's; or BOTH. */
static Side entered_side(Weaver w, const Joint *joint)
{
    const Stmt *const *stmt = joint->pair.loop;
    const Side unfolded = unfolded_side(w, joint);
    if (unfolded != BOTH)
        return unfolded;
    FOR_SIDES(side)
        if (can_inline(w, side, stmt[side]) &&
            (!stmt_is(stmt[!side], OP_INVOKE) || is_recursive_call(w, opposite(side), stmt[!side])))
            return side;
    if (stmt[LEFT]->kind != stmt[RIGHT]->kind)
        FOR_SIDES(side)
            if (stmt[side]->kind == STMT_IF)
                return side;
    return BOTH;
}

static void add_pair(Weaver w, Block *out, Joint joint, Side entered, Block *const parts[2])
{
    Search *s = w.plan->s;
    const Stmt *stmt[2] = {joint.pair.loop[LEFT], joint.pair.loop[RIGHT]};
    if (entered != BOTH && stmt[entered]->kind == STMT_IF)
        stmt[!entered] = if_true(s, parts[!entered], stmt[!entered]->place);
    if (entered != BOTH && stmt[entered]->kind == STMT_ATOMIC) {
        add_first_values(w, out, &joint, opposite(entered));
        add_joint(w, joint, out, inlined(w, entered, parts));
    } else if (stmt[LEFT]->kind == STMT_WHILE && stmt[RIGHT]->kind == STMT_WHILE) {
        add_loop(w, out, joint);
    } else if (stmt[LEFT]->kind == STMT_IF) {
        Stmt *made = stmt_new(s, STMT_BI_IF, stmt[LEFT]->place);
        add_joint(w, joint, out, made);
        fill_conditional(w, made, stmt[LEFT], stmt[RIGHT]);
    } else if (stmt_is(stmt[LEFT], OP_ASSIGN) || stmt[LEFT]->kind != stmt[RIGHT]->kind) {
        add_apart(w, out, parts[LEFT], parts[RIGHT]);
    } else {
        add_joint(w, joint, out, split_new(s, parts[LEFT], parts[RIGHT]));
    }
}

static Block *weave(Weaver w, const Block *left, const Block *right)
{
    Search *s = w.plan->s;
    left = unrolled(w, LEFT, left);
    right = unrolled(w, RIGHT, right);
    const Block *const blocks[2] = {left, right};
    const GArray *matches = match_blocks(s, blocks, w.routine, is_forbidden, &w);
    Block *out = block_of(s, NULL);
    guint done[2] = {0, 0};
    for (guint i = 0; i < matches->len; i++) {
        const guint *at = g_array_index(matches, Match, i).at;
        const Stmt *const stmt[2] = {left->pdata[at[LEFT]], right->pdata[at[RIGHT]]};
        const Joint joint = joint_new(w, stmt[LEFT], stmt[RIGHT]);
        const Side entered = entered_side(w, &joint);
        Block *before[2], *parts[2];
        FOR_SIDES(side) {
            guint from = at[side], to = at[side] + 1;
            if (entered == opposite(side)) {
                const guint next =
                    i + 1 < matches->len ? g_array_index(matches, Match, i + 1).at[side] : blocks[side]->len;
                from = has_substance(w, side, block_slice(s, blocks[side], done[side], from)) ? done[side]
                                                                                              : from;
                to = has_substance(w, side, block_slice(s, blocks[side], to, next)) ? next : to;
            }
            before[side] = block_slice(s, blocks[side], done[side], from);
            parts[side] = block_slice(s, blocks[side], from, to);
            done[side] = to;
        }
        add_apart(w, out, before[LEFT], before[RIGHT]);
        const unsigned shape = chosen(w.plan, stmt, joint.round, ASPECT_SHAPE, 0);
        if (shape) {
            Block *const rest[2] = {block_slice(s, left, done[LEFT], left->len),
                                    block_slice(s, right, done[RIGHT], right->len)};
            add_reshaped(w, out, &g_array_index(shapes_for(s, &joint.pair), Shape, shape - 1), rest);
            return out;
        }
        add_pair(w, out, joint, entered, parts);
    }
    add_apart(w, out, block_slice(s, left, done[LEFT], left->len),
              block_slice(s, right, done[RIGHT], right->len));
    return with_connections(s, out, w.routine);
}

/* The unary statements of one side of a biprogram. */
static void add_projection(Search *s, Block *out, const Block *block, Side side)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_SPLIT) {
            block_append(out, stmt->sides[side]);
        } else if (stmt->kind == STMT_CASES) {
            add_projection(s, out, stmt->body, side);
        } else if (stmt->kind == STMT_BI_IF || stmt->kind == STMT_BI_WHILE) {
            Stmt *made = stmt_new(s, stmt->kind == STMT_BI_IF ? STMT_IF : STMT_WHILE, stmt->place);
            made->test[LEFT] = stmt->test[side];
            add_projection(s, made->body = block_of(s, NULL), stmt->body, side);
            if (stmt->otherwise)
                add_projection(s, made->otherwise = block_of(s, NULL), stmt->otherwise, side);
            g_ptr_array_add(out, made);
        }
    }
}

static Block *crossed_projections(Weaver w, const Block *left, const Block *right, bool has_fix)
{
    Search *s = w.plan->s;
    Block *sides[2] = {block_of(s, NULL), block_of(s, NULL)};
    add_projection(s, sides[LEFT], left, LEFT);
    add_projection(s, sides[RIGHT], right, RIGHT);
    Block *made = crossed(w, sides[LEFT], sides[RIGHT]);
    return made || !has_fix ? made : apart(w, sides[LEFT], sides[RIGHT]);
}

static bool has_written_invariant(const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if ((stmt->invariants && stmt->invariants->len) || has_written_invariant(stmt->body) ||
            has_written_invariant(stmt->otherwise))
            return true;
    }
    return false;
}

/* Aligns what a written proof leaves open: the insides of its splits, and branches taken crosswise. */
static Block *completed(Weaver w, const Block *proof)
{
    Search *s = w.plan->s;
    Block *out = block_of(s, NULL);
    for (guint i = 0; i < proof->len; i++) {
        const Stmt *stmt = proof->pdata[i];
        const unsigned fixes = w.plan->fixes;
        w.plan->fixes += stmt->kind == STMT_FIX;
        Block *const *sides = stmt->sides;
        if (stmt->kind == STMT_SPLIT && has_substance(w, LEFT, sides[LEFT]) &&
            has_substance(w, RIGHT, sides[RIGHT]) && !has_written_invariant(sides[LEFT]) &&
            !has_written_invariant(sides[RIGHT])) {
            block_append(out, weave(w, sides[LEFT], sides[RIGHT]));
            continue;
        }
        Stmt *copy = pool_keep(s->pool, g_memdup2(stmt, sizeof *stmt), g_free);
        copy->body = stmt->body ? completed(w, stmt->body) : NULL;
        copy->otherwise = stmt->otherwise ? completed(w, stmt->otherwise) : NULL;
        if (stmt->kind == STMT_BI_IF) {
            const bool has_fix = w.plan->fixes > fixes;
            copy->sides[LEFT] = crossed_projections(w, stmt->body, stmt->otherwise, has_fix);
            copy->sides[RIGHT] = crossed_projections(w, stmt->otherwise, stmt->body, has_fix);
        }
        g_ptr_array_add(out, copy);
    }
    return out;
}

const Block *plan_pair(Plan *plan, const Term *left, const Term *right)
{
    Search *s = plan->s;
    const Term *key = TERM(s->k, OP_LIST, left, right);
    const Block *block = g_hash_table_lookup(plan->pairs, key);
    if (!block) {
        /* Where these are the claim's own routines, the choices made for their bodies hold here too. */
        g_hash_table_remove_all(plan->rounds);
        const Block *bodies[2] = {routine_block(s, left), routine_block(s, right)};
        block = weave((Weaver){plan, {left, right}, 0}, bodies[LEFT] ? bodies[LEFT] : block_of(s, NULL),
                      bodies[RIGHT] ? bodies[RIGHT] : block_of(s, NULL));
        g_hash_table_insert(plan->pairs, (void *)key, (void *)block);
    }
    return block;
}

Plan *plan_weave(Search *s, Style style, const GArray *choices)
{
    Plan *plan = SEARCH_NEW(s, Plan, 1);
    *plan = (Plan){.s = s,
                   .style = style,
                   .choices = choices,
                   .joints = pool_array(s->pool, sizeof(Joint)),
                   .pairs = pool_table(s->pool),
                   .rounds = pool_table(s->pool),
                   .placed = pool_table(s->pool)};
    const Term *const *sides = s->claim->declaration->sides;
    const Weaver w = {plan, {sides[LEFT], sides[RIGHT]}, 0};
    for (guint i = 0; choices && i < choices->len; i++)
        plan->cost += g_array_index(choices, Choice, i).aspect == ASPECT_PAIRING ? COST_UNPAIRED : 0;
    if (s->claim->body) {
        plan->block = s->claim->body;
    } else if (s->claim->proof) {
        plan->block = style == STYLE_WRITTEN ? s->claim->proof : completed(w, s->claim->proof);
    } else {
        const Block *bodies[2] = {routine_block(s, sides[LEFT]), routine_block(s, sides[RIGHT])};
        plan->block =
            bodies[LEFT] && bodies[RIGHT] ? weave(w, bodies[LEFT], bodies[RIGHT]) : block_of(s, NULL);
    }
    return plan;
}
