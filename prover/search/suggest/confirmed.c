#include "prover/search/suggest/suggest.h"

typedef struct {
    Terms always;
    const Term *variant;
} Record;

Confirmed *confirmed_new(Search *s)
{
    Confirmed *confirmed = SEARCH_NEW(s, Confirmed, 1);
    *confirmed = (Confirmed){.s = s, .used = pool_array(s->pool, sizeof(UsedGuess))};
    return confirmed;
}

void confirmed_add(Confirmed *confirmed, const Stmt *loop, Side side, const Guess *guesses, size_t count,
                   const Term *variant)
{
    Search *s = confirmed->s;
    Record *record = memo_get(&confirmed->records[side], KEY(loop));
    Terms always = {0};
    for (size_t i = 0; i < count; i++) {
        const UsedGuess use = {loop, guesses[i].formula};
        g_array_append_val(confirmed->used, use);
        if (guesses[i].side == side && (!record || list_has(record->always, use.formula)))
            list_add(s, &always, use.formula);
    }
    if (!record)
        record = memo_put(s, &confirmed->records[side], KEY(loop), SEARCH_NEW(s, Record, 1));
    *record = (Record){always, variant ? variant : record->variant};
}

Terms confirmed_invariants(const Confirmed *confirmed, const Stmt *loop, Side side)
{
    const Record *record = memo_get(&confirmed->records[side], KEY(loop));
    return record ? record->always : NO_TERMS;
}

const Term *confirmed_variant(const Confirmed *confirmed, const Stmt *loop, Side side)
{
    const Record *record = memo_get(&confirmed->records[side], KEY(loop));
    return record ? record->variant : NULL;
}
