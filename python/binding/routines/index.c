/* Routines that read files, and that make, save, check and measure an index. */
#include "../routine.h"

typedef struct file_arguments {
    rlcst_open_options options;
    const char *path;
    patterns contents; /* of a file, in place of its path */
} file_arguments;

static const file_arguments file_defaults = {.options = RLCST_OPEN_OPTIONS_INIT};
static const field file_fields[] = {FIELD(file_arguments, path),
                                    FIELD(file_arguments, contents),
                                    OPTION(file_arguments, flags),
                                    OPTION(file_arguments, threads),
                                    {0}};

static rlcst_status run_open(work *own, void *arguments) {
    const file_arguments *given = arguments;
    const rlcst_pattern *contents = given->contents.items;
    return contents ? rlcst_open_memory(contents->letters, contents->length, &own->made, &own->error)
                    : rlcst_open_parts(given->path, &given->options, &own->made, &own->error);
}

static rlcst_status run_save(work *own, void *arguments) {
    return rlcst_save(own->index, ((file_arguments *)arguments)->path, &own->error);
}

static rlcst_status run_verify(work *own, void *arguments) {
    return rlcst_verify(own->index, ((file_arguments *)arguments)->options.threads, &own->error);
}

/* Sends the values as rows, and their names as letters with a NUL after each. */
static rlcst_status run_measures(work *own, void *arguments) {
    rlcst_measure_options options = RLCST_MEASURE_OPTIONS_INIT;
    options.threads = ((file_arguments *)arguments)->options.threads;
    REPORT_PROGRESS(own, options);
    uint64_t values[RLCST_MEASURE_COUNT];
    rlcst_status status = rlcst_measures(own->index, &options, RLCST_MEASURE_COUNT, values, &own->error);
    for (unsigned i = 0; status == RLCST_OK && i < RLCST_MEASURE_COUNT; i++) {
        const char *name = rlcst_measure_name(i);
        channel_send(&own->out, LANE_LETTERS, name, strlen(name) + 1);
        SEND_NUMBERS(&own->out, LANE_ROWS, values[i]);
    }
    return status;
}

/* A build is either of `inputs`, or of records in memory, which have `names`. */
typedef struct build_arguments {
    rlcst_build_options options;
    rlcst_inputs inputs;
    rlcst_strings genomes, names;
    patterns letters;
    const char *output;
} build_arguments;

#define INPUT(name) FIELD_AT(build_arguments, #name, inputs.name)

static const build_arguments build_defaults = {.options = RLCST_BUILD_OPTIONS_INIT,
                                               .inputs = RLCST_INPUTS_INIT};
static const field build_fields[] = {OPTION(build_arguments, kind),
                                     OPTION(build_arguments, alphabet),
                                     OPTION(build_arguments, genome_per),
                                     OPTION(build_arguments, front_end),
                                     OPTION(build_arguments, threads),
                                     OPTION(build_arguments, speed),
                                     OPTION(build_arguments, both_strands),
                                     OPTION(build_arguments, bidirectional),
                                     OPTION(build_arguments, strip_gaps),
                                     OPTION(build_arguments, max_memory),
                                     OPTION(build_arguments, tmp_dir),
                                     OPTION(build_arguments, lz_variant),
                                     OPTION(build_arguments, lz_skip),
                                     OPTION(build_arguments, lz_skip_given),
                                     FIELD(build_arguments, output),
                                     INPUT(paths),
                                     INPUT(reference),
                                     INPUT(vcf),
                                     INPUT(samples),
                                     INPUT(regions),
                                     INPUT(only),
                                     INPUT(exclude),
                                     INPUT(kind_given),
                                     INPUT(strands_given),
                                     FIELD(build_arguments, genomes),
                                     FIELD(build_arguments, names),
                                     FIELD(build_arguments, letters),
                                     {0}};

static rlcst_status add_records(work *own, const build_arguments *given, rlcst_builder **builder) {
    rlcst_status status = rlcst_builder_create(&given->options, builder, &own->error);
    for (size_t i = 0; status == RLCST_OK && i < given->names.count; i++)
        status = rlcst_builder_add_record(*builder, given->genomes.items[i], given->names.items[i],
                                          given->letters.items[i].letters, given->letters.items[i].length,
                                          &own->error);
    return status;
}

static rlcst_status run_build(work *own, void *arguments) {
    build_arguments *given = arguments;
    REPORT_PROGRESS(own, given->options);
    given->options.warning = channel_warn;
    given->inputs.genomes = given->genomes.items;
    rlcst_builder *builder = NULL;
    rlcst_status status = given->names.items ? add_records(own, given, &builder)
                                             : rlcst_builder_create_from(&given->inputs, &given->options,
                                                                         &builder, &own->error);
    if (status == RLCST_OK)
        status = given->output ? rlcst_builder_finish_file(builder, given->output, &own->made, &own->error)
                               : rlcst_builder_finish(builder, &own->made, &own->error);
    rlcst_builder_free(builder);
    return status;
}

typedef struct read_arguments {
    rlcst_reader_options options;
    const char *path;
} read_arguments;

static const read_arguments read_defaults = {.options = RLCST_READER_OPTIONS_INIT};
static const field read_fields[] = {
    FIELD(read_arguments, path), OPTION(read_arguments, content), OPTION(read_arguments, strip_gaps), {0}};

/* A record's letters follow its name. */
static rlcst_status run_read(work *own, void *arguments) {
    read_arguments *given = arguments;
    given->options.warning = channel_warn;
    given->options.context = &own->out;
    rlcst_reader *reader = NULL;
    const rlcst_sequence *record = NULL;
    rlcst_status status = rlcst_reader_open(given->path, &given->options, &reader, &own->error);
    while (status == RLCST_OK && (status = rlcst_reader_next(reader, &record, &own->error)) == RLCST_OK &&
           record) {
        channel_begin(&own->out);
        PUT_NUMBERS(&own->out, LANE_ROWS, strlen(record->name), record->length);
        channel_put(&own->out, LANE_LETTERS, record->name, strlen(record->name));
        channel_put(&own->out, LANE_LETTERS, record->letters, record->length);
        status = status_of_send(channel_commit(&own->out));
    }
    rlcst_reader_close(reader);
    return status;
}

typedef struct extract_arguments {
    uint64_t record, start, end;
} extract_arguments;

static const extract_arguments extract_defaults;
static const field extract_fields[] = {
    FIELD(extract_arguments, record), FIELD(extract_arguments, start), FIELD(extract_arguments, end), {0}};

static rlcst_status run_extract(work *own, void *arguments) {
    const extract_arguments *given = arguments;
    char piece[1 << 14];
    rlcst_status status = RLCST_OK;
    for (uint64_t at = given->start; status == RLCST_OK && at < given->end; at += sizeof piece) {
        size_t length = given->end - at < sizeof piece ? given->end - at : sizeof piece;
        status = rlcst_extract(own->index, given->record, at, length, piece, &own->error);
        if (status == RLCST_OK)
            status = status_of_send(channel_send(&own->out, LANE_LETTERS, piece, length));
    }
    return status;
}

const routine index_routines[] = {ROUTINE_WITH(open, file, false),
                                  ROUTINE_WITH(save, file, true),
                                  ROUTINE_WITH(verify, file, true),
                                  ROUTINE_WITH(measures, file, true),
                                  ROUTINE(build, false),
                                  ROUTINE(read, false),
                                  ROUTINE(extract, true),
                                  {0}};
