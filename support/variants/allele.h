/* What an ALT allele does to the reference. */
#ifndef SUPPORT_VARIANTS_ALLELE_H
#define SUPPORT_VARIANTS_ALLELE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum allele_kind {
    ALLELE_UNKNOWN,   /* symbolic, or a breakend: its letters are not in the file */
    ALLELE_LETTERS,   /* replaces the letters of REF */
    ALLELE_STAR,      /* '*', which stands for an earlier deletion */
    ALLELE_DELETION,  /* <DEL>: keeps the letter at POS, and drops the rest up to END */
    ALLELE_REFERENCE, /* <*> or <NON_REF>: the reference up to END, which no other variant may change */
} allele_kind;

typedef struct allele {
    uint64_t position, span; /* the letters of the contig that it stands for */
    uint32_t length;         /* of its own letters */
    uint16_t kind;
    uint8_t first_of_ref;
    bool anchored; /* it is an insertion or deletion whose first letter is only there to mark the place */
} allele;

/* `reach` is the record's length on the reference, which for a symbolic allele comes from INFO/END. */
allele allele_describe(uint64_t position, uint64_t reach, const char *ref, const char *alt);

#endif
