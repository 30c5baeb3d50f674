#include "lib/recover/align.h"

#include "lib/tape/explorer_bits.h"

enum {
    SHORTEST_RUN = 16,
    LONGEST_COMPARISON = 4096,
    LONGEST_BLANK = 1024,
    CONFLICT_COST = 4,
    LEAST_SCORE = 12,
    LEAST_LEAD = 8,
};

// An Explorer's bits cannot be misread without shifting, so there any doubt is a dropout.
static bool dropout_at(SoftBits bits, size_t at, Modulation modulation) {
    enum { NOTHING_KNOWN = SOFT_STEPS, SHORTEST_DROPOUT = 4 };
    if (modulation == MODULATION_EXPLORER) {
        return !is_sure(bits.bits[at]);
    }
    for (size_t i = at; i < at + SHORTEST_DROPOUT && i < bits.count; i++) {
        if (abs(bits.bits[i]) > NOTHING_KNOWN) {
            return false;
        }
    }
    return true;
}

bool next_clear_run(SoftBits bits, Modulation modulation, Span *run) {
    do {
        run->start = run->end;
        while (run->start < bits.count && dropout_at(bits, run->start, modulation)) {
            run->start++;
        }
        run->end = run->start;
        while (run->end < bits.count && !dropout_at(bits, run->end, modulation)) {
            run->end++;
        }
    } while (run->start > 0 && span_size(*run) < SHORTEST_RUN && run->end < bits.count);
    return span_size(*run) > 0;
}

static bool is_telling(SoftBits bits, size_t at, Modulation modulation) {
    const size_t frame = modulation == MODULATION_EXPLORER ? EXPLORER_FRAME_BITS : 8;
    return at >= frame && is_sure(bits.bits[at]) && is_sure(bits.bits[at - frame]) &&
           (bits.bits[at] > 0) != (bits.bits[at - frame] > 0);
}

size_t count_telling_bits(SoftBits bits, Modulation modulation) {
    size_t count = 0;
    for (size_t i = 0; i < bits.count; i++) {
        count += is_telling(bits, i, modulation);
    }
    return count;
}

// Agreement where the piece repeats itself would be found at many places, and so earns nothing.
static long score_at(SoftBits reference, SoftBits piece, Modulation modulation, Placing placing) {
    const long room = (long)reference.count - placing.at;
    const long first = placing.at < 0 ? -placing.at : 0;
    long compared = 0;
    long conflicts = 0;
    long telling = 0;
    for (long i = first; i < (long)piece.count && i < room; i++) {
        const SoftBit known = reference.bits[placing.at + i];
        if (compared == 0 && i - first > LONGEST_BLANK) {
            return 0;
        }
        if (is_sure(known) && is_sure(piece.bits[i])) {
            const bool agrees = ((known > 0) == (piece.bits[i] > 0)) != placing.inverted;
            conflicts += !agrees;
            telling += agrees && is_telling(piece, (size_t)i, modulation);
            if (conflicts > 6 + ++compared / 16) {
                return 0;
            }
        }
    }
    return telling - CONFLICT_COST * conflicts;
}

bool find_placing(SoftBits reference, SoftBits piece, Modulation modulation, long first, long last,
                  Placing *placing) {
    piece.count = piece.count < LONGEST_COMPARISON ? piece.count : LONGEST_COMPARISON;
    if (count_telling_bits(piece, modulation) < LEAST_SCORE) {
        return false;
    }
    long best = 0;
    long second = 0;
    for (long at = first; at <= last && at < (long)reference.count;
         at += is_kansas(modulation) ? 8 : 1) {
        for (int inverted = 0; inverted <= (modulation == MODULATION_POLYPHASE); inverted++) {
            const long score = score_at(reference, piece, modulation, (Placing){at, inverted});
            if (score > best) {
                second = best;
                best = score;
                *placing = (Placing){at, inverted};
            } else if (score > second) {
                second = score;
            }
        }
    }
    return best >= LEAST_SCORE && best >= second + LEAST_LEAD;
}
