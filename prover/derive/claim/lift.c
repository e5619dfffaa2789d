#include "prover/derive/claim/lift.h"

Stmt lift_alone(Kernel *k, Side side, const Block *block, Place place)
{
    Stmt split = {.kind = STMT_SPLIT, .place = place};
    split.sides[side] = block_slice_of(k, block, 0, block->len);
    split.sides[!side] = block_slice_of(k, block, 0, 0);
    return split;
}

/* The other side's test is `true`, so its own else-branch is never taken. */
Stmt lift_if(Kernel *k, Side side, const Stmt *conditional, Block *taken, Block *not_taken)
{
    Stmt made = {.kind = STMT_BI_IF,
                 .place = conditional->place,
                 .body = taken,
                 .otherwise =
                     block_holding(k, lift_alone(k, side, conditional->otherwise, conditional->place))};
    made.test[side] = stmt_test(conditional, side);
    made.test[!side] = term_constant(k, OP_TRUE);
    made.sides[!side] = not_taken;
    return made;
}

const Term *lift_command(Kernel *k, const Block *block, guint at, const Term *routine)
{
    return command_lower(k, block_command(k, block_slice_of(k, block, at, at + 1), LEFT), routine,
                         &(Terms){0});
}
