/* A task takes a thousand windows through four stages. Seeds dismiss most of those that cannot matter. SMEMs
 * show which l-mers of the others occur at all, and mostly without the tree. A walk along each SMEM notes
 * where the occurrences change. Only those changes are then decoded into genomes. */
#include "apps/genomes/lmer_scan.h"

#include "apps/common/memory_limit.h"
#include "apps/common/strand.h"
#include "apps/genomes/seed_filter.h"
#include "apps/matches/smem_scan.h"
#include "support/base/memory.h"

#include <rlcst/rlcst.h>

enum {
    TASK_WINDOWS = 1024,
    TASK_LETTERS = 1 << 17,
    TASK_BYTES = 8 << 20, /* what a task's SMEMs and changes take if nearly every l-mer has one */
};

typedef struct worker {
    lmer_window windows[TASK_WINDOWS];
    filtered_window filtered[TASK_WINDOWS];
    size_t window_count;
    buffer letters;
    scanned_string strings[2 * TASK_WINDOWS]; /* each strand of each window */
    size_t path_ends[2 * TASK_WINDOWS];       /* for each string, where its paths end */
    locus_path *paths;                        /* all `path_capacity` of them own a buffer */
    size_t path_count, path_capacity;
    smem_scanner *scanner;
    holder_table table;
} worker;

typedef struct scan_run {
    const lmer_scan *scan;
    unsigned strands; /* of a query, which an index of both needs only one of */
    strand_tables tables;
    kmer_table kmers;
    genome_directory directory;
    worker **workers;
    lmer_window next;             /* its query and its offset */
    uint64_t letters, handed_out; /* of all queries, and of the windows so far */
} scan_run;

static uint64_t letters_of(const scan_run *run, const lmer_window *window) {
    return window->lmers ? window->lmers + run->scan->length - 1 : 0;
}

static lmer_window take_window(scan_run *run) {
    lmer_window window = run->next;
    uint64_t left = run->scan->queries[window.query].length - window.offset;
    uint64_t lmers = left - min_u64(left, run->scan->length - 1);
    window.lmers = (unsigned)min_u64(lmers, WINDOW_LMERS);
    window.is_last = lmers <= WINDOW_LMERS;
    run->next.query += window.is_last;
    run->next.offset = window.is_last ? 0 : window.offset + WINDOW_LMERS;
    run->handed_out += window.is_last ? left : WINDOW_LMERS;
    return window;
}

static rlcst_status fetch_windows(void *context, const ordered_task *task, bool *exhausted,
                                  rlcst_error *error) {
    scan_run *run = context;
    *exhausted = run->next.query == run->scan->count;
    if (*exhausted)
        return RLCST_OK;
    if (!run->workers[task->worker])
        run->workers[task->worker] = memory_zeroed(1, sizeof(worker));
    worker *own = run->workers[task->worker];
    if (!own)
        return fail_memory(error);
    uint64_t done = run->handed_out, letters = 0;
    for (own->window_count = 0;
         own->window_count < TASK_WINDOWS && letters < TASK_LETTERS && run->next.query < run->scan->count;
         own->window_count++) {
        own->windows[own->window_count] = take_window(run);
        letters += letters_of(run, &own->windows[own->window_count]);
    }
    return job_progress(run->scan->work, "screening", done, run->letters, error);
}

static lmer_set valid_lmers(const scanned_string *string, uint64_t length) {
    lmer_set valid = 0;
    for (uint64_t start = 0, end; start + length <= string->length; start = end + 1) {
        const char *gap = memchr(string->letters + start, 'N', string->length - start);
        end = gap ? (uint64_t)(gap - string->letters) : string->length;
        if (end - start >= length)
            valid |= lmer_set_of((unsigned)start, (unsigned)(end - length));
    }
    return valid;
}

