#include "checker/logic/logic.h"

/* Marks what a run of `term` can come to, under the links of `routine` or of any routine in it. True if that has a proc
 * with a `requires` and no body. */
static bool reach(Kernel *k, const Term *routine, const Term *term, uint32_t stamp, size_t depth)
{
    REQUIRE(k, depth <= MAX_TERM_DEPTH, "calls are nested more than %d deep", MAX_TERM_DEPTH);
    if (!term || type_is_value(term->type) || !term_visit(k, term, stamp))
        return false;
    bool found = false;
    FOR_EACH(part, term_children(term))
        found |= reach(k, routine, part, stamp, depth + 1);
    if (!term_is(term, OP_ROUTINE))
        return found;
    const Declaration *proc = term->head.name->callable;
    const Term *link = names_find(k, term_children(routine), proc->name);
    return reach(k, routine, link ? link : proc->body, stamp, depth + 1) || found ||
           (!proc->body && proc->clauses.requires.count);
}

bool command_meets_requires(Kernel *k, const Term *command)
{
    return reach(k, term_constant(k, OP_SKIP), command, stamp_new(k), 0);
}

/* The callee keeps only the links that matter to it, so that calls that mean the same are the same term. */
static const Term *reached(Kernel *k, const Term *routine, const Term *callee)
{
    const Term *link = names_find(k, term_children(routine), callee->head.name);
    callee = link ? link->child[0] : callee;
    const uint32_t stamp = stamp_new(k);
    if (routine->count)
        reach(k, routine, callee->head.name->callable->body, stamp, 0);
    Terms links = {0};
    FOR_EACH(candidate, term_children(routine))
        if (candidate->note.stamp == stamp)
            terms_push(k, &links, candidate);
    return term_make(k, callee->head, links);
}

/* A temporary's name is no identifier, so no program has a variable of that name. */
static const Term *temporary(Kernel *k, size_t number, const Type *type, Terms *temporaries)
{
    const Term *name = term_name(k, FORMAT(k, "$%zu", number), type);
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
        const bool is_direct = target && term_is(target, OP_NAME) && !target->head.name->global &&
                               type_includes(target->type, results.items[i]->type);
        terms_push(k, &targets, is_direct ? target : temporary(k, i, results.items[i]->type, temporaries));
        if (target && !is_direct)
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
        const Term *parts[] = {object, command->child[command->count - 1]};
        return TERM(k, OP_SEQ, term_make(k, command->head, (Terms){parts, command->count, 0}),
                    TERM(k, OP_ASSIGN, command->child[0], object));
    }
    if (!term_is(command, OP_SEQ) && !term_is(command, OP_IF) && !term_is(command, OP_WHILE))
        return command;
    const Term *parts[3] = {NULL};
    for (size_t i = 0; i < command->count; i++)
        parts[i] = command_lower(k, command->child[i], routine, temporaries);
    return term_is(command, OP_SEQ) ? command_sequence(k, parts[0], parts[1])
                                    : term_make(k, command->head, (Terms){parts, command->count, 0});
}

const Term *routine_body(Kernel *k, const Term *routine)
{
    REQUIRE(k, term_is(routine, OP_ROUTINE) && routine->head.name->callable->body,
            "a routine with a body was expected");
    const Declaration *proc = routine->head.name->callable;
    Terms variables = terms_join(k, proc->results, proc->locals);
    const Term *body = command_lower(k, proc->body, routine, &variables);
    return TERM(k, OP_BLOCK, term_list(k, OP_LIST, variables), body);
}
