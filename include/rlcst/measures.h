/* Measures of how much a text repeats. Each kind of index grows with one or two of them. */
#ifndef RLCST_MEASURES_H
#define RLCST_MEASURES_H

#include <rlcst/build.h>

RLCST_BEGIN_DECLS

/* Later releases may add values. */
typedef enum rlcst_measure {
    RLCST_MEASURE_RUNS = 0,          /* r */
    RLCST_MEASURE_REVERSED_RUNS = 1, /* r of the segments from last to first, each backwards */
    /* z: the phrases of the greedy LZ77 parse. A phrase is the longest substring that also starts earlier,
     * which it may overlap, or else one symbol. So each terminator is a phrase. */
    RLCST_MEASURE_LZ_PHRASES = 2,
    /* The phrases and the stored letters of the pruned grammar that this release builds for the text. The
     * other measures depend on the text alone. */
    RLCST_MEASURE_GRAMMAR_SIZE = 3,
    RLCST_MEASURE_MAXIMAL_REPEATS = 4, /* of at least one letter */
    RLCST_MEASURE_CDAWG_ARCS = 5, /* e: the right extensions of the maximal repeats and of the empty string */
    RLCST_MEASURE_COUNT = 6,      /* in this release */
} rlcst_measure;

/* The static name of a measure, as `rlcst stats --measures` prints it; NULL for a value that is none. */
RLCST_API const char *rlcst_measure_name(rlcst_measure measure);

typedef struct rlcst_measure_options {
    size_t size;
    unsigned threads;           /* at most this many; 0 for the cores that the process may use */
    rlcst_progress_fn progress; /* may be NULL */
    void *context;              /* passed to `progress` */
} rlcst_measure_options;

#define RLCST_MEASURE_OPTIONS_INIT                                                                           \
    { sizeof(rlcst_measure_options), 0, NULL, NULL }

/* Stores measure m in values[m] for each m below `count`, and RLCST_NONE for one that this release does not
 * know. The index may be of any kind, and `options` NULL. The text is sorted again in both directions, so
 * this takes about twice the time of a build, and its memory.
 * Errors: ARGUMENT, LIMIT, MEMORY, STOPPED, and UNSUPPORTED for a one-off index without the text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_measures(const rlcst_index *index,
                                                       const rlcst_measure_options *options, size_t count,
                                                       uint64_t *values, rlcst_error *error);

RLCST_END_DECLS
#endif
