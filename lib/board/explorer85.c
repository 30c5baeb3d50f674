// Netronics Explorer/85: its memory map and its monitor's published names.
#include "lib/board/board.h"

static const Region regions[] = {
    {"RAM", {0x0000, 0xC000}, REGION_RAM, true},
    {"BASIC sockets", {0xC000, 0xE000}, REGION_SOCKET, false},
    {"monitor ROM", {0xF000, 0xF800}, REGION_MONITOR, false},
    {"8155 RAM", {0xF800, 0xF8A3}, REGION_RAM, false},
    {"monitor cells", {0xF8A3, 0xF900}, REGION_MONITOR_RAM, false},
    {0},
};

const Board explorer85_board = {
    .id = BOARD_EXPLORER85,
    .name = "explorer85",
    .title = "Netronics Explorer/85",
    .cpu = CPU_8085,
    .clock_hz = 3072000,
    .radix = RADIX_HEX,
    .ram_start = 0x0000,
    .smallest_ram = 0,
    .default_ram = 8 * 1024,
    .largest_ram = 48 * 1024,
    .default_origin = 0x0000,
    .monitor_stack_need = 0,
    .regions = regions,
};
