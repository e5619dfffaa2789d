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

/* The token after the name here and the calls, fields and cells that follow it. */
static const Token *after_target(const Parser *p)
{
    for (size_t ahead = 1;;) {
        const Token *token = parser_peek(p, ahead);
        if (token_is(token, "(") || token_is(token, "["))
            ahead = skip_brackets(p, ahead);
        else if (token_is(token, "."))
            ahead += 2;
        else
            return token;
    }
}

/* Whether the name here starts a target or a call, so that it cannot be meant as a keyword. */
static bool name_starts_command(const Parser *p)
{
    static const char *const follows[] = {
        ":=", ",", ";", "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", NULL};
    const Token *after = after_target(p);
    return token_is_any(after, follows) || parser_at_increment(p, (size_t)(after - p->token));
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
    if (!parser_accept(p, "{"))
        parser_missing(p, "a block in braces, '{ ... }',");
    return parse_statements(p, biprogram, "}");
}

/* One value, or one for each of several targets. */
static void parse_values(Parser *p, Node *node, guint targets)
{
    do
        g_ptr_array_add(node->values, parse_value(p));
    while (node->values->len < targets && parser_accept(p, ","));
}

static void parse_var(Parser *p, Node *node)
{
    node->binders = parser_list(p);
    node->values = parser_list(p);
    parse_binders(p, node->binders);
    g_ptr_array_extend(p->declaration->locals, node->binders, NULL, NULL);
    if (parser_at(p, "="))
        front_fail(p->front, p->token->place, "a variable gets its value with :=, not with =");
    if (parser_at(p, "["))
        front_fail(p->front, p->token->place, "an array is made as in 'var a := new int[10];'");
    if (parser_accept(p, ":="))
        parse_values(p, node, node->binders->len);
}

static bool at_prefix_increment(const Parser *p)
{
    return parser_at(p, "++") || (parser_at(p, "-") && token_is(parser_peek(p, 1), "-"));
}

static void parse_command(Parser *p, Node *node)
{
    node->targets = parser_list(p);
    node->values = parser_list(p);
    Expr *first = at_prefix_increment(p) ? NULL : parse_operand(p), *update = parse_update(p, first);
    if (!update && first && first->op == OP_CALL && !parser_at(p, ":=") && !parser_at(p, "=")) {
        g_ptr_array_add(node->values, first);
        return;
    }
    g_ptr_array_add(node->targets, update ? (Expr *)update->operand[0] : first);
    while (!update && parser_accept(p, ","))
        g_ptr_array_add(node->targets, parse_operand(p));
    for (guint i = 0; i < node->targets->len; i++) {
        const Expr *target = node->targets->pdata[i], *root = target;
        while (root->op == OP_CELL)
            root = root->operand[0];
        if (root->op == OP_NAME)
            g_hash_table_add(p->declaration->assigned[root != target], (void *)root->word.name);
    }
    if (update) {
        g_ptr_array_add(node->values, update);
        return;
    }
    if (parser_at(p, "="))
        front_fail(p->front, p->token->place, "'=' is no operator; write := to assign");
    if (parser_at(p, ":"))
        front_fail(p->front, first->place, "there are no labels, and a local is declared with 'var'");
    parser_expect(p, ":=");
    parse_values(p, node, node->targets->len);
}

/* Commands and `var`s with commas between them, as in the header of a `for`. A `var` lasts for the whole list. */
static void parse_commands(Parser *p, GPtrArray *block, bool several)
{
    const bool declares = parser_at(p, "var");
    Place place = declares ? parser_take(p).place : p->token->place;
    do {
        if (declares)
            parse_var(p, add_node(p, block, NODE_VAR, place));
        else
            parse_command(p, add_node(p, block, NODE_ASSIGN, place));
        place = parser_peek(p, 1)->place;
    } while ((declares || several) && parser_accept(p, ","));
}

/* The word is a name if it is assigned to. 0 if no exit starts here. */
static Exit exit_at(const Parser *p)
{
    if (token_is(parser_peek(p, 1), ";") && (parser_at(p, "break") || parser_at(p, "continue")))
        return parser_at(p, "break") ? EXIT_BREAK : EXIT_CONTINUE;
    if (!parser_at(p, "return"))
        return 0;
    const Token *after = after_target(p);
    const bool ends_value =
        token_is(after, ";") || (token_is(after, ",") && token_is(parser_peek(p, 1), "("));
    return ends_value || !name_starts_command(p) ? EXIT_RETURN : 0;
}

