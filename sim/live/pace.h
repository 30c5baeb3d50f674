// Keeps a machine in step with the host's clock.
#ifndef SIM_LIVE_PACE_H
#define SIM_LIVE_PACE_H

#include "sim/machine/machine.h"

// How long a front end should sleep between runs, or wait for a key.
enum { FRAME_MILLISECONDS = 25 };

typedef struct {
    uint32_t speed; // times the true speed; 0 is as fast as the host can go
    double host_start;
    Time machine_start;
} Pace;

// Counts from now. Call it again after any pause.
Pace pace_start(const Machine *machine, uint32_t speed);

// The time that the machine should now be run to. Time that the host has lost is not made up.
Time pace_target(Pace *pace, const Machine *machine);

// Seconds on a steady clock.
double host_seconds(void);

#endif
