// The board's wiring.
#include "sim/board/boards.h"

const Wiring h8_wiring = {
    .rom_address = 0x0000,
};
