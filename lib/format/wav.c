#include "lib/format/wav.h"

#include <string.h>

static void put_number(uint8_t *at, size_t value) {
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(value >> 8 * i);
    }
}

void wav_fill_header(uint8_t header[WAV_HEADER_SIZE], uint32_t rate, size_t data_size) {
    memcpy(header, "RIFF....WAVEfmt \x10\0\0\0\1\0\1\0........\2\0\x10\0data....", WAV_HEADER_SIZE);
    put_number(header + 4, WAV_HEADER_SIZE - 8 + data_size);
    put_number(header + 24, rate);
    put_number(header + 28, 2 * (size_t)rate);
    put_number(header + 40, data_size);
}
