/* The reader on dialects, encodings and compressed streams, against expected records and messages. */
#include "support/io/line_reader.h"
#include "support/io/text_source.h"
#include "tests/support/packing.h"
#include "tests/support/testing.h"

#include <htslib/hts_log.h>
#include <iconv.h>
#include <stdio.h>
#include <unistd.h>

/* "name=letters " for each record, and then "! message" if reading fails. The caller frees it. */
static char *read_all(const void *bytes, size_t size, rlcst_content content) {
    memory_file file = memory_file_open(bytes, size);
    rlcst_reader_options options = RLCST_READER_OPTIONS_INIT;
    options.content = content;
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    require(out);
    rlcst_reader *reader;
    rlcst_error error;
    const rlcst_sequence *record;
    rlcst_status status = rlcst_reader_open(file.path, &options, &reader, &error);
    while (status == RLCST_OK && (status = rlcst_reader_next(reader, &record, &error)) == RLCST_OK &&
           record) {
        assert_int_equal(strlen(record->letters), record->length);
        fprintf(out, "%s=%s ", record->name, record->letters);
    }
    if (reader)
        assert_true(rlcst_reader_next(reader, &record, NULL) == status && !record);
    if (status != RLCST_OK) {
        assert_memory_equal(error.message, file.path, strlen(file.path));
        fprintf(out, "!%s", error.message + strlen(file.path) + 1);
    }
    fclose(out);
    rlcst_reader_close(reader);
    memory_file_close(&file);
    return text;
}

static void expect(const void *bytes, size_t size, rlcst_content content, const char *expected) {
    char *found = read_all(bytes, size, content);
    /* Of a message, only the start is pinned. */
    if (strchr(expected, '!') && strlen(found) > strlen(expected))
        found[strlen(expected)] = '\0';
    assert_string_equal(found, expected);
    free(found);
}

typedef struct example {
    const char *text, *expected;
} example;

static void expect_examples(const example *examples, size_t count, rlcst_content content) {
    for (size_t i = 0; i < count; i++)
        expect(examples[i].text, strlen(examples[i].text), content, examples[i].expected);
}

static const char *const dialects[] = {
    ">a\nACgtNu\n>b\nTT-A*\n",
    ">a\r\nACg\r\ntNu\r\n>b\r\nTT-A*\r\n",
    ">a\rACg\rtNu\r>b\rTT-A*",
    "\ufeff>a\nACgtNu\n\ufeff>b\nTT-A*\n\x1a",
    "\n\n# one\n; two\n>  a  caf\u00e9 \U0001f9ec\n\nAC\n;w\n#x\n!y\ngtNu ; z\n\n  >b\tx\nTT-A*\n\n",
    ">a\n     1 ACg tNu     6\n//\n>b\nT\tT\u00a0-\u200bA*  \n",
    "@a one\nACgtNu\n+\nIIIIII\n@b\nTT-A*\n+b\n@@+@@",
    "@a\r\nACg\r\ntNu\r\n+a one\r\n@II\r\n+II \r\n\r\n@b\r\nTT-A*\r\n+\r\n>>>>>\r\n",
};
#define DIALECT_RECORDS "a=ACgtNu b=TT-A* "

static void dialects_give_the_same_records(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        expect(dialects[i], strlen(dialects[i]), RLCST_CONTENT_SEQUENCES, DIALECT_RECORDS);
        expect(dialects[i], strlen(dialects[i]), RLCST_CONTENT_PATTERNS, DIALECT_RECORDS);
    }
}

/* A comment of growing length moves the end of the first read across every byte of the records. */
static char *after_comment(const char *text, size_t comment) {
    char *padded = must_allocate(comment + strlen(text), 1);
    memset(padded, '#', comment - 1);
    padded[comment - 1] = '\n';
    memcpy(padded + comment, text, strlen(text) + 1);
    return padded;
}

static void records_may_straddle_the_window_anywhere(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        for (size_t within = 0; within <= strlen(dialects[i]); within++) {
            /* The first read is half a window, and the second a whole one. */
            char *text = after_comment(dialects[i], TEXT_WINDOW_SIZE / 2 * 3 - within);
            expect(text, strlen(text), RLCST_CONTENT_SEQUENCES, DIALECT_RECORDS);
            free(text);
        }
    }
}

static void expect_encoded(char *text, const char *encoding, const char *expected) {
    size_t left = strlen(text), size = 4 * left + 4, room = size;
    char *wide = must_allocate(size, 1), *out = wide;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    require(iconv(converter, &text, &left, &out, &room) == 0);
    iconv_close(converter);
    expect(wide, size - room, RLCST_CONTENT_SEQUENCES, expected);
    char *cut = read_all(wide, size - room - 1, RLCST_CONTENT_SEQUENCES);
    assert_non_null(strstr(cut, "truncated within a UTF"));
    free(cut);
    free(wide);
}

