/* What a claim requires and ensures. Each `requires` is true of every real first state, or else is said with the
 * verdict. */
#include "prover/import/claim.h"

enum { MAX_FACTS = 4096 };

static bool reads(const Claim *claim, const char *name)
{
    return table_get(claim->reach[READS], name) != NULL;
}

bool claim_is_secret(const Claim *claim, const Symbol *parameter)
{
    return claim->secrets &&
           g_ptr_array_find_with_equal_func(claim->secrets, parameter->name, g_str_equal, NULL);
}

/* ---- Named blocks */

static void add_fact(Claim *claim, const char *map, int64_t block, int64_t offset, Expr value)
{
    if (reads(claim, map))
        list_add(claim->facts, NEW(Fact, map, block, offset, value));
}

/* To leave a fact out only makes the claim stronger. `next` counts the constant's entries that have been passed. */
static void add_contents(Job *job, Claim *claim, const Object *object, const Type *type, int64_t offset,
                         guint *next)
{
    for (int64_t i = 0;
         type->kind == T_ARRAY && i < MIN(type->length, MAX_FACTS) && claim->facts->len < MAX_FACTS; i++)
        add_contents(job, claim, object, type->element, offset + i * type->element->size, next);
    for (guint i = 0; type->kind == T_STRUCT && i < type->fields->len; i++) {
        const Field *field = type->fields->pdata[i];
        add_contents(job, claim, object, field->type, offset + field->offset, next);
    }
    const Type *held = type_is_scalar(type) ? table_get(job->memories, memory_kind(type)) : NULL;
    Value value = {type, number(0), .at = number(0)};
    for (;
         held && *next < object->cells->len && ((const Entry *)object->cells->pdata[*next])->offset <= offset;
         ++*next)
        if (((const Entry *)object->cells->pdata[*next])->offset == offset)
            value = ((const Entry *)object->cells->pdata[*next])->value;
    if (!held)
        return;
    add_fact(claim, memory_name(held), object->block, offset,
             held->kind == T_BOOL      ? as_truth(value.it)
             : held->kind == T_INTEGER ? wrapped(as_number(value.it), held)
                                       : value.it);
    if (held->kind == T_POINTER)
        add_fact(claim, MEM_OFFSET, object->block, offset, value.at);
}

void claim_write_facts(Job *job, Claim *claim)
{
    const GPtrArray *objects = table_values(claim->reach[OBJECTS]);
    claim->facts = list_new();
    EACH(const Object, object, objects) {
        if (object->block && object->type->size >= 0)
            add_fact(claim, MEM_SIZE, object->block, -1, number(object->type->size));
        if (object->block > 0)
            add_fact(claim, MEM_HEAP, object->block, -1, truth(false));
        if (object->cells && g_tree_nnodes(claim->reach[POINTED]))
            add_contents(job, claim, object, object->type, 0, &(guint){0});
    }
}

const char *fact_cell(const Fact *fact)
{
    const char *entry = text("%s[%s]", fact->map, decimal(fact->block));
    return fact->offset < 0 ? entry : text("%s[%s]", entry, decimal(fact->offset));
}

/* ---- Clauses */

static void add(Claim *claim, const char *word, const char *formula)
{
    list_add(claim->clauses, NEW(Line, text("%s %s", word, formula), .spot = claim->functions[NEW]->spot));
}

static void add_agreement(Claim *claim, const char *word, const GPtrArray *names)
{
    if (names->len)
        add(claim, word, text("agree(%s)", joined(names, ", ")));
}

/* The two states agree on all that this mentions, so it is said of one. */
static void require(Claim *claim, Expr condition)
{
    if (!is_exactly(condition, 1))
        add(claim, "requires", text("left(%s)", condition.text));
}

static void assume(Claim *claim, const char *sentence)
{
    table_add(claim->reach[ASSUMED], sentence);
}

static bool is_part_of(const char *leaf, const char *variable)
{
    const char *rest = g_str_has_prefix(leaf, variable) ? leaf + strlen(variable) : "?";
    return !*rest || (*rest == '\'' && !g_ascii_isdigit(rest[1]));
}

