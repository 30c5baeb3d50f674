// Heathkit ET-3400: its memory map and its monitor's published names.
#include "lib/board/board.h"

static const Region regions[] = {
    {"RAM", {0x0000, 0x00C5}, REGION_RAM, false},
    {"monitor cells", {0x00C5, 0x0100}, REGION_MONITOR_RAM, false},
    {"upper RAM", {0x0100, 0x0400}, REGION_RAM, true},
    {"keypad", {0xC000, 0xC100}, REGION_DEVICE, false},
    {"display", {0xC100, 0xC200}, REGION_DEVICE, false},
    {"monitor ROM", {0xFC00, 0x10000}, REGION_MONITOR, false},
    {0},
};

const Board et3400_board = {
    .id = BOARD_ET3400,
    .name = "et3400",
    .title = "Heathkit ET-3400",
    .cpu = CPU_6800,
    .clock_hz = 500000,
    .radix = RADIX_HEX,
    .ram_start = 0x0000,
    .smallest_ram = 256,
    .default_ram = 512,
    .largest_ram = 1024,
    .default_origin = 0x0000,
    .monitor_stack_need = 7,
    .regions = regions,
};
