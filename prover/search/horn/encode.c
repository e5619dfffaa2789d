#include "prover/search/horn/encode.h"

#include "prover/search/code/scene.h"

enum { MAX_STATEMENTS = 600, MAX_CALL_DEPTH = 4 };

/* `reached` is the predicate that the path starts from, with the tests that it has passed. */
typedef struct {
    Valuation state;
    Z3_ast reached;
} Path;

typedef struct {
    Search *s;
    Z3_context z;
    Z3_solver solver;
    Valuation generic; /* a constant for each variable: every path starts from these */
    GArray *cuts;
    const Term *routine[2];
    unsigned statements, depth;
    bool failed;
} Encoder;

static void run(Encoder *e, Path *path, const Block *block, Side side);

static Z3_ast encode(Encoder *e, const Path *path, Side side, const Term *term)
{
    Z3_ast ast = horn_encode(e->s, e->z, &path->state, side, term);
    e->failed |= !ast;
    return ast ? ast : is_int(term) ? Z3_mk_int(e->z, 0, Z3_mk_int_sort(e->z)) : Z3_mk_true(e->z);
}

static Z3_ast both(const Encoder *e, Z3_ast a, Z3_ast b)
{
    return Z3_mk_and(e->z, 2, (Z3_ast[]){a, b});
}

static Z3_ast unless(const Encoder *e, bool wanted, Z3_ast formula)
{
    return wanted ? formula : Z3_mk_not(e->z, formula);
}

static void add_clause(const Encoder *e, Z3_ast premise, Z3_ast conclusion)
{
    Z3_app bound[MAX_HORN_VARIABLES];
    for (size_t i = 0; i < e->generic.variables.count; i++)
        bound[i] = Z3_to_app(e->z, e->generic.value[i]);
    Z3_ast clause = Z3_mk_implies(e->z, premise, conclusion);
    if (e->generic.variables.count)
        clause = Z3_mk_forall_const(e->z, 0, (unsigned)e->generic.variables.count, bound, 0, NULL, clause);
    Z3_solver_assert(e->z, e->solver, clause);
}

static Z3_func_decl cut_new(Encoder *e, const Stmt *loop, Side side)
{
    Z3_sort sorts[MAX_HORN_VARIABLES];
    const unsigned count = (unsigned)e->generic.variables.count;
    for (unsigned i = 0; i < count; i++)
        sorts[i] = Z3_get_sort(e->z, e->generic.value[i]);
    const Cut cut = {loop, side, Z3_mk_fresh_func_decl(e->z, "at", count, sorts, Z3_mk_bool_sort(e->z))};
    g_array_append_val(e->cuts, cut);
    e->failed |= e->depth > 0;
    return cut.predicate;
}

static Z3_ast applied(const Encoder *e, Z3_func_decl predicate, const Valuation *state)
{
    return Z3_mk_app(e->z, predicate, (unsigned)e->generic.variables.count, state->value);
}

static void reach(const Encoder *e, const Path *path, Z3_func_decl predicate)
{
    add_clause(e, path->reached, applied(e, predicate, &path->state));
}

static Path from_cut(const Encoder *e, Z3_func_decl predicate)
{
    return (Path){e->generic, applied(e, predicate, &e->generic)};
}

static Path assuming(const Encoder *e, Path path, Z3_ast condition)
{
    path.reached = both(e, path.reached, condition);
    return path;
}

static void set(Encoder *e, Valuation *state, const Term *variable, Z3_ast value)
{
    const size_t place = list_place(state->variables, variable);
    e->failed |= place == state->variables.count;
    if (!e->failed)
        state->value[place] = value;
}

static void declare(Encoder *e, Valuation *state, const Term *variable, Z3_ast value)
{
    e->failed |= (!is_int(variable) && !is_bool(variable)) || state->variables.count == MAX_HORN_VARIABLES;
    if (e->failed)
        return;
    list_add(e->s, &state->variables, variable);
    set(e, state, variable, value);
}

static void declare_zeros(Encoder *e, Path *path, Side side, const Declaration *proc)
{
    const Terms lists[] = {proc->results, proc->locals};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(name, lists[i])
            declare(e, &path->state, on_side(e->s, side, name),
                    encode(e, path, side, term_zero(e->s->k, name->type)));
}

