/* Which statements can be sealed. A certificate does not pass through the front end, so each of these checks
 * stands between a forger and a statement that means something other than it seems to. */
#include "tests/unit/notation/table.h"

#define PROCS PRELUDE "(proc m [i] [y] locals [x] body skip) (proc bare [i] [y]) (proc bare2 [i] [y])"
#define REFUSED(declarations, reason)                                                                        \
    {                                                                                                        \
        "", reason, declarations                                                                             \
    }
#define THEOREM(clauses) "(theorem th side m side m " clauses ")"

static Row names[] = {
    REFUSED("(var 1x:int)", "cannot be a name"),
    REFUSED("(var x;y:int)", "cannot be a name"),
    REFUSED("(var \xd0\xb0:int)", "cannot be a name"),
    REFUSED("(var x\n:int)", "cannot be a name"),
    REFUSED("(var requires:int)", "cannot be a name"),
    REFUSED("(class K [name.:int])", "cannot be a name"),
    REFUSED("(proc w [name.$0:int])", "cannot be a name"),
    REFUSED("(axiom a body (forall [name.true:bool] true))", "cannot be a name"),
    REFUSED("(class K [name.length:int])", "cannot name a field"),
    REFUSED("(class K [any:int])", "cannot name a field"),
    REFUSED("(class K [elems])", "cannot name a field"),
    REFUSED("(class K [val val])", "val is declared twice"),
    REFUSED("(class K [val:bool])", "has two types"),
    {"", SEALED, "(class K [val]) (var val:bool) (proc val) (axiom val body true)"},
    REFUSED("(class Node)", "Node is declared twice"),
    REFUSED("(var g:bool)", "g is declared twice"),
    REFUSED("(function m:int)", "m is declared twice"),
    REFUSED("(axiom th body true)" THEOREM(""), "th is declared twice"),
    REFUSED("(datatype T) (constructor A:T [x]) (constructor B2:T [x])", "x is declared twice"),
    REFUSED("(proc w [x] [x:bool])", "x is declared twice"),
    REFUSED("(proc w [x] locals [x] body skip)", "x is declared twice"),
    REFUSED("(axiom a body (forall [x x] true))", "x is declared twice"),
    REFUSED("(proc w [g])", "also a global"),
    REFUSED("(function f:int [g:bool])", "also a global"),
    REFUSED("(relation S [] [g] body true)", "also a global"),
    REFUSED("(var Nil:List)", "both a variable and a constructor"),
    REFUSED("(axiom a body (forall [Nil:List] true))", "both a variable and a constructor"),
};
TABLE(names, PROCS)

static Row shapes[] = {
    REFUSED("(unknown u)", "this declaration cannot be made"),
    REFUSED("(var v)", "the wrong signature"),
    REFUSED("(var v:ref)", "the wrong signature"),
    REFUSED("(proc w:int)", "the wrong signature"),
    REFUSED("(axiom a [x] body true)", "the wrong signature"),
    REFUSED("(function f:int [x] [y])", "the wrong signature"),
    REFUSED("(class K [true])", "a variable was expected"),
    REFUSED("(proc w locals [1] body skip)", "a variable was expected"),
    REFUSED("(class K:Node)", "declared with another type"),
    REFUSED("(var v:Missing)", "Missing is not declared"),
    REFUSED("(constructor Late:List)", "does not follow its datatype"),
    REFUSED("(datatype T) (constructor A:List)", "does not follow its datatype"),
    REFUSED("(datatype T) (constructor A:T [p])", "holds a reference or a region"),
    REFUSED("(datatype T)", "needs a first constructor"),
    REFUSED("(datatype T) (constructor A:T [x:T]) (constructor Z:T)", "needs a first constructor"),

    REFUSED("(var v:int body 1)", "a part that its kind cannot have"),
    REFUSED("(proc w locals [x])", "a part that its kind cannot have"),
    REFUSED("(proc w measure 1)", "a part that its kind cannot have"),
    REFUSED("(proc w side m)", "a part that its kind cannot have"),
    REFUSED("(axiom a body true requires false)", "a part that its kind cannot have"),
    REFUSED("(function f:int terminates)", "a part that its kind cannot have"),
    REFUSED("(proc w reads [] reads [])", "not given for each of its sides"),
    REFUSED(THEOREM("writes []"), "not given for each of its sides"),
    REFUSED("(axiom a)", "it needs a formula"),
    REFUSED("(relation S body 1)", "it needs a formula"),
    REFUSED("(proc w body 1)", "its body is no command"),
    REFUSED("(proc w requires 1)", "a clause is no formula"),
    REFUSED("(proc w reads g)", "an effect clause is no list"),
    REFUSED("(proc w [x] writes [x])", "other than a global, alloc or an image"),
    REFUSED("(proc w [p] writes [(.val p)])", "other than a global, alloc or an image"),
};
TABLE(shapes, PROCS)

