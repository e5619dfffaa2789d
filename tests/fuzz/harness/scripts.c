/* Tests the SMT encoding. A finite model with exact arithmetic is a model of a script, so a solver must not confirm
 * a formula that is false in one. Each formula comes with equations that fix its scalar variables, which leaves the
 * solver little freedom: it then confirms the opposite formula, and would confirm this one if an operator were
 * written wrongly. */
#include <stdio.h>

#include "checker/smt/smt.h"
#include "tests/fuzz/harness/harness.h"
#include "tests/fuzz/harness/random.h"

typedef struct {
    Model model;
    Text scripts[2]; /* of a false formula, and of a true one */
} Encoding;

static const Term *numeral(Kernel *k, int value)
{
    return value < 0 ? TERM(k, OP_NEG, term_number(k, (uint32_t)-value)) : term_number(k, (uint32_t)value);
}

/* The closed scalar subterms whose values a solver cannot work out. */
static void find_unknowns(Kernel *k, const Term *term, uint32_t stamp, Terms *unknowns)
{
    if (!term_visit(k, term, stamp))
        return;
    const Op op = term->head.op;
    const bool is_read = op == OP_GET && !term_is(term->child[0], OP_PUT);
    if (!term->loose && width_of(term->type) == 1 &&
        (is_read || op == OP_NULL || op == OP_STATE || op == OP_LOGICAL || op == OP_IN || op == OP_LENGTH ||
         op == OP_TAG || op == OP_APPLY || op == OP_PART))
        terms_push(k, unknowns, term);
    FOR_EACH(child, term_children(term))
        find_unknowns(k, child, stamp, unknowns);
}

static const Term *literal(Model *m, const Term *formula)
{
    return value_at(m, formula, 0) ? formula : TERM(m->k, OP_NOT, formula);
}

static const Term *pinned(Model *m, const Term *formula)
{
    Kernel *k = m->k;
    Terms unknowns = {0};
    find_unknowns(k, formula, stamp_new(k), &unknowns);
    const Term *all = term_constant(k, OP_TRUE);
    FOR_EACH(unknown, unknowns) {
        if (unknown->type->kind == TYPE_BOOL)
            all = term_and(k, all, literal(m, unknown));
        else if (unknown->type->kind == TYPE_INT)
            all = term_and(k, all, TERM(k, OP_EQ, unknown, numeral(k, value_at(m, unknown, 0))));
        else
            FOR_EACH(other, unknowns)
                if (other->type->sort == unknown->type->sort && other->id < unknown->id)
                    all = term_and(k, all, literal(m, TERM(k, OP_EQ, unknown, other)));
    }
    return all;
}

static void encode(Kernel *k, void *data)
{
    Encoding *e = data;
    Model *m = &e->model;
    const Term *formula = random_formula(m, 2 + below(m, 2));
    model_randomise(m, formula);
    m->fuel = 100000;
    m->ranged_ints = false;
    const Term *truth = literal(m, formula), *given = pinned(m, formula);
    const Theory theory = {.nonlinear = chance(m, 70), .quantified = !m->ranged_ints && chance(m, 50)};
    for (int holds = 0; holds < 2; holds++) {
        e->scripts[holds] = (Text){0};
        const Term *claim = term_implies(k, given, holds ? truth : TERM(k, OP_NOT, truth));
        lemma_script(k, &e->scripts[holds], &(Lemma){.formula = claim, .theory = theory});
    }
}

bool test_scripts(const Campaign *campaign)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(campaign->seed);
    Program *program = load_or_exit(campaign->files[0]);
    Encoding e;
    model_init(&e.model, program->kernel, random);
    e.model.exact = true;
    Solver solvers[] = {{.command = "cvc5", .seconds = 2}, {.command = "z3", .seconds = 2}};
    unsigned formulas = 0, confirmed = 0;
    bool sound = true;
    while (sound && formulas < campaign->count) {
        const Allocation *mark = program->kernel->scratch;
        if (kernel_try(program->kernel, encode, &e)) {
            Solver *solver = &solvers[formulas++ % 4 == 3];
            const Reply reply = solver_ask(solver, e.scripts[false].bytes);
            sound = reply.answer != ANSWER_UNSAT && reply.answer != ANSWER_BROKEN;
            if (!sound)
                printf("%s says \"%s\" of a formula that is false:\n%s", solver->command, reply.text,
                       e.scripts[false].bytes);
            confirmed += solver_ask(solver, e.scripts[true].bytes).answer == ANSWER_UNSAT;
        }
        scratch_release(program->kernel, mark);
    }
    printf("%u false formulas\n%u opposites confirmed\n", formulas, confirmed);
    for (size_t i = 0; i < G_N_ELEMENTS(solvers); i++)
        solver_stop(&solvers[i]);
    model_clear(&e.model);
    program_free(program);
    return sound;
}
