/* Files as people save them, includes, and the form of messages. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/unit/front_support.h"

static const char *const sample[] = {"// caf\u00E9", "proc p(n: int) returns (r: int) {",
                                     "\tr := n; /* \u00FF */", "}"};

static const struct {
    const char *encoding, *mark, *newline;
} savings[] = {{"UTF-8", "\uFEFF", "\n"},    {"UTF-8", "", "\r\n"},          {"UTF-8", "", "\r"},
               {"ISO-8859-1", "", "\n"},     {"UTF-16LE", "\uFEFF", "\r\n"}, {"UTF-16BE", "\uFEFF", "\n"},
               {"UTF-16LE", "", "\n"},       {"UTF-16BE", "", "\r\n"},       {"UTF-32LE", "\uFEFF", "\n"},
               {"UTF-32BE", "\uFEFF", "\n"}, {"UTF-32LE", "", "\n"},         {"UTF-32BE", "", "\n"}};

static const char *save(size_t way, const char *last_line)
{
    const char *lines =
        kept(g_strjoin(savings[way].newline, sample[0], sample[1], sample[2], sample[3], last_line, NULL));
    gsize length = 0;
    const char *bytes = kept(g_convert(kept(g_strconcat(savings[way].mark, lines, NULL)), -1,
                                       savings[way].encoding, "UTF-8", NULL, &length, NULL));
    return front_write("d\u00E9j\u00E0 vu/my file.rel", bytes, (gssize)length);
}

START_TEST(the_way_of_saving_does_not_matter)
{
    ck_assert_str_eq(statement_of(front_load_file(save(_i, NULL))),
                     statement_of(front_load_text("proc p(n: int) returns (r: int) { r := n; }\n")));
    front_assert_contains(errors_of(save(_i, "/*\u00E9*/\u00A0")),
                          "my file.rel:5:6: error: a non-breaking space (U+00A0)");
}
END_TEST

START_TEST(unmarked_utf16_may_start_with_a_long_comment_in_any_script)
{
    GString *text = g_string_new("// ");
    for (int i = 0; i < 3000; i++)
        g_string_append(text, "\u4E00\u4E16");
    g_string_append(text, "\nvar a: int;");
    gsize length = 0;
    const char *bytes = kept(g_convert(kept(g_string_free(text, FALSE)), -1, _i ? "UTF-16LE" : "UTF-16BE",
                                       "UTF-8", NULL, &length, NULL));
    ck_assert_str_eq(statement_of(front_load_file(front_write("a.rel", bytes, (gssize)length))),
                     statement_of(front_load_text("var a: int;")));
}
END_TEST

START_TEST(a_stray_character_is_named_wherever_it_stands)
{
    static const char code[] =
        "proc p(n: int) returns (r: int) ensures r == n { while r < n { r := r + 1; } }"
        "theorem t (p | p) requires n =:= n proof { ( r := 0; | skip; ) }";
    for (int at = 0; at < (int)sizeof code; at++) {
        const char *text = kept(g_strdup_printf("%.*s\u00A0%s", at, code, code + at));
        front_assert_contains(errors_of(front_write("a.rel", text, -1)),
                              kept(g_strdup_printf(":1:%d: error: a non-breaking space", at + 1)));
    }
}
END_TEST

START_TEST(damaged_utf16_is_named)
{
    front_assert_contains(errors_of(front_write("cut.rel", "\xFF\xFE/\0/", 5)),
                          "cut.rel: error: the file starts as UTF-16LE");
}
END_TEST

START_TEST(windows_punctuation_is_named)
{
    front_assert_contains(errors_of(front_write("dash.rel", "axiom a: 1 \x96 1 == 0;", -1)),
                          "an en dash (U+2013)");
}
END_TEST

START_TEST(a_message_shows_the_line_and_a_caret)
{
    const char *path = front_write("a.rel", "proc p() {\n\t/* \u4E16 */ x := 1;\n}\n", -1);
    ck_assert_str_eq(errors_of(path), kept(g_strconcat(path,
                                                       ":2:10: error: unknown name 'x'\n"
                                                       "  \t/* \u4E16 */ x := 1;\n"
                                                       "  \t         ^\n",
                                                       NULL)));
}
END_TEST

START_TEST(a_long_line_is_cut_around_the_caret)
{
    const char *blank = kept(g_strnfill(5000, ' '));
    char **lines =
        g_strsplit(errors_of(front_write("a.rel", kept(g_strconcat(blank, "?", blank, NULL)), -1)), "\n", -1);
    front_assert_contains(lines[0], ":1:5001: ");
    ck_assert_uint_lt(strlen(lines[1]), 200);
    ck_assert_int_eq(lines[1][strlen(lines[2]) - 1], '?');
    g_strfreev(lines);
}
END_TEST

START_TEST(control_characters_are_not_passed_on)
{
    static const char text[] = "/* \x1B[2J \0 \xC2\x9B \xE2\x80\xAE */ \x07";
    const char *errors = errors_of(front_write("a\x1B[1m\xFF.rel", text, sizeof text - 1));
    front_assert_contains(errors, "a control character (U+0007)");
    ck_assert(g_utf8_validate(errors, -1, NULL));
    for (const char *at = errors; *at; at = g_utf8_next_char(at))
        ck_assert(*at == '\n' || g_unichar_isprint(g_utf8_get_char(at)));
}
END_TEST

