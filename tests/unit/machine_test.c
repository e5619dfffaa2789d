/* Ranges, maps and bits: their types, their meaning, and each way to store a value. */
#include <gmp.h>

#include "checker/logic/logic.h"
#include "tests/unit/notation/table.h"

#define DECLARATIONS                                                                                         \
    PRELUDE "(class Box [small:u8]) (var bytes:u8*) (proc bare [i:u8] [y:i16]) (proc wide [i] [y:i16])"      \
            "(let X x:u8) (let M m:table/u8) (let N n:table/int) (let MM mm:table/table/u8)"                 \
            "(let Y_FITS (&& (<= 0 y) (< y 256)))"
#define MEANS(source, core)                                                                                  \
    {                                                                                                        \
        "(Fact (== 0 (L " source ")))", "(Fact (== 0 " core "))"                                             \
    }
#define HOLDS(formula)                                                                                       \
    {                                                                                                        \
        "(Lemma (L " formula "))", PROVED                                                                    \
    }

static Row statements[] = {
    {"", SEALED,
     "(function f:table/int [N a:u8*] body N) (datatype D) (constructor D1:D [held:table/table/bool])"},
    {"", "a range in the signature of f", "(function f:u8 [])"},
    {"", "a range in the signature of f", "(function f:table/table/u8 [])"},
    {"", "a range in the signature of f", "(function f:int [X] body 0)"},
    {"", "a range in the signature of f", "(function f:int [M] body 0)"},
    {"", "a range in the signature of S", "(relation S [] [X] body true)"},
    {"", "a range in the signature of D1", "(datatype D) (constructor D1:D [X])"},
    {"", "a range in the signature of D1", "(datatype D) (constructor D1:D [M])"},
    {"", "a map of datatype values", "(datatype D) (constructor D1:D [held:table/table/D])"},
    {"", "an element that it cannot have", "(var v:table/Node)"},
    {"", "and ranges have names", "(var v:u7)"},
    {"", "one of them and a range", "(class u8)"},
    {"", "hides the built-in quot", "(proc quot) (axiom ax body (== (quot 1 1) 1))"},
    {"", "hides the built-in rem", "(function rem:int [x y]) (axiom ax body (== (rem 1 1) 1))"},
    {"", "hides the built-in u8", "(function u8:int [x]) (axiom ax body (== (narrow:u8 1) 1))"},
    {"", "a conversion needs a range", "(axiom ax body (== (wrap:int 1) 1))"},
    {"", "cannot stand in a statement", "(axiom ax body (== (lookup (zeros 0) 1) 1))"},
    {"", "compares maps", "(proc f [N] [b] body (:= b (== N N)))"},
    {"", "a value of the wrong type", "(proc f [N] [M] body (:= M N))"},
    {"", "a value of the wrong type", "(proc f [v:table/i8] [M] body (:= M v:table/i8))"},
    {"", "a map has the wrong value", "(proc f [N] [MM] body (:= MM (update MM 0 N)))"},
    {"", "a map has the wrong value", "(proc f [] [N] body (:= N (update N 0 true)))"},
    {"", "only a variable, field or cell", "(proc f [] [N] body (:= (lookup N 0) 1))"},
    /* Nothing would check the argument or the result. */
    {"", "has the wrong type", "(proc f body skip) (theorem th side (f (link.wide bare)) side f)"},
    {"", "has the wrong type", "(proc f body skip) (theorem th side (f (link.bare wide)) side f)"},
    {"", "both refines and unless", "(proc f body skip) (theorem th side f side f refines unless:right)"},
    {"", "an unknown side", "(proc f body skip) (theorem th side f side f unless:neither)"},
};
TABLE(statements, DECLARATIONS)

