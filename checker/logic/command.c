#include "checker/logic/command.h"

#include <stdio.h>

#include "checker/bounds.h"
#include "checker/logic/contract.h"
#include "checker/logic/effect.h"

static const Term *link_for(Kernel *k, const Term *routine, const Term *callee)
{
    return names_find(k, term_children(routine), callee->head.name);
}

/* Marks the links of `routine` that a run of `command` can come to. */
static void mark_links(Kernel *k, const Term *routine, const Term *command, uint32_t stamp, size_t depth)
{
    REQUIRE(k, depth <= MAX_TERM_DEPTH, "calls are nested more than %d deep", MAX_TERM_DEPTH);
    if (!command || command->type->kind != TYPE_COMMAND || !term_visit(k, command, stamp))
        return;
    if (!term_is(command, OP_ROUTINE)) {
        FOR_EACH(part, term_children(command))
            mark_links(k, routine, part, stamp, depth + 1);
        return;
    }
    const Term *link = link_for(k, routine, command);
    if (link)
        term_visit(k, link, stamp);
    mark_links(k, routine, (link ? link->child[0] : command)->head.name->callable->body, stamp, depth + 1);
}

/* The callee keeps only the links that matter to it, so that calls that mean the same are the same term. */
static const Term *reached(Kernel *k, const Term *routine, const Term *callee)
{
    const Term *link = link_for(k, routine, callee);
    callee = link ? link->child[0] : callee;
    const uint32_t stamp = stamp_new(k);
    if (routine->count)
        mark_links(k, routine, callee->head.name->callable->body, stamp, 0);
    Terms links = {0};
    FOR_EACH(candidate, term_children(routine))
        if (candidate->note.stamp == stamp)
            terms_push(k, &links, candidate);
    return term_make(k, callee->head, links.items, links.count);
}

/* A temporary's name is no identifier, so no program has a variable of that name. */
static const Term *temporary(Kernel *k, size_t number, const Type *type, Terms *temporaries)
{
    char text[32];
    (void)snprintf(text, sizeof text, "$%zu", number);
    const Term *name = term_name(k, text, type);
    if (!terms_contain(k, *temporaries, name))
        terms_push(k, temporaries, name);
    return name;
}

static const Term *lower_call(Kernel *k, const Term *call, const Term *routine, Terms *temporaries)
{
    const Terms results = call->child[0]->head.name->callable->results,
                written = term_children(call->child[1]);
    const Term *stores = term_constant(k, OP_SKIP);
    Terms targets = {0};
    for (size_t i = 0; i < results.count; i++) {
        const Term *target = written.count ? written.items[i] : NULL;
        const bool is_local = target && term_is(target, OP_NAME) && !target->head.name->global;
        terms_push(k, &targets, is_local ? target : temporary(k, i, results.items[i]->type, temporaries));
        if (target && !is_local)
            stores = command_sequence(k, stores, TERM(k, OP_ASSIGN, target, targets.items[i]));
    }
    const Term *callee = reached(k, routine, call->child[0]);
    return command_sequence(k, TERM(k, OP_INVOKE, callee, term_list(k, OP_LIST, targets), call->child[2]),
                            stores);
}

const Term *command_lower(Kernel *k, const Term *command, const Term *routine, Terms *temporaries)
{
    if (term_is(command, OP_INVOKE))
        return lower_call(k, command, routine, temporaries);
    if (term_is(command, OP_NEW) && !term_is(command->child[0], OP_NAME)) {
        const Term *object = temporary(k, 0, command->head.annotation, temporaries);
        const Term *const parts[] = {object, command->child[command->count - 1]};
        return TERM(k, OP_SEQ, term_make(k, command->head, parts, command->count),
                    TERM(k, OP_ASSIGN, command->child[0], object));
    }
    if (!term_is(command, OP_SEQ) && !term_is(command, OP_IF) && !term_is(command, OP_WHILE))
        return command;
    const Term *parts[3] = {NULL};
    for (size_t i = 0; i < command->count; i++)
        parts[i] = command_lower(k, command->child[i], routine, temporaries);
    return term_is(command, OP_SEQ) ? command_sequence(k, parts[0], parts[1])
                                    : term_make(k, command->head, parts, command->count);
}

