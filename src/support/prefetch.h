/* Hints that memory will soon be used. They change no result, so gcc drops the call of a function
 * that does nothing else, unless it is SPECIALISED. */
#ifndef PDBUNDLE_PREFETCH_H
#define PDBUNDLE_PREFETCH_H

#if defined(__GNUC__)
#define PREFETCH_TO_READ(address) __builtin_prefetch(address, 0)
#define PREFETCH_TO_WRITE(address) __builtin_prefetch(address, 1)
#else
#define PREFETCH_TO_READ(address) ((void)(address))
#define PREFETCH_TO_WRITE(address) ((void)(address))
#endif

#endif