static Row meanings[] = {
    MEANS("(narrow:u8 y)", "y"),
    MEANS("(wrap:u64 y)", "(% y 18446744073709551616)"),
    MEANS("(wrap:i8 y)", "(- (% (+ y 128) 256) 128)"),
    MEANS("(bit_not y)", "(- (neg y) 1)"),
    MEANS("(quot y z)", "(ite (<= 0 y) (/ y z) (neg (/ (neg y) z)))"),
    MEANS("(rem y z)", "(ite (<= 0 y) (% y z) (neg (% (neg y) z)))"),
    MEANS("(shift_left y 127)", "(* y 170141183460469231731687303715884105728)"),
    MEANS("(shift_right y 0)", "(/ y 1)"),
    MEANS("(shift_right y 128)", "(shift_right y 128)"),
    MEANS("(shift_left y 18446744073709551617)", "(shift_left y 18446744073709551617)"),
    {"(Fact (L (forall [X] (exists [y:i8] (< X y:i8)))))",
     "(Fact (all [$x] (==> (&& (<= 0 $x) (< $x 256)) (some [$y] (&& (&& (<= (neg 128) $y) (< $y 128)) (< $x "
     "$y))))))"},
    {"(Define (f y))", "(Fact (all [$x] (== (f $x) (% $x 256))))", "(function f:int [x] body (wrap:u8 x))"},
    {"(WellFormed X)", "(Fact (&& (<= 0 X) (< X 256)))"},
    {"(WellFormed MM)",
     "(Fact (all [$i $j] (&& (<= 0 (lookup (lookup MM $i) $j)) (< (lookup (lookup MM $i) $j) 256))))"},
    {"(WellFormed N)", "(Fact true)"},
    {"(Lemma#2 (WellFormed small) (< (.small p) 256))", PROVED},
    {"(Lemma#2 (WellFormed elems:u8*) (< (get (get elems:u8* p) i) 256))", PROVED},
    /* Only a state variable is known to be in its range. */
    {"(WellFormed $x:u8)", "not of the form STATE"},
    {"(WellFormed @x:u8)", "not of the form STATE"},
    {"(Lemma (< $x:u8 256))", UNPROVED},
    HOLDS("(&& (== (quot 7 2) 3) (== (quot (neg 7) 2) (neg 3)) (== (rem (neg 7) 2) (neg 1)))"),
    {"(Lemma#1 (L (&& (== (quot 7 (neg 2)) (neg 3)) (== (quot (neg 7) (neg 2)) 3) (== (rem 7 (neg 2)) 1) "
     "(== (rem (neg 7) (neg 2)) (neg 1)))))",
     PROVED},
    HOLDS("(&& (== (wrap:i8 200) (neg 56)) (== (wrap:u8 (neg 1)) 255) (== (shift_right (neg 7) 1) (neg 4)))"),
    HOLDS("(== (lookup (update (update N 1 y) 2 z) 1) y)"),
    {"(Lemma (&& (== (lookup (lookup (zeros (zeros 0)) x) y) 0) (== (lookup (zeros Nil) x) Nil)))", PROVED},
    {"(Lemma (== N (zeros 0)))", UNPROVED},
    {"(Fact (== N (update N 0 true)))", "a map has the wrong value"},
    {"(Fact (== N (zeros 1)))", "something other than zero"},
    /* An ordinary lemma knows nothing of bits. */
    {"(Lemma (== (bit_and x y) (bit_and y x)))", UNPROVED},
    {"(Lemma#1 (== (shift_left x 1) (* x 2)))", UNPROVED},
};
TABLE(meanings, DECLARATIONS)

#define NEEDS(rule, command, condition)                                                                      \
    {                                                                                                        \
        "(Fact (pre (" rule " " command " true)))", "(Fact " condition ")"                                   \
    }

static Row stores[] = {
    NEEDS("Assign", "(:= X y)", "Y_FITS"),
    NEEDS("Assign", "(:= X y:u8)", "true"),
    NEEDS("Assign", "(:= z:i16 X)", "true"),
    NEEDS("Assign", "(:= z:u16 X)", "true"),
    NEEDS("Assign", "(:= z:i8 X)", "(&& (<= (neg 128) X) (< X 128))"),
    NEEDS("Assign", "(:= z:u16 y:i8)", "(&& (<= 0 y:i8) (< y:i8 65536))"),
    NEEDS("Assign", "(:= X y:u16)", "(&& (<= 0 y:u16) (< y:u16 256))"),
    NEEDS("Assign", "(:= X (ite b X y))", "(&& (<= 0 (ite b X y)) (< (ite b X y) 256))"),
    NEEDS("Assign", "(:= X (ite b y X))", "(&& (<= 0 (ite b y X)) (< (ite b y X) 256))"),
    NEEDS("Assign", "(:= X (wrap:u8 y))", "true"),
    NEEDS("Assign", "(:= X (narrow:u8 y))", "Y_FITS"),
    NEEDS("Assign", "(:= z (ite b (narrow:u8 y) 0))", "(==> b Y_FITS)"),
    NEEDS("Assign", "(:= z (narrow:u8 (bit_not y)))", "(&& (<= 0 (- (neg y) 1)) (< (- (neg y) 1) 256))"),
    NEEDS("Assign", "(:= z (quot 1 y))", "(!= y 0)"),
    NEEDS("Assign", "(:= z (rem 1 y))", "(!= y 0)"),
    NEEDS("Assign", "(:= z (shift_left 1 y))", "(&& (<= 0 y) (< y 128))"),
    NEEDS("Assign", "(:= z (shift_right 1 128))", "(&& (<= 0 128) (< 128 128))"),
    NEEDS("Assign", "(:= M (update M i y))", "Y_FITS"),
    NEEDS("Assign", "(:= MM (update MM i (update (lookup MM i) j y)))", "Y_FITS"),
    NEEDS("Assign", "(:= X (lookup M i))", "true"),
    NEEDS("Assign", "(:= N M)", "true"),
    NEEDS("FieldUpd", "(:= (.small p:Box) y)", "(&& Y_FITS (!= p:Box null))"),
    NEEDS("FieldUpd", "(:= (cell a:u8* 0) y)",
          "(&& Y_FITS (&& (!= a:u8* null) (&& (<= 0 0) (< 0 (length a:u8*)))))"),
    {"(Assign (:= X $y:u8) true)", "a command has"},
    {"(Assign (:= M $m:table/u8) true)", "a command has"},
    {"(Var (Left skip (== M N) b) (source [M]))", "(Left (block [M] skip) (== (zeros 0) N) b [(wr M)])"},

    {"(let A (invoke bare [z] [y])) (Call (Left bare true true) A)", "(Left A Y_FITS true [(rd y) (wr z)])"},
    {"(let A (invoke bare [z] [y])) (Call A (claim bare))",
     "(Left A Y_FITS true [(rd y) (wr z)] (assuming (claim bare)))"},
    {"(Call (invoke bare [X] [0]) (claim bare))", "a result may not fit its target"},
    {"(Absurd (body f))", "(Left (block [X T0] (seq (invoke bare [T0] [0]) (:= X T0))) false false total)",
     "(let T0 (name.$0:i16)) (proc f [] [X] body (invoke bare [X] [0]))"},
    /* The conversion may fault, so its type does not show that the middle state is well formed. */
    {"(let J (Both (sync skip) true true)) (let ID $id:map/ref)"
     "(Fact (pre (rTrans J J (Skip true) (source [X]) (source [(narrow:u8 y)]) ID)))",
     "(Fact (&& (all [$o] (== (get ID $o) (ite (in $o alloc) $o null))) Y_FITS))"},
};
TABLE(stores, DECLARATIONS)

