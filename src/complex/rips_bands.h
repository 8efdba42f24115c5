/* Edge collapse for a Rips complex with millions of edges, before any is stored or ranked.
 *
 * At each vertex of the base simplex the lengths are divided into bands, which hold about the same
 * numbers of edges at all. The bands go from long to short, and an edge is tried with the least of
 * its bands. The early edges are then those whose greatest band is below that one. A link test that
 * uses only those stays passed whatever else of the band is removed, so threads share these tests.
 * The few edges that fail are tried again one by one, with their lengths compared. */
#ifndef PDBUNDLE_RIPS_BANDS_H
#define PDBUNDLE_RIPS_BANDS_H

#include "complex/flag.h"
#include "complex/rips.h"

/* Whether there are enough points, and enough of their pairs are edges. */
bool rips_suits_bands(worker *self, const rips_fibers *from);

/* As rips_edges(), less most of those that no diagram up to degree `top` needs. */
edge_list rips_edges_by_bands(worker *self, const rips_fibers *from, int32_t top);

#endif
