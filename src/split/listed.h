/* A listed complex as a mosaic, whose smallest tiles are its patches. */
#ifndef PDBUNDLE_LISTED_H
#define PDBUNDLE_LISTED_H

#include "split/mosaic.h"
#include "split/survey.h"

/* In the stack arena. */
const mosaic *listed_mosaic(worker *self, const filtration *input, int32_t degrees,
                            const patchwork *parts);

#endif
