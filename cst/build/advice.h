/* Telling the user when the kind that they chose suits their text badly. Each function calls the warning
 * callback at most once, and never for a one-off job. */
#ifndef CST_BUILD_ADVICE_H
#define CST_BUILD_ADVICE_H

#include "rlbwt/runs.h"

#include <rlcst/build.h>

/* As soon as the runs are known, so that the user can still give up the build. */
void advise_on_kind(const rlcst_build_options *options, const run_totals *runs);

/* Only the finished graph shows whether e is far more than r. */
void advise_on_graph(const rlcst_build_options *options, const run_totals *runs, uint64_t bytes);

#endif