/* Folds the letters of each strand of each window. False without memory. */
static bool spell_windows(const scan_run *run, worker *own) {
    size_t total = 0;
    for (size_t i = 0; i < own->window_count; i++)
        total += run->strands * letters_of(run, &own->windows[i]);
    own->letters.size = 0;
    char *letters = (char *)buffer_extend(&own->letters, total);
    if (!letters)
        return false;
    scanned_string *string = own->strings;
    for (lmer_window *window = own->windows; window < own->windows + own->window_count; window++) {
        const rlcst_pattern *query = &run->scan->queries[window->query];
        uint64_t length = letters_of(run, window), mirrored = query->length - window->offset - length;
        for (unsigned reverse = 0; reverse < run->strands; reverse++, letters += length) {
            strand_copy(&run->tables, query, reverse, reverse ? mirrored : window->offset, length, letters);
            *string++ = (scanned_string){.letters = letters, .length = length};
        }
        window->valid = valid_lmers(string - run->strands, run->scan->length);
    }
    return true;
}

/* Empties the strings of the windows that need no matching. */
static void dismiss_windows(const scan_run *run, worker *own) {
    const lmer_scan *scan = run->scan;
    for (size_t i = 0; i < own->window_count; i++) {
        const lmer_window *window = &own->windows[i];
        const scanned_string *strings = &own->strings[i * run->strands];
        own->filtered[i] =
            (filtered_window){{strings[0].letters, run->strands > 1 ? strings[1].letters : NULL},
                              window->lmers,
                              scan->least ? scan->least(scan->context, window) : 1,
                              window->valid};
    }
    seed_filter(rlcst_index_of(scan->tree), scan->length, own->filtered, own->window_count);
    for (size_t i = 0; i < own->window_count * run->strands; i++) {
        const filtered_window *window = &own->filtered[i / run->strands];
        if (lmer_set_size(window->possible) < window->least)
            own->strings[i].length = 0;
    }
}

static locus_path *add_path(worker *own) {
    size_t before = own->path_capacity;
    if (!MEMORY_RESERVE(own->paths, own->path_capacity, own->path_count + 1))
        return NULL;
    memset(own->paths + before, 0, (own->path_capacity - before) * sizeof *own->paths);
    return &own->paths[own->path_count++];
}

/* Each SMEM gives a path over those of its l-mers that the one before it lacks. False without memory. */
static bool plan_string(const scan_run *run, worker *own, size_t number, lmer_set *occurring) {
    const lmer_window *window = &own->windows[number / run->strands];
    window_strand strand = {window->lmers, number % run->strands};
    smem_cursor cursor = {.string = &own->strings[number]};
    uint64_t covered = 0;
    for (smem match; (match = smem_cursor_next(&cursor)).start != RLCST_NONE;) {
        uint64_t first = max_u64(match.start, covered), last = match.end - run->scan->length;
        if (first > last || last >= window->lmers) /* only in a damaged index */
            continue;
        locus_path *path = add_path(own);
        if (!path)
            return false;
        *path = (locus_path){cursor.string->letters, (uint32_t)first, (uint32_t)last, path->changes};
        *occurring |= lmer_set_on(strand, path->first, path->last);
        covered = last + 1;
    }
    own->path_ends[number] = own->path_count;
    return true;
}

static bool plan_paths(const scan_run *run, worker *own) {
    own->path_count = 0;
    for (size_t i = 0; i < own->window_count; i++) {
        size_t before = own->path_count, first = i * run->strands, last = first + run->strands - 1;
        lmer_set occurring = 0;
        for (size_t number = first; number <= last; number++)
            if (!plan_string(run, own, number, &occurring))
                return false;
        if (lmer_set_size(occurring) < own->filtered[i].least)
            own->path_count = own->path_ends[first] = own->path_ends[last] = before;
    }
    return true;
}

static rlcst_status scan_windows(void *context, ordered_task *task, rlcst_error *error) {
    const scan_run *run = context;
    const lmer_scan *scan = run->scan;
    worker *own = run->workers[task->worker];
    if (!own->table.directory && holder_table_init(&own->table, &run->directory))
        own->scanner = smem_scanner_create(scan->tree, &run->kmers, scan->length);
    if (!own->scanner || !spell_windows(run, own))
        return fail_memory(error);
    dismiss_windows(run, own);
    if (!smem_scan(own->scanner, own->strings, own->window_count * run->strands) || !plan_paths(run, own) ||
        !locus_walk(scan->tree, scan->length, own->paths, own->path_count))
        return fail_memory(error);
    rlcst_status status = RLCST_OK;
    for (size_t i = 0, path = 0; status == RLCST_OK && i < own->window_count; i++) {
        for (unsigned reverse = 0; reverse < run->strands; reverse++)
            for (; path < own->path_ends[i * run->strands + reverse]; path++)
                holder_table_add(&own->table, &own->paths[path],
                                 (window_strand){own->windows[i].lmers, reverse});
        size_t count = holder_table_take(&own->table);
        scan->report(scan->context, &own->windows[i], own->table.holders, count, &task->results);
        status = ordered_yield(task, error);
    }
    return status;
}

