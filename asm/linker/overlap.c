// Refuses a link in which two owners claim one address. An owner is a module's section. Overlaps
// within one owner, or within a common block, are only a warning, and load.c gives that.
#include "asm/linker/link.h"

static const Section *section_of(ModulePiece claim) {
    return &claim.object->sections.items[claim.piece->section];
}

// Modules may describe the same cells with ORG and DS, whether or not one of them fills them.
static bool is_only_described(ModulePiece claim) {
    return claim.piece->section == ABSOLUTE_SECTION && claim.piece->content == CONTENT_RESERVED;
}

static bool may_share(ModulePiece a, ModulePiece b) {
    const Section *first = section_of(a);
    const Section *second = section_of(b);
    if (first->kind != second->kind) {
        return false;
    }
    return first == second || is_only_described(a) || is_only_described(b) ||
           (first->kind == SECTION_COMMON && str_is_nocase(str(first->name), second->name));
}

static void report_overlap(Link *link, ModulePiece earlier, ModulePiece later, uint32_t address) {
    if (link_error(link, later.object, piece_mark(later.object, later.piece),
                   "section %s of %s overlaps section %s of %s, at %s",
                   section_title(later.object, section_of(later)), module_name(later.object),
                   section_title(earlier.object, section_of(earlier)), module_name(earlier.object),
                   link_address(link, address).text)) {
        link_note(link, earlier.object, piece_mark(earlier.object, earlier.piece),
                  "the other owner is here");
    }
}

// A run of statements that overlaps one other section gets one error.
static bool claim_pieces(Link *link, ModulePiece *claims, const Object *object) {
    const Section *rival = NULL;
    for (size_t i = 0; i < object->pieces.count; i++) {
        const ModulePiece claim = {object, &object->pieces.items[i]};
        const Span span = piece_span(object, claim.piece);
        for (uint32_t address = span.start; address < span.end; address++) {
            const ModulePiece earlier = claims[address];
            if (!earlier.piece || may_share(earlier, claim)) {
                claims[address] = earlier.piece && is_only_described(claim) ? earlier : claim;
            } else if (section_of(earlier) != rival) {
                rival = section_of(earlier);
                report_overlap(link, earlier, claim, address);
            }
        }
    }
    return !rival;
}

bool link_check_overlaps(Link *link) {
    if (link->count == 1 && link->options->placement_count == 0) {
        return true; // placing has kept its sections apart
    }
    ModulePiece *claims = mem_alloc(ADDRESS_SPACE, sizeof *claims);
    bool ok = true;
    for (size_t i = 0; i < link->count; i++) {
        ok &= claim_pieces(link, claims, &link->objects[i]);
    }
    free(claims);
    return ok;
}
