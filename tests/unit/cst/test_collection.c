/* Records, places and extraction against the records that went in, and hostile content in the section
 * "records". */
#include "cst/index/index.h"
#include "tests/support/indexing.h"
#include "tests/support/naive.h"

/* Records in stretches of every kind that the side tables have to remember. */
static sample untidy_sample(uint64_t seed) {
    static const char *const kinds[] = {"ACGT", "acgt",   "ACGU",         "acgu", "N",
                                        "n",    "NnRy-*", "ACGTacgtUuN-", "\x80Z"};
    sample made = {"untidy", seed % 4 ? RLCST_ALPHABET_DNA : RLCST_ALPHABET_LITERAL, NULL, 0};
    sample_add(&made, 0, "nA", 2);
    for (size_t record = 0; record < 6; record++) {
        char letters[600];
        size_t length = random_below(&seed, 5) ? random_below(&seed, sizeof letters) : 0;
        for (size_t i = 0, kind = 0; i < length; i++) {
            kind = random_below(&seed, 25) ? kind : random_below(&seed, COUNT_OF(kinds));
            letters[i] = kinds[kind][random_below(&seed, strlen(kinds[kind]))];
        }
        sample_add(&made, record / 2, letters, length);
    }
    return made;
}

static void check_records(const rlcst_index *index, const sample *given, uint64_t seed) {
    assert_int_equal(rlcst_record_count(index), given->count);
    rlcst_error error;
    for (size_t i = 0, offset = 0; i < given->count; offset += given->records[i++].length) {
        const sample_record *record = &given->records[i];
        offset = i > 0 && record[-1].genome == record->genome ? offset : 0;
        assert_int_equal(rlcst_record_length(index, i), record->length);
        assert_int_equal(rlcst_record_genome(index, i), record->genome);
        assert_int_equal(rlcst_record_offset(index, i), offset);
        if (i + 1 == given->count || record[1].genome != record->genome)
            assert_int_equal(rlcst_genome_length(index, record->genome), offset + record->length);
        assert_int_equal(rlcst_find_record(index, rlcst_record_name(index, i)), i);
        char *letters = must_allocate(record->length, 1);
        for (size_t tries = 0, start = 0, length = record->length; tries < 8; tries++) {
            require_ok(rlcst_extract(index, i, start, length, letters, &error), error);
            assert_memory_equal(letters, record->letters + start, length);
            start = random_below(&seed, record->length + 1);
            length = random_below(&seed, record->length - start + 1);
        }
        assert_int_equal(rlcst_extract(index, i, 1, record->length, letters, NULL), RLCST_ERROR_ARGUMENT);
        free(letters);
    }
}

/* The place must spell, folded and complemented naively, what the text has at the position. */
static void check_place(const rlcst_index *index, const sample *given, const naive_text *text,
                        uint64_t position, uint64_t length) {
    rlcst_place place;
    require(rlcst_place_of(index, position, length, &place));
    assert_int_equal(rlcst_position_of(index, place, length), position);
    for (uint64_t i = 0; i < length; i++) {
        int letter = (uint8_t)given->records[place.record]
                         .letters[place.offset + (place.reverse ? length - 1 - i : i)];
        if (given->alphabet != RLCST_ALPHABET_BYTES && letter >= 'a' && letter <= 'z')
            letter -= 'a' - 'A';
        if (given->alphabet == RLCST_ALPHABET_DNA)
            letter =
                (uint8_t)(place.reverse ? "TGCAA" : "ACGTT")[strcspn("ACGTU", (char[]){(char)letter, 0})];
        assert_int_equal(letter, text->symbols[position + i]);
    }
}

static void check_text(const rlcst_index *index, const sample *given, bool both_strands) {
    naive_text text = naive_make(given, both_strands);
    assert_int_equal(rlcst_length(index), text.length);
    for (uint64_t position = text.length, segment = text.segments, end = 0; position-- > 0;) {
        if (text.symbols[position] == RLCST_TERMINATOR) {
            assert_int_equal(rlcst_segment_start(index, segment), end ? position + 1 : RLCST_NONE);
            assert_int_equal(rlcst_segment_end(index, --segment), end = position);
        }
        assert_int_equal(rlcst_segment_of(index, position), segment);
        rlcst_place place;
        assert_false(rlcst_place_of(index, position, end - position + 1, &place));
        check_place(index, given, &text, position, min_u64(end - position, 1 + position % 9));
        char letters[3];
        size_t count = rlcst_extract_text(index, position, sizeof letters, letters);
        assert_int_equal(count, min_u64(sizeof letters, end - position));
        for (size_t i = 0; i < count; i++)
            assert_int_equal((uint8_t)letters[i], text.symbols[position + i]);
    }
    naive_free(&text);
}

