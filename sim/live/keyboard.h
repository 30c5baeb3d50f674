// What the host's keys do to a machine that someone is sitting at.
#ifndef SIM_LIVE_KEYBOARD_H
#define SIM_LIVE_KEYBOARD_H

#include "sim/machine/machine.h"

enum { KEY_LEAVE = 0x1D }; // Control-]

// Both queue the input, so that pasted text is not lost, and return false if the machine has no
// such key. The first is for the keypad and the switches, the second for the keyboard or terminal.
bool keyboard_press(Machine *machine, char key);
bool keyboard_type(Machine *machine, uint8_t character);

// Whichever of the two suits the board; `at_terminal` decides on a board that has both.
bool keyboard_send(Machine *machine, uint8_t character, bool at_terminal);

// These act at once. A reset also drops the input that is still queued.
void keyboard_reset(Machine *machine);
void keyboard_signal(Machine *machine, Controls signal);

#endif
