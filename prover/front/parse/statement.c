/* Statements, of procs and lemmas and of biprograms. */
#include "prover/front/parse/parser.h"

static void parse_statement(Parser *p, GPtrArray *block, bool biprogram);

static Node *add_node(const Parser *p, GPtrArray *block, NodeKind kind, Place place)
{
    Node *node = parser_allocate(p, sizeof *node);
    node->kind = kind;
    node->place = place;
    g_ptr_array_add(block, node);
    return node;
}

/* Takes the token as the keyword of a new statement. */
static Node *start(Parser *p, GPtrArray *block, NodeKind kind)
{
    return add_node(p, block, kind, parser_take(p).place);
}

/* How far ahead the token after the bracket that opens at `ahead` and its contents is. */
static size_t skip_brackets(const Parser *p, size_t ahead)
{
    size_t open = 0;
    do {
        const Token *token = parser_peek(p, ahead++);
        if (token == p->last)
            break;
        open += token_is(token, "(") || token_is(token, "[");
        open -= token_is(token, ")") || token_is(token, "]");
    } while (open > 0);
    return ahead;
}

/* Whether the name here starts a target or a call, so that it cannot be meant as a keyword. */
static bool name_starts_command(const Parser *p)
{
    for (size_t ahead = 1;;) {
        const Token *token = parser_peek(p, ahead);
        if (token_is(token, "(") || token_is(token, "["))
            ahead = skip_brackets(p, ahead);
        else if (token_is(token, "."))
            ahead += 2;
        else
            return token_is(token, ":=") || token_is(token, ",") || token_is(token, ";");
    }
}

/* A parenthesis may also start a target, as in `(if b then p else q).f := 0;`. */
static bool at_split(const Parser *p)
{
    if (!parser_at(p, "("))
        return false;
    const Token *after = parser_peek(p, skip_brackets(p, 0));
    return !token_is(after, ".") && !token_is(after, "[");
}

/* Statements up to `closer`, which it takes. */
static GPtrArray *parse_statements(Parser *p, bool biprogram, const char *closer)
{
    static const char *const closers[] = {"}", ")", "|", NULL};
    GPtrArray *block = parser_list(p);
    parser_enter(p);
    while (p->token != p->last && !token_is_any(p->token, closers) &&
           (p->token->kind != TOKEN_RESERVED || parser_at(p, "var") ||
            !token_is_any(p->token, declaration_words)))
        parse_statement(p, block, biprogram);
    parser_leave(p);
    parser_expect(p, closer);
    return block;
}

GPtrArray *parse_block(Parser *p, bool biprogram)
{
    parser_expect(p, "{");
    return parse_statements(p, biprogram, "}");
}

static void parse_right_hand_side(Parser *p, Node *node)
{
    if (!parser_accept(p, "new")) {
        node->value = parse_expression(p);
        return;
    }
    TypeNode *created = parser_allocate(p, sizeof *created);
    *created = parse_type(p);
    node->created = created;
    if (parser_accept(p, "[")) {
        created->dimensions++;
        node->value = parse_expression(p);
        parser_expect(p, "]");
    }
}

static void parse_var(Parser *p, Node *node)
{
    node->binders = parser_list(p);
    parse_binders(p, node->binders);
    g_ptr_array_extend(p->declaration->locals, node->binders, NULL, NULL);
    if (parser_at(p, "="))
        front_fail(p->front, p->token->place, "a variable gets its value with :=, not with =");
    if (parser_accept(p, ":="))
        parse_right_hand_side(p, node);
    parser_expect(p, ";");
}

static void parse_command(Parser *p, Node *node)
{
    node->targets = parser_list(p);
    parse_expressions(p, node->targets);
    const Expr *first = node->targets->pdata[0];
    if (node->targets->len == 1 && first->op == OP_CALL && !parser_at(p, ":=")) {
        node->value = g_ptr_array_remove_index(node->targets, 0);
    } else {
        parser_expect(p, ":=");
        parse_right_hand_side(p, node);
    }
    parser_expect(p, ";");
}

static void parse_pair(Parser *p, const Expr *pair[2])
{
    pair[LEFT] = parse_expression(p);
    parser_expect(p, "|");
    pair[RIGHT] = parse_expression(p);
}

static void parse_tests(Parser *p, Node *node, bool biprogram)
{
    node->test[LEFT] = parse_expression(p);
    node->test[RIGHT] = biprogram && parser_accept(p, "|") ? parse_expression(p) : node->test[LEFT];
}

/* What follows `else`: a block, or another statement that starts with `keyword`. */
static GPtrArray *parse_else(Parser *p, bool biprogram, const char *keyword)
{
    if (!parser_at(p, keyword))
        return parse_block(p, biprogram);
    GPtrArray *block = parser_list(p);
    parser_enter(p);
    parse_statement(p, block, biprogram);
    parser_leave(p);
    return block;
}

static void parse_if(Parser *p, Node *node, bool biprogram)
{
    parse_tests(p, node, biprogram);
    node->body = parse_block(p, biprogram);
    node->otherwise = parser_accept(p, "else") ? parse_else(p, biprogram, "if") : parser_list(p);
}

