/* The builder: records go to the catalog, and their letters through folding into the front end. Unless the
 * alphabet is given, the first letters wait until they have shown which it is. */
#include "cst/build/builder.h"

#include "cst/build/assemble.h"
#include "support/base/memory.h"
#include "support/base/options.h"
#include "support/spill/file.h"

#include <inttypes.h>

enum { SAMPLE_SIZE = 64 << 10, PROGRESS_STEP = 1 << 20 };

static const char *fault_of(const rlcst_build_options *options) {
    if (!rlcst_kind_name(options->kind) && options->kind != RLCST_KIND_RECORDS)
        return "unknown kind of index";
    if ((unsigned)options->alphabet > RLCST_ALPHABET_BYTES)
        return "unknown alphabet";
    if ((unsigned)options->genome_per > RLCST_GENOME_PER_PANSN)
        return "unknown rule for genomes";
    if ((unsigned)options->front_end > RLCST_FRONT_END_PARSE)
        return "unknown front end";
    if (options->speed > FASTEST_SPEED)
        return "the speed is at most 9";
    if ((unsigned)options->lz_variant > RLCST_LZ_BIDIRECTIONAL)
        return "unknown variant of the kind lz";
    if (options->lz_skip > RLCST_LZ_MAX_SKIP)
        return "the skip is at most 1048576";
    if (options->kind != RLCST_KIND_LZ && (options->lz_variant || options->lz_skip || options->lz_skip_given))
        return "--lz-variant and --lz-skip apply only to --kind lz";
    if (options->one_off_parts & ~(unsigned)RLCST_PART_ALL)
        return "unknown part of a tree";
    if (options->bidirectional && options->kind != RLCST_KIND_TREE && options->kind != RLCST_KIND_RUNS)
        return "only the kinds tree and runs can be bidirectional";
    if (options->bidirectional && options->one_off_parts && !(options->one_off_parts & RLCST_PART_TEXT))
        return "a bidirectional index needs its text";
    if (options->both_strands && options->alphabet > RLCST_ALPHABET_DNA)
        return "only DNA has two strands";
    if (options->strip_gaps && options->alphabet == RLCST_ALPHABET_BYTES)
        return "raw bytes have no gaps to strip";
    return NULL;
}

/* A folder that was named is tried at once, and not after hours when memory first runs short. */
static rlcst_status adopt_folder(rlcst_builder *builder, rlcst_error *error) {
    const char *given = builder->options.tmp_dir;
    if (!given)
        return RLCST_OK;
    buffer_append(&builder->folder, given, strlen(given) + 1);
    builder->options.tmp_dir = builder->work.folder = (const char *)builder->folder.bytes;
    return builder->folder.failed ? fail_memory(error)
                                  : job_status(&builder->work, spill_file_try(&builder->work), error);
}

rlcst_status rlcst_builder_create(const rlcst_build_options *options, rlcst_builder **builder,
                                  rlcst_error *error) {
    *builder = NULL;
    rlcst_build_options chosen = RLCST_BUILD_OPTIONS_INIT;
    rlcst_status status = options_adopt(&chosen, options, error);
    if (status != RLCST_OK)
        return status;
    const char *fault = fault_of(&chosen);
    if (fault)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "%s", fault);
    if (chosen.max_memory && chosen.max_memory < RLCST_LEAST_MEMORY)
        return FAIL(error, RLCST_ERROR_MEMORY,
                    "a build needs about %dM of memory at the least, but the limit is %" PRIu64 "M",
                    RLCST_LEAST_MEMORY >> 20, chosen.max_memory >> 20);
    rlcst_builder *created = memory_zeroed(1, sizeof *created);
    if (!created)
        return fail_memory(error);
    created->options = chosen;
    job_init_with(&created->work, chosen.threads, chosen.max_memory, chosen.progress, chosen.context);
    /* The allocator keeps some of what each thread has freed. */
    enum { UNCOUNTED_SHARE = 16 };
    created->work.held += chosen.max_memory / UNCOUNTED_SHARE;
    bool is_partial = chosen.one_off_parts && chosen.kind == RLCST_KIND_TREE;
    unsigned parts = (is_partial ? chosen.one_off_parts : RLCST_PART_ALL) | INDEX_BWT;
    created->source = (index_source){&created->options, &created->work,
                                     .parts = chosen.one_off_parts ? parts : INDEX_WHOLE};
    created->sink = (warnings){.callback = chosen.warning, .context = chosen.context};
    created->fold =
        (folding){chosen.alphabet, chosen.both_strands, &created->work, .side = &created->section.side};
    status = adopt_folder(created, error);
    if (chosen.kind == RLCST_KIND_RECORDS)
        created->fold.unsorted = &created->unsorted;
    else if (status == RLCST_OK)
        status = front_end_create(chosen.front_end, &created->work, &created->fold.text, error);
    if (status == RLCST_OK)
        *builder = created;
    else
        rlcst_builder_free(created);
    return status;
}