START_TEST(errors_of_several_declarations_come_in_order)
{
    const char *errors = errors_of(front_write(
        "a.rel",
        "proc p() { var y: int := x; }\nfunction f(): int = z;\ntheorem t (p | p) proof { y := 1; }\n", -1));
    front_assert_contains(errors, ":1:26: error: unknown name 'x'");
    front_assert_contains(strstr(errors, ":1:26:"), ":2:21: error: unknown name 'z'");
    ck_assert_ptr_null(strstr(errors, ":3:"));
}
END_TEST

START_TEST(among_thousands_of_names_no_spelling_is_suggested)
{
    GString *text = g_string_new("var total: int; proc p() { totl := 1; }");
    front_assert_contains(errors_of(front_write("few.rel", text->str, -1)), "did you mean 'total'?");
    for (int i = 0; i < 6000; i++)
        g_string_append_printf(text, "\nvar g%d: int;", i);
    front_assert_contains(errors_of(front_write("many.rel", kept(g_string_free(text, FALSE)), -1)),
                          "unknown name 'totl'\n");
}
END_TEST

START_TEST(includes_are_flattened_and_count_once)
{
    const char *shared = front_write("lib/shared.rel", "var b: int;", -1);
    ck_assert_int_eq(symlink(shared, kept(g_strconcat(shared, ".link", NULL))), 0);
    front_write("lib/part.rel", "include \"shared.rel\"; var c: int;", -1);
    const char *path =
        front_write("main.rel",
                    "var a: int; include \"lib/part.rel\"; include \"./lib/../lib/shared.rel\";"
                    "include \"lib/shared.rel.link\"; var d: int;",
                    -1);
    ck_assert_str_eq(statement_of(front_load_file(path)),
                     statement_of(front_load_text("var a, b, c, d: int;")));
}
END_TEST

START_TEST(a_cycle_of_includes_is_shown)
{
    front_write("b.rel", "\ninclude \"a.rel\";", -1);
    const char *errors = errors_of(front_write("a.rel", "include \"b.rel\";", -1));
    front_assert_contains(errors, "b.rel:2:9: error: the includes form a cycle");
    front_assert_contains(errors, "b.rel' -> '");
}
END_TEST

START_TEST(an_include_does_not_wait_for_a_pipe)
{
    const char *path = front_write("a.rel", "include \"a.rel.pipe\";", -1);
    ck_assert_int_eq(mkfifo(kept(g_strconcat(path, ".pipe", NULL)), 0600), 0);
    front_assert_contains(errors_of(path), "not a regular file");
}
END_TEST

START_TEST(includes_have_a_depth_limit)
{
    const char *path = front_write("0", "", -1);
    for (unsigned i = 1; i <= 201; i++)
        path =
            front_write(kept(g_strdup_printf("%u", i)), kept(g_strdup_printf("include \"%u\";", i - 1)), -1);
    front_assert_contains(errors_of(path), "limit of 200");
}
END_TEST

START_TEST(unreadable_files_are_named)
{
    const char *path = front_write("a.rel", "", -1);
    front_assert_contains(errors_of(kept(g_strconcat(path, "x", NULL))),
                          "a.relx: error: cannot read the file");
    front_assert_contains(errors_of(kept(g_path_get_dirname(path))), "error: cannot read the file");
    ck_assert_int_eq(truncate(path, 33 << 20), 0);
    front_assert_contains(errors_of(path), "limit of 32 MiB");
}
END_TEST

START_TEST(long_words_are_refused)
{
    front_assert_contains(errors_of(front_write("a.rel", kept(g_strnfill(4097, 'a')), -1)),
                          "name is longer than the limit");
    front_assert_contains(errors_of(front_write("a.rel", kept(g_strnfill(4097, '1')), -1)),
                          "number is longer than the limit");
}
END_TEST

START_TEST(a_dash_is_standard_input)
{
    ck_assert_ptr_nonnull(freopen(front_write("a.rel", "var a: it;", -1), "r", stdin));
    front_assert_contains(errors_of("-"), "<stdin>:1:8: error: unknown type 'it'; did you mean 'int'?");
}
END_TEST

Suite *front_file_suite(void)
{
    Suite *suite = suite_create("front_file");
    TCase *tests = front_case(suite, "files");
    tcase_add_loop_test(tests, the_way_of_saving_does_not_matter, 0, G_N_ELEMENTS(savings));
    tcase_add_loop_test(tests, unmarked_utf16_may_start_with_a_long_comment_in_any_script, 0, 2);
    tcase_add_test(tests, a_stray_character_is_named_wherever_it_stands);
    tcase_add_test(tests, damaged_utf16_is_named);
    tcase_add_test(tests, windows_punctuation_is_named);
    tcase_add_test(tests, a_message_shows_the_line_and_a_caret);
    tcase_add_test(tests, a_long_line_is_cut_around_the_caret);
    tcase_add_test(tests, control_characters_are_not_passed_on);
    tcase_add_test(tests, errors_of_several_declarations_come_in_order);
    tcase_add_test(tests, among_thousands_of_names_no_spelling_is_suggested);
    tcase_add_test(tests, includes_are_flattened_and_count_once);
    tcase_add_test(tests, a_cycle_of_includes_is_shown);
    tcase_add_test(tests, an_include_does_not_wait_for_a_pipe);
    tcase_add_test(tests, includes_have_a_depth_limit);
    tcase_add_test(tests, unreadable_files_are_named);
    tcase_add_test(tests, long_words_are_refused);
    tcase_add_test(tests, a_dash_is_standard_input);
    return suite;
}
