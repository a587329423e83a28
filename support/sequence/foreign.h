/* The files that people give by mistake for a sequence file, known by their first bytes. */
#ifndef SUPPORT_SEQUENCE_FOREIGN_H
#define SUPPORT_SEQUENCE_FOREIGN_H

#include <stddef.h>

/* What other kind of file starts with these bytes, and what to do with it; NULL if none is known. A NUL
 * follows the bytes. */
const char *foreign_format(const char *start, size_t size);

#endif
