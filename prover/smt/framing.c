/* Frames recursive functions that read the heap. For two heaps in which a function is called, it guesses a set of
 * arguments that the recursion stays within, and proves by induction that on them the two values are equal.
 * Between a left heap and a right one, references are compared through the refperm. */
#include "prover/smt/internal.h"

enum { MAX_GUESSES = 48, MAX_CLAIMS = 200, MAX_LANDMARKS = 8 };

typedef struct {
    Engine *engine;
    const Context *context;
    const Term *goal;
    bool suffices;                   /* the goal follows from what has been found */
    Terms regions, objects, indices; /* the regions in sight, and where the heap has been written */
    Terms equations;                 /* between two calls, each one way round */
    Terms tried, held;               /* claims */
    Terms refperm; /* its two maps, while a left heap is compared with a right one; else empty */
    Proofs found;
} Framing;

static bool is_ground(const Framing *f, const Term *term)
{
    return !placeholders_in(f->engine->translator, term).count;
}

static void note(Kernel *k, Terms *terms, const Term *term)
{
    if (!term->loose && terms->count < MAX_LANDMARKS)
        terms_include(k, terms, term);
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

/* What stands in the other heap for this value. */
static const Term *counterpart(const Framing *f, const Term *value)
{
    const bool is_mapped = f->refperm.count && type_is_reference(value->type);
    return is_mapped ? TERM(f->engine->k, OP_GET, f->refperm.items[LEFT], value) : value;
}

static const Term *corresponding(const Framing *f, const Term *a, const Term *b)
{
    Kernel *k = f->engine->k;
    const Term *forth = TERM(k, OP_EQ, counterpart(f, a), b);
    if (!f->refperm.count || !type_is_reference(a->type))
        return forth;
    return TERM(k, OP_AND, forth, TERM(k, OP_EQ, TERM(k, OP_GET, f->refperm.items[RIGHT], b), a));
}

static bool is_footprint(const Term *map)
{
    return map->type->kind == TYPE_MAP && map->type->element->kind == TYPE_REGION;
}

/* The object keeps its own footprint in a field. */
static void add_footprints(const Framing *f, const Term *map, const Term *variable, const Term *actual,
                           Terms *ranges)
{
    Kernel *k = f->engine->k;
    const Term *own = TERM(k, OP_GET, map, variable), *untouched = term_constant(k, OP_TRUE);
    FOR_EACH(object, f->objects)
        untouched = term_and(k, untouched, TERM(k, OP_NOT, TERM(k, OP_IN, object, own)));
    if (f->objects.count)
        terms_push(k, ranges, untouched);
    if (is_ground(f, actual))
        terms_push(k, ranges, subset(k, own, TERM(k, OP_GET, map, actual)));
}

/* What might be said of one argument, weakest first. */
static Terms ranges_of(const Framing *f, const Term *variable, const Term *actual, Terms state)
{
    Kernel *k = f->engine->k;
    Terms ranges = {0};
    terms_push(k, &ranges, term_constant(k, OP_TRUE));
    if (type_is_reference(variable->type)) {
        const Term *untouched = term_constant(k, OP_TRUE);
        FOR_EACH(object, f->objects)
            untouched = term_and(k, untouched, TERM(k, OP_NE, variable, object));
        FOR_EACH(map, state)
            if (is_footprint(map))
                add_footprints(f, map, variable, actual, &ranges);
        FOR_EACH(region, f->regions)
            terms_push(k, &ranges,
                       TERM(k, OP_IMPLIES, is_object(k, variable), TERM(k, OP_IN, variable, region)));
        if (f->refperm.count)
            terms_push(k, &ranges,
                       TERM(k, OP_IMPLIES, is_object(k, variable), is_object(k, counterpart(f, variable))));
        FOR_EACH(region, f->objects.count ? f->regions : NO_TERMS)
            terms_push(k, &ranges,
                       TERM(k, OP_IMPLIES, is_object(k, variable),
                            TERM(k, OP_AND, TERM(k, OP_IN, variable, region), untouched)));
    } else if (variable->type->kind == TYPE_REGION) {
        const Term *untouched = term_constant(k, OP_TRUE);
        FOR_EACH(object, f->objects)
            untouched = term_and(k, untouched, TERM(k, OP_NOT, TERM(k, OP_IN, object, variable)));
        terms_push(k, &ranges, untouched);
        if (is_ground(f, actual))
            terms_push(k, &ranges, subset(k, variable, actual));
    } else if (variable->type->kind == TYPE_INT) {
        FOR_EACH(index, f->indices)
            for (Op op = OP_LT; op <= OP_GE; op++)
                terms_push(k, &ranges, TERM(k, op, variable, index));
        if (is_ground(f, actual))
            ranges = terms_join(k, ranges,
                                TERMS(TERM(k, OP_LE, variable, actual), TERM(k, OP_GE, variable, actual)));
    }
    return ranges;
}

static void try_claim(Framing *f, Terms variables, const Term *measure, const Term *claim,
                      const Name *function)
{
    Kernel *k = f->engine->k;
    Text name = {0};
    text_append(k, &name, "%s %s", function->text,
                f->refperm.count ? "reads only what agrees" : "does not read what changed");
    terms_push(k, &f->tried, claim);
    const Proof *proof = induction_prove(f->engine, f->context, variables, measure, claim, name.bytes);
    if (!proof)
        return;
    terms_push(k, &f->held, claim);
    proofs_push(k, &f->found, proof);
    const Context framed = context_knowing(k, f->context, f->found);
    f->suffices = engine_holds(f->engine, &framed, f->goal);
}

/* The conclusion is known under a part of the guess. */
static bool is_subsumed(const Framing *f, const Term *guess, const Term *conclusion)
{
    Kernel *k = f->engine->k;
    if (term_is(guess, OP_AND) &&
        (is_subsumed(f, guess->child[0], conclusion) || is_subsumed(f, guess->child[1], conclusion)))
        return true;
    return terms_contain(k, f->held, conclusion) ||
           terms_contain(k, f->held, term_implies(k, guess, conclusion));
}

/* The guesses so far, and each with one of the ranges added. Those of a single range come first. */
static Terms guesses_with(Kernel *k, Terms earlier, Terms ranges)
{
    Terms guesses = {0};
    for (int compound = 0; compound < 2; compound++)
        FOR_EACH(range, ranges)
            FOR_EACH(guess, earlier) {
                const bool is_single = term_is(range, OP_TRUE) || term_is(guess, OP_TRUE);
                if (is_single != compound && guesses.count < MAX_GUESSES)
                    terms_push(k, &guesses, term_and(k, guess, range));
            }
    return guesses;
}

/* Compares `call` with a call of the same arguments, or of their partners, in the heap of `other`. */
static void frame_call(Framing *f, const Term *call, const Term *other)
{
    Kernel *k = f->engine->k;
    const Declaration *function = call->head.name->callable;
    Terms here = terms_copy(k, term_children(call)), there = terms_copy(k, term_children(other)),
          variables = {0}, guesses = {0};
    terms_push(k, &guesses, term_constant(k, OP_TRUE));
    bool has_footprint = false;
    FOR_EACH(map, function->state)
        has_footprint |= is_footprint(map);
    for (size_t i = function->state.count; i < call->count; i++) {
        if (!is_passed_on(function, function->definition, i) || !is_ground(f, call->child[i])) {
            here.items[i] =
                logical_new(k, "an argument", LEFT, (uint32_t)i, function->formals.items[i]->type);
            terms_push(k, &variables, here.items[i]);
            guesses = guesses_with(
                k, guesses,
                ranges_of(f, here.items[i], call->child[i], (Terms){here.items, function->state.count, 0}));
        }
        /* An array that is passed on may agree cell by cell with one that is not its partner. */
        if (!f->refperm.count || here.items[i] != call->child[i] || !is_ground(f, there.items[i]))
            there.items[i] = counterpart(f, here.items[i]);
    }
    const Term *a = term_make(k, call->head, here), *b = term_make(k, call->head, there);
    const Term *measure = term_substitute(k, function->rank, function->formals, term_children(a));
    const Term *equal = terms_contain(k, f->equations, corresponding(f, b, a)) ? corresponding(f, b, a)
                                                                               : corresponding(f, a, b);
    terms_push(k, &f->equations, equal);
    /* A predicate may say what keeps its own recursion within the guess, and then it is framed only where it holds. */
    const Terms conclusions = a->type->kind == TYPE_BOOL && !f->refperm.count && has_footprint
                                  ? TERMS(equal, TERM(k, OP_IMPLIES, a, b))
                                  : TERMS(equal);
    FOR_EACH(conclusion, a != b && variables.count ? conclusions : NO_TERMS)
        FOR_EACH(guess, guesses) {
            const Term *claim = term_implies(k, guess, conclusion);
            if (!f->suffices && f->tried.count < MAX_CLAIMS && !terms_contain(k, f->tried, claim) &&
                !is_subsumed(f, guess, equal) && !is_subsumed(f, guess, conclusion))
                try_claim(f, variables, measure, claim, function->name);
        }
}

static Side side_of(const Term *call)
{
    const Term *state = call->child[0];
    while (term_is(state, OP_PUT))
        state = state->child[0];
    return state->head.side;
}

static bool is_comparable(const Framing *f, const Term *call, const Term *other)
{
    const size_t state = call->head.name->callable->state.count;
    if (call->head.name != other->head.name || memcmp(call->child, other->child, state * sizeof(Term *)) == 0)
        return false;
    for (size_t i = 0; i < state; i++) /* the call in a definition is about any heap */
        if (!is_ground(f, call->child[i]) || !is_ground(f, other->child[i]))
            return false;
    return f->refperm.count ? side_of(call) == LEFT && side_of(other) == RIGHT
                            : side_of(call) == side_of(other);
}

/* The latest first, as their heaps are nearest to the goal's. */
static void frame_calls(Framing *f, Terms calls)
{
    for (int ground = 1; ground >= 0; ground--)
        for (size_t i = calls.count; i-- > 0;)
            for (size_t j = calls.count; is_ground(f, calls.items[i]) == ground && j-- > 0;)
                if (is_comparable(f, calls.items[i], calls.items[j]))
                    frame_call(f, calls.items[i], calls.items[j]);
}

Proofs framing_facts(Engine *engine, const Context *context, const Term *goal, Terms calls)
{
    Framing f = {.engine = engine, .context = context, .goal = goal};
    if (calls.count < 2)
        return f.found;
    GHashTable *seen = g_hash_table_new(NULL, NULL);
    find_landmarks(&f, goal, seen);
    for (size_t i = context->facts.count; i-- > 0;)
        find_landmarks(&f, context->facts.items[i], seen);
    g_hash_table_destroy(seen);
    frame_calls(&f, calls);
    f.refperm = context->refperms;
    if (f.refperm.count)
        frame_calls(&f, calls);
    return f.found;
}
