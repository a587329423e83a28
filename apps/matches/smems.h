/* SMEMs as a stage of a longer job. */
#ifndef APPS_MATCHES_SMEMS_H
#define APPS_MATCHES_SMEMS_H

#include "support/base/job.h"

#include <rlcst/matches.h>

/* rlcst_smems with the threads and the memory of `work`, in place of those in the options. */
RLCST_MUST_CHECK rlcst_status smems_find(const rlcst_tree *tree, const rlcst_pattern *queries, size_t count,
                                         const rlcst_smem_options *options, job *work, rlcst_smem_fn found,
                                         void *context, rlcst_error *error);

#endif
