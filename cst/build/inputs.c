/* rlcst_builder_create_from: surveys the inputs, and then gives each to the builder in its turn. */
#include "cst/build/builder.h"
#include "cst/build/haplotypes.h"
#include "cst/build/replay.h"
#include "cst/build/survey.h"
#include "cst/build/updates.h"
#include "cst/kinds/kinds.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/spill/budget.h"

static rlcst_status replay_file(rlcst_builder *builder, const replay *how, rlcst_index *index,
                                rlcst_error *error) {
    uint64_t size = index_letters_size(index);
    rlcst_status status = job_require_memory(&builder->work, size, "reading the letters of the index", error);
    if (status == RLCST_OK)
        status = job_status(&builder->work, budget_take(&builder->work, size), error);
    if (status != RLCST_OK)
        return status;
    status = index_attach_letters(index, error);
    if (status == RLCST_OK)
        status = replay_records(builder, how, error);
    else
        error_prefix(error, how->file);
    budget_return(&builder->work, size);
    return status;
}

/* One index is open at a time, and none while the new one is put together. */
static rlcst_status add_index(rlcst_builder *builder, survey *found, const char *path, rlcst_error *error) {
    rlcst_index *index = NULL;
    rlcst_status status = updates_note(&builder->indexes_read, path, error);
    if (status == RLCST_OK)
        status = index_open_records(path, &index, error);
    if (status == RLCST_OK)
        status = replay_file(builder, &(replay){index, path, .genomes = &found->chosen}, index, error);
    rlcst_close(index);
    return status;
}

static void warn_of_grouping(const rlcst_builder *builder, const survey *found, size_t first_record) {
    const catalog *names = &builder->names;
    if (!found->looks_ungrouped || builder->options.genome_per != RLCST_GENOME_PER_AUTO)
        return;
    for (size_t record = first_record + 1; record < names->count; record++) {
        if (names->records[record].source == names->records[record - 1].source) {
            warn_at(&builder->sink, (input_place){.file = catalog_place(names, record).file},
                    "all its records become one genome, although the index's genomes are named after "
                    "records; --genome-per says what is meant");
            return;
        }
    }
}

/* The sequence files [first, end) go in together, so that small ones are read side by side. */
static rlcst_status add_files(rlcst_builder *builder, survey *found, size_t first, size_t end,
                              rlcst_error *error) {
    const rlcst_inputs *inputs = found->follow.inputs;
    const char **paths = memory_array(end - first, 2 * sizeof *paths);
    if (!paths)
        return fail_memory(error);
    const char **genomes = paths + (end - first);
    size_t count = 0, first_record = builder->names.count;
    for (size_t i = first; i < end; i++) {
        uint64_t genome = found->inputs[i].genome;
        paths[count] = inputs->paths.items[i];
        genomes[count] = genome != RLCST_NONE ? name_table_get(&found->genomes.source_names, genome)
                         : inputs->genomes    ? inputs->genomes[i]
                                              : NULL;
        count += found->inputs[i].wanted;
    }
    builder->of_records = found->by_record ? &found->chosen : NULL;
    rlcst_status status = rlcst_builder_add_named_files(builder, paths, genomes, count, error);
    builder->of_records = NULL;
    free((void *)paths);
    if (status == RLCST_OK)
        warn_of_grouping(builder, found, first_record);
    return status;
}

static rlcst_status add_paths(rlcst_builder *builder, survey *found, rlcst_error *error) {
    rlcst_strings paths = found->follow.inputs->paths;
    rlcst_status status = RLCST_OK;
    for (size_t first = 0, end; status == RLCST_OK && first < paths.count; first = end) {
        for (end = first; end < paths.count && !found->inputs[end].is_index;)
            end++;
        if (end > first)
            status = add_files(builder, found, first, end, error);
        else if (found->inputs[end++].wanted)
            status = add_index(builder, found, paths.items[first], error);
    }
    return status;
}

static rlcst_status add_inputs(rlcst_builder *builder, survey *found, rlcst_error *error) {
    /* The alphabet is settled, but the builder goes on checking records against it as if it had chosen. */
    if (found->follow.checks_letters)
        builder->options.alphabet = RLCST_ALPHABET_AUTO;
    panel variants = {0};
    rlcst_status status =
        found->follow.inputs->vcf ? haplotypes_read(builder, found, &variants, error) : RLCST_OK;
    if (status == RLCST_OK && !found->by_record)
        status = selection_check(&found->chosen, error);
    if (status == RLCST_OK)
        status = add_paths(builder, found, error);
    if (status == RLCST_OK)
        status = selection_check(&found->chosen, error);
    if (status == RLCST_OK && found->follow.inputs->vcf)
        status = haplotypes_add(builder, &found->chosen, &variants, error);
    panel_free(&variants);
    return status;
}

static const char *fault_of(const rlcst_inputs *inputs) {
    const rlcst_strings lists[] = {inputs->paths, inputs->samples, inputs->regions};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list].count; i++)
            if (!lists[list].items || !lists[list].items[i])
                return "a path, a sample or a region is NULL";
    if (!inputs->vcf != !inputs->reference)
        return "--vcf and --reference need each other";
    if (!inputs->vcf && (inputs->samples.items || inputs->regions.items))
        return "--samples and --region apply only to --vcf";
    return NULL;
}

rlcst_status rlcst_builder_create_from(const rlcst_inputs *inputs, const rlcst_build_options *options,
                                       rlcst_builder **builder, rlcst_error *error) {
    *builder = NULL;
    rlcst_inputs own = RLCST_INPUTS_INIT;
    rlcst_build_options given = RLCST_BUILD_OPTIONS_INIT;
    rlcst_status status = options_adopt(&own, inputs, error);
    if (status == RLCST_OK)
        status = options_adopt(&given, options, error);
    if (status != RLCST_OK)
        return status;
    const char *fault = fault_of(&own);
    if (fault)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "%s", fault);
    survey found;
    status = survey_inputs(&found, &own, &given, error);
    if (status == RLCST_OK)
        status = rlcst_builder_create(&found.follow.options, builder, error);
    if (status == RLCST_OK)
        status = add_inputs(*builder, &found, error);
    survey_free(&found);
    if (status != RLCST_OK) {
        rlcst_builder_free(*builder);
        *builder = NULL;
    }
    return status;
}
