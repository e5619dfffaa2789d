/* The name spaces of declarations. */
#include <string.h>

#include "prover/front/check/check.h"

static const struct {
    const char *text;
    Space space;
} kinds[] = {[DECL_LEMMA] = {"a lemma", SPACE_THEOREM},
             [DECL_CONST] = {"a constant", SPACE_GLOBAL},
             [DECLARE_CLASS] = {"a class", SPACE_TYPE},
             [DECLARE_DATATYPE] = {"a datatype", SPACE_TYPE},
             [DECLARE_CONSTRUCTOR] = {"a constructor", SPACE_CALLABLE},
             [DECLARE_GLOBAL] = {"a global", SPACE_GLOBAL},
             [DECLARE_FUNCTION] = {"a function", SPACE_CALLABLE},
             [DECLARE_RELATION] = {"a relation", SPACE_CALLABLE},
             [DECLARE_AXIOM] = {"an axiom", SPACE_THEOREM},
             [DECLARE_PROC] = {"a proc", SPACE_CALLABLE},
             [DECLARE_THEOREM] = {"a theorem", SPACE_THEOREM},
             [DECLARE_HYPOTHESIS] = {"a hypothesis", SPACE_THEOREM}};

const char *kind_text(DeclarationKind kind)
{
    return kinds[kind].text;
}

void entry_add(const Checker *c, Entry *entry)
{
    const Word word = entry->syntax->word;
    const Space space = kinds[entry->syntax->kind].space;
    const Entry *other = entry_find(c, space, word.name);
    if (other) {
        const Place first = other->syntax->word.place;
        front_fail(c->front, word.place, "'%s' is already declared as %s, at %s:%u", word.name->text,
                   kind_text(other->syntax->kind), place_file(first), first.line);
    }
    g_hash_table_insert(c->spaces[space], (void *)word.name, entry);
}

Entry *entry_find(const Checker *c, Space space, const Name *name)
{
    return g_hash_table_lookup(c->spaces[space], name);
}

Entry *entry_resolve(const Checker *c, Space space, Word word, const char *what)
{
    static const char *const basic_types[] = {"int", "bool", "rgn", "map", NULL};
    static const char *const called_words[] = {"old", "left", "right", "both", "agree", "later", NULL};
    Entry *entry = entry_find(c, space, word.name);
    if (entry)
        return entry;
    Spelling spelling = {.written = word.name->text};
    spelling_consider_table(&spelling, c->spaces[space]);
    if (space == SPACE_TYPE)
        spelling_consider_all(&spelling, basic_types);
    if (space == SPACE_CALLABLE)
        spelling_consider_all(&spelling, called_words);
    front_fail(c->front, word.place, "unknown %s '%s'%s", what, word.name->text,
               spelling_advice(c->front, &spelling));
}

Entry *entry_of_kind(const Checker *c, Space space, Word word, DeclarationKind kind)
{
    const char *expected = kind_text(kind);
    Entry *entry = entry_resolve(c, space, word, strchr(expected, ' ') + 1);
    if (entry->syntax->kind != kind)
        front_fail(c->front, word.place, "'%s' is %s, not %s", word.name->text,
                   kind_text(entry->syntax->kind), expected);
    return entry;
}

void entry_check_order(const Checker *c, const Entry *used, Place place)
{
    const Decl *user = c->entry->syntax;
    const char *name = used->syntax->word.name->text;
    const bool ordered = user->kind == DECLARE_FUNCTION || user->kind == DECLARE_RELATION ||
                         user->kind == DECL_CONST || (user->kind == DECL_LEMMA && used->lemma);
    if (ordered && used->order > c->entry->order)
        front_fail(c->front, place, "'%s' is declared after '%s', and %s can use only earlier ones", name,
                   user->word.name->text, kind_text(user->kind));
    if (used != c->entry)
        return;
    if (user->kind == DECLARE_RELATION || user->kind == DECL_CONST)
        front_fail(c->front, place, "'%s' is %s, so it cannot use itself", name, kind_text(user->kind));
    if (!user->measure)
        front_fail(c->front, place, "'%s' is recursive, so it needs a 'decreases' clause", name);
    if (c->position == IN_MEASURE)
        front_fail(c->front, place, "the measure of '%s' cannot use '%s' itself", name, name);
}
