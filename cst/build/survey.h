/* What can be learnt about the inputs of a build before their letters are read: which are indexes, what the
 * genomes are called and which are chosen, and the options that follow. A mistake then costs seconds. */
#ifndef CST_BUILD_SURVEY_H
#define CST_BUILD_SURVEY_H

#include "cst/build/catalog.h"
#include "cst/build/follow.h"
#include "cst/build/selection.h"

typedef struct surveyed_input {
    bool is_index;
    bool wanted;     /* some of its genomes are chosen, or may be */
    uint64_t genome; /* of a sequence file that is one genome: its source in `genomes`; else RLCST_NONE */
} surveyed_input;

typedef struct survey {
    following follow;
    surveyed_input *inputs; /* for each path */
    selection chosen;
    catalog genomes;      /* a source for each genome: first the chosen ones of the indexes, then the files */
    size_t indexed;       /* the number of those first ones */
    bool by_record;       /* the genomes of the sequence files are known only from their records */
    bool looks_ungrouped; /* in some index, the records' names make the genomes */
    warnings sink;
} survey;

/* The survey is to be freed even after a failure. It is for the caller to check the selection, once every
 * genome is known. */
RLCST_MUST_CHECK rlcst_status survey_inputs(survey *found, const rlcst_inputs *inputs,
                                            const rlcst_build_options *options, rlcst_error *error);

/* Adds a genome whose name cannot be changed, unless the selection leaves it out. */
RLCST_MUST_CHECK rlcst_status survey_add_genome(survey *found, const char *file, const char *name,
                                                rlcst_error *error);

void survey_free(survey *found);

#endif