static void wide_encodings_become_utf8(void **state) {
    (void)state;
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "UTF-32BE"};
    for (size_t e = 0; e < COUNT_OF(encodings); e++) {
        for (size_t i = 0; i < COUNT_OF(dialects); i++)
            expect_encoded((char *)dialects[i], encodings[e], DIALECT_RECORDS);
        for (size_t within = 0; within < 10; within++) {
            char *text = after_comment(">\u00e9\u20ac\U0001f9ec\r\nAC", TEXT_WINDOW_SIZE / 4 - within);
            expect_encoded(text, encodings[e], "\u00e9\u20ac\U0001f9ec=AC ");
            free(text);
        }
    }
}

static void faults_are_reported_with_their_line(void **state) {
    (void)state;
    static const example examples[] = {
        {"", "! the file is empty"},
        {"\n# nothing\n", "! the file is empty"},
        {"\nACGT\n>a\nAC\n", "! line 2: not FASTA"},
        {">a\nAC\nGT>b\nAC\n", "! line 3: a '>' follows letters"},
        {">a\r\nAC\r\n>b\r\nA&C\r\n", "a=AC ! line 4: unexpected character '&'"},
        {">a\nA\xe9\n", "! line 2: unexpected byte 0xe9"},
        {">a\nAC\n@b\nAC\n+\nII\n", "! line 3: a FASTQ header in a FASTA file"},
        {"@a\nAC\n+\nII\n>b\nAC\n", "a=AC ! line 5: expected the '@'"},
        {"@a\nAC\n@b\nAC\n+\nII\n", "! line 3: FASTQ record 'a' has no '+' line"},
        {"@a\nAC\n", "! line 1: the file is truncated"},
        {"@a\nAC\n+b\nII\n", "! line 3: the '+' line of FASTQ record 'a' has another name"},
        {"@a\nACG\n+\nII\n@bb\nA\n+\nI\n", "! line 4: FASTQ record 'a' has 3 letters but 2 qualities"},
        {"@a\nAC\n+\nIII\n", "! line 4: FASTQ record 'a' has 2 letters but 3 qualities"},
        {"@a\nAC\n+\nI", "! line 4: FASTQ record 'a' has 2 letters but 1 qualities; the file is truncated"},
        {"@a\nAC\n+\nI I\n", "! line 4: unexpected character ' ' in a FASTQ quality line"},
        {"LOCUS       X 5 bp\n", "! line 1: not FASTA, FASTQ or BAM: it looks like GenBank"},
        {"##fileformat=VCFv4.2\n", "! line 1: not FASTA, FASTQ or BAM: it looks like VCF"},
        {"\n <!DOCTYPE html>\n", "! line 2: not FASTA, FASTQ or BAM: it looks like HTML"},
        {"\x89RLCST\r\n\1", "! line 1: not FASTA, FASTQ or BAM: it looks like an rlcst index"},
        {"CRAM\3\1", "! the CRAM header is truncated"},
        {"@HD\tVN:1.6\nr\t4\n", "! line 2: not a SAM alignment"},
    };
    expect_examples(examples, COUNT_OF(examples), RLCST_CONTENT_SEQUENCES);
    expect(">a\nAC\n\0\0", 8, RLCST_CONTENT_SEQUENCES, "! line 3: unexpected byte 0x00");
    expect(">a\0b\nAC\n", 8, RLCST_CONTENT_SEQUENCES, "! line 1: unexpected byte 0x00 in a name");
    expect("\0\0\0\0", 4, RLCST_CONTENT_SEQUENCES, "! line 1: not FASTA, FASTQ or BAM: it looks like binary");
}

static void empty_records_are_kept(void **state) {
    (void)state;
    static const example examples[] = {
        {">a\n>b\nAC\n>c", "a= b=AC c= "},
        {">\nAC\n", "=AC "},
        {"@a\n\n+\n\n@b\n+\n@c\nA\n+\n@\n", "a= b= c=A "},
    };
    expect_examples(examples, COUNT_OF(examples), RLCST_CONTENT_SEQUENCES);
}

