#include "prover/front/parse/lexer.h"

#include <string.h>

#include "prover/front/source.h"

typedef struct {
    Front *front;
    const char *at, *end;
    Place place;
} Lexer;

/* A symbol stands before those that it starts with. */
static const char *const symbols[] = {"<==>", "==>", "=:=", ":=", "::", "==", "!=", "<=", ">=", "&&", "||",
                                      "(",    ")",   "{",   "}",  "[",  "]",  ",",  ";",  ":",  ".",  "`",
                                      "|",    "=",   "<",   ">",  "+",  "-",  "*",  "/",  "%",  "!",  "#"};

static bool looking_at(const Lexer *lexer, const char *text)
{
    return *lexer->at == *text && strncmp(lexer->at, text, strlen(text)) == 0;
}

static void advance(Lexer *lexer, size_t characters)
{
    for (; characters > 0; characters--) {
        if (*lexer->at == '\n') {
            lexer->place.line++;
            lexer->place.column = 0;
        }
        lexer->place.column++;
        lexer->at = g_utf8_next_char(lexer->at);
    }
}

/* Editors disagree on whether Unicode's own separators end a line. So that no code can hide behind one, the
 * comment stops there, and the separator is then refused. */
static void skip_line_comment(Lexer *lexer)
{
    while (lexer->at < lexer->end && *lexer->at != '\n' && !looking_at(lexer, "\u2028") &&
           !looking_at(lexer, "\u2029"))
        advance(lexer, 1);
}

static void skip_block_comment(Lexer *lexer)
{
    const Place start = lexer->place;
    for (advance(lexer, 2); !looking_at(lexer, "*/"); advance(lexer, 1))
        if (lexer->at == lexer->end)
            front_fail(lexer->front, start, "this comment is never closed by */");
    advance(lexer, 2);
}

static void skip_layout(Lexer *lexer)
{
    for (;;) {
        if (g_ascii_isspace(*lexer->at))
            advance(lexer, 1);
        else if (looking_at(lexer, "//"))
            skip_line_comment(lexer);
        else if (looking_at(lexer, "/*"))
            skip_block_comment(lexer);
        else
            return;
    }
}

static Token lex_word(Lexer *lexer)
{
    const Place place = lexer->place;
    const char *start = lexer->at;
    while (g_ascii_isalnum(*lexer->at) || *lexer->at == '_' || *lexer->at == '\'')
        advance(lexer, 1);
    const bool numeral = g_ascii_isdigit(*start);
    if (numeral && start + strspn(start, "0123456789") != lexer->at)
        front_fail(lexer->front, place,
                   "a number is made of decimal digits only, and a name cannot start with one");
    while (*start == '0' && start + 1 < lexer->at)
        start++;
    const size_t length = (size_t)(lexer->at - start);
    if (length > MAX_NAME_BYTES)
        front_fail(lexer->front, place, "this %s is longer than the limit of %d characters",
                   numeral ? "number" : "name", MAX_NAME_BYTES);
    char text[MAX_NAME_BYTES + 1];
    memcpy(text, start, length);
    text[length] = '\0';
    Name *name = name_intern(lexer->front->k, text);
    g_hash_table_add(lexer->front->words, name);
    const TokenKind kind = numeral ? TOKEN_NUMBER : word_is_reserved(text) ? TOKEN_RESERVED : TOKEN_NAME;
    return (Token){.kind = kind, .text = name->text};
}

static _Noreturn void fail_stranger(const Lexer *lexer)
{
    front_fail(lexer->front, lexer->place, "%s", stranger_describe(lexer->front, g_utf8_get_char(lexer->at)));
}

static Token lex_string(Lexer *lexer)
{
    advance(lexer, 1);
    const char *start = lexer->at;
    Lexer quote = {
        0}; /* at a typographic one, which a file name may hold, but which is to blame if it never ends */
    for (; *lexer->at != '"' && !g_ascii_iscntrl(*lexer->at); advance(lexer, 1))
        if (looking_at(lexer, "\u201C") || looking_at(lexer, "\u201D"))
            quote = *lexer;
    if (*lexer->at != '"' && quote.at)
        fail_stranger(&quote);
    if (*lexer->at != '"')
        front_fail(lexer->front, lexer->place, "expected the closing \" of the file name");
    const char *text = front_text(lexer->front, "%.*s", (int)(lexer->at - start), start);
    advance(lexer, 1);
    return (Token){.kind = TOKEN_STRING, .text = text};
}

static Token lex_symbol(Lexer *lexer)
{
    for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++) {
        if (looking_at(lexer, symbols[i])) {
            advance(lexer, strlen(symbols[i]));
            return (Token){.kind = TOKEN_SYMBOL, .text = symbols[i]};
        }
    }
    fail_stranger(lexer);
}

/* It leaves the token's place and width to be filled in. */
static Token lex_token(Lexer *lexer)
{
    if (lexer->at == lexer->end)
        return (Token){.kind = TOKEN_END, .text = ""};
    if (++lexer->front->tokens > MAX_TOKENS)
        front_fail(lexer->front, lexer->place, "the program is longer than the limit of %d tokens",
                   MAX_TOKENS);
    if (g_ascii_isalnum(*lexer->at) || *lexer->at == '_')
        return lex_word(lexer);
    return *lexer->at == '"' ? lex_string(lexer) : lex_symbol(lexer);
}

const GArray *lex(Front *front, const Source *source)
{
    Lexer lexer = {front, source->text->str, source->text->str + source->text->len, {source, 1, 1}};
    GArray *tokens = pool_array(front->pool, sizeof(Token));
    Token token;
    do {
        skip_layout(&lexer);
        const Place start = front->here = lexer.place;
        token = lex_token(&lexer);
        token.place = start;
        token.width = lexer.place.column - start.column;
        g_array_append_val(tokens, token);
    } while (token.kind != TOKEN_END);
    return tokens;
}
