#include "tests/unit/notation/notation.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

static char *copy(Kernel *k, const char *text, size_t length)
{
    return memcpy(kernel_allocate(k, length + 1), text, length);
}

static const char *read_word(Kernel *k, const char **at)
{
    const size_t length = strcspn(*at, " ()[]{}");
    *at += length;
    return copy(k, *at - length, length);
}

/* Up to and including `close`. */
static Form *read_forms(Kernel *k, const char **at, char close)
{
    *at += strspn(*at, " ");
    if (**at == close) {
        *at += close != '\0';
        return NULL;
    }
    if (strchr(")]}", **at))
        ck_abort_msg("the brackets do not match before \"%s\"", *at);
    Form *form = kernel_allocate(k, sizeof *form);
    if (strchr("([{", **at))
        form->bracket = *(*at)++;
    form->word = form->bracket == '[' || form->bracket == '{' ? "" : read_word(k, at);
    if (form->bracket)
        form->first = read_forms(k, at, form->bracket == '(' ? ')' : form->bracket == '[' ? ']' : '}');
    form->next = read_forms(k, at, close);
    return form;
}

static const Form *without_abbreviations(Notation *n, const Form *form)
{
    if (!form)
        return NULL;
    Form *kept = kernel_allocate(n->k, sizeof *kept);
    if (strcmp(form->word, "let") == 0) {
        *kept = (Form){.word = form->first->word, .first = form->first->next, .next = n->abbreviations};
        n->abbreviations = kept;
        return without_abbreviations(n, form->next);
    }
    *kept = *form;
    kept->next = without_abbreviations(n, form->next);
    return kept;
}

const Form *forms_read(Notation *n, const char *text)
{
    return without_abbreviations(n, read_forms(n->k, &text, '\0'));
}

const Form *form_expanded(const Notation *n, const Form *form)
{
    for (const Form *known = n->abbreviations; known && !form->bracket; known = known->next)
        if (strcmp(known->word, form->word) == 0)
            return form_expanded(n, known->first);
    return form;
}

/* Cuts off what follows the last `mark`. No word starts with a part, so := and .f stay whole. */
static const char *cut(char *text, char mark)
{
    char *at = strrchr(text, mark);
    if (!at || at == text)
        return NULL;
    *at = '\0';
    return at + 1;
}

Word word_split(Kernel *k, const char *text)
{
    char *base = copy(k, text, strlen(text));
    Word word = {.base = base};
    if (strcmp(base, "=:=") == 0)
        return word;
    word.side = cut(base, '\'') ? RIGHT : LEFT;
    word.type = cut(base, ':');
    const char *number = cut(base, '#');
    word.number = number ? (uint32_t)strtoul(number, NULL, 10) : 0;
    word.name = cut(base, '.');
    return word;
}

unsigned word_sides(Word word)
{
    static const char *const names[] = {NULL, "left", "right", "either"};
    unsigned sides = 0;
    while (sides < G_N_ELEMENTS(names) && g_strcmp0(names[sides], word.type) != 0)
        sides++;
    return sides;
}
