/* Times one search task on one thread, in an index of any kind.
 *
 *   bench_search INDEX draw LENGTH COUNT       writes random substrings in the Pizza&Chili format
 *   bench_search INDEX TASK PATTERNS [K [CORE]]   TASK is count, batch, locate or hits
 *   bench_search INDEX extract                 whole records
 *   bench_search INDEX letters|pieces|fingerprints     at random places
 *
 * A task prints its seconds, its seconds of CPU time, and its total of occurrences, letters or fingerprints.
 */
#include "support/base/bits.h"
#include "tests/bench/probe.h"

#include <inttypes.h>
#include <rlcst/rlcst.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PLACES = 20000, PIECES = 1000, PIECE_LENGTH = 1000 };

typedef struct workload {
    rlcst_index *index;
    rlcst_fingerprints *fingerprints;
    char *letters;
    rlcst_pattern *patterns;
    uint64_t *counts;
    size_t count;
    rlcst_hit_options options;
    rlcst_error error;
} workload;

static void need(bool condition, const char *message) {
    if (!condition) {
        fprintf(stderr, "bench_search: %s\n", message);
        exit(1);
    }
}

static void draw(const rlcst_index *index, size_t length, size_t count) {
    char *letters = malloc(length);
    need(letters, "out of memory");
    printf("# number=%zu length=%zu file=text forbidden=\n", count, length);
    for (uint64_t tries = 0, drawn = 0; drawn < count; tries++) {
        need(tries < 1000 * count, "the segments are too short for this length");
        uint64_t position = mix_u64(tries + (length << 32)) % rlcst_length(index);
        if (rlcst_extract_text(index, position, length, letters) == length)
            drawn += fwrite(letters, length, 1, stdout);
    }
    free(letters);
}

static size_t header_field(const char *header, const char *key) {
    const char *found = strstr(header, key);
    need(found, "the patterns have no Pizza&Chili header");
    return strtoull(found + strlen(key), NULL, 10);
}

static void read_patterns(workload *work, const char *path) {
    char header[256];
    FILE *file = fopen(path, "rb");
    need(file && fgets(header, sizeof header, file), "cannot read the patterns");
    size_t length = header_field(header, "length=");
    work->count = header_field(header, "number=");
    work->letters = calloc(work->count, length);
    work->patterns = calloc(work->count, sizeof *work->patterns);
    work->counts = calloc(work->count, sizeof *work->counts);
    need(work->letters && work->patterns && work->counts, "out of memory");
    need(fread(work->letters, length, work->count, file) == work->count, "the patterns are cut short");
    for (size_t i = 0; i < work->count; i++)
        work->patterns[i] = (rlcst_pattern){work->letters + i * length, length};
    fclose(file);
}

static uint64_t count_singly(workload *work) {
    uint64_t total = 0;
    for (size_t i = 0; i < work->count; i++)
        total += rlcst_count(work->index, work->patterns[i].letters, work->patterns[i].length);
    return total;
}

static uint64_t count_in_batch(workload *work) {
    uint64_t total = 0;
    rlcst_count_batch(work->index, work->patterns, work->count, work->counts);
    for (size_t i = 0; i < work->count; i++)
        total += work->counts[i];
    return total;
}

static int add_positions(void *total, const uint64_t *positions, size_t count) {
    (void)positions;
    *(uint64_t *)total += count;
    return 0;
}

static uint64_t locate(workload *work) {
    uint64_t total = 0;
    for (size_t i = 0; i < work->count; i++)
        need(rlcst_locate(work->index, work->patterns[i].letters, work->patterns[i].length, add_positions,
                          &total, &work->error) == RLCST_OK,
             work->error.message);
    return total;
}

static int add_hit(void *total, const rlcst_hit *hit) {
    (void)hit;
    ++*(uint64_t *)total;
    return 0;
}

