/* Expressions and formulas, by precedence climbing. */
#include "prover/front/parser.h"

typedef enum { EQUIVALENCE, IMPLICATION, DISJUNCTION, CONJUNCTION, COMPARISON, SUM, PRODUCT, PREFIX } Level;

typedef struct {
    const char *text;
    Op op;
    Level level;
} Infix;

static const Infix infixes[] = {{"<==>", OP_IFF, EQUIVALENCE},
                                {"==>", OP_IMPLIES, IMPLICATION},
                                {"||", OP_OR, DISJUNCTION},
                                {"&&", OP_AND, CONJUNCTION},
                                {"==", OP_EQ, COMPARISON},
                                {"!=", OP_NE, COMPARISON},
                                {"<", OP_LT, COMPARISON},
                                {"<=", OP_LE, COMPARISON},
                                {">", OP_GT, COMPARISON},
                                {">=", OP_GE, COMPARISON},
                                {"in", OP_IN, COMPARISON},
                                {"!", OP_NOT_IN, COMPARISON},
                                {"#", OP_DISJOINT, COMPARISON},
                                {"=:=", OP_SAME, COMPARISON},
                                {"+", OP_ADD, SUM},
                                {"-", OP_SUB, SUM},
                                {"*", OP_MUL, PRODUCT},
                                {"/", OP_DIV, PRODUCT},
                                {"%", OP_MOD, PRODUCT}};

typedef struct {
    const char *text;
    Op op;
} Keyword;

static const Keyword constants[] = {
    {"true", OP_TRUE}, {"false", OP_FALSE}, {"null", OP_NULL}, {"alloc", OP_ALLOC}, {0}};
static const Keyword wrappers[] = {{"old", OP_OLD},   {"left", OP_LEFT},   {"right", OP_RIGHT},
                                   {"both", OP_BOTH}, {"later", OP_LATER}, {0}};
static const Keyword quantifiers[] = {{"forall", OP_FORALL}, {"exists", OP_EXISTS}, {0}};
static const Keyword prefixes[] = {{"!", OP_NOT}, {"-", OP_NEG}, {0}};
static const Keyword postfixes[] = {{".", OP_FIELD}, {"[", OP_CELL}, {"`", OP_IMAGE}, {"is", OP_IS}, {0}};

static Expr *parse_level(Parser *p, Level level);

/* Takes the token as the operator of a new expression. */
static Expr *start(Parser *p, Op op)
{
    Expr *e = parser_allocate(p, sizeof *e);
    e->op = op;
    e->word = parser_take(p);
    e->place = e->word.place;
    return e;
}

/* NULL if the token is none of the keywords. */
static Expr *start_one_of(Parser *p, const Keyword *keywords)
{
    for (; keywords->text; keywords++)
        if (parser_at(p, keywords->text))
            return start(p, keywords->op);
    return NULL;
}

static void deepen(const Parser *p, Expr *e, const Expr *part)
{
    e->depth = MAX(e->depth, part->depth + 1);
    parser_check_depth(p, e->depth);
}

static void set_operand(const Parser *p, Expr *e, size_t index, const Expr *operand)
{
    e->operand[index] = operand;
    deepen(p, e, operand);
}

static void parse_items(Parser *p, Expr *e, Side side, bool empty)
{
    e->list[side] = parser_list(p);
    if (!empty)
        parse_expressions(p, e->list[side]);
    for (guint i = 0; i < e->list[side]->len; i++)
        deepen(p, e, e->list[side]->pdata[i]);
}

static Expr *parse_name_or_call(Parser *p)
{
    Expr *e = start(p, OP_NAME);
    if (!parser_accept(p, "("))
        return e;
    e->op = OP_CALL;
    parse_items(p, e, LEFT, parser_at(p, ")") || parser_at(p, "|"));
    if (parser_accept(p, "|"))
        parse_items(p, e, RIGHT, parser_at(p, ")"));
    parser_expect(p, ")");
    return e;
}

static Expr *parse_quantifier(Parser *p, Expr *e)
{
    e->list[LEFT] = parser_list(p);
    if (!parser_at(p, "|"))
        parse_binders(p, e->list[LEFT]);
    if (parser_accept(p, "|")) {
        e->op = e->op == OP_FORALL ? OP_FORALL_PAIR : OP_EXISTS_PAIR;
        e->list[RIGHT] = parser_list(p);
        if (e->list[LEFT]->len == 0 || !parser_at(p, "::"))
            parse_binders(p, e->list[RIGHT]);
    }
    parser_expect(p, "::");
    set_operand(p, e, 0, parse_expression(p));
    return e;
}

static Expr *parse_conditional(Parser *p)
{
    Expr *e = start(p, OP_ITE);
    set_operand(p, e, 0, parse_expression(p));
    parser_expect(p, "then");
    set_operand(p, e, 1, parse_expression(p));
    parser_expect(p, "else");
    set_operand(p, e, 2, parse_expression(p));
    return e;
}

