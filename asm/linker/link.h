// What the steps of a link share. Only the linker's own files include this.
#ifndef ASM_LINKER_LINK_H
#define ASM_LINKER_LINK_H

#include "asm/linker/linker.h"

typedef struct {
    Object *objects;
    size_t count;
    const LinkOptions *options;
    Program *program;
    Diag *diag;
} Link;

void link_error(Link *link, const Object *object, Mark mark, const char *format, ...)
    PRINTF_LIKE(4, 5);

// Returns whether the warning is on, and so whether a note may follow.
bool link_warn(Link *link, Warning warning, const Object *object, Mark mark, const char *format,
               ...) PRINTF_LIKE(5, 6);

// The address in the board's own notation.
NumberText link_address(const Link *link, uint32_t address);

// The steps, in order.
bool link_place_sections(Link *link); // place.c
void link_resolve(Link *link);        // resolve.c
void link_load_image(Link *link);     // load.c
void link_describe(Link *link);       // describe.c

#endif
