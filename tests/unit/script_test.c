/* The encoding of lemmas, as both solvers read it. */
#include "tests/unit/notation/table.h"

#define DECLARATIONS                                                                                         \
    PRELUDE "(datatype Two) (constructor One:Two [u]) (constructor Other:Two [v]) (function f:int [x]) "     \
            "(function f2:int [x])"

static Row arithmetic[] = {
    {"(Lemma (&& (== (- (+ 5 (neg 2)) (* 2 3)) (neg 3)) (<= 1 1) (>= 1 1) (! (< 1 1)) (! (> 1 1)) (< 1 2) (> "
     "2 1) (!= 1 2)))",
     PROVED},
    {"(Lemma (&& (<==> b b) (|| b (! b)) (==> false b) (== (ite true 1 2) 1)))", PROVED},
    {"(Lemma (< 18446744073709551615 (+ 18446744073709551615 1)))", PROVED},
    {"(Lemma (== (* x (neg 2)) (neg (+ x x))))", PROVED},
    {"(Lemma (== (* x y) (* y x)))", UNPROVED},
    {"(Lemma#1 (== (* x y) (* y x)))", PROVED},
    {"(Lemma (== (* x y) (/ x y)))", UNPROVED},
    /* A zero divisor gives a value that is fixed, but unknown. */
    {"(Lemma#1 (==> (== y 0) (&& (== (/ x y) (/ x 0)) (== (% x y) (% x 0)))))", PROVED},
    {"(Lemma (== (/ x 0) 0))", UNPROVED},
    {"(Lemma#1 (== (/ x 0) 0))", UNPROVED},
    {"(Lemma#1 (== (/ 1 0) (/ 2 0)))", UNPROVED},
    {"(Lemma#1 (== (% x 0) x))", UNPROVED},
    {"(Lemma#1 (>= (% x 0) 0))", UNPROVED},
    {"(Lemma#1 (== (/ x x) 1))", UNPROVED},
    {"(Lemma#1 (== (% x x) 0))", UNPROVED},
    {"(Lemma#1 (== (/ 0 x) 0))", UNPROVED},
};
TABLE(arithmetic, DECLARATIONS)

static Row structures[] = {
    {"(Lemma (&& (== (select.head (Cons x t)) x) (!= (Cons x t) t) (|| (is.Nil t) (is.Cons t))))", PROVED},
    {"(Lemma (== (select.head Nil) 0))", UNPROVED},
    {"(Lemma (== (select.u (Other 1)) 1))", UNPROVED},
    {"(Lemma (== (select.u (Other 1)) (select.u (Other 2))))", UNPROVED},
    {"(Lemma (== (select.u d:Two) (select.v d:Two)))", UNPROVED},
    {"(Lemma (== (get (get (put elems a (put (get elems a) i 7)) a) i) 7))", PROVED},
    {"(Lemma (==> (== p q) (== {p} {q})))", PROVED},
    {"(Lemma (Unfold (in p {p q})) (in p {p q}))", PROVED},
    /* Different symbols stay different. */
    {"(Lemma (== (f x) (f2 x)))", UNPROVED},
    {"(Lemma (== (tag p) (length p)))", UNPROVED},
    {"(Lemma (== (union r r2) (difference r r2)))", UNPROVED},
    {"(Lemma (== {p} {p q}))", UNPROVED},
    {"(Lemma (== {} everything))", UNPROVED},
    {"(Lemma (== (values.nxt:map/Node r nxt) (values.back:map/Node r nxt)))", UNPROVED,
     "(class Back [back:Node])"},
    {"(Lemma (== (part t t) (part t d:Two)))", UNPROVED},
    {"(Lemma (|| (== x x') (== x $x) (== x @x) (== $x $x#1) (== $x $x') (== x level:int)))", UNPROVED},
};
TABLE(structures, DECLARATIONS)

static Row quantifiers[] = {
    {"(Lemma#2 (all [$x] (some [$y] (< $x $y))))", PROVED},
    {"(Lemma#2 (some [$y] (all [$x] (< $x $y))))", UNPROVED},
    {"(Lemma (all [$x] (== $x $x)))", UNPROVED},
    {"(Lemma (==> (all [$x] (< $x y)) (all [$z] (< $z y))))", PROVED},
    {"(Lemma (==> (some [$x] (< $x y)) (all [$x] (< $x y))))", UNPROVED},
    /* A closed formula under a binder has variables of its own. */
    {"(Lemma#2 (all [$x] (|| (< $x 0) (>= $x 0) (all [$y] (< $y 0)))))", PROVED},
    {"(Lemma#2 (all [$x] (some [$b] (&& (<==> $b (< $x 0)) (some [$y] (< $y 0))))))", PROVED},
    {"(Lemma#2 (all [$x] (== $x (witness (some [$y] (== $x $y))))))",
     "a witness that depends on a bound variable"},
};
TABLE(quantifiers, DECLARATIONS)

Suite *script_suite(void)
{
    Suite *suite = suite_create("script");
    add_arithmetic(suite);
    add_structures(suite);
    add_quantifiers(suite);
    return suite;
}
