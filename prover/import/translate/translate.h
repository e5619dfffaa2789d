/* Turns C functions into .rel procs. docs/c-model.md says what each construct becomes, and why that is sound.
 *
 * An expression becomes a Value, which is pure text, and commands for its effects and checks, which are emitted
 * first. The text stays right until it is used, since order.c lets no operand change what another has read.
 *
 * Some choices depend on code that is met later: which memories there are, what a recursive function reaches, which
 * local needs a flag. So everything is translated again and again, until a pass learns nothing new. */
#ifndef RELCERT_IMPORT_TRANSLATE_H
#define RELCERT_IMPORT_TRANSLATE_H

#include <setjmp.h>

#include "prover/import/model.h"
#include "prover/import/translate/number.h"

enum { OLD, NEW };

/* What a function reaches, itself or through calls. */
typedef enum {
    READS,     /* state variables, by name; those that it writes too */
    WRITES,    /* likewise */
    POINTED,   /* Types that it accesses through pointers, by their memories */
    OBJECTS,   /* Objects, by key */
    ERASED,    /* Casts to `void *`, by layout */
    RECOVERED, /* Casts from it */
    ASSUMED,   /* sentences for the verdict */
    REACH_KINDS
} Reach;

typedef struct {
    const char *text;
    Spot spot;
    Expr condition; /* of a check; its text is NULL on any other line */
    Fault fault;
} Line;

typedef struct {
    const char *name;
    const Symbol *function;
    int side;
    bool is_shared, is_root; /* both versions call this one proc; a claim is about it */
    bool is_external;        /* it has no body here */
    bool may_fall_off;
    unsigned pass;                            /* in which it was last translated */
    unsigned size;                            /* its lines and those of its callees */
    GPtrArray *types, *names;                 /* of its C parameters */
    GPtrArray *parameters, *results, *locals; /* of Leaf */
    GPtrArray *lines, *requires;              /* of Line */
    Table *callees;
    Table *reach[REACH_KINDS];
    Table *flagged; /* the leaves that have a flag for whether they are set */
} Routine;

/* A scalar part of a variable, which is one .rel variable; or a map of them, for each array on the way. */
typedef struct {
    const char *name;
    const Type *type; /* NULL for a block or an offset */
    unsigned depth;
} Leaf;

/* A scalar part of an object, or an entry of its initializer. */
typedef struct {
    int64_t offset;
    const Type *type;
    const Node *value;
} Cell;

typedef struct {
    const Type *type;
    Expr it;                    /* for a pointer, its block */
    Expr at;                    /* a pointer's offset */
    const struct Place *object; /* where a struct is */
    bool is_fresh;              /* a `void *` straight from malloc, which may become any pointer */
} Value;

typedef struct {
    const Type *type;
    Spot spot;
} Cast;

typedef struct {
    int64_t offset;
    Value value;
} Entry;

/* A global, a static local or a string literal. */
typedef struct {
    const char *key, *name;
    const Symbol *symbol; /* NULL for a string */
    const Type *type;
    int64_t block; /* 0 until it needs one */
    GPtrArray
        *cells;     /* of a constant: the Entries that its initializer gives, in ascending order; else NULL */
    Table *reaches; /* the Objects that a constant points to */
    bool is_one_sided; /* a static variable that the other version lacks */
} Object;

enum { MAX_DIMENSIONS = 8 };

/* An lvalue. It is in a variable if it has a name, else in a constant if it has one, else in memory. */
typedef struct Place {
    const Type *type;
    const char *name;
    const Symbol *owner; /* the global that has that name */
    Object *constant;
    Expr indices[MAX_DIMENSIONS];
    Expr block, at;      /* `at` is in bytes from the start of the variable, constant or block */
    Expr struct_at;      /* of the struct that a pointer has led to, and that it is a part of */
    int64_t struct_size; /* 0 if there is none */
    unsigned depth;      /* how many indices it has */
    bool is_inside; /* it is known to be inside a live object, which may be written unless C says const */
    bool is_global;
    bool is_short; /* an array at the end of a struct, which the object may continue past its stated length */
} Place;

typedef struct {
    File *files[2];     /* for constant time, both are the one file */
    bool is_timing;     /* the claim is constant time */
    bool excuses_new;   /* nothing is claimed if the new version faults */
    bool opens_helpers; /* no helper that can be translated is left without a body */

    /* Lessons that are never forgotten. After a new one, all the rest starts anew. */
    GHashTable *refusals; /* from a function to a Remark */
    Table *in_memory;     /* the keys of the globals that are blocks */
    bool must_restart;

    unsigned pass;
    bool has_learnt; /* in this pass */
    Table *routines, *objects;
    Table *state;     /* from each state variable to "name: type" */
    Table *memories;  /* from a kind of scalar to the Type that its memory holds */
    Table *functions; /* the declarations of .rel functions, by name */
    Table *global_names, *proc_names;
    int64_t blocks[2]; /* given to mutable and to constant objects */
} Job;

