/* A recursion on one side, beside a command that stays as it is until the recursion has ended. */
#include "tests/fuzz/harness/derive.h"

/* The two terms, with `own` on that side. */
static Terms placed(Kernel *k, Side side, const Term *own, const Term *other)
{
    return terms_copy(k, side == LEFT ? TERMS(own, other) : TERMS(other, own));
}

/* The contract of the command and the routine that the last call, `base`, meets. Its marks are guessed. */
static const Term *guess_contract(Deriver *d, Terms run, const Judgment *base)
{
    Kernel *k = d->model.k;
    const uint32_t marks = (chance(&d->model, 60) ? CONTRACT_FOLLOWS : 0) + CONTRACT_EXCUSED * d->excusing;
    return term_make(
        k, (Head){.op = OP_CONTRACT, .number = marks},
        terms_join(k, run,
                   TERMS(base->pre, base->post, everywhere(k, base->effects), term_constant(k, OP_LIST))));
}

const Proof *derive_staying(Deriver *d)
{
    Model *m = &d->model;
    Kernel *k = m->k;
    const Side side = (Side)below(m, 2);
    const Term *skip = term_constant(k, OP_SKIP), *truth = term_constant(k, OP_TRUE);
    const Term *command = random_command(m, below(m, 2), chance(m, 70));
    const Term *routine = named(m, OP_ROUTINE, chance(m, 50) ? "down" : "spin", NO_TERMS);
    const Term *block = routine_body(k, routine), *branch = block->child[1];
    const Term *post = meaning(k, &(Scope){.open = true}, side, ONE_OF(m, truth, random_test(m)));
    const Terms last = placed(k, side, command, skip), tests = placed(k, side, truth, branch->child[0]);
    const Proof *base = derive(d, BOTH, last.items[LEFT], last.items[RIGHT], post);
    const Term *contract = guess_contract(d, placed(k, side, command, routine), base->says),
               *pre = base->says->pre;

    /* The command is wrapped in `if true`, so that rIf4 can follow the other side's test. */
    Proofs cases = {0};
    for (int i = 0; i < 4; i++) {
        const bool holds[2] = {i < 2, i % 2 == 0};
        const Terms run =
            placed(k, side, holds[side] ? command : skip, holds[!side] ? branch->child[1] : skip);
        const Proof *proof = !holds[side] ? by(d, RULE_ABSURD, BOTH, NO_PROOFS, run)
                             : holds[!side]
                                 ? by(d, RULE_CALL, BOTH, NO_PROOFS, terms_join(k, run, TERMS(contract)))
                                 : base;
        const Term *outcome = truth;
        FOR_SIDES(each) {
            const Term *test = meaning(k, &(Scope){.open = true}, each, tests.items[each]);
            outcome = term_and(k, outcome, holds[each] ? test : TERM(k, OP_NOT, test));
        }
        proofs_push(k, &cases, starting(d, ending(d, proof, post), term_and(k, pre, outcome)));
    }
    const Proof *proof = by(d, RULE_R_IF4, BOTH, cases, terms_join(k, TERMS(pre), tests));
    proof = by(d, RULE_R_EQU, BOTH, PROOFS(proof),
               TERMS(term_list(k, OP_SPLIT, placed(k, side, command, branch))));
    proof = by(d, RULE_VAR, BOTH, PROOFS(proof), placed(k, side, skip, block->child[0]));
    return by(d, RULE_LINK, BOTH, PROOFS(starting(d, proof, pre)), TERMS(contract));
}
