/* Repeats, unique substrings, absent words and maximal pairs of a collection.
 *
 * The functions that take an index work on its tree. If it has none, or lacks a strand or a part that the
 * question needs, they first build a temporary one from its records, at the cost of rlcst_builder_finish.
 * They only read the index, so several threads may call them at once.
 *
 * Results come in an order that depends on the text alone. Memory does not grow with their number.
 * Errors: ARGUMENT, LIMIT, MEMORY, DAMAGED, STOPPED, and UNSUPPORTED for both strands of what is not DNA or
 * for a one-off index that has neither the parts needed nor its text. */
#ifndef RLCST_REPEATS_H
#define RLCST_REPEATS_H

#include <rlcst/build.h>
#include <rlcst/records.h>

RLCST_BEGIN_DECLS

typedef enum rlcst_repeat_kind {
    RLCST_REPEAT_MAXIMAL = 0, /* occurs twice or more, and less often with a letter added on either side */
    RLCST_REPEAT_SUPERMAXIMAL = 1, /* maximal, and inside no other repeat */
    RLCST_REPEAT_UNIQUE = 2,       /* occurs once, and every shorter part of it more often */
    RLCST_REPEAT_ABSENT = 3,       /* does not occur, though every shorter part of it does */
} rlcst_repeat_kind;

/* Limits include their ends, and 0 is no limit. Those on counts and genomes must be 0 for unique substrings
 * and absent words. Most of those are shorter than the default min_length of 20, so lower it for them. */
typedef struct rlcst_repeat_options {
    size_t size;
    rlcst_repeat_kind kind;
    unsigned threads; /* at most this many; 0 for the cores that the process may use */
    uint64_t min_length, max_length;
    uint64_t min_count, max_count;
    uint64_t min_genomes, max_genomes;
    uint64_t max_per_genome;
    /* Of DNA: count occurrences on both strands, and report a string and its reverse complement as one. A
     * palindrome then occurs twice at each place. An index that holds both strands always answers so. */
    bool both_strands;
    bool with_letters, with_occurrences, with_genome_counts; /* what results hold */
    uint64_t max_memory;        /* in bytes, the index included; 0 for no limit */
    rlcst_progress_fn progress; /* may be NULL */
    void *context;              /* passed to `progress` */
    /* Look at this genome as if the index held no other, or at all of them with RLCST_NONE. Results keep the
     * index's numbers for records and genomes. It costs a temporary tree of that genome. */
    uint64_t genome;
} rlcst_repeat_options;

#define RLCST_REPEAT_OPTIONS_INIT                                                                            \
    {                                                                                                        \
        sizeof(rlcst_repeat_options), RLCST_REPEAT_MAXIMAL, 0, 20, 0, 0, 0, 0, 0, 0, false, false, false,    \
            false, 0, NULL, NULL, RLCST_NONE                                                                 \
    }

/* Lists of occurrences are sorted by genome, record and offset, with the forward strand first. */
typedef struct rlcst_occurrence {
    uint64_t genome;
    rlcst_place place;
} rlcst_occurrence;

/* A pointer is NULL unless the options ask for it. */
typedef struct rlcst_repeat {
    uint64_t length;
    uint64_t count;
    rlcst_place place;   /* one occurrence, on the forward strand. An absent word's record is RLCST_NONE */
    const char *letters; /* folded, with no closing NUL. An absent word always has them */
    const rlcst_occurrence *occurrences; /* `count` of them */
    const uint64_t *genome_counts;       /* the occurrences in each genome of the index */
} rlcst_repeat;

typedef int (*rlcst_repeat_fn)(void *context, const rlcst_repeat *repeat);

/* Passes each string of options->kind to `found`. NULL options mean the defaults.
 *
 * Takes one descent for each BWT run and a few for each maximal repeat that is long enough, whatever n is.
 * Unique substrings and absent words add a backward step for each pair of letters around such a repeat.
 * Limits on genomes, and the lists in a result, add time linear in the occurrences. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_repeats(const rlcst_index *index,
                                                      const rlcst_repeat_options *options,
                                                      rlcst_repeat_fn found, void *context,
                                                      rlcst_error *error);

/* Two occurrences of a string that differ in the letter before and in the letter after. The end of a segment
 * differs from everything. */
typedef struct rlcst_pair {
    uint64_t length;
    rlcst_place first, second; /* `first` is on the forward strand, and does not come after `second` */
    const char *letters;       /* folded, with no closing NUL; NULL unless the options ask for them */
} rlcst_pair;

typedef int (*rlcst_pair_fn)(void *context, const rlcst_pair *pair);

/* Passes to `found` the maximal pairs of the repeats that rlcst_repeats would report, which must be of a
 * maximal or supermaximal kind. Adds to its cost at most O(1) descents for each pair. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_repeat_pairs(const rlcst_index *index,
                                                           const rlcst_repeat_options *options,
                                                           rlcst_pair_fn found, void *context,
                                                           rlcst_error *error);

/* RLCST_ERROR_ARGUMENT if the options contradict each other, as the two functions above would find. It lets a
 * program refuse them before it builds an index. Constant time. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_repeats_check(const rlcst_repeat_options *options,
                                                            rlcst_error *error);

/* The one_off_parts to build an index with, so that finding repeats or pairs takes no second tree. The index
 * must also hold both strands if the options ask for them. */
RLCST_API unsigned rlcst_repeats_parts(const rlcst_repeat_options *options);

typedef struct rlcst_repeat_match_options {
    size_t size;
    uint64_t min_length;
    unsigned threads; /* at most this many; 0 for the cores that the process may use */
    bool forward_only;
    bool tandem_only;           /* only forward copies that touch or overlap */
    uint64_t max_memory;        /* in bytes; 0 for no limit */
    rlcst_progress_fn progress; /* may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_repeat_match_options;

#define RLCST_REPEAT_MATCH_OPTIONS_INIT                                                                      \
    { sizeof(rlcst_repeat_match_options), 20, 0, false, false, 0, NULL, NULL }

/* The maximal pairs of one sequence as MUMmer's repeat-match defines them: case is ignored, every letter
 * matches itself (N too), and IUPAC codes have their complements. Places are in record 0. Builds a temporary
 * tree, and then costs as rlcst_repeat_pairs. With tandem_only it takes O(n log n) time however many
 * other pairs there are, and holds 64 bytes for each pair that it reports. Errors: ARGUMENT, LIMIT, MEMORY,
 * STOPPED. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_repeat_match(const char *letters, size_t length,
                                                           const rlcst_repeat_match_options *options,
                                                           rlcst_pair_fn found, void *context,
                                                           rlcst_error *error);

RLCST_END_DECLS
#endif
