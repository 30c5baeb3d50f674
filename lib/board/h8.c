// Heathkit H8: its memory map and its monitor's published names.
#include "lib/board/board.h"

static const Region regions[] = {
    {"monitor ROM", {0x0000, 0x0800}, REGION_MONITOR, false},
    {"ROM space", {0x0800, 0x2000}, REGION_SOCKET, false},
    {"monitor cells", {0x2000, 0x2040}, REGION_MONITOR_RAM, false},
    {"RAM", {0x2040, 0x10000}, REGION_RAM, true},
    {0},
};

const Board h8_board = {
    .id = BOARD_H8,
    .name = "h8",
    .title = "Heathkit H8",
    .cpu = CPU_8080,
    .clock_hz = 2048000,
    .radix = RADIX_OFFSET_OCTAL,
    .ram_start = 0x2000,
    .smallest_ram = 1024,
    .default_ram = 32 * 1024,
    .largest_ram = 56 * 1024,
    .default_origin = 0x2040,
    .monitor_stack_need = 80,
    .regions = regions,
};
