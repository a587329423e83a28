/* rlcst verify: checks an index from end to end. */
#include "apps/cli/input/load.h"
#include "apps/cli/io/report.h"

static rlcst_status run(invocation *call) {
    const char *path = call->operands[0];
    rlcst_status status = load_index(call, path);
    if (status != RLCST_OK)
        return status;
    status = rlcst_verify(call->index, call->threads, call->error);
    if (status == RLCST_OK)
        report_summary("%s: ok", path);
    else
        error_prefix(call->error, path);
    return status;
}

const command verify_command = {
    .name = "verify",
    .summary = "check every checksum and invariant of an index",
    .operands = "INDEX",
    .description = "Every command checks the checksums of the index that it opens, and the structure of the "
                   "parts that it uses. This one "
                   "also checks that all parts describe the same text, which takes time in proportion to the "
                   "text's length. The exit status is 0 for a sound index and 1 for any other.",
    .examples = "rlcst verify strains.rlcst",
    .shared = SHARED_THREADS,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
