/* An index from the inside: its sections, the parts that all kinds share, what it may lack, and the table of
 * a kind's functions. */
#ifndef CST_INDEX_INDEX_H
#define CST_INDEX_INDEX_H

#include "cst/parts/forms.h"
#include "cst/records/collection.h"
#include "grammar/text/text.h"
#include "rlbwt/construct/front_end.h"
#include "rlbwt/prefix_table.h"
#include "support/io/container_writer.h"

#include <rlcst/rlcst.h>

/* What an index has, beside its records: these flags and those of RLCST_PART_. In a kind without a tree, SA
 * means that it can locate and TEXT that it can extract. These are all the states that there are:
 *
 *   an index to keep, built or opened      INDEX_WHOLE
 *   an index built or opened for one job   INDEX_BWT, and the parts of a tree that the job asked for
 *   RLCST_KIND_RECORDS                     RLCST_PART_TEXT
 *   an index that is input to a builder    nothing, and then at least RLCST_PART_TEXT
 *
 * A function that needs something asks index_has or index_require, and never looks at how the index was made.
 */
enum {
    INDEX_BWT = 16,
    INDEX_STORABLE = 32, /* it may be saved and verified */
    INDEX_WHOLE = RLCST_PART_ALL | INDEX_BWT | INDEX_STORABLE,
};

enum { DEFAULT_SPEED = 4, FASTEST_SPEED = 9 };

/* How the summary says whether the names are qualified. The first release did not say. */
enum { NAMING_UNKNOWN, NAMING_AS_THEY_CAME, NAMING_QUALIFIED };

/* What a kind is built from. */
typedef struct index_source {
    const rlcst_build_options *options;
    job *work;
    unsigned parts;          /* that the index is to have */
    const tree_forms *forms; /* of a tree's parts; NULL to let the text and the options decide */
    run_totals runs;
    sorted_text *sorted;      /* the text, until its runs are taken */
    bool qualified;           /* see rlcst_index */
    run_store stored;         /* the runs, once they are taken */
    container_writer *writer; /* of the index's file; NULL if it is to stay in memory */
    uint64_t records_memory;  /* about the most that opening the records takes */
} index_source;

/* Gives the source its runs, unless it has them. Its rows and letters can then no longer be scanned. */
RLCST_MUST_CHECK rlcst_status index_source_take_runs(index_source *source, rlcst_error *error);

/* Makes a list of bytes a section of an index that is being built, and frees it. */
RLCST_MUST_CHECK bool index_add_section(rlcst_index *index, const index_source *source, const char *name,
                                        uint32_t version, spill_list *bytes);

/* The same for a copy of a section of another index that has just been built. */
RLCST_MUST_CHECK bool index_copy_section(rlcst_index *index, const index_source *source, const char *name,
                                         const rlcst_index *from, const char *old_name);

/* A section that follows from a suffix tree with SA, ISA and LCP. The kind fills the last two fields. */
typedef struct derivation {
    const rlcst_tree *tree;
    const rlcst_build_options *options;
    job *work;
    buffer bytes;
    uint32_t version;
} derivation;

/* Patterns and letters are folded before they get here, and patterns are not empty. */
typedef struct index_kind {
    const char *name;
    bool has_prefixes, may_be_bidirectional;
    size_t sections; /* that building it adds, which the start of a file must have room for */

    /* Adds the kind's sections to index->file. The summary fields and the collection are in place. */
    rlcst_status (*build)(rlcst_index *index, index_source *source, rlcst_error *error);
    /* Checks that the sections describe one text, which attach leaves open. */
    rlcst_status (*verify)(const rlcst_index *index, job *work, rlcst_error *error);
    /* In place of those two, for a kind that is the BWT and one section, named as the kind is, that is
     * derived from a suffix tree. */
    rlcst_status (*derive)(derivation *made, rlcst_error *error);
    bool keeps_text; /* such a kind also keeps the tree's text */

    /* Sets up index->bwt and index->state from the sections. With `check`, they are untrusted. */
    rlcst_status (*attach)(rlcst_index *index, bool check, rlcst_error *error);

    /* NULL unless the kind has a quicker way than backward search for long patterns. Sets their rows. */
    void (*find)(const rlcst_index *index, bwt_query *queries, size_t count);
    /* Passes on the positions in the rows of a pattern. `letters` may be NULL in a bidirectional index. */
    rlcst_status (*locate)(const rlcst_index *index, bwt_query pattern, rlcst_positions_fn found,
                           void *context, rlcst_error *error);
    /* Letters that lie in one segment. */
    void (*extract)(const rlcst_index *index, uint64_t position, size_t length, uint8_t *letters);
} index_kind;

struct rlcst_index {
    container file;
    unsigned parts;
    unsigned checking_threads; /* for `attach`; 0 in an index that was built and not read */

    /* The summary, section "summary". */
    rlcst_kind kind_id;
    rlcst_alphabet alphabet;
    bool both_strands;
    uint64_t length, run_count, segment_count;
    unsigned speed; /* 0 if it is unknown, or not a tree */
    bool qualified; /* the builder put "genome#" before the records' names */

    bool borrows_records;
    collection *records;
    const index_kind *kind;
    void *state; /* the kind's own; one allocation, released with free() */

    bwt_view bwt;
    prefix_table prefixes;

    text_grammar text; /* of length 0 unless it is stored */
    bool bidirectional;
    bwt_view reversed;
};

static inline bool index_has(const rlcst_index *index, unsigned parts) {
    return !(parts & ~index->parts);
}

/* RLCST_ERROR_UNSUPPORTED, with what is missing, unless index_has. */
RLCST_MUST_CHECK rlcst_status index_require(const rlcst_index *index, unsigned parts, rlcst_error *error);

/* A new index with its summary and its records, and none of its kind's sections. Of the runs it reads only
 * the totals. It empties `records`, or if that is NULL borrows those of `host`, and is then closed first. The
 * caller closes *begun, also after a failure. */
RLCST_MUST_CHECK rlcst_status index_begin(const index_kind *kind, const index_source *source, buffer *records,
                                          const rlcst_index *host, rlcst_index **begun, rlcst_error *error);

RLCST_MUST_CHECK rlcst_status index_attach_records(rlcst_index *index, rlcst_error *error);

/* Gives the caller `made` after success; closes it and gives NULL after a failure. Returns the status. */
rlcst_status index_hand_over(rlcst_status status, rlcst_index *made, rlcst_index **index);

#endif
