/* The rules that keep the commands and change what is said of them, with their relational twins. */
#include "tests/unit/notation/table.h"

#define COMMANDS PRELUDE "(let C (:= x 1)) (let D (:= x 2)) (let CD (split C D))"

static Row frames[] = {
    {"(Frame (Left C b c [(wr x) (rd y)] total) (< y x'))",
     "(Left C (&& b (< y x')) (&& c (< y x')) [(wr x) (rd y)] total)"},
    {"(Frame (Left C b c [(wr x)]) (< y x))",
     "(Left C (&& b (< y x) (all [$x] (< y $x))) (&& c (< y x)) [(wr x)])"},
    {"(let F (> (.val q) 0)) (let M $m:map/int) (Frame (Left C true true [(wr val {p}) (wr val r)]) F)",
     "(Left C (&& F (all [M] (==> (all [$o] (|| (in $o (union {p} r)) (== (get M $o) (.val $o)))) (> (get M "
     "q) 0)))) F [(wr val {p}) (wr val r)])"},
    {"(let F (in q alloc)) (Frame (Left C true true [(wr alloc)]) F)",
     "(Left C (&& F (all [$r] (==> (all [$o] (==> (in $o alloc) (in $o $r))) (in q $r)))) F [(wr alloc)])"},
    {"(let F (== elems @elems)) (let M $m:map/cells/int) (Frame (Left C true true [(wr elems r)]) F)",
     "(Left C (&& F (all [M] (==> (all [$o] (|| (in $o r) (all [$i] (== (get (get M $o) $i) (get (get elems "
     "$o) $i))))) (== M @elems)))) F [(wr elems r)])"},
    /* A function's call carries what it reads. */
    {"(Frame (Left C true true [(wr g)]) (L (f)))", "(Left C (&& (f g) (all [$x] (f $x))) (f g) [(wr g)])",
     "(function f:bool body (> g 0))"},
    {"(rFrame (Both CD true true [(wr x')]) (< x x'))",
     "(Both CD (&& (< x x') (all [$x] (< x $x))) (< x x') [(wr x')])"},
    {"(Frame (Left C b c) (source b))", "not a core term of the right type"},
    {"(Frame (Both CD b c) b)", "not a left judgment"},
};
TABLE(frames, COMMANDS)

static Row consequences[] = {
    {"(Conseq (Left C b c [(wr x)] total) (Fact (==> b1 b)) (Fact (==> c c1) (assuming b)) b1 c1)",
     "(Left C b1 c1 [(wr x)] total (assuming b))"},
    {"(Conseq (Left C true c) b true)", "(Left C b true)"},
    {"(Conseq (Left C b c) (Fact b) true c)", "(Left C true c)"},
    {"(rConseq (Both CD b c) (Fact (==> c c1)) b c1)", "(Both CD b c1)"},
    {"(Conseq (Left C b c) (Fact (==> b b1)) b1 c)", "does not show the premise's precondition"},
    {"(Conseq (Left C b c) (Fact (==> c1 c)) b c1)", "does not show the new postcondition"},
    {"(rConseq (Both CD b c) b c1)", "premise 2 is missing"},
    {"(Conseq (Left C b c) (Fact true) b c)", "has 2 premises but uses 1"},

    {"(Conseq (Left C b c [(wr x) (rd val r)]) b c (effects (rd val) (wr y) (wr x)))",
     "(Left C b c [(rd val) (wr y) (wr x)])"},
    {"(Conseq (Left C true c [(wr val {p})]) (Fact (all [$o] (==> (&& (in $o {p}) (in $o alloc) (== (tag $o) "
     "1)) (in $o r)))) true c (wr val r))",
     "(Left C true c [(wr val r)])"},
    {"(Conseq (Left C true c [(wr val r)]) (Fact (all [$o] (==> (&& (in $o r) (in $o alloc) (== (tag $o) 1)) "
     "(in $o {})))) true c (effects))",
     "(Left C true c)"},
    /* What is not allowed needs `false`. */
    {"(Conseq (Left C true c [(wr x)]) (Fact false) true c (effects))", "(Left C true c)"},
    /* The region of a variable's read is its condition. */
    {"(Conseq (Left C true c [(rd x)]) (Fact (==> (in null everything) (in null r))) true c (rd x r))",
     "(Left C true c [(rd x r)])"},
    {"(Conseq (Left C true c [(rd x r)]) true c (rd x))", "(Left C true c [(rd x)])"},
    {"(Conseq (Left C true c [(rd x)]) true c (rd x r))", "premise 2 is missing"},
    {"(Conseq (Left C true c [(rd x r2)]) (Fact (==> (in null r) (in null r2))) true c (rd x r))",
     "its effects are allowed"},
    {"(Conseq (Left C true c [(wr x)]) true c (rd x))", "premise 2 is missing"},
    {"(Conseq (Left C true c [(wr x)]) true c (wr x'))", "premise 2 is missing"},
    {"(Conseq (Left C true c [(wr x)]) true c (wr x:bool))", "premise 2 is missing"},
    {"(Conseq (Left C true c [(wr x)]) true c (wr y))", "premise 2 is missing"},
    {"(Conseq (Left C true c [(wr alloc)]) true c (writes.alloc:rgn everything))", "premise 2 is missing"},
    /* If the map could be dropped, Frame would take a new object's field to be still zero. */
    {"(Conseq (Left C true c [(wr alloc) (wr val {})]) (Fact false) true c (wr alloc))",
     "(Left C true c [(wr alloc)])"},
};
TABLE(consequences, COMMANDS)

