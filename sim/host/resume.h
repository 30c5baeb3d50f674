// A session whose PROGRAM is a saved machine.
#ifndef SIM_HOST_RESUME_H
#define SIM_HOST_RESUME_H

#include "sim/host/code_file.h"
#include "sim/host/session.h"

ExitStatus resume_open(Session *session, const CodeFile *file, const MachineOptions *options,
                       Diag *diag);

bool is_saved_machine_file(const char *path);

#endif
