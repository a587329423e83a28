#include "support/variants/doubts.h"

#include "support/io/letters.h"

#include <inttypes.h>
#include <stdio.h>

static const char *const descriptions[DOUBT_KINDS] = {
    [DOUBT_MISSING] =
        "calls that are missing, or beyond their genotype's ploidy, were taken as the reference",
    [DOUBT_UNPHASED] = "unphased heterozygous genotypes were taken in the order written",
    [DOUBT_SYMBOLIC] =
        "calls of symbolic alleles or breakends, whose letters are not in the file, were skipped",
    [DOUBT_OVERLAPPING] = "calls that overlap an earlier variant of their haplotype were skipped",
    [DOUBT_LONE_STAR] =
        "calls of the allele '*' lie in no deletion, and were written as '*', which matches nothing",
    [DOUBT_BEFORE_REGION] = "records that start before the region and reach into it were skipped",
    [DOUBT_CUT] = "records that reach past the end of the region or contig were cut there",
};

void doubts_report(const doubts *all, const char *file, const warnings *sink) {
    for (size_t kind = 0; kind < DOUBT_KINDS; kind++) {
        char example[2 * NAME_SHOWN] = "";
        if (all->of[kind].chrom)
            snprintf(example, sizeof example, ", as at %.*s:%" PRIu64, NAME_SHOWN, all->of[kind].chrom,
                     all->of[kind].position + 1);
        if (all->of[kind].count)
            warn_at(sink, (input_place){.file = file}, "%s: %" PRIu64 " in all%s", descriptions[kind],
                    all->of[kind].count, example);
    }
}
