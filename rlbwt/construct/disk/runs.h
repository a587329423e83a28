/* The runs of a text that was parsed in lists. */
#ifndef RLBWT_CONSTRUCT_DISK_RUNS_H
#define RLBWT_CONSTRUCT_DISK_RUNS_H

#include "rlbwt/construct/disk/parse.h"
#include "rlbwt/run_store.h"

RLCST_MUST_CHECK bool disk_runs(const disk_parse *parse, run_writer *runs);

#endif
