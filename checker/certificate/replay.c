#include "checker/certificate/certificate.h"

#include <stdio.h>
#include <string.h>

/* One of the certificate's tables. It holds the entries read so far, so no reference can point forward. */
typedef struct {
    const char *kind;
    const void **entries;
    size_t count;
} Entries;

typedef struct {
    const uint8_t *bytes;
    size_t size;
    uint32_t version;
    Replay *replay;
    Entries names, types, terms, steps; /* of const Name, Type, Term and Theorem */

    /* What is being read, for the message of a failure. */
    struct Where {
        const char *table; /* NULL between tables */
        size_t index;
        const char *rule, *name; /* NULL where there is none */
    } where;
} Reader;

static Entries entries_new(Kernel *k, const char *kind, size_t capacity)
{
    return (Entries){kind, kernel_allocate(k, capacity * sizeof(void *)), 0};
}

/* Where the table's next entry goes. It counts only once it is complete. */
static const void **next_entry(Reader *r, const Entries *table)
{
    r->where = (struct Where){.table = table->kind, .index = table->count};
    return &table->entries[table->count];
}

static const void *entry(Kernel *k, const Entries *table, uint32_t number)
{
    REQUIRE(k, number != 0, "a %s is missing", table->kind);
    REQUIRE(k, number <= table->count, "it refers to %s %u, which does not come before it", table->kind,
            number);
    return table->entries[number - 1];
}

static const void *optional(Kernel *k, const Entries *table, uint32_t number)
{
    return number ? entry(k, table, number) : NULL;
}

static const char *text_at(Kernel *k, const Reader *r, uint32_t number)
{
    return ((const Name *)entry(k, &r->names, number))->text;
}

static Terms terms_at(Kernel *k, const Reader *r, const uint32_t *numbers, size_t count)
{
    const Term **terms = kernel_allocate(k, count * sizeof(const Term *));
    for (size_t i = 0; i < count; i++)
        terms[i] = entry(k, &r->terms, numbers[i]);
    return (Terms){terms, count, 0};
}

static void check_version(Kernel *k, const Reader *r, bool is_new)
{
    REQUIRE(k, !is_new || r->version > 1, "it uses something that its format version does not have");
}

static Side read_side(Kernel *k, Relcert__Side side)
{
    REQUIRE(k, (unsigned)side <= RIGHT, "unknown side %d", (int)side);
    return (Side)side;
}

static const Name *read_name(Kernel *k, ProtobufCBinaryData name)
{
    char *text = kernel_allocate(k, name.len + 1);
    if (name.len)
        memcpy(text, name.data, name.len);
    REQUIRE(k, strlen(text) == name.len, "it holds a NUL");
    return name_intern(k, text);
}

static const Type *read_type(Kernel *k, const Reader *r, const Relcert__Type *type)
{
    REQUIRE(k, (unsigned)type->kind <= TYPE_TABLE, "unknown kind %d", (int)type->kind);
    const TypeKind kind = (TypeKind)type->kind;
    const Type *made = type->name      ? type_named(k, kind, text_at(k, r, type->name))
                       : type->element ? type_of(k, kind, entry(k, &r->types, type->element))
                                       : type_basic(k, kind);
    REQUIRE(k, !type->name || !type->element, "it has a field that its kind does not use");
    check_version(k, r, made->bits || made->kind == TYPE_TABLE);
    return made;
}

/* term_make checks the operator, that it uses just the fields that are set, and the types. */
static void read_terms(Kernel *k, Reader *r, Relcert__Term *const *terms, size_t count)
{
    for (size_t i = 0; i < count; i++, r->terms.count++) {
        const Relcert__Term *term = terms[i];
        const void **place = next_entry(r, &r->terms);
        const Head head = {(Op)term->op, read_side(k, term->side), term->number,
                           optional(k, &r->names, term->name), optional(k, &r->types, term->type)};
        /* The rules rely on a fresh variable's occurring nowhere else. */
        REQUIRE(k, head.op != OP_FRESH, "only the kernel may make a fresh variable");
        check_version(k, r,
                      head.op > OP_CONTRACT || (head.op == OP_CONTRACT && head.number > CONTRACT_TOTAL));
        *place = term_make(k, head, terms_at(k, r, term->children, term->n_children));
    }
}

