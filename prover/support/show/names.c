#include "prover/support/show/internal.h"

enum { SKETCHED_TERMS = 1000, COMPARED_BINDERS = 1000 };

static uint64_t bit_of(const char *name)
{
    return UINT64_C(1) << g_str_hash(name) % 64;
}

/* A bit for each name in the term, and for each operator that source and core share. All, if it is too large. */
static uint64_t sketch(const Term *term, int *fuel)
{
    uint64_t bits = term->head.name              ? bit_of(term->head.name->text)
                    : term->head.op < OP_LOGICAL ? bit_of(operators[term->head.op].name)
                                                 : 0;
    for (size_t i = 0; i < term->count && !term_is(term, OP_WITNESS) && bits != UINT64_MAX; i++)
        bits |= --*fuel > 0 ? sketch(term->child[i], fuel) : UINT64_MAX;
    return bits;
}

static void learn(Namer *n, const Term *source, int *fuel)
{
    const bool binds = term_is(source, OP_FORALL) || term_is(source, OP_EXISTS) ||
                       term_is(source, OP_FORALL_PAIR) || term_is(source, OP_EXISTS_PAIR);
    for (size_t i = 0; i < source->count && --*fuel > 0; i++) {
        learn(n, source->child[source->count - 1 - i], fuel);
        for (size_t j = 0; binds && i + 1 < source->count && j < source->child[i]->count; j++)
            if (n->binders->len < COMPARED_BINDERS) {
                const uint64_t bits = sketch(source->child[source->count - 1], &(int){SKETCHED_TERMS});
                g_array_append_vals(n->binders, &(SourceBinder){source->child[i]->child[j], bits}, 1);
            }
    }
}

void namer_learn(Namer *n, const Term *source)
{
    learn(n, source, &(int){SKETCHED_TERMS});
}

void names_learn_statement(Namer *n, const Kernel *k)
{
    for (const Declaration *d = k->declarations; d; d = d->next) {
        const Terms lists[] = {d->parameters,       d->results,         d->locals,
                               d->clauses.requires, d->clauses.ensures, TERMS(d->body)};
        if (d->kind == DECLARE_GLOBAL)
            g_hash_table_add(n->declared, (void *)d->name->text);
        for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
            FOR_EACH(term, lists[i]) {
                if (term_is(term, OP_NAME) && (d->kind == DECLARE_PROC || d->kind == DECLARE_CLASS))
                    g_hash_table_add(n->declared, (void *)term->head.name->text);
                namer_learn(n, term);
            }
    }
}

static bool may_show(const Term *term, const char *name, long *fuel)
{
    bool shows = (term_is(term, OP_STATE) || term_is(term, OP_ENTRY)) && name_is(term->head.name, name);
    for (size_t i = 0; i < term->count && !shows && !term_is(term, OP_WITNESS); i++)
        shows = --*fuel <= 0 || may_show(term->child[i], name, fuel);
    return shows;
}

/* A name of the statement is free too if `sight` is a term that does not show it. */
static bool is_free(Namer *n, const char *name, const Term *sight)
{
    return !g_hash_table_contains(n->taken, name) &&
           !(g_hash_table_contains(n->declared, name) && (!sight || may_show(sight, name, &n->naming_fuel)));
}

static const char *take(Namer *n, const char *name)
{
    char *kept = g_string_chunk_insert_const(n->texts, name);
    g_hash_table_add(n->taken, kept);
    return kept;
}

const char *name_of_bound(Namer *n, const Term *quantifier, const Type *type)
{
    static const char *const letters[] = {
        [TYPE_BOOL] = "b",      [TYPE_INT] = "i", [TYPE_REGION] = "G", [TYPE_ARRAY] = "a",
        [TYPE_REFERENCE] = "o", [TYPE_MAP] = "f", [TYPE_CELLS] = "c",  [TYPE_TABLE] = "m"};
    g_autofree char *initial = g_ascii_strdown(type->name ? type->name->text : "", type->name ? 1 : 0);
    const char *stem = type->name ? initial : letters[type->kind];
    const uint64_t bits = sketch(quantifier, &(int){SKETCHED_TERMS});
    int best = G_MININT;
    for (size_t i = 0; i < n->binders->len; i++) {
        const SourceBinder binder = g_array_index(n->binders, SourceBinder, i);
        if (binder.name->type != type && (!type_is_plain(type) || binder.name->type->sort != type))
            continue;
        const char *name = binder.name->head.name->text;
        const int shared = __builtin_popcountll(binder.sketch & bits);
        const int score =
            2 * (3 * shared - __builtin_popcountll(binder.sketch)) - /* a free name wins a tie */
            g_hash_table_contains(n->taken, name);
        if (score > best) {
            best = score;
            stem = name;
        }
    }
    g_autoptr(GString) name = g_string_new(stem);
    for (unsigned i = 1; !is_free(n, name->str, i == 1 ? n->whole : NULL); i++)
        g_string_printf(name, "%s%u", stem, i);
    return take(n, name->str);
}

/* The next of stem@1, stem@2 and so on. */
static const char *version(Namer *n, const char *stem)
{
    const unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(n->counts, stem)) + 1;
    g_hash_table_insert(n->counts, g_string_chunk_insert_const(n->texts, stem), GUINT_TO_POINTER(number));
    g_autofree char *name = g_strdup_printf("%s@%u", stem, number);
    return g_string_chunk_insert(n->texts, name);
}

static Variable witness_of(Namer *n, const Term *witness)
{
    g_autofree Chain *chain = g_new(Chain, 1);
    chain_read(n, witness->child[0], chain);
    return chain->variables[0];
}

const Type *namer_witness_type(Namer *n, const Term *witness)
{
    n->fuel = BASE_FUEL;
    return witness_of(n, witness).type;
}

const char *name_of_free(Namer *n, const Term *term)
{
    const Variable *known = g_hash_table_lookup(n->variables, term);
    if (known)
        return known->name;
    const bool is_witness = term_is(term, OP_WITNESS);
    Variable variable = is_witness ? witness_of(n, term) : variable_in(n, (Part){term, 0});
    if (is_witness && !variable.is_refperm) {
        variable.name = name_of_bound(n, term->child[0], variable.type);
        if (n->numbers_all) {
            g_hash_table_remove(n->taken, variable.name);
            variable.name = version(n, variable.name);
        }
        g_string_append_printf(n->witnesses, "%s%s: ", n->witnesses->len ? ", " : "", variable.name);
        show_type(n->witnesses, variable.type);
    } else {
        const bool is_named = term->head.name && !name_is(term->head.name, "?"); /* as a solver's terms are */
        const char *own = variable.is_refperm ? "partner" : is_named ? term->head.name->text : "value";
        g_autofree char *stem = g_strconcat(own, variable.side == RIGHT ? "'" : "", NULL);
        const bool may_be_bare = !n->numbers_all && variable.side == LEFT && type_is_plain(term->type);
        variable.name = may_be_bare && is_free(n, stem, NULL) ? take(n, stem) : version(n, stem);
    }
    g_hash_table_insert(n->variables, (void *)term, g_memdup2(&variable, sizeof variable));
    return variable.name;
}
