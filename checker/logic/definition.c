#include "checker/logic/logic.h"

static const Term *defined(Kernel *k, Head head, Terms operands)
{
    const Term **x = operands.items, *half, *modulus;
    const Op divide = head.op == OP_QUOT ? OP_DIV : OP_MOD;
    switch (head.op) {
    case OP_NARROW: return x[0];
    case OP_BIT_NOT: return TERM(k, OP_SUB, TERM(k, OP_NEG, x[0]), term_number(k, 1));
    case OP_QUOT:
    case OP_REM:
        return TERM(k, OP_ITE, TERM(k, OP_LE, term_number(k, 0), x[0]), TERM(k, divide, x[0], x[1]),
                    TERM(k, OP_NEG, TERM(k, divide, TERM(k, OP_NEG, x[0]), x[1])));
    case OP_WRAP:
        modulus = term_power(k, head.annotation->bits);
        half = term_power(k, head.annotation->bits - 1);
        return head.annotation->is_signed
                   ? TERM(k, OP_SUB, TERM(k, OP_MOD, TERM(k, OP_ADD, x[0], half), modulus), half)
                   : TERM(k, OP_MOD, x[0], modulus);
    default: return term_make(k, head, operands);
    }
}

static const Term *expand(Kernel *k, const Term *term, uint32_t stamp)
{
    if (!(term->has & HAS_SOURCE))
        return term;
    if (term_visit(k, term, stamp)) {
        Terms operands = {(const Term *[3]){NULL}, 0, 3};
        FOR_EACH(child, term_children(term))
            terms_push(k, &operands, expand(k, child, stamp));
        term_note(term)->result = defined(k, term->head, operands);
    }
    return term->note.result;
}

const Term *expanded(Kernel *k, const Term *term)
{
    return expand(k, term, stamp_new(k));
}

/* Some object of the region has the field, and `member` is its value, is in it, or is in one of its cells. */
static const Term *in_image(Kernel *k, const Term *member, const Term *image)
{
    const Content c = content_of(k, image->child[0], image, image->child[1]);
    if (type_is_plain(c.value->type))
        return term_constant(k, OP_FALSE);
    const Term *holds = TERM(k, type_is_reference(c.value->type) ? OP_EQ : OP_IN, member, c.value);
    return term_quantify(k, OP_SOME, c.variables, TERM(k, OP_AND, c.exists, holds));
}

static const Term *membership(Kernel *k, const Term *o, const Term *region)
{
    const Term *const *part = region->child, *any = term_constant(k, OP_FALSE);
    switch (region->head.op) {
    case OP_SET:
        FOR_EACH(element, term_children(region))
            any = term_or(k, any, TERM(k, OP_EQ, o, element));
        return any;
    case OP_EVERYTHING: return term_constant(k, OP_TRUE);
    case OP_UNION: return TERM(k, OP_OR, TERM(k, OP_IN, o, part[0]), TERM(k, OP_IN, o, part[1]));
    case OP_INTERSECTION: return TERM(k, OP_AND, TERM(k, OP_IN, o, part[0]), TERM(k, OP_IN, o, part[1]));
    case OP_DIFFERENCE:
        return TERM(k, OP_AND, TERM(k, OP_IN, o, part[0]), TERM(k, OP_NOT, TERM(k, OP_IN, o, part[1])));
    case OP_ITE: return TERM(k, OP_ITE, part[0], TERM(k, OP_IN, o, part[1]), TERM(k, OP_IN, o, part[2]));
    case OP_VALUES: return in_image(k, o, region);
    default: return NULL;
    }
}

static const Term *proper_part(Kernel *k, const Term *part, const Term *whole)
{
    const Term *any = term_constant(k, OP_FALSE);
    for (const Declaration *c = NULL; (c = constructor_after(whole->type, c));) {
        const Term *is_c = term_make(k, (Head){.op = OP_IS, .name = c->name}, TERMS(whole));
        FOR_EACH(selector, c->parameters) {
            const Term *piece =
                term_make(k, (Head){.op = OP_SELECT, .name = selector->head.name}, TERMS(whole));
            if (piece->type == part->type)
                any = term_or(k, any, TERM(k, OP_AND, is_c, TERM(k, OP_EQ, part, piece)));
            if (piece->type->kind == TYPE_DATA)
                any = term_or(k, any, TERM(k, OP_AND, is_c, TERM(k, OP_PART, part, piece)));
        }
    }
    return any;
}

const Term *built_in_definition(Kernel *k, const Term *formula)
{
    const Term *const *part = formula->child;
    if (term_is(formula, OP_IN))
        return membership(k, part[0], part[1]);
    if (term_is(formula, OP_PART))
        return proper_part(k, part[0], part[1]);
    if (term_is(formula, OP_EQ) && part[0]->type->kind == TYPE_REGION)
        return TERM(k, OP_AND, subset(k, part[0], part[1]), subset(k, part[1], part[0]));
    return NULL;
}

const Term *precedes(Kernel *k, const Term *smaller, const Term *larger)
{
    if (larger->type->kind == TYPE_DATA)
        return TERM(k, OP_PART, smaller, larger);
    return TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), larger), TERM(k, OP_LT, smaller, larger));
}

const Term *induction_hypothesis(Kernel *k, Terms variables, const Term *measure, const Term *claim)
{
    Terms others = {0};
    FOR_EACH(variable, variables)
        terms_push(k, &others, term_fresh(k, variable->type));
    const Term *smaller = precedes(k, term_substitute(k, measure, variables, others), measure);
    return term_quantify(k, OP_ALL, others,
                         TERM(k, OP_IMPLIES, smaller, term_substitute(k, claim, variables, others)));
}
