#include "checker/certificate/replay.h"

#include <stdio.h>
#include <string.h>

#include "checker/bounds.h"
#include "checker/certificate/decode.h"
#include "checker/rules/claim.h"
#include "checker/syntax/print.h"

/* A table's count is that of the entries read so far, so no reference can point forward. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    Replay *replay;

    const Name **names;
    size_t name_count;
    const Type **types;
    size_t type_count;
    Terms terms;

    /* What is being read, for the message of a failure. */
    struct Where {
        const char *table; /* NULL between tables */
        size_t number;
        const char *rule, *name; /* NULL where there is none */
    } where;
} Reader;

static void begin_entry(Kernel *k, Reader *r, const char *table, size_t index)
{
    kernel_spend(k, 1);
    r->where = (struct Where){.table = table, .number = index + 1};
}

static size_t index_of(Kernel *k, const char *table, uint32_t number, size_t count)
{
    REQUIRE(k, number != 0, "a %s is missing", table);
    REQUIRE(k, number <= count, "it refers to %s %u, which does not come before it", table, number);
    return number - 1;
}

static const Name *name_at(Kernel *k, const Reader *r, uint32_t number)
{
    return r->names[index_of(k, "name", number, r->name_count)];
}

static const Type *type_at(Kernel *k, const Reader *r, uint32_t number)
{
    return r->types[index_of(k, "type", number, r->type_count)];
}

static const Term *term_at(Kernel *k, const Reader *r, uint32_t number)
{
    return r->terms.items[index_of(k, "term", number, r->terms.count)];
}

static const Theorem *conclusion_at(Kernel *k, const Reader *r, uint32_t number)
{
    return r->replay->conclusions[index_of(k, "step", number, r->replay->step_count)];
}

/* An empty list with room for `capacity` terms, in lasting memory. */
static Terms terms_reserve(Kernel *k, size_t capacity)
{
    if (capacity == 0)
        return (Terms){0};
    return (Terms){.items = kernel_allocate(k, capacity * sizeof(const Term *)), .capacity = capacity};
}

static Terms terms_at(Kernel *k, const Reader *r, const uint32_t *numbers, size_t count)
{
    Terms terms = terms_reserve(k, count);
    for (; terms.count < count; terms.count++)
        terms.items[terms.count] = term_at(k, r, numbers[terms.count]);
    return terms;
}

static Side read_side(Kernel *k, Relcert__Side side)
{
    REQUIRE(k, (unsigned)side <= RIGHT, "unknown side %d", (int)side);
    return (Side)side;
}

static void read_names(Kernel *k, Reader *r, const ProtobufCBinaryData *names, size_t count)
{
    r->names = kernel_allocate(k, count * sizeof(const Name *));
    for (size_t i = 0; i < count; i++) {
        begin_entry(k, r, "name", i);
        char text[MAX_NAME_BYTES + 1];
        size_t length = names[i].len;
        REQUIRE(k, length <= MAX_NAME_BYTES, "it is past the limit of %d bytes", MAX_NAME_BYTES);
        if (length > 0)
            memcpy(text, names[i].data, length);
        text[length] = '\0';
        REQUIRE(k, strlen(text) == length, "it holds a NUL");
        r->names[r->name_count++] = name_intern(k, text);
    }
}

static const Type *read_type(Kernel *k, const Reader *r, const Relcert__Type *type)
{
    REQUIRE(k, (unsigned)type->kind <= TYPE_CELLS, "unknown kind %d", (int)type->kind);
    TypeKind kind = (TypeKind)type->kind;
    bool named = kind == TYPE_CLASS || kind == TYPE_DATA;
    bool compound = kind == TYPE_ARRAY || kind == TYPE_MAP || kind == TYPE_CELLS;
    REQUIRE(k, (named || !type->name) && (compound || !type->element),
            "it has a field that its kind does not use");
    if (named)
        return type_named(k, kind, name_at(k, r, type->name)->text);
    return compound ? type_of(k, kind, type_at(k, r, type->element)) : type_basic(k, kind);
}

