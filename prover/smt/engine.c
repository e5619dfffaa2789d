/* The engine's state, and the order in which it tries its methods. */
#include "prover/smt/bits.h"

enum { FEW_FACTS = 16, MANY_FACTS = 56, MOST_FACTS = 300, MAX_BIT_GOALS = 12, SIFTING_FACTS = 120 };

static const Method quick = {.search = SEARCH_QUICK, .products = PRODUCTS_OPAQUE},
                    folded = {.search = SEARCH_GROUND};

Engine *engine_new(Kernel *k, GHashTable *measures, Confirms *confirms, void *data)
{
    Z3_context z3 = z3_context_new(true);
    Engine *engine = g_new(Engine, 1);
    *engine = (Engine){.k = k,
                       .measures = measures,
                       .confirms = confirms,
                       .confirms_data = data,
                       .z3 = z3,
                       .translator = translator_new(k, z3),
                       .switches = g_ptr_array_new(),
                       .assumed = g_ptr_array_new(),
                       .definitions = g_hash_table_new(NULL, NULL),
                       .tables = g_hash_table_new(NULL, NULL),
                       .companions = g_hash_table_new(NULL, NULL),
                       .clauses = g_hash_table_new(NULL, NULL),
                       .ranks = g_hash_table_new(NULL, NULL),
                       .axiom_of = g_hash_table_new(NULL, NULL),
                       .axioms = g_ptr_array_new(),
                       .arithmetic = g_ptr_array_new(),
                       .lemmas = g_hash_table_new(NULL, NULL),
                       .variables = g_hash_table_new(NULL, NULL)};
    for (const Declaration *d = k->declarations; d; d = d->next)
        if (d->kind == DECLARE_AXIOM)
            g_ptr_array_add(engine->assumed,
                            (void *)proof_by(k, RULE_AXIOM, LEFT, NO_PROOFS, TERMS(d->assumption)));
    return engine;
}

