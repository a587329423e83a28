/* Exact matches among many genomes: multi-MUMs, partial multi-MUMs and multi-MEMs. Each is a maximal repeat
 * of the collection, so it cannot be extended in all of its occurrences at once, and it lies within a
 * segment. */
#ifndef RLCST_MUMS_H
#define RLCST_MUMS_H

#include <rlcst/repeats.h>

RLCST_BEGIN_DECLS

/* The defaults give strict multi-MUMs: exactly once in each genome, both strands counted. */
typedef struct rlcst_mum_options {
    size_t size;
    uint64_t min_length;
    uint64_t min_genomes;       /* from 2 to the number of genomes; 0 for all of them */
    uint64_t max_per_genome;    /* 1 for MUMs; more, or 0 for no limit, gives MEMs */
    uint64_t max_count;         /* of occurrences in all; 0 for no limit */
    unsigned threads;           /* at most this many; 0 for the cores that the process may use */
    bool forward_only;          /* implied unless the alphabet is DNA */
    uint64_t max_memory;        /* in bytes, the index included; 0 for no limit */
    rlcst_progress_fn progress; /* may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_mum_options;

#define RLCST_MUM_OPTIONS_INIT                                                                               \
    { sizeof(rlcst_mum_options), 20, 0, 1, 0, 0, false, 0, NULL, NULL }

typedef struct rlcst_mum {
    uint64_t length;
    uint64_t count;
    const rlcst_occurrence *occurrences; /* `count` of them, the first on the forward strand */
} rlcst_mum;

typedef int (*rlcst_mum_fn)(void *context, const rlcst_mum *mum);

/* Passes each match to `found`, in an order that depends on the collection and the options alone; MUMs that
 * are strict come in alphabetical order. NULL options mean the defaults. The index may be of any kind and
 * hold either number of strands; for this call alone, RLCST_KIND_RECORDS is the quickest to build. It is only
 * read, so several threads may call this at once.
 *
 * On a tree of the strands asked for, this costs as rlcst_repeats. Otherwise strict multi-MUMs take a
 * temporary tree of the first genome alone, one pass over the other genomes, and 40 bytes for each match
 * between those and the first. The other matches take a temporary tree of the whole collection.
 *
 * Errors: INPUT if there is only one genome; ARGUMENT, LIMIT, MEMORY, DAMAGED, STOPPED; UNSUPPORTED for a
 * one-off index that has neither SA and LCP of the right strands nor its text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_mums(const rlcst_index *index, const rlcst_mum_options *options,
                                                   rlcst_mum_fn found, void *context, rlcst_error *error);

RLCST_END_DECLS
#endif
