// The board's part of a machine's state.
#ifndef SIM_BOARD_ID7000_STATE_H
#define SIM_BOARD_ID7000_STATE_H

#include "sim/machine/input.h"

typedef struct {
    Controls down;
} Id7000;

#endif