/* What is known on the way to a point. */
typedef struct {
    bool is_dead;
    Table *unset; /* the leaves that may not have been set */
} Flow;

typedef struct {
    const char *name; /* of a variable or a memory */
    bool is_write;
    const Place *place; /* NULL if a call makes it */
    bool is_sequenced;  /* a sequence point, or a store that changes its address, may have come since */
} Access;

typedef struct {
    const char *key;
    unsigned position; /* among the nodes */
    unsigned number;   /* 0 until there is a jump to it */
    bool is_passed;
    Flow flow; /* at the jumps to it */
} Label;

typedef struct Scope Scope;
typedef struct Target Target;

/* The translation of one function. */
typedef struct {
    Job *job;
    Routine *routine;
    jmp_buf *escape;
    Spot spot;
    GPtrArray *lines;
    GHashTable *places; /* from each local's Symbol */
    Table *names;       /* that are taken, with the number of the next of that stem */
    Table *declared;
    Place result;
    Flow flow;
    bool is_formula; /* no command can be emitted */

    GArray *accesses;    /* order.c: those of the present full expression */
    GPtrArray *deferred; /* expression.c: N_STEPs left until its end; NULL if none may be */
    Scope *scope;        /* statement.c */
    Target *target;
    Table *labels, *pending; /* all, and those to which a jump may be under way */
    unsigned jumps;
    const Node *enclosing; /* the innermost `({ ... })` */
} Body;

/* ---- body.c: output */

_Noreturn void refuse(Body *b, const char *format, ...) G_GNUC_PRINTF(2, 3);
void emit(Body *b, const char *format, ...) G_GNUC_PRINTF(2, 3);
void assign(Body *b, const char *target, Expr value);
/* A fault unless the condition holds. */
void check(Body *b, Expr condition, Fault fault);
/* Takes back the lines since `mark`. */
GPtrArray *lines_take(Body *b, guint mark);
void lines_emit(Body *b, const GPtrArray *lines);
bool lines_are_checks(const GPtrArray *lines);
/* The test, with these checks inside it. */
Expr lines_and(const GPtrArray *checks, Expr test);
/* A .rel name for a C name, if none of these has taken it. */
const char *name_new(Table *taken, const Table *also_taken, const char *wanted);
const char *leaf_type(const Leaf *leaf);
void declare(Body *b, const char *name, const Type *type, unsigned depth);
/* A local of the translation's own, the same for each use of that stem. */
Expr own_local(Body *b, const char *stem, const Type *type, unsigned depth);
/* Evaluates it now, into a new local. */
Expr saved(Body *b, Expr e, const Type *type);
/* Whether the claim says nothing of runs in which this proc faults, on either side that calls it. */
bool is_excused(const Body *b);
/* Lists what the function promises to the compiler as an assumption, if the new version relies on it. */
void note_promises(Body *b, const Symbol *function);
void note(Body *b, Reach kind, const char *key, const void *value);
/* Notes the use of a state variable, and declares it if its type is given. */
Expr state(Body *b, const char *name, const char *type, bool is_write);
/* Declares a .rel function. */
const char *function_used(Body *b, const char *name, const char *declaration);
/* For constant time: adds a "branch", an "address" or a "division" to the trace. */
void leak(Body *b, const char *kind, Expr first, Expr second);

/* ---- order.c: unspecified orders of evaluation */

void order_note(Body *b, const char *name, bool is_write, const Place *place);
/* A sequence point follows the accesses since `first`. */
void order_sequence(Body *b, guint first);
/* The accesses from `first` up to `middle` may come before or after those since. */
void order_check(Body *b, const Node *node, guint first, guint middle);
/* Likewise, where those since `middle` are an assignment's own store. */
void order_check_store(Body *b, const Node *node, guint first, guint middle);

/* ---- place.c: variables and memory */

