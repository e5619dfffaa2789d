/* The moves of a repair that make one formula true or false. */
#include "prover/run/generate/repair.h"

#include "prover/run/formula/agreement.h"
#include "prover/run/formula/quantifier.h"

/* The operand, or side, to try to move first. */
static Side mover(Repair *r)
{
    return random_chance(&r->random, r->bias) ? RIGHT : LEFT;
}

static void repair_connective(Repair *r, const Environment envs[2], const Term *const parts[2],
                              const bool wanted[2], bool needs_both)
{
    /* A guard is usually there to hold, so it is the second part that has to give way. */
    const bool second = random_chance(&r->random, wanted[0] == wanted[1] ? 50 : 85);
    FOR_SIDES(part)
        if (needs_both || second == (part == RIGHT))
            repair_formula(r, &envs[part], parts[part], wanted[part]);
}

static void repair_order(Repair *r, const Environment *env, const Term *term, bool wanted)
{
    const Order order = order_of(term, wanted);
    const int64_t gap = order.gap + random_below(&r->random, random_chance(&r->random, 50) ? 2 : r->size);
    Side place = mover(r);
    for (int tries = 0; tries < 4; tries++, place = other_side(place)) {
        const Value other = value_of(r->m, env, term->child[other_side(place)]);
        const Value target = value_apply(&r->m->arena, place == order.low ? OP_SUB : OP_ADD, other,
                                         SMALL(tries < 2 ? gap : order.gap));
        if (repair_aim(r, env, term->child[place], target))
            return;
    }
}

static void repair_equality(Repair *r, const Environment envs[2], const Term *const operands[2], bool equal)
{
    Side place = mover(r);
    for (int tries = 0; tries < 2; tries++, place = other_side(place)) {
        const Side other = other_side(place);
        const bool typed = operands[place]->type == operands[other]->type ||
                           type_is_plain(operands[other]->type) || operands[other]->type->kind == TYPE_NULL;
        if (!equal ? repair_shake(r, &envs[place], operands[place])
                   : repair_aim(r, &envs[place], operands[place],
                                typed ? value_of(r->m, &envs[other], operands[other]) : ZERO))
            return;
    }
}

static void repair_membership(Repair *r, const Environment *env, const Term *term, bool wanted)
{
    const Term *element = term->child[0], *region = term->child[1];
    const uint32_t object = (uint32_t)value_of(r->m, env, element).small;
    if (random_chance(&r->random, 70) && repair_member(r, env, region, object, wanted))
        return;
    const uint32_t other = wanted ? repair_pick(r, env->side, value_of(r->m, env, region), element->type)
                                  : repair_allocate(r, env->side, element->type);
    if (!(other ? repair_aim(r, env, element, SMALL(other)) : repair_shake(r, env, element)))
        repair_member(r, env, region, object, wanted);
}

static void repair_regions(Repair *r, const Environment *env, const Term *term, bool wanted)
{
    const bool subset = term_is(term, OP_SUBSET);
    const Value a = value_of(r->m, env, term->child[0]), b = value_of(r->m, env, term->child[1]);
    const uint32_t count = r->m->run[env->side].now->count;
    if (!wanted) {
        uint32_t object = random_below(&r->random, count);
        repair_member(r, env, term->child[0], object, true);
        repair_member(r, env, term->child[1], object, !subset);
        return;
    }
    const Side place = subset && random_chance(&r->random, 80) ? RIGHT : mover(r);
    for (uint32_t object = !subset; object < count; object++)
        if (region_has(a, object) && region_has(b, object) != subset &&
            !repair_member(r, env, term->child[place], object, subset && place == RIGHT))
            repair_member(r, env, term->child[other_side(place)], object, subset && place == LEFT);
}

static bool connect_from(Repair *r, Side side, uint32_t object, uint32_t other)
{
    return r->side == BOTH &&
           refperm_connect(r->m, side == LEFT ? object : other, side == LEFT ? other : object);
}

