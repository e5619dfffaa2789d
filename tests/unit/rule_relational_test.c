/* The relational rules that have no unary twin. */
#include "tests/unit/notation/table.h"

#define COMMANDS                                                                                             \
    PRELUDE "(let C (:= x 1)) (let D (:= x 2)) (let E (:= y 3)) (let CD (split C D)) (let W (while c C))"    \
            "(proc bare) (proc m body (invoke bare [] [])) (proc m2 body skip)"

static Row weaving[] = {
    {"(rEmb (Left C b c [(wr x)] total) (Right D c b [(wr x')] total))",
     "(Both CD b b [(wr x) (wr x')] total)"},
    {"(rEmb (Left C b c total) (Right D c b))", "(Both CD b b)"},
    {"(rEmb (Left C b c) (Right D b c))", "does not start where the first ends"},
    {"(rEmb (Left C b b [(wr p)]) (Right D b b [(wr val' {(get pi p)})]))", "not immune"},
    {"(rEmb (Right C b b) (Left D b b))", "premise 1 is not a left judgment"},
    {"(rEmb (Left C b b) (Left D b b))", "premise 2 is not a right judgment"},

    {"(rWeave (Both (bi_seq (split C skip) (bi_seq (sync E) (split skip D))) b c [(wr x)]) (split (seq C E) "
     "(seq E D)))",
     "(Both (split (seq C E) (seq E D)) b c [(wr x)])"},
    {"(rWeave (Both (bi_if b c CD (sync E)) b c total) (split (if b C E) (if c D E)))",
     "(Both (split (if b C E) (if c D E)) b c total)"},
    {"(rWeave (Both (bi_while b c false false CD) b c) (split (while b C) (while c D)))",
     "(Both (split (while b C) (while c D)) b c)"},
    {"(rWeave (Both CD b c) (Left C b1 true total) (Right D b2 true total (assuming b)) CD)",
     "(Both CD (&& b b1 b2) c total (assuming b))"},
    {"(rWeave (Both (bi_while b c b1 false CD) b c) (bi_while b c b1 false CD))",
     "(Both (bi_while b c b1 false CD) b c)"},
    {"(rWeave (Both (bi_while b c false false CD) b c) (bi_while b c b1 false CD))", "alignment guard"},
    {"(rWeave (Both (bi_while b c false b1 CD) b c) (bi_seq (sync skip) (bi_while b c false b2 CD)))",
     "alignment guard"},
    {"(rWeave (Both CD b c) (split D D))", "different projections"},
    {"(rWeave (Both CD b c) (sync C))", "different projections"},
    {"(rWeave (Both CD b c) C)", "a biprogram was expected"},
    {"(rWeave (Both CD b c) (Left C b b) (Right D b b total) CD)",
     "premise 2 does not show that its side ends"},
    {"(rWeave (Both CD b c) (Left C b b total) (Right C b b total) CD)",
     "premise 3 does not show that its side ends"},
    {"(rWeave (Both CD b c) (Left C b b total) CD)", "premise 2 is not a right judgment"},

    {"(rLater (Both CD b c [(wr x)] total))", "(Both CD (later b) (later c) [(wr x)] total)"},
    {"(rLater (Both CD b c [(wr val' {(get pi p)})]))", "the effects mention the refperm"},
    {"(rLater (Left C b c))", "not a relational judgment"},
};
TABLE(weaving, COMMANDS)

#define REWRITES(from, to)                                                                                   \
    {                                                                                                        \
        "(let S (split " from " E)) (rEqu (Both (split " to " E) b c [(wr x)] total) S)",                    \
            "(Both S b c [(wr x)] total)"                                                                    \
    }
#define DIFFERS(from, to)                                                                                    \
    {                                                                                                        \
        "(rEqu (Both (split E " to ") b c) (split E " from "))", "not about a rewriting"                     \
    }

