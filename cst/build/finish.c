/* The end of a build. A bidirectional index takes a second one, of the reversed text, and keeps its BWT. */
#include "cst/build/builder.h"
#include "cst/build/replay.h"
#include "cst/index/sections.h"

rlcst_status rlcst_builder_finish(rlcst_builder *builder, rlcst_index **index, rlcst_error *error) {
    rlcst_status status = builder_finish(builder, index, error);
    if (status != RLCST_OK || !builder->options.bidirectional)
        return status;
    rlcst_index *forward = *index, *reversed;
    builder->work.held += rlcst_size(forward);
    status = replay_as_tree(forward, true, 0, &builder->work, &reversed, error);
    if (status == RLCST_OK)
        status = container_copy(&forward->file, "reversed", &reversed->file, "bwt", error);
    rlcst_close(reversed);
    if (status == RLCST_OK)
        status = sections_attach_search(forward, false, error);
    return index_hand_over(status, forward, index);
}
