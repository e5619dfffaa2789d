/* The rules that conclude facts, and what every step must satisfy. */
#include "tests/unit/notation/table.h"

#define FUNCTIONS                                                                                            \
    PRELUDE "(function hash:int [x]) (function twice:int [x] body (+ x x))"                                  \
            "(function down:int [n] body (ite (<= n 0) 0 (down (- n 1))) measure n)"                         \
            "(function size:int [t] body (ite (is.Nil t) 0 (size (select.tail t))) measure t)"               \
            "(function walk:int [p n] body (ite (<= n 0) g (walk (.nxt p) (- n 1))) measure n)"

static Row steps[] = {
    {"(Unknown true)", "unknown rule"},
    {"(Skip true true)", "has 2 arguments but uses 1"},
    {"(Skip (Fact true) true)", "has 1 premises but uses 0"},
    {"(Lemma' true)", "only a unary rule has a side"},
    {"(rAbsurd' skip skip)", "only a unary rule has a side"},
    {"(Lemma. true)", "a lemma, and no other step"},
    {"(Skip.named true)", "a lemma, and no other step"},
    {"(Skip#1 true)", "a lemma, and no other step"},
    {"(Skip#2 true)", "a lemma, and no other step"},
    {"(Skip bound#0:bool)", "a variable that nothing binds"},
    {"(Skip (all:int bound#1:bool))", "a variable that nothing binds"},
    {"(Skip fresh#1:bool)", "a variable that nothing binds"},
    {"(Skip)", "argument 1 is missing"},
    {"(Generalise [$x])", "premise 1 is missing"},
};
TABLE(steps, PRELUDE)

static Row lemma_and_chain[] = {
    {"(Lemma (< x y))", "(Fact (< x y))"},
    {"(Lemma (Axiom (> (hash 0) 0)) (Axiom (> (hash 0) 0)) b)", "(Fact b (assuming (> (hash 0) 0)))"},
    {"(Lemma (Fact (< x y)) (Fact (< y z)) (< x z))", PROVED},
    {"(Lemma (Fact (< x y)) (< x z))", UNPROVED},
    {"(Lemma (Skip false) false)", "premise 1 is not a fact"},
    {"(Lemma x)", "not a core term of the right type"},
    {"(Lemma (source b))", "not a core term of the right type"},

    {"(let P (&& b c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c c)) (Chain "
     "P b)",
     "(Fact (==> P b))"},
    {"(Chain (&& b c) (&& c b))", "(Fact (==> (&& b c) (&& c b)))"},
    {"(Chain b (|| c b))", "(Fact (==> b (|| c b)))"},
    {"(Chain b (|| b c))", "(Fact (==> b (|| b c)))"},
    {"(Chain true (&& true (== x x)))", "(Fact (&& true (== x x)))"},
    {"(Chain (&& (== x $v) (< $v 1)) (< x 1))", "(Fact (==> (&& (== x $v) (< $v 1)) (< x 1)))"},
    {"(Chain (Fact (==> b c)) (Fact (==> c c2)) b c2)", "(Fact (==> b c2))"},
    {"(Chain (Fact (< x 1)) (== x $v) (< $v 1))", "(Fact (==> (== x $v) (< $v 1)))"},
    {"(Chain b c)", "not evident"},
    {"(Chain b (&& b c))", "not evident"},
    {"(Chain b (&& c b))", "not evident"},
    {"(Chain (|| b c) b)", "not evident"},
    {"(Chain true (== x y))", "not evident"},
    {"(Chain (Fact (==> b c)) true c)", "not evident"},
    {"(Chain (Fact (|| b c)) b c)", "not evident"},
    {"(Chain (|| (== x 1) b) (== x 1))", "not evident"},
    {"(Chain (! (== x 1)) (== x 1))", "not evident"},
    {"(Chain (== x y) (== y x))", "not evident"},
    {"(Chain (== x 1) (== x' 1))", "not evident"},
};
TABLE(lemma_and_chain, FUNCTIONS)

