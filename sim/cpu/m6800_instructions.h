// What each 6800 instruction does. Addressing modes, lengths and cycles come from the instruction
// table.
//
// The source is Motorola's M6800 Programming Reference Manual. It leaves V undefined after DAA;
// here that is the overflow of the correction, as in the chip's netlist at visual6502.org.
#ifndef SIM_CPU_M6800_INSTRUCTIONS_H
#define SIM_CPU_M6800_INSTRUCTIONS_H

#include "sim/cpu/core.h"
#include "sim/cpu/m6800.h"

// Most instructions set the condition codes, and few read them. So each is kept as the number that
// it comes from, and is worked out only when it is wanted.
typedef struct {
    uint32_t h;    // bit 4
    uint32_t n, v; // bit 7
    uint32_t z;    // set if this is 0
    uint32_t c;    // 0 or 1
    bool i;
} Codes;

typedef struct {
    Core core;
    M6800 *chip; // for all but the registers
    uint8_t a, b;
    uint16_t x;
    Codes codes;
} Motorola;

enum {
    CC_C = 0x01,
    CC_V = 0x02,
    CC_Z = 0x04,
    CC_N = 0x08,
    CC_I = 0x10,
    CC_H = 0x20,
    CC_ONES = 0xC0,
};

enum { HALF_BIT = 0x10, SIGN_BIT = 0x80 };

// ---- Operands

INLINE Operand mode(const Motorola *cpu) {
    return cpu->core.table[cpu->core.opcode].operand;
}

// Whether this is the B form of an instruction that has an A form too.
INLINE bool is_for_b(const Motorola *cpu) {
    const Instruction *row = &cpu->core.table[cpu->core.opcode];
    return (row->reads | row->writes) & REG_B;
}

INLINE uint8_t accumulator(const Motorola *cpu) {
    return is_for_b(cpu) ? cpu->b : cpu->a;
}

INLINE void set_accumulator(Motorola *cpu, uint8_t value) {
    if (is_for_b(cpu)) {
        cpu->b = value;
    } else {
        cpu->a = value;
    }
}

INLINE uint16_t fetch_word(const Motorola *cpu) {
    return core_fetch_word(&cpu->core, CPU_6800);
}

INLINE uint16_t effective_address(const Motorola *cpu) {
    switch (mode(cpu)) {
    case OPERAND_DIRECT:
        return core_fetch_byte(&cpu->core);
    case OPERAND_INDEXED:
        return (uint16_t)(cpu->x + core_fetch_byte(&cpu->core));
    case OPERAND_RELATIVE:
        return (uint16_t)((uint16_t)cpu->core.next_pc + (int8_t)core_fetch_byte(&cpu->core));
    default:
        return fetch_word(cpu);
    }
}

INLINE uint16_t read_word(Motorola *cpu, uint16_t address) {
    uint8_t high = core_read(&cpu->core, address, AS_DATA);
    return word_of(high, core_read(&cpu->core, (uint16_t)(address + 1), AS_DATA));
}

// An instruction without an operand works on its accumulator.
INLINE uint8_t operand(Motorola *cpu) {
    switch (mode(cpu)) {
    case OPERAND_NONE:
        return accumulator(cpu);
    case OPERAND_BYTE:
        return core_fetch_byte(&cpu->core);
    default:
        return core_read(&cpu->core, effective_address(cpu), AS_DATA);
    }
}

INLINE void set_operand(Motorola *cpu, uint8_t value) {
    if (mode(cpu) == OPERAND_NONE) {
        set_accumulator(cpu, value);
    } else {
        core_write(&cpu->core, effective_address(cpu), value, AS_DATA);
    }
}

INLINE uint16_t word_operand(Motorola *cpu) {
    return mode(cpu) == OPERAND_WORD ? fetch_word(cpu) : read_word(cpu, effective_address(cpu));
}

INLINE void set_word_operand(Motorola *cpu, uint16_t word) {
    uint16_t address = effective_address(cpu);
    core_write(&cpu->core, address, high_byte(word), AS_DATA);
    core_write(&cpu->core, (uint16_t)(address + 1), low_byte(word), AS_DATA);
}

// SP points at the first free byte.
INLINE void push_byte(Motorola *cpu, uint8_t byte) {
    core_write(&cpu->core, cpu->core.sp--, byte, AS_STACK);
}

INLINE uint8_t pull_byte(Motorola *cpu) {
    return core_read(&cpu->core, ++cpu->core.sp, AS_STACK);
}

