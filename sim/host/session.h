// Turns machine options into all that a machine is made from: reads the program, the ROMs, the tape
// and the scripts, and works out the board.
#ifndef SIM_HOST_SESSION_H
#define SIM_HOST_SESSION_H

#include "asm/assembler/assembler.h"
#include "sim/host/machine_options.h"

// Empty when zeroed.
typedef struct {
    MachineSetup setup; // points into the rest of this
    Inputs script;      // to queue after each power-on

    // NULL if there is no program. The debug info is the assembler's, or that of STEM.dbg beside
    // an image; it has no files if there is neither.
    Program *program;
    bool program_is_source;

    // All the ROMs. The debug info is filled in for a --rom that is a source, or by
    // session_explain_monitor.
    Program *rom;
    bool monitor_is_ours;
    const OriginalRom *original; // if the monitor's checksum is known

    Buffer tape;
} Session;

// Whatever the status, release the session with session_close.
ExitStatus session_open(Session *session, const MachineOptions *options, Diag *diag);
void session_close(Session *session);

// Makes a machine, with the script queued.
Machine *session_machine(const Session *session);

// Gets the debug info of our own monitor, whose source files are in `monitor_files`.
void session_explain_monitor(Session *session);

// Writes --record, if that was given.
bool session_save_recording(const Machine *machine, const MachineOptions *options, Diag *diag);

#endif
