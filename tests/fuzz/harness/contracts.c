#include "tests/fuzz/harness/contracts.h"

#include <stdio.h>
#include <string.h>

#include "checker/logic/logic.h"
#include "prover/run/effects.h"
#include "prover/run/execute.h"
#include "tests/fuzz/harness/twin.h"

enum { STATES_EACH = 6, FUEL = 20000, STEPS = 60 };

typedef struct {
    Model model;
    Twin twin;
    Tally *tally;
    const Declaration *declaration;
    const Term *contract;
    bool differs;
} Comparison;

static void require(Comparison *c, bool holds, const char *what, const char *how)
{
    if (holds)
        return;
    printf("FOUND: in %s, %s %s\n", c->declaration->name->text, what, how);
    model_print(&c->model, c->contract);
    c->differs = true;
    kernel_fail(c->model.k, "%s", "");
}

static void compare_truth(Comparison *c, const char *what, const Term *core, Truth truth)
{
    if (truth == TRUTH_UNKNOWN || twin_has_chosen(&c->twin))
        return;
    c->model.fuel = FUEL;
    const bool value = value_at(&c->model, core, 0);
    require(c, value == (truth == TRUTH_TRUE), what,
            value ? "holds in the kernel, but not in the interpreter"
                  : "holds in the interpreter, but not in the kernel");
    c->tally->formulas[value] += core->count > 0;
}

/* Whether the contract allows that of the variable, or of the object's field. */
static bool allows(Comparison *c, Op mode, const Term *variable, int object)
{
    Kernel *k = c->model.k;
    const Term *region =
        effect_region(k, effect_entries(k, c->contract->child[CONTRACT_EFFECTS]), mode, variable);
    c->model.fuel = FUEL;
    return region && value_at(&c->model, region, (size_t)object);
}

static Terms shared_state(Kernel *k)
{
    return terms_join(k, TERMS(state_alloc(k, LEFT)), terms_join(k, k->globals, k->heap));
}

/* It has a `forall` whose body is just `true`, perhaps in a function. */
static bool has_idle_quantifier(const Term *term, const Declaration *within)
{
    const Declaration *called = term_is(term, OP_CALL) ? term->head.name->callable : NULL;
    if (called && called != within && called->body && has_idle_quantifier(called->body, called))
        return true;
    FOR_EACH(part, term_children(term))
        if (has_idle_quantifier(part, within))
            return true;
    return term_is(term, OP_FORALL) && term_is(term->child[1], OP_TRUE);
}

/* The interpreter reads alloc to evaluate `forall p: K :: true`, whose meaning does not mention it. */
static bool is_disputed(const Term *variable, const Term *list)
{
    return state_is(variable, STATE_ALLOC) && list && has_idle_quantifier(list, NULL);
}

/* Where the reads of a list cannot be told exactly, a claim may allow less than its text, and an assumption more. */
static void compare_list(Comparison *c, Side side, Op mode)
{
    Kernel *k = c->model.k;
    const Declaration *d = c->declaration;
    const Term *list = (mode == OP_READS ? d->clauses.reads : d->clauses.writes)[side];
    const bool is_all = !list && (d->body || d->kind != DECLARE_PROC), is_assumed = !declaration_is_claim(d),
               is_exact = mode == OP_WRITES ||
                          effects_declared(k, d, LEFT, FOOTPRINT_LEAST) ==
                              effects_declared(k, d, LEFT, is_assumed ? FOOTPRINT_COARSE : FOOTPRINT_GUARDED);
    Locations listed;
    if (!effects_allowed(&c->twin.machine, side, mode, list, &listed) || twin_has_chosen(&c->twin))
        return;
    const Terms state = shared_state(k);
    FOR_EACH(left, state)
        for (int object = 0; object < REFS; object++) {
            size_t index;
            if (!twin_location(&c->twin, left, side, object, &index))
                continue;
            if (mode == OP_READS && listed.has[index] && is_disputed(left, list))
                continue;
            const bool in_kernel = allows(c, mode, state_on(k, left, side), object),
                       in_text = is_all || listed.has[index];
            require(c, in_kernel == in_text || (!is_exact && in_kernel == is_assumed), left->head.name->text,
                    in_text            ? "is allowed by the text, but not by the contract"
                    : mode == OP_READS ? "may be read by the contract, but not by the text"
                                       : "may be written by the contract, but not by the text");
        }
    c->tally->lists += list != NULL;
}

