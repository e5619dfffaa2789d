/* The acceptance cases: those in errors/ fail at the marked line, and all others survive the round trip. */
#include <glob.h>
#include <string.h>

#include "tests/unit/front_support.h"

static void check_case(const char *path)
{
    if (!strstr(path, "/errors/")) {
        front_assert_round_trip(front_load_file(path));
        return;
    }
    const char *text = front_read(path);
    const char *mark = strstr(text, "// error");
    ck_assert_msg(mark, "%s marks no line", path);
    unsigned line = 1;
    for (; text < mark; text++)
        line += *text == '\n';
    const char *errors = errors_of(path);
    ck_assert_msg(g_str_has_prefix(errors, kept(g_strdup_printf("%s:%u:", path, line))), "%s", errors);
}

START_TEST(each_case_loads_or_fails_as_marked)
{
    glob_t found;
    ck_assert_int_eq(glob("tests/inputs/cases/*/*.rel", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check_case(found.gl_pathv[i]);
    globfree(&found);
}
END_TEST

/* Each line has the SHA-256 of what the first release printed as a file's statement, and then the file. */
START_TEST(files_of_the_first_release_keep_their_statements)
{
    char **lines = g_strsplit(front_read("tests/inputs/front/statements.txt"), "\n", -1);
    ck_assert_uint_gt(g_strv_length(lines), 1);
    for (char **line = lines; **line; line++) {
        const char *path = strchr(*line, ' ') + 1;
        const char *digest =
            kept(g_compute_checksum_for_string(G_CHECKSUM_SHA256, statement_of(front_load_file(path)), -1));
        ck_assert_msg(g_str_has_prefix(*line, digest), "the statement of %s has changed", path);
    }
    g_strfreev(lines);
}
END_TEST

Suite *front_cases_suite(void)
{
    Suite *suite = suite_create("front_cases");
    TCase *tests = front_case(suite, "cases");
    tcase_add_test(tests, each_case_loads_or_fails_as_marked);
    tcase_add_test(tests, files_of_the_first_release_keep_their_statements);
    return suite;
}