/* term_make checks the types, and that the operator uses just the fields that are set. */
static void read_terms(Kernel *k, Reader *r, Relcert__Term *const *terms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const Relcert__Term *term = terms[i];
        begin_entry(k, r, "term", r->terms.count);
        REQUIRE(k, term->op > 0 && (unsigned)term->op < OP_COUNT, "unknown operator %d", (int)term->op);
        /* The rules rely on a fresh variable's occurring nowhere else. */
        REQUIRE(k, (Op)term->op != OP_FRESH, "only the kernel may make a fresh variable");
        Head head = {.op = (Op)term->op,
                     .side = read_side(k, term->side),
                     .number = term->number,
                     .name = term->name ? name_at(k, r, term->name) : NULL,
                     .annotation = term->type ? type_at(k, r, term->type) : NULL};
        Terms children = terms_at(k, r, term->children, term->n_children);
        const Term *made = term_make(k, head, children.items, children.count);
        r->terms.items[r->terms.count++] = made;
    }
}

static Terms read_binders(Kernel *k, const Reader *r, Relcert__Binder *const *binders, size_t count)
{
    Terms names = terms_reserve(k, count);
    for (; names.count < count; names.count++) {
        const Relcert__Binder *binder = binders[names.count];
        names.items[names.count] =
            term_name(k, name_at(k, r, binder->name)->text, type_at(k, r, binder->type));
    }
    return names;
}

/* statement_declare and statement_seal refuse a part that the kind of declaration does not have. */
static void read_signature(Kernel *k, Reader *r, const Relcert__Declaration *d)
{
    REQUIRE(k, d->kind > 0 && (unsigned)d->kind <= DECLARE_HYPOTHESIS, "unknown kind %d", (int)d->kind);
    r->where.name = name_at(k, r, d->name)->text;
    const Type *type = d->type ? type_at(k, r, d->type) : NULL;
    Terms parameters = read_binders(k, r, d->parameters, d->n_parameters);
    Terms results = read_binders(k, r, d->results, d->n_results);
    statement_declare(k, (DeclarationKind)d->kind, r->where.name, type, parameters, results);
}

static void read_sided(Kernel *k, const Reader *r, const uint32_t *numbers, size_t count,
                       const Term *terms[2])
{
    REQUIRE(k, count <= 2, "it has a list for more than two sides");
    for (size_t i = 0; i < count; i++)
        terms[i] = term_at(k, r, numbers[i]);
}

static void read_definition(Kernel *k, const Reader *r, const Relcert__Declaration *from, Declaration *d)
{
    d->locals = read_binders(k, r, from->locals, from->n_locals);
    d->body = from->body ? term_at(k, r, from->body) : NULL;
    d->measure = from->measure ? term_at(k, r, from->measure) : NULL;
    read_sided(k, r, from->sides, from->n_sides, d->sides);
    d->clauses.requires = terms_at(k, r, from->requires, from->n_requires);
    d->clauses.ensures = terms_at(k, r, from->ensures, from->n_ensures);
    read_sided(k, r, from->reads, from->n_reads, d->clauses.reads);
    read_sided(k, r, from->writes, from->n_writes, d->clauses.writes);
    d->clauses.terminates = from->terminates;
}

/* Signatures come before terms, since the type of a call is that of its callee. */
static void read_statement(Kernel *k, Reader *r, const Relcert__Statement *statement)
{
    r->types = kernel_allocate(k, statement->n_types * sizeof(const Type *));
    for (; r->type_count < statement->n_types; r->type_count++) {
        begin_entry(k, r, "type", r->type_count);
        r->types[r->type_count] = read_type(k, r, statement->types[r->type_count]);
    }
    for (size_t i = 0; i < statement->n_declarations; i++) {
        begin_entry(k, r, "declaration", i);
        read_signature(k, r, statement->declarations[i]);
    }
    read_terms(k, r, statement->terms, statement->n_terms);
    for (Declaration *d = k->declarations; d; d = d->next) {
        begin_entry(k, r, "declaration", d->index);
        r->where.name = d->name->text;
        read_definition(k, r, statement->declarations[d->index], d);
    }
    r->where.table = NULL;
    statement_seal(k);

    Text text = {0};
    print_statement(k, &text);
    r->replay->statement = memcpy(kernel_allocate(k, text.length + 1), text.bytes, text.length);
}

