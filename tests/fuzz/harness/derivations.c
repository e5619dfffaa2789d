#include <stdio.h>
#include <stdlib.h>

#include "tests/fuzz/harness/derive.h"
#include "tests/fuzz/harness/harness.h"

/* Two runs in step, of which the right one alone may be outside a `requires`. Chance would seldom come to this. */
static void derive_picky_calls(Deriver *d)
{
    Model *m = &d->model;
    const Term *y = TERM(m->k, OP_LIST, variable_named(m, "y"));
    const Term *call = TERM(m->k, OP_INVOKE, named(m, OP_ROUTINE, "picky", NO_TERMS), y, y);
    d->excusing = 3;
    by_local_equivalence(d, derive(d, BOTH, call, call, term_constant(m->k, OP_TRUE)));
}

static void derive_anything(Kernel *k, void *data)
{
    Deriver *d = data;
    Model *m = &d->model;
    d->excusing = chance(m, 50) ? 1 + (unsigned)below(m, 3) : 0;
    if (chance(m, 15)) {
        derive_fact(d);
        return;
    }
    if (chance(m, 5)) {
        derive_staying(d);
        return;
    }
    if (chance(m, 3)) {
        derive_picky_calls(d);
        return;
    }
    const Term *command = random_command(m, below(m, 3), false), *skip = term_constant(k, OP_SKIP);
    const Term *other = chance(m, 65) ? command : random_command(m, below(m, 2), false);
    const Side side = chance(m, 50) ? BOTH : (Side)below(m, 2);
    const Proof *proof = derive(d, side, side == RIGHT ? skip : command, side == LEFT ? skip : other,
                                chance(m, 30) ? term_constant(k, OP_TRUE) : NULL);
    if (side == BOTH && command == other && chance(m, 50))
        by_local_equivalence(d, proof);
}

static void report(const Tally *tally, unsigned complete, unsigned abandoned)
{
    unsigned long accepted = 0, tested = 0;
    for (Rule rule = RULE_LEMMA; rule < RULE_COUNT; rule++) {
        accepted += tally->accepted[rule];
        tested += tally->tested[rule];
        if (rule != RULE_LEMMA && rule != RULE_AXIOM && rule != RULE_ABSURD && rule != RULE_R_ABSURD)
            printf("%lu tested %s\n", tally->tested[rule], rule_name(rule));
    }
    printf(
        "%u derivations\n%u derivations abandoned\n%lu steps accepted\n%lu lemmas\n%lu conclusions tested\n"
        "%lu trials\n%lu spoilt steps\n%lu spoilt steps accepted\n",
        complete, abandoned, accepted, tally->accepted[RULE_LEMMA], tested, tally->trials, tally->spoilt,
        tally->spoilt_accepted);
    printf("%lu excused conclusions tested\n%lu following conclusions tested\n", tally->excused,
           tally->following);
}

bool test_derivations(const Campaign *campaign)
{
    enum { PER_KERNEL = 100 }; /* a kernel never gives back a term */
    g_autoptr(GRand) random = g_rand_new_with_seed(campaign->seed);
    Tally tally = {0};
    unsigned complete = 0, abandoned = 0;
    while (complete < campaign->count) {
        Program *program = load_or_exit(campaign->files[0]);
        Deriver d = {.tally = &tally};
        model_init(&d.model, program->kernel, random);
        for (int i = 0; i < PER_KERNEL && complete < campaign->count; i++) {
            d.steps = 0;
            d.loops = 0;
            d.assumed = NO_TERMS;
            ++*(kernel_try(program->kernel, derive_anything, &d) ? &complete : &abandoned);
        }
        model_clear(&d.model);
        program_free(program);
    }
    report(&tally, complete, abandoned);
    return true;
}
