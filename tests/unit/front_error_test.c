/* Ill-formed source: each entry of rejected.txt gets its message at its place. */
#include <string.h>

#include "tests/unit/front_support.h"

#define ARROW "  -->  "

static void assert_rejected(const char *entry, const char *arrow)
{
    const char *mark = strchr(entry, '@');
    ck_assert_msg(mark && mark < arrow, "no place is marked in: %s", entry);
    const char *text = kept(g_strdup_printf("include \"prelude.rel\";\n%.*s%.*s\n", (int)(mark - entry),
                                            entry, (int)(arrow - mark - 1), mark + 1));
    const char *path = front_write(
        kept(g_strdup_printf("%.40s.rel", kept(g_uri_escape_string(entry, " ", FALSE)))), text, -1);
    const char *errors = errors_of(path);
    const char *place =
        kept(g_strdup_printf("%s:2:%ld: error: ", path, g_utf8_pointer_to_offset(entry, mark) + 1));
    ck_assert_msg(g_str_has_prefix(errors, place), "%s\nis reported as\n%s", entry, errors);
    front_assert_contains(kept(g_strndup(errors + strlen(place), strcspn(errors + strlen(place), "\n"))),
                          arrow + strlen(ARROW));
}

START_TEST(each_error_has_its_message_and_place)
{
    front_load_file(front_write("prelude.rel", front_read("tests/inputs/front/prelude.rel"), -1));
    char **lines = g_strsplit(front_read("tests/inputs/front/rejected.txt"), "\n", -1);
    unsigned entries = 0;
    for (char **line = lines; *line; line++) {
        const char *arrow = strstr(*line, ARROW);
        if (arrow) {
            assert_rejected(*line, arrow);
            entries++;
        }
    }
    g_strfreev(lines);
    ck_assert_uint_gt(entries, 0);
}
END_TEST

/* Where the front end has no check of its own, the kernel's is reported at the declaration. */
START_TEST(a_failure_of_the_kernel_has_a_place)
{
    GString *text = g_string_new("datatype T0 = C0;");
    for (unsigned i = 1; i < 100; i++)
        g_string_append_printf(text, "\ndatatype T%u = C%u(t: T%u);", i, i, i - 1);
    front_assert_contains(errors_of(front_write("a.rel", kept(g_string_free(text, FALSE)), -1)),
                          ":10: error: in T");
}
END_TEST

Suite *front_error_suite(void)
{
    Suite *suite = suite_create("front_error");
    TCase *tests = front_case(suite, "errors");
    tcase_add_test(tests, each_error_has_its_message_and_place);
    tcase_add_test(tests, a_failure_of_the_kernel_has_a_place);
    return suite;
}