const Term *routine_body(Kernel *k, const Term *routine)
{
    REQUIRE(k, term_is(routine, OP_ROUTINE) && routine->head.name->callable->body,
            "a routine with a body was expected");
    const Declaration *proc = routine->head.name->callable;
    Terms variables = {0};
    FOR_EACH(result, proc->results)
        terms_push(k, &variables, result);
    FOR_EACH(local, proc->locals)
        terms_push(k, &variables, local);
    const Term *body = command_lower(k, proc->body, routine, &variables);
    return TERM(k, OP_BLOCK, term_list(k, OP_LIST, variables), body);
}

const Term *biprogram_project(Kernel *k, const Term *biprogram, Side side)
{
    const Term *const *part = biprogram->child, *first;
    kernel_spend(k, 1);
    switch (biprogram->head.op) {
    case OP_SPLIT: return part[side];
    case OP_SYNC: return part[0];
    case OP_BI_SEQ:
        first = biprogram_project(k, part[0], side);
        return command_sequence(k, first, biprogram_project(k, part[1], side));
    case OP_BI_IF:
        first = biprogram_project(k, part[2], side);
        return TERM(k, OP_IF, part[side], first, biprogram_project(k, part[3], side));
    case OP_BI_WHILE: return TERM(k, OP_WHILE, part[side], biprogram_project(k, part[4], side));
    default: kernel_fail(k, "a biprogram was expected");
    }
}

/* What a command does first with a variable. MAY_USE is the safe answer. */
typedef enum { ASSIGNS, LEAVES, MAY_USE } Use;

typedef struct {
    const Term *name;
    Terms routines[MAY_USE + 1]; /* by their answer; one still being examined counts as MAY_USE */
} Search;

static bool occurs(Kernel *k, const Term *name, const Term *expression)
{
    kernel_spend(k, 1);
    FOR_EACH(part, term_children(expression))
        if (occurs(k, name, part))
            return true;
    return expression == name;
}

static Use first_use(Kernel *k, Search *search, const Term *command, size_t depth);

static Use routine_use(Kernel *k, Search *search, const Term *routine, size_t depth)
{
    const Declaration *proc = routine->head.name->callable;
    if (!proc->body) {
        const Terms entries = effect_entries(k, proc->assumption->child[CONTRACT_EFFECTS]);
        const bool is_parameter = terms_contain(k, proc->parameters, search->name);
        return is_parameter || effect_region(k, entries, OP_READS, state_variable(k, search->name, LEFT))
                   ? MAY_USE
                   : LEAVES;
    }
    for (Use use = ASSIGNS; use <= MAY_USE; use++)
        if (terms_contain(k, search->routines[use], routine))
            return use;
    terms_push(k, &search->routines[MAY_USE], routine);
    const Use use = first_use(k, search, routine_body(k, routine), depth);
    terms_push(k, &search->routines[use], routine);
    return use;
}

