/* The rules for atomic commands, sequences, conditionals and loops, with their relational twins. */
#include "tests/unit/notation/table.h"

#define COMMANDS PRELUDE "(let C (:= x 1)) (let D (:= x 2)) (let E (:= y 3)) (let F (:= y 4))"

static Row assignments[] = {
    {"(Skip b)", "(Left skip b b total)"},
    {"(Skip' b)", "(Right skip b b total)"},
    {"(Skip 1)", "not a core term of the right type"},
    {"(Absurd' (while true skip))", "(Right (while true skip) false false total)"},
    {"(rAbsurd C D)", "(Both (split C D) false false total)"},
    {"(Absurd true)", "a command was expected"},
    {"(rAbsurd C true)", "a command was expected"},

    {"(Assign (:= x (+ x y)) (< x x'))",
     "(Left (:= x (+ x y)) (< (+ x y) x') (< x x') [(rd x) (rd y) (wr x)] total)"},
    {"(Assign' (:= x $v) (< x x'))", "(Right (:= x $v) (< x $v) (< x x') [(wr x')] total)"},
    {"(let A (:= x (% (/ 1 y) z))) (Assign A true)",
     "(Left A (&& (!= y 0) (!= z 0)) true [(rd y) (rd z) (wr x)] total)"},
    {"(let A (:= x (.val (.nxt p)))) (Assign A true)",
     "(Left A (&& (!= p null) (!= (.nxt p) null)) true [(rd val {(.nxt p)}) (rd nxt {p}) (rd p) (wr x)] "
     "total)"},
    {"(let A (:= x (cell a i))) (Assign A true)", "(Left A (&& (!= a null) (&& (<= 0 i) (< i (length a)))) "
                                                  "true [(rd elems {a}) (rd a) (rd i) (wr x)] total)"},
    {"(let A (:= x (length a))) (Assign A true)",
     "(Left A (!= a null) true [(rd elems {a}) (rd a) (wr x)] total)"},
    {"(let A (:= r (`nxt alloc))) (Assign A true)",
     "(Left A true true [(rd nxt alloc) (rd alloc) (wr r)] total)"},
    /* Short circuits. */
    {"(let A (:= b (&& c (> (.val p) 0)))) (Assign A true)",
     "(Left A (==> c (!= p null)) true [(rd c) (rd val (ite c {p} {})) (rd p) (wr b)] total)"},
    {"(let A (:= b (|| c (> (/ 1 0) 0)))) (Assign A true)",
     "(Left A (==> (! c) (!= 0 0)) true [(rd c) (wr b)] total)"},
    {"(let A (:= b (==> c (> (/ 1 0) 0)))) (Assign A true)",
     "(Left A (==> c (!= 0 0)) true [(rd c) (wr b)] total)"},
    {"(let A (:= b (<==> c (> (/ 1 0) 0)))) (Assign A true)", "(Left A (!= 0 0) true [(rd c) (wr b)] total)"},
    {"(let A (:= x (ite c (/ 1 2) (/ 1 3)))) (Assign A true)",
     "(Left A (&& (==> c (!= 2 0)) (==> (! c) (!= 3 0))) true [(rd c) (wr x)] total)"},
    {"(Assign skip true)", "not of the form ASSIGN"},
    {"(Assign (:= (.val p) 1) true)", "a variable was expected"},
    {"(Assign C (source b))", "not a core term of the right type"},
    {"(Assign (:= x (core x')) true)", "STATE is no source expression"},
    {"(Assign (:= x (right y)) true)", "a relational operator stands"},
    {"(Assign (:= x (old y)) true)", "old() cannot stand here"},
    /* A logical reference might dangle. */
    {"(Assign (:= p $q) true)", "a logical variable cannot stand here"},
    {"(Assign (:= b (in null r)) true)", "tests a region"},
    {"(Assign (:= b (not_in null r)) true)", "tests a region"},
    {"(Assign (:= b (subset r r2)) true)", "tests a region"},
    {"(Assign (:= b (disjoint r r2)) true)", "tests a region"},
    {"(Assign (:= b (== r r2)) true)", "tests a region"},
    {"(Assign (:= b (! (!= r r2))) true)", "tests a region"},
    {"(Assign (:= b (forall [i] c)) true)", "has a quantifier"},
    {"(Assign (:= b (exists [i] c)) true)", "has a quantifier"},
    {"(Assign (:= x (f)) true)", "a function that reads state", "(function f:int body g)"},
    {"(Assign (:= b (f r)) true)", "tests a region", "(function f:bool [r] body (in null r))"},
    /* Partners may differ in length, so rLocEq would be wrong if a length could be had without a read. */
    {"(Assign (:= x (f a)) true)", "a function that reads state", "(function f:int [a] body (length a))"},
    {"(Assign (:= x (f2 a)) true)", "a function that reads state",
     "(function f:int [a] body (length a)) (function f2:int [a] body (f a))"},

    {"(let A (:= (.val p) x)) (FieldUpd A (== (.val q) (.val' q)))",
     "(Left A (&& (!= p null) (== (get (put val p x) q) (.val' q))) (== (.val q) (.val' q)) [(rd x) (rd p) "
     "(wr val {p})] total)"},
    {"(let A (:= (cell a i) x)) (FieldUpd' A (== elems' @elems))",
     "(Right A (&& (!= a' null) (&& (<= 0 i') (< i' (length a'))) (== (put elems' a' (put (get elems' a') i' "
     "x')) @elems)) "
     "(== elems' @elems) [(rd x') (rd a') (rd elems' {a'}) (rd i') (wr elems' {a'})] total)"},
    {"(FieldUpd C true)", "no field or cell"},
    /* Aliasing: q may be p. */
    {"(Weaken (FieldUpd (:= (.val p) 1) (== (.val q) 0)) (&& (!= p null) (== (.val q) 0)) true)", UNPROVED},
    {"(Weaken (FieldUpd (:= (.val p) 1) (== (.val q) 0)) (&& (!= p null) (!= p q) (== (.val q) 0)) true)",
     PROVED},
};
TABLE(assignments, COMMANDS)

