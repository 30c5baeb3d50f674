// Gives every symbol its value, then finishes the fixups and the entry.
#include "asm/linker/link.h"

#include "lib/base/suggest.h"

// How far the search for a symbol's value has got.
typedef struct {
    bool visited, explained;
    uint16_t next_term;
} SymbolProgress;

typedef struct {
    Link *link;
    SymbolProgress **progress; // by module, then by symbol
    VEC(ModuleSymbol) path;
    const Object *entry_owner;
    unsigned suggestions_left; // each costs a look at every symbol
} Resolver;

static SymbolProgress *progress_of(const Resolver *resolver, ModuleSymbol of) {
    return &resolver->progress[of.object - resolver->link->objects]
                              [of.symbol - of.object->symbols.items];
}

// The public symbol that an external still waits for, or NULL.
static const ModuleSymbol *awaited(const Link *link, const ObjectSymbol *symbol) {
    const bool waits = symbol->binding == BINDING_EXTERNAL && symbol->state == SYMBOL_UNDEFINED;
    return waits ? link_public(link, symbol->name) : NULL;
}

// ---- Values

// Finds the next symbol that `user` depends on, and that has not been visited.
static bool next_dependency(const Resolver *resolver, ModuleSymbol user, ModuleSymbol *found) {
    const ModuleSymbol *public = awaited(resolver->link, user.symbol);
    if (public) {
        *found = *public;
        return !progress_of(resolver, *found)->visited;
    }
    SymbolProgress *progress = progress_of(resolver, user);
    const Expression definition = user.symbol->definition;
    while (user.symbol->state == SYMBOL_DEFERRED && progress->next_term < definition.count) {
        const Term term = object_terms(user.object, definition)[progress->next_term++];
        if (term.kind == TERM_SYMBOL) {
            *found = (ModuleSymbol){user.object, &user.object->symbols.items[term.value]};
            if (!progress_of(resolver, *found)->visited) {
                return true;
            }
        }
    }
    return false;
}

// A value in a section that was dropped is no value.
static void take_value(const Link *link, ModuleSymbol user) {
    ObjectSymbol *symbol = user.symbol;
    const ModuleSymbol *public = awaited(link, symbol);
    if (public && public->symbol->state == SYMBOL_KNOWN) {
        symbol->value = object_locate(public->object, public->symbol->value);
        symbol->state = SYMBOL_KNOWN;
    } else if (symbol->state == SYMBOL_DEFERRED &&
               object_evaluate(user.object, symbol->definition, &symbol->value) == RESULT_KNOWN) {
        symbol->state = symbol->value.section ? SYMBOL_FAULTY : SYMBOL_KNOWN;
    }
}

// Depth first, with a stack of its own, because a chain of definitions may run through any number
// of modules.
static void settle(Resolver *resolver, ModuleSymbol start) {
    VEC_PUSH(&resolver->path, start);
    while (resolver->path.count) {
        const ModuleSymbol user = *VEC_LAST(&resolver->path);
        ModuleSymbol dependency;
        progress_of(resolver, user)->visited = true;
        if (next_dependency(resolver, user, &dependency)) {
            VEC_PUSH(&resolver->path, dependency);
        } else {
            take_value(resolver->link, user);
            resolver->path.count--;
        }
    }
}

// ---- Symbols that have none

// A module's own label or value of that name, which is not public.
static bool find_private(Resolver *resolver, const char *name, ModuleSymbol *found) {
    const Link *link = resolver->link;
    for (Object *object = link->objects; object < link->objects + link->count; object++) {
        for (size_t i = 0; i < object->symbols.count; i++) {
            *found = (ModuleSymbol){object, &object->symbols.items[i]};
            if (found->symbol->binding == BINDING_PRIVATE && !object->wanted_for &&
                found->symbol->defined.place && str_is_nocase(str(name), found->symbol->name)) {
                return true;
            }
        }
    }
    return false;
}