INLINE void push_word(Motorola *cpu, uint16_t word) {
    push_byte(cpu, low_byte(word));
    push_byte(cpu, high_byte(word));
}

INLINE uint16_t pull_word(Motorola *cpu) {
    uint8_t high = pull_byte(cpu);
    return word_of(high, pull_byte(cpu));
}

// ---- Condition codes

INLINE uint8_t packed(Codes codes) {
    return (uint8_t)(CC_ONES | (codes.h & HALF_BIT ? CC_H : 0) | (codes.i ? CC_I : 0) |
                     (codes.n & SIGN_BIT ? CC_N : 0) | (codes.z ? 0 : CC_Z) |
                     (codes.v & SIGN_BIT ? CC_V : 0) | (codes.c ? CC_C : 0));
}

INLINE Codes unpacked(uint8_t cc) {
    return (Codes){.h = cc & CC_H ? HALF_BIT : 0,
                   .i = cc & CC_I,
                   .n = cc & CC_N ? SIGN_BIT : 0,
                   .z = !(cc & CC_Z),
                   .v = cc & CC_V ? SIGN_BIT : 0,
                   .c = cc & CC_C};
}

// Sets N and Z by a value, clears V, and hands the value on.
INLINE uint8_t tested(Motorola *cpu, uint8_t value) {
    cpu->codes.n = cpu->codes.z = value;
    cpu->codes.v = 0;
    return value;
}

INLINE uint16_t tested_word(Motorola *cpu, uint16_t word) {
    tested(cpu, high_byte(word));
    cpu->codes.z = word;
    return word;
}

// Sets N, Z, V and C. Bit 8 of `total` is the carry or borrow out of the byte, and bit 7 of
// `inputs ^ total` is the one into its sign. V is set if they differ.
INLINE uint8_t arithmetic(Motorola *cpu, uint32_t inputs, uint32_t total) {
    uint8_t result = tested(cpu, (uint8_t)total);
    cpu->codes.v = inputs ^ total ^ total >> 1;
    cpu->codes.c = total >> 8 & 1;
    return result;
}

INLINE uint8_t sum(Motorola *cpu, uint32_t left, uint32_t right, uint32_t carry) {
    uint32_t total = left + right + carry;
    cpu->codes.h = left ^ right ^ total;
    return arithmetic(cpu, left ^ right, total);
}

INLINE uint8_t difference(Motorola *cpu, uint32_t left, uint32_t right, uint32_t borrow) {
    return arithmetic(cpu, left ^ right, left - right - borrow);
}

// ---- An accumulator and memory

INLINE void lda(Motorola *cpu) {
    set_accumulator(cpu, tested(cpu, operand(cpu)));
}

INLINE void sta(Motorola *cpu) {
    set_operand(cpu, tested(cpu, accumulator(cpu)));
}

INLINE void add(Motorola *cpu) {
    set_accumulator(cpu, sum(cpu, accumulator(cpu), operand(cpu), 0));
}

INLINE void adc(Motorola *cpu) {
    set_accumulator(cpu, sum(cpu, accumulator(cpu), operand(cpu), cpu->codes.c));
}

INLINE void sub(Motorola *cpu) {
    set_accumulator(cpu, difference(cpu, accumulator(cpu), operand(cpu), 0));
}

INLINE void sbc(Motorola *cpu) {
    set_accumulator(cpu, difference(cpu, accumulator(cpu), operand(cpu), cpu->codes.c));
}

INLINE void cmp(Motorola *cpu) {
    difference(cpu, accumulator(cpu), operand(cpu), 0);
}

// Plain `and` is taken by <iso646.h>.
INLINE void and_(Motorola *cpu) {
    set_accumulator(cpu, tested(cpu, accumulator(cpu) & operand(cpu)));
}

INLINE void bit(Motorola *cpu) {
    tested(cpu, accumulator(cpu) & operand(cpu));
}

INLINE void ora(Motorola *cpu) {
    set_accumulator(cpu, tested(cpu, accumulator(cpu) | operand(cpu)));
}

INLINE void eor(Motorola *cpu) {
    set_accumulator(cpu, tested(cpu, accumulator(cpu) ^ operand(cpu)));
}

// ---- An accumulator or memory

INLINE void neg(Motorola *cpu) {
    set_operand(cpu, difference(cpu, 0, operand(cpu), 0));
}

INLINE void com(Motorola *cpu) {
    set_operand(cpu, tested(cpu, (uint8_t)~operand(cpu)));
    cpu->codes.c = 1;
}

