// Lets a run end in good order when it is told to stop, so that the terminal is restored and what
// was recorded is not lost.
#ifndef SIM_K77SIM_SIGNALS_H
#define SIM_K77SIM_SIGNALS_H

#include <stdbool.h>

void signals_catch(void);
void signals_release(void);
bool signal_came(void);

#endif