/* A callee without loops is run in a state of its own, which shares the globals. */
static void run_call(Encoder *e, Path *path, const Term *call, Side side)
{
    Search *s = e->s;
    const Declaration *callee = routine_proc(callee_of(s, call, e->routine[side]));
    Path inside = {.reached = path->reached};
    e->failed |= !callee->body || e->depth == MAX_CALL_DEPTH;
    for (size_t i = 0; i < path->state.variables.count; i++) {
        const Term *name = one_sided(s, path->state.variables.items[i], side);
        if (name && term_is(name, OP_NAME) && is_global(name))
            declare(e, &inside.state, path->state.variables.items[i], path->state.value[i]);
    }
    const size_t globals = inside.state.variables.count;
    for (size_t i = 0; i < callee->parameters.count; i++)
        declare(e, &inside.state, on_side(s, side, callee->parameters.items[i]),
                encode(e, path, side, call->child[2]->child[i]));
    declare_zeros(e, &inside, side, callee);
    e->depth++;
    if (!e->failed)
        run(e, &inside, program_unit(s->program, callee)->body, side);
    e->depth--;
    for (size_t i = 0; i < globals; i++)
        set(e, &path->state, inside.state.variables.items[i], inside.state.value[i]);
    for (size_t i = 0; i < call->child[1]->count; i++)
        set(e, &path->state, on_side(s, side, call->child[1]->child[i]),
            encode(e, &inside, side, callee->results.items[i]));
}

/* One way through a conditional. */
typedef struct {
    Z3_ast condition;
    const Block *blocks[2]; /* of each side; or, if they are the same, of the side that runs */
} Way;

static void run_ways(Encoder *e, Path *path, const Way *ways, size_t count, Side side)
{
    g_autofree Path *ends = g_new(Path, count);
    const guint cuts = e->cuts->len;
    for (size_t i = 0; i < count; i++) {
        ends[i] = assuming(e, *path, ways[i].condition);
        if (ways[i].blocks[LEFT] == ways[i].blocks[RIGHT])
            run(e, &ends[i], ways[i].blocks[LEFT], side);
        else
            FOR_SIDES(each)
                run(e, &ends[i], ways[i].blocks[each], each);
    }
    if (e->cuts->len > cuts) {
        Z3_func_decl join = cut_new(e, NULL, side);
        for (size_t i = 0; i < count && !e->failed; i++)
            reach(e, &ends[i], join);
        *path = from_cut(e, join);
        return;
    }
    path->state = ends[0].state;
    for (size_t i = 1; i < count; i++)
        for (size_t v = 0; v < path->state.variables.count; v++)
            if (ends[i].state.value[v] != path->state.value[v])
                path->state.value[v] =
                    Z3_mk_ite(e->z, ways[i].condition, ends[i].state.value[v], path->state.value[v]);
}

static void run_conditional(Encoder *e, Path *path, const Stmt *stmt, Side side)
{
    const Block *const branches[2] = {stmt->body, stmt->otherwise};
    Way ways[4];
    if (side != BOTH || stmt->kind == STMT_CASES) {
        Z3_ast test = side == BOTH ? encode(e, path, BOTH, stmt->formula)
                                   : encode(e, path, side, stmt_test(stmt, side));
        for (size_t i = 0; i < 2; i++)
            ways[i] = (Way){unless(e, i == 0, test), {branches[i], branches[i]}};
        run_ways(e, path, ways, 2, side);
        return;
    }
    for (size_t i = 0; i < 4; i++) {
        const size_t left = i / 2, right = i % 2;
        const Block *crossed = left != right ? stmt->sides[left] : NULL;
        ways[i] = (Way){both(e, unless(e, !left, encode(e, path, LEFT, stmt->test[LEFT])),
                             unless(e, !right, encode(e, path, RIGHT, stmt->test[RIGHT]))),
                        {crossed ? crossed : branches[left], crossed ? crossed : branches[right]}};
    }
    run_ways(e, path, ways, 4, side);
}

static void iterate(Encoder *e, Path path, const Stmt *loop, Side side, Z3_func_decl head)
{
    run(e, &path, loop->body, side);
    if (!e->failed)
        reach(e, &path, head);
}

static void run_loop(Encoder *e, Path *path, const Stmt *loop, Side side)
{
    Z3_func_decl head = cut_new(e, loop, side);
    if (e->failed)
        return;
    reach(e, path, head);
    Path rest = from_cut(e, head);
    Z3_ast going = Z3_mk_true(e->z), ended = going;
    FOR_SIDES_OF(each, side) {
        Z3_ast test = encode(e, &rest, each, stmt_test(loop, each));
        going = both(e, going, test);
        ended = both(e, ended, Z3_mk_not(e->z, test));
        if (side != BOTH || term_is(loop->guard[each], OP_FALSE))
            continue;
        Z3_ast alone = both(e, test, encode(e, &rest, BOTH, loop->guard[each]));
        iterate(e, assuming(e, rest, alone), loop, each, head);
        rest = assuming(e, rest, Z3_mk_not(e->z, alone));
    }
    iterate(e, assuming(e, rest, going), loop, side, head);
    if (side == BOTH)
        add_clause(e, both(e, rest.reached, both(e, Z3_mk_not(e->z, going), Z3_mk_not(e->z, ended))),
                   Z3_mk_false(e->z));
    *path = assuming(e, from_cut(e, head), ended);
}

