#include "prover/derive/walk/invariant.h"
#include "prover/derive/base/likeness.h"
#include "prover/derive/base/rewrite.h"

static void add(Kernel *k, Invariant *invariant, Clause clause)
{
    if (!clause.formula)
        return;
    if (invariant->count == invariant->capacity) {
        invariant->capacity = 2 * invariant->count + 16;
        Clause *larger = scratch_allocate(k, invariant->capacity * sizeof *larger);
        for (size_t i = 0; i < invariant->count; i++)
            larger[i] = invariant->clauses[i];
        invariant->clauses = larger;
    }
    invariant->clauses[invariant->count++] = clause;
}

static void add_candidate(Kernel *k, Invariant *invariant, const Term *formula, Place place)
{
    add(k, invariant, (Clause){.formula = formula, .place = place});
}

void invariant_require(Kernel *k, Invariant *invariant, const Term *formula, Place place)
{
    add(k, invariant, (Clause){.formula = formula, .place = place, .required = true});
}

Site path_site(const Path *path)
{
    return (Site){{path->activation->routine[LEFT], path->activation->routine[RIGHT]}, path->side};
}

/* The loop of the proc's own body that has this body and whose test this one has, or narrows. */
static const Stmt *written_loop(Kernel *k, const Block *block, const Term *test, const Term *body,
                                bool by_test_alone)
{
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i], *found = NULL;
        if (stmt->kind == STMT_WHILE && test_narrows(test, stmt->test[LEFT]) &&
            (by_test_alone || block_command(k, stmt->body, LEFT) == body))
            return stmt;
        if (stmt->kind == STMT_WHILE || stmt->kind == STMT_IF)
            found = written_loop(k, stmt->body, test, body, by_test_alone);
        if (!found && stmt->kind == STMT_IF)
            found = written_loop(k, stmt->otherwise, test, body, by_test_alone);
        if (found)
            return found;
    }
    return NULL;
}

static bool has_hints(const Block *block)
{
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_WHILE && (stmt->invariants->len || stmt->variant.term))
            return true;
        if ((stmt->kind == STMT_WHILE || stmt->kind == STMT_IF) &&
            (has_hints(stmt->body) || (stmt->kind == STMT_IF && has_hints(stmt->otherwise))))
            return true;
    }
    return false;
}

static void add_written(const Path *path, Invariant *invariant, const Stmt *loop, Side side, bool required)
{
    for (unsigned i = 0; i < loop->invariants->len; i++) {
        const Located *written = &g_array_index(loop->invariants, Located, i);
        const Terms conjuncts = conjuncts_of(path->k, path_hint(path, side, written->term));
        FOR_EACH(conjunct, conjuncts)
            add(path->k, invariant,
                (Clause){.formula = conjunct,
                         .place = written->place,
                         .required = required,
                         .is_likely = side == path->side});
    }
    if (loop->kind == STMT_WHILE && loop->variant.term && !invariant->variant) {
        invariant->variant = path_hint(path, side, loop->variant.term);
        invariant->variant_place = loop->variant.place;
    }
}

static void add_hints(const Path *path, Invariant *invariant, const Stmt *loop)
{
    Kernel *k = path->k;
    const Activation *activation = path->activation;
    const Side side = path->side;
    if (side == BOTH || loop->kind == STMT_BI_WHILE)
        add_written(path, invariant, loop, BOTH, side == BOTH);
    if (side == BOTH) {
        const Block *body =
            activation->marks.follows ? routine_unit(path->prover, activation->routine[RIGHT])->body : NULL;
        const Stmt *right = written_loop(k, body, stmt_test(loop, RIGHT), NULL, true);
        invariant->variant =
            right && right->variant.term ? path_hint(path, RIGHT, right->variant.term) : NULL;
        invariant->variant_place = right ? right->variant.place : loop->place;
        return;
    }
    const Block *body = routine_unit(path->prover, activation->routine[side])->body;
    const Term *test = stmt_test(loop, side),
               *inside = block_command(k, loop->body, loop->kind == STMT_WHILE ? LEFT : side);
    const Stmt *original = has_hints(body) ? written_loop(k, body, test, inside, false) : NULL;
    const bool is_in_proc =
        original && original->place.line == loop->place.line && original->place.column == loop->place.column;
    if (loop->kind == STMT_WHILE)
        add_written(path, invariant, loop, side,
                    activation->own_hints[side] || (!is_in_proc && activation->routine[!side]));
    if (loop->kind == STMT_WHILE && loop->invariants->len)
        return;
    original = original || !has_hints(body) ? original : written_loop(k, body, test, inside, true);
    if (original && !is_in_proc)
        add_written(path, invariant, original, side, false);
}

