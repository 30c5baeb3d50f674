#include "lib/recover/recovery.h"

#include <string.h>

#include "lib/recover/finding.h"
#include "lib/tape/damage.h"

void recovery_free(Recovery *recovery) {
    recovery_end_take(recovery);
    for (size_t i = 0; i < recovery->tracks.count; i++) {
        track_free(&recovery->tracks.items[i]);
    }
    for (size_t i = 0; i < recovery->findings.count; i++) {
        VEC_FREE(&recovery->findings.items[i].whereabouts);
    }
    VEC_FREE(&recovery->tracks);
    VEC_FREE(&recovery->findings);
    tape_free(&recovery->tape);
}

bool recovery_begin_take(Recovery *recovery, uint32_t rate, uint32_t channels, Location where,
                         Diag *diag) {
    if (rate < LOWEST_SAMPLE_RATE || rate > HIGHEST_SAMPLE_RATE) {
        return diag_error(diag, where, "the sample rate is %u; it must be from %d to %d", rate,
                          LOWEST_SAMPLE_RATE, HIGHEST_SAMPLE_RATE);
    }
    if (channels == 0 || channels > RECOVERY_MOST_CHANNELS) {
        return diag_error(diag, where, "there are %u channels; there must be from 1 to %d",
                          channels, RECOVERY_MOST_CHANNELS);
    }
    if (recovery->tracks.count + channels > RECOVERY_MOST_TRACKS) {
        return diag_error(diag, where, "the takes have more than the limit of %d channels in all",
                          RECOVERY_MOST_TRACKS);
    }
    recovery->channels = channels;
    for (unsigned i = 0; i < channels; i++) {
        recovery->listeners[i] = listener_new(rate, recovery->family);
    }
    return true;
}

void recovery_put(Recovery *recovery, const float *frames, size_t count) {
    for (unsigned i = 0; i < recovery->channels; i++) {
        listener_put(recovery->listeners[i], frames + i, count, recovery->channels);
    }
}

// A copy is no further evidence.
static bool is_a_copy(const Recovery *recovery, const Track *track) {
    for (size_t i = 0; i < recovery->tracks.count && track->bits.count; i++) {
        const Track *other = &recovery->tracks.items[i];
        if (other->bits.count == track->bits.count &&
            memcmp(other->bits.items, track->bits.items, track->bits.count) == 0) {
            return true;
        }
    }
    return false;
}

void recovery_end_take(Recovery *recovery) {
    for (unsigned i = 0; i < recovery->channels; i++) {
        Track track = listener_finish(recovery->listeners[i]);
        track.take = recovery->takes;
        track.channel = i;
        if (is_a_copy(recovery, &track)) {
            track_free(&track);
        } else {
            VEC_PUSH(&recovery->tracks, track);
        }
    }
    recovery->takes += recovery->channels > 0;
    recovery->channels = 0;
}

// The family of most of the records, unless one was asked for.
static void choose_family(Recovery *recovery, const Sightings *sightings) {
    const TapeFamily *const families[] = {&h8_tapes, &poly_tapes, &explorer_tapes};
    size_t votes[COUNT_OF(families)] = {0};
    size_t most = 0;
    for (size_t k = 0; k < COUNT_OF(families); k++) {
        for (size_t i = 0; i < sightings->count; i++) {
            const Sighting *sighting = &sightings->items[i];
            const bool proved = sighting->judgement.verdict != VERDICT_BAD;
            votes[k] += sighting->family != families[k] ? 0 : proved ? TAPE_MOST_RECORDS : 1;
        }
        if (recovery->family ? families[k] == recovery->family && votes[k] : votes[k] > most) {
            recovery->tape.family = families[k];
            most = votes[k];
        }
    }
    for (size_t k = 0; k < COUNT_OF(families); k++) {
        if (families[k] != recovery->tape.family && votes[k] >= TAPE_MOST_RECORDS) {
            recovery->other_family = families[k];
        }
    }
}

static void find_on_tape(Recovery *recovery) {
    const Tape *tape = &recovery->tape;
    size_t next = 0;
    for (size_t i = 0; i < recovery->findings.count; i++) {
        Finding *finding = &recovery->findings.items[i];
        while (finding->offset != SIZE_MAX && next < tape->records.count &&
               tape->records.items[next].start <= finding->offset) {
            const Record *record = &tape->records.items[next++];
            finding->record = record->start == finding->offset ? record : NULL;
        }
    }
}

