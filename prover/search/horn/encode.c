#include "prover/search/horn/encode.h"

#include "prover/run/verdict.h"

enum { MAX_VARIABLES = 48, NO_SLOT = ALLOC_SLOT, STATEMENT_WORK = 80 };

/* The symbolic state holds the path that is being followed. Its `path` is the predicate that it starts from, with
 * the tests that it has passed. */
typedef struct {
    Search *s;
    Symbolic *y;
    Z3_solver solver;
    GArray *cuts;
    Terms variables;
    struct {
        SideState *state;
        uint32_t slot; /* NO_SLOT for a value on entry, which nothing changes */
    } homes[MAX_VARIABLES];
    Z3_ast generic[MAX_VARIABLES]; /* a constant for each variable: every path starts from these */
    Z3_ast ranges;                 /* what their types say of them */
    unsigned assumptions;          /* how often a path has been assumed not to fault */
} Encoder;

/* A path that has been put aside. */
typedef struct {
    Memory now[2];
    Z3_ast reached;
} Path;

static void run(Encoder *e, const Block *block, Side side);

static Z3_ast encode(const Encoder *e, Side side, const Term *term, bool truth)
{
    Z3_ast value = sym_term(e->y, sym_context(e->y, side, IN_FORMULA), term);
    return truth ? value : sym_not(e->y, value);
}

static Path saved(Symbolic *y)
{
    return (Path){{memory_copy(y, y->states[LEFT].now), memory_copy(y, y->states[RIGHT].now)}, y->path};
}

static void resume(Symbolic *y, Path path, Z3_ast condition)
{
    FOR_SIDES(side)
        y->states[side].now = memory_copy(y, path.now[side]);
    y->path = sym_and(y, path.reached, condition);
}

/* A clause: wherever the path gets here, the conclusion holds. */
static void require(const Encoder *e, Z3_ast conclusion)
{
    Symbolic *y = e->y;
    Z3_app bound[MAX_VARIABLES];
    for (size_t i = 0; i < e->variables.count; i++)
        bound[i] = Z3_to_app(y->z, e->generic[i]);
    Z3_ast clause = Z3_mk_implies(y->z, y->path, conclusion);
    if (e->variables.count)
        clause = Z3_mk_forall_const(y->z, 0, (unsigned)e->variables.count, bound, 0, NULL, clause);
    Z3_solver_assert(y->z, e->solver, clause);
}

static void rule_out(const Encoder *e, Z3_ast condition)
{
    Z3_ast before = e->y->path;
    e->y->path = sym_and(e->y, before, condition);
    require(e, e->y->no);
    e->y->path = before;
}

static Z3_func_decl cut_new(Encoder *e, const Stmt *loop, Side side)
{
    Z3_context z = e->y->z;
    Z3_sort sorts[MAX_VARIABLES];
    const unsigned count = (unsigned)e->variables.count;
    for (unsigned i = 0; i < count; i++)
        sorts[i] = Z3_get_sort(z, e->generic[i]);
    const Cut cut = {loop, side, Z3_mk_fresh_func_decl(z, "at", count, sorts, Z3_mk_bool_sort(z))};
    g_array_append_val(e->cuts, cut);
    return cut.predicate;
}

static Z3_ast applied(const Encoder *e, Z3_func_decl predicate)
{
    Z3_ast values[MAX_VARIABLES];
    for (size_t i = 0; i < e->variables.count; i++) {
        const SideState *state = e->homes[i].state;
        values[i] = e->homes[i].slot == NO_SLOT ? e->generic[i]
                                                : memory_get(state->heap, state->now, e->homes[i].slot);
    }
    return Z3_mk_app(e->y->z, predicate, (unsigned)e->variables.count, values);
}

static void start_from(const Encoder *e, Z3_func_decl predicate)
{
    for (size_t i = 0; i < e->variables.count; i++)
        if (e->homes[i].slot != NO_SLOT)
            memory_set(e->y, e->homes[i].state, e->homes[i].slot, e->generic[i]);
    e->y->path = sym_and(e->y, applied(e, predicate), e->ranges);
}

