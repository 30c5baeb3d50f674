// The checks of registers: clobbered and handler.
#include <string.h>

#include "lib/isa/register_set.h"
#include "sim/analysis/checker.h"

enum { XCHG = 0xEB, PAIR_DISTANCE = 2 }; // between the bits of DE and of HL in a RegisterSet

static Spoilt *spoilt_now(Checker *checker) {
    const CallStack *calls = &checker->machine->state.calls;
    uint32_t level = 0;
    for (uint32_t depth = 0; depth + checker->interrupt_under_way < calls->depth; depth++) {
        level += calls->frames[depth].kind == FRAME_INTERRUPT;
    }
    return &checker->spoilt[level < INTERRUPT_LEVELS ? level : INTERRUPT_LEVELS - 1];
}

bool has_spoilt_registers(const Checker *checker) {
    RegisterSet any = 0;
    for (uint32_t level = 0; level < INTERRUPT_LEVELS; level++) {
        any |= checker->spoilt[level].registers;
    }
    return any != 0;
}

// `routine` is the one that they are passed to, or NULL.
static bool report_use(Checker *checker, Spoilt *spoilt, RegisterSet used, uint16_t pc,
                       const EntryPoint *routine) {
    if (!used) {
        return false;
    }
    uint32_t first = 0;
    while (!(used >> first & 1)) {
        first++;
    }
    spoilt->registers &= (RegisterSet)~used; // one finding is enough
    Buffer names = {0};
    if (used == REG_F) {
        buffer_puts(&names, "the flags");
    } else {
        register_set_put(&names, checker->machine->setup.cpu, used);
    }
    if (routine) {
        buffer_printf(&names, " as an argument to %s", routine->name);
    }
    const bool stop =
        report_finding(checker, CHECK_CLOBBERED, pc, "uses %s, which %s has destroyed",
                       buffer_text(&names), spoilt->by[first]->name);
    buffer_free(&names);
    return stop;
}

// A routine may call back into the program, as through a driver, before it has done its damage.
static bool is_inside_routine(Spoilt *spoilt, uint16_t sp) {
    spoilt->inside &= sp == spoilt->sp || call_stack_is_just_above(spoilt->sp, sp);
    return spoilt->inside;
}

bool check_monitor_call(Checker *checker, uint16_t pc, uint16_t sp) {
    const Machine *machine = checker->machine;
    const EntryPoint *entry = board_entry_at(machine->setup.board, pc);
    Spoilt *spoilt = spoilt_now(checker);
    if (!entry || is_inside_routine(spoilt, sp) || checker->last.instruction->flow == FLOW_RETURN) {
        return false;
    }
    const bool stop =
        report_use(checker, spoilt, spoilt->registers & entry->in, checker->last.address, entry);
    if (entry->kind != ENTRY_RETURNS || entry->changed & REG_SP) {
        *spoilt = (Spoilt){0};
        return stop;
    }
    // The ET-3400's routines are documented flag by flag, and programs rely on those that they
    // keep.
    const RegisterSet trusted = entry->out | (machine->setup.cpu == CPU_6800 ? REG_F : 0);
    spoilt->registers = (spoilt->registers | entry->changed) & (RegisterSet)~trusted;
    for (uint32_t bit = 0; bit < COUNT_OF(spoilt->by); bit++) {
        spoilt->by[bit] = entry->changed >> bit & 1 ? entry : spoilt->by[bit];
    }
    spoilt->inside = true;
    spoilt->sp = sp;
    return stop;
}

static void exchange_de_and_hl(Spoilt *spoilt) {
    const Spoilt before = *spoilt;
    spoilt->registers = (RegisterSet)((before.registers & ~(REG_DE | REG_HL)) |
                                      (before.registers & REG_DE) << PAIR_DISTANCE |
                                      (before.registers & REG_HL) >> PAIR_DISTANCE);
    for (uint32_t bit = 0; bit < COUNT_OF(spoilt->by); bit++) {
        if (REG_DE >> bit & 1) {
            spoilt->by[bit] = before.by[bit + PAIR_DISTANCE];
            spoilt->by[bit + PAIR_DISTANCE] = before.by[bit];
        }
    }
}

bool check_register_use(Checker *checker, const Decoded *decoded) {
    if (!has_spoilt_registers(checker)) {
        return false;
    }
    const Machine *machine = checker->machine;
    const Instruction *instruction = decoded->instruction;
    Spoilt *spoilt = spoilt_now(checker);
    if (is_inside_routine(spoilt, machine_register(machine, REGISTER_SP))) {
        return false;
    }
    if (machine->setup.cpu != CPU_6800 && decoded->bytes[0] == XCHG) {
        exchange_de_and_hl(spoilt);
        return false;
    }
    // To save a register on the stack is not to use it.
    const bool only_saves =
        instruction->reads & REG_SP && instruction->writes & REG_SP && !instruction->conditional;
    const bool is_xthl = instruction->mnemonic && strcmp(instruction->mnemonic, "XTHL") == 0;
    const bool stop =
        !only_saves && !is_xthl &&
        report_use(checker, spoilt, spoilt->registers & instruction->reads, decoded->address, NULL);
    spoilt->registers &= (RegisterSet)~instruction->writes;
    return stop;
}

static void keep_interruptions(Checker *checker, uint32_t count) {
    while (checker->interruption_count > count) {
        update_traps(checker, checker->interruptions[--checker->interruption_count].site);
    }
}

void note_interrupt(Checker *checker, const CallFrame *frame) {
    const Machine *machine = checker->machine;
    *spoilt_now(checker) = (Spoilt){0};
    if (machine->setup.cpu == CPU_6800 || !is_on(checker, CHECK_HANDLER)) {
        return; // the 6800 saves every register itself
    }
    if (checker->interruption_count == INTERRUPT_LEVELS) {
        keep_interruptions(checker, 0); // they never returned
    }
    Interruption *interruption = &checker->interruptions[checker->interruption_count++];
    *interruption = (Interruption){frame->site, machine->state.cpu};
    interruption->registers.i8080.sp += 2;
    update_traps(checker, frame->site);
}

static bool report_changes(Checker *checker, const CpuState *before) {
    const Machine *machine = checker->machine;
    RegisterSet changed = 0;
    for (const RegisterName *name = register_names(machine->setup.cpu); name->name; name++) {
        if (name->size == 1 && machine_register(machine, name->id) !=
                                   register_get(machine->setup.cpu, before, name->id)) {
            changed |= name->parts;
        }
    }
    Buffer names = {0};
    register_set_put(&names, machine->setup.cpu, changed);
    const bool stop = changed && report_finding(checker, CHECK_HANDLER, checker->last.address,
                                                "the interrupt handler returns with %s changed",
                                                buffer_text(&names));
    buffer_free(&names);
    return stop;
}

bool check_handler_return(Checker *checker, uint16_t pc, uint16_t sp) {
    for (uint32_t i = checker->interruption_count; i--;) {
        const Interruption interruption = checker->interruptions[i];
        if (interruption.site == pc && interruption.registers.i8080.sp == sp) {
            keep_interruptions(checker, i);
            // If the monitor made the return, it has restored the registers, or its user set them.
            return checker->last_was_programs && report_changes(checker, &interruption.registers);
        }
    }
    return false;
}
