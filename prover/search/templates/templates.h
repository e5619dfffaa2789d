/* Candidate invariants and variants from the syntax alone, and the terms over which more are learned from
 * runs. */
#ifndef RELCERT_SEARCH_TEMPLATES_H
#define RELCERT_SEARCH_TEMPLATES_H

#include "prover/search/code/scene.h"

/* How many guesses are made. Each level has those of the one before. */
typedef enum { EFFORT_LOW, EFFORT_MEDIUM, EFFORT_HIGH } Effort;

typedef struct {
    Search *s;
    const Scene *scene;
    Effort effort;
    Terms facts;         /* what may hold always, or under a condition; likeliest first */
    Terms rivals;        /* in step with those: a stronger fact that makes it redundant, or itself */
    Terms whole;         /* what is of use only if it holds always */
    bool knows_exits;    /* among those is all that the goals need of the loops' exits */
    bool has_flat_index; /* the loop reaches a cell at a product */
    Terms conditions;    /* each stands for its negation too */
    size_t primary;      /* how many of them come from the loop's tests and guards */
    Terms unstarted;     /* those of them that say that a variable still has its first value */
    Terms values;        /* int terms: those that stand still, the moving variables, then the rest */
    size_t simple;       /* how many of them are of the first two kinds */
    Terms numerals;      /* in the tests and the goals */
    size_t essential;    /* how many of the next come from the tests, the starts and the namesakes */
    Terms compared;      /* pairs of values, one after the other, whose order is likely to matter */
} Templates;

Templates templates_for(const Scene *scene, Effort effort);
/* Candidates for what decreases when that side iterates alone, or at a routine's entry: relational int and datatype
 * terms, likeliest first. */
Terms variants_for(const Scene *scene, Side side);

#endif
