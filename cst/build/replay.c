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

static rlcst_status replay_letters(rlcst_builder *builder, const replay *how, uint64_t record, uint8_t *chunk,
                                   rlcst_error *error) {
    const rlcst_index *index = how->index;
    rlcst_status status = RLCST_OK;
    for (uint64_t done = 0, length = rlcst_record_length(index, record), count;
         status == RLCST_OK && done < length; done += count) {
        count = min_u64(length - done, CHUNK_SIZE);
        uint64_t offset = how->reversed && !index->both_strands ? length - done - count : done;
        status = rlcst_extract(index, record, offset, count, (char *)chunk, error);
        if (status == RLCST_OK && how->reversed)
            mirror(chunk, count, index->both_strands);
        if (status == RLCST_OK)
            status = builder_add_letters(builder, chunk, count, error);
        if (status == RLCST_OK)
            status = job_progress(&builder->work, "reading", builder->fold.letters, 0, error);
    }
    return status == RLCST_OK ? builder_end_record(builder, error) : status;
}

/* A record's source is its genome, or where it is a genome itself, the file that its name starts with. The
 * records of a source need not be consecutive, so one that this index began may be taken up again. */
static rlcst_status begin_record(rlcst_builder *builder, const replay *how, uint64_t record,
                                 const char *genome, size_t earlier_sources, rlcst_error *error) {
    const char *name = rlcst_record_name(how->index, record);
    const char *word = how->keep_names ? name : rlcst_record_word(how->index, record);
    bool by_record = word > name && !strcmp(name, genome);
    size_t length = by_record ? (size_t)(word - name) - 1 : strlen(genome);
    input_place place = {how->file, record + 1, true};
    catalog *names = &builder->names;
    uint64_t source = name_table_find(&names->source_names, genome, length);
    if (source < earlier_sources)
        return fail_genome_twice(place, genome, catalog_file(names, source), error);
    rlcst_status status = RLCST_OK;
    if (source == RLCST_NONE)
        status = catalog_add_source(names, place, genome, length, &builder->sink, error);
    else
        names->current = source;
    if (status != RLCST_OK)
        return status;
    names->sources[names->current].indexed = true;
    names->sources[names->current].genome_per = by_record ? RLCST_GENOME_PER_RECORD : RLCST_GENOME_PER_FILE;
    return builder_begin_record(builder, word, place.line, error);
}

rlcst_status replay_records(rlcst_builder *builder, const replay *how, rlcst_error *error) {
    const rlcst_index *index = how->index;
    uint8_t *chunk = memory_array(CHUNK_SIZE, 1);
    rlcst_status status = chunk ? builder_check_usable(builder, error) : fail_memory(error);
    size_t earlier_sources = builder->names.source_names.count;
    builder->memory_genome.size = 0;
    for (uint64_t i = 0, count = rlcst_record_count(index); status == RLCST_OK && i < count; i++) {
        uint64_t record = how->reversed ? count - 1 - i : i;
        const char *genome = rlcst_genome_name(index, rlcst_record_genome(index, record));
        if (how->genomes && !selection_takes(how->genomes, genome))
            continue;
        status = begin_record(builder, how, record, genome, earlier_sources, error);
        if (status == RLCST_OK)
            status = replay_letters(builder, how, record, chunk, error);
    }
    free(chunk);
    builder->spent = status != RLCST_OK;
    return status;
}

rlcst_status rlcst_builder_add_index(rlcst_builder *builder, const rlcst_index *index, uint64_t genome,
                                     rlcst_error *error) {
    const char *name = rlcst_genome_name(index, genome);
    selection chosen = {0};
    rlcst_status status = name || genome == RLCST_NONE ? RLCST_OK
                                                       : FAIL(error, RLCST_ERROR_ARGUMENT,
                                                              "there is no genome number %" PRIu64, genome);
    if (status == RLCST_OK)
        status = selection_init(&chosen, name ? &name : NULL, name != NULL, NULL, 0, error);
    if (status == RLCST_OK)
        status =
            replay_records(builder, &(replay){index, .genomes = &chosen, .keep_names = name != NULL}, error);
    selection_free(&chosen);
    builder->spent = status != RLCST_OK;
    return status;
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
    status = replay_records(builder, &(replay){index, .keep_names = true, .reversed = reversed}, error);
    if (status == RLCST_OK)
        status = builder_finish(builder, tree, error);
    rlcst_builder_free(builder);
    return status;
}
