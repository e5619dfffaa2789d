/* Forward symbolic execution that leaves a derivation behind.
 *
 * The assertion at each point is `facts && x1 == v1 && ... && xn == vn`, with rigid facts and values. So a
 * command changes a few values, and the steps between commands need Chain and never the solver. A value that no
 * term describes gets a new logical variable, which the Exists rule removes when the path is closed. */
#ifndef RELCERT_PATH_H
#define RELCERT_PATH_H

#include "prover/derive/base/prover.h"

typedef struct Leg Leg;

/* A path that has been forked must not gain a fact until the fork has gained its last: they share one list. */
struct Path {
    Attempt *attempt;
    Prover *prover; /* the attempt's, and its kernel */
    Kernel *k;
    Activation *activation;
    Side side; /* of the judgment being built */
    Terms facts;
    const Term *all, *since; /* the conjunction of the facts, and of those since the fork */
    Terms values;            /* of the activation's variables */
    const Term *ghost[2];    /* the refperm as grown so far */
    Terms refperms;          /* every pair of maps that has been the ghost since the fork */
    Terms opened;            /* the logical variables made since the fork */
    const Leg *last;
    uint64_t key; /* identifies the way here, from one pass over the code to the next */
};

/* How the variables that a formula left open were named. */
typedef struct {
    Terms variables, witnesses;
    Proofs facts;
} Opening;

Path path_start(Attempt *attempt, Activation *activation, Side side);
/* `where` and `which` tell it from the other forks of this path. */
Path path_fork(const Path *path, Side side, const void *where, unsigned which);

/* A term with the state variables replaced by their values here, or by those on entry. */
const Term *path_value(const Path *path, const Term *formula);
const Term *path_first_value(const Path *path, const Term *formula);
/* The term with its value in place of each variable that narrow.h has taken out of view. */
const Term *path_pinned(const Path *path, const Term *term);
void path_set(Path *path, const Term *variable, const Term *value);
const Term *path_assertion(const Path *path);
/* The assertion without the equations of `changed`; and that without the facts. */
const Term *path_frame(const Path *path, Terms changed);
const Term *path_equations(const Path *path, Terms changed);
/* The formula with the path's own logical variables bound. *lemma is that the assertion implies it. */
const Term *path_postcondition(const Path *path, const Term *formula, const Proof **lemma);
Context path_context(const Path *path);
void path_add_fact(Path *path, const Term *fact);

/* A hint's meaning here, with old() read on entry. It still speaks of the first refperm. */
const Term *path_hint(const Path *path, Side side, const Term *source);
/* The same for a guess; NULL if it speaks of something that is not in view. */
const Term *path_guess(const Path *path, Guess guess);
/* The formula with the ghost in place of the refperm. */
const Term *path_at_ghost(const Path *path, const Term *formula);
/* Whether the ghost is more than the first refperm. Only a path of both sides has one. */
bool path_has_paired(const Path *path);
/* Those that a judgment about both sides, or about one alone as if it were the left, has to have. */
Marks path_marks(const Path *path, Side side);
/* The meaning of an expression in a command. */
const Term *path_expression(const Path *path, Side side, const Term *source);

/* The legs of a path. Each starts where the last one ended. */
void path_add_step(Path *path, const Proof *judgment); /* from the present assertion */
void path_add_weakening(Path *path, const Term *from, const Proof *lemma);
/* Assumes, on each excused side that has a command here, that its first action does not fault. The next step has to
 * be about those commands. */
void path_excuse(Path *path, const Term *const commands[2]);

/* From `reached` to the present assertion, by way of the opening. */
void path_arrive(Path *path, const Term *reached, const Opening *opening);
/* `reached ==> assertion`, with the variables of the opening bound. */
const Proof *opening_lemma(Kernel *k, const Term *reached, const Term *assertion, const Opening *opening);

/* opening.c */
typedef enum {
    NAME_CHANGED,           /* each by a new variable, unless the news defines it */
    NAME_BY_ENTRY,          /* each by its OP_ENTRY */
    WITHOUT_WELL_FORMEDNESS /* as the first, but the new values are not said to be well formed */
} Naming;
/* Gives the changed variables new values, and adds what `news` says of them to the facts. It adds no leg. */
Opening path_open(Path *path, const Term *news, Terms changed, Naming naming);
/* The same, from `reached`, whose conjuncts are `news` and the path's frame. */
Opening path_advance(Path *path, const Term *reached, const Term *news, Terms changed, Naming naming);

/* Uses t for the value v wherever a fact, from number `first` on, says `v == t`. */
void path_share(Path *path, size_t first);
/* Gives a value a name, so that lemmas about it need not spell it out. */
void path_name(Path *path, const Term *name, const Term *value);

/* The judgment from the path's start to `post`, given `assertion ==> post`. */
const Proof *path_close(const Path *path, const Term *post, const Proof *lemma);
/* The judgment from the fork's start to all that it knows. */
const Proof *path_seal(const Path *fork);
/* Takes over the facts and the ghost of a fork. */
void path_learn(Path *path, const Path *fork);
/* Goes on from where a sealed fork ends. */
void path_adopt(Path *path, const Path *fork);

#endif
