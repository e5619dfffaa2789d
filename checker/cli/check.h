/* The whole path from a certificate's bytes to its verdict: check_replay, then check_ask for each query, then
 * check_conclude. Nothing else makes a verdict valid. */
#ifndef RELCERT_CHECK_H
#define RELCERT_CHECK_H

#include <sys/types.h>

#include <sha2.h>

#include "checker/certificate/replay.h"
#include "checker/smt/solver.h"

typedef enum { VERDICT_UNDECIDED, VERDICT_UNREADABLE, VERDICT_INVALID, VERDICT_VALID, VERDICT_COUNT } Verdict;

/* SHA-256, in hexadecimal. */
typedef char Digest[SHA256_DIGEST_STRING_LENGTH];

/* A script that the solvers must find unsatisfiable. It stands for all the lemmas that give this script. */
typedef struct {
    Interned link;
    const char *name, *script; /* the name is that of the first of those lemmas */
    Digest digest;             /* of the script */
    Reply reply;
    const char *solver; /* the one that gave the reply */
    double seconds;
} Query;

/* Starts as {0}. */
typedef struct {
    Verdict verdict;
    char reason[2048]; /* why it is not valid, in untrusted text; empty while nothing is wrong */
    Digest file_digest;
    Kernel *kernel;
    double kernel_seconds;

    bool replayed; /* the rest is set only if so */
    Replay replay;
    Digest digest; /* of the statement */
    Query *queries;
    size_t query_count, lemma_count;
    const Query *culprit; /* the one that the reason is about, if any */
} Check;

/* Needs a stack of KERNEL_STACK_BYTES. */
void check_replay(Check *check, const uint8_t *bytes, size_t size);
/* Records a reason against the certificate, unless there is one already. Nothing makes it valid afterwards. */
void check_refuse(Check *check, Verdict verdict, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Asks each solver until one does not confirm. Different queries may be asked at once, of different solvers. */
void check_ask(Query *query, Solver *solvers, size_t solver_count);
/* Whether this reply settles the verdict, so that later queries need not be asked. */
bool query_settles(const Query *query);
void check_conclude(Check *check);
void check_free(Check *check);

#endif