/* Of Leaf, and of Cell. */
GPtrArray *type_leaves(Body *b, const char *name, const Type *type);
GPtrArray *type_cells(Body *b, const Type *type);
const char *member_name(const char *name, const Field *field);
/* Scalars of one kind share a memory, which is named for the type that it holds. */
const char *memory_kind(const Type *scalar);
const char *memory_name(const Type *held);
/* A type's scalars, by kind. */
Table *type_memories(const Type *type);
void type_require(Body *b, const Type *type);
Place place_of_variable(const char *name, const Type *type);
Place place_new_local(Body *b, const char *name, const Type *type);
Place place_pointed(Value pointer, const Type *type);
Place place_member(Place place, const Field *field);
Place place_element(Body *b, Place place, Expr index);
/* Its part of that type at that offset. */
Place place_part(Body *b, Place place, int64_t offset, const Type *type);
/* The same place, whatever is stored later in the variable or memory of `target`. */
Place place_pinned(Body *b, Place place, const Place *target);
Value place_address(Body *b, Place place);
Value load(Body *b, Place place);
void store(Body *b, Place place, Value value);
/* As `store`, for a value that is read from a place and is only being copied. */
void copy(Body *b, Place to, Place from);
/* Gives each scalar of an object in memory the value whose bytes are all this one. */
void store_bytes(Body *b, Place place, Expr byte);
/* In a whole object. */
void store_zeros(Body *b, Place place);
/* Of Leaf, with depth 2: the memories that hold a type's scalars, or with NULL, all that there are so far. */
GPtrArray *memories_of(Body *b, const Type *type);
Expr zeros(Body *b, const Type *type, unsigned depth);
/* A fault unless so many bytes there can be read, or written. */
void check_access(Body *b, Value pointer, Expr bytes, bool is_write);

/* ---- object.c: initializers, globals and constants */

void initialize(Body *b, Place place, const Node *initializer);
Place place_of_global(Body *b, const Symbol *symbol);
Place place_of_string(Body *b, const Node *string);
int64_t object_block(Job *job, Object *object);
Value constant_load(Body *b, Place place);
/* Whether a pointer from outside the translated code could point to it. */
bool object_is_exposed(const Object *object);

/* ---- operator.c, real.c: operators and conversions */

Value integer(const Type *type, Expr e);
Value convert(Body *b, Value value, const Type *type);
/* `void`, or a struct that is only declared. */
bool is_untyped(const Type *type);
/* Whether a pointer to one may be cast to a pointer to the other. */
bool types_agree(const Type *a, const Type *b);
/* Refuses to see one type as another. */
void reinterpret(Body *b, const Type *from, const Type *to);
Expr test_of(Body *b, Value value);
Value unary(Body *b, const char *op, Value a);
Value binary(Body *b, Value x, const char *op, Value y);
/* By a number of elements, with no check. */
Value pointer_moved(Body *b, Value pointer, const char *op, Expr count);
/* A fault unless it points into its block or just past it. */
void check_pointer(Body *b, Value pointer);
/* The name of the predicate that says so. */
const char *within(Job *job);

Value real_constant(const Type *type, double real);
Value real_convert(Body *b, Value value, const Type *type);
Value real_negated(Value a);
Value real_binary(Body *b, Value x, const char *op, Value y);
/* Of the functions of <math.h>. */
bool real_is_modelled(const char *name);
Value real_call(Body *b, const char *name, const Value *arguments, guint count, const Type *type);

/* ---- expression.c, call.c, library.c */

Value value_of(Body *b, const Node *node);
/* For its effects and faults alone. */
void evaluate(Body *b, const Node *node);
/* The same, for a whole statement. */
void evaluate_fully(Body *b, const Node *node);
/* `left && right` or `left || right`, where the lines since `mark` belong to `right`. */
Expr only_if(Body *b, Expr left, const char *op, guint mark, Expr right);
void discard(Body *b, Value value);
/* A value that stays as it is, whatever is stored later. */
Value value_saved(Body *b, Value value);
Value call(Body *b, const Node *node, bool is_used);
/* Evaluates the arguments of a call. If `keeps_types`, pointers are not converted to `void *`. */
Value *call_arguments(Body *b, const Node *node, bool keeps_types);
/* False if the callee is not one that is modelled. */
bool library_call(Body *b, const Node *node, bool is_used, Value *result);

/* ---- statement.c, scope.c, routine.c */

void labels_find(Body *b, const Node *node);
void statement(Body *b, const Node *node);
/* Opens a loop. The lines since `mark` belong to its test. */
void loop_while(Body *b, guint mark, Expr test);
void loop_end(Body *b);
Value block_value(Body *b, const Node *node);
/* Gives the locals their places, until the scope is closed. */
void scope_open(Body *b, const GPtrArray *locals);
void scope_close(Body *b);
/* Ends the lifetimes in the scopes inside `outer`, for a jump out of them. */
void scope_leave(Body *b, const Scope *outer);
Flow flow_copy(Flow flow);
Flow flow_join(Flow a, Flow b);

/* The proc of a function, translated in this pass. NULL if it is refused, for a reason in job->refusals. */
Routine *routine_of(Job *job, const Symbol *function, int side);
Routine *routine_new(Job *job, const char *key, const char *prefix, const Symbol *function);
/* That its `restrict` parameters point to objects of their own. */
Expr restrict_promise(const Routine *routine);
bool function_is_unchanged(const Symbol *function);
/* A proc that gives each global its first value, and then calls the function. */
Routine *routine_starting(Job *job, const Symbol *function);

#endif