void engine_free(Engine *engine)
{
    if (!engine)
        return;
    GPtrArray *const arrays[] = {engine->switches, engine->assumed, engine->axioms, engine->arithmetic};
    GHashTable *const tables[] = {engine->definitions, engine->companions, engine->clauses,   engine->ranks,
                                  engine->axiom_of,    engine->lemmas,     engine->variables, engine->tables};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_ptr_array_unref(arrays[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_destroy(tables[i]);
    for (Search search = SEARCH_GROUND; search < SEARCH_COUNT; search++)
        if (engine->solvers[search]) {
            Z3_solver_dec_ref(engine->z3, engine->solvers[search]);
            g_ptr_array_unref(engine->scopes[search]);
        }
    translator_free(engine->translator);
    Z3_del_context(engine->z3);
    if (engine->z3_for_bits)
        Z3_del_context(engine->z3_for_bits);
    g_free(engine);
}

const Proof *definition_of(Engine *engine, const Declaration *function)
{
    Kernel *k = engine->k;
    const Proof *decreases = g_hash_table_lookup(engine->measures, function),
                *definition = g_hash_table_lookup(engine->definitions, function);
    if (definition || !function->definition || (function->recursive && !decreases))
        return definition;
    const Head head = {.op = OP_APPLY, .name = function->name};
    const Term *call = term_make(k, head, function->formals);
    definition = proof_by(k, RULE_DEFINE, LEFT, PROOFS(decreases), TERMS(call));
    g_hash_table_insert(engine->definitions, (void *)function, (void *)definition);
    if (!function->recursive || !function->formals.count)
        return definition;
    Terms variables = {0};
    FOR_EACH(formal, function->formals)
        terms_push(k, &variables, placeholder_new(engine->translator, formal->type));
    const Term *trigger = TERM(k, OP_LIST, term_make(k, head, variables));
    axiom_declare(engine, definition->says->fact, variables, TERM(k, OP_LIST, trigger), WEIGHT_LOOPING);
    return definition;
}

/* Products are opaque first, since that gives a linear lemma. */
static const Proof *prove_by(Engine *engine, const Context *context, const Term *goal, const char *name,
                             Search search, Findings *findings)
{
    const Proof *lemma = NULL;
    Method method = {.search = search, .products = PRODUCTS_OPAQUE};
    do
        lemma = query_prove(engine, context, goal, name, method, findings);
    while (!lemma && findings->nonlinear && method.products++ != PRODUCTS_REAL);
    return lemma;
}

/* An earlier lemma for the goal that used no fact that is missing now. */
static const Proof *recalled(Engine *engine, const Context *context, const Term *goal)
{
    const Proof *lemma = g_hash_table_lookup(engine->lemmas, goal);
    Terms used = {0};
    if (lemma && lemma->says->fact != goal)
        conjuncts_add(engine->k, &used, lemma->says->fact->child[0]);
    FOR_EACH(fact, used)
        if (!terms_contain(engine->k, context->facts, fact))
            return NULL;
    return lemma;
}

static const Proof *remembered(Engine *engine, const Term *goal, const Proof *lemma)
{
    if (lemma)
        g_hash_table_insert(engine->lemmas, (void *)goal, (void *)lemma);
    return lemma;
}

Context context_knowing(Kernel *k, const Context *context, Proofs facts)
{
    Context larger = *context;
    larger.known = proofs_join(k, context->known, facts);
    return larger;
}

const Proof *engine_prove_quickly(Engine *engine, const Context *context, const Term *goal, const char *name)
{
    Findings findings;
    const Proof *lemma = recalled(engine, context, goal);
    return lemma ? lemma
                 : remembered(engine, goal,
                              query_prove(engine, context, goal, name, (Method){.search = SEARCH_SHALLOW},
                                          &findings));
}

/* Each field has its quantified facts, however short the proof is. */
static bool has_long_history(const Context *context)
{
    size_t many = MANY_FACTS;
    FOR_EACH(fact, context->facts)
        many += term_is_quantifier(fact) && many < MOST_FACTS ? 3 : 0;
    return context->facts.count > many;
}

/* The methods that come before any splitting. */
static const Proof *prove_at_once(Engine *engine, const Context *context, const Term *goal, const char *name,
                                  Findings *findings)
{
    const Proof *lemma = recalled(engine, context, goal);
    if (!lemma && (term_is_quantifier(goal) || term_is(goal, OP_APPLY)))
        lemma = query_prove(engine, context, goal, name, folded, findings);
    Context current = *context;
    current.facts = lemma ? NO_TERMS : facts_current(engine, context->facts);
    for (size_t most = FEW_FACTS; !lemma && 2 * most < current.facts.count && has_long_history(&current);
         most *= 4) {
        Context near = *context;
        near.facts = facts_near(engine, current.facts, goal, most);
        lemma = query_prove(engine, &near, goal, name, quick, findings);
    }
    if (!lemma && current.facts.count + FEW_FACTS <= context->facts.count)
        lemma = query_prove(engine, &current, goal, name, quick, findings);
    return remembered(engine, goal,
                      lemma ? lemma : prove_by(engine, context, goal, name, SEARCH_QUICK, findings));
}

/* Z3's course depends on all that it has been asked before. Here it starts anew, so that whether a hard goal is proved
 * depends on that goal and its facts alone. */
static const Proof *prove_afresh(Engine *engine, Context context, const Term *goal, const char *name)
{
    Engine *fresh = engine_new(engine->k, engine->measures, engine->confirms, engine->confirms_data);
    const Proof *lemma = NULL;
    context.facts = facts_sorted(engine->k, context.facts);
    for (Search search = SEARCH_DEEP; !lemma && search < SEARCH_COUNT; search++)
        lemma = prove_by(fresh, &context, goal, name, search, &(Findings){0});
    engine->unconfirmed |= fresh->unconfirmed;
    engine_free(fresh);
    return lemma;
}

/* What machine integers need, the cheapest first. It adds facts about bits to the context. */
static const Proof *prove_of_machine(Engine *engine, Context *context, const Term *goal, const char *name,
                                     const Findings *findings)
{
    const Proof *lemma = NULL;
    if (findings->bitwise.count) {
        *context =
            context_knowing(engine->k, context, bits_simple_facts(engine, context, goal, findings->bitwise));
        lemma = prove_by(engine, context, goal, name, SEARCH_QUICK, &(Findings){0});
    }
    for (Reach reach = REACH_NEAR; !lemma && findings->bitwise.count && reach <= REACH_FAR; reach++) {
        const Proof *implication = bits_implication(engine, context, goal, reach);
        if (!implication)
            continue;
        *context = context_knowing(engine->k, context, PROOFS(implication));
        lemma = prove_by(engine, context, goal, name, SEARCH_QUICK, &(Findings){0});
    }
    return lemma || !findings->has_wrap ? lemma
                                        : prove_by(engine, context, goal, name, SEARCH_EXACT, &(Findings){0});
}

/* The other methods, for a goal that does not fall apart. */
static const Proof *prove_at_length(Engine *engine, const Context *context, const Term *goal,
                                    const char *name, Findings findings)
{
    Context with_bits = *context;
    const Proof *lemma = prove_of_machine(engine, &with_bits, goal, name, &findings);
    context = &with_bits;
    if (!lemma && findings.has_shut_table)
        lemma = query_prove(engine, context, goal, name,
                            (Method){.search = SEARCH_DEEP, .opens_tables = true}, &(Findings){0});
    const Products last = findings.nonlinear ? PRODUCTS_REAL : PRODUCTS_OPAQUE;
    for (Method method = {.search = SEARCH_QUICK, .neighbours = true};
         !lemma && findings.over_integers && method.products <= last; method.products++)
        lemma = query_prove(engine, context, goal, name, method, &(Findings){0});
    if (lemma || findings.refuted)
        return remembered(engine, goal, lemma);
    const Proofs frames = framing_facts(engine, context, goal, findings.recursive_calls);
    const Context framed = context_knowing(engine->k, context, frames);
    if (frames.count)
        lemma = prove_by(engine, &framed, goal, name, SEARCH_QUICK, &findings);
    if (!lemma && context->budget == BUDGET_THOROUGH)
        lemma = prove_afresh(engine, framed, goal, name);
    return remembered(engine, goal, lemma);
}

const Proof *engine_prove(Engine *engine, const Context *context, const Term *formula, const char *name,
                          Miss *miss)
{
    Kernel *k = engine->k;
    const Term *goal = context_goal(k, context, formula);
    Findings findings = {0};
    engine->unconfirmed = false;
    const Proof *lemma = prove_at_once(engine, context, goal, name, &findings);
    const Proof *inductive =
        lemma || findings.refuted ? NULL : induction_on_goal(engine, context, goal, name);
    if (inductive) {
        const Context known = context_knowing(k, context, PROOFS(inductive));
        lemma = remembered(engine, goal, prove_by(engine, &known, goal, name, SEARCH_QUICK, &findings));
    }
    if (lemma)
        return lemma;

    Proofs glue = {0};
    g_autoptr(GArray) parts = parts_of(engine, context, formula, &glue);
    *miss = (Miss){term_constant(k, OP_TRUE), formula, term_constant(k, OP_LIST), false};
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i);
        const Term *piece = context_goal(k, context, part->formula);
        engine->unconfirmed &= piece == goal;
        lemma = piece == goal ? NULL : prove_at_once(engine, context, piece, name, &findings);
        lemma = lemma ? lemma : prove_at_length(engine, context, piece, name, findings);
        if (!lemma)
            *miss = (Miss){part->assumed, part->conclusion, part->within, engine->unconfirmed};
        if (!lemma || piece == goal)
            return lemma;
        proofs_push(k, &glue, lemma);
    }
    const Context known = context_knowing(k, context, glue);
    return remembered(engine, goal, query_prove(engine, &known, goal, name, folded, &findings));
}

