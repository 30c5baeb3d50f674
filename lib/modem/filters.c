#include "lib/modem/filters.h"

#include <math.h>

// A sinc under a Hann window.
void resampler_init(Resampler *resampler, double cutoff) {
    for (int phase = 0; phase < RESAMPLER_PHASES; phase++) {
        for (int tap = 0; tap < RESAMPLER_TAPS; tap++) {
            const double time = tap + 1 - RESAMPLER_TAPS / 2.0 - (phase + 0.5) / RESAMPLER_PHASES;
            const double window = 0.5 + 0.5 * cos(2 * M_PI * time / RESAMPLER_TAPS);
            resampler->kernels[phase][tap] =
                (float)(window * sin(2 * M_PI * cutoff * time) / (M_PI * time));
        }
    }
}

void moving_average(const float *values, size_t count, size_t reach, float *out) {
    const double scale = 1 / (double)(2 * reach + 1);
    double sum = 0;
    for (size_t i = 0; i < reach && i < count; i++) {
        sum += values[i];
    }
    for (size_t i = 0; i < count; i++) {
        const size_t first = i > reach ? i - reach : 0;
        const size_t end = i + reach < count ? i + reach + 1 : count;
        sum += (double)(i + reach < count ? values[i + reach] : 0) -
               (i > reach ? values[first - 1] : 0);
        out[i] = (float)(end - first > 2 * reach ? sum * scale : sum / (double)(end - first));
    }
}
