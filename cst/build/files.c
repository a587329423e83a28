/* Giving a builder the records of files. Small files are read ahead side by side, a group at a time, while
 * the caller's thread adds the group before; any other file is streamed. A file whose reading ahead fails for
 * any reason is streamed in its turn, so errors do not depend on the threads, and few descriptors are enough.
 */
#include "cst/build/builder.h"
#include "support/base/memory.h"
#include "support/io/file_name.h"
#include "support/sequence/sequence_file.h"

#include <sys/stat.h>

enum {
    SMALL_FILE = 4 << 20,
    GROUP_BYTES_PER_THREAD = 2 << 20,
    GROUP_MOST_BYTES = 32 << 20,
    GROUP_MOST_FILES = 256,
    MOST_EXPANSION = 8, /* of a file that is read ahead; gzip gives about 3.5 on a genome */
    NAMES_ALLOWANCE = 4 << 10,
};

/* Where a file's records wait in a worker's store. Each is a held_record, a name with a NUL, letters. */
typedef struct held_file {
    bool whole;
    unsigned worker;
    size_t start, end;
} held_file;

typedef struct held_record {
    uint64_t line, length;
    mate_sign mate;
} held_record;

/* The files [first, first + count), which are read ahead unless there is only one. */
typedef struct file_group {
    size_t first, count;
    held_file held[GROUP_MOST_FILES];
    buffer *stores; /* one for each thread */
} file_group;

typedef struct intake {
    rlcst_builder *builder;
    rlcst_content content;
    const char *const *paths, *const *genomes;
    uint64_t *sizes;      /* RLCST_NONE for what is no regular file */
    uint64_t done, total; /* bytes; the total is 0 if a size is unknown */
    buffer chunk;

    file_group adding, reading;
    uint64_t charged; /* what their stores take of the budget */
} intake;

static rlcst_status report(intake *in, uint64_t more, rlcst_error *error) {
    uint64_t done = in->done + more;
    return job_progress(&in->builder->work, "reading", in->total ? min_u64(done, in->total) : done, in->total,
                        error);
}

static rlcst_status begin_file(intake *in, size_t number, bool numbered, rlcst_error *error) {
    const char *path = in->paths[number], *given = in->genomes ? in->genomes[number] : NULL;
    size_t length = given ? strlen(given) : 0;
    const char *genome = given ? given : file_stem(path, &length);
    input_place place = {file_title(path), 0, numbered};
    catalog *names = &in->builder->names;
    in->builder->memory_genome.size = 0;
    rlcst_status status = catalog_add_source(names, place, genome, length, &in->builder->sink, error);
    if (status == RLCST_OK && given)
        names->sources[names->current].genome_per = RLCST_GENOME_PER_FILE;
    return status;
}

static rlcst_status stream_record(intake *in, sequence_file *file, rlcst_error *error) {
    in->builder->names.announced = file->mate;
    rlcst_status status =
        builder_begin_record(in->builder, sequence_file_name(file), file->place.line, error);
    while (status == RLCST_OK && file->in_record) {
        in->chunk.size = 0;
        status = sequence_file_letters(file, &in->chunk, error);
        if (status == RLCST_OK)
            status = builder_add_letters(in->builder, in->chunk.bytes, in->chunk.size, error);
        if (status == RLCST_OK)
            status = report(in, sequence_file_offset(file), error);
    }
    return status == RLCST_OK ? builder_end_record(in->builder, error) : status;
}

static rlcst_status stream_file(intake *in, size_t number, rlcst_error *error) {
    rlcst_builder *builder = in->builder;
    bool empty = true;
    sequence_file file;
    rlcst_status status = sequence_file_open(&file, in->paths[number], in->content, &builder->sink, error);
    if (status == RLCST_OK)
        status = begin_file(in, number, file.place.numbered, error);
    while (status == RLCST_OK && (status = sequence_file_begin(&file, error)) == RLCST_OK && !file.ended) {
        empty = false;
        status = stream_record(in, &file, error);
    }
    if (status == RLCST_OK) {
        in->done += sequence_file_offset(&file);
        if (empty)
            status =
                FAIL(error, RLCST_ERROR_INPUT, "%s: the file is empty: it has no records", file.place.file);
    }
    sequence_file_close(&file);
    return status;
}

