#include "asm/assembler/finish.h"

#include <string.h>

#include "asm/assembler/builtins.h"
#include "asm/assembler/operation.h"
#include "asm/assembler/report.h"
#include "asm/assembler/symbols.h"
#include "lib/base/suggest.h"

static bool is_builtin(const ObjectSymbol *entry) {
    return entry->binding == BINDING_MONITOR || entry->binding == BINDING_INTERNAL;
}

const Symbol *settle_symbols(Assembler *as) {
    for (size_t i = 0; i < as->symbols.count; i++) {
        ObjectSymbol *entry = &as->object->symbols.items[i];
        if (entry->state != SYMBOL_UNDEFINED || entry->binding != BINDING_PRIVATE) {
            continue;
        }
        const Builtin builtin = builtin_named(as, str(entry->name));
        if (builtin.kind != BUILTIN_NONE) {
            entry->state = SYMBOL_KNOWN;
            entry->value = (Value){builtin.value, ABSOLUTE_SECTION};
            entry->binding = builtin.kind == BUILTIN_MONITOR ? BINDING_MONITOR : BINDING_INTERNAL;
        }
    }
    object_settle_symbols(as->object);

    const Symbol *wrong = NULL;
    for (size_t i = 0; i < as->symbols.count; i++) {
        Symbol *symbol = as->symbols.items[i];
        const ObjectSymbol *entry = symbol_entry(as, symbol);
        const bool known = entry->state == SYMBOL_KNOWN;
        if (!wrong && symbol->use.guessed &&
            (known != symbol->has_guess ||
             (known && (entry->value.number != symbol->guess.number ||
                        entry->value.section != symbol->guess.section)))) {
            wrong = symbol;
        }
        symbol->has_guess = known;
        symbol->guess = entry->value;
        symbol->ever_defined =
            entry->defined.place || (known && !entry->binding) || entry->state == SYMBOL_DEFERRED;
        symbol->ever_defined |=
            entry->binding == BINDING_INTERNAL && !symbol->use.used; // a count of states
    }
    return wrong;
}

// ---- Fixups

static Str suggest_symbol(const Assembler *as, Str name, bool *is_monitors) {
    enum { MOST_CANDIDATES = 20000 };
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < as->symbols.count && i < MOST_CANDIDATES; i++) {
        const ObjectSymbol *entry = &as->object->symbols.items[i];
        if (entry->state != SYMBOL_UNDEFINED && !is_builtin(entry)) {
            suggestion_offer(&suggestion, as->symbols.items[i]->spelling);
        }
    }
    const char *own = suggestion.best.text;
    BoardName monitor;
    for (size_t i = 0; as->board && board_name_at(as->board, i, &monitor); i++) {
        suggestion_offer(&suggestion, str(monitor.name));
    }
    *is_monitors = suggestion.best.text != own;
    return suggestion.best;
}

// What an undefined name may have been meant as, ready to follow the message.
static const char *advice_for(Assembler *as, Str name) {
    Arena *arena = &as->object->arena;
    uint32_t number = 0;
    BoardName monitor;
    if (to_upper(name.text[name.length - 1]) == 'H' &&
        parse_digits(str_take(name, name.length - 1), 16, &number)) {
        return arena_printf(arena, "; did you mean the number 0%.*s?", STR_ARGS(name));
    }
    for (BoardId id = BOARD_CPM; !as->board && id < BOARD_COUNT; id++) {
        const Board *board = board_with_id(id);
        if ((board->cpu == CPU_6800) == is_6800(as) && board_find_name(board, name, &monitor)) {
            return arena_printf(arena, "; the %s has that name, if you add -b %s", board->title,
                                board->name);
        }
    }
    bool is_monitors = false;
    const Str near = suggest_symbol(as, name, &is_monitors);
    if (near.length == 0 && as->dialect->leading_number == NUMBER_IS_DATA) {
        const Str operation = suggest_operation(as, name);
        return operation.length ? arena_printf(arena, "; did you mean '%.*s'?", STR_ARGS(operation))
                                : "";
    }
    if (near.length == 0 || str_equal(near, name)) {
        return near.length ? "; it is local to another part of the source" : "";
    }
    return arena_printf(arena, "; did you mean %s'%.*s'?", is_monitors ? "the monitor's " : "",
                        STR_ARGS(near));
}

