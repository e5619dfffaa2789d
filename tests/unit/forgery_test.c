/* Whole certificates, honest and forged, given to relcheck and its solver. */
#include <glib/gstdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "checker/certificate/certificate.h"
#include "proto/certificate.pb-c.h"
#include "tests/unit/notation/notation.h"
#include "tests/unit/notation/table.h"

#define VALID "\"status\":\"valid\""

typedef struct {
    const char *statement, *proofs;
    GBytes *bytes;
} Job;

/* The derivations go, in order, to the declarations that need one. */
static void write_certificate(Kernel *k, void *data)
{
    Job *job = data;
    Notation n = {.k = k, .forging = true};
    notation_statement(&n, forms_read(&n, job->statement));
    const Form *form = forms_read(&n, job->proofs);
    const Proof **proofs = kernel_allocate(k, (k->last_declaration->index + 1) * sizeof(Proof *));
    for (const Declaration *d = k->declarations; d && form; d = d->next)
        if (declaration_needs_proof(d)) {
            proofs[d->index] = notation_derivation(&n, form);
            form = form->next;
        }
    job->bytes = certificate_serialise(k, proofs);
}

static GBytes *certificate_of(const char *statement, const char *proofs)
{
    Kernel *k = kernel_new();
    Job job = {statement, proofs, NULL};
    ck_assert_msg(kernel_try(k, write_certificate, &job), "%s: %s", proofs, k->failure);
    kernel_free(k);
    return job.bytes;
}

