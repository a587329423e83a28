/* Adding multi-MUMs to a plot, from either of Mumemto's formats. Errors do not name the file. */
#ifndef APPS_PLOT_MULTI_MUMS_H
#define APPS_PLOT_MULTI_MUMS_H

#include "apps/plot/plot.h"

/* Checks that the plot has `count` genomes, or makes them up, before the first match is added. */
RLCST_MUST_CHECK rlcst_status multi_mums_prepare(rlcst_plot *plot, uint64_t count, rlcst_error *error);

/* A match whose occurrences are being added. It starts with its length alone. */
typedef struct multi_mum {
    uint64_t length;
    uint64_t occurrences; /* so far */
    rlcst_place last;
} multi_mum;

/* Joins an occurrence to the one before, whose genome may be any earlier one. The offset runs through all of
 * the genome's records. Neither it nor the length is above RLCST_PLOT_MAX_LENGTH. */
RLCST_MUST_CHECK rlcst_status multi_mum_add(rlcst_plot *plot, multi_mum *mum, uint64_t genome,
                                            uint64_t offset, bool reverse, rlcst_error *error);

#endif
