#include "lib/recover/splice.h"

#include "lib/recover/align.h"

enum { NEAR = 64, FARTHEST = 16384 }; // bits by which a piece may be out of place

enum { MOST_SEARCHES = 32 };

// One sighting, on its way into the record.
typedef struct {
    const Sighting *sighting;
    SoftBit *bits; // a run is cleared once it is placed
    size_t count;
    SoftBit *placed; // at the record's own positions

    Span run; // the next to place; empty after the last
    bool located;
    unsigned searches; // of the whole record, for a fragment
    long shift;        // from the sighting's positions to the record's, as last proved
    size_t proved_until;
} Strand;

typedef struct {
    Strand *strands;
    size_t strand_count;
    SoftBit *sum;
    size_t count, filled;
} Splice;

// The channels of one take share their faults, so only the surest of them counts.
static SoftBit evidence_at(const Splice *splice, size_t bit) {
    int sum = 0;
    for (size_t i = 0; i < splice->strand_count; i++) {
        const Strand *strand = &splice->strands[i];
        bool is_surest = true;
        for (size_t k = 0; k < splice->strand_count && is_surest; k++) {
            const Strand *other = &splice->strands[k];
            const int lead = abs(other->placed[bit]) - abs(strand->placed[bit]);
            is_surest = other->sighting->track->take != strand->sighting->track->take || lead < 0 ||
                        (lead == 0 && k >= i);
        }
        sum += is_surest ? strand->placed[bit] : 0;
    }
    return soft_bit((float)sum / SOFT_STEPS);
}

static void place_run(Splice *splice, Strand *strand, Placing placing) {
    for (size_t i = strand->run.start; i < strand->run.end; i++) {
        const long at = placing.at + (long)(i - strand->run.start);
        if (at >= 0 && (size_t)at < splice->count) {
            strand->placed[at] = (SoftBit)(placing.inverted ? -strand->bits[i] : strand->bits[i]);
            splice->sum[at] = evidence_at(splice, (size_t)at);
            splice->filled = (size_t)at < splice->filled ? splice->filled : (size_t)at + 1;
        }
        strand->bits[i] = 0;
    }
}

static long expected_place(const Strand *strand) {
    return (long)strand->run.start + strand->shift;
}

static void try_run(Splice *splice, Strand *strand, bool guess) {
    const Modulation modulation = strand->sighting->modulation;
    const SoftBits piece = {strand->bits + strand->run.start, span_size(strand->run)};
    const long expected = expected_place(strand);
    const long lost = labs((long)strand->run.start - (long)strand->proved_until);
    const long reach = NEAR + (lost < FARTHEST / 2 ? lost : FARTHEST / 2) / 4 * 8;
    const long first = expected - (strand->located ? reach : expected / 8 * 8 + NEAR);
    const long last = strand->located ? expected + reach : (long)splice->count;
    if (!strand->located && ++strand->searches > MOST_SEARCHES) {
        return;
    }
    Placing placing = {expected, false};
    if ((strand->located && strand->run.start == 0) ||
        find_placing((SoftBits){splice->sum, splice->filled}, piece, modulation, first, last,
                     &placing)) {
        strand->located = true;
        strand->shift = placing.at - (long)strand->run.start;
        strand->proved_until = strand->run.end;
        place_run(splice, strand, placing);
    } else if (guess && strand->located) {
        place_run(splice, strand, (Placing){expected, false});
    }
}

static void advance(Strand *strand) {
    if (!next_clear_run((SoftBits){strand->bits, strand->count}, strand->sighting->modulation,
                        &strand->run)) {
        strand->run = (Span){0};
    }
}

// Goes from the record's start to its end, so that each run finds its neighbours in place.
static void place_runs(Splice *splice, bool guess) {
    for (size_t i = 0; i < splice->strand_count; i++) {
        advance(&splice->strands[i]);
    }
    for (;;) {
        Strand *next = NULL;
        for (size_t i = 0; i < splice->strand_count; i++) {
            Strand *strand = &splice->strands[i];
            if (span_size(strand->run) && (!next || expected_place(strand) + !strand->located <
                                                        expected_place(next) + !next->located)) {
                next = strand;
            }
        }
        if (!next) {
            return;
        }
        try_run(splice, next, guess);
        advance(next);
    }
}

SoftBit *splice_sightings(const Sighting *const *sightings, size_t count, bool guess,
                          size_t *bit_count) {
    Splice splice = {mem_alloc(count, sizeof(Strand)), count, .count = FARTHEST};
    for (size_t i = 0; i < count; i++) {
        Strand *strand = &splice.strands[i];
        *strand = (Strand){.sighting = sightings[i], .located = !sightings[i]->is_fragment};
        strand->bits = sighting_copy(sightings[i], &strand->count);
        splice.count += strand->count;
    }
    splice.sum = mem_alloc(splice.count, sizeof(SoftBit));
    for (size_t i = 0; i < count; i++) {
        splice.strands[i].placed = mem_alloc(splice.count, sizeof(SoftBit));
    }
    place_runs(&splice, false);
    place_runs(&splice, guess); // what had nothing to go by the first time

    for (size_t i = 0; i < count; i++) {
        free(splice.strands[i].bits);
        free(splice.strands[i].placed);
    }
    free(splice.strands);
    *bit_count = splice.filled;
    return splice.sum;
}

bool sightings_agree(const Sighting *sighting, const Sighting *other) {
    enum { WINDOW = 256, MOST_WINDOWS = 16, LEAST_TELLING = 16 };
    size_t count = 0;
    size_t other_count = 0;
    SoftBit *bits = sighting_copy(sighting, &count);
    SoftBit *other_bits = sighting_copy(other, &other_count);
    const Modulation modulation =
        is_kansas(other->modulation) ? sighting->modulation : other->modulation;
    const size_t step = count / MOST_WINDOWS > WINDOW ? count / MOST_WINDOWS / 8 * 8 : WINDOW;
    unsigned tried = 0;
    unsigned found = 0;
    for (size_t at = 0; at < count; at += step) {
        const SoftBits piece = {bits + at, count - at < WINDOW ? count - at : WINDOW};
        Placing placing;
        if (count_telling_bits(piece, modulation) >= LEAST_TELLING) {
            tried++;
            found += find_placing((SoftBits){other_bits, other_count}, piece, modulation, -NEAR,
                                  (long)other_count, &placing);
        }
    }
    free(bits);
    free(other_bits);
    return found && 3 * found >= tried;
}
