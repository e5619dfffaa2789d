/* Commands, biprograms and inputs, through --run. */
#include "prover/run/command.h"
#include "tests/unit/front_support.h"

static const char source[] =
    "class Node { val: int; nxt: Node; } datatype List = Nil | Cons(head: int, tail: List);\n"
    "var g: int;\n"
    "proc show(n: int, b: bool, l: List, p: Node, q: Node, r: rgn, a: int[], m: int[][]) { skip; }\n"
    "proc advance() returns (i: int) { g := g + 1; i := 9; }\n"
    "proc order(a: int[]) { a[g] := advance(); }\n"
    "proc guarded(p: Node) returns (b: bool) { b := p != null && 1 / p.val > 0; }\n"
    "proc sized(n: int) returns (a: int[]) { a := new int[n]; }\n"
    "proc spin() { while true { g := g + 1; } }\n"
    "proc square() { g := 3; while true { g := g * g; } }\n"
    "proc dive(n: int) { dive(n + 1); }\n"
    "proc hog() { var a: int[]; while true { a := new int[4000000]; } }\n"
    "proc count(n: int) returns (i: int) ensures i == n { while i < n invariant i < 2 { i := i + 1; } }\n"
    "proc positive(n: int) returns (r: int) requires n > 0 ensures r == n + 1;\n"
    "proc make() returns (p: Node) { p := new Node; }\n"
    "theorem lockstep (count | count) proof { while i < n { i := i + 1; } }\n"
    "theorem guards (count | count) proof { while i < n align true | true { i := i + 1; } }\n"
    "proc sign(n: int) returns (b: bool) { if n > 0 { b := true; } }\n"
    "theorem branch (sign | sign) proof { if n > 0 { b := true; } }\n"
    "theorem pairs (make | make) ensures later(agree(p)) proof { p := new Node; }\n"
    "theorem too_soon (make | make) ensures agree(p) proof { p := new Node; }\n"
    "theorem clash (show | show) proof { connect p | p; connect p | q; }\n"
    "theorem both_shown (show | show) requires agree(p);\n"
    "proc client(n: int) returns (r: int) { r := positive(n); }\n"
    "theorem linked (let positive = count in client | client);\n"
    "theorem misfit (count | client) requires agree(n) ensures i =:= r proof { ( i := n; | r := n; ) }\n"
    "theorem fixes (count | count) proof {"
    " fix first := left(i); while i < n + first { fix k := left(i); i := i + 1; assert k == 0; } }\n"
    "proc bytes(x: u8, w: u64, m: map<map<i8>>) returns (r: u8) { m[x][0] += 1; r := x + 1; }\n"
    "proc circle(x: u8) { while x != 0 { x := (x + 2) as u8; } }\n"
    "theorem excused (bytes | bytes) refines;\n";

