/* Reads the instances of the axioms off a proof of Z3's. */
#include <stdlib.h>

#include "checker/smt/smt.h"
#include "prover/smt/clause.h"

enum { MAX_CONGRUENT_USES = 12 };

typedef struct {
    Closure *closure;
    /* In step: an opaque term of an axiom, and the OP_LIST that its placeholders became. */
    Terms opaque, uses;
} Reader;

static Z3_ast quantifier_of(Z3_context z3, Z3_app step)
{
    Z3_ast clause = Z3_get_app_arg(z3, step, Z3_get_app_num_args(z3, step) - 1);
    while (Z3_get_ast_kind(z3, clause) == Z3_APP_AST && Z3_get_app_num_args(z3, Z3_to_app(z3, clause)))
        clause = Z3_get_app_arg(z3, Z3_to_app(z3, clause), 0);
    return Z3_get_ast_kind(z3, clause) == Z3_QUANTIFIER_AST ? clause : NULL;
}

const Term *any_value(Kernel *k, const Type *type)
{
    return logical_new(k, "any", LEFT, 0, type);
}

/* Z3 may put a numeral for a factor that equals one. The product would then be linear, and no longer an
 * application of the function that the other products apply; `c + 0` keeps it one. */
static const Term *as_factor(Kernel *k, const Term *value)
{
    const bool is_numeral =
        value->type->kind == TYPE_INT && !term_is_nonlinear(TERM(k, OP_MUL, value, value));
    return is_numeral ? TERM(k, OP_ADD, value, term_number(k, 0)) : value;
}

static void note_uses(Reader *reader, const Axiom *axiom, Terms values)
{
    Engine *engine = reader->closure->engine;
    Kernel *k = engine->k;
    FOR_EACH(opaque, term_children(axiom->opaque)) {
        const Terms depends = placeholders_in(engine->translator, opaque);
        if (!depends.count || !term_is_opaque(opaque))
            continue;
        const Term *use =
            term_substitute(k, term_list(k, OP_LIST, depends), term_children(axiom->variables), values);
        bool known = false;
        for (size_t i = 0; i < reader->uses.count; i++)
            known |= reader->opaque.items[i] == opaque && reader->uses.items[i] == use;
        if (!known) {
            terms_push(k, &reader->opaque, opaque);
            terms_push(k, &reader->uses, use);
        }
    }
}

static void read_instance(Reader *reader, Z3_app step)
{
    Engine *engine = reader->closure->engine;
    Kernel *k = engine->k;
    Z3_context z3 = engine->z3;
    Z3_ast quantifier = quantifier_of(z3, step);
    Z3_func_decl rule = Z3_get_app_decl(z3, step);
    const Axiom *axiom = NULL;
    Terms values = {0};
    for (unsigned i = 0; quantifier && i < MIN(Z3_get_decl_num_parameters(z3, rule),
                                               Z3_get_quantifier_num_bound(z3, quantifier));
         i++) {
        const char *name = Z3_get_symbol_string(z3, Z3_get_quantifier_bound_name(z3, quantifier, i));
        char *end = NULL;
        const unsigned long number = name[0] == 'q' ? strtoul(name + 1, &end, 10) : ULONG_MAX;
        if (number >= engine->axioms->len)
            return;
        const unsigned long place = strtoul(end + 1, NULL, 10);
        if (!axiom) {
            axiom = engine->axioms->pdata[number];
            FOR_EACH(variable,
                     term_children(axiom->variables)) /* Z3 may leave one out, or make up its value */
                terms_push(k, &values, any_value(k, variable->type));
        }
        const Term *value = translate_back(engine->translator, Z3_get_decl_ast_parameter(z3, rule, i));
        if (value && place < values.count && value->type->sort == values.items[place]->type->sort)
            values.items[place] = axiom->nonlinear ? as_factor(k, value) : value;
    }
    if (!axiom)
        return;
    closure_instantiate_roots(reader->closure,
                              term_substitute(k, axiom->roots, term_children(axiom->variables), values));
    note_uses(reader, axiom, values);
}

/* To Z3 an opaque term was a function of its placeholders, but to a lemma each use is a constant of its own. */
static void add_congruences(const Reader *reader, Proofs *congruences)
{
    Engine *engine = reader->closure->engine;
    Kernel *k = engine->k;
    for (size_t i = 0; i < reader->uses.count; i++) {
        const Term *opaque = reader->opaque.items[i];
        const Term *variables = term_list(k, OP_LIST, placeholders_in(engine->translator, opaque));
        for (size_t j = 0, earlier = 0; j < i && earlier < MAX_CONGRUENT_USES; j++)
            if (reader->opaque.items[j] == opaque) {
                proofs_push(k, congruences,
                            proof_by(k, RULE_CONGRUENCE, LEFT, NO_PROOFS,
                                     TERMS(opaque, variables, reader->uses.items[j], reader->uses.items[i])));
                earlier++;
            }
    }
}

void instances_collect(Closure *closure, Z3_ast proof, Proofs *congruences)
{
    Z3_context z3 = closure->engine->z3;
    Reader reader = {.closure = closure};
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, proof);
    while (pending->len) {
        Z3_ast next = g_ptr_array_steal_index_fast(pending, pending->len - 1);
        if (Z3_get_ast_kind(z3, next) != Z3_APP_AST || !g_hash_table_add(seen, next))
            continue;
        Z3_app step = Z3_to_app(z3, next);
        const Z3_decl_kind kind = Z3_get_decl_kind(z3, Z3_get_app_decl(z3, step));
        if (kind == Z3_OP_PR_QUANT_INST)
            read_instance(&reader, step);
        /* The last argument is the conclusion. Rewriting under a quantifier leads to no instance. */
        for (unsigned i = 0; kind != Z3_OP_PR_QUANT_INTRO && i + 1 < Z3_get_app_num_args(z3, step); i++)
            g_ptr_array_add(pending, Z3_get_app_arg(z3, step, i));
    }
    add_congruences(&reader, congruences);
}
