/* Genomes that a person has named, on the command line or in a file. */
#ifndef APPS_CLI_INPUT_GENOME_NAMES_H
#define APPS_CLI_INPUT_GENOME_NAMES_H

#include "support/base/error.h"

/* An unknown name is an error that begins with `source` and suggests the nearest. */
RLCST_MUST_CHECK rlcst_status genome_named(const rlcst_index *index, const char *name, const char *source,
                                           uint64_t *genome, rlcst_error *error);

#endif
