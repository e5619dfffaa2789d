/* Tests how a statement becomes a contract. Each random statement that the kernel seals must print, parse back to
 * itself, and have contracts that agree with the interpreter's reading of that text. */
#include <glib/gstdio.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tests/fuzz/harness/contracts.h"
#include "tests/fuzz/harness/harness.h"
#include "tests/fuzz/harness/invent.h"

typedef struct {
    GRand *random;
    const char *text; /* once it is sealed and printed */
} Invention;

static void invent(Kernel *k, void *data)
{
    Invention *invention = data;
    invent_statement(k, invention->random);
    statement_seal(k);
    invention->text = "";
    Text text = {0};
    print_statement(k, &text);
    invention->text = text.bytes;
}

/* These compare what two kernels hold. */

static bool same_name(const Name *a, const Name *b)
{
    return a && b ? strcmp(a->text, b->text) == 0 : a == b;
}

static bool same_type(const Type *a, const Type *b)
{
    return a && b ? a->kind == b->kind && same_name(a->name, b->name) && same_type(a->element, b->element)
                  : a == b;
}

static bool same_terms(Terms a, Terms b);

static bool same_term(const Term *a, const Term *b)
{
    if (!a || !b)
        return a == b;
    return a->head.op == b->head.op && same_name(a->head.name, b->head.name) &&
           same_type(a->head.annotation, b->head.annotation) &&
           same_terms(term_children(a), term_children(b));
}

static bool same_terms(Terms a, Terms b)
{
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (!same_term(a.items[i], b.items[i]))
            return false;
    return a.count == b.count;
}

static bool same_declaration(const Declaration *a, const Declaration *b)
{
    const Clauses *x = &a->clauses, *y = &b->clauses;
    FOR_SIDES(side)
        if (!same_terms(TERMS(a->sides[side], x->reads[side], x->writes[side]),
                        TERMS(b->sides[side], y->reads[side], y->writes[side])))
            return false;
    return a->kind == b->kind && same_name(a->name, b->name) && same_type(a->type, b->type) &&
           same_terms(a->parameters, b->parameters) && same_terms(a->results, b->results) &&
           same_terms(a->locals, b->locals) && same_term(a->body, b->body) &&
           same_term(a->measure, b->measure) && same_terms(x->requires, y->requires) &&
           same_terms(x->ensures, y->ensures) && x->terminates == y->terminates && x->refines == y->refines &&
           x->unless == y->unless;
}

static bool same_statement(const Kernel *invented, const Kernel *parsed)
{
    const Declaration *a = invented->declarations, *b = parsed->declarations;
    for (; a && b && same_declaration(a, b); a = a->next)
        b = b->next;
    if (a || b)
        printf("FOUND: %s parses back as something else\n", (a ? a : b)->name->text);
    return !a && !b;
}

static bool holds_up(const Kernel *k, const Invention *invention, const char *path, Tally *tally)
{
    if (!*invention->text) {
        printf("FOUND: a statement does not print: %s\n", k->failure);
        return false;
    }
    if (!g_file_set_contents_full(path, invention->text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL) ||
        truncate(path, (off_t)strlen(invention->text)) != 0)
        g_error("cannot write %s", path);
    g_autoptr(GString) errors = g_string_new(NULL);
    Program *program = program_load(path, errors);
    if (!program)
        printf("FOUND: a statement does not parse back: %s", errors->str);
    const bool holds =
        program && same_statement(k, program->kernel) && contracts_agree(program, invention->random, tally);
    program_free(program);
    return holds;
}

bool test_statements(const Campaign *campaign)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(campaign->seed);
    g_autofree char *path = NULL;
    const int file = g_file_open_tmp("statement-XXXXXX.rel", &path, NULL);
    if (file < 0 || close(file) != 0)
        g_error("cannot make a temporary file");
    Tally tally = {0};
    unsigned sealed = 0, refused = 0;
    bool holds = true;
    while (holds && sealed < campaign->count) {
        Kernel *k = kernel_new();
        Invention invention = {.random = random};
        kernel_try(k, invent, &invention);
        ++*(invention.text ? &sealed : &refused);
        holds = !invention.text || holds_up(k, &invention, path, &tally);
        if (!holds)
            fputs(invention.text, stdout);
        kernel_free(k);
    }
    g_unlink(path);
    printf("%u statements\n%u refused by the kernel\n%lu formulas true in both\n%lu formulas false in both\n"
           "%lu lists of locations\n%lu runs that ended\n%lu reads that the text shows to be allowed\n",
           sealed, refused, tally.formulas[true], tally.formulas[false], tally.lists, tally.runs,
           tally.plain_reads);
    return holds;
}
