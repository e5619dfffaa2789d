/* `proof by t1, t2, ...`: chains theorems with rTrans. Every middle state is a copy of the left one,
 * with arguments of its own. */
#include "prover/derive/claim/route.h"
#include "prover/derive/walk/call.h"

typedef struct {
    Spec **links;
    const Proof **ends; /* for each link but the first: that its left routine ends */
    Terms *arguments;   /* for each link: those of its left routine, as expressions of the leftmost state */
    size_t count;
    Place place;
} Chain;

/* The e of a conjunct `e =:= name`, or NULL. */
static const Term *matched_with(Kernel *k, Terms clauses, const Term *name)
{
    const Terms conjuncts = conjuncts_of(k, term_and_all(k, clauses));
    FOR_EACH(conjunct, conjuncts)
        if (term_is(conjunct, OP_SAME) && conjunct->child[RIGHT] == name &&
            type_accepts(name->type, conjunct->child[LEFT]->type))
            return conjunct->child[LEFT];
    return NULL;
}

static const Term *with_arguments(Kernel *k, const Term *source, Terms parameters, Terms arguments)
{
    for (size_t i = 0; i < parameters.count; i++)
        if (parameters.items[i] == source)
            return arguments.items[i];
    Terms parts = {0};
    FOR_EACH(part, term_children(source))
        terms_push(k, &parts, with_arguments(k, part, parameters, arguments));
    return term_make(k, source->head, parts);
}

/* An argument of the middle routine at position `at`: what the link before it requires that parameter to be,
 * or else the argument of the same name, or in the same place, of the routine before it. */
static const Term *middle_argument(Kernel *k, const Chain *chain, size_t at, size_t i)
{
    const Spec *before = chain->links[at - 1];
    const Terms given = before->proc[LEFT]->parameters;
    const Term *name = before->proc[RIGHT]->parameters.items[i];
    const Term *source = matched_with(k, before->claim->clauses.requires, name);
    FOR_EACH(parameter, given)
        if (!source && parameter == name)
            source = parameter;
    if (!source && i < given.count && given.items[i]->type == name->type)
        source = given.items[i];
    return source ? with_arguments(k, source, given, chain->arguments[at - 1]) : term_zero(k, name->type);
}

/* The first value of a variable of the routine at position `at` in the chain. */
static const Term *first_value(const Path *path, const Chain *chain, size_t at, const Term *entry)
{
    Kernel *k = path->k;
    if (at == 0 || at == chain->count)
        return path_value(path, state_on(k, entry, at ? RIGHT : LEFT));
    return path_value(path,
                      on_entry_to(path, chain->links[at]->proc[LEFT], chain->arguments[at], entry, LEFT));
}

/* Gives the first values that a judgment about this link speaks of their values in the chain. */
static const Proof *at_link(const Path *path, const Chain *chain, size_t link, const Proof *judgment)
{
    Kernel *k = path->k;
    const Terms entries = term_variables(k, judgment->says->pre, HAS_LOGICAL);
    Terms values = {0};
    FOR_EACH(entry, entries)
        terms_push(k, &values, first_value(path, chain, link + entry->head.side, entry));
    return proof_substituted(k, judgment, entries, values);
}

/* A new map with this value at each key. */
static const Term *tabulate(Path *path, const Term *key, const Term *value)
{
    Kernel *k = path->k;
    const Proof *exists = proof_by(k, RULE_TABULATE, LEFT, NO_PROOFS, TERMS(key, value));
    const Term *before = path_assertion(path), *reached = term_and(k, before, exists->says->fact);
    path_add_weakening(path, before, proof_chain(k, before, reached, PROOFS(exists)));
    return path_advance(path, reached, exists->says->fact, NO_TERMS, NAME_CHANGED).variables.items[0];
}

static size_t count_later(Kernel *k, const Term *post)
{
    const Terms conjuncts = conjuncts_of(k, post);
    size_t count = 0;
    FOR_EACH(conjunct, conjuncts)
        count += formula_is_later(conjunct);
    return count;
}