/* An outcome that starts with a quote is part of a valid verdict; any other is the reason for an invalid one. */
static void assert_verdict(const void *bytes, size_t size, const char *outcome)
{
    g_autofree char *path = NULL, *output = NULL;
    const char *build = g_getenv("RELCERT_BUILD");
    g_autofree char *relcheck = g_build_filename(build ? build : "build", "relcheck", NULL);
    close(g_file_open_tmp("forgery-XXXXXX.cert", &path, NULL));
    ck_assert(g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    int status = 0;
    const bool ran = g_spawn_sync(NULL, (char *[]){relcheck, "--json", path, NULL}, NULL, G_SPAWN_DEFAULT,
                                  NULL, NULL, &output, NULL, &status, NULL);
    g_unlink(path);
    ck_assert_msg(ran && WIFEXITED(status), "%s did not run to its end", relcheck);
    ck_assert_msg(WEXITSTATUS(status) == (*outcome != '"') && strstr(output, outcome),
                  "expected %s, but got status %d and %.1500s", outcome, WEXITSTATUS(status), output);
}

#define ONE "(var g:int) (proc one [] [y] body (:= y 1) ensures (== y 1))"
#define SETS(value) "(Assign (:= y " value ") (post K))"
#define PROVES(name, derivation) "(let K (claim " name ")) (Link (Body K " derivation ") K)"
#define HONEST PROVES("one", SETS("1"))
#define TWO "(proc two [] [y] body (:= y 1) ensures (== y 2))"

#define HASH "(function hash:int [x]) (proc m [] [y] body (:= y (hash 0)) ensures (> y 0))"
#define BY_AXIOM "(let K (claim m)) (Link (Body K " SETS("(hash 0)") " (Axiom (> (hash 0) 0))) K)"

#define CLIENT                                                                                               \
    "(proc bare [] [y] ensures (> y 0)) (proc client [] [y] body (invoke bare [y] []) ensures (> y 0))"

#define DOWN(argument)                                                                                       \
    "(proc down [n] body (if (> n 0) (invoke down [] [" argument "]) skip) terminates reads [] writes [])"   \
    "(let E (source (> n 0))) (let CALL (invoke down [] [" argument "])) (let AT (== n level:int))"
#define RECURSES(measure)                                                                                    \
    "(let K (contract#1 down skip true true (effects) " measure "))"                                         \
    "(Link (Body K (If (Weaken (Call CALL K) (&& AT (> n 0)) true) (Weaken (Skip true) (&& AT (! (> n 0))) " \
    "true) AT E)) K)"

/* Two implementations of `get`, and a client of it. */
#define LINKED(right)                                                                                        \
    "(proc get0 [] [y]) (proc one [] [y] body (:= y 1)) (proc two [] [y] body (:= y 2))"                     \
    "(proc use [] [y] body (invoke get0 [y] [])) (let A (use (link.get0 one))) (let Z (use "                 \
    "(link.get0 " right ")))"                                                                                \
    "(theorem same_use side A side Z ensures (later (agree y)))"
#define ANY(routine) "(contract " routine " skip true true (effects) [])"
#define RUNS(routine, callee, value)                                                                         \
    "(Link (Body " ANY(routine) "(Call (Link (Body " ANY(callee) "(Assign (:= y " value ") true)) " ANY(     \
        callee) ") (invoke " callee " [y] []))) " ANY(routine) ")"
#define BY_LOCALITY(callee, value)                                                                           \
    "(rLocEq (rEmb " RUNS("A", "one", "1") "(Mirror' " RUNS("Z", callee, value) ")) [] [])"

/* Rules and operators that relprove has no use for. tests/archive keeps this certificate too. */
static const char RARE_CLAIMS[] =
    ONE "(let C (:= y 1)) (let E (source (> y 0))) (let ALL (seq C (if E C skip) (while E C)))"
        "(theorem never side one side one requires false ensures false)"
        "(proc m [] [y] body ALL) (theorem woven side m side m requires false ensures false)";
static const char RARE_PROOFS[] =
    "(let K (claim one)) (let A (Assign C (post K))) (let A2 (Conj A A))"
    "(let OPAQUE (Congruence (all [$i] (< $i $x)) [$x] [y] [g]))"
    "(let QUANTIFIED (Lemma#2 (all [$i] (some [$j] (< $i $j)))))"
    "(Link (Body K (Disj A2 A2) OPAQUE QUANTIFIED) K)"
    "(rLink (rAbsurd (body one) (body one)) (claim never))"
    "(let LOOP (bi_while E E false false (sync C))) (let Y (source [y]))"
    "(let CC (bi_seq (sync C) (bi_seq (bi_if E E (sync C) (split skip skip)) LOOP)))"
    "(rLink (rVar (rWeave (rAbsurd ALL ALL) CC) Y Y) (claim woven))";

/* `fails` faults, `idle` ends and `spin` does neither. Each judgment is from and to `true`, or to `false`. */
#define ENDINGS(sides, marks)                                                                                \
    "(proc fails [] [y] body (:= y (/ 1 0))) (proc idle body skip) (proc spin body (while true skip))"       \
    "(theorem th " sides " " marks ")"
#define RELATES(left, right) "(let K (claim th)) (rLink (Body K (rEmb " left right ")) K)"
#define RELATES_AS(marks, sides, left, right)                                                                \
    "(let K (contract#" marks " " sides " true true (effects) [])) (rLink (Body K (rEmb " left right ")) K)"
#define FAILS "(Conseq:left (Assign (:= y (/ 1 0)) true) true true)"
#define SPINS "(Mirror' (Weaken (While (Skip true) true (effects) true) true true))"
#define IDLES "(Skip' true)"

/* `count` ends with y == 1, so the theorem is false. The test that the cut adds always faults. */
#define CUT                                                                                                  \
    "(let E (source (== y 0))) (let NARROW (source (&& E (== (/ 1 0) 0)))) (let C (:= y 1))"                 \
    "(proc count [] [y] body (while E C)) (proc idle body skip)"                                             \
    "(theorem th side count side idle ensures false unless:left)"
#define BY_CUT                                                                                               \
    "(let ALL (seq (while NARROW C) (while E C))) (let K (claim th))"                                        \
    "(let NEVER (Conseq:left (Absurd ALL) (Lemma (==> (&& (== y 0) (==> (== y 0) (!= 0 0))) false)) "        \
    "(== y 0) false))"                                                                                       \
    "(rLink (Body K (rEqu (rEmb NEVER (Skip' false)) (Lemma (==> (== y 0) (!= 0 0))) (split (while E C) "    \
    "skip))) K)"

static Row certificates[] = {
    {HONEST, VALID, ONE},
    {"", "it has no proof", ONE},
    {HONEST, "it has no proof", ONE TWO},
    {PROVES("two", SETS("1")), "does not follow", TWO},
    {"(Lemma true)", "about other procs", ONE},

    {RARE_PROOFS, VALID, RARE_CLAIMS},

    /* A good derivation under another statement. */
    {HONEST "(Link (Body K " SETS("1") ") K)", "about other procs", ONE TWO},
    {"(let K (contract two skip true (== y 1) (effects) [])) (Link (Body K " SETS("1") ") K)",
     "another postcondition", TWO},
    {"(let K (contract two skip false (== y 2) (effects) [])) (Link (Body K " SETS("1") ") K)",
     "another precondition", TWO},
    {"(let K (claim two)) (Link (Body K " SETS("2") ") K)", "not about the body", TWO},
    {"(let K (contract m skip true true (wr g) [])) (Link (Body K (Assign (:= g 1) true)) K)",
     "other effects", "(var g:int) (proc m body (:= g 1) writes [])"},
    {"(let K " ANY("m") ") (Link (Body K (While (Skip true) true (effects) true)) K)",
     "does not show termination", "(proc m body (while true skip) terminates)"},

    /* Assumptions. */
    {BY_AXIOM, "\"positive\"", HASH "(axiom positive body (> (hash 0) 0))"},
    /* Any step may unfold f, so every claim rests on what the proof of its measure assumes. */
    {"(Lemma (Axiom (> (hash 0) 0)) (decreases f))" HONEST, "\"positive\"",
     "(function hash:int [x]) (axiom positive body (> (hash 0) 0))"
     "(function f:int [n] body (ite (> n 0) (f (- n (hash 0))) 0) measure n)" ONE},
    {BY_AXIOM, "does not declare", HASH},
    {BY_AXIOM, "does not declare", HASH "(axiom positive body (> (hash 1) 0))"},
    {PROVES("client", "(Call (invoke bare [y] []) (claim bare))"), "\"bare\"", CLIENT},
    {PROVES("client", "(Call (invoke bare [y] []) (contract bare skip true false (effects) []))"),
     "does not declare", CLIENT},
    /* A claim is no assumption, even if it is true and has a proof. */
    {HONEST "(Link (Body (claim client) (Call (invoke one [y] []) K)) (claim client))", "does not declare",
     ONE "(proc client [] [y] body (invoke one [y] []) ensures (> y 0))"},
    /* Mask relies on what bare reads, though only the hypothesis is assumed by name. */
    {"(let K (claim th)) (let CALL (invoke bare [] [])) (rLink (Body K (rMask (rMask (rCall CALL CALL (claim "
     "hy)) g) g')) K)",
     "\"bare\"",
     "(var g:int) (proc bare) (proc m body (invoke bare [] [])) (hypothesis hy side bare side bare) (theorem "
     "th side m side m reads [alloc] reads [alloc])"},

    /* Recursion. */
    {RECURSES("[n]"), VALID, DOWN("(- n 1)")},
    {RECURSES("[n]"), "does not follow", DOWN("n")},
    {"(let K (claim down)) (Link (Body K (If (Weaken (Call CALL K) (> n 0) true) (Weaken (Skip true) (! (> n "
     "0)) true) true E)) K)",
     "does not declare", DOWN("n")},
    /* A theorem that proves itself at its own depth. */
    {"(let K (claim th)) (rLink (rCall one two K) K)", "a call was expected",
     "(proc one body skip) (proc two body skip) (theorem th side one side two ensures false)"},
    {"(let K (claim th)) (rLink (rCall (invoke one [] []) (invoke two [] []) K) K)", "not about the body",
     "(proc one body skip) (proc two body skip) (theorem th side one side two ensures false)"},
    {"(Lemma (decreases f))", VALID, "(function f:int [n] body (ite (> n 0) (f (- n 1)) 0) measure n)"},
    {"(Lemma true)", "its measure decreases", "(function f:int [n] body (+ (f n) 1) measure n)"},
    {"", "it has no proof", "(function f:int [n] body (+ (f n) 1) measure n)"},

    /* rLocEq. */
    {"(Weaken " BY_LOCALITY("one", "1") " true (later (== y y')))", VALID, LINKED("one")},
    {BY_LOCALITY("two", "2"), "with the same links", LINKED("two")},

    /* Excused faults and refinement. */
    {RELATES(FAILS, IDLES), "\"covers\":\"holds for runs that end, unless the left one faults",
     ENDINGS("side fails side idle", "unless:left")},
    {RELATES(FAILS, IDLES), "\"covers\":\"holds for runs that end, unless either faults",
     ENDINGS("side fails side idle", "unless:either")},
    {RELATES(FAILS, IDLES), "\"covers\":\"holds if the left run ends without a fault",
     ENDINGS("side fails side idle", "refines")},
    {RELATES(FAILS, IDLES), "does not say what its contract does", ENDINGS("side fails side idle", "")},
    {RELATES_AS("4", "fails idle", FAILS, IDLES), "excuses a fault", ENDINGS("side fails side idle", "")},
    {RELATES_AS("4", "fails idle", FAILS, IDLES), "excuses a fault",
     ENDINGS("side fails side idle", "unless:right")},
    {RELATES("(Skip true)", SPINS), VALID, ENDINGS("side idle side spin", "unless:left")},
    {RELATES("(Skip true)", SPINS), "does not say what its contract does",
     ENDINGS("side idle side spin", "refines")},
    {RELATES_AS("4", "idle spin", "(Skip true)", SPINS), "that the right run ends",
     ENDINGS("side idle side spin", "refines")},
    {BY_CUT, "does not follow", CUT},

    {"", "hides the built-in map", "(class map) (var m:table/int)"},

    /* That a call faults outside its `requires` is taken on trust, so the verdict names the proc. */
    {"(let K (claim th)) (let NEVER (Conseq:left (Absurd (invoke ext [] [0])) (Lemma (==> (> 0 0) false)) "
     "true false))"
     "(rLink (Body K (rEmb NEVER (Absurd' (while true skip)))) K)",
     "\"name\":\"ext\"",
     "(proc ext [x] requires (> x 0)) (proc f body (invoke ext [] [0])) (proc spin body (while true skip))"
     "(theorem th side f side spin ensures false refines)"},

    /* A range is no fact about a value that is yet to be stored. */
    {"(let K (claim m)) (Link (Body K (Assign (:= y:u8 255) true)) K)", VALID,
     "(proc m [] [y:u8] body (:= y:u8 255) terminates)"},
    {"(let K (claim m)) (Link (Body K (Assign (:= y:u8 256) true) (WellFormed y:u8)) K)", "does not follow",
     "(proc m [] [y:u8] body (:= y:u8 256) terminates)"},

    /* rTrans, on premises that are closed. */
    {"(let K (contract#1 one skip true (== y 1) (effects) [])) (let RUN (Link (Body K " SETS(
         "1") ") K))"
              "(let PAIR (Weaken (rEmb RUN (Weaken (Frame' (Mirror' RUN) (== y 1)) (== y 1) (== y y'))) true "
              "(== y y')))"
              "(let ID $id:map/ref) (let MAP (Tabulate $o:ref (ite (in $o:ref alloc) $o:ref null)))"
              "(Weaken (rExists (rTrans PAIR PAIR RUN [] [] ID) [ID]) true (== y y') MAP)",
     VALID, "(proc one [] [y] body (:= y 1)) (theorem th side one side one ensures (agree y))"},
    /* Link would prove (one | two) by assuming that the middle never ends, beside a proof that it does. */
    {"(let CALL (invoke one [] [])) (let K (contract one skip true false (effects) []))"
     "(let NEVER (Call CALL K)) (let ENDS (Call (Link (Body ONE_ENDS (Skip true)) ONE_ENDS) CALL))"
     "(let ONE_ENDS (contract#1 one skip true true (effects) []))"
     "(rTrans (rEmb (Skip true) (Mirror' NEVER)) (rEmb NEVER (Skip' false)) ENDS [] [] $id:map/ref)",
     "recursive hypothesis", "(proc one body skip) (theorem th side one side one ensures false)"},
};

START_TEST(relcheck_gives_the_verdict)
{
    g_autoptr(GBytes) bytes = certificate_of(certificates[_i][2], certificates[_i][0]);
    assert_verdict(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), certificates[_i][1]);
}
END_TEST

