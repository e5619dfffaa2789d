#include "prover/search/code/scene.h"

enum { MAX_VARIABLES = 64, MAX_DEPTH = 40, MAX_CALLEES = 4 };

static const Term *choice(Kernel *k, const Term *test, const Term *a, const Term *b)
{
    if (a == b || term_is(test, OP_TRUE))
        return a;
    return term_is(b, OP_TRUE) ? term_implies(k, test, a) : TERM(k, OP_ITE, test, a, b);
}

static const Term *fitting(Search *s, const Type *type, const Term *value)
{
    int64_t number = 0;
    const bool fits =
        is_small_number(value, &number) ? value_fits(type, SMALL(number)) : type_includes(type, value->type);
    return type->bits && !fits ? TERM(s->k, OP_EQ, wrapped(s, type, value), value)
                               : term_constant(s->k, OP_TRUE);
}

static const Term *own_safety(Search *s, const Term *term)
{
    Kernel *k = s->k;
    const Term *first = term->child[0], *last = term->child[term->count - 1],
               *safe = term_constant(k, OP_TRUE);
    const Operation *o = &operations[term->head.op];
    for (size_t i = 0; i < MAX_DEMANDS && o->domain[i].comparison && !is_small_number(last, NULL); i++)
        safe = term_and(k, safe, TERM(k, o->domain[i].comparison, last, numeral(s, o->domain[i].bound)));
    switch (term->head.op) {
    case OP_NARROW: return is_check(term) ? first->child[0] : fitting(s, term->type, first);
    case OP_UPDATE: return fitting(s, term->type->element, last);
    case OP_FIELD:
    case OP_LENGTH: return TERM(k, OP_NE, first, term_constant(k, OP_NULL));
    case OP_CELL:
        return TERM(k, OP_AND, TERM(k, OP_LE, numeral(s, 0), last),
                    TERM(k, OP_LT, last, TERM(k, OP_LENGTH, first)));
    default: return safe;
    }
}

const Term *safety_of(Search *s, const Term *expression)
{
    Kernel *k = s->k;
    const Term *safe = term_constant(k, OP_TRUE), *always = safe;
    if (!term_may_fault(expression))
        return safe;
    const Op op = expression->head.op;
    const Term *test = without_conversions(s, expression->child[0], true);
    for (size_t i = 0; i < expression->count; i++) {
        const Term *part = safety_of(s, expression->child[i]);
        if (i > 0 && (op == OP_AND || op == OP_OR || op == OP_IMPLIES || op == OP_ITE))
            part = choice(k, op == OP_OR || i == 2 ? negation(s, test) : test, part, always);
        safe = term_and(k, safe, part);
    }
    return term_and(k, safe, without_conversions(s, own_safety(s, expression), true));
}

static const Term *value_after(Search *s, Outcome *o, const Term *term)
{
    const Term *value = replaced_all(s, without_conversions(s, term, true), o->variables, o->values);
    o->stopped |= !value || value->depth > MAX_DEPTH;
    return value ? value : term;
}

static void demand(Search *s, Outcome *o, const Term *formula)
{
    o->safe = term_and(s->k, o->safe, value_after(s, o, formula));
}

/* The lists may be shared with other outcomes. */
static void assign(Search *s, Outcome *o, const Term *variable, const Term *value)
{
    Terms variables = {0}, values = {0};
    for (size_t i = 0; i <= o->variables.count; i++)
        if (i == o->variables.count || o->variables.items[i] != variable) {
            list_push(s, &variables, i < o->variables.count ? o->variables.items[i] : variable);
            list_push(s, &values, i < o->variables.count ? o->values.items[i] : value);
        }
    o->variables = variables;
    o->values = values;
    o->stopped |= variables.count > MAX_VARIABLES;
}

