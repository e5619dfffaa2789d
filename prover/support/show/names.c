#include "prover/support/show/names.h"

enum { SKETCHED_TERMS = 1000, COMPARED_BINDERS = 1000 };

typedef struct {
    const Term *name;
    uint64_t sketch; /* of its formula */
} SourceBinder;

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

static void learn(Names *names, const Term *source, int *fuel)
{
    const bool binds = term_is(source, OP_FORALL) || term_is(source, OP_EXISTS) ||
                       term_is(source, OP_FORALL_PAIR) || term_is(source, OP_EXISTS_PAIR);
    for (size_t i = 0; i < source->count && --*fuel > 0; i++) {
        learn(names, source->child[source->count - 1 - i], fuel);
        for (size_t n = 0; binds && i + 1 < source->count && n < source->child[i]->count; n++)
            if (names->binders->len < COMPARED_BINDERS) {
                const uint64_t bits = sketch(source->child[source->count - 1], &(int){SKETCHED_TERMS});
                g_array_append_vals(names->binders, &(SourceBinder){source->child[i]->child[n], bits}, 1);
            }
    }
}

void names_learn(Names *names, const Term *source)
{
    learn(names, source, &(int){SKETCHED_TERMS});
}

Names names_new(const Kernel *k)
{
    Names names = {g_array_new(FALSE, FALSE, sizeof(SourceBinder)), g_hash_table_new(g_str_hash, g_str_equal),
                   g_hash_table_new(g_str_hash, g_str_equal), g_hash_table_new(g_str_hash, g_str_equal),
                   g_string_chunk_new(256)};
    for (const Declaration *d = k ? k->declarations : NULL; d; d = d->next) {
        const Terms lists[] = {d->parameters,       d->results,         d->locals,
                               d->clauses.requires, d->clauses.ensures, TERMS(d->body)};
        if (d->kind == DECLARE_GLOBAL)
            g_hash_table_add(names.declared, (void *)d->name->text);
        for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
            FOR_EACH(term, lists[i]) {
                if (term_is(term, OP_NAME) && (d->kind == DECLARE_PROC || d->kind == DECLARE_CLASS))
                    g_hash_table_add(names.declared, (void *)term->head.name->text);
                names_learn(&names, term);
            }
    }
    return names;
}

void names_free(Names *names)
{
    g_array_unref(names->binders);
    g_hash_table_unref(names->declared);
    g_hash_table_unref(names->taken);
    g_hash_table_unref(names->counts);
    g_string_chunk_free(names->texts);
}

static bool may_show(const Term *term, const char *name, long *fuel)
{
    bool shows = (term_is(term, OP_STATE) || term_is(term, OP_ENTRY)) && name_is(term->head.name, name);
    for (size_t i = 0; i < term->count && !shows && !term_is(term, OP_WITNESS); i++)
        shows = --*fuel <= 0 || may_show(term->child[i], name, fuel);
    return shows;
}

static bool is_free(const Names *names, const char *name, const Term *sight, long *fuel)
{
    return !g_hash_table_contains(names->taken, name) &&
           !(g_hash_table_contains(names->declared, name) && (!sight || may_show(sight, name, fuel)));
}

static const char *take(Names *names, const char *name)
{
    char *kept = g_string_chunk_insert_const(names->texts, name);
    g_hash_table_add(names->taken, kept);
    return kept;
}

const char *names_take(Names *names, const Term *quantifier, const Type *type, const Term *sight, long *fuel)
{
    static const char *const letters[] = {
        [TYPE_BOOL] = "b",      [TYPE_INT] = "i", [TYPE_REGION] = "G", [TYPE_ARRAY] = "a",
        [TYPE_REFERENCE] = "o", [TYPE_MAP] = "f", [TYPE_CELLS] = "c"};
    g_autofree char *initial = g_ascii_strdown(type->name ? type->name->text : "", type->name ? 1 : 0);
    const char *stem = type->name ? initial : letters[type->kind];
    const uint64_t bits = sketch(quantifier, &(int){SKETCHED_TERMS});
    int best = G_MININT;
    for (size_t i = 0; i < names->binders->len; i++) {
        const SourceBinder binder = g_array_index(names->binders, SourceBinder, i);
        if (binder.name->type != type)
            continue;
        const char *name = binder.name->head.name->text;
        const int shared = __builtin_popcountll(binder.sketch & bits);
        const int score =
            2 * (3 * shared - __builtin_popcountll(binder.sketch)) - /* a free name wins a tie */
            g_hash_table_contains(names->taken, name);
        if (score > best) {
            best = score;
            stem = name;
        }
    }
    g_autoptr(GString) name = g_string_new(stem);
    for (unsigned n = 1; !is_free(names, name->str, n == 1 ? sight : NULL, fuel); n++)
        g_string_printf(name, "%s%u", stem, n);
    return take(names, name->str);
}

const char *names_version(Names *names, const char *stem, bool bare)
{
    if (bare && is_free(names, stem, NULL, NULL))
        return take(names, stem);
    const unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(names->counts, stem)) + 1;
    g_hash_table_insert(names->counts, g_string_chunk_insert_const(names->texts, stem),
                        GUINT_TO_POINTER(number));
    g_autofree char *name = g_strdup_printf("%s@%u", stem, number);
    return g_string_chunk_insert(names->texts, name);
}
