#include "prover/search/code/code.h"

typedef struct {
    Search *s;
    const Term *routine;
    Facts *facts;
    bool within;     /* a callee */
    GHashTable *met; /* the procs of the callees */
} Survey;

static void note_target(const Survey *survey, const Term *target)
{
    if (term_is(target, OP_ALLOC))
        survey->facts->allocates = true;
    else if (!term_is(target, OP_NAME))
        list_add(survey->s, &survey->facts->stored, target);
    else if (!survey->within || is_global(target))
        list_add(survey->s, &survey->facts->assigned, target);
}

/* Kinds are numbered as they are met, so which of them share a bit does not depend on any name. */
static unsigned kind_of_part(Search *s, Key key)
{
    const void *known = memo_get(&s->parts, key);
    return GPOINTER_TO_UINT(known ? known : memo_put(s, &s->parts, key, GUINT_TO_POINTER(++s->part_count)));
}

static bool survey_term(const Term *term, void *data)
{
    const Survey *survey = data;
    Facts *facts = survey->facts;
    /* A small term counts as a whole, and a larger one by its operator. */
    const bool whole = term->depth <= 2 && term->count;
    const unsigned bit =
        kind_of_part(survey->s, KEY(GUINT_TO_POINTER(term->head.op), term->head.name, whole ? term : NULL));
    facts->sketch[bit / 64 % SKETCH_WORDS] |= UINT64_C(1) << bit % 64;
    facts->loops |= term_is(term, OP_WHILE);
    facts->allocates |= term_is(term, OP_NEW);
    if (term_is(term, OP_ASSIGN) || term_is(term, OP_NEW))
        note_target(survey, term->child[0]);
    if (term_is(term, OP_INVOKE)) {
        for (size_t i = 0; i < term->child[1]->count; i++)
            note_target(survey, term->child[1]->child[i]);
        const Declaration *callee = routine_proc(callee_of(survey->s, term, survey->routine));
        if (g_hash_table_add(survey->met, (void *)callee))
            list_push(survey->s, &facts->callees, unlinked_routine(survey->s, callee));
        else
            facts->meets_twice = true;
    }
    return true;
}

const Facts *command_facts(Search *s, const Term *command, const Term *routine)
{
    const Key key = KEY(command, routine->count ? routine : NULL);
    Facts *facts = memo_get(&s->facts, key);
    if (facts)
        return facts;
    facts = memo_put(s, &s->facts, key, SEARCH_NEW(s, Facts, 1));
    g_autoptr(GHashTable) met = g_hash_table_new(NULL, NULL);
    Survey survey = {s, routine, facts, false, met};
    term_walk(command, survey_term, &survey);
    survey.within = true;
    for (size_t i = 0; i < facts->callees.count; i++) {
        const Declaration *callee = routine_proc(facts->callees.items[i]);
        const Term *writes = callee->clauses.writes[LEFT];
        facts->opaque |= !callee->body;
        if (callee->body)
            term_walk(callee->body, survey_term, &survey);
        for (size_t j = 0; !callee->body && writes && j < writes->count; j++)
            note_target(&survey, writes->child[j]);
    }
    return facts;
}

const Facts *stmt_facts(Search *s, const Stmt *stmt, const Term *routine)
{
    return command_facts(s, command_of(s, stmt, LEFT), routine);
}

const Facts *routine_facts(Search *s, const Term *routine)
{
    const Term *body = routine_proc(routine)->body;
    return command_facts(s, body ? body : term_constant(s->k, OP_SKIP), routine);
}

/* `place` is a field, a cell or an image. */
static bool is_in_field(const Term *place, const char *name)
{
    return term_is(place, OP_CELL) ? g_str_equal(name, "elems") : name_is(place->head.name, name);
}

static bool may_overlap(const Term *a, const Term *b)
{
    if (term_is(a, OP_CELL) && term_is(b, OP_CELL))
        return a->type == b->type;
    return a->head.name == b->head.name || is_in_field(a, "any") || is_in_field(b, "any") ||
           (is_in_field(a, "elems") && is_in_field(b, "elems"));
}

typedef struct {
    const Facts *facts;
    bool changes;
} Change;

static bool find_change(const Term *term, void *data)
{
    Change *change = data;
    const Facts *facts = change->facts;
    switch (term->head.op) {
    case OP_NAME: change->changes |= list_has(facts->assigned, term); break;
    case OP_ALLOC: change->changes |= facts->allocates; break;
    case OP_FIELD:
    case OP_CELL:
    case OP_IMAGE:
        FOR_EACH(target, facts->stored)
            change->changes |= may_overlap(target, term);
        break;
    case OP_CALL:
        FOR_EACH(state, term->head.name->callable->state)
            change->changes |= state->head.number == STATE_VARIABLE
                                   ? list_has(facts->assigned, state->head.name->global)
                                   : facts->stored.count || facts->allocates;
        break;
    default: break;
    }
    return !change->changes && !term_is(term, OP_OLD);
}

bool facts_change(const Facts *facts, const Term *term)
{
    Change change = {facts, false};
    term_walk(term, find_change, &change);
    return change.changes;
}

bool facts_have_substance(const Facts *facts)
{
    return facts->loops || facts->allocates || facts->callees.count;
}

int facts_similarity(const Facts *a, const Facts *b)
{
    int shared = 0, all = 0;
    for (size_t i = 0; i < SKETCH_WORDS; i++) {
        shared += __builtin_popcountll(a->sketch[i] & b->sketch[i]);
        all += __builtin_popcountll(a->sketch[i] | b->sketch[i]);
    }
    return all ? 100 * shared / all : 100;
}

bool routine_is_recursive(Search *s, const Term *routine)
{
    return list_has(routine_facts(s, routine)->callees, unlinked_routine(s, routine_proc(routine)));
}

bool is_recursive_call(Search *s, const Stmt *stmt, const Term *caller)
{
    return stmt_is(stmt, OP_INVOKE) && routine_is_recursive(s, callee_of(s, stmt->command, caller));
}

size_t claim_size(Search *s)
{
    if (s->size)
        return s->size;
    FOR_SIDES_OF(side, claim_sides(s)) {
        const Term *routine = claim_routine(s, side);
        s->size += 1 + block_size(routine_block(s, routine));
        FOR_EACH(callee, routine_facts(s, routine)->callees)
            s->size += block_size(routine_block(s, callee));
    }
    return s->size;
}
