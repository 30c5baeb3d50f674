// Tapes in the host's files, as images or as sound. A program that uses this links libsndfile.
#ifndef LIB_HOST_TAPE_FILE_H
#define LIB_HOST_TAPE_FILE_H

#include "lib/format/format.h"
#include "lib/host/sound_file.h"

// An input of any format. Sound may be of any length, so it is left in its file; anything else is
// read whole.
typedef struct {
    Format format;
    Buffer contents; // of sound, only the start
    OpenFile file;
} InputFile;

// Close it whether or not this succeeds.
bool input_file_open(const char *path, InputFile *input, Diag *diag);
void input_file_close(InputFile *input);

// Like format_read_tape, for any kind of sound as well. `watcher` may be NULL.
bool input_file_tape(const InputFile *input, const ReadOptions *options,
                     const SoundWatcher *watcher, Tape *tape, Diag *diag);

// The board that the file's format or its keys belong to, or NULL.
const Board *input_file_board(const InputFile *input);

// Like format_read. `board_found`, unless it is NULL, gets the board that the format or the sound
// shows, or NULL.
bool input_file_load(const InputFile *input, const ReadOptions *options, Image *image,
                     const Board **board_found, Diag *diag);

// Appends the bytes that a deck would play: an image as it stands, or what a recording holds. For
// the ID-7000 any file is a paper tape. `board` may be NULL; `board_found`, unless it is NULL, gets
// the board whose tape it is. Another board's tape is an error.
bool tape_file_read(const char *path, const Board *board, Buffer *bytes, const Board **board_found,
                    Diag *diag);

// Appends the contents of a file for what a machine recorded: the bytes as they are, or their sound
// if `path` ends in .wav.
bool tape_file_encode(const char *path, const Board *board, Bytes recorded,
                      const WriteOptions *options, Buffer *contents, Diag *diag);

#endif
