#include "sim/board/boards.h"

const Wiring *wiring_of(const Board *board) {
    static const Wiring *const wirings[BOARD_COUNT] = {
        [BOARD_BARE] = &bare_wiring,     [BOARD_CPM] = &cpm_wiring,
        [BOARD_H8] = &h8_wiring,         [BOARD_POLY88] = &poly88_wiring,
        [BOARD_ET3400] = &et3400_wiring, [BOARD_EXPLORER85] = &explorer85_wiring,
        [BOARD_ID7000] = &id7000_wiring,
    };
    return wirings[board->id];
}

Controls wiring_key(const Wiring *wiring, char key) {
    const Str keys = str(wiring->keys ? wiring->keys : "");
    const size_t index = str_find(keys, to_upper(key));
    return index < keys.length ? 1U << index : 0;
}
