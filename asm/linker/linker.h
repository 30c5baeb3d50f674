// The link core: places the sections of some objects, finishes their bytes and makes an image.
// A lone absolute source takes the same path as a program of many modules.
#ifndef ASM_LINKER_LINKER_H
#define ASM_LINKER_LINKER_H

#include "asm/linker/warning.h"
#include "lib/object/object.h"

// A program, assembled and placed. Empty when zeroed. It is large, so keep it off the stack.
typedef struct {
    Image image;
    DebugInfo debug; // also tells the board and the CPU that the source turned out to be for
    bool is_position_independent; // the image is an HDOS file from CODE PIC, header and all
} Program;

void program_free(Program *program);

// What --place says.
typedef struct {
    Str section;
    uint16_t address;
} Placement;

// All may be zero.
typedef struct {
    const Board *board;
    Warnings warnings;
    bool omit_debug_info;     // leaves only its board, CPU and files, and saves the time
    const uint32_t *ram_size; // of the board's expandable RAM; NULL for the most that it takes
    const Placement *placements;
    size_t placement_count;
    bool drop_unreached;     // sections
    const char *const *kept; // symbols that count as used; ends with NULL
    const uint16_t *entry;   // in place of the modules' own
    Object *spare_members;   // of libraries; not linked, but looked at for advice
    size_t spare_count;
    Buffer *map; // gets the map of a link that succeeds
} LinkOptions;

// Reports each object that is not for the CPU and the board of the rest, or of `board`. Returns
// the board to link for, which may be NULL.
const Board *link_check_target(const Object *objects, size_t count, const Board *board, Diag *diag);

// Returns false if there were errors. The objects are left placed, with their bytes finished.
bool link_objects(Object *objects, size_t count, const LinkOptions *options, Program *program,
                  Diag *diag);

#endif