INLINE void inc(Motorola *cpu) {
    uint32_t old = operand(cpu);
    set_operand(cpu, tested(cpu, (uint8_t)(old + 1)));
    cpu->codes.v = ~old & (old + 1);
}

INLINE void dec(Motorola *cpu) {
    uint32_t old = operand(cpu);
    set_operand(cpu, tested(cpu, (uint8_t)(old - 1)));
    cpu->codes.v = old & ~(old - 1);
}

INLINE void tst(Motorola *cpu) {
    tested(cpu, operand(cpu));
    cpu->codes.c = 0;
}

INLINE void clr(Motorola *cpu) {
    set_operand(cpu, tested(cpu, 0));
    cpu->codes.c = 0;
}

// Bit 8 of `shifted` is the one that fell out. V is the exclusive or of N and C.
INLINE void set_shifted(Motorola *cpu, unsigned shifted) {
    set_operand(cpu, arithmetic(cpu, 0, shifted));
}

INLINE void shift_left(Motorola *cpu, unsigned old, unsigned bit_in) {
    set_shifted(cpu, old << 1 | bit_in);
}

INLINE void shift_right(Motorola *cpu, unsigned old, unsigned bit_in) {
    set_shifted(cpu, (old & 1) << 8 | bit_in << 7 | old >> 1);
}

INLINE void asl(Motorola *cpu) {
    shift_left(cpu, operand(cpu), 0);
}

INLINE void rol(Motorola *cpu) {
    shift_left(cpu, operand(cpu), cpu->codes.c);
}

INLINE void lsr(Motorola *cpu) {
    shift_right(cpu, operand(cpu), 0);
}

INLINE void ror(Motorola *cpu) {
    shift_right(cpu, operand(cpu), cpu->codes.c);
}

INLINE void asr(Motorola *cpu) {
    uint8_t old = operand(cpu);
    shift_right(cpu, old, old >> 7);
}

// ---- The accumulators alone

INLINE void aba(Motorola *cpu) {
    cpu->a = sum(cpu, cpu->a, cpu->b, 0);
}

INLINE void sba(Motorola *cpu) {
    cpu->a = difference(cpu, cpu->a, cpu->b, 0);
}

INLINE void cba(Motorola *cpu) {
    difference(cpu, cpu->a, cpu->b, 0);
}

INLINE void tab(Motorola *cpu) {
    cpu->b = tested(cpu, cpu->a);
}

INLINE void tba(Motorola *cpu) {
    cpu->a = tested(cpu, cpu->b);
}

INLINE void daa(Motorola *cpu) {
    bool units_carry = (cpu->codes.h & HALF_BIT) || (cpu->a & 0x0F) > 9;
    bool tens_carry = cpu->codes.c || cpu->a > 0x99;
    uint8_t correction = (uint8_t)(units_carry * 0x06 + tens_carry * 0x60);
    cpu->a = arithmetic(cpu, cpu->a ^ correction, (uint32_t)cpu->a + correction);
    cpu->codes.c = tens_carry;
}

// ---- The index register and the stack

INLINE void ldx(Motorola *cpu) {
    cpu->x = tested_word(cpu, word_operand(cpu));
}

INLINE void stx(Motorola *cpu) {
    set_word_operand(cpu, tested_word(cpu, cpu->x));
}

// N and V come from the high bytes alone, and C is kept.
INLINE void cpx(Motorola *cpu) {
    uint16_t word = word_operand(cpu);
    uint32_t carry = cpu->codes.c;
    difference(cpu, high_byte(cpu->x), high_byte(word), 0);
    cpu->codes.z = cpu->x ^ word;
    cpu->codes.c = carry;
}

INLINE void inx(Motorola *cpu) {
    cpu->codes.z = ++cpu->x;
}

INLINE void dex(Motorola *cpu) {
    cpu->codes.z = --cpu->x;
}

INLINE void lds(Motorola *cpu) {
    cpu->core.sp = tested_word(cpu, word_operand(cpu));
    core_unwind(&cpu->core);
}

INLINE void sts(Motorola *cpu) {
    set_word_operand(cpu, tested_word(cpu, cpu->core.sp));
}

INLINE void ins(Motorola *cpu) {
    cpu->core.sp++;
}

INLINE void des(Motorola *cpu) {
    cpu->core.sp--;
}

INLINE void tsx(Motorola *cpu) {
    cpu->x = (uint16_t)(cpu->core.sp + 1);
}

INLINE void txs(Motorola *cpu) {
    cpu->core.sp = (uint16_t)(cpu->x - 1);
    core_unwind(&cpu->core);
}

