// A terminal on SID and SOD, bit by bit: a start bit, 8 data bits with the low one first, and stop
// bits. Both lines carry true levels, and 1 is idle.
//
// Nothing on the board holds a character, so the keyboard sends one only when the program is
// listening, and begins its start bit just as the program looks.
#include "sim/board/explorer85/parts.h"

enum { USUAL_BAUD = 9600 };
enum { DATA_BITS = 8, STOP_BIT = 1 + DATA_BITS, BITS_SENT = STOP_BIT + 2 };

// RIM also reads the interrupt masks, so one look at SID does not show that a program listens. This
// many do, if each comes within half a bit of the last, or else once a typist would lose patience.
enum { POLLS_OF_A_LISTENER = 8 };
#define PATIENCE_SECONDS 0.25

// The I button is not pressed until the last input has been echoed and acted on.
enum { ECHO_BITS = 4 * BITS_SENT };
#define REACTION_SECONDS 0.02

// The usual rate is the most that the monitor can follow, so it slows down with the clock.
uint32_t explorer_terminal_baud(const Machine *machine) {
    const MachineSetup *setup = &machine->setup;
    if (setup->terminal_baud) {
        return setup->terminal_baud;
    }
    const uint32_t most = setup->clock_hz / (setup->board->clock_hz / USUAL_BAUD);
    return most < USUAL_BAUD ? most : USUAL_BAUD;
}

static Time half_bits(const Machine *machine, uint32_t count) {
    return (Time)machine->setup.clock_hz * count / (2 * (Time)explorer_terminal_baud(machine));
}

void explorer_terminal_reset(Machine *machine) {
    Explorer85 *board = &machine->state.board.explorer85;
    board->keyboard = (ExplorerKeyboard){.free_at = machine->state.now};
    board->screen = (ExplorerScreen){0};
    machine->state.timers[EXPLORER_TIMER_SCREEN] = NEVER;
}

// The keyboard

static void count_poll(Machine *machine) {
    ExplorerKeyboard *keyboard = &machine->state.board.explorer85.keyboard;
    const bool is_close = machine->state.now - keyboard->polled_at <= half_bits(machine, 1);
    keyboard->polls += keyboard->polls < POLLS_OF_A_LISTENER;
    keyboard->close_polls =
        is_close ? keyboard->close_polls + (keyboard->close_polls < POLLS_OF_A_LISTENER) : 1;
    keyboard->polled_at = machine->state.now;
}

bool explorer_terminal_sid(Machine *machine) {
    ExplorerKeyboard *keyboard = &machine->state.board.explorer85.keyboard;
    const Time now = machine->state.now;
    if (now < keyboard->free_at) {
        const Time bit =
            (now - keyboard->began_at) * explorer_terminal_baud(machine) / machine->setup.clock_hz;
        return bit >= STOP_BIT || (bit > 0 && keyboard->character >> (bit - 1) & 1);
    }
    if (keyboard->typed) {
        *keyboard = (ExplorerKeyboard){.character = keyboard->character,
                                       .began_at = now,
                                       .free_at = now + half_bits(machine, 2 * BITS_SENT)};
        return false;
    }
    count_poll(machine);
    return true;
}

// Whether the program does nothing but wait for a start bit.
bool explorer_terminal_is_awaited(const Machine *machine) {
    const Explorer85 *board = &machine->state.board.explorer85;
    const ExplorerKeyboard *keyboard = &board->keyboard;
    return !keyboard->typed && !board->screen.receiving &&
           keyboard->close_polls == POLLS_OF_A_LISTENER &&
           machine->state.now - keyboard->polled_at <= half_bits(machine, 1);
}

bool explorer_terminal_ready_for(const Machine *machine, const Input *input) {
    const Explorer85 *board = &machine->state.board.explorer85;
    const ExplorerKeyboard *keyboard = &board->keyboard;
    const MachineSetup *setup = &machine->setup;
    const Time now = machine->state.now;
    if (machine_is_halted(machine) && !board->ram_ports.running) {
        return true; // it will not listen until more input has woken it
    }
    const Time patience = machine_states(setup, PATIENCE_SECONDS);
    if (input->kind == INPUT_PRESS) {
        const Time reaction =
            half_bits(machine, 2 * ECHO_BITS) + machine_states(setup, REACTION_SECONDS);
        return now >= keyboard->free_at + reaction && now >= machine->state.player.since + reaction;
    }
    const bool looks_now_and_then = !keyboard->typed && keyboard->polls == POLLS_OF_A_LISTENER &&
                                    keyboard->close_polls < POLLS_OF_A_LISTENER &&
                                    now >= keyboard->free_at + patience;
    return explorer_terminal_is_awaited(machine) || looks_now_and_then;
}

void explorer_terminal_type(Machine *machine, uint8_t character) {
    Explorer85 *board = &machine->state.board.explorer85;
    if (!machine_is_halted(machine) || board->ram_ports.running) {
        board->keyboard.character = character;
        board->keyboard.typed = true;
    }
}

// The screen

// Takes the samples, one in the middle of each bit, that were due before `until`.
static void sample_line(Machine *machine, Time until) {
    ExplorerScreen *screen = &machine->state.board.explorer85.screen;
    while (screen->receiving &&
           screen->began_at + half_bits(machine, 2U * screen->sampled + 1) < until) {
        screen->frame |= (uint16_t)(screen->line << screen->sampled);
        const bool was_glitch = screen->frame & 1;
        screen->receiving = !was_glitch && screen->sampled++ < STOP_BIT;
        if (screen->sampled > STOP_BIT && screen->frame) { // all zeros is a break
            machine_output(machine, OUTPUT_CONSOLE, screen->frame >> 1 & 0xFF);
        }
    }
}

void explorer_terminal_finish_character(Machine *machine) {
    sample_line(machine, machine->state.now + 1);
}

void explorer_terminal_sod(Machine *machine, bool level) {
    ExplorerScreen *screen = &machine->state.board.explorer85.screen;
    const Time now = machine->state.now;
    sample_line(machine, now);
    if (screen->line && !level && !screen->receiving) {
        *screen = (ExplorerScreen){.receiving = true, .began_at = now};
        machine_set_timer(machine, EXPLORER_TIMER_SCREEN,
                          now + half_bits(machine, 2 * STOP_BIT + 1));
    }
    screen->line = level;
}
