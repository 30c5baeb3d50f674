// WAV files. We write mono 16-bit PCM.
#ifndef LIB_FORMAT_WAV_H
#define LIB_FORMAT_WAV_H

#include "lib/base/str.h"

enum { WAV_HEADER_SIZE = 44, WAV_LOWEST_RATE = 8000, WAV_HIGHEST_RATE = 192000 };

void wav_fill_header(uint8_t header[WAV_HEADER_SIZE], uint32_t rate, size_t data_size);

#endif
