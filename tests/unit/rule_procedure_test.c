/* Var, Call and Link, with their relational twins. */
#include "tests/unit/notation/table.h"

#define PROCS                                                                                                \
    PRELUDE "(proc m [i] [y] body (:= y i)) (proc m2 [i] [y] body (:= y 2)) (proc bare [i] [y])"             \
            "(proc pair [] [y z] body skip) (let C (:= x 1)) (let CALL (invoke m [x] [z]))"                  \
            "(let K (contract m skip (> i 0) (> y 0) (effects (wr g)) []))"                                  \
            "(let K2 (contract m2 skip true true (effects) []))"                                             \
            "(let TOTAL (contract#1 m skip true true (effects) []))"                                         \
            "(let MEASURED (contract#1 m skip true true (effects) [i]))"                                     \
            "(let PAIRED (contract m m2 (== i i') (== y y') (effects) []))"                                  \
            "(let AT_LEVEL (== i level:int))"

static Row blocks[] = {
    {"(Var (Left C (&& (< x y) (== p q)) (> x 0) [(rd x) (rd y) (wr val {p})] total) [(source x) (source "
     "p)])",
     "(Left (block [x p] C) (&& (< 0 y) (== null q)) (> x 0) [(wr x) (wr p) (rd y) (wr val {null})] total)"},
    {"(Var' (Right C (&& b b' (== t' t) (== r' r)) c) (source [b t r]))",
     "(Right (block [b t r] C) (&& b false (== Nil t) (== {} r)) c [(wr b') (wr t') (wr r')])"},
    {"(rVar (Both (sync C) (< x y') c) (source [x]) (source [y]))",
     "(Both (split (block [x] C) (block [y] C)) (< 0 0) c [(wr x) (wr y')])"},
    {"(rVar (Both (sync C) (< x x') c) skip (source [x]))",
     "(Both (split C (block [x] C)) (< x 0) c [(wr x')])"},
    {"(Var (Left C b c) [x])", "a variable was expected"},
    {"(Var (Left C b c) (source [x x]))", "listed twice"},
    {"(Var (Left C b c) (source x))", "not of the form LIST"},
};
TABLE(blocks, PROCS)

static Row calls[] = {
    {"(let A (invoke m [x] [(/ x z)])) (Call (Left m (> i g) (> y x') [(rd i) (wr y) (wr g) (wr val (ite (> "
     "i 0) {} {}))] total) A)",
     "(Left A (&& (!= z 0) (> (/ x z) g)) (> x x') [(rd x) (rd z) (wr x) (wr g) (wr val (ite (> (/ x z) 0) "
     "{} {}))] total)"},
    {"(let A (invoke pair [z y] [])) (Call (Left pair true (< y z)) A)",
     "(Left A true (< z y) [(wr z) (wr y)])"},
    {"(Call CALL K)", "(Left CALL (> z 0) (> x 0) [(rd z) (wr x) (wr g)] (assuming K))"},
    {"(Call CALL TOTAL)", "(Left CALL true true [(rd z) (wr x)] total (assuming TOTAL))"},
    {"(Call CALL MEASURED)",
     "(Left CALL (&& (<= 0 level:int) (< z level:int)) true [(rd z) (wr x)] total (assuming MEASURED))"},
    {"(Call (Left m2 b c) CALL)", "another routine"},
    {"(Call (Left (m (link.bare m2)) true true) CALL)", "another routine"},
    {"(Call (Left m (> y 0) true) CALL)", "a caller cannot see"},
    {"(Call (Left m true (> i 0)) CALL)", "a caller cannot see"},
    {"(Call (Left m true (> x 0)) CALL)", "a caller cannot see"},
    {"(Call (Left m g:bool true) CALL)", "a caller cannot see"},
    {"(Call (Left m true true [(wr val {p})]) CALL)", "a caller cannot see"},
    {"(Call (invoke m [] [z]) K)", "drops its results"},
    {"(Call (invoke m [g] [z]) K)", "not a local variable"},
    {"(Call (invoke m [(.val p)] [z]) K)", "a variable was expected"},
    {"(Call C K)", "a call was expected"},
    {"(Call CALL true)", "not of the form CONTRACT"},
    {"(Call' CALL K)", "for another side"},
    {"(Call CALL PAIRED)", "for another side"},
    {"(Call CALL (contract m skip (source b) true (effects) []))", "a core value was expected"},
    {"(Call CALL (contract m skip true (source b) (effects) []))", "a core value was expected"},
    {"(Call CALL (contract m skip true true (wr val (source r)) []))", "effects are not core terms"},
    {"(Call CALL (contract m skip true true (effects) [i]))", "only a total contract has a measure"},
    {"(Call CALL (contract#1 m skip true true (effects) [(source i)]))", "a core value was expected"},
    /* Assuming a contract about the call itself would skip the step down in depth. */
    {"(Call CALL (contract CALL skip true false (effects) []))", "another routine"},
    {"(Call m (contract m skip true false (effects) []))", "a call was expected"},

    {"(let A (invoke m2 [z] [1])) (rCall CALL A PAIRED)",
     "(Both (split CALL A) (== z 1) (== x z') [(rd z) (wr x) (wr z')] (assuming PAIRED))"},
    {"(rCall (Both (split m m) (== i i') (== y y') total) CALL CALL)",
     "(Both (sync CALL) (== z z') (== x x') [(rd z) (wr x) (rd z') (wr x')] total)"},
    {"(rCall (Both (split m C) (== i i') (== y x') [(wr y) (wr x')]) CALL C)",
     "(Both (split CALL C) (== z i') (== x x') [(rd z) (wr x) (wr x')])"},
    {"(rCall CALL CALL PAIRED)", "another routine"},
    {"(rCall (Both (split m m) (== x' 0) true) CALL CALL)", "a caller cannot see"},
    {"(rCall (Both (split m C) true true) CALL skip)", "a call was expected"},
    {"(rCall CALL C (contract m m true false (effects) []))", "a call was expected"},
};
TABLE(calls, PROCS)

