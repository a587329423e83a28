/* Reading a table of primer pairs, in any form that a table of patterns may have. */
#ifndef APPS_CLI_INPUT_PRIMERS_H
#define APPS_CLI_INPUT_PRIMERS_H

#include "support/base/buffer.h"

#include <rlcst/genomes.h>

/* Starts zeroed. */
typedef struct primer_table {
    size_t count;
    rlcst_primer_pair *pairs;
    const char **names;
    buffer text; /* each row's name and primers, with a NUL after each */
} primer_table;

/* Reads at least one pair. The table is to be freed even after a failure. */
RLCST_MUST_CHECK rlcst_status primer_table_read(primer_table *table, const char *path, rlcst_error *error);
void primer_table_free(primer_table *table);

#endif
