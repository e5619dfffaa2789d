#include "prover/warn/internal.h"

enum { MIN_VISITS = 300, WORK_PER_VISIT = 10 };

/* The variables that a quantifier or a callee binds. */
typedef struct Binding {
    const Declaration *callee; /* NULL for a quantifier */
    Terms variables;
    const Term *arguments; /* the term whose children they are */
    const struct Binding *caller, *next;
} Binding;

typedef struct {
    const Mention **end; /* of the list */
    Subject *s;
    Side side;
    uint64_t visits, max_visits;
} Walk;

/* The variable of the outermost scope that a term stands for, or NULL. */
static const Term *resolve(const Term *term, const Binding *scope)
{
    if (term_is(term, OP_SET) && term->count == 1)
        term = term->child[0];
    if (!term_is(term, OP_NAME))
        return term_is(term, OP_ALLOC) ? term : NULL;
    bool in_callee = false;
    for (; scope; in_callee |= scope->callee != NULL, scope = scope->next)
        for (size_t i = 0; i < scope->variables.count; i++)
            if (scope->variables.items[i] == term)
                return scope->callee ? resolve(scope->arguments->child[i], scope->caller) : NULL;
    return !in_callee || term->head.name->global == term ? term : NULL;
}

static void note(Walk *w, const Term *term, const Binding *scope, Mention mention)
{
    switch (term->head.op) {
    case OP_FIELD:
    case OP_IMAGE: mention.field = term->head.name->text; break;
    case OP_CELL: mention.field = "elems"; break;
    case OP_LENGTH: mention.field = "length"; break;
    default: break;
    }
    mention.is_image = term_is(term, OP_IMAGE);
    mention.variable = resolve(mention.field ? term->child[0] : term, scope);
    /* A callee's parameter is no mention of its own: the argument has been one. */
    if (mention.field || mention.variable == term) {
        Mention *added = ARENA_COPY(&w->s->arena, &mention, 1);
        *w->end = added;
        w->end = &added->next;
    }
}

static bool is_open(const Declaration *callee, const Binding *scope, Walk *w)
{
    for (; scope && scope->callee != callee; scope = scope->caller)
        w->visits++;
    return scope;
}

static void walk(Walk *w, const Term *term, const Binding *scope, Mention context)
{
    if (!term || ++w->visits > w->max_visits)
        return;
    const Declaration *callee = NULL;
    Binding inner[2] = {{.caller = scope, .next = &inner[1]}, {.caller = scope}};
    switch (term->head.op) {
    case OP_ASSIGN:
    case OP_NEW: note(w, term->child[0], scope, context); return;
    case OP_WHILE: walk(w, term->child[0], scope, (Mention){.steers = true}); /* fall through */
    case OP_IF:
        for (size_t i = 1; i < term->count; i++)
            walk(w, term->child[i], scope, context);
        return;
    case OP_INVOKE:
        callee = linked_proc(&w->s->machine, w->side, routine_proc(term->child[0]));
        inner[0] = (Binding){callee, callee->parameters, term->child[2], scope, NULL};
        FOR_EACH(target, term_children(term->child[1]))
            note(w, target, scope, context);
        if (!callee->body && callee->clauses.writes[LEFT])
            FOR_EACH(location, term_children(callee->clauses.writes[LEFT]))
                note(w, location, inner, context);
        if (!is_open(callee, scope, w))
            walk(w, callee->body, inner, context);
        return;
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR:
        inner[0].variables = term_children(term->child[0]);
        inner[1].variables = term_children(term->child[term->count - 2]);
        inner[1].next = scope;
        walk(w, term->child[term->count - 1], inner, context);
        return;
    case OP_CALL:
        callee = term->head.name->callable;
        inner[0] = (Binding){callee, callee->parameters, term, scope, NULL};
        break;
    case OP_RELATION:
        callee = term->head.name->callable;
        inner[0] = (Binding){callee, callee->parameters, term->child[LEFT], scope, &inner[1]};
        inner[1] = (Binding){callee, callee->results, term->child[RIGHT], scope, NULL};
        break;
    case OP_OLD: context.old = true; break;
    case OP_BOTH: context.unary = true; break;
    default: note(w, term, scope, context); break;
    }
    if (callee && !is_open(callee, scope, w))
        walk(w, callee->body, inner, context);
    FOR_EACH(child, term_children(term))
        walk(w, child, scope, context);
}

const Mention *mentions_of(Subject *s, Side side, Terms terms)
{
    const Mention *list = NULL;
    Walk w = {&list, s, side, 0, s->max_work / WORK_PER_VISIT + MIN_VISITS};
    FOR_EACH(term, terms)
        walk(&w, term, NULL, (Mention){0});
    s->is_cut = w.visits > w.max_visits;
    return list;
}

bool mention_covers(const Mention *wide, const Mention *narrow)
{
    if (!wide->field || !narrow->field)
        return wide->field == narrow->field && wide->variable == narrow->variable;
    return g_str_equal(wide->field, "any") || g_str_equal(wide->field, narrow->field) ||
           (g_str_equal(wide->field, "elems") && g_str_equal(narrow->field, "length"));
}
