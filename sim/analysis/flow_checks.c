// The checks of where control goes: bad-opcode and entry.
#include "sim/analysis/checker.h"

bool is_astray(const Checker *checker, uint16_t address) {
    return checker->ground[address] == GROUND_NOTHING || is_unwritten(checker, address);
}

static const char *how_it_came(const Decoded *last, uint16_t pc) {
    if (decoded_end(last) == pc) {
        return "runs on into";
    }
    switch (last->instruction->flow) {
    case FLOW_RETURN:
        return "returns to";
    case FLOW_JUMP:
        return "jumps to";
    default:
        return "calls";
    }
}

static bool report_straying(Checker *checker, uint16_t pc) {
    const Ground ground = checker->ground[pc];
    const char *what = ground == GROUND_NOTHING    ? "where there is no memory"
                       : ground == GROUND_RESERVED ? "which is reserved space"
                                                   : "where nothing was loaded";
    const AddressName place = address_name(checker, pc);
    // The instruction that led there is to blame, unless it is the monitor's or is not known.
    if (checker->last_was_programs) {
        return report_finding(checker, CHECK_BAD_OPCODE, checker->last.address, "%s %s, %s",
                              how_it_came(&checker->last, pc), place.text, what);
    }
    return report_finding(checker, CHECK_BAD_OPCODE, pc, "executes %s, %s", place.text, what);
}

bool check_opcode(Checker *checker, const Decoded *decoded) {
    const uint16_t pc = decoded->address;
    if (is_astray(checker, pc)) {
        return !checker->last_was_astray && report_straying(checker, pc);
    }
    const Instruction *instruction = decoded->instruction;
    if (instruction->standing != OPCODE_UNDEFINED && instruction->standing != OPCODE_ALIAS) {
        return false;
    }
    const NumberText opcode = byte_text(decoded->bytes[0], checker->machine->setup.board->radix);
    if (instruction->standing == OPCODE_UNDEFINED) {
        return report_finding(checker, CHECK_BAD_OPCODE, pc, "executes %s, an undefined opcode",
                              opcode.text);
    }
    return report_finding(checker, CHECK_BAD_OPCODE, pc,
                          "executes %s, a spare opcode that only the 8080 takes for %s",
                          opcode.text, instruction->mnemonic);
}

// The entry point that a jump to `pc` most likely missed.
static const EntryPoint *nearest_entry(const Board *board, uint16_t pc) {
    const EntryPoint *nearest = board->entries;
    for (const EntryPoint *entry = board->entries; entry->name; entry++) {
        nearest = abs(entry->address - pc) < abs(nearest->address - pc) ? entry : nearest;
    }
    return nearest;
}

bool check_entry(Checker *checker, uint16_t pc) {
    const Board *board = checker->machine->setup.board;
    const Flow flow = checker->last.instruction->flow;
    // A return goes where the monitor chose, and a restart where the CPU does.
    if (checker->ground[pc] != GROUND_MONITOR || flow == FLOW_RETURN || flow == FLOW_RESTART ||
        board_entry_at(board, pc)) {
        return false;
    }
    const EntryPoint *nearest = nearest_entry(board, pc);
    return report_finding(
        checker, CHECK_ENTRY, checker->last.address,
        "%s %s, which is not an entry point of the monitor; the nearest is %s at %s",
        how_it_came(&checker->last, pc), address_text(pc, board->radix).text, nearest->name,
        address_text(nearest->address, board->radix).text);
}
