// What libFuzzer calls. One program holds every target, and K77_FUZZ_TARGET picks one; without
// that, the program lists them.
#include <stdio.h>
#include <stdlib.h>

#include "tests/fuzz/targets.h"

static const FuzzTarget *chosen;

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's prototype
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    const char *name = getenv("K77_FUZZ_TARGET");
    chosen = name ? fuzz_target_named(name) : NULL;
    if (!chosen) {
        for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
            puts(target->name);
        }
        exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    chosen->run((Bytes){data, size});
    return 0;
}