/* The ghost becomes the composition of the refperms that the links end with. */
static void compose_refperms(Path *path, const Chain *chain, const Term *key, const Term *identity,
                             Terms opened)
{
    Kernel *k = path->k;
    const Term **maps = scratch_allocate(k, 2 * chain->count * sizeof(Term *));
    for (size_t i = 0, next = 0; i < chain->count; i++) {
        const size_t laters = count_later(k, chain->links[i]->post);
        next += 2 * laters;
        FOR_SIDES(side)
            maps[2 * i + side] = laters && next <= opened.count ? opened.items[next - 2 + side]
                                 : i + 1 < chain->count         ? identity
                                                                : path_value(path, state_refperm(k, side));
    }
    const Term *ghost[2];
    FOR_SIDES(side) {
        const Term *image = key;
        for (size_t i = 0; i < chain->count; i++)
            image = TERM(k, OP_GET, maps[2 * (side == LEFT ? i : chain->count - 1 - i) + side], image);
        ghost[side] = tabulate(path, key, image);
    }
    FOR_SIDES(side)
        path->ghost[side] = ghost[side];
}

static void run_chain(Path *path, const void *data)
{
    Kernel *k = path->k;
    const Chain *chain = data;
    const Term *key = logical_new(k, "key", LEFT, 0, type_basic(k, TYPE_REFERENCE));
    const Term *is_allocated = TERM(k, OP_IN, key, path_value(path, state_alloc(k, LEFT)));
    const Term *identity = tabulate(path, key, TERM(k, OP_ITE, is_allocated, key, term_constant(k, OP_NULL)));
    const Proof *judgment = at_link(path, chain, 0, chain->links[0]->proof);
    for (size_t i = 1; i < chain->count; i++) {
        const Declaration *middle = chain->links[i]->proc[LEFT];
        const Terms values = chain->arguments[i];
        const Proof *next = at_link(path, chain, i, chain->links[i]->proof),
                    *ends = chain->ends[i] ? at_link(path, chain, i, chain->ends[i]) : NULL;
        judgment = proof_by(
            k, RULE_R_TRANS, BOTH, PROOFS(judgment, next, ends),
            TERMS(term_list(k, OP_LIST, middle->parameters), term_list(k, OP_LIST, values), identity));
    }
    const size_t known = path->refperms.count;
    path_apply(path, &(Demand){.path = path}, judgment, POST_PARTIAL,
               (Obligation){"the chained theorems apply", chain->place, FOR_CORRECTNESS});
    if (path->refperms.count > known)
        compose_refperms(path, chain, key, identity,
                         (Terms){path->refperms.items + known, path->refperms.count - known, 0});
}

const Proof *by_chain(const Tactics *tactics)
{
    Prover *prover = tactics->prover;
    Spec *spec = tactics->spec;
    Kernel *k = prover->k;
    const Unit *unit = spec->unit;
    const size_t count = unit->via->len;
    Chain chain = {.links = scratch_allocate(k, count * sizeof(Spec *)),
                   .ends = scratch_allocate(k, count * sizeof(Proof *)),
                   .arguments = scratch_allocate(k, count * sizeof(Terms)),
                   .count = count,
                   .place = unit->proof_place};
    for (size_t i = 0; i < chain.count; i++) {
        const Declaration *d = ((const Unit *)unit->via->pdata[i])->declaration;
        Spec *link = chain.links[i] = spec_of_theorem(prover, d);
        if (d->kind != DECLARE_THEOREM || link->status != SPEC_PROVED) {
            spec->failure.obligation = (Obligation){
                text_format(k, "it rests on %s, which is not proved", d->name->text), chain.place, FOR_HINT};
            return NULL;
        }
        for (size_t p = 0; p < link->proc[LEFT]->parameters.count; p++)
            terms_push(k, &chain.arguments[i],
                       i ? middle_argument(k, &chain, i, p) : link->proc[LEFT]->parameters.items[p]);
        /* A middle run that refines the one before it ends wherever that does. */
        const Judgment *before = i ? chain.links[i - 1]->proof->says : NULL;
        const bool is_led =
            before && before->follows && !(before->excused >> RIGHT) && (spec->marks.excused >> LEFT & 1);
        if (i && !is_led && !(chain.ends[i] = ending_prove(prover, tactics->planner, link, LEFT))) {
            spec->failure = link->failure;
            spec->failure.note = text_format(k, "%s stands in the middle of the chain, so it has to end",
                                             link->proc[LEFT]->name->text);
            return NULL;
        }
    }
    const Attempt attempt = tactics_attempt(tactics);
    return job_try(&attempt, &(Job){.spec = spec, .then = run_chain, .data = &chain, .is_outside = true});
}
