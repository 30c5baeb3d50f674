// The recorder on SID and SOD. The deck holds the bytes of an .e85 file, and the pins carry their
// half cycles (lib/tape/explorer_bits.h). The tape plays from the first look at SID after the
// switch to the recorder, and stops at the switch back. The analogue path is left out.
#include "lib/tape/explorer_flaw.h"
#include "sim/board/explorer85/parts.h"

// An .e85 file has no leader, but the loader must have one. This is a few times the least.
enum { LEADER_BITS = 4 * EXPLORER_LEAST_LEADER_BITS };

// The monitor lets the tape run for 3.6 s before it records or listens.
#define LONGEST_SILENCE_SECONDS 4.0

static ExplorerCassette *cassette_of(Machine *machine) {
    return &machine->state.board.explorer85.cassette;
}

// Counts the time since the last signal as tape motion.
static void pass_tape(Machine *machine) {
    ExplorerCassette *cassette = cassette_of(machine);
    const Time passed = machine->state.now - cassette->signal_at;
    const Time longest = machine_states(&machine->setup, LONGEST_SILENCE_SECONDS);
    deck_pass(machine, passed < longest ? passed : longest);
    cassette->signal_at = machine->state.now;
}

void explorer_cassette_switch(Machine *machine) {
    ExplorerCassette *cassette = cassette_of(machine);
    cassette->signal_at = machine->state.now;
    cassette->rose_at = NEVER;
    cassette->playing = cassette->recording = false;
    cassette->recorder = (ExplorerRecorder){0};
}

static void begin_block(Machine *machine) {
    const Bytes tape = machine_tape(machine);
    const size_t position = machine->state.deck.position;
    const uint16_t flaw = position < tape.size
                              ? explorer_flaw((Bytes){tape.data + position, tape.size - position})
                              : 0;
    cassette_of(machine)->flaw = flaw;
    uint8_t unplayed = 0;
    for (size_t i = 0; flaw && i < EXPLORER_HEADER_SIZE; i++) {
        deck_play(machine, &unplayed, 0);
    }
}

static void feed_player(Machine *machine) {
    ExplorerCassette *cassette = cassette_of(machine);
    const uint32_t number = cassette->player.block.count + 1;
    if (number == 1) {
        begin_block(machine);
    }
    uint8_t byte = 0;
    if (deck_play(machine, &byte, 0)) {
        explorer_player_feed(&cassette->player, byte);
        cassette->player.frame ^= number == cassette->flaw; // the parity bit
    }
}

static bool next_bit(Machine *machine) {
    ExplorerCassette *cassette = cassette_of(machine);
    const Deck *deck = &machine->state.deck;
    if (cassette->tape != deck->tape || cassette->position != deck->position) { // changed or wound
        cassette->player = (ExplorerPlayer){.leader_bits = LEADER_BITS};
    }
    if (explorer_player_bit(&cassette->player, &cassette->bit)) {
        return true;
    }
    feed_player(machine);
    cassette->tape = deck->tape;
    cassette->position = deck->position;
    return explorer_player_bit(&cassette->player, &cassette->bit);
}

bool explorer_cassette_sid(Machine *machine) {
    ExplorerCassette *cassette = cassette_of(machine);
    const Time now = machine->state.now;
    if (!cassette->playing) {
        cassette->half_ends_at = now;
        cassette->high = false;
        cassette->playing = true;
    }
    while (cassette->half_ends_at <= now) {
        if (!cassette->high && !next_bit(machine)) {
            cassette->playing = false;
            return false;
        }
        cassette->high = !cassette->high;
        cassette->half_ends_at += explorer_half_cycle(cassette->bit, cassette->high);
        pass_tape(machine);
    }
    return cassette->high;
}

void explorer_cassette_sod(Machine *machine, bool level) {
    ExplorerCassette *cassette = cassette_of(machine);
    const Time now = machine->state.now;
    if (level) {
        cassette->rose_at = now;
    } else if (cassette->rose_at != NEVER) {
        const bool bit = now - cassette->rose_at < EXPLORER_LONGEST_ONE;
        uint8_t byte = 0;
        if (explorer_recorder_bit(&cassette->recorder, bit, &byte)) {
            deck_record(machine, byte, 0);
        }
        pass_tape(machine);
        cassette->recording = true;
    }
}