static Row allocations[] = {
    {"(Alloc (new:Node p) [$r])",
     "(Left (new:Node p) (== alloc $r) (&& (== alloc (union $r {p})) (! (in p $r)) (!= p null) "
     "(== (tag p) 1) (== (.val p) 0) (== (.nxt p) null)) [(wr p) (wr alloc)] total)"},
    {"(Alloc (new:int* a n) [$r $n])",
     "(Left (new:int* a n) (&& (== alloc $r) (&& (<= 0 n) (== n $n))) (&& (== alloc (union $r {a})) "
     "(! (in a $r)) (!= a null) (== (tag a) 3) (== (length a) $n)) [(rd n) (wr a) (wr alloc)] total)"},
    {"(Alloc (new:Node p) [alloc])", "must be rigid"},
    {"(Alloc (new:int* a n) [$r (length a)])", "must be rigid"},
    {"(Alloc (new:int* a n) [$r])", "it needs the first value of alloc"},
    {"(Alloc (new:Node p) [])", "it needs the first value of alloc"},
    {"(Alloc (new:Node (.nxt p)) [$r])", "a variable was expected"},
    {"(Alloc (new:Node p) [$n])", "different types"},
    {"(Alloc (:= p null) [$r])", "not of the form NEW"},

    {"(let A (new:Unit u:Unit)) (rAlloc A A [$r] [$r'])",
     "(Both (sync A) (&& (== alloc $r) (== alloc' $r')) (&& (post (Alloc A [$r])) (post (Alloc' A [$r'])) "
     "(later (=:= u:Unit u:Unit'))) "
     "[(wr u:Unit) (wr alloc) (wr u:Unit') (wr alloc')] total)",
     "(class Unit)"},
    {"(rAlloc (new:Node p) (new:Bag q:Bag) [$r] [$r'])", "the two objects have different types"},
    {"(rAlloc (new:Node p) (new:Node p) [$r] [alloc])", "must be rigid"},
};
TABLE(allocations, COMMANDS)

static Row sequences[] = {
    {"(Seq (Left (seq C D) b c [(wr x)] total) (Left E c b2 [(wr y)] total))",
     "(Left (seq C D E) b b2 [(wr x) (wr y)] total)"},
    {"(Seq (Left C b c total) (Left skip c c))", "(Left C b c)"},
    {"(Seq (Left C b c (assuming b)) (Left D c c total (assuming c b)))",
     "(Left (seq C D) b c (assuming b c))"},
    {"(Seq (Left C b c) (Left D b c))", "does not start where the first ends"},
    {"(Seq (Left C b b [(wr p)]) (Left D b b [(wr val {p})]))", "not immune"},
    {"(Seq (Left C b b [(wr nxt {q})]) (Left D b b [(rd val {(.nxt p)})]))", "not immune"},
    {"(Seq (Left C b b [(wr alloc)]) (Left D b b [(wr val alloc)]))", "not immune"},
    {"(Seq (Left C b b [(rd p) (wr p')]) (Left D b b [(wr val {p})]))",
     "(Left (seq C D) b b [(rd p) (wr p') (wr val {p})])"},
    {"(Seq (Left C b b) (Right D b b))", "premise 2 is not a left judgment"},
    {"(Seq (Fact b) (Left D b b))", "premise 1 is not a left judgment"},
    {"(rSeq (Both (split C D) b c) (Both (sync E) c b))", "(Both (bi_seq (split C D) (sync E)) b b)"},
    {"(rSeq (Both (split C D) b c) (Both (sync E) b b))", "does not start where the first ends"},
    {"(rSeq (Both (sync C) b b [(wr p')]) (Both (sync E) b b [(wr val' {p'})]))", "not immune"},
    {"(rSeq (Left C b b) (Left D b b))", "premise 1 is not a relational judgment"},
};
TABLE(sequences, COMMANDS)

