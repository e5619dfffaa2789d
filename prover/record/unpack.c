/* Reads what proof_pack has written. It comes from this very program, so it is not checked as a certificate is. */
#include "proto/certificate.pb-c.h"
#include "prover/record/proof.h"

/* Entry 0 of each table is NULL. */
typedef struct {
    const Name **names;
    const Type **types;
    const Term **terms;
} Tables;

static void *allocate(void *k, size_t bytes)
{
    return scratch_allocate(k, bytes);
}

static void keep(void *k, void *memory)
{
    (void)k;
    (void)memory;
}

static const Type *type_from(Kernel *k, const Tables *tables, const Relcert__Type *type)
{
    const TypeKind kind = (TypeKind)type->kind;
    if (type->name)
        return type_named(k, kind, tables->names[type->name]->text);
    return type->element ? type_of(k, kind, tables->types[type->element]) : type_basic(k, kind);
}

static Terms terms_from(Kernel *k, const Tables *tables, const uint32_t *numbers, size_t count)
{
    const Terms terms = {scratch_allocate(k, count * sizeof(Term *)), count, 0};
    for (size_t i = 0; i < count; i++)
        terms.items[i] = tables->terms[numbers[i]];
    return terms;
}

static Tables tables_from(Kernel *k, const Relcert__Certificate *packed)
{
    const Relcert__Statement *statement = packed->statement;
    const Relcert__Derivation *derivation = packed->derivation;
    const Tables tables = {scratch_allocate(k, (packed->n_names + 1) * sizeof(Name *)),
                           scratch_allocate(k, (statement->n_types + 1) * sizeof(Type *)),
                           scratch_allocate(k, (derivation->n_terms + 1) * sizeof(Term *))};
    for (size_t i = 0; i < packed->n_names; i++) {
        const ProtobufCBinaryData name = packed->names[i];
        tables.names[i + 1] = name_intern(k, memcpy(scratch_allocate(k, name.len + 1), name.data, name.len));
    }
    for (size_t i = 0; i < statement->n_types; i++)
        tables.types[i + 1] = type_from(k, &tables, statement->types[i]);
    for (size_t i = 0; i < derivation->n_terms; i++) {
        const Relcert__Term *term = derivation->terms[i];
        const Head head = {(Op)term->op, (Side)term->side, term->number, tables.names[term->name],
                           tables.types[term->type]};
        tables.terms[i + 1] = term_make(k, head, terms_from(k, &tables, term->children, term->n_children));
    }
    return tables;
}

static const Proof *step_from(Kernel *k, const Tables *tables, const Relcert__Step *step, const Proof **steps)
{
    Proofs premises = {0};
    for (size_t i = 0; i < step->n_premises; i++)
        proofs_push(k, &premises, steps[step->premises[i] - 1]);
    const Terms arguments = terms_from(k, tables, step->arguments, step->n_arguments);
    if (step->name)
        return proof_lemma(k, tables->names[step->name]->text,
                           (Theory){step->nonlinear, step->quantified, step->bits}, premises,
                           arguments.items[0]);
    return proof_excusing(k, (Rule)step->rule, (Side)step->side, step->excused, premises, arguments);
}

const Proof *proof_unpack(Kernel *k, GBytes *packed, const Proof *const *shared)
{
    const Allocation *mark = k->scratch;
    const Relcert__Certificate *message = relcert__certificate__unpack(
        &(ProtobufCAllocator){allocate, keep, k}, g_bytes_get_size(packed), g_bytes_get_data(packed, NULL));
    REQUIRE(k, message, "a proof was garbled on its way between two processes");
    const Tables tables = tables_from(k, message);
    const size_t count = message->derivation->n_steps;
    const Proof **steps = scratch_allocate(k, count * sizeof(Proof *));
    for (size_t i = 0; i < count; i++) {
        const Relcert__Step *step = message->derivation->steps[i];
        steps[i] = step->rule ? step_from(k, &tables, step, steps) : shared[step->arguments[0] - 1];
    }
    const Proof *proof = steps[count - 1];
    scratch_release(k, mark);
    return proof;
}
