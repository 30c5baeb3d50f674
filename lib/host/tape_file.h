// Tapes in the host's files, as images or as sound. A program that uses this links libsndfile.
#ifndef LIB_HOST_TAPE_FILE_H
#define LIB_HOST_TAPE_FILE_H

#include "lib/format/format.h"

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