static uint64_t locate_hits(workload *work) {
    uint64_t total = 0;
    need(rlcst_locate_hits(work->index, work->patterns, work->count, &work->options, add_hit, &total,
                           &work->error) == RLCST_OK,
         work->error.message);
    return total;
}

/* Whole records, spread over the collection. */
static uint64_t extract(workload *work) {
    uint64_t total = 0, records = rlcst_record_count(work->index);
    for (uint64_t record = 0; record < records; record += 1 + rlcst_length(work->index) / 20000000) {
        size_t length = rlcst_record_length(work->index, record);
        free(work->letters);
        work->letters = malloc(length + 1);
        need(work->letters, "out of memory");
        need(rlcst_extract(work->index, record, 0, length, work->letters, &work->error) == RLCST_OK,
             work->error.message);
        total += length;
    }
    return total;
}

static uint64_t extract_at_random(const rlcst_index *index, size_t count, size_t length) {
    char letters[PIECE_LENGTH];
    uint64_t total = 0, seed = 1;
    for (size_t i = 0; i < count; i++)
        total += rlcst_extract_text(index, probe_random(&seed, rlcst_length(index)), length, letters);
    return total;
}

static uint64_t extract_letters(workload *work) {
    return extract_at_random(work->index, PLACES, 1);
}

static uint64_t extract_pieces(workload *work) {
    return extract_at_random(work->index, PIECES, PIECE_LENGTH);
}

static uint64_t fingerprint_pieces(workload *work) {
    uint64_t total = 0, seed = 1, length = rlcst_length(work->index);
    for (size_t i = 0; i < PLACES; i++)
        total += rlcst_fingerprint_text(work->fingerprints, probe_random(&seed, length), PIECE_LENGTH) !=
                 RLCST_NONE;
    return total;
}

static void time_task(workload *work, const char *name) {
    static const struct {
        const char *name;
        uint64_t (*run)(workload *);
    } tasks[] = {{"count", count_singly},    {"batch", count_in_batch},
                 {"locate", locate},         {"hits", locate_hits},
                 {"extract", extract},       {"letters", extract_letters},
                 {"pieces", extract_pieces}, {"fingerprints", fingerprint_pieces}};
    size_t task = 0;
    while (task < COUNT_OF(tasks) && strcmp(tasks[task].name, name) != 0)
        task++;
    need(task < COUNT_OF(tasks), "unknown task");
    if (tasks[task].run == fingerprint_pieces)
        need(rlcst_fingerprints_create(work->index, 1000003, &work->fingerprints, &work->error) == RLCST_OK,
             work->error.message);
    double start = probe_now();
    clock_t cpu_start = clock();
    uint64_t total = tasks[task].run(work);
    double cpu_seconds = (double)(clock() - cpu_start) / CLOCKS_PER_SEC;
    printf("seconds\t%.9f\ncpu_seconds\t%.9f\ntotal\t%" PRIu64 "\n", probe_now() - start, cpu_seconds, total);
    rlcst_fingerprints_free(work->fingerprints);
}

int main(int argc, char **argv) {
    need(argc > 2, "usage: bench_search INDEX TASK [ARGUMENT]...");
    workload work = {.options = RLCST_HIT_OPTIONS_INIT};
    /* A private copy, as the peers load theirs. */
    need(rlcst_open_with(argv[1], RLCST_OPEN_COPY, &work.index, &work.error) == RLCST_OK, work.error.message);
    if (argc == 5 && strcmp(argv[2], "draw") == 0) {
        draw(work.index, strtoull(argv[3], NULL, 10), strtoull(argv[4], NULL, 10));
    } else {
        if (argc > 3)
            read_patterns(&work, argv[3]);
        work.options.mismatches = argc > 4 ? (unsigned)strtoul(argv[4], NULL, 10) : 0;
        work.options.core_length = argc > 5 ? strtoull(argv[5], NULL, 10) : 0;
        time_task(&work, argv[2]);
    }
    free(work.letters);
    free(work.patterns);
    free(work.counts);
    rlcst_close(work.index);
    return 0;
}
