#include "prover/front/parse/parser.h"

#include <string.h>

#include "prover/front/spelling.h"

const Token *parser_peek(const Parser *p, size_t ahead)
{
    return ahead < (size_t)(p->last - p->token) ? p->token + ahead : p->last;
}

bool token_is(const Token *token, const char *text)
{
    return token->kind != TOKEN_STRING && token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

bool token_is_any(const Token *token, const char *const *texts)
{
    return token->kind != TOKEN_STRING && g_strv_contains(texts, token->text);
}

bool parser_at(const Parser *p, const char *text)
{
    return token_is(p->token, text);
}

Word parser_take(Parser *p)
{
    p->front->here = p->token->place;
    const Word word = {name_intern(p->front->k, p->token->text), p->token->place};
    p->token = parser_peek(p, 1);
    return word;
}

bool parser_accept(Parser *p, const char *text)
{
    if (!parser_at(p, text))
        return false;
    p->token++;
    return true;
}

void parser_expect(Parser *p, const char *text)
{
    if (!parser_accept(p, text))
        parser_missing(p, front_text(p->front, "'%s'", text));
}

static _Noreturn void fail_expected(const Parser *p, Place place, const char *what)
{
    const Token *token = p->token;
    switch (token->kind) {
    case TOKEN_END: front_fail(p->front, place, "expected %s before the end of the file", what);
    case TOKEN_STRING: front_fail(p->front, place, "expected %s before the quoted text", what);
    default: front_fail(p->front, place, "expected %s before '%s'", what, token->text);
    }
}

void parser_missing(const Parser *p, const char *what)
{
    Place place = p->token->place;
    if (p->token > p->first) {
        place = p->token[-1].place;
        place.column += p->token[-1].width;
    }
    fail_expected(p, place, what);
}

void parser_unexpected(const Parser *p, const char *what)
{
    if (p->token->kind == TOKEN_END)
        parser_missing(p, what);
    fail_expected(p, p->token->place, what);
}

void parser_refuse_misspelt(const Parser *p, const char *const *words)
{
    if (p->token->kind != TOKEN_NAME)
        return;
    Spelling spelling = {.written = p->token->text};
    spelling_consider_all(&spelling, words);
    if (spelling.best)
        front_fail(p->front, p->token->place, "unknown word '%s'%s", p->token->text,
                   spelling_advice(p->front, &spelling));
}

void parser_check_depth(const Parser *p, unsigned depth)
{
    if (depth > MAX_NESTING)
        front_fail(p->front, p->token->place, "this is nested or chained deeper than the limit of %d levels",
                   MAX_NESTING);
}

void parser_enter(Parser *p)
{
    parser_check_depth(p, ++p->nesting);
}

void parser_leave(Parser *p)
{
    p->nesting--;
}

void *parser_allocate(const Parser *p, size_t bytes)
{
    return pool_allocate(p->front->pool, bytes);
}

GPtrArray *parser_list(const Parser *p)
{
    return pool_list(p->front->pool);
}

Word parse_name(Parser *p, const char *what)
{
    const Token *token = p->token;
    if (token->kind == TOKEN_RESERVED && token > p->first && token[-1].place.line == token->place.line)
        front_fail(p->front, token->place, "expected %s, but '%s' is a reserved word", what, token->text);
    if (token->kind != TOKEN_NAME)
        parser_missing(p, what);
    return parser_take(p);
}

TypeNode parse_type(Parser *p)
{
    static const char *const basic[] = {"int", "bool", "rgn", NULL};
    TypeNode type = {.base = token_is_any(p->token, basic) ? parser_take(p) : parse_name(p, "a type")};
    while (parser_at(p, "[") && token_is(parser_peek(p, 1), "]")) {
        if (++type.dimensions > MAX_TYPE_DEPTH)
            front_fail(p->front, p->token->place, "arrays are nested deeper than the limit of %d",
                       MAX_TYPE_DEPTH);
        p->token += 2;
    }
    return type;
}

void parse_binders(Parser *p, GPtrArray *binders)
{
    do {
        guint untyped = binders->len;
        do {
            Binder *binder = parser_allocate(p, sizeof *binder);
            binder->word = parse_name(p, "a name");
            g_ptr_array_add(binders, binder);
        } while (parser_accept(p, ","));
        if (!parser_accept(p, ":"))
            parser_missing(p, "':' and a type");
        const TypeNode type = parse_type(p);
        for (; untyped < binders->len; untyped++)
            ((Binder *)binders->pdata[untyped])->type = type;
    } while (parser_accept(p, ","));
}
