#include "lib/recover/recovery.h"

#include <string.h>

#include "lib/format/wav.h"
#include "lib/recover/roster.h"
#include "lib/recover/splice.h"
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
    if (rate < WAV_LOWEST_RATE || rate > WAV_HIGHEST_RATE) {
        return diag_error(diag, where, "the sample rate is %u; it must be from %d to %d", rate,
                          WAV_LOWEST_RATE, WAV_HIGHEST_RATE);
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

static bool is_better(const Sighting *a, const Sighting *b) {
    const Judgement *x = &a->judgement;
    const Judgement *y = &b->judgement;
    if (x->verdict != y->verdict) {
        return x->verdict > y->verdict;
    }
    if (a->is_fragment != b->is_fragment) {
        return b->is_fragment;
    }
    return !x->bit_count != !y->bit_count ? x->bit_count > 0 : x->doubtful < y->doubtful;
}

// Whether another sighting passes its check too, and yet differs.
static bool is_contradicted(const Witnesses *witnesses, const Sighting *best) {
    const Str bytes = buffer_str(&best->judgement.bytes);
    for (size_t i = 0; i < witnesses->count; i++) {
        const Judgement *other = &witnesses->items[i]->judgement;
        const Str shared = str_take(buffer_str(&other->bytes), bytes.length);
        if (other->verdict != VERDICT_BAD && !str_equal(shared, str_take(bytes, shared.length))) {
            return true;
        }
    }
    return false;
}

// A record as it goes on the tape.
typedef struct {
    Judgement judgement;
    SoftBit *bits; // and what follows them
    size_t bit_count;
} Reading;

// Only a CRC is strong enough to vouch for a piece that was placed by the clock.
static Reading combine(const Witnesses *witnesses, const TapeFamily *family) {
    Reading reading = {0};
    for (int guess = 0; guess < 2 && reading.judgement.verdict == VERDICT_BAD; guess++) {
        free(reading.bits);
        buffer_free(&reading.judgement.bytes);
        reading.bits =
            splice_sightings(witnesses->items, witnesses->count, guess, &reading.bit_count);
        reading.judgement = judge_record(family, (SoftBits){reading.bits, reading.bit_count});
        if (guess && family != &h8_tapes && reading.judgement.verdict != VERDICT_BAD) {
            judgement_refuse(&reading.judgement, family,
                             "the takes cannot be lined up for certain");
        }
    }
    if (reading.judgement.verdict == VERDICT_GOOD) {
        reading.judgement.verdict = VERDICT_REPAIRED;
    }
    return reading;
}

static Reading read_alone(const Sighting *sighting) {
    Reading reading = {.judgement = sighting->judgement};
    reading.judgement.bytes = (Buffer){0};
    buffer_put_str(&reading.judgement.bytes, buffer_str(&sighting->judgement.bytes));
    reading.bits = sighting_copy(sighting, &reading.bit_count);
    return reading;
}

static void put_clear_bytes(Buffer *out, const SoftBit *bits, size_t from, size_t end) {
    for (; from + 8 <= end && all_sure(bits + from, 8); from += 8) {
        buffer_put_byte(out, soft_byte(bits + from));
    }
}

static void put_leader(Buffer *out, const Sighting *sighting) {
    const TapeFamily *family = sighting->family;
    const Track *track = sighting->track;
    size_t clear = sighting->leader;
    while (clear >= 8 && !track_follows_idle(track, clear) &&
           all_sure(track->bits.items + clear - 8, 8)) {
        clear -= 8;
    }
    if (out->size == 0 && is_kansas(sighting->modulation)) {
        put_clear_bytes(out, track->bits.items, clear, sighting->leader);
    }

    const bool is_whole =
        clear < sighting->leader || clear == 0 || track_follows_idle(track, clear);
    const bool is_enough = sighting->syncs >= (is_whole ? family->least_leader : family->leader);
    buffer_repeat(out, family->sync, is_enough ? sighting->syncs : family->leader);
}

// What lay between the records is kept too, where it was heard clearly, so that a tape that went
// through sound comes back as it was. Returns the record's offset, or SIZE_MAX.
static size_t put_record(Buffer *out, const Sighting *best, const Reading *reading) {
    const Judgement *judgement = &reading->judgement;
    if (best->is_fragment && is_kansas(best->modulation)) {
        put_clear_bytes(out, reading->bits, 8, reading->bit_count);
    }
    if (best->is_fragment || (!best->family->leader && !judgement->bit_count)) {
        return SIZE_MAX;
    }
    if (best->family->leader) {
        put_leader(out, best);
    }
    const size_t offset = out->size;
    buffer_repeat(out, best->family->start, best->family->leader > 0);
    buffer_put_str(out, buffer_str(&judgement->bytes));
    if (is_kansas(best->modulation)) {
        put_clear_bytes(out, reading->bits, 8 * judgement->bytes.size, reading->bit_count);
    }
    return offset;
}

static Whereabouts whereabouts_of(const Recovery *recovery, const Sighting *sighting) {
    const Track *track = sighting->track;
    size_t end = sighting->start + sighting->judgement.bit_count;
    end = sighting->judgement.bit_count && end < sighting->limit ? end : sighting->limit;
    while (end > sighting->start + 1 && !is_sure(track->bits.items[end - 1])) {
        end--;
    }
    return (Whereabouts){(size_t)(track - recovery->tracks.items),
                         track_time(track, sighting->start), track_time(track, end - (end > 0)),
                         sighting->judgement.verdict};
}

static double mean_speed(const Track *track, Whereabouts where, size_t first_bit) {
    const Mark *first = track_mark(track, first_bit);
    double sum = first->speed;
    double count = 1;
    for (const Mark *mark = first + 1; mark <= VEC_LAST(&track->marks) && mark->time < where.end;
         mark++) {
        sum += mark->carrier ? mark->speed : 0;
        count += mark->carrier;
    }
    return sum / count;
}

static void add_finding(Recovery *recovery, const Witnesses *witnesses) {
    const Sighting *best = witnesses->items[0];
    for (size_t i = 1; i < witnesses->count; i++) {
        best = is_better(witnesses->items[i], best) ? witnesses->items[i] : best;
    }
    const bool alone =
        witnesses->count == 1 || best->is_fragment ||
        (best->judgement.verdict != VERDICT_BAD && !is_contradicted(witnesses, best));
    Reading reading = alone ? read_alone(best) : combine(witnesses, best->family);
    const Judgement *judgement = &reading.judgement;
    Finding finding = {.verdict = judgement->verdict,
                       .fault = judgement->fault,
                       .flipped = judgement->flipped,
                       .doubtful = judgement->doubtful,
                       .takes_combined = alone ? 0 : witnesses->count,
                       .offset = put_record(&recovery->tape.bytes, best, &reading),
                       .bad_parity = judgement->bad_parity,
                       .modulation = best->modulation,
                       .inverted = best->inverted};
    VEC_PUSH(&finding.whereabouts, whereabouts_of(recovery, best));
    for (size_t i = 0; i < witnesses->count; i++) {
        if (witnesses->items[i] != best) {
            VEC_PUSH(&finding.whereabouts, whereabouts_of(recovery, witnesses->items[i]));
        }
    }
    finding.speed = mean_speed(best->track, finding.whereabouts.items[0], best->start);
    VEC_PUSH(&recovery->findings, finding);
    buffer_free(&reading.judgement.bytes);
    free(reading.bits);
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
            add_finding(recovery, &roster.items[i]);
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
        buffer_free(bytes.size > best.size ? &best : &bytes);
        best = best.size ? best : bytes;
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