/* Sets proved[i] for each goal still open that follows from at most `most` facts. */
static Findings sift_with(Engine *engine, const Context *context, Terms goals, size_t most, Products products,
                          const bool *wanted, bool *proved)
{
    Kernel *k = engine->k;
    Terms open = {0};
    for (size_t i = 0; i < goals.count; i++)
        if (wanted[i] && !proved[i])
            terms_push(k, &open, goals.items[i]);
    if (!open.count)
        return (Findings){0};
    const Method method = {.search = SEARCH_TEST, .products = products};
    bool *follows = scratch_allocate(k, open.count);
    Context near = *context;
    near.facts = facts_near(engine, context->facts, term_list(k, OP_LIST, open), most);
    const Findings findings = query_sift(engine, &near, open, method, follows);
    for (size_t i = 0, next = 0; i < goals.count; i++)
        if (wanted[i] && !proved[i])
            proved[i] = follows[next++];
    return findings;
}

/* Returns the bit operations that the goals which failed were in sight of. */
static Terms sift_integers(Engine *engine, Context context, Terms goals, const bool *wanted, bool *proved)
{
    context.facts = facts_current(engine, context.facts);
    const bool is_long = has_long_history(&context);
    if (is_long)
        sift_with(engine, &context, goals, FEW_FACTS + goals.count, PRODUCTS_OPAQUE, wanted, proved);
    const size_t most = context.is_local ? FEW_FACTS : is_long ? SIFTING_FACTS : MOST_FACTS;
    const Findings findings = sift_with(engine, &context, goals, most, PRODUCTS_OPAQUE, wanted, proved);
    if (findings.nonlinear)
        sift_with(engine, &context, goals, SIFTING_FACTS, PRODUCTS_REAL, wanted, proved);
    return findings.bitwise;
}