static void wrong_rule(Relcert__Certificate *c)
{
    c->derivation->steps[0]->rule = (Relcert__Rule)RULE_FIELD_UPD;
}

static void forward_premise(Relcert__Certificate *c)
{
    c->derivation->steps[1]->premises[0] = 3;
}

static void own_premise(Relcert__Certificate *c)
{
    c->derivation->steps[1]->premises[0] = 2;
}

static void unfinished(Relcert__Certificate *c)
{
    c->derivation->proofs[0]--;
}

static void without_proofs(Relcert__Certificate *c)
{
    c->derivation->n_proofs = 0;
}

/* The statement now says that the result is not 1. */
static void other_statement(Relcert__Certificate *c)
{
    const Relcert__Declaration *proc = c->statement->declarations[1];
    c->statement->terms[proc->ensures[0] - 1]->op = (Relcert__Op)OP_NE;
}

static const struct {
    void (*edit)(Relcert__Certificate *c);
    const char *reason;
} edits[] = {
    {wrong_rule, "no field or cell"},         {forward_premise, "does not come before it"},
    {own_premise, "does not come before it"}, {unfinished, "about other procs"},
    {without_proofs, "it has no proof"},      {other_statement, "another postcondition"},
};

START_TEST(an_edited_certificate_is_invalid)
{
    g_autoptr(GBytes) honest = certificate_of(ONE, HONEST);
    Relcert__Certificate *c =
        relcert__certificate__unpack(NULL, g_bytes_get_size(honest), g_bytes_get_data(honest, NULL));
    edits[_i].edit(c);
    g_autofree uint8_t *bytes = g_malloc(relcert__certificate__get_packed_size(c));
    assert_verdict(bytes, relcert__certificate__pack(c, bytes), edits[_i].reason);
    relcert__certificate__free_unpacked(c, NULL);
}
END_TEST