/* One way through a conditional. */
typedef struct {
    Z3_ast condition;
    const Block *blocks[2]; /* of each side; or, if they are the same, of the side that runs */
} Way;

static void run_ways(Encoder *e, const Way *ways, size_t count, Side side)
{
    Symbolic *y = e->y;
    g_autofree Path *ends = g_new(Path, count);
    const Path start = saved(y);
    const guint cuts = e->cuts->len + e->assumptions;
    for (size_t i = 0; i < count; i++) {
        resume(y, start, ways[i].condition);
        if (ways[i].blocks[LEFT] == ways[i].blocks[RIGHT])
            run(e, ways[i].blocks[LEFT], side);
        else
            FOR_SIDES(each)
                run(e, ways[i].blocks[each], each);
        ends[i] = saved(y);
    }
    if (e->cuts->len + e->assumptions > cuts) {
        Z3_func_decl join = cut_new(e, NULL, side);
        for (size_t i = 0; i < count; i++) {
            resume(y, ends[i], y->yes);
            require(e, applied(e, join));
        }
        start_from(e, join);
        return;
    }
    y->path = start.reached;
    for (size_t i = 0; i + 1 < count; i++)
        FOR_SIDES(each)
            y->states[each].now =
                memory_merge(y, &y->heaps[each], ways[i].condition, ends[i].now[each], y->states[each].now);
}

static void run_conditional(Encoder *e, const Stmt *stmt, Side side)
{
    const Block *const branches[2] = {stmt->body, stmt->otherwise};
    Way ways[4];
    if (side != BOTH || stmt->kind == STMT_CASES) {
        const Term *test = side == BOTH ? stmt->formula : stmt_test(stmt, side);
        for (size_t i = 0; i < 2; i++)
            ways[i] = (Way){encode(e, side, test, i == 0), {branches[i], branches[i]}};
        run_ways(e, ways, 2, side);
        return;
    }
    for (size_t i = 0; i < 4; i++) {
        const size_t left = i / 2, right = i % 2;
        const Block *crossed = left != right ? stmt->sides[left] : NULL;
        ways[i] = (Way){sym_and(e->y, encode(e, LEFT, stmt->test[LEFT], !left),
                                encode(e, RIGHT, stmt->test[RIGHT], !right)),
                        {crossed ? crossed : branches[left], crossed ? crossed : branches[right]}};
    }
    run_ways(e, ways, 4, side);
}

/* The iterations of `side` that start where the condition holds. The path goes on where it does not. */
static void iterate(Encoder *e, const Stmt *loop, Side side, Z3_ast condition, Z3_func_decl head)
{
    const Path start = saved(e->y);
    resume(e->y, start, condition);
    run(e, loop->body, side);
    require(e, applied(e, head));
    resume(e->y, start, sym_not(e->y, condition));
}

static void run_loop(Encoder *e, const Stmt *loop, Side side)
{
    Symbolic *y = e->y;
    Z3_func_decl head = cut_new(e, loop, side);
    require(e, applied(e, head));
    start_from(e, head);
    Z3_ast going = y->yes, ended = y->yes;
    FOR_SIDES_OF(each, side) {
        Z3_ast test = encode(e, each, stmt_test(loop, each), true);
        going = sym_and(y, going, test);
        ended = sym_and(y, ended, sym_not(y, test));
        if (side == BOTH && !term_is(loop->guard[each], OP_FALSE))
            iterate(e, loop, each, sym_and(y, test, encode(e, BOTH, loop->guard[each], true)), head);
    }
    iterate(e, loop, side, going, head);
    if (side == BOTH)
        rule_out(e, sym_not(y, ended));
    y->path = sym_and(y, sym_and(y, applied(e, head), e->ranges), ended);
}

static void run_command(Encoder *e, const Term *command, Side side)
{
    Symbolic *y = e->y;
    Z3_ast before = y->path;
    y->path = y->yes;
    y->faulted = y->no;
    unroll_command(y, side, command);
    y->too_large |= y->path != y->yes; /* it drops the paths on which a callee loops or recurs */
    y->path = before;
    if (y->faulted != y->no && claim_excuses(e->s->claim->declaration, side)) {
        y->path = sym_and(y, before, sym_not(y, y->faulted));
        e->assumptions++;
    } else if (y->faulted != y->no) {
        rule_out(e, y->faulted);
    }
}