static void check_sample(sample given, uint64_t number) {
    rlcst_build_options options = RLCST_BUILD_OPTIONS_INIT;
    options.threads = 1;
    options.both_strands = given.alphabet == RLCST_ALPHABET_DNA && number % 2;
    rlcst_index *index = sample_index(&given, &options);
    check_records(index, &given, number);
    check_text(index, &given, options.both_strands);
    rlcst_close(index);
    sample_free(&given);
}

static void hard_collections_come_back_as_they_went_in(void **state) {
    (void)state;
    for (unsigned number = 0; number < SAMPLE_HARD_COUNT; number++)
        check_sample(sample_make(number, 600), number);
}

static void case_uracil_and_holes_are_restored(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 24; seed++)
        check_sample(untidy_sample(seed), seed);
}

static void records_longer_than_a_piece_have_both_strands(void **state) {
    (void)state;
    sample given = sample_make(4, 20000);
    memset(given.records[0].letters + 16380, 'g', 9);
    given.records[0].letters[19000] = 'N';
    check_sample(given, 1);
}

static void records_too_long_to_hold_have_both_strands(void **state) {
    (void)state;
    sample given = sample_make(1, 290000);
    for (uint64_t at = 0, seed = 1; at < given.records[0].length; at++)
        given.records[0].letters[at] =
            at % 70000 == 0 || at == 1 << 18 ? 'N' : "ACGT"[random_below(&seed, 4)];
    check_sample(given, 1);
}

static void places_outside_the_text_are_none(void **state) {
    (void)state;
    sample given = {"holes", RLCST_ALPHABET_DNA, NULL, 0};
    sample_add(&given, 0, "NACNNGT", 7);
    rlcst_index *index = sample_index(&given, NULL);
    static const uint64_t positions[] = {RLCST_NONE, 0, 1, RLCST_NONE, RLCST_NONE, 3, 4, RLCST_NONE};
    for (uint64_t offset = 0; offset < COUNT_OF(positions); offset++)
        assert_int_equal(rlcst_position_of(index, (rlcst_place){0, offset, false}, 1), positions[offset]);
    assert_int_equal(rlcst_position_of(index, (rlcst_place){0, 1, false}, UINT64_MAX), RLCST_NONE);
    assert_int_equal(rlcst_position_of(index, (rlcst_place){0, 1, true}, 1), RLCST_NONE);
    assert_int_equal(rlcst_position_of(index, (rlcst_place){1, 1, false}, 1), RLCST_NONE);
    rlcst_place place;
    char letter;
    assert_false(rlcst_place_of(index, 6, 0, &place));
    assert_int_equal(rlcst_extract_text(index, UINT64_MAX, 1, &letter), 0);
    assert_int_equal(rlcst_extract(index, 1, 0, 0, &letter, NULL), RLCST_ERROR_ARGUMENT);
    assert_int_equal(rlcst_segment_of(index, 6), RLCST_NONE);
    assert_int_equal(rlcst_find_record(index, "r1"), RLCST_NONE);
    assert_null(rlcst_record_name(index, 1));
    assert_null(rlcst_genome_name(index, 1));
    rlcst_close(index);
    sample_free(&given);
}

/* The streams of one genome "g" with the records a = "ACNNg" and b = "UU", whose text is AC$G$TT$. */
static records_section handmade_section(void) {
    records_section made = {0};
    buffer_append(&made.names, "g\0a\0b", 6);
    buffer_append(&made.shapes, "\0\5\1\2", 4);
    steps_set(&made.side.holes, 2, hole_code('N'));
    steps_set(&made.side.holes, 4, 0);
    steps_set(&made.side.lower, 4, 1);
    steps_set(&made.side.lower, 5, 0);
    steps_set(&made.side.uracil, 5, 1);
    return made;
}

/* Whatever opens must describe the text of the summary, and have a place for each of its positions. */
static rlcst_status try_section(span stored, uint64_t length, uint64_t segments) {
    rlcst_index index = {.length = length, .segment_count = segments};
    rlcst_status status = collection_open(stored, length, segments, false, &index.records, NULL);
    for (uint64_t position = 0; status == RLCST_OK && position < min_u64(length, 100); position++) {
        rlcst_place place;
        require(rlcst_place_of(&index, position, 0, &place));
        assert_int_equal(rlcst_position_of(&index, place, 0), position);
        assert_true(place.offset <= rlcst_record_length(&index, place.record));
    }
    collection_free(index.records);
    return status;
}

