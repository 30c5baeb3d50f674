#include "lib/format/format.h"

#include <string.h>

#include "lib/base/path.h"
#include "lib/format/codecs.h"

static const struct {
    const char *name;
    const Board *board;
    const TapeFamily *family;
    bool (*write)(const Writing *);
    bool (*read)(const Reading *);
    bool may_be_empty;
} formats[FORMAT_COUNT] = {
    // clang-format off
    [FORMAT_NONE] = {"",     NULL,              NULL,            NULL,             NULL,            false},
    [FORMAT_H8T]  = {"h8t",  &h8_board,         &h8_tapes,       tape_image_write, tape_image_read, false},
    [FORMAT_CAS]  = {"cas",  &poly88_board,     &poly_tapes,     tape_image_write, tape_image_read, false},
    [FORMAT_HEX]  = {"hex",  NULL,              NULL,            intel_hex_write,  intel_hex_read,  true},
    [FORMAT_S19]  = {"s19",  NULL,              NULL,            srecords_write,   srecords_read,   true},
    [FORMAT_BIN]  = {"bin",  NULL,              NULL,            binary_write,     binary_read,     true},
    [FORMAT_COM]  = {"com",  &cpm_board,        NULL,            binary_write,     binary_read,     true},
    [FORMAT_ABS]  = {"abs",  &h8_board,         NULL,            hdos_write,       hdos_read,       false},
    [FORMAT_E85]  = {"e85",  &explorer85_board, &explorer_tapes, tape_image_write, tape_image_read, false},
    [FORMAT_KEYS] = {"keys", NULL,              NULL,            keys_write,       keys_read,       false},
    [FORMAT_WAV]  = {"wav",  NULL,              NULL,            tape_image_write, tape_image_read, false},
    [FORMAT_TMI]  = {"tmi",  &h8_board,         NULL,            NULL,             hdos_read,       false},
    [FORMAT_IMG]  = {"img",  &poly88_board,     &poly_tapes,     NULL,             tape_image_read, false},
    [FORMAT_TXT]  = {"txt",  NULL,              NULL,            NULL,             NULL,            false},
    // clang-format on
};

const char writable_formats[] = "h8t, cas, e85, wav, hex, s19, bin, com, abs or keys";

Format format_named(Str name) {
    for (Format format = FORMAT_NONE; format < FORMAT_COUNT; format++) {
        if (str_is_nocase(name, formats[format].name)) {
            return format;
        }
    }
    return FORMAT_NONE;
}

Format format_of_path(const char *path) {
    return format_named(path_extension(str(path)));
}

const char *format_name(Format format) {
    return formats[format].name;
}

const Board *format_board(Format format) {
    return formats[format].board;
}

bool format_is_writable(Format format) {
    return formats[format].write != NULL;
}

const TapeFamily *format_tape_family(Format format) {
    return formats[format].family;
}

Format format_of_family(const TapeFamily *family) {
    for (Format format = FORMAT_NONE; format < FORMAT_COUNT; format++) {
        if (formats[format].family == family) {
            return format;
        }
    }
    return FORMAT_NONE;
}

static Image *cut_to_range(const Image *image, Span range) {
    Image *part = mem_alloc(1, sizeof *part);
    *part = *image;
    memset(part->use, BYTE_ABSENT, range.start);
    memset(part->use + range.end, BYTE_ABSENT, ADDRESS_SPACE - range.end);
    return part;
}

bool format_write(Format format, const Image *image, const WriteOptions *options, const char *path,
                  Buffer *out, Diag *diag) {
    if (!format_is_writable(format)) {
        return diag_error(diag, IN_FILE(path), "a program can be written as %s, but not as '%s'",
                          writable_formats, format_name(format));
    }
    Image *part = span_size(options->range) ? cut_to_range(image, options->range) : NULL;
    const Writing writing = {format, part ? part : image, options, IN_FILE(path), out, diag};
    const bool empty = span_size(image_extent(writing.image)) == 0;
    const char *why = part ? "the program has no bytes in that range" : "the program has no bytes";
    bool written = false;
    if (empty && !formats[format].may_be_empty) {
        diag_error(diag, writing.where, "there is nothing to write: %s", why);
    } else {
        if (empty && part) {
            diag_warning(diag, writing.where, "%s", why);
        }
        written = formats[format].write(&writing);
    }
    free(part);
    return written;
}

bool format_read(Format format, Bytes contents, const ReadOptions *options, const char *path,
                 Image *image, Diag *diag) {
    if (!formats[format].read) {
        return diag_error(diag, IN_FILE(path), "this is not a program in any known format");
    }
    return formats[format].read(&(Reading){format, contents, options, IN_FILE(path), image, diag});
}
