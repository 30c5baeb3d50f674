#include "asm/assembler/instructions.h"

#include "asm/assembler/report.h"

void emit_opcode(Assembler *as, uint8_t opcode) {
    const Instruction *instruction = &as->instructions[opcode];
    emit_byte(as, opcode, CONTENT_CODE);
    as->pass.states[0] += instruction->states;
    as->pass.states[1] += instruction->states_taken;
}

void note_forward_use(Assembler *as, const Expr *expr, const Instruction *instruction) {
    if (expr->state != EXPR_DEFERRED || expr->terms.count != 1) {
        return;
    }
    struct SymbolUse *use = &as->symbols.items[object_terms(as->object, expr->terms)->value]->use;
    Mark *mark = !instruction || instruction->flow != FLOW_NEXT ? &use->as_target
                 : instruction->operand == OPERAND_ADDRESS      ? &use->as_address
                                                                : &use->as_immediate;
    if (!mark->place) {
        *mark = mark_of(as, expr->text);
    }
}

void fail_other_cpu(Assembler *as, const Statement *statement) {
    const Operation *operation = statement->operation;
    const Instruction *intel = operation->intel.first;
    const char *owner = operation->motorola.exists && !is_6800(as) ? "6800" : operation->other_cpu;
    if (intel) {
        const bool on_8080 =
            isa_table(CPU_8080)[operation->intel.opcode].standing == OPCODE_DOCUMENTED;
        owner = on_8080 ? "8080" : "8085";
    }
    if (intel && intel->standing == OPCODE_UNDOCUMENTED && !as->pass.undocumented && !is_6800(as)) {
        fail(as, statement->word,
             "%s is an undocumented 8085 instruction; it needs --undocumented or CPU 8085UNDOC",
             operation->name);
    } else {
        fail(as, statement->word, "%s is an instruction of the %s, but the CPU is the %s",
             operation->name, owner, cpu_name(as->cpu));
    }
}