static void parse_loop_hint(Parser *p, Node *node, bool biprogram)
{
    const Place place = p->token->place;
    if (parser_accept(p, "invariant")) {
        g_ptr_array_add(node->invariants, parse_expression(p));
    } else if (parser_accept(p, "align")) {
        if (!biprogram)
            front_fail(p->front, place, "only a loop of both sides, in a proof, can have 'align'");
        if (node->guard[LEFT])
            front_fail(p->front, place, "this loop already has its 'align'");
        parse_pair(p, node->guard);
    } else {
        parser_expect(p, "decreases");
        if (node->variant)
            front_fail(p->front, place, "this loop already has its 'decreases'");
        node->variant = parse_expression(p);
    }
}

static void parse_while(Parser *p, Node *node, bool biprogram)
{
    static const char *const hints[] = {"invariant", "align", "decreases", NULL};
    parse_tests(p, node, biprogram);
    node->invariants = parser_list(p);
    while (token_is_any(p->token, hints))
        parse_loop_hint(p, node, biprogram);
    parser_refuse_misspelt(p, hints);
    node->body = parse_block(p, biprogram);
}

static void parse_use(Parser *p, Node *node)
{
    node->value = parse_expression(p);
    if (node->value->op != OP_CALL)
        front_fail(p->front, node->value->place,
                   "expected a lemma and its arguments, as in 'use name(x, y);'");
    parser_expect(p, ";");
}

/* The statements that only a biprogram has. False if none starts here. */
static bool parse_bistatement(Parser *p, GPtrArray *block)
{
    if (at_split(p)) {
        Node *node = start(p, block, NODE_SPLIT);
        node->sides[LEFT] = parse_statements(p, false, "|");
        node->sides[RIGHT] = parse_statements(p, false, ")");
    } else if (parser_at(p, "connect")) {
        parse_pair(p, start(p, block, NODE_CONNECT)->test);
        parser_expect(p, ";");
    } else if (parser_at(p, "fix") && parser_peek(p, 1)->kind == TOKEN_NAME) {
        Node *node = start(p, block, NODE_FIX);
        node->word = parser_take(p);
        parser_expect(p, ":=");
        node->value = parse_expression(p);
        parser_expect(p, ";");
    } else if (parser_at(p, "cases") && !name_starts_command(p)) {
        Node *node = start(p, block, NODE_CASES);
        node->value = parse_expression(p);
        node->body = parse_block(p, true);
        parser_expect(p, "else");
        node->otherwise = parse_else(p, true, "cases");
    } else {
        return false;
    }
    return true;
}

/* Explains the words that are often tried as statements. */
static void refuse_non_command(const Parser *p)
{
    static const char *const keywords[] = {"skip",    "var", "assert", "if",    "else", "while",
                                           "connect", "use", "fix",    "cases", NULL};
    static const char *const of_proofs[] = {"connect", "fix", "cases", NULL};
    const Place place = p->token->place;
    const bool is_name = p->token->kind == TOKEN_NAME;
    if (parser_at(p, "return") && token_is(parser_peek(p, 1), ";"))
        front_fail(p->front, place, "there is no 'return'; a proc ends where its body does");
    if (is_name && (name_starts_command(p) || token_is(parser_peek(p, 1), "=")))
        return;
    if (at_split(p) || token_is_any(p->token, of_proofs))
        front_fail(p->front, place, "%s can stand only in a proof, and not inside a split",
                   parser_at(p, "(") ? "a split" : front_text(p->front, "'%s'", p->token->text));
    if (parser_at(p, "assume"))
        front_fail(p->front, place, "there is no 'assume'; state an assumption with 'requires' or 'axiom'");
    if (parser_at(p, "return"))
        front_fail(p->front, place, "there is no 'return'; assign to a result that 'returns' names");
    /* A call that lacks its semicolon is not a misspelt keyword. */
    if (!token_is(parser_peek(p, 1), "(") || token_is(parser_peek(p, skip_brackets(p, 1)), "{"))
        parser_refuse_misspelt(p, keywords);
    if (!is_name && !parser_at(p, "("))
        parser_unexpected(p, "a statement");
}

static void parse_statement(Parser *p, GPtrArray *block, bool biprogram)
{
    if (parser_accept(p, ";") || (biprogram && parse_bistatement(p, block)))
        return;
    if (parser_accept(p, "skip")) {
        parser_expect(p, ";");
    } else if (parser_at(p, "var")) {
        parse_var(p, start(p, block, NODE_VAR));
    } else if (parser_at(p, "if")) {
        parse_if(p, start(p, block, NODE_IF), biprogram);
    } else if (parser_at(p, "while")) {
        parse_while(p, start(p, block, NODE_WHILE), biprogram);
    } else if (parser_at(p, "assert")) {
        Node *node = start(p, block, NODE_ASSERT);
        node->value = parse_expression(p);
        parser_expect(p, ";");
    } else if (parser_at(p, "use") && parser_peek(p, 1)->kind == TOKEN_NAME) {
        parse_use(p, start(p, block, NODE_USE));
    } else {
        refuse_non_command(p);
        parse_command(p, add_node(p, block, NODE_ASSIGN, p->token->place));
    }
}
