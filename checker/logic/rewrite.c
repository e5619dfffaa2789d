#include "checker/logic/logic.h"

const Term *biprogram_project(Kernel *k, const Term *biprogram, Side side)
{
    const Term *const *part = biprogram->child, *first;
    kernel_spend(k, 1);
    REQUIRE(k, biprogram->type->kind == TYPE_BIPROGRAM, "a biprogram was expected");
    switch (biprogram->head.op) {
    case OP_SPLIT: return part[side];
    case OP_SYNC: return part[0];
    case OP_BI_SEQ:
        first = biprogram_project(k, part[0], side);
        return command_sequence(k, first, biprogram_project(k, part[1], side));
    case OP_BI_IF:
        first = biprogram_project(k, part[2], side);
        return TERM(k, OP_IF, part[side], first, biprogram_project(k, part[3], side));
    default: /* OP_BI_WHILE */ return TERM(k, OP_WHILE, part[side], biprogram_project(k, part[4], side));
    }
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
static bool narrows(Kernel *k, const Term *narrower, const Term *loop, const Term *tests[2])
{
    if (!term_is(narrower, OP_WHILE) || narrower->child[1] != loop->child[1])
        return false;
    for (const Term *test = narrower->child[0]; term_is(test, OP_AND); test = test->child[0]) {
        kernel_spend(k, 1);
        if (test->child[0] == loop->child[0]) {
            tests[0] = loop->child[0];
            tests[1] = narrower->child[0];
            return true;
        }
    }
    return false;
}

static bool rewrites_start(Kernel *k, const Term *from, const Term *to, const Term *tests[2])
{
    const Term *loop = command_first(from), *start = command_first(to), *skip = term_constant(k, OP_SKIP);
    if (term_is(start, OP_IF) && term_is(start->child[0], OP_TRUE) && start->child[2] == skip &&
        command_sequence(k, start->child[1], command_rest(k, to)) == from)
        return true;
    if (!term_is(loop, OP_WHILE))
        return false;
    if (command_rest(k, to) == from) /* peeled, or cut in two */
        return start == TERM(k, OP_IF, loop->child[0], loop->child[1], skip) ||
               narrows(k, start, loop, tests);
    if (!term_is(start, OP_WHILE) || start->child[0] != loop->child[0] ||
        command_rest(k, to) != command_rest(k, from))
        return false;
    const Term *inner = start->child[1];
    for (; term_is(inner, OP_SEQ); kernel_spend(k, 1))
        inner = inner->child[1];
    return start->child[1] == command_sequence(k, loop->child[1], inner) && narrows(k, inner, loop, tests);
}

bool command_rewrites(Kernel *k, const Term *from, const Term *to, const Term *tests[2])
{
    kernel_spend(k, 1);
    if (rewrites_start(k, from, to, tests))
        return true;
    const Term *old = command_first(from), *new = command_first(to);
    if (old == new)
        return !term_is(old, OP_SKIP) &&
               command_rewrites(k, command_rest(k, from), command_rest(k, to), tests);
    if (command_rest(k, from) != command_rest(k, to) || old->head.op != new->head.op ||
        !(term_is(old, OP_IF) || term_is(old, OP_WHILE)) || old->child[0] != new->child[0])
        return false;
    if (term_is(old, OP_IF) && old->child[2] != new->child[2])
        return old->child[1] == new->child[1] && command_rewrites(k, old->child[2], new->child[2], tests);
    return command_rewrites(k, old->child[1], new->child[1], tests);
}
