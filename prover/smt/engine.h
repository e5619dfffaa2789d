/* Proves implications between core formulas, by lemmas that leave the checker's solver nothing to search for.
 *
 * Z3 finds the instances by trigger matching. They are read off its proof, each becomes a step of the kernel's,
 * and an unsat core of the ground problem says which of them, and which facts, the lemma keeps. */
#ifndef RELCERT_ENGINE_H
#define RELCERT_ENGINE_H

#include "prover/record/proof.h"

typedef struct Engine Engine;

/* How long the solver may search before a goal counts as failed. */
typedef enum { BUDGET_QUICK, BUDGET_THOROUGH } Budget;

typedef struct {
    Terms facts;             /* what may be assumed */
    Proofs known;            /* further facts, proved already */
    Terms refperms;          /* pairs of maps that may witness a `later` */
    Terms variables, values; /* what to put in a formula that is to be proved; the facts have it already */
    Budget budget;
    bool is_local; /* test with the nearest few facts alone */
} Context;

/* When the checker's solver is asked about a lemma: with all the others, or at once, briefly or with its whole patience. */
typedef enum { ASK_LATER, ASK_BRIEFLY, ASK_AT_LENGTH } Asking;
/* Is given the script of each lemma. If it returns false, the engine tries otherwise. */
typedef bool Confirms(void *data, const char *script, Asking asking);
/* A recursive function is unfolded only if `measures` maps its Declaration to the Proof that its measure decreases. */
Engine *engine_new(Kernel *k, GHashTable *measures, Confirms *confirms, void *data);
void engine_free(Engine *engine);

/* The part of a formula that could not be proved, over the context's variables and the witnesses of its quantifiers. */
typedef struct {
    const Term *assumed, *conclusion;
    const Term *within;  /* OP_LIST of the predicates that it is a part of, outermost first */
    bool is_unconfirmed; /* it was only the checker's solver that could not confirm the lemma */
} Miss;

/* A proof of `some of the facts ==> formula`, with the context's values in it; or NULL, and then it sets *miss. `name`
 * says what the lemma is for. */
const Proof *engine_prove(Engine *engine, const Context *context, const Term *formula, const char *name,
                          Miss *miss);
/* The same for a goal that has the values already, with the first method alone. */
const Proof *engine_prove_quickly(Engine *engine, const Context *context, const Term *goal, const char *name);

/* Quick tests, with no proof: clears holds[i] unless goal i is seen to follow. Goals already cleared are skipped. */
void engine_sift(Engine *engine, const Context *context, Terms goals, bool *holds);
bool engine_holds(Engine *engine, const Context *context, const Term *goal);

typedef enum {
    DOUBT_MODEL,     /* Z3 has values at which the facts hold and the goal does not */
    DOUBT_CANDIDATE, /* the same, but of each quantified fact they need meet only the instances that it tried */
    DOUBT_UNFOLDING, /* it has unfolded the recursive functions as far as it may */
    DOUBT_GAVE_UP    /* it ran out of steps, or could not decide the arithmetic */
} Doubt;
/* Why a goal does not follow. For the first two, it appends to `texts` the value of each term, or NULL for a map or region. */
Doubt engine_doubt(Engine *engine, const Context *context, const Term *goal, Terms terms, GPtrArray *texts);

/* An integer term multiplied out and collected, or the term itself if that would be too large. */
const Term *polynomial_normal_form(Engine *engine, const Term *term);

#endif
