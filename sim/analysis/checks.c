// The checks' watcher: which addresses it traps, and which check hears of what.
#include "sim/analysis/checks.h"

#include <string.h>

#include "sim/analysis/checker.h"

static const struct {
    const char *name, *help;
} descriptions[CHECK_COUNT] = {
    [CHECK_UNINIT] = {"uninit", "a read of RAM that nothing has written or loaded"},
    [CHECK_CLOBBERED] = {"clobbered", "use of a register that a monitor routine has destroyed"},
    [CHECK_STACK] = {"stack", "the stack running into code, data or the monitor's cells"},
    [CHECK_ROM_WRITE] = {"rom-write", "a write to ROM"},
    [CHECK_UNMAPPED] = {"unmapped", "memory or a port that the board does not have"},
    [CHECK_BAD_OPCODE] = {"bad-opcode",
                          "an undefined or spare opcode, or bytes that nothing loaded"},
    [CHECK_ENTRY] = {"entry", "a jump into the monitor at an address that is not published"},
    [CHECK_HANDLER] = {"handler", "an interrupt handler that returns with a register changed"},
};

const char *check_name(Check check) {
    return descriptions[check].name;
}

const char *check_help(Check check) {
    return descriptions[check].help;
}

CheckSet checks_named(Str name) {
    for (Check check = 0; check < CHECK_COUNT; check++) {
        if (str_is_nocase(name, check_name(check))) {
            return 1U << check;
        }
    }
    return str_is_nocase(name, "all") ? ALL_CHECKS : 0;
}

static bool list_names(Str list, Check check) {
    while (list.length) {
        for (Str names = str_word(&list); names.length;) {
            if (checks_named(str_split(&names, ',')) >> check & 1) {
                return true;
            }
        }
    }
    return false;
}

bool line_allows(Str line, Check check) {
    static const char tag[] = "kit77:";
    for (; line.length; line = str_drop(line, 1)) {
        if (str_is_nocase(str_take(line, strlen(tag)), tag)) {
            Str rest = str_drop(line, strlen(tag));
            return str_is_nocase(str_word(&rest), "allow") && list_names(rest, check);
        }
    }
    return false;
}

bool report_finding(Checker *checker, Check check, uint16_t pc, const char *format, ...) {
    if (!is_on(checker, check) || checker->machine->watchers_muted) {
        return false;
    }
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    const bool stop = checker->client.found(checker->client.context,
                                            &(Finding){check, pc, buffer_text(&message)});
    buffer_free(&message);
    return stop;
}

// The nearest label at or before an address of the program's.
static const DebugSymbol *label_before(const Checker *checker, uint16_t address) {
    const DebugInfo *debug = checker->debug;
    const DebugSymbol *best = NULL;
    for (size_t i = 0; debug && i < debug->symbols.count; i++) {
        const DebugSymbol *symbol = &debug->symbols.items[i];
        if (symbol->is_label && !symbol->is_local && symbol->value <= address &&
            (!best || symbol->value > best->value)) {
            best = symbol;
        }
    }
    return best && debug_info_span_at(debug, address) ? best : NULL;
}

AddressName address_name(const Checker *checker, uint16_t address) {
    const Board *board = checker->machine->setup.board;
    const DebugSymbol *label = label_before(checker, address);
    const Cell *cell = board_cell_at(board, address);
    const char *name = label ? label->name : cell ? cell->name : NULL;
    const unsigned offset = (uint16_t)(address - (label ? label->value : cell ? cell->address : 0));

    Buffer text = {0};
    buffer_puts(&text, address_text(address, board->radix).text);
    if (name) {
        buffer_printf(&text, offset ? " <%.48s+%u>" : " <%.48s>", name, offset);
    }
    AddressName result;
    memcpy(result.text, text.data, text.size + 1);
    buffer_free(&text);
    return result;
}

// Whether an instruction of the program's is sure to be followed by another.
static bool stays_in_program(const Checker *checker, uint16_t address) {
    const Machine *machine = checker->machine;
    const Decoded decoded = decode_memory(machine->setup.cpu, address, machine->state.memory);
    const Instruction *instruction = decoded.instruction;
    const bool may_go_on = instruction->flow != FLOW_JUMP || instruction->conditional;
    const bool goes_elsewhere = instruction->flow != FLOW_NEXT && instruction->flow != FLOW_HALT;
    return instruction->standing == OPCODE_DOCUMENTED && !loads_stack_pointer(instruction) &&
           (!may_go_on || checker->ground[decoded_end(&decoded)] == GROUND_LOADED) &&
           (!goes_elsewhere ||
            (decoded.has_target && checker->ground[decoded.target] == GROUND_LOADED));
}

