/* Likely reasons why patterns have no hit. Each reason gets one warning, which names its first pattern. */
#ifndef APPS_CLI_INPUT_MISSES_H
#define APPS_CLI_INPUT_MISSES_H

#include <rlcst/rlcst.h>

typedef enum miss_reason {
    MISS_FILE_NAME,
    MISS_IUPAC_CODES,
    MISS_NOT_BASES,
    MISS_PROTEIN_IN_DNA,
    MISS_DNA_IN_PROTEIN,
    MISS_OTHER_STRAND,
    MISS_UNEXPLAINED,
} miss_reason;

typedef struct missed_pattern {
    uint64_t number; /* in the input */
    const char *name;
    rlcst_pattern pattern;
    bool is_argument; /* of -p */
} missed_pattern;

enum { MISS_NAME_SHOWN = 60 };

typedef struct miss_note {
    bool seen;
    uint64_t number;
    char name[MISS_NAME_SHOWN + sizeof "..."];
} miss_note;

/* Starts zeroed. */
typedef struct miss_notes {
    miss_note first[MISS_UNEXPLAINED];
} miss_notes;

/* Looks for the reasons of patterns that had no hit with `options`. They come in the order of the input. */
RLCST_MUST_CHECK rlcst_status misses_explain(miss_notes *notes, const rlcst_index *index,
                                             const rlcst_hit_options *options, const missed_pattern *missed,
                                             size_t count, rlcst_error *error);

/* Keeps the earlier pattern for each reason, so that the warnings do not depend on the threads. */
void misses_merge(miss_notes *notes, const miss_notes *others);

void misses_report(const miss_notes *notes);

#endif
