/* Makes a lemma from an unsat core of the ground problem. */
#include "checker/smt/smt.h"
#include "prover/smt/problem.h"
#include "prover/smt/wraps.h"

enum { MAX_SHRINKS = 3, SMALL_CORE = 6, MAX_DIVISIONS = 12 };

/* One thing that the lemma may use: a fact of the context, or one with a proof. */
typedef struct {
    const Term *formula;
    const Proof *proof;
} Item;

static Z3_ast switch_at(Engine *engine, unsigned i)
{
    while (engine->switches->len <= i)
        g_ptr_array_add(engine->switches,
                        Z3_mk_const(engine->z3, Z3_mk_int_symbol(engine->z3, (int)engine->switches->len),
                                    Z3_mk_bool_sort(engine->z3)));
    return engine->switches->pdata[i];
}

/* Checks with the items that are `on`; if that is unsat, switches off those outside the core. */
static Z3_lbool narrow(Engine *engine, Z3_solver solver, bool *on, unsigned count, unsigned *left)
{
    Z3_context z3 = engine->z3;
    g_autoptr(GPtrArray) assumed = g_ptr_array_new();
    for (unsigned i = 0; i < count; i++)
        if (on[i])
            g_ptr_array_add(assumed, switch_at(engine, i));
    const Z3_lbool answer =
        engine->spoilt ? Z3_L_UNDEF : solver_check(engine, solver, assumed->len, (Z3_ast *)assumed->pdata);
    if (answer != Z3_L_FALSE)
        return answer;
    Z3_ast_vector core = Z3_solver_get_unsat_core(z3, solver);
    Z3_ast_vector_inc_ref(z3, core);
    memset(on, 0, count * sizeof *on);
    *left = Z3_ast_vector_size(z3, core);
    for (unsigned i = 0; i < *left; i++) {
        Z3_func_decl name = Z3_get_app_decl(z3, Z3_to_app(z3, Z3_ast_vector_get(z3, core, i)));
        on[Z3_get_symbol_int(z3, Z3_get_decl_name(z3, name))] = true;
    }
    Z3_ast_vector_dec_ref(z3, core);
    return answer;
}

static Z3_lbool find_core(const Problem *problem, const Term *goal, const GArray *items, bool *on)
{
    Engine *engine = problem->engine;
    const bool is_exact = problem->method.search == SEARCH_EXACT;
    Z3_solver solver = solver_open(engine, is_exact ? SEARCH_EXACT : SEARCH_GROUND, &(GPtrArray){0});
    solver_tell(engine, solver, TERM(engine->k, OP_NOT, goal));
    problem_tell_products(problem, solver);
    for (unsigned i = 0; i < items->len; i++) {
        Z3_ast formula = translate(engine->translator, g_array_index(items, Item, i).formula);
        Z3_solver_assert(engine->z3, solver, Z3_mk_implies(engine->z3, switch_at(engine, i), formula));
        on[i] = true;
    }
    unsigned left = items->len;
    const Z3_lbool answer = narrow(engine, solver, on, items->len, &left);
    for (unsigned i = 0, before = UINT_MAX;
         answer == Z3_L_FALSE && i < MAX_SHRINKS && SMALL_CORE < left && left < before; i++) {
        before = left;
        narrow(engine, solver, on, items->len, &left);
    }
    /* The verdict names the axioms that a proof rests on, so none is kept that is not needed. */
    for (unsigned i = 0; answer == Z3_L_FALSE && i < items->len; i++) {
        const Proof *proof = g_array_index(items, Item, i).proof;
        if (on[i] && proof && proof->says->assumptions->count) {
            on[i] = false;
            on[i] = narrow(engine, solver, on, items->len, &left) != Z3_L_FALSE;
        }
    }
    return answer;
}

static bool is_confirmed(Engine *engine, bool is_hard)
{
    Text script = {0};
    lemma_script(engine->k, &script, engine->k->lemmas);
    const bool confirmed =
        engine->confirms(engine->confirms_data, script.bytes, is_hard ? ASK_BRIEFLY : ASK_LATER);
    engine->unconfirmed |= !confirmed;
    return confirmed;
}

static void find_divisions(Kernel *k, const Term *term, uint32_t stamp, Terms *divisions)
{
    if (term_is_quantifier(term) || term_is(term, OP_WITNESS) || !term_visit(k, term, stamp))
        return;
    if (term_is_any(term, DIVIDES) && !term_is_nonlinear(term))
        terms_push(k, divisions, term);
    FOR_EACH(part, term_children(term))
        find_divisions(k, part, stamp, divisions);
}

/* cvc5 gives each quotient by a numeral a variable of its own, and can search for ever to see that equal dividends
 * have equal quotients. */
