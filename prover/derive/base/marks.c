#include "prover/derive/base/marks.h"

Marks marks_of_contract(const Term *contract)
{
    const uint32_t number = contract->head.number;
    return (Marks){number & CONTRACT_TOTAL, number & CONTRACT_FOLLOWS, number / CONTRACT_EXCUSED};
}

uint32_t marks_number(Marks marks)
{
    return marks.total * CONTRACT_TOTAL + marks.follows * CONTRACT_FOLLOWS + marks.excused * CONTRACT_EXCUSED;
}

Marks marks_of_judgment(const Judgment *says)
{
    return (Marks){says->total, says->side == BOTH && says->follows && !says->total, says->excused};
}

Marks marks_alone(Marks marks, Side side)
{
    return (Marks){.total = marks.total || (marks.follows && side == RIGHT),
                   .excused = marks.excused >> side & 1};
}

bool marks_met(Marks wanted, Marks given)
{
    return !(given.excused & ~wanted.excused) &&
           (given.total || (!wanted.total && (given.follows || !wanted.follows)));
}