void integers_sift(Engine *engine, const Context *context, Terms goals, bool *proved)
{
    sift_integers(engine, *context, goals,
                  memset(scratch_allocate(engine->k, goals.count), true, goals.count), proved);
}

bool integers_hold(Engine *engine, const Context *context, const Term *goal)
{
    bool proved = false;
    integers_sift(engine, context, TERMS(goal), &proved);
    return proved;
}

static bool is_bitwise(const Term *term)
{
    return term_is_any(term, BITWISE);
}

void engine_sift(Engine *engine, const Context *context, Terms goals, bool *holds)
{
    Kernel *k = engine->k;
    bool *proved = scratch_allocate(k, goals.count);
    for (size_t i = 0; i < goals.count; i++)
        proved[i] = holds[i] && recalled(engine, context, goals.items[i]);
    const Terms bitwise = sift_integers(engine, *context, goals, holds, proved);
    Context knowing =
        context_knowing(k, context, bits_simple_facts(engine, context, term_constant(k, OP_TRUE), bitwise));
    if (bitwise.count)
        sift_integers(engine, knowing, goals, holds, proved);
    for (size_t i = 0, tried = 0; i < goals.count; i++) {
        const bool may_gain = holds[i] && !proved[i] && bitwise.count &&
                              term_has_part(k, goals.items[i], is_bitwise) && tried++ < MAX_BIT_GOALS;
        const Proof *implication =
            may_gain ? bits_implication(engine, &knowing, goals.items[i], REACH_NEAR) : NULL;
        const Context implying = implication ? context_knowing(k, &knowing, PROOFS(implication)) : knowing;
        holds[i] = proved[i] || (implication && integers_hold(engine, &implying, goals.items[i]));
    }
}

bool engine_holds(Engine *engine, const Context *context, const Term *goal)
{
    bool holds = true;
    engine_sift(engine, context, TERMS(goal), &holds);
    return holds;
}
