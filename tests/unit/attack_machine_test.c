/* Attempts to prove something false with an excused fault, a range, a conditional read or a bit-vector.
 * True judgments stand beside them, to show that each fails for the reason meant. */
#include "tests/unit/notation/table.h"

#define DECLARATIONS                                                                                         \
    PRELUDE "(class Box [small:u8]) (var bytes:u8*) (function peek:int [p:Box] body (.small p:Box))"         \
            "(function inverse:int [x] body (narrow:u8 (/ 1 x))) (proc wide [] [z]) (proc idle body skip)"   \
            "(proc ordered [x y] requires (< x (+ y g))) (let ORDERED (invoke ordered [] [y x]))"            \
            "(proc pong locals [x y] body (seq (invoke ping [] []) ORDERED))"                                \
            "(proc ping body (invoke pong [] []))"                                                           \
            "(let DIVIDES (:= x (/ 1 y))) (let SPIN (while true skip)) (let ID $id:map/ref)"

/* Excusing the command gives just this condition, which is no stronger than that it does not fault. */
#define GRANTS(command, condition)                                                                           \
    {                                                                                                        \
        "(Conseq:left (Left " command " " condition " c) b c)", "(Left " command " b c excused:left)"        \
    }

static Row first_actions[] = {
    GRANTS("(:= c (|| c (> (/ 1 y) 0)))", "(&& b (==> (! c) (!= y 0)))"),
    GRANTS("(:= x:u8 (ite c (narrow:u8 y) z:u8))", "(&& b (==> c (&& (<= 0 y) (< y 256))))"),
    GRANTS("(:= x (shift_left y 128))", "(&& b (&& (<= 0 128) (< 128 128)))"),
    GRANTS("(:= x (inverse y))", "b"),
    GRANTS("(:= x:u8 (wrap:u8 y))", "b"),
    GRANTS("(:= x:u8 (lookup m:table/u8 y))", "b"),
    GRANTS("(:= x (select.head t))", "b"),
    GRANTS("(:= r (`nxt {p}))", "b"),
    GRANTS("(if true DIVIDES skip)", "b"),
    GRANTS("(seq SPIN DIVIDES)", "b"),
    GRANTS("(invoke wide [x:u8] [])", "b"),
    GRANTS("(invoke pong [] [])", "b"),
    /* A `requires` counts only at a call, with the arguments, and with the globals of that side. */
    GRANTS("ordered", "b"),
    {"(Conseq:left (Left ORDERED b c) (Fact (==> (< x (+ y g)) b)) true c)", "does not show"},
    {"(let NEED (<= y' (+ x' g')))"
     "(Conseq:right' (Right ORDERED NEED c) (Lemma (==> (< y' (+ x' g')) NEED)) true c)",
     PROVED},
    {"(Conseq:left' (Right DIVIDES (!= y 0) c) true c)", "premise 2 is missing"},
};
TABLE(first_actions, DECLARATIONS)

/* FAULTS is about a left side that divides by zero, and SPINS about a right one that never ends. */
#define RUNS                                                                                                 \
    "(let FAULTS (Conseq:left (Absurd DIVIDES) (Fact (==> (&& (== y 0) (!= y 0)) false)) (== y 0) false))"   \
    "(let SPINS (While' (Skip' true) true (effects) (source true)))"                                         \
    "(let HANGS (Frame' SPINS false))"

