/* Indexes and VCF files as input to a builder. The answer is the index of the same records from memory. */
#include "cst/build/builder.h"
#include "support/variants/consensus.h"
#include "tests/support/packing.h"
#include "tests/support/testing.h"

#include <htslib/hts_log.h>
#include <stdio.h>

typedef struct record {
    const char *genome, *name, *letters;
} record;

static const record RECORDS[] = {
    {"a", "chr", "GATTACAnnGAUUACA"}, {"a", "p", ""}, {"b", "q", "TTACAGR"}, {"c", "chr", "CATTAG"}};

static rlcst_builder *new_builder(rlcst_genome_per genome_per) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.genome_per = genome_per;
    rlcst_builder *builder;
    rlcst_error error;
    require_ok(rlcst_builder_create(&options, &builder, &error), error);
    return builder;
}

static rlcst_index *finish(rlcst_builder *builder, const record *records, size_t count) {
    rlcst_error error;
    for (const record *each = records; each < records + count; each++)
        require_ok(rlcst_builder_add_record(builder, each->genome, each->name, each->letters,
                                            strlen(each->letters), &error),
                   error);
    rlcst_index *index;
    require_ok(rlcst_builder_finish(builder, &index, &error), error);
    rlcst_builder_free(builder);
    return index;
}

static rlcst_index *index_of(const record *records, size_t count) {
    return finish(new_builder(RLCST_GENOME_PER_AUTO), records, count);
}

static rlcst_builder *builder_from(const rlcst_index *index, uint64_t genome) {
    rlcst_builder *builder = new_builder(RLCST_GENOME_PER_AUTO);
    rlcst_error error;
    require_ok(rlcst_builder_add_index(builder, index, genome, &error), error);
    return builder;
}

/* Closes both. */
static void assert_same(rlcst_index *made, rlcst_index *expected) {
    assert_int_equal(rlcst_section_count(made), rlcst_section_count(expected));
    for (uint64_t i = 0; i < rlcst_section_count(made); i++) {
        const char *name = rlcst_section_name(made, i);
        span one = container_section(&made->file, name), other = container_section(&expected->file, name);
        require(one.size == other.size);
        assert_memory_equal(one.bytes, other.bytes, one.size);
    }
    rlcst_close(made);
    rlcst_close(expected);
}

static void an_open_index_stands_for_its_records(void **state) {
    (void)state;
    for (size_t old = 2; old <= COUNT_OF(RECORDS); old++) {
        rlcst_index *index = index_of(RECORDS, old);
        assert_same(finish(builder_from(index, RLCST_NONE), RECORDS + old, COUNT_OF(RECORDS) - old),
                    index_of(RECORDS, COUNT_OF(RECORDS)));
        rlcst_close(index);
    }
}

static void one_genome_keeps_its_names_and_cannot_be_added_twice(void **state) {
    (void)state;
    rlcst_index *index = index_of(RECORDS, COUNT_OF(RECORDS));
    assert_int_equal(rlcst_find_genome(index, "c"), 2);
    assert_int_equal(rlcst_find_genome(index, "chr"), RLCST_NONE);
    assert_string_equal(rlcst_record_word(index, 3), "chr");
    assert_null(rlcst_record_word(index, 4));
    assert_same(finish(builder_from(index, 2), RECORDS, 0), index_of(&(record){"c", "c#chr", "CATTAG"}, 1));
    for (uint64_t genome = 2; genome <= 3; genome++) {
        rlcst_builder *builder = builder_from(index, 2);
        assert_int_equal(rlcst_builder_add_index(builder, index, genome, NULL),
                         genome == 2 ? RLCST_ERROR_INPUT : RLCST_ERROR_ARGUMENT);
        rlcst_builder_free(builder);
    }
    rlcst_close(index);
}

static void genomes_whose_records_alternate_stay_whole(void **state) {
    (void)state;
    const record pansn[] = {{NULL, "s#1#x", "ACGT"}, {NULL, "t#1#x", "ACCT"}, {NULL, "s#1#y", "GG"}};
    rlcst_index *index = finish(new_builder(RLCST_GENOME_PER_PANSN), pansn, COUNT_OF(pansn));
    assert_int_equal(rlcst_genome_count(index), 2);
    assert_same(finish(builder_from(index, RLCST_NONE), pansn, 0), index);
}

