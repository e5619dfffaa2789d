/* The writer of certificates. */
#include <check.h>

#include "checker/certificate/certificate.h"
#include "proto/certificate.pb-c.h"
#include "prover/record/certificate.h"

/* proc p() terminates { skip; }: one claim. The writer does not care what its proof concludes. */
static Kernel *kernel_with_a_claim(void)
{
    Kernel *k = kernel_new();
    Declaration *proc = statement_declare(k, DECLARE_PROC, "p", NULL, NO_TERMS, NO_TERMS);
    proc->body = term_constant(k, OP_SKIP);
    proc->clauses.terminates = true;
    statement_seal(k);
    return k;
}

/* A lemma step about `n == n`, from up to two premises. */
static const Proof *lemma(Kernel *k, const char *name, uint32_t n, const Proof *first, const Proof *second)
{
    struct {
        Proof proof;
        const Proof *premises[2];
        const Term *formula;
    } *made = kernel_allocate(k, sizeof *made);
    made->premises[0] = first;
    made->premises[1] = second;
    made->formula = TERM(k, OP_EQ, term_number(k, n), term_number(k, n));
    made->proof = (Proof){.step = {.rule = RULE_LEMMA, .name = name, .arguments = {&made->formula, 1, 0}},
                          .premises = made->premises,
                          .premise_count = (first != NULL) + (second != NULL)};
    return &made->proof;
}

static Relcert__Certificate *written(Kernel *k, const Proof *proof)
{
    g_autoptr(GBytes) bytes = certificate_serialise(k, &proof);
    kernel_free(k);
    return relcert__certificate__unpack(NULL, g_bytes_get_size(bytes), g_bytes_get_data(bytes, NULL));
}

START_TEST(equal_steps_are_written_once_and_unused_ones_not_at_all)
{
    Kernel *k = kernel_with_a_claim();
    lemma(k, "unused", 9, NULL, NULL);
    const Proof *twins = lemma(k, "b", 1, lemma(k, "a", 1, NULL, NULL), lemma(k, "a", 1, NULL, NULL));
    Relcert__Certificate *certificate = written(k, lemma(k, "c", 1, twins, lemma(k, "other", 1, NULL, NULL)));
    const Relcert__Derivation *derivation = certificate->derivation;
    ck_assert_uint_eq(derivation->n_steps, 4);
    ck_assert_uint_eq(derivation->n_terms, 2);
    ck_assert_mem_eq(derivation->steps[1]->premises, ((uint32_t[]){1, 1}), 2 * sizeof(uint32_t));
    ck_assert_mem_eq(derivation->steps[3]->premises, ((uint32_t[]){2, 3}), 2 * sizeof(uint32_t));
    ck_assert_uint_eq(derivation->n_proofs, 1);
    ck_assert_uint_eq(derivation->proofs[0], 4);
    relcert__certificate__free_unpacked(certificate, NULL);
}
END_TEST

START_TEST(the_bytes_do_not_depend_on_the_order_of_making)
{
    GBytes *bytes[2];
    for (uint32_t first = 0; first < 2; first++) {
        Kernel *k = kernel_with_a_claim();
        const Proof *premises[2];
        premises[first] = lemma(k, "premise", first, NULL, NULL);
        premises[!first] = lemma(k, "premise", !first, NULL, NULL);
        const Proof *proof = lemma(k, "goal", 2, premises[0], premises[1]);
        bytes[first] = certificate_serialise(k, &proof);
        kernel_free(k);
    }
    ck_assert(g_bytes_equal(bytes[0], bytes[1]));
    g_bytes_unref(bytes[0]);
    g_bytes_unref(bytes[1]);
}
END_TEST

START_TEST(a_deep_and_shared_derivation_is_walked_once)
{
    enum { DEPTH = 100000 };
    Kernel *k = kernel_with_a_claim();
    const Proof *proof = NULL;
    for (size_t i = 0; i < DEPTH; i++)
        proof = lemma(k, "again", 0, proof, proof);
    Relcert__Certificate *certificate = written(k, proof);
    ck_assert_uint_eq(certificate->derivation->n_steps, DEPTH);
    relcert__certificate__free_unpacked(certificate, NULL);
}
END_TEST

START_TEST(the_reader_gets_the_same_statement_and_tags)
{
    Kernel *k = kernel_new();
    const Type *integer = type_basic(k, TYPE_INT);
    const Type *array = type_of(k, TYPE_ARRAY, integer); /* it has the first tag, but is declared later */
    const Type *node = type_named(k, TYPE_CLASS, "Node");
    const Term *x = term_name(k, "x", integer), *p = term_name(k, "p", node);
    statement_declare(k, DECLARE_CLASS, "Node", node, (Terms){&x, 1, 0}, NO_TERMS);
    statement_declare(k, DECLARE_GLOBAL, "p", node, NO_TERMS, NO_TERMS);
    statement_declare(k, DECLARE_GLOBAL, "cells", array, NO_TERMS, NO_TERMS);
    Declaration *get = statement_declare(k, DECLARE_PROC, "get", NULL, NO_TERMS, (Terms){&x, 1, 0});
    terms_push(k, &get->clauses.ensures, TERM(k, OP_GT, x, term_number(k, 0)));
    get->clauses.reads[LEFT] = TERM(k, OP_LIST, p);
    Declaration *pair = statement_declare(k, DECLARE_HYPOTHESIS, "pair", NULL, NO_TERMS, NO_TERMS);
    FOR_SIDES(side) {
        pair->sides[side] = term_make(k, (Head){.op = OP_ROUTINE, .name = get->name}, NO_TERMS);
        pair->clauses.writes[side] = term_list(k, OP_LIST, (Terms){&p, side, 0});
    }
    terms_push(k, &pair->clauses.requires, TERM(k, OP_AGREE, p));
    pair->clauses.terminates = true;
    statement_seal(k);
    Text text = {0};
    print_statement(k, &text);

    g_autoptr(GBytes) bytes = certificate_serialise(k, NULL);
    Kernel *reader = kernel_new();
    Replay replay;
    bool accepted =
        certificate_replay(reader, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), &replay);
    ck_assert_msg(accepted, "%s", reader->failure);
    ck_assert_str_eq(replay.statement, text.bytes);
    ck_assert_uint_eq(type_named(reader, TYPE_CLASS, "Node")->tag, 2);
    kernel_free(reader);
    kernel_free(k);
}
END_TEST

Suite *record_suite(void)
{
    TCase *tests = tcase_create("record");
    tcase_add_test(tests, equal_steps_are_written_once_and_unused_ones_not_at_all);
    tcase_add_test(tests, the_bytes_do_not_depend_on_the_order_of_making);
    tcase_add_test(tests, a_deep_and_shared_derivation_is_walked_once);
    tcase_add_test(tests, the_reader_gets_the_same_statement_and_tags);
    Suite *suite = suite_create("record");
    suite_add_tcase(suite, tests);
    return suite;
}
