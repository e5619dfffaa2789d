/* Types and terms: what cannot be made. */
#include "tests/unit/notation/table.h"

#define DECLARATIONS                                                                                         \
    PRELUDE "(datatype Color) (constructor Red:Color) (function f:int [p] body 0) (relation S [x] [b] body " \
            "true)"                                                                                          \
            "(proc m [i] [y]) (proc pair [] [y z]) (proc other [b] [y]) (proc flag [i] [b])"

static Row types[] = {
    {"(Fact $x:bool*)", "a type that the statement does not have"},
    {"(Fact $x:Other)", "a type that the statement does not have"},
    {"(Fact elems:Node*)", "a type that the statement does not have"},
    {"(Fact state.elems#1:map/cells/bool)", "a type that the statement does not have"},
    {"", "an element that it cannot have", "(var v:ref*)"},
    {"", "nested more than 64 deep",
     "(var v:int*****************************************************************)"},
    {"", "both a class and a datatype", "(class List)"},
};
TABLE(types, DECLARATIONS)

static Row heads[] = {
    {"(Fact true.name)", "lacks a field that it needs"},
    {"(Fact true:int)", "lacks a field that it needs"},
    {"(Fact true#1)", "lacks a field that it needs"},
    {"(Fact true')", "lacks a field that it needs"},
    {"(Fact number)", "lacks a field that it needs"},
    {"(Fact level)", "lacks a field that it needs"},
    {"(Fact 007)", "not canonical"},
    {"(Fact number.-1)", "not canonical"},
    {"(Fact number.)", "not canonical"},
    {"(Fact 1e9)", "not canonical"},
    {"(Fact name.x:ref)", "cannot be written"},
    {"(Fact state.x:ref)", "no part of the state"},
    {"(Fact state.val#1:map/bool)", "no part of the state"},
    {"(Fact state.val#1:int)", "no part of the state"},
    {"(Fact state.any#1:map/int)", "no part of the state"},
    {"(Fact state.elems#1:map/int)", "no part of the state"},
    {"(Fact entry.heap#2:rgn)", "no part of the state"},
    {"(Fact entry.alloc#2:int)", "no part of the state"},
    {"(Fact (reads.refperm#3:map/Node {}))", "no part of the state"},
    {"(Fact (reads.other#3:map/ref {}))", "no part of the state"},
    {"(Fact (writes.x#4:int {}))", "no part of the state"},
    {"(Fact bound#0:Node)", "not a sort"},
    {"(Fact (all:map/Node true))", "not a sort"},
    {"(Fact bound#4294967295:int)", "nested more than"},
    {"", "cannot stand in a statement", "(axiom a body level:bool)"},
};
TABLE(heads, DECLARATIONS)

static Row operands[] = {
    {"(Fact (+ 1))", "ADD has the wrong operands"},
    {"(Fact (+ 1 2 3))", "ADD has the wrong operands"},
    {"(Fact (+ 1 true))", "ADD has the wrong operands"},
    {"(Fact {1})", "SET has the wrong operands"},
    {"(Fact (== skip skip))", "EQ has the wrong operands"},
    {"(Fact (get 1 1))", "GET has the wrong operands"},
    {"(Fact (agree))", "AGREE has the wrong operands"},
    {"(Fact (forall x true))", "FORALL has the wrong operands"},
    {"(Fact (== 1 true))", "different types"},
    {"(Fact (ite b t Red))", "different types"},
    {"(Fact (== val nxt))", "different types"},
    {"(Fact (call.m 1))", "not declared for this use"},
    {"(Fact routine.missing)", "not declared for this use"},
    {"(Fact (f))", "wrong number of arguments"},
    {"(Fact (f 1))", "has the wrong type"},
    {"(Fact (source (f a)))", "has the wrong type"},
    {"(Fact (Cons 1 Red))", "has the wrong type"},
    {"(Fact (S [1] [1]))", "has the wrong type"},
    {"(Fact (S [] [true]))", "wrong number of arguments"},
    {"(Fact (select.head Red))", "no selector of its datatype"},
    {"(Fact (is.Red t))", "of another datatype"},
    {"(Fact (source (.rep p)))", "no field of its class"},
    {"(Fact (source (.val null)))", "no field of its class"},
    {"(Fact (source (cell p 0)))", "only an array has cells"},
    {"(Fact (source (`head r)))", "head is no field"},
    {"(Fact (values.nxt:map/Node r val))", "an image has the wrong map"},
    {"(Fact (values.val:map/Node r nxt))", "an image has the wrong map"},
    {"(Fact (witness true))", "only a quantifier has a witness"},
    {"(Fact (get val 1))", "the wrong key"},
    {"(Fact (get (get elems a) a))", "the wrong key"},
    {"(Fact (put val p p))", "the wrong value"},
};
TABLE(operands, DECLARATIONS)

static Row commands[] = {
    {"(Fact (:= 1 1))", "only a variable, field or cell"},
    {"(Fact (:= (length a) 1))", "only a variable, field or cell"},
    {"(Fact (:= x true))", "a value of the wrong type"},
    {"(Fact (:= p a))", "a value of the wrong type"},
    {"(Fact (:= p (ite b p a)))", "a value of the wrong type"},
    {"(Fact (new:Bag p))", "a value of the wrong type"},
    {"(Fact (new:Node p 1))", "`new` needs a class"},
    {"(Fact (new:int* a))", "`new` needs a class"},
    {"(Fact (invoke skip [] []))", "only a routine can be called"},
    {"(Fact (invoke m [x] []))", "wrong number of arguments"},
    {"(Fact (invoke m [x y] [1]))", "wrong number of targets"},
    {"(Fact (invoke m [b] [1]))", "a value of the wrong type"},
    {"(Fact (invoke pair [x (.val p)] []))", "several targets must be variables"},
    {"(Fact (invoke pair [x x] []))", "a target twice"},
    {"(Fact (seq skip (:= x 1)))", "not in normal form"},
    {"(Fact (seq (:= x 1) skip))", "not in normal form"},
    {"(Fact (seq (seq (:= x 1) (:= x 1)) (:= x 1)))", "not in normal form"},
    {"(Fact (m []))", "something other than links"},
    {"(Fact (link.m skip))", "must lead to a plain proc"},
    {"(Fact (link.m (m (link.m m))))", "must lead to a plain proc"},
    {"(Fact (link.m other))", "has the wrong type"},
    {"(Fact (link.m flag))", "has the wrong type"},
};
TABLE(commands, DECLARATIONS)

Suite *typing_suite(void)
{
    Suite *suite = suite_create("typing");
    add_types(suite);
    add_heads(suite);
    add_operands(suite);
    add_commands(suite);
    return suite;
}
