/* First states that meet a precondition, and observed runs from them, for the search to learn from.
 *
 * Everything is deterministic, and a sample can be run any number of times: each run starts afresh, with the
 * same meaning for uninterpreted functions and procs without bodies. Nothing here makes a term or fails. */
#ifndef RELCERT_SAMPLE_H
#define RELCERT_SAMPLE_H

#include <gmp.h>

#include "prover/front/program.h"
#include "prover/run/outcome.h"

typedef struct Samples Samples;
typedef struct Probe Probe; /* the states at one moment of a run; it lasts for one call of the observer */

/* Up to `wanted` first states (for a theorem, pairs with a refperm) that meet the claim's requires. Most
 * integers and lengths are between 0 and 12, some are just past the claim's numerals, and they vary
 * independently where the requires allows. */
Samples *samples_new(Program *program, const Unit *claim, size_t wanted);
/* The same, but without those from which a side faults whose faults the claim does not cover. */
Samples *samples_covered(Program *program, const Unit *claim, size_t wanted);
size_t samples_count(const Samples *samples);
void samples_free(Samples *samples);

/* Called before each evaluation of a loop's test, in callees too, and with a NULL `loop` once the run has
 * ended well. `side` is BOTH at a STMT_BI_WHILE that both sides are in; otherwise the side that is running. */
typedef void (*Observer)(void *data, const Stmt *loop, Side side, Probe *probe);

/* Runs `block` from a sample: as a biprogram if `side` is BOTH; else on that side alone, as a unary block (LEFT
 * for a proc) or the projection of a biprogram. A variable that the procs do not declare is a further local.
 * The refperm grows at an aligned `new`, at `connect`, and at aligned calls that allocate alike. A step is a
 * command or a test. `observer` may be NULL. */
RunEnd sample_run(Samples *samples, size_t index, const Block *block, Side side, uint64_t max_steps,
                  Observer observer, void *data);
/* Gives a block to run in the place of a callee's body, the other proc being NULL, or a biprogram for two aligned
 * calls, which then count as no deeper; NULL to run the bodies. Its `data` is the observer's. */
typedef const Block *(*Follower)(void *data, const Declaration *left, const Declaration *right);
/* While there is a follower, blocks are plans (see planner.h), and the tests of an aligned `if` may disagree. */
void samples_follow(Samples *samples, Follower follower);
/* After a run that did not end well, the statement at which it stopped. */
const Stmt *sample_stopped_at(const Samples *samples);

/* A source formula: relational if `side` is BOTH, else unary and read on that side. Names are those of the
 * running proc, and old() is its entry. */
Truth probe_formula(Probe *probe, Side side, const Term *formula);
/* Likewise for an int term, such as left(x), into an initialised `value`. False if it cannot tell. */
bool probe_integer(Probe *probe, Side side, const Term *term, mpz_t value);
/* How many calls deep the loop is: 0 in the block itself. */
unsigned probe_depth(const Probe *probe);

#endif
