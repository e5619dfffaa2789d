/* Expressions and formulas, by precedence climbing. The precedences are those that the kernel prints by. */
#include "prover/front/parse/parser.h"

typedef struct {
    const char *text;
    Op op;
} Keyword;

static const Keyword constants[] = {
    {"true", OP_TRUE}, {"false", OP_FALSE}, {"null", OP_NULL}, {"alloc", OP_ALLOC}, {0}};
static const Keyword wrappers[] = {{"old", OP_OLD},   {"left", OP_LEFT},   {"right", OP_RIGHT},
                                   {"both", OP_BOTH}, {"later", OP_LATER}, {0}};
static const Keyword quantifiers[] = {{"forall", OP_FORALL}, {"exists", OP_EXISTS}, {0}};
static const Keyword prefixes[] = {{"!", OP_NOT}, {"-", OP_NEG}, {"~", OP_BIT_NOT}, {0}};
static const Keyword postfixes[] = {{".", OP_FIELD}, {"[", OP_CELL}, {"`", OP_IMAGE}, {"is", OP_IS}, {0}};
static const Keyword infixes[] = {
    {"<==>", OP_IFF},   {"==>", OP_IMPLIES},   {"||", OP_OR},          {"&&", OP_AND},
    {"==", OP_EQ},      {"!=", OP_NE},         {"<", OP_LT},           {"<=", OP_LE},
    {">", OP_GT},       {">=", OP_GE},         {"in", OP_IN},          {"!", OP_NOT_IN},
    {"#", OP_DISJOINT}, {"=:=", OP_SAME},      {"+", OP_ADD},          {"-", OP_SUB},
    {"*", OP_MUL},      {"/", OP_DIV},         {"%", OP_MOD},          {"&", OP_BIT_AND},
    {"^", OP_BIT_XOR},  {"<<", OP_SHIFT_LEFT}, {">>", OP_SHIFT_RIGHT}, {0}};
static const Keyword updates[] = {{"+=", OP_ADD},
                                  {"-=", OP_SUB},
                                  {"*=", OP_MUL},
                                  {"/=", OP_DIV},
                                  {"%=", OP_MOD},
                                  {"&=", OP_BIT_AND},
                                  {"|=", OP_BIT_OR},
                                  {"^=", OP_BIT_XOR},
                                  {"<<=", OP_SHIFT_LEFT},
                                  {">>=", OP_SHIFT_RIGHT},
                                  {0}};

static Expr *parse_level(Parser *p, Precedence loosest);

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
static const Keyword *keyword_at(const Parser *p, const Keyword *keywords)
{
    while (keywords->text && !parser_at(p, keywords->text))
        keywords++;
    return keywords->text ? keywords : NULL;
}

static Expr *start_one_of(Parser *p, const Keyword *keywords)
{
    const Keyword *keyword = keyword_at(p, keywords);
    return keyword ? start(p, keyword->op) : NULL;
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
    set_operand(p, e, 0, parse_level(p, AS_IFF));
    return e;
}

static Expr *parse_conditional(Parser *p)
{
    Expr *e = start(p, OP_ITE);
    set_operand(p, e, 0, parse_expression(p));
    parser_expect(p, "then");
    set_operand(p, e, 1, parse_expression(p));
    parser_expect(p, "else");
    /* What follows is for the enclosing expression to judge. */
    set_operand(p, e, 2, parse_level(p, AS_IFF));
    return e;
}

/* Languages disagree on how the bit operators group, so nothing is left to precedence. */
static void require_unmixed(const Parser *p, const Expr *e)
{
    for (size_t i = 0; i < 2; i++) {
        const Expr *operand = e->operand[i];
        const bool is_loose = operand->op == OP_LIST || operators[operand->op].text.precedence < AS_PREFIX;
        if (is_loose && !operand->enclosed && operand->op != e->op && operand->op != OP_WRAP)
            front_fail(p->front, e->word.place, "add parentheses to say whether '%s' or '%s' comes first",
                       e->word.name->text, operand->word.name->text);
    }
}

Expr *parse_enclosed(Parser *p)
{
    Expr *e = parse_expression(p);
    while (parser_at(p, "|")) {
        Expr *outer = start(p, OP_BIT_OR);
        outer->place = e->place;
        set_operand(p, outer, 0, e);
        set_operand(p, outer, 1, parse_expression(p));
        require_unmixed(p, outer);
        e = outer;
    }
    e->enclosed = true;
    return e;
}

