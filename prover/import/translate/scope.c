/* The lifetimes of locals, and whether they have been set. */
#include "prover/import/translate/translate.h"

struct Scope {
    Scope *outer;
    GPtrArray *endings; /* the Lines that end the lifetimes of its blocks */
};

Flow flow_copy(Flow flow)
{
    Table *unset = table_new();
    table_merge(unset, flow.unset);
    return (Flow){flow.is_dead, unset};
}

Flow flow_join(Flow a, Flow b)
{
    if (a.is_dead || b.is_dead)
        return flow_copy(a.is_dead ? b : a);
    a = flow_copy(a);
    table_merge(a.unset, b.unset);
    return a;
}

static Place variable_new(Body *b, const Symbol *local)
{
    const Place place = place_new_local(b, local->name, local->type);
    const GPtrArray *leaves = type_leaves(b, place.name, local->type), *labels = table_values(b->pending);
    EACH(const Leaf, leaf, leaves) {
        table_add(b->flow.unset, leaf->name);
        EACH(const Label, label, labels) /* a jump into the block comes with it unset too */
            table_add(label->flow.unset, leaf->name);
        if (!table_get(b->routine->flagged, leaf->name))
            continue;
        declare(b, text("%s'set", leaf->name), type_bool(), leaf->depth);
        assign(b, text("%s'set", leaf->name), zeros(b, type_bool(), leaf->depth));
    }
    return place;
}

/* Sets a block's entry of a map, and has the scope put the old one back, so that no caller sees a trace of it. */
static void borrow(Body *b, Expr block, const Leaf *map, const Expr *value)
{
    const char *kept = name_new(b->names, b->job->global_names, "kept");
    const Expr entry = indexed(state(b, map->name, leaf_type(map), true), block, NULL);
    declare(b, kept, map->type, map->depth - 1);
    assign(b, kept, entry);
    if (value)
        assign(b, entry.text, *value);
    list_add(b->scope->endings, NEW(Line, text("%s := %s;", entry.text, kept), .spot = b->spot));
}

/* No number is used twice, so a pointer to a local stays dead once that has ended. */
static Place block_new(Body *b, const Symbol *local, bool starts_unset)
{
    const Expr frame = state(b, MEM_FRAME, "int", true), size = number(local->type->size);
    const Expr block = atom(name_new(b->names, b->job->global_names, local->name), NULL);
    declare(b, block.text, NULL, 0);
    assign(b, block.text, local->type->is_const ? negated(frame) : frame);
    assign(b, MEM_FRAME, operate(frame, "+", number(1)));
    borrow(b, block, &(Leaf){MEM_SIZE, type_integer(8, true), 1}, &size);
    const GPtrArray *memories = memories_of(b, local->type);
    EACH(const Leaf, memory, memories)
        borrow(b, block, memory, NULL);
    if (starts_unset || table_get(b->job->state, MEM_WRITTEN))
        borrow(b, block, &(Leaf){MEM_WRITTEN, type_bool(), 2}, (Expr[]){zeros(b, type_bool(), 1)});
    return (Place){local->type, .block = block, .at = number(0), .is_inside = true};
}

/* Whether an initializer may read the local. To store its address, as a list's head does, is no read. */
static bool may_read(const Node *node, const Symbol *local, bool is_followed)
{
    if (!is_followed && (node->kind == N_ADDRESS || (node->kind == N_MEMBER && node->type->kind == T_ARRAY)))
        return false;
    bool may = node->symbol == local && (is_followed || local->type->kind != T_ARRAY); /* else it decays */
    EACH(const Node, part, node->children)
        may |= may_read(part, local,
                        is_followed || node->kind == N_CALL || node->kind == N_INDEX ||
                            node->kind == N_CONTENTS);
    return may;
}

void scope_open(Body *b, const GPtrArray *locals)
{
    const Spot outer = b->spot;
    b->scope = NEW(Scope, b->scope, list_new());
    EACH(const Symbol, local, locals) {
        b->spot = local->spot;
        type_require(b, type_innermost(local->type));
        if (local->refusal || local->type->size < 0)
            refuse(b, "%s", local->refusal ? local->refusal : "a variable-length array");
        const bool is_parameter = !b->scope->outer;
        if (is_parameter && !local->escapes)
            continue;
        const bool reads_itself = local->definition && may_read(local->definition, local, false);
        if (reads_itself && !type_is_scalar(local->type))
            refuse(b, "an initializer that may read %s itself", local->name);
        const bool may_be_skipped = g_tree_nnodes(b->labels) > 0 || b->target;
        const Place place =
            local->escapes
                ? block_new(b, local, !is_parameter && (!local->definition || may_be_skipped || reads_itself))
                : variable_new(b, local);
        if (is_parameter)
            store(b, place, load(b, *(Place *)g_hash_table_lookup(b->places, local)));
        g_hash_table_insert(b->places, (void *)local, keep_copy(&place, sizeof place));
    }
    b->spot = outer;
}

void scope_leave(Body *b, const Scope *outer)
{
    for (const Scope *scope = b->scope; scope != outer; scope = scope->outer)
        lines_emit(b, scope->endings);
}

void scope_close(Body *b)
{
    if (!b->flow.is_dead || g_tree_nnodes(b->pending))
        scope_leave(b, b->scope->outer);
    b->scope = b->scope->outer;
}
