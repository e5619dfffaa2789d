/* Frames recursive functions that read the heap. For two heaps in which a function is called, it guesses a set of
 * arguments that the recursion stays within, and proves by induction that on them the two values are equal. */
#include "checker/logic/definition.h"
#include "checker/logic/meaning.h"
#include "prover/smt/internal.h"

enum { MAX_GUESSES = 48, MAX_QUERIES = 240, MAX_LANDMARKS = 8 };

typedef struct {
    Engine *engine;
    const Context *context;
    Terms regions, objects, indices; /* the regions in sight, and where the heap has been written */
    Terms tried;
    size_t queries;
    Proofs found;
} Framing;

static void note(Kernel *k, Terms *terms, const Term *term)
{
    if (!term->loose && terms->count < MAX_LANDMARKS && !terms_contain(k, *terms, term))
        terms_push(k, terms, term);
}

static void find_landmarks(Framing *f, const Term *term, GHashTable *seen)
{
    Kernel *k = f->engine->k;
    if (term_is(term, OP_WITNESS) || !g_hash_table_add(seen, (void *)term))
        return;
    if (term->type->kind == TYPE_REGION && (term->has & (HAS_LOGICAL | HAS_STATE)) &&
        (!term->count || term_is(term, OP_GET)))
        note(k, &f->regions, term);
    if (term_is(term, OP_PUT))
        note(k, term->type->kind == TYPE_MAP ? &f->objects : &f->indices, term->child[1]);
    FOR_EACH(child, term_children(term))
        find_landmarks(f, child, seen);
}

/* Every call of itself passes the parameter on as it is. */
static bool is_passed_on(const Declaration *function, const Term *term, size_t place)
{
    if (term_is(term, OP_APPLY) && term->head.name == function->name &&
        term->child[place] != function->formals.items[place])
        return false;
    FOR_EACH(child, term_children(term))
        if (!is_passed_on(function, child, place))
            return false;
    return true;
}

/* What might be said of one argument, weakest first. */
static Terms ranges_of(const Framing *f, const Term *variable, const Term *actual)
{
    Kernel *k = f->engine->k;
    Terms ranges = {0};
    terms_push(k, &ranges, term_constant(k, OP_TRUE));
    if (type_is_reference(variable->type)) {
        const Term *untouched = term_constant(k, OP_TRUE);
        FOR_EACH(object, f->objects)
            untouched = term_and(k, untouched, TERM(k, OP_NE, variable, object));
        FOR_EACH(region, f->regions)
            terms_push(k, &ranges,
                       TERM(k, OP_IMPLIES, is_object(k, variable), TERM(k, OP_IN, variable, region)));
        FOR_EACH(region, f->objects.count ? f->regions : NO_TERMS)
            terms_push(k, &ranges,
                       TERM(k, OP_IMPLIES, is_object(k, variable),
                            TERM(k, OP_AND, TERM(k, OP_IN, variable, region), untouched)));
    } else if (variable->type->kind == TYPE_INT) {
        FOR_EACH(index, f->indices)
            for (Op op = OP_LT; op <= OP_GE; op++)
                terms_push(k, &ranges, TERM(k, op, variable, index));
        terms_push(k, &ranges, TERM(k, OP_LE, variable, actual));
        terms_push(k, &ranges, TERM(k, OP_GE, variable, actual));
    }
    return ranges;
}

static const Proof *quickly(Framing *f, const Context *context, const Term *goal, const char *name)
{
    Findings findings;
    f->queries++;
    return query_prove(f->engine, context, goal, name, (Method){SEARCH_QUICK, PRODUCTS_OPAQUE}, &findings);
}

