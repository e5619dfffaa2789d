#include "prover/smt/clause.h"

enum { MAX_CLAUSES = 96, MAX_UNFOLDED = 400, LOOK_AHEAD = 12 };

/* What is left of a disjunction: each says that its formula has that truth. */
typedef struct Pending {
    const Term *formula;
    bool truth;
    const struct Pending *next;
} Pending;

typedef struct {
    Terms literals, roots, folded;
} Draft;

typedef struct {
    Engine *engine;
    size_t branches, unfolded;
    Terms clauses, handles;
} Walker;

static bool is_universal(const Term *formula, bool truth)
{
    return term_is(formula, truth ? OP_ALL : OP_SOME) && formula->head.annotation->kind != TYPE_MAP;
}

static bool is_junction(const Term *formula)
{
    return term_is(formula, OP_AND) || term_is(formula, OP_OR) || term_is(formula, OP_IMPLIES);
}

const Term *formula_unfolded(Kernel *k, const Term *formula)
{
    const Declaration *function = term_is(formula, OP_APPLY) ? formula->head.name->callable : NULL;
    if (function && function->definition && !function->recursive)
        return term_substitute(k, function->definition, function->formals, term_children(formula));
    return NULL;
}

static const Term *opened(Walker *w, const Term *formula)
{
    if (term_is(formula, OP_IN))
        return built_in_definition(w->engine->k, formula);
    return term_is(formula, OP_APPLY) && w->unfolded++ < MAX_UNFOLDED
               ? formula_unfolded(w->engine->k, formula)
               : NULL;
}

/* Whether taking the formula apart would bring out a further variable, or the value of one. */
static bool hides_variable(Walker *w, const Term *formula, bool truth, unsigned depth)
{
    const Term *const *part = formula->child, *inside = depth ? opened(w, formula) : NULL;
    if (inside || (depth && term_is(formula, OP_NOT)))
        return hides_variable(w, inside ? inside : part[0], inside ? truth : !truth, depth - 1);
    if (depth && (is_junction(formula) || term_is(formula, OP_ITE)))
        return hides_variable(w, part[formula->count - 2], truth != term_is(formula, OP_IMPLIES),
                              depth - 1) ||
               hides_variable(w, part[formula->count - 1], truth, depth - 1);
    if (term_is(formula, truth ? OP_NE : OP_EQ))
        return (term_is_placeholder(part[0]) || term_is_placeholder(part[1])) && !term_is(part[1], OP_NULL);
    return is_universal(formula, truth);
}

static const Term *clause_from(Kernel *k, Draft draft)
{
    return TERM(k, OP_LIST, term_list(k, OP_LIST, draft.literals), term_list(k, OP_LIST, draft.roots),
                term_list(k, OP_LIST, draft.folded));
}

static void walk(Walker *w, Draft draft, const Pending *todo);

static void walk_inside(Walker *w, Draft draft, const Pending *todo, const Term *inside)
{
    Kernel *k = w->engine->k;
    const Term *formula = todo->formula;
    if (!todo->next && draft.roots.count && !term_is(formula, OP_IN)) {
        Draft handle = draft;
        terms_push(k, &handle.literals, formula);
        terms_push(k, &w->handles, clause_from(k, handle));
    }
    if (term_is(formula, OP_APPLY))
        terms_push(k, &draft.folded, formula);
    if (!inside) {
        Terms values = {0};
        for (const Term *binder = formula; binder->head.op == formula->head.op; binder = binder->child[0])
            terms_push(k, &values, placeholder_new(w->engine->translator, binder->head.annotation));
        terms_push(k, &draft.roots, formula);
        terms_push(k, &draft.roots, term_list(k, OP_LIST, values));
        inside = term_instantiate(k, formula, values);
    }
    walk(w, draft, &(Pending){inside, todo->truth, todo->next});
}

