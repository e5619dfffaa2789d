#include "prover/search/suggest/suggest.h"

enum { MAX_TRIES = 48, MAX_THINNED = 400 };

/* The uses before `needed` have been found necessary; the next `withheld` are being done without. */
struct Thinner {
    GArray *uses;
    guint needed, withheld, tries;
};

static bool is_among(const GArray *uses, guint from, guint to, const Stmt *loop, const Term *formula)
{
    for (guint i = from; i < to; i++)
        if (g_array_index(uses, UsedGuess, i).loop == loop &&
            g_array_index(uses, UsedGuess, i).formula == formula)
            return true;
    return false;
}

static bool weigh(const Term *term, void *data)
{
    if (!term_is(term, OP_AGREE))
        *(int *)data += term_is(term, OP_MUL) || term_is(term, OP_FORALL) ? 4 : 1;
    return true;
}

static int hardest_first(const void *a, const void *b)
{
    int first = 0, second = 0;
    term_walk(((const UsedGuess *)a)->formula, weigh, &first);
    term_walk(((const UsedGuess *)b)->formula, weigh, &second);
    return second - first;
}

Thinner *thinner_new(const Confirmed *confirmed)
{
    Thinner *thinner = SEARCH_NEW(confirmed->s, Thinner, 1);
    GArray *uses = thinner->uses = pool_array(confirmed->s->pool, sizeof(UsedGuess));
    for (guint i = 0; confirmed->used->len <= MAX_THINNED && i < confirmed->used->len; i++) {
        const UsedGuess use = g_array_index(confirmed->used, UsedGuess, i);
        if (!is_among(uses, 0, uses->len, use.loop, use.formula))
            g_array_append_val(uses, use);
    }
    g_array_sort(uses, hardest_first);
    return thinner;
}

bool thinner_next(Thinner *t, const Confirmed *last)
{
    for (guint i = t->uses->len; last && i-- > 0;) {
        const UsedGuess *use = &g_array_index(t->uses, UsedGuess, i);
        if (!is_among(last->used, 0, last->used->len, use->loop, use->formula)) {
            g_array_remove_index(t->uses, i);
            t->needed -= i < t->needed;
        }
    }
    const bool found_one = !last && t->withheld == 1;
    t->needed += found_one;
    const guint open = t->uses->len - t->needed;
    /* Most guesses are needless, so it starts boldly. A failure halves the run, down to the guess that was missed. */
    if (!t->tries)
        t->withheld = open - open / 4;
    else if (last)
        t->withheld += t->withheld / 2 + 1;
    else
        t->withheld = found_one ? 2 : t->withheld / 2;
    t->withheld = MIN(t->withheld, open);
    return open && ++t->tries <= MAX_TRIES;
}

bool thinner_allows(const Thinner *t, const Stmt *loop, const Term *formula)
{
    return is_among(t->uses, 0, t->needed, loop, formula) ||
           is_among(t->uses, t->needed + t->withheld, t->uses->len, loop, formula);
}
