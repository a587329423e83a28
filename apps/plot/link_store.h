/* The links of a plot, which may be far more than fit in memory: two satellites have a number of matches that
 * grows with the square of their length. All but the latest wait in a temporary file. */
#ifndef APPS_PLOT_LINK_STORE_H
#define APPS_PLOT_LINK_STORE_H

#include "support/base/error.h"

#include <stdio.h>

/* One end of a link. An offset may run on from its record into those that follow. */
typedef struct plot_range {
    uint64_t offset, length;
} plot_range;

typedef struct plot_link {
    plot_range ranges[2];
    uint32_t records[2];
    uint32_t genomes[2]; /* the first comes before the second */
    /* Both are 0 or 1, and so wide that no padding goes to the file. */
    uint32_t inverted;
    uint32_t continues; /* it takes the match of the link before it on to a further genome */
} plot_link;

/* Starts zeroed. */
typedef struct link_store {
    bool sorted; /* may be set before the first link is added */
    plot_link *latest;
    size_t latest_count, capacity;
    FILE *file;     /* batches of one size, or NULL */
    size_t batches; /* in the file */
    bool no_file;   /* none could be made, so every link stays in memory */
} link_store;

/* Errors: IO, MEMORY. */
RLCST_MUST_CHECK rlcst_status link_store_add(link_store *store, const plot_link *link, rlcst_error *error);
void link_store_free(link_store *store);

/* Gives the links as they were added, or from a sorted store by their genomes and then by their start in the
 * first. */
typedef struct link_reader {
    const link_store *store;
    struct link_batch *batches;
    struct link_batch **heap; /* those with links left, the one with the least on top */
    size_t heap_size;
    int read_error; /* an errno value, after which no more links come */
} link_reader;

/* The reader is to be closed even after a failure. False without memory. */
RLCST_MUST_CHECK bool link_reader_open(link_reader *reader, link_store *store);

/* The current link, or NULL after the last. */
const plot_link *link_reader_peek(const link_reader *reader);
void link_reader_advance(link_reader *reader);

/* Tells whether the links ended early. */
RLCST_MUST_CHECK rlcst_status link_reader_close(link_reader *reader, rlcst_error *error);

#endif
