#include "prover/record/terms.h"

#include <string.h>

Terms terms_copy(Kernel *k, Terms terms)
{
    Terms copy = {scratch_allocate(k, terms.count * sizeof(Term *)), terms.count, terms.count};
    if (terms.count)
        memcpy(copy.items, terms.items, terms.count * sizeof(Term *));
    return copy;
}

Terms terms_where(Kernel *k, Terms terms, const bool *keep)
{
    Terms kept = {0};
    for (size_t i = 0; i < terms.count; i++)
        if (keep[i])
            terms_push(k, &kept, terms.items[i]);
    return kept;
}

void terms_include(Kernel *k, Terms *terms, const Term *term)
{
    if (!terms_contain(k, *terms, term))
        terms_push(k, terms, term);
}

static void add_new_conjuncts(Kernel *k, Terms *conjuncts, const Term *formula, uint32_t stamp)
{
    if (term_is(formula, OP_TRUE) || !term_visit(k, formula, stamp))
        return;
    if (!term_is(formula, OP_AND)) {
        terms_push(k, conjuncts, formula);
        return;
    }
    add_new_conjuncts(k, conjuncts, formula->child[0], stamp);
    add_new_conjuncts(k, conjuncts, formula->child[1], stamp);
}

void conjuncts_add(Kernel *k, Terms *conjuncts, const Term *formula)
{
    add_new_conjuncts(k, conjuncts, formula, stamp_new(k));
}

Terms conjuncts_of(Kernel *k, const Term *formula)
{
    Terms conjuncts = {0};
    conjuncts_add(k, &conjuncts, formula);
    return conjuncts;
}

Terms entries_in(Kernel *k, const Term *term)
{
    const Terms logical = term_variables(k, term, HAS_LOGICAL);
    Terms entries = {0};
    FOR_EACH(variable, logical)
        if (term_is(variable, OP_ENTRY))
            terms_push(k, &entries, variable);
    return entries;
}

const Term *effect_with_region(Kernel *k, const Term *entry, const Term *region)
{
    return effect_entry(k, entry->head.op, effect_variable(k, entry), region);
}

const Term *logical_new(Kernel *k, const char *name, Side side, uint32_t number, const Type *type)
{
    return term_make(k, (Head){OP_LOGICAL, side, number, name_intern(k, name), type}, NO_TERMS);
}

const Term *numeral_new(Kernel *k, const char *digits)
{
    return term_make(k, (Head){.op = OP_NUMBER, .name = name_intern(k, digits)}, NO_TERMS);
}

bool formula_is_later(const Term *formula)
{
    const Type *sort = formula->head.annotation;
    return term_is(formula, OP_SOME) && sort->kind == TYPE_MAP && type_is_reference(sort->element) &&
           term_is(formula->child[0], OP_SOME) && formula->child[0]->head.annotation == sort &&
           term_is(formula->child[0]->child[0], OP_AND) &&
           term_is(formula->child[0]->child[0]->child[1], OP_AND);
}

static bool needs_instances(Kernel *k, const Term *term, uint32_t stamp)
{
    if (term->type->kind != TYPE_BOOL || !term_visit(k, term, stamp))
        return term_is(term, OP_APPLY);
    FOR_EACH(part, term_children(term))
        if (needs_instances(k, part, stamp))
            return true;
    return term_is_quantifier(term) || term_is(term, OP_APPLY);
}

bool formula_needs_instances(Kernel *k, const Term *formula)
{
    return needs_instances(k, formula, stamp_new(k));
}

static bool has_part(Kernel *k, const Term *term, bool (*test)(const Term *part), uint32_t stamp)
{
    if (!term_visit(k, term, stamp))
        return false;
    FOR_EACH(part, term_children(term))
        if (has_part(k, part, test, stamp))
            return true;
    return test(term);
}

bool term_has_part(Kernel *k, const Term *term, bool (*test)(const Term *part))
{
    return has_part(k, term, test, stamp_new(k));
}
