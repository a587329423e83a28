/* A text that was sorted whole has its rows, and a parsed one its runs. Each gives the other on demand.
 * A parse is in memory or on disk. */
#include "rlbwt/construct/sorted_text.h"

#include "rlbwt/construct/disk/rows.h"
#include "rlbwt/construct/disk/runs.h"
#include "rlbwt/construct/sort/whole_text.h"
#include "rlbwt/construct/unroll.h"

typedef enum text_form { WHOLE, PARSED, ON_DISK } text_form;

struct sorted_text {
    job *work;
    text_totals totals;
    text_form form;
    pfp_options parsing;
    whole_text whole;
    ranked_parse parsed;
    disk_parse on_disk;
    run_store runs;
};

static sorted_text *begin(job *work, text_form form, pfp_tuning tuning) {
    sorted_text *text = memory_array(1, sizeof *text);
    if (text)
        *text = (sorted_text){work, .form = form, .parsing = tuning.parsing};
    else
        job_fail_memory(work);
    return text;
}

static sorted_text *hand_over(sorted_text *text, bool ok) {
    if (!ok)
        sorted_text_free(text);
    return ok ? text : NULL;
}

static run_writer begin_runs(sorted_text *text, uint64_t length, uint64_t segments) {
    text->runs = run_store_make(text->work, length, segments);
    return run_writer_open(&text->runs);
}

static sorted_text *hand_over_runs(sorted_text *text, run_writer *out, bool ok) {
    ok = run_writer_close(out) && ok;
    text->totals = (text_totals){text->runs.length, text->runs.items.count, .segments = text->runs.segments};
    memcpy(text->totals.letter_counts, out->letter_counts, sizeof out->letter_counts);
    return hand_over(text, ok);
}

sorted_text *sorted_text_from_whole(spool *segments, pfp_tuning tuning, job *work) {
    sorted_text *text = begin(work, WHOLE, tuning);
    if (!text)
        return NULL;
    bool ok = whole_text_sort(&text->whole, segments, tuning.sorting, work);
    text->totals = (text_totals){text->whole.text.length, text->whole.run_count, .segments = segments->count};
    memcpy(text->totals.letter_counts, segments->letter_counts, sizeof segments->letter_counts);
    return hand_over(text, ok);
}

static bool parse_on_disk(sorted_text *text, spool *segments) {
    const pfp_options *options = &text->parsing;
    text->form = ON_DISK;
    return disk_parse_make(&text->on_disk, segments,
                           (cutting){options->window, options->spacing, options->hash_mask == 0}, text->work);
}

/* A gap between two pieces is a terminator. */
static rlcst_status spool_letters(void *context, uint64_t position, const uint8_t *letters, size_t count,
                                  rlcst_error *error) {
    spool *segments = context;
    bool ok =
        (position == segments->length || spool_terminate(segments)) && spool_add(segments, letters, count);
    return job_status(segments->letters.work, ok, error);
}

/* For a parse in memory that turns out to leave too little room. */
static bool move_to_disk(sorted_text *text) {
    spool segments;
    spool_init(&segments, text->work);
    bool ok = !text->work->stopped &&
              ranked_parse_letters(&text->parsed, spool_letters, &segments, NULL) == RLCST_OK &&
              spool_terminate(&segments) && spool_close(&segments);
    ranked_parse_free(&text->parsed);
    ok = ok && parse_on_disk(text, &segments);
    spool_free(&segments);
    return ok;
}

sorted_text *sorted_text_from_parse(pfp_text *parsed, pfp_tuning tuning, job *work) {
    sorted_text *text = begin(work, PARSED, tuning);
    if (!text)
        return NULL;
    run_writer out = begin_runs(text, parsed->length, parsed->segments);
    bool ok = pfp_runs(parsed, tuning, work, &text->parsed, &out) ||
              (move_to_disk(text) && disk_runs(&text->on_disk, &out));
    return hand_over_runs(text, &out, ok);
}

sorted_text *sorted_text_on_disk(spool *segments, pfp_tuning tuning, job *work) {
    sorted_text *text = begin(work, ON_DISK, tuning);
    if (!text)
        return NULL;
    run_writer out = begin_runs(text, segments->length, segments->count);
    return hand_over_runs(text, &out, parse_on_disk(text, segments) && disk_runs(&text->on_disk, &out));
}

text_totals sorted_text_totals(const sorted_text *text) {
    return text->totals;
}

static bool can_unroll(const sorted_text *text, unsigned wanted) {
    return wanted == ROWS_LETTERS ||
           job_fits(text->work, runs_unroll_memory(text->totals.length, text->totals.run_count));
}

rlcst_status sorted_text_rows(sorted_text *text, unsigned wanted, row_chunk_fn take, void *context,
                              rlcst_error *error) {
    if (text->form == WHOLE)
        return whole_text_rows(&text->whole, text->work, wanted, take, context, error);
    if (text->form == PARSED && !can_unroll(text, wanted) && !move_to_disk(text))
        return job_status(text->work, false, error);
    return text->form == PARSED || can_unroll(text, wanted)
               ? runs_unroll(&text->runs, text->work, wanted, take, context, error)
               : disk_rows(&text->on_disk, &text->runs, take, context, error);
}

rlcst_status sorted_text_letters(sorted_text *text, letters_fn take, void *context, rlcst_error *error) {
    if (text->form == WHOLE)
        return whole_text_letters(&text->whole, take, context, error);
    return text->form == PARSED ? ranked_parse_letters(&text->parsed, take, context, error)
                                : disk_text_letters(&text->on_disk.text, take, context, error);
}

static rlcst_status collect_runs(void *context, const row_chunk *rows, rlcst_error *error) {
    run_writer *out = context;
    for (size_t i = 0; i < rows->count; i++)
        run_writer_add(out, (run){1, rows->letters[i], rows->sa[i], rows->sa[i], rows->lcp[i]});
    job *work = out->runs->items.work;
    return out->out.failed ? job_status(work, false, error)
                           : job_progress(work, "finding the runs", rows->first, out->runs->length, error);
}

static void release(sorted_text *text) {
    whole_text_free(&text->whole);
    ranked_parse_free(&text->parsed);
    disk_parse_free(&text->on_disk);
    spill_free(&text->runs.items);
}

rlcst_status sorted_text_run_store(sorted_text *text, run_store *runs, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    if (text->form == WHOLE) {
        run_writer out = begin_runs(text, text->totals.length, text->totals.segments);
        status = sorted_text_rows(text, ROWS_LETTERS | ROWS_SA | ROWS_LCP, collect_runs, &out, error);
        if (!run_writer_close(&out) && status == RLCST_OK)
            status = job_status(text->work, false, error);
    }
    if (status == RLCST_OK) {
        *runs = text->runs;
        text->runs = (run_store){0};
    }
    release(text);
    return status;
}

void sorted_text_free(sorted_text *text) {
    if (text)
        release(text);
    free(text);
}
