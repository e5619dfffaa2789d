/* What a judgment says of faults and of runs that do not end. */
#ifndef RELCERT_MARKS_H
#define RELCERT_MARKS_H

#include "prover/record/proof.h"

typedef struct {
    bool total;
    bool follows;     /* the right run ends wherever the left does */
    unsigned excused; /* 1 << side, for each side whose faults are not covered */
} Marks;

Marks marks_of_contract(const Term *contract);
/* The `number` of an OP_CONTRACT that has them. */
uint32_t marks_number(Marks marks);
Marks marks_of_judgment(const Judgment *says);
/* What is asked of one side when it runs alone, as if it were the left. */
Marks marks_alone(Marks marks, Side side);
/* Whether a judgment with the marks `given` will do. */
bool marks_met(Marks wanted, Marks given);

#endif
