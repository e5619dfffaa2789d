#include "prover/record/lemmas.h"

#include "checker/smt/smt.h"

static bool is_confirmed(Kernel *k, const Proof *step, bool (*confirms)(void *data, const char *script),
                         void *data)
{
    const Allocation *mark = k->scratch;
    const Term *given = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < step->premise_count; i++)
        given = term_and(k, given, step->premises[i]->says->fact);
    Text script = {0};
    lemma_script(k, &script,
                 &(Lemma){.formula = term_implies(k, given, step->says->fact), .theory = step->step.theory});
    const bool confirmed = confirms(data, script.bytes);
    scratch_release(k, mark);
    return confirmed;
}

const char *proof_unconfirmed_lemma(Kernel *k, const Proof *proof, GHashTable *seen,
                                    bool (*confirms)(void *data, const char *script), void *data)
{
    if (g_hash_table_contains(seen, proof))
        return NULL;
    for (size_t i = 0; i < proof->premise_count; i++) {
        const char *name = proof_unconfirmed_lemma(k, proof->premises[i], seen, confirms, data);
        if (name)
            return name;
    }
    if (proof->step.rule == RULE_LEMMA && !is_confirmed(k, proof, confirms, data))
        return proof->step.name;
    g_hash_table_add(seen, (void *)proof);
    return NULL;
}
