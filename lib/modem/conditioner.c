#include "lib/modem/conditioner.h"

#include <string.h>

enum { LOWEST_KEPT_RATE = 20000, HUM_FILTER_HZ = 420 };

Conditioner conditioner_for(uint32_t rate) {
    const uint32_t factor = rate < LOWEST_KEPT_RATE ? 1 : rate / LOWEST_KEPT_RATE;
    return (Conditioner){
        .rate = (double)rate / factor, .factor = factor, .span = rate / factor / HUM_FILTER_HZ};
}

// Adds the mean of each group of samples to the block, until that is full. Returns how many samples
// it used.
static size_t gather(Conditioner *conditioner, const float *samples, size_t count, size_t stride) {
    const size_t factor = conditioner->factor;
    const float scale = 1 / (float)factor;
    float *block = conditioner->samples + CONDITIONER_HISTORY;
    size_t filled = conditioner->filled;
    size_t gathered = conditioner->gathered;
    float sum = conditioner->gathered_sum;
    const size_t room = (CONDITIONER_BLOCK - filled) * factor - gathered;
    count = count < room ? count : room;
    for (size_t i = 0; i < count; i++) {
        sum += samples[i * stride];
        if (++gathered == factor) {
            block[filled++] = sum * scale;
            sum = 0;
            gathered = 0;
        }
    }
    conditioner->filled = filled;
    conditioner->gathered = gathered;
    conditioner->gathered_sum = sum;
    return count;
}

// The hum is the mean of the means. A single mean would echo a loud signal into a dip beside it.
// The sums start afresh with each block, so that rounding cannot pile up.
static void remove_hum(Conditioner *conditioner, float *out) {
    float *samples = conditioner->samples;
    float *sums = conditioner->sums;
    const size_t span = conditioner->span;
    const float scale = 1 / (float)(span * span);
    float sum = 0;
    float sum_of_sums = 0;
    for (size_t i = CONDITIONER_HISTORY - span; i < CONDITIONER_HISTORY; i++) {
        sum += samples[i];
        sum_of_sums += sums[i];
    }
    for (size_t i = CONDITIONER_HISTORY; i < CONDITIONER_HISTORY + CONDITIONER_BLOCK; i++) {
        sums[i] = sum += samples[i] - samples[i - span];
        sum_of_sums += sum - sums[i - span];
        *out++ = samples[i - span + 1] - sum_of_sums * scale;
    }
    memcpy(samples, samples + CONDITIONER_BLOCK, CONDITIONER_HISTORY * sizeof *samples);
    memcpy(sums, sums + CONDITIONER_BLOCK, CONDITIONER_HISTORY * sizeof *sums);
}

void conditioner_put(Conditioner *conditioner, const float *samples, size_t count, size_t stride,
                     SampleList *out) {
    for (size_t done = 0; done < count;) {
        done += gather(conditioner, samples + done * stride, count - done, stride);
        if (conditioner->filled == CONDITIONER_BLOCK) {
            VEC_RESERVE(out, out->count + CONDITIONER_BLOCK);
            remove_hum(conditioner, out->items + out->count);
            out->count += CONDITIONER_BLOCK;
            conditioner->filled = 0;
        }
    }
}
