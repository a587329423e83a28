/* Sorting the suffixes of strings in lists alone, by doubling the compared prefixes round after round and
 * leaving out the suffixes that are settled. */
#ifndef RLBWT_CONSTRUCT_DISK_NAMES_H
#define RLBWT_CONSTRUCT_DISK_NAMES_H

#include "support/spill/tuples.h"

enum {
    PREFIX_OPEN,  /* the suffix goes on after the prefix */
    PREFIX_WHOLE, /* it does not */
    PREFIX_ALONE, /* it equals no other; of two that seem to, the earlier is the smaller */
};

/* Names are in the order of the prefixes that they stand for. */
typedef struct named_prefix {
    uint64_t name, state;
} named_prefix;

/* Takes a list of the first `symbols` of every suffix, in the order of their positions. Replaces each name
 * with the number of smaller suffixes. O(log l) rounds, for the longest common prefix l. */
RLCST_MUST_CHECK bool name_suffixes(tuples *prefixes, uint64_t symbols);

#endif
