/* The operators that Z3 has too. */
#ifndef RELCERT_Z3_OPERATION_H
#define RELCERT_Z3_OPERATION_H

#include <z3.h>

#include "checker/syntax/term.h"

/* The operator applied to the operands `x`, or NULL if Z3 has no counterpart. */
Z3_ast z3_operation(Z3_context z3, Op op, const Z3_ast *x);
/* The operator that one of Z3's functions is, or OP_COUNT. */
Op z3_operator(Z3_decl_kind kind);

#endif
