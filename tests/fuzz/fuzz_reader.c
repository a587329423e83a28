/* Any bytes as a sequence file, a table, BED and a list of files. Whatever is read, written back as clean
 * FASTA, must read the same again. */
#include "support/io/letters.h"
#include "support/io/line_reader.h"
#include "support/sequence/bed.h"
#include "support/sequence/file_list.h"
#include "support/sequence/table.h"
#include "tests/support/packing.h"

#include <htslib/hts_log.h>
#include <rlcst/reader.h>
#include <stdlib.h>

static void check(bool condition) {
    if (!condition)
        abort();
}

static rlcst_status read_as_fasta(const char *path, rlcst_content content, buffer *out) {
    rlcst_reader_options options = RLCST_READER_OPTIONS_INIT;
    options.content = content;
    rlcst_reader *reader;
    rlcst_error error;
    const rlcst_sequence *record;
    rlcst_status status = rlcst_reader_open(path, &options, &reader, &error);
    while (status == RLCST_OK && (status = rlcst_reader_next(reader, &record, &error)) == RLCST_OK &&
           record) {
        check(record->line > 0 && record->letters[record->length] == '\0');
        buffer_append(out, ">", 1);
        buffer_append(out, record->name, strlen(record->name));
        buffer_append(out, "\n", 1);
        buffer_append(out, record->letters, record->length);
        buffer_append(out, "\n", 1);
    }
    rlcst_reader_close(reader);
    check(status == RLCST_OK || status == RLCST_ERROR_MEMORY || strstr(error.message, path));
    return status;
}

static void check_round_trip(const buffer *fasta) {
    memory_file file = memory_file_open(fasta->bytes, fasta->size);
    buffer again = {0};
    check(read_as_fasta(file.path, RLCST_CONTENT_SEQUENCES, &again) == RLCST_OK);
    check(again.bytes && again.size == fasta->size && !memcmp(again.bytes, fasta->bytes, again.size));
    buffer_free(&again);
    memory_file_close(&file);
}

static void read_rows(const char *path) {
    line_reader *reader;
    text_line line;
    sheet table = {0};
    buffer copy = {0};
    if (line_reader_open(path, 1000, &reader, NULL) != RLCST_OK)
        return;
    while (line_reader_next(reader, &line, NULL) == RLCST_OK && line.text) {
        check(strcspn(line.text, "\r\n") == line.length);
        copy.size = 0;
        buffer_append(&copy, line.text, line.length);
        bed_interval interval;
        if (bed_read_line((char *)copy.bytes, &interval) == BED_INTERVAL)
            check(interval.start <= INT64_MAX && interval.end <= INT64_MAX &&
                  strlen(interval.record) < line.length);
        sheet_split(&table, line.text);
        check(!table.count || *table.cells[table.count - 1]);
    }
    line_reader_close(reader);
    buffer_free(&copy);
}

static void read_pairs(const char *path) {
    static const table_form pairs = {2, {"forward f ", "reverse r "}, "expected two primers"};
    const warnings silent = {0};
    text_source text;
    sequence_table table;
    bool opened = text_open(&text, path, NULL) == RLCST_OK;
    table_open(&table, &pairs, &text, 0, &silent);
    for (table_row row; opened && table_next(&table, &row, NULL) == RLCST_OK && row.name;) {
        check(row.sequences[0] != row.sequences[1] && *row.sequences[0] && *row.sequences[1]);
        for (const char *letter = row.sequences[1]; *letter; letter++)
            check(is_residue(*letter));
    }
    table_close(&table);
    text_close(&text);
}

static void read_list(const char *path, bool named) {
    file_list list = {.named = named};
    bool read = file_list_read(&list, path, NULL) == RLCST_OK;
    for (size_t i = 0; read && i < list.count; i++)
        check(*list.paths[i] && (named ? *list.names[i] : !list.names[i]));
    file_list_free(&list);
}

/* zstd reserves the window that a frame asks for, up to 2 GiB, which the fuzzer would report. */
static bool asks_for_a_huge_window(const uint8_t *data, size_t size) {
    enum { SINGLE_SEGMENT = 0x20, WINDOW_OF_128_MIB = 17 << 3 };
    for (size_t i = 0; i + 6 <= size; i++)
        if (!memcmp(data + i + 1, "\xb5\x2f\xfd", 3) &&
            (data[i + 4] & SINGLE_SEGMENT ? data[i + 4] >= 0x80 : data[i + 5] > WINDOW_OF_128_MIB))
            return true;
    return false;
}

/* The first byte may ask for the rest to be put in BGZF blocks, which gets it past their checksums, as text
 * or as one BAM record. The record is given its true size, because htslib reserves any size that is stated.
 */
static memory_file make_file(uint8_t form, const uint8_t *data, size_t size) {
    buffer content = {0}, bytes = {0};
    if (form == 'B') {
        buffer_append(&content, "BAM\1\0\0\0\0\0\0\0\0", 12);
        buffer_append(&content, &(uint32_t){(uint32_t)size}, sizeof(uint32_t));
    }
    buffer_append(&content, data, size);
    pack(form == 'B' || form == 'Z' ? PACK_BGZF : PACK_NONE, content.bytes, content.size, &bytes);
    memory_file file = memory_file_open(bytes.bytes, bytes.size);
    buffer_free(&content);
    buffer_free(&bytes);
    return file;
}

/* Raw BAM and CRAM are left out: htslib reserves the sizes that they state, and has fuzzers of its own. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0 || asks_for_a_huge_window(data, size) || memmem(data, size, "BAM\1", 4) ||
        memmem(data, size, "CRAM", 4))
        return 0;
    hts_set_log_level(HTS_LOG_OFF);
    memory_file file = make_file(data[0], data + 1, size - 1);
    for (rlcst_content content = RLCST_CONTENT_SEQUENCES; content <= RLCST_CONTENT_LINES; content++) {
        buffer fasta = {0};
        read_as_fasta(file.path, content, &fasta);
        if (content == RLCST_CONTENT_SEQUENCES && data[0] != 'B' && fasta.size)
            check_round_trip(&fasta);
        buffer_free(&fasta);
    }
    read_rows(file.path);
    read_pairs(file.path);
    read_list(file.path, size % 2);
    memory_file_close(&file);
    return 0;
}
