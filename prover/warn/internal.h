/* What the analyses share. */
#ifndef RELCERT_WARN_INTERNAL_H
#define RELCERT_WARN_INTERNAL_H

#include "prover/run/machine.h"
#include "prover/warn/warn.h"

typedef struct Mention {
    const Term *variable; /* a variable or `alloc`: itself, or what holds the field's object, if any does */
    const char *field;    /* NULL for a variable itself; else a field's name, "elems", "length" or "any" */
    bool is_image;
    bool old, unary, steers; /* it is inside old(); inside both(); read by a loop's test */
    const struct Mention *next;
} Mention;

/* The theorem, or the proc without a body, that is being looked at. */
typedef struct {
    const char *name;
    const Clauses *clauses;
    uint64_t max_work; /* bounds the samples, and the walks through terms */
    GPtrArray *fields; /* the names of those that both sides write */
    GPtrArray *messages;
    Machine machine;
    Arena arena; /* of the mentions */
    const Mention *requires, *ensures, *writes[2];
    bool is_cut; /* the list that was made last is incomplete */
} Subject;

/* ---- warn.c */

/* Adds a message, unless it is there already. */
void subject_warn(Subject *s, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* ---- mentions.c */

/* What formulas mention, or what commands assign and their loops test, also through functions, relations and the procs
 * that `side` calls. */
const Mention *mentions_of(Subject *s, Side side, Terms terms);
/* Whether the first is about the variable, or the field of some object, that the second is about. */
bool mention_covers(const Mention *wide, const Mention *narrow);

/* ---- reads.c */

void warn_outside_reads(Subject *s);

/* ---- uncompared.c. The first finds the `writes` and `fields`. The second looks at the machine's present states. */

void warn_uncompared_variables(Subject *s);
void warn_uncompared_heap(Subject *s);

/* ---- endless.c */

/* Runs `side` from the start, and warns if it is not on its way to an end. True if it has warned. */
bool warn_endless(Subject *s, const Start *start, Side side);

#endif
