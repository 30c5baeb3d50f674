// Lines up soft bits by what they say. Nothing else can, since bits are lost and gained in a
// dropout, and no two takes run at the same speed.
#ifndef LIB_RECOVER_ALIGN_H
#define LIB_RECOVER_ALIGN_H

#include "lib/recover/judge.h"

// Moves `run`, zeroed at first, to the next stretch without a dropout. Returns false after the
// last.
bool next_clear_run(SoftBits bits, Modulation modulation, Span *run);

// The sure bits that do not merely repeat the byte before.
size_t count_telling_bits(SoftBits bits, Modulation modulation);

typedef struct {
    long at; // where the piece starts in the reference; it may start before it
    bool inverted;
} Placing;

// Looks for `piece` at every place from `first` to `last`. Returns true only if it fits one place
// well, and no other nearly as well.
bool find_placing(SoftBits reference, SoftBits piece, Modulation modulation, long first, long last,
                  Placing *placing);

#endif