static Row rewrites[] = {
    REWRITES("C", "C"),
    REWRITES("W", "(seq (if c C skip) W)"),
    REWRITES("W", "(while c (seq C (while (&& c b) C)))"),
    REWRITES("(seq W D)", "(seq (while (&& c b b2) C) W D)"),
    REWRITES("(seq C D E)", "(seq (if true (seq C D) skip) E)"),
    REWRITES("skip", "(if true skip skip)"),
    REWRITES("(seq D (while b C) E)", "(seq D (while b (if true C skip)) E)"),
    REWRITES("(if b C D)", "(if b (if true C skip) D)"),
    REWRITES("(if b C D)", "(if b C (if true D skip))"),
    DIFFERS("C", "D"),
    DIFFERS("C", "skip"),
    DIFFERS("C", "(seq C C)"),
    DIFFERS("(seq C D)", "C"),
    DIFFERS("C", "(if b C skip)"),
    DIFFERS("C", "(if true C D)"),
    DIFFERS("(seq C D)", "(if true C skip)"),
    DIFFERS("W", "(seq C W)"),
    DIFFERS("W", "(seq (if b C skip) W)"),
    DIFFERS("W", "(seq (if c C D) W)"),
    DIFFERS("W", "(if c C skip)"),
    DIFFERS("W", "(while (&& c b) C)"),
    DIFFERS("W", "(seq (while (|| c b) C) W)"),
    DIFFERS("W", "(seq (while (&& b c) C) W)"),
    DIFFERS("W", "(seq (while (&& c b) D) W)"),
    DIFFERS("W", "(while b (seq C (while (&& c b) C)))"),
    DIFFERS("W", "(while c (seq D (while (&& c b) C)))"),
    DIFFERS("W", "(while c (seq C (while b C)))"),
    DIFFERS("(seq W D)", "(while c (seq C (while (&& c b) C)))"),
    DIFFERS("W", "(while b (if true C skip))"),
    DIFFERS("W", "(if c (if true C skip) skip)"),
    DIFFERS("(seq W D)", "(seq (while c (if true C skip)) E)"),
    DIFFERS("(if b C D)", "(if b E (if true D skip))"),
    DIFFERS("(if b C D)", "(if b (if true C skip) E)"),
    {"(rEqu (Both (split C C) b c) (sync C))", "not of the form SPLIT"},
};
TABLE(rewrites, COMMANDS)

#define AGREES "(let VAL (&& (!= (get pi $o) null) (== (.val $o) (.val' (get pi $o)))))"

static Row locality[] = {
    {"(let A (:= x y)) (rLocEq (Both (sync A) b c [(rd y) (wr x) (rd z') (wr x')] total) [$v] [$w])",
     "(Both (sync A) (&& b (== y y') (== x $v) (== x' $w)) (&& c (later (== x x'))) [(rd y) (wr x) (rd z') "
     "(wr x')] total)"},
    {"(rLocEq (Both (sync C) true true [(rd p) (rd alloc) (rd val r)]) [] [])",
     "(Both (sync C) (&& (=:= p p') (=:= alloc alloc') (all [$o] (==> (&& (in $o r) (in $o alloc) (== (tag "
     "$o) 1)) VAL))) (later true) "
     "[(rd p) (rd alloc) (rd val r)])"},
    {"(rLocEq (Both (sync C) true true [(wr val r)]) [@val] [@val'])",
     "(Both (sync C) (&& (== val @val) (== val' @val')) (later (all [$o] (==> (&& (!= (get pi $o) null) "
     "(== (get @val $o) (get @val' (get pi $o)))) VAL))) [(wr val r)])"},
    /* Of a routine's own variables, only the results are sure to agree. */
    {"(rLocEq (Both (split gives gives) true true [(wr y) (wr i) (wr x) (wr g)]) [$v] [$w])",
     "(Both (split gives gives) (&& (== g $v) (== g' $w)) (later (&& (== y y') (==> (== $v $w) (== g g')))) "
     "[(wr y) (wr i) (wr x) (wr g)])",
     "(proc gives [i] [y])"},
    {"(rLocEq (Both CD b c) [] [])", "not the same command"},
    {"(rLocEq (Both (split (m (link.bare m2)) m) b c) [] [])", "with the same links"},
    {"(rLocEq (Both (sync C) b c [(wr x)]) [] [$w])", "first value is missing"},
    {"(rLocEq (Both (sync C) b c [(wr x)]) [$v] [])", "first value is missing"},
    {"(rLocEq (Both (sync C) b c [(wr x)]) [x] [$w])", "must be rigid"},
    {"(rLocEq (Both (sync C) b c [(wr x)]) [$v 0] [$w])", "too many first values"},
    {"(rLocEq (Both (sync C) b c [(wr x)]) [$v] [$w 0])", "too many first values"},
    {"(rLocEq (Left C b c) [] [])", "not a relational judgment"},
};
TABLE(locality, COMMANDS AGREES)