/* False, with nothing done, if the formula is best left as one literal. */
static bool walk_parts(Walker *w, Draft draft, const Pending *todo)
{
    const Term *formula = todo->formula, *const *part = formula->child;
    const bool truth = todo->truth, is_choice = term_is(formula, OP_ITE);
    if (!is_choice && !is_junction(formula))
        return false;
    Pending first = {part[is_choice], truth != term_is(formula, OP_IMPLIES), todo->next};
    const Pending second = {part[1 + is_choice], truth, todo->next};
    if (!is_choice && term_is(formula, OP_AND) != truth) {
        first.next = &second;
        walk(w, draft, &first);
        return true;
    }
    if (w->branches >= MAX_CLAUSES ||
        ((todo->next || is_choice) && !hides_variable(w, formula, truth, LOOK_AHEAD)))
        return false;
    w->branches++;
    walk(w, draft, is_choice ? &(Pending){part[0], false, &first} : &first);
    walk(w, draft, is_choice ? &(Pending){part[0], true, &second} : &second);
    return true;
}

static void walk(Walker *w, Draft draft, const Pending *todo)
{
    Kernel *k = w->engine->k;
    if (!todo) {
        terms_push(k, &w->clauses, clause_from(k, draft));
        return;
    }
    const Term *formula = todo->formula, *inside = opened(w, formula);
    if (term_is(formula, todo->truth ? OP_TRUE : OP_FALSE))
        return;
    if (term_is(formula, OP_NOT)) {
        walk(w, draft, &(Pending){formula->child[0], !todo->truth, todo->next});
    } else if (inside || is_universal(formula, todo->truth) || !draft.roots.count) {
        walk_inside(w, draft, todo, inside);
    } else if (!walk_parts(w, draft, todo)) {
        terms_push(k, &draft.literals, todo->truth ? formula : TERM(k, OP_NOT, formula));
        walk(w, draft, todo->next);
    }
}

static const Term *taken_apart(Engine *engine, const Term *universal)
{
    Kernel *k = engine->k;
    const Term *known = g_hash_table_lookup(engine->clauses, universal);
    if (known)
        return known;
    Walker w = {.engine = engine};
    walk(&w, (Draft){0}, &(Pending){universal, term_is(universal, OP_ALL), NULL});
    known = TERM(k, OP_LIST, term_list(k, OP_LIST, w.clauses), term_list(k, OP_LIST, w.handles));
    g_hash_table_insert(engine->clauses, (void *)universal, (void *)known);
    return known;
}

Terms clauses_of(Engine *engine, const Term *universal)
{
    return term_children(taken_apart(engine, universal)->child[0]);
}

Terms handles_of(Engine *engine, const Term *universal)
{
    return term_children(taken_apart(engine, universal)->child[1]);
}

/* A sum in place of the variable would leave nothing to match, if it had variables of its own. */
static bool can_replace(Engine *engine, const Term *variable, const Term *value, const Term *universal)
{
    Kernel *k = engine->k;
    const Terms inside = placeholders_in(engine->translator, value);
    return term_is_placeholder(variable) && !terms_contain(k, inside, variable) &&
           !(inside.count && term_is_any(value, ARITHMETIC)) &&
           !terms_contain(k, placeholders_in(engine->translator, universal), variable);
}

const Term *clause_solved(Engine *engine, const Term *clause, const Term *universal, bool backwards)
{
    const size_t count = clause->child[CLAUSE_LITERALS]->count;
    for (size_t i = 0; i < count; i++) {
        const Term *literal = clause->child[CLAUSE_LITERALS]->child[backwards ? count - 1 - i : i];
        const bool is_negated = term_is(literal, OP_NOT);
        const Term *atom = is_negated ? literal->child[0] : literal;
        for (size_t n = 0; term_is(atom, is_negated ? OP_EQ : OP_NE) && n < 2; n++)
            if (can_replace(engine, atom->child[n], atom->child[!n], universal)) {
                clause = term_replace(engine->k, clause, atom->child[n], atom->child[!n]);
                break;
            }
    }
    return clause;
}

void closure_instantiate_roots(Closure *closure, const Term *roots)
{
    for (size_t i = 0; i < roots->count; i += 2)
        closure_instantiate(closure, roots->child[i], term_children(roots->child[i + 1]));
}