/* After a run: what the kernel sees from the body must be true of it. */
static void compare_reads(Comparison *c, Side side)
{
    Kernel *k = c->model.k;
    Machine *machine = &c->twin.machine;
    const Term *list = c->declaration->clauses.reads[side];
    Locations listed;
    if (!list || !effects_allowed(machine, side, OP_READS, list, &listed))
        return;
    Terms assumed = {0};
    for (const Declaration *d = k->declarations; d; d = d->next)
        if (d->kind == DECLARE_PROC && !d->body && d->clauses.reads[LEFT])
            terms_push(k, &assumed, d->clauses.reads[LEFT]);
    const Terms state = shared_state(k);
    FOR_EACH(left, state)
        for (int object = 0; object < REFS; object++) {
            size_t index;
            if (!twin_location(&c->twin, left, side, object, &index) ||
                is_disputed(left, term_list(k, OP_LIST, assumed)) ||
                !machine->run[side].marks[index].reader ||
                !reads_plainly_within(k, c->contract, state_on(k, left, side)))
                continue;
            require(c, listed.has[index], left->head.name->text,
                    "is read outside the list, though the kernel sees no such read");
            c->tally->plain_reads++;
        }
}

static Truth precondition(Comparison *c)
{
    Machine *machine = &c->twin.machine;
    const Environment scope = clause_environment(machine);
    Truth all = truth_of_all(machine, &scope, c->declaration->clauses.requires);
    FOR_SIDES(side) {
        const Environment own = env_on(&scope, side);
        if (c->declaration->kind == DECLARE_HYPOTHESIS)
            all = truth_and(all, truth_of_all(machine, &own, machine->proc[side]->clauses.requires));
    }
    return all;
}

static bool run_bodies(Machine *machine)
{
    FOR_SIDES_OF(side, machine_sides(machine))
        if (!machine->proc[side]->body || execute_routine(machine, side) != RUN_ENDED)
            return false;
    return true;
}

static void compare(Kernel *k, void *data)
{
    (void)k;
    Comparison *c = data;
    Machine *machine = &c->twin.machine;
    const Declaration *d = c->declaration;
    const Environment scope = clause_environment(machine);
    twin_start(&c->twin, STEPS);
    if (d->kind == DECLARE_AXIOM) {
        compare_truth(c, "the axiom", c->contract, truth_in(machine, &scope, d->body));
        return;
    }
    require(
        c, c->contract->head.number == d->clauses.terminates + 6 * d->clauses.refines + 4 * d->clauses.unless,
        "a mark", "is wrong");
    const Truth meets = precondition(c);
    compare_truth(c, "the precondition", c->contract->child[CONTRACT_PRE], meets);
    FOR_SIDES_OF(side, machine_sides(machine))
        for (Op mode = OP_READS; mode <= OP_WRITES; mode++)
            compare_list(c, side, mode);
    /* The last states are those of a run if there is one, and otherwise any that a run could have. */
    if (meets == TRUTH_TRUE && run_bodies(machine)) {
        c->tally->runs++;
        FOR_SIDES_OF(side, machine_sides(machine))
            compare_reads(c, side);
        twin_follow_run(&c->twin);
    } else {
        twin_advance(&c->twin);
    }
    compare_truth(c, "the postcondition", c->contract->child[CONTRACT_POST],
                  truth_of_all(machine, &scope, d->clauses.ensures));
}

typedef struct {
    Program *program;
    GRand *random;
    Comparison comparison;
} Session;

static void compare_all(Kernel *k, void *data)
{
    Session *s = data;
    Comparison *c = &s->comparison;
    model_init(&c->model, k, s->random);
    c->model.exact = true;
    for (const Declaration *d = k->declarations; d && !c->differs; d = d->next) {
        if (!d->assumption && !declaration_is_claim(d))
            continue;
        c->declaration = d;
        c->contract = d->assumption ? d->assumption : contract_of(k, d);
        for (int i = 0; i < STATES_EACH && !c->differs; i++) {
            c->twin = (Twin){.m = &c->model};
            machine_init_for(&c->twin.machine, s->program,
                             d->kind == DECLARE_AXIOM ? name_intern(k, "scope")->callable : d);
            kernel_try(k, compare, c); /* it also fails where the model cannot tell */
            machine_clear(&c->twin.machine);
        }
    }
    model_clear(&c->model);
}

bool contracts_agree(Program *program, GRand *random, Tally *tally)
{
    Session session = {program, random, {.tally = tally}};
    if (!kernel_try(program->kernel, compare_all, &session))
        g_error("a sealed statement has no contract: %s", program->kernel->failure);
    return !session.comparison.differs;
}
