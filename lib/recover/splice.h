// Makes one record of several sightings of it, bit by bit.
#ifndef LIB_RECOVER_SPLICE_H
#define LIB_RECOVER_SPLICE_H

#include "lib/recover/sighting.h"

// Returns the sum of their evidence, which the caller frees. A piece after a dropout whose place
// its contents do not prove is left out, or with `guess` is put where the clock says.
SoftBit *splice_sightings(const Sighting *const *sightings, size_t count, bool guess,
                          size_t *bit_count);

// Whether much of what `sighting` says is also found in `other`.
bool sightings_agree(const Sighting *sighting, const Sighting *other);

#endif
