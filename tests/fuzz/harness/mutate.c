#include "tests/fuzz/harness/mutate.h"

#include <string.h>

#include "checker/certificate/certificate.h"

typedef struct {
    Relcert__Certificate *certificate;
    GRand *random;
} Mutator;

static size_t below(Mutator *m, size_t bound)
{
    return bound ? g_rand_int(m->random) % bound : 0;
}

static size_t term_count(const Mutator *m)
{
    return m->certificate->statement->n_terms + m->certificate->derivation->n_terms;
}

static Relcert__Term *term_numbered(const Mutator *m, size_t number)
{
    const Relcert__Statement *statement = m->certificate->statement;
    return number <= statement->n_terms ? statement->terms[number - 1]
                                        : m->certificate->derivation->terms[number - 1 - statement->n_terms];
}

/* Another of the first `limit` entries of a table, often a near one. */
static uint32_t neighbour(Mutator *m, uint32_t number, size_t limit)
{
    const size_t near = number + below(m, 7);
    return (uint32_t)(below(m, 2) && near > 3 && near - 3 <= limit ? near - 3 : 1 + below(m, limit));
}

/* Another of the first `limit` terms, which is likely to have the same type. */
static uint32_t similar_term(Mutator *m, uint32_t number, size_t limit)
{
    uint32_t other = neighbour(m, number, limit);
    if (!number || number > term_count(m) || !limit)
        return other;
    const Relcert__Term *old = term_numbered(m, number);
    for (size_t tries = below(m, 60); tries > 0; tries--, other = neighbour(m, number, limit)) {
        const Relcert__Term *new = term_numbered(m, other);
        if (other != number && operators[new->op].result == operators[old->op].result &&
            new->type == old->type)
            break;
    }
    return other;
}

typedef uint32_t Replacement(Mutator *m, uint32_t number, size_t limit);

static void mutate_list(Mutator *m, uint32_t *list, size_t *count, Replacement *replace, size_t limit)
{
    if (!*count)
        return;
    const size_t i = below(m, *count), j = below(m, *count), way = below(m, 5);
    const uint32_t old = list[i];
    if (way == 0) {
        memmove(list + i, list + i + 1, (--*count - i) * sizeof *list);
    } else if (way == 1 && i != j) {
        list[i] = list[j];
        list[j] = old;
    } else {
        list[i] = replace(m, old, limit);
    }
}

static void mutate_term(Mutator *m, size_t number)
{
    Relcert__Term *term = term_numbered(m, number);
    const size_t way = below(m, 3);
    if (way == 0) {
        Op op = 1 + (Op)below(m, OP_COUNT - 1);
        for (int tries = 0; tries < 200; tries++, op = 1 + (Op)below(m, OP_COUNT - 1))
            if (op != (Op)term->op && operators[op].uses == operators[term->op].uses &&
                strcmp(operators[op].operands, operators[term->op].operands) == 0)
                break;
        term->op = (Relcert__Op)op;
    } else if (term->n_children && (way == 1 || !term->name)) {
        mutate_list(m, term->children, &term->n_children, similar_term, number - 1);
    } else if (operators[term->op].uses & USES_SIDE && below(m, 2)) {
        term->side = !term->side;
    } else if (term->name && below(m, 4)) {
        term->name = term_numbered(m, similar_term(m, (uint32_t)number, term_count(m)))->name;
    } else if (below(m, 2)) {
        term->number ^= 1U << below(m, (Op)term->op == OP_CONTRACT ? 4 : 2);
    } else {
        term->type = neighbour(m, term->type, m->certificate->statement->n_types);
    }
}

static void mutate_step(Mutator *m)
{
    const Relcert__Derivation *derivation = m->certificate->derivation;
    const size_t index = below(m, derivation->n_steps);
    Relcert__Step *step = derivation->steps[index];
    switch (below(m, 8)) {
    case 0: step->rule = (Relcert__Rule)neighbour(m, step->rule, RULE_COUNT - 1); break;
    case 1:
        if (step->name)
            *(below(m, 2) ? &step->nonlinear : below(m, 2) ? &step->quantified : &step->bits) ^= 1;
        else if (below(m, 2))
            step->excused ^= 1U << below(m, 2);
        else
            step->side = !step->side;
        break;
    case 2:
    case 3:
    case 4: mutate_list(m, step->premises, &step->n_premises, neighbour, index); break;
    default: mutate_list(m, step->arguments, &step->n_arguments, similar_term, term_count(m));
    }
}

static void mutate_declaration(Mutator *m)
{
    const Relcert__Statement *statement = m->certificate->statement;
    Relcert__Declaration *d = statement->declarations[below(m, statement->n_declarations)];
    const size_t terms = statement->n_terms;
    switch (below(m, 14)) {
    case 0: d->terminates = !d->terminates; break;
    case 1: mutate_list(m, d->requires, &d->n_requires, similar_term, terms); break;
    case 2: mutate_list(m, d->ensures, &d->n_ensures, similar_term, terms); break;
    case 3: mutate_list(m, d->reads, &d->n_reads, similar_term, terms); break;
    case 4: mutate_list(m, d->writes, &d->n_writes, similar_term, terms); break;
    case 5: mutate_list(m, d->sides, &d->n_sides, similar_term, terms); break;
    case 6: d->body = below(m, 4) ? similar_term(m, d->body, terms) : 0; break;
    case 7: d->kind = (Relcert__DeclarationKind)neighbour(m, d->kind, DECLARE_HYPOTHESIS); break;
    case 8: d->name = neighbour(m, d->name, m->certificate->n_names); break;
    case 9: d->refines = !d->refines; break;
    case 10: d->unless ^= 1U << below(m, 2); break;
    case 11:
        if (d->n_results)
            d->results[0]->type = neighbour(m, d->results[0]->type, statement->n_types);
        break;
    default: {
        Relcert__Binder **const lists[] = {d->parameters, d->results, d->locals};
        const size_t counts[] = {d->n_parameters, d->n_results, d->n_locals}, i = below(m, 3),
                     j = below(m, 3);
        if (counts[i] && counts[j]) {
            Relcert__Binder **a = &lists[i][below(m, counts[i])], **b = &lists[j][below(m, counts[j])],
                            *old = *a;
            *a = *b;
            *b = old;
        }
    }
    }
}

bool certificate_is_mutable(Relcert__Certificate *certificate)
{
    const Mutator m = {certificate, NULL};
    const Relcert__Statement *statement = certificate->statement;
    if (!statement || !statement->n_terms || !statement->n_declarations || !certificate->derivation ||
        !certificate->derivation->n_steps)
        return false;
    for (size_t number = 1; number <= term_count(&m); number++)
        if (term_numbered(&m, number)->op < 1 || (Op)term_numbered(&m, number)->op >= OP_COUNT)
            return false;
    return true;
}

void certificate_mutate(Relcert__Certificate *certificate, GRand *random)
{
    Mutator m = {certificate, random};
    Relcert__Derivation *derivation = certificate->derivation;
    const size_t way = below(&m, 20);
    certificate->version = FORMAT_VERSION; /* so that a new operator or mark is not refused out of hand */
    if (way < 5)
        mutate_term(&m, 1 + below(&m, certificate->statement->n_terms));
    else if (way < 10)
        mutate_term(&m, 1 + below(&m, term_count(&m)));
    else if (way < 13)
        mutate_declaration(&m);
    else if (way < 14)
        mutate_list(&m, derivation->proofs, &derivation->n_proofs, neighbour, derivation->n_steps);
    else
        mutate_step(&m);
}
