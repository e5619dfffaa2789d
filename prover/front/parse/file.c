/* Reads files and follows their includes. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "checker/certificate/certificate.h"
#include "prover/front/parse/parser.h"
#include "prover/front/source.h"

enum { CERTIFICATE_START = 0x08 }; /* the key of the field `version`, which follows */

typedef struct File {
    Source *source;
    const struct File *includer;
    unsigned depth;
    bool finished;
} File;

typedef struct {
    Front *front;
    GPtrArray *declarations;
    GHashTable *files; /* by device and inode, so that every path to a file leads to the same File */
} Loader;

static void parse_file(Loader *loader, File *file, const GByteArray *bytes);

/* Reads at most one buffer past the limit. Returns 0 or an errno. */
static int read_all(Front *front, int descriptor, GByteArray *bytes)
{
    guint8 buffer[1 << 14];
    while (front->bytes <= MAX_SOURCE_BYTES) {
        const ssize_t count = read(descriptor, buffer, sizeof buffer);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return errno;
        if (count > 0) {
            g_byte_array_append(bytes, buffer, (guint)count);
            front->bytes += (size_t)count;
        }
    }
    return 0;
}

static const Name *identity_of(const Loader *loader, const struct stat *status)
{
    Front *front = loader->front;
    return name_intern(front->k,
                       front_text(front, "%ju:%ju", (uintmax_t)status->st_dev, (uintmax_t)status->st_ino));
}

static File *add_file(const Loader *loader, const char *name, const File *includer)
{
    File *file = pool_allocate(loader->front->pool, sizeof *file);
    file->source = pool_keep(loader->front->program->owned, source_new(name), source_free);
    file->includer = includer;
    file->depth = includer ? includer->depth + 1 : 0;
    return file;
}

/* A certificate stands for its statement, whatever its derivation is worth, so that it can be proved anew. */
static void take_statement(Front *front, GByteArray *bytes, Place place)
{
    Kernel *reader = kernel_new();
    if (!reader)
        front_fail(front, place, "out of memory");
    pool_keep(front->pool, reader, (GDestroyNotify)kernel_free);
    Replay replay;
    certificate_replay(reader, bytes->data, bytes->len, &replay);
    if (!replay.statement)
        front_fail(front, place, "the file starts as a certificate, but has no statement to prove: %s",
                   reader->failure);
    g_byte_array_set_size(bytes, 0);
    g_byte_array_append(bytes, (const guint8 *)replay.statement, (guint)strlen(replay.statement));
}

/* `path` is NULL for standard input. A failure is reported at `place`, as being about `what`. */
static void load(Loader *loader, File *file, const char *path, Place place, const char *what)
{
    Front *front = loader->front;
    GByteArray *bytes = pool_keep(front->pool, g_byte_array_sized_new(1), (GDestroyNotify)g_byte_array_unref);
    const int descriptor = path ? open(path, O_RDONLY) : STDIN_FILENO;
    struct stat status = {0};
    const int error =
        descriptor < 0 || fstat(descriptor, &status) != 0 ? errno : read_all(front, descriptor, bytes);
    if (path && descriptor >= 0)
        close(descriptor);
    if (error)
        front_fail(front, place, "cannot read %s: %s", what, strerror(error));
    if (front->bytes > MAX_SOURCE_BYTES)
        front_fail(front, place, "the program is larger than the limit of %d MiB", MAX_SOURCE_BYTES >> 20);
    if (!file->includer && bytes->len > 1 && bytes->data[0] == CERTIFICATE_START && bytes->data[1])
        take_statement(front, bytes, place);
    g_hash_table_insert(loader->files, (void *)identity_of(loader, &status), file);
    parse_file(loader, file, bytes);
}

static const char *included_path(Front *front, const File *includer, const char *written)
{
    const char *name = includer->source->name;
    const char *slash = strrchr(name, '/');
    if (!slash || g_path_is_absolute(written))
        return written;
    return front_text(front, "%.*s%s", (int)(slash + 1 - name), name, written);
}

/* The files from `first` down to `last`, which it includes. */
static const char *describe_includes(Front *front, const File *first, const File *last)
{
    if (first == last || !last->includer)
        return front_text(front, "'%s'", last->source->name);
    return front_text(front, "%s -> '%s'", describe_includes(front, first, last->includer),
                      last->source->name);
}

static void parse_include(Loader *loader, Parser *p, const File *includer)
{
    Front *front = loader->front;
    const Token *written = p->token;
    if (written->kind != TOKEN_STRING)
        parser_missing(p, "a file name in double quotes");
    p->token++;
    parser_expect(p, ";");

    const char *path = included_path(front, includer, written->text);
    struct stat status;
    if (stat(path, &status) != 0)
        front_fail(front, written->place, "cannot read '%s': %s", path, strerror(errno));
    /* Reading a pipe or a terminal could wait for ever. */
    if (!S_ISREG(status.st_mode))
        front_fail(front, written->place, "cannot include '%s': it is not a regular file", path);
    const File *known = g_hash_table_lookup(loader->files, identity_of(loader, &status));
    if (known && !known->finished)
        front_fail(front, written->place, "the includes form a cycle: %s -> '%s'",
                   describe_includes(front, known, includer), known->source->name);
    if (known)
        return;
    if (includer->depth == MAX_INCLUDE_DEPTH)
        front_fail(front, written->place, "includes are nested deeper than the limit of %d",
                   MAX_INCLUDE_DEPTH);
    load(loader, add_file(loader, path, includer), path, written->place, front_text(front, "'%s'", path));
}

static void parse_file(Loader *loader, File *file, const GByteArray *bytes)
{
    Front *front = loader->front;
    const char *broken = source_decode(file->source, (const char *)bytes->data, bytes->len);
    if (broken)
        front_fail(front, (Place){.source = file->source},
                   "the file starts as %s text, but is damaged or cut short", broken);
    const GArray *tokens = lex(front, file->source);
    Token *first = &g_array_index(tokens, Token, 0);
    Parser parser = {.front = front, .first = first, .token = first, .last = first + tokens->len - 1};
    while (parser.token->kind != TOKEN_END) {
        if (parser_accept(&parser, "include"))
            parse_include(loader, &parser, file);
        else
            parse_declaration(&parser, loader->declarations);
    }
    file->finished = true;
}

GPtrArray *parse_program(Front *front, const char *path)
{
    Loader loader = {front, pool_list(front->pool), pool_table(front->pool)};
    const bool standard_input = strcmp(path, "-") == 0;
    File *file = add_file(&loader, standard_input ? "<stdin>" : path, NULL);
    front->here = (Place){.source = file->source};
    load(&loader, file, standard_input ? NULL : path, front->here, "the file");
    return loader.declarations;
}

GPtrArray *parse_text(Front *front, const char *text)
{
    Loader loader = {front, pool_list(front->pool), pool_table(front->pool)};
    File *file = add_file(&loader, "<translation>", NULL);
    front->here = (Place){.source = file->source};
    if (strlen(text) > MAX_SOURCE_BYTES)
        front_fail(front, front->here, "the program is larger than the limit of %d MiB",
                   MAX_SOURCE_BYTES >> 20);
    parse_file(&loader, file, &(GByteArray){(guint8 *)text, (guint)strlen(text)});
    return loader.declarations;
}
