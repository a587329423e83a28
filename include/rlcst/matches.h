/* Matching query sequences against a suffix tree: maximal matches as MUMmer defines them, super-maximal exact
 * matches (SMEMs), and matching statistics.
 *
 * Each function takes an array of queries and streams its results in their order. Many short queries in one
 * call are several times faster than one call each, and a long query is shared among the threads. Beyond what
 * a function states, a thread takes a few megabytes, plus memory that is at worst linear in the longest
 * query. Any number of calls may run on one tree at once. NULL options mean the defaults.
 *
 * With `max_memory`, a call takes fewer threads and smaller tasks to keep within that many bytes, and is
 * RLCST_ERROR_MEMORY with the amount needed if it cannot. It counts the index, and the queries twice over.
 *
 * Letters are folded as the index's alphabet folds patterns.
 *
 * A one-off tree that also has the parts SA, ISA and TEXT follows long matches several times faster.
 *
 * Errors: ARGUMENT, MEMORY, STOPPED, DAMAGED, and UNSUPPORTED for a NULL tree or one that lacks a part. */
#ifndef RLCST_MATCHES_H
#define RLCST_MATCHES_H

#include <rlcst/records.h>
#include <rlcst/search.h>

RLCST_BEGIN_DECLS

/* ---- Maximal matches ---- */

/* A match is maximal if it cannot be extended on either side. Occurrences are counted on the forward strand
 * of all the reference's records, and on one strand of one query. */
typedef enum rlcst_match_kind {
    RLCST_MATCH_UNIQUE_IN_REFERENCE = 0, /* MUMmer's -mumreference */
    RLCST_MATCH_UNIQUE_IN_BOTH = 1,      /* -mum */
    RLCST_MATCH_ALL = 2,                 /* -maxmatch */
} rlcst_match_kind;

typedef struct rlcst_match_options {
    size_t size;
    uint64_t min_length; /* at least 1 */
    /* With RLCST_MATCH_ALL, leaves out the matches whose letters occur more often than this in the reference,
     * without spending time on each. 0 for no limit. */
    uint64_t max_occurrences;
    rlcst_match_kind kind;
    unsigned threads;    /* at most this many; 0 for the cores that the process may use */
    bool forward;        /* match each query as it is */
    bool reverse;        /* match its reverse complement */
    uint64_t max_memory; /* in bytes; 0 for no limit */
} rlcst_match_options;

#define RLCST_MATCH_OPTIONS_INIT                                                                             \
    { sizeof(rlcst_match_options), 20, 0, RLCST_MATCH_UNIQUE_IN_REFERENCE, 0, true, false, 0 }

typedef struct rlcst_match {
    size_t query;          /* its number in the array */
    uint64_t query_offset; /* of the leftmost letter in the query as given, whatever the strand */
    uint64_t length;
    rlcst_place place; /* in the reference; `reverse` if the query's reverse complement matches there */
} rlcst_match;

typedef int (*rlcst_match_fn)(void *context, const rlcst_match *match);

/* Passes the maximal matches of each query to `found`, forward ones first. Within a strand they come in order
 * of their start on that strand of the query. Those of RLCST_MATCH_UNIQUE_IN_BOTH come in the reference's
 * order instead, and one strand's candidates are held in memory. An index of both strands gives the same
 * answers, more slowly. Unless `capped` is NULL, it receives the number of query positions at which
 * max_occurrences left out a match.
 *
 * On a literal index N matches N, as in MUMmer, and a reverse complement has IUPAC codes complemented and N
 * for any other letter. If that index holds nucleotides with only one of T and U, a query may have either.
 *
 * Needs the parts SA and LCP. Takes O(1) backward steps and descents for each letter on average, and
 * O(log n) for each match. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_matches(const rlcst_tree *tree, const rlcst_pattern *queries,
                                                      size_t count, const rlcst_match_options *options,
                                                      rlcst_match_fn found, void *context, uint64_t *capped,
                                                      rlcst_error *error);

/* ---- SMEMs ----
 * These and matching statistics look at both strands of a DNA index, however it was built, and at the only
 * strand of any other. `forward_only` is RLCST_ERROR_UNSUPPORTED on an index that holds both. */

typedef struct rlcst_smem_options {
    size_t size;
    uint64_t min_length; /* at least 1 */
    uint64_t max_places; /* how many occurrences of each SMEM to locate */
    unsigned threads;    /* at most this many; 0 for the cores that the process may use */
    bool forward_only;
    uint64_t max_memory; /* in bytes; 0 for no limit */
} rlcst_smem_options;

#define RLCST_SMEM_OPTIONS_INIT                                                                              \
    { sizeof(rlcst_smem_options), 19, 0, 0, false, 0 }

/* A substring of a query that occurs in the index, and lies in no longer one that does. */
typedef struct rlcst_smem {
    size_t query;
    uint64_t start, end;
    uint64_t count; /* occurrences; a palindrome has one on each strand */
    const rlcst_place *places;
    size_t place_count; /* the lesser of `count` and max_places */
} rlcst_smem;

typedef int (*rlcst_smem_fn)(void *context, const rlcst_smem *smem);

/* Passes the SMEMs of each query to `found`, from left to right. Needs the part LCP, and SA for places. Takes
 * O(1) backward steps and descents for each letter on average, and O(1) more for each place. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_smems(const rlcst_tree *tree, const rlcst_pattern *queries,
                                                    size_t count, const rlcst_smem_options *options,
                                                    rlcst_smem_fn found, void *context, rlcst_error *error);

/* ---- Matching statistics ---- */

typedef struct rlcst_ms_options {
    size_t size;
    unsigned threads; /* at most this many; 0 for the cores that the process may use */
    bool forward_only;
    bool lengths_only;   /* find no places */
    uint64_t max_memory; /* in bytes; 0 for no limit */
} rlcst_ms_options;

#define RLCST_MS_OPTIONS_INIT                                                                                \
    { sizeof(rlcst_ms_options), 0, false, false, 0 }

/* The longest match that starts at one letter of a query. */
typedef struct rlcst_ms {
    size_t query;
    uint64_t offset;
    uint64_t length;
    rlcst_place place; /* one occurrence; the record is RLCST_NONE for length 0 and with lengths_only */
} rlcst_ms;

typedef int (*rlcst_ms_fn)(void *context, const rlcst_ms *statistic);

/* Calls `found` for every letter of every query, in order. Needs the part LCP, and SA for places. Takes O(1)
 * backward steps and descents for each letter on average. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_matching_statistics(const rlcst_tree *tree,
                                                                  const rlcst_pattern *queries, size_t count,
                                                                  const rlcst_ms_options *options,
                                                                  rlcst_ms_fn found, void *context,
                                                                  rlcst_error *error);

RLCST_END_DECLS
#endif
