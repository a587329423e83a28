/* The end of a build, in memory or into a file. A bidirectional index takes a second one, of the reversed
 * text, and keeps its BWT. */
#include "cst/build/builder.h"
#include "cst/build/replay.h"
#include "cst/build/updates.h"
#include "cst/index/sections.h"
#include "cst/kinds/kinds.h"
#include "support/base/memory.h"

static bool wants_reversed(const rlcst_build_options *options) {
    return options->bidirectional || options->lz_variant == RLCST_LZ_FULL;
}

static rlcst_status add_reversed(rlcst_builder *builder, rlcst_index *forward, rlcst_error *error) {
    /* Extracting the letters brings in what is mapped from the file. */
    if (builder->source.writer)
        builder->work.held +=
            forward->text.length ? container_section(&forward->file, "text").size : rlcst_size(forward);
    rlcst_index *reversed;
    rlcst_status status = replay_as_tree(forward, true, 0, &builder->work, &reversed, error);
    if (status == RLCST_OK)
        status =
            job_status(&builder->work,
                       index_copy_section(forward, &builder->source, "reversed", reversed, "bwt"), error);
    rlcst_close(reversed);
    return status == RLCST_OK ? sections_attach_search(forward, false, error) : status;
}

rlcst_status rlcst_builder_finish(rlcst_builder *builder, rlcst_index **index, rlcst_error *error) {
    rlcst_status status = builder_finish(builder, index, error);
    if (status == RLCST_OK && wants_reversed(&builder->options))
        status = add_reversed(builder, *index, error);
    return index_hand_over(status, *index, index);
}

/* The summary and the records, the kind's own, and those for searching. */
static size_t count_sections(const rlcst_build_options *options) {
    const index_kind *kind = index_kind_of(options->kind);
    return 2 + kind->sections + kind->has_prefixes + wants_reversed(options);
}

static rlcst_status build_into(rlcst_builder *builder, const char *path, rlcst_index **index,
                               rlcst_error *error) {
    container_writer *writer = builder->source.writer = memory_array(1, sizeof *writer);
    if (!writer)
        return fail_memory(error);
    rlcst_status status =
        container_writer_open(writer, path, count_sections(&builder->options), &builder->work, error);
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, index, error);
    if (status == RLCST_OK)
        status = updates_check(&builder->indexes_read, path, error);
    if (status == RLCST_OK)
        status = container_writer_commit(writer, &(*index)->file, error);
    container_writer_close(writer);
    free(writer);
    builder->source.writer = NULL;
    return status;
}

rlcst_status rlcst_builder_finish_file(rlcst_builder *builder, const char *path, rlcst_index **index,
                                       rlcst_error *error) {
    rlcst_index *built = NULL;
    rlcst_status status = builder_check_usable(builder, error);
    if (status == RLCST_OK && !path)
        status = FAIL(error, RLCST_ERROR_ARGUMENT, "cannot save an index: no path");
    if (status == RLCST_OK && (builder->options.one_off_parts || builder->options.kind == RLCST_KIND_RECORDS))
        status = FAIL(error, RLCST_ERROR_UNSUPPORTED, "%s: an index built for a one-off job cannot be saved",
                      path);
    if (status == RLCST_OK)
        status = build_into(builder, path, &built, error);
    builder->spent = true;
    if (index)
        return index_hand_over(status, built, index);
    rlcst_close(built);
    return status;
}
