/* The state of a proof: of the file, of one attempt at a contract, and of one running body.
 *
 * All lists are in the kernel's scratch memory, which is released after each attempt. An attempt that cannot go
 * on records a Failure and leaves through kernel_fail. */
#ifndef RELCERT_PROVER_H
#define RELCERT_PROVER_H

#include "prover/derive/prove.h"
#include "prover/search/planner.h"
#include "prover/smt/engine.h"

/* Why something has to be proved. */
typedef enum {
    FOR_CORRECTNESS,
    FOR_ENTRY,
    FOR_INVARIANT,
    FOR_LEMMA,
    FOR_ALIGNMENT,
    FOR_TERMINATION,
    FOR_WRITES,
    FOR_READS,
    FOR_FRAME,
    FOR_HINT
} Purpose;
typedef struct {
    const char *what; /* names the lemma, and the failure: "invariant kept" */
    Place place;
    Purpose purpose;
} Obligation;

/* What got stuck. All of it lasts as long as the kernel. */
typedef struct {
    Obligation obligation; /* `what` is NULL until something has failed */
    const Term *formula;   /* over the state; NULL if the failure was not the solver's */
    const Term *goal, *facts, *variables, *values, *entry_values; /* the last four are OP_LISTs */
    const char *note;
    bool relational, unconfirmed;
    size_t progress; /* how many obligations had been met */
} Failure;

typedef struct {
    Program *program;
    Kernel *k;
    Engine *engine;
    const Listener *listener;
    const char *claim;      /* the one being worked on */
    size_t theorem;         /* its index: later theorems may not be used */
    uint32_t serial;        /* of the last logical variable */
    Failure failure;        /* the latest */
    GHashTable *routines;   /* OP_ROUTINE -> RoutineInfo */
    GHashTable *called;     /* the Declarations of the procs that some body calls or some side links */
    GHashTable *meanings;   /* a name -> the OP_LIST of the values that it may stand for */
    GHashTable *ranges;     /* an integer value -> its bounds, or NULL */
    GHashTable *specs;      /* a key term -> Spec */
    GPtrArray *open_specs;  /* those being proved, outermost first */
    GPtrArray *provisional; /* those whose proofs assume an open one */
    GHashTable *theorems;   /* the OP_SPLIT of two routines -> GPtrArray of their Declarations */
    GHashTable *lemmas[2];  /* LemmaDecl -> Proof, for each side */
    const Proof *absurdity; /* all b. false ==> b */
    bool is_inconsistent;   /* the axioms are */
} Prover;

/* The same code runs in three modes. The kernel accepts any lemma for now, so all three build a derivation. */
typedef enum {
    CERTIFY, /* each obligation is proved */
    SKETCH,  /* obligations are taken for granted, and guesses are tested */
    SURVEY   /* nothing is guessed or tested: it only shows what a command touches and needs */
} Mode;

/* How an attempt goes about it. Each is tried only after an attempt without it has failed for want of it. */
typedef struct {
    bool guesses;  /* ask the planner for invariants and contracts */
    bool inlining; /* follow calls into their bodies */
    bool thorough; /* let the solver search at length before an obligation counts as failed */
    bool pairs;    /* let the ghost grow although the postcondition speaks of the first refperm alone */
    bool restores; /* let what `writes` leaves out be written, and show that it is restored */
    bool crosses;  /* relate the calls inside a split, in any order */
} Tactic;

typedef struct Inlined Inlined;
typedef struct Path Path;
typedef struct Spec Spec;
enum { MAX_DROPPED = 4 };

/* What a survey collects. */
typedef struct {
    uint32_t serial;  /* later logical variables are no part of the surveyed command's first state */
    Terms accesses;   /* effect entries with rigid regions */
    bool classifies;  /* find a region of the first state for each access that does not name one */
    Terms candidates; /* for that: regions of the first state */
    bool defers;      /* collect in `needs` the obligations about the first state alone */
    size_t first_facts;
    Terms needs;
} Survey;

typedef struct {
    Prover *prover;
    Planner *planner;
    Spec *untested; /* the claim being proved, until it has had a quick look for a counterexample */
    Tactic tactic;
    Mode mode;
    Survey *survey;         /* in SURVEY mode */
    GHashTable *refuted;    /* a loop's key -> which of its guesses are known not to be invariant */
    const Inlined *inlined; /* the calls being followed, innermost first */
    size_t inlinings, progress;
    const char *note;
    Tactic wanted;       /* what might have helped */
    const Term *proving; /* the guess whose obligation is being proved, or NULL */
                         /* Guesses that passed the quick test, but for which no lemma was found. */
    const Term *dropped[MAX_DROPPED];
} Attempt;

/* One running body, or a pair of them. */
typedef struct {
    const Term *routine[2]; /* that runs on each side, or NULL */
    Scope scope;            /* of its hints */
    Terms variables;        /* every state variable in view */
    const Path *outer;      /* where the view is narrowed: the path that has the other variables' values */
    Terms entry_values;     /* their values on entry */
    Terms allowed;          /* effect entries, with rigid regions, that bound what it may do */
    Terms restored;         /* formulas that say that what may not be written is as it was on entry */
    Terms landmarks;        /* the conjuncts of its contract, which may well hold on the way too */
    bool total;             /* loops and calls must end */
    bool grows;             /* hints speak of the refperm as grown so far */
    bool own_hints[2];      /* its hints must hold, and are not merely tried */
    bool is_long;           /* enough so that equal values are worth merging as they arise */
} Activation;

/* Runs `action`; if it fails, prover->failure says why. */
bool prover_try(Prover *prover, void (*action)(Kernel *k, void *data), void *data);
/* These leave for the nearest prover_try. */
_Noreturn void prover_fail(Prover *prover, Failure failure);
_Noreturn void attempt_fail(Attempt *attempt, Obligation obligation);
/* A failure of the solver's, outside any body. In the goal, the values stand for the variables. */
Failure failure_of_goal(Kernel *k, Obligation obligation, const Term *goal, Terms facts, Terms variables,
                        Terms values);
/* Keeps the failure that got furthest. */
void failure_keep(Failure *best, const Failure *latest);

/* Tells the listener what is being done for the present claim. */
void prover_announce(const Prover *prover, const char *activity);
/* The theorems and hypotheses about two routines, in order; NULL if there is none. */
const GPtrArray *prover_theorems(const Prover *prover, const Term *left, const Term *right);
/* A new logical variable with the name, side and type of `like`. */
const Term *variable_new(Prover *prover, const Term *like);
/* The meaning of a guess, or NULL if it is ill formed in this scope. */
const Term *meaning_if_any(Kernel *k, const Scope *scope, Side side, const Term *source);
/* Whether a rigid term is about the surveyed command's first state alone. */
bool survey_knows(Kernel *k, const Survey *survey, const Term *term);

/* Strings that last as long as the kernel. A formatted one is cut short if it is long. */
const char *text_format(Kernel *k, const char *format, ...) G_GNUC_PRINTF(2, 3);
const char *text_keep(Kernel *k, const char *text);
const char *lemma_name(Kernel *k, Obligation obligation);

#endif
