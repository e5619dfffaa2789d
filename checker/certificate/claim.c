#include "checker/certificate/certificate.h"

bool declaration_needs_proof(const Declaration *declaration)
{
    return declaration->recursive || declaration_is_claim(declaration);
}

static const Declaration *declaring(Kernel *k, const Term *assumption)
{
    const Declaration *d = k->declarations;
    for (; d && d->assumption != assumption; d = d->next)
        kernel_spend(k, 1);
    REQUIRE(k, d, "its proof rests on an assumption that the statement does not declare");
    return d;
}

static void match_contract(Kernel *k, const Judgment *proved, const Declaration *claim)
{
    const Term *contract = contract_of(k, claim), *const *part = contract->child;
    REQUIRE(k, !proved->fact && proved->run[LEFT] == part[LEFT] && proved->run[RIGHT] == part[RIGHT],
            "its proof is about other procs");
    REQUIRE(k, proved->pre == part[CONTRACT_PRE], "its proof has another precondition");
    REQUIRE(k, proved->post == part[CONTRACT_POST], "its proof has another postcondition");
    FOR_EACH(entry, effect_unlisted(k, proved->effects, part[CONTRACT_EFFECTS]))
        REQUIRE(k, term_is(entry, OP_READS) && reads_plainly_within(k, contract, effect_variable(k, entry)),
                "its proof has other effects, on %s. If the claim is true, `relprove OLD.cert -o NEW.cert` "
                "proves it anew",
                entry->head.name->text);
    REQUIRE(k, proved->total || !claim->clauses.terminates, "its proof does not show termination");
    REQUIRE(k, proved->follows || !claim->clauses.refines, "its proof does not show that the right run ends");
    REQUIRE(k, !(proved->excused & ~(contract->head.number / CONTRACT_EXCUSED)),
            "its proof excuses a fault that it does not");
}

void claim_match(Kernel *k, const Declaration *declaration, const Theorem *proof)
{
    const Judgment *proved = theorem_says(proof);
    if (declaration->recursive)
        REQUIRE(k, proved->fact == condition_decreases(k, declaration),
                "its proof does not show that its measure decreases");
    else
        match_contract(k, proved, declaration);
    FOR_EACH(assumption, term_children(proved->assumptions))
        declaring(k, assumption);
}

void claim_list_assumptions(Kernel *k, Claim *claim, Terms shared)
{
    const Allocation *mark = k->scratch;
    const Terms assumed = terms_join(k, shared, term_children(theorem_says(claim->proof)->assumptions));
    if (!assumed.count)
        return;
    bool *used = scratch_allocate(k, k->last_declaration->index + 1);
    FOR_EACH(assumption, assumed) {
        const Declaration *d = declaring(k, assumption);
        used[d->index] = true;
        /* Mask and rLocEq rely on what a proc is declared to read, also where only a hypothesis covers its calls. */
        FOR_SIDES(side)
            if (d->kind == DECLARE_HYPOTHESIS)
                used[d->sides[side]->head.name->callable->index] = true;
    }
    claim->assumptions = kernel_allocate(k, 3 * assumed.count * sizeof(const Declaration *));
    for (const Declaration *d = k->declarations; d; d = d->next, kernel_spend(k, 1))
        if (used[d->index])
            claim->assumptions[claim->assumption_count++] = d;
    scratch_release(k, mark);
}
