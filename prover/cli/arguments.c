#include "prover/cli/arguments.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "checker/cli/cli.h"
#include "prover/run/command.h"

static const char HELP[] =
    "Usage: relprove OLD.c NEW.c [OPTION...] [-- CLANG-FLAGS]\n"
    "       relprove FILE.c --constant-time NAME --secret PARAMETER,... [OPTION...] [-- CLANG-FLAGS]\n"
    "       relprove FILE.rel [OPTION...]\n"
    "       relprove FILE.rel --statement\n"
    "       relprove FILE.rel --run NAME [--steps N] [INPUT...]\n"
    "Proves that the functions of NEW.c are as good as those of OLD.c, that a function is constant-time,\n"
    "or every claim in FILE.rel, and writes one certificate. - is standard input or output.\n"
    "A certificate in the place of FILE.rel has its statement proved anew.\n\n"
    "  -o, --output CERT    where to write the certificate (default: FILE.cert or NEW.cert)\n"
    "  --timeout SECONDS    give up on the whole file after this long (default: never)\n"
    "  --json               print one JSON object for each claim\n"
    "  --suggest            print the hints that the search found, to be pasted into the file\n"
    "  --only NAME          prove just this claim and those that it needs, and write no certificate\n"
    "  -j, --jobs N         use up to N cores (default: one for each core)\n"
    "  --statement          print what a certificate of the file would state, without proving it\n"
    "  --run NAME           run a proc, or a theorem's two sides, on the inputs, without proving\n"
    "  --steps N            stop such a run after N steps (default 1000000)\n"
    "  -h, --help, --version\n\n"
    "For C:\n"
    "  --function NAME[=NEWNAME]  compare this function; may be repeated (default: those that differ)\n"
    "  --if-both-return           claim only that the versions agree when both return\n"
    "  --open-helpers             translate even the large helpers that have not changed\n"
    "  --reproduce FILE.c         write a program that shows the first counterexample\n\n"
    "Exit status: 0 proved; 1 not proved; 2 bad usage or ill-formed input;\n"
    "3 a solver is missing or broken, or the output cannot be written.\n";

static const struct option OPTIONS[] = {
    {"o", required_argument, NULL, 'o'}, /* which --only would make ambiguous */
    {"output", required_argument, NULL, 'o'},
    {"timeout", required_argument, NULL, 't'},
    {"json", no_argument, NULL, 'J'},
    {"suggest", no_argument, NULL, 'g'},
    {"only", required_argument, NULL, 'O'},
    {"jobs", required_argument, NULL, 'j'},
    {"statement", no_argument, NULL, 's'},
    {"run", required_argument, NULL, 'r'},
    {"steps", required_argument, NULL, 'n'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},
    {"r", required_argument, NULL, 'r'}, /* which --reproduce would make ambiguous */
    {"function", required_argument, NULL, 'F'},
    {"if-both-return", no_argument, NULL, 'B'},
    {"constant-time", required_argument, NULL, 'C'},
    {"secret", required_argument, NULL, 'S'},
    {"open-helpers", no_argument, NULL, 'H'},
    {"reproduce", required_argument, NULL, 'R'},
    {0},
};

#define BAD_USAGE(...) exit(complain(EXIT_BAD_INPUT, __VA_ARGS__))

static uint64_t whole_number(const char *option, const char *text, uint64_t most)
{
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(text, 10, 1, most, &value, NULL))
        BAD_USAGE("%s takes a whole number from 1 to %" G_GUINT64_FORMAT ", not '%s'", option, most, text);
    return value;
}

static double seconds(const char *text)
{
    char *rest = NULL;
    double value = g_ascii_strtod(text, &rest);
    if (*rest || !(value > 0))
        BAD_USAGE("--timeout takes a positive number of seconds, not '%s'", text);
    return value;
}

static void add_claim_word(Arguments *arguments, const char *option)
{
    g_ptr_array_add(arguments->claim_words, g_strconcat(option, "=", optarg, NULL));
}

/* Reads the option at argv[optind]. */
static void read_option(Arguments *arguments, int argc, char **argv)
{
    const char *word = argv[optind];
    switch (getopt_long(argc, argv, "+:ho:j:", OPTIONS, NULL)) {
    case 'o': arguments->output = optarg; break;
    case 't': arguments->seconds = seconds(optarg); break;
    case 'J': arguments->json = true; break;
    case 'g': arguments->suggest = true; break;
    case 'O': arguments->only = optarg; break;
    case 'j': arguments->jobs = whole_number("-j", optarg, MAX_JOBS); break;
    case 's': arguments->statement = true; break;
    case 'r': arguments->run = optarg; break;
    case 'n': arguments->max_steps = whole_number("--steps", optarg, INT64_MAX); break;
    case 'F': add_claim_word(arguments, "--function"); break;
    case 'S': add_claim_word(arguments, "--secret"); break;
    case 'C':
        add_claim_word(arguments, "--constant-time");
        arguments->is_timing = true;
        break;
    case 'B': arguments->if_both_return = true; break;
    case 'H': arguments->opens_helpers = true; break;
    case 'R': arguments->reproducer = optarg; break;
    case 'h': fputs(HELP, stdout); exit(EXIT_SUCCESS);
    case 'v':
        printf("relprove " RELCERT_VERSION " (certificate format %d)\n", FORMAT_VERSION);
        exit(EXIT_SUCCESS);
    case ':': BAD_USAGE("%s needs a value; see --help", word);
    default: BAD_USAGE("unknown option %s; see --help", word);
    }
}