/* By their places in the signature, but for the secrets. */
static void pair_leaves(Claim *claim, const char *word, const GPtrArray *old, const GPtrArray *new)
{
    const Routine *routine = claim->routines[OLD];
    GPtrArray *names = list_new();
    for (guint i = 0; i < old->len; i++) {
        const Leaf *one = old->pdata[i], *other = new->pdata[i];
        bool is_secret = false;
        for (guint j = 0; j < routine->types->len; j++) {
            const Symbol *parameter = routine->function->parameters->pdata[j];
            is_secret |= claim_is_secret(claim, parameter) && parameter->type->kind != T_POINTER &&
                         is_part_of(one->name, routine->names->pdata[j]);
        }
        if (!g_str_equal(one->name, other->name))
            add(claim, word, text("%s =:= %s", one->name, other->name));
        else if (!is_secret)
            list_add(names, one->name);
    }
    add_agreement(claim, word, names);
}

static void require_pointer(Job *job, Claim *claim, guint index)
{
    const Routine *routine = claim->routines[OLD];
    const Type *target = ((const Type *)routine->types->pdata[index])->element;
    const Type *new_target = ((const Type *)claim->routines[NEW]->types->pdata[index])->element;
    const Expr block = atom(routine->names->pdata[index], NULL), at = atom(text("%s'at", block.text), NULL);
    const Expr size = indexed(atom(MEM_SIZE, NULL), block, NULL);
    if (reads(claim, MEM_SIZE))
        require(claim, APPLY(within(job), type_bool(), block, at, size));
    if (reads(claim, MEM_NEXT))
        require(claim, operate(size, ">=", number(0)));
    if (reads(claim, MEM_FRAME))
        require(claim, operate(operate(number(-FIRST_LOCAL_BLOCK), "<", block), "&&",
                               operate(block, "<", number(FIRST_LOCAL_BLOCK))));
    if (target->align > 1)
        require(claim, operate(modulo(at, target->align), "==", number(0)));
    if (!target->is_const && !new_target->is_const && target->size > 1 && !claim->secrets &&
        table_get(job->functions, "writable")) {
        require(claim, operate(block, ">=", number(0)));
        assume(claim, "a parameter points to a constant only if it is a pointer to const, char or void");
    }
    for (guint i = 0; target->kind == T_STRUCT && target->size > 0 && i < index; i++) {
        const Type *other = ((const Type *)routine->types->pdata[i])->element;
        const char *name = routine->names->pdata[i];
        if (other && g_str_equal(other->layout, target->layout) && g_str_equal(other->name, target->name) &&
            !g_str_equal(target->name, "struct"))
            add(claim, "requires",
                text("left(%s != %s || %s'at == %s || %s'at + %s <= %s || %s + %s <= %s'at)", name,
                     block.text, name, at.text, name, decimal(target->size), at.text, at.text,
                     decimal(target->size), name));
    }
}

/* A memory with the blocks of the secrets blotted out by null's, which nothing reads. */
static const char *public_part(const Job *job, Claim *claim, const char *name)
{
    const Routine *routine = claim->routines[OLD];
    const GPtrArray *objects = table_values(claim->reach[OBJECTS]);
    const char *part = name;
    for (guint i = 0; i < routine->types->len; i++) {
        const Symbol *parameter = routine->function->parameters->pdata[i];
        const Type *target = claim_is_secret(claim, parameter) ? parameter->type->element : NULL;
        const GPtrArray *scalars = table_values(!target              ? table_new()
                                                : is_untyped(target) ? job->memories
                                                                     : type_memories(target));
        EACH(const Type, scalar, scalars) {
            const Type *held = table_get(job->memories, memory_kind(scalar));
            if (held && held->kind != T_POINTER && g_str_equal(memory_name(held), name))
                part = text("%s[%s := %s[0]]", part, (const char *)routine->names->pdata[i], name);
        }
    }
    GPtrArray *inputs = list_new();
    for (guint i = 0; part != name && i < routine->types->len; i++) {
        const Symbol *parameter = routine->function->parameters->pdata[i];
        if (parameter->type->element && parameter->type->element->is_const &&
            !claim_is_secret(claim, parameter))
            list_add(inputs, text("%s[%s]", name, (const char *)routine->names->pdata[i]));
    }
    EACH(const Object, object, objects)
        if (part != name && object->block)
            list_add(inputs, text("%s[%s]", name, decimal(object->block)));
    if (inputs->len)
        assume(claim,
               "no secret is in an object that the code names, or that another pointer to const points into");
    add_agreement(claim, "requires", inputs);
    return part;
}