static void patterns_come_from_editors_and_spreadsheets(void **state) {
    (void)state;
    static const example patterns[] = {
        {"ACGT\nttg", "ACGT=ACGT ttg=ttg "},
        {"\ufeffsep=;\r\n\"ACGT\";;\r\n;;\r\n\"# note\";\r\n ttg\u00a0;\r\n", "ACGT=ACGT ttg=ttg "},
        {"# note\nAC GT\t\t\n\n,ttg,\n", "ACGT=ACGT ttg=ttg "},
        {"p1\tACGT\n\"p,\"\"2\",ttg\n", "p1=ACGT p,\"2=ttg "},
        {"ACGT\nACGT,TTGA\n", "ACGT=ACGT ! line 2: expected a pattern"},
        {"Pattern\nACGT\n; note\nseq\n", "ACGT=ACGT seq=seq "},
        {"SEQ\nACGT\n", "SEQ=SEQ ACGT=ACGT "},
        {"Tm;Sequence;Name\n5;ACGT;p1\n;ttg;\n7;;p3\n", "p1=ACGT ttg=ttg ! line 4: the row has no pattern"},
        {"\n\tprimer\tseq\tnote\n\tp1\tACGT\tgood\n", "p1=ACGT "},
        {"name\tseq\np1, left; new\tACGT\n", "p1, left; new=ACGT "},
        {"name;seq\np\t1,5;ACGT\n", "p\t1,5=ACGT "},
        {"chr1\t10\t20\n", "! line 1: expected a pattern"},
        {"AC\nACG1T\n", "AC=AC ! line 2: unexpected character '1' in a pattern"},
    };
    expect_examples(patterns, COUNT_OF(patterns), RLCST_CONTENT_PATTERNS);
    static const example lines[] = {{"> a, b\r\n\n# \"c\" ", "> a, b=> a, b # \"c\" =# \"c\"  "}};
    expect_examples(lines, COUNT_OF(lines), RLCST_CONTENT_LINES);
}

/* A record of random letters in ragged lines, and what read_all makes of it. */
static void make_record(size_t length, buffer *text, buffer *expected) {
    uint64_t seed = length;
    buffer_append(text, ">r\n", 3);
    buffer_append(expected, "r=", 2);
    for (size_t i = 0; i < length; i++) {
        char letter = "ACGTacgtN"[random_below(&seed, 9)];
        buffer_append(text, &letter, 1);
        buffer_append(expected, &letter, 1);
        buffer_append(text, "\n", random_below(&seed, 50) == 0);
    }
    buffer_append(expected, " ", 1);
}

static void every_compression_is_read_in_members(void **state) {
    (void)state;
    buffer text = {0}, expected = {0};
    make_record(200000, &text, &expected);
    for (packing method = PACK_NONE; method < PACK_COUNT; method++) {
        buffer file = {0};
        pack(method, text.bytes, 1, &file);
        pack(method, text.bytes, 0, &file);
        pack(method, text.bytes + 1, 150000, &file);
        pack(method == PACK_BGZF ? PACK_GZIP : method, text.bytes + 150001, text.size - 150001, &file);
        buffer_extend(&file, method == PACK_NONE ? 0 : 512);
        expect(file.bytes, file.size, RLCST_CONTENT_SEQUENCES, (const char *)expected.bytes);
        buffer_free(&file);
    }
    buffer_free(&text);
    buffer_free(&expected);
}

static void zstd_may_start_with_any_skippable_frame(void **state) {
    (void)state;
    for (uint64_t magic = 0x184d2a50; magic <= 0x184d2a5f; magic++) {
        buffer file = {0};
        buffer_put_u64(&file, (uint64_t)3 << 32 | magic);
        buffer_append(&file, "abc", 3);
        pack(PACK_ZSTD, ">a\nAC\n", 6, &file);
        expect(file.bytes, file.size, RLCST_CONTENT_SEQUENCES, "a=AC ");
        buffer_free(&file);
    }
}

static void a_zstd_patch_is_said_to_need_another_file(void **state) {
    (void)state;
    buffer text = {0}, expected = {0};
    make_record(1000, &text, &expected);
    char patch[2000], earlier[2000];
    memcpy(earlier, text.bytes, text.size);
    ZSTD_CCtx *context = ZSTD_createCCtx();
    require(context && !ZSTD_isError(ZSTD_CCtx_refPrefix(context, earlier, text.size)));
    size_t size = ZSTD_compress2(context, patch, sizeof patch, text.bytes, text.size);
    require(!ZSTD_isError(size));
    expect(patch, size, RLCST_CONTENT_SEQUENCES,
           "! line 1: the zstd data is corrupt, or was made with --patch-from");
    ZSTD_freeCCtx(context);
    buffer_free(&text);
    buffer_free(&expected);
}

