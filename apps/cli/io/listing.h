/* A numbered list of repeats or matches that is being written, and the BED fields of its entries. */
#ifndef APPS_CLI_IO_LISTING_H
#define APPS_CLI_IO_LISTING_H

#include "apps/cli/io/output.h"

#include <rlcst/records.h>

typedef struct listing {
    output *out;
    const rlcst_index *index;
    uint64_t written; /* counts the current entry */
} listing;

static inline char strand_of(rlcst_place place) {
    return place.reverse ? '-' : '+';
}

/* The record, the start and the end, each followed by a tab. */
static inline void listing_bed_interval(const listing *list, rlcst_place place, uint64_t length) {
    output_name(list->out, rlcst_record_name(list->index, place.record));
    output_char(list->out, '\t');
    output_field(list->out, place.offset, '\t');
    output_field(list->out, place.offset + length, '\t');
}

/* The current entry's name, such as "mum7", the score 0 and a strand, with tabs between them. */
static inline void listing_bed_label(const listing *list, const char *prefix, rlcst_place place) {
    output_text(list->out, prefix);
    output_field(list->out, list->written, '\t');
    output_text(list->out, "0\t");
    output_char(list->out, strand_of(place));
}

#endif
