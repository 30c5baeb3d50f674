// What each 6800 instruction does. Addressing modes, lengths and cycles come from the instruction
// table.
//
// The source is Motorola's M6800 Programming Reference Manual. It leaves V undefined after DAA;
// here that is the overflow of the correction, as in the chip's netlist at visual6502.org.
#ifndef SIM_CPU_M6800_INSTRUCTIONS_H
#define SIM_CPU_M6800_INSTRUCTIONS_H

#include "sim/cpu/core.h"
#include "sim/cpu/m6800.h"

typedef struct {
    Core core;
    M6800 *chip; // for all but the registers
    uint8_t a, b, cc;
    uint16_t x;
} Motorola;

enum {
    CC_C = 0x01,
    CC_V = 0x02,
    CC_Z = 0x04,
    CC_N = 0x08,
    CC_I = 0x10,
    CC_H = 0x20,
    CC_ONES = 0xC0,
    CC_NZV = CC_N | CC_Z | CC_V,
    CC_NZVC = CC_NZV | CC_C,
};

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

// One entry goes by a result, and one by the carries or borrows into its bits 4 to 8.
#define RESULT_CODES(n) (((n) >> 7) * CC_N | ((n) == 0) * CC_Z)
#define CARRY_CODES(n) (((n)&1) * CC_H | (((n) >> 3 ^ (n) >> 4) & 1) * CC_V | ((n) >> 4) * CC_C)

// A shift goes by its result and the bit that fell out. V is the exclusive or of N and C.
#define SHIFT_CODES_0(n) (RESULT_CODES(n) | ((n) >> 7) * CC_V)
#define SHIFT_CODES_1(n) (SHIFT_CODES_0(n) ^ (CC_V | CC_C))

static const struct {
    uint8_t by_result[256], by_carries[32], by_shift[2 * 256];
} code_tables = {
    {TABLE_256(RESULT_CODES)},
    {TABLE_32(CARRY_CODES, 0)},
    {TABLE_256(SHIFT_CODES_0), TABLE_256(SHIFT_CODES_1)},
};

INLINE unsigned carry(const Motorola *cpu) {
    return cpu->cc & CC_C;
}

INLINE void set_codes(Motorola *cpu, unsigned cleared, unsigned set) {
    cpu->cc = (uint8_t)((cpu->cc & ~cleared) | set);
}

// Sets N and Z by a value, clears V, and hands the value on.
INLINE uint8_t tested(Motorola *cpu, uint8_t value) {
    set_codes(cpu, CC_NZV, code_tables.by_result[value]);
    return value;
}

INLINE uint16_t tested_word(Motorola *cpu, uint16_t word) {
    set_codes(cpu, CC_NZV, (word >> 15) * CC_N | (word == 0) * CC_Z);
    return word;
}

// `total` is the sum or the difference, before it is cut to a byte.
INLINE uint8_t arithmetic(Motorola *cpu, uint8_t left, uint8_t right, unsigned total,
                          unsigned changed) {
    unsigned carries = (left ^ right ^ total) >> 4 & 0x1F;
    set_codes(cpu, changed,
              (code_tables.by_result[(uint8_t)total] | code_tables.by_carries[carries]) & changed);
    return (uint8_t)total;
}

INLINE uint8_t sum(Motorola *cpu, uint8_t left, uint8_t right, unsigned carry_in) {
    return arithmetic(cpu, left, right, left + right + carry_in, CC_H | CC_NZVC);
}

INLINE uint8_t difference(Motorola *cpu, uint8_t left, uint8_t right, unsigned borrow) {
    return arithmetic(cpu, left, right, (unsigned)left - right - borrow, CC_NZVC);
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
    set_accumulator(cpu, sum(cpu, accumulator(cpu), operand(cpu), carry(cpu)));
}

INLINE void sub(Motorola *cpu) {
    set_accumulator(cpu, difference(cpu, accumulator(cpu), operand(cpu), 0));
}

INLINE void sbc(Motorola *cpu) {
    set_accumulator(cpu, difference(cpu, accumulator(cpu), operand(cpu), carry(cpu)));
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
    cpu->cc |= CC_C;
}

INLINE void inc(Motorola *cpu) {
    uint8_t result = tested(cpu, (uint8_t)(operand(cpu) + 1));
    set_codes(cpu, 0, (result == 0x80) * CC_V);
    set_operand(cpu, result);
}

