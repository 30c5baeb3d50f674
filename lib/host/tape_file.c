#include "lib/host/tape_file.h"

#include <errno.h>
#include <string.h>

#include "lib/format/codecs.h"
#include "lib/host/input.h"
#include "lib/recover/recovery.h"
#include "lib/tape/explorer_flaw.h"

enum { CHUNK_SIZE = 64 << 10, LARGEST_FILE = 64 << 20 };

static void read_more(InputFile *input) {
    Buffer *contents = &input->contents;
    const size_t size = contents->size;
    const size_t count =
        fread(buffer_extend(contents, CHUNK_SIZE), 1, CHUNK_SIZE, input->file.stream);
    buffer_truncate(contents, size + count);
    input->file.head = buffer_bytes(contents);
}

bool input_file_open(const char *path, InputFile *input, Diag *diag) {
    *input = (InputFile){.file = {.path = path, .stream = input_open(path, diag)}};
    FILE *stream = input->file.stream;
    if (!stream) {
        return false;
    }
    read_more(input);
    const bool is_sound = format_detect(path, input->file.head) == FORMAT_WAV;
    while (!is_sound && !feof(stream) && !ferror(stream) && input->contents.size <= LARGEST_FILE) {
        read_more(input);
    }
    if (ferror(stream) || input->contents.size > LARGEST_FILE) {
        return diag_error(diag, NOWHERE, "cannot read '%s': %s", path,
                          ferror(stream) ? strerror(errno)
                                         : "it is larger than the limit of 64 MiB");
    }
    input->format = format_detect(path, input->file.head);
    return true;
}

void input_file_close(InputFile *input) {
    if (input->file.stream) {
        input_close(input->file.stream);
    }
    buffer_free(&input->contents);
    *input = (InputFile){0};
}

bool input_file_tape(const InputFile *input, const ReadOptions *options,
                     const SoundWatcher *watcher, Tape *tape, Diag *diag) {
    const char *path = input->file.path;
    if (input->format != FORMAT_WAV) {
        return format_read_tape(input->format, input->file.head, options, path, tape, diag);
    }
    Recovery recovery = {.family = tape_family_of(options->board)};
    const bool read =
        sound_file_listen(&input->file, &recovery, watcher, diag) &&
        recovery_into_tape(&recovery, options->ignore_checksums, IN_FILE(path), tape, diag);
    recovery_free(&recovery);
    return read;
}

const Board *input_file_board(const InputFile *input) {
    return input->format == FORMAT_KEYS ? keys_board(input->file.head)
                                        : format_board(input->format);
}

bool input_file_load(const InputFile *input, const ReadOptions *options, Image *image,
                     const Board **board_found, Diag *diag) {
    const char *path = input->file.path;
    Tape tape = {0};
    const bool loaded =
        input->format == FORMAT_WAV
            ? input_file_tape(input, options, NULL, &tape, diag) &&
                  format_load_tape(&tape, options, path, image, diag)
            : format_read(input->format, input->file.head, options, path, image, diag);
    if (board_found) {
        *board_found = tape.family ? tape.family->board : input_file_board(input);
    }
    tape_free(&tape);
    return loaded;
}

// The other machines' records carry their damage in their checksums.
static void put_with_flaws(const Recovery *recovery, Buffer *bytes) {
    const Str tape = buffer_str(&recovery->tape.bytes);
    size_t done = 0;
    for (size_t i = 0; i < recovery->findings.count; i++) {
        const Finding *finding = &recovery->findings.items[i];
        if (finding->bad_parity && finding->record) {
            buffer_put_str(bytes, str_drop(str_take(tape, finding->record->start), done));
            explorer_put_flaw(bytes, finding->bad_parity);
            done = finding->record->start;
        }
    }
    buffer_put_str(bytes, str_drop(tape, done));
}

// A damaged tape still plays, and so does one in a format of some program's own.
static bool play_sound(const InputFile *input, const Board **board, Buffer *bytes, Diag *diag) {
    const Location where = IN_FILE(input->file.path);
    Recovery recovery = {.family = tape_family_of(*board)};
    bool read = sound_file_listen(&input->file, &recovery, NULL, diag);
    if (read && recovery_finish(&recovery, where, &(Diag){0})) {
        recovery_report(&recovery, true, where, diag);
        put_with_flaws(&recovery, bytes);
        *board = recovery.tape.family->board;
    } else if (read && recovery.other_family) {
        *board = recovery.other_family->board;
    } else if (read) {
        const size_t size = bytes->size;
        recovery_loose_bytes(&recovery, bytes);
        read = (*board && bytes->size > size) ||
               diag_error(diag, where, "no tape can be heard in the recording");
    }
    recovery_free(&recovery);
    return read;
}

// A file without records may still be a tape, if we are told whose.
static bool play_image(const InputFile *input, const Board **board, Buffer *bytes, Diag *diag) {
    const char *path = input->file.path;
    const Bytes contents = input->file.head;
    const TapeFamily *family = format_tape_family(input->format);
    if (!family && !*board) {
        return diag_error(diag, IN_FILE(path), "cannot tell whose tape this is; name it with -b");
    }
    *board = family ? family->board : *board;
    if (family && (foreign_cassette(contents) || input->format == FORMAT_IMG)) {
        Tape tape = {0};
        const bool read = input_file_tape(input, &(ReadOptions){0}, NULL, &tape, diag);
        buffer_put_str(bytes, buffer_str(&tape.bytes));
        tape_free(&tape);
        return read;
    }
    buffer_append(bytes, contents.data, contents.size);
    return true;
}

bool tape_file_read(const char *path, const Board *board, Buffer *bytes, const Board **board_found,
                    Diag *diag) {
    const Board *found = board;
    InputFile input = {0};
    bool read = board == &id7000_board ? input_read(path, bytes, diag)
                                       : input_file_open(path, &input, diag) &&
                                             (input.format == FORMAT_WAV ? play_sound : play_image)(
                                                 &input, &found, bytes, diag);
    input_file_close(&input);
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
    Tape tape = {.family = format_cassette_of(board, path, diag)};
    if (!tape.family) {
        return false;
    }
    buffer_append(&tape.bytes, recorded.data, recorded.size);
    const bool written = tape_scan(&tape, IN_FILE(path), diag) &&
                         format_write_sound(&tape, options, path, contents, diag);
    tape_free(&tape);
    return written;
}
