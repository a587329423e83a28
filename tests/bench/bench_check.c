/* Checks a tree of one strand of DNA against the files that it was built from, holding one record at a time,
 * so that it serves for indexes far too large for the naive tree. Prints a "key<TAB>value" line for each kind
 * of check, and exits with 1 if any fails. */
#include "support/base/error.h"
#include "support/base/memory.h"
#include "support/base/sort.h"

#include <inttypes.h>
#include <rlcst/rlcst.h>
#include <stdio.h>
#include <xxhash.h>

enum { ROWS = 4000, PATTERNS = 256, PATTERN_LENGTH = 32, FILTER_BITS = 16 };

#define FAR_ROW ((uint64_t)1 << 32)

/* One of two suffixes in neighbouring rows, and what the files hold there. */
typedef struct probe {
    uint64_t position, lcp;
    uint64_t order; /* twice the number of the sampled row, plus one for that row and not the one above */
    uint64_t hash;  /* of its first `lcp` letters */
    int next;       /* the symbol after them; RLCST_NO_LETTER unless they are all letters */
} probe;

typedef struct pattern {
    uint64_t code; /* two bits a base */
    char letters[PATTERN_LENGTH];
    uint64_t count, sum; /* of its occurrences in the files, and of their mixed positions */
} pattern;

typedef struct audit {
    const rlcst_index *index;
    probe probes[2 * ROWS]; /* by position */
    size_t next_probe;
    pattern patterns[PATTERNS];
    bool filter[1 << FILTER_BITS]; /* whether some pattern has a code with this hash */
    uint64_t records, length, rows_past_2_31, rows_past_2_32, occurrences, failures;
    char *text;
    size_t capacity;
} audit;

static void expect(audit *all, bool holds, const char *what, uint64_t where) {
    if (!holds && all->failures++ < 10)
        fprintf(stderr, "bench_check: wrong %s %" PRIu64 "\n", what, where);
}

static uint64_t append_base(uint64_t code, char base) {
    return code << 2 | ((uint64_t)base >> 1 & 3);
}

static uint64_t filter_slot(uint64_t code) {
    return code * 0x9e3779b97f4a7c15U >> (64 - FILTER_BITS);
}

/* Half of the rows lie past 2^32, if the index has such rows. */
static void sample_rows(audit *all, const rlcst_tree *tree) {
    uint64_t length = rlcst_length(all->index);
    for (uint64_t i = 0; i < ROWS; i++) {
        /* Rows come in turn from below 2^31, from below 2^32 and from above, as far as there are such. */
        const uint64_t borders[] = {1, FAR_ROW / 2, FAR_ROW, UINT64_MAX};
        uint64_t range = i % (1U + (length > borders[1]) + (length > borders[2]));
        uint64_t low = borders[range], high = min_u64(length, borders[range + 1]);
        uint64_t row = low + mix_u64(i) % (high - low), lcp = rlcst_lcp(tree, row);
        all->rows_past_2_31 += row >= FAR_ROW / 2;
        all->rows_past_2_32 += row >= FAR_ROW;
        for (uint64_t side = 0; side < 2; side++) {
            uint64_t position = rlcst_sa(tree, row - 1 + side);
            expect(all, rlcst_isa(tree, position) == row - 1 + side, "ISA of SA at row", row - 1 + side);
            all->probes[2 * i + side] = (probe){position, lcp, 2 * i + side, 0, RLCST_NO_LETTER};
        }
    }
    qsort(all->probes, COUNT_OF(all->probes), sizeof(probe), compare_u64);
}

/* A pattern that a segment's end cuts short is filled up, and then probably occurs nowhere. */
static void sample_patterns(audit *all) {
    for (uint64_t i = 0; i < PATTERNS; i++) {
        pattern *one = &all->patterns[i];
        memset(one->letters, 'G', PATTERN_LENGTH);
        rlcst_extract_text(all->index, mix_u64(~i) % rlcst_length(all->index), PATTERN_LENGTH, one->letters);
        for (size_t at = 0; at < PATTERN_LENGTH; at++)
            one->code = append_base(one->code, one->letters[at]);
        all->filter[filter_slot(one->code)] = true;
    }
}

/* Writes a record's segments, each with a NUL for its terminator, and returns their length. */
static size_t fold(const rlcst_sequence *record, char *text) {
    static const char bases[256] = {['A'] = 'A', ['C'] = 'C', ['G'] = 'G', ['T'] = 'T', ['U'] = 'T',
                                    ['a'] = 'A', ['c'] = 'C', ['g'] = 'G', ['t'] = 'T', ['u'] = 'T'};
    size_t length = 0;
    for (size_t at = 0; at <= record->length; at++) {
        char base = bases[(uint8_t)record->letters[at]];
        if (base || (length > 0 && text[length - 1]))
            text[length++] = base;
    }
    return length;
}

static void fill_probes(audit *all, size_t length) {
    for (; all->next_probe < COUNT_OF(all->probes); all->next_probe++) {
        probe *one = &all->probes[all->next_probe];
        if (one->position >= all->length + length)
            return;
        const char *suffix = all->text + (one->position - all->length);
        if (strnlen(suffix, one->lcp) == one->lcp) {
            one->hash = XXH3_64bits(suffix, one->lcp);
            one->next = suffix[one->lcp] ? suffix[one->lcp] : RLCST_TERMINATOR;
        }
    }
}

