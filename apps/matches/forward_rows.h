/* The rows of an index whose suffixes lie on the forward strand. Where it holds both, the reverse complement
 * of a satellite fills a long interval of rows, which a query meets again at each of its letters. */
#ifndef APPS_MATCHES_FORWARD_ROWS_H
#define APPS_MATCHES_FORWARD_ROWS_H

#include "support/base/name_table.h"

#include <rlcst/tree.h>

/* Remembers the long intervals without a forward row. It starts zeroed, and belongs to one thread. */
typedef struct forward_rows {
    name_table starts; /* of such intervals */
    buffer ends;       /* a row for each of those */
} forward_rows;

/* The first forward row among `rows`, or rows.hi. */
uint64_t forward_rows_first(forward_rows *known, const rlcst_tree *tree, rlcst_node rows);

void forward_rows_free(forward_rows *known);

#endif
