#include "apps/cli/input/load.h"

#include "apps/cli/input/piped.h"
#include "apps/cli/io/clash.h"
#include "apps/cli/io/report.h"
#include "apps/cli/io/watch.h"
#include "support/io/file_name.h"
#include "support/sequence/file_list.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

static bool starts_as_index(const buffer *start) {
    rlcst_index *index;
    rlcst_status status = rlcst_open_memory(start->bytes, start->size, &index, NULL);
    rlcst_close(index);
    return status != RLCST_ERROR_NOT_INDEX;
}

/* A stream that holds something else is given up after its first chunk. */
static void read_stream(FILE *stream, buffer *whole) {
    char chunk[1 << 16];
    size_t size;
    do {
        size = fread(chunk, 1, sizeof chunk, stream);
        buffer_append(whole, chunk, size);
    } while (size == sizeof chunk && !whole->failed && (whole->size > size || starts_as_index(whole)));
}

/* A pipe cannot be mapped, so it is read whole. */
static rlcst_status open_stream(FILE *stream, const char *name, rlcst_index **index, rlcst_error *error) {
    buffer whole = {0};
    read_stream(stream, &whole);
    rlcst_status status;
    if (ferror(stream))
        status = fail_errno(error, name, "read", errno);
    else if (whole.failed)
        status = fail_memory(error);
    else if ((status = rlcst_open_memory(whole.bytes, whole.size, index, error)) != RLCST_OK)
        error_prefix(error, name);
    buffer_free(&whole);
    return status;
}

static rlcst_status open_index(const char *path, const rlcst_open_options *options, rlcst_index **index,
                               rlcst_error *error) {
    if (file_is_standard_input(path))
        return open_stream(stdin, file_title(path), index, error);
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISFIFO(file.st_mode))
        return watch_open_index(path, options, index, error);
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return fail_errno(error, path, "open", errno);
    rlcst_status status = open_stream(stream, path, index, error);
    fclose(stream);
    return status;
}

rlcst_status load_index(invocation *call, const char *path) {
    rlcst_open_options options = RLCST_OPEN_OPTIONS_INIT;
    options.threads = call->threads;
    options.unused_parts = call->unused_parts;
    rlcst_status status = open_index(path, &options, &call->index, call->error);
    if (status == RLCST_ERROR_NOT_INDEX)
        return FAIL(call->error, status,
                    "%s; make one from sequence files with 'rlcst build -o INDEX FILE...'",
                    call->error->message);
    if (status == RLCST_OK)
        call->tree = rlcst_tree_of(call->index);
    return status;
}

static rlcst_status require_tree(const invocation *call, const char *path) {
    if (call->tree)
        return RLCST_OK;
    return FAIL(call->error, RLCST_ERROR_UNSUPPORTED,
                "%s: an index of kind '%s' has no suffix tree, which this command needs; make one with "
                "'rlcst build --kind tree -o INDEX FILE...'",
                path, rlcst_kind_name(rlcst_kind_of(call->index)));
}

static rlcst_status gather_files(const invocation *call, const char *const *paths, size_t count,
                                 file_list *files) {
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        status = file_list_add(files, paths[i], call->error);
    return status == RLCST_OK && call->list ? file_list_read(files, call->list, call->error) : status;
}

/* With --text any file is input, and only an index that was itself built so is taken for one. */
static bool stands_for_genomes(const invocation *call, const char *path) {
    if (file_is_standard_input(path) || !rlcst_is_index_file(path))
        return false;
    if (call->build.alphabet != RLCST_ALPHABET_BYTES)
        return true;
    rlcst_index *index;
    bool raw = rlcst_open(path, &index, NULL) == RLCST_OK && rlcst_alphabet_of(index) == RLCST_ALPHABET_BYTES;
    rlcst_close(index);
    return raw;
}

/* An index may be replaced by one that holds its genomes. No other input may be the output. */
static rlcst_status check_files(const invocation *call, const file_list *files, bool takes_indexes) {
    enum { MOST_WATCHED = 100 }; /* each takes a descriptor, and there may be thousands of shards */
    rlcst_status status = RLCST_OK;
    for (size_t i = 0, indexes = 0; status == RLCST_OK && i < files->count; i++) {
        const char *path = files->paths[i];
        if (!stands_for_genomes(call, path)) {
            status = clash_check(&path, 1, call->error);
            continue;
        }
        if (!takes_indexes)
            return FAIL(call->error, RLCST_ERROR_INPUT,
                        "%s: is an index, where a sequence file is expected; 'rlcst build' makes one index "
                        "of several inputs",
                        path);
        if (indexes++ < MOST_WATCHED)
            status = watch_file(path, call->error);
    }
    return status;
}

rlcst_status load_sequences(invocation *call, const char *const *paths, size_t count,
                            const rlcst_inputs *more, const char *destination) {
    file_list files = {.named = call->named};
    rlcst_builder *builder = NULL;
    rlcst_status status = gather_files(call, paths, count, &files);
    if (status == RLCST_OK)
        status = check_files(call, &files, more != NULL);
    rlcst_inputs inputs = more ? *more : (rlcst_inputs)RLCST_INPUTS_INIT;
    inputs.paths = (rlcst_strings){(const char *const *)files.paths, files.count};
    inputs.genomes = (const char *const *)files.names;
    if (status == RLCST_OK)
        status = rlcst_builder_create_from(&inputs, &call->build, &builder, call->error);
    if (status == RLCST_OK)
        status = destination ? rlcst_builder_finish_file(builder, destination, &call->index, call->error)
                             : rlcst_builder_finish(builder, &call->index, call->error);
    if (status == RLCST_OK)
        call->tree = rlcst_tree_of(call->index);
    rlcst_builder_free(builder);
    file_list_free(&files);
    report_clear();
    return status;
}

rlcst_status load_collection(invocation *call, const char *const *paths, size_t count, unsigned parts) {
    if (count != 1 || call->list || !rlcst_is_index_file(paths[0])) {
        call->build.one_off_parts = parts;
        return load_sequences(call, paths, count, NULL, NULL);
    }
    if (call->reading_option)
        return FAIL(call->error, RLCST_ERROR_ARGUMENT,
                    "%s: is an index, and --%s applies only to sequence files; give it to 'rlcst build'",
                    paths[0], call->reading_option);
    return load_index(call, paths[0]);
}

rlcst_status load_input(invocation *call, const char *const *paths, size_t count, unsigned parts) {
    rlcst_status status = load_collection(call, paths, count, parts);
    return status == RLCST_OK ? require_tree(call, count ? paths[0] : call->list) : status;
}

rlcst_status load_searched(invocation *call, unsigned parts) {
    if (!call->reading_option && piped_is_index(call->operands[0]))
        return load_index(call, call->operands[0]);
    return load_collection(call, call->operands, 1, parts);
}
