/* Fails each allocation of an operation in turn. The operation must then report RLCST_ERROR_MEMORY or give
 * its usual answer all the same, and leak nothing. */
#include "cst/build/builder.h"
#include "support/sequence/file_list.h"
#include "tests/support/allocation.h"
#include "tests/support/indexing.h"
#include "tests/support/packing.h"

#include <htslib/hts_log.h>
#include <stdio.h>
#include <unistd.h>

/* What an operation works on, and a digest of its answer. */
typedef struct trial {
    const char *name;
    rlcst_build_options options;
    const sample *records;
    const char *paths[3];
    const rlcst_index *index;
    unsigned variant;
    bool has_no_room; /* a build finds its budget used up */
    uint64_t answer;
    rlcst_error error;
} trial;

static int digest(void *context, uint64_t value) {
    trial *tried = context;
    tried->answer = mix_u64(tried->answer + value + 1);
    return 0;
}

/* A build makes thousands of allocations, most of them in the same few places for each pass over a list. Of
 * those it is enough to fail an even sample. */
enum { MOST_FAILURES = 600 };

static void fail_each_allocation(rlcst_status (*operation)(trial *), trial tried) {
    uint64_t usual = 0, errors = 0, allocations = 0, failures = 0;
    for (unsigned failing = 0; failing <= allocations;
         failing += 1 + (unsigned)(allocations / MOST_FAILURES)) {
        failures += failing > 0;
        tried.answer = 0;
        tried.error = (rlcst_error){0};
        allocation_watch(failing);
        rlcst_status status = operation(&tried);
        allocation_report seen = allocation_end_watch();
        allocations = max_u64(allocations, seen.count);
        usual = failing ? usual : tried.answer;
        errors += status != RLCST_OK;
        bool reported = status == RLCST_ERROR_MEMORY && tried.error.status == status && *tried.error.message;
        const char *fault = seen.leaked ? "a leak" : NULL;
        if (status == RLCST_OK ? tried.answer != usual : !failing || !reported)
            fault = status == RLCST_OK ? "a wrong answer" : "a wrong error";
        if (fault)
            fail_msg("%s, kind %d, variant %u, allocation %u: %s (%s)", tried.name, (int)tried.options.kind,
                     tried.variant, failing, fault, tried.error.message);
    }
    /* Few allocations have a fallback, so a sweep with few errors has not reached them all. */
    assert_true(usual != 0 && 2 * errors >= failures);
}

/* Digests what the index holds, and closes it. */
static rlcst_status digest_index(trial *tried, rlcst_index *index, rlcst_status status) {
    if (status != RLCST_OK) {
        require(!index);
        return status;
    }
    digest(tried, rlcst_size(index) + rlcst_run_count(index) + rlcst_count(index, "ac", 2));
    for (uint64_t record = 0; status == RLCST_OK && record < rlcst_record_count(index); record++) {
        uint64_t letters = 0;
        status = rlcst_extract(index, record, 0, min_u64(rlcst_record_length(index, record), sizeof letters),
                               (char *)&letters, &tried->error);
        digest(tried, letters);
    }
    rlcst_close(index);
    return status;
}

static rlcst_status build(trial *tried) {
    rlcst_builder *builder;
    rlcst_index *index = NULL;
    rlcst_status status = rlcst_builder_create(&tried->options, &builder, &tried->error);
    if (status == RLCST_OK && tried->has_no_room)
        builder->work.held = job_budget(&builder->work);
    for (size_t i = 0; tried->records && status == RLCST_OK && i < tried->records->count; i++) {
        char genome[] = {(char)('a' + i / 2), 0}, name[] = {(char)('a' + i % 2), 0};
        const sample_record *record = &tried->records->records[i];
        status =
            rlcst_builder_add_record(builder, genome, name, record->letters, record->length, &tried->error);
    }
    if (status == RLCST_OK && !tried->records)
        status = rlcst_builder_add_files(builder, tried->paths, COUNT_OF(tried->paths), &tried->error);
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, &index, &tried->error);
    rlcst_builder_free(builder);
    return digest_index(tried, index, status);
}