rlcst_status builder_check_usable(const rlcst_builder *builder, rlcst_error *error) {
    return builder->spent ? FAIL(error, RLCST_ERROR_ARGUMENT, "the builder has already finished or failed")
                          : RLCST_OK;
}

/* Counts against the budget what the records take now, or will once the index is open. They cannot go to
 * disk, so a great many of them are the one input that a budget can be too small for. */
static rlcst_status charge_memory(rlcst_builder *builder, rlcst_error *error) {
    enum { PER_RECORD = 128, PER_SEGMENT = 56, COPIES_OF_NAMES = 4 };
    enum { CHARGE_STEP = 64 << 10, LITTLE = 4 << 20 };
    const catalog *names = &builder->names;
    uint64_t bytes = PER_RECORD * names->count + COPIES_OF_NAMES * names->words.text.size +
                     names->files.size + PER_SEGMENT * builder->fold.segments +
                     side_tables_memory(&builder->section.side);
    if (bytes < builder->source.records_memory + CHARGE_STEP)
        return RLCST_OK;
    if (!budget_take(&builder->work, bytes - builder->source.records_memory))
        return job_status(&builder->work, false, error);
    builder->source.records_memory = bytes;
    return bytes > LITTLE && JOB_FIRST_HELD + bytes > job_budget(&builder->work)
               ? job_refuse_memory(&builder->work, 0, "just listing the records read so far", error)
               : RLCST_OK;
}

static rlcst_status check_alphabet(const rlcst_builder *builder, size_t record, rlcst_error *error) {
    const census *counts = &builder->fold.record;
    bool dna = builder->fold.alphabet == RLCST_ALPHABET_DNA;
    if (builder->options.alphabet != RLCST_ALPHABET_AUTO ||
        builder->names.sources[builder->names.records[record].source].indexed ||
        !(dna ? census_proves_protein(counts) : census_proves_dna(counts)))
        return RLCST_OK;
    return FAIL_INPUT(error, catalog_place(&builder->names, record),
                      "DNA is mixed with protein: record '%.*s' looks like %s, unlike others; "
                      "--literal or --dna takes them all as one kind",
                      NAME_SHOWN, catalog_word(&builder->names, record), dna ? "protein" : "DNA");
}

static rlcst_status finish_folding(rlcst_builder *builder, size_t record, rlcst_error *error) {
    rlcst_status status = check_alphabet(builder, record, error);
    if (status != RLCST_OK)
        return status;
    input_place place = catalog_place(&builder->names, record);
    const char *name = catalog_word(&builder->names, record);
    const census *counts = &builder->fold.record;
    if (!*name && warn_wanted(&builder->sink))
        warn_at(&builder->sink, place, "the record has no name");
    if (builder->names.records[record].length == 0)
        warn_empty_record(&builder->sink, place, name);
    if (counts->gaps)
        warn_gaps(&builder->sink, place, name);
    builder->all.bases += counts->bases;
    builder->all.ambiguous += counts->ambiguous;
    builder->all.amino += counts->amino;
    return folding_end_record(&builder->fold, error);
}

static rlcst_alphabet alphabet_of_sample(const buffer *sample) {
    census counts = {0};
    for (size_t i = 0; i < sample->size; i++)
        census_add(&counts, sample->bytes[i], 1);
    return census_suggests_protein(&counts) ? RLCST_ALPHABET_LITERAL : RLCST_ALPHABET_DNA;
}