static void run_stmt(Encoder *e, Path *path, const Stmt *stmt, Side side)
{
    switch (stmt->kind) {
    case STMT_ATOMIC:
        if (stmt_sets(stmt, OP_ASSIGN))
            set(e, &path->state, on_side(e->s, side, stmt->command->child[0]),
                encode(e, path, side, stmt->command->child[1]));
        else if (stmt_is(stmt, OP_INVOKE))
            run_call(e, path, stmt->command, side);
        else
            e->failed = true;
        break;
    case STMT_SPLIT:
        FOR_SIDES_OF(each, side)
            run(e, path, stmt->sides[each], each);
        break;
    case STMT_CASES:
    case STMT_IF:
    case STMT_BI_IF:
        if (stmt->kind == STMT_CASES && side != BOTH)
            run(e, path, stmt->body, side);
        else
            run_conditional(e, path, stmt, side);
        break;
    case STMT_WHILE:
    case STMT_BI_WHILE: run_loop(e, path, stmt, side); break;
    case STMT_FIX: set(e, &path->state, stmt->command, encode(e, path, BOTH, stmt->formula)); break;
    default: break;
    }
}

static void run(Encoder *e, Path *path, const Block *block, Side side)
{
    for (guint i = 0; i < block->len && !e->failed; i++) {
        e->failed = ++e->statements > MAX_STATEMENTS;
        run_stmt(e, path, stmt_at(block, i), side);
    }
}

static void declare_generic(Encoder *e, const Term *variable)
{
    Z3_sort sort = is_int(variable) ? Z3_mk_int_sort(e->z) : Z3_mk_bool_sort(e->z);
    if (!list_has(e->generic.variables, variable))
        declare(e, &e->generic, variable, Z3_mk_fresh_const(e->z, "v", sort));
}

static void declare_fixes(Encoder *e, const Block *block)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        if (stmt->kind == STMT_FIX)
            declare_generic(e, stmt->command);
        const Block *const parts[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
        for (size_t j = 0; j < G_N_ELEMENTS(parts); j++)
            declare_fixes(e, parts[j]);
    }
}

static void declare_side(Encoder *e, Side side, Terms olds)
{
    Search *s = e->s;
    const Declaration *proc = routine_proc(e->routine[side]);
    const Terms lists[] = {proc->parameters, proc->results, proc->locals};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        FOR_EACH(name, lists[i])
            declare_generic(e, on_side(s, side, name));
    for (const Declaration *d = s->k->declarations; d; d = d->next)
        if (d->kind == DECLARE_GLOBAL && (is_int(d->name->global) || is_bool(d->name->global)))
            declare_generic(e, on_side(s, side, d->name->global));
    FOR_EACH(old, olds)
        if (routines_see(s, e->routine, on_side(s, side, old->child[0])))
            declare_generic(e, on_side(s, side, old));
}

static void encode_claim(Encoder *e, const Plan *plan)
{
    Search *s = e->s;
    const Declaration *claim = s->claim->declaration;
    const Side side = claim_sides(s);
    Terms olds = {0};
    FOR_EACH(clause, claim->clauses.ensures)
        add_subterms(s, &olds, clause, OP_OLD);
    FOR_SIDES_OF(each, side) {
        e->routine[each] = claim_routine(s, each);
        declare_side(e, each, olds);
    }
    declare_fixes(e, plan->block);
    e->failed |= !e->generic.variables.count;
    Path path = {e->generic, Z3_mk_true(e->z)};
    for (Side each = LEFT; each != BOTH && e->routine[each] && !e->failed; each++) {
        declare_zeros(e, &path, each, routine_proc(e->routine[each]));
        FOR_EACH(old, olds)
            if (list_has(e->generic.variables, on_side(s, each, old)))
                set(e, &path.state, on_side(s, each, old), encode(e, &path, each, old->child[0]));
    }
    FOR_EACH(clause, claim->clauses.requires)
        path = assuming(e, path, encode(e, &path, side, clause));
    run(e, &path, plan->block, side);
    FOR_EACH(clause, claim->clauses.ensures)
        add_clause(e, both(e, path.reached, Z3_mk_not(e->z, encode(e, &path, side, clause))),
                   Z3_mk_false(e->z));
}

bool horn_assert(const Plan *plan, Z3_context z, Z3_solver solver, GArray *cuts, Terms *variables)
{
    Encoder e = {.s = plan->s, .z = z, .solver = solver, .cuts = cuts};
    encode_claim(&e, plan);
    *variables = e.generic.variables;
    return !e.failed;
}
