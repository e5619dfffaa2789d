#include "prover/search/code/facts.h"

const Block *routine_block(Search *s, const Term *routine)
{
    return program_unit(s->program, routine_proc(routine))->body;
}

static const Term *without_links(Search *s, const Term *routine)
{
    return term_make(s->k, routine->head, NO_TERMS);
}

const Term *callee_of(Search *s, const Term *invocation, const Term *caller)
{
    const Term *callee = invocation->child[0];
    for (size_t i = 0; i < caller->count; i++)
        if (caller->child[i]->head.name == invocation->child[0]->head.name)
            callee = caller->child[i]->child[0];
    return routine_proc(callee)->body ? term_make(s->k, callee->head, term_children(caller)) : callee;
}

typedef struct {
    Search *s;
    const Term *routine;
    Facts *facts;
    bool within; /* a callee */
} Survey;

static void note_target(const Survey *survey, const Term *target)
{
    if (term_is(target, OP_ALLOC))
        survey->facts->allocates = true;
    else if (!term_is(target, OP_NAME))
        list_add(survey->s, &survey->facts->stored, target);
    else if (!survey->within || target->head.name->global == target)
        list_add(survey->s, &survey->facts->assigned, target);
}

static bool survey_term(const Term *term, void *data)
{
    const Survey *survey = data;
    Facts *facts = survey->facts;
    uint32_t hash = hash_mix(term->head.op, term->head.name ? term->head.name->link.hash : 0);
    if (term->depth <= 2 && term->count)
        hash = term->link.hash;
    facts->sketch[hash / 64 % SKETCH_WORDS] |= UINT64_C(1) << hash % 64;
    facts->loops |= term_is(term, OP_WHILE);
    facts->allocates |= term_is(term, OP_NEW);
    if (term_is(term, OP_ASSIGN) || term_is(term, OP_NEW))
        note_target(survey, term->child[0]);
    if (term_is(term, OP_INVOKE)) {
        for (size_t i = 0; i < term->child[1]->count; i++)
            note_target(survey, term->child[1]->child[i]);
        list_add(survey->s, &facts->callees,
                 without_links(survey->s, callee_of(survey->s, term, survey->routine)));
    }
    return true;
}

const Facts *command_facts(Search *s, const Term *command, const Term *routine)
{
    const Term *key = routine->count ? TERM(s->k, OP_LIST, command, routine) : command;
    Facts *facts = g_hash_table_lookup(s->facts, key);
    if (facts)
        return facts;
    facts = SEARCH_NEW(s, Facts, 1);
    g_hash_table_insert(s->facts, (void *)key, facts);
    Survey survey = {s, routine, facts, false};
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
    return list_has(routine_facts(s, routine)->callees, without_links(s, routine));
}

bool routine_sees(const Term *routine, const Term *variable)
{
    const Declaration *proc = routine_proc(routine);
    return variable->head.name->global == variable || list_has(proc->parameters, variable) ||
           list_has(proc->results, variable) || list_has(proc->locals, variable);
}

bool routines_are_related(Search *s, const Term *left, const Term *right)
{
    for (const Declaration *d = s->k->declarations; d; d = d->next) {
        const bool usable = d->kind == DECLARE_HYPOTHESIS ||
                            (d->kind == DECLARE_THEOREM && d->index <= s->claim->declaration->index);
        if (usable && d->sides[LEFT]->head.name == left->head.name &&
            d->sides[RIGHT]->head.name == right->head.name)
            return true;
    }
    return false;
}

const Term *command_of(Search *s, const Stmt *stmt, Side side)
{
    if (stmt->kind == STMT_ATOMIC)
        return stmt->command;
    const bool unary = stmt->kind == STMT_IF || stmt->kind == STMT_WHILE;
    const Term *command = unary ? g_hash_table_lookup(s->bodies, stmt) : NULL;
    if (!command)
        command = block_command(s->k, block_of(s, stmt), side);
    if (unary)
        g_hash_table_insert(s->bodies, (void *)stmt, (void *)command);
    return command;
}

bool stmt_is(const Stmt *stmt, Op op)
{
    return stmt->kind == STMT_ATOMIC && term_is(stmt->command, op);
}

const Term *lone_call(const Block *block)
{
    const Stmt *stmt = block->len == 1 ? block->pdata[0] : NULL;
    return stmt && stmt_is(stmt, OP_INVOKE) ? stmt->command : NULL;
}

