#include "cst/build/replay.h"

#include "cst/build/builder.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"

#include <inttypes.h>

/* Long enough that a kind which walks from samples has many walks to take side by side. */
enum { CHUNK_SIZE = 1 << 20 };

/* With both strands, a record and its reverse complement read backwards as the record's complement and the
 * reverse complement of that, which the builder adds. */
static void mirror(uint8_t *letters, size_t length, bool both_strands) {
    for (size_t i = 0; both_strands && i < length; i++)
        letters[i] = (uint8_t)alphabet_complement((uint8_t)alphabet_fold(RLCST_ALPHABET_DNA, letters[i]));
    for (size_t i = 0; !both_strands && i < length / 2; i++) {
        uint8_t letter = letters[i];
        letters[i] = letters[length - 1 - i];
        letters[length - 1 - i] = letter;
    }
}

static rlcst_status replay_record(rlcst_builder *builder, const rlcst_index *index, uint64_t record,
                                  bool reversed, uint8_t *chunk, rlcst_error *error) {
    const char *genome = rlcst_genome_name(index, rlcst_record_genome(index, record));
    rlcst_status status = builder_begin_named(builder, genome, rlcst_record_name(index, record), error);
    for (uint64_t done = 0, length = rlcst_record_length(index, record), count;
         status == RLCST_OK && done < length; done += count) {
        count = min_u64(length - done, CHUNK_SIZE);
        uint64_t offset = reversed && !index->both_strands ? length - done - count : done;
        status = rlcst_extract(index, record, offset, count, (char *)chunk, error);
        if (status == RLCST_OK && reversed)
            mirror(chunk, count, index->both_strands);
        if (status == RLCST_OK)
            status = builder_add_letters(builder, chunk, count, error);
        if (status == RLCST_OK)
            status = job_progress(&builder->work, "reading", builder->fold.letters, 0, error);
    }
    return status == RLCST_OK ? builder_end_record(builder, error) : status;
}

static rlcst_status replay(rlcst_builder *builder, const rlcst_index *index, uint64_t genome, bool reversed,
                           rlcst_error *error) {
    uint8_t *chunk = memory_array(CHUNK_SIZE, 1);
    rlcst_status status = chunk ? builder_check_usable(builder, error) : fail_memory(error);
    for (uint64_t i = 0, count = rlcst_record_count(index); status == RLCST_OK && i < count; i++) {
        uint64_t record = reversed ? count - 1 - i : i;
        if (genome == RLCST_NONE || rlcst_record_genome(index, record) == genome)
            status = replay_record(builder, index, record, reversed, chunk, error);
    }
    free(chunk);
    builder->spent = status != RLCST_OK;
    return status;
}

rlcst_status rlcst_builder_add_index(rlcst_builder *builder, const rlcst_index *index, uint64_t genome,
                                     rlcst_error *error) {
    if (genome == RLCST_NONE || genome < rlcst_genome_count(index))
        return replay(builder, index, genome, false, error);
    builder->spent = true;
    return FAIL(error, RLCST_ERROR_ARGUMENT, "there is no genome number %" PRIu64, genome);
}

rlcst_status replay_as_tree(const rlcst_index *index, bool reversed, unsigned parts, const job *work,
                            rlcst_index **tree, rlcst_error *error) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.alphabet = index->alphabet;
    options.both_strands = index->both_strands;
    options.one_off_parts = RLCST_PART_ALL;
    options.threads = work->threads;
    options.max_memory = work->max_memory;
    options.progress = work->progress;
    options.context = work->context;
    rlcst_builder *builder;
    *tree = NULL;
    rlcst_status status = rlcst_builder_create(&options, &builder, error);
    if (status != RLCST_OK)
        return status;
    builder->work.held = work->held;
    builder->work.most = work->most;
    builder->source.parts = parts | INDEX_BWT;
    tree_forms forms = ALL_GRAMMARS;
    forms.bwt = reversed && index->bwt.is_packed ? FORM_PACKED : FORM_RUNS;
    builder->source.forms = &forms;
    status = replay(builder, index, RLCST_NONE, reversed, error);
    if (status == RLCST_OK)
        status = builder_finish(builder, tree, error);
    rlcst_builder_free(builder);
    return status;
}