static Row definitions[] = {
    REFUSED("(function f:int body true)", "its body has the wrong type"),
    REFUSED("(function f:Node)", "not over int, bool and datatypes"),
    REFUSED("(function f:int measure 1)", "not over int, bool and datatypes"),
    REFUSED("(function f:int [r])", "not over int, bool and datatypes"),
    REFUSED("(function f:int body (+ (f) 1))", "it needs a measure"),
    REFUSED("(function f:int [r] body (f r) measure r)", "it needs a measure"),
    REFUSED("(function f:int [n] body (f n) measure (f n))", "measure calls the function"),
    REFUSED("(function f:int body (f2)) (function f2:int body (f))", "used before its definition"),
    REFUSED("(relation S body (! (S [] [])))", "used before its definition"),
    REFUSED("(function f:int body $x)", "a logical variable cannot stand here"),
    REFUSED("(function f:int body (old g))", "old() cannot stand here"),
    REFUSED("(axiom a body (> g 0))", "it mentions state"),
    REFUSED("(axiom a body (forall [p] false))", "it mentions state"),
    REFUSED("(axiom a body (forall [p] true))", "it mentions state"),
    REFUSED("(axiom a body (forall [r] true))", "it mentions state"),
    REFUSED("(function f:bool body (forall [p] true)) (axiom a body (f))", "it mentions state"),
    REFUSED("(function f:int [a] body (length a)) (axiom a body (> (f null) 0))", "it mentions state"),
    REFUSED("(function f:bool body (> g 0)) (axiom a body (f))", "it mentions state"),
};
TABLE(definitions, PROCS)

static Row bodies_and_sides[] = {
    REFUSED("(proc w [x] body (:= x 1))", "a parameter is assigned"),
    REFUSED("(proc w [p] body (if true skip (new:Node p)))", "a parameter is assigned"),
    REFUSED("(proc w [x] body (while true (invoke m [x] [1])))", "a parameter is assigned"),
    REFUSED("(proc w body (block [] skip))", "a command that cannot be written"),
    REFUSED("(proc w body m)", "a command that cannot be written"),
    REFUSED("(proc w body (invoke (m (link.bare m)) [] [1]))", "has links"),
    REFUSED("(proc w body (:= x 1))", "x is not in scope"),
    REFUSED("(proc w body (:= g:bool true))", "g is not in scope with that type"),
    REFUSED("(proc w body (invoke m [] [x]))", "x is not in scope"),
    REFUSED("(proc w [r] body (if (in null r) skip skip))", "tests a region"),
    REFUSED("(function f:int [a] body (length a)) (proc w body (:= g (f arr)))",
            "a function that reads state"),
    REFUSED("(function f:bool body (forall [p] true)) (proc w body (if (f) skip skip))",
            "a function that reads state"),

    REFUSED("(theorem th side m)", "it needs two sides"),
    REFUSED("(theorem th side m side skip)", "it needs two sides"),
    REFUSED("(theorem th side m side bare)", "a theorem relates procs with bodies"),
    REFUSED("(hypothesis hy side bare side m)", "a hypothesis procs without"),
    REFUSED("(hypothesis hy side bare side (bare (link.bare2 m)))", "a hypothesis procs without"),
    REFUSED("(theorem th side m side (m (link.m bare)))", "cannot be linked"),
    REFUSED("(theorem th side m side (m (link.bare m) (link.bare bare2)))", "linked twice"),
    REFUSED("(theorem th side m side (m (link.bare bare2) (link.bare2 m)))", "linked itself"),
};
TABLE(bodies_and_sides, PROCS)

