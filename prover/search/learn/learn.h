/* Turns templates and the rows of a sheet into guesses: the templates that no row refutes, equations, bounds
 * and congruences, and then the same under each condition. */
#ifndef RELCERT_SEARCH_LEARN_H
#define RELCERT_SEARCH_LEARN_H

#include "prover/search/runs/sheet.h"
#include "prover/search/templates/templates.h"

/* An empty sheet with the columns that the templates need. */
Sheet *learn_sheet(const Templates *t);
/* Relational formulas, likeliest first. A sheet without rows refutes nothing. */
Terms learn_guesses(const Templates *t, const Sheet *sheet);

#endif