static bool hold_record(sequence_file *file, buffer *store, size_t limit) {
    size_t start = store->size;
    buffer_extend(store, sizeof(held_record));
    buffer_append(store, file->name.bytes, file->name.size + 1);
    while (file->in_record)
        if (store->failed || store->size > limit || sequence_file_letters(file, store, NULL) != RLCST_OK)
            return false;
    memcpy(store->bytes + start, &(held_record){file->place.line, file->length, file->mate},
           sizeof(held_record));
    return true;
}

static void hold_file(intake *in, size_t member, unsigned worker) {
    buffer *store = &in->reading.stores[worker];
    size_t number = in->reading.first + member, start = store->size;
    size_t limit = start + MOST_EXPANSION * in->sizes[number] + NAMES_ALLOWANCE;
    const warnings silent = {0};
    sequence_file file;
    bool whole = sequence_file_open(&file, in->paths[number], in->content, &silent, NULL) == RLCST_OK &&
                 !file.alignments;
    while (whole && !file.ended)
        whole =
            sequence_file_begin(&file, NULL) == RLCST_OK && (file.ended || hold_record(&file, store, limit));
    sequence_file_close(&file);
    store->size = whole ? store->size : start;
    in->reading.held[member] = (held_file){whole, worker, start, store->size};
}

static rlcst_status add_held_file(intake *in, size_t number, rlcst_error *error) {
    const held_file *held = &in->adding.held[number - in->adding.first];
    const uint8_t *bytes = in->adding.stores[held->worker].bytes;
    rlcst_status status = begin_file(in, number, false, error);
    for (size_t at = held->start; status == RLCST_OK && at < held->end;) {
        held_record record;
        memcpy(&record, bytes + at, sizeof record);
        const char *name = (const char *)bytes + at + sizeof record;
        at += sizeof record + strlen(name) + 1;
        in->builder->names.announced = record.mate;
        status = builder_begin_record(in->builder, name, record.line, error);
        if (status == RLCST_OK)
            status = builder_add_letters(in->builder, bytes + at, record.length, error);
        if (status == RLCST_OK)
            status = builder_end_record(in->builder, error);
        at += record.length;
    }
    in->done += in->sizes[number];
    return status == RLCST_OK ? report(in, 0, error) : status;
}

/* How many files from `first` on to read ahead. Two groups get at most a third of the budget's room, and the
 * front end the rest. */
static size_t group_size(const intake *in, size_t first, size_t count) {
    const job *work = &in->builder->work;
    if (work->threads == 1)
        return 0;
    uint64_t enough = min_u64((uint64_t)GROUP_BYTES_PER_THREAD * work->threads, GROUP_MOST_BYTES);
    uint64_t most = (budget_room(work) + in->charged) / 6 / MOST_EXPANSION, bytes = 0;
    size_t files = 0;
    for (; first + files < count && files < GROUP_MOST_FILES && bytes < enough; files++) {
        uint64_t size = in->sizes[first + files];
        if (size > SMALL_FILE || (bytes += size) > most)
            break;
    }
    return files;
}

/* A store keeps its memory for the next group, unless that is streamed. */
static void begin_group(intake *in, size_t first, size_t count) {
    buffer *stores = in->adding.stores;
    in->adding = in->reading;
    size_t files = group_size(in, first, count);
    in->reading = (file_group){first, max_u64(files, first < count), .stores = stores};
    for (unsigned worker = 0; worker < in->builder->work.threads; worker++) {
        stores[worker].size = 0;
        if (files <= 1)
            buffer_free(&stores[worker]);
    }
}

static bool charge_stores(intake *in) {
    job *work = &in->builder->work;
    uint64_t bytes = 0;
    for (unsigned worker = 0; worker < work->threads; worker++)
        bytes += in->adding.stores[worker].capacity + in->reading.stores[worker].capacity;
    budget_return(work, in->charged);
    in->charged = budget_take(work, bytes) ? bytes : 0;
    return in->charged == bytes;
}