static bool is_awaited(const Checker *checker, uint16_t address) {
    for (uint32_t i = 0; i < checker->interruption_count; i++) {
        if (checker->interruptions[i].site == address) {
            return true;
        }
    }
    return false;
}

static uint8_t traps_for(const Checker *checker, uint16_t address) {
    const Ground ground = checker->ground[address];
    const bool unwritten = is_unwritten(checker, address);
    if (!checker->enabled) {
        return unwritten ? TRAP_WRITE : 0;
    }
    // The program's own bytes are watched for writes since these may change what an instruction is.
    const bool is_plain_ram = ground == GROUND_FREE || ground == GROUND_RESERVED;
    const bool write = !is_plain_ram || unwritten || checker->guarded[address];
    const bool read = unwritten || ground == GROUND_NOTHING;
    const bool fetch = ground != GROUND_LOADED || !stays_in_program(checker, address) ||
                       is_awaited(checker, address);
    return (uint8_t)((write ? TRAP_WRITE : 0) | (read ? TRAP_READ : 0) | (fetch ? TRAP_FETCH : 0));
}

void update_traps(Checker *checker, uint16_t address) {
    const uint8_t traps = traps_for(checker, address);
    if (traps != checker->watcher.traps[address]) {
        watcher_set_traps(&checker->watcher, checker->machine, address, traps);
    }
}

// After anything that breaks the thread of the run.
static void start_over(Checker *checker) {
    checker->has_last = checker->last_was_programs = checker->last_was_astray = false;
    checker->stack_moved = checker->stack_reported = false;
    checker->interruption_count = 0;
    memset(checker->spoilt, 0, sizeof checker->spoilt);
    checker->watcher.every_instruction = false;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        update_traps(checker, (uint16_t)address);
    }
}

// Control has come to `pc`, though an interrupt may be taken before the instruction there runs.
static bool check_arrival(Checker *checker, uint16_t pc, uint16_t sp) {
    bool stop = check_handler_return(checker, pc, sp);
    if (checker->last_was_programs && is_monitors_code(checker, pc)) {
        stop |= check_entry(checker, pc);
        stop |= check_monitor_call(checker, pc, sp);
    }
    return stop;
}

static bool on_fetch(void *context, uint16_t pc) {
    Checker *checker = context;
    const Machine *machine = checker->machine;
    const Decoded decoded = decode_memory(machine->setup.cpu, pc, machine->state.memory);
    const bool is_programs = !is_monitors_code(checker, pc);
    bool stop = checker->stack_moved && check_new_stack(checker);
    stop |= check_arrival(checker, pc, machine_register(machine, REGISTER_SP));
    if (is_programs) {
        stop |= check_opcode(checker, &decoded);
        stop |= check_register_use(checker, &decoded);
    }
    checker->has_last = true;
    checker->last = decoded;
    checker->last_was_astray = is_programs && is_astray(checker, pc);
    checker->last_was_programs = is_programs && !checker->last_was_astray;
    checker->stack_moved = is_programs && loads_stack_pointer(decoded.instruction);
    checker->watcher.every_instruction = checker->stack_moved || has_spoilt_registers(checker);
    return stop;
}

// The write has not been made yet, so the instructions that it may change are simply trapped.
static void distrust_code_at(Checker *checker, uint16_t address) {
    for (uint32_t back = 0; back < LONGEST_INSTRUCTION; back++) {
        const uint16_t start = (uint16_t)(address - back);
        const uint8_t traps = checker->watcher.traps[start];
        if (!(traps & TRAP_FETCH) &&
            isa_table(checker->machine->setup.cpu)[checker->machine->state.memory[start]].length >
                back) {
            watcher_set_traps(&checker->watcher, checker->machine, start, traps | TRAP_FETCH);
        }
    }
}

