/* The state of a proof: of the file, of one attempt at a contract, and of one running body.
 *
 * All lists are in the kernel's scratch memory, which is released after each attempt. An attempt that cannot go
 * on records a Failure and leaves through kernel_fail. */
#ifndef RELCERT_PROVER_H
#define RELCERT_PROVER_H

#include "prover/derive/base/marks.h"
#include "prover/search/planner.h"
#include "prover/smt/engine.h"

/* Why something has to be proved. */
typedef enum {
    FOR_CORRECTNESS,
    FOR_SAFETY,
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

/* A loop that an attempt has entered, and the guesses at its invariant that held. */
typedef struct Loops {
    Place place;
    const Term *found; /* an OP_LIST of source formulas */
    const struct Loops *earlier;
} Loops;

/* What got stuck. All of it lasts as long as the kernel. */
typedef struct {
    Obligation obligation; /* `what` is NULL until something has failed */
    Miss miss;             /* over the state; its conclusion is NULL if the failure was not the solver's */
    const Term *facts, *variables, *values, *entry_values; /* OP_LISTs */
    const Term *guess; /* the planner's, if it was one of those that could not be proved */
    const Term *fault; /* the rigid condition, if it was that the right side does not fault */
    const Loops *loops;
    const char *note;
    bool relational;
    size_t progress; /* how many obligations had been met */
} Failure;

typedef struct Attempt Attempt;
typedef struct Inlined Inlined;
typedef struct Path Path;
typedef struct Prover Prover;
typedef struct Spec Spec;

/* A callee is proved when a call first needs it. These are the only calls from a layer to those above it. */
typedef struct {
    /* Proves a declared spec, if it is new. */
    void (*declared)(Prover *prover, Spec *spec);
    /* What a routine without clauses or recursion needs and does, as far as its body shows in any context. */
    Spec *(*summary)(Attempt *attempt, const Term *routine, Marks marks);
    /* A contract for a recursion, from the guesses that hold of these calls. */
    Spec *(*inferred)(const Path *path, const Term *const calls[2], Side side, Marks marks);
    /* The same for a recursive call on one side, and on the other a block that starts with a loop. */
    Spec *(*against_loop)(const Path *path, const Block *tail, Side looping, const Term *const commands[2]);
} Callees;

struct Prover {
    Program *program;
    Kernel *k;
    Engine *engine;
    const Callees *callees;
    void (*announce)(const char *activity); /* says what is being done */
    bool suggests;          /* suggestions are wanted, so it is worth some time to shorten them */
    size_t theorem;         /* the index of the claim being worked on: later theorems may not be used */
    uint32_t serial;        /* of the last logical variable */
    Failure failure;        /* the latest */
    GHashTable *settled;    /* a claim's or function's Declaration, or a LemmaDecl -> its Proof, or NULL */
    GHashTable *routines;   /* OP_ROUTINE -> RoutineInfo */
    GHashTable *called;     /* the Declarations of the procs that some body calls or some side links */
    GHashTable *meanings;   /* a name -> the OP_LIST of the values that it may stand for */
    GHashTable *ranges;     /* an integer value -> its bounds, or NULL */
    GHashTable *specs;      /* a key term -> Spec */
    GPtrArray *open_specs;  /* those being proved, outermost first */
    GPtrArray *provisional; /* those whose proofs assume an open one */
    GHashTable *theorems;   /* the OP_SPLIT of two routines -> GPtrArray of their Declarations */
    GHashTable *likenesses; /* the OP_SPLIT of two routines -> their likeness_plan */
    GHashTable *mirrored;   /* LemmaDecl -> its Proof for the right side */
};

/* The same code runs in three modes. The kernel accepts any lemma for now, so all three build a derivation. */
typedef enum {
    CERTIFY, /* each obligation is proved */
    SKETCH,  /* obligations are taken for granted, and guesses are tested */
    SURVEY   /* nothing is guessed or tested: it only shows what a command touches and needs */
} Mode;

/* What an attempt may do beyond following the hints. Each can lose a proof as well as find one, or costs time. */
enum {
    WITH_GUESSES = 1,    /* ask the planner for invariants and contracts */
    WITH_PAIRS = 2,      /* let the ghost grow although the postcondition speaks of the first refperm alone */
    WITH_INLINING = 4,   /* follow calls into their bodies */
    WITH_RESTORING = 8,  /* let what `writes` leaves out be written, and show that it is restored */
    WITH_CROSSING = 16,  /* relate the calls inside a split, in any order */
    WITH_CONTRACTS = 32, /* let a theorem's postcondition rest on the contracts of its own two procs */
    WITH_LIKENESS = 64,  /* take plans and guesses from likeness.h, and not from the planner */
    WITH_DOOM = 128,     /* where the right side may fault, show that the excused left one does later */
    WITH_EXHAUSTION = 256, /* run loops and recursions out */
    WITH_TAILS = 512       /* relate what is left of a loop to a recursive call */
};
typedef unsigned Methods;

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

struct Attempt {
    Prover *prover;
    Planner *planner;
    Methods methods;
    Budget budget;
    Mode mode;
    Survey *survey;         /* in SURVEY mode */
    GHashTable *refuted;    /* a loop's key -> which of its guesses are known not to be invariant */
    bool *unsettled;        /* while a nest of loops is sketched: set if a guess fails anywhere in it */
    Terms dropped;          /* guesses that passed the quick test, but for which no lemma was found */
    const Inlined *inlined; /* the calls being followed, innermost first */
    const Loops *loops;     /* latest first */
    Terms standing;         /* conjuncts of the claim's contract, which may well hold on the way too */
    const GArray *offered;  /* of Located: the invariants that the theorem offers to every loop; or NULL */
    size_t inlinings, peeled, dooms, progress;
    const char *note;
};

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
    Marks marks;            /* that its judgment has to have */
    bool grows;             /* hints speak of the refperm as grown so far */
    bool own_hints[2];      /* its hints must hold, and are not merely tried */
    bool is_long;           /* enough so that equal values are worth merging as they arise */
} Activation;

/* A prover has nothing to work with until prover_start, which may fail the kernel. */
Prover *prover_new(Program *program, const Callees *callees);
void prover_start(Prover *prover, Confirms *confirms, void *data);
void prover_free(Prover *prover);

/* Runs `action`; if it fails, prover->failure says why. */
bool prover_try(Prover *prover, void (*action)(Kernel *k, void *data), void *data);
/* These leave for the nearest prover_try. */
_Noreturn void prover_fail(Prover *prover, Failure failure);
_Noreturn void attempt_fail(Attempt *attempt, Obligation obligation);
/* A lemma outside any body, where the context's values stand for its variables. It fails if there is none. */
const Proof *prover_demand(Prover *prover, const Context *context, const Term *formula,
                           Obligation obligation);
/* Keeps the failure that got furthest. */
void failure_keep(Failure *best, const Failure *latest);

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