bool recovery_finish(Recovery *recovery, Location where, Diag *diag) {
    Sightings sightings = {0};
    for (size_t i = 0; i < recovery->tracks.count; i++) {
        sightings_find(&recovery->tracks.items[i], &sightings);
    }
    choose_family(recovery, &sightings);
    if (recovery->tape.family) {
        Roster roster = roster_make(&sightings, recovery->tape.family);
        for (size_t i = 0; i < roster.count; i++) {
            recovery_add_finding(recovery, &roster.items[i]);
        }
        roster_free(&roster);
    }
    sightings_free(&sightings);

    const TapeFamily *other = recovery->other_family;
    if (!recovery->tape.family) {
        return other ? diag_error(diag, where, "this tape is for the %s, not the %s",
                                  other->board->title, recovery->family->board->title)
                     : diag_error(diag, where, "no %s records can be heard in the recording",
                                  recovery->family ? recovery->family->title
                                                   : "H8, Poly-88 or Explorer/85");
    }
    if (other) {
        diag_warning(diag, where, "there are also %s records, which -b %s would give", other->title,
                     other->board->name);
    }
    const bool scanned = tape_scan(&recovery->tape, where, diag);
    find_on_tape(recovery);
    if (recovery->findings.count) {
        recovery->tape.heard_baud = modulation_baud(recovery->findings.items[0].modulation);
    }
    return scanned;
}

void recovery_loose_bytes(const Recovery *recovery, Buffer *out) {
    Buffer best = {0};
    for (size_t i = 0; i < recovery->tracks.count; i++) {
        const Track *track = &recovery->tracks.items[i];
        Buffer bytes = {0};
        for (size_t bit = 0; bit + 8 <= track->bits.count; bit += 8) {
            if (is_kansas(track_mark(track, bit)->modulation)) {
                put_clear_bytes(&bytes, track->bits.items, bit, bit + 8);
            }
        }
        if (bytes.size > best.size) {
            buffer_free(&best);
            best = bytes;
        } else {
            buffer_free(&bytes);
        }
    }
    buffer_put_str(out, buffer_str(&best));
    buffer_free(&best);
}

bool recovery_report(const Recovery *recovery, bool tolerate, Location where, Diag *diag) {
    bool usable = true;
    for (size_t i = 0; i < recovery->findings.count; i++) {
        const Finding *finding = &recovery->findings.items[i];
        if (finding->verdict != VERDICT_BAD) {
            continue;
        }
        Buffer text = {0};
        if (finding->record) {
            record_describe(&recovery->tape,
                            (size_t)(finding->record - recovery->tape.records.items), &text);
        }
        buffer_printf(&text, "%s at %s is bad: %s", finding->record ? "" : "the record",
                      time_text(finding->whereabouts.items[0].start).text, finding->fault);
        diag_report(diag, &(Diagnostic){tolerate ? SEVERITY_WARNING : SEVERITY_ERROR, where,
                                        buffer_text(&text), NULL});
        buffer_free(&text);
        usable = tolerate;
    }
    return usable;
}

bool recovery_into_tape(Recovery *recovery, bool tolerate, Location where, Tape *tape, Diag *diag) {
    const bool usable =
        recovery_finish(recovery, where, diag) && recovery_report(recovery, tolerate, where, diag);
    *tape = recovery->tape;
    recovery->tape = (Tape){0};
    return usable;
}

const char *verdict_name(Verdict verdict) {
    return verdict == VERDICT_GOOD ? "good" : verdict == VERDICT_REPAIRED ? "repaired" : "bad";
}

TimeText time_text(double seconds) {
    const unsigned long tenths = (unsigned long)(fmax(seconds, 0) * 10 + 0.5);
    Buffer text = {0};
    buffer_printf(&text, "%lu:%02lu.%lu", tenths / 600, tenths / 10 % 60, tenths % 10);
    TimeText result = {0};
    memcpy(result.text, text.data, text.size < sizeof result.text ? text.size : 0);
    buffer_free(&text);
    return result;
}