#define DIGITS "0000000000000000000000000000000000000000"
#define BYTES                                                                                                \
    "(let A (% x 256)) (let Z (% y 256)) (let W (% x 18446744073709551616)) (let W4 (* (* W W) (* W W)))"

static Row bits[] = {
    {"(Lemma#4 (<==> (== (bit_or A Z) 0) (&& (== A 0) (== Z 0))))", PROVED},
    {"(Lemma#4 (== (+ (bit_and A Z) (/ (bit_xor A Z) 2)) (/ (+ A Z) 2)))", PROVED},
    {"(Lemma#4 (== (bit_and (- A 128) (neg 1)) (- A 128)))", PROVED},
    {"(Lemma#4 (== (shift_right (shift_left A (% y 128)) (% y 128)) A))", PROVED},
    {"(Lemma#4 (==> (== (% y 8) 3) (== (shift_left A (% y 8)) (* A 8))))", PROVED},
    {"(Lemma#4 (&& (< (% (+ x A) 4) 4) (== (% x 1) 0) (|| (in p r) (! (in p r))) (== (ite b A A) A) true))",
     PROVED},
    {"(Lemma#4 (Fact (== A 1)) (== (bit_xor A 3) 2))", PROVED},
    /* Nothing wraps round, and unknowns are as free as their terms. */
    {"(Lemma#4 (< (+ A 1) 256))", UNPROVED},
    {"(Lemma#4 (< A 255))", UNPROVED},
    {"(Lemma#4 (== A Z))", UNPROVED},
    {"(Lemma#4 (== (== p q) (== t t2)))", UNPROVED},
    {"(Lemma#4 (==> (== (bit_and A (- A 1)) 0) (> A 0)))", UNPROVED},
    {"(Lemma#4 (== x x))", "no known width"},
    {"(Lemma#4 (< X 256))", "no known width"},
    {"(Lemma#4 (== (/ A 3) 0))", "no known width"},
    {"(Lemma#4 (== (% A 0) 0))", "no known width"},
    {"(Lemma#4 (== (% A Z) 0))", "no known width"},
    /* The amount could be outside the limits, where a shift is left open. */
    {"(Lemma#4 (== (shift_right A Z) 0))", "no known width"},
    {"(Lemma#4 (== (shift_right A 128) 0))", "no known width"},
    {"(Lemma#4 (== (shift_left A (neg 1)) 0))", "no known width"},
    {"(Lemma#4 (>= (* W4 W4) 0))", "limit on width (512 bits)"},
    {"(Lemma#4 (>= 1" DIGITS DIGITS DIGITS DIGITS " 0))", "limit on width (512 bits)"},
    {"(Lemma#4 (>= (/ x 1" DIGITS DIGITS DIGITS DIGITS ") 0))", "limit on width (512 bits)"},
    {"(Lemma#5 true)", "has another theory too"},
    {"(Lemma#6 true)", "has another theory too"},
    {"(Skip#4 true)", "a lemma, and no other step"},
};
TABLE(bits, DECLARATIONS BYTES)

START_TEST(every_power_of_two_is_exact)
{
    Kernel *k = kernel_new();
    char digits[MAX_BITS];
    mpz_t power;
    mpz_init_set_ui(power, 1);
    for (uint32_t n = 0; n <= MAX_BITS; n++, mpz_mul_2exp(power, power, 1))
        ck_assert_str_eq(term_power(k, n)->head.name->text, mpz_get_str(digits, 10, power));
    mpz_clear(power);
    kernel_free(k);
}
END_TEST

Suite *machine_suite(void)
{
    Suite *suite = suite_create("machine");
    add_statements(suite);
    add_meanings(suite);
    add_stores(suite);
    add_bits(suite);
    TCase *numerals = tcase_create("numerals");
    tcase_add_test(numerals, every_power_of_two_is_exact);
    suite_add_tcase(suite, numerals);
    return suite;
}
