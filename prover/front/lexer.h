/* Splits source text into tokens. */
#ifndef RELCERT_LEXER_H
#define RELCERT_LEXER_H

#include "prover/front/front.h"

typedef enum {
    TOKEN_NAME,
    TOKEN_RESERVED,
    TOKEN_SYMBOL,
    TOKEN_NUMBER, /* text: without leading zeros */
    TOKEN_STRING, /* text: without the quotes */
    TOKEN_END,
    TOKEN_ERROR /* text: the message, which waits for the parser so that errors come in source order */
} TokenKind;

typedef struct {
    TokenKind kind;
    unsigned width; /* in characters */
    Place place;
    const char *text;
} Token;

/* An array of Token whose last one, and no other, is a TOKEN_END or TOKEN_ERROR. */
const GArray *lex(Front *front, const Source *source);

#endif
