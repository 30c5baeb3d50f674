#include "lib/host/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/memory.h"
#include "lib/base/path.h"
#include "lib/host/input.h"

typedef struct Output {
    struct Output *next;
    char *path;    // as the user gave it
    Buffer target; // with links resolved; empty for a stream, which cannot be replaced
    Buffer contents;
    Buffer temporary; // its name, while it exists
} Output;

static bool cannot_write(const char *path, const char *reason, Diag *diag) {
    return diag_error(diag, NOWHERE, "cannot write '%s': %s", path, reason);
}

static bool is_stdout(const char *path) {
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static bool is_stream(const char *path) {
    struct stat status;
    return is_stdout(path) || strcmp(path, "/dev/stderr") == 0 ||
           str_starts_with(str(path), "/dev/fd/") ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

// Resolves links, so that a link's target is replaced and two names for one file compare equal.
static bool find_target(const char *path, Buffer *target) {
    char *resolved = realpath(path, NULL);
    if (resolved) {
        buffer_puts(target, resolved);
        free(resolved);
        return true;
    }
    Buffer folder = {0};
    buffer_printf(&folder, "%.*s.", STR_ARGS(path_folder(str(path))));
    resolved = realpath(buffer_text(&folder), NULL);
    const bool found = resolved != NULL;
    if (found) {
        buffer_printf(target, "%s/%.*s", resolved, STR_ARGS(path_name(str(path))));
    }
    free(resolved);
    buffer_free(&folder);
    return found;
}

// Returns why the output cannot join the set, or NULL.
static const char *objection(const Outputs *outputs, Output *output) {
    if (!find_target(output->path, &output->target)) {
        return strerror(errno);
    }
    struct stat status;
    if (stat(buffer_text(&output->target), &status) == 0) {
        if (S_ISDIR(status.st_mode)) {
            return strerror(EISDIR);
        }
        if (access(buffer_text(&output->target), W_OK) != 0) {
            return strerror(errno);
        }
    }
    for (const Output *other = outputs->first; other != output; other = other->next) {
        if (str_equal(buffer_str(&other->target), buffer_str(&output->target))) {
            return "it is named as an output twice";
        }
    }
    return NULL;
}

static bool add(Outputs *outputs, const char *path, Bytes contents, Diag *diag) {
    Output *output = mem_alloc(1, sizeof *output);
    output->path = mem_strdup(path);
    buffer_append(&output->contents, contents.data, contents.size);
    Output **end = &outputs->first;
    while (*end) {
        end = &(*end)->next;
    }
    *end = output;

    const char *reason = is_stream(path) ? NULL : objection(outputs, output);
    outputs->failed |= reason != NULL;
    return !reason || cannot_write(path, reason, diag);
}

bool outputs_add(Outputs *outputs, const char *path, Bytes contents, Diag *diag) {
    if (!is_stream(path) && file_was_read(path)) {
        outputs->failed = true;
        return cannot_write(path, "it is also an input", diag);
    }
    return add(outputs, path, contents, diag);
}

// Closes the stream. On failure errno tells why.
static bool write_and_close(FILE *stream, const Buffer *contents) {
    if (!stream) {
        return false;
    }
    const bool written = fwrite(buffer_text(contents), 1, contents->size, stream) == contents->size;
    return (stream == stdout ? fflush(stream) : fclose(stream)) == 0 && written;
}

static mode_t mode_for(const char *target) {
    struct stat status;
    if (stat(target, &status) == 0) {
        return status.st_mode & 0777;
    }
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool write_temporary(Output *output) {
    buffer_printf(&output->temporary, "%.*s.k77-XXXXXX",
                  STR_ARGS(path_folder(buffer_str(&output->target))));
    const int file = mkstemp((char *)output->temporary.data);
    if (file < 0) {
        buffer_truncate(&output->temporary, 0);
        return false;
    }
    fchmod(file, mode_for(buffer_text(&output->target))); // some file systems have no modes
    return write_and_close(fdopen(file, "wb"), &output->contents);
}

static bool write_stream(Output *output) {
    return write_and_close(is_stdout(output->path) ? stdout : fopen(output->path, "ab"),
                           &output->contents);
}

static bool move_into_place(Output *output) {
    if (rename(buffer_text(&output->temporary), buffer_text(&output->target)) != 0) {
        return false;
    }
    buffer_truncate(&output->temporary, 0);
    return true;
}

// Does one step to each stream, or to each file, and stops at the first failure.
static bool for_each(Outputs *outputs, bool streams, bool (*step)(Output *), Diag *diag) {
    for (Output *output = outputs->first; output; output = output->next) {
        if ((output->target.size == 0) == streams && !step(output)) {
            return cannot_write(output->path, strerror(errno), diag);
        }
    }
    return true;
}

// Whether a signal that will end the program is being held back.
static bool is_interrupted(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(fatal); i++) {
        struct sigaction action;
        if (sigismember(&pending, fatal[i]) && sigaction(fatal[i], NULL, &action) == 0 &&
            action.sa_handler == SIG_DFL) {
            return true;
        }
    }
    return false;
}

bool outputs_commit(Outputs *outputs, Diag *diag) {
    // Streams go first: a pipe may block, and Control-C must work while it does.
    bool done = !outputs->failed && for_each(outputs, true, write_stream, diag);

    // Signals wait while temporary files exist, so that none is left behind. A file-size limit
    // becomes an error to report.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    signal(SIGXFSZ, SIG_IGN);
    sigprocmask(SIG_BLOCK, &all, &before);
    done = done && for_each(outputs, false, write_temporary, diag) &&
           (!is_interrupted() || diag_error(diag, NOWHERE, "interrupted; no file was changed")) &&
           for_each(outputs, false, move_into_place, diag);
    outputs_discard(outputs);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return done;
}

void outputs_discard(Outputs *outputs) {
    while (outputs->first) {
        Output *output = outputs->first;
        outputs->first = output->next;
        if (output->temporary.size) {
            unlink(buffer_text(&output->temporary));
        }
        buffer_free(&output->temporary);
        buffer_free(&output->contents);
        buffer_free(&output->target);
        free(output->path);
        free(output);
    }
    outputs->failed = false;
}

bool output_write(const char *path, Bytes contents, Diag *diag) {
    Outputs outputs = {0};
    outputs_add(&outputs, path, contents, diag);
    return outputs_commit(&outputs, diag);
}

bool output_rewrite(const char *path, Bytes contents, Diag *diag) {
    Outputs outputs = {0};
    add(&outputs, path, contents, diag);
    return outputs_commit(&outputs, diag);
}

bool output_would_replace(const char *path) {
    return !is_stream(path) && file_exists(path);
}

bool output_check(const char *path, Diag *diag) {
    Outputs outputs = {0};
    const bool writable = outputs_add(&outputs, path, (Bytes){0}, diag) &&
                          for_each(&outputs, false, write_temporary, diag);
    outputs_discard(&outputs);
    return writable;
}
