#include "sim/k77sim/signals.h"

#include <signal.h>
#include <stddef.h>

#include "lib/base/compiler.h"

static volatile sig_atomic_t came;

static void note(int signal_number) {
    (void)signal_number;
    came = 1;
}

static void handle_with(void (*handler)(int)) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    const struct sigaction action = {.sa_handler = handler};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        sigaction(numbers[i], NULL, &before);
        if (before.sa_handler != SIG_IGN) { // as under nohup
            sigaction(numbers[i], &action, NULL);
        }
    }
}

void signals_catch(void) {
    handle_with(note);
}

void signals_release(void) {
    handle_with(SIG_DFL);
}

bool signal_came(void) {
    return came;
}
