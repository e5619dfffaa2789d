/* Where the rules differ from the report's (docs/logic.md lists the places), and faults that other checkers have
 * shipped. Each group has a use that the uncorrected rule would accept, or a conclusion that it would not give.
 * Those that need a whole certificate are in forgery_test.c. */
#include "tests/unit/notation/table.h"

#define DECLARATIONS                                                                                         \
    PRELUDE "(let C (:= x 1)) (let T (source c)) (let READS (effects (rd c) (rd c')))"                       \
            "(proc m body (invoke m [] [])) (function hash:int [x])"

static Row the_report[] = {
    /* rWh: immunity does not depend on the guards, and covers the tests' footprints. */
    {"(let WALK (seq (:= (.val p) 0) (:= p (.nxt p)))) (rWh (Both (split WALK WALK) (&& (== c c') (&& c c')) "
     "(== c c') [(wr val {p}) (wr p)])"
     "(== c c') READS T T false false)",
     "not immune to themselves"},
    {"(let E (> (.val p) 0)) (let FOOTPRINT (effects (rd p) (rd val {p})))"
     "(While (Left (:= p (.nxt p)) (&& (!= p null) E) (!= p null) [(wr p)]) (!= p null) FOOTPRINT (source "
     "E))",
     "not immune to themselves"},
    /* rWh: this guard G has later(G) ==> G, yet depends on the refperm. */
    {"(rWh (Both (sync C) true true) true READS T T (! (=:= p p')) false)", "guard mentions the refperm"},
    /* rWh: the right side runs alone even where the left guard holds, if the left test fails. */
    {"(rWh (Both (sync C) (&& c c' (! true) (! true)) true) (Left C (&& c true) true) (Right C (&& c' true "
     "(! true)) true) true READS T T true true)",
     "does not start from the invariant"},
    {"(rWh (Both (sync C) (&& c c' (! true) (! true)) true) (Left C (&& c true) true) (Right C (&& c' true "
     "(! (&& c true))) true)"
     "(Lemma (|| (== c c') (&& c true) (&& c' true))) true READS T T true true)",
     PROVED},

    /* =:= on regions: {p} is not =:= {} while p has no partner. */
    {"(Lemma#2 (Unfold (in p {p})) (==> (&& (!= p null) (== (get pi p) null)) (! (=:= {p} {}))))", PROVED},

    /* Formulas are not projected. The left part of !(p =:= p') would be `false`, from which anything is safe. */
    {"(let P (! (=:= p p'))) (let E (source (> (/ 1 x) 0))) (let V (> (/ 1 x) 0))"
     "(rWh (Both (sync C) (&& P (&& V (> (/ 1 x') 0))) P) (Lemma (==> P (&& (!= x 0) (!= x' 0) (== V (> (/ 1 "
     "x') 0))))) P (effects (rd x) (rd x')) E E false false)",
     UNPROVED},
    {"(rWeave (Both (sync C) (! (=:= p p')) true) (Left C false true total) (Right C true true total) (sync "
     "C))",
     "(Both (sync C) (&& (! (=:= p p')) false) true total)"},

    /* Alloc: the object is fresh. */
    {"(Weaken (Frame (Alloc (new:Node p) [$r]) (in q $r)) (&& (== alloc $r) (in q $r)) (!= p q))", PROVED},

    /* rSeq: writes to a fresh object need not be listed. */
    {"(let FRESH (difference everything $r))"
     "(let SET (rEmb (FieldUpd (:= (.val p) 1) true) (Skip' true))) (let P (&& (! (in p $r)) (!= p null)))"
     "(let WITHIN (all [$o] (==> (&& (in $o {p}) (in $o alloc) (== (tag $o) 1)) (in $o FRESH))))"
     "(let OUTSIDE (all [$o] (==> (&& (in $o FRESH) (in $o alloc) (== (tag $o) 1)) (in $o {}))))"
     "(let MEMBER (Generalise (Lemma (Unfold (in $o {p})) (Unfold (in $o FRESH)) (Unfold (in $o everything)) "
     "(&& (== (in $o {p}) (== $o p)) (== (in $o FRESH) (! (in $o $r))))) [$o]))"
     "(rConseq (rSeq (Both (sync (new:Node p)) (== alloc $r) P [(wr p) (wr alloc)]) "
     "(rConseq SET (Lemma#2 MEMBER (==> P (&& (!= p null) WITHIN))) P true (effects (rd p) (wr val FRESH))))"
     "(Lemma#2 MEMBER (==> (== alloc $r) (&& (== alloc $r) OUTSIDE))) (== alloc $r) true (effects (rd p) (wr "
     "p) (wr alloc) (wr val {})))",
     PROVED},

    /* Reads are per run: knowing x does not hide the read of it. */
    {"(Mask (Weaken (Assign (:= y x) true) (== x 0) true) x)", "not certain to be assigned"},
    {"(Disj (Left (:= y x) (== x 0) true [(rd x)]) (Left (:= y x) (== x 1) true [(rd x)]))",
     "(Left (:= y x) (|| (== x 0) (== x 1)) true [(rd x)])"},

    /* Link: a contract that no run meets is true of a proc that never ends, but not with the total mark. */
    {"(let K (contract m skip true false (effects) [])) (Link (Body K (Call (invoke m [] []) K)) K)",
     "(Left m true false)"},
    {"(let K (contract#1 m skip true false (effects) [])) (Link (Body K (Call (invoke m [] []) K)) K)",
     "(Left m true false total (assuming K))"},
    {"(let K (contract#1 m skip true false (effects) [0])) (Link (Body K (Call (invoke m [] []) K)) K)",
     UNPROVED},

    /* A quantifier and a later depend on alloc, so Frame does not carry them over `new` for free. */
    {"(let F (L (forall [o] b))) (Frame (Left C true true [(wr alloc)]) F)",
     "(Left C (&& F (all [$r] (==> (all [$o] (==> (in $o alloc) (in $o $r))) (at (all [alloc] F) $r)))) F "
     "[(wr alloc)])"},
    {"(let F (! (later b))) (Frame (Left C true true [(wr alloc)]) F)",
     "(Left C (&& F (all [$r] (==> (all [$o] (==> (in $o alloc) (in $o $r))) (at (all [alloc] F) $r)))) F "
     "[(wr alloc)])"},

    /* rEqu: the added test must not fault, and may have logical variables. */
    {"(let E (&& c (> (/ 1 x) 0))) (While (Left C E true) true (effects (rd c) (rd x)) (source E))",
     "premise 2 is missing"},
    {"(let W (while c C)) (rEqu (Both (split (seq (while (&& c (< x $v)) C) W) W) b b) (split W W))",
     "(Both (split W W) b b)"},

    /* rWeave: termination is not given. */
    {"(rWeave (rEmb (While (Skip true) true (effects) true) (Skip' (! true))) (split (while true skip) "
     "skip))",
     "(Both (split (while true skip) skip) true (! true))"},

    /* rTrans: through a middle program that never ends, any two programs would be related. */
    {"(rTrans (Both (split C (while true skip)) true false) (Both (split (while true skip) C) true false) "
     "(While (Skip true) true (effects) true) [] [] $id:map/ref)",
     "not shown to end"},
    /* No middle state can meet P here, and so no pair of states meets the conclusion's precondition. */
    {"(let P (rTrans (Both (sync C) (== x' 0) true) (Both (sync C) (== x 1) true) (Left C true true total) "
     "(source [x]) [0] $id:map/ref)) (Lemma (! (pre P)))",
     PROVED},

    /* rLocEq: what may stay unwritten agrees afterwards only if it did before. */
    {"(let A (if c C skip)) (rLocEq (Both (split A A) true true [(rd c) (wr x)]) [$v] [$w])",
     "(Both (split A A) (&& (== c c') (== x $v) (== x' $w)) (later (==> (== $v $w) (== x x'))) [(rd c) (wr "
     "x)])"},
};
TABLE(the_report, DECLARATIONS)

