/* What the analyses share. */
#ifndef RELCERT_WARN_INTERNAL_H
#define RELCERT_WARN_INTERNAL_H

#include "prover/run/machine.h"
#include "prover/warn/warn.h"

/* ---- warn.c */

/* The theorem, or the proc without a body, that is being looked at. */
typedef struct {
    Machine machine;
    const char *name;
    const Clauses *clauses;
    GArray *requires, *ensures, *writes[2]; /* of Mention */
    GPtrArray *fields;                      /* the names of those that both sides write */
    GPtrArray *messages;
    uint64_t max_work; /* bounds the samples, and the walks through terms */
} Subject;

/* Adds a message, unless it is there already. */
void subject_warn(Subject *s, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* ---- mentions.c */

typedef struct {
    const Term *variable; /* a variable or `alloc`: itself, or what holds the field's object, if any does */
    const char *field;    /* NULL for a variable itself; else a field's name, "elems", "length" or "any" */
    bool is_image;
    bool old, unary, steers; /* it is inside old(); inside both(); read by a loop's test */
} Mention;

GArray *mentions_new(void);
/* What formulas mention, or what commands assign and their loops test, also through functions, relations and the procs
 * that `side` calls. False if the list had to be cut short. */
bool mentions_add(const Subject *s, GArray *mentions, Side side, Terms terms);
/* Whether the first is about the variable, or the field of some object, that the second is about. */
bool mention_covers(Mention wide, Mention narrow);

/* ---- reads.c */

void warn_outside_reads(Subject *s);

/* ---- uncompared.c. The first finds the `writes` and `fields`. The second looks at the machine's present states. */

void warn_uncompared_variables(Subject *s);
void warn_uncompared_heap(Subject *s);

/* ---- endless.c */

/* Runs `side` from the start, and warns if it is not on its way to an end. True if it has warned. */
bool warn_endless(Subject *s, const Start *start, Side side);

#endif
