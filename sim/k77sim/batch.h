// Runs with no panel. Both return false if the machine met a fault or the run was cut short.
#ifndef SIM_K77SIM_BATCH_H
#define SIM_K77SIM_BATCH_H

#include "sim/host/machine_options.h"
#include "sim/k77sim/outlets.h"

// At full speed, until the machine has nothing left to do or the time is up.
bool run_batch(Outlets *outlets, const MachineOptions *options, Diag *diag);

// At the true speed, for whoever is on the pseudo-terminal, until a signal or --seconds.
bool run_unattended(Outlets *outlets, const MachineOptions *options, Diag *diag);

#endif