static Row connectives[] = {
    {"(Conj (Left C b c [(wr x)]) (Left C b1 c1 [(wr y)] total))",
     "(Left C (&& b b1) (&& c c1) [(wr x)] total)"},
    {"(rConj (Both CD b c) (Both CD b1 c1 (assuming b)))", "(Both CD (&& b b1) (&& c c1) (assuming b))"},
    {"(Conj (Left C b c) (Left D b c))", "about different commands"},
    {"(rConj (Both CD b c) (Both (split C C) b c))", "about different commands"},

    {"(Disj (Left C b c [(wr x)] total) (Left C b1 c [(wr y)]))", "(Left C (|| b b1) c [(wr x) (wr y)])"},
    {"(Disj (Left C b c) (Left C b1 c total))", "(Left C (|| b b1) c)"},
    {"(rDisj (Both CD b c total) (Both CD b1 c total))", "(Both CD (|| b b1) c total)"},
    {"(Disj (Left C b c) (Left C b c1))", "different postconditions"},
    {"(rDisj (Both CD b c) (Both (split D D) b c))", "about different commands"},

    {"(Exists (Left C (< $v x) c total) [$v])", "(Left C (some [$v] (< $v x)) c total)"},
    {"(rExists (Both CD (< @x $v) c) [@x $v])", "(Both CD (some [$i $j] (< $i $j)) c)"},
    {"(Exists (Left C b c) [x])", "a logical variable was expected"},
    {"(Exists (Left C b c) [level:int])", "a logical variable was expected"},
    {"(Exists (Left C b $b) [$b])", "the postcondition mentions the variable"},
    {"(Exists (Left C b c [(wr val $r)]) [$r])", "the effects mention the variable"},
    {"(Exists (Left (:= x $v) b c) [$v])", "a command mentions the variable"},
    {"(rExists (Both (split C (:= x $v)) b c) [$v])", "a command mentions the variable"},

    {"(Subst (Left C (< $i $j) (< $j x) [(wr val $r)] total) [$i $j $r] [$j 1 {}])",
     "(Left C (< $j 1) (< 1 x) [(wr val {})] total)"},
    {"(rSubst (Both CD $b c) [$b] [(< level:int 0)])", "(Both CD (< level:int 0) c)"},
    {"(Subst (Left C b c) [$v] [x])", "must be rigid"},
    {"(rSubst (Both CD b c) [$p] [(get pi null)])", "must be rigid"},
    {"(Subst (Left C b c) [$v] [(source x)])", "a core value was expected"},
    {"(Subst (Left C b c) [x] [1])", "a logical variable was expected"},
    {"(Subst (Left C b c) [level:int] [1])", "a logical variable was expected"},
    {"(Subst (Left (:= x $v) b c) [$v] [1])", "a command mentions the variable"},

    {"(Mirror' (Left C (< x y') (== (get pi p) @q) [(wr val {p}) (rd x')] total (assuming b)))",
     "(Right C (< x' y) (== (get pi' p') @q) [(wr val' {p'}) (rd x)] total (assuming b))"},
    {"(Mirror (Right C b c))", "(Left C b' c')"},
    {"(Mirror (Left C b c))", "not a right judgment"},
    {"(Mirror (Both CD b c))", "not a right judgment"},
};
TABLE(connectives, COMMANDS)

