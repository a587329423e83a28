/* Cuts queries into chunks, gathers the chunks into tasks, and scans each task's chunks together. */
#include "apps/matches/query_scan.h"

#include "apps/common/memory_limit.h"
#include "apps/common/strand.h"
#include "support/base/memory.h"

#include <rlcst/rlcst.h>

enum {
    CHUNK_LETTERS = 1 << 14, /* a cut is sought this often */
    TASK_LETTERS = 1 << 18,
    FEWEST_TASK_LETTERS = 1 << 12, /* under a limit on memory */
    TASK_CHUNKS = 1 << 12,
    SHORTEST_CUT = 32,
    LONGEST_CUT = 2048,
};

typedef struct worker {
    smem_scanner *scanner;
    buffer chunks, strings, letters;
} worker;

typedef struct scan_run {
    const query_scan *scan;
    strand_tables tables;
    kmer_table kmers;
    unsigned threads;
    uint64_t task_letters; /* a task takes chunks until it has this many */
    worker *workers;
    query_chunk next; /* all but its length and own_end */
} scan_run;

/* The length of a string that ends at `end` of the next chunk's strand and does not occur, or 0. */
static uint64_t find_cut(const scan_run *run, uint64_t end) {
    const rlcst_index *index = rlcst_index_of(run->scan->tree);
    const rlcst_pattern *query = &run->scan->queries[run->next.query];
    char letters[LONGEST_CUT];
    for (uint64_t length = SHORTEST_CUT; length <= LONGEST_CUT; length *= 4) {
        strand_copy(&run->tables, query, run->next.reverse, end - length, length, letters);
        bool occurs = rlcst_count(index, letters, length) > 0;
        if (!occurs && run->scan->mirrored) {
            strand_copy(&run->tables, query, !run->next.reverse, query->length - end, length, letters);
            occurs = rlcst_count(index, letters, length) > 0;
        }
        if (!occurs)
            return length;
    }
    return 0;
}

static query_chunk take_chunk(scan_run *run) {
    const query_scan *scan = run->scan;
    query_chunk chunk = run->next;
    uint64_t length = scan->queries[chunk.query].length;
    for (uint64_t end = chunk.offset + CHUNK_LETTERS; end + LONGEST_CUT < length; end += CHUNK_LETTERS) {
        uint64_t cut = find_cut(run, end);
        if (cut > 0) {
            chunk.length = end - chunk.offset;
            chunk.own_end = chunk.length - cut + 1;
            run->next.offset = end - cut;
            run->next.own_start = 1;
            return chunk;
        }
    }
    chunk.length = chunk.own_end = length - chunk.offset;
    if (!chunk.reverse && scan->reverse)
        run->next = (query_chunk){.query = chunk.query, .reverse = true};
    else
        run->next = (query_chunk){.query = chunk.query + 1, .reverse = !scan->forward};
    return chunk;
}

static rlcst_status fetch_chunks(void *context, const ordered_task *task, bool *exhausted,
                                 rlcst_error *error) {
    scan_run *run = context;
    buffer *chunks = &run->workers[task->worker].chunks;
    chunks->size = 0;
    *exhausted = run->next.query == run->scan->count;
    for (uint64_t count = 0, letters = 0;
         run->next.query < run->scan->count && count < TASK_CHUNKS && letters < run->task_letters; count++) {
        query_chunk chunk = take_chunk(run);
        buffer_append(chunks, &chunk, sizeof chunk);
        letters += chunk.length;
    }
    return chunks->failed ? fail_memory(error) : RLCST_OK;
}

/* The folded letters of each chunk, and of its mirror image. NULL without memory. */
static scanned_string *spell_chunks(const scan_run *run, worker *own, size_t count, size_t copies) {
    const query_chunk *chunks = (const query_chunk *)own->chunks.bytes;
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += copies * chunks[i].length;
    own->letters.size = own->strings.size = 0;
    char *letters = (char *)buffer_extend(&own->letters, total);
    scanned_string *strings = (void *)buffer_extend(&own->strings, count * copies * sizeof *strings);
    if (!letters || !strings)
        return NULL;
    for (size_t i = 0; i < count * copies; i++) {
        const query_chunk *chunk = &chunks[i / copies];
        const rlcst_pattern *query = &run->scan->queries[chunk->query];
        bool mirror = i % copies;
        uint64_t offset = mirror ? query->length - chunk->offset - chunk->length : chunk->offset;
        strand_copy(&run->tables, query, chunk->reverse != mirror, offset, chunk->length, letters);
        strings[i] = (scanned_string){.letters = letters, .length = chunk->length};
        letters += chunk->length;
    }
    return strings;
}