/* The partner of an object, which if need be is taken from `candidates` or else allocated. 0 if there is none. */
static uint32_t ensure_partner(Repair *r, Side side, uint32_t object, Value candidates)
{
    if (!object || r->side != BOTH || refperm_partner(r->m, side, object))
        return refperm_partner(r->m, side, object);
    for (uint32_t other = 0; region_next(candidates, &other);)
        if (connect_from(r, side, object, other))
            return other;
    const uint32_t other = repair_allocate(r, other_side(side), r->m->run[side].now->records[object].type);
    return other && connect_from(r, side, object, other) ? other : 0;
}

/* A value for the other side that agrees with this one, and is as like `present` as it can be. */
static Value mirror(Repair *r, Side side, const Type *type, Value value, Value present)
{
    if (type_is_plain(type) || !value_known(value))
        return value;
    if (type->kind != TYPE_REGION)
        return SMALL(ensure_partner(r, side, (uint32_t)value.small,
                                    region_with(&r->m->arena, ZERO, (uint32_t)present.small, true)));
    Value region = SMALL(region_has(value, 0));
    for (uint32_t object = 0; region_next(value, &object);)
        region = region_with(&r->m->arena, region, ensure_partner(r, side, object, present), true);
    return region;
}

static void repair_same(Repair *r, const Environment *env, const Term *const operands[2], bool wanted)
{
    const Environment envs[2] = {env_on(env, LEFT), env_on(env, RIGHT)};
    const Type *type = operands[LEFT]->type;
    if (agreement_same(r->m, env, operands[LEFT], operands[RIGHT]) == truth_of(wanted))
        return;
    if (type_is_plain(type) || !wanted) {
        repair_equality(r, envs, operands, wanted);
        return;
    }
    Side to = mover(r);
    for (int tries = 0; tries < 2; tries++, to = other_side(to)) {
        const Side from = other_side(to);
        const Value present = value_of(r->m, &envs[to], operands[to]);
        Value value = mirror(r, from, type, value_of(r->m, &envs[from], operands[from]), present);
        if (type->kind != TYPE_REGION && operands[to]->type != operands[from]->type)
            value = ZERO;
        if (value_equal(value, present) || repair_aim(r, &envs[to], operands[to], value))
            return;
    }
}

static void repair_fields(Repair *r, uint32_t object, const Name *field, bool wanted)
{
    Machine *m = r->m;
    const Value anything = region_below(&m->arena, m->run[RIGHT].now->count);
    const uint32_t pair[2] = {object, ensure_partner(r, LEFT, object, anything)};
    const Side to = r->side == BOTH ? mover(r) : r->side, from = other_side(to);
    const Record source = m->run[from].now->records[pair[from]];
    uint32_t first, end;
    if (!pair[RIGHT] || !record_span(&source, field, &first, &end))
        return;
    if (m->run[to].now->records[pair[to]].count != source.count &&
        !repair_resize(r, to, pair[to], SMALL(source.count)))
        return;
    for (uint32_t slot = first; slot < end; slot++, m->work++) {
        const Type *type = slot_type(&source, slot);
        const Location location = {pair[to], slot};
        repair_set(r, to, location,
                   wanted ? mirror(r, from, type, source.slots[slot], *state_slot(m->run[to].now, location))
                          : repair_invent(r, to, type));
    }
}

static void repair_agree(Repair *r, const Environment *env, const Term *term, bool wanted)
{
    const size_t one = random_below(&r->random, (uint32_t)term->count);
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term->child[i];
        if (!wanted && i != one)
            continue;
        if (!term_is(part, OP_IMAGE)) {
            repair_same(r, env, (const Term *const[]){part, part}, wanted);
            continue;
        }
        const Value region = value_on(r->m, env, LEFT, part->child[0]);
        for (uint32_t object = 0; region_next(region, &object);)
            repair_fields(r, object, part->head.name, wanted);
    }
}

