// The board's wiring.
#include "sim/board/boards.h"

const Wiring explorer85_wiring = {
    .rom_address = 0xF000,
};
