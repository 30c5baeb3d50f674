#include "lib/host/tape_file.h"

#include "lib/format/codecs.h"
#include "lib/host/input.h"

// A file without records may still be a tape of some program's own, if we know whose it is.
static bool take_image(const char *path, Bytes contents, const Board **board, Buffer *bytes,
                       Diag *diag) {
    const Format format = format_detect(path, contents);
    const TapeFamily *family = format_tape_family(format);
    if (format == FORMAT_WAV || (family && foreign_cassette(contents)) || format == FORMAT_IMG) {
        Tape tape = {0};
        const bool read =
            format_read_tape(format, contents, &(ReadOptions){.board = *board}, path, &tape, diag);
        buffer_append(bytes, tape.bytes.data, tape.bytes.size);
        *board = read ? tape.family->board : NULL;
        tape_free(&tape);
        return read;
    }
    if (!family && !*board) {
        return diag_error(diag, IN_FILE(path), "cannot tell whose tape this is; name it with -b");
    }
    *board = family ? family->board : *board;
    buffer_append(bytes, contents.data, contents.size);
    return true;
}

bool tape_file_read(const char *path, const Board *board, Buffer *bytes, const Board **board_found,
                    Diag *diag) {
    const Board *found = board;
    Buffer contents = {0};
    bool read =
        input_read(path, board == &id7000_board ? bytes : &contents, diag) &&
        (board == &id7000_board || take_image(path, buffer_bytes(&contents), &found, bytes, diag));
    buffer_free(&contents);
    if (read && board && found != board) {
        read = diag_error(diag, IN_FILE(path), "this tape is for the %s, not the %s", found->title,
                          board->title);
    }
    if (board_found) {
        *board_found = found;
    }
    return read;
}

bool tape_file_encode(const char *path, const Board *board, Bytes recorded,
                      const WriteOptions *options, Buffer *contents, Diag *diag) {
    if (format_of_path(path) != FORMAT_WAV) {
        buffer_append(contents, recorded.data, recorded.size);
        return true;
    }
    Tape tape = {.family = tape_family_of(board)};
    if (!tape.family) {
        return diag_error(diag, IN_FILE(path), "the %s board has no cassette", board->name);
    }
    buffer_append(&tape.bytes, recorded.data, recorded.size);
    const bool written = tape_scan(&tape, IN_FILE(path), diag) &&
                         format_write_sound(&tape, options, path, contents, diag);
    tape_free(&tape);
    return written;
}
