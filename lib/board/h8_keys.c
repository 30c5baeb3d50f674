// A program as the keys that enter it on the H8's front panel.
#include "lib/board/h8.h"

enum { BYTES_PER_LINE = 8, COMMENT_COLUMN = 34 };

// Ends the line that began at `line_start` with a comment.
static void end_line(Buffer *out, size_t line_start, const char *comment) {
    buffer_repeat(out, ' ', COMMENT_COLUMN - (out->size - line_start));
    buffer_printf(out, "; %s\n", comment);
}

static void put_address_line(Buffer *out, const char *before, uint32_t address, const char *after,
                             const char *comment) {
    const size_t line_start = out->size;
    buffer_printf(out, "%s %03o %03o %s", before, address >> 8, address & 0xFF, after);
    end_line(out, line_start, comment);
}

static void put_run(const Image *image, Span run, Buffer *out) {
    put_address_line(out, "#", run.start, "/", "MEM, the address, ALTER");
    for (uint32_t first = run.start; first < run.end; first += BYTES_PER_LINE) {
        const size_t line_start = out->size;
        for (uint32_t at = first; at < run.end && at < first + BYTES_PER_LINE; at++) {
            buffer_printf(out, "%03o ", image->bytes[at]);
        }
        end_line(out, line_start, address_text((uint16_t)first, RADIX_OFFSET_OCTAL).text);
    }
}

void h8_write_keys(const Image *image, Buffer *out) {
    buffer_puts(out, "; Keys for the Heathkit H8. After a reset, press them in order.\n"
                     "; The address beside a row of bytes is on display as the row begins.\n");
    for (Span run = {0}; image_next_run(image, &run);) {
        put_run(image, run, out);
    }
    put_address_line(out, ". 6 /", image_entry(image), "/", "REG, PC, ALTER, the entry, ALTER");
    const size_t line_start = out->size;
    buffer_put_char(out, '4');
    end_line(out, line_start, "GO");
}
