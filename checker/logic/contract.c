#include "checker/logic/logic.h"

static const Term *conjunction(Kernel *k, const Scope *scope, Side side, Terms clauses)
{
    const Term *all = term_constant(k, OP_TRUE);
    FOR_EACH(clause, clauses) {
        REQUIRE(k, clause->type->kind == TYPE_BOOL, "a clause is no formula");
        all = term_and(k, all, meaning(k, scope, side, clause));
    }
    return all;
}

const Term *proc_requires(Kernel *k, const Declaration *proc, Side side)
{
    return conjunction(k, &(Scope){.proc = {proc, proc}}, side, proc->clauses.requires);
}

/* Adds an entry with this region for each of these left variables, taken on `side`. */
static void add_each(Kernel *k, Terms *entries, Op mode, Side side, Terms variables, const Term *region)
{
    FOR_EACH(variable, variables)
        terms_push(k, entries, effect_entry(k, mode, state_on(k, variable, side), region));
}

static void add_locations(Kernel *k, Terms *entries, const Scope *scope, Op mode, Side side, const Term *list,
                          Footprint kind)
{
    REQUIRE(k, term_is(list, OP_LIST), "an effect clause is no list");
    FOR_EACH(location, term_children(list)) {
        if (term_is(location, OP_IMAGE)) {
            const Term *region = meaning(k, scope, side, location->child[0]);
            add_each(k, entries, mode, side, state_fields(k, location->head.name, LEFT), region);
            if (mode == OP_READS) /* framed reads */
                footprint_add(k, entries, region, side, kind);
            continue;
        }
        REQUIRE(k,
                term_is(location, OP_ALLOC) ||
                    (term_is(location, OP_NAME) && location->head.name->global == location),
                "an effect lists something other than a global, alloc or an image");
        terms_push(k, entries, effect_on(k, mode, meaning(k, scope, side, location)));
        if (mode == OP_WRITES && term_is(location, OP_ALLOC)) /* the fields of new objects are never listed */
            add_each(k, entries, mode, side, k->heap, term_constant(k, OP_SET));
    }
}

const Term *effects_declared(Kernel *k, const Declaration *declaration, Side about, Footprint kind)
{
    const bool is_proc = declaration->kind == DECLARE_PROC;
    const Terms all_state = terms_join(k, TERMS(state_alloc(k, LEFT)), terms_join(k, k->globals, k->heap));
    const Clauses *clauses = &declaration->clauses;
    Terms entries = {0};
    FOR_SIDES_OF(side, is_proc ? about : BOTH) {
        const Declaration *proc = is_proc ? declaration : declaration->sides[side]->head.name->callable;
        for (Op mode = OP_READS; mode <= OP_WRITES; mode++) {
            const Term *list = (mode == OP_READS ? clauses->reads : clauses->writes)[is_proc ? LEFT : side];
            if (list)
                add_locations(k, &entries, &(Scope){.proc = {proc, proc}}, mode, side, list, kind);
            else if (!is_proc || proc->body)
                add_each(k, &entries, mode, side, all_state, term_constant(k, OP_EVERYTHING));
        }
    }
    return term_list(k, OP_EFFECTS, entries);
}

const Term *contract_of(Kernel *k, const Declaration *declaration)
{
    const Term *run[2] = {declaration->sides[LEFT], declaration->sides[RIGHT]};
    const Side about = declaration->kind == DECLARE_PROC ? LEFT : BOTH;
    if (about == LEFT) {
        run[LEFT] = term_make(k, (Head){.op = OP_ROUTINE, .name = declaration->name}, NO_TERMS);
        run[RIGHT] = term_constant(k, OP_SKIP);
    }
    const Scope first = {
        .proc = {run[LEFT]->head.name->callable, about == BOTH ? run[RIGHT]->head.name->callable : NULL}};
    const Scope last = {.proc = {first.proc[LEFT], first.proc[RIGHT]}, .results = true, .old = true};
    const Term *pre = conjunction(k, &first, about, declaration->clauses.requires);
    const Term *post = conjunction(k, &last, about, declaration->clauses.ensures);

    FOR_SIDES(side) {
        /* A call outside the proc's own `requires` faults, whatever a hypothesis says. */
        if (declaration->kind == DECLARE_HYPOTHESIS)
            pre = term_and(k, pre, proc_requires(k, first.proc[side], side));
        /* Parameters keep their first values, and only under those names do they mean something to a caller. */
        for (size_t i = 0; first.proc[side] && i < first.proc[side]->parameters.count; i++) {
            const Term *parameter = state_variable(k, first.proc[side]->parameters.items[i], side);
            post = term_replace(k, post, parameter, state_entry(k, parameter));
        }
    }
    FOR_EACH(entry, term_variables(k, post, HAS_LOGICAL))
        pre = term_and(k, pre, TERM(k, OP_EQ, state_on(k, entry, entry->head.side), entry));
    const Clauses *c = &declaration->clauses;
    const uint32_t faults =
        c->refines ? CONTRACT_FOLLOWS + CONTRACT_EXCUSED * (1U << LEFT) : CONTRACT_EXCUSED * c->unless;
    const Head head = {.op = OP_CONTRACT, .number = faults + (c->terminates ? CONTRACT_TOTAL : 0)};
    /* Where a footprint is inexact, err towards claiming more and assuming less. */
    const Term *effects = effects_declared(
        k, declaration, LEFT, declaration_is_claim(declaration) ? FOOTPRINT_LEAST : FOOTPRINT_COARSE);
    return term_make(k, head, TERMS(run[LEFT], run[RIGHT], pre, post, effects, term_constant(k, OP_LIST)));
}
