#include "asm/linker/link.h"

void program_free(Program *program) {
    debug_info_free(&program->debug);
}

PRINTF_LIKE(6, 0)
static void report(Link *link, const Object *object, Mark mark, Severity severity, const char *name,
                   const char *format, va_list arguments) {
    Buffer message = {0};
    buffer_vprintf(&message, format, arguments);
    object_report(object, mark, severity, name, buffer_text(&message), link->diag);
    buffer_free(&message);
}

void link_error(Link *link, const Object *object, Mark mark, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(link, object, mark, SEVERITY_ERROR, NULL, format, arguments);
    va_end(arguments);
}

bool link_warn(Link *link, Warning warning, const Object *object, Mark mark, const char *format,
               ...) {
    const Warnings *warnings = &link->options->warnings;
    if (!warning_is_on(warnings, warning)) {
        return false;
    }
    va_list arguments;
    va_start(arguments, format);
    report(link, object, mark, warning_severity(warnings, warning), warning_option(warning), format,
           arguments);
    va_end(arguments);
    return true;
}

NumberText link_address(const Link *link, uint32_t address) {
    const Board *board = link->options->board;
    return address_text((uint16_t)address, board ? board->radix : RADIX_HEX);
}

bool link_objects(Object *objects, size_t count, const LinkOptions *options, Program *program,
                  Diag *diag) {
    const uint32_t errors = diag->errors;
    Link link = {objects, count, options, program, diag};
    if (link_place_sections(&link)) {
        link_resolve(&link);
        link_load_image(&link);
        link_describe(&link);
    }
    return diag->errors == errors;
}