static void report_undefined(Assembler *as, const Fixup *fixup, Term term) {
    const Symbol *symbol = as->symbols.items[term.value];
    const Str name = symbol->spelling;
    const Mark mark =
        term.column ? (Mark){fixup->mark.place, term.column, (uint16_t)name.length} : fixup->mark;
    if (symbol_entry(as, symbol)->binding == BINDING_INTERNAL) {
        error_at(as, mark, "STATES counts between labels, and '%.*s' is not one", STR_ARGS(name));
    } else {
        error_at(as, mark, "undefined symbol '%.*s'%s", STR_ARGS(name),
                 as->pass.errors < MOST_MESSAGES ? advice_for(as, name) : "");
    }
}

static void report_undefined_names(Assembler *as, const Fixup *fixup) {
    const Term *terms = object_terms(as->object, fixup->expression);
    int32_t last = -1;
    for (size_t i = 0; i < fixup->expression.count; i++) {
        const ObjectSymbol *entry =
            terms[i].kind == TERM_SYMBOL ? &as->object->symbols.items[terms[i].value] : NULL;
        if (entry && entry->state == SYMBOL_UNDEFINED && entry->binding != BINDING_EXTERNAL &&
            terms[i].value != last) {
            report_undefined(as, fixup, terms[i]);
            last = terms[i].value;
        }
    }
}

// Pretends that the link has given everything a value. What still has none is defined in a circle.
static void report_circle(Assembler *as) {
    Object trial = *as->object;
    trial.symbols.items = arena_copy(&as->object->arena, trial.symbols.items,
                                     trial.symbols.count * sizeof(ObjectSymbol));
    for (size_t i = 0; i < trial.symbols.count; i++) {
        ObjectSymbol *entry = &trial.symbols.items[i];
        const Term *terms = object_terms(&trial, entry->definition);
        bool waits = false;
        for (size_t k = 0; entry->state == SYMBOL_DEFERRED && k < entry->definition.count; k++) {
            waits |= terms[k].kind == TERM_SYMBOL;
        }
        if (!waits) {
            entry->state = SYMBOL_KNOWN;
            entry->value = (Value){1 + (int32_t)i, ABSOLUTE_SECTION};
        }
    }
    trial.sections.items = arena_copy(&as->object->arena, trial.sections.items,
                                      trial.sections.count * sizeof(Section));
    for (size_t i = 0; i < trial.sections.count; i++) {
        trial.sections.items[i].placed = true;
    }
    object_settle_symbols(&trial);
    for (size_t i = 0; i < trial.symbols.count; i++) {
        const ObjectSymbol *entry = &trial.symbols.items[i];
        Value value;
        if (entry->state == SYMBOL_DEFERRED &&
            object_evaluate(&trial, entry->definition, &value) == RESULT_NOT_YET) {
            error_at(as, entry->defined, "'%s' has no value: its definition goes round in a circle",
                     entry->name);
            return;
        }
    }
}

// The linker warns at this use if another module turns out to make the name public.
static void mark_monitor_names(Assembler *as, const Fixup *fixup) {
    const Term *terms = object_terms(as->object, fixup->expression);
    for (const Term *term = terms; term < terms + fixup->expression.count; term++) {
        ObjectSymbol *entry =
            term->kind == TERM_SYMBOL ? &as->object->symbols.items[term->value] : NULL;
        if (entry && entry->binding == BINDING_MONITOR && !entry->defined.place) {
            entry->defined = fixup->mark;
        }
    }
}

// Returns whether the link still has to see to it.
static bool finish_fixup(Assembler *as, const Fixup *fixup, Buffer *problem) {
    Value value;
    const Result result = object_evaluate(as->object, fixup->expression, &value);
    if (result == RESULT_DIVISION_BY_ZERO) {
        error_at(as, fixup->mark, "division by zero");
        return false;
    }
    if (result == RESULT_NOT_YET && !as->pass.lost_text) {
        report_undefined_names(as, fixup);
    }
    if (fixup->field == FIELD_ANYTHING || result == RESULT_NOT_YET || value.section) {
        return true;
    }
    if (!object_apply(as->object, fixup, value.number, problem)) {
        error_at(as, fixup->mark, "%s", buffer_text(problem));
        buffer_truncate(problem, 0);
    }
    return false;
}

