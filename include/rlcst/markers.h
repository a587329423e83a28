/* What sets genomes apart: the regions that one group has and another lacks, and the strings on which an
 * association study tests. docs/markers.md has the definitions and the methods. Both look at both strands of
 * DNA, however the index was built. The index is only read, so any number of calls may run on it at once.
 * Results come in an order that does not depend on the threads, from any of them but never from two at once.
 * They last for the callback, which stops the call by returning something other than 0. */
#ifndef RLCST_MARKERS_H
#define RLCST_MARKERS_H

#include <rlcst/genomes.h>
#include <rlcst/records.h>

RLCST_BEGIN_DECLS

/* ---- Markers ----
 * An l-mer (rlcst/genomes.h) is specific if at least `min_targets` of the targets have it, and at most
 * `max_others` of the others. A marker is a maximal run of consecutive specific l-mers in a record. */

/* Genomes by their numbers. One that is listed twice counts once. */
typedef struct rlcst_genome_group {
    const uint64_t *genomes;
    size_t count;
} rlcst_genome_group;

typedef struct rlcst_marker_options {
    size_t size;
    uint64_t length;            /* l, at least 1 */
    uint64_t min_targets;       /* 0 for all of them */
    uint64_t max_others;        /* any number */
    uint64_t min_length;        /* of a marker, in letters */
    uint64_t on;                /* the genome whose records are searched; RLCST_NONE for the first target */
    unsigned threads;           /* at most this many; 0 for the cores that the process may use */
    uint64_t max_memory;        /* in bytes, with the index and that genome twice over; 0 for no limit */
    rlcst_progress_fn progress; /* in letters of that genome; may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_marker_options;

#define RLCST_MARKER_OPTIONS_INIT                                                                            \
    { sizeof(rlcst_marker_options), 31, 0, 0, 0, RLCST_NONE, 0, 0, NULL, NULL }

/* The strictest value of each threshold that gives a marker while all other options stay as they are, or
 * RLCST_NONE if no value does. */
typedef struct rlcst_marker_limits {
    uint64_t min_targets, max_others, min_length;
} rlcst_marker_limits;

typedef int (*rlcst_marker_fn)(void *context, const rlcst_region *marker);

/* Passes each marker to `found`, by record and start. NULL `others` are all genomes but the targets;
 * otherwise a genome in neither group is ignored. NULL options mean the defaults. Unless `limits` is NULL, it
 * is filled on success. Costs what rlcst_screen does for the records of one genome.
 * Errors: ARGUMENT (no target, a number out of range, a genome in both groups, `min_targets` above their
 * number), MEMORY, STOPPED, and UNSUPPORTED unless it is a tree of DNA with SA, LCP and the text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_markers(const rlcst_tree *tree,
                                                      const rlcst_genome_group *targets,
                                                      const rlcst_genome_group *others,
                                                      const rlcst_marker_options *options,
                                                      rlcst_marker_fn found, void *context,
                                                      rlcst_marker_limits *limits, rlcst_error *error);

/* ---- Frequent strings, as fsm-lite lists them ----
 * These are the maximal repeats of both strands that have from `min_length` to `max_length` - 1 letters, and
 * the strings of exactly `max_length` letters that occur twice or more. Of a string and its reverse
 * complement, the one that is later in the alphabet is reported. */

typedef struct rlcst_frequent_options {
    size_t size;
    uint64_t min_length, max_length; /* 1 <= min_length <= max_length */
    uint64_t min_count;   /* a genome is listed with a string if it has at least so many occurrences */
    uint64_t min_genomes; /* a string lists at least so many genomes, and at least one */
    uint64_t max_genomes; /* at most so many have it at all, listed or not; RLCST_NONE for no limit */
    /* Consecutive strings of `max_length` letters that always occur together become one that spells them. */
    bool unitigs;
    unsigned threads;           /* at most this many; 0 for the cores that the process may use */
    uint64_t max_memory;        /* in bytes, the index included; 0 for no limit */
    rlcst_progress_fn progress; /* may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_frequent_options;

#define RLCST_FREQUENT_OPTIONS_INIT                                                                          \
    { sizeof(rlcst_frequent_options), 9, 100, 1, 2, RLCST_NONE, false, 0, 0, NULL, NULL }

typedef struct rlcst_frequent_string {
    const char *letters; /* in upper case, without a closing NUL */
    size_t length;
    const rlcst_share *shares; /* in the order of the genomes, with the occurrences on both strands */
    size_t count;
    bool same_shares; /* if set, they equal those of the string before, so work on them can be reused */
} rlcst_frequent_string;

typedef int (*rlcst_frequent_fn)(void *context, const rlcst_frequent_string *string);

/* Passes each string to `found`. NULL options mean the defaults. A tree of both strands with SA, LCP and the
 * text is used as it is, and for an index of any other kind such a tree is built first. Then the time is one
 * pass over LCP plus the occurrences of the unitigs and of the shorter strings. A thread takes a few
 * megabytes and three times the longest unitig, with or without `unitigs`. Errors: ARGUMENT, MEMORY, DAMAGED,
 * STOPPED, those of rlcst_builder_finish, and UNSUPPORTED for an index that is not of DNA or a one-off index
 * without its text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_frequent_strings(const rlcst_index *index,
                                                               const rlcst_frequent_options *options,
                                                               rlcst_frequent_fn found, void *context,
                                                               rlcst_error *error);

RLCST_END_DECLS
#endif