static Str nearest_public(const Link *link, const char *name) {
    Suggestion suggestion = suggestion_for(str(name));
    for (const Object *object = link->objects; object < link->objects + link->count; object++) {
        for (size_t i = 0; i < object->symbols.count; i++) {
            if (object->symbols.items[i].binding == BINDING_PUBLIC) {
                suggestion_offer(&suggestion, str(object->symbols.items[i].name));
            }
        }
    }
    return suggestion.best;
}

static void advise(Resolver *resolver, const char *name) {
    Link *link = resolver->link;
    ModuleSymbol private;
    if (find_private(resolver, name, &private)) {
        link_note(link, private.object, private.symbol->defined,
                  "it is defined here, but is not public");
        return;
    }
    const Str near = nearest_public(link, name);
    if (near.length) {
        link_note(link, NULL, (Mark){0}, "did you mean '%.*s'?", STR_ARGS(near));
    }
}

static Mark use_of(Mark statement, Term term, const ObjectSymbol *symbol) {
    return term.column ? (Mark){statement.place, term.column, (uint16_t)str(symbol->name).length}
                       : statement;
}

// Reports each name in the expression that nothing defines. The other symbols that lack a value go
// onto the path, once each.
static void report_undefined(Resolver *resolver, Object *object, Expression expression, Mark mark) {
    Link *link = resolver->link;
    const Term *terms = object_terms(object, expression);
    for (const Term *term = terms; term < terms + expression.count; term++) {
        if (term->kind != TERM_SYMBOL) {
            continue;
        }
        ModuleSymbol used = {object, &object->symbols.items[term->value]};
        const ModuleSymbol *public = awaited(link, used.symbol);
        used = public ? *public : used;
        SymbolProgress *progress = progress_of(resolver, used);
        if (used.symbol->state == SYMBOL_DEFERRED && !progress->explained) {
            VEC_PUSH(&resolver->path, used);
        } else if (used.symbol->state == SYMBOL_UNDEFINED &&
                   link_error(link, object, use_of(mark, *term, used.symbol),
                              "undefined symbol '%s': no module makes it public",
                              used.symbol->name) &&
                   !progress->explained && resolver->suggestions_left) {
            resolver->suggestions_left--;
            advise(resolver, used.symbol->name);
        }
        progress->explained = true;
    }
}

// Goes down through the definitions to the cause.
static void explain_unknown(Resolver *resolver, Object *object, Expression expression, Mark mark) {
    Link *link = resolver->link;
    ModuleSymbol last = {0};
    report_undefined(resolver, object, expression, mark);
    while (resolver->path.count) {
        last = resolver->path.items[--resolver->path.count];
        const ObjectSymbol *symbol = last.symbol;
        Value value;
        if (object_evaluate(last.object, symbol->definition, &value) == RESULT_DIVISION_BY_ZERO) {
            link_error(link, last.object, symbol->defined, "division by zero");
        }
        report_undefined(resolver, last.object, symbol->definition, symbol->defined);
    }
    if (!link_has_failed(link)) {
        link_error(link, last.object ? last.object : object,
                   last.object ? last.symbol->defined : mark,
                   "this has no value: its definition goes round in a circle");
    }
}

// ---- Fixups and the entry

static bool evaluate(Resolver *resolver, Object *object, Expression expression, Mark mark,
                     Value *value) {
    const Result result = object_evaluate(object, expression, value);
    if (result == RESULT_DIVISION_BY_ZERO) {
        link_error(resolver->link, object, mark, "division by zero");
    } else if (result == RESULT_NOT_YET) {
        explain_unknown(resolver, object, expression, mark);
    }
    return result == RESULT_KNOWN;
}

// An external that falls to one of the monitor's RAM cells, and is jumped to, is likely a label
// that was never made public.
static void check_target(Link *link, const Object *object, Expression expression, Mark mark) {
    const Board *board = link->options->board;
    const Term term = *object_terms(object, expression);
    if (!board || expression.count != 1 || term.kind != TERM_SYMBOL) {
        return;
    }
    const ObjectSymbol *symbol = &object->symbols.items[term.value];
    const Region *region =
        board_region_at(board, (uint16_t)symbol->value.number, board->largest_ram);
    BoardName name;
    if (symbol->binding == BINDING_EXTERNAL && !link_public(link, symbol->name) && region &&
        region->kind != REGION_MONITOR && board_find_name(board, str(symbol->name), &name) &&
        name.kind == NAME_CELL) {
        link_warn(link, WARNING_MONITOR_JUMP, object, mark,
                  "no module makes '%s' public, so this goes to the monitor's RAM cell of that "
                  "name, at %s",
                  symbol->name, link_address(link, name.value).text);
    }
}

