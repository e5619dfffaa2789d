/* What terms mean: the definitions of docs/logic.md, in its order. Nothing here concludes anything. */
#ifndef RELCERT_LOGIC_H
#define RELCERT_LOGIC_H

#include "checker/syntax/statement.h"

/* ---- state.c: the variables that make up two states and a refperm, and what holds of them.
 *
 * A reference carries its type (OP_TAG) and, if it is an array's, its length, whether or not it is allocated;
 * there are endlessly many of each. So `new` only adds one to `alloc`: its fields are zero already. */

const Term *state_variable(Kernel *k, const Term *name, Side side);
const Term *state_name(Kernel *k, const Term *variable); /* the reverse: its OP_NAME */
const Term *state_alloc(Kernel *k, Side side);
const Term *state_refperm(Kernel *k, Side side); /* maps the objects of `side` to their partners */
const Term *state_field(Kernel *k, const Name *field, Side side);
const Term *state_elems(Kernel *k, const Type *array, Side side);
/* The field maps that a field's name, `elems` or `any` stands for. */
Terms state_fields(Kernel *k, const Name *name, Side side);
/* The variable with the same name and kind as `like` (or as that effect entry), on `side`. */
const Term *state_on(Kernel *k, const Term *like, Side side);
const Term *state_entry(Kernel *k, const Term *variable);
bool state_is(const Term *like, StateKind kind);
/* A parameter, result, local or temporary: a variable that is no global. */
bool state_is_local(const Term *like);

const Term *fresh_reference(Kernel *k);
const Term *for_all(Kernel *k, const Term *variable, const Term *range, const Term *body);
const Term *is_object(Kernel *k, const Term *reference);
const Term *has_type(Kernel *k, const Term *reference, const Type *type);
/* The object is of a type that has the field of this map. */
const Term *has_field(Kernel *k, const Term *reference, const Term *map);
/* The object is in the region, exists on the map's side, and has its field. */
const Term *is_location(Kernel *k, const Term *reference, const Term *region, const Term *map);
const Term *in_bounds(Kernel *k, const Term *array, const Term *index);
const Term *subset(Kernel *k, const Term *smaller, const Term *larger);
/* The value is within the type's range, or for a table all of its values are; `true` if there is no range. */
const Term *in_range(Kernel *k, const Term *value, const Type *type);
/* The value is one of that type, and refers to no object outside `alloc`. */
const Term *is_proper(Kernel *k, const Term *value, const Type *type, const Term *alloc);
/* Outside `region`, two values of a field map are equal. */
const Term *unchanged_outside(Kernel *k, const Term *before, const Term *after, const Term *region);
/* What holds of this variable in every state. */
const Term *well_formed(Kernel *k, const Term *variable);

/* Any one field, or cell, of the objects of a region. */
typedef struct {
    Terms variables;    /* new ones: the object, and for a cell the index */
    const Term *exists; /* they give such a field or cell */
    const Term *value;  /* what it holds */
} Content;
/* `field` has the name and annotation of the field map of which `map` is a value. */
Content content_of(Kernel *k, const Term *region, const Term *field, const Term *map);

/* ---- agreement.c */

const Term *partner_of(Kernel *k, Side side, const Term *object);
/* `left =:= right`. */
const Term *same(Kernel *k, const Term *left, const Term *right);
/* The left object has a partner, and both have the same value in the field of the left `map`. */
const Term *agree_at(Kernel *k, const Term *object, const Term *map);
/* The formula holds for some extension of the refperm. */
const Term *later(Kernel *k, const Term *formula);

/* ---- definition.c: the operators that others define, and the order of induction. */