static Row axioms_and_states[] = {
    {"(Axiom (> (hash 0) 0))", "(Fact (> (hash 0) 0) (assuming (> (hash 0) 0)))"},
    {"(Axiom b)", "an axiom has a free variable"},
    {"(Axiom $b)", "an axiom has a free variable"},
    {"(Axiom (< level:int 0))", "an axiom has a free variable"},

    {"(WellFormed x)", "(Fact true)"},
    {"(WellFormed p')", "(Fact (==> (!= p' null) (&& (in p' alloc') (== (tag p') 1))))"},
    {"(WellFormed r)", "(Fact (all [$o] (==> (in $o r) (in $o (union alloc {null})))))"},
    {"(WellFormed alloc)", "(Fact (&& (! (in null alloc)) (&& (&& (== (tag null) 0) (== (length null) 0)) "
                           "(all [$o] (<= 0 (length $o))))))"},
    {"(WellFormed nxt)", "(Fact (all [$o] (&& (|| (&& (in $o alloc) (== (tag $o) 1)) (== (.nxt $o) null)) "
                         "(==> (!= (.nxt $o) null) (&& (in (.nxt $o) alloc) (== (tag (.nxt $o)) 1))))))"},
    {"(WellFormed elems)",
     "(Fact (all [$o $i] (|| (&& (in $o alloc) (== (tag $o) 3) (&& (<= 0 $i) (< $i (length $o)))) "
     "(== (get (get elems $o) $i) 0))))"},
    {"(WellFormed pi')",
     "(Fact (all [$o] (==> (!= (get pi' $o) null) (&& (in $o alloc') (in (get pi' $o) alloc) "
     "(== (tag (get pi' $o)) (tag $o)) (== (get pi (get pi' $o)) $o)))))"},
    {"(WellFormed $p)", "not of the form STATE"},
    {"(WellFormed @p)", "not of the form STATE"},
    {"(WellFormed (put nxt p q))", "not of the form STATE"},
};
TABLE(axioms_and_states, FUNCTIONS)

static Row quantifiers[] = {
    {"(let F (all [$x $y] (< $x $y))) (Instantiate F [1 z])", "(Fact (==> F (< 1 z)))"},
    {"(let F (all [$x $y] (< $x $y))) (Instantiate F [1])", "(Fact (==> F (all [$y] (< 1 $y))))"},
    {"(let F (some [$x] (< $x y))) (Instantiate F [1])", "(Fact (==> (< 1 y) F))"},
    {"(Instantiate b [1])", "not closed and quantified"},
    {"(Instantiate (all [$x] (some [$y] (< $x $y))) [1 2])", "more values than quantifiers"},
    {"(Instantiate (all [$x] b) [true])", "open or of the wrong type"},
    {"(Instantiate (all:int bound#0:bool) [1])", "open or of the wrong type"},
    {"(Instantiate (all [$x] b) [(source x)])", "a core value was expected"},
    {"(Instantiate (all [$x] b) [skip])", "a core value was expected"},
    {"(Instantiate (all [$x] b) 1)", "not of the form LIST"},

    {"(let F (all [$x] (< $x y))) (Skolemise F)", "(Fact (==> (< (witness F) y) F))"},
    {"(let F (some [$x] (< $x y))) (Skolemise F)", "(Fact (==> F (< (witness F) y)))"},
    {"(Skolemise b)", "only a quantifier has a witness"},

    {"(Generalise (Fact (< $x @y)) [$x @y])", "(Fact (all [$i $j] (< $i $j)))"},
    {"(Generalise (WellFormed p) [p])", "a logical variable was expected"},
    {"(Generalise (Fact b) [level:int])", "a logical variable was expected"},
    {"(Generalise (Fact b) [$x $x])", "listed twice"},

    {"(Congruence (all [$i] (< $i $x)) [$x] [y] [z])",
     "(Fact (==> (== y z) (== (all [$i] (< $i y)) (all [$i] (< $i z)))))"},
    {"(Congruence (+ $x $y) [$x $y] [$y 1] [2 $x])",
     "(Fact (==> (&& (== $y 2) (== 1 $x)) (== (+ $y 1) (+ 2 $x))))"},
    {"(Congruence $x [(+ $x 1)] [y] [z])", "only a variable can be replaced"},
    {"(Congruence 1 [1] [y] [z])", "only a variable can be replaced"},
    {"(Congruence $x [$x] [y] [])", "differ in number"},
    {"(Congruence $x [$x] [b] [c])", "open or of the wrong type"},
    {"(Congruence (source x) [] [] [])", "a core value was expected"},

    {"(Tabulate $o (+ (.val $o) 1))",
     "(Fact (some [$m:map/int] (all [$o] (== (get $m:map/int $o) (+ (.val $o) 1)))))"},
    {"(Tabulate p 1)", "not of the form LOGICAL"},
    {"(Tabulate $i 1)", "a map has the wrong key"},
};
TABLE(quantifiers, PRELUDE)

