/* The core terms that source formulas and clauses stand for, and the laws of `later`. */
#include "tests/unit/notation/table.h"

#define MEANS(source, core)                                                                                  \
    {                                                                                                        \
        "(Fact " source ")", "(Fact " core ")"                                                               \
    }
#define DECLARATIONS                                                                                         \
    PRELUDE "(function f:int [x] body (+ g x)) (relation S [x p] [y p] body (&& (< x y) (=:= p p)))"         \
            "(let PAIRED (!= (get pi $o) null)) (let MEMBER (&& (in $o r) (!= $o null)))"

static Row formulas[] = {
    MEANS("(R (+ (.val p) (cell a i)))", "(+ (get val' p') (get (get elems' a') i'))"),
    MEANS("(R (f x))", "(f g' x')"),
    MEANS("(L (not_in p alloc))", "(! (in p alloc))"),
    MEANS("(L (subset r r2))", "(all [$o] (==> (in $o r) (in $o r2)))"),
    MEANS("(L (disjoint r r2))", "(all [$o] (==> (in $o (intersection r r2)) (in $o {null})))"),
    MEANS("(L (`any r))", "(union (union (union (values.val:map/int r val) (values.nxt:map/Node r nxt)) "
                          "(values.rep:map/rgn r rep)) (values.elems:map/cells/int r elems))"),
    MEANS("(R (forall [p i] (< (.val p) i)))",
          "(all [$p $i] (==> (&& (in $p alloc') (== (tag $p) 1)) (< (.val' $p) $i)))"),
    MEANS("(L (exists [r] (in p r)))",
          "(some [$r] (&& (all [$o] (==> (in $o $r) (in $o (union alloc {null})))) (in p $r)))"),
    MEANS("(L (forall [g] (&& (exists [g] (> g 0)) (> (f g) 1))))",
          "(all [$i] (&& (some [$j] (> $j 0)) (> (f g $i) 1)))"),
    MEANS("(B (&& (< (left x) (right x)) (both b)))", "(&& (< x x') (&& b b'))"),
    MEANS("(B (forall [i] (=:= (+ x i) i)))", "(all [$i] (== (+ x $i) $i))"),
    MEANS("(B (exists_pair [p] [p] (agree p)))", "(some [$p $q] (&& (&& (in $p alloc) (== (tag $p) 1)) (&& "
                                                 "(in $q alloc') (== (tag $q) 1)) (=:= $p $q)))"),
    MEANS("(B (forall_pair [x] [x] (agree x)))", "(all [$i $j] (== $i $j))"),
    MEANS("(B (S [y q] [x null]))", "(&& (< y x') (=:= q null))"),
    MEANS("(B (agree x p))", "(&& (== x x') (&& (== (get pi p) p') (== (get pi' p') p)))"),
    MEANS("(B (agree r))",
          "(&& (all [$o] (==> MEMBER (&& PAIRED (in (get pi $o) r')))) "
          "(all [$o] (==> (&& (in $o r') (!= $o null)) (&& (!= (get pi' $o) null) (in (get pi' $o) r)))))"),
    MEANS("(B (agree (`nxt r)))", "(all [$o] (==> MEMBER (&& PAIRED (=:= (.nxt $o) (.nxt' (get pi $o))))))"),
    MEANS("(B (agree (`elems r)))",
          "(all [$o] (==> MEMBER (&& PAIRED (&& (==> (== (tag $o) 3) (== (length $o) (length (get pi $o)))) "
          "(all [$i] (== (get (get elems $o) $i) (get (get elems' (get pi $o)) $i)))))))"),
    {"(let M $m:map/ref) (let N $n:map/ref) (Fact (B (later (agree p))))",
     "(Fact (some [M N] (&& (&& (all [$o] (==> PAIRED (== (get M $o) (get pi $o)))) "
     "(all [$o] (==> (!= (get pi' $o) null) (== (get N $o) (get pi' $o))))) (at (all [pi pi'] (&& (wf pi) "
     "(wf pi') (=:= p p'))) M N))))"},
};
TABLE(formulas, DECLARATIONS)

static Row without_arrays[] = {
    MEANS("(L (`elems r))", "(intersection r {})"),
    MEANS("(B (agree (`any r)))",
          "(all [$o:ref] (==> (&& (in $o:ref r) (!= $o:ref null)) (!= (get pi $o:ref) null)))"),
};
TABLE(without_arrays, "")

#define CLAIM(name, contract, declarations)                                                                  \
    {                                                                                                        \
        "(Fact (claim " name "))", "(Fact " contract ")", declarations                                       \
    }

