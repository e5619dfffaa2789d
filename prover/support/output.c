#include "prover/support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { VERSION_KEY = 0x08 };

static bool is_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

/* Where the links in `path` lead, or the path itself if there is nothing there yet. */
static char *resolve(const char *path)
{
    char resolved[PATH_MAX];
    return g_strdup(realpath(path, resolved) ? resolved : path);
}

static bool write_all(int file, const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t written = write(file, bytes, size);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return false;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

/* Closes the file, and keeps the errno of the first failure. */
static bool close_after(int file, bool succeeded)
{
    const int error = errno;
    if (close(file) != 0 && succeeded)
        return false;
    errno = error;
    return succeeded;
}

static bool fill(int file, const struct stat *older, const void *bytes, size_t size)
{
    if (older)
        fchmod(file, older->st_mode & 0777); /* some file systems have no modes, and that is no failure */
    return write_all(file, bytes, size) && fsync(file) == 0;
}

/* Makes the complete file `draft`. Where the file system allows, it has no name until it is complete. */
static bool write_draft(const char *folder, const char *draft, const struct stat *older, const void *bytes,
                        size_t size)
{
    int file = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (file >= 0) {
        if (!fill(file, older, bytes, size))
            return close_after(file, false);
        g_autofree char *handle = g_strdup_printf("/proc/self/fd/%d", file);
        if (close_after(file, linkat(AT_FDCWD, handle, AT_FDCWD, draft, AT_SYMLINK_FOLLOW) == 0))
            return true;
    }
    file = open(draft, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    return file >= 0 && close_after(file, fill(file, older, bytes, size));
}

static bool replace(const char *path, const struct stat *older, const void *bytes, size_t size)
{
    g_autofree char *target = resolve(path);
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *draft = g_strdup_printf("%s/.relcert-%08x%08x", folder, g_random_int(), g_random_int());
    if (!write_draft(folder, draft, older, bytes, size) || rename(draft, target) != 0) {
        const int error = errno;
        unlink(draft);
        errno = error;
        return false;
    }
    /* The file is in place whether or not the folder can be synced. */
    const int entries = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (entries >= 0)
        close_after(entries, fsync(entries) == 0);
    return true;
}

bool output_write(const char *path, const void *bytes, size_t size)
{
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
    if (is_standard_output(path))
        return fflush(stdout) == 0 && write_all(STDOUT_FILENO, bytes, size);
    struct stat older;
    if (stat(path, &older) != 0)
        return replace(path, NULL, bytes, size);
    if (S_ISREG(older.st_mode))
        return replace(path, &older, bytes, size);
    const int file = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    return file >= 0 && close_after(file, write_all(file, bytes, size));
}

bool output_is_possible(const char *path)
{
    struct stat older;
    if (is_standard_output(path))
        return true;
    if (stat(path, &older) != 0) {
        if (errno != ENOENT)
            return false;
    } else if (!S_ISREG(older.st_mode)) {
        errno = EISDIR;
        return !S_ISDIR(older.st_mode) && access(path, W_OK) == 0;
    }
    g_autofree char *target = resolve(path);
    g_autofree char *folder = g_path_get_dirname(target);
    return access(folder, W_OK | X_OK) == 0;
}

static FileKind kind_by_name(const char *path)
{
    if (g_regex_match_simple("\\.cert$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return FILE_CERTIFICATE;
    return g_regex_match_simple("\\.(rel|c|h)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0) ? FILE_SOURCE
                                                                                          : FILE_OTHER;
}

/* A certificate of any version starts with the key of its version. A source starts with a comment or a declaration,
 * in any of its encodings once the zero bytes and the byte-order mark are left out. */
static FileKind kind_by_content(const char *path)
{
    static const char SOURCE[] =
        "^(//|/\\*|#\\s*include|(axiom|class|datatype|function|hypothesis|include|lemma|"
        "predicate|proc|relation|theorem|var)\\b)";
    char start[16] = "";
    FILE *file = fopen(path, "re");
    if (!file)
        return FILE_OTHER;
    size_t length = 0;
    for (int byte; length + 1 < sizeof start && (byte = getc(file)) != EOF;)
        if (length ? byte != 0 : !strchr(" \t\r\n\f\v\xef\xbb\xbf\xfe\xff", byte))
            start[length++] = (char)byte;
    fclose(file);
    if (start[0] == VERSION_KEY)
        return FILE_CERTIFICATE;
    return g_regex_match_simple(SOURCE, start, G_REGEX_RAW, 0) ? FILE_SOURCE : FILE_OTHER;
}

const char *output_victim(const char *path, FileKind kind)
{
    struct stat older;
    if (is_standard_output(path) || stat(path, &older) != 0 || !S_ISREG(older.st_mode))
        return NULL;
    g_autofree char *target = resolve(path);
    const FileKind signs[] = {kind_by_content(path), kind_by_name(path), kind_by_name(target)};
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++)
        if (signs[i] != FILE_OTHER && signs[i] != kind)
            return signs[i] == FILE_SOURCE ? "source file" : "certificate";
    return NULL;
}
