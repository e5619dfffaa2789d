#include "prover/cli/results.h"

#include <json.h>
#include <unistd.h>

#include "checker/cli/cli.h"
#include "prover/cli/c_files.h"

typedef struct {
    Place place;
    const char *message;
    bool is_of_claim;
} Warning;

static const struct {
    const char *word, *colour;
} STATUSES[] = {
    [STATUS_PROVED] = {"proved", "\033[1;32m"},
    [STATUS_REFUTED] = {"refuted", "\033[1;31m"},
    [STATUS_UNKNOWN] = {"unknown", "\033[1;33m"},
};

Results results_new(void)
{
    return (Results){g_array_new(TRUE, FALSE, sizeof(Result)), g_array_new(FALSE, FALSE, sizeof(Warning)),
                     g_string_chunk_new(256), NULL};
}

Result *results_first(const Results *results)
{
    return &g_array_index(results->entries, Result, 0);
}

/* Equal texts are kept once, so they are equal pointers. */
static const char *keep(Results *results, const char *text)
{
    return text ? g_string_chunk_insert_const(results->texts, text) : NULL;
}

static bool place_equal(Place a, Place b)
{
    return a.source == b.source && a.line == b.line && a.column == b.column;
}

bool results_warn(Results *results, Place place, const char *message)
{
    Warning warning = {place, keep(results, message), false};
    for (guint i = 0; i < results->warnings->len; i++) {
        const Warning other = g_array_index(results->warnings, Warning, i);
        if (other.message == warning.message && place_equal(other.place, place))
            return false;
    }
    for (Result *result = results_first(results); result->outcome.name; result++)
        warning.is_of_claim |= place.source && place_equal(result->outcome.place, place);
    g_array_append_val(results->warnings, warning);
    return true;
}

static void add(Results *results, Outcome outcome, const Declaration *claim)
{
    g_array_append_vals(results->entries, &(Result){outcome, .claim = claim}, 1);
}

/* The theorems are in the order of the claims about C. One that is refused has none, and is settled from the start. */
static void place_c_claim(Results *results, guint index)
{
    const CClaim *c = results->translation->claims->pdata[index];
    if (!c->theorem) {
        const Item *refusal = c->refusals->pdata[0];
        g_autoptr(GString) report = g_string_new(NULL);
        c_describe_refusal(report, c);
        const Outcome outcome = {c->function->text,
                                 "function",
                                 c->function->place,
                                 STATUS_UNKNOWN,
                                 .obligation = refusal->text,
                                 .obligation_place = refusal->place,
                                 .report = keep(results, report->str)};
        g_array_insert_vals(results->entries, index, &(Result){.outcome = outcome}, 1);
    }
    g_array_index(results->entries, Result, index).c = c;
}

void results_open(Results *results, const Program *program, const Declaration *only)
{
    g_array_set_size(results->entries, 0);
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        if (declaration_is_claim(d) && (!only || d == only))
            add(results,
                (Outcome){d->name->text, declaration_word(d), program_unit(program, d)->place,
                          .status = STATUS_UNKNOWN, .is_open = true},
                d);
    for (guint i = 0; results->translation && i < results->translation->claims->len; i++)
        place_c_claim(results, i);
    if (!results->entries->len)
        add(results, (Outcome){"", "file", .status = STATUS_PROVED, .is_open = true}, NULL);
}

static Result *find(const Results *results, const char *name, const char *kind)
{
    for (Result *result = results_first(results); result->outcome.name; result++)
        if (g_str_equal(result->outcome.name, name) && g_str_equal(result->outcome.kind, kind))
            return result;
    return NULL;
}

void results_progress(Results *results, const char *name, const char *kind, const char *activity)
{
    Result *result = find(results, name, kind);
    if (result)
        result->activity = keep(results, activity);
}

void results_record(Results *results, Outcome outcome)
{
    const char *mark =
        outcome.report && results->translation ? strchr(outcome.report, REPRODUCER_MARK) : NULL;
    g_autofree char *report = outcome.report && results->translation ? c_report(outcome.report) : NULL;
    g_autofree char *obligation =
        outcome.obligation && results->translation ? c_report(outcome.obligation) : NULL;
    outcome.report = report ? report : outcome.report;
    outcome.obligation = obligation ? obligation : outcome.obligation;
    const char **texts[] = {&outcome.name, &outcome.kind, &outcome.obligation, &outcome.report,
                            &outcome.suggestion};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = keep(results, *texts[i]);
    Result *result = find(results, outcome.name, outcome.kind);
    if (result && mark) {
        result->both_return = mark[1] == '1';
        result->reproducer = keep(results, mark + 2);
    }
    if (result)
        result->outcome = outcome;
    else if (!outcome.is_open && outcome.status != STATUS_PROVED)
        add(results, outcome, NULL);
}

bool results_are_proved(const Results *results)
{
    for (Result *result = results_first(results); result->outcome.name; result++)
        if (result->outcome.status != STATUS_PROVED)
            return false;
    return true;
}

void results_fail(Results *results, const char *reason)
{
    const bool all_proved = results_are_proved(results);
    for (Result *result = results_first(results); result->outcome.name; result++) {
        Outcome *outcome = &result->outcome;
        if (!outcome->is_open && !all_proved)
            continue;
        g_autofree char *where =
            outcome->is_open && result->activity
                ? g_strdup_printf("%s at %s: %s", reason, outcome->name, result->activity)
                : NULL;
        outcome->obligation = keep(results, where ? where : reason);
        outcome->is_open = false;
        outcome->status = STATUS_UNKNOWN;
    }
}

static void add_text(json_object *object, const char *key, const char *text)
{
    if (!text)
        return;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_object_object_add(object, key, json_object_new_string(valid));
}

