// One call of a core: how long it may run, and its dealings with the bus's callbacks. All of this
// is off the fast path, and private to the cores.
#ifndef SIM_CPU_SLICE_H
#define SIM_CPU_SLICE_H

#include "lib/base/compiler.h"
#include "sim/cpu/bus.h"

#ifdef __GNUC__
#define SELDOM_CALLED __attribute__((cold))
#define NEVER_INLINE __attribute__((noinline))
#else
#define SELDOM_CALLED
#define NEVER_INLINE
#endif

// The time and the instruction count in one number, so that an instruction costs one addition and
// one test of the sign. It is the states since the slice's end, which are negative until then,
// times METER_STATE, plus the instructions since its start.
typedef int64_t Meter;
enum { METER_INSTRUCTION = 1, METER_STATE = 1 << 24 };

typedef struct {
    Bus *bus;
    Time end;
    uint64_t instructions_before;
    Meter meter; // while a core runs, it has the live copy
    CoreStop stop;
} Slice;

// A slice up to the bus's deadline, which must lie ahead, or else of one instruction.
Slice slice_open(Bus *bus, bool one_instruction);

// Stores the time and the count in the bus. Only a TRAP_FETCH leaves time over.
CoreStop slice_close(Slice *slice);

// Each of the rest wants the meter as it stands at the end of the instruction, and may change it.

SELDOM_CALLED Time slice_now(const Slice *slice);
SELDOM_CALLED void slice_end_now(Slice *slice, CoreStop why);

// Data accesses that have met a trap.
SELDOM_CALLED void slice_report_read(Slice *slice, uint16_t address, uint16_t pc, bool stack);
SELDOM_CALLED void slice_write(Slice *slice, uint16_t address, uint8_t value, uint16_t pc,
                               bool stack);

SELDOM_CALLED uint8_t slice_in(Slice *slice, uint8_t port, uint16_t pc);
SELDOM_CALLED void slice_out(Slice *slice, uint8_t port, uint8_t value, uint16_t pc);
SELDOM_CALLED bool slice_serial_in(Slice *slice);
SELDOM_CALLED void slice_serial_out(Slice *slice, bool level);

#endif
