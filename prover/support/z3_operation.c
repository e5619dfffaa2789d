#include "prover/support/z3_operation.h"

#include <glib.h>

Z3_ast z3_operation(Z3_context z3, Op op, const Z3_ast *x)
{
    switch (op) {
    case OP_TRUE: return Z3_mk_true(z3);
    case OP_FALSE: return Z3_mk_false(z3);
    case OP_NOT: return Z3_mk_not(z3, x[0]);
    case OP_AND: return Z3_mk_and(z3, 2, x);
    case OP_OR: return Z3_mk_or(z3, 2, x);
    case OP_IMPLIES: return Z3_mk_implies(z3, x[0], x[1]);
    case OP_ITE: return Z3_mk_ite(z3, x[0], x[1], x[2]);
    case OP_IFF:
    case OP_EQ: return Z3_mk_eq(z3, x[0], x[1]);
    case OP_NE: return Z3_mk_not(z3, Z3_mk_eq(z3, x[0], x[1]));
    case OP_LT: return Z3_mk_lt(z3, x[0], x[1]);
    case OP_LE: return Z3_mk_le(z3, x[0], x[1]);
    case OP_GT: return Z3_mk_gt(z3, x[0], x[1]);
    case OP_GE: return Z3_mk_ge(z3, x[0], x[1]);
    case OP_NEG: return Z3_mk_unary_minus(z3, x[0]);
    case OP_ADD: return Z3_mk_add(z3, 2, x);
    case OP_SUB: return Z3_mk_sub(z3, 2, x);
    case OP_MUL: return Z3_mk_mul(z3, 2, x);
    case OP_DIV: return Z3_mk_div(z3, x[0], x[1]);
    case OP_MOD: return Z3_mk_mod(z3, x[0], x[1]);
    case OP_GET: return Z3_mk_select(z3, x[0], x[1]);
    case OP_PUT: return Z3_mk_store(z3, x[0], x[1], x[2]);
    default: return NULL;
    }
}

Op z3_operator(Z3_decl_kind kind)
{
    static const struct {
        Z3_decl_kind kind;
        Op op;
    } table[] = {
        {Z3_OP_TRUE, OP_TRUE},  {Z3_OP_FALSE, OP_FALSE},     {Z3_OP_NOT, OP_NOT},    {Z3_OP_AND, OP_AND},
        {Z3_OP_OR, OP_OR},      {Z3_OP_IMPLIES, OP_IMPLIES}, {Z3_OP_ITE, OP_ITE},    {Z3_OP_EQ, OP_EQ},
        {Z3_OP_LT, OP_LT},      {Z3_OP_LE, OP_LE},           {Z3_OP_GT, OP_GT},      {Z3_OP_GE, OP_GE},
        {Z3_OP_UMINUS, OP_NEG}, {Z3_OP_ADD, OP_ADD},         {Z3_OP_SUB, OP_SUB},    {Z3_OP_MUL, OP_MUL},
        {Z3_OP_IDIV, OP_DIV},   {Z3_OP_MOD, OP_MOD},         {Z3_OP_SELECT, OP_GET}, {Z3_OP_STORE, OP_PUT}};
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        if (table[i].kind == kind)
            return table[i].op;
    return OP_COUNT;
}
