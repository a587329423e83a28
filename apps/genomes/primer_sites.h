/* Where a primer binds. The index lists the sites of a primer that has few. One that binds nearly everywhere
 * is compared with the records instead, and only where a caller asks, so memory stays bounded. */
#ifndef APPS_GENOMES_PRIMER_SITES_H
#define APPS_GENOMES_PRIMER_SITES_H

#include "support/base/buffer.h"
#include "support/base/error.h"

#include <rlcst/genomes.h>

typedef struct primer_site {
    uint64_t record;
    uint64_t start : 56, mismatches : 8; /* its leftmost letter on the forward strand */
} primer_site;

/* Starts zeroed, and may be used for one primer after another. */
typedef struct primer_sites {
    const rlcst_index *index;
    rlcst_pattern primer;
    rlcst_hit_options options;
    bool is_listed;
    buffer listed[2]; /* the sites on the forward and on the reverse strand, in order */
    buffer letters;   /* of the record, to compare with */
} primer_sites;

/* The most that the lists of one primer take. */
uint64_t primer_sites_bytes(const rlcst_index *index);

/* The primer holds only IUPAC codes, at least one. */
RLCST_MUST_CHECK rlcst_status primer_sites_find(primer_sites *sites, const rlcst_index *index,
                                                rlcst_pattern primer, const rlcst_amplicon_options *options,
                                                rlcst_error *error);
void primer_sites_free(primer_sites *sites);

/* The first record from `record` on that may have a site on that strand; RLCST_NONE if there is none. */
uint64_t primer_sites_next_record(const primer_sites *sites, bool reverse, uint64_t record);

/* Appends the sites on one strand that start in a region, in order. The region may go once more around a
 * circular record, and the starts then count on from its length. */
RLCST_MUST_CHECK rlcst_status primer_sites_in(primer_sites *sites, bool reverse, rlcst_region region,
                                              buffer *found, rlcst_error *error);

static inline size_t site_count(const buffer *sites) {
    return sites->size / sizeof(primer_site);
}

static inline primer_site *site_at(const buffer *sites, size_t number) {
    return (primer_site *)sites->bytes + number;
}

#endif
