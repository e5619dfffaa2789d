/* Runs a loop out, an iteration at a time, until its test is seen to fail. */
#include "prover/derive/walk/execute.h"
#include "prover/operators/operation.h"

enum { MAX_TRIPS = 66, MAX_DISTANCE = 8 * MAX_TRIPS, MAX_PEELED = 400, FEW_TRIPS = 2 };

static bool is_counted(const Term *term)
{
    if (term_is_any(term, ARITHMETIC) && !term_is_any(term, PERIODIC | BITWISE))
        return is_counted(term->child[0]) && is_counted(term->child[term->count - 1]);
    return !term->count && term->type->kind == TYPE_INT;
}

/* The comparisons of variables in a command. *shrinks is set if it divides or takes bits away. */
static void survey(Kernel *k, const Term *term, uint32_t stamp, Terms *comparisons, bool *shrinks)
{
    if (!term_visit(k, term, stamp))
        return;
    if (term_is_any(term, COMPARES) && is_counted(term->child[0]) && is_counted(term->child[1]))
        terms_push(k, comparisons, term);
    *shrinks |= term_is_any(term, DIVIDES | BITWISE);
    FOR_EACH(part, term_children(term))
        survey(k, part, stamp, comparisons, shrinks);
}

/* Each iteration costs a query, so there has to be a reason to go on: two things that the loop compares, one of which
 * it changes, are close; or one is of 64 bits at most, and the loop may well halve it. */
static bool may_end_soon(const Path *path, const Term *loop)
{
    Kernel *k = path->k;
    const Terms changed = command_written(path->prover, loop, path->side);
    Terms comparisons = {0};
    bool shrinks = false;
    const uint32_t stamp = stamp_new(k);
    survey(k, loop->child[0], stamp, &comparisons, &shrinks);
    const size_t in_test = comparisons.count;
    survey(k, loop->child[1], stamp, &comparisons, &shrinks);
    bool has_exit = false;
    FOR_EACH(variable, changed)
        has_exit |= variable->type->kind == TYPE_BOOL &&
                    term_mentions(k, path_expression(path, path->side, loop->child[0]), TERMS(variable));
    comparisons.count = has_exit ? comparisons.count : in_test;
    FOR_EACH(comparison, comparisons) {
        const Term *a = path_expression(path, path->side, comparison->child[0]),
                   *b = path_expression(path, path->side, comparison->child[1]);
        const bool is_down = !term_mentions(k, b, changed) && shrinks && term_is(b, OP_NUMBER);
        const Term *most = is_down ? term_power(k, MAX_TRIPS - 2) : term_number(k, MAX_DISTANCE);
        const Term *gaps[] = {TERM(k, OP_LE, TERM(k, OP_SUB, a, b), most),
                              TERM(k, OP_LE, TERM(k, OP_SUB, b, a), term_number(k, MAX_DISTANCE))};
        const Term *close = term_is_order(comparison) ? gaps[!order_of(comparison, true).low]
                                                      : TERM(k, OP_AND, gaps[0], gaps[1]);
        if (term_mentions(k, TERM(k, OP_LIST, a, b), changed) && path_holds(path, close))
            return true;
    }
    return false;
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
    const Path first = *path;
    for (unsigned trips = 0; !path_holds(path, ended); trips++) {
        if (trips == MAX_TRIPS || path->attempt->peeled++ == MAX_PEELED ||
            (trips == FEW_TRIPS && ((path->attempt->methods & WITH_TAILS) ||
                                    !may_end_soon(&first, stmt_command(path, loop, path->side)))))
            attempt_fail(path->attempt, (Obligation){"this loop ends soon", loop->place, FOR_TERMINATION});
        execute_if(path, block_holding(k, loop_once(k, loop))->pdata[0]);
    }
}