/* Chooses the alphabet, and folds the letters that have waited for it. */
static rlcst_status settle_alphabet(rlcst_builder *builder, rlcst_error *error) {
    const catalog *names = &builder->names;
    builder->fold.alphabet = alphabet_of_sample(&builder->sample);
    if (builder->options.both_strands && builder->fold.alphabet != RLCST_ALPHABET_DNA)
        return FAIL_INPUT(error, catalog_place(names, 0),
                          "the input looks like protein, which has no second strand; --dna takes it as DNA");
    rlcst_status status = RLCST_OK;
    for (size_t record = 0, done = 0; status == RLCST_OK && record < names->count; record++) {
        size_t length = names->records[record].length;
        if (length)
            status = folding_add(&builder->fold, builder->sample.bytes + done, length, error);
        done += length;
        if (status == RLCST_OK && (record + 1 < names->count || !builder->in_record))
            status = finish_folding(builder, record, error);
    }
    buffer_free(&builder->sample);
    return status;
}

rlcst_status builder_end_record(rlcst_builder *builder, rlcst_error *error) {
    bool folding_it = builder->in_record && builder->fold.alphabet != RLCST_ALPHABET_AUTO;
    builder->in_record = false;
    return folding_it ? finish_folding(builder, builder->names.count - 1, error) : RLCST_OK;
}

rlcst_status builder_begin_record(rlcst_builder *builder, const char *name, uint64_t line,
                                  rlcst_error *error) {
    rlcst_status status = builder_end_record(builder, error);
    if (builder->of_records &&
        !selection_takes_record(builder->of_records, name, builder->options.genome_per))
        return status;
    if (status == RLCST_OK)
        status = catalog_add_record(&builder->names, name, line, builder->options.genome_per, &builder->sink,
                                    error);
    builder->in_record = status == RLCST_OK;
    return status == RLCST_OK ? charge_memory(builder, error) : status;
}

/* `more` letters give at most as many symbols a strand, and one terminator besides. */
static rlcst_status check_length(const rlcst_builder *builder, uint64_t more, rlcst_error *error) {
    const folding *fold = &builder->fold;
    uint64_t used = max_u64(fold->letters, fold->symbols + fold->held_earlier.count + fold->held.size) +
                    builder->sample.size;
    uint64_t most = builder->work.most.symbols;
    if (more < most && used + ((more + 1) << fold->both_strands) <= most)
        return RLCST_OK;
    return FAIL_AT(error, RLCST_ERROR_LIMIT, catalog_place(&builder->names, builder->names.count - 1),
                   "the collection is past the limit of %" PRIu64 " symbols", most);
}

static rlcst_status keep_letters(rlcst_builder *builder, const uint8_t *letters, size_t length,
                                 rlcst_error *error) {
    catalog_record *record = &builder->names.records[builder->names.count - 1];
    size_t sampled = 0;
    if (builder->fold.alphabet == RLCST_ALPHABET_AUTO) {
        sampled = min_u64(length, SAMPLE_SIZE - builder->sample.size);
        buffer_append(&builder->sample, letters, sampled);
        if (builder->sample.failed)
            return fail_memory(error);
        record->length += sampled;
        if (builder->sample.size < SAMPLE_SIZE)
            return RLCST_OK;
        rlcst_status status = settle_alphabet(builder, error);
        if (status != RLCST_OK)
            return status;
    }
    record->length += length - sampled;
    return folding_add(&builder->fold, letters + sampled, length - sampled, error);
}

rlcst_status builder_add_letters(rlcst_builder *builder, const uint8_t *letters, size_t length,
                                 rlcst_error *error) {
    if (!builder->in_record)
        return RLCST_OK;
    rlcst_status status = check_length(builder, length, error);
    for (size_t start = 0, end; status == RLCST_OK && start < length; start = end + 1) {
        for (end = builder->options.strip_gaps ? start : length; end < length && !is_gap(letters[end]);)
            end++;
        status = keep_letters(builder, letters + start, end - start, error);
    }
    return status == RLCST_OK ? charge_memory(builder, error) : status;
}

rlcst_status builder_begin_named(rlcst_builder *builder, const char *genome, const char *name,
                                 rlcst_error *error) {
    input_place place = {NULL, builder->names.count + 1, true};
    buffer *last = &builder->memory_genome;
    if (!genome || !last->size || strcmp((const char *)last->bytes, genome) != 0) {
        last->size = 0;
        if (genome)
            buffer_append(last, genome, strlen(genome) + 1);
        const char *source = genome ? genome : name;
        rlcst_status status = last->failed ? fail_memory(error)
                                           : catalog_add_source(&builder->names, place, source,
                                                                strlen(source), &builder->sink, error);
        if (status != RLCST_OK)
            return status;
    }
    return builder_begin_record(builder, name, place.line, error);
}