static const struct {
    const char *words;
    int status;
    const char *expected;
} runs[] = {
    {"show n=-123456789012345678901234567890 b=true l=Cons(1,Cons(-2,Nil))", 0,
     "n = -123456789012345678901234567890, b = true, l = Cons(1, Cons(-2, Nil))"},
    {"show p=@x:Node{val:1,nxt:Node{nxt:@x}} q=@x", 0,
     "@1 = Node{val: 1, nxt: @2}\n    @2 = Node{val: 0, nxt: @1}"},
    {"show r={*,null} p=@x @x=Node{} a=[]", 0, "r = {null, @1, @2}"},
    {"show m=[@row:[1,2,3],@row,null]", 0, "@1 = int[][]{@2, @2, null}\n    @2 = int[]{1, 2, 3}"},
    {"fixes n=2", 0, "| i := i + 1;  // 2\n    // false: assert k == 0"},
    {"order a=[0,0]", 0, "@1 = int[]{0, 9}"},
    {"order a=[0]", 1, ":5:24: error: this command faults: index out of range (a[g])"},
    {"order", 1, "null dereference"},
    {"guarded", 0, "b = false"},
    {"guarded p=Node{}", 1, "division by zero (1 / p.val)"},
    {"sized n=-1", 1, "negative array length"},
    {"sized n=99999999999", 1, "past the interpreter's limits"},
    {"spin", 1, "the step limit is reached"},
    {"square", 1, "past the interpreter's limits"},
    {"dive", 1, "nested too deeply"},
    {"hog", 1, "limit"},
    {"count n=1", 0, "every clause holds"},
    {"count n=2", 0, "// false: invariant i < 2"},
    {"count n=-1", 1, "the contract of count fails on this run"},
    {"positive n=4", 0, "n = 4, r = 5"},
    {"positive", 1, "call outside the callee's requires (n > 0)"},
    {"lockstep n=1", 0, "    i := i + 1;  // 1     | i := i + 1;  // 1\n"},
    {"lockstep n=1 right.n=2", 1, "the tests of the loop disagree"},
    {"guards n=1", 0,
     "    i := i + 1;  // 1     |\n    while i < n  // false | while i < n  // true\n"
     "                          | i := i + 1;  // 1\n"},
    {"branch left.n=1", 1, "the tests of the conditional disagree"},
    {"pairs", 0, "refperm as grown: @1 =:= @1"},
    {"too_soon", 1, "false at the end: agree(p)"},
    {"clash left.p=Node{} right.p=Node{} right.q=Node{}", 1, "that have no partner"},
    {"both_shown p=Node{}", 0, "refperm: @1 =:= @1"},
    {"both_shown left.p=Node{} right.p=Node{}", 0, "warning: the inputs do not meet this clause"},
    {"both_shown @a=:=@b left.p=@a:Node{} right.q=Node{} right.p=@b:Node{}", 0, "refperm: @1 =:= @2"},
    {"linked n=1", 0, "left:  n = 1, r = 1, g = 0\n    right: n = 1, r = 2, g = 0"},

    {"bytes w=0xffffffffffffffff m={else:[7],-2:{},1:{5:-3,else:1}}", 0,
     "w = 18446744073709551615, m = {-2: {}, 1: {5: -3, else: 1}, else: {0: 7}}"},
    {"bytes x=255", 1, "this command faults: 256 is outside the range of u8 (r)"},
    {"bytes m=[[127]]", 1, "128 is outside the range of i8"},
    {"excused x=255", 1, "claims nothing of runs in which this side faults"},
    {"circle x=1", 1, "this loop never ends"},
    {"circle x=2", 0, "last state"},
    {"bytes x=256", 2, "outside the range of u8"},
    {"bytes m={1:5}", 2, "expected a map"},

    {"misfit n=1", 1, "the procs end otherwise than the biprogram does"},

    {"nothing", 2, "there is no proc or theorem `nothing`; the file has show, advance"},
    {"show z=1", 2, "there is no parameter or global `z`"},
    {"count i=1", 2, "there is no parameter or global `i`"},
    {"show n", 2, "expected NAME=VALUE"},
    {"show n=1x", 2, "expected an integer"},
    {"show n=1,2", 2, "at character 4: expected the end"},
    {"show n=\033[2J", 2, "`n=\\033[2J`"},
    {"show b=1", 2, "expected true or false"},
    {"show l=Cons(1)", 2, "expected `,`"},
    {"show left.n=1", 2, "only a theorem has a left and a right side"},
    {"show p=Node{size:1}", 2, "Node has no field `size`"},
    {"show a=[1,2", 2, "expected `,` or `]`"},
    {"show p=@x", 2, "@x is used but never defined"},
    {"show p=@x:Node{} q=@x:Node{}", 2, "defined twice"},
    {"show p=@x a=@x:[1]", 2, "`p` is given an object of the wrong type"},
    {"show r={[1]}", 2, "this array needs its type"},
    {"both_shown left.p=@a:Node{} right.a=@b:[] @a=:=@b", 2, "not two objects of one type"},
};

START_TEST(runs_end_as_they_should)
{
    g_auto(GStrv) words = g_strsplit(runs[_i].words, " ", 0);
    g_autoptr(GString) out = g_string_new(NULL);
    int status = run_to_text((Program *)front_load_text(source), words[0], (const char *const *)words + 1,
                             g_strv_length(words) - 1, 20000, out);
    ck_assert_msg(status == runs[_i].status && strstr(out->str, runs[_i].expected), "%s gave %d and\n%.1500s",
                  runs[_i].words, status, out->str);
}
END_TEST

START_TEST(a_deeply_nested_input_is_refused)
{
    g_autoptr(GString) input = g_string_new("p=");
    g_autoptr(GString) out = g_string_new(NULL);
    for (int i = 0; i < 100000; i++)
        g_string_append(input, "Node{nxt:");
    ck_assert_int_eq(
        run_to_text((Program *)front_load_text(source), "show", (const char *[]){input->str}, 1, 0, out), 2);
    front_assert_contains(out->str, "use labels");
}
END_TEST

Suite *run_suite(void)
{
    Suite *suite = suite_create("run");
    TCase *tests = front_case(suite, "runs");
    tcase_add_loop_test(tests, runs_end_as_they_should, 0, G_N_ELEMENTS(runs));
    tcase_add_test(tests, a_deeply_nested_input_is_refused);
    return suite;
}
