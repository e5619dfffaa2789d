/* Hints of one side that also speak of the other. They are checked as they stand, with relational operators
 * anywhere, and then rewritten here as ordinary relational terms. */
#include "prover/front/check/check.h"

static bool is_relational(Op op)
{
    return op == OP_LEFT || op == OP_RIGHT || op == OP_BOTH || op == OP_SAME || op == OP_AGREE ||
           op == OP_LATER || op == OP_RELATION || op == OP_FORALL_PAIR || op == OP_EXISTS_PAIR;
}

bool term_is_relational(const Term *source)
{
    FOR_EACH(child, term_children(source))
        if (term_is_relational(child))
            return true;
    return is_relational(source->head.op);
}

typedef struct {
    const Checker *c;
    Terms names, equations; /* of the values that the enclosing formulas have yet to bind */
    unsigned serial, olds;
} Lifting;

/* A name for a relational value, which can stand where only one state is read. */
static const Term *name_value(Lifting *l, const Term *value)
{
    Kernel *k = l->c->k;
    const char *text = NULL;
    do
        text = front_text(l->c->front, "v%u", ++l->serial);
    while (g_hash_table_contains(l->c->front->words, name_intern(k, text)));
    const Term *name = term_name(k, text, value->type->sort);
    terms_push(k, &l->names, name);
    terms_push(k, &l->equations, TERM(k, OP_EQ, name, l->olds ? TERM(k, OP_OLD, value) : value));
    return name;
}

static const Term *bind_names(Lifting *l, size_t mark, const Term *formula)
{
    Kernel *k = l->c->k;
    const size_t count = l->names.count - mark;
    if (count == 0)
        return formula;
    l->names.count = l->equations.count = mark;
    const Term *names = term_list(k, OP_LIST, (Terms){l->names.items + mark, count, 0});
    const Term *equations = term_and_all(k, (Terms){l->equations.items + mark, count, 0});
    return TERM(k, OP_FORALL, names, TERM(k, OP_IMPLIES, equations, formula));
}

const Term *term_on_side(Kernel *k, const Term *term, Side side)
{
    const bool is_constant = term->count == 0 && !term_is(term, OP_NAME) && !term_is(term, OP_CALL);
    return is_constant || term_is(term, OP_LIST) ? term : TERM(k, side == LEFT ? OP_LEFT : OP_RIGHT, term);
}

/* Whether the operator can stand outside left() and right(), with its operands there too. */
static bool needs_no_side(const Checker *c, const Term *term)
{
    const Op op = term->head.op;
    if (op == OP_FORALL || op == OP_EXISTS || op == OP_FORALL_PAIR || op == OP_EXISTS_PAIR || op == OP_LATER)
        return true;
    if (op == OP_CALL && entry_find(c, SPACE_CALLABLE, term->head.name)->features & FEATURE_STATE)
        return false;
    return !is_relational(op) && type_is_plain(term->type) && terms_are_plain(term_children(term));
}

Side side_of_operand(Op op, size_t index, Side outer)
{
    if (op == OP_SAME || op == OP_RELATION)
        return (Side)index;
    return op == OP_LEFT || op == OP_AGREE ? LEFT : op == OP_RIGHT ? RIGHT : outer;
}

/* A quantifier over objects gets its bar. */
static const Term *rebuild(Kernel *k, const Term *term, Terms parts, Side side)
{
    const bool universal = term_is(term, OP_FORALL);
    if ((!universal && !term_is(term, OP_EXISTS)) || terms_are_plain(term_children(term->child[0])))
        return term_make(k, term->head, parts);
    const Term *lists[2] = {term_constant(k, OP_LIST), term_constant(k, OP_LIST)};
    lists[side] = term->child[0];
    return TERM(k, universal ? OP_FORALL_PAIR : OP_EXISTS_PAIR, lists[LEFT], lists[RIGHT], parts.items[1]);
}

/* NULL if the term has no relational operator. Otherwise a plain term becomes a relational one, and any other
 * stays one of its side, with names for the relational values in it. */
static const Term *lift(Lifting *l, const Term *term, Side side)
{
    Kernel *k = l->c->k;
    const Op op = term->head.op;
    const size_t mark = l->names.count;
    kernel_spend(k, 1);
    Terms parts = {0};
    bool mixed = is_relational(op);
    l->olds += op == OP_OLD;
    for (size_t i = 0; i < term->count; i++) {
        terms_push(k, &parts, lift(l, term->child[i], side_of_operand(op, i, side)));
        mixed |= parts.items[i] != NULL;
    }
    l->olds -= op == OP_OLD;
    if (!mixed || parts.count == 0)
        return NULL;
    if (op == OP_LEFT || op == OP_RIGHT)
        return parts.items[0] ? parts.items[0] : term;
    const bool outside = needs_no_side(l->c, term);
    for (size_t i = 0; i < term->count; i++) {
        if (!parts.items[i])
            parts.items[i] = outside ? term_on_side(k, term->child[i], side) : term->child[i];
        else if (!outside && type_is_plain(term->child[i]->type))
            parts.items[i] = name_value(l, parts.items[i]);
    }
    const Term *result = rebuild(k, term, parts, side);
    if (!outside && !is_relational(op) && type_is_plain(term->type))
        result = term_on_side(k, result, side);
    return term->type->kind == TYPE_BOOL ? bind_names(l, mark, result) : result;
}

const Term *mixed_finish(const Checker *c, const Term *term, Place place)
{
    Lifting lifting = {.c = c};
    const Term *lifted = c->mixed ? lift(&lifting, term, c->side) : NULL;
    if (lifting.names.count)
        front_fail(
            c->front, place,
            "outside a formula, a relational value cannot be used to read state; name it with 'fix' first");
    return lifted ? lifted : term;
}