static void scan_for_patterns(audit *all, size_t length) {
    for (uint64_t at = 0, code = 0, bases = 0; at < length; at++) {
        code = append_base(code, all->text[at]);
        bases = all->text[at] ? bases + 1 : 0;
        if (bases < PATTERN_LENGTH || !all->filter[filter_slot(code)])
            continue;
        for (pattern *one = all->patterns; one < all->patterns + PATTERNS; one++) {
            if (one->code == code) {
                one->count++;
                one->sum += mix_u64(all->length + at + 1 - PATTERN_LENGTH);
            }
        }
    }
}

static bool check_record(audit *all, const rlcst_sequence *record) {
    if (!MEMORY_RESERVE(all->text, all->capacity, record->length + 1))
        return false;
    bool same = rlcst_record_length(all->index, all->records) == record->length &&
                rlcst_extract(all->index, all->records, 0, record->length, all->text, NULL) == RLCST_OK &&
                memcmp(all->text, record->letters, record->length) == 0;
    expect(all, same, "letters in record", all->records++);
    size_t length = fold(record, all->text);
    fill_probes(all, length);
    scan_for_patterns(all, length);
    all->length += length;
    return true;
}

static rlcst_status check_file(audit *all, const char *path, rlcst_error *error) {
    rlcst_reader *reader;
    const rlcst_sequence *record;
    rlcst_status status = rlcst_reader_open(path, NULL, &reader, error);
    while (status == RLCST_OK && (status = rlcst_reader_next(reader, &record, error)) == RLCST_OK && record)
        status = check_record(all, record) ? RLCST_OK : fail_memory(error);
    rlcst_reader_close(reader);
    return status;
}

static int by_order(const void *a, const void *b) {
    return compare_u64(&((const probe *)a)->order, &((const probe *)b)->order);
}

/* Neighbours must agree on LCP letters and then rise; terminators rise with their positions. */
static void judge_probes(audit *all) {
    qsort(all->probes, COUNT_OF(all->probes), sizeof(probe), by_order);
    for (const probe *above = all->probes; above < all->probes + COUNT_OF(all->probes); above += 2) {
        const probe *below = above + 1;
        bool rises = above->next < below->next ||
                     (below->next == RLCST_TERMINATOR && above->next == RLCST_TERMINATOR &&
                      above->position < below->position);
        expect(all, above->next != RLCST_NO_LETTER && above->hash == below->hash && rises,
               "LCP or order of the suffix at", below->position);
    }
}

static int strike_positions(void *context, const uint64_t *positions, size_t count) {
    pattern *one = context;
    one->count -= count;
    for (size_t i = 0; i < count; i++)
        one->sum -= mix_u64(positions[i]);
    return 0;
}

static void judge_patterns(audit *all) {
    for (size_t i = 0; i < PATTERNS; i++) {
        pattern *one = &all->patterns[i];
        all->occurrences += one->count;
        rlcst_status status =
            rlcst_locate(all->index, one->letters, PATTERN_LENGTH, strike_positions, one, NULL);
        expect(all, status == RLCST_OK && one->count == 0 && one->sum == 0, "occurrences of pattern", i);
    }
}

static rlcst_status check_index(audit *all, char **paths, int count, rlcst_error *error) {
    const rlcst_tree *tree = rlcst_tree_of(all->index);
    if (!tree)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the index is no tree");
    sample_rows(all, tree);
    sample_patterns(all);
    rlcst_status status = RLCST_OK;
    for (int i = 0; i < count && status == RLCST_OK; i++)
        status = check_file(all, paths[i], error);
    if (status != RLCST_OK)
        return status;
    expect(all, all->records == rlcst_record_count(all->index), "number of records, not", all->records);
    expect(all, all->length == rlcst_length(all->index), "number of symbols, not", all->length);
    judge_probes(all);
    judge_patterns(all);
    printf("records\t%" PRIu64 "\nsymbols\t%" PRIu64 "\nrows\t%d\nrows_past_2^31\t%" PRIu64
           "\nrows_past_2^32\t%" PRIu64 "\npatterns\t%d\noccurrences\t%" PRIu64 "\nfailures\t%" PRIu64 "\n",
           all->records, all->length, ROWS, all->rows_past_2_31, all->rows_past_2_32, PATTERNS,
           all->occurrences, all->failures);
    return RLCST_OK;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: bench_check INDEX FILE...\n", stderr);
        return 2;
    }
    static audit all;
    rlcst_error error;
    rlcst_index *index = NULL;
    rlcst_status status = rlcst_open(argv[1], &index, &error);
    all.index = index;
    if (status == RLCST_OK)
        status = check_index(&all, argv + 2, argc - 2, &error);
    if (status != RLCST_OK)
        fprintf(stderr, "bench_check: %s\n", error.message);
    rlcst_close(index);
    free(all.text);
    return status != RLCST_OK || all.failures > 0;
}
