/* The plain types in Z3. A datatype is declared when it is first needed, with those that it holds, so Z3 hears of no
 * other, nor of any name that the user chose. */
#ifndef RELCERT_Z3_PLAIN_H
#define RELCERT_Z3_PLAIN_H

#include <glib.h>
#include <z3.h>

#include "checker/syntax/statement.h"

/* `sorts` belongs with the context: it maps a Type to its Z3_sort, and gains the datatypes. Under NULL, it
 * may have another sort for the integers. */
Z3_sort z3_plain_sort(Z3_context z3, GHashTable *sorts, const Type *type);
Z3_func_decl z3_constructor(Z3_context z3, GHashTable *sorts, const Declaration *constructor);
/* What an OP_CONSTRUCT, OP_IS or OP_SELECT applies. */
Z3_func_decl z3_datatype_function(Kernel *k, Z3_context z3, GHashTable *sorts, const Term *term);

#endif
