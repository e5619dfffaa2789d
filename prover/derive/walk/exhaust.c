/* Runs a loop out, an iteration at a time, until its test is seen to fail. */
#include "prover/derive/walk/execute.h"
#include "prover/operators/operation.h"

enum { MAX_TRIPS = 66, MAX_HALVINGS = 20, MAX_DISTANCE = 8 * MAX_TRIPS, MAX_PEELED = 400, FEW_TRIPS = 2 };

static bool is_counted(const Term *term)
{
    if (term_is_any(term, ARITHMETIC) && !term_is_any(term, PERIODIC | BITWISE))
        return is_counted(term->child[0]) && is_counted(term->child[term->count - 1]);
    return !term->count && term->type->kind == TYPE_INT;
}

static bool shrinks(const Term *term)
{
    return term_is_any(term, DIVIDES | BITWISE);
}

static void add_comparisons(Kernel *k, Terms *comparisons, const Term *test)
{
    if (term_is_any(test, COMPARES) && is_counted(test->child[0]) && is_counted(test->child[1]))
        terms_include(k, comparisons, test);
    FOR_EACH(part, term_is_any(test, CONNECTIVE) ? term_children(test) : NO_TERMS)
        add_comparisons(k, comparisons, part);
}

/* What can end a loop. */
typedef struct {
    Terms flags;       /* of its test */
    Terms comparisons; /* in the test, and those that set one of its flags */
    Terms shrinking;   /* the variables that it divides, or takes bits from */
} Ends;

static void find_ends(Kernel *k, Ends *ends, const Term *command, const Term *condition)
{
    if (term_is(command, OP_SEQ) || term_is(command, OP_IF))
        FOR_EACH(part, term_children(command))
            find_ends(k, ends, part, term_is(command, OP_IF) ? command->child[0] : condition);
    if (!term_is(command, OP_ASSIGN) || !term_is(command->child[0], OP_NAME))
        return;
    const Term *target = command->child[0], *value = command->child[1];
    if (term_has_part(k, value, shrinks))
        terms_include(k, &ends->shrinking, target);
    if (terms_contain(k, ends->flags, target))
        add_comparisons(k, &ends->comparisons, term_and(k, condition, value));
}

/* Each iteration costs a query, so there has to be a reason to start: the loop compares two things that are close,
 * one of which it changes; or a numeral with something of 64 bits at most that it may well halve. */
static unsigned trips_allowed(const Path *path, const Term *loop)
{
    Kernel *k = path->k;
    const Terms changed = command_written(path->prover, loop, path->side);
    Ends ends = {0};
    const Terms tested = term_variables(k, path_expression(path, path->side, loop->child[0]), HAS_STATE);
    FOR_EACH(variable, tested)
        if (state_is(variable, STATE_VARIABLE) && variable->type->kind == TYPE_BOOL)
            terms_push(k, &ends.flags, state_name(k, variable));
    add_comparisons(k, &ends.comparisons, loop->child[0]);
    const size_t own = ends.comparisons.count;
    find_ends(k, &ends, loop->child[1], term_constant(k, OP_TRUE));
    FOR_EACH(comparison, ends.comparisons) {
        const Term *meant = path_expression(path, path->side, comparison), *a = meant->child[0],
                   *b = meant->child[1];
        const bool is_halved =
            term_is(b, OP_NUMBER) && terms_contain(k, ends.shrinking, comparison->child[0]);
        const Term *most = is_halved ? term_power(k, MAX_TRIPS - 2) : term_number(k, MAX_DISTANCE);
        const Term *gaps[] = {TERM(k, OP_LE, TERM(k, OP_SUB, a, b), most),
                              TERM(k, OP_LE, TERM(k, OP_SUB, b, a), most)};
        const bool is_own =
            term_is_order(comparison) && (size_t)(comparison_at - ends.comparisons.items) < own;
        const Term *close =
            is_own ? gaps[!order_of(comparison, true).low] : TERM(k, OP_AND, gaps[0], gaps[1]);
        if (term_mentions(k, meant, changed) && path_holds(path, close))
            return is_halved ? MAX_HALVINGS : MAX_TRIPS;
    }
    return 0;
}

Stmt loop_once(Kernel *k, const Stmt *loop)
{
    return (Stmt){.kind = STMT_IF,
                  .place = loop->place,
                  .test = {loop->test[LEFT]},
                  .body = loop->body,
                  .otherwise = block_slice_of(k, loop->body, 0, 0)};
}

void execute_peeled(Path *path, const Stmt *loop)
{
    Kernel *k = path->k;
    const Term *ended = TERM(k, OP_NOT, path_expression(path, path->side, stmt_test(loop, path->side)));
    unsigned most = FEW_TRIPS;
    for (unsigned trips = 0; !path_holds(path, ended); trips++) {
        if (!trips && !(path->attempt->methods & WITH_TAILS))
            most = trips_allowed(path, stmt_command(path, loop, path->side));
        if (trips == most || path->attempt->peeled++ == MAX_PEELED)
            attempt_fail(path->attempt, (Obligation){"this loop ends soon", loop->place, FOR_TERMINATION});
        execute_if(path, block_holding(k, loop_once(k, loop))->pdata[0]);
    }
}