/* The term with each conversion, `~`, quot and rem replaced by its definition. */
const Term *expanded(Kernel *k, const Term *term);
/* One step of unfolding: of membership in a compound region, equality of regions, or OP_PART. Else NULL. */
const Term *built_in_definition(Kernel *k, const Term *formula);
/* The well-founded order on integers or on datatype values. */
const Term *precedes(Kernel *k, const Term *smaller, const Term *larger);
/* The claim holds for all values of the variables whose measure precedes the present one. */
const Term *induction_hypothesis(Kernel *k, Terms variables, const Term *measure, const Term *claim);

/* ---- meaning.c: the translation of source terms into core terms. It also checks their scopes. */

/* What a source term may mention besides the globals and its own bound variables. */
typedef struct {
    const Declaration *proc[2]; /* its parameters... */
    bool results, locals;       /* ...and these too */
    bool old;
    bool stateless; /* not even the globals, nor any other state */
    bool open;      /* any variable at all, and logical ones: for commands in a derivation, and hints */
    /* In a function or relation: it may use only earlier ones, and a function also itself. */
    const Declaration *within;
} Scope;

/* `side` is BOTH for a relational formula. old(x) becomes the OP_ENTRY of x. */
const Term *meaning(Kernel *k, const Scope *scope, Side side, const Term *source);
/* The same before it is `expanded`, for an expression in a command. Fails unless a command can evaluate it. */
const Term *meaning_as_run(Kernel *k, const Scope *scope, Side side, const Term *source);
/* Sets the parts of a function's declaration that are the kernel's own. */
void function_define(Kernel *k, Declaration *function);

/* ---- evaluation.c: what the evaluation of a core term needs and reads, part by part, with `&&`, `||`, `==>`
 * and `if` evaluating only the operands that decide them. */

enum { SHIFT_LIMIT = 128 }; /* a shift faults unless its amount is from 0 to below this */

/* When `term` evaluates its child i. */
const Term *guard_of(Kernel *k, const Term *term, size_t i);
/* The expression does not fault, and unless `stored` is NULL, its value can be stored as that type. */
const Term *expression_safe(Kernel *k, Side side, const Term *source, const Type *stored);
/* Where this is false, the command faults at once: in its first assignment, `new`, call or test. */
const Term *command_safe(Kernel *k, Side side, const Term *command);
/* The function's measure decreases at each call of itself. It is over logical variables alone, so it must
 * hold of all maps, and not only of those in well-formed states. */
const Term *condition_decreases(Kernel *k, const Declaration *function);
/* What a quantifier or a function of the state reads cannot be told exactly. */
typedef enum {
    FOOTPRINT_LEAST,   /* leaves that out: all that it has is read. For claims */
    FOOTPRINT_GUARDED, /* overestimates it */
    FOOTPRINT_COARSE /* also has variables whatever their guards, and plain fields of images. For the rules */
} Footprint;
/* Adds to `entries` the read effects of evaluating `expression`, which is about one side. */
void footprint_add(Kernel *k, Terms *entries, const Term *expression, Side side, Footprint kind);

/* ---- routine.c: what a routine runs. */

/* A command of `routine`'s proc in the form that the rules work on. Each call names the routine that it reaches
 * under the links. A call's results, and a new object that is not stored in a variable, go first to local
 * temporaries, which are added to `temporaries`. */
const Term *command_lower(Kernel *k, const Term *command, const Term *routine, Terms *temporaries);
/* An OP_BLOCK of the routine's results, locals and temporaries around its lowered body. */
const Term *routine_body(Kernel *k, const Term *routine);
/* The command may come to a call of a proc that has no body and has a `requires`. */
bool command_meets_requires(Kernel *k, const Term *command);

/* ---- use.c: what a command does first with a variable, an OP_NAME. */

typedef enum {
    USE_ASSIGNS, /* every run that ends assigns it before it uses its value */
    USE_LEAVES,  /* no run uses its first value */
    USE_MAY_READ /* the safe answer */
} Use;
Use command_use(Kernel *k, const Term *command, const Term *name);

/* ---- rewrite.c: when two commands or biprograms run alike. */

