/* An index's records go into the plot first and in order, so that they have the same numbers in both. */
#include "apps/cli/commands/plot_sources.h"

#include "apps/cli/commands/min_genomes.h"
#include "apps/cli/commands/no_mums.h"
#include "apps/cli/input/load.h"
#include "apps/cli/input/no_matches.h"
#include "apps/cli/io/report.h"
#include "apps/cli/io/watch.h"
#include "support/base/memory.h"
#include "support/io/file_name.h"

#include <stdlib.h>

typedef struct collector {
    invocation *call;
    rlcst_plot *plot;
    rlcst_match_options options;
    uint64_t first_query; /* the plot's number for the first record of the batch */
    rlcst_status status;  /* why a callback stopped */
    rlcst_error error;
    match_outcome matches;
    rlcst_place *places; /* room for one in each genome */
} collector;

static rlcst_status outcome(const collector *own, rlcst_status status, rlcst_error *error) {
    return own->status == RLCST_OK ? status : FAIL(error, own->status, "%s", own->error.message);
}

static rlcst_status add_genome_of_file(rlcst_plot *plot, const char *path, rlcst_error *error) {
    size_t length = 0;
    const char *stem = path ? file_stem(path, &length) : "";
    char *name = strndup(stem, length);
    rlcst_status status = name ? rlcst_plot_add_genome(plot, name, error) : fail_memory(error);
    free(name);
    return status;
}

/* Puts the records in their own genomes if `genome` is RLCST_NONE. */
static rlcst_status add_records(rlcst_plot *plot, uint64_t genome, const rlcst_index *index,
                                rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (uint64_t i = 0; status == RLCST_OK && i < rlcst_record_count(index); i++)
        status = rlcst_plot_add_record(plot, genome == RLCST_NONE ? rlcst_record_genome(index, i) : genome,
                                       rlcst_record_name(index, i), rlcst_record_length(index, i), error);
    return status;
}

rlcst_status plot_records_of_file(invocation *call, rlcst_plot *plot, uint64_t genome, const char *path) {
    rlcst_status status = add_genome_of_file(plot, path, call->error);
    if (status != RLCST_OK || !path)
        return status;
    if (rlcst_is_index_file(path)) {
        rlcst_index *index = NULL;
        rlcst_open_options options = RLCST_OPEN_OPTIONS_INIT;
        options.unused_parts = RLCST_PART_ALL;
        status = watch_open_index(path, &options, &index, call->error);
        if (status == RLCST_OK)
            status = add_records(plot, genome, index, call->error);
        rlcst_close(index);
        return status;
    }
    rlcst_reader *reader = NULL;
    const rlcst_sequence *record = NULL;
    status = open_queries(call, path, &reader, call->error);
    while (status == RLCST_OK && (status = rlcst_reader_next(reader, &record, call->error)) == RLCST_OK &&
           record)
        status = rlcst_plot_add_record(plot, genome, record->name, record->length, call->error);
    rlcst_reader_close(reader);
    return status;
}

static int add_match(void *context, const rlcst_match *match) {
    collector *own = context;
    own->matches.found = true;
    rlcst_place query = {own->first_query + match->query, match->query_offset, false};
    own->status = rlcst_plot_add_match(own->plot, match->place, query, match->length, &own->error);
    return own->status != RLCST_OK;
}

static rlcst_status add_batch(void *context, const query_batch *batch, rlcst_error *error) {
    collector *own = context;
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < batch->count; i++)
        status = rlcst_plot_add_record(own->plot, 1, batch->names[i], batch->queries[i].length, error);
    own->options.threads = batch->threads;
    if (status == RLCST_OK)
        status = rlcst_matches(own->call->tree, batch->queries, batch->count, &own->options, add_match, own,
                               NULL, error);
    if (status == RLCST_OK)
        outcome_of_matches(&own->matches, own->call->tree, batch, &own->options);
    own->first_query += batch->count;
    return outcome(own, status, error);
}

