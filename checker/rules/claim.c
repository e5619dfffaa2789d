#include "checker/rules/claim.h"

#include "checker/rules/families.h"

bool declaration_needs_proof(const Declaration *declaration)
{
    return declaration->recursive || declaration_is_claim(declaration);
}

static const Declaration *declaring(Kernel *k, const Term *assumption)
{
    for (const Declaration *d = k->declarations; d; d = d->next) {
        kernel_spend(k, 1);
        if (d->assumption == assumption)
            return d;
    }
    kernel_fail(k, "its proof rests on an assumption that the statement does not declare");
}

static void match_contract(Kernel *k, const Judgment *proved, const Declaration *claim)
{
    const Term *contract = contract_of(k, claim), *const *part = contract->child;
    REQUIRE(k, !proved->fact && proved->run[LEFT] == part[LEFT] && proved->run[RIGHT] == part[RIGHT],
            "its proof is about other procs");
    REQUIRE(k, proved->pre == part[CONTRACT_PRE], "its proof has another precondition");
    REQUIRE(k, proved->post == part[CONTRACT_POST], "its proof has another postcondition");
    REQUIRE(k, effects_are_listed(k, proved->effects, part[CONTRACT_EFFECTS]), "its proof has other effects");
    REQUIRE(k, proved->total || !claim->clauses.terminates, "its proof does not show termination");
}

void claim_match(Kernel *k, const Declaration *declaration, const Theorem *proof, bool *used)
{
    const Judgment *proved = theorem_says(proof);
    if (declaration->recursive)
        REQUIRE(k, proved->fact == condition_decreases(k, declaration),
                "its proof does not show that its measure decreases");
    else
        match_contract(k, proved, declaration);
    FOR_EACH(assumption, term_children(proved->assumptions)) {
        const Declaration *assumed = declaring(k, assumption);
        used[assumed->index] = true;
        /* Mask and rLocEq rely on what a proc is declared to read, also where only a hypothesis covers its calls. */
        for (Side side = LEFT; assumed->kind == DECLARE_HYPOTHESIS && side != BOTH; side++)
            used[assumed->sides[side]->head.name->callable->index] = true;
    }
}
