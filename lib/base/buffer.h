// A growable run of bytes or text. Library code writes its output here instead of printing it.
#ifndef LIB_BASE_BUFFER_H
#define LIB_BASE_BUFFER_H

#include <stdarg.h>

#include "lib/base/compiler.h"
#include "lib/base/str.h"

// Empty when zeroed. A NUL always follows the contents.
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} Buffer;

void buffer_free(Buffer *buffer);

// Keeps the first `size` bytes.
void buffer_truncate(Buffer *buffer, size_t size);

// Adds `count` bytes for the caller to fill.
uint8_t *buffer_extend(Buffer *buffer, size_t count);

void buffer_append(Buffer *buffer, const void *data, size_t size);
void buffer_put_byte(Buffer *buffer, uint8_t byte);
void buffer_put_char(Buffer *buffer, char c);
void buffer_put_str(Buffer *buffer, Str s);
void buffer_puts(Buffer *buffer, const char *text);
void buffer_repeat(Buffer *buffer, uint8_t byte, size_t count);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

// Views, good until the buffer next changes. None is ever NULL.
const char *buffer_text(const Buffer *buffer);
Str buffer_str(const Buffer *buffer);
Bytes buffer_bytes(const Buffer *buffer);

#endif
