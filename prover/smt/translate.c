#include "prover/smt/translate.h"

#include "checker/smt/smt.h"
#include "prover/operators/operation.h"
#include "prover/smt/wraps.h"
#include "prover/support/z3_plain.h"

enum { MAX_SMALL_ARITY = 8 };

struct Translator {
    Kernel *k;
    Z3_context z3;
    GHashTable *forward, *backward; /* Term <-> Z3_ast */
    GHashTable *aliases;            /* Term -> Z3_ast */
    GHashTable *sorts;              /* Type -> Z3_sort */
    GHashTable *symbols;            /* a Term that is the key of a function -> Z3_func_decl */
    GHashTable *examples;           /* Z3_func_decl -> a Term that applies it */
    GHashTable *placeholders;       /* Term -> OP_LIST */
    int symbol_count;
    uint32_t placeholder_count;
};

Translator *translator_new(Kernel *k, Z3_context z3)
{
    Translator *t = g_new(Translator, 1);
    *t = (Translator){.k = k,
                      .z3 = z3,
                      .forward = g_hash_table_new(NULL, NULL),
                      .backward = g_hash_table_new(NULL, NULL),
                      .aliases = g_hash_table_new(NULL, NULL),
                      .sorts = g_hash_table_new(NULL, NULL),
                      .symbols = g_hash_table_new(NULL, NULL),
                      .examples = g_hash_table_new(NULL, NULL),
                      .placeholders = g_hash_table_new(NULL, NULL)};
    return t;
}

void translator_free(Translator *t)
{
    GHashTable *const tables[] = {t->forward, t->backward, t->aliases,     t->sorts,
                                  t->symbols, t->examples, t->placeholders};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        g_hash_table_destroy(tables[i]);
    g_free(t);
}

const Term *placeholder_new(Translator *t, const Type *type)
{
    return logical_new(t->k, "?", LEFT, ++t->placeholder_count, type);
}

bool term_is_placeholder(const Term *term)
{
    return term_is(term, OP_LOGICAL) && term->head.name->text[0] == '?';
}

bool term_is_opaque(const Term *term)
{
    return term_is_quantifier(term) || term_is(term, OP_WITNESS);
}

Terms placeholders_in(Translator *t, const Term *term)
{
    if (!(term->has & HAS_LOGICAL))
        return NO_TERMS;
    const Term *list = g_hash_table_lookup(t->placeholders, term);
    if (!list) {
        Terms found = {0};
        if (term_is_placeholder(term))
            terms_push(t->k, &found, term);
        FOR_EACH(child, term_children(term)) {
            const Terms inner = placeholders_in(t, child);
            FOR_EACH(placeholder, inner)
                terms_include(t->k, &found, placeholder);
        }
        list = term_list(t->k, OP_LIST, found);
        g_hash_table_insert(t->placeholders, (void *)term, (void *)list);
    }
    return term_children(list);
}

static Z3_symbol symbol_new(Translator *t)
{
    char name[16];
    g_snprintf(name, sizeof name, "s%d", t->symbol_count++);
    return Z3_mk_string_symbol(t->z3, name);
}

static Z3_sort sort_of(Translator *t, const Type *type)
{
    const Type *sort = type->sort;
    if (type_is_plain(sort))
        return z3_plain_sort(t->z3, t->sorts, sort);
    Z3_sort known = g_hash_table_lookup(t->sorts, sort);
    if (known)
        return known;
    switch (sort->kind) {
    case TYPE_MAP:
    case TYPE_CELLS: {
        Z3_sort key = sort_of(t, type_basic(t->k, sort->kind == TYPE_MAP ? TYPE_REFERENCE : TYPE_INT));
        known = Z3_mk_array_sort(t->z3, key, sort_of(t, sort->element));
        break;
    }
    default: known = Z3_mk_uninterpreted_sort(t->z3, symbol_new(t));
    }
    g_hash_table_insert(t->sorts, (void *)sort, known);
    return known;
}

/* Terms that apply the same function have the same key: the operator on fixed variables. */
static const Term *key_of(Translator *t, const Term *term)
{
    if (term_is_opaque(term))
        return term;
    Terms operands = {0};
    FOR_EACH(child, term_children(term))
        terms_push(t->k, &operands, logical_new(t->k, "_", LEFT, 0, child->type->sort));
    return term_make(t->k, term->head, operands);
}

static Z3_func_decl function_of(Translator *t, const Term *term, Terms operands)
{
    const Term *key = key_of(t, term);
    Z3_func_decl function = g_hash_table_lookup(t->symbols, key);
    if (function)
        return function;
    if (term_is(term, OP_CONSTRUCT) || term_is(term, OP_SELECT) || term_is(term, OP_IS)) {
        function = z3_datatype_function(t->k, t->z3, t->sorts, term);
    } else {
        g_autofree Z3_sort *domain = g_new0(Z3_sort, operands.count + 1);
        for (size_t i = 0; i < operands.count; i++)
            domain[i] = sort_of(t, operands.items[i]->type);
        Z3_sort range = sort_of(t, term->type);
        function = Z3_mk_func_decl(t->z3, symbol_new(t), (unsigned)operands.count, domain, range);
    }
    g_hash_table_insert(t->symbols, (void *)key, function);
    g_hash_table_insert(t->examples, function, (void *)term);
    return function;
}

