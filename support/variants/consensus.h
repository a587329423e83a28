/* Spelling a haplotype: the reference with its alleles put in, by the rules in docs/vcf.md. */
#ifndef SUPPORT_VARIANTS_CONSENSUS_H
#define SUPPORT_VARIANTS_CONSENSUS_H

#include "support/variants/panel.h"

typedef rlcst_status (*consensus_fn)(void *context, const uint8_t *letters, size_t length,
                                     rlcst_error *error);

/* Passes on the wanted part of one contig in chunks, and adds to the panel's doubts. */
RLCST_MUST_CHECK rlcst_status consensus_spell(panel *variants, haplotype which, size_t contig_number,
                                              consensus_fn take, void *context, rlcst_error *error);

#endif