static const char *default_output(const char *source, bool is_c)
{
    if (strcmp(source, "-") == 0)
        return "-";
    size_t stem = strlen(source) - (g_str_has_suffix(source, ".rel")         ? strlen(".rel")
                                    : is_c && g_str_has_suffix(source, ".c") ? strlen(".c")
                                                                             : 0);
    return g_strdup_printf("%.*s.cert", (int)stem, source);
}

/* Whether the files that have been named so far are C. What follows `--` is then for clang. */
static bool is_about_c(const Arguments *arguments)
{
    const GPtrArray *files = arguments->inputs;
    return files->len && (arguments->claim_words->len ||
                          (files->len == 2 && !arguments->run && g_str_has_suffix(files->pdata[1], ".c")) ||
                          (g_str_has_suffix(files->pdata[0], ".c")));
}

static void take_c_files(Arguments *arguments)
{
    const guint wanted = arguments->is_timing || arguments->run ? 1 : 2;
    if (arguments->inputs->len < wanted || (arguments->inputs->len > wanted && !arguments->run))
        BAD_USAGE("name two C files, or one with --constant-time; see --help");
    arguments->old_source = arguments->source = g_ptr_array_remove_index(arguments->inputs, 0);
    if (wanted == 2)
        arguments->source = g_ptr_array_remove_index(arguments->inputs, 0);
    if (arguments->only ||
        (arguments->reproducer && (arguments->statement || arguments->run || !*arguments->reproducer)))
        BAD_USAGE("%s", arguments->only ? "for C, use --function in the place of --only"
                                        : "--reproduce needs a file name, and a claim to refute");
}

static void check_combination(const Arguments *arguments)
{
    if (arguments->statement && arguments->run)
        BAD_USAGE("choose one of --statement and --run");
    if (!arguments->run && arguments->inputs->len)
        BAD_USAGE("one source file at a time: '%s' is a second", (char *)arguments->inputs->pdata[0]);
    if (!arguments->run && arguments->max_steps)
        BAD_USAGE("--steps goes with --run");
    if ((arguments->statement || arguments->run) &&
        (arguments->output || arguments->json || arguments->suggest))
        BAD_USAGE("%s proves nothing, so it takes no -o, --json or --suggest",
                  arguments->run ? "--run" : "--statement");
    if (arguments->only && (arguments->statement || arguments->run || arguments->output))
        BAD_USAGE("--only writes no certificate, and goes with neither -o, --statement nor --run");
    if (arguments->output && !arguments->output[0])
        BAD_USAGE("-o needs a file name");
}

Arguments arguments_parse(int argc, char **argv)
{
    Arguments arguments = {.seconds = INFINITY,
                           .jobs = core_count(),
                           .inputs = g_ptr_array_new(),
                           .claim_words = g_ptr_array_new(),
                           .clang_flags = g_ptr_array_new()};
    opterr = 0;
    for (bool options_ended = false; optind < argc;) {
        char *word = argv[optind];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
            for (optind++; optind < argc && is_about_c(&arguments);)
                g_ptr_array_add(arguments.clang_flags, argv[optind++]);
        } else if (options_ended || word[0] != '-' || !word[1] || g_ascii_isdigit(word[1])) {
            g_ptr_array_add(arguments.inputs, argv[optind++]); /* a negative number is an input too */
        } else {
            read_option(&arguments, argc, argv);
        }
    }
    if (arguments.inputs->len == 0)
        BAD_USAGE("name a .rel file, or two C files; see --help");
    if (is_about_c(&arguments))
        take_c_files(&arguments);
    else if (arguments.if_both_return || arguments.opens_helpers || arguments.reproducer)
        BAD_USAGE("--if-both-return, --open-helpers and --reproduce are for C files");
    else
        arguments.source = g_ptr_array_remove_index(arguments.inputs, 0);
    check_combination(&arguments);

    if (!arguments.max_steps)
        arguments.max_steps = RUN_DEFAULT_STEPS;
    if (!arguments.output && !arguments.statement && !arguments.run && !arguments.only)
        arguments.output = default_output(arguments.source, arguments.old_source);
    if (!g_strcmp0(arguments.output, "-") && (arguments.json || arguments.suggest || isatty(STDOUT_FILENO)))
        BAD_USAGE("the certificate would go to standard output, which is %s; name a file with -o",
                  isatty(STDOUT_FILENO) ? "a terminal" : "in use");
    return arguments;
}
