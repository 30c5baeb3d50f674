// --gc-sections: follows every reference from the roots, and drops the sections that are left.
#include "asm/linker/link.h"

#define NO_FIXUP UINT32_MAX

// What has been reached in one module. The fixups of each section are chained, so that a section's
// references are found without a search.
typedef struct {
    bool *symbols;
    uint32_t *first_fixup, *next_fixup;
} Reached;

typedef struct {
    Object *object;
    Expression expression;
} Reference;

typedef struct {
    Link *link;
    Reached *modules;
    VEC(Reference) pending;
    Map commons; // the names of the blocks that have been reached
} Collector;

static Reached *reached_in(const Collector *collector, const Object *object) {
    return &collector->modules[object - collector->link->objects];
}

// Every section starts out dropped.
static void prepare(Collector *collector, Object *object) {
    Arena *arena = &collector->link->arena;
    Reached *reached = reached_in(collector, object);
    reached->symbols = arena_alloc(arena, object->symbols.count * sizeof(bool));
    reached->first_fixup = arena_alloc(arena, object->sections.count * sizeof(uint32_t));
    reached->next_fixup = arena_alloc(arena, object->fixups.count * sizeof(uint32_t));
    for (size_t i = 0; i < object->sections.count; i++) {
        reached->first_fixup[i] = NO_FIXUP;
        object->sections.items[i].dropped = true;
    }
    for (uint32_t i = 0; i < object->fixups.count; i++) {
        const Piece *piece = object_piece_of(object, &object->fixups.items[i]);
        if (piece) {
            reached->next_fixup[i] = reached->first_fixup[piece->section];
            reached->first_fixup[piece->section] = i;
        }
    }
}

static void reach_section(Collector *collector, Object *object, uint32_t index) {
    const Reached *reached = reached_in(collector, object);
    Section *section = &object->sections.items[index];
    if (!section->dropped) {
        return;
    }
    section->dropped = false;
    if (section->kind == SECTION_COMMON) {
        map_put(&collector->commons, str(section->name), section);
    }
    for (uint32_t i = reached->first_fixup[index]; i != NO_FIXUP; i = reached->next_fixup[i]) {
        VEC_PUSH(&collector->pending, (Reference){object, object->fixups.items[i].expression});
    }
}

static void reach_symbol(Collector *collector, ModuleSymbol target) {
    const ModuleSymbol *public = target.symbol->binding == BINDING_EXTERNAL
                                     ? link_public(collector->link, target.symbol->name)
                                     : NULL;
    target = public ? *public : target;
    const ptrdiff_t index = target.symbol - target.object->symbols.items;
    bool *reached = &reached_in(collector, target.object)->symbols[index];
    if (target.symbol->state == SYMBOL_KNOWN) {
        reach_section(collector, target.object, target.symbol->value.section);
    } else if (target.symbol->state == SYMBOL_DEFERRED && !*reached) {
        VEC_PUSH(&collector->pending, (Reference){target.object, target.symbol->definition});
    }
    *reached = true;
}

static void follow_references(Collector *collector) {
    while (collector->pending.count) {
        const Reference reference = collector->pending.items[--collector->pending.count];
        Object *object = reference.object;
        const Term *terms = object_terms(object, reference.expression);
        for (const Term *term = terms; term < terms + reference.expression.count; term++) {
            if (term->kind == TERM_SECTION) {
                reach_section(collector, object, (uint32_t)term->value);
            } else if (term->kind == TERM_SYMBOL) {
                reach_symbol(collector,
                             (ModuleSymbol){object, &object->symbols.items[term->value]});
            }
        }
    }
}

// A section of the user's own naming that has been given an address, such as a table of vectors, is
// there for the hardware to find.
static bool is_root(const Link *link, const Section *section) {
    return section->placed ||
           (link_placement_of(link, section) && section->kind >= SECTION_CODE &&
            section->kind != SECTION_COMMON && !str_is_nocase(str(section->name), "CSEG") &&
            !str_is_nocase(str(section->name), "DSEG"));
}

// Unless a module names the entry, the program is taken to start in its first code.
static void reach_entry(Collector *collector) {
    const Link *link = collector->link;
    Object *const end = link->objects + link->count;
    for (Object *object = link->objects; object < end; object++) {
        if (object->entry.count) {
            VEC_PUSH(&collector->pending, (Reference){object, object->entry});
            return;
        }
    }
    for (Object *object = link->objects; object < end; object++) {
        for (size_t i = 0; i < object->pieces.count; i++) {
            const Piece *piece = &object->pieces.items[i];
            if (piece->content == CONTENT_CODE) {
                reach_section(collector, object, piece->section);
                return;
            }
        }
    }
}

static void reach_roots(Collector *collector) {
    const Link *link = collector->link;
    for (Object *object = link->objects; object < link->objects + link->count; object++) {
        for (uint32_t i = 0; i < object->sections.count; i++) {
            if (is_root(link, &object->sections.items[i])) {
                reach_section(collector, object, i);
            }
        }
    }
    for (const char *const *name = link->options->kept; name && *name; name++) {
        const ModuleSymbol *public = link_public(link, *name);
        if (public) {
            reach_symbol(collector, *public);
        }
    }
    reach_entry(collector);
}

// A common block stays whole: one module may give it the values that another uses. Returns whether
// there are new references to follow.
static bool reach_commons(Collector *collector) {
    const Link *link = collector->link;
    for (Object *object = link->objects; object < link->objects + link->count; object++) {
        for (uint32_t i = 0; i < object->sections.count; i++) {
            const Section *section = &object->sections.items[i];
            if (section->kind == SECTION_COMMON &&
                map_get(&collector->commons, str(section->name))) {
                reach_section(collector, object, i);
            }
        }
    }
    return collector->pending.count > 0;
}

static void sweep(Object *object) {
    const Section *sections = object->sections.items;
    size_t kept = 0;
    for (size_t i = 0; i < object->fixups.count; i++) {
        const Piece *piece = object_piece_of(object, &object->fixups.items[i]);
        if (!piece || !sections[piece->section].dropped) {
            object->fixups.items[kept++] = object->fixups.items[i];
        }
    }
    object->fixups.count = kept;
    kept = 0;
    for (size_t i = 0; i < object->pieces.count; i++) {
        if (!sections[object->pieces.items[i].section].dropped) {
            object->pieces.items[kept++] = object->pieces.items[i];
        }
    }
    object->pieces.count = kept;
    for (size_t i = 0; i < object->symbols.count; i++) {
        ObjectSymbol *symbol = &object->symbols.items[i];
        if (symbol->state == SYMBOL_KNOWN && sections[symbol->value.section].dropped) {
            symbol->state = SYMBOL_FAULTY;
        }
    }
}

void link_drop_unreached(Link *link) {
    Collector collector = {link, arena_alloc(&link->arena, link->count * sizeof(Reached)),
                           .commons = {.ignore_case = true}};
    for (size_t i = 0; i < link->count; i++) {
        prepare(&collector, &link->objects[i]);
    }
    reach_roots(&collector);
    do {
        follow_references(&collector);
    } while (reach_commons(&collector));
    for (size_t i = 0; i < link->count; i++) {
        sweep(&link->objects[i]);
    }
    VEC_FREE(&collector.pending);
    map_free(&collector.commons);
}