static void add_offered(const Path *path, Invariant *invariant)
{
    const GArray *offered = path->attempt->offered;
    for (guint i = 0; offered && i < offered->len; i++) {
        const Located *hint = &g_array_index(offered, Located, i);
        const Term *formula = path_guess(path, (Guess){hint->term, BOTH});
        const Terms conjuncts = formula ? conjuncts_of(path->k, formula) : NO_TERMS;
        FOR_EACH(conjunct, conjuncts)
            add(path->k, invariant, (Clause){.formula = conjunct, .place = hint->place, .is_likely = true});
    }
}

static void add_borrowed(const Path *path, Invariant *invariant, const Stmt *loop)
{
    const Loan loan = invariant_borrow(path, loop);
    FOR_EACH(formula, loan.formulas)
        add_candidate(path->k, invariant, formula, loop->place);
    if (!invariant->variant) {
        invariant->variant = loan.variant;
        invariant->variant_place = loop->place;
    }
}

/* Guesses at a region outside which the loop leaves a field as it was. */
static void add_frames(const Path *path, Invariant *invariant, const Term *map, Terms changed, Terms accesses,
                       Place place)
{
    Kernel *k = path->k;
    const Activation *activation = path->activation;
    const Term *alloc = state_alloc(k, map->head.side), *known = effect_region(k, accesses, OP_WRITES, map);
    const Term *first_alloc = path_first_value(path, alloc);
    const Term *allowed = effect_region(k, activation->allowed, OP_WRITES, map);
    known = known ? known : term_constant(k, OP_SET);
    const Term *least = terms_contain(k, changed, alloc)
                            ? TERM(k, OP_UNION, known, region_fresh(k, path_value(path, alloc)))
                            : known;
    const Term *own = path_value(path, alloc) == first_alloc
                          ? least
                          : TERM(k, OP_UNION, known, region_fresh(k, first_alloc));
    Terms regions = {0};
    terms_push(k, &regions, own);
    if (allowed && !term_is(allowed, OP_EVERYTHING))
        terms_push(k, &regions, allowed);
    FOR_EACH(variable, activation->variables)
        if (variable->head.side == map->head.side && state_is(variable, STATE_VARIABLE) &&
            variable->type->kind == TYPE_REGION)
            terms_push(k, &regions, TERM(k, OP_UNION, path_value(path, variable), own));
    const size_t weaker = invariant->count + 1;
    FOR_EACH(region, regions)
        add_candidate(k, invariant, unchanged_outside(k, path_value(path, map), map, region), place);
    if (least != own)
        add(k, invariant,
            (Clause){.formula = unchanged_outside(k, path_value(path, map), map, least),
                     .place = place,
                     .weaker = weaker});
}

/* The map with each entry put back that a variable has saved. */
static const Term *as_restored(const Path *path, const Term *map, Terms changed)
{
    Kernel *k = path->k;
    const Term *restored = map;
    for (size_t i = path->values.count; i-- > 0;) {
        const Term *saved = path->values.items[i], *variable = path->activation->variables.items[i];
        if (!term_is(saved, OP_LOOKUP) || saved->type->kind != TYPE_TABLE ||
            variable->head.side != map->head.side || terms_contain(k, changed, variable))
            continue;
        const Term *source = saved->child[0];
        while (term_is(source, OP_UPDATE))
            source = source->child[0];
        if (!source->count && source->head.name == map->head.name)
            restored = TERM(k, OP_UPDATE, restored, saved->child[1], saved);
    }
    return restored;
}

/* A side may borrow an entry of a map, as C's locals do of memory. The two maps may then agree but for those. */
static void add_lent(const Path *path, Invariant *invariant, const Term *map, Terms changed, Place place)
{
    Kernel *k = path->k;
    const Term *own = as_restored(path, map, changed), *twin = state_on(k, map, (Side)!map->head.side);
    if (own != map)
        add_candidate(k, invariant, TERM(k, OP_EQ, own, path_value(path, own)), place);
    if (!terms_contain(k, path->activation->variables, twin) ||
        (map->head.side == RIGHT && terms_contain(k, changed, twin)))
        return;
    const Term *other = as_restored(path, twin, changed);
    if (own != map || other != twin)
        add_candidate(k, invariant, TERM(k, OP_EQ, own, other), place);
}

/* Where the refperm grows, Frame cannot carry it round the loop that an object still waits for its partner. */
static void add_unpaired(const Path *path, Invariant *invariant, Terms changed, Place place)
{
    Kernel *k = path->k;
    const Term *null = term_constant(k, OP_NULL);
    FOR_EACH(variable, path->activation->variables)
        if (variable->type->tag && path_value(path, variable) != null &&
            !terms_contain(k, changed, variable)) {
            const Term *partner = partner_of(k, variable->head.side, variable);
            add_candidate(k, invariant, TERM(k, OP_EQ, partner, null), place);
        }
}