static bool is_compared(const Claim *claim, const char *name)
{
    const GPtrArray *objects = table_values(claim->reach[OBJECTS]);
    if (claim->secrets)
        return is_among(name, MEM_TRACE " " MEM_WORLD);
    EACH(const Object, object, objects)
        if (object->is_one_sided && is_part_of(name, object->name))
            return false;
    return !is_among(name, MEM_FRAME " " MEM_WRITTEN " " MEM_NEXT);
}

static void warn_of_characters(const Job *job, Claim *claim)
{
    const GPtrArray *pointed = table_values(claim->reach[POINTED]);
    const Type *kinds[2] = {NULL, NULL};
    bool is_written = false;
    EACH(const Type, type, pointed) {
        kinds[g_str_equal(memory_kind(type), "8")] = type;
        is_written |=
            table_get(claim->reach[WRITES], memory_name(table_get(job->memories, memory_kind(type)))) != NULL;
    }
    if (kinds[0] && kinds[1] && is_written)
        list_add(claim->warnings, NEW(Remark, claim->functions[NEW]->spot,
                                      text("%s uses a character pointer and a pointer to %s; the claim "
                                           "assumes that they never point to the same bytes",
                                           claim->functions[NEW]->name,
                                           kinds[0]->kind == T_POINTER ? "a pointer" : kinds[0]->name)));
}

/* An invariant is about its own file's version, unless it says otherwise. */
static void add_hints(Claim *claim, int side)
{
    EACH(const Remark, invariant, claim->functions[side]->invariants) {
        const char *formula = invariant->text;
        const bool names_sides = strstr(formula, "=:=") || mentions(formula, "left") ||
                                 mentions(formula, "right") || mentions(formula, "both") ||
                                 mentions(formula, "agree");
        const char *about = names_sides ? "" : claim->secrets ? "both" : side == OLD ? "left" : "right";
        list_add(claim->clauses,
                 NEW(Line, text("invariant %s(%s)", about, formula), .spot = invariant->spot));
    }
}

void claim_write_clauses(Job *job, Claim *claim)
{
    const Routine *old = claim->routines[OLD], *new = claim->routines[NEW];
    const GPtrArray *read = table_values(claim->reach[READS]), *written = table_values(claim->reach[WRITES]);
    GPtrArray *shared = list_new(), *compared = list_new();
    claim->clauses = list_new();
    claim->warnings = list_new();
    pair_leaves(claim, "requires", old->parameters, new->parameters);
    EACH(const char, name, read)
        list_add(shared, public_part(job, claim, name));
    add_agreement(claim, "requires", shared);
    if (reads(claim, MEM_FRAME))
        require(claim, operate(atom(MEM_FRAME, NULL), "==", number(FIRST_LOCAL_BLOCK)));
    EACH(const Fact, fact, claim->facts)
        add(claim, "requires", text("both(%s == %s)", fact_cell(fact), fact->value.text));
    for (guint i = 0; i < old->types->len; i++)
        if (((const Type *)old->types->pdata[i])->kind == T_POINTER)
            require_pointer(job, claim, i);
    require(claim, restrict_promise(old));
    if (!is_constant(restrict_promise(old)))
        assume(claim, "each `restrict` parameter points to an object of its own");
    for (int side = OLD; side <= NEW; side++)
        EACH(const Line, line, claim->routines[side]->requires)
            list_add(claim->clauses,
                     NEW(Line, text("requires %s(%s)", side == OLD ? "left" : "right", line->text),
                         .spot = line->spot));

    if (!claim->secrets)
        pair_leaves(claim, "ensures", old->results, new->results);
    EACH(const char, name, written)
        if (is_compared(claim, name))
            list_add(compared, name);
    add_agreement(claim, "ensures", compared);
    add(claim, job->excuses_new ? "unless" : "refines", job->excuses_new ? "either faults" : "");
    for (int side = claim->secrets ? NEW : OLD; side <= NEW; side++)
        add_hints(claim, side);
    warn_of_characters(job, claim);
}
