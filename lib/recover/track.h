// What was heard on one channel of one recording: a row of soft bits, and marks that tie them to
// the recording's time. Start and stop bits are gone, and a dropout is a run of unknown bits.
#ifndef LIB_RECOVER_TRACK_H
#define LIB_RECOVER_TRACK_H

#include "lib/modem/demodulator.h"

enum { TRACK_MOST_BITS = 32 << 20 }; // nearly four hours of Polyphase

// Holds from its bit until the next mark's.
typedef struct {
    uint32_t bit;
    float time, speed, level;
    uint8_t modulation;
    bool carrier;
    bool after_idle; // a clean idle line comes before the bit
} Mark;

typedef struct {
    unsigned take, channel; // counted from 0
    double seconds;
    VEC(SoftBit) bits;
    VEC(Mark) marks;
} Track;

void track_free(Track *track);

// The last mark at or before a bit. The track must have one.
const Mark *track_mark(const Track *track, size_t bit);

// Whether a clean idle line comes just before the bit.
bool track_follows_idle(const Track *track, size_t bit);

double track_time(const Track *track, size_t bit);

// The likeliest byte at `bits`, low bit first.
uint8_t soft_byte(const SoftBit *bits);

bool all_sure(const SoftBit *bits, size_t count);

// Appends the bytes between those bits, up to the first that is in doubt.
void put_clear_bytes(Buffer *out, const SoftBit *bits, size_t from, size_t end);

#endif
