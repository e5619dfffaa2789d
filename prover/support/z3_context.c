#include "prover/support/z3_context.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned refusals;

static void on_error(Z3_context z3, Z3_error_code code)
{
    const char *message = Z3_get_error_msg(z3, code);
    if (code == Z3_EXCEPTION && (strstr(message, "canceled") || strstr(message, "resource limit")))
        return;
    if (!refusals++)
        fprintf(stderr, "relprove: warning: Z3 refused a request, so a result may be missed: %.*s\n",
                (int)strcspn(message, "\n"), message);
    if (getenv("RELCERT_STRICT"))
        abort();
}

Z3_context z3_context_new(bool with_proofs)
{
    Z3_toggle_warning_messages(false);
    Z3_config config = Z3_mk_config();
    if (with_proofs)
        Z3_set_param_value(config, "proof", "true");
    Z3_context z3 = Z3_mk_context(config);
    Z3_del_config(config);
    Z3_set_error_handler(z3, on_error);
    return z3;
}

unsigned z3_refusals(void)
{
    return refusals;
}

void z3_configure(Z3_context z3, Z3_solver solver, const Z3Setting *settings)
{
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    for (const Z3Setting *setting = settings; setting->name; setting++) {
        Z3_symbol name = Z3_mk_string_symbol(z3, setting->name);
        switch (setting->kind) {
        case Z3_NUMBER: Z3_params_set_uint(z3, params, name, (unsigned)setting->value); break;
        case Z3_FLAG: Z3_params_set_bool(z3, params, name, setting->value != 0); break;
        case Z3_FRACTION: Z3_params_set_double(z3, params, name, setting->value); break;
        }
    }
    Z3_solver_set_params(z3, solver, params);
    Z3_params_dec_ref(z3, params);
}

Z3_solver z3_solver_keep(Z3_context z3, Z3_solver solver, unsigned steps)
{
    Z3_solver_inc_ref(z3, solver);
    z3_configure(z3, solver, (Z3Setting[]){{"rlimit", Z3_NUMBER, steps}, {"ctrl_c", Z3_FLAG, false}, {0}});
    return solver;
}
