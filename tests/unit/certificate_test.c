/* The reader of certificates, on a small sound one that each test breaks in one way. */
#include <check.h>
#include <glib.h>
#include <string.h>

#include "checker/certificate/certificate.h"
#include "proto/certificate.pb-c.h"

enum { NAME_X = 1, NAME_P, NAME_ZERO, NAME_LEMMA };
enum { TERM_X = 1, TERM_ZERO, TERM_ASSIGN, TERM_TRUE };

/* var x: int; proc p() { x := 0; }, and two lemmas that nothing needs. */
static struct {
    ProtobufCBinaryData names[4];
    Relcert__Type type;
    Relcert__Term terms[4];
    Relcert__Declaration global, proc;
    Relcert__Step steps[2];
    Relcert__Statement statement;
    Relcert__Derivation derivation;
    Relcert__Certificate certificate;
} draft;
static Kernel *k;
static Replay replay;

static ProtobufCBinaryData binary(const char *text)
{
    return (ProtobufCBinaryData){.len = strlen(text), .data = (uint8_t *)text};
}

static void draft_statement(void)
{
    static uint32_t operands[2];
    static Relcert__Type *types[] = {&draft.type};
    static Relcert__Term *terms[] = {&draft.terms[0], &draft.terms[1], &draft.terms[2]};
    static Relcert__Declaration *declarations[] = {&draft.global, &draft.proc};
    relcert__type__init(&draft.type);
    draft.type.kind = RELCERT__TYPE_KIND__TYPE_INT;
    draft.terms[0].op = RELCERT__OP__OP_NAME;
    draft.terms[0].name = NAME_X;
    draft.terms[0].type = 1;
    draft.terms[1].op = RELCERT__OP__OP_NUMBER;
    draft.terms[1].name = NAME_ZERO;
    draft.terms[2].op = RELCERT__OP__OP_ASSIGN;
    draft.terms[2].children = memcpy(operands, (uint32_t[]){TERM_X, TERM_ZERO}, sizeof operands);
    draft.terms[2].n_children = 2;
    relcert__declaration__init(&draft.global);
    draft.global.kind = RELCERT__DECLARATION_KIND__DECLARE_GLOBAL;
    draft.global.name = NAME_X;
    draft.global.type = 1;
    relcert__declaration__init(&draft.proc);
    draft.proc.kind = RELCERT__DECLARATION_KIND__DECLARE_PROC;
    draft.proc.name = NAME_P;
    draft.proc.body = TERM_ASSIGN;
    relcert__statement__init(&draft.statement);
    draft.statement.types = types;
    draft.statement.n_types = G_N_ELEMENTS(types);
    draft.statement.terms = terms;
    draft.statement.n_terms = G_N_ELEMENTS(terms);
    draft.statement.declarations = declarations;
    draft.statement.n_declarations = G_N_ELEMENTS(declarations);
}

static void draft_derivation(void)
{
    static uint32_t formula[] = {TERM_TRUE}, first[] = {1};
    static Relcert__Term *terms[] = {&draft.terms[3]};
    static Relcert__Step *steps[] = {&draft.steps[0], &draft.steps[1]};
    draft.terms[3].op = RELCERT__OP__OP_TRUE;
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        relcert__step__init(steps[i]);
        steps[i]->rule = RELCERT__RULE__RULE_LEMMA;
        steps[i]->name = NAME_LEMMA;
        steps[i]->arguments = formula;
        steps[i]->n_arguments = 1;
    }
    draft.steps[1].premises = first;
    draft.steps[1].n_premises = 1;
    draft.steps[1].nonlinear = true;
    relcert__derivation__init(&draft.derivation);
    draft.derivation.terms = terms;
    draft.derivation.n_terms = G_N_ELEMENTS(terms);
    draft.derivation.steps = steps;
    draft.derivation.n_steps = G_N_ELEMENTS(steps);
}