static rlcst_status try_streams(records_section *content, uint64_t length, uint64_t segments) {
    buffer stored = {0};
    require(records_section_pack(content, true, &stored, NULL) == RLCST_OK);
    rlcst_status status = try_section(span_of(&stored), length, segments);
    buffer_free(&stored);
    return status;
}

static void the_section_must_agree_with_the_summary(void **state) {
    (void)state;
    records_section content = handmade_section();
    assert_int_equal(try_streams(&content, 8, 3), RLCST_OK);
    static const uint64_t wrong[][2] = {{7, 3}, {9, 3}, {8, 2}, {8, 4}, {0, 0}, {8, UINT64_MAX}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(try_streams(&content, wrong[i][0], wrong[i][1]), RLCST_ERROR_DAMAGED);
    content.names.bytes[4] = 'a';
    assert_int_equal(try_streams(&content, 8, 3), RLCST_ERROR_DAMAGED);
    content.names.bytes[4] = '\n';
    assert_int_equal(try_streams(&content, 8, 3), RLCST_ERROR_DAMAGED);
    records_section_free(&content);
}

static void hostile_streams_are_refused_or_consistent(void **state) {
    (void)state;
    size_t refused = 0;
    for (uint64_t seed = 0, round = 0; round < 3000; round++) {
        records_section content = handmade_section();
        buffer *const streams[] = {&content.names, &content.shapes, &content.side.holes.distances,
                                   &content.side.holes.values, &content.side.lower.distances};
        for (uint64_t edits = 1 + random_below(&seed, 3); edits > 0; edits--) {
            buffer *stream = streams[random_below(&seed, COUNT_OF(streams))];
            size_t at = random_below(&seed, stream->size);
            uint64_t value = random_next(&seed) >> (random_below(&seed, 2) ? 61 : random_below(&seed, 64));
            if (random_below(&seed, 3) == 0) {
                stream->size = at + random_below(&seed, 2);
                buffer_put_varint(stream, value);
            } else {
                stream->bytes[at] = (uint8_t)value;
            }
        }
        rlcst_status status = try_streams(&content, 8, 3);
        assert_true(status == RLCST_OK || status == RLCST_ERROR_DAMAGED);
        refused += status != RLCST_OK;
        records_section_free(&content);
    }
    assert_in_range(refused, 1500, 2999);
}

static void a_cut_section_is_refused(void **state) {
    (void)state;
    records_section content = handmade_section();
    buffer stored = {0};
    require(records_section_pack(&content, false, &stored, NULL) == RLCST_OK);
    for (size_t size = 0; size < stored.size; size++)
        assert_int_equal(try_section((span){stored.bytes, size, 0, false}, 8, 3), RLCST_ERROR_DAMAGED);
    buffer_free(&stored);
    records_section_free(&content);
}

/* A name of 4 MiB packs to a few hundred bytes; it opens only with the padding that the writer adds. */
static void a_small_section_cannot_ask_for_much_memory(void **state) {
    (void)state;
    records_section content = handmade_section();
    content.names.size--;
    uint8_t *name = buffer_extend(&content.names, (4 << 20) + 1);
    require(name);
    memset(name, 'x', 4 << 20);
    buffer stored = {0};
    require(records_section_pack(&content, true, &stored, NULL) == RLCST_OK);
    assert_int_equal(try_section(span_of(&stored), 8, 3), RLCST_OK);
    assert_int_equal(stored.bytes[stored.size - 1], 0);
    stored.size--;
    assert_int_equal(try_section(span_of(&stored), 8, 3), RLCST_ERROR_DAMAGED);
    buffer_free(&stored);
    records_section_free(&content);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_collections_come_back_as_they_went_in),
        cmocka_unit_test(case_uracil_and_holes_are_restored),
        cmocka_unit_test(records_longer_than_a_piece_have_both_strands),
        cmocka_unit_test(records_too_long_to_hold_have_both_strands),
        cmocka_unit_test(places_outside_the_text_are_none),
        cmocka_unit_test(the_section_must_agree_with_the_summary),
        cmocka_unit_test(hostile_streams_are_refused_or_consistent),
        cmocka_unit_test(a_cut_section_is_refused),
        cmocka_unit_test(a_small_section_cannot_ask_for_much_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
