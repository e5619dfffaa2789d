/* The whole path from a certificate's bytes to its verdict. */
#ifndef RELCERT_CERTIFICATE_H
#define RELCERT_CERTIFICATE_H

#include <sys/types.h>

#include <sha2.h>

#include "checker/smt/smt.h"
#include "proto/certificate.pb-c.h"

enum { FORMAT_VERSION = 2 }; /* the latest */

/* ---- decode.c */

/* The result is of a known format version, has a statement and a derivation, and holds no unknown field at any
 * level. `bytes` are its one usual encoding. Numbers and enum values in it are still unchecked. */
const Relcert__Certificate *certificate_decode(Kernel *k, const uint8_t *bytes, size_t size);

/* ---- claim.c matches the statement against the conclusions of a derivation. */

typedef struct {
    const Declaration *declaration;
    const Theorem *proof;
    const Declaration **assumptions; /* the axioms and hypotheses that it rests on, in order */
    size_t assumption_count;
} Claim;

/* A claim, or a recursive function, whose measure has to decrease. A statement is proved when all of these are. */
bool declaration_needs_proof(const Declaration *declaration);
/* Fails unless `proof` proves just what `declaration` needs, from assumptions that the statement declares. */
void claim_match(Kernel *k, const Declaration *declaration, const Theorem *proof);
/* Lists the declarations of its proof's assumptions and of the `shared` ones. */
void claim_list_assumptions(Kernel *k, Claim *claim, Terms shared);

/* ---- replay.c reads a certificate and replays its derivation. This does not yet make it valid. */

/* All of it lives in the kernel's memory. */
typedef struct {
    const char *statement; /* the canonical text */
    Claim *claims;
    size_t claim_count;
    Step *steps;
    const Theorem **conclusions;                                       /* of each step */
    size_t step_count, rule_counts[RULE_COUNT], quantified, nonlinear; /* the last two count lemmas */
} Replay;

/* `k` must be new. False if the certificate is malformed or a step or claim fails; k->failure says why,
 * and `replay` has nothing but the statement, if that is well formed. */
bool certificate_replay(Kernel *k, const uint8_t *bytes, size_t size, Replay *replay);

/* ---- verdict.c: check_replay, check_ask for each query, and then check_conclude. Nothing else makes a verdict
 * valid. */

typedef enum { VERDICT_UNDECIDED, VERDICT_UNREADABLE, VERDICT_INVALID, VERDICT_VALID, VERDICT_COUNT } Verdict;

/* SHA-256, in hexadecimal. */
typedef char Digest[SHA256_DIGEST_STRING_LENGTH];

/* A script that the solvers must find unsatisfiable. It stands for all the lemmas that give this script. */
typedef struct Query {
    const char *name, *script; /* the name is that of the first of those lemmas */
    size_t lemma_count;        /* 0 for the one that only tests the solver */
    const Name *digest;        /* of the script */
    Reply reply;
    const char *solver;    /* the one that gave the reply */
    _Atomic bool unwanted; /* the verdict no longer depends on it, so its solver is not waited for */
    struct Query *next;
} Query;

/* Starts as {0}, but for on_query. */
typedef struct Check {
    /* If set, it is told of each query, which can then be asked at once. */
    void (*on_query)(struct Check *check);
    Verdict verdict;
    char reason[2048]; /* why it is not valid, in untrusted text; empty while nothing is wrong */
    Digest file_digest;
    Kernel *kernel;
    double kernel_seconds, solver_seconds; /* the second is for whoever asks to add to */
    Query *queries, *last_query;           /* in the order of the steps */
    size_t query_count;                    /* of those that stand for lemmas */

    bool replayed; /* the rest is set only if so */
    Replay replay;
    Digest digest;        /* of the statement */
    const Query *culprit; /* the one that the reason is about, if any */
} Check;

/* Needs a stack of KERNEL_STACK_BYTES. Free check->kernel afterwards. */
void check_replay(Check *check, const uint8_t *bytes, size_t size);
/* Records a reason against the certificate, unless there is one already. Nothing makes it valid afterwards. */
void check_refuse(Check *check, Verdict verdict, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Asks each solver until one gives no answer. The reply is unsat only if all of theirs are, and unknown if two
 * disagree. Different queries may be asked at once, of different solvers. */
void check_ask(Query *query, Solver *solvers, size_t solver_count);
/* Whether this reply settles the verdict, so that later queries need not be asked. */
bool query_settles(const Query *query);
void check_conclude(Check *check);

#endif