static void faulty_inputs_are_refused(void **state) {
    (void)state;
    const char *none = NULL;
    const rlcst_inputs faulty[] = {{0},
                                   {sizeof(rlcst_inputs), .paths = {&none, 1}},
                                   {sizeof(rlcst_inputs), .paths = {NULL, 1}},
                                   {sizeof(rlcst_inputs), .only = {&none, 1}},
                                   {sizeof(rlcst_inputs), .vcf = "x"},
                                   {sizeof(rlcst_inputs), .samples = {&none, 0}}};
    for (size_t i = 0; i < COUNT_OF(faulty); i++) {
        rlcst_builder *builder;
        assert_int_equal(rlcst_builder_create_from(&faulty[i], NULL, &builder, NULL), RLCST_ERROR_ARGUMENT);
        assert_null(builder);
    }
}

enum { LENGTH = 1 << 20, SAMPLES = 24, SPACING = 64 };

static bool carries(size_t sample, size_t position) {
    return position % SPACING == 0 && mix_u64(position * SAMPLES + sample) % 4 != 0;
}

static char reference_letter(size_t position) {
    return "ACG"[mix_u64(position) % 3];
}

static memory_file file_of(buffer *text) {
    memory_file file = memory_file_open(text->bytes, text->size);
    buffer_free(text);
    return file;
}

static memory_file large_reference(void) {
    buffer text = {0};
    buffer_append(&text, ">1\n", 3);
    for (size_t position = 0; position < LENGTH; position++)
        buffer_append(&text, &(char){reference_letter(position)}, 1);
    return file_of(&text);
}

static memory_file large_vcf(void) {
    static const char header[] = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT";
    buffer text = {0};
    char field[64];
    buffer_append(&text, header, strlen(header));
    for (size_t sample = 0; sample < SAMPLES; sample++)
        buffer_append(&text, field, (size_t)snprintf(field, sizeof field, "\tS%zu", sample));
    for (size_t position = 0; position < LENGTH; position += SPACING) {
        int size = snprintf(field, sizeof field, "\n1\t%zu\t.\t%c\tT\t.\t.\t.\tGT", position + 1,
                            reference_letter(position));
        buffer_append(&text, field, (size_t)size);
        for (size_t sample = 0; sample < SAMPLES; sample++)
            buffer_append(&text, carries(sample, position) ? "\t1" : "\t0", 2);
    }
    return file_of(&text);
}

typedef struct progress {
    size_t sample, position;
} progress;

static rlcst_status compare_letters(void *context, const uint8_t *letters, size_t length,
                                    rlcst_error *error) {
    (void)error;
    progress *at = context;
    for (size_t i = 0; i < length; i++, at->position++)
        require(letters[i] == (carries(at->sample, at->position) ? 'T' : reference_letter(at->position)));
    return RLCST_OK;
}

static void haplotypes_are_spelt_with_no_room_for_the_calls(void **state) {
    (void)state;
    memory_file base = large_reference(), file = large_vcf();
    job work;
    job_init_with(&work, 2, JOB_FIRST_HELD + (1 << 20), NULL, NULL);
    rlcst_inputs inputs = {.reference = base.path, .vcf = file.path};
    panel variants;
    rlcst_error error;
    require_ok(panel_read(&variants, &inputs, &work, &(warnings){0}, &error), error);
    for (size_t sample = 0; sample < SAMPLES; sample += SAMPLES / 3 - 1) {
        progress at = {sample, 0};
        require_ok(consensus_spell(&variants, (haplotype){sample, 0}, 0, compare_letters, &at, &error),
                   error);
        assert_int_equal(at.position, LENGTH);
    }
    panel_free(&variants);
    memory_file_close(&base);
    memory_file_close(&file);
}

int main(void) {
    hts_set_log_level(HTS_LOG_OFF);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_open_index_stands_for_its_records),
        cmocka_unit_test(one_genome_keeps_its_names_and_cannot_be_added_twice),
        cmocka_unit_test(genomes_whose_records_alternate_stay_whole),
        cmocka_unit_test(faulty_inputs_are_refused),
        cmocka_unit_test(haplotypes_are_spelt_with_no_room_for_the_calls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
