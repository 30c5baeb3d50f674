#include "sim/live/pace.h"

#include <time.h>

#define LONGEST_LAG_SECONDS 0.5
enum { FULL_SPEED_STATES = 20000000 }; // about a frame's worth

double host_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

Pace pace_start(const Machine *machine, uint32_t speed) {
    return (Pace){speed, host_seconds(), machine->state.now};
}

Time pace_target(Pace *pace, const Machine *machine) {
    const Time now = machine->state.now;
    if (pace->speed == 0) {
        return now + FULL_SPEED_STATES;
    }
    const double seconds = (host_seconds() - pace->host_start) * pace->speed;
    const Time target = pace->machine_start + machine_states(&machine->setup, seconds);
    const Time furthest = now + machine_states(&machine->setup, LONGEST_LAG_SECONDS * pace->speed);
    if (target <= furthest) {
        return target;
    }
    pace->host_start = host_seconds();
    pace->machine_start = furthest;
    return furthest;
}