static rlcst_status deliver_results(void *context, span results, rlcst_error *error) {
    const lmer_scan *scan = ((const scan_run *)context)->scan;
    return scan->deliver(scan->context, results, error);
}

static rlcst_status check_scan(const lmer_scan *scan, uint64_t *letters, rlcst_error *error) {
    if ((RLCST_PART_SA | RLCST_PART_LCP) & ~rlcst_tree_parts(scan->tree))
        return FAIL(error, RLCST_ERROR_UNSUPPORTED,
                    "the genomes of l-mers need a suffix tree with SA and LCP");
    if (rlcst_alphabet_of(rlcst_index_of(scan->tree)) != RLCST_ALPHABET_DNA)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED, "the index is not of DNA, so it has no l-mers of bases");
    if (scan->length == 0)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the length of an l-mer must be at least 1");
    for (size_t i = 0; i < scan->count; i++) {
        if (!scan->queries || (!scan->queries[i].letters && scan->queries[i].length > 0))
            return FAIL(error, RLCST_ERROR_ARGUMENT, "query %zu is NULL", i);
        *letters += scan->queries[i].length;
    }
    return RLCST_OK;
}

/* Holds the memory of as many threads as fit. Whoever has read the queries from a file has them twice. */
static rlcst_status hold_memory(const scan_run *run, unsigned *threads, rlcst_error *error) {
    const rlcst_index *index = rlcst_index_of(run->scan->tree);
    uint64_t per_thread =
        TASK_BYTES + HOLDER_BYTES * rlcst_genome_count(index) + 2 * min_u64(run->scan->length, run->letters);
    uint64_t shared = limit_bytes_of(index) + 2 * run->letters + min_u64(run->letters, KMER_TABLE_BYTES);
    rlcst_status status = limit_hold(run->scan->work, shared + per_thread, "screening", error);
    *threads = status == RLCST_OK && run->letters > TASK_LETTERS / 2
                   ? limit_hold_threads(run->scan->work, per_thread)
                   : 1;
    return status;
}

static void free_worker(worker *own) {
    if (!own)
        return;
    for (size_t i = 0; i < own->path_capacity; i++)
        buffer_free(&own->paths[i].changes);
    free(own->paths);
    buffer_free(&own->letters);
    smem_scanner_free(own->scanner);
    holder_table_free(&own->table);
    free(own);
}

rlcst_status lmer_scan_run(const lmer_scan *scan, rlcst_error *error) {
    scan_run run = {.scan = scan};
    unsigned threads = 1;
    rlcst_status status = check_scan(scan, &run.letters, error);
    if (status == RLCST_OK)
        status = hold_memory(&run, &threads, error);
    if (status != RLCST_OK)
        return status;
    const rlcst_index *index = rlcst_index_of(scan->tree);
    run.strands = rlcst_has_both_strands(index) ? 1 : 2;
    strand_tables_init(&run.tables, index, false);
    run.workers = memory_zeroed(threads, sizeof(worker *));
    status = run.workers ? kmer_table_build(&run.kmers, scan->tree, run.letters, error) : fail_memory(error);
    if (status == RLCST_OK)
        status = genome_directory_init(&run.directory, index, error);
    job work;
    job_init(&work, threads);
    ordered_plan plan = {
        .fetch = fetch_windows, .run = scan_windows, .deliver = deliver_results, .context = &run};
    if (status == RLCST_OK)
        status = ordered_run(&work, &plan, error);
    for (unsigned i = 0; run.workers && i < threads; i++)
        free_worker(run.workers[i]);
    free(run.workers);
    genome_directory_free(&run.directory);
    kmer_table_free(&run.kmers);
    return status;
}
