// Settles what one record holds, from all that was seen of it, and puts it on the tape.
#ifndef LIB_RECOVER_FINDING_H
#define LIB_RECOVER_FINDING_H

#include "lib/recover/recovery.h"
#include "lib/recover/roster.h"

void recovery_add_finding(Recovery *recovery, const Witnesses *witnesses);

#endif
