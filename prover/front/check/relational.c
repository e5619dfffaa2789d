/* The operators that speak of two states, and quantifiers, which may. */
#include "prover/front/check/check.h"

static void require_two_states(const Checker *c, Word word, const char *what)
{
    if (c->side == BOTH || c->mixed)
        return;
    front_fail(c->front, word.place, "%s '%s' speaks of two states, but there is only one here", what,
               word.name->text);
}

static const Term *on_side(Checker *c, const Expr *e, Side side)
{
    const Side outer = c->side;
    c->side = side;
    const Term *term = check_expression(c, e);
    c->side = outer;
    return term;
}

/* A name may have another type on each side. One term then cannot serve both, and the two are spelt out. */
static const Term *check_both(Checker *c, const Expr *e)
{
    const Term *terms[2];
    FOR_SIDES(side) {
        terms[side] = on_side(c, e, side);
        type_require(c, e->place, "the argument of both()", type_basic(c->k, TYPE_BOOL), terms[side]->type);
    }
    if (terms[LEFT] == terms[RIGHT] && !term_is_relational(terms[LEFT]))
        return TERM(c->k, OP_BOTH, terms[LEFT]);
    const Term *left = TERM(c->k, OP_LEFT, terms[LEFT]);
    return TERM(c->k, OP_AND, left, TERM(c->k, OP_RIGHT, terms[RIGHT]));
}

static void check_comparable(Checker *c, Place place, const char *what, const Term *left, const Term *right)
{
    type_require_alike(c, place, "the values on the two sides", left->type, right->type);
    if (!type_is_plain(left->type))
        feature_use(c, FEATURE_REFPERM, place, what);
}

static const Term *check_same(Checker *c, const Expr *e)
{
    const Term *left = on_side(c, e->operand[0], LEFT);
    const Term *right = on_side(c, e->operand[1], RIGHT);
    check_comparable(c, e->word.place, "=:=", left, right);
    return TERM(c->k, OP_SAME, left, right);
}

/* Conjoins the agreement on `shared`, if there is any, and empties that list. */
static const Term *and_agree(Kernel *k, const Term *all, Terms *shared)
{
    if (shared->count)
        all = term_and(k, all, term_list(k, OP_AGREE, *shared));
    shared->count = 0;
    return all;
}

static const Term *check_agree(Checker *c, const GPtrArray *arguments)
{
    const Term *all = term_constant(c->k, OP_TRUE);
    Terms shared = {0};
    for (guint i = 0; i < arguments->len; i++) {
        const Expr *e = arguments->pdata[i];
        const Term *left = on_side(c, e, LEFT);
        /* An image speaks of the region on the left and of its partners. */
        const Term *right = e->op == OP_IMAGE ? left : on_side(c, e, RIGHT);
        check_comparable(c, e->place, "agree", left, right);
        if (e->op == OP_IMAGE || (left == right && !term_is_relational(left))) {
            terms_push(c->k, &shared, left);
        } else {
            all = and_agree(c->k, all, &shared);
            all = term_and(c->k, all, TERM(c->k, OP_SAME, left, right));
        }
    }
    return and_agree(c->k, all, &shared);
}

const Term *check_relational(Checker *c, const Expr *e)
{
    require_two_states(c, e->word, "the operator");
    switch (e->op) {
    case OP_LEFT: return TERM(c->k, OP_LEFT, on_side(c, e->operand[0], LEFT));
    case OP_RIGHT: return TERM(c->k, OP_RIGHT, on_side(c, e->operand[0], RIGHT));
    case OP_BOTH: return check_both(c, e->operand[0]);
    case OP_SAME: return check_same(c, e);
    case OP_AGREE: return check_agree(c, e->list[LEFT]);
    default:
        feature_use(c, FEATURE_REFPERM, e->place, "later");
        feature_use(c, FEATURE_LATER, e->place, "later");
        return TERM(c->k, OP_LATER,
                    check_as(c, e->operand[0], type_basic(c->k, TYPE_BOOL), "the argument of later()"));
    }
}

const Term *check_relation_use(Checker *c, const Expr *e, const Entry *relation)
{
    require_two_states(c, e->word, "the relation");
    entry_check_order(c, relation, e->place);
    if (relation->features & FEATURE_REFPERM)
        feature_use(c, FEATURE_REFPERM, e->place, e->word.name->text);
    if (relation->features & FEATURE_LATER)
        feature_use(c, FEATURE_LATER, e->place, e->word.name->text);
    const Terms parameters[2] = {relation->declaration->parameters, relation->declaration->results};
    const Side outer = c->side;
    const Term *lists[2];
    FOR_SIDES(side) {
        c->side = side;
        lists[side] = term_list(c->k, OP_LIST, check_arguments(c, e, side, parameters[side]));
    }
    c->side = outer;
    return term_make(c->k, (Head){.op = OP_RELATION, .name = e->word.name}, (Terms){lists, 2, 0});
}

/* A renamed local is still written with its own name, so a bound variable must keep clear of its new one. */
static const Term *avoid_capture(const Checker *c, const Term *variable)
{
    const Name *name = variable->head.name;
    if (!g_hash_table_contains(c->invented, name))
        return variable;
    do
        name = name_intern(c->k, front_text(c->front, "%s_", name->text));
    while (g_hash_table_contains(c->front->words, name));
    return term_name(c->k, name->text, variable->type);
}

static Terms bound_variables(Checker *c, const Expr *e, Side list)
{
    const Terms names = binders_resolve(c, e->list[list]);
    for (size_t i = 0; i < names.count; i++) {
        const Word word = binder_at(e->list[list], i)->word;
        variable_check_name(c, word);
        names.items[i] = avoid_capture(c, names.items[i]);
        if (type_is_plain(names.items[i]->type))
            continue;
        if (c->side == BOTH && !e->list[RIGHT])
            front_fail(c->front, word.place,
                       "'%s' is a reference or region, so it needs a side: "
                       "write the binder before or after a bar, as in 'forall p: K | :: ...'",
                       word.name->text);
        feature_use(c, FEATURE_STATE, word.place, word.name->text);
    }
    return names;
}

const Term *check_quantifier(Checker *c, const Expr *e)
{
    feature_use(c, FEATURE_QUANTIFIER, e->place, e->word.name->text);
    const bool has_bar = e->list[RIGHT] != NULL;
    if (has_bar)
        require_two_states(c, e->word, "with a bar,");
    const guint mark = c->bindings->len;
    Terms names[2] = {bound_variables(c, e, LEFT), {0}};
    const Term *children[3] = {term_list(c->k, OP_LIST, names[LEFT])};
    size_t count = 1;
    if (has_bar) {
        names[RIGHT] = bound_variables(c, e, RIGHT);
        children[count++] = term_list(c->k, OP_LIST, names[RIGHT]);
        scope_bind_pair(c, (const GPtrArray *const[]){e->list[LEFT], e->list[RIGHT]}, names, ROLE_BOUND);
    } else {
        for (size_t i = 0; i < names[LEFT].count; i++)
            scope_bind(c, binder_at(e->list[LEFT], i)->word.name, names[LEFT].items[i], ROLE_BOUND,
                       c->mixed && type_is_plain(names[LEFT].items[i]->type) ? BOTH : c->side);
    }
    children[count++] = check_as(c, e->operand[0], type_basic(c->k, TYPE_BOOL), "the body of a quantifier");
    scope_leave(c, mark);
    return term_make(c->k, (Head){.op = e->op}, (Terms){children, count, 0});
}
