// Writing debug info beside a program, so that it finds its sources from any folder.
#ifndef LIB_HOST_DEBUG_FILE_H
#define LIB_HOST_DEBUG_FILE_H

#include "lib/host/output.h"
#include "lib/object/debug_info.h"

// The way from the folder of the file at `path` to the current folder: empty, or ending in a slash.
const char *current_folder_from(const char *path, Arena *arena);

// Adds STEM.dbg for the program at `program_path`. The paths in `info` are rewritten to start from
// that file's folder, which is where debug_info_read starts them from.
bool debug_file_add(DebugInfo *info, const char *program_path, Outputs *outputs, Diag *diag);

#endif
