#include "checker/cli/cli.h"

#include <ctype.h>
#include <getopt.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

static const char HELP[] =
    "Usage: relcheck [OPTION...] CERT|FOLDER...\n"
    "Checks each certificate, and each *.cert below each folder. - is standard input.\n\n"
    "  --show                 print only the statement of one valid certificate\n"
    "  --json                 print one JSON object for each certificate\n"
    "  --stats                count steps, lemmas and time\n"
    "  --expect DIGEST|FILE   refuse any statement but this one\n"
    "  --no-assumptions       refuse any axiom or hypothesis\n"
    "  --solver SOLVER        cvc5 (the default), z3, both, or a command that reads SMT-LIB\n"
    "  --timeout SECONDS      wait this long for one lemma (default 120)\n"
    "  --export-smt DIR       also write each lemma to DIR as an SMT-LIB script\n"
    "  --print-manifest       print only a manifest of one folder's valid certificates\n"
    "  --manifest FILE        refuse what is missing from, added to or changed in that folder\n"
    "  --shard I/N            check only the Ith of every N certificates, from 1\n"
    "  -j, --jobs N           use N threads and solvers (default: one for each core)\n"
    "  -h, --help, --version\n\n"
    "Exit status: 0 all valid; 1 one is invalid; 2 bad usage or unreadable file; 3 undecided.\n";

static const struct option OPTIONS[] = {
    {"show", no_argument, NULL, 's'},
    {"json", no_argument, NULL, 'J'},
    {"stats", no_argument, NULL, 'c'},
    {"expect", required_argument, NULL, 'e'},
    {"no-assumptions", no_argument, NULL, 'a'},
    {"solver", required_argument, NULL, 'S'},
    {"timeout", required_argument, NULL, 't'},
    {"export-smt", required_argument, NULL, 'x'},
    {"print-manifest", no_argument, NULL, 'p'},
    {"manifest", required_argument, NULL, 'm'},
    {"shard", required_argument, NULL, 'i'},
    {"jobs", required_argument, NULL, 'j'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},
    {0},
};

size_t core_count(void)
{
    cpu_set_t cores;
    const int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < MAX_JOBS ? (size_t)count : MAX_JOBS;
}

/* The whole number in `text` that `end` follows, or 0. */
static size_t number(const char *text, char end)
{
    char *rest = NULL;
    size_t value = strtoul(text, &rest, 10);
    return isdigit((unsigned char)*text) && *rest == end && value <= UINT32_MAX ? value : 0;
}

Options options_parse(int argc, char **argv)
{
    const char *solver = "cvc5";
    Options options = {.seconds = DEFAULT_SOLVER_SECONDS, .jobs = core_count(), .shard = 1, .shards = 1};
    char *rest = "";
    opterr = 0;
    for (int option; (option = getopt_long(argc, argv, ":hj:", OPTIONS, NULL)) != -1;) {
        if ((option == 'e' && options.expected[0]) || (option == 'm' && options.manifest))
            die("--expect and --manifest can be given only once each");
        switch (option) {
        case 's': options.show = true; break;
        case 'J': options.json = true; break;
        case 'c': options.stats = true; break;
        case 'e':
            if (strlen(optarg) != sizeof(Digest) - 1 || !digest_parse(optarg, options.expected))
                options.pin = pin_read(optarg, options.expected);
            break;
        case 'a': options.no_assumptions = true; break;
        case 'S': solver = optarg; break;
        case 't': options.seconds = strtod(optarg, &rest); break;
        case 'x': options.export_folder = optarg; break;
        case 'p': options.print_manifest = true; break;
        case 'm': options.manifest = optarg; break;
        case 'j': options.jobs = number(optarg, '\0'); break;
        case 'i':
            options.shard = number(optarg, '/');
            options.shards = options.shard ? number(strchr(optarg, '/') + 1, '\0') : 0;
            break;
        case 'h': fputs(HELP, stdout); exit(0);
        case 'v': printf("relcheck " RELCERT_VERSION " (certificate format %d)\n", FORMAT_VERSION); exit(0);
        case ':': die("%s needs a value; see --help", argv[optind - 1]);
        default:
            die("unknown option %s; see --help",
                optopt && argv[optind - 1][1] != '-' ? (char[]){'-', (char)optopt, 0} : argv[optind - 1]);
        }
    }
    options.solver_count = strcmp(solver, "both") == 0 ? 2 : 1;
    options.solvers[0] = options.solver_count == 2 ? "cvc5" : solver;
    options.solvers[1] = "z3";
    options.paths = argv + optind;
    options.path_count = (size_t)(argc - optind);
    bool one = options.path_count == 1, folder = one && path_is_folder(options.paths[0]);

    if (options.path_count == 0)
        die("name a certificate or a folder; see --help");
    if (*rest || !(options.seconds > 0))
        die("--timeout takes a positive number of seconds");
    if (options.jobs < 1 || options.jobs > MAX_JOBS)
        die("-j takes a number from 1 to %d", MAX_JOBS);
    if (options.shard < 1 || options.shard > options.shards)
        die("--shard takes I/N, with I from 1 to N");
    if (!solver[strspn(solver, " ")] || strlen(solver) >= MAX_COMMAND_BYTES)
        die("--solver takes a command of fewer than %d bytes", MAX_COMMAND_BYTES);
    if (options.show && !options.json && (!one || folder || options.shards > 1))
        die("--show takes one certificate; with --json it takes several");
    if ((options.manifest || options.print_manifest) && !folder)
        die("a manifest is about one folder: name just that");
    if (options.print_manifest && options.json)
        die("--print-manifest and --json both write to standard output: choose one");
    return options;
}
