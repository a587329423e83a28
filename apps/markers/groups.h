/* Which genomes are the targets of a search for markers, and which the others. */
#ifndef APPS_MARKERS_GROUPS_H
#define APPS_MARKERS_GROUPS_H

#include "support/base/error.h"

#include <rlcst/markers.h>

enum { GROUP_IGNORED, GROUP_TARGETS, GROUP_OTHERS, GROUP_COUNT };

typedef struct genome_groups {
    uint8_t *group_of; /* for each genome; the caller frees it, after a failure too */
    uint64_t sizes[GROUP_COUNT];
} genome_groups;

/* Checks the arguments of rlcst_markers that name the groups. */
RLCST_MUST_CHECK rlcst_status genome_groups_init(genome_groups *groups, const rlcst_index *index,
                                                 const rlcst_genome_group *targets,
                                                 const rlcst_genome_group *others, rlcst_error *error);

#endif
