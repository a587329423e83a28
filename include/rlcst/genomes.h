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

RLCST_END_DECLS
#endif