void finish_fixups(Assembler *as) {
    Object *object = as->object;
    Buffer problem = {0};
    size_t kept = 0;
    for (size_t i = 0; i < object->fixups.count; i++) {
        if (as->relocatable) {
            mark_monitor_names(as, &object->fixups.items[i]);
        }
        if (finish_fixup(as, &object->fixups.items[i], &problem)) {
            object->fixups.items[kept++] = object->fixups.items[i];
        }
    }
    buffer_free(&problem);
    if (kept && as->pass.errors == 0) {
        report_circle(as);
    }
    // The demands have now done their work.
    const bool explained = as->pass.errors > 0;
    object->fixups.count = 0;
    for (size_t i = 0; i < kept; i++) {
        const Fixup fixup = object->fixups.items[i];
        if (fixup.field != FIELD_ANYTHING) {
            object->fixups.items[object->fixups.count++] = fixup;
        } else if (fixup.message && !explained) {
            error_at(as, fixup.mark, "%s", fixup.message);
        }
    }
}

// ---- Slips

static void review_builtin(Assembler *as, const Symbol *symbol) {
    const struct SymbolUse *use = &symbol->use;
    const char *name = symbol_entry(as, symbol)->name;
    const Builtin builtin = builtin_named(as, str(name));
    const Mark address = use->as_target.place ? use->as_target : use->as_address;
    if (builtin.kind == BUILTIN_REGISTER && (address.place || use->as_immediate.place)) {
        warn_at(as, WARNING_REGISTER_VALUE, address.place ? address : use->as_immediate,
                "'%s' is a register, and stands here only for its number, %d", name, builtin.value);
    } else if (builtin.kind == BUILTIN_OPCODE && address.place) {
        warn_at(as, WARNING_REGISTER_VALUE, address,
                "no label is called '%s', so this is the instruction's opcode, %s", name,
                byte_text((uint8_t)builtin.value, RADIX_HEX).text);
    } else if (builtin.kind == BUILTIN_MONITOR && use->as_target.place &&
               builtin.monitor->kind == NAME_CELL) {
        const Region *region = board_region_at(as->board, builtin.value, as->board->largest_ram);
        if (region && region->kind != REGION_MONITOR) {
            warn_at(
                as, WARNING_MONITOR_JUMP, use->as_target,
                "the source does not define '%s', so this goes to the monitor's RAM cell of that "
                "name, at %s; is a label missing?",
                name, address_text(builtin.value, as->board->radix).text);
        }
    }
}

// In column 1 a lone word is the usual way to write a label, unless it is like an instruction.
static void review_orphan(Assembler *as, const Symbol *symbol) {
    const Mark mark = symbol->use.orphan;
    const Str near = suggest_operation(as, symbol->spelling);
    const bool is_numbered = is_digit(symbol->spelling.text[symbol->spelling.length - 1]);
    if (near.length && !is_numbered) {
        warn_at(as, WARNING_ORPHAN_LABEL, mark,
                "'%.*s' is taken as a label, which nothing uses; did you mean '%.*s'? If not, add "
                "a colon",
                STR_ARGS(symbol->spelling), STR_ARGS(near));
    } else if (mark.column > 1) {
        warn_at(
            as, WARNING_ORPHAN_LABEL, mark,
            "'%.*s' is not an instruction, so it is taken as a label, which nothing uses; if it "
            "is one, add a colon",
            STR_ARGS(symbol->spelling));
    }
}

void review_symbols(Assembler *as) {
    enum { MOST_REVIEWED = 5000 };
    unsigned orphans = 0;
    const bool wants_unused = warning_is_on(&as->options->warnings, WARNING_UNUSED_LABEL);
    for (size_t i = 0; i < as->symbols.count; i++) {
        const Symbol *symbol = as->symbols.items[i];
        const ObjectSymbol *entry = symbol_entry(as, symbol);
        if (entry->binding == BINDING_PUBLIC && entry->state == SYMBOL_UNDEFINED &&
            !as->pass.lost_text) {
            error_at(as, symbol->use.exported, "'%s' is public, but is never defined", entry->name);
        } else if (is_builtin(entry)) {
            review_builtin(as, symbol);
        } else if (symbol->use.orphan.place && !symbol->use.used && orphans++ < MOST_REVIEWED) {
            review_orphan(as, symbol);
        } else if (wants_unused && entry->is_label && !symbol->use.used) {
            warn_at(as, WARNING_UNUSED_LABEL, entry->defined, "nothing uses the label '%s'",
                    entry->name);
        }
    }
}