static Expr *parse_parenthesised(Parser *p)
{
    const Place place = parser_take(p).place;
    const Token *after = parser_peek(p, 2);
    const bool has_operand = after->kind == TOKEN_NUMBER || token_is(after, "(") ||
                             (after->kind == TOKEN_NAME && after->place.line == place.line &&
                              !token_is_any(after, (const char *const[]){"as", "refines", "unless", NULL}));
    if (token_is(parser_peek(p, 1), ")") && has_operand && !token_is(p->token - 2, "if") &&
        !token_is(p->token - 2, "while"))
        front_fail(
            p->front, place,
            "there are no casts; write 'e as u8' to wrap round, or 'u8(e)' to fault outside the range");
    Expr *e = parse_enclosed(p);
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
        if (!parser_accept(p, "("))
            parser_missing(p, front_text(p->front, "'(', as '%s' is a reserved word,", e->word.name->text));
        set_operand(p, e, 0, parse_expression(p));
        parser_expect(p, ")");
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

Expr *parse_operand(Parser *p)
{
    Expr *e = start_one_of(p, prefixes);
    if (e) {
        parser_enter(p);
        set_operand(p, e, 0, parse_operand(p));
        parser_leave(p);
        return e;
    }
    e = parse_primary(p);
    for (Expr *outer = start_one_of(p, postfixes); outer; outer = start_one_of(p, postfixes)) {
        outer->place = e->place;
        set_operand(p, outer, 0, e);
        if (outer->op == OP_CELL) {
            set_operand(p, outer, 1, parse_expression(p));
            if (parser_accept(p, ":=")) {
                outer->op = OP_UPDATE;
                set_operand(p, outer, 2, parse_expression(p));
            }
            parser_expect(p, "]");
        } else {
            outer->word = parse_name(p, outer->op == OP_IS ? "a constructor" : "a field");
            if (outer->op == OP_FIELD && parser_at(p, "("))
                front_fail(p->front, outer->word.place,
                           "there are no methods; write a.length, p.field or name(p, ...)");
        }
        e = outer;
    }
    return e;
}

/* How tightly the token binds as an infix operator; AS_OPEN, looser than any, if it is none. */
static Precedence infix_at(const Parser *p)
{
    const Keyword *infix = keyword_at(p, infixes);
    if (parser_at_increment(p, 0))
        front_fail(p->front, p->token->place,
                   "'x++;' and 'x--;' are commands of their own, not parts of an expression");
    if (!infix || (infix->op == OP_NOT_IN && !token_is(parser_peek(p, 1), "in")))
        return AS_OPEN;
    return operators[infix->op].text.precedence;
}

static Expr *parse_infix(Parser *p, const Expr *first)
{
    const Precedence own = infix_at(p);
    Expr *e = start_one_of(p, infixes);
    if (e->op == OP_NOT_IN)
        parser_expect(p, "in");
    if (e->op == OP_SHIFT_RIGHT && parser_at(p, ">"))
        front_fail(p->front, e->word.place, "there is no '>>>'; write (x as u32) >> n");
    e->place = first->place;
    set_operand(p, e, 0, first);
    set_operand(p, e, 1, parse_level(p, own == AS_IMPLIES ? own : own + 1));
    if (own == AS_BITS)
        require_unmixed(p, e);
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
        if (infix_at(p) != AS_TEST)
            return chain;
        if (!is_order(link->op) || !is_order(keyword_at(p, infixes)->op))
            front_fail(p->front, p->token->place,
                       "only <, <=, > and >= can be chained; add parentheses or &&");
        link = parse_infix(p, link->operand[1]);
    }
}

static Expr *parse_level(Parser *p, Precedence loosest)
{
    parser_enter(p);
    Expr *e = parse_operand(p);
    while (parser_at(p, "as")) {
        Expr *outer = start(p, OP_WRAP);
        TypeNode *range = parser_allocate(p, sizeof *range);
        range->base = parser_at(p, "int") ? parser_take(p) : parse_name(p, "a range such as u8");
        outer->type = range;
        outer->place = e->place;
        set_operand(p, outer, 0, e);
        e = outer;
    }
    for (Precedence next = infix_at(p); next >= loosest; next = infix_at(p)) {
        e = parse_infix(p, e);
        if (next == AS_TEST && infix_at(p) == AS_TEST)
            e = parse_chain(p, e);
    }
    parser_leave(p);
    return e;
}

Expr *parse_expression(Parser *p)
{
    Expr *e = parse_level(p, AS_IFF);
    /* Only a function's measure is followed by `=`. */
    if (parser_at(p, "=") && (p->declaration->kind != DECLARE_FUNCTION || p->nesting > 0))
        front_fail(p->front, p->token->place,
                   "'=' is no operator; write := to assign, == to compare, ==> to imply");
    return e;
}

Expr *parse_value(Parser *p)
{
    if (!parser_at(p, "new"))
        return parse_expression(p);
    Expr *e = start(p, OP_NEW);
    TypeNode *type = parser_allocate(p, sizeof *type);
    *type = parse_type(p);
    e->type = type;
    if (parser_accept(p, "[")) {
        type->dimensions++;
        e->operand[0] = parse_expression(p);
        parser_expect(p, "]");
    } else if (parser_accept(p, "(") && !parser_accept(p, ")")) {
        front_fail(p->front, p->token->place,
                   "'new' takes no arguments: the fields start at zero, so assign them afterwards");
    }
    return e;
}

/* There is no token for --, as a--b is a difference. */
bool parser_at_increment(const Parser *p, size_t ahead)
{
    static const char *const ends[] = {";", ",", ")", "]", "{", "invariant", "decreases", "align", NULL};
    const Token *token = parser_peek(p, ahead);
    return token_is(token, "++") ||
           (token_is(token, "-") && token_is(token + 1, "-") && token_is_any(token + 2, ends));
}

static Expr *parse_increment(Parser *p)
{
    Expr *e = start(p, parser_at(p, "++") ? OP_ADD : OP_SUB), *one = parser_allocate(p, sizeof *one);
    if (e->op == OP_SUB)
        parser_expect(p, "-");
    *one = (Expr){.op = OP_NUMBER, .place = e->place, .word = {name_intern(p->front->k, "1"), e->place}};
    e->operand[1] = one;
    return e;
}

Expr *parse_update(Parser *p, const Expr *target)
{
    Expr *e = !target || parser_at_increment(p, 0) ? parse_increment(p) : start_one_of(p, updates);
    if (!e)
        return NULL;
    e->operand[0] = target ? target : parse_operand(p);
    e->place = e->operand[0]->place;
    if (!e->operand[1])
        set_operand(p, e, 1, parse_expression(p));
    return e;
}

void parse_expressions(Parser *p, GPtrArray *expressions)
{
    do
        g_ptr_array_add(expressions, parse_expression(p));
    while (parser_accept(p, ","));
}
