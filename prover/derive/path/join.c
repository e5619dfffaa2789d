#include "prover/derive/path/join.h"

const Proof *lemma_from_false(Kernel *k, const Term *formula)
{
    const Term *anything = logical_new(k, "anything", LEFT, 0, type_basic(k, TYPE_BOOL));
    const Proof *law = proof_law(k, "false implies anything", (Theory){0}, TERMS(anything),
                                 TERM(k, OP_IMPLIES, term_constant(k, OP_FALSE), anything));
    return proof_instance(k, law, TERMS(formula));
}

/* The names at a join, and what each stands for in each live branch. */
typedef struct {
    Prover *prover;
    Branch *live[MAX_BRANCHES];
    size_t count;
    Terms names, meanings; /* each meaning is an OP_LIST, by branch */
} Join;

/* Place i is that of a variable, or past those, of a half of the ghost. */
static const Term *joined_value(Join *join, size_t i, const Term *like)
{
    Kernel *k = join->prover->k;
    Terms values = {0};
    bool differ = false;
    for (size_t b = 0; b < join->count; b++) {
        const Path *fork = &join->live[b]->path;
        terms_push(k, &values,
                   i < fork->values.count ? fork->values.items[i] : fork->ghost[i - fork->values.count]);
        differ |= values.items[b] != values.items[0];
    }
    if (!differ)
        return values.items[0];
    const Term *meaning = term_list(k, OP_LIST, values);
    for (size_t n = 0; n < join->meanings.count; n++)
        if (join->meanings.items[n] == meaning)
            return join->names.items[n];
    const Term *name = variable_new(join->prover, like);
    terms_push(k, &join->meanings, meaning);
    terms_push(k, &join->names, name);
    g_hash_table_insert(join->prover->meanings, (void *)name, (void *)meaning);
    return name;
}

/* The term with each name in place of what it means in branch b: all of them, or those of the heap alone. */
static const Term *with_names(const Join *join, size_t b, const Term *term, bool heap_alone, uint32_t stamp)
{
    Kernel *k = join->prover->k;
    if (!(term->has & HAS_LOGICAL))
        return term;
    if (!term_visit(k, term, stamp))
        return term->note.result;
    for (size_t n = 0; n < join->names.count; n++)
        if (join->meanings.items[n]->child[b] == term &&
            !(heap_alone && (type_is_plain(term->type) || type_is_reference(term->type))))
            return term_note(term)->result = join->names.items[n];
    Terms parts = {0};
    FOR_EACH(part, term_children(term))
        terms_push(k, &parts, with_names(join, b, part, heap_alone, stamp));
    return term_note(term)->result = term_make(k, term->head, parts);
}

static bool is_known_in_all(const Join *join, const Term *formula)
{
    Kernel *k = join->prover->k;
    for (size_t b = 0; b < join->count; b++) {
        Terms values = {0};
        FOR_EACH(meaning, join->meanings)
            terms_push(k, &values, meaning->child[b]);
        if (!path_is_evident(&join->live[b]->path, term_substitute(k, formula, join->names, values)))
            return false;
    }
    return true;
}

/* The solver would have to prove such a fact again in each case, from the same fact. One without quantifiers or
 * predicates is no trouble to it. */
static const Term *common_facts(const Join *join, size_t first)
{
    Kernel *k = join->prover->k;
    Terms common = {0};
    for (size_t b = 0; b < join->count; b++) {
        const Terms facts = join->live[b]->path.facts;
        for (size_t i = first; i < facts.count; i++)
            for (int heap_alone = 0; formula_needs_instances(k, facts.items[i]) && heap_alone < 2;
                 heap_alone++) {
                const Term *named = with_names(join, b, facts.items[i], heap_alone, stamp_new(k));
                if (!terms_contain(k, common, named) && is_known_in_all(join, named))
                    terms_push(k, &common, named);
            }
    }
    return term_and_all(k, common);
}

/* The state after the join, as a fork of `path` that has no legs. */
static Path joined_path(const Path *path, Join *join)
{
    Kernel *k = path->k;
    Path after = path_fork(path, path->side, NULL, 0);
    const size_t count = path->values.count;
    if (join->count) {
        for (size_t i = 0; i < count; i++)
            after.values.items[i] = joined_value(join, i, path->activation->variables.items[i]);
        FOR_SIDES(side)
            after.ghost[side] = joined_value(join, count + side, state_refperm(k, side));
    }
    const Term *cases = NULL;
    for (size_t b = 0; b < join->count; b++) {
        const Term *one = join->live[b]->path.since;
        for (size_t n = 0; n < join->names.count; n++)
            one = term_and(k, one, TERM(k, OP_EQ, join->names.items[n], join->meanings.items[n]->child[b]));
        cases = cases ? TERM(k, OP_OR, cases, one) : one;
        FOR_EACH(variable, join->live[b]->path.opened)
            terms_push(k, &after.opened, variable);
    }
    FOR_EACH(name, join->names)
        terms_push(k, &after.opened, name);
    const Term *common = common_facts(join, path->facts.count);
    path_add_fact(&after, term_and(k, cases ? cases : term_constant(k, OP_FALSE), common));
    return after;
}

Path join_branches(const Path *path, Branch *branches, size_t count)
{
    Kernel *k = path->k;
    Join join = {.prover = path->prover};
    for (size_t b = 0; b < count; b++)
        if (!branches[b].absurd)
            join.live[join.count++] = &branches[b];
    const Path after = joined_path(path, &join);
    const Term *assertion = path_assertion(&after),
               *post = term_quantify(k, OP_SOME, after.opened, assertion);
    for (size_t b = 0; b < join.count; b++) {
        const Path *fork = &join.live[b]->path;
        Opening opening = {after.opened, terms_copy(k, after.opened), {0}};
        for (size_t n = 0; n < join.names.count; n++)
            opening.witnesses.items[after.opened.count - join.names.count + n] =
                join.meanings.items[n]->child[b];
        join.live[b]->proof =
            path_close(fork, post, opening_lemma(k, path_assertion(fork), assertion, &opening));
    }
    for (size_t b = 0; b < count; b++)
        if (branches[b].absurd)
            branches[b].proof = proof_to(k, branches[b].absurd, post, PROOFS(lemma_from_false(k, post)));
    return after;
}
