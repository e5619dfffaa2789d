#include "tests/fuzz/harness/invent.h"

#include <stdio.h>

#include "tests/fuzz/harness/phrase.h"

/* `list` is like "x int p Node". */
static Terms variables(Kernel *k, const char *list)
{
    char name[8], type[8];
    Terms names = {0};
    for (int used = 0; sscanf(list, "%7s %7s%n", name, type, &used) == 2; list += used)
        terms_push(k, &names, term_name(k, name, type_called(k, type)));
    return names;
}

static Terms model_variables(Kernel *k)
{
    return variables(k, "x int y int b bool p Node q Node c Bag a int[] r rgn f Flag w Pair u u8 m map");
}

/* What a model needs. */
static void declare_world(Kernel *k)
{
    const Type *node = type_named(k, TYPE_CLASS, "Node"), *bag = type_named(k, TYPE_CLASS, "Bag"),
               *flag = type_named(k, TYPE_DATA, "Flag"), *pair = type_named(k, TYPE_DATA, "Pair");
    statement_declare(k, DECLARE_CLASS, "Node", node, variables(k, "val int nxt Node"), NO_TERMS);
    statement_declare(k, DECLARE_CLASS, "Bag", bag, variables(k, "val int rep rgn"), NO_TERMS);
    statement_declare(k, DECLARE_DATATYPE, "Flag", flag, NO_TERMS, NO_TERMS);
    statement_declare(k, DECLARE_CONSTRUCTOR, "Off", flag, NO_TERMS, NO_TERMS);
    statement_declare(k, DECLARE_CONSTRUCTOR, "On", flag, variables(k, "bit bool"), NO_TERMS);
    statement_declare(k, DECLARE_DATATYPE, "Pair", pair, NO_TERMS, NO_TERMS);
    statement_declare(k, DECLARE_CONSTRUCTOR, "Two", pair, variables(k, "flag Flag other bool"), NO_TERMS);
    const Terms globals = variables(k, "g int on bool top Node end Node store map");
    FOR_EACH(global, globals)
        statement_declare(k, DECLARE_GLOBAL, global->head.name->text, global->type, NO_TERMS, NO_TERMS);
    statement_declare(k, DECLARE_PROC, "scope", NULL, model_variables(k), variables(k, "z int"))->body =
        term_constant(k, OP_SKIP);
}

static Spot with_globals(Spot s)
{
    for (const Declaration *d = s.k->declarations; d; d = d->next)
        if (d->kind == DECLARE_GLOBAL)
            FOR_SIDES(side)
                s = spot_with(s, TERMS(d->name->global), side);
    return s;
}

/* Moves some of the pool's variables to a new list. */
static Terms take(const Spot *s, Terms *pool, int percent, bool plain)
{
    Terms taken = {0}, left = {0};
    FOR_EACH(name, *pool)
        terms_push(s->k, spot_chance(s, percent) && (!plain || type_is_plain(name->type)) ? &taken : &left,
                   name);
    *pool = left;
    return taken;
}

/* Those that a function or relation may have, and now and then the others too. */
static Terms unranged_variables(const Spot *s)
{
    const Terms all = model_variables(s->k);
    return (Terms){all.items, all.count - (spot_chance(s, 3) ? 0 : 2), 0};
}

static void invent_function(Spot s, const char *name, bool stateless)
{
    Terms pool = unranged_variables(&s);
    s.stateless = stateless;
    const Terms parameters = take(&s, &pool, 25, stateless);
    Declaration *d = statement_declare(s.k, DECLARE_FUNCTION, name, phrase_type(&s), parameters, NO_TERMS);
    if (stateless && spot_chance(&s, 10))
        return;
    s = spot_with(stateless ? s : with_globals(s), parameters, LEFT);
    s.within = d;
    if (spot_chance(&s, 30))
        d->measure = phrase(s, type_called(s.k, spot_chance(&s, 80) ? "int" : "Flag"), 2);
    d->body = phrase(s, d->type, 2);
}

static void invent_relation(Spot s, const char *name)
{
    Terms pools[2] = {unranged_variables(&s), unranged_variables(&s)};
    const Terms names[2] = {take(&s, &pools[LEFT], 20, false), take(&s, &pools[RIGHT], 20, false)};
    Declaration *d = statement_declare(s.k, DECLARE_RELATION, name, NULL, names[LEFT], names[RIGHT]);
    s = spot_with_pair(with_globals(s), names);
    s.side = BOTH;
    s.within = d;
    d->body = phrase(s, type_called(s.k, "bool"), 2);
}

