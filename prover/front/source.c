#include "prover/front/source.h"

enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A };

Source *source_new(const char *name)
{
    Source *source = g_new(Source, 1);
    *source = (Source){g_strdup(name), g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(size_t))};
    return source;
}

void source_free(void *source)
{
    Source *self = source;
    g_free(self->name);
    g_string_free(self->text, TRUE);
    g_array_unref(self->lines);
    g_free(self);
}

/* The encoding of a file that is not in bytes, or NULL. Code and comments both start in ASCII, so where there is
 * no byte-order mark, the zero bytes of the first character tell. */
static const char *wide_encoding(const char *bytes, size_t length)
{
    static const struct {
        const char *start; /* a ? stands for any byte but zero */
        size_t length;
        const char *encoding;
    } starts[] = {{"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"?\0\0\0", 4, "UTF-32LE"},
                  {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\0\0\0?", 4, "UTF-32BE"},
                  {"\xFF\xFE", 2, "UTF-16LE"},     {"?\0", 2, "UTF-16LE"},
                  {"\xFE\xFF", 2, "UTF-16BE"},     {"\0?", 2, "UTF-16BE"}};
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
        bool matches = length >= starts[i].length;
        for (size_t at = 0; matches && at < starts[i].length; at++)
            matches = starts[i].start[at] == '?' ? bytes[at] != '\0' : bytes[at] == starts[i].start[at];
        if (matches)
            return starts[i].encoding;
    }
    return NULL;
}

/* A byte that is not UTF-8, read as Windows-1252. Only comments and file names can hold one, so the guess never
 * changes what code means. */
static gunichar legacy_character(unsigned char byte)
{
    static const gunichar from_0x80[] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                         0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                         0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static gunichar next_character(const char **at, const char *end)
{
    const unsigned char byte = (unsigned char)**at;
    const gunichar character = byte < 0x80 ? byte : g_utf8_get_char_validated(*at, end - *at);
    if (g_unichar_validate(character)) {
        *at = g_utf8_next_char(*at);
        return character;
    }
    ++*at;
    return legacy_character(byte);
}

static void start_line(Source *source)
{
    const size_t start = source->text->len;
    g_array_append_val(source->lines, start);
}

static void set_text(Source *source, const char *at, const char *end)
{
    start_line(source);
    while (at < end) {
        const gunichar character = next_character(&at, end);
        if ((character == BYTE_ORDER_MARK && source->text->len == 0) ||
            (character == DOS_END_OF_FILE && at == end) || (character == '\r' && at < end && *at == '\n'))
            continue;
        if (character == '\r' || character == '\n') {
            g_string_append_c(source->text, '\n');
            start_line(source);
        } else {
            g_string_append_unichar(source->text, character);
        }
    }
}

const char *source_decode(Source *source, const char *bytes, size_t length)
{
    const char *encoding = wide_encoding(bytes, length);
    if (!encoding) {
        set_text(source, bytes, bytes + length);
        return NULL;
    }
    gsize converted_length = 0;
    char *converted = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &converted_length, NULL);
    if (!converted)
        return encoding;
    set_text(source, converted, converted + converted_length);
    g_free(converted);
    return NULL;
}