static Row definitions[] = {
    {"(Define (twice 0))", "(Fact (all [$x] (== (twice $x) (+ $x $x))))"},
    {"(Define (Fact (==> (! (<= $n 0)) (&& (<= 0 $n) (< (- $n 1) $n)))) (down 0))",
     "(Fact (all [$n] (== (down $n) (ite (<= $n 0) 0 (down (- $n 1))))))"},
    {"(Define (Fact (decreases walk)) (walk nxt g p 0))",
     "(Fact (all [nxt g $p $n] (== (walk nxt g $p $n) (ite (<= $n 0) g (walk nxt g (.nxt $p) (- $n 1))))))"},
    {"(Define (Lemma (Unfold (part (select.tail $t) $t)) (decreases size)) (size Nil))", PROVED},
    {"(Define (hash 0))", "has no definition"},
    {"(Define (down 0))", "premise 1 is missing"},
    {"(Define (Fact true) (down 0))", "does not show that the measure decreases"},
    {"(Define (Fact true) (twice 0))", "has 1 premises but uses 0"},
    {"(Define 0)", "not of the form APPLY"},
    /* A measure must decrease for all maps, not only for those of well-formed states. */
    {"(Fact (decreases chase))",
     "(Fact (&& (<= 0 (get @val $p)) (< (get @val (get @nxt $p)) (get @val $p))))",
     "(function chase:int [p] body (chase (.nxt p)) measure (.val p))"},
    {"(Fact (decreases any))", "(Fact (all [$i] (==> (|| (< $i $n) false) (&& (<= 0 $n) (< $i $n)))))",
     "(function any:bool [n] body (forall [i] (==> (|| (< i n) false) (any i))) measure n)"},

    {"(Unfold (in p {q null}))", "(Fact (== (in p {q null}) (|| (== p q) (== p null))))"},
    {"(Unfold (in p {}))", "(Fact (== (in p {}) false))"},
    {"(Unfold (in p everything))", "(Fact (== (in p everything) true))"},
    {"(let F (in p (union r r2))) (Unfold F)", "(Fact (== F (|| (in p r) (in p r2))))"},
    {"(let F (in p (intersection r r2))) (Unfold F)", "(Fact (== F (&& (in p r) (in p r2))))"},
    {"(let F (in p (difference r r2))) (Unfold F)", "(Fact (== F (&& (in p r) (! (in p r2)))))"},
    {"(let F (in p (ite b r r2))) (Unfold F)", "(Fact (== F (ite b (in p r) (in p r2))))"},
    {"(let F (in p (L (`nxt r)))) (Unfold F)",
     "(Fact (== F (some [$o] (&& (in $o r) (== (tag $o) 1) (== p (.nxt $o))))))"},
    {"(let F (in p (L (`rep r)))) (Unfold F)",
     "(Fact (== F (some [$o] (&& (in $o r) (== (tag $o) 2) (in p (.rep $o))))))"},
    {"(let F (in p (L (`val r)))) (Unfold F)", "(Fact (== F false))"},
    {"(let F (in p (values.elems:map/cells/Node r elems:Node*))) (Unfold F)",
     "(Fact (== F (some [$o $i] (&& (in $o r) (== (tag $o) 4) (&& (<= 0 $i) (< $i (length $o))) (== p (get "
     "(get elems:Node* $o) $i))))))",
     "(var nodes:Node*)"},
    {"(Unfold (== r r2))", "(Fact (== (== r r2) (&& (L (subset r r2)) (L (subset r2 r)))))"},
    {"(Unfold (part t t2))", "(Fact (== (part t t2) (|| (&& (is.Cons t2) (== t (select.tail t2))) (&& "
                             "(is.Cons t2) (part t (select.tail t2))))))"},
    {"(Unfold (in p r))", "no built-in definition"},
    {"(Unfold (== x y))", "no built-in definition"},
    {"(Unfold true)", "no built-in definition"},

    {"(Induction (Fact (==> (all [$i] (==> (&& (<= 0 $n) (< $i $n)) (> (hash $i) 0))) (> (hash $n) 0))) [$n] "
     "$n (> (hash $n) 0))",
     "(Fact (all [$n] (> (hash $n) 0)))"},
    {"(Induction (Fact (==> (all [$t2] (==> (part $t2 $t) (is.Nil $t2))) (is.Nil $t))) [$t] $t (is.Nil $t))",
     "(Fact (all [$t] (is.Nil $t)))"},
    /* The integers below n are not well founded. */
    {"(Induction (Fact (==> (all [$i] (==> (< $i $n) false)) false)) [$n] $n false)",
     "not the step of this induction"},
    {"(Induction (Fact true) [n] n false)", "a logical variable was expected"},
    {"(Induction (Fact true) [$r] $r false)", "LE has the wrong operands"},
};
TABLE(definitions, FUNCTIONS)

Suite *rule_validity_suite(void)
{
    Suite *suite = suite_create("rule_validity");
    add_steps(suite);
    add_lemma_and_chain(suite);
    add_axioms_and_states(suite);
    add_quantifiers(suite);
    add_definitions(suite);
    return suite;
}