static trial trial_of(const char *name, rlcst_kind kind) {
    trial made = {.name = name, .options = RLCST_BUILD_OPTIONS_INIT};
    made.options.kind = kind;
    made.options.threads = 1;
    return made;
}

static void building_from_memory(void **state) {
    for (rlcst_kind kind = RLCST_KIND_TREE; kind <= RLCST_KIND_FM; kind++) {
        trial tried = trial_of("build", kind);
        tried.records = *state;
        tried.options.front_end = RLCST_FRONT_END_SORT;
        fail_each_allocation(build, tried);
        tried.variant = 1;
        tried.options.front_end = RLCST_FRONT_END_PARSE;
        tried.options.both_strands = true;
        tried.options.bidirectional = kind <= RLCST_KIND_RUNS;
        tried.options.threads = 2;
        fail_each_allocation(build, tried);
    }
    trial full = trial_of("build with a grid", RLCST_KIND_LZ);
    full.records = *state;
    full.options.lz_variant = RLCST_LZ_FULL;
    fail_each_allocation(build, full);
    trial on_disk = trial_of("build on disk", RLCST_KIND_FM);
    on_disk.records = *state;
    on_disk.has_no_room = true;
    fail_each_allocation(build, on_disk);
    trial tried = trial_of("one-off build", RLCST_KIND_TREE);
    tried.records = *state;
    tried.options.one_off_parts = RLCST_PART_ALL;
    fail_each_allocation(build, tried);
    tried.options.kind = RLCST_KIND_RECORDS;
    fail_each_allocation(build, tried);
}

/* Arrays grow and grammars take several rounds only on more text than the other tests have. */
static void building_with_growing_arrays(void **state) {
    (void)state;
    enum { MUTATED_TANDEMS = 5, COPIES_WITH_HOLES = 8 };
    for (unsigned variant = 0; variant < 2; variant++) {
        sample records = sample_make(variant ? MUTATED_TANDEMS : COPIES_WITH_HOLES, 4000);
        trial tried = trial_of("larger build", RLCST_KIND_TREE);
        tried.records = &records;
        tried.variant = variant;
        tried.options.front_end = RLCST_FRONT_END_PARSE;
        fail_each_allocation(build, tried);
        sample_free(&records);
    }
}

static memory_file packed_file(packing method, const char *text, size_t size) {
    buffer bytes = {0};
    pack(method, text, size, &bytes);
    memory_file file = memory_file_open(bytes.bytes, bytes.size);
    buffer_free(&bytes);
    return file;
}

#define PACKED_FILE(method, text) packed_file(method, text, sizeof(text) - 1)

static void building_from_files(void **state) {
    (void)state;
    memory_file files[] = {PACKED_FILE(PACK_BGZF, ">a\nACGTNNacgu\n>b\n"),
                           PACKED_FILE(PACK_GZIP, "@a\nACGT\n+a\nIIII\n")};
    trial tried = trial_of("build from files", RLCST_KIND_TREE);
    tried.paths[0] = tried.paths[2] = files[0].path;
    tried.paths[1] = files[1].path;
    for (tried.variant = 0; tried.variant < 3; tried.variant++) {
        tried.options.threads = 1 + tried.variant % 2;
        tried.options.alphabet = tried.variant == 2 ? RLCST_ALPHABET_BYTES : RLCST_ALPHABET_AUTO;
        fail_each_allocation(build, tried);
    }
    memory_file_close(&files[0]);
    memory_file_close(&files[1]);
}

