#include "lib/modem/conditioner.h"

enum { LOWEST_KEPT_RATE = 20000, HUM_FILTER_HZ = 420 };

Conditioner conditioner_for(uint32_t rate) {
    const uint32_t factor = rate < LOWEST_KEPT_RATE ? 1 : rate / LOWEST_KEPT_RATE;
    return (Conditioner){
        .rate = (double)rate / factor, .factor = factor, .span = rate / factor / HUM_FILTER_HZ | 1};
}

// Leaves the mean of each group in `out`, and returns how many groups there were.
static size_t gather(Conditioner *conditioner, const float *samples, size_t count, size_t stride,
                     float *out) {
    const uint32_t factor = conditioner->factor;
    const float scale = 1 / (float)factor;
    uint32_t gathered = conditioner->gathered;
    float sum = conditioner->gathered_sum;
    size_t made = 0;
    for (size_t i = 0; i < count; i++) {
        sum += samples[i * stride];
        if (++gathered == factor) {
            out[made++] = sum * scale;
            sum = 0;
            gathered = 0;
        }
    }
    conditioner->gathered = gathered;
    conditioner->gathered_sum = sum;
    return made;
}

static void remove_hum(Conditioner *conditioner, float *samples, size_t count) {
    float *history = conditioner->history;
    const uint32_t span = conditioner->span;
    const double scale = 1.0 / span;
    uint32_t next = conditioner->next;
    double sum = conditioner->history_sum;
    for (size_t i = 0; i < count; i++, next++) {
        sum += (double)samples[i] - history[(next - span) % CONDITIONER_HISTORY];
        history[next % CONDITIONER_HISTORY] = samples[i];
        samples[i] = history[(next - span / 2) % CONDITIONER_HISTORY] - (float)(sum * scale);
    }
    conditioner->next = next;
    conditioner->history_sum = sum;
}

void conditioner_put(Conditioner *conditioner, const float *samples, size_t count, size_t stride,
                     SampleList *out) {
    VEC_RESERVE(out, out->count + count / conditioner->factor + 1);
    float *fresh = out->items + out->count;
    const size_t made = gather(conditioner, samples, count, stride, fresh);
    remove_hum(conditioner, fresh, made);
    out->count += made;
}