static rlcst_status scan_chunks(void *context, ordered_task *task, rlcst_error *error) {
    const scan_run *run = context;
    const query_scan *scan = run->scan;
    worker *own = &run->workers[task->worker];
    const query_chunk *chunks = (const query_chunk *)own->chunks.bytes;
    size_t count = own->chunks.size / sizeof *chunks, copies = scan->mirrored ? 2 : 1;
    if (!own->scanner)
        own->scanner = smem_scanner_create(scan->tree, &run->kmers, scan->min_length);
    scanned_string *strings = spell_chunks(run, own, count, copies);
    if (!own->scanner || !strings || !smem_scan(own->scanner, strings, count * copies))
        return fail_memory(error);
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        status = scan->report(scan->context, &chunks[i], &strings[i * copies], task, error);
    return status;
}

static rlcst_status deliver_results(void *context, span results, rlcst_error *error) {
    const query_scan *scan = ((const scan_run *)context)->scan;
    return scan->deliver(scan->context, results, error);
}

static rlcst_status check_scan(const query_scan *scan, uint64_t *letters, uint64_t *longest,
                               rlcst_error *error) {
    if (!scan->tree)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "matching needs an index with a suffix tree");
    unsigned needed = RLCST_PART_LCP | (scan->needs_places ? RLCST_PART_SA : 0U);
    if (needed & ~rlcst_tree_parts(scan->tree))
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the tree was built without a part that matching needs");
    if (scan->min_length == 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the least length of a match must be at least 1");
    if (!scan->forward && !scan->reverse)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "neither strand of the queries is to be matched");
    for (size_t i = 0; i < scan->count; i++) {
        if (!scan->queries || (!scan->queries[i].letters && scan->queries[i].length > 0))
            return FAIL(error, RLCST_ERROR_ARGUMENT, "query %zu is NULL", i);
        *letters += scan->queries[i].length;
        *longest = max_u64(*longest, scan->queries[i].length);
    }
    return RLCST_OK;
}

/* Chooses the threads and the size of a task, and holds their memory. At worst a query cannot be cut, or each
 * letter of a task starts an SMEM, which the scanner stores twice. Whoever has read the queries from a file
 * has a second copy of them. */
static rlcst_status hold_memory(scan_run *run, uint64_t letters, uint64_t longest, rlcst_error *error) {
    job *work = run->scan->work;
    uint64_t copies = run->scan->mirrored ? 2 : 1, per_letter = copies * 2 * sizeof(smem_series);
    uint64_t per_thread =
        copies * longest + per_letter * min_u64(2 * letters, FEWEST_TASK_LETTERS + CHUNK_LETTERS);
    uint64_t shared =
        limit_bytes_of(rlcst_index_of(run->scan->tree)) + 2 * letters + min_u64(letters, KMER_TABLE_BYTES);
    rlcst_status status = limit_hold(work, shared + per_thread, "matching", error);
    if (status != RLCST_OK)
        return status;
    uint64_t more =
        min_u64(TASK_LETTERS - FEWEST_TASK_LETTERS, limit_spare(work) / work->threads / 2 / per_letter);
    run->task_letters = FEWEST_TASK_LETTERS + more;
    work->held += more * per_letter;
    run->threads = letters < TASK_LETTERS / 2 ? 1 : limit_hold_threads(work, per_thread + more * per_letter);
    return RLCST_OK;
}

static void free_workers(worker *workers, unsigned count) {
    for (unsigned i = 0; workers && i < count; i++) {
        smem_scanner_free(workers[i].scanner);
        buffer_free(&workers[i].chunks);
        buffer_free(&workers[i].strings);
        buffer_free(&workers[i].letters);
    }
    free(workers);
}

rlcst_status query_scan_run(const query_scan *scan, rlcst_error *error) {
    uint64_t letters = 0, longest = 0;
    scan_run run = {.scan = scan, .next.reverse = !scan->forward};
    rlcst_status status = check_scan(scan, &letters, &longest, error);
    if (status == RLCST_OK)
        status = hold_memory(&run, letters, longest, error);
    if (status != RLCST_OK)
        return status;
    job work;
    job_init(&work, run.threads);
    strand_tables_init(&run.tables, rlcst_index_of(scan->tree), scan->accept_rna);
    run.workers = memory_zeroed(work.threads, sizeof *run.workers);
    status = run.workers ? kmer_table_build(&run.kmers, scan->tree, letters, error) : fail_memory(error);
    ordered_plan plan = {
        .fetch = fetch_chunks, .run = scan_chunks, .deliver = deliver_results, .context = &run};
    if (status == RLCST_OK)
        status = ordered_run(&work, &plan, error);
    kmer_table_free(&run.kmers);
    free_workers(run.workers, work.threads);
    return status;
}