static Row endings[] = {
    {"(rEmb FAULTS (Absurd' SPIN))", "(Both (split DIVIDES SPIN) (== y 0) false total excused:left)"},
    /* Mirrored, it is the fault of the right side that is excused, and the left one need not end. */
    {"(rEmb (Left SPIN b (== y' 0)) (Mirror' FAULTS))",
     "(Both (split SPIN DIVIDES) b false follows excused:right)"},
    {"(rEmb (Skip true) SPINS)", "(Both (split skip SPIN) true (! true))"},
    {"(rEmb FAULTS HANGS)", "(Both (split DIVIDES SPIN) (== y 0) (&& (! true) false) excused:left)"},
    /* That the left run ends, or that a left judgment follows, says nothing of the right one. */
    {"(rWeave (rEmb (Skip true) SPINS) (Skip true) (split skip SPIN))", "not a right judgment"},
    {"(Mirror' (While (Skip true) true (effects) (source true)))", "(Right SPIN true (! true))"},
    /* The proc with a `requires` is behind a recursion. */
    {"(rLocEq (Both (sync ping) true true excused:either) (Left ping true true excused:left) [] [])",
     "(Both (sync ping) true (later true) follows excused:either)"},
    /* A middle run that only an open contract promises may be no run at all. */
    {"(let CALL (invoke idle [] [])) (let D (rCall CALL CALL (contract#6 idle idle true true (effects) [])))"
     "(rTrans D D [] [] ID)",
     "not discharged"},
    {"(rTrans (rEmb (Skip (== y' 0)) (Mirror' FAULTS)) (rEmb FAULTS (Absurd' SPIN)) [] [] ID)",
     "not shown to end"},
    {"(rTrans (rEmb (Skip (== y' 0)) (Mirror' FAULTS)) (rEmb FAULTS (Absurd' SPIN)) FAULTS [] [] ID)",
     "not shown to end"},
};
TABLE(endings, DECLARATIONS RUNS)

#define IS_BYTE "(Lemma (WellFormed x:u8) (< x:u8 256))"

static Row ranges[] = {
    {IS_BYTE, PROVED},
    {"(Generalise " IS_BYTE " [x:u8])", "a logical variable was expected"},
    {"(Lemma (WellFormed x:u8) (< x 256))", UNPROVED},
    {"(Lemma (WellFormed x:u8) (< x:u8' 256))", UNPROVED},
    {"(Lemma (WellFormed x:u8) (< @x:u8 256))", UNPROVED},
    {"(Lemma (WellFormed x:u8) (Congruence (< x:u8 256) [x:u8] [x:u8] [y]) (< y 256))", UNPROVED},
    {"(let F (L (forall [x:u8] (< x:u8 256)))) (Lemma (Fact F) (Instantiate F [256]) false)", UNPROVED},
    /* Two arrays whose cells have one sort have a map each. */
    {"(Lemma (WellFormed elems:u8*) (Instantiate (wf elems:u8*) [p i]) (< (get (get elems:u8* p) i) 256))",
     PROVED},
    {"(Lemma (WellFormed elems:u8*) (Instantiate (wf elems:u8*) [p i]) (< (get (get elems p) i) 256))",
     UNPROVED},
    {"(Assign (:= a:u8* (ite b bytes:u8* arr:int*)) true)", "stores a value of the wrong type"},
    /* A function is defined on all maps, and a conversion inside it checks nothing. */
    {"(let F (peek $f:map/int p)) (let D (all [small $p:Box] (== (peek small $p:Box) (get small $p:Box))))"
     "(Lemma (Define F) (Instantiate D [$f:map/int p]) (< F 256))",
     UNPROVED},
    {"(Assign (:= x:u8 (inverse y)) true)", "(Left (:= x:u8 (inverse y)) (&& (<= 0 (inverse y)) (< (inverse "
                                            "y) 256)) true [(rd y) (wr x:u8)] total)"},
    {"(let E (ite b y:u8 z:i8)) (Assign (:= x:u8 E) true)",
     "(Left (:= x:u8 E) (&& (<= 0 E) (< E 256)) true [(rd b) (rd y:u8) (rd z:i8) (wr x:u8)] total)"},
    {"(Assign (:= m:table/u8 (ite b m:table/u8 n:table/int)) true)", "stores a value of the wrong type"},
    {"(Assign (:= x:u8 (ite b 0 (lookup $n:table/u8 0))) true)", "a command has"},
    /* Nothing shows that a middle value is safe, so its type does not show its range. */
    {"(let J (rEmb (Skip true) (Skip' true)))"
     "(let D (rTrans J J (source [m:table/u8]) (source [(update m:table/u8 0 256)]) ID))"
     "(Lemma#2 (! (pre D)))",
     PROVED},
};
TABLE(ranges, DECLARATIONS)

#define IF_B "(rd g (ite b everything {}))"