static Terms read_binders(Kernel *k, const Reader *r, Relcert__Binder *const *binders, size_t count)
{
    Terms names = {0};
    for (size_t i = 0; i < count; i++) {
        const char *text = text_at(k, r, binders[i]->name);
        terms_push(k, &names, term_name(k, text, entry(k, &r->types, binders[i]->type)));
    }
    return names;
}

/* statement_declare and statement_seal refuse a part that the kind of declaration does not have. */
static void read_signature(Kernel *k, Reader *r, const Relcert__Declaration *d)
{
    REQUIRE(k, d->kind > 0 && (unsigned)d->kind < DECLARE_COUNT, "unknown kind %d", (int)d->kind);
    r->where.name = text_at(k, r, d->name);
    const Terms parameters = read_binders(k, r, d->parameters, d->n_parameters);
    const Terms results = read_binders(k, r, d->results, d->n_results);
    statement_declare(k, (DeclarationKind)d->kind, r->where.name, optional(k, &r->types, d->type), parameters,
                      results);
}

static void read_sided(Kernel *k, const Reader *r, const uint32_t *numbers, size_t count, const Term *to[2])
{
    REQUIRE(k, count <= 2, "it has a list for more than two sides");
    for (size_t i = 0; i < count; i++)
        to[i] = entry(k, &r->terms, numbers[i]);
}

static void read_definition(Kernel *k, Reader *r, const Relcert__Declaration *from, Declaration *d)
{
    r->where = (struct Where){.table = "declaration", .index = d->index, .name = d->name->text};
    d->locals = read_binders(k, r, from->locals, from->n_locals);
    d->body = optional(k, &r->terms, from->body);
    d->measure = optional(k, &r->terms, from->measure);
    read_sided(k, r, from->sides, from->n_sides, d->sides);
    d->clauses.requires = terms_at(k, r, from->requires, from->n_requires);
    d->clauses.ensures = terms_at(k, r, from->ensures, from->n_ensures);
    read_sided(k, r, from->reads, from->n_reads, d->clauses.reads);
    read_sided(k, r, from->writes, from->n_writes, d->clauses.writes);
    d->clauses.terminates = from->terminates;
    d->clauses.refines = from->refines;
    d->clauses.unless = from->unless;
    check_version(k, r, from->refines || from->unless);
}

/* Signatures come before terms, since the type of a call is that of its callee. */
static void read_statement(Kernel *k, Reader *r, const Relcert__Statement *statement)
{
    for (size_t i = 0; i < statement->n_types; i++, r->types.count++) {
        const void **place = next_entry(r, &r->types);
        *place = read_type(k, r, statement->types[i]);
    }
    for (size_t i = 0; i < statement->n_declarations; i++) {
        r->where = (struct Where){.table = "declaration", .index = i};
        read_signature(k, r, statement->declarations[i]);
    }
    read_terms(k, r, statement->terms, statement->n_terms);
    for (Declaration *d = k->declarations; d; d = d->next)
        read_definition(k, r, statement->declarations[d->index], d);
    r->where.table = NULL;
    statement_seal(k);

    Text text = {0};
    print_statement(k, &text);
    r->replay->statement = text.bytes;
}

static Step read_step(Kernel *k, Reader *r, const Relcert__Step *step)
{
    const Rule rule = (Rule)step->rule;
    r->where.rule = rule_name(rule);
    r->where.name = step->name ? text_at(k, r, step->name) : NULL;
    const Theorem **premises = kernel_allocate(k, step->n_premises * sizeof(const Theorem *));
    for (size_t i = 0; i < step->n_premises; i++)
        premises[i] = entry(k, &r->steps, step->premises[i]);
    const Terms arguments = terms_at(k, r, step->arguments, step->n_arguments);
    const Theory theory = {step->nonlinear, step->quantified, step->bits};
    return (Step){rule,          premises, step->n_premises, arguments, read_side(k, step->side),
                  r->where.name, theory,   step->excused};
}

