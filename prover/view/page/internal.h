/* The parts of the page. */
#ifndef RELCERT_PAGE_INTERNAL_H
#define RELCERT_PAGE_INTERNAL_H

#include "prover/view/view.h"

/* ---- assets.c: the page's style sheet and script. Neither holds anything from a certificate. */

extern const char PAGE_STYLE[];
/* It opens and closes steps. The page can be read without it. */
extern const char PAGE_SCRIPT[];

/* ---- html.c: the only ways in which text from a certificate gets into the page. Each escapes it. */

/* Any bytes, on one line. */
void html_text(GString *page, const char *text);
/* A term, cut after about `limit` bytes. */
void html_term(GString *page, const View *view, const Term *term, size_t limit);
/* The conjuncts of a formula as a list, cut after about `limit` bytes in all. Where some speak of the state,
 * those that do not are folded away. */
void html_conjuncts(GString *page, const View *view, const Term *formula, size_t limit);
/* The same, but what only ties the state to earlier values is folded away too. */
void html_invariant(GString *page, const View *view, const Term *formula, size_t limit);
/* A link to a step of the derivation, by its index. */
void html_step_link(GString *page, const char *label, size_t step);

/* ---- alignment.c: the programs of a claim side by side, as its derivation aligns them, with each loop's invariant in place.
 * A certificate has no hints, so both are read off the steps. */

/* Appends a table for the claim's own code, and one for each callee that it proves. `drawn` has a flag for each
 * step, and keeps a callee from being drawn again for a later claim. */
void alignment_render(GString *page, const View *view, const Claim *claim, bool *drawn);

/* ---- derivation.c: the steps of a derivation on the page, as nested elements that a reader can open. */

/* `entries` is one tree of outline_derivation. */
void derivation_render(GString *page, const View *view, const GArray *entries);

#endif
