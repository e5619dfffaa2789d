/* What the parts of the engine share. */
#ifndef RELCERT_SMT_INTERNAL_H
#define RELCERT_SMT_INTERNAL_H

#include "prover/operators/operation.h"
#include "prover/smt/engine.h"
#include "prover/smt/translate.h"
#include "prover/support/z3_context.h"

/* How hard Z3 looks for instances. */
typedef enum {
    SEARCH_GROUND,
    SEARCH_SHALLOW,
    SEARCH_TEST,
    SEARCH_QUICK,
    SEARCH_EXACT, /* and the solvers are told the whole truth about wraps */
    SEARCH_DEEP,
    SEARCH_MODELS,
    SEARCH_COUNT
} Search;

struct Engine {
    Kernel *k;
    GHashTable *measures;
    Confirms *confirms;
    void *confirms_data;
    Z3_context z3;
    Z3_context z3_for_bits; /* without proofs; NULL until it is needed */
    Translator *translator;
    Z3_solver solvers[SEARCH_COUNT];
    GPtrArray *scopes[SEARCH_COUNT]; /* for each scope of that solver, the GPtrArray of what it was told */
    Z3_solver timed;                 /* one that has a time limit for its present problem */
    Z3_solver spoilt; /* one that ran out of steps: Z3 4.8.12 may crash if it is used again without a reset */
    GPtrArray *switches;     /* Z3's constants for tracking what a core uses */
    GPtrArray *assumed;      /* a Proof for each of the statement's axioms */
    GHashTable *definitions; /* a function's Declaration -> the Proof of its Define */
    GHashTable *tables;      /* and the Proof of its summary, or NULL if it is no table */
    GHashTable *companions;  /* Term -> the Proof that unfolds, skolemises or normalises it */
    GHashTable *clauses;     /* a universal -> what clause.c has made of it */
    GHashTable *axiom_of;    /* a universal -> its first Axiom */
    GHashTable *ranks;       /* a factor -> its place in the order of normal forms, from 1 */
    GPtrArray *axioms;       /* by number */
    GPtrArray *arithmetic;   /* the Proofs of the facts about products; empty until one is needed */
    GHashTable *lemmas;      /* a goal -> the last Proof of it from some facts */
    GHashTable *variables;   /* a fact -> the OP_LIST of its variables */
    bool unconfirmed;
};

/* Whether a formula may have to be used as true, as false, or both. */
typedef enum { AS_TRUE = 1, AS_FALSE = 2, AS_EITHER = 3 } Polarity;

/* All that the solver has to be told for some formulas to mean what they should. */
typedef struct {
    Engine *engine;
    GHashTable *seen; /* Term -> the polarities visited; from closure_start until closure_finish */
    bool exact;       /* products need no normal forms */
    bool is_folded;   /* predicates and quantifiers stay as they are */
    bool opens_tables, has_shut_table; /* those of which only the bounds are told at first */
    size_t unfoldings;                 /* of calls of functions that are not recursive */
    Proofs companions;                 /* facts that need no search */
    Terms universals;  /* quantified formulas to instantiate, and compound regions that occur as values */
    Terms comparisons; /* of integers, and divisions by numerals */
    Terms entries;     /* the integers that are looked up in maps */
    Terms bitwise;     /* operands first */
    Terms products, wraps, recursive_calls, opaque;
    Terms wanted_later, refperms; /* `later` goals, and the witnesses of `later` facts */
} Closure;

/* closure.c */
Closure closure_start(Engine *engine);
void closure_visit(Closure *closure, const Term *term, Polarity polarity);
bool closure_has(const Closure *closure, const Term *term, Polarity polarity);
/* Adds the instance and what it needs, and returns it. That of a region is the membership of one value. */
const Term *closure_instantiate(Closure *closure, const Term *universal, Terms values);
/* Adds a fact, without visiting it. */
void closure_add(Closure *closure, const Proof *fact);
void closure_finish(Closure *closure);
/* The Define of a function, or NULL if it has no body or its measure has not been shown to decrease. */
const Proof *definition_of(Engine *engine, const Declaration *function);

/* A Z3 quantifier that generates some instances of one universal, whose values are placeholders. */
typedef struct Axiom {
    unsigned number;
    const Term *variables;  /* OP_LIST of placeholders, those of enclosing quantifiers included */
    const Term *roots;      /* OP_LIST of each universal that it instantiates, then its OP_LIST of values */
    const Term *opaque;     /* OP_LIST of the opaque terms in it that depend on the variables */
    const Term *universals; /* OP_LIST of those that its instances give rise to */
    const Term *recursive_calls;
    bool nonlinear;
    Z3_ast formula;
    const struct Axiom *next; /* for the same universal */
} Axiom;

/* How reluctant Z3 is to use a trigger. */
typedef enum {
    WEIGHT_NONE,
    WEIGHT_SLIGHT,  /* instances of other facts may match it again */
    WEIGHT_LOOPING, /* an instance may match it again */
    WEIGHT_SPARE,   /* there are better ones, so it waits until those have given all that they can */
    WEIGHT_COUNT
} Weight;

/* clause.c: the body of a predicate or function that is not recursive, at this call; NULL for any other term. */
const Term *formula_unfolded(Kernel *k, const Term *formula);

/* axiom.c */
const Axiom *axioms_for(Engine *engine, const Term *universal);
/* For a fact whose triggers are known: `triggers` is an OP_LIST of alternative OP_LISTs over `variables`. */
void axiom_declare(Engine *engine, const Term *universal, Terms variables, const Term *triggers,
                   Weight weight);