static Z3_ast build(Translator *t, const Term *term)
{
    if (term_is(term, OP_NUMBER))
        return Z3_mk_numeral(t->z3, term->head.name->text, sort_of(t, term->type));
    const Terms operands = term_is_opaque(term) ? placeholders_in(t, term) : term_children(term);
    Z3_ast few[MAX_SMALL_ARITY] = {0};
    Z3_ast *x =
        operands.count <= MAX_SMALL_ARITY ? few : scratch_allocate(t->k, operands.count * sizeof(Z3_ast));
    for (size_t i = 0; i < operands.count; i++)
        x[i] = translate(t, operands.items[i]);
    Z3_ast direct =
        term_is_nonlinear(term) || term_is_wrap(term) ? NULL : z3_operation(t->z3, term->head.op, x);
    return direct ? direct : Z3_mk_app(t->z3, function_of(t, term, operands), (unsigned)operands.count, x);
}

Z3_ast translate(Translator *t, const Term *term)
{
    Z3_ast known = g_hash_table_lookup(t->forward, term);
    if (known)
        return known;
    known = build(t, term);
    REQUIRE(t->k, known, "Z3 refused a term: %s", Z3_get_error_msg(t->z3, Z3_get_error_code(t->z3)));
    g_hash_table_insert(t->forward, (void *)term, known);
    if (!g_hash_table_contains(t->backward, known))
        g_hash_table_insert(t->backward, known, (void *)term);
    return known;
}

Z3_ast translate_exactly(Translator *t, const Term *term)
{
    const Z3_ast operands[3] = {translate(t, term->child[0]), translate(t, term->child[1])};
    return z3_operation(t->z3, term->head.op, operands);
}

Z3_ast translate_alias(Translator *t, const Term *term)
{
    if (!term->count || term_is_opaque(term))
        return translate(t, term);
    Z3_ast alias = g_hash_table_lookup(t->aliases, term);
    if (!alias) {
        Z3_sort sort = sort_of(t, term->type);
        alias = Z3_mk_const(t->z3, symbol_new(t), sort);
        g_hash_table_insert(t->aliases, (void *)term, alias);
        g_hash_table_insert(t->backward, alias, (void *)term);
    }
    return alias;
}

static const Term *numeral(Translator *t, Z3_ast expression)
{
    const char *digits = Z3_get_numeral_string(t->z3, expression);
    const bool negative = digits[0] == '-';
    const Term *magnitude = numeral_new(t->k, digits + negative);
    return negative ? TERM(t->k, OP_NEG, magnitude) : magnitude;
}

/* Z3 makes terms of its own from a datatype's functions, so there may be no example of one yet. */
static const Term *datatype_example(Translator *t, Z3_func_decl function)
{
    Kernel *k = t->k;
    for (const Declaration *c = k->declarations; c; c = c->next) {
        if (c->kind != DECLARE_CONSTRUCTOR || !g_hash_table_contains(t->sorts, c->type))
            continue;
        const Term *value = logical_new(k, "_", LEFT, 0, c->type);
        Terms parts = {0};
        FOR_EACH(selector, c->parameters)
            terms_push(k, &parts,
                       term_make(k, (Head){.op = OP_SELECT, .name = selector->head.name}, TERMS(value)));
        translate(t, term_make(k, (Head){.op = OP_IS, .name = c->name},
                               TERMS(term_make(k, (Head){.op = OP_CONSTRUCT, .name = c->name}, parts))));
    }
    return g_hash_table_lookup(t->examples, function);
}

static const Term *application(Translator *t, Z3_func_decl function, Terms operands)
{
    Kernel *k = t->k;
    const Op op = z3_operator(Z3_get_decl_kind(t->z3, function));
    if (op != OP_COUNT)
        return operation_term(k, op, operands);
    const Term *example = g_hash_table_lookup(t->examples, function);
    example = example ? example : datatype_example(t, function);
    if (!example)
        return NULL;
    return term_is_opaque(example) ? term_substitute(k, example, placeholders_in(t, example), operands)
                                   : term_make(k, example->head, operands);
}

const Term *translate_back(Translator *t, Z3_ast expression)
{
    const Term *term = g_hash_table_lookup(t->backward, expression);
    if (term)
        return term;
    if (Z3_get_ast_kind(t->z3, expression) == Z3_NUMERAL_AST)
        return Z3_get_sort_kind(t->z3, Z3_get_sort(t->z3, expression)) == Z3_INT_SORT ? numeral(t, expression)
                                                                                      : NULL;
    if (Z3_get_ast_kind(t->z3, expression) != Z3_APP_AST)
        return NULL;
    Z3_app app = Z3_to_app(t->z3, expression);
    Terms operands = {0};
    for (unsigned i = 0; i < Z3_get_app_num_args(t->z3, app); i++) {
        const Term *operand = translate_back(t, Z3_get_app_arg(t->z3, app, i));
        if (!operand)
            return NULL;
        terms_push(t->k, &operands, operand);
    }
    term = application(t, Z3_get_app_decl(t->z3, app), operands);
    if (term)
        g_hash_table_insert(t->backward, expression, (void *)term);
    return term;
}
