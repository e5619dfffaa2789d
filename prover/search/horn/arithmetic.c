#include "checker/smt/smt.h"
#include "prover/search/horn/encode.h"

enum { MAX_DECODED_DEPTH = 12, MAX_ENCODED_DEPTH = 40 };

static Z3_ast valuation_of(const Valuation *state, const Term *variable)
{
    const size_t place = list_place(state->variables, variable);
    return place < state->variables.count ? state->value[place] : NULL;
}

static Z3_ast conjoined(Z3_context z, Z3_ast a, Z3_ast b)
{
    return a && b ? Z3_mk_and(z, 2, (Z3_ast[]){a, b}) : NULL;
}

static Z3_ast equated(Z3_context z, Z3_ast a, Z3_ast b)
{
    return a && b ? Z3_mk_eq(z, a, b) : NULL;
}

static Z3_ast encode_operator(Search *s, Z3_context z, const Valuation *state, Side side, const Term *term)
{
    Z3_ast x[MAX_OPERANDS] = {0};
    if (term_is_any(term, ARITHMETIC) ? !term_is_any(term, LINEAR | SCALES) || term_is_nonlinear(term)
                                      : term->count > MAX_OPERANDS)
        return NULL;
    for (size_t i = 0; i < term->count; i++) {
        x[i] = horn_encode(s, z, state, side, term->child[i]);
        if (!x[i])
            return NULL;
    }
    return z3_operation(z, term->head.op, x);
}

Z3_ast horn_encode(Search *s, Z3_context z, const Valuation *state, Side side, const Term *term)
{
    const Term *const *child = term->child;
    Z3_ast all = Z3_mk_true(z);
    if (term->depth > MAX_ENCODED_DEPTH)
        return NULL;
    switch (term->head.op) {
    case OP_NUMBER: return Z3_mk_numeral(z, term->head.name->text, Z3_mk_int_sort(z));
    case OP_TRUE: return all;
    case OP_FALSE: return Z3_mk_false(z);
    case OP_LOGICAL: return valuation_of(state, term);
    case OP_NAME:
    case OP_OLD: return side == BOTH ? NULL : valuation_of(state, on_side(s, side, term));
    case OP_LEFT: return horn_encode(s, z, state, LEFT, child[0]);
    case OP_RIGHT: return horn_encode(s, z, state, RIGHT, child[0]);
    case OP_BOTH:
        return conjoined(z, horn_encode(s, z, state, LEFT, child[0]),
                         horn_encode(s, z, state, RIGHT, child[0]));
    case OP_SAME:
        return equated(z, horn_encode(s, z, state, LEFT, child[0]),
                       horn_encode(s, z, state, RIGHT, child[1]));
    case OP_AGREE:
        for (size_t i = 0; i < term->count; i++)
            all = conjoined(z, all, horn_encode(s, z, state, BOTH, TERM(s->k, OP_SAME, child[i], child[i])));
        return all;
    default: return encode_operator(s, z, state, side, term);
    }
}

static const Term *decode(Search *s, Z3_context z, Terms variables, Z3_ast ast, unsigned depth)
{
    int value = 0;
    if (Z3_get_ast_kind(z, ast) == Z3_VAR_AST) {
        const unsigned index = Z3_get_index_value(z, ast);
        return index < variables.count ? variables.items[index] : NULL;
    }
    if (Z3_is_numeral_ast(z, ast))
        return Z3_get_numeral_int(z, ast, &value) ? numeral(s, value) : NULL;
    if (Z3_get_ast_kind(z, ast) != Z3_APP_AST || depth > MAX_DECODED_DEPTH)
        return NULL;
    Z3_app app = Z3_to_app(z, ast);
    const Op op = z3_operator(Z3_get_decl_kind(z, Z3_get_app_decl(z, app)));
    Terms operands = {0};
    for (unsigned i = 0; op != OP_COUNT && i < Z3_get_app_num_args(z, app); i++) {
        const Term *operand = decode(s, z, variables, Z3_get_app_arg(z, app, i), depth + 1);
        if (!operand)
            return NULL;
        list_push(s, &operands, operand);
    }
    if (op == OP_COUNT || (!operands.count && op != OP_TRUE && op != OP_FALSE))
        return NULL;
    if (op == OP_NOT)
        return negation(s, operands.items[0]);
    if (!operands.count || op == OP_NEG || op == OP_ITE)
        return term_list(s->k, op, operands);
    const Term *result = operands.items[0];
    for (size_t i = 1; i < operands.count; i++) {
        const Term *next = operands.items[i];
        const bool subtracted = op == OP_ADD && term_is(next, OP_MUL) && next->child[0] == numeral(s, -1);
        result = TERM(s->k, subtracted ? OP_SUB : op, result, subtracted ? next->child[1] : next);
    }
    return result;
}

const Term *horn_decode(Search *s, Z3_context z, Terms variables, Z3_ast ast)
{
    return decode(s, z, variables, ast, 0);
}