static bool is_jump_or_call(const Object *object, const Fixup *fixup) {
    const Piece *piece = object_piece_of(object, fixup);
    const Flow flow = piece && piece->content == CONTENT_CODE
                          ? isa_table(object->cpu)[object->bytes.items[piece->bytes]].flow
                          : FLOW_NEXT;
    return flow == FLOW_JUMP || flow == FLOW_CALL;
}

// An assertion about what was dropped has nothing left to say.
static bool is_moot(const Link *link, const Object *object, const Fixup *fixup) {
    Value value;
    if (!link->options->drop_unreached || field_size(fixup->field)) {
        return false;
    }
    const Result result = object_evaluate(object, fixup->expression, &value);
    return result == RESULT_NOT_YET || (result == RESULT_KNOWN && value.section);
}

static void finish_fixups(Resolver *resolver, Object *object) {
    Link *link = resolver->link;
    Buffer problem = {0};
    for (size_t i = 0; i < object->fixups.count && !link_is_out_of_patience(link); i++) {
        const Fixup *fixup = &object->fixups.items[i];
        Value value;
        if (is_moot(link, object, fixup) ||
            !evaluate(resolver, object, fixup->expression, fixup->mark, &value)) {
            continue;
        }
        if (!object_apply(object, fixup, value.number, &problem)) {
            link_error(link, object, fixup->mark, "%s", buffer_text(&problem));
            buffer_truncate(&problem, 0);
        } else if (is_jump_or_call(object, fixup)) {
            check_target(link, object, fixup->expression, fixup->mark);
        }
    }
    buffer_free(&problem);
}

// The first module to name an entry has its way.
static void finish_entry(Resolver *resolver, Object *object) {
    Link *link = resolver->link;
    Image *image = &link->program->image;
    const Object *owner = resolver->entry_owner;
    Value value;
    if (!owner) {
        resolver->entry_owner = object;
        image->entry_named = evaluate(resolver, object, object->entry, object->entry_mark, &value);
        image->entry = image->entry_named ? (uint16_t)value.number : 0;
        check_target(link, object, object->entry, object->entry_mark);
    } else if (object_evaluate(object, object->entry, &value) == RESULT_KNOWN && !value.section &&
               (uint16_t)value.number != image->entry &&
               link_warn(link, WARNING_SECOND_ENTRY, object, object->entry_mark,
                         "this entry is ignored, because %s has named one", module_name(owner))) {
        link_note(link, owner, owner->entry_mark, "the program starts here");
    }
}

void link_resolve(Link *link) {
    enum { MOST_SUGGESTIONS = 20 };
    Resolver resolver = {link, arena_alloc(&link->arena, link->count * sizeof(SymbolProgress *)),
                         .suggestions_left = MOST_SUGGESTIONS};
    Object *const end = link->objects + link->count;
    for (size_t i = 0; i < link->count; i++) {
        resolver.progress[i] =
            arena_alloc(&link->arena, link->objects[i].symbols.count * sizeof(SymbolProgress));
    }
    for (Object *object = link->objects; object < end; object++) {
        for (size_t i = 0; i < object->symbols.count; i++) {
            const ModuleSymbol symbol = {object, &object->symbols.items[i]};
            if (symbol.symbol->state != SYMBOL_KNOWN && !progress_of(&resolver, symbol)->visited) {
                settle(&resolver, symbol);
            }
        }
    }
    for (Object *object = link->objects; object < end; object++) {
        finish_fixups(&resolver, object);
        if (object->entry.count && !link->options->entry) {
            finish_entry(&resolver, object);
        }
    }
    if (link->options->entry) {
        link->program->image.entry_named = true;
        link->program->image.entry = *link->options->entry;
    }
    VEC_FREE(&resolver.path);
}