static Row hypotheses[] = {
    {"(let H (contract#1 bare skip (> i 0) (> y 0) (wr g) [])) (Hypothesis H)",
     "(Left bare (> i 0) (> y 0) [(wr g) (rd i) (wr y)] total (assuming H))"},
    /* Link could discharge this one, at its own depth. */
    {"(Hypothesis K)", "not that of a proc without a body"},
    {"(Hypothesis (contract C skip true false (effects) []))", "not that of a proc without a body"},
    {"(Hypothesis (contract#1 bare skip true true (effects) [i]))", "not that of a proc without a body"},
    {"(Hypothesis' (claim bare))", "not that of a proc without a body"},
    {"(Hypothesis (contract bare bare true true (effects) []))", "for another side"},
};
TABLE(hypotheses, PROCS)

static Row links[] = {
    {"(Link (contract#16 m skip true true (effects) []))", "a wrong mark or several measures"},
    {"(Link (contract#1 m skip true true (effects) [i i]))", "a wrong mark or several measures"},
    {"(Link (Left (body m) (> i 0) (> y 0) [(wr y) (wr g)] (assuming b K)) K)",
     "(Left m (> i 0) (> y 0) [(wr y) (wr g)] (assuming b))"},
    {"(Link (Left (body m) (> i 0) (> y 0) (assuming K2)) (Left (body m2) true true (assuming K c)) K K2)",
     "(Left m (> i 0) (> y 0) (assuming c))"},
    {"(Link (Left (body m) (> i 0) (> y 0) (assuming K2)) K)", "(Left m (> i 0) (> y 0) (assuming K2))"},
    {"(Link (Left (body m) AT_LEVEL true total (assuming MEASURED K2)) MEASURED)",
     "(Left m true true total (assuming K2))"},
    /* Without a measure, a total contract is not discharged. */
    {"(Link (Left (body m) true true total (assuming TOTAL)) TOTAL)",
     "(Left m true true total (assuming TOTAL))"},
    {"(rLink (Both (split (body m) (body m2)) (== i i') (== y y') (assuming PAIRED)) PAIRED)",
     "(Both (split m m2) (== i i') (== y y'))"},
    {"(rLink (Both (split (body m) C) b c) (contract m C b c (effects) []))", "(Both (split m C) b c)"},

    {"(Link (Left m (> i 0) (> y 0) (assuming K)) K)", "not about the body"},
    {"(Link (Left (body m2) (> i 0) (> y 0)) K)", "not about the body"},
    {"(rLink (Both (split (body m) (body m)) (== i i') (== y y')) PAIRED)", "not about the body"},
    {"(rLink (Both (split (body m) skip) b c) (contract m C b c (effects) []))", "not about the body"},
    {"(Link (Left skip true true) (contract bare skip true true (effects) []))",
     "a routine with a body was expected"},
    {"(Link (Left (body m) false (> y 0)) K)", "does not say what its contract does"},
    {"(Link (Left (body m) (> i 0) true) K)", "does not say what its contract does"},
    {"(Link (Left (body m) (> i 0) (> y 0) [(wr h)]) K)", "does not say what its contract does"},
    {"(Link (Left (body m) (> i 0) (> y 0) [(rd g)]) K)", "does not say what its contract does"},
    {"(Link (Left (body m) (> i 0) (> y 0) [(wr val {})]) K)", "does not say what its contract does"},
    {"(Link (Left (body m) true true) TOTAL)", "does not say what its contract does"},
    {"(Link (Left (body m) true true total) MEASURED)", "does not say what its contract does"},
    {"(Link (Left (body m) (> i 0) (> y 0) (assuming K2)) K K2)", "premise 2 is missing"},
    {"(Link (Left (body m) (> i 0) (> y 0)) (Fact true) K)", "has 2 premises but uses 1"},
    {"(Link (Left (body m) (== i i') (== y y')) PAIRED)", "for another side"},

    {"(Link (Left (body m) AT_LEVEL true total) (Left (body m2) true true) MEASURED K2)",
     "measures of one type, or all none"},
    {"(Link (Left (body m2) true true) (Left (body m) AT_LEVEL true total) K2 MEASURED)",
     "measures of one type, or all none"},
    {"(Link (Left (body m) AT_LEVEL true total) (Left (body m2) (== Nil level:List) true total) MEASURED "
     "(contract#1 m2 skip true true (effects) [Nil]))",
     "measures of one type, or all none"},
    {"(Link (Left (body m) AT_LEVEL AT_LEVEL total) (contract#1 m skip true AT_LEVEL (effects) [i]))",
     "a contract with a measure mentions the level"},
    {"(Link (Left (body m) AT_LEVEL true total (assuming (contract#1 m2 skip true true (effects) [i]))) "
     "MEASURED)",
     "about the level is left open"},
    {"(Link (Left (body m) AT_LEVEL true total (assuming (contract m2 skip AT_LEVEL true (effects) []))) "
     "MEASURED)",
     "about the level is left open"},
    {"(Link (Left (body m) AT_LEVEL true [(wr val (ite AT_LEVEL {} {}))] total) (contract#1 m skip true true "
     "(wr val) [i]))",
     "the effects mention the level"},
};
TABLE(links, PROCS)