static rlcst_status build_from_inputs(trial *tried) {
    const char *dropped = "S#2", *sample_name = "S", *region = "1:2-7";
    rlcst_inputs inputs = RLCST_INPUTS_INIT;
    inputs.paths = (rlcst_strings){tried->paths, 2};
    inputs.reference = tried->paths[1];
    inputs.vcf = tried->paths[2];
    inputs.samples = (rlcst_strings){&sample_name, 1};
    inputs.regions = (rlcst_strings){&region, 1};
    inputs.exclude = (rlcst_strings){&dropped, 1};
    rlcst_builder *builder;
    rlcst_index *index = NULL;
    rlcst_status status = rlcst_builder_create_from(&inputs, &tried->options, &builder, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_builder_finish(builder, &index, &tried->error);
    rlcst_builder_free(builder);
    return digest_index(tried, index, status);
}

static void building_from_an_index_and_variants(void **state) {
    (void)state;
    hts_set_log_level(HTS_LOG_OFF);
    char old[4096];
    const char *source = getenv("RLCST_SOURCE");
    snprintf(old, sizeof old, "%s/tests/golden/names/collide.rlcst", source ? source : ".");
    memory_file files[] = {PACKED_FILE(PACK_NONE, ">1\nACGTACGT\n"),
                           PACKED_FILE(PACK_NONE, "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tS\n"
                                                  "1\t3\t.\tG\tGA\t.\t.\t.\tGT\t1|0\n")};
    trial tried = trial_of("build from inputs", RLCST_KIND_TREE);
    tried.paths[0] = old;
    tried.paths[1] = files[0].path;
    tried.paths[2] = files[1].path;
    fail_each_allocation(build_from_inputs, tried);
    memory_file_close(&files[0]);
    memory_file_close(&files[1]);
}

static rlcst_status read_patterns(trial *tried) {
    rlcst_reader_options options = RLCST_READER_OPTIONS_INIT;
    options.content = RLCST_CONTENT_PATTERNS;
    rlcst_reader *reader;
    const rlcst_sequence *record;
    rlcst_status status = rlcst_reader_open(tried->paths[0], &options, &reader, &tried->error);
    while (status == RLCST_OK && (status = rlcst_reader_next(reader, &record, &tried->error)) == RLCST_OK &&
           record)
        digest(tried, record->length << 32 | strlen(record->name));
    rlcst_reader_close(reader);
    return status;
}

static rlcst_status read_list(trial *tried) {
    file_list list = {0};
    rlcst_status status = file_list_read(&list, tried->paths[0], &tried->error);
    digest(tried, list.count);
    file_list_free(&list);
    return status;
}

#define BAM_WITH_ONE_READ                                                                                    \
    "BAM\1\0\0\0\0\0\0\0\0"                                                                                  \
    "\45\0\0\0\377\377\377\377\377\377\377\377\2\0\0\0\0\0\104\0\2\0\0\0"                                    \
    "\377\377\377\377\377\377\377\377\0\0\0\0r\0\22\377\377"

static void reading(void **state) {
    (void)state;
    memory_file files[] = {PACKED_FILE(PACK_NONE, "/dev/null\n\"/dev/zero\",\n"),
                           PACKED_FILE(PACK_ZSTD, "ACGT\nname,AC\n"), PACKED_FILE(PACK_XZ, ">\0a\0\n\0C\0"),
                           PACKED_FILE(PACK_BGZF, BAM_WITH_ONE_READ)};
    trial tried = trial_of("read", RLCST_KIND_TREE);
    for (tried.variant = 0; tried.variant < COUNT_OF(files); tried.variant++) {
        tried.paths[0] = files[tried.variant].path;
        fail_each_allocation(tried.variant ? read_patterns : read_list, tried);
        memory_file_close(&files[tried.variant]);
    }
}

static rlcst_status save_open_verify(trial *tried) {
    rlcst_index *index = NULL;
    rlcst_status status = rlcst_save(tried->index, tried->paths[0], &tried->error);
    if (status == RLCST_OK)
        status =
            rlcst_open_with(tried->paths[0], tried->variant ? RLCST_OPEN_COPY : 0, &index, &tried->error);
    if (status != RLCST_OK)
        return digest_index(tried, index, status);
    status = rlcst_verify(index, 1 + tried->variant, &tried->error);
    rlcst_status digested = digest_index(tried, index, RLCST_OK);
    return status == RLCST_OK ? digested : status;
}

/* The folder can be removed only if no failed save has left a temporary file in it. */
static void saving_opening_and_verifying(void **state) {
    char folder[] = "/tmp/rlcst-test-XXXXXX", path[sizeof folder + 8];
    require(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/index", folder);
    for (rlcst_kind kind = RLCST_KIND_TREE; kind <= RLCST_KIND_FM; kind++) {
        trial tried = trial_of("save, open and verify", kind);
        tried.options.bidirectional = kind <= RLCST_KIND_RUNS;
        rlcst_index *index = sample_index(*state, &tried.options);
        tried.index = index;
        tried.paths[0] = path;
        for (tried.variant = 0; tried.variant < 2; tried.variant++)
            fail_each_allocation(save_open_verify, tried);
        rlcst_close(index);
    }
    assert_true(unlink(path) == 0 && rmdir(folder) == 0);
}

/* Every result is a struct whose first field is a 64-bit number. */
#define DIGEST_CALLBACK(name, type)                                                                          \
    static int name(void *context, const type *result) {                                                     \
        return digest(context, load_u64(result));                                                            \
    }
DIGEST_CALLBACK(digest_hit, rlcst_hit)
DIGEST_CALLBACK(digest_repeat, rlcst_repeat)
DIGEST_CALLBACK(digest_pair, rlcst_pair)
DIGEST_CALLBACK(digest_mum, rlcst_mum)
DIGEST_CALLBACK(digest_match, rlcst_match)
DIGEST_CALLBACK(digest_smem, rlcst_smem)
DIGEST_CALLBACK(digest_ms, rlcst_ms)

static int digest_positions(void *context, const uint64_t *positions, size_t count) {
    return digest(context, count ? positions[0] + count : 0);
}

static rlcst_status search(trial *tried) {
    rlcst_hit_options options = RLCST_HIT_OPTIONS_INIT;
    options.mismatches = tried->variant;
    options.both_strands = options.degenerate = options.circular = true;
    const rlcst_pattern patterns[] = {
        {"acg", 3}, {"acgtrnnnnnnnnga", 15}, {tried->records->records[0].letters, 30}};
    uint64_t counts[COUNT_OF(patterns)] = {0};
    rlcst_status status = rlcst_locate(tried->index, "a", 1, digest_positions, tried, &tried->error);
    if (status == RLCST_OK)
        status =
            rlcst_count_hits(tried->index, patterns, COUNT_OF(patterns), &options, counts, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_locate_hits(tried->index, patterns, COUNT_OF(patterns), &options, digest_hit, tried,
                                   &tried->error);
    digest(tried, counts[0] + counts[1]);
    return status;
}

static rlcst_status find_repeats(trial *tried) {
    rlcst_repeat_options options = RLCST_REPEAT_OPTIONS_INIT;
    options.min_length = 3;
    options.threads = 1 + tried->variant % 2;
    if (tried->variant > RLCST_REPEAT_ABSENT)
        return rlcst_repeat_pairs(tried->index, &options, digest_pair, tried, &tried->error);
    options.kind = (rlcst_repeat_kind)tried->variant;
    options.both_strands = options.kind == RLCST_REPEAT_SUPERMAXIMAL;
    options.with_letters = true;
    options.with_occurrences = options.with_genome_counts = options.kind <= RLCST_REPEAT_SUPERMAXIMAL;
    return rlcst_repeats(tried->index, &options, digest_repeat, tried, &tried->error);
}

static rlcst_status find_mums(trial *tried) {
    rlcst_mum_options options = RLCST_MUM_OPTIONS_INIT;
    options.min_length = 2;
    options.threads = 2;
    options.min_genomes = tried->variant ? 2 : 0;
    return rlcst_mums(tried->index, &options, digest_mum, tried, &tried->error);
}

static rlcst_status match_repeats(trial *tried) {
    rlcst_repeat_match_options options = RLCST_REPEAT_MATCH_OPTIONS_INIT;
    options.min_length = 3;
    const sample_record *record = &tried->records->records[0];
    return rlcst_repeat_match(record->letters, record->length, &options, digest_pair, tried, &tried->error);
}

static rlcst_status match_queries(trial *tried) {
    const rlcst_tree *tree = rlcst_tree_of(tried->index);
    const rlcst_pattern query = {tried->records->records[1].letters, tried->records->records[1].length};
    rlcst_match_options matching = RLCST_MATCH_OPTIONS_INIT;
    rlcst_smem_options smems = RLCST_SMEM_OPTIONS_INIT;
    matching.min_length = smems.min_length = smems.max_places = 4;
    matching.kind = (rlcst_match_kind)tried->variant;
    matching.reverse = true;
    matching.threads = smems.threads = 1 + tried->variant % 2;
    rlcst_status status = rlcst_matches(tree, &query, 1, &matching, digest_match, tried, NULL, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_smems(tree, &query, 1, &smems, digest_smem, tried, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_matching_statistics(tree, &query, 1, NULL, digest_ms, tried, &tried->error);
    return status;
}

static int digest_screened(void *context, const rlcst_screened *result) {
    for (size_t i = 0; i < result->count; i++)
        digest(context, result->shares[i].genome << 32 | result->shares[i].count);
    return 0;
}

static int digest_amplicon(void *context, const rlcst_amplicon *product) {
    return digest(context, product->record << 32 | product->start << 16 | product->end);
}

static rlcst_status find_genomes(trial *tried) {
    const rlcst_pattern query = {tried->records->records[1].letters, tried->records->records[1].length};
    const rlcst_primer_pair pair = {{"AY", 2}, {"GN", 2}};
    rlcst_screen_options screening = RLCST_SCREEN_OPTIONS_INIT;
    rlcst_amplicon_options pcr = RLCST_AMPLICON_OPTIONS_INIT;
    screening.length = 5;
    screening.threads = pcr.threads = 1;
    rlcst_tally *tally = NULL;
    rlcst_status status = rlcst_tally_create(tried->index, &tally, &tried->error);
    rlcst_tally_free(tally);
    if (status == RLCST_OK)
        status = rlcst_screen(rlcst_tree_of(tried->index), &query, 1, &screening, digest_screened, tried,
                              &tried->error);
    if (status == RLCST_OK)
        status = rlcst_amplicons(tried->index, &pair, 1, &pcr, digest_amplicon, tried, NULL, &tried->error);
    return status;
}

static int digest_marker(void *context, const rlcst_region *marker) {
    return digest(context, marker->record << 32 | marker->start << 16 | marker->end);
}

static int digest_frequent(void *context, const rlcst_frequent_string *string) {
    return digest(context, string->length << 32 | string->count);
}

static rlcst_status set_genomes_apart(trial *tried) {
    rlcst_marker_options marking = RLCST_MARKER_OPTIONS_INIT;
    rlcst_frequent_options mining = RLCST_FREQUENT_OPTIONS_INIT;
    marking.length = 9;
    marking.threads = mining.threads = 1;
    const uint64_t targets[] = {0, 1};
    if (tried->variant)
        return rlcst_frequent_strings(tried->index, &mining, digest_frequent, tried, &tried->error);
    return rlcst_markers(rlcst_tree_of(tried->index), &(rlcst_genome_group){targets, 2}, NULL, &marking,
                         digest_marker, tried, NULL, &tried->error);
}

static rlcst_status create_handles(trial *tried) {
    const rlcst_tree *tree = rlcst_tree_of(tried->index);
    rlcst_walk *walk = NULL;
    rlcst_fingerprints *fingerprints = NULL;
    rlcst_status status = rlcst_walk_create(tree, rlcst_root(tree), RLCST_PREORDER, &walk, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_fingerprints_create(tried->index, 1000003, &fingerprints, &tried->error);
    if (status == RLCST_OK)
        digest(tried, rlcst_fingerprint_text(fingerprints, 0, 2));
    rlcst_fingerprints_free(fingerprints);
    rlcst_walk_free(walk);
    return status;
}

static rlcst_status measure(trial *tried) {
    uint64_t values[RLCST_MEASURE_COUNT];
    rlcst_status status = rlcst_measures(tried->index, NULL, COUNT_OF(values), values, &tried->error);
    for (size_t i = 0; status == RLCST_OK && i < COUNT_OF(values); i++)
        digest(tried, values[i]);
    return status;
}

static int digest_svg(void *context, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        digest(context, (uint8_t)bytes[i]);
    return 0;
}

static rlcst_status draw_plot(trial *tried) {
    static const char *const matches[] = {"q\t90\t0\t50\t-\tr\t99\t10\t60\t50\t50\t255\n",
                                          "> q\n 1 1 30\n> q Reverse\n 41 90 20\n",
                                          "30\t0,5,9\t+,-,+\n",
                                          "#name\ta\tb\nx\t1\t0.5\n",
                                          "> q\nr 1 1 200\ns 1 201 200\n",
                                          "> q\nr 1 1 200\ns 1 201 200\n"};
    rlcst_plot_options options = RLCST_PLOT_OPTIONS_INIT;
    options.arrangement = tried->variant >= 4 ? RLCST_PLOT_ARRANGE_ALL : RLCST_PLOT_AS_GIVEN;
    options.region = tried->variant == 5 ? "r:5-90" : NULL;
    memory_file file = memory_file_open(matches[tried->variant], strlen(matches[tried->variant]));
    rlcst_plot *plot = NULL;
    rlcst_status status = rlcst_plot_create(&plot, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_plot_read_matches(plot, file.path, &tried->error);
    if (status == RLCST_OK)
        status = rlcst_plot_draw(plot, &options, digest_svg, tried, &tried->error);
    rlcst_plot_free(plot);
    memory_file_close(&file);
    return status;
}

static const struct {
    const char *name;
    rlcst_status (*operation)(trial *);
    unsigned variants;
    rlcst_kind last_kind; /* it is tried on the kinds up to this one */
} queries[] = {
    {"search", search, 2, RLCST_KIND_FM},
    {"repeats", find_repeats, 5, RLCST_KIND_RUNS},
    {"multi-MUMs", find_mums, 2, RLCST_KIND_RUNS},
    {"repeat-match", match_repeats, 1, RLCST_KIND_TREE},
    {"matches", match_queries, 3, RLCST_KIND_TREE},
    {"genomes", find_genomes, 1, RLCST_KIND_TREE},
    {"markers and frequent strings", set_genomes_apart, 2, RLCST_KIND_TREE},
    {"walks and fingerprints", create_handles, 1, RLCST_KIND_TREE},
    {"measures", measure, 1, RLCST_KIND_FM},
    {"plot", draw_plot, 6, RLCST_KIND_TREE},
};

static void queries_and_analyses(void **state) {
    for (rlcst_kind kind = RLCST_KIND_TREE; kind <= RLCST_KIND_FM; kind++) {
        trial tried = trial_of("", kind);
        tried.options.bidirectional = kind == RLCST_KIND_RUNS;
        rlcst_index *index = sample_index(*state, &tried.options);
        tried.index = index;
        tried.records = *state;
        for (size_t i = 0; i < COUNT_OF(queries); i++) {
            tried.name = queries[i].name;
            for (tried.variant = 0; kind <= queries[i].last_kind && tried.variant < queries[i].variants;
                 tried.variant++)
                fail_each_allocation(queries[i].operation, tried);
        }
        rlcst_close(index);
    }
}

static int make_records(void **state) {
    static sample records;
    /* Four genomes that share some matches, with case, U and holes. */
    enum { LENGTH = 60 };
    char letters[LENGTH];
    uint64_t seed = 1;
    for (size_t i = 0; i < LENGTH; i++)
        letters[i] = "ACGT"[random_below(&seed, 4)];
    records.alphabet = RLCST_ALPHABET_DNA;
    for (size_t genome = 0; genome < 4; genome++) {
        sample_add(&records, genome, letters, LENGTH);
        for (const char *edit = "Nuc"; *edit; edit++)
            letters[random_below(&seed, LENGTH)] = *edit;
    }
    *state = &records;
    return 0;
}

static int free_records(void **state) {
    sample_free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(building_from_memory),
        cmocka_unit_test(building_with_growing_arrays),
        cmocka_unit_test(building_from_files),
        cmocka_unit_test(building_from_an_index_and_variants),
        cmocka_unit_test(reading),
        cmocka_unit_test(saving_opening_and_verifying),
        cmocka_unit_test(queries_and_analyses),
    };
    return cmocka_run_group_tests(tests, make_records, free_records);
}
