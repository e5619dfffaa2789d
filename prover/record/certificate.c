#include "prover/record/certificate.h"

#include <string.h>

#include "checker/certificate/certificate.h"
#include "proto/certificate.pb-c.h"

/* A table of the certificate. Entries are numbered as a fixed walk first reaches them. */
typedef struct {
    GHashTable *numbers; /* from what an entry stands for */
    GPtrArray *messages;
} Entries;

typedef struct {
    GPtrArray *memory;  /* all that the messages consist of */
    GHashTable *proofs; /* the number of each Proof that has been reached */
    GHashTable *shared; /* as for proof_pack, or NULL */
    Entries names, types, terms, steps;
    bool is_new; /* something has been written that needs version 2 */
} Writer;

static void *allocate(Writer *w, size_t count, size_t size)
{
    void *memory = g_malloc0_n(count, size);
    g_ptr_array_add(w->memory, memory);
    return memory;
}

static void *message_new(Writer *w, const ProtobufCMessageDescriptor *descriptor)
{
    void *message = allocate(w, 1, descriptor->sizeof_message);
    protobuf_c_message_init(descriptor, message);
    return message;
}

static Entries entries_new(GHashFunc hash, GEqualFunc equal, GDestroyNotify free_key)
{
    return (Entries){g_hash_table_new_full(hash, equal, free_key, NULL), g_ptr_array_new()};
}

static void entries_free(Entries entries)
{
    g_hash_table_unref(entries.numbers);
    g_ptr_array_unref(entries.messages);
}

/* 0 if it has not been written. */
static uint32_t entries_find(Entries entries, const void *key)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(entries.numbers, key));
}

static uint32_t entries_add(Entries entries, const void *key, void *message)
{
    g_ptr_array_add(entries.messages, message);
    g_hash_table_insert(entries.numbers, (void *)key, GUINT_TO_POINTER(entries.messages->len));
    return entries.messages->len;
}

/* Each write_ function returns the number of its entry, or 0 for NULL. */
static uint32_t write_text(Writer *w, const char *text)
{
    if (!text)
        return 0;
    uint32_t number = entries_find(w->names, text);
    return number ? number : entries_add(w->names, text, (void *)text);
}

static uint32_t write_name(Writer *w, const Name *name)
{
    return name ? write_text(w, name->text) : 0;
}

static uint32_t write_type(Writer *w, const Type *type)
{
    uint32_t number = entries_find(w->types, type);
    if (number || !type)
        return number;
    Relcert__Type *message = message_new(w, &relcert__type__descriptor);
    message->kind = (Relcert__TypeKind)type->kind;
    message->name = write_name(w, type->name);
    message->element = write_type(w, type->element);
    w->is_new |= type->bits || type->kind == TYPE_TABLE;
    return entries_add(w->types, type, message);
}

static uint32_t write_term(Writer *w, const Term *term);

static uint32_t *write_terms(Writer *w, Terms terms, size_t *count)
{
    uint32_t *numbers = allocate(w, terms.count, sizeof *numbers);
    for (size_t i = 0; i < terms.count; i++)
        numbers[i] = write_term(w, terms.items[i]);
    *count = terms.count;
    return numbers;
}

static uint32_t write_term(Writer *w, const Term *term)
{
    uint32_t number = entries_find(w->terms, term);
    if (number || !term)
        return number;
    Relcert__Term *message = message_new(w, &relcert__term__descriptor);
    message->op = (Relcert__Op)term->head.op;
    message->children = write_terms(w, term_children(term), &message->n_children);
    message->name = write_name(w, term->head.name);
    message->type = write_type(w, term->head.annotation);
    message->side = (Relcert__Side)term->head.side;
    message->number = term->head.number;
    w->is_new |=
        term->head.op > OP_CONTRACT || (term_is(term, OP_CONTRACT) && term->head.number > CONTRACT_TOTAL);
    /* The first release's checker ignores the condition under which a variable is read. */
    w->is_new |=
        term_is(term, OP_READS) && !state_is(term, STATE_FIELD) && !term_is(term->child[0], OP_EVERYTHING);
    return entries_add(w->terms, term, message);
}

static uint32_t *write_sided(Writer *w, const Term *const terms[2], size_t *count)
{
    const Term *items[] = {terms[LEFT], terms[RIGHT]};
    size_t present = (terms[LEFT] != NULL) + (terms[RIGHT] != NULL);
    return write_terms(w, (Terms){.items = items, .count = present}, count);
}

