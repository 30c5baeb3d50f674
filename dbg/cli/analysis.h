// The commands that check and measure a program: check, profile and coverage.
#ifndef DBG_CLI_ANALYSIS_H
#define DBG_CLI_ANALYSIS_H

#include "dbg/cli/cli.h"

typedef struct Analysis Analysis;

// Adds the commands to a new interpreter.
Analysis *analysis_create(Cli *cli);
void analysis_destroy(Analysis *analysis);

#endif
