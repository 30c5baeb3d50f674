#include "lib/board/board.h"

static const Board *const boards[BOARD_COUNT] = {
    [BOARD_BARE] = &bare_board,     [BOARD_CPM] = &cpm_board,
    [BOARD_H8] = &h8_board,         [BOARD_POLY88] = &poly88_board,
    [BOARD_ET3400] = &et3400_board, [BOARD_EXPLORER85] = &explorer85_board,
    [BOARD_ID7000] = &id7000_board,
};

const char board_names[] = "h8, poly88, et3400, explorer85, id7000, bare or cpm";

const Board *board_with_id(BoardId id) {
    return boards[id];
}

const Board *board_named(Str name) {
    for (size_t i = 0; i < BOARD_COUNT; i++) {
        if (str_is_nocase(name, boards[i]->name)) {
            return boards[i];
        }
    }
    return NULL;
}

bool board_takes_cpu(const Board *board, Cpu cpu) {
    if (board->cpu) {
        return cpu == board->cpu;
    }
    return cpu != CPU_NONE && !(cpu == CPU_6800 && board->id == BOARD_CPM);
}

Span board_fitted_span(const Board *board, const Region *region, uint32_t ram_size) {
    Span span = region->span;
    const uint32_t ram_end = board->ram_start + ram_size;
    if (region->expandable && span.end > ram_end) {
        span.end = ram_end > span.start ? ram_end : span.start;
    }
    return span;
}

const Region *board_region_at(const Board *board, uint16_t address, uint32_t ram_size) {
    for (const Region *region = board->regions; region && region->name; region++) {
        if (span_holds(board_fitted_span(board, region, ram_size), address)) {
            return region;
        }
    }
    return NULL;
}

const EntryPoint *board_entry_at(const Board *board, uint16_t address) {
    for (const EntryPoint *entry = board->entries; entry && entry->name; entry++) {
        if (entry->address == address) {
            return entry;
        }
    }
    return NULL;
}

const Cell *board_cell_at(const Board *board, uint16_t address) {
    for (const Cell *cell = board->cells; cell && cell->name; cell++) {
        if (address >= cell->address && address - cell->address < cell->size) {
            return cell;
        }
    }
    return NULL;
}

const Port *board_port_at(const Board *board, uint8_t number, PortDirection direction) {
    for (const Port *port = board->ports; port && port->name; port++) {
        if (port->number == number && (port->direction & direction)) {
            return port;
        }
    }
    return NULL;
}

bool board_name_at(const Board *board, size_t index, BoardName *name) {
    for (const EntryPoint *entry = board->entries; entry && entry->name; entry++) {
        if (index-- == 0) {
            *name = (BoardName){entry->name, entry->address, NAME_ENTRY, entry->help};
            return true;
        }
    }
    for (const Cell *cell = board->cells; cell && cell->name; cell++) {
        if (index-- == 0) {
            *name = (BoardName){cell->name, cell->address, NAME_CELL, cell->help};
            return true;
        }
    }
    for (const Port *port = board->ports; port && port->name; port++) {
        if (index-- == 0) {
            *name = (BoardName){port->name, port->number, NAME_PORT, port->help};
            return true;
        }
    }
    for (const Equate *equate = board->equates; equate && equate->name; equate++) {
        if (index-- == 0) {
            *name = (BoardName){equate->name, equate->value, NAME_EQUATE, equate->help};
            return true;
        }
    }
    return false;
}

bool board_find_name(const Board *board, Str wanted, BoardName *name) {
    for (size_t i = 0; board_name_at(board, i, name); i++) {
        if (str_is_nocase(wanted, name->name)) {
            return true;
        }
    }
    return false;
}
