// Writing the host's files, all or nothing.
//
// Each output goes to a temporary file beside its target, and the set is renamed into place only
// when all of it was written. A full disk, an error or Control-C leaves the old files whole.
#ifndef LIB_HOST_OUTPUT_H
#define LIB_HOST_OUTPUT_H

#include "lib/base/diag.h"

// Empty when zeroed. End it with outputs_commit or outputs_discard.
typedef struct {
    struct Output *first;
    bool failed;
} Outputs;

// Refuses a path that this program has read, or that is in the set already. The path "-" is
// standard output; it, pipes and devices are written at the commit.
bool outputs_add(Outputs *outputs, const char *path, Bytes contents, Diag *diag);

// Fails, and changes nothing, if any outputs_add failed.
bool outputs_commit(Outputs *outputs, Diag *diag);
void outputs_discard(Outputs *outputs);

// A set of one.
bool output_write(const char *path, Bytes contents, Diag *diag);

// The same for a file that is meant to be read and written again, such as a history.
bool output_rewrite(const char *path, Bytes contents, Diag *diag);

// Whether writing `path` would lose what is in a file now.
bool output_would_replace(const char *path);

// Whether `path` could be written, to be asked before long work.
bool output_check(const char *path, Diag *diag);

#endif
