#include "prover/cli/results.h"

#include <json.h>
#include <string.h>
#include <unistd.h>

#include "checker/cli/cli.h"

typedef struct {
    char *file; /* NULL if there is no place */
    unsigned line, column;
} Position;

typedef struct {
    char *name, *kind, *obligation, *report, *suggestion;
    char *activity; /* the last that was heard of it, or NULL */
    Position position, obligation_position;
    Status status;
    const Proof *proof;
    bool open, confirmed, reported;
    bool is_partial; /* it does not claim termination */
} Result;

typedef struct {
    Position position;
    char *message;
    bool is_of_claim;
} Warning;

static const struct {
    const char *word, *colour;
} STATUSES[] = {
    [STATUS_PROVED] = {"proved", "\033[1;32m"},
    [STATUS_REFUTED] = {"refuted", "\033[1;31m"},
    [STATUS_UNKNOWN] = {"unknown", "\033[1;33m"},
};

static Position position_of(Place place)
{
    return (Position){place.source ? g_strdup(place_file(place)) : NULL, place.line, place.column};
}

static bool position_equal(Position a, Position b)
{
    return a.line == b.line && a.column == b.column && g_strcmp0(a.file, b.file) == 0;
}

static void warning_free(void *data)
{
    Warning *warning = data;
    g_free(warning->position.file);
    g_free(warning->message);
    g_free(warning);
}

static gboolean warning_equal(const void *first, const void *second)
{
    const Warning *a = first, *b = second;
    return position_equal(a->position, b->position) && strcmp(a->message, b->message) == 0;
}

Warnings *warnings_new(void)
{
    return g_ptr_array_new_with_free_func(warning_free);
}

bool warnings_add(Warnings *warnings, const Results *results, Place place, const char *message)
{
    Warning *warning = g_memdup2(&(Warning){position_of(place), g_strdup(message), false}, sizeof *warning);
    for (guint i = 0; i < results->len; i++) {
        const Result *result = results->pdata[i];
        warning->is_of_claim |= result->name[0] && position_equal(result->position, warning->position);
    }
    const bool is_new = !g_ptr_array_find_with_equal_func(warnings, warning, warning_equal, NULL);
    if (is_new)
        g_ptr_array_add(warnings, warning);
    else
        warning_free(warning);
    return is_new;
}

static void result_free(void *data)
{
    Result *result = data;
    g_free(result->name);
    g_free(result->kind);
    g_free(result->obligation);
    g_free(result->activity);
    g_free(result->report);
    g_free(result->suggestion);
    g_free(result->position.file);
    g_free(result->obligation_position.file);
    g_free(result);
}

static Result *add(Results *results, const char *name, const char *kind, Place place)
{
    Result *result = g_new(Result, 1);
    *result = (Result){.name = g_strdup(name),
                       .kind = g_strdup(kind),
                       .position = position_of(place),
                       .status = STATUS_UNKNOWN,
                       .open = true};
    g_ptr_array_add(results, result);
    return result;
}

Results *results_new(const Program *program, const char *source, const Declaration *only)
{
    Results *results = g_ptr_array_new_with_free_func(result_free);
    for (const Declaration *claim = program->kernel->declarations; claim; claim = claim->next)
        if (declaration_is_claim(claim) && (!only || claim == only))
            add(results, claim->name->text, declaration_word(claim), program_unit(program, claim)->place)
                ->is_partial = !claim->clauses.terminates;
    if (!results->len) {
        Result *file = add(results, "", "file", (Place){0});
        file->position = (Position){g_strdup(source), 1, 1};
        file->status = STATUS_PROVED;
    }
    return results;
}

static Result *find(const Results *results, const char *name, const char *kind)
{
    for (guint i = 0; i < results->len; i++) {
        Result *result = results->pdata[i];
        if (strcmp(result->name, name) == 0 && strcmp(result->kind, kind) == 0)
            return result;
    }
    return NULL;
}

static void replace(char **text, const char *value)
{
    g_free(*text);
    *text = g_strdup(value);
}

void results_progress(Results *results, const char *name, const char *kind, const char *activity)
{
    Result *result = find(results, name, kind);
    if (result)
        replace(&result->activity, activity);
}

void results_record(Results *results, const Outcome *outcome)
{
    Result *result = find(results, outcome->name, outcome->kind);
    if (!result && (outcome->is_open || outcome->status == STATUS_PROVED))
        return;
    result = result ? result : add(results, outcome->name, outcome->kind, outcome->place);
    result->open = outcome->is_open;
    result->status = outcome->status;
    result->proof = outcome->proof;
    g_free(result->obligation_position.file);
    result->obligation_position = position_of(outcome->obligation_place);
    replace(&result->obligation, outcome->obligation);
    replace(&result->report, outcome->report);
    replace(&result->suggestion, outcome->suggestion);
}

void results_take_reports(Results *results, GString *out)
{
    for (guint i = 0; i < results->len && !((const Result *)results->pdata[i])->open; i++) {
        Result *result = results->pdata[i];
        if (result->report && !result->reported)
            g_string_append(out, result->report);
        result->reported = true;
    }
}

