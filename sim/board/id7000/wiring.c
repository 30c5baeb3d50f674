// The board's wiring.
#include "sim/board/boards.h"

const Wiring id7000_wiring = {
    .rom_address = 0xEE84,
};
