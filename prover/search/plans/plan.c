#include "prover/search/plans/weaver.h"

#include "prover/operators/random.h"

enum { COST_UNPAIRED = 5 };

bool joints_are_same(const Joint *a, const Joint *b)
{
    return a->pair.stmt[LEFT] == b->pair.stmt[LEFT] && a->pair.stmt[RIGHT] == b->pair.stmt[RIGHT] &&
           a->round == b->round;
}

static const Choices *choices_add(Search *s, const Choices *earlier, Choices choice)
{
    Choices *choices = SEARCH_NEW(s, Choices, 1);
    *choices = choice;
    choices->earlier = earlier;
    return choices;
}

static const Choices *choices_without(Search *s, const Choices *choices, const Joint *joint)
{
    if (!choices)
        return NULL;
    const Choices *earlier = choices_without(s, choices->earlier, joint);
    return joints_are_same(&choices->joint, joint) ? earlier : choices_add(s, earlier, *choices);
}

const Choices *choices_with(Search *s, const Choices *choices, const Joint *joint, Aspect aspect,
                            unsigned option)
{
    Choices choice = {.joint = *joint, .aspect = aspect, .option = option};
    if (aspect == ASPECT_PAIRING)
        choice.joint.round = 0; /* it is asked before there is a round */
    return choices_add(s, choices_without(s, choices, joint), choice);
}

size_t choices_count(const Choices *choices)
{
    return choices ? 1 + choices_count(choices->earlier) : 0;
}

unsigned chosen(const Plan *plan, const Joint *joint, Aspect aspect, unsigned usual)
{
    for (const Choices *choice = plan->choices; choice; choice = choice->earlier)
        if (choice->aspect == aspect && joints_are_same(&choice->joint, joint))
            return choice->option;
    return usual;
}

Joint joint_new(Weaver w, const Stmt *left, const Stmt *right)
{
    const unsigned round = GPOINTER_TO_UINT(memo_get(&w.plan->rounds, KEY(left, right)));
    memo_put(w.s, &w.plan->rounds, KEY(left, right), GUINT_TO_POINTER(round + 1));
    return (Joint){.pair = {{left, right}, {w.routine[LEFT], w.routine[RIGHT]}}, .round = round};
}

void add_joint(Weaver w, Block *out, Joint joint, const Stmt *made)
{
    joint.made = made;
    g_array_append_val(w.plan->joints, joint);
    block_push(out, made);
}

static uint64_t signature(const Block *block, uint64_t hash)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = stmt_at(block, i);
        const Term *const terms[] = {stmt->command,     stmt->formula,     stmt->test[LEFT],
                                     stmt->test[RIGHT], stmt->guard[LEFT], stmt->guard[RIGHT]};
        const Block *const blocks[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
        hash = mix(hash, stmt->kind);
        for (size_t j = 0; j < G_N_ELEMENTS(terms); j++)
            hash = mix(hash, (uintptr_t)terms[j]);
        for (size_t j = 0; j < G_N_ELEMENTS(blocks); j++)
            hash = mix(signature(blocks[j], hash), j);
    }
    return hash;
}

static const Block *body_or_empty(Search *s, const Term *routine)
{
    return routine_block(s, routine) ? routine_block(s, routine) : block_of(s, NULL);
}

const Block *plan_pair(Plan *plan, const Term *left, const Term *right)
{
    Search *s = plan->s;
    const Block *block = memo_get(&plan->pairs, KEY(left, right));
    if (block)
        return block;
    /* Where these are the claim's own routines, the choices made for their bodies hold here too. */
    plan->rounds = (Memo){0};
    block = weave((Weaver){s, plan, {left, right}, 0}, body_or_empty(s, left), body_or_empty(s, right));
    plan->signature += signature(block, 1);
    return memo_put(s, &plan->pairs, KEY(left, right), block);
}

static const Block *claim_block(Plan *plan)
{
    Search *s = plan->s;
    const Term *const *sides = s->claim->declaration->sides;
    const Weaver w = {s, plan, {sides[LEFT], sides[RIGHT]}, 0};
    if (s->claim->body)
        return s->claim->body;
    if (s->claim->proof)
        return plan->style == STYLE_WRITTEN ? s->claim->proof : completed(w, s->claim->proof);
    const Block *left = routine_block(s, sides[LEFT]), *right = routine_block(s, sides[RIGHT]);
    return left && right ? weave(w, left, right) : block_of(s, NULL);
}

Plan *plan_weave(Search *s, Style style, const Choices *choices)
{
    Plan *plan = SEARCH_NEW(s, Plan, 1);
    *plan = (Plan){.s = s, .style = style, .choices = choices, .joints = pool_array(s->pool, sizeof(Joint))};
    for (const Choices *choice = choices; choice; choice = choice->earlier)
        plan->cost += choice->aspect == ASPECT_PAIRING ? COST_UNPAIRED : 0;
    plan->block = claim_block(plan);
    plan->signature = signature(plan->block, 0);
    return plan;
}
