/* The bodies, clauses and proofs of declarations. */
#include "prover/front/check/lower.h"

enum { MAX_CONSTANT_SIZE = 1000 };

static void bind_new(Checker *c, const GPtrArray *binders, Terms names, Role role)
{
    for (guint i = 0; i < binders->len; i++) {
        const Word word = binder_at(binders, i)->word;
        variable_check_unused(c, word, LEFT);
        scope_bind(c, word.name, names.items[i], role, LEFT);
    }
}

static void bind_known(Checker *c, Terms names, Role role, Side side)
{
    FOR_EACH(name, names)
        scope_bind(c, name->head.name, name, role, side);
}

static void define_function(Checker *c, const Decl *d, Declaration *function)
{
    bind_new(c, d->parameters, function->parameters, ROLE_PARAMETER);
    if (!d->definition)
        return;
    function->measure = check_measure(c, d->measure, IN_MEASURE, LEFT).term;
    /* A measure is never run, but the state that it reads counts as read by the function. */
    c->features &= FEATURE_STATE;
    checker_enter(c, IN_DEFINITION, LEFT);
    function->body = check_as(c, d->definition, function->type, "the definition");
    c->entry->features = c->features;
}

/* Its value is written out wherever it is used, so a few lines could otherwise stand for any amount of text. */
static void define_constant(Checker *c, const Decl *d)
{
    checker_enter(c, IN_CONSTANT, LEFT);
    c->size = 0;
    const Term *value = check_expression(c, d->definition);
    if (!type_is_plain(value->type))
        front_fail(c->front, d->definition->place, "a constant cannot be a reference or a region");
    if (c->size > MAX_CONSTANT_SIZE)
        front_fail(c->front, d->word.place, "written out, this constant is longer than the limit of %d parts",
                   MAX_CONSTANT_SIZE);
    c->entry->constant = value;
    c->entry->size = c->size;
}

static void define_relation(Checker *c, const Decl *d, Declaration *relation)
{
    const GPtrArray *const binders[2] = {d->parameters, d->results};
    FOR_SIDES(side)
        for (guint i = 0; i < binders[side]->len; i++)
            variable_check_unused(c, binder_at(binders[side], i)->word, side);
    scope_bind_pair(c, binders, (const Terms[]){relation->parameters, relation->results}, ROLE_PARAMETER);
    relation->body = check_formula(c, d->definition, IN_DEFINITION, BOTH).term;
    c->entry->features = c->features;
}

static void define_lemma(Checker *c, const Decl *d, LemmaDecl *lemma)
{
    bind_new(c, d->parameters, lemma->parameters, ROLE_PARAMETER);
    lemma->requires = check_formulas(c, d->requires, IN_DEFINITION, LEFT);
    lemma->ensures = check_formulas(c, d->ensures, IN_DEFINITION, LEFT);
    lemma->measure = check_measure(c, d->measure, IN_MEASURE, LEFT);
    lemma->body = d->body ? check_block(c, d->body, LEFT) : block_new(c);
}

static const Term *check_location(Checker *c, const Expr *e)
{
    const Binding *binding = e->op == OP_NAME ? scope_find(c, c->side, e->word.name) : NULL;
    if (binding)
        front_fail(c->front, e->place, "'%s' is %s, and those are never listed%s", e->word.name->text,
                   role_text(binding->role),
                   type_is_plain(binding->term->type) ? ""
                                                      : "; for the fields of objects, write {p}`f or G`f");
    const Term *location = check_expression(c, e);
    if (!term_is(location, OP_NAME) && !term_is(location, OP_ALLOC) && !term_is(location, OP_IMAGE))
        front_fail(c->front, e->place,
                   "a location is a global, alloc, or an image such as {p}`f or {a}`elems");
    return location;
}

static const Term *check_locations(Checker *c, const EffectNode *effect, Side side)
{
    const GPtrArray *written = effect->locations[side];
    if (!written)
        return NULL;
    checker_enter(c, IN_EFFECT, side);
    Terms locations = {0};
    for (guint i = 0; i < written->len; i++)
        terms_push(c->k, &locations, check_location(c, written->pdata[i]));
    return term_list(c->k, OP_LIST, locations);
}

static Terms terms_of(Kernel *k, const GArray *formulas)
{
    Terms terms = {0};
    for (guint i = 0; i < formulas->len; i++)
        terms_push(k, &terms, g_array_index(formulas, Located, i).term);
    return terms;
}

/* `sides` is LEFT for a proc, and BOTH for a theorem or hypothesis. */
static void define_clauses(Checker *c, const Decl *d, Side sides)
{
    Unit *unit = c->entry->unit;
    Clauses *clauses = &c->entry->declaration->clauses;
    unit->requires = check_formulas(c, d->requires, IN_REQUIRES, sides);
    unit->ensures = check_formulas(c, d->ensures, IN_ASSERTION, sides);
    clauses->requires = terms_of(c->k, unit->requires);
    clauses->ensures = terms_of(c->k, unit->ensures);
    FOR_SIDES_OF(side, sides) {
        clauses->reads[side] = check_locations(c, &d->reads, side);
        clauses->writes[side] = check_locations(c, &d->writes, side);
    }
    clauses->terminates = d->terminates.source != NULL;
    clauses->refines = d->refines.source != NULL;
    clauses->unless = clauses->refines ? 0 : d->unless;
}