#define FOUR                                                                                                 \
    "(let TT (Both (split C E) (&& b (&& c c')) b total)) (let TF (Both (split C F) (&& b (&& c (! c'))) b " \
    "[(wr x)] total))"                                                                                       \
    "(let FT (Both (split D E) (&& b (&& (! c) c')) b total)) (let FF (Both (split D F) (&& b (&& (! c) (! " \
    "c'))) b total))"

static Row conditionals[] = {
    {"(let T (> (/ 1 y) 0)) (If (Left C (&& b T) c [(wr x)] total) (Left E (&& b (! T)) c [(wr y)] total) b "
     "(source T))",
     "(Left (if T C E) (&& b (!= y 0)) c [(rd y) (wr x) (wr y)] total)"},
    {"(If' (Right C c' b total) (Right D (! c') b) true (source c))", "(Right (if c C D) true b [(rd c')])"},
    {"(If (Left C c b) (Left D (! c) b total) true (source c))", "(Left (if c C D) true b [(rd c)])"},
    {"(If (Left C (! c) b) (Left D (! c) b) true (source c))", "does not start from the outcome"},
    {"(If (Left C c b) (Left D c b) true (source c))", "does not start from the outcome"},
    {"(If (Left C c b) (Left D (! c) c) true (source c))", "different postconditions"},
    {"(If (Left C c b) (Left D (! c) b) true (source x))", "a test is no formula"},
    {"(If (Left C c b) (Left D (! c) b) true c)", "no source expression"},

    {"(rIf TT FF b (source c) (source c))",
     "(Both (bi_if c c (split C E) (split D F)) (&& b (== c c')) b [(rd c) (rd c')] total)"},
    {"(rIf TF FF b (source c) (source c))", "does not start from the outcome"},
    {"(rIf TT FT b (source c) (source c))", "does not start from the outcome"},

    {"(rIf4 TT TF FT FF b (source c) (source c))",
     "(Both (split (if c C D) (if c E F)) b b [(rd c) (rd c') (wr x)] total)"},
    {"(rIf4 TT FT TF FF b (source c) (source c))", "premise 2 is about other branches"},
    {"(rIf4 TT TT FT FF b (source c) (source c))", "premise 2 is about other branches"},
    {"(rIf4 TT TF TT FF b (source c) (source c))", "premise 3 is about other branches"},
    {"(rIf4 TT TF (Both (split D E) false b) FF b (source c) (source c))", "does not start from the outcome"},
    {"(rIf4 TT TF (Both (split D E) (pre FT) c) FF b (source c) (source c))", "different postconditions"},
    {"(rIf4 TT TF FT b (source c) (source c))", "premise 4 is missing"},
};
TABLE(conditionals, COMMANDS FOUR)

#define LOOPS                                                                                                \
    "(let FALLS (&& b (&& (<= 0 $v) (< n $v))))"                                                             \
    "(let STEP (Left C (&& b (== n $v)) FALLS total))"

