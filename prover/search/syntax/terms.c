#include "prover/search/syntax/syntax.h"

#include <string.h>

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

bool is_array(const Term *term)
{
    return term->type->kind == TYPE_ARRAY;
}

bool is_pointer(const Term *term)
{
    return term->type->kind == TYPE_CLASS || is_array(term);
}

bool is_map(const Term *term)
{
    return term->type->kind == TYPE_TABLE;
}

bool is_cell(const Term *term)
{
    return term_is(term, OP_CELL) || term_is(term, OP_LOOKUP);
}

bool are_alike(const Term *a, const Term *b)
{
    return type_is_plain(a->type) ? a->type->sort == b->type->sort : a->type == b->type;
}

bool is_global(const Term *variable)
{
    return variable->head.name->global == variable;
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

/* It looks for any of four things; those that are zero never match. */
typedef struct {
    Terms parts;
    Op op;
    unsigned traits;
    bool (*test)(const Term *part);
    bool met;
} Finder;

static bool find(const Term *term, void *data)
{
    Finder *finder = data;
    finder->met |= term->head.op == finder->op || term_is_any(term, finder->traits) ||
                   list_has(finder->parts, term) || (finder->test && finder->test(term));
    return !finder->met;
}

static bool finds(Finder finder, const Term *term)
{
    term_walk(term, find, &finder);
    return finder.met;
}

bool term_has_any(const Term *term, Terms parts)
{
    return finds((Finder){.parts = parts}, term);
}

bool term_has(const Term *term, const Term *part)
{
    return term_has_any(term, TERMS(part));
}

bool term_has_op(const Term *term, Op op)
{
    return finds((Finder){.op = op}, term);
}

bool term_has_trait(const Term *term, unsigned traits)
{
    return finds((Finder){.traits = traits}, term);
}

bool term_has_such(const Term *term, bool (*test)(const Term *part))
{
    return finds((Finder){.test = test}, term);
}

/* Of the source layer; the kernel's term_is_quantifier is about core terms. */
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

typedef struct {
    Search *s;
    Op op;
    Terms *found;
} Collector;

static bool collect(const Term *term, void *data)
{
    const Collector *c = data;
    if (term_is(term, c->op))
        list_add(c->s, c->found, term);
    if (!is_quantifier(term))
        return true;
    const Terms inner = subterms_in(c->s, term->child[term->count - 1], c->op);
    FOR_EACH(found, inner)
        if (!binds_in(term, found))
            list_add(c->s, c->found, found);
    return false;
}

void add_subterms(Search *s, Terms *found, const Term *term, Op op)
{
    term_walk(term, collect, &(Collector){s, op, found});
}

void add_names(Search *s, Terms *names, const Term *term)
{
    add_subterms(s, names, term, OP_NAME);
}

Terms subterms_in(Search *s, const Term *term, Op op)
{
    Terms found = {0};
    add_subterms(s, &found, term, op);
    return found;
}

Terms names_in(Search *s, const Term *term)
{
    return subterms_in(s, term, OP_NAME);
}

static const Term *replace_within(Search *s, const Term *term, Terms from, Terms to, GHashTable *done)
{
    const size_t place = list_place(from, term);
    if (place < from.count)
        return are_alike(to.items[place], term) ? to.items[place] : NULL;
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
    return replaced_all(s, term, TERMS(from), TERMS(to));
}
