// A set of registers as text.
#ifndef LIB_ISA_REGISTER_SET_H
#define LIB_ISA_REGISTER_SET_H

#include "lib/base/buffer.h"
#include "lib/isa/isa.h"

// Appends, say, "A F BC H", or "A CC X" for the 6800. An empty set gives nothing.
void register_set_put(Buffer *out, Cpu cpu, RegisterSet registers);

#endif
