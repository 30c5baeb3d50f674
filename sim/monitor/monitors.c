#include "sim/monitor/monitors.h"

#include "lib/format/format.h"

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