static Row new_objects[] = {
    {"(let NEW (difference alloc $r)) (rLocEq (Both (sync skip) true true [(wr alloc)]) [$r] [$r'])",
     "(Both (sync skip) (&& (== alloc $r) (== alloc' $r')) (later (&& (=:= NEW (difference alloc' $r')) "
     "(all [$o] (==> (&& (in $o NEW) (in $o alloc) (== (tag $o) 1)) VAL)))) [(wr alloc)])"},
};
TABLE(new_objects, "(class Node [val])" AGREES)

#define CHAIN                                                                                                \
    "(let ID $id:map/ref) (let IS_ID (all [$o] (== (get ID $o) (ite (in $o alloc) $o null))))"               \
    "(let FIRST (Both CD true true)) (let SECOND (Both (split D E) true true)) (let ENDS (Left D true true " \
    "total))"                                                                                                \
    "(let RECURSIVE (contract m skip true true (effects) [])) (let BARE (contract bare bare true true "      \
    "(effects) []))"                                                                                         \
    "(let SOME_STATE (some [alloc] (wf alloc)))"

static Row transitivity[] = {
    {"(rTrans (Both CD (&& (< i j') (== (get pi' p') p)) (< x x') [(wr x) (wr x') (wr val {q'})] total) "
     "(Both (split D E) (< j k') (< x y') [(wr x) (wr val' {(get pi q)})] total) (Left D (> j z) true total) "
     "(source [j]) (source [(+ i 1)]) ID)",
     "(Both (split C E) (&& IS_ID (&& (< i (+ i 1)) (== (get ID p) p)) (< (+ i 1) k') (> (+ i 1) z)) "
     "(some [alloc $x] (&& (< x $x) (&& (< $x y') (wf alloc)))) [(wr x) (wr val {q}) (wr val' {(get pi q)})] "
     "total)"},
    {"(rTrans (Both CD true true total) (Both (split D E) true true (assuming BARE b)) ENDS [] [] ID)",
     "(Both (split C E) IS_ID SOME_STATE (assuming BARE b))"},
    {"(rTrans FIRST (Both (split C E) true true) ENDS [] [] ID)", "do not share their middle command"},
    {"(rTrans FIRST SECOND (Left D true true) [] [] ID)", "not shown to end"},
    {"(rTrans FIRST SECOND (Left C true true total) [] [] ID)", "not shown to end"},
    {"(rTrans (Both CD true true (assuming RECURSIVE)) SECOND ENDS [] [] ID)", "recursive hypothesis"},
    {"(rTrans FIRST (Both (split D E) true true (assuming (contract bare m true true (effects) []))) ENDS [] "
     "[] ID)",
     "recursive hypothesis"},
    {"(rTrans FIRST SECOND (Left D true true total (assuming RECURSIVE)) [] [] ID)", "recursive hypothesis"},
    {"(rTrans FIRST SECOND ENDS [] [] pi)", "must be rigid"},
    {"(rTrans FIRST SECOND ENDS (source [x]) [] ID)", "differ in number"},
    /* The middle state has to be well formed. */
    {"(rTrans FIRST SECOND ENDS (source [p]) (source [a]) ID)", "a value of the wrong type"},
    {"(rTrans FIRST SECOND ENDS (source [p]) [$p] ID)", "a logical variable cannot stand here"},
    {"(rTrans FIRST SECOND ENDS (source [alloc]) [{}] ID)", "a variable was expected"},
};
TABLE(transitivity, COMMANDS CHAIN)

Suite *rule_relational_suite(void)
{
    Suite *suite = suite_create("rule_relational");
    add_weaving(suite);
    add_rewrites(suite);
    add_locality(suite);
    add_new_objects(suite);
    add_transitivity(suite);
    return suite;
}
