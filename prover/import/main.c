/* relimport: reads C, and prints the .rel statement of a claim about it. */
#include <getopt.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "prover/import/claim.h"

enum { DONE, REFUSED, BAD_INPUT, BROKEN };
enum { STACK_BYTES = 512 << 20 };

static const char HELP[] =
    "Usage: relimport OLD.c NEW.c [--function NAME[=NEWNAME]]... [--if-both-return] [--open-helpers] [-- "
    "CLANG-FLAGS]\n"
    "       relimport FILE.c --constant-time NAME --secret PARAMETER,... [-- CLANG-FLAGS]\n"
    "       relimport FILE.c --run NAME [-- CLANG-FLAGS]\n"
    "Prints the claim in .rel. relprove runs it with --json, and has the same options: see relprove "
    "--help.\n\n"
    "Exit status: 0 done; 1 a function is refused; 2 bad usage, or errors in the C; 3 the output cannot be "
    "written.\n";

typedef struct {
    GPtrArray *paths, *functions, *secrets, *flags;
    const char *timed, *run;
    bool json;
    Job job;
} Request;

/* Without the cost of taking clang's trees apart. */
static _Noreturn void finish(int status)
{
    _Exit(fflush(stdout) == 0 && !ferror(stdout) ? status : BROKEN);
}

static _Noreturn void bad_usage(const char *message)
{
    fprintf(stderr, "relimport: %s\n", message);
    finish(BAD_INPUT);
}