INLINE void dec(Motorola *cpu) {
    uint8_t result = tested(cpu, (uint8_t)(operand(cpu) - 1));
    set_codes(cpu, 0, (result == 0x7F) * CC_V);
    set_operand(cpu, result);
}

INLINE void tst(Motorola *cpu) {
    set_codes(cpu, CC_NZVC, code_tables.by_result[operand(cpu)]);
}

INLINE void clr(Motorola *cpu) {
    set_operand(cpu, 0);
    set_codes(cpu, CC_NZVC, CC_Z);
}

// Bit 8 of `shifted` is the one that fell out.
INLINE void set_shifted(Motorola *cpu, unsigned shifted) {
    set_codes(cpu, CC_NZVC, code_tables.by_shift[shifted]);
    set_operand(cpu, (uint8_t)shifted);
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
    shift_left(cpu, operand(cpu), carry(cpu));
}

INLINE void lsr(Motorola *cpu) {
    shift_right(cpu, operand(cpu), 0);
}

INLINE void ror(Motorola *cpu) {
    shift_right(cpu, operand(cpu), carry(cpu));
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
    bool units_carry = (cpu->cc & CC_H) || (cpu->a & 0x0F) > 9;
    bool tens_carry = carry(cpu) || cpu->a > 0x99;
    uint8_t correction = (uint8_t)(units_carry * 0x06 + tens_carry * 0x60);
    cpu->a = arithmetic(cpu, cpu->a, correction, (unsigned)cpu->a + correction, CC_NZV);
    set_codes(cpu, CC_C, tens_carry * CC_C);
}

// ---- The index register and the stack

INLINE void ldx(Motorola *cpu) {
    cpu->x = tested_word(cpu, word_operand(cpu));
}

INLINE void stx(Motorola *cpu) {
    set_word_operand(cpu, tested_word(cpu, cpu->x));
}

// N and V come from the high bytes alone.
INLINE void cpx(Motorola *cpu) {
    uint16_t word = word_operand(cpu);
    uint8_t left = high_byte(cpu->x), right = high_byte(word);
    arithmetic(cpu, left, right, (unsigned)left - right, CC_N | CC_V);
    set_codes(cpu, CC_Z, (cpu->x == word) * CC_Z);
}

INLINE void inx(Motorola *cpu) {
    set_codes(cpu, CC_Z, (++cpu->x == 0) * CC_Z);
}

INLINE void dex(Motorola *cpu) {
    set_codes(cpu, CC_Z, (--cpu->x == 0) * CC_Z);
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
INLINE void load_codes(Motorola *cpu, uint8_t codes) {
    if (cpu->cc & ~codes & CC_I) {
        cpu->chip->unmasked_at = slice_now(core_lend_meter(&cpu->core));
        stop_if_requested(cpu);
    }
    cpu->cc = codes | CC_ONES;
}

INLINE void tap(Motorola *cpu) {
    load_codes(cpu, cpu->a);
}

INLINE void tpa(Motorola *cpu) {
    cpu->a = cpu->cc;
}

INLINE void cli(Motorola *cpu) {
    load_codes(cpu, cpu->cc & (uint8_t)~CC_I);
}

INLINE void sei(Motorola *cpu) {
    cpu->cc |= CC_I;
}

INLINE void clv(Motorola *cpu) {
    set_codes(cpu, CC_V, 0);
}

INLINE void sev(Motorola *cpu) {
    cpu->cc |= CC_V;
}

INLINE void clc(Motorola *cpu) {
    set_codes(cpu, CC_C, 0);
}

INLINE void sec(Motorola *cpu) {
    cpu->cc |= CC_C;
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
    bool c = cpu->cc & CC_C, v = cpu->cc & CC_V, z = cpu->cc & CC_Z, n = cpu->cc & CC_N;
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
    push_byte(cpu, cpu->cc);
}

INLINE void enter_handler(Motorola *cpu, uint16_t vector, FrameKind kind) {
    cpu->cc |= CC_I;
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
    cpu->cc = pull_byte(cpu) | CC_ONES;
    cpu->b = pull_byte(cpu);
    cpu->a = pull_byte(cpu);
    cpu->x = pull_word(cpu);
    rts(cpu);
    stop_if_requested(cpu);
}

#endif