static Proofs equal_quotients(Kernel *k, Terms divisions)
{
    const Term *dividend = logical_new(k, "dividend", LEFT, 0, type_basic(k, TYPE_INT));
    Proofs facts = {0};
    for (size_t i = 0; divisions.count <= MAX_DIVISIONS && i < divisions.count; i++)
        for (size_t j = 0; j < i; j++) {
            const Term *a = divisions.items[j], *b = divisions.items[i];
            if (a->head.op != b->head.op || a->child[1] != b->child[1])
                continue;
            const Terms arguments =
                TERMS(TERM(k, a->head.op, dividend, a->child[1]), TERM(k, OP_LIST, dividend),
                      TERM(k, OP_LIST, a->child[0]), TERM(k, OP_LIST, b->child[0]));
            proofs_push(k, &facts, proof_by(k, RULE_CONGRUENCE, LEFT, NO_PROOFS, arguments));
        }
    return facts;
}

const Proof *confirmed_lemma(Engine *engine, const char *name, Theory theory, Proofs premises,
                             const Term *conclusion)
{
    Kernel *k = engine->k;
    Terms divisions = {0};
    const uint32_t stamp = stamp_new(k);
    find_divisions(k, conclusion, stamp, &divisions);
    for (size_t i = 0; i < premises.count; i++)
        find_divisions(k, premises.items[i]->says->fact, stamp, &divisions);
    const Proofs quotients = equal_quotients(k, divisions);
    const bool is_hard = theory.nonlinear || theory.quantified || divisions.count;
    const Proof *lemma = proof_lemma(k, name, theory, proofs_join(k, premises, quotients), conclusion);
    if (is_confirmed(engine, is_hard))
        return lemma;
    lemma = quotients.count ? proof_lemma(k, name, theory, premises, conclusion) : NULL;
    return lemma && is_confirmed(engine, is_hard) ? lemma : NULL;
}

/* The lemma is proved for any moduli, so that cvc5 knows no more of the wraps than Z3 did. */
static const Proof *with_wraps_hidden(Engine *engine, const char *name, Proofs premises, const Term *given,
                                      const Term *goal, bool *has_wraps)
{
    Kernel *k = engine->k;
    const Term *all = given;
    for (size_t i = 0; i < premises.count; i++)
        all = term_and(k, all, premises.items[i]->says->fact);
    Terms moduli = {0}, variables = {0};
    const Term *hidden = wraps_hidden(k, term_implies(k, all, goal), stamp_new(k), &moduli, &variables);
    *has_wraps = moduli.count;
    const Proof *lemma = moduli.count ? confirmed_lemma(engine, name, (Theory){0}, NO_PROOFS, hidden) : NULL;
    if (!lemma)
        return NULL;
    proofs_push(k, &premises, proof_instance(k, proof_generalise(k, lemma, variables), moduli));
    return proof_by(k, RULE_CHAIN, LEFT, premises, TERMS(given, goal));
}

static const Proof *lemma_from(const Problem *problem, const Term *goal, const char *name, Theory theory,
                               const GArray *items, const bool *on)
{
    Kernel *k = problem->engine->k;
    const Term *given = term_constant(k, OP_TRUE);
    Proofs premises = {0};
    for (unsigned i = 0; i < items->len; i++) {
        const Item *item = &g_array_index(items, Item, i);
        if (on && !on[i])
            continue;
        if (item->proof)
            proofs_push(k, &premises, item->proof);
        else
            given = term_and(k, given, item->formula);
    }
    bool has_wraps = problem->closure.wraps.count && problem->method.search != SEARCH_EXACT &&
                     !theory.nonlinear && !theory.quantified;
    const Proof *lemma =
        has_wraps ? with_wraps_hidden(problem->engine, name, premises, given, goal, &has_wraps) : NULL;
    return has_wraps ? lemma
                     : confirmed_lemma(problem->engine, name, theory, premises, term_implies(k, given, goal));
}

static void add_items(GArray *items, Proofs proofs)
{
    for (size_t i = 0; i < proofs.count; i++) {
        const Item item = {proofs.items[i]->says->fact, proofs.items[i]};
        g_array_append_val(items, item);
    }
}

const Proof *ground_lemma(const Problem *problem, const Term *goal, const char *name, Proofs congruences,
                          Z3_lbool *answer)
{
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));
    FOR_EACH(fact, problem->facts) {
        const Item item = {fact, NULL};
        g_array_append_val(items, item);
    }
    add_items(items, problem->background);
    add_items(items, problem->closure.companions);
    g_autofree bool *on = g_new0(bool, items->len + congruences.count + 1);
    *answer = find_core(problem, goal, items, on);
    if (*answer != Z3_L_FALSE && congruences.count) {
        add_items(items, congruences);
        *answer = find_core(problem, goal, items, on);
    }
    const Theory theory = {.nonlinear = problem->method.products == PRODUCTS_REAL};
    if (*answer == Z3_L_FALSE)
        return lemma_from(problem, goal, name, theory, items, on);
    /* Z3 has a proof whose instances could not be repeated, so the checker's solver has to find its own. */
    return problem->axioms->len
               ? lemma_from(problem, goal, name,
                            (Theory){.nonlinear = problem->nonlinear, .quantified = true}, items, NULL)
               : NULL;
}
