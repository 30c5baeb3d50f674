// Makes the debug info of a linked program.
#include "asm/linker/link.h"

// A span, and the rank by which it wins an address from another.
typedef struct {
    const Object *object;
    const Piece *piece;
    uint32_t first_file;
} Owner;

static SourceLine renumbered(SourceLine source, uint32_t first_file) {
    return source.line ? (SourceLine){source.file + first_file, source.line} : (SourceLine){0};
}

static void add_symbols(DebugInfo *debug, const Object *object, uint32_t first_file) {
    for (size_t i = 0; i < object->symbols.count; i++) {
        const ObjectSymbol *symbol = &object->symbols.items[i];
        if (symbol->state == SYMBOL_KNOWN && symbol->binding <= BINDING_PUBLIC) {
            const SourceLine defined = object_written_line(object, symbol->defined.place);
            VEC_PUSH(&debug->symbols,
                     (DebugSymbol){arena_text(&debug->strings, str(symbol->name)),
                                   (uint16_t)object_locate(object, symbol->value).number,
                                   symbol->is_label, symbol->is_local,
                                   renumbered(defined, first_file)});
        }
    }
}

// What is written hides what is reserved, and code that runs where it loads hides code in a PHASE.
static int rank_of(const Piece *piece) {
    return !piece ? 0 : piece->content == CONTENT_RESERVED ? 1 : piece->phased ? 2 : 3;
}

static void claim_addresses(Owner *owners, const Object *object, uint32_t first_file) {
    for (size_t i = 0; i < object->pieces.count; i++) {
        const Piece *piece = &object->pieces.items[i];
        const uint32_t start = piece->phased ? piece->run_address : piece_span(object, piece).start;
        for (uint32_t at = start; at < start + piece->size && at < ADDRESS_SPACE; at++) {
            if (rank_of(piece) >= rank_of(owners[at].piece)) {
                owners[at] = (Owner){object, piece, first_file};
            }
        }
    }
}

static void add_spans(DebugInfo *debug, const Owner *owners, Span extent) {
    for (uint32_t address = extent.start; address < extent.end; address++) {
        const Owner *owner = &owners[address];
        if (!owner->piece) {
            continue;
        }
        if (address > 0 && owners[address - 1].piece == owner->piece) {
            VEC_LAST(&debug->spans)->span.end++;
            continue;
        }
        const Place *place = &owner->object->places.items[owner->piece->place];
        const SourceLine written = object_written_line(owner->object, owner->piece->place);
        VEC_PUSH(&debug->spans,
                 (LineSpan){
                     {address, address + 1},
                     renumbered(written, owner->first_file),
                     renumbered(place->macro ? place->source : (SourceLine){0}, owner->first_file),
                     owner->piece->content});
    }
}

void link_describe(Link *link) {
    DebugInfo *debug = &link->program->debug;
    debug->board = link->options->board;
    Owner *owners =
        link->options->omit_debug_info ? NULL : mem_alloc(ADDRESS_SPACE, sizeof *owners);
    for (const Object *object = link->objects; object < link->objects + link->count; object++) {
        const uint32_t first_file = (uint32_t)debug->files.count;
        debug->cpu = object->cpu > debug->cpu ? object->cpu : debug->cpu; // an 8085 runs 8080 code
        for (size_t i = 0; i < object->files.count; i++) {
            SourceFile file = object->files.items[i];
            file.path = arena_text(&debug->strings, str(file.path));
            VEC_PUSH(&debug->files, file);
        }
        if (owners) {
            add_symbols(debug, object, first_file);
            claim_addresses(owners, object, first_file);
        }
    }
    if (owners) {
        add_spans(debug, owners, (Span){0, ADDRESS_SPACE});
        debug->image_crc32 = debug_info_checksum(&link->program->image);
    }
    free(owners);
}