static void set_up(void)
{
    const char *const names[] = {"x", "p", "0", "truth, line 1"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        draft.names[i] = binary(names[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(draft.terms); i++)
        relcert__term__init(&draft.terms[i]);
    draft_statement();
    draft_derivation();
    relcert__certificate__init(&draft.certificate);
    draft.certificate.version = FORMAT_VERSION;
    draft.certificate.names = draft.names;
    draft.certificate.n_names = G_N_ELEMENTS(names);
    draft.certificate.statement = &draft.statement;
    draft.certificate.derivation = &draft.derivation;
}

static void tear_down(void)
{
    kernel_free(k);
    k = NULL;
}

static GByteArray *packed(void)
{
    GByteArray *bytes = g_byte_array_new();
    g_byte_array_set_size(bytes, relcert__certificate__get_packed_size(&draft.certificate));
    relcert__certificate__pack(&draft.certificate, bytes->data);
    return bytes;
}

static bool accepts(const void *bytes, size_t size)
{
    kernel_free(k);
    k = kernel_new();
    return certificate_replay(k, bytes, size, &replay);
}

static void assert_bytes_refused(const void *bytes, size_t size, const char *reason)
{
    ck_assert_msg(!accepts(bytes, size), "accepted, but should fail with: %s", reason);
    ck_assert_msg(strstr(k->failure, reason), "\"%s\" does not say \"%s\"", k->failure, reason);
}

/* Checks the draft as the test has left it, and then restores it. */
static void assert_refused(const char *reason)
{
    g_autoptr(GByteArray) bytes = packed();
    assert_bytes_refused(bytes->data, bytes->len, reason);
    set_up();
}

START_TEST(a_sound_certificate_is_replayed)
{
    g_autoptr(GByteArray) bytes = packed();
    ck_assert_msg(accepts(bytes->data, bytes->len), "%s", k->failure);
    ck_assert_str_eq(replay.statement, "// relcert statement\n\nvar x: int;\n\nproc p() {\n  x := 0;\n}\n");
    ck_assert_uint_eq(replay.claim_count, 0);
    ck_assert_uint_eq(replay.step_count, 2);
    ck_assert_ptr_eq(replay.steps[1].premises[0], replay.conclusions[0]);
    ck_assert_str_eq(k->lemmas->name, "truth, line 1");
    ck_assert(k->lemmas->theory.nonlinear && !k->lemmas->theory.quantified);
}
END_TEST

START_TEST(the_empty_statement_has_a_text)
{
    ck_assert(accepts("\x08\x01\x1a\x00\x22\x00", 6));
    ck_assert_str_eq(replay.statement, "// relcert statement\n");
}
END_TEST

START_TEST(every_truncation_is_refused)
{
    g_autoptr(GByteArray) bytes = packed();
    for (size_t size = 0; size < bytes->len; size++)
        assert_bytes_refused(bytes->data, size, size < 2 ? "not a certificate" : "truncated");
}
END_TEST

#define BYTES(text) text, sizeof(text) - 1
static const struct {
    const char *bytes;
    size_t size;
    const char *reason;
} malformed[] = {
    {BYTES("proc p() { }"), "not a certificate"},
    {BYTES("\x08\x00\x1a\x00\x22\x00"), "not a certificate"},
    {BYTES("\x08\x03\x1a\x00\x22\x00"), "newer format version"},
    {BYTES("\x08\x03 anything at all"), "newer format version"},
    {BYTES("\x08\x80\x01\x1a\x00\x22\x00"), "newer format version"},
    {BYTES("\x08\x01\x1a\x00\x22\x00\x00"), "truncated or damaged"},
    {BYTES("\x08\x01\x1a\x00\x22\x00\x78\x01"), "unknown field 15"},
    {BYTES("\x08\x01\x1a\x00\x22\x00\x08\x02"), "usual encoding"},         /* a second version */
    {BYTES("\x08\x01\x1a\x00\x22\x00\x12\x01x"), "usual encoding"},        /* a trailing name */
    {BYTES("\x08\x01\x22\x00\x1a\x00"), "usual encoding"},                 /* out of order */
    {BYTES("\x08\x01\x1a\x00\x1a\x02\x0a\x00\x22\x00"), "usual encoding"}, /* two statements */
    {BYTES("\x08\x01\x1a\x04\x0a\x02\x08\x00\x22\x00"), "usual encoding"}, /* a zero written out */
    {BYTES("\x08\x01\x1a\x08\x0a\x06\x08\x81\x80\x80\x80\x10\x22\x00"), "usual encoding"}, /* 2^32 + 1 */
};

START_TEST(malformed_bytes_are_refused)
{
    assert_bytes_refused(malformed[_i].bytes, malformed[_i].size, malformed[_i].reason);
}
END_TEST

START_TEST(an_unknown_field_is_refused_in_every_message)
{
    Relcert__Binder binder = RELCERT__BINDER__INIT, *binders[] = {&binder};
    ProtobufCMessageUnknownField field = {.tag = 99, .len = 1, .data = (uint8_t[]){1}};
    ProtobufCMessage *const messages[] = {
        &draft.certificate.base, &draft.statement.base, &draft.derivation.base,
        &draft.type.base,        &draft.terms[2].base,  &draft.terms[3].base,
        &draft.proc.base,        &draft.steps[1].base,  &binder.base};
    for (size_t i = 0; i < G_N_ELEMENTS(messages); i++) {
        draft.proc.locals = binders;
        draft.proc.n_locals = 1;
        messages[i]->unknown_fields = &field;
        messages[i]->n_unknown_fields = 1;
        assert_refused("unknown field 99");
    }
}
END_TEST

START_TEST(unknown_enum_values_are_refused)
{
    for (TypeKind kind = TYPE_COMMAND; kind <= TYPE_SYNTAX; kind++) {
        draft.type.kind = (int)kind;
        assert_refused("type 1: unknown kind");
    }
    const int beyond[] = {-1, 1000};
    for (size_t i = 0; i < G_N_ELEMENTS(beyond); i++) {
        draft.type.kind = beyond[i];
        assert_refused("type 1: unknown kind");
        draft.global.kind = beyond[i];
        assert_refused("declaration 1: unknown kind");
        draft.terms[3].op = beyond[i];
        assert_refused("term 4: unknown operator");
        draft.terms[3].side = beyond[i];
        assert_refused("term 4: unknown side");
        draft.steps[0].rule = beyond[i];
        assert_refused("unknown rule");
        draft.steps[0].side = beyond[i];
        assert_refused("unknown side");
    }
    draft.type.kind = (int)TYPE_COMMAND;
    assert_refused("unknown kind");
    draft.terms[3].op = (int)OP_COUNT;
    assert_refused("unknown operator");
    draft.terms[3].op = RELCERT__OP__OP_UNSPECIFIED;
    assert_refused("unknown operator");
    draft.steps[0].rule = (int)RULE_COUNT;
    assert_refused("unknown rule");
    draft.steps[0].rule = RELCERT__RULE__RULE_UNSPECIFIED;
    assert_refused("unknown rule");
}
END_TEST

START_TEST(a_field_that_the_kind_does_not_use_is_refused)
{
    uint32_t terms[] = {TERM_X, TERM_X, TERM_X};
    draft.type.name = NAME_X;
    assert_refused("and ranges have names");
    draft.type.kind = RELCERT__TYPE_KIND__TYPE_CLASS;
    draft.type.name = NAME_X;
    draft.type.element = 1;
    assert_refused("does not use");
    draft.proc.refines = true;
    assert_refused("cannot have");
    draft.proc.unless = 1;
    assert_refused("cannot have");
    draft.terms[3].number = 1;
    assert_refused("does not use");
    draft.proc.type = 1;
    assert_refused("wrong signature");
    draft.global.body = TERM_ZERO;
    assert_refused("cannot have");
    draft.global.terminates = true;
    assert_refused("cannot have");
    draft.proc.measure = TERM_X;
    assert_refused("cannot have");
    draft.proc.sides = terms;
    draft.proc.n_sides = 2;
    assert_refused("cannot have");
    draft.proc.reads = terms;
    draft.proc.n_reads = 2;
    assert_refused("each of its sides");
    draft.proc.writes = terms;
    draft.proc.n_writes = 3;
    assert_refused("more than two sides");
    draft.steps[0].rule = RELCERT__RULE__RULE_SKIP;
    assert_refused("and no other step");
    draft.steps[1].rule = RELCERT__RULE__RULE_CHAIN;
    draft.steps[1].name = 0;
    assert_refused("and no other step");
}
END_TEST

START_TEST(references_point_backwards)
{
    draft.terms[2].children[1] = TERM_ASSIGN;
    assert_refused("term 3: it refers to term 3, which does not come before it");
    draft.terms[2].children[1] = 0;
    assert_refused("term 3: a term is missing");
    draft.terms[0].name = 5;
    assert_refused("refers to name 5");
    draft.terms[0].type = UINT32_MAX;
    assert_refused("refers to type 4294967295");
    draft.type.kind = RELCERT__TYPE_KIND__TYPE_ARRAY;
    draft.type.element = 1;
    assert_refused("type 1: it refers to type 1");
    draft.proc.body = TERM_TRUE;
    assert_refused("declaration 2 \"p\": it refers to term 4");
    draft.steps[1].premises = (uint32_t[]){2};
    assert_refused("step 2 (Lemma) \"truth, line 1\": it refers to step 2");
    draft.steps[0].name = 0;
    assert_refused("step 1 (Lemma): a lemma, and no other step, has a name");
}
END_TEST

/* With it, `elems` would range over cells that no reader of the statement knows of. */
START_TEST(an_array_type_that_is_not_printed_is_refused)
{
    Relcert__Type array = RELCERT__TYPE__INIT;
    array.kind = RELCERT__TYPE_KIND__TYPE_ARRAY;
    array.element = 1;
    draft.statement.types = (Relcert__Type *[]){&draft.type, &array};
    draft.statement.n_types = 2;
    assert_refused("the type int[] occurs in no declaration");
}
END_TEST

START_TEST(a_fresh_variable_is_never_read)
{
    draft.terms[3].op = RELCERT__OP__OP_FRESH;
    draft.terms[3].number = 1;
    draft.terms[3].type = 1;
    assert_refused("fresh variable");
}
END_TEST

START_TEST(names_are_bounded_and_hold_no_nul)
{
    draft.names[0] = (ProtobufCBinaryData){.len = 3, .data = (uint8_t *)"x\0y"};
    assert_refused("name 1: it holds a NUL");

    g_autofree char *name = g_strnfill(MAX_NAME_BYTES + 1, 'n');
    draft.names[NAME_LEMMA - 1] = binary(name);
    assert_refused("name 4: a name or numeral is longer than 4096 bytes");

    draft.names[NAME_LEMMA - 1] = binary(name + 1);
    g_autoptr(GByteArray) bytes = packed();
    ck_assert_msg(accepts(bytes->data, bytes->len), "%s", k->failure);
    draft.steps[1].premises = (uint32_t[]){2};
    assert_refused("does not come before it"); /* the name leaves room for the cause */
}
END_TEST

START_TEST(each_claim_needs_its_own_proof)
{
    draft.proc.terminates = true;
    assert_refused("declaration 2 \"p\": it has no proof");

    const struct {
        uint32_t step;
        const char *reason;
    } proofs[] = {{0, "it has no proof"}, {3, "refers to step 3"}, {1, "declaration 2 \"p\": "}};
    for (size_t i = 0; i < G_N_ELEMENTS(proofs); i++) {
        draft.proc.terminates = true;
        draft.derivation.proofs = (uint32_t[]){proofs[i].step};
        draft.derivation.n_proofs = 1;
        assert_refused(proofs[i].reason);
    }
    draft.derivation.proofs = (uint32_t[]){1};
    draft.derivation.n_proofs = 1;
    assert_refused("more proofs than the statement needs");
}
END_TEST

static void confirm_at_once(Check *check)
{
    ck_assert(!check->replayed);
    check->last_query->reply.answer = ANSWER_UNSAT;
}

static Verdict verdict_with(void (*on_query)(Check *check))
{
    g_autoptr(GByteArray) bytes = packed();
    Check check = {.on_query = on_query};
    check_replay(&check, bytes->data, bytes->len);
    ck_assert_ptr_nonnull(check.queries);
    check_conclude(&check);
    kernel_free(check.kernel);
    return check.verdict;
}

START_TEST(a_verdict_needs_the_whole_replay_and_every_answer)
{
    ck_assert_int_eq(verdict_with(confirm_at_once), VERDICT_VALID);
    ck_assert_int_eq(verdict_with(NULL), VERDICT_UNDECIDED);
    draft.proc.terminates = true; /* a claim without a proof, which is found after the last lemma */
    ck_assert_int_eq(verdict_with(confirm_at_once), VERDICT_INVALID);
}
END_TEST

START_TEST(a_file_past_the_size_limit_is_refused)
{
    uint8_t *bytes = g_malloc0(MAX_CERTIFICATE_BYTES + 1);
    bytes[0] = 0x08;
    bytes[1] = FORMAT_VERSION;
    assert_bytes_refused(bytes, MAX_CERTIFICATE_BYTES + 1, "past the limit");
    g_free(bytes);
}
END_TEST

/* Merging n statements of one type each copies n * n / 2 pointers. */
START_TEST(decoding_counts_against_the_memory_limit)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_byte_array_append(bytes, (const uint8_t *)"\x08\x01", 2);
    for (size_t i = 0; i < 10000; i++)
        g_byte_array_append(bytes, (const uint8_t *)"\x1a\x02\x0a\x00", 4);
    k = kernel_new();
    k->max_bytes = 16 << 20;
    ck_assert(!certificate_replay(k, bytes->data, bytes->len, &replay));
    ck_assert_ptr_nonnull(strstr(k->failure, "limit on memory"));
}
END_TEST

/* "RULE_R_LOC_EQ" and "rLocEq" are the same but for the prefix, case and underscores. */
static char *letters_of(const char *name)
{
    g_auto(GStrv) words = g_strsplit(name, "_", -1);
    g_autofree char *joined = g_strjoinv("", words);
    return g_ascii_strdown(joined, -1);
}

START_TEST(the_schema_numbers_operators_and_rules_as_the_kernel_does)
{
    ck_assert_uint_eq(relcert__op__descriptor.n_values, OP_COUNT);
    for (int op = 1; op < OP_COUNT; op++)
        ck_assert_str_eq(protobuf_c_enum_descriptor_get_value(&relcert__op__descriptor, op)->name +
                             strlen("OP_"),
                         operators[op].name);
    ck_assert_uint_eq(relcert__rule__descriptor.n_values, RULE_COUNT);
    for (int rule = 1; rule < RULE_COUNT; rule++) {
        const char *name = protobuf_c_enum_descriptor_get_value(&relcert__rule__descriptor, rule)->name;
        g_autofree char *in_schema = letters_of(name + strlen("RULE_"));
        g_autofree char *in_kernel = letters_of(rule_name(rule));
        ck_assert_str_eq(in_schema, in_kernel);
    }
}
END_TEST

#define SAME_NUMBER(schema, value) ck_assert_int_eq(RELCERT__##schema##__##value, value)

START_TEST(the_schema_numbers_kinds_and_sides_as_the_kernel_does)
{
    SAME_NUMBER(TYPE_KIND, TYPE_BOOL);
    SAME_NUMBER(TYPE_KIND, TYPE_INT);
    SAME_NUMBER(TYPE_KIND, TYPE_REGION);
    SAME_NUMBER(TYPE_KIND, TYPE_CLASS);
    SAME_NUMBER(TYPE_KIND, TYPE_ARRAY);
    SAME_NUMBER(TYPE_KIND, TYPE_DATA);
    SAME_NUMBER(TYPE_KIND, TYPE_REFERENCE);
    SAME_NUMBER(TYPE_KIND, TYPE_NULL);
    SAME_NUMBER(TYPE_KIND, TYPE_MAP);
    SAME_NUMBER(TYPE_KIND, TYPE_CELLS);
    SAME_NUMBER(TYPE_KIND, TYPE_TABLE);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_CLASS);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_DATATYPE);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_CONSTRUCTOR);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_GLOBAL);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_FUNCTION);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_RELATION);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_AXIOM);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_PROC);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_THEOREM);
    SAME_NUMBER(DECLARATION_KIND, DECLARE_HYPOTHESIS);
    ck_assert_int_eq(RELCERT__SIDE__SIDE_LEFT, LEFT);
    ck_assert_int_eq(RELCERT__SIDE__SIDE_RIGHT, RIGHT);
}
END_TEST