static void try_induction(Framing *f, Terms variables, const Term *measure, const Term *claim,
                          const Name *function)
{
    Kernel *k = f->engine->k;
    Text name = {0};
    text_append(k, &name, "%s does not read what changed", function->text);
    const Term *step = TERM(k, OP_IMPLIES, induction_hypothesis(k, variables, measure, claim), claim);
    const Proof *sketch = quickly(f, f->context, step, name.bytes);
    if (!sketch)
        return;
    /* The rule has no context, so the facts that the step used become part of the claim. */
    if (sketch->says->fact != step)
        claim = TERM(k, OP_IMPLIES, sketch->says->fact->child[0], claim);
    step = TERM(k, OP_IMPLIES, induction_hypothesis(k, variables, measure, claim), claim);
    const Proof *proved = quickly(f, &(Context){.known = f->context->known}, step, name.bytes);
    if (proved)
        proofs_push(k, &f->found,
                    proof_by(k, RULE_INDUCTION, LEFT, PROOFS(proved),
                             TERMS(term_list(k, OP_LIST, variables), measure, claim)));
}

/* Compares `call` with a call of the same arguments in the heap of `other`. */
static void frame_call(Framing *f, const Term *call, const Term *other)
{
    Kernel *k = f->engine->k;
    const Declaration *function = call->head.name->callable;
    Terms here = terms_copy(k, term_children(call)), there = terms_copy(k, term_children(other)),
          variables = {0}, guesses = {0};
    terms_push(k, &guesses, term_constant(k, OP_TRUE));
    for (size_t i = function->state.count; i < call->count; i++) {
        if (!is_passed_on(function, function->definition, i)) {
            here.items[i] =
                logical_new(k, "an argument", LEFT, (uint32_t)i, function->formals.items[i]->type);
            terms_push(k, &variables, here.items[i]);
            const Terms ranges = ranges_of(f, here.items[i], call->child[i]), earlier = guesses;
            guesses = NO_TERMS;
            FOR_EACH(range, ranges)
                FOR_EACH(guess, earlier)
                    if (guesses.count < MAX_GUESSES)
                        terms_push(k, &guesses, term_and(k, guess, range));
        }
        there.items[i] = here.items[i];
    }
    const Term *a = term_make(k, call->head, here.items, here.count),
               *b = term_make(k, call->head, there.items, there.count);
    const Term *equal = a->id < b->id ? TERM(k, OP_EQ, a, b) : TERM(k, OP_EQ, b, a);
    const Term *measure =
        term_substitute(k, function_measure(k, function), function->formals, term_children(equal->child[0]));
    FOR_EACH(guess, guesses) {
        const Term *claim = term_implies(k, guess, equal);
        if (a == b || !variables.count || f->queries >= MAX_QUERIES || terms_contain(k, f->tried, claim))
            continue;
        const size_t before = f->found.count;
        terms_push(k, &f->tried, claim);
        try_induction(f, variables, measure, claim, function->name);
        if (f->found.count > before && term_is(guess, OP_TRUE))
            return;
    }
}

/* The calls are in heaps of one side: a variable of the other side has nothing to do with them. */
static bool is_comparable(Kernel *k, const Term *call, const Term *other)
{
    const size_t state = call->head.name->callable->state.count;
    if (call->head.name != other->head.name || !state)
        return false;
    const Term *a = call->child[0], *b = other->child[0];
    for (; term_is(a, OP_PUT); kernel_spend(k, 1))
        a = a->child[0];
    for (; term_is(b, OP_PUT); kernel_spend(k, 1))
        b = b->child[0];
    return a->head.side == b->head.side && memcmp(call->child, other->child, state * sizeof(Term *)) != 0;
}

Proofs framing_facts(Engine *engine, const Context *context, const Term *goal, Terms calls)
{
    Framing f = {.engine = engine, .context = context};
    if (calls.count < 2)
        return f.found;
    GHashTable *seen = g_hash_table_new(NULL, NULL);
    find_landmarks(&f, goal, seen);
    for (size_t i = context->facts.count; i-- > 0;)
        find_landmarks(&f, context->facts.items[i], seen);
    g_hash_table_destroy(seen);
    for (size_t i = calls.count; i-- > 0;)
        FOR_EACH(other, calls)
            if (is_comparable(engine->k, calls.items[i], other))
                frame_call(&f, calls.items[i], other);
    return f.found;
}
