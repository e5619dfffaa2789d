#include "checker/cli/cli.h"

#include <errno.h>
#include <locale.h>
#include <string.h>
#include <sys/stat.h>

int main(int argc, char **argv)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    static Options options; /* these last as long as the program */
    static Inputs inputs;
    options = options_parse(argc, argv);
    inputs = inputs_find(&options);
    if (options.export_folder && mkdir(options.export_folder, 0777) != 0 && errno != EEXIST)
        die("cannot create %s: %s", options.export_folder, strerror(errno));

    if (!inputs.count)
        fprintf(stderr, "relcheck: shard %zu/%zu checks nothing: there are fewer than %zu certificates\n",
                options.shard, options.shards, options.shard);

    size_t verdicts[VERDICT_COUNT] = {0};
    if (!batch_run(&options, inputs, verdicts)) {
        fputs("relcheck: there is too little memory to start a thread\n", stderr);
        return 3;
    }
    if (inputs.count != 1 || path_is_folder(options.paths[0]))
        fprintf(options.json || options.print_manifest ? stderr : stdout,
                "%zu certificate%s: %zu valid, %zu invalid, %zu undecided, %zu unreadable\n", inputs.count,
                inputs.count == 1 ? "" : "s", verdicts[VERDICT_VALID], verdicts[VERDICT_INVALID],
                verdicts[VERDICT_UNDECIDED], verdicts[VERDICT_UNREADABLE]);
    if (verdicts[VERDICT_VALID] == inputs.count)
        return 0;
    return verdicts[VERDICT_INVALID] ? 1 : verdicts[VERDICT_UNREADABLE] ? 2 : 3;
}
