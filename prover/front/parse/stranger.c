/* Characters that cannot stand in code. Many look like ASCII or like nothing, so a message has to name them. */
#include "prover/front/parse/lexer.h"

/* What word processors, web pages and papers put in the place of ASCII. */
static const struct {
    gunichar character;
    const char *name, *advice;
} strangers[] = {
    {'\'', "an apostrophe",
     "it can continue a name, or enclose one ASCII character as in 'a', '\\n' or '\\xff'; an image is "
     "written G`f"},
    {0x00A0, "a non-breaking space", "write a plain space"},
    {0x00AC, "a not sign", "write !"},
    {0x00AD, "a soft hyphen", "delete it"},
    {0x00B4, "an acute accent", "write ' in a name, or ` for an image"},
    {0x00B7, "a middle dot", "write *"},
    {0x00D7, "a multiplication sign", "write *"},
    {0x00F7, "a division sign", "write /"},
    {0x037E, "a Greek question mark", "write ;"},
    {0x200B, "a zero-width space", "delete it"},
    {0x2010, "a typographic hyphen", "write -"},
    {0x2011, "a non-breaking hyphen", "write -"},
    {0x2013, "an en dash", "write -"},
    {0x2014, "an em dash", "write -"},
    {0x2018, "a typographic opening quote", "write ' in a name, or ` for an image"},
    {0x2019, "a typographic apostrophe", "write ' in a name, or ` for an image"},
    {0x201C, "a typographic opening double quote", "write \""},
    {0x201D, "a typographic closing double quote", "write \""},
    {0x2026, "an ellipsis", "write out what it stands for"},
    {0x2028, "a line separator", "write a plain line break"},
    {0x2029, "a paragraph separator", "write a plain line break"},
    {0x202F, "a narrow non-breaking space", "write a plain space"},
    {0x2032, "a prime", "write '"},
    {0x21D2, "a double arrow", "write ==>"},
    {0x21D4, "a two-way double arrow", "write <==>"},
    {0x2200, "a for-all sign", "write forall"},
    {0x2203, "a there-exists sign", "write exists"},
    {0x2208, "an element-of sign", "write in"},
    {0x2209, "a not-element-of sign", "write !in"},
    {0x2212, "a typographic minus sign", "write -"},
    {0x2227, "a logical-and sign", "write &&"},
    {0x2228, "a logical-or sign", "write ||"},
    {0x2250, "a dotted equals sign", "write =:="},
    {0x2254, "a colon-equals sign", "write :="},
    {0x2260, "a not-equal sign", "write !="},
    {0x2264, "a less-or-equal sign", "write <="},
    {0x2265, "a greater-or-equal sign", "write >="},
    {0xFEFF, "a byte-order mark", "delete it"},
};

const char *stranger_describe(Front *front, gunichar character)
{
    for (size_t i = 0; i < G_N_ELEMENTS(strangers); i++)
        if (strangers[i].character == character)
            return front_text(front, "%s (U+%04X) cannot stand here; %s", strangers[i].name, character,
                              strangers[i].advice);
    if (g_unichar_isspace(character))
        return front_text(front, "a typographic space (U+%04X) cannot stand here; write a plain space",
                          character);
    if (g_unichar_iscntrl(character))
        return front_text(front, "a control character (U+%04X) cannot stand here; is this a text file?",
                          character);
    if (!g_unichar_isgraph(character))
        return front_text(front, "an invisible character (U+%04X) cannot stand here; delete it", character);
    char glyph[8] = {0};
    g_unichar_to_utf8(character, glyph);
    return front_text(front, "the character '%s' (U+%04X) cannot stand here%s", glyph, character,
                      g_unichar_isalnum(character) ? "; names are made of ASCII letters, digits, _ and '"
                                                   : "");
}
