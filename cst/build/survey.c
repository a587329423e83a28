#include "cst/build/survey.h"

#include "cst/kinds/kinds.h"
#include "support/base/memory.h"
#include "support/io/byte_source.h"
#include "support/io/file_name.h"

rlcst_status survey_add_genome(survey *found, const char *file, const char *name, rlcst_error *error) {
    if (!selection_takes(&found->chosen, name))
        return RLCST_OK;
    input_place place = {.file = file};
    uint64_t earlier = name_table_find(&found->genomes.source_names, name, strlen(name));
    if (earlier != RLCST_NONE)
        return fail_genome_twice(place, name, catalog_file(&found->genomes, earlier), error);
    return catalog_add_source(&found->genomes, place, name, strlen(name), &found->sink, error);
}

static const char *given_name(const survey *found, size_t input) {
    return found->follow.inputs->genomes ? found->follow.inputs->genomes[input] : NULL;
}

static bool records_name_genomes(const rlcst_index *index) {
    const char *record = rlcst_record_name(index, 0), *genome = rlcst_genome_name(index, 0);
    size_t length = strlen(genome);
    return rlcst_genome_count(index) > 1 && !strncmp(record, genome, length) &&
           (!record[length] || pansn_prefix(record) == length);
}

static rlcst_status take_index(survey *found, size_t input, rlcst_index *index, rlcst_error *error) {
    const char *path = found->follow.inputs->paths.items[input];
    if (given_name(found, input))
        return FAIL_INPUT(
            error, (input_place){.file = path},
            "is an index, whose genomes keep their names; give it beside a list that is --named, not in it");
    rlcst_status status = follow_index(&found->follow, path, index, error);
    for (uint64_t genome = 0; status == RLCST_OK && genome < rlcst_genome_count(index); genome++)
        status = survey_add_genome(found, path, rlcst_genome_name(index, genome), error);
    size_t count = found->genomes.source_names.count;
    found->inputs[input] = (surveyed_input){true, count > found->indexed, RLCST_NONE};
    found->indexed = count;
    found->looks_ungrouped |= records_name_genomes(index);
    return status;
}

/* With --text any file is bytes, even an index. Only an index that was itself built so is taken for one. */
static rlcst_status look_for_index(survey *found, size_t input, bool raw, rlcst_error *error) {
    const char *path = found->follow.inputs->paths.items[input];
    struct stat about;
    if (file_is_standard_input(path))
        return RLCST_OK;
    if (stat(path, &about) != 0)
        return fail_opening(path, error);
    if (!rlcst_is_index_file(path))
        return RLCST_OK;
    rlcst_index *index;
    rlcst_status status = index_open_records(path, &index, raw ? NULL : error);
    if (raw && status == RLCST_ERROR_MEMORY)
        return fail_memory(error);
    if (raw && (status != RLCST_OK || index->alphabet != RLCST_ALPHABET_BYTES)) {
        warn_at(&found->sink, (input_place){.file = path}, "is %s, which --text takes as plain bytes",
                index ? "an index of sequences" : "an index that cannot be opened");
        status = RLCST_OK;
    } else if (status == RLCST_OK) {
        status = take_index(found, input, index, error);
    }
    rlcst_close(index);
    return status;
}

/* Files are named here as the builder would name them, so that a name does not depend on what is left out. */
static rlcst_status name_file(survey *found, size_t input, rlcst_error *error) {
    const char *path = found->follow.inputs->paths.items[input], *given = given_name(found, input);
    size_t length = given ? strlen(given) : 0;
    const char *name = given ? given : file_stem(path, &length);
    input_place place = {.file = file_title(path)};
    catalog *genomes = &found->genomes;
    uint64_t earlier = name_table_find(&genomes->source_names, name, length);
    if (earlier < found->indexed)
        return fail_genome_twice(place, name_table_get(&genomes->source_names, earlier),
                                 catalog_file(genomes, earlier), error);
    rlcst_status status = catalog_add_source(genomes, place, name, length, &found->sink, error);
    if (status != RLCST_OK)
        return status;
    /* Indexes are surveyed first, so a file takes the place of an index's genome that was excluded. */
    const char *genome = name_table_get(&genomes->source_names, genomes->current);
    bool replaces = selection_has_excluded(&found->chosen, genome);
    found->chosen.took_any |= replaces;
    found->inputs[input] =
        (surveyed_input){false, replaces || selection_takes(&found->chosen, genome), genomes->current};
    return RLCST_OK;
}

static rlcst_status take_file(survey *found, size_t input, rlcst_error *error) {
    found->inputs[input] = (surveyed_input){false, true, RLCST_NONE};
    rlcst_genome_per rule = found->follow.options.genome_per;
    const rlcst_inputs *inputs = found->follow.inputs;
    bool alone = inputs->paths.count == 1 && !inputs->vcf && !given_name(found, input);
    found->by_record = rule == RLCST_GENOME_PER_AUTO ? alone : rule != RLCST_GENOME_PER_FILE;
    rlcst_status status = found->by_record ? RLCST_OK : name_file(found, input, error);
    if (status == RLCST_OK && found->inputs[input].wanted)
        status = follow_check_file(&found->follow, inputs->paths.items[input], error);
    return status;
}

rlcst_status survey_inputs(survey *found, const rlcst_inputs *inputs, const rlcst_build_options *options,
                           rlcst_error *error) {
    size_t count = inputs->paths.count;
    *found = (survey){{inputs, .options = *options},
                      memory_zeroed(count, sizeof *found->inputs),
                      .sink = {.callback = options->warning, .context = options->context}};
    rlcst_status status = found->inputs
                              ? selection_init(&found->chosen, inputs->only.items, inputs->only.count,
                                               inputs->exclude.items, inputs->exclude.count, error)
                              : fail_memory(error);
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        status = look_for_index(found, i, options->alphabet == RLCST_ALPHABET_BYTES, error);
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        if (!found->inputs[i].is_index)
            status = take_file(found, i, error);
    return status;
}

void survey_free(survey *found) {
    free(found->inputs);
    selection_free(&found->chosen);
    catalog_free(&found->genomes);
}
