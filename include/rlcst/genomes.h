/* Which genomes have it: the genomes under a node or a pattern, the l-mers of a query that each genome has,
 * and the products of PCR. docs/genomes.md has the definitions and the methods. NULL options mean the
 * defaults. The index is only read, so any number of calls may run on it at once. */
#ifndef RLCST_GENOMES_H
#define RLCST_GENOMES_H

#include <rlcst/build.h>
#include <rlcst/search.h>

RLCST_BEGIN_DECLS

/* ---- The genomes under a node or a pattern ---- */

typedef struct rlcst_share {
    uint64_t genome;
    uint64_t count; /* at least 1 */
} rlcst_share;

/* Counts occurrences by genome, for one thread at a time. Its memory follows the number of genomes, and never
 * that of the occurrences. */
typedef struct rlcst_tally rlcst_tally;

/* For an index of any kind, in time linear in its segments, so keep a tally for many questions. The caller
 * frees *tally before closing the index. Errors: MEMORY. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_tally_create(const rlcst_index *index, rlcst_tally **tally,
                                                           rlcst_error *error);

/* Gives the genomes that have a leaf under `node`, in order, each with its number of leaves. The *count
 * shares belong to the tally and last until its next use; there are none after a failure. Takes any interval,
 * an empty one too, at the cost of rlcst_sa_range on it.
 * Errors: ARGUMENT for rows out of range, and UNSUPPORTED for an index without a tree or without SA. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_tally_node(rlcst_tally *tally, rlcst_node node,
                                                         const rlcst_share **shares, size_t *count,
                                                         rlcst_error *error);

/* The same for the hits of a pattern, in an index of any kind. Costs and fails as rlcst_locate_hits. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_tally_pattern(rlcst_tally *tally, const char *pattern,
                                                            size_t length, const rlcst_hit_options *options,
                                                            const rlcst_share **shares, size_t *count,
                                                            rlcst_error *error);

/* NULL is allowed. */
RLCST_API void rlcst_tally_free(rlcst_tally *tally);

/* ---- Screening ----
 * An l-mer is l consecutive letters that are all A, C, G, T or U, in either case. A genome has it if it or
 * its reverse complement occurs in one of the genome's records, however many strands the index holds. */

typedef struct rlcst_screen_options {
    size_t size;
    uint64_t length;            /* l, at least 1 */
    double min_fraction;        /* of a query's l-mers that a genome must have, from 0 to 1 */
    unsigned threads;           /* at most this many; 0 for the cores that the process may use */
    uint64_t max_memory;        /* in bytes, with the index and the queries twice over; 0 for no limit */
    rlcst_progress_fn progress; /* in letters of the queries; may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_screen_options;

#define RLCST_SCREEN_OPTIONS_INIT                                                                            \
    { sizeof(rlcst_screen_options), 31, 0.8, 0, 0, NULL, NULL }

typedef struct rlcst_screened {
    size_t query;   /* its number in the array */
    uint64_t total; /* its positions at which an l-mer starts */
    /* The genomes that have enough of those and at least one, in order, each with how many it has. */
    const rlcst_share *shares;
    size_t count;
} rlcst_screened;

typedef int (*rlcst_screen_fn)(void *context, const rlcst_screened *result);

/* Calls `found` once for each query, in order. Many short queries in one call are several times faster than
 * one call each, and a long query is shared among the threads. A thread takes a few megabytes and 80 bytes
 * for each genome. The time is that of a few backward steps for each letter, plus a cell of SA for each
 * occurrence that begins or ends along the query. Errors: ARGUMENT, MEMORY, STOPPED, and UNSUPPORTED unless
 * it is a tree of DNA with the parts SA and LCP. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_screen(const rlcst_tree *tree, const rlcst_pattern *queries,
                                                     size_t count, const rlcst_screen_options *options,
                                                     rlcst_screen_fn found, void *context,
                                                     rlcst_error *error);

/* ---- In-silico PCR ---- */

/* Both are from 5' to 3', in either case. They are not empty, and hold only bases and IUPAC codes. */
typedef struct rlcst_primer_pair {
    rlcst_pattern forward, reverse;
} rlcst_primer_pair;

typedef struct rlcst_amplicon_options {
    size_t size;
    uint64_t max_length; /* of a product, with its primers */
    uint64_t exact_end;  /* so many bases at a primer's 3' end must match */
    unsigned mismatches; /* in each primer; up to RLCST_MAX_MISMATCHES */
    unsigned threads;    /* at most this many; 0 for the cores that the process may use */
    bool circular; /* a product may run over its record's end into its start, but is no longer than it */
    uint64_t max_memory;        /* in bytes, the index included; 0 for no limit */
    rlcst_progress_fn progress; /* in pairs; may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_amplicon_options;

#define RLCST_AMPLICON_OPTIONS_INIT                                                                          \
    { sizeof(rlcst_amplicon_options), 5000, 0, 0, 0, false, 0, NULL, NULL }

/* A site of one primer that is followed, without overlap, by the reverse complement of the other. A site
 * covers only bases, but the letters between the sites may be any. */
typedef struct rlcst_amplicon {
    size_t pair; /* its number in the array */
    uint64_t genome, record;
    uint64_t start, end; /* on the forward strand. Only `end` may lie past the end of a circular record */
    unsigned forward_mismatches, reverse_mismatches;
    bool reverse; /* the reverse primer comes first */
} rlcst_amplicon;

typedef int (*rlcst_amplicon_fn)(void *context, const rlcst_amplicon *product);

/* How many genomes give no product of a pair, exactly one, or more. */
typedef struct rlcst_pair_yield {
    uint64_t none, one, several;
} rlcst_pair_yield;

/* Passes each product to `found`, ordered by pair, record, start, strand and end. Unless `yields` is NULL, it
 * receives an item for each pair. The index is of any kind. A pair costs what rlcst_locate_hits does for its
 * primers, except that one which binds at more than one letter in a thousand is compared with the records.
 * Memory follows `max_length`, and not the number of sites or of products.
 * Errors: ARGUMENT, MEMORY, DAMAGED, STOPPED, and UNSUPPORTED for an index that is not of DNA or a one-off
 * index without SA and the text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_amplicons(const rlcst_index *index,
                                                        const rlcst_primer_pair *pairs, size_t count,
                                                        const rlcst_amplicon_options *options,
                                                        rlcst_amplicon_fn found, void *context,
                                                        rlcst_pair_yield *yields, rlcst_error *error);

RLCST_END_DECLS
#endif
