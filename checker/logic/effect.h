/* Read and write effects. Their regions are evaluated in the first state, and limit only what happens to the
 * objects that exist then. A field map with no write entry does not change at all, not even at new objects. */
#ifndef RELCERT_EFFECT_H
#define RELCERT_EFFECT_H

#include "checker/logic/state.h"

/* `mode` is OP_READS or OP_WRITES. */
const Term *effect_entry(Kernel *k, Op mode, const Term *variable, const Term *region);
const Term *effect_on(Kernel *k, Op mode, const Term *variable); /* all of it */
const Term *effect_variable(Kernel *k, const Term *entry);
const Term *effect_union(Kernel *k, const Term *a, const Term *b);

/* The entries, each once. */
Terms effect_entries(Kernel *k, const Term *effects);
/* The variables that are written, each once. */
Terms effect_written(Kernel *k, const Term *effects);
/* The union of the regions of the entries for this variable; NULL if there is none. */
const Term *effect_region(Kernel *k, Terms entries, Op mode, const Term *variable);

/* The condition, on the first state, for `larger` to allow all that the entry allows. */
const Term *effect_allows(Kernel *k, Terms larger, const Term *entry);
/* The subeffect judgment: that condition for each entry of `smaller`. */
const Term *effect_within(Kernel *k, const Term *smaller, const Term *larger);
/* No region in `effects` mentions anything that `earlier` writes, so each is the same before and after. */
bool effect_is_immune(Kernel *k, const Term *effects, const Term *earlier);
/* The frames judgment: the condition, on the first state, for `formula` to hold in every state that the writes
 * can lead to. It is `true` when the formula mentions nothing that is written. */
const Term *effect_frames(Kernel *k, const Term *effects, const Term *formula);

/* Outside `region`, two values of a field map are equal. */
const Term *unchanged_outside(Kernel *k, const Term *before, const Term *after, const Term *region);

#endif
