/* Excused sides, and judgments that follow, through every rule. */
#include "tests/unit/notation/table.h"

#define DECLARATIONS                                                                                         \
    PRELUDE "(let C (:= x 1)) (let D (:= x 2)) (let CD (split C D)) (let DIVIDES (:= x (/ 1 y)))"            \
            "(let T (source (> (/ 1 y) 0))) (let HOLDS (> (/ 1 y) 0)) (let HOLDS2 (> (/ 1 y') 0))"           \
            "(proc m locals [x] body C) (proc bare [i:u8] requires (> i:u8 g)) (proc free) (let CALL "       \
            "(invoke m [] []))"                                                                              \
            "(proc outer body (invoke bare [] [1])) (proc careful [i] body skip requires (> i 0))"           \
            "(let FOLLOWS (Both CD b b follows)) (let PARTIAL (Both CD b b))"

/* No lemma is taken just when the premise starts from what may be assumed. */
#define ASSUMES(command, condition)                                                                          \
    {                                                                                                        \
        "(Conseq:left (Left " command " " condition " c) true c)", "(Left " command " true c excused:left)"  \
    }

static Row excuses[] = {
    ASSUMES("DIVIDES", "(!= y 0)"),
    ASSUMES("(:= x:u8 y)", "(&& (<= 0 y) (< y 256))"),
    ASSUMES("(:= (.val p) (/ 1 y))", "(&& (!= y 0) (!= p null))"),
    ASSUMES("(:= (cell a i) 0)", "(&& (!= a null) (&& (<= 0 i) (< i (length a))))"),
    ASSUMES("(new:int* a (/ 1 y))", "(&& (!= y 0) (<= 0 (/ 1 y)))"),
    {"(let A (invoke bare [] [y])) (Conseq:left (Left A (&& (<= 0 y) (< y 256) (> y g)) c) true c)",
     "(Left A true c excused:left (assuming (claim bare)))"},
    ASSUMES("(if T C D)", "(!= y 0)"),
    ASSUMES("(seq (while T C) D)", "(!= y 0)"),
    {"(rConseq:either (Both (sync DIVIDES) (&& b (!= y 0) (!= y' 0)) c total) b c)",
     "(Both (sync DIVIDES) b c total excused:either)"},
    {"(rConseq:right (Both (sync DIVIDES) c c) (Fact (==> (&& b (!= y' 0)) c)) b c)",
     "(Both (sync DIVIDES) b c excused:right)"},
    /* Only the first action counts, only on the step's own sides, and a proc with a body ignores its `requires`. */
    {"(Conseq:left (Left (seq C DIVIDES) (!= y 0) c) true c)", "premise 2 is missing"},
    {"(Conseq:left (Left (block [y] DIVIDES) (!= y 0) c) true c)", "premise 2 is missing"},
    {"(Conseq:left (Left (new:Node p) b c) true c)", "premise 2 is missing"},
    {"(Conseq:left (Left (invoke careful [] [y]) (> y 0) c) true c)", "premise 2 is missing"},
    {"(Conseq (Left DIVIDES (!= y 0) c excused:left) true c)", "premise 2 is missing"},
    {"(rConseq:right (Both (sync DIVIDES) (!= y 0) c) true c)", "premise 2 is missing"},
    {"(Skip:neither true)", "a side that it does not have"},
    {"(Lemma:left true)", "a side that it does not have"},

    /* An excused premise makes the conclusion excused. */
    {"(Seq (Left C b b) (Left D b b excused:left))", "(Left (seq C D) b b excused:left)"},
    {"(rEmb (Left C b b excused:left) (Right D b b excused:right))", "(Both CD b b excused:either)"},
    {"(rConj PARTIAL (Both CD true true excused:right))", "(Both CD b b excused:right)"},
    {"(rDisj PARTIAL (Both CD c b excused:left))", "(Both CD (|| b c) b excused:left)"},
    {"(rWeave PARTIAL (Left C true b total excused:left) (Right D true b total) CD)",
     "(Both CD b b total excused:left)"},
    {"(Mirror' (Left C true true excused:left))", "(Right C true true excused:right)"},
    {"(Mirror (Right C true true total excused:right))", "(Left C true true total excused:left)"},
    {"(let K (contract#4 m skip true true (effects) [])) (Call CALL K)",
     "(Left CALL true true excused:left (assuming K))"},
    {"(let K (contract#4 free skip true true (effects) [])) (Hypothesis K)",
     "(Left free true true excused:left (assuming K))"},
};
TABLE(excuses, DECLARATIONS)