/* What has no place is about the whole source. */
static json_object *add_place(json_object *object, Place place, const Arguments *arguments)
{
    add_text(object, "file", place.source ? place_file(place) : arguments->source);
    json_object_object_add(object, "line", json_object_new_int64(place.source ? place.line : 1));
    json_object_object_add(object, "column", json_object_new_int64(place.source ? place.column : 1));
    return object;
}

static json_object *warnings_about(Place place, const GArray *warnings, const Arguments *arguments)
{
    json_object *list = json_object_new_array();
    for (guint i = 0; i < warnings->len; i++) {
        const Warning warning = g_array_index(warnings, Warning, i);
        if (warning.is_of_claim && !place_equal(warning.place, place))
            continue;
        json_object *object = json_object_new_object();
        add_text(object, "message", warning.message);
        json_object_array_add(list,
                              add_place(object, warning.place.source ? warning.place : place, arguments));
    }
    return list;
}

static void add_c_fields(json_object *object, const Result *result, const Arguments *arguments)
{
    g_autoptr(GPtrArray) sentences = c_assumptions(result->c, arguments);
    json_object *list = json_object_new_array();
    EACH(const char, sentence, sentences)
        json_object_array_add(list, json_object_new_string(sentence));
    json_object_object_add(object, "assumes", list);
    json_object_object_add(object, "refused", json_object_new_boolean(!result->c->theorem));
    add_text(object, "remark", result->remark);
}

static void print_json(const Result *result, const GArray *warnings, const Arguments *arguments)
{
    const Outcome *outcome = &result->outcome;
    json_object *object = json_object_new_object();
    add_text(object, "claim", result->c ? result->c->function->text : outcome->name);
    add_text(object, "status", STATUSES[outcome->status].word);
    add_text(object, "kind", result->c ? "function" : outcome->kind);
    add_place(object, outcome->place, arguments);
    if (outcome->status == STATUS_PROVED)
        json_object_object_add(object, "checked", json_object_new_boolean(result->confirmed));
    if (outcome->status == STATUS_PROVED && result->claim)
        add_text(object, "covers", declaration_coverage(result->claim));
    if (result->c)
        add_c_fields(object, result, arguments);
    add_text(object, "obligation", outcome->obligation);
    if (outcome->obligation_place.source)
        json_object_object_add(object, "at",
                               add_place(json_object_new_object(), outcome->obligation_place, arguments));
    add_text(object, "report", outcome->report);
    add_text(object, "suggestion", arguments->suggest ? outcome->suggestion : NULL);
    json_object_object_add(object, "warnings", warnings_about(outcome->place, warnings, arguments));
    puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(object);
}

/* The two plain cases have a short form. The others are in the checker's words. */
static void print_coverage(FILE *out, const Declaration *claim)
{
    if (claim->clauses.refines || claim->clauses.unless)
        fprintf(out, "; it %s", declaration_coverage(claim));
    else if (!claim->clauses.terminates)
        fputs(" for runs that end", out);
}

static void print_words(FILE *out, const Result *result, const Arguments *arguments)
{
    const Outcome *outcome = &result->outcome;
    const char *plain = g_getenv("NO_COLOR");
    const bool colour = isatty(fileno(out)) && !(plain && *plain);
    fprintf(out, "%s ", result->c ? "function" : outcome->kind);
    print_escaped(out, result->c ? result->c->function->text : outcome->name);
    fprintf(out, ": %s%s%s", colour ? STATUSES[outcome->status].colour : "",
            result->c && !result->c->theorem ? "refused" : STATUSES[outcome->status].word,
            colour ? "\033[0m" : "");
    if (outcome->status == STATUS_PROVED && result->c)
        fprintf(out, "; %s", c_meaning(arguments));
    else if (outcome->status == STATUS_PROVED && result->claim)
        print_coverage(out, result->claim);
    if (outcome->status == STATUS_PROVED && !result->confirmed)
        fputs(" (the run was stopped before cvc5 could confirm it)", out);
    if (outcome->status == STATUS_UNKNOWN && outcome->obligation) {
        fputs(" (", out);
        print_escaped(out, outcome->obligation);
        fputc(')', out);
    }
    fputc('\n', out);
    if (result->remark)
        fprintf(out, "  %s\n", result->remark);
}

/* Once for all the claims that are proved. */
static void print_assumptions(FILE *out, const Results *results, const Arguments *arguments)
{
    g_autoptr(GHashTable) said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (Result *result = results_first(results); result->outcome.name; result++) {
        g_autoptr(GPtrArray) sentences = result->c && result->outcome.status == STATUS_PROVED
                                             ? c_assumptions(result->c, arguments)
                                             : g_ptr_array_new();
        EACH(const char, sentence, sentences)
            if (g_hash_table_add(said, g_strdup(sentence)))
                fprintf(out, "%s  %s\n", g_hash_table_size(said) == 1 ? "assuming:\n" : "", sentence);
    }
}

void results_print(const Results *results, const Arguments *arguments)
{
    const bool output_in_use = arguments->suggest || !g_strcmp0(arguments->output, "-");
    for (Result *result = results_first(results); result->outcome.name; result++) {
        const Outcome *outcome = &result->outcome;
        if (arguments->json) {
            print_json(result, results->warnings, arguments);
            continue;
        }
        if (outcome->name[0])
            print_words(output_in_use ? stderr : stdout, result, arguments);
        if (arguments->suggest && outcome->suggestion)
            printf("// %s %s\n%s%s", outcome->kind, outcome->name, outcome->suggestion,
                   g_str_has_suffix(outcome->suggestion, "\n") ? "" : "\n");
    }
    if (!arguments->json)
        print_assumptions(output_in_use ? stderr : stdout, results, arguments);
}
