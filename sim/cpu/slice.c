// Keeps the bus's clock right around each callback, and heeds a deadline that the callback lowers.
#include "sim/cpu/slice.h"

enum {
    FLOATING_BUS = 0xFF,

    // An instruction takes two states or more, so the count cannot run over into the time.
    LONGEST_SLICE = METER_STATE,
};

static Meter instructions_run(const Slice *slice) {
    return slice->meter & (METER_STATE - 1);
}

Time slice_now(const Slice *slice) {
    return slice->end + (Time)((slice->meter - instructions_run(slice)) / METER_STATE);
}

static void bring_end_forward(Slice *slice, Time end) {
    if (end < slice->end) {
        slice->meter += (Meter)(slice->end - end) * METER_STATE;
        slice->end = end;
    }
}

static Bus *update_bus(const Slice *slice) {
    slice->bus->now = slice_now(slice);
    slice->bus->instructions = slice->instructions_before + (uint64_t)instructions_run(slice);
    return slice->bus;
}

static void heed_deadline(Slice *slice) {
    const Bus *bus = slice->bus;
    bring_end_forward(slice, bus->deadline > bus->now ? bus->deadline : bus->now);
}

Slice slice_open(Bus *bus, bool one_instruction) {
    Time most = one_instruction ? 1 : LONGEST_SLICE;
    Time length = bus->deadline - bus->now < most ? bus->deadline - bus->now : most;
    return (Slice){
        .bus = bus,
        .end = bus->now + length,
        .instructions_before = bus->instructions,
        .meter = -(Meter)length * METER_STATE,
        .stop = CORE_DEADLINE,
    };
}

CoreStop slice_close(Slice *slice) {
    update_bus(slice);
    return slice->meter < 0 ? CORE_TRAPPED : slice->stop;
}

void slice_end_now(Slice *slice, CoreStop why) {
    bring_end_forward(slice, slice_now(slice));
    slice->stop = why;
}

static void report(Bus *bus, Access access) {
    if (bus->calls && bus->accessed) {
        bus->accessed(bus, &access);
    }
}

void slice_report_read(Slice *slice, uint16_t address, uint16_t pc, bool stack) {
    Bus *bus = update_bus(slice);
    report(bus, (Access){ACCESS_READ, address, bus->memory[address], pc, stack});
    heed_deadline(slice);
}

void slice_write(Slice *slice, uint16_t address, uint8_t value, uint16_t pc, bool stack) {
    Bus *bus = update_bus(slice);
    if (bus->traps[address] & TRAP_WRITE) {
        report(bus, (Access){ACCESS_WRITE, address, value, pc, stack});
    }
    if (!(bus->traps[address] & TRAP_BOARD_WRITE)) {
        bus->memory[address] = value;
    } else if (bus->write) {
        bus->write(bus, address, value);
    }
    heed_deadline(slice);
}

uint8_t slice_in(Slice *slice, uint8_t port, uint16_t pc) {
    Bus *bus = update_bus(slice);
    uint8_t value = bus->in ? bus->in(bus, port) : FLOATING_BUS;
    report(bus, (Access){ACCESS_IN, port, value, pc, false});
    heed_deadline(slice);
    return value;
}

void slice_out(Slice *slice, uint8_t port, uint8_t value, uint16_t pc) {
    Bus *bus = update_bus(slice);
    report(bus, (Access){ACCESS_OUT, port, value, pc, false});
    if (bus->out) {
        bus->out(bus, port, value);
    }
    heed_deadline(slice);
}

bool slice_serial_in(Slice *slice) {
    Bus *bus = update_bus(slice);
    bool level = !bus->serial_in || bus->serial_in(bus);
    heed_deadline(slice);
    return level;
}

void slice_serial_out(Slice *slice, bool level) {
    Bus *bus = update_bus(slice);
    if (bus->serial_out) {
        bus->serial_out(bus, level);
    }
    heed_deadline(slice);
}
