/* The option -k of multi-MUMs, as Mumemto reads it: 0 is all genomes, and a negative number counts down from
 * there. It is parsed before the input is read, and gets its meaning when the genomes are known. */
#ifndef APPS_CLI_COMMANDS_MIN_GENOMES_H
#define APPS_CLI_COMMANDS_MIN_GENOMES_H

#include "support/base/error.h"

typedef struct genome_quorum {
    uint64_t number;
    bool all_but;
} genome_quorum;

/* NULL stands for all genomes. */
RLCST_MUST_CHECK rlcst_status min_genomes_parse(const char *text, genome_quorum *quorum, rlcst_error *error);

/* The min_genomes of rlcst_mum_options, for so many genomes. */
RLCST_MUST_CHECK rlcst_status min_genomes_of(genome_quorum quorum, uint64_t genomes, uint64_t *least,
                                             rlcst_error *error);

#endif
