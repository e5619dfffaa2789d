/* A notation for the kernel's tests. Unlike .rel text, it can write core terms, derivations, and what is ill formed.
 *
 * A form is a word, (word forms...), a list [forms...] or a set {forms...}. A word is base.name#number:type' and
 * all but its base is optional; the ' means the right side. At the top level, (let WORD form) abbreviates a form.
 *
 * Types      int bool rgn ref, a declared name, T* for T[], map/T, cells/T, table/T, and ranges such as u8
 * Variables  x: a source name in a statement or command, a state variable elsewhere; $x: logical; @x: on entry.
 *            Also alloc, pi (the refperm), a field's name and elems (of int[]). Unless it is given, the type goes
 *            by the first letter: a int[], b c bool, o p q Node, r rgn, t List, and otherwise int
 * Terms      an operator's name in lower case, or its usual symbol; (f x) for what f declares; (.f p); (`f r);
 *            (all [$x] P), (some [$x] P); (rd x), (wr f region); (source e), (core e) to change the layer;
 *            (L e), (R e), (B e): the meaning of a source term on the left, on the right, or of both sides;
 *            (wf x), (body routine), (claim name), (decreases f), (at quantified values...): the kernel's own;
 *            (pre K), (post K): of a contract or a derivation
 * Statements (kind name:type [parameters] [results] key value ...), the keys being a Declaration's fields
 * Steps      (Rule premises... arguments...); Lemma#1 is nonlinear, Lemma#2 quantified and Lemma#4
 *            about bits. Conseq:left, :right or :either excuses faults; a declaration has unless:left likewise
 * Judgments  (Fact P), (Left C P Q), (Right C P Q), (Both CC P Q), then any of [effects...], total, follows,
 *            excused:left and (assuming K...). They state an expected conclusion, or stand in for a premise
 * Tactics    (Weaken D P Q facts...): Conseq, with its lemmas. (Body K D facts...): Var, then Conseq to K. */
#ifndef RELCERT_NOTATION_H
#define RELCERT_NOTATION_H

#include "prover/record/certificate.h"

typedef struct Form {
    char bracket;     /* that it opens with; 0 for a word */
    const char *word; /* empty for a list or set */
    const struct Form *first, *next;
} Form;

/* The parts of a word. */
typedef struct {
    const char *base, *name, *type; /* the last two are NULL when left out */
    uint32_t number;
    Side side;
} Word;

typedef struct {
    Kernel *k;
    const Form *abbreviations; /* each has the abbreviated form as its first */
    bool forging;              /* a step that the kernel refuses is recorded all the same */
} Notation;

/* The top-level forms, without the abbreviations. All memory is the kernel's. */
const Form *forms_read(Notation *n, const char *text);
const Form *form_expanded(const Notation *n, const Form *form);
Word word_split(Kernel *k, const char *text);
/* The sides that the word's type names, each as 1 << side. */
unsigned word_sides(Word word);

const Type *notation_type(Kernel *k, const char *text);
const Term *notation_term(Notation *n, const Form *form, bool source);
/* Declares, fills in and seals. */
void notation_statement(Notation *n, const Form *forms);
bool form_is_derivation(const Notation *n, const Form *form);
const Proof *notation_derivation(Notation *n, const Form *form);

#endif
