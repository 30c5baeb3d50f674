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

// All may be zero.
typedef struct {
    const Board *board;
    Warnings warnings;
    bool omit_debug_info; // leaves only its board, CPU and files, and saves the time
} LinkOptions;

// Returns false if there were errors. The objects are left placed, with their bytes finished.
bool link_objects(Object *objects, size_t count, const LinkOptions *options, Program *program,
                  Diag *diag);

#endif
