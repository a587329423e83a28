/* The likely cause of finding no multi-MUM or multi-MEM. */
#ifndef APPS_CLI_COMMANDS_NO_MUMS_H
#define APPS_CLI_COMMANDS_NO_MUMS_H

#include <rlcst/mums.h>

/* Warns of the genomes that share nothing with the first, or else of the limits that were too strict. It
 * builds a tree of the first genome, within the options' threads and memory. */
void warn_of_no_mums(const rlcst_index *collection, const rlcst_mum_options *options);

#endif
