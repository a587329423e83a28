/* What was skipped or guessed in a VCF file, counted so that each kind earns one warning. */
#ifndef SUPPORT_VARIANTS_DOUBTS_H
#define SUPPORT_VARIANTS_DOUBTS_H

#include "support/io/input_report.h"

typedef enum doubt {
    DOUBT_MISSING,
    DOUBT_UNPHASED,
    DOUBT_SYMBOLIC,
    DOUBT_OVERLAPPING,
    DOUBT_LONE_STAR,
    DOUBT_BEFORE_REGION,
    DOUBT_CUT,
    DOUBT_KINDS
} doubt;

/* Starts zeroed. */
typedef struct doubts {
    struct {
        uint64_t count;
        const char *chrom; /* of one of them; may be NULL */
        uint64_t position;
    } of[DOUBT_KINDS];
} doubts;

static inline void doubts_note(doubts *all, doubt kind, const char *chrom, uint64_t position) {
    if (all->of[kind].count++ == 0) {
        all->of[kind].chrom = chrom;
        all->of[kind].position = position;
    }
}

void doubts_report(const doubts *all, const char *file, const warnings *sink);

#endif
