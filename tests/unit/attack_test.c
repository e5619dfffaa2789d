/* Attempts to prove something false: by aliasing, by allocation, by a captured name, or by losing an assumption.
 * Where an attempt gets as far as the solver, a true claim beside it shows that it fails for the reason meant. */
#include "tests/unit/notation/table.h"

#define STORE "(let F (== (.val q) 0)) (let D (FieldUpd (:= (.val p) 1) F))"
static Row aliasing[] = {
    {STORE "(Weaken D (&& (!= p null) F) F)", UNPROVED},
    {STORE "(Weaken D (&& (!= p null) (!= p q) F) F)", PROVED},
    /* The second command's region would be read before the first has changed p. */
    {"(Seq (Assign (:= p q) (!= p null)) (FieldUpd (:= (.val p) 1) true))", "not immune"},
    /* The two sides have a variable x each. */
    {"(Weaken (rEmb (Assign (:= x 1) (== x 1)) (Assign' (:= x 2) (== x 1))) true (== x' 1))", UNPROVED},
    {"(Weaken (rEmb (Assign (:= x 1) (== x 1)) (Assign' (:= x 2) (== x 1))) true (== x 1))", PROVED},
    {"(Weaken' (Mirror' (Assign (:= x 1) (== x 1))) true (== x 1))", UNPROVED},
    {"(Weaken' (Mirror' (Assign (:= x 1) (== x 1))) true (== x' 1))", PROVED},
};

#define NEW "(let A (new:Node p))"
static Row allocation[] = {
    {NEW "(Weaken (Alloc A [$r]) (== alloc $r) (in p $r))", UNPROVED},
    {NEW "(Weaken (Alloc A [$r]) (== alloc $r) (! (in p $r)))", PROVED},
    /* Each side's first `alloc` is its own, and a unary step pairs nothing. */
    {NEW "(Weaken (rAlloc A A [$r] [$r']) (== alloc $r) true)", UNPROVED},
    {NEW "(rAlloc A A [$r])", "argument 4 is missing"},
    {NEW "(Alloc A [$r] [$r'])", "has 3 arguments but uses 2"},
    {NEW "(Mask (Alloc A [$r]) alloc $r)", "premise 2 is missing"},
};

#define BRANCHES                                                                                             \
    "(let E (source c)) (let RUN (rEmb (Skip true) (Skip' true)))"                                           \
    "(let THEN (Weaken RUN (&& c c') true)) (let ELSE (Weaken RUN (&& (! c) (! c')) true))"
#define TEN " c c c c c c c c c c"
static Row capture[] = {
    /* The block's x is not the x outside it. */
    {"(Weaken (Var (Assign (:= y x) (== y 5)) (source [x])) (== x 5) (== y 5))", UNPROVED},
    {"(Weaken (Var (Assign (:= y x) (== y 0)) (source [x])) (== x 5) (== y 0))", PROVED},
    /* One body under two quantifiers is one term, but a script may not name it outside them. */
    {"(Lemma#2 (==> (some [$i] (< $i x)) (all [$i] (< $i x))))", UNPROVED},
    {"(Lemma#2 (==> (all [$i] (< $i x)) (some [$i] (< $i x))))", PROVED},
    {"(Chain (== x 0) (all [$i] (== $i 0)))", "not evident"},
    /* What lies below the conjuncts that Chain reads first is not taken for true. */
    {"(Chain (&& (|| b (< x y))" TEN TEN TEN TEN ") b)", "not evident"},
    /* rIf shares its function with rIf4, but may not leave out the runs whose tests differ. */
    {BRANCHES "(Weaken (rIf THEN ELSE true E E) true true)", UNPROVED},
    {BRANCHES "(Weaken (rIf THEN ELSE true E E) (&& c c') true)", PROVED},
    {BRANCHES "(rIf4 THEN THEN ELSE ELSE true E E)", "does not start from the outcome"},
    {"(let C (:= x y)) (rLocEq (rMask (rEmb (Assign C true) (Assign' C true)) y) [$v] [$w])", "not certain"},
};

/* K says that m never ends. No rule that copies or rebuilds a premise may drop it. */
#define OPEN                                                                                                 \
    "(let CALL (invoke m [] [])) (let K (contract m skip true false (effects) [])) (let NEVER (Call CALL "   \
    "K))"
static Row assumptions[] = {
    {OPEN "(Mirror' NEVER)", "(Right CALL true false (assuming K))"},
    {OPEN "(rEmb (Skip true) (Mirror' NEVER))", "(Both (split skip CALL) true false (assuming K))"},
    {OPEN "(Call NEVER CALL)", "(Left CALL true false (assuming K))"},
    {OPEN "(Conj (Absurd CALL) NEVER)", "(Left CALL false (&& false false) total (assuming K))"},
    {OPEN "(rLocEq (rEmb NEVER (Absurd' CALL)) [] [])",
     "(Both (split CALL CALL) true (&& false (B (later true))) follows (assuming K))"},
    {OPEN "(let OUTER (contract m2 skip true false (effects) [])) (Link (Var NEVER (source [])) OUTER)",
     "(Left m2 true false (assuming K))"},
};

TABLE(aliasing, PRELUDE)
TABLE(allocation, PRELUDE)
TABLE(capture, PRELUDE)
TABLE(assumptions, PRELUDE "(proc m body skip) (proc m2 body (invoke m [] []))")

Suite *attack_suite(void)
{
    Suite *suite = suite_create("attack");
    add_aliasing(suite);
    add_allocation(suite);
    add_capture(suite);
    add_assumptions(suite);
    return suite;
}
