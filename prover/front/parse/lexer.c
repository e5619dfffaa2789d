#include "prover/front/parse/lexer.h"

#include <gmp.h>
#include <string.h>

#include "prover/front/source.h"
#include "prover/front/spelling.h"

typedef struct {
    Front *front;
    const char *at, *end;
    Place place;
} Lexer;

/* A symbol stands before those that it starts with. */
static const char *const symbols[] = {
    "<==>", "==>", "=:=", "<<=", ">>=", ":=", "::", "==", "!=", "<=", ">=", "&&", "||",
    "<<",   ">>",  "++",  "+=",  "-=",  "*=", "/=", "%=", "&=", "|=", "^=", "(",  ")",
    "{",    "}",   "[",   "]",   ",",   ";",  ":",  ".",  "`",  "|",  "=",  "<",  ">",
    "+",    "-",   "*",   "/",   "%",   "!",  "#",  "&",  "^",  "~"};

/* Those of other languages, which are refused. */
static const char *const foreign_symbols[] = {"->", "=>", "===", "!==", "<>", "..", "?"};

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

/* The decimal digits of a numeral. */
static const char *numeral_value(const Lexer *lexer, Place place, const char *text)
{
    const int prefix = text[0] == '0' ? g_ascii_tolower(text[1]) : 0;
    const int base = prefix == 'x' ? 16 : prefix == 'b' ? 2 : 10;
    if (*lexer->at == '.' && g_ascii_isdigit(lexer->at[1]))
        front_fail(lexer->front, place,
                   "there are only integers; scale a fraction, as in 'x * 9 / 10' for 0.9 * x");
    GString *digits = g_string_new(base == 10 ? text : text + 2);
    g_string_replace(digits, "_", "", 0);
    mpz_t value;
    const bool valid = mpz_init_set_str(value, digits->str, base) == 0 && !g_str_has_suffix(text, "_");
    char *decimal = mpz_get_str(pool_allocate(lexer->front->pool, mpz_sizeinbase(value, 10) + 2), 10, value);
    mpz_clear(value);
    g_string_free(digits, TRUE);
    if (!valid)
        front_fail(lexer->front, place,
                   "a number looks like 255, 1_000, 0xff or 0b101, with no suffix or exponent, and a name "
                   "cannot start with a digit");
    return decimal;
}

static Token lex_word(Lexer *lexer)
{
    const Place place = lexer->place;
    const char *start = lexer->at;
    while (g_ascii_isalnum(*lexer->at) || *lexer->at == '_' || *lexer->at == '\'')
        advance(lexer, 1);
    const bool numeral = g_ascii_isdigit(*start);
    while (*start == '0' && g_ascii_isdigit(start[1]))
        start++;
    char word[MAX_NAME_BYTES + 2];
    const size_t length = MIN((size_t)(lexer->at - start), MAX_NAME_BYTES + 1);
    memcpy(word, start, length);
    word[length] = '\0';
    const char *text = numeral && length <= MAX_NAME_BYTES ? numeral_value(lexer, place, word) : word;
    if (strlen(text) > MAX_NAME_BYTES)
        front_fail(lexer->front, place, "this %s is longer than the limit of %d characters",
                   numeral ? "number" : "name", MAX_NAME_BYTES);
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

/* The text ends in a NUL, at which each test here stops. */
static Token lex_character(Lexer *lexer)
{
    static const char escapes[] = "0abtnvfr\\'\"", escaped[] = "\0\a\b\t\n\v\f\r\\'\"";
    const char *at = lexer->at + 1;
    int code = *at >= ' ' && *at <= '~' && *at != '\'' && *at != '\\' ? *at : -1;
    if (*at == '\\' && at[1] == 'x' && g_ascii_isxdigit(at[2]) && g_ascii_isxdigit(at[3])) {
        code = 16 * g_ascii_xdigit_value(at[2]) + g_ascii_xdigit_value(at[3]);
        at += 3;
    } else if (*at == '\\' && at[1] && strchr(escapes, at[1])) {
        code = (unsigned char)escaped[strchr(escapes, *++at) - escapes];
    }
    if (code < 0 || at[1] != '\'')
        fail_stranger(lexer);
    advance(lexer, (size_t)(at + 2 - lexer->at));
    return (Token){.kind = TOKEN_NUMBER, .text = front_text(lexer->front, "%d", code)};
}

static Token lex_symbol(Lexer *lexer)
{
    for (size_t i = 0; i < G_N_ELEMENTS(foreign_symbols); i++)
        if (looking_at(lexer, foreign_symbols[i]))
            front_fail(lexer->front, lexer->place, "there is no '%s'%s", foreign_symbols[i],
                       foreign_advice(lexer->front, foreign_symbols[i]));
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
    if (*lexer->at == '\'')
        return lex_character(lexer);
    return *lexer->at == '"' ? lex_string(lexer) : lex_symbol(lexer);
}

GArray *lex(Front *front, const Source *source)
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
        if (front->places && start.line <= front->places->len &&
            g_array_index(front->places, Place, start.line - 1).source)
            token.place = g_array_index(front->places, Place, start.line - 1);
        g_array_append_val(tokens, token);
    } while (token.kind != TOKEN_END);
    return tokens;
}