typedef struct {
    Repair *r;
    bool wanted;
} Demand;

static Truth repair_instance(const Environment *env, const Term *body, void *data)
{
    const Demand *demand = data;
    repair_formula(demand->r, env, body, demand->wanted);
    return truth_of(demand->wanted);
}

static void repair_quantifier(Repair *r, const Environment *env, const Term *term, bool wanted)
{
    if (wanted == quantifier_is_universal(term)) {
        quantifier_visit(r->m, env, term, repair_instance, &(Demand){r, wanted});
        return;
    }
    Environment inner = *env;
    size_t count;
    Binder *binders = quantifier_bind(r->m, &inner, term, &count);
    for (Binder *b = binders; b < binders + count; b++) {
        const Type *type = b->variable->type;
        b->value = type->kind == TYPE_INT ? SMALL(random_below(&r->random, 1 + r->size / 3))
                                          : repair_invent(r, b->side == BOTH ? env->side : b->side, type);
    }
    repair_formula(r, &inner, term->child[term->count - 1], wanted);
}

static void repair(Repair *r, const Environment *env, const Term *term, bool wanted)
{
    const Term *const *child = term->child;
    const Environment here[2] = {*env, *env};
    const Op op = term->head.op;
    switch (op) {
    case OP_NOT: repair_formula(r, env, child[0], !wanted); break;
    case OP_LATER: repair_formula(r, env, child[0], wanted); break;
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES:
        repair_connective(r, here, child, (const bool[]){wanted != (op == OP_IMPLIES), wanted},
                          wanted == (op == OP_AND));
        break;
    case OP_BOTH:
        repair_connective(r, (const Environment[]){env_on(env, LEFT), env_on(env, RIGHT)},
                          (const Term *const[]){child[0], child[0]}, (const bool[]){wanted, wanted}, wanted);
        break;
    case OP_ITE: {
        bool test = truth_in(r->m, env, child[0]) == TRUTH_TRUE;
        if (random_chance(&r->random, 15)) {
            test = !test;
            repair_formula(r, env, child[0], test);
        }
        repair_formula(r, env, child[test ? 1 : 2], wanted);
        break;
    }
    case OP_IN:
    case OP_NOT_IN: repair_membership(r, env, term, wanted == (op == OP_IN)); break;
    case OP_SUBSET:
    case OP_DISJOINT: repair_regions(r, env, term, wanted); break;
    case OP_IS: repair_shake(r, env, child[0]); break;
    case OP_SAME: repair_same(r, env, child, wanted); break;
    case OP_AGREE: repair_agree(r, env, term, wanted); break;
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR: repair_quantifier(r, env, term, wanted); break;
    default:
        if (term_is_order(term))
            repair_order(r, env, term, wanted);
        else if (term_is_any(term, COMPARES))
            repair_equality(r, here, child, wanted == term_is_any(term, IF_EQUAL));
        else
            repair_aim(r, env, term, SMALL(wanted));
    }
}

void repair_formula(Repair *r, const Environment *env, const Term *formula, bool wanted)
{
    /* A conjunction is not evaluated, since each of its parts will be. */
    const bool conjunction = wanted && term_is(formula, OP_AND);
    if (r->m->nesting >= MAX_NESTING / 2 ||
        (!conjunction && truth_in(r->m, env, formula) != truth_of(!wanted)))
        return;
    r->m->nesting += 4;
    repair(r, env, formula, wanted);
    r->m->nesting -= 4;
}

bool repair_all(Repair *r, const Environment *env, Terms formulas, unsigned rounds)
{
    for (;; rounds--) {
        const Truth truth = truth_of_all(r->m, env, formulas);
        if (truth != TRUTH_FALSE || rounds == 0)
            return truth == TRUTH_TRUE;
        FOR_EACH(formula, formulas)
            repair_formula(r, env, formula, true);
    }
}
