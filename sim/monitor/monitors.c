#include "sim/monitor/monitors.h"

#include <string.h>

#include "lib/format/format.h"
#include "sim/machine/wiring.h"

void monitor_load(const Board *board, Image *rom) {
    Buffer name = {0};
    buffer_printf(&name, "%s.hex", board->name);
    const MemoryFile *file = memory_file_named(monitor_files, buffer_text(&name));
    if (file) {
        Diag diag = {0};
        format_read(FORMAT_HEX, file->contents, &(ReadOptions){0}, file->name, rom, &diag);
    }
    buffer_free(&name);
}

void monitor_remove(const Board *board, Image *rom) {
    const Span replaced = wiring_of(board)->rom_replaces;
    const Span span = span_size(replaced) ? replaced : (Span){0, ADDRESS_SPACE};
    memset(rom->use + span.start, BYTE_ABSENT, span_size(span));
    memset(rom->bytes + span.start, 0, span_size(span));
}
