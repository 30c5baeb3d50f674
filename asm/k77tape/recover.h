// The end of a recovery, which `recover` and `record` share: the report, the plot and the outputs.
#ifndef ASM_K77TAPE_RECOVER_H
#define ASM_K77TAPE_RECOVER_H

#include "asm/k77tape/job.h"
#include "lib/recover/recovery.h"

// An empty recovery for the board of -b, or of the outputs.
Recovery recovery_for(const Job *job);

// Whether every output could be written, to be asked before long work.
bool outputs_look_writable(Job *job);

// Writes what could be read, and returns whether that was everything. `takes` has their names.
bool finish_recovery(Recovery *recovery, const char *const *takes, Job *job);

// Appends a picture of each track's level, speed and records.
void plot_recovery(const Recovery *recovery, const char *const *takes, Buffer *svg);

#endif
