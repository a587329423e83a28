/* Choosing genomes by name. A selection remembers which of its names it has met, so that a misspelt one is an
 * error and not a genome that silently stays or goes. */
#ifndef CST_BUILD_SELECTION_H
#define CST_BUILD_SELECTION_H

#include "support/base/error.h"
#include "support/base/name_table.h"

#include <rlcst/build.h>

/* A zeroed one takes every genome. */
typedef struct selection {
    name_table names;
    uint8_t *marks;  /* for each name, the lists that it is in and whether it was met */
    bool restricted; /* there is a list of genomes to keep */
    bool took_any;
} selection;

/* Either list may be NULL. The selection is to be freed even after a failure. */
RLCST_MUST_CHECK rlcst_status selection_init(selection *chosen, const char *const *only, size_t only_count,
                                             const char *const *exclude, size_t exclude_count,
                                             rlcst_error *error);

bool selection_takes(selection *chosen, const char *genome);

/* Whether a genome of that name has been left out by name. */
bool selection_has_excluded(const selection *chosen, const char *genome);

/* For a record of a file that holds many genomes, where its own name or its PanSN prefix names its genome. */
bool selection_takes_record(selection *chosen, const char *record, rlcst_genome_per genome_per);

/* RLCST_ERROR_INPUT if a name has not been met, or no genome taken. */
RLCST_MUST_CHECK rlcst_status selection_check(const selection *chosen, rlcst_error *error);

void selection_free(selection *chosen);

#endif