static Relcert__Binder **write_binders(Writer *w, Terms names, size_t *count)
{
    Relcert__Binder **binders = allocate(w, names.count, sizeof(Relcert__Binder *));
    for (size_t i = 0; i < names.count; i++) {
        binders[i] = message_new(w, &relcert__binder__descriptor);
        binders[i]->name = write_name(w, names.items[i]->head.name);
        binders[i]->type = write_type(w, names.items[i]->head.annotation);
    }
    *count = names.count;
    return binders;
}

static Relcert__Declaration *write_declaration(Writer *w, const Declaration *d)
{
    Relcert__Declaration *message = message_new(w, &relcert__declaration__descriptor);
    message->kind = (Relcert__DeclarationKind)d->kind;
    message->name = write_name(w, d->name);
    message->type = write_type(w, d->type);
    message->parameters = write_binders(w, d->parameters, &message->n_parameters);
    message->results = write_binders(w, d->results, &message->n_results);
    message->locals = write_binders(w, d->locals, &message->n_locals);
    message->body = write_term(w, d->body);
    message->measure = write_term(w, d->measure);
    message->sides = write_sided(w, d->sides, &message->n_sides);
    message->requires = write_terms(w, d->clauses.requires, &message->n_requires);
    message->ensures = write_terms(w, d->clauses.ensures, &message->n_ensures);
    message->reads = write_sided(w, d->clauses.reads, &message->n_reads);
    message->writes = write_sided(w, d->clauses.writes, &message->n_writes);
    message->terminates = d->clauses.terminates;
    message->refines = d->clauses.refines;
    message->unless = d->clauses.unless;
    w->is_new |= message->refines || message->unless;
    return message;
}

static GBytes *message_pack(const ProtobufCMessage *message)
{
    size_t size = protobuf_c_message_get_packed_size(message);
    uint8_t *bytes = g_malloc(size);
    protobuf_c_message_pack(message, bytes);
    return g_bytes_new_take(bytes, size);
}

/* Two steps are the same when their encodings are, since their premises and arguments are numbered already. */
static uint32_t intern_step(Writer *w, Relcert__Step *message)
{
    g_autoptr(GBytes) key = message_pack(&message->base);
    uint32_t number = entries_find(w->steps, key);
    return number ? number : entries_add(w->steps, g_bytes_ref(key), message);
}

static Relcert__Step *step_message(Writer *w, const Proof *proof)
{
    Relcert__Step *message = message_new(w, &relcert__step__descriptor);
    message->rule = (Relcert__Rule)proof->step.rule;
    message->n_premises = proof->premise_count;
    message->premises = allocate(w, proof->premise_count, sizeof *message->premises);
    for (size_t i = 0; i < proof->premise_count; i++)
        message->premises[i] = GPOINTER_TO_UINT(g_hash_table_lookup(w->proofs, proof->premises[i]));
    message->arguments = write_terms(w, proof->step.arguments, &message->n_arguments);
    message->side = (Relcert__Side)proof->step.side;
    message->name = write_text(w, proof->step.name);
    message->nonlinear = proof->step.theory.nonlinear;
    message->quantified = proof->step.theory.quantified;
    message->bits = proof->step.theory.bits;
    message->excused = proof->step.excused;
    Step counted = proof->step;
    counted.premise_count = proof->premise_count;
    w->is_new |= step_is_new(&counted);
    return message;
}

/* No rule, and one argument that is no term. */
static Relcert__Step *reference_message(Writer *w, uint32_t number)
{
    Relcert__Step *message = message_new(w, &relcert__step__descriptor);
    message->arguments = allocate(w, message->n_arguments = 1, sizeof *message->arguments);
    message->arguments[0] = number;
    return message;
}

/* Premises first. It keeps its own stack because, unlike a term, a derivation has no limit on its depth. */
static uint32_t write_proof(Writer *w, const Proof *root)
{
    typedef struct {
        const Proof *proof;
        size_t next_premise;
    } Visit;
    g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Visit));
    if (root)
        g_array_append_vals(stack, &(Visit){root, 0}, 1);
    while (stack->len > 0) {
        Visit *visit = &g_array_index(stack, Visit, stack->len - 1);
        const Proof *proof = visit->proof;
        const uint32_t shared = w->shared ? GPOINTER_TO_UINT(g_hash_table_lookup(w->shared, proof)) : 0;
        if (!shared && visit->next_premise < proof->premise_count) {
            const Proof *premise = proof->premises[visit->next_premise++];
            if (!g_hash_table_contains(w->proofs, premise))
                g_array_append_vals(stack, &(Visit){premise, 0}, 1);
        } else {
            uint32_t number = intern_step(w, shared ? reference_message(w, shared) : step_message(w, proof));
            g_hash_table_insert(w->proofs, (void *)proof, GUINT_TO_POINTER(number));
            g_array_set_size(stack, stack->len - 1);
        }
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(w->proofs, root));
}

