/* Runs the passes of the translation, and refuses the claims that cannot be stated. */
#include "prover/import/claim.h"

static void restart(Job *job)
{
    Table **tables[] = {&job->routines,  &job->objects,      &job->state,     &job->memories,
                        &job->functions, &job->global_names, &job->proc_names};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        *tables[i] = table_new();
    job->blocks[0] = job->blocks[1] = 0;
    job->must_restart = false;
}

static void refuse_claim(Job *job, Claim *claim, Spot spot, const char *reason)
{
    claim->refusal = claim->refusal ? claim->refusal : NEW(Remark, spot, reason);
    job->must_restart = true;
}

static bool types_match(const Type *one, const Type *other)
{
    return g_str_equal(one->layout, other->layout) &&
           (one->kind != T_POINTER || is_untyped(one->element) || is_untyped(other->element) ||
            types_agree(one->element, other->element));
}

static bool signatures_match(const Routine *old, const Routine *new)
{
    bool match = old->types->len == new->types->len &&types_match(old->function->type, new->function->type);
    for (guint i = 0; match && i < old->types->len; i++)
        match = types_match(old->types->pdata[i], new->types->pdata[i]);
    return match;
}

/* A pointer that goes through `void *` could come out as any type that the code takes from one. */
static void check_casts(Job *job, Claim *claim, const Routine *routine)
{
    const GPtrArray *erased = table_values(routine->reach[ERASED]),
                    *recovered = table_values(routine->reach[RECOVERED]);
    EACH(const Cast, to, recovered)
        EACH(const Cast, from, erased)
            if (!types_agree(from->type, to->type))
                refuse_claim(job, claim, to->spot,
                             text("punning through `void *`, which may see %s (line %u) as %s",
                                  type_innermost(from->type)->name, from->spot.line,
                                  type_innermost(to->type)->name));
}

static void check_claim(Job *job, Claim *claim)
{
    const GPtrArray *objects = table_values(claim->reach[OBJECTS]),
                    *recovered = table_values(claim->reach[RECOVERED]);
    if (!signatures_match(claim->routines[OLD], claim->routines[NEW]))
        refuse_claim(job, claim, claim->functions[NEW]->spot,
                     "a change in the types of the parameters or the result");
    check_casts(job, claim, claim->routines[OLD]);
    check_casts(job, claim, claim->routines[NEW]);
    EACH(const Object, object, objects)
        if (object->is_one_sided && table_get(claim->reach[READS], MEM_WORLD))
            refuse_claim(job, claim, object->symbol->spot,
                         "a static variable of one version only, beside external calls");
    EACH(const Symbol, parameter, claim->functions[OLD]->parameters) {
        const Type *secret = parameter->type->kind == T_POINTER ? parameter->type->element : parameter->type;
        bool holds_pointers = table_get(type_memories(secret), "pointer");
        EACH(const Cast, cast, recovered)
            holds_pointers |= is_untyped(secret) && table_get(type_memories(cast->type), "pointer");
        if (claim_is_secret(claim, parameter) && holds_pointers)
            refuse_claim(job, claim, parameter->spot, "a secret that holds pointers");
    }
}

static void translate_claim(Job *job, Claim *claim, bool is_run)
{
    for (Reach kind = 0; kind < REACH_KINDS; kind++)
        claim->reach[kind] = table_new();
    for (int side = OLD; side <= NEW; side++) {
        const Symbol *function = claim->functions[side];
        Routine *routine = claim->routines[side] = routine_of(job, function, side);
        if (routine && is_run)
            routine = claim->routines[side] = routine_starting(job, function);
        if (!routine) {
            claim->refusal = g_hash_table_lookup(job->refusals, function);
            job->must_restart = true;
            return;
        }
        routine->is_root = true;
        for (Reach kind = 0; kind < REACH_KINDS; kind++)
            table_merge(claim->reach[kind], routine->reach[kind]);
    }
    check_claim(job, claim);
}

/* A global has to be a block if a pointer from elsewhere could reach it, and the code goes through one of its kind. */
static void move_globals(Job *job, const Claim *claim)
{
    const GPtrArray *objects = table_values(claim->reach[OBJECTS]),
                    *pointed = table_values(claim->reach[POINTED]);
    EACH(const Object, object, objects) {
        if (object->cells || !object_is_exposed(object) || table_get(job->in_memory, object->key))
            continue;
        const Table *own = type_memories(object->type);
        EACH(const Type, type, pointed)
            if (table_get(own, memory_kind(type))) {
                table_add(job->in_memory, object->key);
                job->must_restart = true;
            }
    }
}

void claims_translate(Job *job, const GPtrArray *claims, bool is_run)
{
    job->refusals = g_hash_table_new(NULL, NULL);
    job->in_memory = table_new();
    for (job->must_restart = true; job->must_restart || job->has_learnt;) {
        if (job->must_restart)
            restart(job);
        job->pass++;
        job->has_learnt = false;
        EACH(Claim, claim, claims)
            if (!claim->refusal)
                translate_claim(job, claim, is_run);
        EACH(Claim, claim, claims)
            if (!claim->refusal)
                move_globals(job, claim);
    }
    Table *names = table_new();
    EACH(Claim, claim, claims)
        if (!claim->refusal) {
            claim->theorem = name_new(names, NULL, claim->functions[NEW]->name);
            claim_write_facts(job, claim);
            claim_write_clauses(job, claim);
        }
}
