#include "prover/run/formula/environment.h"

#include "prover/run/evaluate.h"

Environment clause_environment(const Machine *m)
{
    return (Environment){.side = machine_sides(m), .frame = SEES_SIGNATURE};
}

Side binder_side(const Term *variable, Side side, Terms others)
{
    if (!type_is_plain(variable->type))
        return side;
    FOR_EACH(other, others)
        if (other->head.name == variable->head.name)
            return side;
    return BOTH;
}

/* Binds `formals` to the arguments, read in `outer`, which must last as long as the binders. */
static void bind(Machine *m, Environment *inner, Terms formals, const Term *arguments,
                 const Environment *outer, Side side, Terms others)
{
    Binder *binders = ARENA_NEW(&m->arena, Binder, formals.count);
    for (size_t i = 0; i < formals.count; i++) {
        const Term *formal = formals.items[i], *argument = arguments->child[i];
        const bool stopped = outer->command && m->run[outer->side].end != RUN_ENDED;
        binders[i] = (Binder){formal,
                              side == BOTH ? BOTH : binder_side(formal, side, others),
                              stopped ? UNKNOWN : value_of(m, outer, argument),
                              argument,
                              outer,
                              .next = inner->binders};
        inner->binders = &binders[i];
    }
}

const Term *env_look_inside(Machine *m, const Environment *env, const Term *term, Environment *inner)
{
    *inner = *env;
    switch (term->head.op) {
    case OP_OLD: inner->old = true; return term->child[0];
    case OP_LEFT: inner->side = LEFT; return term->child[0];
    case OP_RIGHT: inner->side = RIGHT; return term->child[0];
    case OP_NAME: {
        const Binder *binder = env_binder(env, term);
        if (!binder || !binder->argument)
            return NULL;
        *inner = *binder->outer;
        return binder->argument;
    }
    case OP_CALL:
    case OP_RELATION: break;
    default: return NULL;
    }
    const Declaration *callee = term->head.name->callable;
    if (!callee->body)
        return NULL;
    inner->binders = NULL;
    inner->frame = SEES_NO_FRAME;
    inner->command = false;
    if (term_is(term, OP_CALL)) {
        bind(m, inner, callee->parameters, term, env, BOTH, NO_TERMS);
        return callee->body;
    }
    const Terms formals[2] = {callee->parameters, callee->results};
    FOR_SIDES(side) {
        Environment *outer = ARENA_COPY(&m->arena, env, 1);
        outer->side = side;
        bind(m, inner, formals[side], term->child[side], outer, side, formals[other_side(side)]);
    }
    return callee->body;
}