static Row formulas[] = {
    REFUSED("(proc w [] [y] requires (> y 0))", "y is not in scope"),
    REFUSED("(proc w locals [x] body skip ensures (> x 0))", "x is not in scope"),
    REFUSED("(proc w requires (> (old g) 0))", "old() cannot stand here"),
    REFUSED("(proc w ensures (agree g))", "a relational operator stands"),
    REFUSED("(proc w ensures (later true))", "later() stands"),
    REFUSED("(proc w ensures (forall_pair [x] [] true))", "has a bar"),
    REFUSED("(relation S body true) (proc w ensures (S [] []))", "a relation stands"),
    REFUSED("(proc w [p] ensures (> (length p) 0))", "only an array has a length"),
    REFUSED("(proc w ensures (forall [] true))", "binds nothing"),
    /* Printed, this would be the bound g and not the global. */
    REFUSED("(proc w ensures (forall [g:bool] (> g 0)))", "bound with another type"),
    REFUSED(THEOREM("ensures (> i 0)"), "outside left() and right()"),
    REFUSED(THEOREM("ensures (== alloc {})"), "compared by =:= alone"),
    REFUSED(THEOREM("ensures (== null null)"), "compared by =:= alone"),
    REFUSED("(function f:bool body (forall [p] true))" THEOREM("ensures (f)"), "outside left() and right()"),
    REFUSED(THEOREM("ensures (exists [x] (forall_pair [x] [x] (== x 0)))"), "x needs a side"),
    REFUSED(THEOREM("ensures (exists [x] (forall_pair [] [x:Node] (== x 0)))"), "x needs a side"),
    {"", SEALED, THEOREM("ensures (exists [x] (forall_pair [] [x:Node] (left (== x 0))))")},
    REFUSED(THEOREM("ensures (old (! (later true)))"), "later() stands inside old()"),
    REFUSED("(relation S body (later true)) (relation T body (S [] []))" THEOREM("ensures (old (T [] []))"),
            "later() stands inside old()"),
    {"", SEALED, THEOREM("ensures (&& (old (agree g)) (later (old (agree g))))")},
    REFUSED("(proc w [p a] ensures (== p a))", "of different classes"),
    REFUSED("(proc w [p a] body (if (!= p a) skip skip))", "of different classes"),
    REFUSED("(proc w [p a] ensures (in (ite true p a) alloc))", "of different classes"),
    REFUSED("(proc w [p a] body skip) (theorem th side w side w ensures (=:= p a))", "of different classes"),
    REFUSED("(function f:bool body (> g 0))" THEOREM("ensures (f)"), "outside left() and right()"),
    REFUSED(THEOREM("ensures (left (right true))"), "a relational operator stands"),
    REFUSED(THEOREM("ensures (== (left arr) (right arr))"), "compared by =:= alone"),
    REFUSED(THEOREM("ensures (forall [p] true)"), "on one side of a bar"),
    REFUSED(THEOREM("ensures (forall_pair [p] [] (right (== p null)))"), "p is not in scope"),
    REFUSED("(relation S body (agree i))", "i is not in scope"),
};
TABLE(formulas, PROCS)

Suite *statement_suite(void)
{
    Suite *suite = suite_create("statement");
    add_names(suite);
    add_shapes(suite);
    add_definitions(suite);
    add_bodies_and_sides(suite);
    add_formulas(suite);
    return suite;
}
