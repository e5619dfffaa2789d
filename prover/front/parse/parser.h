/* The parser: recursive descent over the tokens of one file. It stops at the first error. */
#ifndef RELCERT_PARSER_H
#define RELCERT_PARSER_H

#include "prover/front/parse/lexer.h"
#include "prover/front/tree.h"

typedef struct {
    Front *front;
    Token *first, *token, *last;
    unsigned nesting;
    Decl *declaration; /* the one being parsed */
} Parser;

/* parser.c: tokens, and the phrases that occur everywhere. */
const Token *parser_peek(const Parser *p, size_t ahead);
bool token_is(const Token *token, const char *text);
bool token_is_any(const Token *token, const char *const *texts); /* the list ends in NULL */
bool parser_at(const Parser *p, const char *text);
Word parser_take(Parser *p);
bool parser_accept(Parser *p, const char *text);
void parser_expect(Parser *p, const char *text);
/* Fails because `what` should have stood after the previous token. */
_Noreturn void parser_missing(const Parser *p, const char *what);
/* Fails because the token cannot start `what`. */
_Noreturn void parser_unexpected(const Parser *p, const char *what);
/* Fails if the token is a misspelling of one of the words. */
void parser_refuse_misspelt(const Parser *p, const char *const *words);
void parser_check_depth(const Parser *p, unsigned depth);
void parser_enter(Parser *p);
void parser_leave(Parser *p);
void *parser_allocate(const Parser *p, size_t bytes);
GPtrArray *parser_list(const Parser *p);

Word parse_name(Parser *p, const char *what);
TypeNode parse_type(Parser *p);
/* Fails if a variable or function is declared here as in C, with its type first. */
void parser_refuse_type_first(const Parser *p);
/* Appends one or more Binders. Their type may be left out before `:=`. */
void parse_binders(Parser *p, GPtrArray *binders);

/* expression.c */
Expr *parse_expression(Parser *p);
Expr *parse_operand(Parser *p);  /* it has no infix operator */
Expr *parse_enclosed(Parser *p); /* it stands directly inside parentheses, where a bar is an operator */
Expr *parse_value(Parser *p);    /* a right-hand side, which may be a `new` */
/* The value that `target += e`, its like, `target++` or `target--` assigns; NULL if none of these follows.
 * Without a target, it reads `++target` or `--target`. */
Expr *parse_update(Parser *p, const Expr *target);
bool parser_at_increment(const Parser *p, size_t ahead);
/* Appends one or more Exprs. */
void parse_expressions(Parser *p, GPtrArray *expressions);

/* statement.c */
GPtrArray *parse_block(Parser *p, bool biprogram);

/* declaration.c */
extern const char *const declaration_words[];
/* Appends the Decls of one declaration. */
void parse_declaration(Parser *p, GPtrArray *declarations);

#endif
