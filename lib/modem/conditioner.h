// The first stage of reading a recording: brings a high sample rate down, and takes out hum and
// any offset. Neither step bends the phase of what is left.
#ifndef LIB_MODEM_CONDITIONER_H
#define LIB_MODEM_CONDITIONER_H

#include <stdint.h>

#include "lib/base/memory.h"

enum { CONDITIONER_HISTORY = 96, CONDITIONER_BLOCK = 512 };

typedef VEC(float) SampleList;

typedef struct {
    double rate;     // of what comes out: below 40 kHz
    uint32_t factor; // samples in for each one out
    uint32_t span;   // of the moving averages that find the hum

    size_t gathered, filled;
    float gathered_sum;
    float samples[CONDITIONER_HISTORY + CONDITIONER_BLOCK];
    float sums[CONDITIONER_HISTORY + CONDITIONER_BLOCK];
} Conditioner;

Conditioner conditioner_for(uint32_t rate);

// Takes `count` samples that lie `stride` apart. They come out a block at a time.
void conditioner_put(Conditioner *conditioner, const float *samples, size_t count, size_t stride,
                     SampleList *out);

#endif