/* What is left of a loop after a cut or after peeling is often never entered, and then it changes nothing. */
static bool add_if_idle(const Path *path, Invariant *invariant, const Stmt *loop, Terms changed)
{
    Kernel *k = path->k;
    if (path->side == BOTH)
        return false;
    const Term *ended = TERM(k, OP_NOT, path_expression(path, path->side, stmt_test(loop, path->side)));
    if (!path_holds(path, ended))
        return false;
    add_candidate(k, invariant, ended, loop->place);
    invariant->variant = invariant->variant ? invariant->variant : term_number(k, 0);
    FOR_EACH(variable, changed)
        add_candidate(k, invariant, TERM(k, OP_EQ, variable, path_value(path, variable)), loop->place);
    return true;
}

static void add_guesses(const Path *path, Invariant *invariant, const Stmt *loop)
{
    Kernel *k = path->k;
    FOR_SIDES_OF(side, path->side) {
        const Terms exits = exits_guess(path, loop, side);
        FOR_EACH(formula, exits)
            add_candidate(k, invariant, formula, loop->place);
    }
    const GArray *guesses = planner_invariants(path->attempt->planner, loop, path_site(path));
    for (unsigned i = 0; guesses && i < guesses->len; i++) {
        const Guess guess = g_array_index(guesses, Guess, i);
        if (!terms_contain(k, path->attempt->dropped, guess.formula))
            add(k, invariant,
                (Clause){.formula = path_guess(path, guess), .place = loop->place, .guess = guess});
    }
}

/* A formula about nothing that the loop changes is carried round it anyway. */
static void add_likeness(const Path *path, Invariant *invariant, const Stmt *loop, Terms changed)
{
    Kernel *k = path->k;
    const Term *const *routine = path->activation->routine;
    Terms formulas = likeness_formulas(path->prover, routine[LEFT], routine[RIGHT]);
    formulas = terms_join(k, formulas, path->attempt->standing);
    FOR_EACH(formula, formulas)
        if (term_mentions(k, formula, changed) && !(path_value(path, formula)->has & HAS_STATE))
            add(k, invariant, (Clause){.formula = formula, .place = loop->place, .is_likely = true});
}

static void add_directions(const Path *path, Invariant *invariant, const Stmt *loop, Terms changed)
{
    Kernel *k = path->k;
    FOR_EACH(variable, changed)
        if (variable->type->kind == TYPE_INT) {
            const Term *first = path_value(path, variable);
            add_candidate(k, invariant, TERM(k, OP_LE, variable, first), loop->place);
            add_candidate(k, invariant, TERM(k, OP_GE, variable, first), loop->place);
        }
}

Invariant invariant_collect(const Path *path, const Stmt *loop, Terms changed, Terms accesses, bool grows)
{
    Kernel *k = path->k;
    Attempt *attempt = path->attempt;
    Invariant invariant = {0};
    add_hints(path, &invariant, loop);
    add_offered(path, &invariant);
    /* A proc's own claim must not come to depend on the theorems that happen to mention it. */
    if (path->side != BOTH && path_marks(path, path->side).total && attempt->mode != SURVEY &&
        !(path->activation->own_hints[path->side] &&
          declaration_is_claim(path->activation->scope.proc[path->side])))
        add_borrowed(path, &invariant, loop);
    FOR_EACH(variable, changed) {
        if (state_is(variable, STATE_ALLOC))
            invariant_require(k, &invariant, subset(k, path_value(path, variable), variable), loop->place);
        if (variable->type->kind == TYPE_TABLE && !state_is_local(variable))
            add_lent(path, &invariant, variable, changed, loop->place);
        if (state_is(variable, STATE_FIELD))
            add_frames(path, &invariant, variable, changed, accesses, loop->place);
    }
    if (grows)
        add_unpaired(path, &invariant, changed, loop->place);
    FOR_EACH(restored, path->activation->restored)
        add_candidate(k, &invariant, restored, loop->place);
    if (!(attempt->methods & (WITH_GUESSES | WITH_LIKENESS | WITH_EXHAUSTION)) || attempt->mode == SURVEY ||
        add_if_idle(path, &invariant, loop, changed))
        return invariant;
    if (attempt->methods & WITH_GUESSES)
        add_guesses(path, &invariant, loop);
    else if (path->side == BOTH)
        add_likeness(path, &invariant, loop, changed);
    if ((attempt->methods & WITH_GUESSES) ||
        !path->activation->marks.excused) /* likeness needs them only for safety */
        add_directions(path, &invariant, loop, changed);
    return invariant;
}
