/* Searching an index of any kind: exactly, with mismatches, and a letter at a time in both directions.
 *
 * A pattern is `length` bytes, NUL included, folded as the index's alphabet says. In DNA, a letter other than
 * A, C, G, T and U matches nothing. No match crosses the end of a segment. Costs are for a pattern of m
 * letters in an index of kind tree; docs/search.md and docs/kinds.md have the others. */
#ifndef RLCST_SEARCH_H
#define RLCST_SEARCH_H

#include <rlcst/records.h>

RLCST_BEGIN_DECLS

/* ---- Exact search in the text ---- */

/* The occurrences of a pattern in the text, overlapping ones included; n for an empty pattern. The text of an
 * index with both strands holds both. O(m), and a long pattern is mostly compared a word at a time. */
RLCST_API uint64_t rlcst_count(const rlcst_index *index, const char *pattern, size_t length);

/* The rows whose suffixes start with the pattern: {0, 0} if there are none, and all for an empty pattern.
 * Costs as rlcst_count. */
RLCST_API rlcst_node rlcst_find(const rlcst_index *index, const char *pattern, size_t length);

/* Receives some of a pattern's text positions, at least one. */
typedef int (*rlcst_positions_fn)(void *context, const uint64_t *positions, size_t count);

/* Passes each of the rlcst_count text positions of the pattern to `found`, in an order that depends on the
 * index's kind. O(m + log(n/r) + positions).
 * Errors: ARGUMENT, MEMORY, STOPPED, DAMAGED, and UNSUPPORTED for a one-off index without SA. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_locate(const rlcst_index *index, const char *pattern,
                                                     size_t length, rlcst_positions_fn found, void *context,
                                                     rlcst_error *error);

/* A pattern or a query. Its letters need no closing NUL. */
typedef struct rlcst_pattern {
    const char *letters;
    size_t length;
} rlcst_pattern;

/* The answers of `count` single calls, at several times their throughput: the patterns advance in turn, with
 * prefetch. */
RLCST_API void rlcst_count_batch(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                                 uint64_t *counts);
RLCST_API void rlcst_find_batch(const rlcst_index *index, const rlcst_pattern *patterns, size_t count,
                                rlcst_node *rows);

/* ---- Hits in records, on either strand and with mismatches ---- */

/* The time of a search grows exponentially with its mismatches. */
#define RLCST_MAX_MISMATCHES 10

typedef struct rlcst_hit_options {
    size_t size;
    unsigned mismatches; /* at most this many letters may differ; up to RLCST_MAX_MISMATCHES */
    bool both_strands;   /* DNA only. An index with both strands answers as if this were set */
    /* Seed-and-extend: so many of the pattern's letters, from `core_offset` on, must match exactly. The
     * offset RLCST_NONE puts the core in the middle. What lies past the pattern's end is ignored. */
    uint64_t core_length, core_offset;
    uint64_t max_hits; /* for each pattern, those with the fewest mismatches; 0 for no limit */
    /* DNA only. An IUPAC code in a pattern matches each of its bases, and never a code in a record. */
    bool degenerate;
    /* A hit may run over its record's end into its start, once. Its offset is within the record, and its
     * offset plus the pattern's length is then more than the record's length. */
    bool circular;
} rlcst_hit_options;

#define RLCST_HIT_OPTIONS_INIT                                                                               \
    { sizeof(rlcst_hit_options), 0, false, 0, RLCST_NONE, 0, false, false }

/* A place and strand where a pattern matches. A pattern that is its own reverse complement has a hit on each
 * strand, and an empty pattern has none. */
typedef struct rlcst_hit {
    size_t pattern; /* its number among those of the call */
    rlcst_place place;
    unsigned mismatches;
} rlcst_hit;

typedef int (*rlcst_hit_fn)(void *context, const rlcst_hit *hit);

/* Stores the number of hits of each of `count` patterns. `options` may be NULL for the defaults. Exact
 * patterns are searched as a batch. With mismatches, a bidirectional index follows search schemes, and any
 * other backtracks, which is much slower; the hits are the same.
 * A degenerate pattern branches only into strings that occur, and a circular search reads only the ends of
 * records. Both may locate a part of the pattern.
 * Errors: ARGUMENT, MEMORY, DAMAGED, and UNSUPPORTED for RLCST_KIND_RECORDS, for `both_strands` or
 * `degenerate` in what is not DNA, and for `circular` in a one-off index without SA and the text. Bad options
 * are refused even for no patterns. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_count_hits(const rlcst_index *index,
                                                         const rlcst_pattern *patterns, size_t count,
                                                         const rlcst_hit_options *options, uint64_t *counts,
                                                         rlcst_error *error);

/* Passes each hit once to `found`, pattern after pattern; the order within a pattern depends on the index.
 * The memory that it takes does not depend on the number of hits. Errors: those of rlcst_count_hits and of
 * rlcst_locate. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_locate_hits(const rlcst_index *index,
                                                          const rlcst_pattern *patterns, size_t count,
                                                          const rlcst_hit_options *options,
                                                          rlcst_hit_fn found, void *context,
                                                          rlcst_error *error);

/* ---- Extending a pattern in both directions (the br-index of Arakawa, Navarro and Sadakane) ---- */

