#include "prover/search/suggest/confirmed.h"

enum { MAX_TRIES = 48, MAX_THINNED = 400 };

typedef struct {
    const Stmt *loop;
    const Term *formula;
    size_t weight; /* how hard it is to read */
} Use;

typedef struct {
    Terms always;
    const Term *variant;
} Record;

struct Confirmed {
    Search *s;
    GHashTable *records[3]; /* by side and loop */
    GArray *uses;
};

Confirmed *confirmed_new(Search *s)
{
    Confirmed *confirmed = SEARCH_NEW(s, Confirmed, 1);
    *confirmed = (Confirmed){
        s, {pool_table(s->pool), pool_table(s->pool), pool_table(s->pool)}, pool_array(s->pool, sizeof(Use))};
    return confirmed;
}

static bool weigh(const Term *term, void *data)
{
    *(size_t *)data += term_is(term, OP_AGREE)                             ? 0
                       : term_is(term, OP_MUL) || term_is(term, OP_FORALL) ? 4
                                                                           : 1;
    return true;
}

void confirmed_add(Confirmed *confirmed, const Stmt *loop, Side side, const Guess *guesses, size_t count,
                   const Term *variant)
{
    Search *s = confirmed->s;
    Record *record = g_hash_table_lookup(confirmed->records[side], loop);
    Terms always = {0};
    for (size_t i = 0; i < count; i++) {
        Use use = {loop, guesses[i].formula, 0};
        term_walk(use.formula, weigh, &use.weight);
        g_array_append_val(confirmed->uses, use);
        if (guesses[i].side == side && (!record || list_has(record->always, use.formula)))
            list_add(s, &always, use.formula);
    }
    if (!record)
        g_hash_table_insert(confirmed->records[side], (void *)loop, record = SEARCH_NEW(s, Record, 1));
    *record = (Record){always, variant ? variant : record->variant};
}

Terms confirmed_invariants(const Confirmed *confirmed, const Stmt *loop, Side side)
{
    const Record *record = g_hash_table_lookup(confirmed->records[side], loop);
    return record ? record->always : NO_TERMS;
}

const Term *confirmed_variant(const Confirmed *confirmed, const Stmt *loop, Side side)
{
    const Record *record = g_hash_table_lookup(confirmed->records[side], loop);
    return record ? record->variant : NULL;
}

/* The uses before `needed` have been found necessary; the next `withheld` are being done without. */
struct Thinner {
    GArray *uses;
    guint needed, withheld, tries;
};

static bool is_among(const GArray *uses, guint from, guint to, const Stmt *loop, const Term *formula)
{
    for (guint i = from; i < to; i++)
        if (g_array_index(uses, Use, i).loop == loop && g_array_index(uses, Use, i).formula == formula)
            return true;
    return false;
}

static int heaviest_first(const void *a, const void *b)
{
    const size_t first = ((const Use *)a)->weight, second = ((const Use *)b)->weight;
    return (first < second) - (first > second);
}

Thinner *thinner_new(const Confirmed *confirmed)
{
    Thinner *thinner = SEARCH_NEW(confirmed->s, Thinner, 1);
    GArray *uses = thinner->uses = pool_array(confirmed->s->pool, sizeof(Use));
    for (guint i = 0; confirmed->uses->len <= MAX_THINNED && i < confirmed->uses->len; i++) {
        const Use use = g_array_index(confirmed->uses, Use, i);
        if (!is_among(uses, 0, uses->len, use.loop, use.formula))
            g_array_append_val(uses, use);
    }
    g_array_sort(uses, heaviest_first);
    return thinner;
}

bool thinner_next(Thinner *t, const Confirmed *used)
{
    for (guint i = t->uses->len; used && i-- > 0;) {
        const Use *use = &g_array_index(t->uses, Use, i);
        if (!is_among(used->uses, 0, used->uses->len, use->loop, use->formula)) {
            g_array_remove_index(t->uses, i);
            t->needed -= i < t->needed;
        }
    }
    const bool found_one = !used && t->withheld == 1;
    t->needed += found_one;
    const guint open = t->uses->len - t->needed;
    t->withheld = !t->tries   ? open - open / 4
                  : used      ? t->withheld + t->withheld / 2 + 1
                  : found_one ? 2
                              : t->withheld / 2;
    t->withheld = MIN(t->withheld, open);
    return open && ++t->tries <= MAX_TRIES;
}

bool thinner_allows(const Thinner *t, const Stmt *loop, const Term *formula)
{
    return is_among(t->uses, 0, t->needed, loop, formula) ||
           is_among(t->uses, t->needed + t->withheld, t->uses->len, loop, formula);
}
