// What the files of the checks share.
#ifndef SIM_ANALYSIS_CHECKER_H
#define SIM_ANALYSIS_CHECKER_H

#include "lib/isa/decode.h"
#include "sim/analysis/checks.h"

// What is at an address.
typedef enum {
    GROUND_NOTHING,
    GROUND_FREE,     // RAM that is no part of the program
    GROUND_RESERVED, // by the program's DS
    GROUND_LOADED,   // the program's code or data
    GROUND_MONITOR,  // its ROM
    GROUND_MONITOR_RAM,
    GROUND_ROM,   // another, or the part of the program that is in a socket
    GROUND_OTHER, // a screen or a device
} Ground;

// Registers that a monitor routine has destroyed, and that have not been set since.
typedef struct {
    RegisterSet registers;
    const EntryPoint *by[16]; // for each bit of the set
    bool inside;              // the routine has not returned
    uint16_t sp;              // on entry to it
    Time since;               // from then on, registers have only left the set
} Spoilt;

// The program, or an interrupt's handler. Each has registers and a course of its own.
typedef struct {
    Spoilt spoilt;
    bool has_left;     // for the monitor, or for an interrupt
    Decoded departure; // the last of its instructions before that
} Level;

typedef struct {
    Time at;
    uint16_t site;
    CpuState registers; // with SP as it was before the interrupt
} Interruption;

enum { INTERRUPT_LEVELS = 4 };

struct Checker {
    Watcher watcher;
    Machine *machine;
    CheckClient client;
    const DebugInfo *debug; // or NULL
    CheckSet enabled;

    uint8_t ground[ADDRESS_SPACE];
    uint8_t first_bytes[ADDRESS_SPACE]; // at power-on
    Time written_at[ADDRESS_SPACE]; // first; a time, so that it holds when the machine goes back
    Time started_at, frontier;      // the program, and the history when it was last looked at
    bool pushed[ADDRESS_SPACE];
    bool guarded[ADDRESS_SPACE]; // a push there needs a look

    // Every instruction that can leave the program's code is trapped, and so is all other code. So
    // whenever it matters, the last instruction seen is the last that ran.
    Decoded last;
    Time last_at; // or of a later access
    bool last_was_programs, last_was_astray, last_ends_interrupt;

    uint16_t stack_began; // its first byte, since SP was last loaded
    bool stack_moved;     // by the last instruction
    bool stack_reported;  // since it was last moved

    bool program_set_t0; // the ET-3400's cell, since the monitor last did
    Level levels[INTERRUPT_LEVELS];
    Interruption interruptions[INTERRUPT_LEVELS];
    uint32_t interruption_count;
    bool
        interrupt_under_way; // its frame is on the call stack, but what came before is being judged
};

static inline bool is_on(const Checker *checker, Check check) {
    return checker->enabled >> check & 1;
}

// The functions that return a bool say whether the run should stop.

// checks.c
bool report_finding(Checker *checker, Check check, uint16_t pc, const char *format, ...)
    PRINTF_LIKE(4, 5);
Level *level_now(Checker *checker);

// An address, with the name of what lies there. It is returned by value, like a NumberText.
typedef struct {
    char text[80];
} AddressName;
AddressName address_name(const Checker *checker, uint16_t address);

// traps.c
void update_traps(Checker *checker, uint16_t address);
void distrust_code_at(Checker *checker, uint16_t address);

// ground.c
void survey_ground(Checker *checker);
void begin_program(Checker *checker);
uint16_t unmirrored(const Checker *checker, uint16_t address);
void note_write(Checker *checker, uint16_t address);
void note_return_address(Checker *checker);
void forget_writes_after(Checker *checker, Time time);
bool awaits_write(const Checker *checker, uint16_t address); // the monitor's RAM too
bool is_unwritten(const Checker *checker, uint16_t address);
bool is_monitors_code(const Checker *checker, uint16_t address);
bool check_access(Checker *checker, const Access *access);

// stack_check.c
void guard_against_stack(Checker *checker);
bool loads_stack_pointer(const Instruction *instruction);
bool check_push(Checker *checker, const Access *access);
bool check_new_stack(Checker *checker, uint16_t sp);

// flow_checks.c
bool is_astray(const Checker *checker, uint16_t address);
bool check_straying(Checker *checker, uint16_t pc);
bool check_opcode(Checker *checker, const Decoded *decoded);
bool check_entry(Checker *checker, uint16_t pc);

// register_checks.c
bool has_spoilt_registers(const Checker *checker);
void note_cell_write(Checker *checker, const Access *access);
bool check_monitor_call(Checker *checker, uint16_t pc, uint16_t sp);
bool check_register_use(Checker *checker, const Decoded *decoded);
void note_interrupt(Checker *checker, const CallFrame *frame);
bool returns_from_interrupt(const Checker *checker, const Decoded *decoded, uint16_t sp);
void rewind_register_checks(Checker *checker);
bool check_handler_return(Checker *checker, uint16_t pc, uint16_t sp);

#endif