static Step read_step(Kernel *k, Reader *r, const Relcert__Step *step)
{
    REQUIRE(k, step->rule > 0 && (unsigned)step->rule < RULE_COUNT, "unknown rule %d", (int)step->rule);
    Rule rule = (Rule)step->rule;
    r->where.rule = rule_name(rule);
    r->where.name = step->name ? name_at(k, r, step->name)->text : NULL;
    const Theorem **premises = kernel_allocate(k, step->n_premises * sizeof(const Theorem *));
    for (size_t i = 0; i < step->n_premises; i++)
        premises[i] = conclusion_at(k, r, step->premises[i]);
    return (Step){.rule = rule,
                  .premises = premises,
                  .premise_count = step->n_premises,
                  .arguments = terms_at(k, r, step->arguments, step->n_arguments),
                  .side = read_side(k, step->side),
                  .name = r->where.name,
                  .theory = {.nonlinear = step->nonlinear, .quantified = step->quantified}};
}

static void replay_steps(Kernel *k, Reader *r, Relcert__Step *const *steps, size_t count)
{
    Replay *replay = r->replay;
    replay->steps = kernel_allocate(k, count * sizeof(Step));
    replay->conclusions = kernel_allocate(k, count * sizeof(const Theorem *));
    for (size_t i = 0; i < count; i++) {
        begin_entry(k, r, "step", i);
        replay->steps[i] = read_step(k, r, steps[i]);
        replay->conclusions[i] = rule_apply(k, &replay->steps[i]);
        replay->step_count++;
    }
}

static void list_assumptions(Kernel *k, Claim *claim, const bool *used)
{
    size_t count = 0;
    for (const Declaration *d = k->declarations; d; d = d->next)
        count += used[d->index];
    claim->assumptions = kernel_allocate(k, count * sizeof(const Declaration *));
    for (const Declaration *d = k->declarations; d; d = d->next)
        if (used[d->index])
            claim->assumptions[claim->assumption_count++] = d;
}

/* Any step may unfold a recursive function, so what the proof of its measure assumes counts for every claim. */
static void match_claims(Kernel *k, Reader *r, const Relcert__Derivation *derivation, size_t declarations)
{
    Replay *replay = r->replay;
    replay->claims = kernel_allocate(k, declarations * sizeof(Claim));
    bool *used_by_all = kernel_allocate(k, declarations), *used = kernel_allocate(k, declarations);
    size_t proofs = 0;
    for (const Declaration *d = k->declarations; d; d = d->next) {
        if (!declaration_needs_proof(d))
            continue;
        r->where = (struct Where){.table = "declaration", .number = d->index + 1, .name = d->name->text};
        REQUIRE(k, proofs < derivation->n_proofs && derivation->proofs[proofs], "it has no proof");
        const Theorem *proof = conclusion_at(k, r, derivation->proofs[proofs++]);
        if (declaration_is_claim(d))
            replay->claims[replay->claim_count++] = (Claim){.declaration = d, .proof = proof};
        else
            claim_match(k, d, proof, used_by_all);
    }
    r->where.table = NULL;
    REQUIRE(k, proofs == derivation->n_proofs, "there are more proofs than the statement needs");

    for (size_t i = 0; i < replay->claim_count; i++) {
        Claim *claim = &replay->claims[i];
        const Declaration *d = claim->declaration;
        r->where = (struct Where){.table = "declaration", .number = d->index + 1, .name = d->name->text};
        kernel_spend(k, declarations);
        memcpy(used, used_by_all, declarations);
        claim_match(k, d, claim->proof, used);
        list_assumptions(k, claim, used);
    }
}

static void read_certificate(Kernel *k, void *reader)
{
    Reader *r = reader;
    const Relcert__Certificate *certificate = certificate_decode(k, r->bytes, r->size);
    const Relcert__Statement *statement = certificate->statement;
    const Relcert__Derivation *derivation = certificate->derivation;
    r->terms = terms_reserve(k, statement->n_terms + derivation->n_terms);

    read_names(k, r, certificate->names, certificate->n_names);
    read_statement(k, r, statement);
    read_terms(k, r, derivation->terms, derivation->n_terms);
    replay_steps(k, r, derivation->steps, derivation->n_steps);
    match_claims(k, r, derivation, statement->n_declarations);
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
    snprintf(k->failure, sizeof k->failure, "%s %zu%s%s: %.720s", where.table, where.number, rule, name,
             cause);
}

bool certificate_replay(Kernel *k, const uint8_t *bytes, size_t size, Replay *replay)
{
    *replay = (Replay){0};
    Reader reader = {.bytes = bytes, .size = size, .replay = replay};
    if (kernel_try(k, read_certificate, &reader))
        return true;
    if (reader.where.table)
        locate_failure(k, reader.where);
    *replay = (Replay){0};
    return false;
}
