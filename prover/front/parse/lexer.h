/* Splits source text into tokens, or fails. A whole file is split before any of it is parsed: a stray character
 * cuts a word or a symbol in two, and the parser would only complain about the halves. */
#ifndef RELCERT_LEXER_H
#define RELCERT_LEXER_H

#include "prover/front/front.h"

typedef enum {
    TOKEN_NAME,
    TOKEN_RESERVED,
    TOKEN_SYMBOL,
    TOKEN_NUMBER, /* text: its value in decimal */
    TOKEN_STRING, /* text: without the quotes */
    TOKEN_END
} TokenKind;

typedef struct {
    TokenKind kind;
    unsigned width; /* in characters */
    Place place;
    const char *text;
} Token;

/* An array of Token whose last one, and no other, is a TOKEN_END. */
GArray *lex(Front *front, const Source *source);

/* stranger.c: names a character that no token has, and says what to write in its place. */
const char *stranger_describe(Front *front, gunichar character);

#endif
