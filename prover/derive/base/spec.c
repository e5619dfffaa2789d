#include "prover/derive/base/spec.h"

/* Each Mask goes through the whole body and all its effects, so past this many of those none is volunteered. */
enum { MAX_MASKED = 128 };

static bool has_later(const Term *formula)
{
    if (!(formula->has & HAS_REFPERM))
        return false;
    FOR_EACH(part, term_children(formula))
        if (has_later(part))
            return true;
    return formula_is_later(formula);
}

bool spec_keeps_refperm(const Spec *spec)
{
    return spec->post && (spec->post->has & HAS_REFPERM) && !has_later(spec->post);
}

bool spec_declares(const Spec *spec, Op mode)
{
    return spec->claim && (mode == OP_READS ? spec->claim->clauses.reads : spec->claim->clauses.writes)[LEFT];
}

Terms spec_touches(Prover *prover, const Spec *spec, Side side)
{
    Kernel *k = prover->k;
    Terms touches = term_children(routine_info(prover, spec_routine(spec, side))->touches);
    if (!spec->unit || !spec->unit->proof)
        return touches;
    const Terms in_proof = command_touches(k, block_command(k, spec->unit->proof, side));
    touches = terms_copy(k, touches);
    FOR_EACH(entry, in_proof)
        terms_include(k, &touches, entry);
    return touches;
}

static bool needs_no_read(Kernel *k, const Spec *spec, const Term *touched, Side side)
{
    return term_is(touched, OP_READS) && state_is(touched, STATE_VARIABLE) &&
           command_use(k, spec->run[side], state_name(k, effect_variable(k, touched))) != USE_MAY_READ;
}

/* The contract's entries, or the coarse ones for a variable whose reads the kernel can tell from the text: the
 * footprints in the rules need those. */
static Terms declared_for(Kernel *k, const Spec *spec, const Term *contract, const Term *variable)
{
    const Terms coarse = effect_entries(k, effects_declared(k, spec->claim, LEFT, FOOTPRINT_COARSE)),
                guarded = effect_entries(k, effects_declared(k, spec->claim, LEFT, FOOTPRINT_GUARDED));
    const bool differ =
        effect_region(k, coarse, OP_READS, variable) != effect_region(k, guarded, OP_READS, variable);
    return differ && reads_plainly_within(k, contract, variable)
               ? coarse
               : effect_entries(k, contract->child[CONTRACT_EFFECTS]);
}

const Term *spec_effects(Prover *prover, const Spec *spec)
{
    Kernel *k = prover->k;
    const bool any_declared = spec_declares(spec, OP_READS) || spec_declares(spec, OP_WRITES);
    const Term *contract = any_declared ? contract_of(k, spec->claim) : NULL;
    const Terms declared = contract ? effect_entries(k, contract->child[CONTRACT_EFFECTS]) : NO_TERMS;
    const bool is_exact = !contract || effects_declared(k, spec->claim, LEFT, FOOTPRINT_COARSE) ==
                                           contract->child[CONTRACT_EFFECTS];
    Terms entries = {0};
    FOR_SIDES_OF(side, spec->side) {
        const Terms touches = spec_touches(prover, spec, side);
        FOR_EACH(touched, touches) {
            const Op mode = touched->head.op;
            const Term *variable = state_on(k, touched, side);
            if (touches.count <= MAX_MASKED && needs_no_read(k, spec, touched, side))
                continue;
            const Terms listed = !spec_declares(spec, mode)      ? TERMS(effect_on(k, mode, variable))
                                 : is_exact || mode == OP_WRITES ? declared
                                                                 : declared_for(k, spec, contract, variable);
            FOR_EACH(entry, listed)
                if (term_is(entry, mode) && effect_variable(k, entry) == variable)
                    terms_push(k, &entries, entry);
        }
    }
    return term_list(k, OP_EFFECTS, entries);
}

Spec spec_bare(Prover *prover, const Term *left, const Term *right, Marks marks)
{
    Kernel *k = prover->k;
    Spec spec = {.side = right ? BOTH : LEFT,
                 .run = {left, right ? right : term_constant(k, OP_SKIP)},
                 .proc = {routine_proc(left), right ? routine_proc(right) : NULL},
                 .pre = term_constant(k, OP_TRUE),
                 .post = term_constant(k, OP_TRUE),
                 .marks = marks};
    spec.effects = spec_effects(prover, &spec);
    return spec;
}

Spec *spec_at(Prover *prover, const Term *key)
{
    Spec *spec = g_hash_table_lookup(prover->specs, key);
    if (!spec) {
        spec = kernel_allocate(prover->k, sizeof *spec);
        g_hash_table_insert(prover->specs, (void *)key, spec);
    }
    return spec;
}

