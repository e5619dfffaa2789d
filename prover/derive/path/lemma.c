#include "prover/derive/path/lemma.h"

typedef struct {
    Prover *prover;
    const LemmaDecl *lemma;
    Side side;
    Terms parameters, variables; /* the state variables that stand for them in formulas, and logical ones */
    const Term *hypothesis;      /* of the induction, or NULL */
    Context context;
} Proving;

static const Term *formula_of(const Proving *p, const Term *source)
{
    Kernel *k = p->prover->k;
    return term_substitute(k, meaning(k, &(Scope){.open = true}, p->side, source), p->parameters,
                           p->variables);
}

static const Term *clauses_of(const Proving *p, const GArray *clauses)
{
    const Term *all = term_constant(p->prover->k, OP_TRUE);
    for (unsigned i = 0; i < clauses->len; i++)
        all = term_and(p->prover->k, all, formula_of(p, g_array_index(clauses, Located, i).term));
    return all;
}

/* Proves `condition ==> goal` from the lemma's hypotheses, and keeps it for what follows. */
static void establish(Proving *p, const Term *condition, const Term *goal, const char *what, Place place)
{
    Kernel *k = p->prover->k;
    const Term *formula = term_substitute(k, term_implies(k, condition, goal), p->variables, p->parameters);
    proofs_push(k, &p->context.known,
                prover_demand(p->prover, &p->context, formula, (Obligation){what, place, FOR_LEMMA}));
}

/* Every lemma has been tried on the left, and its failure reported, before anything uses it. */
static const Proof *used_lemma(Prover *prover, const Stmt *use, Side side)
{
    if (!g_hash_table_lookup(prover->settled, use->lemma)) {
        const char *what =
            text_format(prover->k, "it rests on lemma %s, which is not proved", use->lemma->name);
        prover_fail(prover, (Failure){.obligation = {what, use->place, FOR_HINT}, .progress = SIZE_MAX});
    }
    if (side == RIGHT && !g_hash_table_contains(prover->mirrored, use->lemma))
        g_hash_table_insert(prover->mirrored, (void *)use->lemma,
                            (void *)lemma_prove(prover, use->lemma, side));
    return g_hash_table_lookup(side == LEFT ? prover->settled : prover->mirrored, use->lemma);
}

static void use_inside(Proving *p, const Stmt *use, const Term *condition)
{
    Kernel *k = p->prover->k;
    const bool is_itself = use->lemma == p->lemma;
    Terms arguments = {0};
    FOR_EACH(argument, use->arguments[LEFT])
        terms_push(k, &arguments, formula_of(p, argument));
    if (is_itself && (!p->hypothesis || !arguments.count))
        prover_fail(p->prover,
                    (Failure){.obligation = {"a lemma that uses itself needs parameters and `decreases`",
                                             use->place, FOR_HINT}});
    const Proof *instance = is_itself ? proof_instantiate(k, p->hypothesis, arguments)
                                      : proof_instance(k, used_lemma(p->prover, use, p->side), arguments);
    const Term *says = instance->says->fact;
    proofs_push(k, &p->context.known, instance);
    if (is_itself) {
        establish(p, condition, says->child[1]->child[0], "measure decreases and is not negative",
                  use->place);
        says = says->child[1]->child[1];
    }
    establish(p, condition, says->child[0], text_format(k, "precondition of %s", use->lemma->name),
              use->place);
}

static void follow(Proving *p, const Block *block, const Term *condition)
{
    Kernel *k = p->prover->k;
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_IF) {
            const Term *test = formula_of(p, stmt->test[LEFT]);
            follow(p, stmt->body, term_and(k, condition, test));
            follow(p, stmt->otherwise, term_and(k, condition, TERM(k, OP_NOT, test)));
        } else if (stmt->kind == STMT_USE) {
            use_inside(p, stmt, condition);
        } else {
            establish(p, condition, formula_of(p, stmt->formula), "assertion", stmt->place);
        }
    }
}

