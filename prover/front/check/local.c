/* The variables that `var`s stand for. In the statement a local belongs to its whole proc, so blocks share one
 * where they can, and otherwise get one of a new name. */
#include "prover/front/check/check.h"

/* One of the variables that the `var`s of one name stand for in a proc. */
typedef struct Local {
    const Term *term;
    struct Local *next;
} Local;

/* The variable that an earlier `var` of this name and type made: the first such, or the last. */
static const Term *local_find(const Entry *proc, const Name *name, const Type *type, bool last)
{
    const Term *found = NULL;
    for (const Local *local = proc->locals ? g_hash_table_lookup(proc->locals, name) : NULL; local;
         local = local->next)
        if (local->term->type == type && (!found || !last))
            found = local->term;
    return found;
}

/* Hints have no say in this, as they are no part of the statement. */
static const Name *invent_name(Checker *c, const Name *name)
{
    do
        name = name_intern(c->k, front_text(c->front, "%s'", name->text));
    while (name->global || name_is_constant(name) || scope_find(c, LEFT, name) ||
           g_hash_table_contains(c->entry->locals, name) || g_hash_table_contains(c->invented, name));
    g_hash_table_add(c->invented, (void *)name);
    return name;
}

static const Term *local_add(Checker *c, const Name *name, const Type *type)
{
    Local *local = pool_allocate(c->front->pool, sizeof *local);
    local->next = g_hash_table_lookup(c->entry->locals, name);
    local->term =
        term_name(c->k, (local->next ? invent_name(c, local->next->term->head.name) : name)->text, type);
    g_hash_table_insert(c->entry->locals, (void *)name, local);
    terms_push(c->k, &c->entry->declaration->locals, local->term);
    return local->term;
}

const Term *local_declare(Checker *c, const Binder *binder, bool has_value)
{
    const Word word = binder->word;
    const Type *type = type_resolve(c, &binder->type);
    /* No command zeroes such a variable, so it cannot be one that an earlier block has used. */
    const bool untouched = !has_value && c->depth == 0;
    const Term *term = NULL;
    if (c->entry->syntax->kind == DECLARE_PROC) {
        variable_check_unused(c, word, LEFT);
        term = untouched ? NULL : local_find(c->entry, word.name, type, false);
        term = term ? term : local_add(c, word.name, type);
    } else {
        const Entry *proc = c->procs[c->side];
        term = local_find(proc, word.name, type, untouched);
        if (!term)
            front_fail(c->front, word.place,
                       "a proof cannot declare variables, and '%s' has no local '%s' of type %s",
                       proc->syntax->word.name->text, word.name->text, type_text(c, type));
    }
    scope_bind(c, word.name, term, ROLE_LOCAL, c->side);
    return term;
}