Suite *certificate_suite(void)
{
    TCase *tests = tcase_create("certificate");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_sound_certificate_is_replayed);
    tcase_add_test(tests, the_empty_statement_has_a_text);
    tcase_add_test(tests, every_truncation_is_refused);
    tcase_add_loop_test(tests, malformed_bytes_are_refused, 0, G_N_ELEMENTS(malformed));
    tcase_add_test(tests, an_unknown_field_is_refused_in_every_message);
    tcase_add_test(tests, unknown_enum_values_are_refused);
    tcase_add_test(tests, a_field_that_the_kind_does_not_use_is_refused);
    tcase_add_test(tests, references_point_backwards);
    tcase_add_test(tests, an_array_type_that_is_not_printed_is_refused);
    tcase_add_test(tests, a_fresh_variable_is_never_read);
    tcase_add_test(tests, names_are_bounded_and_hold_no_nul);
    tcase_add_test(tests, each_claim_needs_its_own_proof);
    tcase_add_test(tests, a_verdict_needs_the_whole_replay_and_every_answer);
    tcase_add_test(tests, a_file_past_the_size_limit_is_refused);
    tcase_add_test(tests, decoding_counts_against_the_memory_limit);
    tcase_add_test(tests, the_schema_numbers_operators_and_rules_as_the_kernel_does);
    tcase_add_test(tests, the_schema_numbers_kinds_and_sides_as_the_kernel_does);
    Suite *suite = suite_create("certificate");
    suite_add_tcase(suite, tests);
    return suite;
}
