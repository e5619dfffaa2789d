/* Lists of terms, and finding and replacing their parts. */
#include <string.h>

#include "prover/search/search.h"

size_t list_place(Terms list, const Term *term)
{
    size_t place = 0;
    while (place < list.count && list.items[place] != term)
        place++;
    return place;
}

bool list_has(Terms list, const Term *term)
{
    return list_place(list, term) < list.count;
}

void list_push(Search *s, Terms *list, const Term *term)
{
    if (list->count >= list->capacity) {
        list->capacity = 2 * list->count + 4;
        const Term **items = SEARCH_NEW(s, const Term *, list->capacity);
        if (list->count)
            memcpy(items, list->items, list->count * sizeof *items);
        list->items = items;
    }
    list->items[list->count++] = term;
}

void list_add(Search *s, Terms *list, const Term *term)
{
    if (term && !list_has(*list, term))
        list_push(s, list, term);
}

void list_add_all(Search *s, Terms *list, Terms more)
{
    FOR_EACH(term, more)
        list_add(s, list, term);
}

Terms list_first(Terms list, size_t count)
{
    return (Terms){list.items, MIN(list.count, count), 0};
}

bool is_int(const Term *term)
{
    return term->type->kind == TYPE_INT;
}

bool is_bool(const Term *term)
{
    return term->type->kind == TYPE_BOOL;
}

bool is_region(const Term *term)
{
    return term->type->kind == TYPE_REGION;
}

bool is_pointer(const Term *term)
{
    return term->type->kind == TYPE_CLASS || term->type->kind == TYPE_ARRAY;
}

bool is_comparison(const Term *term)
{
    return term->head.op >= OP_EQ && term->head.op <= OP_GE && is_int(term->child[0]);
}

bool is_small_number(const Term *term, int64_t *value)
{
    const Term *digits = term_is(term, OP_NEG) ? term->child[0] : term;
    if (!term_is(digits, OP_NUMBER) || strlen(digits->head.name->text) > 9)
        return false;
    *value = g_ascii_strtoll(digits->head.name->text, NULL, 10) * (digits == term ? 1 : -1);
    return true;
}

/* A term this shallow is quicker to walk as a tree than to keep a table for. */
enum { SHALLOW = 5 };

static void walk(const Term *term, bool (*visit)(const Term *, void *), void *data, GHashTable *seen)
{
    if ((seen && !g_hash_table_add(seen, (void *)term)) || !visit(term, data))
        return;
    for (size_t i = 0; i < term->count; i++)
        walk(term->child[i], visit, data, seen);
}

void term_walk(const Term *term, bool (*visit)(const Term *term, void *data), void *data)
{
    g_autoptr(GHashTable) seen = term->depth > SHALLOW ? g_hash_table_new(NULL, NULL) : NULL;
    walk(term, visit, data, seen);
}

typedef struct {
    Search *s;
    Terms parts, *found;
    Op op;
    bool met;
} Finder;

static bool find(const Term *term, void *data)
{
    Finder *finder = data;
    finder->met |= term->head.op == finder->op || list_has(finder->parts, term);
    return !finder->met;
}

bool term_has_any(const Term *term, Terms parts)
{
    Finder finder = {.parts = parts};
    term_walk(term, find, &finder);
    return finder.met;
}

bool term_has(const Term *term, const Term *part)
{
    return term_has_any(term, (Terms){&part, 1, 0});
}

bool term_has_op(const Term *term, Op op)
{
    Finder finder = {.op = op};
    term_walk(term, find, &finder);
    return finder.met;
}

static bool is_quantifier(const Term *term)
{
    return term->head.op >= OP_FORALL && term->head.op <= OP_EXISTS_PAIR;
}

static bool binds_in(const Term *quantifier, const Term *term)
{
    for (size_t i = 0; i + 1 < quantifier->count; i++)
        if (term_has_any(term, term_children(quantifier->child[i])))
            return true;
    return false;
}

static bool collect(const Term *term, void *data)
{
    const Finder *finder = data;
    if (term->head.op == finder->op)
        list_add(finder->s, finder->found, term);
    if (!is_quantifier(term))
        return true;
    Terms inner = {0};
    add_subterms(finder->s, &inner, term->child[term->count - 1], finder->op);
    FOR_EACH(found, inner)
        if (!binds_in(term, found))
            list_add(finder->s, finder->found, found);
    return false;
}

void add_subterms(Search *s, Terms *found, const Term *term, Op op)
{
    term_walk(term, collect, &(Finder){.s = s, .found = found, .op = op});
}

void add_names(Search *s, Terms *names, const Term *term)
{
    add_subterms(s, names, term, OP_NAME);
}

static const Term *replace_within(Search *s, const Term *term, Terms from, Terms to, GHashTable *done)
{
    for (size_t i = 0; i < from.count; i++)
        if (from.items[i] == term)
            return to.items[i]->type == term->type ? to.items[i] : NULL;
    if (!term->count || term_is(term, OP_OLD))
        return term;
    void *known = NULL;
    if (done && g_hash_table_lookup_extended(done, term, NULL, &known))
        return known;
    for (size_t i = 0; is_quantifier(term) && i < from.count; i++)
        if (binds_in(term, from.items[i]) || binds_in(term, to.items[i]))
            return NULL;
    g_autofree const Term **children = g_new(const Term *, term->count);
    bool whole = true;
    for (size_t i = 0; whole && i < term->count; i++) {
        children[i] = replace_within(s, term->child[i], from, to, done);
        whole = children[i] != NULL;
    }
    const Term *result = whole ? term_make(s->k, term->head, (Terms){children, term->count, 0}) : NULL;
    if (done)
        g_hash_table_insert(done, (void *)term, (void *)result);
    return result;
}

const Term *replaced_all(Search *s, const Term *term, Terms from, Terms to)
{
    g_autoptr(GHashTable) done = term->depth > SHALLOW ? g_hash_table_new(NULL, NULL) : NULL;
    return replace_within(s, term, from, to, done);
}

const Term *replaced(Search *s, const Term *term, const Term *from, const Term *to)
{
    return replaced_all(s, term, (Terms){&from, 1, 0}, (Terms){&to, 1, 0});
}
