/* A VCF file turned on its side: for each haplotype, the alleles in which it differs from the reference. */
#ifndef SUPPORT_VARIANTS_PANEL_H
#define SUPPORT_VARIANTS_PANEL_H

#include "support/variants/doubts.h"
#include "support/variants/reference.h"

typedef struct haplotype {
    size_t sample;
    unsigned copy; /* its place in the sample's genotypes, from 0 */
} haplotype;

typedef struct panel_sample {
    size_t column;    /* among the file's samples */
    unsigned ploidy;  /* that of its widest genotype with a called allele */
    unsigned written; /* that of its widest genotype of any kind, as in "./." */
    uint64_t called;  /* alleles that are not missing */
} panel_sample;

/* A call is a haplotype's number above the offset of an allele. */
enum { CALL_ALLELE_BITS = 40, CALL_HAPLOTYPE_BITS = 24 };

/* A zeroed one can be freed. */
typedef struct panel {
    const char *file; /* for messages */
    reference base;
    name_table samples; /* the chosen ones, in the file's order */
    panel_sample *about;
    spill_list alleles; /* bytes: each allele that was called, followed by its letters, in the file's order */
    spill_list calls;   /* sorted */
    window view;        /* of the alleles */
    doubts doubts;
} panel;

/* Reads the inputs' reference and VCF file, for their samples and regions. */
RLCST_MUST_CHECK rlcst_status panel_read(panel *variants, const rlcst_inputs *inputs, job *work,
                                         const warnings *sink, rlcst_error *error);

/* Moves on to the next sample if this one has no such copy. False past the last. */
static inline bool panel_seek(const panel *variants, haplotype *each) {
    if (each->sample < variants->samples.count && each->copy == variants->about[each->sample].ploidy)
        *each = (haplotype){each->sample + 1, 0};
    return each->sample < variants->samples.count;
}

/* Ploidy is only known at the file's end, so the numbers do not depend on it. */
static inline uint64_t panel_number(const panel *variants, haplotype which) {
    return (uint64_t)which.copy * variants->samples.count + which.sample;
}

static inline uint64_t panel_call(const panel *variants, haplotype which, uint64_t allele_offset) {
    return panel_number(variants, which) << CALL_ALLELE_BITS | allele_offset;
}

void panel_free(panel *variants);

#endif
