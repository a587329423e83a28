#include "cst/build/replay.h"

#include "cst/build/builder.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"
#include "support/spill/budget.h"

#include <inttypes.h>

/* A chunk is long enough that a kind which walks from samples has many walks to take side by side. */
enum { CHUNK_SIZE = 256 << 10, BYTES_PER_THREAD = 4 * CHUNK_SIZE, MOST_THREADS = 16, MOST_CHUNKS = 512 };

/* Letters of one record, which follow `done` others of it. */
typedef struct chunk {
    uint64_t record, done;
    size_t size;
    uint8_t *letters;
} chunk;

/* Extracting is slow in the kinds that store no text, so the threads extract a batch of chunks side by side,
 * and the builder then takes them in order. */
typedef struct batch {
    const replay *how;
    uint64_t passed, done; /* the records before the next chunk, and the letters before it in its own */
    chunk chunks[MOST_CHUNKS];
    size_t count;
} batch;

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

static const char *genome_of(const rlcst_index *index, uint64_t record) {
    return rlcst_genome_name(index, rlcst_record_genome(index, record));
}

/* Lays out the next chunks in the room. False if there are none. An empty record has one chunk. */
static bool plan_batch(batch *next, uint8_t *room, size_t room_size) {
    const replay *how = next->how;
    uint64_t records = rlcst_record_count(how->index);
    next->count = 0;
    for (size_t used = 0;
         next->passed < records && next->count < MOST_CHUNKS && used + CHUNK_SIZE <= room_size;) {
        uint64_t record = how->reversed ? records - 1 - next->passed : next->passed;
        uint64_t left = rlcst_record_length(how->index, record) - next->done;
        size_t size = min_u64(left, CHUNK_SIZE);
        bool taken = !how->genomes || selection_takes(how->genomes, genome_of(how->index, record));
        if (taken) {
            next->chunks[next->count++] = (chunk){record, next->done, size, room + used};
            used += size;
        }
        next->done = taken && size < left ? next->done + size : 0;
        next->passed += !next->done;
    }
    return next->count > 0;
}

static rlcst_status extract_chunk(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const batch *planned = context;
    const chunk *part = &planned->chunks[task];
    const rlcst_index *index = planned->how->index;
    bool reversed = planned->how->reversed;
    uint64_t offset = reversed && !index->both_strands
                          ? rlcst_record_length(index, part->record) - part->done - part->size
                          : part->done;
    rlcst_status status =
        rlcst_extract(index, part->record, offset, part->size, (char *)part->letters, error);
    if (status == RLCST_OK && reversed)
        mirror(part->letters, part->size, index->both_strands);
    return status;
}

/* A record's source is its genome, or where it is a genome itself, the file that its name starts with. The
 * records of a source need not be consecutive, so one that this index began may be taken up again. */
static rlcst_status begin_record(rlcst_builder *builder, const replay *how, uint64_t record,
                                 size_t earlier_sources, rlcst_error *error) {
    const char *name = rlcst_record_name(how->index, record), *genome = genome_of(how->index, record);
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

static rlcst_status add_chunk(rlcst_builder *builder, const replay *how, const chunk *part,
                              size_t earlier_sources, rlcst_error *error) {
    rlcst_status status =
        part->done ? RLCST_OK : begin_record(builder, how, part->record, earlier_sources, error);
    if (status == RLCST_OK)
        status = builder_add_letters(builder, part->letters, part->size, error);
    if (status == RLCST_OK && part->done + part->size == rlcst_record_length(how->index, part->record))
        status = builder_end_record(builder, error);
    return status == RLCST_OK ? job_progress(&builder->work, "reading", builder->fold.letters, 0, error)
                              : status;
}

rlcst_status replay_records(rlcst_builder *builder, const replay *how, rlcst_error *error) {
    job *work = &builder->work;
    unsigned threads = (unsigned)min_u64(budget_threads(work, BYTES_PER_THREAD), MOST_THREADS);
    size_t room_size = (size_t)threads * BYTES_PER_THREAD,
           earlier_sources = builder->names.source_names.count;
    uint8_t *room = memory_array(room_size, 1);
    rlcst_status status = room ? builder_check_usable(builder, error) : fail_memory(error);
    builder->memory_genome.size = 0;
    for (batch next = {.how = how}; status == RLCST_OK && plan_batch(&next, room, room_size);) {
        status = job_run(work, threads, next.count, extract_chunk, &next, error);
        for (size_t i = 0; status == RLCST_OK && i < next.count; i++)
            status = add_chunk(builder, how, &next.chunks[i], earlier_sources, error);
    }
    free(room);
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
    options.tmp_dir = work->folder;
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