const Term *biprogram_project(Kernel *k, const Term *biprogram, Side side);
/* The first command of a block, and what follows it: skip, if nothing does. */
const Term *command_first(const Term *command);
const Term *command_rest(Kernel *k, const Term *command);
/* `to` is `from` after one of rEqu's rewrites, anywhere in it. If that narrows a loop's test, `tests` gets the old
 * one and the new. */
bool command_rewrites(Kernel *k, const Term *from, const Term *to, const Term *tests[2]);

/* ---- effect.c. The regions of effects are evaluated in the first state, and limit only what happens to the
 * objects that exist then. A field map with no write entry does not change at all, not even at new objects.
 * A read of a variable that is no map is allowed where its region has null. */

/* `mode` is OP_READS or OP_WRITES. */
const Term *effect_entry(Kernel *k, Op mode, const Term *variable, const Term *region);
const Term *effect_on(Kernel *k, Op mode, const Term *variable);          /* all of it */
const Term *effect_when(Kernel *k, const Term *guard, const Term *entry); /* else of no region */
const Term *effect_variable(Kernel *k, const Term *entry);
const Term *effect_union(Kernel *k, const Term *a, const Term *b);
/* The entries, each once. */
Terms effect_entries(Kernel *k, const Term *effects);
/* The variables that are written, each once. */
Terms effect_written(Kernel *k, const Term *effects);
/* The union of the regions of the entries for this variable; NULL if there is none. */
const Term *effect_region(Kernel *k, Terms entries, Op mode, const Term *variable);

/* The condition, on the first state, for `larger` to allow all that the entry allows. */
const Term *effect_allows(Kernel *k, Terms larger, const Term *entry);
/* The subeffect judgment: that condition for each entry of `smaller`. */
const Term *effect_within(Kernel *k, const Term *smaller, const Term *larger);
/* The entries for which that condition is not plainly true, apart from those for a routine's own variables. */
Terms effect_unlisted(Kernel *k, const Term *smaller, const Term *larger);
/* No region in `effects` mentions anything that `earlier` writes, so each is the same before and after. */
bool effect_is_immune(Kernel *k, const Term *effects, const Term *earlier);
/* The frames judgment: the condition, on the first state, for `formula` to hold in every state that the writes
 * can lead to. It is `true` when the formula mentions nothing that is written. */
const Term *effect_frames(Kernel *k, const Term *effects, const Term *formula);

/* ---- contract.c. A contract is a judgment about routines, as a term, so that a derivation can assume it. It
 * holds for all values of its logical variables. Its effects leave out the routine's own variables. */

/* The children of an OP_CONTRACT after its two commands. A unary contract has skip on one side. */
enum { CONTRACT_PRE = 2, CONTRACT_POST, CONTRACT_EFFECTS, CONTRACT_MEASURE };
/* Its `number` is a sum of these marks. The excused sides, each as 1 << side, are multiplied by the last. */
enum { CONTRACT_TOTAL = 1, CONTRACT_FOLLOWS = 2, CONTRACT_EXCUSED = 4 };

/* What the clauses of a proc (on the left), theorem or hypothesis mean. */
const Term *contract_of(Kernel *k, const Declaration *declaration);
/* The chain of a proc's `requires`, on that side. */
const Term *proc_requires(Kernel *k, const Declaration *proc, Side side);
/* The effects in it, with that kind of footprint for the reads lists. Those of a proc are taken on that side. */
const Term *effects_declared(Kernel *k, const Declaration *declaration, Side about, Footprint kind);

/* ---- reads.c */

/* The text of the contract's routine shows that it reads this state variable only as the contract allows. */
bool reads_plainly_within(Kernel *k, const Term *contract, const Term *variable);

/* ---- seal.c */

/* Checks that the statement is one that a .rel file can express, that all of it is printed, and that each name
 * in it means what a reader of that text takes it to mean. Rules can be applied only afterwards. */
void statement_seal(Kernel *k);

#endif
