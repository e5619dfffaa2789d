/* What all parts of the search share: the program, the memory, and tools for source terms.
 *
 * All memory belongs to one pool, and none of it is the kernel's scratch memory, which the derivation releases
 * as it goes. */
#ifndef RELCERT_SEARCH_H
#define RELCERT_SEARCH_H

#include "prover/front/front.h"

typedef struct {
    Kernel *k;
    Program *program;
    const Unit *claim;
    GPtrArray *pool;
    GHashTable *facts;                    /* what code.h knows of a command or a routine */
    GHashTable *views;                    /* what view.h knows of a loop */
    GHashTable *mentions;                 /* how often a command mentions each variable */
    GHashTable *needed;                   /* the variables of a proc that matter */
    GHashTable *bodies;                   /* the command of a Stmt */
    GHashTable *made;                     /* made-up unary statements, by their command */
    GHashTable *spent;                    /* made-up loops that are meant never to be entered */
    GHashTable *remainders;               /* and those that go on after a cut */
    GHashTable *shapes, *guards;          /* what reshape.h has found for a pair of loops */
    GHashTable *first_values;             /* the `fix` for a variable before a loop, the same in every plan */
    unsigned fixes;                       /* how many names have been made up */
    GHashTable *conjuncts;                /* of a clause */
    GHashTable *invariants, *in_proof[2]; /* those written in a routine, and in the proof, by loop body */
    GHashTable *alone[2];                 /* the surroundings of the loops in each side's procs */
    bool *endless;                        /* by sample: a run from it has reached the limit on steps */
    size_t size;                          /* of the code; 0 until it is known */
} Search;

#define SEARCH_NEW(s, type, count) ((type *)pool_allocate((s)->pool, sizeof(type) * MAX(count, 1)))

static inline Side opposite(Side side)
{
    return side == LEFT ? RIGHT : LEFT;
}

/* Lists in the pool. A copy of a list stays valid while the list grows. */
bool list_has(Terms list, const Term *term);
/* The place of a term in a list; the list's length if it is not there. */
size_t list_place(Terms list, const Term *term);
void list_push(Search *s, Terms *list, const Term *term);
/* Leaves out NULL and what is there already. */
void list_add(Search *s, Terms *list, const Term *term);
void list_add_all(Search *s, Terms *list, Terms more);
Terms list_first(Terms list, size_t count);

bool is_int(const Term *term);
bool is_bool(const Term *term);
bool is_region(const Term *term);
bool is_pointer(const Term *term);
bool is_comparison(const Term *term);
/* Whether it is a numeral or the negation of one, of at most nine digits. */
bool is_small_number(const Term *term, int64_t *value);

/* Calls `visit` on each distinct subterm, outermost first, and enters those for which it returns true. */
void term_walk(const Term *term, bool (*visit)(const Term *term, void *data), void *data);
bool term_has(const Term *term, const Term *part);
bool term_has_any(const Term *term, Terms parts);
bool term_has_op(const Term *term, Op op);
/* Adds the free variables, or the subterms with this operator that mention no bound variable. */
void add_names(Search *s, Terms *names, const Term *term);
void add_subterms(Search *s, Terms *found, const Term *term, Op op);
/* Replaces subterms, all at once, but not within old(). NULL if a type would change or a
 * variable would be captured. */
const Term *replaced_all(Search *s, const Term *term, Terms from, Terms to);
const Term *replaced(Search *s, const Term *term, const Term *from, const Term *to);

const Term *numeral(Search *s, int64_t value);
const Term *plus(Search *s, const Term *term, int64_t offset);
/* `x` for `x + 1` or `x - 1`, with any numeral; else the term, which may be NULL. */
const Term *without_offset(const Term *term);
const Term *negation(Search *s, const Term *formula);
const Term *either(Search *s, const Term *a, const Term *b);
const Term *image_of(Search *s, const Term *region, const Name *field);
/* left(term) or right(term), for a term of a plain type. */
const Term *on_side(Search *s, Side side, const Term *term);
/* `left =:= right`, written as agree() where that means the same. */
const Term *same_value(Search *s, const Term *left, const Term *right);
/* What a relational term says if it speaks of this side alone; else NULL. */
const Term *one_sided(Search *s, const Term *term, Side side);

/* The comparisons and other indivisible parts of a test. */
void add_atoms(Search *s, Terms *atoms, const Term *test);
/* Splits a formula at `&&`, through both(), left(), right(), agree(), later() and a conclusion. */
void add_conjuncts(Search *s, Terms *conjuncts, const Term *formula);
/* The body of a predicate or relation that is not recursive, for these arguments; else NULL. */
const Term *unfolded(Search *s, const Term *use);

#endif