#define NEVER "(rAbsurd (body m) (body m))"
#define EMPTY(body) "(proc m body " body ") (theorem th side m side m requires false ensures false"
#define BESIDE(step) "(rLink (Weaken (rConj " NEVER step ") false false) (claim th))"
#define UNARY "(Absurd (body m))"

/* Each uses one thing that version 1 does not have, but for the first. */
static const char *const versions[][2] = {
    {EMPTY("skip") ")", BESIDE(NEVER)},
    {"(var x:u8)", ""},
    {"(var x:table/int)", ""},
    {"(function f:int [x] body (bit_and x x))", ""},
    {EMPTY("skip") " refines)",
     "(Weaken (rLink " NEVER " (contract#1 m m false false (effects) [])) false false)"},
    {EMPTY("skip") " unless:left)", "(rLink " NEVER " (contract m m false false (effects) []))"},
    {EMPTY("skip") ")", "(rLink " NEVER " (contract#2 m m false false (effects) []))"},
    {EMPTY("skip") ")", "(rLink (Weaken (rFrame " NEVER " (== (bit_or 1 1) 1)) false false) (claim th))"},
    {EMPTY("skip") ")", "(rLink (Weaken (rFrame " NEVER " b) false false (Lemma#4 true)) (claim th))"},
    {EMPTY("skip") ")", BESIDE("(rWeave " NEVER " (Mirror' " UNARY ") (sync (body m)))")},
    {EMPTY("(while false skip)") ")",
     "(let NO (&& false (&& (&& false true) (== 0 $v)))) (let J (&& false (&& false false (! true))))"
     "(let ALONE (Weaken (Absurd' skip) NO (&& false (&& (<= 0 $v) (< 0 $v)))))"
     "(let LOOP (rWh (Weaken (rAbsurd skip skip) J false) ALONE (Lemma (==> false (|| (== false false) (&& "
     "false true)))) "
     "false (effects) false false false true 0 $v))"
     "(rLink (Body (claim th) LOOP) (claim th))"},
    {EMPTY("(invoke m [] [])") ")",
     "(let K (contract skip m false false (effects) [])) (let CALL (invoke m [] []))"
     "(let PAIR (rCall (rLink (rVar (rCall skip CALL K) skip (source [])) K) skip CALL))"
     "(rLink (rVar (rSeq (rAbsurd CALL skip) PAIR) (source []) (source [])) (claim th))"},
    {EMPTY("skip") ")", BESIDE("(rLocEq " NEVER UNARY " [] [])")},
    {EMPTY("skip") ")", BESIDE("(rLocEq (rAbsurd:right (body m) (body m)) " UNARY " [] [])")},
};

