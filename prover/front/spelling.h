/* Finds the word that a misspelt one was meant to be. The order of the candidates does not matter.
 * Among thousands it finds none, since a message is not worth a long wait. */
#ifndef RELCERT_SPELLING_H
#define RELCERT_SPELLING_H

#include "prover/front/front.h"

/* Start with {.written = text}. */
typedef struct {
    const char *written;
    const char *best; /* NULL while no candidate is close */
    size_t distance, candidates;
} Spelling;

void spelling_consider(Spelling *spelling, const char *candidate);
/* The list ends in NULL. */
void spelling_consider_all(Spelling *spelling, const char *const *candidates);
/* The keys are Names. */
void spelling_consider_table(Spelling *spelling, GHashTable *names);
/* "; did you mean 'best'?", or else the foreign_advice. */
const char *spelling_advice(Front *front, const Spelling *spelling);
/* For a word or symbol of C, Java or Dafny, "; " and what to write in its place; else "". */
const char *foreign_advice(Front *front, const char *written);

#endif