static Row following[] = {
    {"(rEmb (Left C b b) (Right D b b total))", "(Both CD b b follows)"},
    {"(rEmb (Left C b b total) (Right D b b))", "(Both CD b b)"},
    {"(Mirror' (Left C true true))", "(Right C true true)"},
    {"(rSeq FOLLOWS (Both CD b b total))", "(Both (bi_seq CD CD) b b follows)"},
    {"(rSeq FOLLOWS PARTIAL)", "(Both (bi_seq CD CD) b b)"},
    {"(rSeq PARTIAL FOLLOWS)", "(Both (bi_seq CD CD) b b)"},
    {"(rIf (Both CD (&& c c') b follows) (Both CD (&& (! c) (! c')) b follows) true (source c) (source c))",
     "(Both (bi_if c c CD CD) (== c c') b [(rd c) (rd c')] follows)"},
    {"(rIf (Both CD (&& c c') b follows) (Both CD (&& (! c) (! c')) b) true (source c) (source c))",
     "(Both (bi_if c c CD CD) (== c c') b [(rd c) (rd c')])"},
    {"(rConj PARTIAL (Both CD true true follows))", "(Both CD b b follows)"},
    {"(rDisj FOLLOWS FOLLOWS)", "(Both CD (|| b b) b follows)"},
    {"(rDisj FOLLOWS PARTIAL)", "(Both CD (|| b b) b)"},
    {"(rVar FOLLOWS skip skip)", "(Both CD b b follows)"},
    {"(rVar PARTIAL skip skip)", "(Both CD b b)"},
    {"(rWeave PARTIAL (Right D c true total) CD)", "(Both CD (&& b c) b follows)"},
    {"(rWeave PARTIAL (Right D c true) CD)", "premise 2 does not show that its side ends"},
    /* The left side cannot end normally. */
    {"(rEmb (Left C b false excused:left) (Absurd' D))", "(Both CD b false follows excused:left)"},
};
TABLE(following, DECLARATIONS)

#define LOOPS                                                                                                \
    "(let READS (effects (rd y) (rd y'))) (let J (&& b (!= y 0)))"                                           \
    "(let IN_STEP (Fact (==> J (&& (!= y' 0) (== HOLDS HOLDS2)))))"                                          \
    "(let COVERED (Fact (==> J (&& (!= y' 0) (|| (== HOLDS HOLDS2) (&& HOLDS2 c))))))"                       \
    "(let JOINT (Both CD (&& J (&& HOLDS HOLDS2 (! c))) b follows))"                                         \
    "(let READY (&& J (&& HOLDS2 c (== z $v)))) (let LOWER (&& b (&& (<= 0 $v) (< z $v))))"                  \
    "(let ENDED (&& J (&& (! HOLDS) (! HOLDS2))))"

static Row loops[] = {
    {"(While:left (Left C (&& J HOLDS) b) b (rd y) T)",
     "(Left (while T C) b (&& J (! HOLDS)) [(rd y)] excused:left)"},
    {"(While:left (Left C (&& J (&& HOLDS (== z $v))) LOWER total) b (rd y) T z $v)",
     "(Left (while T C) b (&& J (! HOLDS)) [(rd y)] total excused:left)"},
    {"(While (Left C (&& J HOLDS) b excused:left) b (rd y) T)", "does not start from the invariant"},
    {"(While:right (Left C (&& b HOLDS) b) b (rd y) T)", "premise 2 is missing"},
    {"(rWh:left (Both CD (&& J (&& HOLDS HOLDS2)) b follows) IN_STEP b READS T T false false)",
     "(Both (bi_while T T false false CD) b ENDED [(rd y) (rd y')] follows excused:left)"},
    {"(rWh:left (Both CD (&& J (&& HOLDS HOLDS2)) b) IN_STEP b READS T T false false)",
     "(Both (bi_while T T false false CD) b ENDED [(rd y) (rd y')] excused:left)"},
    {"(rWh:left (Both CD (&& J (&& HOLDS HOLDS2)) b) (Fact (==> J (== HOLDS HOLDS2))) b READS T T false "
     "false)",
     "does not show what the tests need"},
    {"(rWh:left JOINT (Right D READY LOWER total) COVERED b READS T T false c z $v)",
     "(Both (bi_while T T false (core c) CD) b ENDED [(rd y) (rd y')] follows excused:left)"},
    /* Without a variant, the right side may iterate alone for ever. */
    {"(rWh:left JOINT (Right D (&& J (&& HOLDS2 c)) b total) COVERED b READS T T false c)",
     "(Both (bi_while T T false (core c) CD) b ENDED [(rd y) (rd y')] excused:left)"},
    {"(rWh:left JOINT (Right D READY LOWER) COVERED b READS T T false c z $v)", "body is not total"},
    {"(rWh:left JOINT (Right D READY b total) COVERED b READS T T false c z $v)",
     "does not end in the invariant"},
    {"(rWh:left JOINT (Right D READY LOWER total) COVERED b READS T T false (> $v 0) z $v)", "is not new"},
    {"(rWh:left JOINT (Right D READY LOWER total) COVERED b READS T T false c $v $v)", "is not new"},
    {"(rWh:left (Both CD (&& J (&& HOLDS HOLDS2)) b follows) IN_STEP b READS T T false false z $v)",
     "8 arguments but uses 6"},
};
TABLE(loops, DECLARATIONS LOOPS)