static const Term *locations(Spot s)
{
    static const char *const globals[] = {"g", "on", "top", "end"};
    Terms list = {0};
    for (int i = spot_below(&s, 4); i > 0; i--)
        terms_push(s.k, &list,
                   spot_chance(&s, 70) ? phrase_image(s, 1 + spot_below(&s, 2))
                   : spot_chance(&s, 30)
                       ? term_constant(s.k, OP_ALLOC)
                       : name_intern(s.k, globals[spot_below(&s, G_N_ELEMENTS(globals))])->global);
    return term_list(s.k, OP_LIST, list);
}

/* `procs[RIGHT]` is NULL for the clauses of a proc. */
static void invent_clauses(Spot s, Clauses *clauses, const Declaration *const procs[2])
{
    const Side about = procs[RIGHT] ? BOTH : LEFT;
    s = with_globals(s);
    FOR_SIDES_OF(side, about)
        s = spot_with(s, procs[side]->parameters, side);
    for (Op mode = OP_READS; mode <= OP_WRITES; mode++) {
        const Term **lists = mode == OP_READS ? clauses->reads : clauses->writes;
        if (spot_chance(&s, mode == OP_READS ? 25 : 60))
            continue;
        FOR_SIDES_OF(side, about) {
            s.side = side;
            lists[side] = side == RIGHT && procs[LEFT] == procs[RIGHT] && spot_chance(&s, 50) ? lists[LEFT]
                                                                                              : locations(s);
        }
    }
    s.side = about;
    while (spot_chance(&s, 35))
        terms_push(s.k, &clauses->requires, phrase(s, type_called(s.k, "bool"), 2));
    FOR_SIDES_OF(side, about)
        s = spot_with(s, procs[side]->results, side);
    s.may_be_old = true;
    for (int i = spot_below(&s, 2) + (about == BOTH); i > 0; i--)
        terms_push(s.k, &clauses->ensures, phrase(s, type_called(s.k, "bool"), 2 + spot_below(&s, 2)));
    clauses->terminates = spot_chance(&s, 20);
    clauses->refines = about == BOTH ? spot_chance(&s, 25) : spot_errs(&s);
    clauses->unless = (about == BOTH && !clauses->refines) || spot_errs(&s) ? (unsigned)spot_below(&s, 4) : 0;
}

/* NULL if none turns up. */
static const Term *target(Spot s, const Declaration *proc, const Type *type)
{
    const Term *term = phrase(s, type, spot_below(&s, 3));
    const bool is_place = term_is(term, OP_NAME) || term_is(term, OP_FIELD) || term_is(term, OP_CELL);
    return is_place && (!terms_contain(s.k, proc->parameters, term) || spot_errs(&s)) ? term : NULL;
}

static const Term *routine(Kernel *k, const Declaration *proc, Terms links)
{
    return term_make(k, (Head){.op = OP_ROUTINE, .name = proc->name}, links);
}

static const Term *call(Spot s, const Declaration *proc)
{
    const Declaration *callee = name_intern(s.k, "scope")->callable;
    while (callee->next && (callee->kind != DECLARE_PROC || spot_chance(&s, callee->next == proc ? 10 : 70)))
        callee = callee->next;
    Terms targets = {0};
    FOR_EACH(result, callee->results) {
        const Term *stored = target(s, proc, result->type);
        if (stored && !terms_contain(s.k, targets, stored) && (callee->results.count == 1 || !stored->count))
            terms_push(s.k, &targets, stored);
    }
    return TERM(s.k, OP_INVOKE, routine(s.k, callee, NO_TERMS),
                term_list(s.k, OP_LIST, targets.count == callee->results.count ? targets : NO_TERMS),
                phrase_arguments(s, callee->parameters, 1));
}

/* Gathers the parts of a reads list that a command could evaluate. */
static void gather(Kernel *k, const Term *term, Terms *parts)
{
    if (!term || term_is(term, OP_FORALL) || term_is(term, OP_EXISTS))
        return;
    if (term_is(term, OP_ITE) || term_is(term, OP_FIELD) || term_is(term, OP_NAME))
        terms_push(k, parts, term);
    FOR_EACH(part, term_children(term))
        gather(k, part, parts);
}

/* A command that reads much as the proc's reads list does, so that it is often only just allowed, or only just not. */
static const Term *echo(Spot s, const Declaration *proc)
{
    Kernel *k = s.k;
    Terms parts = {0};
    gather(k, proc->clauses.reads[LEFT], &parts);
    if (!parts.count)
        return term_constant(k, OP_SKIP);
    const Term *part = parts.items[spot_below(&s, (int)parts.count)], *arms[2];
    for (size_t i = 0; i < 2; i++) {
        const Term *value = term_is(part, OP_ITE) ? part->child[1 + (i ^ spot_chance(&s, 10))] : part;
        if (value->type == type_called(k, "Node") && spot_chance(&s, 50))
            value = term_make(k, (Head){.op = OP_FIELD, .name = name_intern(k, "val")}, TERMS(value));
        const Term *stored = type_is_written(value->type) ? target(s, proc, value->type) : NULL;
        arms[i] = stored ? TERM(k, OP_ASSIGN, stored, value) : term_constant(k, OP_SKIP);
    }
    return term_is(part, OP_ITE) ? TERM(k, OP_IF, part->child[0], arms[0], arms[1]) : arms[0];
}

