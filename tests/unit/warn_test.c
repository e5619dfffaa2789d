/* Each paragraph of a file in tests/cases/warnings, put after the file's first, is an input. Its `// warns:` comments
 * have a part of each warning that it must get, in order, and it must get no other. */
#include <string.h>

#include "prover/warn/warn.h"
#include "tests/unit/front_support.h"

static const char *const files[] = {"uncompared", "endless", "reads"};
static const char MARK[] = "// warns: ";

static void collect(void *messages, Place place, const char *message)
{
    ck_assert_ptr_nonnull(place.source);
    g_ptr_array_add(messages, g_strdup(message));
}

static void check_input(const char *text)
{
    g_autoptr(GPtrArray) messages = g_ptr_array_new_with_free_func(g_free);
    program_warn((Program *)front_load_text(text), collect, messages);
    guint count = 0;
    for (const char *at = text; (at = strstr(at, MARK)); count++) {
        at += strlen(MARK);
        ck_assert_msg(count < messages->len, "a warning is missing for\n%.1500s", text);
        front_assert_contains(messages->pdata[count], kept(g_strndup(at, strcspn(at, "\n"))));
    }
    ck_assert_msg(count == messages->len, "needless: %s\n%.1500s", (char *)messages->pdata[count], text);
}

START_TEST(each_input_gets_its_warnings_and_no_other)
{
    g_auto(GStrv) paragraphs =
        g_strsplit(front_read(kept(g_strdup_printf("tests/cases/warnings/%s.txt", files[_i]))), "\n\n", -1);
    ck_assert_uint_gt(g_strv_length(paragraphs), 1);
    for (char **input = paragraphs + 1; *input; input++)
        check_input(kept(g_strconcat(paragraphs[0], "\n", *input, NULL)));
}
END_TEST

/* Each function uses the one before it twice, so only the limits end a walk through them. */
START_TEST(a_formula_too_large_to_follow_gets_no_warning)
{
    GString *text = g_string_new("class N { v: int; } function f0(p: N): int = p.v;");
    for (int i = 1; i <= 60; i++)
        g_string_append_printf(text, "function f%d(p: N): int = f%d(p) + f%d(p);", i, i - 1, i - 1);
    g_string_append(text, "proc m(p: N) { p.v := 1; } theorem t (m | m) ensures agree(p, f60(p));");
    check_input(kept(g_string_free(text, FALSE)));
}
END_TEST

Suite *warn_suite(void)
{
    Suite *suite = suite_create("warn");
    TCase *inputs = front_case(suite, "inputs");
    tcase_add_loop_test(inputs, each_input_gets_its_warnings_and_no_other, 0, G_N_ELEMENTS(files));
    tcase_add_test(inputs, a_formula_too_large_to_follow_gets_no_warning);
    return suite;
}
