#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "checker/syntax/statement.h"

static uint32_t hash_of(const Head *head, Terms children)
{
    uint32_t hash = hash_mix(hash_mix(head->op, head->side << 8U), head->number);
    hash = hash_mix(hash, head->name ? head->name->link.hash : 0);
    hash = hash_mix(hash, head->annotation ? head->annotation->id : 0);
    FOR_EACH(child, children)
        hash = hash_mix(hash, child->id);
    return hash;
}

static bool is_made_of(const Term *term, const Head *head, Terms children)
{
    const Head *own = &term->head;
    return own->op == head->op && own->side == head->side && own->number == head->number &&
           own->name == head->name && own->annotation == head->annotation && term->count == children.count &&
           (!children.count || memcmp(term->child, children.items, children.count * sizeof(Term *)) == 0);
}

/* Fills in what traversals use to skip a term without entering it. */
static void summarise(Kernel *k, Term *term)
{
    const Head *head = &term->head;
    term->has = operators[head->op].has;
    FOR_EACH(child, term_children(term)) {
        term->has |= child->has;
        term->depth = MAX(term->depth, child->depth + 1);
        term->loose = MAX(term->loose, child->loose);
    }
    REQUIRE(k, term->depth <= MAX_TERM_DEPTH && (head->op != OP_BOUND || head->number < MAX_TERM_DEPTH),
            "a term is nested more than %d deep", MAX_TERM_DEPTH);
    if (head->op == OP_STATE)
        term->has |= head->number == STATE_REFPERM ? HAS_REFPERM : 1U << head->side;
    if (head->op == OP_APPLY && head->name->callable->uses_length)
        term->has |= HAS_LENGTH;
    if (head->op == OP_BOUND)
        term->loose = head->number + 1;
    if (term_is_quantifier(term) && term->loose)
        term->loose--;
}

const Term *term_make(Kernel *k, Head head, Terms children)
{
    const uint32_t hash = hash_of(&head, children);
    const size_t count = children.count;
    kernel_spend(k, 4 + count);
    for (const Interned *entry = table_bucket(&k->terms, hash); entry; entry = entry->next) {
        kernel_spend(k, 2 + count / 8);
        if (entry->hash == hash && is_made_of((const Term *)entry, &head, children))
            return (const Term *)entry;
    }
    const Type *type = typing_check(k, &head, children);
    Term *term = kernel_allocate(k, sizeof *term + count * sizeof(Term *));
    *term = (Term){{.hash = hash}, head, type, .id = (uint32_t)k->terms.count, .count = count};
    for (size_t i = 0; i < count; i++)
        term->child[i] = children.items[i];
    summarise(k, term);
    table_add(k, &k->terms, &term->link);
    return term;
}

const Term *term_constant(Kernel *k, Op op)
{
    return term_make(k, (Head){.op = op}, NO_TERMS);
}

const Term *term_number(Kernel *k, uint32_t value)
{
    char digits[16];
    (void)snprintf(digits, sizeof digits, "%lu", (unsigned long)value);
    return term_make(k, (Head){.op = OP_NUMBER, .name = name_intern(k, digits)}, NO_TERMS);
}

const Term *term_power(Kernel *k, uint32_t exponent)
{
    char digits[MAX_BITS];
    REQUIRE(k, exponent <= MAX_BITS, "past the limit on width (%d bits)", MAX_BITS);
    (void)snprintf(digits, sizeof digits, "%.0f", ldexp(1, (int)exponent)); /* a double holds it exactly */
    return term_make(k, (Head){.op = OP_NUMBER, .name = name_intern(k, digits)}, NO_TERMS);
}

const Term *term_name(Kernel *k, const char *name, const Type *type)
{
    return term_make(k, (Head){.op = OP_NAME, .name = name_intern(k, name), .annotation = type}, NO_TERMS);
}

const Term *term_list(Kernel *k, Op op, Terms children)
{
    return term_make(k, (Head){.op = op}, children);
}

const Term *term_fresh(Kernel *k, const Type *type)
{
    return term_make(k, (Head){.op = OP_FRESH, .number = ++k->fresh, .annotation = type}, NO_TERMS);
}

static const Term *zero_within(Kernel *k, const Type *type, size_t depth)
{
    if (type->kind == TYPE_INT)
        return term_number(k, 0);
    if (type->kind == TYPE_TABLE)
        return TERM(k, OP_ZEROS, zero_within(k, type->element, depth));
    if (type->kind != TYPE_DATA)
        return term_constant(k, type->kind == TYPE_BOOL     ? OP_FALSE
                                : type->kind == TYPE_REGION ? OP_SET
                                                            : OP_NULL);
    const Declaration *first = constructor_after(type, NULL);
    REQUIRE(k, first && depth < MAX_TYPE_DEPTH, "%s needs a first constructor that is not recursive",
            type->name->text);
    Terms zeros = {0};
    FOR_EACH(selector, first->parameters)
        terms_push(k, &zeros, zero_within(k, selector->type, depth + 1));
    return term_make(k, (Head){.op = OP_CONSTRUCT, .name = first->name}, zeros);
}

const Term *term_zero(Kernel *k, const Type *type)
{
    return zero_within(k, type, 0);
}

Terms term_children(const Term *term)
{
    return (Terms){(const Term **)term->child, term->count, 0};
}

const Term *term_and(Kernel *k, const Term *a, const Term *b)
{
    if (term_is(a, OP_TRUE) || term_is(b, OP_TRUE))
        return term_is(a, OP_TRUE) ? b : a;
    return TERM(k, OP_AND, a, b);
}

const Term *term_implies(Kernel *k, const Term *a, const Term *b)
{
    return term_is(a, OP_TRUE) || term_is(b, OP_TRUE) ? b : TERM(k, OP_IMPLIES, a, b);
}

const Term *term_or(Kernel *k, const Term *a, const Term *b)
{
    return term_is(a, OP_FALSE) ? b : TERM(k, OP_OR, a, b);
}

const Term *term_and_all(Kernel *k, Terms conjuncts)
{
    const Term *all = term_constant(k, OP_TRUE);
    FOR_EACH(conjunct, conjuncts)
        all = term_and(k, all, conjunct);
    return all;
}

const Term *command_sequence(Kernel *k, const Term *first, const Term *rest)
{
    if (term_is(first, OP_SKIP) || term_is(rest, OP_SKIP))
        return term_is(first, OP_SKIP) ? rest : first;
    if (term_is(first, OP_SEQ))
        return TERM(k, OP_SEQ, first->child[0], command_sequence(k, first->child[1], rest));
    return TERM(k, OP_SEQ, first, rest);
}
