/* The two orders that sort a text. The phrase suffixes at owned positions are prefix-free, so two suffixes of
 * the text are in the order of those. Where those are equal, the parse after the two phrases decides. */
#ifndef RLBWT_CONSTRUCT_DISK_PARSE_H
#define RLBWT_CONSTRUCT_DISK_PARSE_H

#include "rlbwt/construct/disk/phrases.h"

/* An owned position of a model. */
typedef struct model_suffix {
    uint64_t name;     /* the same for equal phrase suffixes, and in their order */
    uint64_t before;   /* the symbol */
    uint64_t is_first; /* of its model */
} model_suffix;

typedef struct occurrence {
    uint64_t row; /* of the parse after the phrase, among the parse's suffixes */
    uint64_t model, start;
} occurrence;

/* Starts zeroed. */
typedef struct disk_parse {
    disk_text text;
    tuples suffixes;    /* of model_suffix, in text order */
    tuples occurrences; /* of all phrases, by row */
} disk_parse;

/* Empties a closed spool. */
RLCST_MUST_CHECK bool disk_parse_make(disk_parse *parse, spool *segments, cutting how, job *work);

void disk_parse_free(disk_parse *parse);

#endif