static Spec *spec_declared(Prover *prover, const Declaration *claim, const Term *left, const Term *right,
                           bool total)
{
    Kernel *k = prover->k;
    total = total || claim->clauses.terminates;
    Spec *spec = spec_at(prover, TERM(k, OP_LIST, term_number(k, (uint32_t)claim->index), left,
                                      term_constant(k, total ? OP_TRUE : OP_FALSE)));
    if (spec->claim)
        return spec;
    const Term *contract = contract_of(k, claim);
    *spec = spec_bare(prover, left, right, marks_of_contract(contract));
    spec->marks.total = total;
    spec->claim = claim;
    spec->unit = program_unit(prover->program, claim);
    spec->pre = contract->child[CONTRACT_PRE];
    spec->post = contract->child[CONTRACT_POST];
    spec->effects = spec_effects(prover, spec);
    const bool is_as_declared = right || (!left->count && total == claim->clauses.terminates);
    if (is_as_declared && g_hash_table_contains(prover->settled, claim))
        spec_settle(prover, spec, g_hash_table_lookup(prover->settled, claim));
    return spec;
}

Spec *spec_of_routine(Prover *prover, const Term *routine, bool total)
{
    return spec_declared(prover, routine_proc(routine), routine, NULL, total);
}

Spec *spec_of_theorem(Prover *prover, const Declaration *theorem)
{
    return spec_declared(prover, theorem, theorem->sides[LEFT], theorem->sides[RIGHT], false);
}

Spec *spec_of_claim(Prover *prover, const Declaration *claim)
{
    if (claim->kind != DECLARE_PROC)
        return spec_of_theorem(prover, claim);
    const Term *routine = term_make(prover->k, (Head){.op = OP_ROUTINE, .name = claim->name}, NO_TERMS);
    return spec_of_routine(prover, routine, false);
}

static const Term *contract_with(Kernel *k, const Spec *spec, Marks marks)
{
    const Term *measure = spec->measure ? TERM(k, OP_LIST, spec->measure) : term_constant(k, OP_LIST);
    const Term *post = spec->post ? spec->post : term_constant(k, OP_TRUE);
    return term_make(k, (Head){.op = OP_CONTRACT, .number = marks_number(marks)},
                     TERMS(spec->run[LEFT], spec->run[RIGHT], spec->pre, post, spec->effects, measure));
}

const Term *spec_contract(Kernel *k, const Spec *spec)
{
    const Marks marks = spec->marks;
    return contract_with(k, spec, (Marks){spec->measure, marks.follows && !marks.total, marks.excused});
}

void spec_open(Prover *prover, Spec *spec)
{
    spec->status = SPEC_OPEN;
    spec->was_assumed = false;
    g_ptr_array_add(prover->open_specs, spec);
}

/* What was proved under the assumption of an open contract has to be proved again once that is no longer open. */
void spec_close(Prover *prover, Spec *spec)
{
    spec->status = SPEC_NEW;
    g_ptr_array_remove(prover->open_specs, spec);
    for (unsigned i = 0; spec->was_assumed && i < prover->provisional->len; i++)
        ((Spec *)prover->provisional->pdata[i])->status = SPEC_NEW;
    if (spec->was_assumed)
        g_ptr_array_set_size(prover->provisional, 0);
}

void spec_settle(Prover *prover, Spec *spec, const Proof *proof)
{
    spec->proof = proof;
    spec->status = proof ? SPEC_PROVED : SPEC_FAILED;
    FOR_EACH(assumption, proof ? term_children(proof->says->assumptions) : NO_TERMS)
        if (term_is(assumption, OP_CONTRACT) &&
            (!term_is(assumption->child[LEFT], OP_ROUTINE) || routine_proc(assumption->child[LEFT])->body)) {
            g_ptr_array_add(prover->provisional, spec);
            return;
        }
}

const Proof *spec_link(Kernel *k, const Spec *spec, const Proof *body)
{
    if (!body)
        return NULL;
    Spec proved = *spec;
    proved.pre = spec->post ? spec->pre : body->says->pre;
    proved.post = body->says->post;
    const Term *contract = spec->measure || spec->was_assumed
                               ? spec_contract(k, &proved)
                               : contract_with(k, &proved, marks_of_judgment(body->says));
    return proof_by(k, RULE_LINK, spec->side, PROOFS(body), TERMS(contract));
}

const Term *on_first_state(Kernel *k, const Term *formula)
{
    const Terms entries = entries_in(k, formula);
    Terms variables = {0};
    FOR_EACH(entry, entries)
        terms_push(k, &variables, state_on(k, entry, entry->head.side));
    return term_substitute(k, formula, entries, variables);
}

const Term *with_first_values(Kernel *k, const Term *pre, const Term *post)
{
    const Terms entries = entries_in(k, post);
    FOR_EACH(entry, entries)
        pre = term_and(k, pre, TERM(k, OP_EQ, state_on(k, entry, entry->head.side), entry));
    return pre;
}

const Term *on_last_state(Kernel *k, const Spec *spec, const Term *formula)
{
    FOR_SIDES(side)
        FOR_EACH(name, spec->proc[side] ? spec->proc[side]->parameters : NO_TERMS) {
            const Term *parameter = state_variable(k, name, side);
            formula = term_replace(k, formula, parameter, state_entry(k, parameter));
        }
    return formula;
}
