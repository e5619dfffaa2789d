# In every test, a request that Z3 refuses ends the prover: see prover/support/z3_context.h.
unit e2e fuzz: export RELCERT_STRICT = 1