static void parse_exit(Parser *p, GPtrArray *block, Exit exit)
{
    const bool like_call =
        token_is(parser_peek(p, 1), "(") && token_is(parser_peek(p, skip_brackets(p, 1)), ";");
    const Word word = parser_take(p);
    Node *node = add_node(p, block, NODE_EXIT, word.place);
    node->exit = exit;
    node->values = parser_list(p);
    if (like_call) {
        Expr *call = parser_allocate(p, sizeof *call);
        *call = (Expr){.op = OP_CALL, .place = word.place, .word = word, .list = {node->values}};
        node->value = call;
        parser_expect(p, "(");
        for (bool more = !parser_at(p, ")"); more; more = parser_accept(p, ","))
            g_ptr_array_add(node->values, parse_enclosed(p));
        parser_expect(p, ")");
    } else if (!parser_at(p, ";")) {
        parse_values(p, node, G_MAXUINT);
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

static const char *const loop_hints[] = {"invariant", "align", "decreases", NULL};

/* What follows the header. */
static void parse_loop(Parser *p, Node *node, bool biprogram)
{
    node->invariants = parser_list(p);
    while (token_is_any(p->token, loop_hints))
        parse_loop_hint(p, node, biprogram);
    parser_refuse_misspelt(p, loop_hints);
    node->body = parse_block(p, biprogram);
}

/* The first or last part of the header of a `for`. */
static GPtrArray *parse_header_part(Parser *p, bool biprogram)
{
    GPtrArray *block = parser_list(p);
    if (biprogram && at_split(p)) {
        parse_statement(p, block, biprogram);
    } else if (!parser_at(p, ";") && !parser_at(p, ")") && !parser_at(p, "{") &&
               !token_is_any(p->token, loop_hints)) {
        parser_refuse_type_first(p);
        parse_commands(p, block, true);
    }
    return block;
}

static void parse_for(Parser *p, Node *scope, bool biprogram)
{
    const bool enclosed = at_split(p) && parser_accept(p, "(");
    scope->body = token_is(parser_peek(p, 1), "in") ? NULL : parse_header_part(p, biprogram);
    if (!scope->body || !parser_accept(p, ";"))
        front_fail(p->front, p->token->place,
                   "a 'for' is written as in 'for var i := 0; i < n; i++ { ... }'");
    Node *loop = add_node(p, scope->body, NODE_WHILE, scope->place);
    if (parser_at(p, ";")) {
        Expr *always = parser_allocate(p, sizeof *always);
        *always = (Expr){.op = OP_TRUE, .place = scope->place};
        loop->test[LEFT] = loop->test[RIGHT] = always;
    } else {
        parse_tests(p, loop, biprogram);
    }
    parser_expect(p, ";");
    loop->step = parse_header_part(p, biprogram);
    if (enclosed)
        parser_expect(p, ")");
    parse_loop(p, loop, biprogram);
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
    static const char *const keywords[] = {"skip",   "var",     "assert",   "if",  "else",
                                           "while",  "connect", "use",      "fix", "cases",
                                           "return", "break",   "continue", "for", NULL};
    static const char *const of_proofs[] = {"connect", "fix", "cases", NULL};
    const Place place = p->token->place;
    const bool is_name = p->token->kind == TOKEN_NAME;
    if (at_prefix_increment(p) || (is_name && name_starts_command(p) && !token_is(parser_peek(p, 1), ";")))
        return;
    if (at_split(p) || token_is_any(p->token, of_proofs))
        front_fail(p->front, place, "%s can stand only in a proof, and not inside a split",
                   parser_at(p, "(") ? "a split" : front_text(p->front, "'%s'", p->token->text));
    if (parser_at(p, "break") || parser_at(p, "continue"))
        front_fail(p->front, place, "'%s' is followed by ';', and has no label", p->token->text);
    /* A call that lacks its semicolon is not a misspelt keyword. */
    if (!token_is(parser_peek(p, 1), "(") || token_is(parser_peek(p, skip_brackets(p, 1)), "{"))
        parser_refuse_misspelt(p, keywords);
    parser_refuse_type_first(p);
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
        parse_commands(p, block, false);
        parser_expect(p, ";");
    } else if (exit_at(p)) {
        parse_exit(p, block, exit_at(p));
    } else if (parser_at(p, "for") && (token_is(parser_peek(p, 1), ";") || !name_starts_command(p))) {
        parse_for(p, start(p, block, NODE_BLOCK), biprogram);
    } else if (parser_at(p, "{")) {
        Node *node = start(p, block, NODE_BLOCK);
        node->body = parse_statements(p, biprogram, "}");
    } else if (parser_at(p, "if")) {
        parse_if(p, start(p, block, NODE_IF), biprogram);
    } else if (parser_at(p, "while")) {
        Node *node = start(p, block, NODE_WHILE);
        parse_tests(p, node, biprogram);
        parse_loop(p, node, biprogram);
    } else if (parser_at(p, "assert")) {
        Node *node = start(p, block, NODE_ASSERT);
        node->value = parse_expression(p);
        parser_expect(p, ";");
    } else if (parser_at(p, "use") && parser_peek(p, 1)->kind == TOKEN_NAME) {
        parse_use(p, start(p, block, NODE_USE));
    } else {
        refuse_non_command(p);
        parse_commands(p, block, false);
        parser_expect(p, ";");
    }
}
