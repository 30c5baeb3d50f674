// The board's wiring.
#include "sim/board/boards.h"

const Wiring et3400_wiring = {
    .rom_address = 0xFC00,
};