#define CONTRACTS                                                                                            \
    "(let REFINES (contract#6 m m true true (effects) [])) (let STRICT (contract m m true true (effects) "   \
    "[]))"                                                                                                   \
    "(let BODIES (split (body m) (body m)))"

static Row contracts[] = {
    {"(rCall CALL CALL REFINES)", "(Both (sync CALL) true true follows excused:left (assuming REFINES))"},
    {"(rCall CALL CALL STRICT)", "(Both (sync CALL) true true (assuming STRICT))"},
    {"(rCall (Both (split C m) true true follows) C CALL)", "(Both (split C CALL) true true follows)"},
    {"(rLink (Both BODIES true true follows excused:left (assuming REFINES)) REFINES)",
     "(Both (split m m) true true follows excused:left)"},
    {"(rLink (Both BODIES true true total) REFINES)", "(Both (split m m) true true follows excused:left)"},
    {"(rLink (Both BODIES true true) (Both BODIES true true follows excused:left) STRICT REFINES)",
     "(Both (split m m) true true)"},
    {"(rLink (Both BODIES true true excused:left) REFINES)", "does not say what its contract does"},
    {"(rLink (Both BODIES true true follows excused:right) REFINES)", "does not say what its contract does"},
    {"(rLink (Both BODIES true true excused:left) STRICT)", "does not say what its contract does"},
    {"(let K (contract#7 m m true true (effects) [])) (rLink (Both BODIES true true total (assuming K)) K)",
     "(Both (split m m) true true total excused:left (assuming K))"},
    /* The right side alone could recurse for ever, and each call would assume that it ends. */
    {"(Call' CALL (contract#2 skip m true true (effects) []))", "only a relational contract can follow"},
    {"(let K (contract#2 skip m true true (effects) [])) (rCall skip CALL K)",
     "(Both (split skip CALL) true true (assuming K))"},
};
TABLE(contracts, DECLARATIONS CONTRACTS)

#define STAYING "(let W (while (< x g) (seq (invoke careful [] [z]) (block [y] C))))"

/* With a contract, one side of rCall may be code that is no call. */
static Row staying[] = {
    {"(let K (contract W careful (== x i') (== x 1) (effects (rd g)) [])) (let A (invoke careful [] [z])) "
     "(rCall W A K)",
     "(Both (split W A) (== x z') (== x 1) [(rd z') (rd g) (rd x) (wr x) (rd z) (wr z) (rd y) (wr y)] "
     "(assuming K))"},
    {"(let K (contract#6 m C true true (effects) [])) (rCall CALL C K)",
     "(Both (split CALL C) true true [(rd x') (wr x')] follows excused:left (assuming K))"},
    /* The left run is no less deep, so the right could recurse for ever beside it. */
    {"(let K (contract#6 C m true true (effects) [])) (rCall C CALL K)",
     "(Both (split C CALL) true true [(rd x) (wr x)] excused:left (assuming K))"},
    {"(let K (contract#1 C m true true (effects) [x])) (rCall C CALL K)",
     "(Both (split C CALL) (&& (<= 0 level:int) (< x level:int)) true [(rd x) (wr x)] total (assuming K))"},
    {"(let K (contract C m true true (effects) [])) (rLink (Both (split C (body m)) true true (assuming K)) "
     "K)",
     "(Both (split C m) true true)"},
    {"(rCall C D (contract C D true false (effects) []))", "a call was expected"},
    {"(rCall CALL CALL (contract CALL CALL true false (effects) []))", "another routine"},
    {"(Call C (contract C skip true false (effects) []))", "a call was expected"},
    {"(rCall D CALL (contract C m true true (effects) []))", "a call was expected"},
    /* A routine's own variables are named nowhere in the command. */
    {"(rCall m CALL (contract m m true true (effects) []))", "without calling it"},
    {"(let A (seq CALL (while b m))) (rCall CALL A (contract m A true true (effects) []))",
     "without calling it"},
    {"(let J (rCall C CALL (contract C m true true (effects) [])))"
     "(rTrans J (Both (split CALL D) true true) (Left CALL true true total) [] [] $id:map/ref)",
     "recursive hypothesis"},
};
TABLE(staying, DECLARATIONS STAYING)

