/* Names values, and so turns a formula about the state into facts. */
#include "prover/derive/path/path.h"

/* Collects the conjuncts of `named`, with a new variable for each existential among them. `actual` is the same
 * formula with witnesses in place of those variables. */
static void open_existentials(Path *path, const Term *named, const Term *actual, Opening *opening,
                              Terms *conjuncts)
{
    Kernel *k = path->k;
    if (term_is(named, OP_AND)) {
        for (size_t i = 0; i < 2; i++)
            open_existentials(path, named->child[i], actual->child[i], opening, conjuncts);
        return;
    }
    if (!term_is(named, OP_SOME)) {
        terms_push(k, conjuncts, named);
        return;
    }
    const bool is_later = formula_is_later(named);
    const Term *maps[2];
    for (Side side = LEFT; side <= (is_later ? RIGHT : LEFT); side++) {
        const Term *variable = variable_new(path->prover, is_later ? state_refperm(k, side) : named);
        const Proof *witnessed = proof_skolemise(k, actual);
        terms_push(k, &opening->variables, variable);
        terms_push(k, &opening->witnesses, TERM(k, OP_WITNESS, actual));
        proofs_push(k, &opening->facts, witnessed);
        named = term_instantiate(k, named, TERMS(variable));
        actual = witnessed->says->fact->child[1];
        if (is_later)
            terms_push(k, &path->refperms, variable);
        maps[side] = variable;
    }
    /* An extension of which nothing is said is no better than the ghost that there is. */
    if (is_later && !term_mentions(k, named->child[1]->child[1], TERMS(maps[LEFT], maps[RIGHT]))) {
        named = named->child[1]->child[1];
        actual = actual->child[1]->child[1];
    } else if (is_later && path->activation->grows) {
        memcpy(path->ghost, maps, sizeof maps);
    }
    open_existentials(path, named, actual, opening, conjuncts);
}

/* Takes out of the conjuncts each `x == t` for a changed x that they mention nowhere else: x needs no name. */
static Terms take_definitions(Kernel *k, Terms *conjuncts, Terms changed, Naming naming)
{
    Terms definitions = {0}, rest = {0}, elsewhere = {0};
    FOR_EACH(conjunct, *conjuncts) {
        const bool defines = term_is(conjunct, OP_EQ) && term_is(conjunct->child[0], OP_STATE) &&
                             !terms_contain(k, definitions, conjunct->child[0]);
        if (defines)
            terms_push(k, &definitions, conjunct->child[0]);
        terms_push(k, &elsewhere, defines ? conjunct->child[1] : conjunct);
    }
    const Terms mentioned = term_variables(k, term_list(k, OP_LIST, elsewhere), HAS_STATE);
    definitions = NO_TERMS;
    FOR_EACH(conjunct, *conjuncts) {
        const Term *x = term_is(conjunct, OP_EQ) ? conjunct->child[0] : NULL;
        const bool defines =
            x && naming != NAME_BY_ENTRY && terms_contain(k, changed, x) && !terms_contain(k, mentioned, x) &&
            (naming == WITHOUT_WELL_FORMEDNESS || !state_is(x, STATE_ALLOC)); /* which that mentions */
        terms_push(k, defines ? &definitions : &rest, conjunct);
    }
    *conjuncts = rest;
    return definitions;
}

static bool has_objects(const Path *path)
{
    FOR_EACH(variable, path->activation->variables)
        if (state_is(variable, STATE_VARIABLE) && variable->type->kind == TYPE_REGION)
            return true;
    return path->k->object_types > 0;
}

Opening path_open(Path *path, const Term *news, Terms changed, Naming naming)
{
    Kernel *k = path->k;
    Opening opening = {0};
    Terms conjuncts = {0}, defined = {0}, named = {0};
    open_existentials(path, news, news, &opening, &conjuncts);
    const Terms definitions = take_definitions(k, &conjuncts, changed, naming);
    FOR_EACH(definition, definitions)
        terms_push(k, &defined, definition->child[0]);
    FOR_EACH(variable, changed) {
        if (terms_contain(k, defined, variable))
            continue;
        const Term *name =
            naming == NAME_BY_ENTRY ? state_entry(k, variable) : variable_new(path->prover, variable);
        terms_push(k, &named, variable);
        terms_push(k, &opening.variables, name);
        terms_push(k, &opening.witnesses, variable);
        path_set(path, variable, name);
    }
    FOR_EACH(definition, definitions)
        path_set(path, definition->child[0], path_value(path, definition->child[1]));
    const bool with_objects = naming != WITHOUT_WELL_FORMEDNESS && has_objects(path);
    FOR_EACH(variable, named)
        if ((with_objects && !type_is_plain(variable->type)) || type_is_ranged(variable->type)) {
            const Proof *fact = proof_by(k, RULE_WELL_FORMED, LEFT, NO_PROOFS, TERMS(variable));
            proofs_push(k, &opening.facts, fact);
            path_add_fact(path, path_value(path, fact->says->fact));
        }
    path_add_fact(path, path_value(path, term_and_all(k, conjuncts)));
    return opening;
}

/* Chain substitutes the first equation that it finds for a variable, and that has to be the frame's. */
static bool has_rival_equation(Kernel *k, const Term *news, Terms changed)
{
    if (term_is(news, OP_AND))
        return has_rival_equation(k, news->child[0], changed) ||
               has_rival_equation(k, news->child[1], changed);
    return term_is(news, OP_EQ) && term_is(news->child[0], OP_STATE) && !(news->child[1]->has & HAS_STATE) &&
           !terms_contain(k, changed, news->child[0]);
}

Opening path_advance(Path *path, const Term *reached, const Term *news, Terms changed, Naming naming)
{
    Kernel *k = path->k;
    if (has_rival_equation(k, news, changed)) {
        const Term *ordered = term_and(k, path_frame(path, changed), news);
        path_add_weakening(path, reached, proof_chain(k, reached, ordered, NO_PROOFS));
        reached = ordered;
    }
    const Opening opening = path_open(path, news, changed, naming);
    path_arrive(path, reached, &opening);
    return opening;
}

void path_share(Path *path, size_t first)
{
    const Term *before = path_assertion(path);
    const Terms old = terms_copy(path->k, path->values);
    for (size_t f = first; f < path->facts.count; f++) {
        const Term *fact = path->facts.items[f];
        if (!term_is(fact, OP_EQ) || !(fact->child[0]->has & HAS_LOGICAL) || fact->child[0]->count ||
            !type_is_plain(fact->child[0]->type))
            continue;
        for (size_t i = 0; i < old.count; i++)
            if (old.items[i] == fact->child[0] && path->values.items[i] == old.items[i])
                path->values.items[i] = fact->child[1];
    }
    if (path_assertion(path) != before)
        path_arrive(path, before, &(Opening){0});
}

void path_name(Path *path, const Term *name, const Term *value)
{
    const Term *before = path_assertion(path);
    path_add_fact(path, TERM(path->k, OP_EQ, name, value));
    g_hash_table_insert(path->prover->meanings, (void *)name, (void *)TERM(path->k, OP_LIST, value));
    for (size_t i = 0; value->count && i < path->values.count; i++)
        path->values.items[i] = path->values.items[i] == value ? name : path->values.items[i];
    FOR_SIDES(side)
        path->ghost[side] = value->count && path->ghost[side] == value ? name : path->ghost[side];
    path_arrive(path, before, &(Opening){TERMS(name), TERMS(value), {0}});
}
