#include "checker/logic/logic.h"

typedef struct {
    const Term *name;
    Terms routines[USE_MAY_READ + 1]; /* by their answer; one still being examined counts as USE_MAY_READ */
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
                   ? USE_MAY_READ
                   : USE_LEAVES;
    }
    for (Use use = USE_ASSIGNS; use <= USE_MAY_READ; use++)
        if (terms_contain(k, search->routines[use], routine))
            return use;
    terms_push(k, &search->routines[USE_MAY_READ], routine);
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
            return USE_ASSIGNS;
        return occurs(k, name, command) ? USE_MAY_READ : USE_LEAVES;
    case OP_INVOKE:
        if (occurs(k, name, part[2]))
            return USE_MAY_READ;
        first = name->head.name->global == name ? routine_use(k, search, part[0], depth) : USE_LEAVES;
        if (first != USE_LEAVES || !occurs(k, name, part[1]))
            return first;
        return terms_contain(k, term_children(part[1]), name) ? USE_ASSIGNS : USE_MAY_READ;
    case OP_SEQ:
        first = first_use(k, search, part[0], depth);
        return first == USE_LEAVES ? first_use(k, search, part[1], depth) : first;
    case OP_IF:
    case OP_WHILE:
        first = first_use(k, search, part[1], depth);
        second = term_is(command, OP_IF) ? first_use(k, search, part[2], depth) : USE_LEAVES;
        if (occurs(k, name, part[0]))
            return USE_MAY_READ;
        return first > second ? first : second;
    case OP_BLOCK:
        return terms_contain(k, term_children(part[0]), name) ? USE_ASSIGNS
                                                              : first_use(k, search, part[1], depth);
    case OP_ROUTINE: return routine_use(k, search, command, depth);
    default: return USE_LEAVES;
    }
}

Use command_use(Kernel *k, const Term *command, const Term *name)
{
    return first_use(k, &(Search){.name = name}, command, 0);
}
