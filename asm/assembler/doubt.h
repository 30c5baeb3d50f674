// Warnings for lines whose bytes depend on the dialect, when the source has not settled it. Each
// gives both readings, and the switch that chooses between them.
#ifndef ASM_ASSEMBLER_DOUBT_H
#define ASM_ASSEMBLER_DOUBT_H

#include "asm/assembler/report.h"
#include "asm/assembler/symbols.h"

// Two readings of an expression, to be compared when their symbols are known.
typedef struct Doubt {
    Expression chosen, other;
    const Dialect *rival;
    Mark mark;
    uint16_t mask;       // the bits that count
    const Symbol *label; // for one on ORG
    Str cut, whole;      // for a blank inside an operand: the two operands
} Doubt;

// The first rival that differs from the dialect in a rule, or NULL.
#define RIVAL(as, rule) rival_in_rule(as, offsetof(Dialect, rule))
const Dialect *rival_in_rule(const Assembler *as, size_t offset);

// Warns that `subject` is `chosen` in the dialect, but `other` in a rival with another `rule`.
#define DOUBT(as, where, rule, subject, chosen, other)                                             \
    doubt(as, mark_of(as, where), RIVAL(as, rule), subject, chosen, other)

// Does nothing if `rival` is NULL.
void doubt(Assembler *as, Mark mark, const Dialect *rival, const char *subject, const char *chosen,
           const char *other);

// Returns whether the expression's terms must be kept.
bool doubt_expression(Assembler *as, const Expr *expr, unsigned traits, Field field);

// `cut` is the operand if a blank ends it, and `whole` if not.
void doubt_blank(Assembler *as, Str cut, Str whole);

// It is a doubt only if the label turns out to be used.
void doubt_label_on_origin(Assembler *as, Str label);

// At the end of a pass.
void doubts_resolve(Assembler *as);

#endif
