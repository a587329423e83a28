/* Letting the options of a build follow its first index, and holding the other inputs to that alphabet. */
#ifndef CST_BUILD_FOLLOW_H
#define CST_BUILD_FOLLOW_H

#include "cst/index/index.h"

/* Starts zeroed, but for the first two fields. */
typedef struct following {
    const rlcst_inputs *inputs;
    rlcst_build_options options;
    const char *first;   /* the path of the first index, once there is one */
    bool alphabet_taken; /* from that index */
    bool checks_letters; /* sequence files must look as that alphabet does, as if their content had chosen it
                          */
} following;

/* Takes note of the next index, which index_open_records has opened. */
RLCST_MUST_CHECK rlcst_status follow_index(following *follow, const char *path, rlcst_index *index,
                                           rlcst_error *error);

/* Looks at the start of a sequence file, unless that would use it up. Its faults are left to its reader. */
RLCST_MUST_CHECK rlcst_status follow_check_file(const following *follow, const char *path,
                                                rlcst_error *error);

/* Takes the variant and the skip of an index of the kind lz, unless the options have their own. */
void follow_lz(rlcst_build_options *options, const rlcst_index *index);

#endif