rlcst_status rlcst_builder_add_record(rlcst_builder *builder, const char *genome, const char *name,
                                      const char *letters, size_t length, rlcst_error *error) {
    rlcst_status status = builder_check_usable(builder, error);
    if (status == RLCST_OK && (!name || (!letters && length)))
        status = FAIL(error, RLCST_ERROR_ARGUMENT, "a record's name or letters are NULL");
    if (status == RLCST_OK)
        status = builder_begin_named(builder, genome, name, error);
    if (status == RLCST_OK)
        status = check_length(builder, length, error);
    for (size_t done = 0, count; status == RLCST_OK && done < length; done += count) {
        count = min_u64(length - done, PROGRESS_STEP);
        status = builder_add_letters(builder, (const uint8_t *)letters + done, count, error);
        if (status == RLCST_OK)
            status = job_progress(&builder->work, "reading", builder->fold.letters + builder->sample.size, 0,
                                  error);
    }
    if (status == RLCST_OK)
        status = builder_end_record(builder, error);
    builder->spent = status != RLCST_OK;
    return status;
}

static rlcst_status check_collection(const rlcst_builder *builder, rlcst_error *error) {
    if (!builder->names.count)
        return FAIL(error, RLCST_ERROR_INPUT, "there are no records to index");
    input_place first = {.file = catalog_place(&builder->names, 0).file};
    const char *others =
        builder->names.source_names.count > 1 && first.file ? ", here or in the other files" : "";
    if (!builder->fold.letters)
        return FAIL_INPUT(error, first, "no record has any letters%s", others);
    if (!builder->fold.symbols)
        return FAIL_INPUT(error, first, "no record has an A, C, G or T%s; --literal indexes every letter",
                          others);
    if (builder->options.alphabet == RLCST_ALPHABET_AUTO && builder->fold.alphabet == RLCST_ALPHABET_DNA &&
        !census_is_mostly_bases(&builder->all))
        warn_at(
            &builder->sink, (input_place){0},
            "the input is taken for DNA, so its many ambiguity codes match nothing; --literal matches them");
    return RLCST_OK;
}

/* Frees all that served only to take in records. */
static void release_input(rlcst_builder *builder) {
    catalog_free(&builder->names);
    records_section_free(&builder->section);
    folding_free(&builder->fold);
    buffer_free(&builder->sample);
    buffer_free(&builder->memory_genome);
}

rlcst_status builder_finish(rlcst_builder *builder, rlcst_index **index, rlcst_error *error) {
    *index = NULL;
    rlcst_status status = builder_check_usable(builder, error);
    builder->spent = true;
    if (status == RLCST_OK && builder->fold.alphabet == RLCST_ALPHABET_AUTO)
        status = settle_alphabet(builder, error);
    if (status == RLCST_OK)
        status = charge_memory(builder, error);
    if (status == RLCST_OK)
        status = check_collection(builder, error);
    rlcst_build_options *settled = &builder->options;
    settled->alphabet = builder->fold.alphabet;
    if (status == RLCST_OK)
        status = catalog_write(&builder->names, settled->genome_per, &builder->section, error);
    builder->source.qualified = builder->names.collide;
    buffer records = {0};
    if (status == RLCST_OK)
        status = records_section_pack(&builder->section, settled->one_off_parts != 0, &records, error);
    release_input(builder);
    budget_return(&builder->work, builder->source.records_memory);
    if (status == RLCST_OK && builder->fold.unsorted)
        status = kind_records_assemble(settled, &builder->unsorted, &records, builder->source.qualified,
                                       index, error);
    else if (status == RLCST_OK)
        status = index_assemble(&builder->source, builder->fold.text, &records, index, error);
    buffer_free(&records);
    return status;
}

void rlcst_builder_free(rlcst_builder *builder) {
    if (!builder)
        return;
    release_input(builder);
    front_end_free(builder->fold.text);
    buffer_free(&builder->unsorted.symbols);
    buffer_free(&builder->folder);
    buffer_free(&builder->indexes_read);
    free(builder);
}
