#include "lib/modem/conditioner.h"

enum { LOWEST_KEPT_RATE = 20000, HUM_FILTER_HZ = 420 };

Conditioner conditioner_for(uint32_t rate) {
    const uint32_t factor = rate < LOWEST_KEPT_RATE ? 1 : rate / LOWEST_KEPT_RATE;
    return (Conditioner){
        .rate = (double)rate / factor, .factor = factor, .span = rate / factor / HUM_FILTER_HZ};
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

// The hum is the mean of the means. A single mean would echo a loud signal into a dip beside it.
static void remove_hum(Conditioner *conditioner, float *samples, size_t count) {
    const uint32_t span = conditioner->span;
    const double scale = 1.0 / span;
    uint32_t next = conditioner->next;
    double sample_sum = conditioner->sample_sum;
    double mean_sum = conditioner->mean_sum;
    for (size_t i = 0; i < count; i++, next++) {
        const uint32_t oldest = (next - span) % CONDITIONER_HISTORY;
        sample_sum += (double)samples[i] - conditioner->samples[oldest];
        const float mean = (float)(sample_sum * scale);
        mean_sum += (double)mean - conditioner->means[oldest];
        conditioner->samples[next % CONDITIONER_HISTORY] = samples[i];
        conditioner->means[next % CONDITIONER_HISTORY] = mean;
        samples[i] =
            conditioner->samples[(oldest + 1) % CONDITIONER_HISTORY] - (float)(mean_sum * scale);
    }
    conditioner->next = next;
    conditioner->sample_sum = sample_sum;
    conditioner->mean_sum = mean_sum;
}

void conditioner_put(Conditioner *conditioner, const float *samples, size_t count, size_t stride,
                     SampleList *out) {
    VEC_RESERVE(out, out->count + count / conditioner->factor + 1);
    float *fresh = out->items + out->count;
    const size_t made = gather(conditioner, samples, count, stride, fresh);
    remove_hum(conditioner, fresh, made);
    out->count += made;
}