#define REWRITES                                                                                             \
    "(let W (while c C)) (let CUT (seq (while (&& c T) C) W)) (let NESTED (while c (seq C (while (&& c T) "  \
    "C))))"                                                                                                  \
    "(let SAFE (Fact (==> c (!= y 0))))"

/* The fault of an added test must not excuse a run of the original. */
static Row rewrites[] = {
    {"(rEqu (Both (split CUT D) b b follows excused:left) SAFE (split W D))",
     "(Both (split W D) b b follows excused:left)"},
    {"(rEqu (Both (split CUT D) b b excused:left) (split W D))", "premise 2 is missing"},
    {"(rEqu (Both (split NESTED D) b b excused:left) (split W D))", "premise 2 is missing"},
    {"(rEqu (Both (split C (if b CUT C)) b b excused:right) (split C (if b W C)))", "premise 2 is missing"},
    {"(rEqu (Both (split C CUT) b b excused:right) SAFE (split C W))", "that the added test is safe"},
    {"(rEqu (Both (split C CUT) b b follows excused:left) (split C W))",
     "(Both (split C W) b b follows excused:left)"},
    {"(rEqu (Both (split (seq (if T C skip) (while T C)) D) b b follows excused:left) (split (while T C) D))",
     "(Both (split (while T C) D) b b follows excused:left)"},
    /* A strict left side may still fault, where the right one does not end. */
    {"(rEqu (Both (split CUT D) b b follows) (split W D))", "(Both (split W D) b b)"},
    {"(rEqu:left (Both (split CUT D) b b follows) SAFE (split W D))",
     "(Both (split W D) b b follows excused:left)"},
};
TABLE(rewrites, DECLARATIONS REWRITES)

#define IN_STEP(command, marks)                                                                              \
    {                                                                                                        \
        "(rLocEq (Both (sync " command ") true true excused:either) (Left " command                          \
        " true true excused:left) [] [])",                                                                   \
            "(Both (sync " command ") true (later true) follows " marks ")"                                  \
    }

static Row locality[] = {
    IN_STEP("C", "excused:left"),
    IN_STEP("(invoke careful [] [1])", "excused:left"),
    IN_STEP("free", "excused:left"),
    /* `requires` may depend on what the proc does not read. */
    IN_STEP("bare", "excused:either"),
    IN_STEP("(seq C (invoke outer [] []))", "excused:either"),
    IN_STEP("(m (link.free outer))", "excused:either"),
    /* The first premise alone need not list what a left run reads beside a right one that does not end. */
    {"(rLocEq (Both (sync C) true true excused:either) [] [])",
     "(Both (sync C) true (later true) excused:either)"},
    {"(rLocEq (Both (sync C) b b total) (Left C c true [(rd y)]) [] [])",
     "(Both (sync C) (&& b c (== y y')) (&& b (later true)) [(rd y)] follows)"},
    {"(rLocEq (Both (sync C) true true) (Left C true true total) [] [])",
     "(Both (sync C) true (later true) total)"},
    {"(rLocEq (Both (sync C) true true) (Left D true true) [] [])", "about another command"},
    {"(rLocEq (Both (sync C) true true) (Right C true true) [] [])", "not a left judgment"},
};
TABLE(locality, DECLARATIONS)

#define CHAIN                                                                                                \
    "(let ID $id:map/ref) (let IS_ID (all [$o] (== (get ID $o) (ite (in $o alloc) $o null))))"               \
    "(let SOME_STATE (some [alloc] (wf alloc))) (let DC (split D C))"
#define CHAINS(first, second, third)                                                                         \
    "(rTrans (Both CD true true " first ") (Both DC true true " second ") " third " [] [] ID)"
#define GIVES(marks) "(Both (split C C) IS_ID SOME_STATE " marks ")"

static Row chains[] = {
    {CHAINS("follows excused:left", "follows excused:left", ""), GIVES("follows excused:left")},
    {CHAINS("follows", "excused:right", ""), GIVES("excused:either")},
    {CHAINS("excused:right", "follows excused:left", "(Left D true true total)"), GIVES("follows")},
    {CHAINS("excused:left", "", "(Left D true true total excused:left)"), GIVES("excused:left")},
    /* The middle run has to end, and without a fault. */
    {CHAINS("excused:left", "follows", ""), "not shown to end"},
    {CHAINS("follows excused:right", "follows", ""), "not shown to end"},
    {CHAINS("excused:right", "excused:left", "(Left D true true total excused:left)"), "not shown to end"},
};
TABLE(chains, DECLARATIONS CHAIN)

Suite *rule_marks_suite(void)
{
    Suite *suite = suite_create("rule_marks");
    add_excuses(suite);
    add_following(suite);
    add_loops(suite);
    add_contracts(suite);
    add_staying(suite);
    add_rewrites(suite);
    add_locality(suite);
    add_chains(suite);
    return suite;
}