Stmt *stmt_new(Search *s, StmtKind kind, Place place)
{
    Stmt *stmt = SEARCH_NEW(s, Stmt, 1);
    *stmt = (Stmt){.kind = kind, .place = place};
    if (kind == STMT_WHILE || kind == STMT_BI_WHILE)
        stmt->invariants = pool_array(s->pool, sizeof(Located));
    if (kind == STMT_BI_WHILE)
        stmt->guard[LEFT] = stmt->guard[RIGHT] = term_constant(s->k, OP_FALSE);
    return stmt;
}

Block *block_of(Search *s, const Stmt *stmt)
{
    Block *block = pool_list(s->pool);
    if (stmt)
        g_ptr_array_add(block, (void *)stmt);
    return block;
}

Block *block_slice(Search *s, const Block *block, guint from, guint to)
{
    Block *slice = pool_list(s->pool);
    for (guint i = from; i < to; i++)
        g_ptr_array_add(slice, block->pdata[i]);
    return slice;
}

void block_append(Block *block, const Block *more)
{
    g_ptr_array_extend(block, (Block *)more, NULL, NULL);
}

Stmt *split_new(Search *s, Block *left, Block *right)
{
    const Block *placed = left->len ? left : right;
    Stmt *split = stmt_new(s, STMT_SPLIT, placed->len ? ((Stmt *)placed->pdata[0])->place : s->claim->place);
    split->sides[LEFT] = left;
    split->sides[RIGHT] = right;
    return split;
}

bool name_is_taken(Search *s, const Term *const routine[2], const Name *name)
{
    FOR_SIDES(side) {
        const Declaration *proc = routine[side] ? routine_proc(routine[side]) : NULL;
        if (proc && (names_find(s->k, proc->parameters, name) || names_find(s->k, proc->results, name) ||
                     names_find(s->k, proc->locals, name)))
            return true;
    }
    return name->global || name->callable;
}

Stmt *fix_new(Search *s, const Term *const routine[2], const Term *value, Place place)
{
    const Name *name = NULL;
    while (!name || name_is_taken(s, routine, name)) {
        char text[24];
        g_snprintf(text, sizeof text, "fixed%u", ++s->fixes);
        name = name_intern(s->k, text);
    }
    Stmt *fix = stmt_new(s, STMT_FIX, place);
    /* A written `fix` of the same name has a small number. */
    fix->command = term_make(
        s->k, (Head){.op = OP_LOGICAL, .name = name, .number = UINT16_MAX, .annotation = value->type},
        NO_TERMS);
    fix->formula = value;
    return fix;
}

/* The statement that was made before from this loop with the same command, if there is one. */
static const Stmt *intern(Search *s, const Stmt *loop, Stmt *made)
{
    GHashTable *from_loop = g_hash_table_lookup(s->made, loop);
    if (!from_loop) {
        from_loop = pool_table(s->pool);
        g_hash_table_insert(s->made, (void *)loop, from_loop);
    }
    const Term *command = command_of(s, made, LEFT);
    if (!g_hash_table_contains(from_loop, command))
        g_hash_table_insert(from_loop, (void *)command, made);
    return g_hash_table_lookup(from_loop, command);
}

const Stmt *loop_with(Search *s, const Stmt *loop, const Term *test, Block *body)
{
    Stmt *made = stmt_new(s, STMT_WHILE, loop->place);
    made->test[LEFT] = test;
    made->body = body;
    made->variant = loop->variant;
    return intern(s, loop, made);
}

const Stmt *loop_spent(Search *s, const Stmt *loop)
{
    Stmt *made = stmt_new(s, STMT_WHILE, loop->place);
    made->test[LEFT] = loop->test[LEFT];
    made->body = loop->body;
    made->variant = loop->variant;
    const Stmt *spent = intern(s, loop_peeled(s, loop), made);
    g_hash_table_add(s->spent, (void *)spent);
    return spent;
}

const Stmt *loop_peeled(Search *s, const Stmt *loop)
{
    Stmt *made = stmt_new(s, STMT_IF, loop->place);
    made->test[LEFT] = loop->test[LEFT];
    made->body = loop->body;
    made->otherwise = block_of(s, NULL);
    return intern(s, loop, made);
}
