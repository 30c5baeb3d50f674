// The assembler as a library. It reads through a callback, reports to a sink, and keeps nothing
// between calls, so a long-lived debugger can use it too.
#ifndef ASM_ASSEMBLER_ASSEMBLER_H
#define ASM_ASSEMBLER_ASSEMBLER_H

#include "lib/base/diag.h"
#include "lib/base/files.h"
#include "lib/board/board.h"
#include "lib/object/debug_info.h"

// All but `files` may be zero.
typedef struct {
    Files files;
    const Board *board;
    Cpu cpu;
} AsmOptions;

// A source, assembled and placed. Empty when zeroed. It is large, so keep it off the stack.
typedef struct {
    Image image;
    DebugInfo debug; // also tells the board and the CPU that the source turned out to be for
} Program;

// Returns false if there were errors. Either way, release the program with program_free.
bool assemble_program(const char *path, const AsmOptions *options, Program *program, Diag *diag);
void program_free(Program *program);

#endif
