/* Takes a universal formula apart into clauses, through conjunctions, predicates, regions and inner quantifiers.
 * Each clause is instantiated on its own, so a fact about one field brings in no term about another, and it makes no
 * difference whether a part of the formula has a name. */
#ifndef RELCERT_CLAUSE_H
#define RELCERT_CLAUSE_H

#include "prover/smt/internal.h"

/* A clause is an OP_LIST of these OP_LISTs, over placeholders. */
enum {
    CLAUSE_LITERALS, /* one of them holds */
    CLAUSE_ROOTS,    /* each quantifier on the way to it, then the OP_LIST of its values */
    CLAUSE_FOLDED    /* the predicates that were unfolded on the way */
};

/* Both last as long as the engine. */
Terms clauses_of(Engine *engine, const Term *universal);
/* Clauses whose last literal is a quantifier or predicate within the universal, as it stands. */
Terms handles_of(Engine *engine, const Term *universal);

/* Removes each variable that the clause assumes equal to a term, taking the literals from the first or from the last.
 * The variables of `universal` stay. */
const Term *clause_solved(Engine *engine, const Term *clause, const Term *universal, bool backwards);
/* Adds the instances of the roots, which must have no placeholder left. */
void closure_instantiate_roots(Closure *closure, const Term *roots);

#endif
