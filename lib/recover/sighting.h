// Finds the records in a track, and the remains of records whose beginning was lost.
#ifndef LIB_RECOVER_SIGHTING_H
#define LIB_RECOVER_SIGHTING_H

#include "lib/recover/judge.h"

typedef struct {
    const Track *track;
    const TapeFamily *family; // NULL for a fragment that does not show whose it is
    Modulation modulation;
    bool inverted;
    bool is_fragment; // it has no leader, and starts at some unknown place in its record
    bool may_be_rubbish;

    // Bits of the track: where its leader starts, where it starts, and where the next leader does.
    size_t leader, start, limit;
    size_t syncs; // 0 if the leader was damaged
    Judgement judgement;
} Sighting;

typedef VEC(Sighting) Sightings;

// Adds them in the track's order.
void sightings_find(const Track *track, Sightings *sightings);
void sightings_free(Sightings *sightings);

// Its bits, from `start` to `limit`, the right way up. Free them.
SoftBit *sighting_copy(const Sighting *sighting, size_t *count);

#endif
