/* Bounded symbolic states, for the queries of solve.h and for the search's Horn clauses.
 *
 * Each side has a fixed list of possible objects. A region is a bit vector over that list, with bit 0 for null,
 * and a reference is the region that holds only it. Every variable and field is a slot that holds a Z3 term. */
#ifndef RELCERT_SYMBOLIC_H
#define RELCERT_SYMBOLIC_H

#include "prover/refute/symbolic/solve.h"
#include "prover/run/evaluate.h"
#include "prover/support/z3_context.h"
#include "prover/support/z3_plain.h"

enum { REGION_BITS = 32, ALLOC_SLOT = 0 };

typedef struct {
    const Type *type;
    uint32_t base; /* its first slot; an array has one, a map from integers */
    Z3_ast length;
} Object;

/* What stays the same throughout the run of a side. */
typedef struct {
    Object objects[REGION_BITS]; /* the globals stand in the place of null */
    uint32_t count, first_count;
    GPtrArray *initial;   /* the first value of each slot */
    uint32_t first_slots; /* how many slots the first heap has; as many after them say which are unassigned */
    Z3_ast *readable;     /* when a reads clause allows each of those; NULL if there is no clause */
} Heap;

/* The slots at one moment. One that is NULL or beyond the count has its first value. */
typedef struct {
    Z3_ast *slots;
    uint32_t count;
} Memory;

typedef struct {
    Heap *heap;
    Memory now, entry;
    const Declaration *proc;
    uint32_t frame; /* the slot of its first parameter */
} SideState;

typedef struct Binding {
    const Term *variable;
    Side side;
    Z3_ast value;
    const struct Binding *next;
} Binding;

typedef enum { IN_FORMULA, IN_COMMAND, IN_FOOTPRINT } Purpose;
typedef enum { REFPERM_FIXED, REFPERM_GROWING, REFPERM_GROWN } Growth;

typedef struct {
    Side side;
    bool old, frameless;
    Purpose purpose;
    Growth growth;
    unsigned unfoldings; /* of recursive functions, around here */
    Z3_ast guard;        /* when this place is reached */
    const Binding *bindings;
} Context;

/* A use of an uninterpreted function, or an output of a proc without a body. */
typedef struct {
    const Term *use;
    const Z3_ast *arguments;
    Z3_ast result;
} Application;

typedef struct {
    const Declaration *proc;
    Side side;
    Z3_ast path;
    SideState state;
} Invocation;

/* What an uninterpreted function is taken to be, away from the recorded choices, when axioms are checked. */
typedef enum {
    FORM_FREE,
    FORM_SUM,
    FORM_SUCCESSOR,
    FORM_GREATEST,
    FORM_LAST,
    FORM_FIRST,
    FORM_ZERO,
    FORM_ONE,
    FORM_COUNT
} Form;

typedef struct {
    Machine *m;
    Arena arena;
    Z3_context z;
    Z3_ast yes, no;
    Z3_sort integer, bits;
    GHashTable *sorts;
    GHashTable *fixed;   /* the slot, on the left, of each name of a `fix` */
    GHashTable *growths; /* what terms.c has measured of each term */

    /* The rest is for one query. */
    Bounds bounds;
    uint64_t work;
    unsigned nesting;
    bool too_large; /* a limit was passed, and the terms mean nothing */
    bool exact;     /* quantifiers are Z3's own, and whatever cannot be encoded exactly is too large */
    bool linear;    /* a new unknown, or arithmetic that is not linear, is too large */
    Form form;
    Heap heaps[2];
    SideState states[2];
    Z3_ast partner[REGION_BITS]; /* of each left object; the empty region if it has none */
    Z3_ast facts;                /* what every model must satisfy */
    Z3_ast path;                 /* when the run gets to where the encoding is */
    Z3_ast faulted, broken;      /* when the present side has faulted; when a side has broken an effect */
    GArray *applications, *invocations;
} Symbolic;

/* context.c */
void symbolic_init(Symbolic *s, Machine *m, uint32_t width); /* as in the Bounds of its queries */
void symbolic_clear(Symbolic *s);
Z3_solver sym_solver(Symbolic *s, unsigned steps); /* the caller drops the reference */
/* Counts work. False once the query is too large. */
bool symbolic_spend(Symbolic *s, uint64_t work);

