/* Tools for source terms and statements. They know nothing of the claim's code, and what they make lasts as
 * long as the search. */
#ifndef RELCERT_SEARCH_SYNTAX_H
#define RELCERT_SEARCH_SYNTAX_H

#include "prover/search/search.h"

/* ---- terms.c: lists of source terms, and finding and replacing their parts. A walk visits a shared subterm
 * of any size once. */

/* The lists are in the pool. A copy of a list stays valid while the list grows. */
bool list_has(Terms list, const Term *term);
/* The place of a term in a list; the list's length if it is not there. */
size_t list_place(Terms list, const Term *term);
void list_push(Search *s, Terms *list, const Term *term);
/* These leave out NULL and what is there already. */
void list_add(Search *s, Terms *list, const Term *term);
void list_add_all(Search *s, Terms *list, Terms more);
Terms list_first(Terms list, size_t count);

bool is_int(const Term *term);
bool is_bool(const Term *term);
bool is_region(const Term *term);
bool is_array(const Term *term);
bool is_pointer(const Term *term); /* to an object or an array */
bool is_map(const Term *term);
bool is_cell(const Term *term); /* of an array, or of a map */
bool is_global(const Term *variable);
/* Whether they have one type, but for ranges. */
bool are_alike(const Term *a, const Term *b);

/* Calls `visit` on each distinct subterm, outermost first, and enters those for which it returns true. */
void term_walk(const Term *term, bool (*visit)(const Term *term, void *data), void *data);
/* Whether the term or a part of it is such. */
bool term_has(const Term *term, const Term *part);
bool term_has_any(const Term *term, Terms parts);
bool term_has_op(const Term *term, Op op);
bool term_has_trait(const Term *term, unsigned traits);
bool term_has_such(const Term *term, bool (*test)(const Term *part));
/* Adds the free variables, or the subterms with this operator that mention no bound variable. */
void add_names(Search *s, Terms *names, const Term *term);
void add_subterms(Search *s, Terms *found, const Term *term, Op op);
/* The same as new lists. */
Terms names_in(Search *s, const Term *term);
Terms subterms_in(Search *s, const Term *term, Op op);
/* Replaces subterms, all at once, but not within old(). NULL if a type would change, ranges aside, or a variable would be
 * captured. */
const Term *replaced_all(Search *s, const Term *term, Terms from, Terms to);
const Term *replaced(Search *s, const Term *term, const Term *from, const Term *to);

/* ---- formulas.c: builds source expressions and formulas in their plainest spelling, so that equal guesses
 * are mostly the same term, and takes them apart. */

/* Whether it is a numeral or the negation of one, of at most nine digits. `value` may be NULL. */
bool is_small_number(const Term *term, int64_t *value);
bool is_product(const Term *term);            /* of two factors that are no numerals */
bool is_comparison(const Term *term);         /* of integers */
bool is_beyond_polynomials(const Term *term); /* other arithmetic, an application, a cell or a field */
bool is_polynomial(const Term *term);         /* it has no such part */
bool is_agreement(const Term *term);          /* agree() or =:= */

const Term *numeral(Search *s, int64_t value);
const Term *plus(Search *s, const Term *term, int64_t offset);
/* `x` for `x + 1` or `x - 1`, with any small number; else the term, which may be NULL. */
const Term *without_offset(const Term *term);
/* By how much the term is written to exceed `base`; 0 if it is not of that form. */
int64_t offset_from(const Term *term, const Term *base);
/* Whether it is like `u8(if c then e else -1)`, which faults unless c holds. */
bool is_check(const Term *term);
/* An expression without its range checks, and unless `exactly`, without the wrap-around of a small step. */
const Term *without_conversions(Search *s, const Term *term, bool exactly);
const Term *zero_of(Search *s, const Type *type);                    /* NULL if it cannot be written */
const Term *wrapped(Search *s, const Type *range, const Term *term); /* `term as range` */
const Term *cell_of(Search *s, const Term *array_or_map, const Term *index);
const Term *map_of_cell(const Term *cell); /* the outermost, in a map of maps */
const Term *negation(Search *s, const Term *formula);
Terms fields_of(const Term *object); /* none unless it is of a class */
const Term *field_of(Search *s, const Term *object, const Term *field);
const Term *image_of(Search *s, const Term *region, const Name *field); /* or of one object */

