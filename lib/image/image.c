#include "lib/image/image.h"

#include <string.h>

void image_write(Image *image, uint16_t address, Bytes bytes) {
    for (size_t i = 0; i < bytes.size; i++, address++) {
        image->bytes[address] = bytes.data[i];
        image->use[address] = BYTE_WRITTEN;
    }
}

void image_reserve(Image *image, uint16_t address, uint32_t size) {
    for (uint32_t i = 0; i < size; i++, address++) {
        if (image->use[address] == BYTE_ABSENT) {
            image->use[address] = BYTE_RESERVED;
        }
    }
}

bool image_next_run(const Image *image, Span *run) {
    const uint8_t *first = memchr(image->use + run->end, BYTE_WRITTEN, ADDRESS_SPACE - run->end);
    if (!first) {
        return false;
    }
    run->start = run->end = (uint32_t)(first - image->use);
    while (run->end < ADDRESS_SPACE && image->use[run->end] == BYTE_WRITTEN) {
        run->end++;
    }
    return true;
}

Span image_extent(const Image *image) {
    Span run = {0};
    image_next_run(image, &run);
    Span extent = run;
    while (image_next_run(image, &run)) {
        extent.end = run.end;
    }
    return extent;
}

Bytes image_bytes(const Image *image, Span span) {
    return (Bytes){image->bytes + span.start, span_size(span)};
}

uint16_t image_entry(const Image *image) {
    return image->entry_named ? image->entry : (uint16_t)image_extent(image).start;
}
