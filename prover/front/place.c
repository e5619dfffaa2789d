/* Messages that point into the source. Nothing that could steer a terminal gets through. */
#include <string.h>

#include "prover/front/source.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, SHOWN_BEFORE_CARET = 120, SHOWN_IN_ALL = 180 };

static gunichar harmless(gunichar character)
{
    switch (g_unichar_type(character)) {
    case G_UNICODE_CONTROL:
    case G_UNICODE_FORMAT:
    case G_UNICODE_LINE_SEPARATOR:
    case G_UNICODE_PARAGRAPH_SEPARATOR: return REPLACEMENT_CHARACTER;
    default: return character;
    }
}

void text_append_harmless(GString *out, const char *text, bool keep_newlines)
{
    char *valid = g_utf8_make_valid(text, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at))
        g_string_append_unichar(out, keep_newlines && *at == '\n' ? '\n' : harmless(g_utf8_get_char(at)));
    g_free(valid);
}

/* Blank space as wide as the character. */
static const char *padding(gunichar character)
{
    if (character == '\t')
        return "\t";
    if (g_unichar_iszerowidth(character))
        return "";
    return g_unichar_iswide(character) ? "  " : " ";
}

/* Of a long line, only the part around the caret is shown. */
static void append_excerpt(GString *out, Place place)
{
    const GString *text = place.source->text;
    const char *at = text->str + g_array_index(place.source->lines, size_t, place.line - 1);
    const char *end = text->str + text->len;
    const unsigned first = place.column > SHOWN_BEFORE_CARET ? place.column - SHOWN_BEFORE_CARET : 1;
    GString *caret = g_string_new(first > 1 ? "     " : "  ");
    g_string_append(out, first > 1 ? "  ..." : "  ");
    for (unsigned column = 1; at < end && *at != '\n'; at = g_utf8_next_char(at), column++) {
        if (column < first)
            continue;
        if (column == first + SHOWN_IN_ALL) {
            g_string_append(out, "...");
            break;
        }
        const gunichar character = *at == '\t' ? '\t' : harmless(g_utf8_get_char(at));
        g_string_append_unichar(out, character);
        if (column < place.column)
            g_string_append(caret, padding(character));
    }
    g_string_append_printf(out, "\n%s^\n", caret->str);
    g_string_free(caret, TRUE);
}

void place_report(GString *out, Place place, const char *severity, const char *message)
{
    const bool has_line = place.source && place.line >= 1 && place.line <= place.source->lines->len;
    if (place.source) {
        text_append_harmless(out, place.source->name, false);
        if (has_line)
            g_string_append_printf(out, ":%u:%u", place.line, place.column);
        g_string_append(out, ": ");
    }
    g_string_append_printf(out, "%s: ", severity);
    text_append_harmless(out, message, true);
    g_string_append_c(out, '\n');
    if (has_line)
        append_excerpt(out, place);
}

const char *place_file(Place place)
{
    return place.source ? place.source->name : "";
}
