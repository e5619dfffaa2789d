#include "prover/search/code/code.h"

#include "prover/run/verdict.h"

Side claim_sides(const Search *s)
{
    return s->claim->declaration->kind == DECLARE_THEOREM ? BOTH : LEFT;
}

const Term *claim_routine(Search *s, Side side)
{
    const Declaration *claim = s->claim->declaration;
    return linked_routine(s, side, claim->sides[side] ? routine_proc(claim->sides[side]) : claim);
}

const Term *linked_routine(Search *s, Side side, const Declaration *proc)
{
    const Term *own = s->claim->declaration->sides[side];
    const Terms links = own && proc->body ? term_children(own) : NO_TERMS;
    return term_make(s->k, (Head){.op = OP_ROUTINE, .name = proc->name}, links);
}

const Term *unlinked_routine(Search *s, const Declaration *proc)
{
    return term_make(s->k, (Head){.op = OP_ROUTINE, .name = proc->name}, NO_TERMS);
}

const Term *callee_of(Search *s, const Term *invocation, const Term *caller)
{
    const Term *callee = invocation->child[0];
    for (size_t i = 0; i < caller->count; i++)
        if (caller->child[i]->head.name == invocation->child[0]->head.name)
            callee = caller->child[i]->child[0];
    return routine_proc(callee)->body ? term_make(s->k, callee->head, term_children(caller)) : callee;
}

const Block *routine_block(const Search *s, const Term *routine)
{
    return program_unit(s->program, routine_proc(routine))->body;
}

bool routines_are_related(const Search *s, const Term *left, const Term *right)
{
    for (const Declaration *d = s->k->declarations; d; d = d->next) {
        const bool usable = d->kind == DECLARE_HYPOTHESIS ||
                            (d->kind == DECLARE_THEOREM && d->index <= s->claim->declaration->index);
        if (usable && d->sides[LEFT]->head.name == left->head.name &&
            d->sides[RIGHT]->head.name == right->head.name)
            return true;
    }
    return false;
}

Side sides_in_view(const Term *const routine[2])
{
    return !routine[RIGHT] ? LEFT : !routine[LEFT] ? RIGHT : BOTH;
}

bool routine_sees(const Term *routine, const Term *variable)
{
    const Declaration *proc = routine_proc(routine);
    return is_global(variable) || list_has(proc->parameters, variable) || list_has(proc->results, variable) ||
           list_has(proc->locals, variable);
}

bool name_is_taken(Search *s, const Term *const routine[2], const Name *name)
{
    FOR_SIDES(side) {
        const Declaration *proc = routine[side] ? routine_proc(routine[side]) : NULL;
        if (proc && (names_find(s->k, proc->parameters, name) || names_find(s->k, proc->results, name) ||
                     names_find(s->k, proc->locals, name)))
            return true;
    }
    return name->global || name->callable;
}

const Stmt *fix_new(Search *s, const Term *const routine[2], const Term *value, Place place)
{
    const Name *name = NULL;
    while (!name || name_is_taken(s, routine, name)) {
        char text[24];
        g_snprintf(text, sizeof text, "fixed%u", ++s->fixes);
        name = name_intern(s->k, text);
    }
    Stmt *fix = stmt_new(s, STMT_FIX, place);
    /* A written `fix` of the same name has a small number. */
    fix->command = term_make(
        s->k, (Head){.op = OP_LOGICAL, .name = name, .number = UINT16_MAX, .annotation = value->type->sort},
        NO_TERMS);
    fix->formula = value;
    return fix;
}

bool left_leads(const Search *s)
{
    return claim_excuses(s->claim->declaration, LEFT) && !claim_excuses(s->claim->declaration, RIGHT);
}
