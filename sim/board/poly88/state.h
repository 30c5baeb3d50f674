// The board's part of a machine's state.
#ifndef SIM_BOARD_POLY88_STATE_H
#define SIM_BOARD_POLY88_STATE_H

#include "sim/machine/input.h"

typedef struct {
    Controls down;
} Poly88;

#endif
