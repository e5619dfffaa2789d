/* Variables: which are in scope on each side, and the terms that stand for them. */
#include "prover/front/check/check.h"

static const char *const side_names[] = {"left", "right"};

const char *role_text(Role role)
{
    static const char *const texts[] = {[ROLE_PARAMETER] = "a parameter",
                                        [ROLE_RESULT] = "a result",
                                        [ROLE_LOCAL] = "a local",
                                        [ROLE_BOUND] = "a bound variable",
                                        [ROLE_FIXED] = "the variable of a 'fix'"};
    return texts[role];
}

const Binding *scope_find(const Checker *c, Side side, const Name *name)
{
    return g_hash_table_lookup(c->scope[side], name);
}

Binding *scope_bind(Checker *c, const Name *name, const Term *term, Role role, Side side)
{
    Binding *binding = pool_allocate(c->front->pool, sizeof *binding);
    *binding = (Binding){.name = name, .term = term, .role = role, .side = side};
    FOR_SIDES_OF(each, side) {
        binding->shadowed[each] = g_hash_table_lookup(c->scope[each], name);
        g_hash_table_insert(c->scope[each], (void *)name, binding);
    }
    g_ptr_array_add(c->bindings, binding);
    return binding;
}

void scope_leave(Checker *c, guint mark)
{
    while (c->bindings->len > mark) {
        const Binding *binding = g_ptr_array_remove_index(c->bindings, c->bindings->len - 1);
        FOR_SIDES_OF(side, binding->side) {
            if (binding->shadowed[side])
                g_hash_table_insert(c->scope[side], (void *)binding->name, binding->shadowed[side]);
            else
                g_hash_table_remove(c->scope[side], binding->name);
        }
    }
}

bool name_is_constant(const Name *name)
{
    return name->callable && name->callable->kind == DECLARE_CONSTRUCTOR && !name->callable->parameters.count;
}

void variable_check_name(const Checker *c, Word word)
{
    if (name_is_constant(word.name))
        front_fail(c->front, word.place, "'%s' is a constructor of %s, so it cannot name a variable",
                   word.name->text, type_text(c, word.name->callable->type));
}

void variable_check_unused(const Checker *c, Word word, Side side)
{
    variable_check_name(c, word);
    const Binding *other = scope_find(c, side, word.name);
    const Entry *global = entry_find(c, SPACE_GLOBAL, word.name);
    if (other || global)
        front_fail(c->front, word.place,
                   "'%s' is already %s; only a quantifier's variable can shadow another", word.name->text,
                   other ? role_text(other->argument ? ROLE_PARAMETER : other->role)
                         : kind_text(global->syntax->kind));
}

void scope_bind_pair(Checker *c, const GPtrArray *const binders[2], const Terms names[2], Role role)
{
    FOR_SIDES(side) {
        for (guint i = 0; i < binders[side]->len; i++) {
            const Binder *binder = binders[side]->pdata[i];
            const Term *name = names[side].items[i];
            const bool shared = type_is_plain(name->type) && !names_find(c->k, names[!side], name->head.name);
            scope_bind(c, binder->word.name, name, role, shared ? BOTH : side);
        }
    }
}

static bool is_local_of(const Entry *proc, const Name *name)
{
    return proc && proc->locals && g_hash_table_contains(proc->locals, name);
}

static _Noreturn void fail_unknown(const Checker *c, Word word)
{
    static const char *const constants[] = {"true", "false", "null", "alloc", "nothing", NULL};
    const char *text = word.name->text;
    if (c->side != BOTH && scope_find(c, !c->side, word.name))
        front_fail(c->front, word.place,
                   "'%s' is a variable of the %s side only, but here it is read on the %s", text,
                   side_names[!c->side], side_names[c->side]);
    if (is_local_of(c->entry, word.name) || is_local_of(c->procs[LEFT], word.name) ||
        is_local_of(c->procs[RIGHT], word.name))
        front_fail(c->front, word.place, "the local '%s' is not in scope here", text);
    if (word.name->callable)
        front_fail(c->front, word.place, "'%s' is %s, not a variable; its arguments go in parentheses", text,
                   kind_text(word.name->callable->kind));
    Spelling spelling = {.written = text};
    spelling_consider_all(&spelling, constants);
    spelling_consider_table(&spelling, c->spaces[SPACE_GLOBAL]);
    FOR_SIDES_OF(side, c->side)
        spelling_consider_table(&spelling, c->scope[side]);
    for (const Declaration *d = c->k->declarations; d; d = d->next)
        if (name_is_constant(d->name))
            spelling_consider(&spelling, d->name->text);
    front_fail(c->front, word.place, "unknown name '%s'%s", text, spelling_advice(c->front, &spelling));
}

/* Outside left() and right(), a variable must be the same on both sides. */
static const Binding *find_shared(const Checker *c, Word word)
{
    const Binding *left = scope_find(c, LEFT, word.name);
    const Binding *right = scope_find(c, RIGHT, word.name);
    const char *text = word.name->text;
    if (left != right || (!left && word.name->global))
        front_fail(c->front, word.place,
                   "'%s' needs a side here: use it within left(), right(), both(), agree() or =:=", text);
    return left;
}

const Term *check_variable(Checker *c, Word word)
{
    const Binding *binding = c->side == BOTH ? find_shared(c, word) : scope_find(c, c->side, word.name);
    if (binding) {
        if (binding->role == ROLE_RESULT)
            feature_use(c, FEATURE_RESULT, word.place, word.name->text);
        if (binding->role == ROLE_FIXED)
            feature_use(c, FEATURE_FIXED, word.place, word.name->text);
        return c->olds && binding->argument ? binding->argument : binding->term;
    }
    if (word.name->global) {
        feature_use(c, FEATURE_STATE, word.place, word.name->text);
        return word.name->global;
    }
    const Entry *constant = entry_find(c, SPACE_GLOBAL, word.name);
    if (constant) {
        entry_check_order(c, constant, word.place);
        c->size += constant->size;
        c->front->reported = !constant->constant; /* its own error says all that there is to say */
        REQUIRE(c->k, constant->constant, "a constant is ill formed");
        return constant->constant;
    }
    if (!name_is_constant(word.name))
        fail_unknown(c, word);
    return term_make(c->k, (Head){.op = OP_CONSTRUCT, .name = word.name}, NO_TERMS);
}