static bool on_access(void *context, const Access *access) {
    Checker *checker = context;
    bool stop = checker->enabled && check_access(checker, access);
    if (access->kind == ACCESS_WRITE) {
        stop |= access->stack && check_push(checker, access);
        note_write(checker, access->address);
        if (checker->enabled && checker->ground[access->address] == GROUND_LOADED) {
            distrust_code_at(checker, access->address);
        }
    }
    return stop;
}

static bool on_interrupt(Checker *checker) {
    enum { PUSHED_BY_INTEL = 2, PUSHED_BY_6800 = 7 };
    const MachineState *state = &checker->machine->state;
    const CallFrame frame = state->calls.frames[state->calls.depth - 1];
    const bool is_6800 = checker->machine->setup.cpu == CPU_6800;

    // The arrival belongs to the interrupted code, so the interrupt's frame is not to be counted.
    checker->interrupt_under_way = true;
    const bool stop = check_arrival(
        checker, frame.site, (uint16_t)(frame.sp + (is_6800 ? PUSHED_BY_6800 : PUSHED_BY_INTEL)));
    checker->interrupt_under_way = false;
    note_interrupt(checker, &frame);
    checker->last_was_programs = checker->stack_moved = false;
    checker->watcher.every_instruction = has_spoilt_registers(checker);
    return stop;
}

// A debugger's writes count as writes, and the future that they discard never happened.
static void on_input(Checker *checker) {
    const Machine *machine = checker->machine;
    const LogEntry *entry = &machine->log.items[machine->state.inputs_taken - 1];
    if (machine->history.frontier < checker->frontier) {
        forget_writes_after(checker, machine->history.frontier);
    }
    checker->frontier = machine->history.frontier;
    if (entry->queued || entry->at != machine->state.now) {
        return;
    }
    if (entry->input.kind == INPUT_POKE) {
        note_write(checker, entry->input.address);
        distrust_code_at(checker, entry->input.address);
    } else if (entry->input.kind == INPUT_CALL || entry->input.kind == INPUT_REGISTER) {
        if (entry->input.kind == INPUT_CALL) {
            note_return_address(checker);
        }
        checker->has_last = checker->last_was_programs = checker->last_was_astray = false;
        memset(checker->spoilt, 0, sizeof checker->spoilt);
    }
}

static void on_power_on(Checker *checker) {
    checker->debug = checker->client.debug_info(checker->client.context);
    checker->frontier = 0;
    survey_ground(checker);
    guard_against_stack(checker);
}

static bool on_event(void *context, Event event) {
    Checker *checker = context;
    if (event == EVENT_INTERRUPTED) {
        return checker->enabled && !checker->machine->watchers_muted && on_interrupt(checker);
    }
    if (event == EVENT_INPUT) {
        on_input(checker);
    } else if (event == EVENT_POWERED_ON) {
        on_power_on(checker);
    } else if (event == EVENT_STARTED) {
        begin_program(checker);
    } else if (event == EVENT_REWOUND) {
        checker->frontier = checker->machine->history.frontier;
    }
    if (event == EVENT_RESET || event == EVENT_STARTED || event == EVENT_REWOUND) {
        start_over(checker);
    }
    return false;
}

Checker *checker_create(Machine *machine, const CheckClient *client) {
    Checker *checker = mem_alloc(1, sizeof *checker);
    checker->machine = machine;
    checker->client = *client;
    checker->watcher.context = checker;
    checker->watcher.fetch = on_fetch;
    checker->watcher.access = on_access;
    checker->watcher.event = on_event;
    checker->watcher.hears_seeks = true;
    on_power_on(checker);
    if (machine->state.now > 0) { // what has been written is not known, so all of it may have been
        memset(checker->written_at, 0, sizeof checker->written_at);
    } else if (machine->setup.program && !machine->state.launching) { // there was nothing to boot
        begin_program(checker);
    }
    start_over(checker);
    return checker;
}

void checker_destroy(Checker *checker) {
    free(checker);
}

Watcher *checker_watcher(Checker *checker) {
    return &checker->watcher;
}

void checker_enable(Checker *checker, CheckSet checks) {
    const bool was_off = !checker->enabled;
    checker->enabled = checks;
    if (was_off || !checks) {
        start_over(checker);
    }
}

CheckSet checker_enabled(const Checker *checker) {
    return checker->enabled;
}
