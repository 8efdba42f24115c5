/* The bodies of the .Call entry points. init.c registers each under its name without "run_". */
#ifndef PDBUNDLE_ENTRIES_H
#define PDBUNDLE_ENTRIES_H

#include "call.h"

/* entry_build.c */
void run_build(const call *current);
void run_cell_values(const call *current);

/* entry_points.c */
void run_locate(const call *current);
void run_diagrams(const call *current);
void run_statistic(const call *current);

/* entry_swarm.c */
void run_swarm(const call *current);

#endif
