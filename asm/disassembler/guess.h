// Judges bytes that may or may not be code.
#ifndef ASM_DISASSEMBLER_GUESS_H
#define ASM_DISASSEMBLER_GUESS_H

#include "asm/disassembler/survey.h"

typedef enum {
    NOT_CODE,
    COULD_BE_CODE, // nothing speaks against it
    LIKELY_CODE,   // and it refers to code, variables or routines that are already known
} Verdict;

Verdict judge_code_at(const Survey *survey, uint32_t address);

#endif