static void replay_steps(Kernel *k, Reader *r, Relcert__Step *const *steps, size_t count)
{
    Replay *replay = r->replay;
    replay->steps = kernel_allocate(k, count * sizeof(Step));
    replay->conclusions = kernel_allocate(k, count * sizeof(const Theorem *));
    replay->step_count = count;
    for (size_t i = 0; i < count; i++, r->steps.count++) {
        const void **place = next_entry(r, &r->steps);
        replay->steps[i] = read_step(k, r, steps[i]);
        check_version(k, r, step_is_new(&replay->steps[i]));
        *place = replay->conclusions[i] = rule_apply(k, &replay->steps[i]);
        replay->rule_counts[steps[i]->rule]++; /* rule_apply has checked the number */
        replay->quantified += replay->steps[i].theory.quantified;
        replay->nonlinear += replay->steps[i].theory.nonlinear;
    }
}

static void match_claims(Kernel *k, Reader *r, const uint32_t *proofs, size_t count)
{
    Replay *replay = r->replay;
    replay->claims = kernel_allocate(k, count * sizeof(Claim));
    Terms shared = {0};
    size_t next = 0;
    for (const Declaration *d = k->declarations; d; d = d->next) {
        if (!declaration_needs_proof(d))
            continue;
        r->where = (struct Where){.table = "declaration", .index = d->index, .name = d->name->text};
        REQUIRE(k, next < count && proofs[next], "it has no proof");
        const Theorem *proof = entry(k, &r->steps, proofs[next++]);
        claim_match(k, d, proof);
        if (!d->recursive)
            replay->claims[replay->claim_count++] = (Claim){.declaration = d, .proof = proof};
        else /* any step may unfold the function, so what this proof assumes counts for every claim */
            FOR_EACH(assumption, term_children(theorem_says(proof)->assumptions))
                terms_push(k, &shared, assumption);
    }
    r->where.table = NULL;
    REQUIRE(k, next == count, "there are more proofs than the statement needs");
    for (size_t i = 0; i < replay->claim_count; i++)
        claim_list_assumptions(k, &replay->claims[i], shared);
}

static void read_certificate(Kernel *k, void *reader)
{
    Reader *r = reader;
    const Relcert__Certificate *certificate = certificate_decode(k, r->bytes, r->size);
    const Relcert__Statement *statement = certificate->statement;
    const Relcert__Derivation *derivation = certificate->derivation;
    r->version = certificate->version;
    r->names = entries_new(k, "name", certificate->n_names);
    r->types = entries_new(k, "type", statement->n_types);
    r->terms = entries_new(k, "term", statement->n_terms + derivation->n_terms);
    r->steps = entries_new(k, "step", derivation->n_steps);

    for (size_t i = 0; i < certificate->n_names; i++, r->names.count++) {
        const void **place = next_entry(r, &r->names);
        *place = read_name(k, certificate->names[i]);
    }
    read_statement(k, r, statement);
    read_terms(k, r, derivation->terms, derivation->n_terms);
    replay_steps(k, r, derivation->steps, derivation->n_steps);
    match_claims(k, r, derivation->proofs, derivation->n_proofs);
}

/* Makes a failure read: step 7 (Lemma) "invariant kept": CAUSE. A long name is cut, to leave room for CAUSE. */
static void locate_failure(Kernel *k, struct Where where)
{
    char rule[32] = "", name[208] = "", cause[sizeof k->failure];
    if (where.rule)
        snprintf(rule, sizeof rule, " (%s)", where.rule);
    if (where.name)
        snprintf(name, sizeof name, " \"%.200s\"", where.name);
    memcpy(cause, k->failure, sizeof cause);
    snprintf(k->failure, sizeof cause, "%s %zu%s%s: %.720s", where.table, where.index + 1, rule, name, cause);
}

bool certificate_replay(Kernel *k, const uint8_t *bytes, size_t size, Replay *replay)
{
    Replay partial = {0};
    Reader reader = {.bytes = bytes, .size = size, .replay = &partial};
    const bool replayed = kernel_try(k, read_certificate, &reader);
    if (!replayed && reader.where.table)
        locate_failure(k, reader.where);
    *replay = replayed ? partial : (Replay){.statement = partial.statement};
    return replayed;
}