/* terms.c: Z3's terms, with constants folded. */
Z3_sort sym_sort(Symbolic *s, const Type *type);
Z3_ast sym_zero(Symbolic *s, const Type *type);
Z3_ast sym_fresh(Symbolic *s, Z3_sort sort);
Z3_ast sym_number(Symbolic *s, int64_t number);
Z3_ast sym_integer(Symbolic *s, Value value);
Z3_ast sym_bits(Symbolic *s, uint32_t bits);
Z3_ast sym_not(Symbolic *s, Z3_ast a);
Z3_ast sym_and(Symbolic *s, Z3_ast a, Z3_ast b);
Z3_ast sym_or(Symbolic *s, Z3_ast a, Z3_ast b);
Z3_ast sym_implies(Symbolic *s, Z3_ast a, Z3_ast b);
Z3_ast sym_ite(Symbolic *s, Z3_ast test, Z3_ast a, Z3_ast b);
Z3_ast sym_equal(Symbolic *s, Z3_ast a, Z3_ast b);
Z3_ast sym_has(Symbolic *s, Z3_ast region, uint32_t object);
Z3_ast sym_operation(Symbolic *s, Op op, const Z3_ast *x, size_t count); /* a strict one */
Z3_ast sym_binary(Symbolic *s, Op op, Z3_ast a, Z3_ast b);
Z3_ast sym_apply(Symbolic *s, uint64_t function, const Z3_ast *arguments, size_t count, const Type *result);
Z3_ast sym_from_value(Symbolic *s, const Type *type, Value value);  /* plain */
Value sym_to_value(Symbolic *s, const Type *type, Z3_ast constant); /* plain */

/* integers.c */
Z3_ast sym_machine_operation(Symbolic *s, Op op, const Z3_ast *x); /* NULL if it is the table's to give */
Z3_ast sym_wrap(Symbolic *s, const Type *range, Z3_ast value);
Z3_ast sym_fits(Symbolic *s, const Type *type, Z3_ast value); /* of a map, it says nothing */
/* These return the value: one that is known to fit, and one of type `from` that a command faults unless it fits. */
Z3_ast sym_typed(Symbolic *s, const Type *type, Z3_ast value);
Z3_ast sym_checked(Symbolic *s, Context c, const Type *type, const Type *from, Z3_ast value);

/* memory.c: slots, objects and first states. */
Z3_ast memory_get(const Heap *heap, Memory memory, uint32_t slot);
void memory_set(Symbolic *s, SideState *state, uint32_t slot, Z3_ast value);
Memory memory_copy(Symbolic *s, Memory memory);
Memory memory_merge(Symbolic *s, const Heap *heap, Z3_ast test, Memory a, Memory b);
uint32_t heap_add_slot(Heap *heap, Z3_ast initial);
/* Adds an object of zeros to the list. 0 if the list is full. */
uint32_t heap_add_object(Symbolic *s, Heap *heap, const Type *type, Z3_ast length);
Record object_shape(const Symbolic *s, const Heap *heap, uint32_t object); /* with no slots */
/* Any value of the type, among the objects in `alloc`. */
Z3_ast heap_any_value(Symbolic *s, const Heap *heap, Z3_ast alloc, const Type *type);
Z3_ast heap_any_slot(Symbolic *s, const Heap *heap, Z3_ast alloc, uint32_t object, uint32_t slot);
uint32_t sym_fixed_slot(Symbolic *s, const Term *name);
void frame_enter(Symbolic *s, SideState *state, const Declaration *proc);
/* Begins a query, with any first states within the bounds. */
void symbolic_begin(Symbolic *s, Bounds bounds);

/* encode.c: formulas and expressions. */
Z3_ast sym_term(Symbolic *s, Context c, const Term *term);
Z3_ast sym_all(Symbolic *s, Context c, Terms formulas);
Z3_ast sym_choice(Symbolic *s, const Term *use, const Z3_ast *arguments);
Z3_ast sym_read(Symbolic *s, Context c, uint32_t slot, Z3_ast when);
void sym_fault(Symbolic *s, Context c, Z3_ast when);
bool sym_variable(Symbolic *s, Context c, const Term *name, uint32_t *slot);
/* When the field, cell or length `access` reaches that object through `reference`, and which slot it then means. */
Z3_ast sym_reaches(Symbolic *s, Side side, const Term *access, Z3_ast reference, uint32_t object,
                   uint32_t *slot);
Z3_ast sym_in_range(Symbolic *s, const Object *array, Z3_ast index);
Context sym_context(const Symbolic *s, Side side, Purpose purpose);

/* relate.c: OP_SAME, OP_AGREE and OP_LATER. */
Z3_ast sym_agreement(Symbolic *s, Context c, const Term *term);

/* axioms.c */
Z3_ast sym_axioms(Symbolic *s); /* all those of the file, exactly */
/* A call of an uninterpreted function that has its recorded choices, and the form s->form elsewhere. */
Z3_ast sym_closed_form(Symbolic *s, const Term *use, const Z3_ast *arguments);

/* model.c: reads the solver's model, rules it out, and mends what the encoding missed of `requires`. False if it
 * cannot. */
bool model_take(Symbolic *s, Z3_solver solver, Terms requires, uint64_t seed, Start *start);

/* unroll.c: runs a side, and returns when it comes to an end within the bounds, in a way that the claim covers. */
Z3_ast unroll_side(Symbolic *s, Side side, const Declaration *claim);
void unroll_command(Symbolic *s, Side side, const Term *command); /* an atomic one */

#endif
