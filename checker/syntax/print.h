/* Prints source terms and the statement as .rel text. The text is canonical: it parses back to the same
 * statement, and no two sealed statements with different meanings print alike. */
#ifndef RELCERT_PRINT_H
#define RELCERT_PRINT_H

#include "checker/syntax/statement.h"

void print_type(Kernel *k, Text *out, const Type *type);
/* A source expression or formula, on one line. */
void print_expression(Kernel *k, Text *out, const Term *expression);
/* One line for each command, each indented by `indent` levels and ended by a newline. */
void print_command(Kernel *k, Text *out, const Term *command, unsigned indent);
void print_statement(Kernel *k, Text *out);

#endif
