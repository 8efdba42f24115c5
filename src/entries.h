/* The bodies of the .Call entry points. init.c registers each under its name without "run_". */
#ifndef PDBUNDLE_ENTRIES_H
#define PDBUNDLE_ENTRIES_H

#include "call.h"

/* entry_build.c */
void run_build(const call *current);
void run_cell_values(const call *current);
void run_edges_within(const call *current);

/* entry_points.c */
void run_locate(const call *current);
void run_check_mesh(const call *current);
void run_diagrams(const call *current);
void run_one_diagram(const call *current);
void run_statistic(const call *current);

/* entry_geometry.c */
void run_polygons(const call *current);
void run_templates(const call *current);
void run_find_polygons(const call *current);
void run_sheets(const call *current);
void run_equal_cells(const call *current);
void run_vines(const call *current);

/* entry_features.c */
void run_features(const call *current);
void run_singular_points(const call *current);

/* entry_complex.c */
void run_cubical_faces(const call *current);
void run_collapsed_faces(const call *current);

/* entry_cycles.c */
void run_cycles(const call *current);

/* entry_summary.c */
void run_mean(const call *current);
void run_maximum(const call *current);

/* entry_distance.c */
void run_distances(const call *current);

/* entry_estimate.c */
void run_estimate(const call *current);
void run_bootstrap(const call *current);

/* entry_hash.c */
void run_hash(const call *current);

/* entry_swarm.c */
void run_swarm(const call *current);

#define FOR_EACH_ENTRY(apply)                                                                      \
  apply(build) apply(cell_values) apply(locate) apply(diagrams) apply(statistic) apply(polygons)   \
      apply(templates) apply(find_polygons) apply(sheets) apply(equal_cells) apply(vines)          \
          apply(mean) apply(maximum) apply(swarm) apply(distances) apply(hash) apply(check_mesh)   \
              apply(estimate) apply(bootstrap) apply(features) apply(singular_points)              \
                  apply(cycles) apply(cubical_faces) apply(collapsed_faces) apply(edges_within)    \
                      apply(one_diagram)

#endif