static Use first_use(Kernel *k, Search *search, const Term *command, size_t depth)
{
    const Term *const *part = command->child, *name = search->name;
    Use first, second;
    kernel_spend(k, 1);
    REQUIRE(k, ++depth <= MAX_TERM_DEPTH, "calls are nested more than %d deep", MAX_TERM_DEPTH);
    switch (command->head.op) {
    case OP_ASSIGN:
    case OP_NEW:
        if (part[0] == name && (command->count == 1 || !occurs(k, name, part[1])))
            return ASSIGNS;
        return occurs(k, name, command) ? MAY_USE : LEAVES;
    case OP_INVOKE:
        if (occurs(k, name, part[2]))
            return MAY_USE;
        first = name->head.name->global == name ? routine_use(k, search, part[0], depth) : LEAVES;
        if (first != LEAVES || !occurs(k, name, part[1]))
            return first;
        return terms_contain(k, term_children(part[1]), name) ? ASSIGNS : MAY_USE;
    case OP_SEQ:
        first = first_use(k, search, part[0], depth);
        return first == LEAVES ? first_use(k, search, part[1], depth) : first;
    case OP_IF:
    case OP_WHILE:
        first = first_use(k, search, part[1], depth);
        second = term_is(command, OP_IF) ? first_use(k, search, part[2], depth) : LEAVES;
        if (occurs(k, name, part[0]))
            return MAY_USE;
        return first > second ? first : second;
    case OP_BLOCK:
        return terms_contain(k, term_children(part[0]), name) ? ASSIGNS
                                                              : first_use(k, search, part[1], depth);
    case OP_ROUTINE: return routine_use(k, search, command, depth);
    default: return LEAVES;
    }
}

bool command_assigns_first(Kernel *k, const Term *command, const Term *name)
{
    return first_use(k, &(Search){.name = name}, command, 0) == ASSIGNS;
}

bool command_may_use(Kernel *k, const Term *command, const Term *name)
{
    return first_use(k, &(Search){.name = name}, command, 0) == MAY_USE;
}

const Term *command_first(const Term *command)
{
    return term_is(command, OP_SEQ) ? command->child[0] : command;
}

const Term *command_rest(Kernel *k, const Term *command)
{
    return term_is(command, OP_SEQ) ? command->child[1] : term_constant(k, OP_SKIP);
}

/* `narrower` is `while E && E0 && ... {C}` for the loop `while E {C}`. */
static bool narrows(Kernel *k, const Term *narrower, const Term *loop)
{
    if (!term_is(narrower, OP_WHILE) || narrower->child[1] != loop->child[1])
        return false;
    for (const Term *test = narrower->child[0]; term_is(test, OP_AND); test = test->child[0]) {
        kernel_spend(k, 1);
        if (test->child[0] == loop->child[0])
            return true;
    }
    return false;
}

static bool rewrites_start(Kernel *k, const Term *from, const Term *to)
{
    const Term *loop = command_first(from), *start = command_first(to), *skip = term_constant(k, OP_SKIP);
    if (term_is(start, OP_IF) && term_is(start->child[0], OP_TRUE) && start->child[2] == skip &&
        command_sequence(k, start->child[1], command_rest(k, to)) == from)
        return true;
    if (!term_is(loop, OP_WHILE))
        return false;
    if (command_rest(k, to) == from) /* peeled, or cut in two */
        return start == TERM(k, OP_IF, loop->child[0], loop->child[1], skip) || narrows(k, start, loop);
    if (!term_is(start, OP_WHILE) || start->child[0] != loop->child[0] ||
        command_rest(k, to) != command_rest(k, from))
        return false;
    const Term *inner = start->child[1];
    for (; term_is(inner, OP_SEQ); kernel_spend(k, 1))
        inner = inner->child[1];
    return narrows(k, inner, loop) && start->child[1] == command_sequence(k, loop->child[1], inner);
}

bool command_rewrites(Kernel *k, const Term *from, const Term *to)
{
    kernel_spend(k, 1);
    if (rewrites_start(k, from, to))
        return true;
    const Term *old = command_first(from), *new = command_first(to);
    if (old == new)
        return !term_is(old, OP_SKIP) && command_rewrites(k, command_rest(k, from), command_rest(k, to));
    if (command_rest(k, from) != command_rest(k, to) || old->head.op != new->head.op ||
        !(term_is(old, OP_IF) || term_is(old, OP_WHILE)) || old->child[0] != new->child[0])
        return false;
    if (term_is(old, OP_IF) && old->child[2] != new->child[2])
        return old->child[1] == new->child[1] && command_rewrites(k, old->child[2], new->child[2]);
    return command_rewrites(k, old->child[1], new->child[1]);
}
