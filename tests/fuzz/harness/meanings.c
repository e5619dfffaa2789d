/* Tests logic/meaning.c: in any states, a source formula has the value in the prover's interpreter that its meaning
 * has in the model. */
#include <stdio.h>

#include "prover/run/evaluate.h"
#include "prover/support/show.h"
#include "tests/fuzz/harness/harness.h"
#include "tests/fuzz/harness/random.h"
#include "tests/fuzz/harness/twin.h"

typedef struct {
    Model model;
    Twin twin;
    Program *program;
    const Term *source, *core;
    unsigned long agreed[2]; /* by value */
    bool differ;
} Comparison;

static void draw_formula(Kernel *k, void *data)
{
    Comparison *c = data;
    const Declaration *proc = name_intern(k, "scope")->callable;
    c->source = random_relational(&c->model, IN_ENSURES, below(&c->model, 3));
    c->core = meaning(k, &(Scope){.proc = {proc, proc}, .results = true, .old = true}, BOTH, c->source);
}

static void compare(Kernel *k, void *data)
{
    Comparison *c = data;
    Model *m = &c->model;
    const Environment scope = clause_environment(&c->twin.machine);
    twin_start(&c->twin, 1);
    twin_advance(&c->twin);
    const Truth truth = truth_in(&c->twin.machine, &scope, c->source);
    REQUIRE(k, truth != TRUTH_UNKNOWN && !twin_has_chosen(&c->twin), "the interpreter cannot tell");
    m->fuel = 50000;
    const bool value = value_at(m, c->core, 0);
    c->differ = value != (truth == TRUTH_TRUE);
    c->agreed[value] += !c->differ;
    if (c->differ) {
        g_autoptr(GString) text = g_string_new(NULL);
        show_term_within(text, c->source, 3000);
        printf("this is %s by its meaning, but not in the interpreter: %s\n", value ? "true" : "false",
               text->str);
        model_print(m, c->core);
    }
}

bool test_meanings(const Campaign *campaign)
{
    enum { STATES_EACH = 6 };
    g_autoptr(GRand) random = g_rand_new_with_seed(campaign->seed);
    Comparison c = {.program = load_or_exit(campaign->files[0])};
    Kernel *k = c.program->kernel;
    model_init(&c.model, k, random);
    c.model.exact = true;
    const Term *routine = named(&c.model, OP_ROUTINE, "scope", NO_TERMS);
    unsigned formulas = 0;
    while (!c.differ && formulas < campaign->count) {
        const Allocation *mark = k->scratch;
        if (kernel_try(k, draw_formula, &c)) {
            formulas++;
            for (int i = 0; i < STATES_EACH && !c.differ; i++) {
                c.twin = (Twin){.m = &c.model};
                machine_init(&c.twin.machine, c.program, routine, routine);
                kernel_try(k, compare, &c);
                machine_clear(&c.twin.machine);
            }
        }
        scratch_release(k, mark);
    }
    printf("%u formulas\n%lu times true in both\n%lu times false in both\n", formulas, c.agreed[true],
           c.agreed[false]);
    model_clear(&c.model);
    program_free(c.program);
    return !c.differ;
}