static Row loops[] = {
    {"(While (Left C (&& b c) b [(wr x)] total) b (effects (rd c)) (source c))",
     "(Left (while c C) b (&& b (! c)) [(rd c) (wr x)])"},
    {"(let T (> (.val p) 0)) (While (Left C (&& b T) b) (Fact (==> b (&& (!= p null) "
     "(all [$o] (==> (&& (in $o {p}) (in $o alloc) (== (tag $o) 1)) (in $o $r)))))) b (effects (rd p) (rd "
     "val $r)) (source T))",
     "(Left (while T C) b (&& b (! T)) [(rd p) (rd val $r)])"},
    {"(While (Left C c b) b (effects (rd c)) (source c))", "does not start from the invariant"},
    {"(While (Left C (&& b c) c) b (effects (rd c)) (source c))", "does not end in the invariant"},
    {"(While (Left C (&& b c) b) b (effects) (source c))", "premise 2 is missing"},
    {"(While (Left C (&& b c) b) (Fact true) b (effects) (source c))", "does not show what the tests need"},
    {"(While (Left C (&& b c) b) (Fact true) b (effects (rd c)) (source c))", "has 2 premises but uses 1"},
    {"(While (Left C b b [(wr p) (wr val {p})]) b (effects) true)", "not immune to themselves"},
    {"(While (Left C b b) b (rd val (source r)) true)", "not a core term of the right type"},

    {"(While STEP b (effects) true n $v)", "(Left (while true C) b (&& b (! true)) total)"},
    {"(While (Left C (== t $t) (part t $t) total) true (effects) true t $t)",
     "(Left (while true C) true (! true) total)"},
    {"(While (Left C (pre STEP) FALLS) b (effects) true n $v)", "body is not total"},
    {"(While (Left C (pre STEP) (&& b (< n $v)) total) b (effects) true n $v)",
     "does not end in the invariant"},
    {"(While (Left C b FALLS total) b (effects) true n $v)", "does not start from the invariant"},
    {"(While STEP (> $v 0) (effects) true n $v)", "is not new"},
    {"(While STEP b (effects) true (+ n $v) $v)", "is not new"},
    {"(While STEP b (effects) (source (> $v 0)) n $v)", "is not new"},
    {"(While (Left (:= n $v) (pre STEP) FALLS total) b (effects) true n $v)", "is not new"},
    {"(While (Left C (pre STEP) FALLS [(wr val (ite (> $v 0) {} {}))] total) b (effects) true n $v)",
     "is not new"},
    {"(While STEP b (effects) true n level:int)", "not of the form LOGICAL"},
    {"(While STEP b (effects) true n)", "argument 5 is missing"},
};
TABLE(loops, COMMANDS LOOPS)

#define ALIGNED                                                                                              \
    "(let READS (effects (rd c) (rd c'))) (let T (source c)) (let LOCKSTEP (Both (split C D) (&& b (&& c "   \
    "c')) b))"                                                                                               \
    "(let TOGETHER (Both (split C D) (&& b (&& c c' (! b1) (! b2))) b))"                                     \
    "(let LEFT (Left C (&& b (&& c b1)) b [(wr x)])) (let RIGHT (Right D (&& b (&& c' b2 (! (&& c b1)))) b " \
    "[(wr x')]))"                                                                                            \
    "(let COVERED (Fact (==> b (|| (== c c') (&& c b1) (&& c' b2)))))"

static Row aligned_loops[] = {
    {"(rWh LOCKSTEP (Fact (==> b (== c c'))) b READS T T false false)",
     "(Both (bi_while c c false false (split C D)) b (&& b (&& (! c) (! c'))) [(rd c) (rd c')])"},
    {"(rWh TOGETHER LEFT RIGHT COVERED b READS T T b1 b2)",
     "(Both (bi_while c c (core b1) (core b2) (split C D)) b (&& b (&& (! c) (! c'))) [(rd c) (rd c') (wr x) "
     "(wr x')])"},
    {"(rWh LOCKSTEP b READS T T false false)", "premise 2 is missing"},
    {"(rWh LOCKSTEP COVERED b READS T T false false)", "does not show what the tests need"},
    {"(rWh LOCKSTEP (Fact (==> b (== c c'))) b (effects (rd c)) T T false false)",
     "does not show what the tests need"},
    {"(rWh LOCKSTEP (Fact (==> b (== c c'))) COVERED b READS T T false false)", "has 3 premises but uses 2"},
    {"(rWh LOCKSTEP LEFT RIGHT COVERED b READS T T b1 b2)", "does not start from the invariant"},
    {"(rWh TOGETHER RIGHT LEFT COVERED b READS T T b1 b2)", "premise 2 is not a left judgment"},
    {"(rWh TOGETHER (Left D (pre LEFT) b) RIGHT COVERED b READS T T b1 b2)", "runs another body"},
    {"(rWh TOGETHER LEFT (Right C (pre RIGHT) b) COVERED b READS T T b1 b2)", "runs another body"},
    {"(rWh TOGETHER (Left C (pre LEFT) c) RIGHT COVERED b READS T T b1 b2)", "does not end in the invariant"},
    {"(rWh TOGETHER LEFT RIGHT COVERED b READS T T b1 (=:= p p'))", "guard mentions the refperm"},
    {"(rWh TOGETHER (Left C (pre LEFT) b [(wr p) (wr val {p})]) RIGHT COVERED b READS T T b1 b2)",
     "not immune to themselves"},
};
TABLE(aligned_loops, COMMANDS ALIGNED)

Suite *rule_command_suite(void)
{
    Suite *suite = suite_create("rule_command");
    add_assignments(suite);
    add_allocations(suite);
    add_sequences(suite);
    add_conditionals(suite);
    add_loops(suite);
    add_aligned_loops(suite);
    return suite;
}
