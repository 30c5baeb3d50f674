// In a large program many words point at something that passes as code. What marks a table is that
// they point just past a return or a jump, where routines start.
#include "asm/disassembler/table.h"

#include "asm/disassembler/flow.h"
#include "asm/disassembler/guess.h"

enum { FEWEST_ROUTINES = 3, MOST_ENTRIES = 128 };

bool is_plain_jump(const Survey *survey, uint32_t address) {
    const Instruction *row = instruction_at(survey, address).instruction;
    return role_at(survey, address) != ROLE_ABSENT && never_goes_on(row) &&
           row->length == JUMP_SIZE && row->standing == OPCODE_DOCUMENTED;
}

static bool passes_as_code(const Survey *survey, uint16_t address) {
    return role_at(survey, address) == ROLE_OPCODE || judge_code_at(survey, address) != NOT_CODE;
}

bool is_jump_to_code(const Survey *survey, uint32_t address) {
    return is_plain_jump(survey, address) &&
           passes_as_code(survey, instruction_at(survey, address).target);
}

static bool follows_an_ending(const Survey *survey, uint16_t address) {
    for (uint32_t length = 1; length <= LONGEST_INSTRUCTION && length <= address; length++) {
        const Role role = role_at(survey, address - length);
        const Instruction *row = instruction_at(survey, address - length).instruction;
        if ((role == ROLE_OPCODE || role == ROLE_UNKNOWN) && row->length == length &&
            row->standing == OPCODE_DOCUMENTED && never_goes_on(row)) {
            return true;
        }
    }
    return false;
}

// Another reference starts something else.
static bool can_extend(const Survey *survey, Span table) {
    return span_size(table) < 2 * MOST_ENTRIES &&
           all_have_role(survey, (Span){table.end, table.end + 2}, ROLE_UNKNOWN) &&
           (table.end == table.start || !survey->marks[table.end]) &&
           !span_holds((Span){table.start, table.end + 2}, word_at(survey, table.end)) &&
           passes_as_code(survey, word_at(survey, table.end));
}

static bool is_repeat(const Survey *survey, Span table) {
    uint32_t earlier = table.start;
    while (earlier < table.end && word_at(survey, earlier) != word_at(survey, table.end)) {
        earlier += 2;
    }
    return earlier < table.end;
}

Span address_table_at(const Survey *survey, uint32_t address) {
    Span table = {address, address};
    uint32_t routines = 0;
    uint32_t others = 0;
    for (; others <= routines + 1 && can_extend(survey, table); table.end += 2) {
        if (is_repeat(survey, table)) {
            continue;
        }
        if (follows_an_ending(survey, word_at(survey, table.end))) {
            routines++;
        } else {
            others++;
        }
    }
    return routines >= FEWEST_ROUTINES && routines >= others ? table : (Span){address, address};
}