static void know_well_formedness(Proving *p)
{
    Kernel *k = p->prover->k;
    const Terms state = terms_join(k, TERMS(state_alloc(k, LEFT)), terms_join(k, k->globals, k->heap));
    FOR_EACH(variable, state)
        if ((k->object_types && !type_is_plain(variable->type)) || type_is_ranged(variable->type))
            proofs_push(
                k, &p->context.known,
                proof_by(k, RULE_WELL_FORMED, LEFT, NO_PROOFS, TERMS(state_on(k, variable, p->side))));
}

const Proof *lemma_prove(Prover *prover, const LemmaDecl *lemma, Side side)
{
    Kernel *k = prover->k;
    Proving p = {.prover = prover, .lemma = lemma, .side = side, .context = {.budget = BUDGET_THOROUGH}};
    const Term *given = term_constant(k, OP_TRUE);
    FOR_EACH(name, lemma->parameters) {
        const Term *variable = variable_new(prover, state_variable(k, name, side));
        terms_push(k, &p.parameters, state_variable(k, name, side));
        terms_push(k, &p.variables, variable);
        given = term_and(k, given, is_proper(k, variable, name->type, state_alloc(k, side)));
    }
    p.context.variables = p.parameters;
    p.context.values = p.variables;
    given = term_and(k, given, clauses_of(&p, lemma->requires));
    const Term *claim = TERM(k, OP_IMPLIES, given, clauses_of(&p, lemma->ensures)),
               *variables = term_list(k, OP_LIST, p.variables);
    const Term *measure =
        lemma->measure.term && p.variables.count ? formula_of(&p, lemma->measure.term) : NULL;
    p.hypothesis = measure ? induction_hypothesis(k, p.variables, measure, claim) : NULL;
    conjuncts_add(k, &p.context.facts, measure ? term_and(k, p.hypothesis, given) : given);
    know_well_formedness(&p);

    follow(&p, lemma->body, term_constant(k, OP_TRUE));
    const size_t first = p.context.known.count;
    for (unsigned i = 0; i < lemma->ensures->len; i++) {
        const Located *clause = &g_array_index(lemma->ensures, Located, i);
        establish(&p, term_constant(k, OP_TRUE), formula_of(&p, clause->term),
                  text_format(k, "conclusion of %s", lemma->name), clause->place);
    }
    /* What is left is propositional: each clause follows from some of the hypotheses. */
    const Proofs clauses = {p.context.known.items + first, p.context.known.count - first, 0};
    const Term *step = measure ? TERM(k, OP_IMPLIES, p.hypothesis, claim) : claim;
    const Proof *proof = proof_lemma(k, text_format(k, "the clauses of lemma %s together", lemma->name),
                                     (Theory){0}, clauses, step);
    return measure ? proof_by(k, RULE_INDUCTION, LEFT, PROOFS(proof), TERMS(variables, measure, claim))
                   : proof_generalise(k, proof, p.variables);
}

void path_use(Path *path, const Stmt *use, Side side, Terms arguments)
{
    Kernel *k = path->k;
    Terms values = {0};
    FOR_EACH(argument, arguments)
        terms_push(k, &values, path_hint(path, side, argument));
    const Proof *instance = proof_instance(k, used_lemma(path->prover, use, side), values);
    const Term *given = instance->says->fact->child[0], *gives = instance->says->fact->child[1];
    if (path->side != BOTH && !path->activation->own_hints[side] && !path_holds(path, given))
        return;
    Demand demand = {.path = path};
    const Term *before = path_assertion(path);
    demand_add(
        &demand, given,
        (Obligation){text_format(k, "precondition of %s", use->lemma->name), use->place, FOR_CORRECTNESS});
    proofs_push(k, &demand.lemmas, instance);
    path_add_fact(path, path_value(path, gives));
    path_arrive(path, before, &(Opening){.facts = demand.lemmas});
}