static void a_file_that_changes_while_it_is_read_is_an_error(void **state) {
    (void)state;
    char *text = after_comment(">a\nAC\n", 100);
    memory_file file = memory_file_open(text, strlen(text));
    buffer rest = {0}, expected = {0};
    make_record((size_t)4 * TEXT_WINDOW_SIZE, &rest, &expected);
    require(write(file.descriptor, rest.bytes, rest.size) == (ssize_t)rest.size);
    rlcst_reader *reader;
    rlcst_error error;
    const rlcst_sequence *record;
    require_ok(rlcst_reader_open(file.path, NULL, &reader, &error), error);
    require_ok(rlcst_reader_next(reader, &record, &error), error);
    require(ftruncate(file.descriptor, (off_t)2 * TEXT_WINDOW_SIZE) == 0);
    assert_int_equal(rlcst_reader_next(reader, &record, &error), RLCST_ERROR_IO);
    assert_non_null(strstr(error.message, "changed while it was being read"));
    rlcst_reader_close(reader);
    memory_file_close(&file);
    buffer_free(&rest);
    buffer_free(&expected);
    free(text);
}

static void damaged_streams_are_refused(void **state) {
    (void)state;
    buffer text = {0}, expected = {0};
    make_record(BGZF_TEST_BLOCK + 100, &text, &expected);
    for (packing method = PACK_GZIP; method < PACK_COUNT; method++) {
        buffer file = {0};
        pack(method, text.bytes, text.size, &file);
        for (size_t at = 0; at < file.size; at++) {
            char *cut = read_all(file.bytes, at, RLCST_CONTENT_SEQUENCES);
            assert_non_null(strstr(cut, at < CODEC_LONGEST_MAGIC ? "!" : "truncated"));
            file.bytes[at] ^= (uint8_t)(1 << at % 8);
            char *flipped = read_all(file.bytes, file.size, RLCST_CONTENT_SEQUENCES);
            file.bytes[at] ^= (uint8_t)(1 << at % 8);
            if (!strchr(flipped, '!'))
                assert_string_equal(flipped, (const char *)expected.bytes);
            free(cut);
            free(flipped);
        }
        buffer_append(&file, ">more\nACGT\nACGT\n", 16);
        expect(file.bytes, file.size, RLCST_CONTENT_SEQUENCES, "! line ");
        buffer_free(&file);
    }
    buffer_free(&text);
    buffer_free(&expected);
}

static void names_have_a_limit_and_descriptions_none(void **state) {
    (void)state;
    enum { SIZE = 200000, LONGEST = 65535 };
    char *text = memset(must_allocate(SIZE, 1), 'x', SIZE);
    text[0] = '>';
    text[SIZE - 2] = '\n';
    text[LONGEST + 2] = ' ';
    expect(text, SIZE, RLCST_CONTENT_SEQUENCES, "! line 1: a name is past the limit of 65535 bytes");
    text[LONGEST + 1] = ' ';
    char *found = read_all(text, SIZE, RLCST_CONTENT_SEQUENCES);
    assert_string_equal(found + LONGEST, "=x ");
    free(found);
    free(text);
}

/* The pipe stays open, so a reader that waited for more than a line would never return. */
static void lines_are_handed_on_as_they_arrive(void **state) {
    (void)state;
    int ends[2];
    require(pipe(ends) == 0 && write(ends[1], "B\r\n", 3) == 3);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    line_reader *reader;
    rlcst_error error;
    text_line line;
    require_ok(line_reader_open(path, 4, &reader, &error), error);
    require_ok(line_reader_next(reader, &line, &error), error);
    assert_string_equal(line.text, "B");
    require(write(ends[1], "\nfour\nfive!\n", 12) == 12);
    require_ok(line_reader_next(reader, &line, &error), error);
    assert_string_equal(line.text, "");
    require_ok(line_reader_next(reader, &line, &error), error);
    assert_true(line.length == 4 && line.number == 3);
    assert_int_equal(line_reader_next(reader, &line, &error), RLCST_ERROR_LIMIT);
    line_reader_close(reader);
    close(ends[0]);
    close(ends[1]);
}

int main(void) {
    hts_set_log_level(HTS_LOG_OFF);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dialects_give_the_same_records),
        cmocka_unit_test(records_may_straddle_the_window_anywhere),
        cmocka_unit_test(wide_encodings_become_utf8),
        cmocka_unit_test(faults_are_reported_with_their_line),
        cmocka_unit_test(empty_records_are_kept),
        cmocka_unit_test(patterns_come_from_editors_and_spreadsheets),
        cmocka_unit_test(every_compression_is_read_in_members),
        cmocka_unit_test(zstd_may_start_with_any_skippable_frame),
        cmocka_unit_test(a_zstd_patch_is_said_to_need_another_file),
        cmocka_unit_test(a_file_that_changes_while_it_is_read_is_an_error),
        cmocka_unit_test(damaged_streams_are_refused),
        cmocka_unit_test(names_have_a_limit_and_descriptions_none),
        cmocka_unit_test(lines_are_handed_on_as_they_arrive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