static Row contracts[] = {
    CLAIM("m", "(contract m skip true true (effects) [])", "(proc m)"),
    CLAIM("m",
          "(contract#1 m skip true true (effects (rd alloc) (rd g) (rd val) (wr alloc) (wr g) (wr val)) [])",
          "(proc m body skip terminates)"),
    CLAIM("m",
          "(contract m skip (&& (> i 0) (== i @i) (== g @g)) (&& (> y @i) (> (+ @g 0) @i)) (effects) [])",
          "(proc m [i] [y] requires (> i 0) ensures (> y i) ensures (> (old (+ g y)) (old i)))"),
    CLAIM("m", "(contract m skip true true (effects (rd val {p}) (rd p) (wr g) (wr alloc) (wr val {})) [])",
          "(proc m [p] reads [(`val {p})] writes [g alloc])"),
    /* A guard holds for the variables under it, and an image reads no plain field. An assumption has them all. */
    CLAIM("m",
          "(contract m skip true true (effects (rd val (ite (&& b (> g 0)) {} {})) (rd b) (rd g (ite b "
          "everything {}))) [])",
          "(proc m [b] body skip reads [(`val (ite (&& b (> g 0)) {} {}))] writes [])"),
    CLAIM("m", "(contract m skip true true (effects (rd val (ite (&& b (> g 0)) {} {})) (rd b) (rd g)) [])",
          "(proc m [b] reads [(`val (ite (&& b (> g 0)) {} {}))])"),
    CLAIM("m", "(contract m skip true true (effects (rd val (values.val:map/int {p} val)) (rd p)) [])",
          "(proc m [p] body skip reads [(`val (`any {p}))] writes [])"),
    /* An inexact footprint: all of it when assumed, and none of it when claimed. */
    CLAIM("m", "(contract m skip true true (effects (rd val (f g)) (rd g)) [])",
          "(function f:rgn body (ite (> g 0) {} {})) (proc m reads [(`val (f))])"),
    CLAIM("m", "(contract m skip true true (effects (rd val (f g))) [])",
          "(function f:rgn body (ite (> g 0) {} {})) (proc m body skip reads [(`val (f))] writes [])"),
    CLAIM("m", "(contract m skip true true (effects (rd val (f a)) (rd a) (rd elems) (rd a)) [])",
          "(function f:rgn [a] body (ite (> (length a) 0) {} {})) (proc m [a] reads [(`val (f a))])"),
    CLAIM("hy", "(contract m m (&& (== i i') (> i 0) (> i' 0)) (== y y') (effects (wr g) (rd g')) [])",
          "(proc m [i] [y] requires (> i 0)) (hypothesis hy side m side m requires (agree i) ensures (agree "
          "y) reads [] reads [g] writes [g] writes [])"),
    CLAIM(
        "th", "(contract m m true true (effects) [])",
        "(proc m body skip requires false) (theorem th side m side m reads [] reads [] writes [] writes [])"),
};
TABLE(contracts, "(class Node [val]) (var g:int)")

/* For F = later(P): F1 is F at its first witness, and F2 at both. */
#define OPENING                                                                                              \
    "(let U (witness F)) (let F1 (at F U)) (let V (witness F1)) (let F2 (at F1 V))"                          \
    "(let OPEN (Lemma (Skolemise F) (Skolemise F1) (==> F F2))) (let P (=:= p p')) (let Q (=:= q q'))"

static Row laws_of_later[] = {
    {"(let F (later P)) (Lemma#2 (Instantiate F [pi pi']) (WellFormed pi) (WellFormed pi') (==> P F))",
     PROVED},
    {"(let F (later (later P))) (let G (at (all [pi pi'] (later P)) U V)) (let G1 (at G (witness G)))"
     "(Lemma#2 OPEN (Skolemise G) (Skolemise G1) (Instantiate (later P) [(witness G) (witness G1)]) (==> F "
     "(later P)))",
     PROVED},
    {"(let F (later (&& P Q))) (Lemma OPEN (Instantiate (later P) [U V]) (==> F (later P)))", PROVED},
    {"(let F (later P)) (let G (later (&& P Q))) (Lemma#2 OPEN (Instantiate G [U V]) (WellFormed alloc) "
     "(WellFormed alloc') (==> (&& F Q) G))",
     PROVED},
    {"(let F (later (< x x'))) (Lemma OPEN (==> F (< x x')))", PROVED},
    {"(let F (later P)) (Lemma#2 (Instantiate F [(put pi p p') (put pi' p' p)]) (WellFormed pi) (WellFormed "
     "pi') (WellFormed p) (WellFormed p') (WellFormed alloc) (WellFormed alloc')"
     "(==> (&& (!= p null) (!= p' null) (== (get pi p) null) (== (get pi' p') null)) F))",
     PROVED},

    {"(let F (later P)) (Lemma OPEN (==> F P))", UNPROVED},
    /* An unpaired p may later be paired with p', or with q'. It cannot be with both. */
    {"(let F (later (&& P (=:= p q')))) (Lemma OPEN (==> (!= p' q') (! F)))", PROVED},
    {"(let F (later P)) (let G (later (=:= p q'))) (let BOTH (later (&& P (=:= p q'))))"
     "(Lemma OPEN (Skolemise G) (Skolemise (at G (witness G))) (Instantiate BOTH [U V]) (==> (&& F G) BOTH))",
     UNPROVED},
    /* What is not monotonic does not move under it. */
    {"(let F (later P)) (let G (later (&& P (! P)))) (Lemma OPEN (Instantiate G [U V]) (==> (&& F (! P)) G))",
     UNPROVED},
};
TABLE(laws_of_later, PRELUDE OPENING)

Suite *meaning_suite(void)
{
    Suite *suite = suite_create("meaning");
    add_formulas(suite);
    add_without_arrays(suite);
    add_contracts(suite);
    add_laws_of_later(suite);
    return suite;
}