static Row conditional_reads[] = {
    {"(let E (effects " IF_B " (wr x))) (let NEED (==> (in null everything) (in null (ite b everything {}))))"
     "(Conseq (Assign (:= x g) true) (Fact (==> b NEED)) b true E)",
     "(Left (:= x g) b true [" IF_B " (wr x)] total)"},
    {"(Conseq (Assign (:= x g) true) true true (effects " IF_B " (wr x)))", "premise 2 is missing"},
    /* The condition is about the first state. */
    {"(Seq (Assign (:= b true) b) (Left (:= x g) b true [" IF_B "]))", "not immune"},
    {"(Var (Left skip true true [" IF_B "]) (source [b]))",
     "(Left (block [b] skip) true true [(wr b) (rd g (ite false everything {}))])"},
    {"(Call (invoke idle [] []) (contract idle skip true true (effects " IF_B ") []))",
     "a caller cannot see"},
    {"(rLocEq (Both (sync skip) true true [" IF_B "]) [] [])",
     "(Both (sync skip) (== g g') (later true) [" IF_B "])"},
};
TABLE(conditional_reads, DECLARATIONS)

/* LOW is -256 where A is 255: the least value of its 9 bits, which only a bit operator can reach. */
#define VECTORS                                                                                              \
    "(let A (% x 256)) (let LOW (bit_xor (neg 1) A)) (let N (% y 128))"                                      \
    "(let P64 18446744073709551616) (let P127 170141183460469231731687303715884105728)"
#define AT_THE_LEAST(term, value)                                                                            \
    {"(Lemma#4 (==> (&& (== A 255) (== N 127)) (== " term " " value ")))", PROVED},                          \
    {                                                                                                        \
        "(Lemma#4 (==> (&& (== A 255) (== N 127)) (!= " term " " value ")))", UNPROVED                       \
    }

static Row extremes[] = {
    AT_THE_LEAST("(neg LOW)", "256"),
    AT_THE_LEAST("(+ LOW LOW)", "(neg 512)"),
    AT_THE_LEAST("(- A LOW)", "511"),
    AT_THE_LEAST("(* LOW LOW)", "65536"),
    AT_THE_LEAST("(shift_left LOW N)", "(* (neg 256) P127)"),
    AT_THE_LEAST("(shift_left A 127)", "(* 255 P127)"),
    AT_THE_LEAST("(shift_left LOW 0)", "(neg 256)"),
    AT_THE_LEAST("(shift_right (bit_xor (neg 1) 0) N)", "(neg 1)"),
    AT_THE_LEAST("(shift_right 1 N)", "0"),
    AT_THE_LEAST("(/ LOW P127)", "(neg 1)"),
    AT_THE_LEAST("(% LOW P64)", "18446744073709551360"),
    AT_THE_LEAST("(bit_and LOW P64)", "P64"),
    AT_THE_LEAST("(ite (< LOW 0) LOW P64)", "(neg 256)"),
    /* A double cannot tell these numerals from a power of two. */
    {"(Lemma#4 (< 0 18446744073709551615))", PROVED},
    {"(Lemma#4 (== 18446744073709551617 P64))", UNPROVED},
    {"(Lemma#4 (>= (% x 18446744073709551615) 0))", "no known width"},
    {"(Lemma#4 (>= (/ A 18446744073709551617) 0))", "no known width"},
    /* The unknown for a term's low bits is not that term. */
    {"(Lemma#4 (==> (== (% x 2) 0) (== (% x 4) 0)))", UNPROVED},
    {"(Lemma#4 (==> (== A 0) (== (% (/ x 256) 2) 0)))", UNPROVED},
    {"(Lemma#4 (== (% (shift_left 1 (% y 256)) 2) (ite (== (% y 256) 0) 1 0)))", UNPROVED},
};
TABLE(extremes, PRELUDE VECTORS)

Suite *attack_machine_suite(void)
{
    Suite *suite = suite_create("attack_machine");
    add_first_actions(suite);
    add_endings(suite);
    add_ranges(suite);
    add_conditional_reads(suite);
    add_extremes(suite);
    return suite;
}
