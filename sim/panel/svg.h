// A picture of a panel.
#ifndef SIM_PANEL_SVG_H
#define SIM_PANEL_SVG_H

#include "sim/panel/glass.h"
#include "sim/panel/panel.h"

// `glass` is the terminal, or NULL.
void svg_draw(const Panel *panel, const Glass *glass, Buffer *out);

#endif
