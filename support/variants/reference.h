/* The reference of a VCF file. Every haplotype reads it again, so its letters are kept in a list. */
#ifndef SUPPORT_VARIANTS_REFERENCE_H
#define SUPPORT_VARIANTS_REFERENCE_H

#include "support/base/name_table.h"
#include "support/io/input_report.h"
#include "support/variants/window.h"

#include <rlcst/inputs.h>

typedef struct contig {
    uint64_t offset, length; /* in the letters of all contigs */
    bool wanted;
    uint64_t start, end;               /* the part that is wanted */
    bool visited;                      /* the VCF file has come to it */
    uint64_t first_allele, end_allele; /* its range in the panel's alleles */
} contig;

typedef struct reference {
    const char *file; /* for messages */
    name_table names;
    contig *contigs;
    size_t capacity;
    spill_list letters;
    window view;
} reference;

/* Without regions, all of every contig is wanted. It is to be freed even after a failure. */
RLCST_MUST_CHECK rlcst_status reference_read(reference *base, const char *path, rlcst_strings regions,
                                             job *work, const warnings *sink, rlcst_error *error);

/* window_at, in one contig. */
static inline const uint8_t *reference_at(reference *base, const contig *on, uint64_t position, size_t size) {
    return window_at(&base->view, &base->letters, on->offset + position, size);
}

/* The error for a contig that the reference lacks, with the name that was probably meant. */
rlcst_status reference_fail_contig(const reference *base, const char *name, input_place place,
                                   rlcst_error *error);

void reference_free(reference *base);

#endif