static Expr *parse_parenthesised(Parser *p)
{
    parser_expect(p, "(");
    Expr *e = parse_expression(p);
    parser_expect(p, ")");
    return e;
}

static Expr *parse_primary(Parser *p)
{
    if (p->token->kind == TOKEN_NAME)
        return parse_name_or_call(p);
    if (p->token->kind == TOKEN_NUMBER)
        return start(p, OP_NUMBER);
    if (parser_at(p, "("))
        return parse_parenthesised(p);
    if (parser_at(p, "if"))
        return parse_conditional(p);
    if (parser_at(p, "{")) {
        Expr *set = start(p, OP_SET);
        parse_items(p, set, LEFT, parser_at(p, "}"));
        parser_expect(p, "}");
        return set;
    }
    if (parser_at(p, "agree")) {
        Expr *agreement = start(p, OP_AGREE);
        parser_expect(p, "(");
        parse_items(p, agreement, LEFT, false);
        parser_expect(p, ")");
        return agreement;
    }
    if (parser_at(p, "new"))
        front_fail(p->front, p->token->place, "'new' can only be the whole right-hand side of an assignment");
    Expr *e = start_one_of(p, wrappers);
    if (e) {
        set_operand(p, e, 0, parse_parenthesised(p));
        return e;
    }
    e = start_one_of(p, quantifiers);
    if (e)
        return parse_quantifier(p, e);
    e = start_one_of(p, constants);
    if (!e)
        parser_missing(p, "an expression");
    return e;
}

static Expr *parse_operand(Parser *p)
{
    Expr *e = start_one_of(p, prefixes);
    if (e) {
        set_operand(p, e, 0, parse_level(p, PREFIX));
        return e;
    }
    e = parse_primary(p);
    for (Expr *outer = start_one_of(p, postfixes); outer; outer = start_one_of(p, postfixes)) {
        outer->place = e->place;
        set_operand(p, outer, 0, e);
        if (outer->op == OP_CELL) {
            set_operand(p, outer, 1, parse_expression(p));
            parser_expect(p, "]");
        } else {
            outer->word = parse_name(p, outer->op == OP_IS ? "a constructor" : "a field");
        }
        e = outer;
    }
    return e;
}

static const Infix *infix_at(const Parser *p)
{
    for (const Infix *infix = infixes; infix < infixes + G_N_ELEMENTS(infixes); infix++)
        if (parser_at(p, infix->text) && (infix->op != OP_NOT_IN || token_is(parser_peek(p, 1), "in")))
            return infix;
    return NULL;
}

static Expr *parse_infix(Parser *p, const Infix *infix, const Expr *first)
{
    Expr *e = start(p, infix->op);
    if (infix->op == OP_NOT_IN)
        parser_expect(p, "in");
    e->place = first->place;
    set_operand(p, e, 0, first);
    set_operand(p, e, 1, parse_level(p, infix->level == IMPLICATION ? IMPLICATION : infix->level + 1));
    return e;
}

static bool is_order(Op op)
{
    return op == OP_LT || op == OP_LE || op == OP_GT || op == OP_GE;
}

static Expr *parse_chain(Parser *p, Expr *link)
{
    Expr *chain = parser_allocate(p, sizeof *chain);
    *chain = (Expr){.op = OP_LIST, .place = link->place, .word = link->word, .list = {parser_list(p)}};
    for (;;) {
        g_ptr_array_add(chain->list[LEFT], link);
        deepen(p, chain, link);
        deepen(p, chain, chain);
        const Infix *infix = infix_at(p);
        if (!infix || infix->level != COMPARISON)
            return chain;
        if (!is_order(link->op) || !is_order(infix->op))
            front_fail(p->front, p->token->place,
                       "only <, <=, > and >= can be chained; add parentheses or &&");
        link = parse_infix(p, infix, link->operand[1]);
    }
}

static Expr *parse_level(Parser *p, Level level)
{
    parser_enter(p);
    Expr *e = parse_operand(p);
    for (const Infix *infix = infix_at(p); infix && infix->level >= level; infix = infix_at(p)) {
        e = parse_infix(p, infix, e);
        const Infix *next = infix->level == COMPARISON ? infix_at(p) : NULL;
        if (next && next->level == COMPARISON)
            e = parse_chain(p, e);
    }
    parser_leave(p);
    return e;
}

Expr *parse_expression(Parser *p)
{
    Expr *e = parse_level(p, EQUIVALENCE);
    /* Only a function's measure is followed by `=`. */
    if (parser_at(p, "=") && (p->declaration->kind != DECLARE_FUNCTION || p->nesting > 0))
        front_fail(p->front, p->token->place,
                   "'=' is no operator; write := to assign, == to compare, ==> to imply");
    return e;
}

void parse_expressions(Parser *p, GPtrArray *expressions)
{
    do
        g_ptr_array_add(expressions, parse_expression(p));
    while (parser_accept(p, ","));
}