/* Whether the commands only branch and assign locals. */
static bool is_idle(const Declaration *proc, const Block *block)
{
    for (guint i = 0; i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        bool is_local = false;
        FOR_EACH(local, proc->locals)
            is_local |= stmt->kind == STMT_ATOMIC && term_is(stmt->command, OP_ASSIGN) &&
                        stmt->command->child[0] == local;
        if (!is_local &&
            !(stmt->kind == STMT_IF && is_idle(proc, stmt->body) && is_idle(proc, stmt->otherwise)))
            return false;
    }
    return true;
}

/* The first command of the block that assigns one of the copies of the parameters, or NULL. */
static const Stmt *first_to_assign(const Block *block, const Block *copies)
{
    const Stmt *found = NULL;
    for (guint i = 0; i < block->len && !found; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_IF && !(found = first_to_assign(stmt->body, copies)))
            found = first_to_assign(stmt->otherwise, copies);
        for (guint j = 0; stmt->kind == STMT_ATOMIC && j < copies->len; j++)
            if (stmt->command->child[0] == ((const Stmt *)copies->pdata[j])->command->child[0])
                found = stmt;
    }
    return found;
}

static void define_proc(Checker *c, const Decl *d, Declaration *proc)
{
    Entry *entry = c->entry;
    entry->locals = pool_table(c->front->pool);
    entry->hidden = pool_table(c->front->pool);
    for (guint i = 0; i < d->locals->len; i++)
        g_hash_table_insert(entry->locals, (void *)binder_at(d->locals, i)->word.name, NULL);
    bind_new(c, d->parameters, proc->parameters, ROLE_PARAMETER);
    bind_new(c, d->results, proc->results, ROLE_RESULT);
    define_clauses(c, d, LEFT);
    entry->unit->measure = check_measure(c, d->measure, IN_MEASURE, LEFT);
    if (!d->body)
        return;
    const Block *copies = local_copy_parameters(c, LEFT);
    const Block *body = check_block(c, d->body, LEFT);
    c->front->here = d->word.place;
    body = lower_body(c, body);
    const Stmt *lost = !c->front->places && !proc->results.count && is_idle(proc, body)
                           ? first_to_assign(body, copies)
                           : NULL;
    if (lost)
        front_fail(
            c->front, lost->place,
            "this assigns a parameter, and '%s' does nothing else that its caller could see: arguments are "
            "passed by value, so give the new value back with `returns`",
            proc->name->text);
    entry->unit->body = block_join(c, copies, body);
    proc->body = block_command(c->k, entry->unit->body, LEFT);
}

static void bind_locals(Checker *c, Side side)
{
    const Entry *proc = c->procs[side];
    bind_known(c, proc->declaration->locals, ROLE_LOCAL, side);
    FOR_EACH(local, proc->declaration->locals)
        if (!g_hash_table_contains(proc->locals, local->head.name))
            g_hash_table_add(c->invented, (void *)local->head.name);
}

/* A theorem or a hypothesis. */
static void define_theorem(Checker *c, const Decl *d, const Declaration *theorem)
{
    FOR_SIDES(side) {
        c->procs[side] = entry_find(c, SPACE_CALLABLE, d->sides[side].proc.name);
        /* Its variables may be wrong or missing, and further messages would only mislead. */
        if (c->procs[side]->errors)
            return;
        bind_known(c, c->procs[side]->declaration->parameters, ROLE_PARAMETER, side);
        bind_known(c, c->procs[side]->declaration->results, ROLE_RESULT, side);
    }
    define_clauses(c, d, BOTH);
    if (d->via)
        c->entry->unit->via = check_via(c, d, theorem);
    if (!d->body && !d->invariants->len)
        return;
    Block *start = block_new(c);
    Stmt *copies = block_add(c, start, STMT_SPLIT, d->proof_place);
    FOR_SIDES(side) {
        bind_locals(c, side);
        copies->sides[side] = local_copy_parameters(c, side);
    }
    if (copies->sides[LEFT]->len + copies->sides[RIGHT]->len == 0)
        g_ptr_array_set_size(start, 0);
    c->entry->unit->invariants = check_formulas(c, d->invariants, IN_ASSERTION, BOTH);
    if (d->body)
        c->entry->unit->proof = block_join(c, start, lower_proof(c, check_block(c, d->body, BOTH)));
}

void check_definition(Checker *c)
{
    const Decl *d = c->entry->syntax;
    Declaration *declaration = c->entry->declaration;
    scope_leave(c, 0);
    g_hash_table_remove_all(c->invented);
    c->procs[LEFT] = c->procs[RIGHT] = NULL;
    c->depth = c->loops = c->features = 0;
    c->front->here = d->word.place;
    if (d->kind == DECL_LEMMA)
        define_lemma(c, d, c->entry->lemma);
    else if (d->kind == DECL_CONST)
        define_constant(c, d);
    else if (d->kind == DECLARE_FUNCTION)
        define_function(c, d, declaration);
    else if (d->kind == DECLARE_RELATION)
        define_relation(c, d, declaration);
    else if (d->kind == DECLARE_AXIOM)
        declaration->body = check_formula(c, d->definition, IN_AXIOM, LEFT).term;
    else if (d->kind == DECLARE_PROC)
        define_proc(c, d, declaration);
    else if (d->kind == DECLARE_THEOREM || d->kind == DECLARE_HYPOTHESIS)
        define_theorem(c, d, declaration);
}
