/* The tree of minima over an array's buckets. */
#ifndef GRAMMAR_ARRAY_MINIMA_H
#define GRAMMAR_ARRAY_MINIMA_H

#include "grammar/array/array.h"

/* Appends the levels, from the array's nodes and directory, which do not lie in `out`. */
void minima_put_tree(const array *cells, buffer *out);

#endif