/* Whether the index was built with the option `bidirectional`, or as RLCST_LZ_FULL. */
RLCST_API bool rlcst_is_bidirectional(const rlcst_index *index);

/* A pattern that occurs. It is a plain value that owns nothing: copy it to come back to it later. A cursor
 * with fields out of range gives false, 0 or RLCST_ERROR_ARGUMENT. */
typedef struct rlcst_cursor {
    rlcst_node rows;       /* as rlcst_find gives them */
    uint64_t reversed_row; /* the first row of the reversed pattern in the reversed text */
    uint64_t length;       /* of the pattern */
} rlcst_cursor;

/* Sets a cursor to the empty pattern. Errors: UNSUPPORTED unless the index is bidirectional. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_cursor_start(const rlcst_index *index, rlcst_cursor *cursor,
                                                           rlcst_error *error);

/* Put a letter before or after the pattern. False, with the cursor unchanged, if the result does not occur.
 * Two searches among the runs, and at most a rank for each letter of the alphabet. */
RLCST_API bool rlcst_cursor_extend_left(const rlcst_index *index, rlcst_cursor *cursor, int letter);
RLCST_API bool rlcst_cursor_extend_right(const rlcst_index *index, rlcst_cursor *cursor, int letter);

/* rlcst_count, in constant time, and rlcst_locate for the cursor's pattern. */
RLCST_API uint64_t rlcst_cursor_count(const rlcst_index *index, const rlcst_cursor *cursor);
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_cursor_locate(const rlcst_index *index,
                                                            const rlcst_cursor *cursor,
                                                            rlcst_positions_fn found, void *context,
                                                            rlcst_error *error);

/* ---- Neighbours in the suffix array ----
 * For the kinds runs and tree. Another kind, or a position out of range, gives RLCST_NONE. */

/* The text position in the last of the pattern's rows; RLCST_NONE if it has none. Costs as rlcst_count. */
RLCST_API uint64_t rlcst_toehold(const rlcst_index *index, const char *pattern, size_t length);

/* The text position of the suffix one row before (phi) or after (its inverse) the suffix at `position`;
 * RLCST_NONE at the first and the last row. O(log(n/r)). */
RLCST_API uint64_t rlcst_phi(const rlcst_index *index, uint64_t position);
RLCST_API uint64_t rlcst_phi_inverse(const rlcst_index *index, uint64_t position);

/* The letters that the suffix at `position` shares with the one a row before; 0 in row 0. O(log n). */
RLCST_API uint64_t rlcst_plcp(const rlcst_index *index, uint64_t position);

/* ---- Karp-Rabin fingerprints ----
 * The fingerprint of the folded letters s[0], ..., s[m - 1] is the sum of (s[i] + 1) * base^(m - 1 - i),
 * modulo a prime. Two different strings of at most m letters agree for fewer than m of the bases, so draw the
 * base at random. No other function of this library depends on fingerprints. */

#define RLCST_FINGERPRINT_PRIME UINT64_C(0x1fffffffffffffff) /* 2^61 - 1 */

/* Immutable, so any number of threads may use it. */
typedef struct rlcst_fingerprints rlcst_fingerprints;

/* Prepares for a base from 2 to the prime less 2, in time and memory that follow the size of the text's
 * grammar, or the text's length if it is stored in another form. The caller frees *fingerprints before
 * closing the index. Errors: ARGUMENT, MEMORY, and UNSUPPORTED for the kinds runs, lz and fm, or a tree
 * without its text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_fingerprints_create(const rlcst_index *index, uint64_t base,
                                                                  rlcst_fingerprints **fingerprints,
                                                                  rlcst_error *error);

/* Of the `length` letters at a text position, in two descents of the grammar whatever the length; RLCST_NONE
 * unless they lie in one segment. */
RLCST_API uint64_t rlcst_fingerprint_text(const rlcst_fingerprints *fingerprints, uint64_t position,
                                          uint64_t length);

/* Of a pattern, in O(m); RLCST_NONE if one of its letters matches nothing. */
RLCST_API uint64_t rlcst_fingerprint_pattern(const rlcst_fingerprints *fingerprints, const char *pattern,
                                             size_t length);

/* NULL is allowed. */
RLCST_API void rlcst_fingerprints_free(rlcst_fingerprints *fingerprints);

RLCST_END_DECLS
#endif
