// Prints a board's page of names, in Markdown, from its description: names BOARD
#include <stdio.h>

#include "lib/board/board.h"
#include "lib/isa/register_set.h"

// A bar would end the table's cell, and the others would be taken as markup.
static void print_help(const char *help) {
    for (const char *c = help; *c; c++) {
        printf("%s%c", *c == '|' || *c == '*' || *c == '<' ? "\\" : "", *c);
    }
}

static void print_registers(const Board *board, RegisterSet registers) {
    Buffer names = {0};
    register_set_put(&names, board->cpu, registers);
    printf(" %s |", buffer_text(&names));
    buffer_free(&names);
}

static void print_regions(const Board *board) {
    printf("\n## Memory\n\n| From | To | Holds |\n|---|---|---|\n");
    for (const Region *region = board->regions; region->name; region++) {
        printf("| %s | %s | %s%s |\n",
               address_text((uint16_t)region->span.start, board->radix).text,
               address_text((uint16_t)(region->span.end - 1), board->radix).text, region->name,
               region->expandable ? ", as far as it is fitted" : "");
    }
}

static void print_entries(const Board *board) {
    printf("\n## Entry points\n\n| Name | Address | Use | In | Out | Changes | Purpose |\n"
           "|---|---|---|---|---|---|---|\n");
    for (const EntryPoint *entry = board->entries; entry->name; entry++) {
        printf("| `%s` | %s | %s |", entry->name, address_text(entry->address, board->radix).text,
               entry->kind == ENTRY_RETURNS ? "call" : "jump");
        print_registers(board, entry->in);
        print_registers(board, entry->out);
        print_registers(board, entry->changed);
        printf(" ");
        print_help(entry->help);
        printf(" |\n");
    }
}

static void print_cells(const Board *board) {
    printf("\n## Cells and tables\n\n| Name | Address | Bytes | Purpose |\n|---|---|---|---|\n");
    for (const Cell *cell = board->cells; cell->name; cell++) {
        printf("| `%s` | %s | %u | ", cell->name, address_text(cell->address, board->radix).text,
               cell->size);
        print_help(cell->help);
        printf(" |\n");
    }
}

static void print_ports(const Board *board) {
    static const char *const directions[] = {
        [PORT_IN] = "in", [PORT_OUT] = "out", [PORT_IN_OUT] = "in, out"};
    printf("\n## Ports\n\n| Name | Port | Way | Purpose |\n|---|---|---|---|\n");
    for (const Port *port = board->ports; port->name; port++) {
        printf("| `%s` | %s | %s | ", port->name, byte_text(port->number, board->radix).text,
               directions[port->direction]);
        print_help(port->help);
        printf(" |\n");
    }
}

static void print_equates(const Board *board) {
    printf("\n## Constants\n\n| Name | Value | Meaning |\n|---|---|---|\n");
    for (const Equate *equate = board->equates; equate->name; equate++) {
        const NumberText value = equate->value > UINT8_MAX
                                     ? address_text(equate->value, board->radix)
                                     : byte_text((uint8_t)equate->value, board->radix);
        printf("| `%s` | %s | ", equate->name, value.text);
        print_help(equate->help);
        printf(" |\n");
    }
}

int main(int argc, char **argv) {
    const Board *board = argc == 2 ? board_named(str(argv[1])) : NULL;
    if (!board || !board->entries || !board->cells) {
        fprintf(stderr, "usage: names BOARD, for a board with a monitor\n");
        return 2;
    }
    printf("# %s: memory map and names\n\n"
           "With `-b %s` these names are predefined in sources, and the debugger and the\n"
           "disassembler show them. See [the board's page](%s.md) for the rest.\n"
           "`make docs` generates this page from the board's description in `lib/board/`.\n",
           board->title, board->name, board->name);
    print_regions(board);
    print_entries(board);
    print_cells(board);
    if (board->ports) {
        print_ports(board);
    }
    if (board->equates) {
        print_equates(board);
    }
    return 0;
}
