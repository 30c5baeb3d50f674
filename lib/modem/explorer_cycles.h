// The cycles that the Explorer/85's terminal monitor 1.4 records: one to a bit, high half first.
#ifndef LIB_MODEM_EXPLORER_CYCLES_H
#define LIB_MODEM_EXPLORER_CYCLES_H

#include <stdbool.h>
#include <stdint.h>

// The length of half a cycle in CPU states.
static inline uint32_t explorer_half_cycle(bool bit, bool high_half) {
    static const uint16_t states[2][2] = {{1865, 1786}, {783, 725}};
    return states[bit][high_half];
}

#endif
