/* Filling a plot from sequences or an index, by finding their matches. */
#ifndef APPS_CLI_COMMANDS_PLOT_SOURCES_H
#define APPS_CLI_COMMANDS_PLOT_SOURCES_H

#include "apps/cli/usage/command.h"

/* The matches between the two operands, on both strands. */
RLCST_MUST_CHECK rlcst_status plot_two_genomes(invocation *call, rlcst_plot *plot, rlcst_match_kind kind,
                                               uint64_t min_length);

/* The multi-MUMs of the named genomes among the operands, or of all if none is named. `min_genomes` is the
 * value of -k, or NULL. */
RLCST_MUST_CHECK rlcst_status plot_multi_mums(invocation *call, rlcst_plot *plot, rlcst_strings genomes,
                                              uint64_t min_length, const char *min_genomes);

/* Adds genome number `genome` with the records of a sequence file or an index, or with none for NULL. */
RLCST_MUST_CHECK rlcst_status plot_records_of_file(invocation *call, rlcst_plot *plot, uint64_t genome,
                                                   const char *path);

#endif