/* left(term) or right(term), for a term of a plain type; for BOTH, the term is relational already. */
const Term *on_side(Search *s, Side side, const Term *term);
/* `x` for left(x) or right(x); else the term. */
const Term *without_side(const Term *term);
/* What a relational term says if it speaks of this side alone; else NULL. */
const Term *one_sided(Search *s, const Term *term, Side side);
/* Whether `test` holds for some unary part of a relational term, on the side where that part is read. An
 * old() around a relational term is passed whole, with BOTH. */
typedef bool (*PartTest)(const void *data, Side side, const Term *part);
bool some_part(const Term *term, PartTest test, const void *data);
/* Replaces unary terms within left() alone, or within right() alone; agreement is spelt out for that. */
const Term *replaced_on(Search *s, const Term *term, Side side, Terms from, Terms to);
/* `left =:= right`, written as agree() where that means the same. */
const Term *same_value(Search *s, const Term *left, const Term *right);
/* A comparison of relational int terms. */
const Term *comparison(Search *s, Op op, const Term *a, const Term *b);

/* The comparisons and other indivisible parts of a test. */
Terms atoms_of(Search *s, const Term *test);
/* Splits a formula at `&&`, through both(), left(), right(), agree(), later() and a conclusion. */
void add_conjuncts(Search *s, Terms *conjuncts, const Term *formula);
/* The body of a predicate or relation that is not recursive, for these arguments; else NULL. */
const Term *unfolded(Search *s, const Term *use);

/* ---- statements.c: reads and makes statements and blocks. Those that it makes last as long as the
 * search. */

static inline const Stmt *stmt_at(const Block *block, guint place)
{
    return block->pdata[place];
}

bool stmt_is(const Stmt *stmt, Op op); /* an atomic one with this operator */
/* The variable that it assigns with this operator, or NULL. */
const Term *stmt_sets(const Stmt *stmt, Op op);
/* The command with this operator that is all of the block, or NULL. */
const Term *lone_command(const Block *block, Op op);
/* A unary statement's command, or a projection of a biprogram's. */
const Term *command_of(Search *s, const Stmt *stmt, Side side);

Stmt *stmt_new(Search *s, StmtKind kind, Place place);
Stmt *stmt_copy(Search *s, const Stmt *stmt); /* it shares the blocks */
Stmt *split_new(Search *s, Block *left, Block *right);
Stmt *if_new(Search *s, const Term *test, Block *body, Place place); /* without `else` */

Block *block_of(Search *s, const Stmt *stmt); /* empty for NULL */
Block *block_slice(Search *s, const Block *block, guint from, guint to);
Block *block_from(Search *s, const Block *block, guint from); /* to its end */
void block_push(Block *block, const Stmt *stmt);
void block_insert(Block *block, guint place, const Stmt *stmt);
void block_append(Block *block, const Block *more);
/* The place of the first loop from there on; the block's length if there is none. */
guint block_next_loop(const Block *block, guint from);

/* Rewritings of a unary loop. Asked twice for the same, they give the same statement, so that a choice about
 * it means the same in every plan. */
const Stmt *loop_with(Search *s, const Stmt *loop, const Term *test, Block *body);
const Stmt *loop_peeled(Search *s, const Stmt *loop); /* `if E {C}` */
const Stmt *loop_spent(Search *s, const Stmt *loop);  /* a copy that is meant never to be entered */
bool loop_is_spent(const Search *s, const Stmt *loop);

#endif
