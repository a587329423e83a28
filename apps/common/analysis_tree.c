#include "apps/common/analysis_tree.h"

#include "support/base/bits.h"

enum { ROWS_AT_ONCE = 256 };

bool analysis_tree_is_ready(const rlcst_index *index, bool both_strands, unsigned parts) {
    const rlcst_tree *tree = rlcst_tree_of(index);
    return tree && rlcst_has_both_strands(index) == both_strands && !(parts & ~rlcst_tree_parts(tree));
}

rlcst_build_options analysis_tree_build_options(const job *work, rlcst_alphabet alphabet, unsigned parts) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.alphabet = alphabet;
    options.one_off_parts = parts;
    options.threads = work->threads;
    /* The build has what the analysis does not hold, and is refused only if the whole budget is below the
     * floor. */
    uint64_t held = work->held - JOB_FIRST_HELD, least = min_u64(work->max_memory, RLCST_LEAST_MEMORY);
    options.max_memory = max_u64(work->max_memory - min_u64(held, work->max_memory), least);
    options.progress = work->progress;
    options.context = work->context;
    return options;
}

rlcst_status analysis_tree_open(analysis_tree *on, const rlcst_index *collection, uint64_t genome,
                                bool both_strands, unsigned parts, job *work, rlcst_error *error) {
    *on = (analysis_tree){collection, collection, rlcst_tree_of(collection), NULL, work};
    if (genome == RLCST_NONE && analysis_tree_is_ready(collection, both_strands, parts))
        return RLCST_OK;
    rlcst_build_options options = analysis_tree_build_options(work, rlcst_alphabet_of(collection), parts);
    options.both_strands = both_strands;
    rlcst_builder *builder = NULL;
    rlcst_status status = rlcst_builder_create(&options, &builder, error);
    if (status == RLCST_OK)
        status = rlcst_builder_add_index(builder, collection, genome, error);
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, &on->temporary, error);
    rlcst_builder_free(builder);
    if (status == RLCST_OK) {
        on->index = on->temporary;
        on->tree = rlcst_tree_of(on->temporary);
    }
    return status;
}

void analysis_tree_close(analysis_tree *on) {
    rlcst_close(on->temporary);
}

rlcst_status analysis_tree_locate(const analysis_tree *on, uint64_t position, uint64_t length,
                                  rlcst_occurrence *occurrence, rlcst_error *error) {
    if (!rlcst_place_of(on->index, position, length, &occurrence->place))
        return fail_inconsistent(error);
    if (rlcst_record_count(on->index) < rlcst_record_count(on->collection))
        occurrence->place.record =
            rlcst_find_record(on->collection, rlcst_record_name(on->index, occurrence->place.record));
    occurrence->genome = rlcst_record_genome(on->collection, occurrence->place.record);
    return RLCST_OK;
}

rlcst_status analysis_tree_locate_rows(const analysis_tree *on, rlcst_node rows, uint64_t length,
                                       rlcst_occurrence *occurrences, rlcst_error *error) {
    uint64_t positions[ROWS_AT_ONCE];
    for (uint64_t row = rows.lo; row < rows.hi; row += ROWS_AT_ONCE) {
        size_t count = min_u64(rows.hi - row, ROWS_AT_ONCE);
        if (rlcst_sa_range(on->tree, row, count, positions) != count)
            return fail_inconsistent(error);
        for (size_t i = 0; i < count; i++) {
            rlcst_status status = analysis_tree_locate(on, positions[i], length, occurrences++, error);
            if (status != RLCST_OK)
                return status;
        }
    }
    return RLCST_OK;
}