static void write_statement(Writer *w, const Kernel *k, Relcert__Statement *statement)
{
    /* Even those that no term mentions: the rules number the tags, and list the field maps, in this order. */
    for (const Type *type = k->types; type; type = type->next)
        if (type->kind == TYPE_CLASS || type->kind == TYPE_DATA || type->kind == TYPE_ARRAY)
            write_type(w, type);
    size_t count = k->last_declaration ? k->last_declaration->index + 1 : 0;
    statement->declarations = allocate(w, count, sizeof(Relcert__Declaration *));
    for (const Declaration *d = k->declarations; d; d = d->next)
        statement->declarations[statement->n_declarations++] = write_declaration(w, d);
    statement->n_terms = w->terms.messages->len;
}

/* Only now have the tables stopped moving. */
static void attach_tables(Writer *w, Relcert__Certificate *certificate)
{
    Relcert__Statement *statement = certificate->statement;
    Relcert__Derivation *derivation = certificate->derivation;
    certificate->n_names = w->names.messages->len;
    certificate->names = allocate(w, certificate->n_names, sizeof *certificate->names);
    for (size_t i = 0; i < certificate->n_names; i++) {
        char *text = g_ptr_array_index(w->names.messages, i);
        certificate->names[i] = (ProtobufCBinaryData){.len = strlen(text), .data = (uint8_t *)text};
    }
    statement->n_types = w->types.messages->len;
    statement->types = (Relcert__Type **)w->types.messages->pdata;
    statement->terms = (Relcert__Term **)w->terms.messages->pdata;
    derivation->n_terms = w->terms.messages->len - statement->n_terms;
    derivation->terms = derivation->n_terms > 0 ? statement->terms + statement->n_terms : NULL;
    derivation->n_steps = w->steps.messages->len;
    derivation->steps = (Relcert__Step **)w->steps.messages->pdata;
}

static Writer writer_new(void)
{
    return (Writer){.memory = g_ptr_array_new_with_free_func(g_free),
                    .proofs = g_hash_table_new(NULL, NULL),
                    .names = entries_new(g_str_hash, g_str_equal, NULL),
                    .types = entries_new(NULL, NULL, NULL),
                    .terms = entries_new(NULL, NULL, NULL),
                    .steps = entries_new(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref)};
}

static GBytes *writer_finish(Writer *w, Relcert__Statement *statement, Relcert__Derivation *derivation)
{
    Relcert__Certificate certificate = RELCERT__CERTIFICATE__INIT;
    certificate.statement = statement;
    certificate.derivation = derivation;
    attach_tables(w, &certificate);
    certificate.version = w->is_new ? 2 : 1;
    GBytes *bytes = message_pack(&certificate.base);

    entries_free(w->names);
    entries_free(w->types);
    entries_free(w->terms);
    entries_free(w->steps);
    g_hash_table_unref(w->proofs);
    g_ptr_array_unref(w->memory);
    return bytes;
}

GBytes *certificate_serialise(Kernel *k, const Proof *const *proofs)
{
    Writer w = writer_new();
    Relcert__Statement statement = RELCERT__STATEMENT__INIT;
    write_statement(&w, k, &statement);

    Relcert__Derivation derivation = RELCERT__DERIVATION__INIT;
    derivation.proofs = allocate(&w, statement.n_declarations, sizeof *derivation.proofs);
    for (const Declaration *d = k->declarations; d; d = d->next)
        if (declaration_needs_proof(d))
            derivation.proofs[derivation.n_proofs++] = write_proof(&w, proofs[d->index]);
    return writer_finish(&w, &statement, &derivation);
}

GBytes *proof_pack(const Proof *proof, GHashTable *shared)
{
    Writer w = writer_new();
    Relcert__Statement statement = RELCERT__STATEMENT__INIT;
    Relcert__Derivation derivation = RELCERT__DERIVATION__INIT;
    w.shared = shared;
    write_proof(&w, proof);
    return writer_finish(&w, &statement, &derivation);
}
