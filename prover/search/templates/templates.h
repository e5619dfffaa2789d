/* Candidate invariants from the syntax alone, and the terms over which more are learned from runs. */
#ifndef RELCERT_TEMPLATES_H
#define RELCERT_TEMPLATES_H

#include "prover/search/code/scene.h"

/* How many guesses are made. Each level has those of the one before. */
typedef enum { EFFORT_LOW, EFFORT_MEDIUM, EFFORT_HIGH } Effort;

enum { MAX_FACTS = 260 };

typedef struct {
    const Scene *scene;
    Effort effort;
    Terms facts;      /* what may hold always, or under a condition; likeliest first */
    Terms rivals;     /* in step with those: a stronger fact that makes it redundant, or itself */
    Terms whole;      /* what is of use only if it holds always */
    Terms conditions; /* each stands for its negation too */
    size_t primary;   /* how many of them come from the loop's tests and guards */
    Terms unstarted;  /* those of them that say that a variable still has its first value */
    Terms values;     /* int terms: those that stand still, the moving variables, then the rest */
    size_t simple;    /* how many of them are of the first two kinds */
    Terms numerals;   /* in the tests and the goals */
    size_t essential; /* how many of the next come from the tests, the starts and the namesakes */
    Terms compared;   /* pairs of values, one after the other, whose order is likely to matter */
} Templates;

Templates templates_for(const Scene *scene, Effort effort);

/* For the files that make them: adds a fact if it is in view and the loop may change it. NULL is ignored. */
void template_add(Templates *t, const Term *fact);
void template_add_weaker(Templates *t, const Term *fact, const Term *rival);
/* Likewise for a unary one. */
void template_add_on(Templates *t, Side side, const Term *fact);
/* Likewise for one that is of use only if it holds always. */
void template_add_whole(Templates *t, const Term *fact);
bool template_is_of_use(const Templates *t, const Term *term);
/* Adds an int term of that side to the values, if it is in view. Others are ignored. */
void template_add_value(Templates *t, Side side, const Term *value);
/* A clause of the specification, and what it becomes with the loop's variables put for its bounds and results. */
Terms clause_variations(const Scene *scene, const Term *clause);
void templates_for_specification(Templates *t);
void templates_for_conditions(Templates *t);
void templates_for_values(Templates *t);
void templates_for_comparisons(Templates *t);
void templates_for_functions(Templates *t);
void templates_for_heap(Templates *t);
void templates_for_arrays(Templates *t);

#endif