static Row bodies[] = {
    {"(Fact (body w))", "(Fact (block [y x] (seq (:= x i) (:= y x))))",
     "(proc w [i] [y] locals [x] body (seq (:= x i) (:= y x)))"},
    /* The right-hand side comes before the target. */
    {"(Fact (body w))", "(Fact (block [T] (seq (invoke m [T] [1]) (:= (cell arr g) T))))",
     "(let T name.$0:int) (proc w body (invoke m [(cell arr g)] [1]))"},
    {"(Fact (body w))", "(Fact (block [x T] (seq (invoke pair [x T] []) (:= g T))))",
     "(let T name.$1:int) (proc w locals [x] body (invoke pair [x g] []))"},
    {"(Fact (body w))", "(Fact (block [T] (while true (invoke m [T] [1]))))",
     "(let T name.$0:int) (proc w body (while true (invoke m [] [1])))"},
    {"(Fact (body w))", "(Fact (block [T] (seq (new:Node T) (:= (.nxt p) T))))",
     "(let T name.$0:Node) (proc w [p] body (new:Node (.nxt p)))"},
    /* A callee keeps just the links that it can reach. */
    {"(Fact (body (w (link.bare m))))",
     "(Fact (block [x] (seq (invoke m [x] [1]) (invoke (v (link.bare m)) [] []) (invoke m2 [x] [1]))))",
     "(proc u locals [x] body (if true (invoke bare [x] [1]) skip)) (proc v body (invoke u [] []))"
     "(proc w locals [x] body (seq (invoke bare [x] [1]) (invoke v [] []) (invoke m2 [x] [1])))"},
    {"(Fact (body (w (link.bare v) (link.other m))))",
     "(Fact (block [x] (invoke (v (link.other m)) [x] [1])))",
     "(proc other [i] [y]) (proc v [i] [y] body (invoke other [y] [i])) (proc w locals [x] body (invoke bare "
     "[x] [1]))"},
};
TABLE(bodies, PROCS)

Suite *rule_procedure_suite(void)
{
    Suite *suite = suite_create("rule_procedure");
    add_blocks(suite);
    add_calls(suite);
    add_hypotheses(suite);
    add_links(suite);
    add_bodies(suite);
    return suite;
}