static void read_arguments(Request *r, int argc, char **argv)
{
    static const struct option options[] = {{"function", required_argument, NULL, 'f'},
                                            {"if-both-return", no_argument, NULL, 'b'},
                                            {"constant-time", required_argument, NULL, 'c'},
                                            {"secret", required_argument, NULL, 's'},
                                            {"open-helpers", no_argument, NULL, 'o'},
                                            {"run", required_argument, NULL, 'r'},
                                            {"json", no_argument, NULL, 'j'},
                                            {"version", no_argument, NULL, 'v'},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    for (int option; (option = getopt_long(argc, argv, "-h", options, NULL)) != -1;) {
        switch (option) {
        case 1: list_add(r->paths, optarg); break;
        case 'f': list_add(r->functions, optarg); break;
        case 'b': r->job.excuses_new = true; break;
        case 'c': r->timed = optarg; break;
        case 's':
            for (char **name = g_strsplit(optarg, ",", -1); *name; name++)
                list_add(r->secrets, *name);
            break;
        case 'o': r->job.opens_helpers = true; break;
        case 'r': r->run = optarg; break;
        case 'j': r->json = true; break;
        case 'h': fputs(HELP, stdout); finish(DONE);
        case 'v': puts("relimport " RELCERT_VERSION); finish(DONE);
        default: finish(BAD_INPUT);
        }
    }
    while (optind < argc)
        list_add(r->flags, argv[optind++]);
    const bool is_single = r->timed || r->run;
    if (r->paths->len != (is_single ? 1 : 2) || (r->timed && r->run))
        bad_usage("name two C files, or one with --constant-time; see --help");
    if (!r->timed != !r->secrets->len)
        bad_usage("--constant-time and --secret go together");
    if (is_single && (r->functions->len || r->job.excuses_new))
        bad_usage("--function and --if-both-return are for two files");
    r->job.is_timing = r->timed;
    r->job.excuses_new |= r->job.is_timing;
}

/* Both versions are read with the same flags: the new one's recorded flags, or else the old one's, and then the user's. */
static void read_files(Request *r)
{
    GPtrArray *flags = flags_recorded(r->paths->pdata[r->paths->len - 1]);
    flags = flags ? flags : flags_recorded(r->paths->pdata[0]);
    if (flags) {
        g_ptr_array_extend(flags, r->flags, NULL, NULL);
        r->flags = flags;
    }
    File **files = r->job.files;
    files[OLD] = file_read(r->paths->pdata[0], r->flags);
    files[NEW] = r->paths->len == 2 ? file_read(r->paths->pdata[1], r->flags) : files[OLD];
    if (!files[OLD] || !files[NEW])
        finish(BAD_INPUT);
    if (files[OLD] != files[NEW])
        files_compare(files[OLD], files[NEW]);
}

static bool is_own_function(const Symbol *symbol)
{
    return symbol && symbol->is_function && symbol->is_defined && !symbol->is_from_system;
}

static const Symbol *function_named(const File *file, const char *name)
{
    EACH(const Symbol, symbol, file->in_order)
        if (is_own_function(symbol) && g_str_equal(symbol->name, name))
            return symbol;
    bad_usage(text("%s defines no function named '%s'", file->path, name));
}

static Claim *claim_named(const Request *r, const char *name)
{
    const char *sign = strchr(name, '=');
    return NEW(Claim, .functions = {function_named(r->job.files[OLD],
                                                   sign ? g_strndup(name, (size_t)(sign - name)) : name),
                                    function_named(r->job.files[NEW], sign ? sign + 1 : name)});
}

static Claim *timing_claim(const Request *r)
{
    Claim *claim = claim_named(r, r->timed);
    claim->secrets = r->secrets;
    EACH(const char, name, r->secrets) {
        bool is_known = false;
        EACH(const Symbol, parameter, claim->functions[OLD]->parameters)
            is_known |= *name && g_str_equal(parameter->name, name);
        if (!is_known)
            bad_usage(text("%s has no parameter named '%s'", r->timed, name));
    }
    return claim;
}

/* Warns of each change that the default claims say nothing about. */
static void warn_of_gaps(const Job *job, GPtrArray *warnings)
{
    for (int side = OLD; side <= NEW; side++)
        EACH(const Symbol, symbol, job->files[side]->in_order) {
            const Symbol *twin = symbol->twin;
            const char *gap = NULL;
            if (is_own_function(symbol) && symbol->is_external &&
                !(is_own_function(twin) && twin->is_external))
                gap = side == OLD ? "is not in the new version" : "is not in the old version";
            else if (side == NEW && twin && symbol->is_function && symbol->escapes && !symbol->is_external &&
                     !function_is_unchanged(symbol))
                gap = "has changed, and may be called through a pointer";
            else if (side == NEW && twin && !symbol->is_function && symbol->is_external &&
                     !g_str_equal(symbol->digest, twin->digest))
                gap = "has another type or first value";
            if (gap)
                list_add(warnings,
                         NEW(Remark, symbol->spot, text("%s %s; no claim covers that", symbol->name, gap)));
        }
}

static GPtrArray *default_claims(const Job *job, GPtrArray *warnings)
{
    GPtrArray *changed = list_new(), *all = list_new();
    EACH(const Symbol, new, job->files[NEW]->in_order)
        if (is_own_function(new) && is_own_function(new->twin) && new->is_external &&new->twin->is_external)
            list_add(function_is_unchanged(new) ? all : changed, NEW(Claim, .functions = {new->twin, new}));
    if (!changed->len && !all->len)
        bad_usage(
            "the two files define no external function of the same name; choose a pair with --function");
    warn_of_gaps(job, warnings);
    return changed->len ? changed : all;
}

static void print_remark(const Remark *remark, const char *before)
{
    fprintf(stderr, "%s:%u:%u: %s%s\n", remark->spot.file ? remark->spot.file : "", remark->spot.line,
            remark->spot.column, before, remark->text);
}

static void *serve(void *request)
{
    Request *r = request;
    GPtrArray *claims = list_new(), *warnings = list_new(), *procs = list_new();
    read_files(r);
    EACH(const char, name, r->functions)
        list_add(claims, claim_named(r, name));
    if (r->timed || r->run)
        list_add(claims, r->timed ? timing_claim(r) : claim_named(r, r->run));
    claims = claims->len ? claims : default_claims(&r->job, warnings);
    claims_translate(&r->job, claims, r->run);
    const GPtrArray *lines = statement_lines(&r->job, claims, r->run, procs);
    int status = DONE;
    if (r->json) {
        describe(claims, lines, procs, r->flags, warnings);
    } else {
        EACH(const Line, line, lines)
            puts(line->text);
        EACH(const Remark, warning, warnings)
            print_remark(warning, "warning: ");
        EACH(const Claim, claim, claims)
            if (claim->refusal) {
                print_remark(claim->refusal, text("error: %s is refused: ", claim->functions[NEW]->name));
                status = REFUSED;
            }
    }
    finish(status);
}

int main(int argc, char **argv)
{
    static Request request;
    request = (Request){list_new(), list_new(), list_new(), .flags = list_new()};
    read_arguments(&request, argc, argv);
    for (char **name = g_strsplit("CPATH C_INCLUDE_PATH CCC_OVERRIDE_OPTIONS", " ", -1); *name; name++)
        unsetenv(*name);                  /* a statement depends on the files and the flags alone */
    setenv("LIBCLANG_NOTHREADS", "1", 1); /* so that clang has the large stack too */
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (pthread_create(&thread, &attributes, serve, &request) == 0)
        pthread_join(thread, NULL);
    fputs("relimport: there is too little memory to start a thread\n", stderr);
    return BROKEN;
}
