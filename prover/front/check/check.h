/* Resolves names and checks types: from the syntax tree to the kernel's statement and the hint trees.
 *
 * The kernel checks the statement again. The checks here exist to say what is wrong, and where. */
#ifndef RELCERT_CHECK_H
#define RELCERT_CHECK_H

#include "prover/front/spelling.h"
#include "prover/front/tree.h"

/* What an expression may use in some places and not in others. */
typedef enum {
    FEATURE_OLD = 1 << 0,
    FEATURE_RESULT = 1 << 1,
    FEATURE_STATE = 1 << 2, /* a global, the heap, or a quantifier over objects or regions */
    FEATURE_STATE_FUNCTION = 1 << 3,
    FEATURE_QUANTIFIER = 1 << 4,
    FEATURE_REGION_TEST = 1 << 5,
    FEATURE_REFPERM = 1 << 6,
    FEATURE_FIXED = 1 << 7, /* a variable of `fix` */
    FEATURE_LATER = 1 << 8,
    FEATURE_MAP_TEST = 1 << 9
} Feature;

/* Where an expression stands. */
typedef enum {
    IN_COMMAND,
    IN_TEST,
    IN_REQUIRES,
    IN_EFFECT,
    IN_MEASURE,
    IN_ASSERTION, /* also `ensures`, an invariant, and an argument of `use` */
    IN_VARIANT,
    IN_GUARD,
    IN_HINT, /* the formula of `fix` or `cases`, or a reference of `connect` */
    IN_DEFINITION,
    IN_AXIOM,
    IN_CONSTANT
} Position;

typedef enum { ROLE_PARAMETER, ROLE_RESULT, ROLE_LOCAL, ROLE_BOUND, ROLE_FIXED } Role;

typedef struct Binding {
    const Name *name; /* as written; the term's name differs if the variable had to be renamed */
    const Term *term;
    const Term *argument; /* if this is the copy of a parameter: what the name means inside old() */
    Role role;
    Side side; /* where it is visible; BOTH: also outside left() and right() */
    struct Binding *shadowed[2];
} Binding;

/* A declaration, and what is known of it so far. */
typedef struct {
    const Decl *syntax;
    size_t order;             /* in the source */
    Declaration *declaration; /* NULL for a lemma or a constant */
    Unit *unit;               /* likewise */
    LemmaDecl *lemma;         /* for a lemma alone */
    unsigned features;        /* that the definition of a function or relation uses */
    const Term *constant;     /* the value of a `const` */
    size_t size;              /* of that value, with the constants in it written out */
    GHashTable *locals;       /* of a proc: from each Name in a `var` to its variables */
    GHashTable *hidden; /* of a proc: its locals that no `var` declares, by the OP_NAME that was asked for */
    bool has_idle_loop; /* a proc has a `while false` of its own */
    const char *errors; /* NULL unless its definition is ill formed */
} Entry;

typedef enum { SPACE_TYPE, SPACE_GLOBAL, SPACE_CALLABLE, SPACE_THEOREM, SPACE_COUNT } Space;

typedef struct {
    Front *front;
    Kernel *k;
    GPtrArray *entries;              /* of Entry, in source order */
    GHashTable *spaces[SPACE_COUNT]; /* from Name to Entry */
    GHashTable *fixes;               /* from Name to how many `fix`es have bound it */

    /* About the declaration whose definition is being checked. */
    Entry *entry;
    const Entry *procs[2]; /* the two of a theorem */
    GHashTable *scope[2];  /* from Name to the innermost Binding that each side sees */
    GPtrArray *bindings;   /* in order of binding */
    GHashTable *invented;  /* the Names of renamed locals */
    unsigned depth;        /* of the block being checked: 0 at the top level of a body */
    unsigned loops;        /* around it */

    /* About the expression being checked. */
    Position position;
    Side side;  /* LEFT where there is one state; BOTH outside left() and right() */
    bool mixed; /* it is a hint of one side of a proof, so relational operators may stand anywhere in it */
    unsigned features;
    size_t size;   /* how many parts it has */
    unsigned olds; /* how many old()s are around it */
} Checker;

/* check.c. False if the program is ill formed; front->errors then says why. */
bool check_program(Front *front, const GPtrArray *declarations);

/* name.c: the name spaces of declarations. */
const char *kind_text(DeclarationKind kind); /* "a proc" */
void entry_add(const Checker *c, Entry *entry);
Entry *entry_find(const Checker *c, Space space, const Name *name);
/* Fails unless there is one; `what` is the sort of thing that was expected. */
Entry *entry_resolve(const Checker *c, Space space, Word word, const char *what);
/* Fails unless there is one of this kind. */
Entry *entry_of_kind(const Checker *c, Space space, Word word, DeclarationKind kind);
/* For a use of a function, relation, constant or lemma: it may not be one that is declared after its user. */
void entry_check_order(const Checker *c, const Entry *used, Place place);

