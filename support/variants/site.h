/* Placing a VCF record on the reference, and checking that it belongs there. */
#ifndef SUPPORT_VARIANTS_SITE_H
#define SUPPORT_VARIANTS_SITE_H

#include "support/variants/reference.h"
#include "support/variants/vcf_file.h"

/* Starts zeroed, and holds the place of the last record. */
typedef struct site {
    contig *on;
    const char *name;         /* of that contig */
    uint64_t position, reach; /* the record's first letter, from 0, and how many it covers */
} site;

/* Moves to the file's record. It is an error if the reference lacks the place, or the file is not sorted. */
RLCST_MUST_CHECK rlcst_status site_advance(site *at, reference *base, const vcf_file *file,
                                           rlcst_error *error);

/* Compares the record's REF with the reference, in either case. */
RLCST_MUST_CHECK rlcst_status site_check_ref(const site *at, reference *base, const vcf_file *file,
                                             rlcst_error *error);

#endif