static void run_stmt(Encoder *e, const Stmt *stmt, Side side)
{
    Symbolic *y = e->y;
    switch (stmt->kind) {
    case STMT_ATOMIC: run_command(e, stmt->command, side); break;
    case STMT_SPLIT:
        FOR_SIDES_OF(each, side)
            run(e, stmt->sides[each], each);
        break;
    case STMT_CASES:
    case STMT_IF:
    case STMT_BI_IF:
        if (stmt->kind == STMT_CASES && side != BOTH)
            run(e, stmt->body, side);
        else
            run_conditional(e, stmt, side);
        break;
    case STMT_WHILE:
    case STMT_BI_WHILE: run_loop(e, stmt, side); break;
    case STMT_FIX:
        memory_set(y, &y->states[LEFT], sym_fixed_slot(y, stmt->command),
                   encode(e, BOTH, stmt->formula, true));
        break;
    default: break;
    }
}

static void run(Encoder *e, const Block *block, Side side)
{
    for (guint i = 0; i < block->len && symbolic_spend(e->y, STATEMENT_WORK); i++)
        run_stmt(e, stmt_at(block, i), side);
}

/* Returns its generic value. */
static Z3_ast declare(Encoder *e, const Term *variable, Side side, uint32_t slot)
{
    const size_t place = e->variables.count;
    Z3_ast generic = sym_fresh(e->y, sym_sort(e->y, variable->type));
    e->y->too_large |= (!is_int(variable) && !is_bool(variable)) || place == MAX_VARIABLES;
    if (e->y->too_large)
        return generic;
    list_push(e->s, &e->variables, variable);
    e->homes[place].state = &e->y->states[side];
    e->homes[place].slot = slot;
    e->ranges = sym_and(e->y, e->ranges, sym_fits(e->y, variable->type, generic));
    return e->generic[place] = generic;
}

static void declare_fixes(Encoder *e, const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        if (stmt->kind == STMT_FIX && !list_has(e->variables, stmt->command))
            declare(e, stmt->command, LEFT, sym_fixed_slot(e->y, stmt->command));
        const Block *const parts[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
        for (size_t j = 0; j < G_N_ELEMENTS(parts); j++)
            declare_fixes(e, parts[j]);
    }
}

static void declare_side(Encoder *e, Side side, bool with_old)
{
    Symbolic *y = e->y;
    const Declaration *proc = y->states[side].proc;
    const Terms lists[] = {proc->parameters, proc->results, proc->locals, y->m->globals};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(name, lists[i]) {
            uint32_t slot = NO_SLOT;
            sym_variable(y, sym_context(y, side, IN_FORMULA), name, &slot);
            Z3_ast first = declare(e, on_side(e->s, side, name), side, slot);
            if (with_old && is_global(name))
                first = declare(e, on_side(e->s, side, TERM(e->s->k, OP_OLD, name)), side, NO_SLOT);
            if (i == 0 || is_global(name))
                y->heaps[side].initial->pdata[slot] = first;
        }
}

bool horn_assert(const Plan *plan, Symbolic *y, Z3_solver solver, GArray *cuts, Terms *variables)
{
    Encoder e = {.s = plan->s, .y = y, .solver = solver, .cuts = cuts, .ranges = y->yes};
    const Clauses *clauses = &e.s->claim->declaration->clauses;
    const Side side = claim_sides(e.s);
    symbolic_begin(y, (Bounds){0});
    FOR_SIDES_OF(each, side)
        declare_side(&e, each, term_has_op(term_and_all(e.s->k, clauses->ensures), OP_OLD));
    declare_fixes(&e, plan->block);
    y->exact = y->linear = true;
    y->path = sym_and(y, e.ranges, sym_all(y, sym_context(y, side, IN_FORMULA), clauses->requires));
    run(&e, plan->block, side);
    FOR_EACH(clause, clauses->ensures)
        rule_out(&e, encode(&e, side, clause, false));
    *variables = e.variables;
    return !y->too_large && e.variables.count;
}
