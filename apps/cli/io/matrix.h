/* A table with a column for each genome, as pandas, R and pyseer read it. */
#ifndef APPS_CLI_IO_MATRIX_H
#define APPS_CLI_IO_MATRIX_H

#include "apps/cli/io/output.h"

#include <rlcst/genomes.h>

void matrix_write_head(output *out, const rlcst_index *index);

typedef void (*matrix_cell_fn)(output *out, uint64_t count, const void *context);

/* The rest of a row after its name. A genome without a share gets 0. */
void matrix_write_cells(output *out, const rlcst_index *index, const rlcst_share *shares, size_t count,
                        matrix_cell_fn write_cell, const void *context);

#endif
