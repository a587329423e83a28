/* The records of a VCF or BCF file, parsed by htslib. VCF comes through the text source, so it may have any
 * compression, encoding and line ends, and htslib is never given a name that it could take for a URL. */
#ifndef SUPPORT_VARIANTS_VCF_FILE_H
#define SUPPORT_VARIANTS_VCF_FILE_H

#include "support/io/text_source.h"

#include <htslib/vcf.h>

typedef struct vcf_file {
    bcf_hdr_t *header;
    bcf1_t *record;    /* with its alleles unpacked */
    input_place place; /* of that record */
    bool ended;

    text_source text;
    htsFile *binary; /* for BCF; it then owns the text source's file */
    buffer line, columns;
    bool samples_pending;
} vcf_file;

/* Reads the header. The file is to be closed even after a failure. */
RLCST_MUST_CHECK rlcst_status vcf_file_open(vcf_file *file, const char *path, rlcst_error *error);

/* Moves to the next record, or sets `ended`. Its samples are not parsed yet, as they take nearly all the
 * time. */
RLCST_MUST_CHECK rlcst_status vcf_file_next(vcf_file *file, rlcst_error *error);

/* The record's field GT, with integers for each sample of the header; NULL if it has none. */
RLCST_MUST_CHECK rlcst_status vcf_file_genotypes(vcf_file *file, const bcf_fmt_t **genotypes,
                                                 rlcst_error *error);

/* One entry of a sample's genotype as BCF codes it, or a negative number past the genotype's end. */
static inline int64_t vcf_genotype_entry(const bcf_fmt_t *genotypes, size_t sample, unsigned copy) {
    const uint8_t *entries = genotypes->p + sample * (size_t)genotypes->size;
    if (genotypes->type == BCF_BT_INT8)
        return (int8_t)entries[copy];
    /* Wider entries are not aligned, which htslib's own inline reader ignores. */
    int16_t narrow;
    int32_t wide;
    if (genotypes->type == BCF_BT_INT16)
        return *(int16_t *)memcpy(&narrow, entries + copy * sizeof narrow, sizeof narrow);
    return *(int32_t *)memcpy(&wide, entries + copy * sizeof wide, sizeof wide);
}

/* A status of whoever reads the records, unless what it saw was due to a damaged stream. */
RLCST_MUST_CHECK rlcst_status vcf_file_verdict(vcf_file *file, rlcst_status status, rlcst_error *error);

void vcf_file_close(vcf_file *file);

#endif