/* type.c */
const Type *type_resolve(const Checker *c, const TypeNode *node);
/* The range that has this name, such as u8, unless a declaration has it; else NULL. */
const Type *type_range(const Checker *c, const Name *name);
bool terms_are_plain(Terms terms);
const char *type_text(const Checker *c, const Type *type);
/* Fails unless a value of type `found` may stand where `what`, of type `expected`, is needed. */
void type_require(const Checker *c, Place place, const char *what, const Type *expected, const Type *found);
/* Fails unless the two can be compared, or be the branches of a conditional. */
void type_require_alike(const Checker *c, Place place, const char *what, const Type *a, const Type *b);
/* The OP_NAME of each Binder. No name may occur twice. */
Terms binders_resolve(const Checker *c, const GPtrArray *binders);

/* scope.c: variables. */
const char *role_text(Role role); /* "a parameter" */
const Binding *scope_find(const Checker *c, Side side, const Name *name);
Binding *scope_bind(Checker *c, const Name *name, const Term *term, Role role, Side side);
/* Drops the bindings made since c->bindings->len was `mark`. */
void scope_leave(Checker *c, guint mark);
bool name_is_constant(const Name *name); /* of a constructor without arguments */
void variable_check_name(const Checker *c, Word word);
/* Fails if a variable of this name would shadow another. */
void variable_check_unused(const Checker *c, Word word, Side side);
/* Binds the two lists of a relation or a quantifier with a bar. */
void scope_bind_pair(Checker *c, const GPtrArray *const binders[2], const Terms names[2], Role role);
const Term *check_variable(Checker *c, Word word);

/* local.c */
/* The variable that a binder of a `var` stands for, which it also brings into scope on the current side. */
const Term *local_declare(Checker *c, Word word, const Type *type, bool has_value);
/* The proc whose commands are being checked, or repeated on the current side. */
const Entry *checker_proc(const Checker *c);
/* A local of that proc that no `var` declares, named after `name` and, from 2 on, the number. */
const Term *local_hidden(Checker *c, const char *name, unsigned number, const Type *type, Place place);
/* Makes the name of each parameter that the proc assigns stand for a copy. Returns the commands that copy them. */
Block *local_copy_parameters(Checker *c, Side side);

/* expression.c */
/* Starts on an expression that is no part of another. */
void checker_enter(Checker *c, Position position, Side side);
/* Records a use of `what`, and fails if the position forbids it. */
void feature_use(Checker *c, Feature feature, Place place, const char *what);
const Term *check_expression(Checker *c, const Expr *e);
const Term *check_as(Checker *c, const Expr *e, const Type *type, const char *what);
const Term *check_reference(Checker *c, const Expr *e, const char *what);
/* These two start afresh. */
Located check_formula(Checker *c, const Expr *e, Position position, Side side);
Located check_measure(Checker *c, const Expr *e, Position position, Side side);
/* The arguments on one side of a relation's bar; or, for BOTH, those of a call that may have no bar. */
Terms check_arguments(Checker *c, const Expr *call, Side list, Terms parameters);

/* operator.c: the prefix and infix operators on the values of one state, and OP_LIST. */
const Term *check_operator(Checker *c, const Expr *e);

/* member.c: OP_FIELD, OP_CELL, OP_UPDATE, OP_IMAGE and OP_IS. */
const Term *check_member(Checker *c, const Expr *e);

/* relational.c */
const Term *check_relational(Checker *c, const Expr *e);
const Term *check_relation_use(Checker *c, const Expr *e, const Entry *relation);
const Term *check_quantifier(Checker *c, const Expr *e);

/* mixed.c: a whole expression, just checked, as a relational term if it has a relational operator. */
const Term *mixed_finish(const Checker *c, const Term *term, Place place);
/* left(term) or right(term). */
const Term *term_on_side(Kernel *k, const Term *term, Side side);
/* The side on which an operand is read, if the operator stands on `outer`. For agree(), the first of the two. */
Side side_of_operand(Op op, size_t index, Side outer);

/* assignment.c: each appends what the statement stands for on the current side. */
void check_assignment(Checker *c, const Node *node, Block *block);
void check_var(Checker *c, const Node *node, Block *block);
void check_exit(Checker *c, const Node *node, Block *block);

/* statement.c */
Block *block_new(const Checker *c);
Stmt *block_add(const Checker *c, Block *block, StmtKind kind, Place place);
GArray *check_formulas(Checker *c, const GPtrArray *formulas, Position position, Side side);
/* Appends what the statement stands for on one side, which may be nothing, or several commands. */
void check_statement(Checker *c, const Node *node, Side side, Block *block);
/* These three take BOTH for a biprogram. */
Block *check_block(Checker *c, const GPtrArray *nodes, Side side);
Block *check_nested(Checker *c, const GPtrArray *nodes, Side side);
Block *check_loop_body(Checker *c, const Node *loop, Side side);
/* Sets the statement's lemma, and returns the arguments as read on that side. */
Terms check_use(Checker *c, const Node *node, Side side, Stmt *stmt);

/* proof.c */
void check_bistatement(Checker *c, const Node *node, Block *block);

/* side.c */
const Term *check_side(const Checker *c, const Decl *d, const SideNode *side); /* an OP_ROUTINE */
/* The Units of the theorems of `proof by`, which must lead from the theorem's left side to its right. */
GPtrArray *check_via(const Checker *c, const Decl *d, const Declaration *theorem);

/* signature.c: declares everything, so that definitions can then mention any of it. */
void check_signatures(const Checker *c);

/* definition.c: the body and clauses of c->entry. */
void check_definition(Checker *c);

#endif
