/* The routines that a theorem or hypothesis relates: their links, and the chains of `proof by`. */
#include "prover/front/check/check.h"

static bool same_types(Terms a, Terms b)
{
    size_t i = 0;
    while (i < a.count && i < b.count && a.items[i]->type == b.items[i]->type)
        i++;
    return i == a.count && i == b.count;
}

static const Term *routine(Kernel *k, const Name *proc, Terms links)
{
    return term_make(k, (Head){.op = OP_ROUTINE, .name = proc}, links);
}

static const Term *check_link(const Checker *c, Word from, Word to, Terms earlier)
{
    const Entry *replaced = entry_of_kind(c, SPACE_CALLABLE, from, DECLARE_PROC);
    const Declaration *replacement = entry_of_kind(c, SPACE_CALLABLE, to, DECLARE_PROC)->declaration;
    if (replaced->syntax->body)
        front_fail(c->front, from.place, "'%s' has a body; only a proc without one can be linked",
                   from.name->text);
    if (names_find(c->k, earlier, from.name))
        front_fail(c->front, from.place, "'%s' is linked twice", from.name->text);
    if (!same_types(replaced->declaration->parameters, replacement->parameters) ||
        !same_types(replaced->declaration->results, replacement->results))
        front_fail(c->front, to.place,
                   "'%s' cannot replace '%s': their parameters and results must have the same types",
                   to.name->text, from.name->text);
    return term_make(c->k, (Head){.op = OP_LINK, .name = from.name}, TERMS(routine(c->k, to.name, NO_TERMS)));
}

const Term *check_side(const Checker *c, const Decl *d, const SideNode *side)
{
    Word *const *words = (Word *const *)side->links->pdata;
    if (d->kind == DECLARE_HYPOTHESIS && side->links->len)
        front_fail(c->front, words[0]->place, "a side of a hypothesis cannot have links");
    Terms links = {0};
    for (guint i = 0; i < side->links->len; i += 2)
        terms_push(c->k, &links, check_link(c, *words[i], *words[i + 1], links));
    for (guint i = 1; i < side->links->len; i += 2)
        if (names_find(c->k, links, words[i]->name))
            front_fail(c->front, words[i]->place, "'%s' is itself linked, so it cannot replace a proc",
                       words[i]->name->text);

    const Word word = side->proc;
    const bool has_body = entry_of_kind(c, SPACE_CALLABLE, word, DECLARE_PROC)->syntax->body != NULL;
    if (d->kind == DECLARE_THEOREM && !has_body)
        front_fail(c->front, word.place,
                   "'%s' has no body; a theorem relates bodies, and a hypothesis procs without them",
                   word.name->text);
    if (d->kind == DECLARE_HYPOTHESIS && has_body)
        front_fail(c->front, word.place, "'%s' has a body, so nothing can be assumed of it; state a theorem",
                   word.name->text);
    return routine(c->k, word.name, links);
}

static const char *side_text(const Checker *c, const Term *routine)
{
    return front_text(c->front, "'%s'%s", routine->head.name->text, routine->count ? " with its links" : "");
}

GPtrArray *check_via(const Checker *c, const Decl *d, const Declaration *theorem)
{
    if (d->via->len < 2)
        front_fail(c->front, d->proof_place, "'proof by' chains two or more theorems");
    GPtrArray *via = pool_list(c->front->program->owned);
    const Term *reached = theorem->sides[LEFT];
    for (guint i = 0; i < d->via->len; i++) {
        const Word *word = d->via->pdata[i];
        const Entry *step = entry_of_kind(c, SPACE_THEOREM, *word, DECLARE_THEOREM);
        const Term *const *sides = step->declaration->sides;
        if (step->order >= c->entry->order)
            front_fail(c->front, word->place, "'proof by' can use only earlier theorems, and '%s' is not one",
                       word->name->text);
        if (sides[LEFT] != reached)
            front_fail(c->front, word->place, "the chain has reached %s, but the left side of '%s' is %s",
                       side_text(c, reached), word->name->text, side_text(c, sides[LEFT]));
        reached = sides[RIGHT];
        if (i + 1 == d->via->len && reached != theorem->sides[RIGHT])
            front_fail(c->front, word->place, "the chain ends in %s, but the right side of '%s' is %s",
                       side_text(c, reached), d->word.name->text, side_text(c, theorem->sides[RIGHT]));
        g_ptr_array_add(via, step->unit);
    }
    return via;
}
