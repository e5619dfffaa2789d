#include "prover/front/lexer.h"

#include <string.h>

#include "checker/kernel.h"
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

/* What word processors, web pages and papers put in the place of ASCII. */
static const struct {
    gunichar character;
    const char *name, *advice;
} strangers[] = {
    {'&', "a single ampersand", "write &&"},
    {'\'', "an apostrophe", "it can only continue a name, and an image is written G`f"},
    {0x00A0, "a non-breaking space", "write a plain space"},
    {0x00AC, "a not sign", "write !"},
    {0x00AD, "a soft hyphen", "delete it"},
    {0x00B4, "an acute accent", "write ' in a name, or ` for an image"},
    {0x00B7, "a middle dot", "write *"},
    {0x00D7, "a multiplication sign", "write *"},
    {0x00F7, "a division sign", "write /"},
    {0x037E, "a Greek question mark", "write ;"},
    {0x200B, "a zero-width space", "delete it"},
    {0x2010, "a typographic hyphen", "write -"},
    {0x2011, "a non-breaking hyphen", "write -"},
    {0x2013, "an en dash", "write -"},
    {0x2014, "an em dash", "write -"},
    {0x2018, "a typographic opening quote", "write ' in a name, or ` for an image"},
    {0x2019, "a typographic apostrophe", "write ' in a name, or ` for an image"},
    {0x201C, "a typographic opening double quote", "write \""},
    {0x201D, "a typographic closing double quote", "write \""},
    {0x2026, "an ellipsis", "write out what it stands for"},
    {0x202F, "a narrow non-breaking space", "write a plain space"},
    {0x2032, "a prime", "write '"},
    {0x21D2, "a double arrow", "write ==>"},
    {0x21D4, "a two-way double arrow", "write <==>"},
    {0x2200, "a for-all sign", "write forall"},
    {0x2203, "a there-exists sign", "write exists"},
    {0x2208, "an element-of sign", "write in"},
    {0x2209, "a not-element-of sign", "write !in"},
    {0x2212, "a typographic minus sign", "write -"},
    {0x2227, "a logical-and sign", "write &&"},
    {0x2228, "a logical-or sign", "write ||"},
    {0x2250, "a dotted equals sign", "write =:="},
    {0x2254, "a colon-equals sign", "write :="},
    {0x2260, "a not-equal sign", "write !="},
    {0x2264, "a less-or-equal sign", "write <="},
    {0x2265, "a greater-or-equal sign", "write >="},
    {0xFEFF, "a byte-order mark", "delete it"},
};

static const char *describe_stranger(Front *front, gunichar character)
{
    for (size_t i = 0; i < G_N_ELEMENTS(strangers); i++)
        if (strangers[i].character == character)
            return front_text(front, "%s (U+%04X) cannot stand here; %s", strangers[i].name, character,
                              strangers[i].advice);
    if (g_unichar_isspace(character))
        return front_text(front, "a typographic space (U+%04X) cannot stand here; write a plain space",
                          character);
    if (g_unichar_iscntrl(character))
        return front_text(front, "a control character (U+%04X) cannot stand here; is this a text file?",
                          character);
    if (!g_unichar_isgraph(character))
        return front_text(front, "an invisible character (U+%04X) cannot stand here; delete it", character);
    char glyph[8] = {0};
    g_unichar_to_utf8(character, glyph);
    return front_text(front, "the character '%s' (U+%04X) cannot stand here%s", glyph, character,
                      g_unichar_isalnum(character) ? "; names are made of ASCII letters, digits, _ and '"
                                                   : "");
}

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

/* False if the text ends first. */
static bool advance_past(Lexer *lexer, const char *text)
{
    while (lexer->at < lexer->end && !looking_at(lexer, text))
        advance(lexer, 1);
    if (lexer->at == lexer->end)
        return false;
    advance(lexer, strlen(text));
    return true;
}