#define PROCS                                                                                                \
    "(proc sets body (:= g 1)) (proc gets body (:= h g)) (proc blind) (proc peeks reads [g])"                \
    "(proc loops body (seq (invoke loops [] []) (:= g 1))) (proc gives [i] [y] body (:= y (+ y i)))"
#define MASKED(command, variable)                                                                            \
    {                                                                                                        \
        "(let M " command ") (Mask (Left M b c [(rd " variable ")]) " variable ")", "(Left M b c)"           \
    }
#define KEPT(command, variable)                                                                              \
    {                                                                                                        \
        "(Mask (Left " command " b c [(rd " variable ")]) " variable ")", "not certain to be assigned"       \
    }

static Row masks[] = {
    {"(Mask (Left (seq C (:= y x)) b c [(wr x) (rd x) (rd z)] total) x)",
     "(Left (seq C (:= y x)) b c [(wr x) (rd z)] total)"},
    {"(rMask (Both (split (:= y x) C) b c [(rd x) (rd x')]) x')", "(Both (split (:= y x) C) b c [(rd x)])"},
    {"(rMask (Both (split C (:= y x)) b c [(rd x')]) x')", "not certain to be assigned"},
    {"(Mask (Left C b (== x 0)) x 0 r)", "has 3 arguments but uses 2"},
    {"(Mask (Left C b c) (Fact true) x)", "has 2 premises but uses 1"},
    MASKED("(seq (if b C D) (:= y x))", "x"),
    MASKED("(while b (seq C (:= y x)))", "x"),
    MASKED("(block [x] (:= y x))", "x"),
    MASKED("(seq (new:Node p) (:= q p))", "p"),
    MASKED("(seq (invoke gives [x] [1]) (:= y x))", "x"),
    MASKED("(seq (invoke sets [] []) (invoke gets [] []))", "g"),
    MASKED("(seq (invoke blind [] []) (:= g 1))", "g"),
    MASKED("gives", "y"),
    KEPT("(:= x (+ x 1))", "x"),
    KEPT("(seq (:= y x) C)", "x"),
    KEPT("(seq (if b C skip) (:= y x))", "x"),
    KEPT("(seq (if b skip C) (:= y x))", "x"),
    KEPT("(if (> x 0) C C)", "x"),
    KEPT("(seq (while b C) (:= y x))", "x"),
    KEPT("(block [y] (:= y x))", "x"),
    KEPT("(:= (.val p) 1)", "p"),
    KEPT("(new:int* a (length a))", "a"),
    KEPT("(invoke gives [x] [x])", "x"),
    KEPT("(invoke gives [(.val p)] [1])", "p"),
    /* The callee's y is not the caller's. */
    KEPT("(seq (invoke gives [x] [1]) (:= z y))", "y"),
    KEPT("gives", "i"),
    KEPT("(invoke gets [] [])", "g"),
    KEPT("(invoke peeks [] [])", "g"),
    KEPT("(seq (invoke blind [] []) (:= h g))", "g"),
    KEPT("(invoke loops [] [])", "g"),
    KEPT("skip", "val"),
    KEPT("skip", "alloc"),

    {"(Mask (Left C b c [(wr x) (rd x)]) (Fact (==> c (== x $v))) x $v)",
     "(Left C (&& b (== x $v)) c [(rd x)])"},
    {"(rMask (Both CD b (== x' 0) [(wr x) (wr x')]) x' 0)", "(Both CD (&& b (== x' 0)) (== x' 0) [(wr x)])"},
    {"(Mask (Left C b c [(wr val)]) (Fact (==> c (all [$o] (|| (in $o $r) (== (.val $o) (get @val $o)))))) "
     "val @val $r)",
     "(Left C (&& b (== val @val)) c [(wr val $r)])"},
    {"(Mask (Left C b c [(wr x)]) (Fact (==> b (== x $v))) x $v)", "that the value is unchanged"},
    {"(Mask (Left C b (== x x) [(wr x)]) x x)", "must be rigid"},
    {"(Mask (Left C b c [(wr val)]) val @val r)", "must be rigid"},
    {"(Mask (Left C b c [(wr val)]) val @val)", "argument 3 is missing"},
    {"(Mask (Left C b c) $v)", "not of the form STATE"},
};
TABLE(masks, COMMANDS PROCS)

Suite *rule_structural_suite(void)
{
    Suite *suite = suite_create("rule_structural");
    add_frames(suite);
    add_consequences(suite);
    add_connectives(suite);
    add_masks(suite);
    return suite;
}
