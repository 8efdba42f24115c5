/* Marks a function that is compiled anew into each caller, so that a constant argument, such as the
 * width of a base simplex, unrolls its loops. */
#ifndef PDBUNDLE_SPECIALISED_H
#define PDBUNDLE_SPECIALISED_H

#if defined(__GNUC__)
#define SPECIALISED __attribute__((always_inline)) static inline
#else
#define SPECIALISED static inline
#endif

#endif