static const Term *command(Spot s, const Declaration *proc, int depth)
{
    Kernel *k = s.k;
    const Type *type = spot_chance(&s, 8) ? type_called(k, "map") : phrase_type(&s),
               *truth = type_called(k, "bool");
    const Term *stored = target(s, proc, type), *skip = term_constant(k, OP_SKIP);
    switch (spot_below(&s, depth > 0 ? 16 : 8)) {
    case 0:
    case 1:
    case 2: return stored ? TERM(k, OP_ASSIGN, stored, phrase(s, type, spot_below(&s, 3))) : skip;
    case 3:
    case 4:
        if (!stored || !type->tag)
            return skip;
        return term_make(k, (Head){.op = OP_NEW, .annotation = type},
                         type->kind == TYPE_ARRAY ? TERMS(stored, phrase(s, type->element, 0))
                                                  : TERMS(stored));
    case 5: return call(s, proc);
    case 6:
    case 7: return echo(s, proc);
    case 8: return TERM(k, OP_WHILE, phrase(s, truth, 1), command(s, proc, depth - 1));
    case 9:
    case 10:
        return TERM(k, OP_IF, phrase(s, truth, 1), command(s, proc, depth - 1), command(s, proc, depth - 1));
    default: return command_sequence(k, command(s, proc, depth - 1), command(s, proc, depth - 1));
    }
}

/* With `like`, it has that proc's signature. */
static const Declaration *invent_proc(Spot s, const char *name, const Declaration *like, bool has_body)
{
    Terms pool = model_variables(s.k);
    const Terms parameters = like ? like->parameters : take(&s, &pool, 50, false),
                results = like ? like->results : take(&s, &pool, 25, false);
    Declaration *d = statement_declare(s.k, DECLARE_PROC, name, NULL, parameters, results);
    if (spot_chance(&s, 70))
        invent_clauses(s, &d->clauses, (const Declaration *[]){d, NULL});
    if (!has_body)
        return d;
    d->locals = like ? NO_TERMS : take(&s, &pool, 40, false);
    s = spot_with(with_globals(s), terms_join(s.k, parameters, terms_join(s.k, results, d->locals)), LEFT);
    s.command = true;
    d->body = command(s, d, 2);
    return d;
}

static void invent_theorem(Spot s, DeclarationKind kind, const char *name, const Term *left,
                           const Term *right)
{
    Declaration *d = statement_declare(s.k, kind, name, NULL, NO_TERMS, NO_TERMS);
    d->sides[LEFT] = left;
    d->sides[RIGHT] = right;
    invent_clauses(s, &d->clauses,
                   (const Declaration *[]){left->head.name->callable, right->head.name->callable});
}

/* Several of the names are keywords elsewhere. */
void invent_statement(Kernel *k, GRand *random)
{
    Spot s = {k, random, .side = LEFT};
    declare_world(k);
    if (spot_chance(&s, 40))
        invent_function(s, "by", true);
    if (spot_chance(&s, 40))
        invent_function(s, "peek", false);
    for (int i = spot_below(&s, 4); i > 1; i--)
        invent_relation(s, i == 2 ? "R" : "lemma");
    if (spot_chance(&s, 20))
        statement_declare(k, DECLARE_AXIOM, "include", NULL, NO_TERMS, NO_TERMS)->body =
            phrase((Spot){k, random, .side = LEFT, .stateless = true}, type_called(k, "bool"), 2);
    const Declaration *bare = spot_chance(&s, 40) ? invent_proc(s, "use", NULL, false) : NULL;
    const Declaration *first = invent_proc(s, "fix", spot_chance(&s, 50) ? bare : NULL, true);
    const Declaration *second = spot_chance(&s, 40) ? invent_proc(s, "cases", NULL, true) : first;
    Terms links = {0};
    if (bare && first->parameters.items == bare->parameters.items && spot_chance(&s, 50))
        terms_push(
            k, &links,
            term_make(k, (Head){.op = OP_LINK, .name = bare->name}, TERMS(routine(k, first, NO_TERMS))));
    if (spot_chance(&s, 70))
        invent_theorem(s, DECLARE_THEOREM, "same", routine(k, first, NO_TERMS), routine(k, second, links));
    if (bare && spot_chance(&s, 40))
        invent_theorem(s, DECLARE_HYPOTHESIS, "same'", routine(k, bare, NO_TERMS),
                       routine(k, bare, NO_TERMS));
}
