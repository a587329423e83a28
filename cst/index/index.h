/* An index from the inside: its sections, the parts that all kinds share, and the table of a kind's
 * functions. */
#ifndef CST_INDEX_INDEX_H
#define CST_INDEX_INDEX_H

#include "grammar/text/text.h"
#include "rlbwt/construct/front_end.h"
#include "rlbwt/prefix_table.h"
#include "support/io/container.h"

#include <rlcst/rlcst.h>

typedef struct collection collection; /* cst/records/collection.h */

/* What a kind is built from. It may free the runs' items and the arrays early, if it sets them to NULL. */
typedef struct index_source {
    const rlcst_build_options *options;
    job *work;
    run_list runs;
    plain_arrays arrays; /* NULL unless this is a one-off job on a text that repeats little */
} index_source;

/* Patterns and letters are folded before they get here, and patterns are not empty. */
typedef struct index_kind {
    const char *name;
    /* Adds the kind's sections to index->file. The summary fields and the collection are in place. */
    rlcst_status (*build)(rlcst_index *index, index_source *source, rlcst_error *error);
    /* The least bytes that `build` takes, with the runs. Of those it reads only the count and the length. */
    uint64_t (*least_memory)(const index_source *source);
    /* Sets up index->state from the sections. With `check`, they are untrusted. */
    rlcst_status (*attach)(rlcst_index *index, bool check, rlcst_error *error);
    /* Checks that the sections describe one text, which attach leaves open. */
    rlcst_status (*verify)(const rlcst_index *index, job *work, rlcst_error *error);
    /* One step of backward search; {0, 0} if it fails. */
    rlcst_node (*extend)(const rlcst_index *index, rlcst_node rows, uint8_t letter);
    rlcst_node (*find)(const rlcst_index *index, const uint8_t *pattern, size_t length);
    rlcst_status (*locate)(const rlcst_index *index, const uint8_t *pattern, size_t length,
                           rlcst_positions_fn found, void *context, rlcst_error *error);
    /* The same from the rows of a pattern of `length` letters. NULL for a kind that needs the letters. */
    rlcst_status (*locate_rows)(const rlcst_index *index, rlcst_node rows, uint64_t length,
                                rlcst_positions_fn found, void *context, rlcst_error *error);
    /* Letters that lie in one segment. False if the index was built without them. */
    bool (*extract)(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters);
} index_kind;

struct rlcst_index {
    container file;
    /* The summary, section "summary". */
    rlcst_kind kind_id;
    rlcst_alphabet alphabet;
    bool both_strands;
    uint64_t length, run_count, segment_count;

    bool one_off; /* built for one job, and not to be saved */
    bool borrows_records;
    collection *records;
    const index_kind *kind;
    void *state; /* the kind's own; one block, released with free() */

    /* For search (cst/search/search.h). The first two lie in the state, and are NULL in a kind without them.
     */
    const rlbwt *bwt;
    const text_grammar *text;
    prefix_table prefixes;
    bool bidirectional;
    rlbwt reversed;
};

extern const index_kind kind_tree;
extern const index_kind kind_runs;
extern const index_kind kind_lz;
extern const index_kind kind_cdawg;
extern const index_kind kind_fm;

/* NULL for a number that is no kind's. */
const index_kind *index_kind_of(uint64_t id);

RLCST_MUST_CHECK rlcst_status index_put_summary(rlcst_index *index, rlcst_error *error);

/* A new index with its summary and its records, and none of its kind's parts. Of `runs` it reads only the
 * totals. The caller closes *begun, also after a failure. */
RLCST_MUST_CHECK rlcst_status index_begin(const rlcst_build_options *options, const run_list *runs,
                                          buffer *records, rlcst_index **begun, rlcst_error *error);

/* Gives the caller `made` after success; closes it and gives NULL after a failure. Returns the status. */
rlcst_status index_hand_over(rlcst_status status, rlcst_index *made, rlcst_index **index);

/* A one-off tree with the RLCST_PART_ flags `parts`, for building another kind. It leaves the source intact,
 * and borrows the records of `host`, so it is closed first. */
RLCST_MUST_CHECK rlcst_status index_temporary_tree(const rlcst_index *host, const index_source *source,
                                                   unsigned parts, rlcst_index **index, rlcst_error *error);

/* Builds an index from the segments in `text` and the section "records" in `records`, which it empties.
 * options->alphabet is the one that was detected. */
RLCST_MUST_CHECK rlcst_status index_assemble(const rlcst_build_options *options, job *work, front_end *text,
                                             buffer *records, rlcst_index **index, rlcst_error *error);

#endif
