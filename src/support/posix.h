/* Include first: a strict C99 or C23 compiler hides clocks, signal masks and madvise() otherwise.
 */
#ifndef PDBUNDLE_POSIX_H
#define PDBUNDLE_POSIX_H

#ifndef _DEFAULT_SOURCE
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl*): the C library's own switch
#define _DEFAULT_SOURCE 1
#endif

#endif
