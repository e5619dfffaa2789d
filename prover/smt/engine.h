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
    Terms facts;    /* what may be assumed */
    Proofs known;   /* further facts, proved already */
    Terms refperms; /* pairs of maps that may witness a `later` */
    Budget budget;
    bool is_local; /* test with the nearest few facts alone */
} Context;

/* Is given the script of each lemma, and whether the checker's solver might find it hard. If it returns false,
 * the engine tries otherwise. */
typedef bool Confirms(void *data, const char *script, bool is_hard);
/* A recursive function is unfolded only if `measures` maps its Declaration to the Proof that its measure decreases. */
Engine *engine_new(Kernel *k, GHashTable *measures, Confirms *confirms, void *data);
void engine_free(Engine *engine);

/* A proof of `some of the facts ==> goal`, or NULL. `name` says what the lemma is for. */
const Proof *engine_prove(Engine *engine, const Context *context, const Term *goal, const char *name);
/* The same with the first method alone. */
const Proof *engine_prove_quickly(Engine *engine, const Context *context, const Term *goal, const char *name);
/* After engine_prove has failed: whether it was only the checker's solver that could not confirm the lemma. */
bool engine_was_unconfirmed(const Engine *engine);

/* Quick tests, with no proof: clears holds[i] unless goal i is seen to follow. Goals already cleared are skipped. */
void engine_sift(Engine *engine, const Context *context, Terms goals, bool *holds);
bool engine_holds(Engine *engine, const Context *context, const Term *goal);

/* The values, as text, of some terms where the facts hold and the goal seems not to; NULL if Z3 offers none.
 * An entry is NULL for a region or a map. */
GPtrArray *engine_values(Engine *engine, const Context *context, const Term *goal, Terms terms);

/* An integer term multiplied out and collected, or the term itself if that would be too large. */
const Term *polynomial_normal_form(Kernel *k, const Term *term);

#endif