/* Moves the token to where the next one starts, or else to a comment that never ends, and returns false. */
static bool skip_layout(Lexer *lexer, Token *token)
{
    for (;;) {
        token->place = lexer->place;
        if (g_ascii_isspace(*lexer->at)) {
            advance(lexer, 1);
        } else if (looking_at(lexer, "//")) {
            advance_past(lexer, "\n");
        } else if (looking_at(lexer, "/*")) {
            advance(lexer, 2);
            if (!advance_past(lexer, "*/"))
                return false;
        } else {
            return true;
        }
    }
}

static void set_token(Token *token, TokenKind kind, const char *text)
{
    token->kind = kind;
    token->text = text;
}

static void lex_word(Lexer *lexer, Token *token)
{
    const char *start = lexer->at;
    while (g_ascii_isalnum(*lexer->at) || *lexer->at == '_' || *lexer->at == '\'')
        advance(lexer, 1);
    const bool numeral = g_ascii_isdigit(*start);
    if (numeral && start + strspn(start, "0123456789") != lexer->at) {
        set_token(token, TOKEN_ERROR,
                  "a number is made of decimal digits only, and a name cannot start with one");
        return;
    }
    while (*start == '0' && start + 1 < lexer->at)
        start++;
    const size_t length = (size_t)(lexer->at - start);
    if (length > MAX_NAME_BYTES) {
        set_token(token, TOKEN_ERROR,
                  front_text(lexer->front, "this %s is longer than the limit of %d characters",
                             numeral ? "number" : "name", MAX_NAME_BYTES));
        return;
    }
    char text[MAX_NAME_BYTES + 1];
    memcpy(text, start, length);
    text[length] = '\0';
    Name *name = name_intern(lexer->front->k, text);
    g_hash_table_add(lexer->front->words, name);
    if (numeral)
        set_token(token, TOKEN_NUMBER, name->text);
    else
        set_token(token, word_is_reserved(text) ? TOKEN_RESERVED : TOKEN_NAME, name->text);
}

static void lex_string(Lexer *lexer, Token *token)
{
    advance(lexer, 1);
    const char *start = lexer->at;
    while (*lexer->at != '"' && !g_ascii_iscntrl(*lexer->at))
        advance(lexer, 1);
    if (*lexer->at != '"') {
        token->place = lexer->place;
        set_token(token, TOKEN_ERROR, "expected the closing \" of the file name");
        return;
    }
    set_token(token, TOKEN_STRING, front_text(lexer->front, "%.*s", (int)(lexer->at - start), start));
    advance(lexer, 1);
}

static void lex_symbol(Lexer *lexer, Token *token)
{
    for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++) {
        if (looking_at(lexer, symbols[i])) {
            set_token(token, TOKEN_SYMBOL, symbols[i]);
            advance(lexer, strlen(symbols[i]));
            return;
        }
    }
    set_token(token, TOKEN_ERROR, describe_stranger(lexer->front, g_utf8_get_char(lexer->at)));
}

static Token next_token(Lexer *lexer)
{
    Token token = {0};
    if (!skip_layout(lexer, &token))
        set_token(&token, TOKEN_ERROR, "this comment is never closed by */");
    else if (lexer->at == lexer->end)
        set_token(&token, TOKEN_END, "");
    else if (++lexer->front->tokens > MAX_TOKENS)
        set_token(&token, TOKEN_ERROR,
                  front_text(lexer->front, "the program is longer than the limit of %d tokens", MAX_TOKENS));
    else if (g_ascii_isalnum(*lexer->at) || *lexer->at == '_')
        lex_word(lexer, &token);
    else if (*lexer->at == '"')
        lex_string(lexer, &token);
    else
        lex_symbol(lexer, &token);
    token.width = lexer->place.column - token.place.column;
    return token;
}

const GArray *lex(Front *front, const Source *source)
{
    Lexer lexer = {front, source->text->str, source->text->str + source->text->len, {source, 1, 1}};
    GArray *tokens = pool_array(front->pool, sizeof(Token));
    Token token;
    do {
        front->here = lexer.place;
        token = next_token(&lexer);
        g_array_append_val(tokens, token);
    } while (token.kind != TOKEN_END && token.kind != TOKEN_ERROR);
    return tokens;
}