bool results_are_proved(const Results *results)
{
    for (guint i = 0; i < results->len; i++)
        if (((const Result *)results->pdata[i])->status != STATUS_PROVED)
            return false;
    return true;
}

const Proof *results_unconfirmed(const Results *results)
{
    for (guint i = 0; i < results->len; i++) {
        const Result *result = results->pdata[i];
        if (result->status == STATUS_PROVED && !result->confirmed)
            return result->proof;
    }
    return NULL;
}

void results_confirm(Results *results, const Proof *proof, const char *unconfirmed_lemma)
{
    for (guint i = 0; i < results->len; i++) {
        Result *result = results->pdata[i];
        if (result->proof != proof)
            continue;
        result->confirmed = !unconfirmed_lemma;
        if (unconfirmed_lemma && result->status == STATUS_PROVED) {
            result->status = STATUS_UNKNOWN;
            result->obligation = g_strdup_printf("cvc5 does not confirm the lemma \"%s\"", unconfirmed_lemma);
        }
    }
}

void results_fail(Results *results, const char *reason)
{
    const bool all_proved = results_are_proved(results);
    for (guint i = 0; i < results->len; i++) {
        Result *result = results->pdata[i];
        if (result->open || all_proved) {
            g_autofree char *where =
                result->open && result->activity
                    ? g_strdup_printf("%s at %s: %s", reason, result->name, result->activity)
                    : NULL;
            replace(&result->obligation, where ? where : reason);
            result->open = false;
            result->status = STATUS_UNKNOWN;
        }
    }
}

static void add_text(json_object *object, const char *key, const char *text)
{
    if (!text)
        return;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_object_object_add(object, key, json_object_new_string(valid));
}

static json_object *add_position(json_object *object, Position position)
{
    add_text(object, "file", position.file);
    json_object_object_add(object, "line", json_object_new_int64(position.line));
    json_object_object_add(object, "column", json_object_new_int64(position.column));
    return object;
}

static json_object *warnings_about(const Result *result, const Warnings *warnings)
{
    json_object *list = json_object_new_array();
    for (guint i = 0; i < warnings->len; i++) {
        const Warning *warning = warnings->pdata[i];
        if (warning->is_of_claim && !position_equal(warning->position, result->position))
            continue;
        json_object *object = json_object_new_object();
        add_text(object, "message", warning->message);
        json_object_array_add(
            list, add_position(object, warning->position.file ? warning->position : result->position));
    }
    return list;
}

static void print_json(const Result *result, const Warnings *warnings, bool checked, bool suggest)
{
    json_object *object = json_object_new_object();
    add_text(object, "claim", result->name);
    add_text(object, "status", STATUSES[result->status].word);
    add_text(object, "kind", result->kind);
    add_position(object, result->position);
    if (result->status == STATUS_PROVED)
        json_object_object_add(object, "checked", json_object_new_boolean(checked));
    add_text(object, "obligation", result->obligation);
    if (result->obligation_position.file)
        json_object_object_add(object, "at",
                               add_position(json_object_new_object(), result->obligation_position));
    add_text(object, "report", result->report);
    add_text(object, "suggestion", suggest ? result->suggestion : NULL);
    json_object_object_add(object, "warnings", warnings_about(result, warnings));
    puts(json_object_to_json_string_ext(object, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(object);
}

static void print_words(FILE *out, const Result *result, bool checked)
{
    const char *plain = g_getenv("NO_COLOR");
    bool colour = isatty(fileno(out)) && !(plain && *plain);
    fprintf(out, "%s %s: %s%s%s", result->kind, result->name, colour ? STATUSES[result->status].colour : "",
            STATUSES[result->status].word, colour ? "\033[0m" : "");
    if (result->status == STATUS_PROVED && result->is_partial)
        fputs(" for runs that end", out);
    if (result->status == STATUS_PROVED && !checked)
        fputs(" (the run was stopped before cvc5 could confirm it)", out);
    if (result->status == STATUS_UNKNOWN && result->obligation) {
        fputs(" (", out);
        print_escaped(out, result->obligation);
        fputc(')', out);
    }
    fputc('\n', out);
}

void results_print(const Results *results, const Warnings *warnings, const Arguments *arguments, bool checked)
{
    bool output_in_use = arguments->suggest || strcmp(arguments->output, "-") == 0;
    for (guint i = 0; i < results->len; i++) {
        const Result *result = results->pdata[i];
        if (arguments->json) {
            print_json(result, warnings, checked || result->confirmed, arguments->suggest);
            continue;
        }
        if (result->name[0])
            print_words(output_in_use ? stderr : stdout, result, checked || result->confirmed);
        if (arguments->suggest && result->suggestion)
            printf("// %s %s\n%s%s", result->kind, result->name, result->suggestion,
                   g_str_has_suffix(result->suggestion, "\n") ? "" : "\n");
    }
}
