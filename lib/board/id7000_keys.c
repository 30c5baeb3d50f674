// What to type at our stand-in for DEBUG so that it stores a program and starts it.
#include "lib/board/id7000.h"

enum { BYTES_PER_LINE = 16 };

static void put_store_commands(const Image *image, Span run, Buffer *out) {
    for (uint32_t line = run.start; line < run.end; line += BYTES_PER_LINE) {
        buffer_printf(out, "S%04X", line);
        for (uint32_t at = line; at < run.end && at < line + BYTES_PER_LINE; at++) {
            buffer_printf(out, " %02X", image->bytes[at]);
        }
        buffer_puts(out, "\\r\n");
    }
}

void id7000_write_keys(const Image *image, Buffer *out) {
    buffer_puts(out, "; DDE ID-7000: type these lines at the prompt of Kit77's DEBUG.\n"
                     "; \\r is the Return key.\n"
                     "; Store the program.\n");
    for (Span run = {0}; image_next_run(image, &run);) {
        put_store_commands(image, run, out);
    }
    buffer_printf(out, "; Start it.\nG%04X\\r\n", image_entry(image));
}
