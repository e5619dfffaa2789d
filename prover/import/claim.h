/* The claims about a C file or two, and their statement in .rel. */
#ifndef RELCERT_IMPORT_CLAIM_H
#define RELCERT_IMPORT_CLAIM_H

#include "prover/import/translate/translate.h"

/* What holds of a named block in every first state: `map[block]`, or with an offset, `map[block][offset]`. */
typedef struct {
    const char *map;
    int64_t block, offset; /* the offset is negative if there is none */
    Expr value;
} Fact;

typedef struct {
    const Symbol *functions[2];
    GPtrArray *secrets; /* for constant time, the names of parameters; else NULL */
    const Remark *refusal;

    /* If it is not refused: */
    const char *theorem;
    Routine *routines[2];
    Table *reach[REACH_KINDS];
    GPtrArray *facts;
    GPtrArray *clauses;  /* of Line */
    GPtrArray *warnings; /* of Remark */
} Claim;

/* claim.c. Translates all that the claims need, and gives each its clauses or its refusal. */
void claims_translate(Job *job, const GPtrArray *claims, bool is_run);
/* clauses.c */
bool claim_is_secret(const Claim *claim, const Symbol *parameter);
const char *fact_cell(const Fact *fact);
void claim_write_facts(Job *job, Claim *claim);
void claim_write_clauses(Job *job, Claim *claim);
/* print.c. The whole statement, as Lines; `procs` gets the Routines that it has. */
GPtrArray *statement_lines(Job *job, const GPtrArray *claims, bool is_run, GPtrArray *procs);
/* describe.c. Prints it for relprove, with what that needs to speak C. */
void describe(const GPtrArray *claims, const GPtrArray *lines, const GPtrArray *procs, const GPtrArray *flags,
              const GPtrArray *warnings);

#endif
