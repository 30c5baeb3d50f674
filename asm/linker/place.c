// Gives each relocatable section an address: code first, then data, around what is absolute.
#include <string.h>

#include "asm/linker/link.h"

enum { PAGE_SIZE_BYTES = 256 };

typedef struct {
    Link *link;
    uint8_t *taken; // a flag for each address
    uint32_t next;  // the end of what was placed last
} Placer;

static bool has_unplaced_section(const Link *link) {
    for (size_t i = 0; i < link->count; i++) {
        for (size_t k = 0; k < link->objects[i].sections.count; k++) {
            if (!link->objects[i].sections.items[k].placed) {
                return true;
            }
        }
    }
    return false;
}

// Marks what already has an address, and returns the lowest address of its code.
static uint32_t take_fixed_pieces(Placer *placer) {
    uint32_t lowest = ADDRESS_SPACE;
    for (size_t i = 0; i < placer->link->count; i++) {
        const Object *object = &placer->link->objects[i];
        for (size_t k = 0; k < object->pieces.count; k++) {
            const Piece *piece = &object->pieces.items[k];
            const Span span = piece_span(object, piece);
            if (object->sections.items[piece->section].placed) {
                memset(placer->taken + span.start, true, piece->size);
                lowest =
                    piece->content == CONTENT_CODE && span.start < lowest ? span.start : lowest;
            }
        }
    }
    return lowest;
}

static uint32_t round_up(uint32_t address, uint32_t multiple) {
    return (address + multiple - 1) / multiple * multiple;
}

// The first address from `start` that suits the section. It may lie past the end of memory.
static uint32_t find_room(const Placer *placer, const Section *section, uint32_t start) {
    for (;;) {
        start = round_up(start, section->alignment);
        if (section->in_page && start % PAGE_SIZE_BYTES + section->size > PAGE_SIZE_BYTES) {
            start = round_up(round_up(start, PAGE_SIZE_BYTES), section->alignment);
        }
        if (start + section->size > ADDRESS_SPACE) {
            return start;
        }
        const uint8_t *obstacle = memchr(placer->taken + start, true, section->size);
        if (!obstacle) {
            return start;
        }
        start = (uint32_t)(obstacle - placer->taken) + 1;
    }
}

static bool place_section(Placer *placer, const Object *object, Section *section) {
    const bool page_zero = section->kind == SECTION_PAGE_ZERO;
    const uint32_t limit = page_zero ? PAGE_SIZE_BYTES : ADDRESS_SPACE;
    if (section->in_page && section->size > PAGE_SIZE_BYTES) {
        link_error(placer->link, object, section->opened,
                   "section %s must lie within a page, but is %u bytes too long", section->name,
                   (unsigned)(section->size - PAGE_SIZE_BYTES));
        return false;
    }
    const uint32_t start = find_room(placer, section, page_zero ? 0 : placer->next);
    if (start + section->size > limit) {
        link_error(placer->link, object, section->opened,
                   "section %s does not fit in %s, by %u bytes", section->name,
                   page_zero ? "page zero" : "memory", (unsigned)(start + section->size - limit));
        return false;
    }
    section->address = (uint16_t)start;
    section->placed = true;
    memset(placer->taken + start, true, section->size);
    placer->next = page_zero ? placer->next : start + section->size;
    return true;
}

static bool place_kind(Placer *placer, SectionKind kind) {
    for (size_t i = 0; i < placer->link->count; i++) {
        Object *object = &placer->link->objects[i];
        for (size_t k = 0; k < object->sections.count; k++) {
            Section *section = &object->sections.items[k];
            if (section->kind == kind && !section->placed &&
                !place_section(placer, object, section)) {
                return false;
            }
        }
    }
    return true;
}

bool link_place_sections(Link *link) {
    if (!has_unplaced_section(link)) {
        return true;
    }
    const Board *board = link->options->board;
    const uint32_t origin = board ? board->default_origin : link->objects[0].origin;
    Placer placer = {link, mem_alloc(ADDRESS_SPACE, 1), origin};
    const uint32_t fixed_code = take_fixed_pieces(&placer);
    bool ok = place_kind(&placer, SECTION_PAGE_ZERO) && place_kind(&placer, SECTION_CODE);
    if (placer.next == origin && fixed_code > origin && fixed_code < ADDRESS_SPACE) {
        placer.next = fixed_code; // all the code is absolute, and the data still follows it
    }
    ok = ok && place_kind(&placer, SECTION_DATA) && place_kind(&placer, SECTION_COMMON);
    free(placer.taken);
    return ok;
}
