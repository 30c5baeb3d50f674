// What a name means if the source never defines it: a register's number, an opcode, or one of the
// monitor's published names. So the source can use any name for itself.
#ifndef ASM_ASSEMBLER_BUILTINS_H
#define ASM_ASSEMBLER_BUILTINS_H

#include "asm/assembler/state.h"

typedef enum {
    BUILTIN_NONE,
    BUILTIN_REGISTER,
    BUILTIN_OPCODE,
    BUILTIN_NUMBER,
    BUILTIN_MONITOR
} BuiltinKind;

typedef struct {
    BuiltinKind kind;
    uint16_t value;
    const BoardName *monitor;
} Builtin;

enum { REGISTER_M = 6, REGISTER_A = 7, NOT_A_REGISTER = -1 };

void builtins_init(Assembler *as);
Builtin builtin_named(const Assembler *as, Str name);

// 0 to 7 for B C D E H L M A, and 6 for SP and PSW.
int register_named(Str name);

#endif
