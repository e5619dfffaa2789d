/* The context that every kernel function works in: its memory, its budget and its one way to fail.
 *
 * A check that fails never returns: it leaves a message and jumps out of the nearest kernel_try. So no
 * caller can overlook a failure, and whatever a function returns has passed all of its checks.
 * A Kernel belongs to one thread at a time. */
#ifndef RELCERT_KERNEL_H
#define RELCERT_KERNEL_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "checker/bounds.h"
#include "proto/enums.h" /* Op, Rule, TypeKind and DeclarationKind, from the schema, which describes each */

typedef struct Allocation Allocation;
typedef struct Declaration Declaration;
typedef struct Lemma Lemma;
typedef struct Term Term;
typedef struct Type Type;

/* The two states that a relational formula speaks of. */
typedef enum { LEFT, RIGHT, BOTH } Side;
#define FOR_SIDES(side) FOR_SIDES_OF(side, BOTH)
#define FOR_SIDES_OF(side, which) for (Side side = (which) == RIGHT; (side) <= ((which) != LEFT); (side)++)

/* A growing list, in scratch memory, or a view of an array. */
typedef struct {
    const Term **items;
    size_t count, capacity;
} Terms;
/* `terms` is evaluated once. */
#define FOR_EACH(term, terms)                                                                                \
    for (Terms term##_each = (terms); term##_each.items; term##_each.items = NULL)                           \
        for (const Term *const *term##_at = term##_each.items, *term;                                        \
             term##_at < term##_each.items + term##_each.count && (term = *term##_at); term##_at++)

#define NO_TERMS ((Terms){0})
#define TERMS(...)                                                                                           \
    ((Terms){(const Term *[]){__VA_ARGS__}, sizeof((const Term *[]){__VA_ARGS__}) / sizeof(Term *), 0})

/* A growing, NUL-terminated string, in scratch memory; {0} is the empty one, whose bytes are NULL. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

/* A hash set of structures that begin with an Interned. */
typedef struct Interned {
    struct Interned *next;
    uint32_t hash;
} Interned;
typedef struct {
    Interned **buckets;
    size_t size, count;
} Table;

/* An interned string, with what it stands for in each name space of the statement. */
typedef struct {
    Interned link;
    const Type *type;            /* a class, datatype or range */
    const Term *global, *field;  /* the OP_NAME that declares a global, or a field of some class */
    const Declaration *callable; /* a function, relation, constructor or proc */
    const Declaration *theorem;  /* a theorem, hypothesis or axiom */
    struct Query *query;         /* outside the statement: the solver script whose digest this is */
    char text[];
} Name;

typedef struct Kernel {
    Allocation *lasting, *scratch;
    char *spare; /* the unused end of a lasting block */
    size_t spare_bytes;
    uint64_t bytes, work; /* used so far */
    uint64_t max_bytes, max_work;
    jmp_buf *escape;
    char failure[1024]; /* why the last kernel_try failed */
    bool starved;       /* the machine had no memory to give, which is no fault of the input */

    Table names, terms;
    uint32_t stamp, fresh;       /* the last traversal, and the last OP_FRESH */
    Type *types;                 /* in order of creation */
    const Type *basic_types[16]; /* by TypeKind */
    uint32_t object_types;       /* how many of them are classes or arrays */

    Declaration *declarations; /* the statement, in order */
    Declaration *last_declaration;
    bool sealed;   /* the statement is complete and checked, so rules may be applied */
    Terms globals; /* once sealed, the left OP_STATE of each global... */
    Terms heap;    /* ...and of each field map */
    Lemma *lemmas; /* what the solver still has to confirm, newest first */
    void (*on_lemma)(struct Kernel *k, void *listener); /* if set, it is called as each is added */
    void *listener;
} Kernel;

Kernel *kernel_new(void); /* NULL when out of memory */
void kernel_free(Kernel *k);

/* Runs `action`. False if a check failed in it; k->failure then says which. Calls may nest. */
bool kernel_try(Kernel *k, void (*action)(Kernel *k, void *data), void *data);
_Noreturn void kernel_fail(Kernel *k, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define REQUIRE(k, condition, ...) ((condition) ? (void)0 : kernel_fail(k, __VA_ARGS__))

/* Counts work against the budget. Every loop or recursion whose length the input decides calls it. */
void kernel_spend(Kernel *k, size_t work);

/* Zeroed memory that lasts as long as the kernel. */
void *kernel_allocate(Kernel *k, size_t bytes);
/* Zeroed memory that lasts until scratch_release is given an earlier value of k->scratch. */
void *scratch_allocate(Kernel *k, size_t bytes);
void scratch_release(Kernel *k, const Allocation *mark);

/* ---- containers.c */

void terms_push(Kernel *k, Terms *terms, const Term *term);
Terms terms_join(Kernel *k, Terms first, Terms second); /* a new list */
bool terms_contain(Kernel *k, Terms terms, const Term *term);
/* Returns the whole text. FORMAT gives a new one. */
const char *text_append(Kernel *k, Text *text, const char *format, ...) __attribute__((format(printf, 3, 4)));
#define FORMAT(k, ...) text_append(k, &(Text){0}, __VA_ARGS__)

Interned *table_bucket(const Table *table, uint32_t hash);
void table_add(Kernel *k, Table *table, Interned *entry);
uint32_t hash_mix(uint32_t hash, uint32_t value);

Name *name_intern(Kernel *k, const char *text);
bool name_is(const Name *name, const char *text);

#endif