static bool is_all_held(const file_group *group) {
    for (size_t i = 0; i < group->count; i++)
        if (!group->held[i].whole)
            return false;
    return true;
}

/* Leaves the group empty. */
static rlcst_status add_group(intake *in, rlcst_error *error) {
    file_group *group = &in->adding;
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < group->count; i++)
        status = (group->held[i].whole ? add_held_file : stream_file)(in, group->first + i, error);
    group->count = 0;
    return status;
}

/* Task 0 adds one group, and each other task reads a file of the next. */
static rlcst_status advance(void *context, size_t task, unsigned worker, rlcst_error *error) {
    if (task == 0)
        return add_group(context, error);
    hold_file(context, task - 1, worker);
    return RLCST_OK;
}

/* A missing file is reported now, and not after the hours that those before it may take. */
static rlcst_status measure_files(intake *in, size_t count, rlcst_error *error) {
    bool known = true;
    for (size_t i = 0; i < count; i++) {
        const char *path = in->paths[i];
        if (!path)
            return FAIL(error, RLCST_ERROR_ARGUMENT, "a path is NULL");
        if (in->genomes && in->genomes[i] && !*in->genomes[i])
            return FAIL(error, RLCST_ERROR_ARGUMENT, "%s: the name for its genome is empty",
                        file_title(path));
        struct stat about = {0};
        if (!file_is_standard_input(path) && stat(path, &about) != 0)
            return fail_opening(path, error);
        in->sizes[i] = S_ISREG(about.st_mode) ? (uint64_t)about.st_size : RLCST_NONE;
        known &= S_ISREG(about.st_mode);
        in->total = known ? in->total + in->sizes[i] : 0;
    }
    return RLCST_OK;
}

static rlcst_status add_all(intake *in, size_t count, rlcst_error *error) {
    rlcst_status status = measure_files(in, count, error);
    job *work = &in->builder->work;
    job_keep_threads(work);
    while (status == RLCST_OK && in->reading.first < count) {
        begin_group(in, in->reading.first + in->reading.count, count);
        if (!is_all_held(&in->adding)) /* reading ahead could take the descriptor that streaming needs */
            status = add_group(in, error);
        size_t read_ahead = in->reading.count > 1 ? in->reading.count : 0;
        if (status == RLCST_OK)
            status = job_run(work, work->threads, 1 + read_ahead, advance, in, error);
        if (status == RLCST_OK)
            status = job_status(work, charge_stores(in), error);
    }
    job_release_threads(work);
    return status;
}

rlcst_status rlcst_builder_add_named_files(rlcst_builder *builder, const char *const *paths,
                                           const char *const *genomes, size_t count, rlcst_error *error) {
    bool raw = builder->options.alphabet == RLCST_ALPHABET_BYTES;
    size_t threads = builder->work.threads;
    buffer *stores = memory_zeroed(2 * threads, sizeof *stores);
    intake in = {builder,
                 raw ? RLCST_CONTENT_BYTES : RLCST_CONTENT_SEQUENCES,
                 paths,
                 genomes,
                 .sizes = memory_array(count, sizeof *in.sizes),
                 .adding.stores = stores,
                 .reading.stores = stores ? stores + threads : NULL};
    rlcst_status status = builder_check_usable(builder, error);
    if (status == RLCST_OK)
        status = in.sizes && stores ? add_all(&in, count, error) : fail_memory(error);
    for (size_t i = 0; stores && i < 2 * threads; i++)
        buffer_free(&stores[i]);
    free(stores);
    budget_return(&builder->work, in.charged);
    free(in.sizes);
    buffer_free(&in.chunk);
    builder->spent = status != RLCST_OK;
    return status;
}

rlcst_status rlcst_builder_add_files(rlcst_builder *builder, const char *const *paths, size_t count,
                                     rlcst_error *error) {
    return rlcst_builder_add_named_files(builder, paths, NULL, count, error);
}

rlcst_status rlcst_builder_add_file(rlcst_builder *builder, const char *path, rlcst_error *error) {
    return rlcst_builder_add_files(builder, &path, 1, error);
}