rlcst_status plot_two_genomes(invocation *call, rlcst_plot *plot, rlcst_match_kind kind,
                              uint64_t min_length) {
    rlcst_status status = load_reference(call, RLCST_PART_SA | RLCST_PART_LCP);
    for (size_t i = 0; status == RLCST_OK && i < 2; i++)
        status = add_genome_of_file(plot, call->operands[i], call->error);
    if (status == RLCST_OK)
        status = add_records(plot, 0, call->index, call->error);
    if (status != RLCST_OK)
        return status;
    collector own = {.call = call, .plot = plot, .options = RLCST_MATCH_OPTIONS_INIT};
    own.first_query = rlcst_record_count(call->index);
    own.options.kind = kind;
    own.options.min_length = min_length;
    own.options.reverse = rlcst_alphabet_of(call->index) == RLCST_ALPHABET_DNA;
    own.options.max_memory = call->build.max_memory;
    status = for_each_query_batch(call, add_batch, &own);
    if (status == RLCST_OK)
        outcome_report(&own.matches);
    return status;
}

static int add_mum(void *context, const rlcst_mum *mum) {
    collector *own = context;
    own->matches.found = true;
    for (uint64_t i = 0; i < mum->count; i++)
        own->places[i] = mum->occurrences[i].place;
    own->status = rlcst_plot_add_multi_match(own->plot, own->places, mum->count, mum->length, &own->error);
    return own->status != RLCST_OK;
}

static bool is_repeated(rlcst_strings names, size_t nth) {
    for (size_t i = 0; i < nth; i++)
        if (!strcmp(names.items[i], names.items[nth]))
            return true;
    return false;
}

/* Genomes that are not shown must not decide which matches there are, so the others get an index of their
 * own. */
static rlcst_status keep_genomes(invocation *call, rlcst_strings names) {
    rlcst_build_options options = call->build;
    options.alphabet = rlcst_alphabet_of(call->index);
    rlcst_builder *builder = NULL;
    rlcst_index *kept = NULL;
    rlcst_status status = rlcst_builder_create(&options, &builder, call->error);
    for (size_t i = 0; status == RLCST_OK && i < names.count; i++) {
        uint64_t genome = rlcst_find_genome(call->index, names.items[i]);
        if (is_repeated(names, i))
            status = FAIL(call->error, RLCST_ERROR_ARGUMENT, "the genome '%.200s' is chosen twice",
                          names.items[i]);
        else if (genome == RLCST_NONE)
            status = FAIL(call->error, RLCST_ERROR_ARGUMENT,
                          "there is no genome '%.200s'; the first is called '%.200s'", names.items[i],
                          rlcst_genome_name(call->index, 0));
        else
            status = rlcst_builder_add_index(builder, call->index, genome, call->error);
    }
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, &kept, call->error);
    rlcst_builder_free(builder);
    if (status == RLCST_OK) {
        rlcst_close(call->index);
        call->index = kept;
        call->tree = NULL;
    }
    return status;
}

rlcst_status plot_multi_mums(invocation *call, rlcst_plot *plot, rlcst_strings genomes, uint64_t min_length,
                             const char *min_genomes) {
    rlcst_mum_options options = RLCST_MUM_OPTIONS_INIT;
    genome_quorum quorum;
    rlcst_status status = min_genomes_parse(min_genomes, &quorum, call->error);
    call->build.kind = RLCST_KIND_RECORDS; /* rlcst_mums decides what needs sorting */
    if (status == RLCST_OK)
        status = load_collection(call, call->operands, call->operand_count, 0);
    if (status == RLCST_OK && genomes.count > 0)
        status = keep_genomes(call, genomes);
    if (status == RLCST_OK)
        status = min_genomes_of(quorum, rlcst_genome_count(call->index), &options.min_genomes, call->error);
    for (uint64_t genome = 0; status == RLCST_OK && genome < rlcst_genome_count(call->index); genome++)
        status = rlcst_plot_add_genome(plot, rlcst_genome_name(call->index, genome), call->error);
    if (status == RLCST_OK)
        status = add_records(plot, RLCST_NONE, call->index, call->error);
    if (status != RLCST_OK)
        return status;
    collector own = {.call = call,
                     .plot = plot,
                     .places = memory_array(rlcst_genome_count(call->index), sizeof(rlcst_place))};
    if (!own.places)
        return fail_memory(call->error);
    options.min_length = min_length;
    options.threads = call->threads;
    options.max_memory = call->build.max_memory;
    options.progress = report_progress;
    status = outcome(&own, rlcst_mums(call->index, &options, add_mum, &own, call->error), call->error);
    free(own.places);
    if (status == RLCST_OK && !own.matches.found)
        warn_of_no_mums(call->index, &options);
    return status;
}
