/* Tests the axioms, and looks for uninterpreted functions that pass. */
#include "prover/run/generate/generate.h"

enum { AXIOM_TRIES = 16 };

static const Environment stateless = {.side = LEFT, .frame = SEES_NO_FRAME};

Truth axioms_decide(Machine *m)
{
    Truth all = TRUTH_TRUE;
    for (const Declaration *d = NULL; all != TRUTH_FALSE && next_declaration(m, DECLARE_AXIOM, &d);)
        all = truth_and(all, truth_in(m, &stateless, d->body));
    return all;
}

/* Whether no test shows the axiom to be false. If one does, the functions that it used are chosen again. */
static bool suit_axiom(Repair *r, const Term *axiom)
{
    Machine *m = r->m;
    machine_forget_choices(m);
    if (!term_is(axiom, OP_FORALL))
        repair_formula(r, &stateless, axiom, true);
    if (truth_in(m, &stateless, axiom) != TRUTH_FALSE)
        return true;
    if (!m->start.salts)
        m->start.salts = ARENA_NEW(&m->arena, uint64_t, m->program->units->len);
    for (const Choice *choice = m->choices; choice; choice = choice->next)
        if (term_is(choice->use, OP_CALL))
            m->start.salts[choice->use->head.name->callable->index] = random_next(&r->random);
    return false;
}

void axioms_suit(Repair r)
{
    for (const Declaration *d = NULL; next_declaration(r.m, DECLARE_AXIOM, &d);) {
        bool suited = false;
        for (int tries = 0; !suited && tries < AXIOM_TRIES; tries++) {
            suited = suit_axiom(&r, d->body);
            /* New functions must suit the earlier axioms too. */
            for (const Declaration *earlier = NULL;
                 suited && tries > 0 && next_declaration(r.m, DECLARE_AXIOM, &earlier) && earlier != d;)
                suited = suit_axiom(&r, earlier->body);
        }
    }
    machine_forget_choices(r.m);
}
