#include "prover/derive/path/mask.h"

static void allow(const Path *start, const Spec *spec, const Term *touched, Masks *masks)
{
    Kernel *k = start->k;
    Activation *activation = start->activation;
    const Op mode = touched->head.op;
    const Term *variable = effect_variable(k, touched), *first = state_entry(k, variable);
    const Term *region = effect_region(k, effect_entries(k, spec->effects), mode, variable);
    const bool is_map = state_is(variable, STATE_FIELD),
               is_limited = !region || (is_map && !term_is(region, OP_EVERYTHING));
    if (region && !is_map)
        region = path_value(start, region);
    if (is_limited && is_map)
        region = TERM(k, OP_UNION, region ? path_value(start, region) : term_constant(k, OP_SET),
                      region_fresh(k, state_entry(k, state_alloc(k, variable->head.side))));
    if (is_limited && mode == OP_WRITES && (start->attempt->methods & WITH_RESTORING)) {
        terms_push(k, &masks->writes, variable);
        terms_push(k, &masks->bounds, is_map ? region : first);
        terms_push(k, &activation->restored,
                   is_map ? unchanged_outside(k, first, variable, region) : TERM(k, OP_EQ, variable, first));
        region = term_constant(k, OP_EVERYTHING);
    } else if (!region && mode == OP_READS && state_is(variable, STATE_VARIABLE) &&
               command_use(k, spec->run[variable->head.side], state_name(k, variable)) != USE_MAY_READ) {
        terms_push(k, &masks->reads, variable);
        region = term_constant(k, OP_EVERYTHING);
    }
    if (region)
        terms_push(k, &activation->allowed, effect_entry(k, mode, variable, region));
}

Masks masks_allow(const Path *start, const Spec *spec)
{
    Kernel *k = start->k;
    Masks masks = {0};
    FOR_SIDES_OF(side, spec->side) {
        const Terms touches = spec_touches(start->prover, spec, side);
        FOR_EACH(touched, touches)
            allow(start, spec, effect_on(k, touched->head.op, state_on(k, touched, side)), &masks);
    }
    return masks;
}

const Proof *masks_apply(const Path *start, const Proof *judgment, const Masks *masks)
{
    Kernel *k = start->k;
    const Side side = judgment->says->side;
    FOR_EACH(variable, masks->reads)
        judgment = proof_by(k, RULE_MASK, side, PROOFS(judgment), TERMS(variable));
    for (size_t i = 0; i < masks->writes.count; i++) {
        const Term *variable = masks->writes.items[i];
        const Proof *unchanged =
            proof_chain(k, judgment->says->post, start->activation->restored.items[i], NO_PROOFS);
        Terms arguments = TERMS(variable, state_entry(k, variable), masks->bounds.items[i]);
        arguments.count -= !state_is(variable, STATE_FIELD);
        judgment = proof_by(k, RULE_MASK, side, PROOFS(judgment, unchanged), arguments);
    }
    return judgment;
}
