/* The only ways in which text from a certificate gets into the page. Each escapes it. */
#ifndef RELCERT_HTML_H
#define RELCERT_HTML_H

#include "prover/view/view.h"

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

#endif