START_TEST(version_2_is_written_and_needed_just_for_what_is_new)
{
    size_t size;
    g_autofree uint8_t *bytes =
        g_bytes_unref_to_data(certificate_of(versions[_i][0], versions[_i][1]), &size);
    ck_assert_int_eq(bytes[1], _i ? 2 : 1);
    assert_verdict(bytes, size, VALID);
    bytes[1] = _i ? 1 : 2;
    assert_verdict(bytes, size, _i ? "its format version does not have" : VALID);
}
END_TEST

START_TEST(every_truncation_is_invalid)
{
    g_autoptr(GBytes) honest = certificate_of(ONE, HONEST);
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(honest, &size);
    for (size_t kept = 0; kept <= size; kept++) {
        Kernel *k = kernel_new();
        ck_assert_int_eq(certificate_replay(k, bytes, kept, &(Replay){0}), kept == size);
        kernel_free(k);
    }
    assert_verdict(bytes, size - 1, "invalid");
}
END_TEST

Suite *forgery_suite(void)
{
    Suite *suite = suite_create("forgery");
    TCase *tests = tcase_create("certificates");
    tcase_add_loop_test(tests, relcheck_gives_the_verdict, 0, G_N_ELEMENTS(certificates));
    tcase_add_loop_test(tests, an_edited_certificate_is_invalid, 0, G_N_ELEMENTS(edits));
    tcase_add_loop_test(tests, version_2_is_written_and_needed_just_for_what_is_new, 0,
                        G_N_ELEMENTS(versions));
    tcase_add_test(tests, every_truncation_is_invalid);
    suite_add_tcase(suite, tests);
    return suite;
}
