// Poly-88: its memory map and its monitor's published names.
#include "lib/board/board.h"

static const Region regions[] = {
    {"monitor ROM", {0x0000, 0x0400}, REGION_MONITOR, false},
    {"ROM sockets", {0x0400, 0x0C00}, REGION_SOCKET, false},
    {"monitor cells", {0x0C00, 0x0C6A}, REGION_MONITOR_RAM, false},
    {"on-board RAM", {0x0C6A, 0x0E00}, REGION_RAM, false},
    {"mirror of on-board RAM", {0x0E00, 0x1000}, REGION_DEVICE, false},
    {"RAM", {0x2000, 0xF000}, REGION_RAM, true},
    {"screen", {0xF800, 0xFC00}, REGION_SCREEN, false},
    {0},
};

const Board poly88_board = {
    .id = BOARD_POLY88,
    .name = "poly88",
    .title = "Poly-88",
    .cpu = CPU_8080,
    .clock_hz = 1843200,
    .radix = RADIX_HEX,
    .ram_start = 0x2000,
    .smallest_ram = 0,
    .default_ram = 16 * 1024,
    .largest_ram = 52 * 1024,
    .default_origin = 0x2000,
    .monitor_stack_need = 0,
    .regions = regions,
};
