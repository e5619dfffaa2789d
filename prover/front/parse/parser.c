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
    p->token += p->token < p->last;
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
    default:
        front_fail(p->front, place, "expected %s before '%s'%s", what, token->text,
                   foreign_advice(p->front, token->text));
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
    const char *advice = spelling_advice(p->front, &spelling);
    if (*advice)
        front_fail(p->front, p->token->place, "unknown word '%s'%s", p->token->text, advice);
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
        front_fail(p->front, token->place,
                   "expected %s, but '%s' is a reserved word; choose another, such as '%s_'", what,
                   token->text, token->text);
    if (token->kind != TOKEN_NAME)
        parser_missing(p, what);
    return parser_take(p);
}

static const char *const basic_types[] = {"int", "bool", "rgn", NULL};

static const TypeNode *parse_map_values(Parser *p)
{
    TypeNode *values = parser_allocate(p, sizeof *values);
    parser_enter(p);
    *values = parse_type(p);
    parser_leave(p);
    Token *closer = p->token;
    if (parser_at(p, ","))
        front_fail(p->front, closer->place,
                   "a map's keys are always integers, so it has one type, as in map<bool>");
    if (closer->kind == TOKEN_SYMBOL && closer->text[0] == '>' && closer->text[1]) {
        closer->text++; /* the first half of >> or >= */
        closer->place.column++;
        closer->width--;
    } else {
        parser_expect(p, ">");
    }
    return values;
}

TypeNode parse_type(Parser *p)
{
    TypeNode type = {.base = token_is_any(p->token, basic_types) ? parser_take(p) : parse_name(p, "a type")};
    if (parser_at(p, "<") && !name_is(type.base.name, "map"))
        front_fail(p->front, type.base.place, "only map<T> takes a type; an array is written T[]");
    if (parser_accept(p, "<"))
        type.values = parse_map_values(p);
    if (parser_at(p, "*"))
        front_fail(p->front, p->token->place,
                   "there are no pointers; a class or array type is a reference already");
    while (parser_at(p, "[") && token_is(parser_peek(p, 1), "]")) {
        if (++type.dimensions > MAX_TYPE_DEPTH)
            front_fail(p->front, p->token->place, "arrays are nested deeper than the limit of %d",
                       MAX_TYPE_DEPTH);
        p->token += 2;
    }
    return type;
}

void parser_refuse_type_first(const Parser *p)
{
    size_t ahead = 1;
    while (token_is_any(parser_peek(p, ahead), (const char *const[]){"*", "[", "]", NULL}))
        ahead++;
    const Token *name = parser_peek(p, ahead);
    if ((p->token->kind != TOKEN_NAME && !token_is_any(p->token, basic_types)) || name->kind != TOKEN_NAME ||
        name->place.line != p->token->place.line || token_is(name - 1, "["))
        return;
    if (token_is(parser_peek(p, ahead + 1), "("))
        front_fail(p->front, p->token->place, "a proc is declared as in 'proc %s(n: int) returns (r: int)'",
                   name->text);
    front_fail(p->front, p->token->place,
               "the name comes before its type, as in 'var %s: int' or, for a parameter, '%s: int'%s",
               name->text, name->text, foreign_advice(p->front, p->token->text));
}

void parse_binders(Parser *p, GPtrArray *binders)
{
    do {
        parser_refuse_type_first(p);
        guint untyped = binders->len;
        do {
            Binder *binder = parser_allocate(p, sizeof *binder);
            binder->word = parse_name(p, "a name");
            g_ptr_array_add(binders, binder);
        } while (parser_accept(p, ","));
        if (parser_at(p, ":=") || parser_at(p, "="))
            return;
        if (!parser_accept(p, ":"))
            parser_missing(p, "':' and a type");
        const TypeNode type = parse_type(p);
        for (; untyped < binders->len; untyped++)
            ((Binder *)binders->pdata[untyped])->type = type;
    } while (parser_accept(p, ","));
}
