#include "prover/derive/path/narrow.h"

enum { MANY_VARIABLES = 48 };

/* What some statements mention, on either side. Hints do not count: path_hint supplies what is out of view. */
typedef struct {
    GHashTable *names; /* of variables and fields */
    bool is_opaque;    /* they call, allocate or use a lemma, and so may touch any global, field or object */
} Mentions;

static void note_term(Mentions *mentions, const Term *term)
{
    if (!term)
        return;
    if (term->head.name)
        g_hash_table_add(mentions->names, (void *)term->head.name);
    mentions->is_opaque |= term_is(term, OP_ROUTINE) || term_is(term, OP_NEW) || term_is(term, OP_IMAGE);
    FOR_EACH(part, term_children(term))
        note_term(mentions, part);
}

static void note_block(Mentions *mentions, const Block *block)
{
    for (unsigned i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        mentions->is_opaque |= stmt->kind == STMT_USE;
        note_term(mentions, stmt->command);
        note_block(mentions, stmt->body);
        note_block(mentions, stmt->otherwise);
        FOR_SIDES(side) {
            note_term(mentions, stmt->test[side]);
            note_block(mentions, stmt->sides[side]);
        }
    }
}

static bool is_needed(const Mentions *mentions, const Term *variable)
{
    const Name *name = variable->head.name;
    if (g_hash_table_contains(mentions->names, name))
        return true;
    if (state_is(variable, STATE_FIELD))
        return mentions->is_opaque || name_is(name, "elems");
    /* Effects and loop frames speak of `alloc`, the refperm and regions. Lowering adds the temporaries. */
    if (!state_is(variable, STATE_VARIABLE) || variable->type->kind == TYPE_REGION || name->text[0] == '$')
        return true;
    return mentions->is_opaque && (!state_is_local(variable) || !type_is_plain(variable->type));
}

static Terms all_pinned(const Path *path, Terms formulas)
{
    return term_children(path_pinned(path, term_list(path->k, OP_LIST, formulas)));
}

Path *path_narrow(const Path *path, const Block *statements)
{
    Kernel *k = path->k;
    const Activation *whole = path->activation;
    if (whole->variables.count < MANY_VARIABLES)
        return NULL;
    Mentions mentions = {.names = g_hash_table_new(NULL, NULL)};
    note_block(&mentions, statements);
    g_autoptr(GArray) needed = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < whole->variables.count; i++)
        if (is_needed(&mentions, whole->variables.items[i]))
            g_array_append_val(needed, i);
    g_hash_table_unref(mentions.names);
    if (2 * needed->len > whole->variables.count)
        return NULL;

    Activation *view = scratch_allocate(k, sizeof *view);
    Path *narrow = scratch_allocate(k, sizeof *narrow);
    *view = *whole;
    *narrow = path_fork(path, path->side, statements->pdata[0], 0);
    view->outer = path;
    view->variables = view->entry_values = narrow->values = NO_TERMS;
    narrow->activation = view;
    for (unsigned n = 0; n < needed->len; n++) {
        const size_t i = g_array_index(needed, size_t, n);
        terms_push(k, &view->variables, whole->variables.items[i]);
        terms_push(k, &view->entry_values, whole->entry_values.items[i]);
        terms_push(k, &narrow->values, path->values.items[i]);
    }
    view->landmarks = all_pinned(narrow, whole->landmarks);
    view->restored = all_pinned(narrow, whole->restored);
    return narrow;
}

/* From `reached`, `frame` and `reached && frame ==> goal`, the fork concludes `frame ==> goal`; and from that and
 * `frame`, the path concludes `goal`. The detour saves moving the frame inside the goal's many quantifiers. */
static void detour(Kernel *k, Terms reached_frame_goal, const Proof **there, const Proof **back)
{
    Terms x = {0};
    for (uint32_t i = 0; i < 3; i++)
        terms_push(k, &x, logical_new(k, "anything", LEFT, i, type_basic(k, TYPE_BOOL)));
    const Term *reached = x.items[0], *frame = x.items[1], *goal = x.items[2];
    const Term *step = TERM(k, OP_IMPLIES, TERM(k, OP_AND, reached, frame), goal);
    const Term *between = TERM(k, OP_IMPLIES, frame, goal);
    const Term *laws[] = {TERM(k, OP_IMPLIES, TERM(k, OP_AND, reached, step), between),
                          TERM(k, OP_IMPLIES, TERM(k, OP_AND, between, frame), goal)};
    *there =
        proof_instance(k, proof_law(k, "a frame is assumed", (Theory){0}, x, laws[0]), reached_frame_goal);
    *back = proof_instance(k, proof_law(k, "a frame holds", (Theory){0}, x, laws[1]), reached_frame_goal);
}

void path_widen(Path *path, const Path *narrow)
{
    Kernel *k = path->k;
    const Terms in_view = narrow->activation->variables, all = path->activation->variables;
    const Term *before = path_assertion(path), *frame = path_equations(path, in_view);
    Path after = *narrow;
    after.activation = path->activation;
    after.values = terms_copy(k, path->values);
    for (size_t i = 0, n = 0; n < in_view.count; i++)
        if (all.items[i] == in_view.items[n])
            after.values.items[i] = narrow->values.items[n++];

    const Term *reached = path_assertion(narrow), *assertion = path_assertion(&after);
    const Term *goal = term_quantify(k, OP_SOME, narrow->opened, assertion);
    const Opening opening = {narrow->opened, narrow->opened, {0}};
    const Proof *step = opening_lemma(k, TERM(k, OP_AND, reached, frame), assertion, &opening), *there, *back;
    detour(k, TERMS(reached, frame, goal), &there, &back);
    const Term *between = TERM(k, OP_IMPLIES, frame, goal);
    const Proof *judgment =
        path_close(narrow, between, proof_chain(k, reached, between, PROOFS(step, there)));
    judgment = proof_to(k, proof_framed(k, judgment, frame), goal, PROOFS(back));
    path_add_step(path, proof_from(k, judgment, before, NO_PROOFS));
    path_adopt(path, &after);
}