INLINE void psh(Motorola *cpu) {
    push_byte(cpu, accumulator(cpu));
}

INLINE void pul(Motorola *cpu) {
    set_accumulator(cpu, pull_byte(cpu));
}

// ---- The condition code register

// The loop does not look at IRQ, so whatever may let it through has to leave the loop.
INLINE void stop_if_requested(Motorola *cpu) {
    if (cpu->chip->irq) {
        core_stop(&cpu->core, CORE_DEADLINE);
    }
}

// A cleared mask takes effect one instruction late, so that CLI, WAI cannot miss an interrupt.
INLINE void load_mask(Motorola *cpu, bool mask) {
    if (cpu->codes.i && !mask) {
        cpu->chip->unmasked_at = slice_now(core_lend_meter(&cpu->core));
        stop_if_requested(cpu);
    }
    cpu->codes.i = mask;
}

INLINE void tap(Motorola *cpu) {
    load_mask(cpu, cpu->a & CC_I);
    cpu->codes = unpacked(cpu->a);
}

INLINE void tpa(Motorola *cpu) {
    cpu->a = packed(cpu->codes);
}

INLINE void cli(Motorola *cpu) {
    load_mask(cpu, false);
}

INLINE void sei(Motorola *cpu) {
    cpu->codes.i = true;
}

INLINE void clv(Motorola *cpu) {
    cpu->codes.v = 0;
}

INLINE void sev(Motorola *cpu) {
    cpu->codes.v = SIGN_BIT;
}

INLINE void clc(Motorola *cpu) {
    cpu->codes.c = 0;
}

INLINE void sec(Motorola *cpu) {
    cpu->codes.c = 1;
}

// ---- Jumps, calls and interrupts

INLINE void nop(Motorola *cpu) {
    (void)cpu;
}

INLINE void bad(Motorola *cpu) {
    core_refuse_instruction(&cpu->core);
}

// The branches come in pairs. The odd opcode branches on a condition, the even one on its opposite.
INLINE bool branch_is_taken(const Motorola *cpu) {
    const Codes codes = cpu->codes;
    bool c = codes.c, v = codes.v & SIGN_BIT, z = !codes.z, n = codes.n & SIGN_BIT;
    // Never, LS, CS, EQ, VS, MI, LT and LE.
    const bool conditions[] = {false, c | z, c, z, v, n, n ^ v, z | (n ^ v)};
    return conditions[cpu->core.opcode >> 1 & 7] == (cpu->core.opcode & 1);
}

INLINE void bcc(Motorola *cpu) {
    if (branch_is_taken(cpu)) {
        cpu->core.next_pc = effective_address(cpu);
    }
}

INLINE void jmp(Motorola *cpu) {
    cpu->core.next_pc = effective_address(cpu);
    if (mode(cpu) == OPERAND_INDEXED) {
        core_unwind(&cpu->core);
    }
}

// BSR too.
INLINE void jsr(Motorola *cpu) {
    uint16_t target = effective_address(cpu);
    push_word(cpu, (uint16_t)cpu->core.next_pc);
    core_enter(&cpu->core, target, FRAME_CALL);
}

INLINE void rts(Motorola *cpu) {
    cpu->core.next_pc = pull_word(cpu);
    core_unwind(&cpu->core);
}

INLINE void push_registers(Motorola *cpu) {
    push_word(cpu, (uint16_t)cpu->core.next_pc);
    push_word(cpu, cpu->x);
    push_byte(cpu, cpu->a);
    push_byte(cpu, cpu->b);
    push_byte(cpu, packed(cpu->codes));
}

INLINE void enter_handler(Motorola *cpu, uint16_t vector, FrameKind kind) {
    cpu->codes.i = true;
    core_enter(&cpu->core, read_word(cpu, vector), kind);
}

INLINE void swi(Motorola *cpu) {
    push_registers(cpu);
    enter_handler(cpu, M6800_SWI_VECTOR, FRAME_CALL);
}

INLINE void wai(Motorola *cpu) {
    push_registers(cpu);
    cpu->chip->waiting = true;
    core_stop(&cpu->core, CORE_HALTED);
}

INLINE void rti(Motorola *cpu) {
    cpu->codes = unpacked(pull_byte(cpu));
    cpu->b = pull_byte(cpu);
    cpu->a = pull_byte(cpu);
    cpu->x = pull_word(cpu);
    rts(cpu);
    stop_if_requested(cpu);
}

#endif
