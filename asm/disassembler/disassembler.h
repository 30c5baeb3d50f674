// The disassembler as a library: from an image to a source that k77asm turns back into it.
//
// It works in three steps. trace.c follows the flow of control and so learns what each byte is,
// names.c names the addresses that the program uses, and source.c writes the text.
#ifndef ASM_DISASSEMBLER_DISASSEMBLER_H
#define ASM_DISASSEMBLER_DISASSEMBLER_H

#include "asm/disassembler/symbol_file.h"
#include "lib/board/board.h"

// A routine that takes the bytes after its call as data: up to an end mark, or else `count`.
typedef struct {
    uint16_t address;
    InlineArguments end;
    uint16_t count;
} InlineRoutine;

// All but `cpu` may be zero.
typedef struct {
    Cpu cpu;
    const Board *board;
    const char *title; // a file name, for the comment at the top
    VEC(uint16_t) entries;
    VEC(Span) data;   // never code
    VEC(Span) tables; // of the addresses of code
    VEC(InlineRoutine) inline_routines;
    bool guess; // look for code where nothing is seen to lead
    SymbolList symbols;
} DisOptions;

void dis_options_free(DisOptions *options);

// Appends the source.
void disassemble(const Image *image, const DisOptions *options, Buffer *out);

#endif
