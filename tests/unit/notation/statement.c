#include "tests/unit/notation/notation.h"

#include <check.h>
#include <string.h>

static DeclarationKind kind_for(const char *word)
{
    static const char *const kinds[] = {"",     "class",    "datatype",  "constructor",
                                        "var",  "function", "relation",  "axiom",
                                        "proc", "theorem",  "hypothesis"};
    for (DeclarationKind kind = DECLARE_CLASS; kind <= DECLARE_HYPOTHESIS; kind++)
        if (strcmp(kinds[kind], word) == 0)
            return kind;
    return 0;
}

static void declare(Notation *n, const Form *form)
{
    Kernel *k = n->k;
    const DeclarationKind kind = kind_for(form->word);
    const Word word = word_split(k, form->first->word);
    const Type *type = word.type ? notation_type(k, word.type) : NULL;
    if (!type && (kind == DECLARE_CLASS || kind == DECLARE_DATATYPE))
        type = type_named(k, kind == DECLARE_CLASS ? TYPE_CLASS : TYPE_DATA, word.base);
    Terms lists[2] = {{0}, {0}};
    const Form *part = form->first->next;
    for (size_t i = 0; i < 2 && part && part->bracket == '['; i++, part = part->next)
        lists[i] = term_children(notation_term(n, part, true));
    statement_declare(k, kind, word.base, type, lists[0], lists[1]);
}

/* A key that is given twice fills the left side, then the right. */
static void set_part(Kernel *k, Declaration *d, const char *key, const Term *value)
{
    Clauses *c = &d->clauses;
    const Term **sided = strcmp(key, "side") == 0     ? d->sides
                         : strcmp(key, "reads") == 0  ? c->reads
                         : strcmp(key, "writes") == 0 ? c->writes
                                                      : NULL;
    if (sided)
        sided[sided[LEFT] != NULL] = value;
    else if (strcmp(key, "requires") == 0 || strcmp(key, "ensures") == 0)
        terms_push(k, *key == 'r' ? &c->requires : &c->ensures, value);
    else if (strcmp(key, "locals") == 0)
        d->locals = term_children(value);
    else if (strcmp(key, "body") == 0)
        d->body = value;
    else if (strcmp(key, "measure") == 0)
        d->measure = value;
    else
        ck_abort_msg("a declaration has no part called %s", key);
}

void notation_statement(Notation *n, const Form *forms)
{
    for (const Form *form = forms; form; form = form->next)
        declare(n, form);
    for (Declaration *d = n->k->declarations; d && forms; d = d->next, forms = forms->next)
        for (const Form *part = forms->first->next; part; part = part->next) {
            const char *key = part->word;
            if (strcmp(key, "terminates") == 0) {
                d->clauses.terminates = true;
            } else if (strcmp(key, "refines") == 0) {
                d->clauses.refines = true;
            } else if (g_str_has_prefix(key, "unless:")) {
                d->clauses.unless = word_sides(word_split(n->k, key));
            } else if (!part->bracket) {
                part = part->next;
                set_part(n->k, d, key, notation_term(n, part, true));
            }
        }
    statement_seal(n->k);
}
