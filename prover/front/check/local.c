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
    for (const Local *local = g_hash_table_lookup(proc->locals, name); local; local = local->next)
        if (local->term->type == type && (!found || !last))
            found = local->term;
    return found;
}

/* The name, with primes if it is taken. Hints have no say in this, as they are no part of the statement. */
static const Name *invent_name(Checker *c, const Name *name)
{
    while (entry_find(c, SPACE_GLOBAL, name) || name_is_constant(name) || scope_find(c, LEFT, name) ||
           g_hash_table_contains(c->entry->locals, name) || g_hash_table_contains(c->invented, name))
        name = name_intern(c->k, front_text(c->front, "%s'", name->text));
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

const Term *local_declare(Checker *c, Word word, const Type *type, bool has_value)
{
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

const Entry *checker_proc(const Checker *c)
{
    return c->procs[c->side] ? c->procs[c->side] : c->entry;
}

const Term *local_hidden(Checker *c, const char *name, unsigned number, const Type *type, Place place)
{
    const Entry *proc = checker_proc(c);
    const Term *wanted =
        term_name(c->k, number > 1 ? front_text(c->front, "%s%u", name, number) : name, type);
    const Term *local = g_hash_table_lookup(proc->hidden, wanted);
    if (local)
        return local;
    if (proc != c->entry)
        front_fail(c->front, place,
                   "this does not repeat the body of '%s': it would need a local '%s', and the body does not",
                   proc->syntax->word.name->text, wanted->head.name->text);
    local = term_name(c->k, invent_name(c, wanted->head.name)->text, type);
    g_hash_table_insert(proc->hidden, (void *)wanted, (void *)local);
    terms_push(c->k, &proc->declaration->locals, local);
    return local;
}

static bool assigns(const Decl *d, const Term *variable)
{
    return g_hash_table_contains(d->assigned[0], variable->head.name) ||
           (variable->type->kind == TYPE_TABLE && g_hash_table_contains(d->assigned[1], variable->head.name));
}

Block *local_copy_parameters(Checker *c, Side side)
{
    c->side = side;
    const Entry *proc = checker_proc(c);
    Block *block = block_new(c);
    for (guint i = 0; i < proc->syntax->parameters->len; i++) {
        const Word word = binder_at(proc->syntax->parameters, i)->word;
        const Term *parameter = proc->declaration->parameters.items[i];
        if (!assigns(proc->syntax, parameter))
            continue;
        const Term *copy =
            local_hidden(c, front_text(c->front, "%s'", word.name->text), 1, parameter->type, word.place);
        /* A proof that assigns the copy by its own name follows the statement's text. */
        if (proc != c->entry && assigns(c->entry->syntax, copy))
            continue;
        scope_bind(c, word.name, copy, ROLE_LOCAL, side)->argument = parameter;
        block_add(c, block, STMT_ATOMIC, word.place)->command = TERM(c->k, OP_ASSIGN, copy, parameter);
    }
    return block;
}
