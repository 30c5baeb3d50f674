// DDE ID-7000: its memory map and its monitor's published names.
#include "lib/board/board.h"

static const Region regions[] = {
    {"status byte and driver jumps", {0x0000, 0x0010}, REGION_MONITOR_RAM, false},
    {"RAM", {0x0010, 0xE000}, REGION_RAM, true},
    {"utility and DEBUG PROMs", {0xEE00, 0xF800}, REGION_MONITOR, false},
    {0},
};

const Board id7000_board = {
    .id = BOARD_ID7000,
    .name = "id7000",
    .title = "DDE ID-7000",
    .cpu = CPU_8080,
    .clock_hz = 2000000,
    .radix = RADIX_HEX,
    .ram_start = 0x0000,
    .smallest_ram = 2048,
    .default_ram = 32 * 1024,
    .largest_ram = 56 * 1024,
    .default_origin = 0x0100,
    .monitor_stack_need = 0,
    .regions = regions,
};
