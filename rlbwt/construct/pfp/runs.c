/* The parse is sorted first. The sorted suffixes of the dictionary then turn into runs as they come. */
#include "rlbwt/construct/pfp/runs.h"

#include "rlbwt/construct/pfp/emit.h"

typedef struct emission {
    pfp_sorted sorted;
    job *work;
    run_writer *runs;
    uint64_t last_suffix; /* of the buckets so far; at first a terminator */
} emission;

/* Comes before a bucket's runs. */
typedef struct bucket_ends {
    uint64_t first_suffix, last_suffix;
} bucket_ends;

static bool emit_bucket(void *context, const sorted_bucket *bucket, buffer *results) {
    const emission *all = context;
    bucket_ends ends = {bucket->suffixes[0].position, bucket->suffixes[bucket->count - 1].position};
    buffer_append(results, &ends, sizeof ends);
    return pfp_emit_runs(&all->sorted, bucket, results) || job_fail_memory(all->work);
}

static bool join_bucket(void *context, span results) {
    emission *all = context;
    const bucket_ends *ends = (const void *)results.bytes;
    const run *items = (const void *)(ends + 1);
    run first = items[0];
    first.lcp =
        packed_text_common(&all->sorted.ranked->dictionary, all->last_suffix, ends->first_suffix, UINT64_MAX);
    run_writer_add(all->runs, first);
    for (size_t i = 1; i < (results.size - sizeof *ends) / sizeof *items; i++)
        run_writer_add(all->runs, items[i]);
    all->last_suffix = ends->last_suffix;
    return !all->runs->out.failed;
}

bool pfp_runs(pfp_text *text, sort_tuning tuning, job *work, ranked_parse *ranked, run_writer *runs) {
    emission all = {{.ranked = ranked}, work, runs, text->dictionary.symbols - 1};
    pfp_entries *entries = &all.sorted.entries;
    pages phrase_runs = {0};
    bool ok = job_progress(work, "sorting the phrases", 0, 0, NULL) == RLCST_OK &&
              pfp_entries_make(entries, text, ranked, work) &&
              pfp_occurrences_find(ranked, entries, tuning, work, &phrase_runs);
    all.sorted.phrase_runs = phrase_runs.bytes;
    ok = ok && suffix_sort(&ranked->dictionary, tuning, work,
                           (suffix_sink){emit_bucket, join_bucket, &all, "finding the runs", entries->owned});
    pages_free(&phrase_runs);
    pages_free(&entries->memory);
    return ok;
}

/* A phrase has one phrase run at least, and one that opens a segment has one for each occurrence. Genomes
 * have up to about half as many again. The dictionary's bytes are gone before any of them is found. */
uint64_t pfp_runs_least_memory(const pfp_text *text, unsigned letters) {
    uint64_t phrases = text->dictionary.count, symbols = text->dictionary.symbols, parse = text->parse.count;
    uint64_t phrase_runs = min_u64(phrases * 3 / 2 + text->segments, parse);
    return pfp_entries_size(phrases, symbols) + phrases * sizeof(ranked_phrase) +
           suffix_sort_least_memory(symbols, letters) +
           max_u64(symbols,
                   suffix_sort_least_memory(parse, phrases) + parse + phrase_runs * sizeof(phrase_run));
}