static void add_conditional(Search *s, Outcome *o, const Stmt *stmt, Side side)
{
    demand(s, o, safety_of(s, stmt_test(stmt, side)));
    const Term *test = value_after(s, o, stmt_test(stmt, side));
    Outcome ways[2] = {*o, *o};
    ways[0].safe = ways[1].safe = NULL;
    outcome_extend(s, &ways[0], stmt->body, 0, side);
    outcome_extend(s, &ways[1], stmt->otherwise, 0, side);
    o->stopped |= ways[0].stopped || ways[1].stopped;
    Terms variables = {0};
    for (size_t i = 0; i < 2 && !o->stopped; i++)
        list_add_all(s, &variables, ways[i].variables);
    FOR_EACH(variable, variables)
        assign(s, o, variable,
               choice(s->k, test, value_after(s, &ways[0], variable), value_after(s, &ways[1], variable)));
    if (!o->stopped)
        o->safe = term_and(s->k, o->safe, choice(s->k, test, ways[0].safe, ways[1].safe));
}

static void store(Search *s, Outcome *o, const Term *variable, const Term *value, const Type *from)
{
    if (!type_includes(variable->type, from))
        o->safe = term_and(s->k, o->safe, fitting(s, variable->type, value));
    assign(s, o, variable, value);
}

/* The callee's variables get values in terms of the caller's first state, so their names cannot clash. */
static void add_call(Search *s, Outcome *o, const Term *call, Side side)
{
    Outcome inner = {.routine = callee_of(s, call, o->routine), .safe = o->safe};
    const Declaration *proc = routine_proc(inner.routine);
    const Facts *facts = routine_facts(s, inner.routine);
    o->stopped |= !proc->body || facts->loops || facts->meets_twice || facts->callees.count > MAX_CALLEES;
    for (size_t i = 0; i < o->variables.count; i++)
        if (is_global(o->variables.items[i]))
            assign(s, &inner, o->variables.items[i], o->values.items[i]);
    for (size_t i = 0; i < proc->parameters.count; i++) {
        const Term *argument = call->child[2]->child[i];
        inner.safe = term_and(s->k, inner.safe, value_after(s, o, safety_of(s, argument)));
        store(s, &inner, proc->parameters.items[i], value_after(s, o, argument), argument->type);
    }
    const Terms fresh[] = {proc->results, proc->locals};
    for (size_t i = 0; i < G_N_ELEMENTS(fresh); i++)
        FOR_EACH(variable, fresh[i])
            assign(s, &inner, variable, zero_of(s, variable->type) ? zero_of(s, variable->type) : variable);
    if (!o->stopped)
        outcome_extend(s, &inner, routine_block(s, inner.routine), 0, side);
    FOR_EACH(target, term_children(call->child[1]))
        inner.stopped |= !term_is(target, OP_NAME);
    if ((o->stopped |= inner.stopped))
        return;
    o->safe = inner.safe;
    for (size_t i = 0; i < inner.variables.count; i++)
        if (is_global(inner.variables.items[i]))
            assign(s, o, inner.variables.items[i], inner.values.items[i]);
    for (size_t i = 0; i < proc->results.count; i++)
        store(s, o, call->child[1]->child[i], value_after(s, &inner, proc->results.items[i]),
              proc->results.items[i]->type);
}

void outcome_extend(Search *s, Outcome *outcome, const Block *block, guint from, Side side)
{
    outcome->safe = outcome->safe ? outcome->safe : term_constant(s->k, OP_TRUE);
    for (guint i = from; i < block->len && !outcome->stopped; i++) {
        const Stmt *stmt = stmt_at(block, i);
        const Term *variable = stmt_sets(stmt, OP_ASSIGN);
        if (variable) {
            const Term *value = stmt->command->child[1];
            demand(s, outcome, safety_of(s, value));
            store(s, outcome, variable, value_after(s, outcome, value), value->type);
        } else if (stmt_is(stmt, OP_INVOKE)) {
            add_call(s, outcome, stmt->command, side);
        } else if (stmt->kind == STMT_IF || stmt->kind == STMT_BI_IF) {
            add_conditional(s, outcome, stmt, side);
        } else if (stmt->kind == STMT_SPLIT || stmt->kind == STMT_CASES) {
            outcome_extend(s, outcome, stmt->kind == STMT_SPLIT ? stmt->sides[side] : stmt->body, 0, side);
        } else if (loop_is_spent(s, stmt)) {
            demand(s, outcome, term_and(s->k, safety_of(s, stmt->test[LEFT]), negation(s, stmt->test[LEFT])));
        } else {
            outcome->stopped =
                stmt->kind == STMT_ATOMIC || stmt->kind == STMT_WHILE || stmt->kind == STMT_BI_WHILE;
        }
    }
}