/* trigger.c: adds OP_LISTs of terms that cover the variables, each with the anchor if there is one. False if none does. */
typedef struct {
    Terms by_weight[WEIGHT_COUNT];
} Triggers;
bool triggers_choose(Engine *engine, Terms formulas, Terms variables, const Term *anchor, Triggers *triggers);

/* match.c: adds each instance of a universal that has a quantifier or predicate of the goals word for word. */
void instances_match(Closure *closure, Terms goals);

/* polynomial.c: that the product equals its normal form; NULL if it is in it. */
const Proof *product_normal_form(Engine *engine, const Term *product);

/* tables.c: for a call of a constant table, an equation that is shorter than its definition, or else its bounds. NULL
 * for any other call. */
const Proof *table_summary(Engine *engine, const Term *call);

/* ground.c: NULL if the checker's solver is asked at once, and does not confirm it. */
const Proof *confirmed_lemma(Engine *engine, const char *name, Theory theory, Proofs premises,
                             const Term *conclusion);

/* ranges.c: if each universal only gives the range of a map's entries, puts its instances in its place. */
void ranges_instantiate(Closure *closure);

/* arithmetic.c */
enum { FACTS_ABOUT_PAIRS = 2 }; /* the last of arithmetic_facts: their instances grow as a square */
const GPtrArray *arithmetic_facts(Engine *engine);
/* multiply.c: adds comparisons multiplied by factors to the closure. */
void products_multiply(Closure *closure);

/* instances.c: adds the instances in Z3's proof to the closure, and to `congruences` what Z3 took for granted. */
void instances_collect(Closure *closure, Z3_ast proof, Proofs *congruences);
/* For a variable whose value does not matter. */
const Term *any_value(Kernel *k, const Type *type);

/* neighbours.c */
bool is_over_one_integer(const Term *universal);
void neighbours_instantiate(Closure *closure, Terms goals);

/* relevance.c */
/* The facts without those that only describe variables which nothing else mentions. */
Terms facts_reached(Engine *engine, Terms facts, const Term *goals);
/* Of a quantified fact that has been said again and again of later states, just the first and the last. */
Terms facts_current(Engine *engine, Terms facts);
/* In an order that depends neither on names nor on the order in which they were learnt. */
Terms facts_sorted(Kernel *k, Terms facts);
/* At most `most` of the facts, those nearest to the goal. */
Terms facts_near(Engine *engine, Terms facts, const Term *goal, size_t most);

/* solver.c */
unsigned weight_of(Weight weight);
/* A solver that has been told just these formulas. Its user may open further scopes, and need not close them. */
Z3_solver solver_open(Engine *engine, Search search, const GPtrArray *formulas);
void solver_limit_time(Engine *engine, Z3_solver solver,
                       unsigned milliseconds); /* until the next is opened */
void solver_tell(Engine *engine, Z3_solver solver, const Term *formula);
Z3_lbool solver_check(Engine *engine, Z3_solver solver, unsigned count, const Z3_ast *assumed);

/* query.c: one question, put by one method. */
typedef enum {
    PRODUCTS_OPAQUE,     /* with their normal forms, and instances of the small facts */
    PRODUCTS_MULTIPLIED, /* and the comparisons of their factors, multiplied by the other factors */
    PRODUCTS_REAL
} Products;
typedef struct {
    Search search; /* SEARCH_GROUND: by structure alone, with predicates and quantifiers left folded */
    Products products;
    bool neighbours; /* also instantiate at and around the integers that the goal is about */
    bool opens_tables;
} Method;
/* What a failed method has learnt. */
typedef struct {
    bool refuted, nonlinear, over_integers, has_shut_table;
    bool has_wrap;
    Terms bitwise;
    Terms recursive_calls; /* those under quantifiers too */
} Findings;
const Proof *query_prove(Engine *engine, const Context *context, const Term *goal, const char *name,
                         Method method, Findings *findings);
Findings query_sift(Engine *engine, const Context *context, Terms goals, Method method, bool *holds);

/* parts.c: formulas that together give this one, by the unfoldings and witnesses in `glue`. */
typedef struct {
    const Term *formula; /* `assumed ==> conclusion` */
    const Term *assumed, *conclusion;
    const Term *within; /* OP_LIST of the predicates that it is a part of, outermost first */
} Part;
GArray *parts_of(Engine *engine, const Context *context, const Term *formula, Proofs *glue);
/* A formula of the caller's as one that the engine can ask about. */
const Term *context_goal(Kernel *k, const Context *context, const Term *formula);

/* engine.c */
/* Quick tests that know nothing of bits. The first sets proved[i] for each goal that is seen to follow. */
void integers_sift(Engine *engine, const Context *context, Terms goals, bool *proved);
bool integers_hold(Engine *engine, const Context *context, const Term *goal);
Context context_knowing(Kernel *k, const Context *context, Proofs facts);

/* induction.c: `all variables. some of the facts ==> claim`, or NULL. */
const Proof *induction_prove(Engine *engine, const Context *context, Terms variables, const Term *measure,
                             const Term *claim, const char *name);
/* The same for a universal goal, on the measure of a recursive function that it calls. */
const Proof *induction_on_goal(Engine *engine, const Context *context, const Term *goal, const char *name);

/* framing.c: facts, by induction, that say where calls of a function in two heaps have the same value. */
Proofs framing_facts(Engine *engine, const Context *context, const Term *goal, Terms calls);

#endif