static Row other_checkers[] = {
    /* An assumption stays on whatever rests on it. */
    {"(Conseq (Skip true) (Lemma (Axiom false) false) true false)",
     "(Left skip true false total (assuming false))"},
    {"(Mask (Left C b c [(wr x)]) (Lemma (Axiom false) (==> c (== x 0))) x 0)",
     "(Left C (&& b (== x 0)) c (assuming false))"},
    /* A definition with a free variable, or that is not well founded. */
    {"", "y is not in scope", "(function f:int [x] body y)"},
    {"(Define (Lemma (decreases f)) (f 0))", UNPROVED,
     "(function f:int [n] body (+ (f (- n 1)) 1) measure n)"},
    /* A frame that forgets new objects. */
    {"(let F (== (.val $q) 0)) (let M $m:map/int) (Frame (Left C true true [(wr alloc) (wr val {})]) F)",
     "(Left C (&& F (all [M] (==> (all [$o] (|| (in $o (union {} (difference everything alloc))) (== (get M "
     "$o) (.val $o)))) (== (get M $q) 0)))) F [(wr alloc) (wr val {})])"},
    /* An object taken to be allocated in the earlier state. */
    {"(Lemma (WellFormed p) (==> (!= p null) (in p alloc)))", PROVED},
    {"(Lemma (WellFormed p) (==> (!= p null) (in p @alloc)))", UNPROVED},
    /* Division is Euclidean. */
    {"(Lemma (&& (== (/ (neg 7) 2) (neg 4)) (== (% (neg 7) 2) 1)))", PROVED},
    {"(Lemma#1 (&& (== (/ (neg 7) (neg 2)) 4) (== (/ 7 (neg 2)) (neg 3)) (== (% (neg 7) (neg 2)) 1)))",
     PROVED},
    {"(Lemma (== (/ (neg 7) 2) (neg 3)))", UNPROVED},
    /* Capture. */
    {"(Assign (:= x y) (L (exists [y] (< x y))))",
     "(Left (:= x y) (some [$j] (< y $j)) (some [$j] (< x $j)) [(rd y) (wr x)] total)"},
    {"(let F (all [$x] (some [$y] (< $x $y)))) (Instantiate F [$y])", "(Fact (==> F (some [$j] (< $y $j))))"},
    {"(Instantiate (all [$x] (some [$y] (< $x $y))) [bound#0:int])", "a variable that nothing binds"},
    {"(Fact (B (forall [y] (S [y] []))))", "(Fact (all [$i] (some [$j] (< $i $j))))",
     "(relation S [x] [] body (exists [y] (< x y)))"},
    /* A skolem or eigenvariable that is not fresh. */
    {"(let F (some [$x] (> $x 0))) (let G (some [$x] (< $x 0))) (Lemma (Skolemise F) (Skolemise G) (! (&& F "
     "G)))",
     UNPROVED},
    {"(Generalise (Axiom (== $x 0)) [$x])", "an axiom has a free variable"},
    {"(Exists (Skip (== x $v)) [$v])", "the postcondition mentions the variable"},
    /* A name that would be solver input. */
    {"(Lemma.|;\"\nfalse (== $|;\"\nx:int $t0:int))", UNPROVED},
    {"(Lemma (== $false:bool false))", UNPROVED},
    /* Two statements that would print alike. */
    {"", "both a variable and a constructor", "(proc w [Nil:List] ensures (== Nil:List Nil))"},
    {"", "not in scope with that type", "(proc w [x] ensures (== x:bool x:bool))"},
};
TABLE(other_checkers, DECLARATIONS)

Suite *correction_suite(void)
{
    Suite *suite = suite_create("correction");
    add_the_report(suite);
    add_other_checkers(suite);
    return suite;
}
