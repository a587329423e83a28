/* A text that was sorted whole has its rows, and a parsed one its runs. Each gives the other on demand. */
#include "rlbwt/construct/sorted_text.h"

#include "rlbwt/construct/pfp/runs.h"
#include "rlbwt/construct/sort/whole_text.h"
#include "rlbwt/construct/unroll.h"

struct sorted_text {
    job *work;
    text_totals totals;
    bool has_rows;
    whole_text whole;
    pfp_parser parser;
    run_list runs;
    int last_letter; /* of the rows that have been counted */
};

static bool starts_run(int letter, int above) {
    return letter != above || letter == RLCST_TERMINATOR;
}

static rlcst_status count_rows(void *context, const row_chunk *rows, rlcst_error *error) {
    sorted_text *text = context;
    for (size_t i = 0; i < rows->count; text->last_letter = rows->letters[i++]) {
        text->totals.run_count += starts_run(rows->letters[i], text->last_letter);
        if (rows->letters[i] != RLCST_TERMINATOR)
            text->totals.letter_counts[rows->letters[i]]++;
    }
    return job_progress(text->work, "counting the runs", rows->first, text->totals.length, error);
}

static rlcst_status sort_whole(sorted_text *text, bool wide, rlcst_error *error) {
    const pfp_text *parsed = &text->parser.text;
    for (size_t i = 0; i < parsed->parse_length; i++) {
        phrase next = pfp_text_letters_at(parsed, i);
        if (!(next.letters ? plain_text_add(&text->whole.text, next.letters, next.length)
                           : plain_text_terminate(&text->whole.text)))
            return fail_memory(error);
    }
    pfp_parser_free(&text->parser);
    text->has_rows = true;
    rlcst_status status = whole_text_sort(&text->whole, wide, text->work, error);
    return status == RLCST_OK ? sorted_text_rows(text, ROWS_LETTERS, count_rows, text, error) : status;
}

static rlcst_status sort_parse(sorted_text *text, bool wide, rlcst_error *error) {
    rlcst_status status = pfp_runs(&text->parser, wide, &text->runs, error);
    text->totals.run_count = text->runs.count;
    for (uint64_t i = 0; status == RLCST_OK && i < text->runs.count; i++)
        if (text->runs.items[i].letter != RLCST_TERMINATOR)
            text->totals.letter_counts[text->runs.items[i].letter] += text->runs.items[i].length;
    return status;
}

static rlcst_status make(pfp_parser *parser, bool whole, bool wide, sorted_text **made, rlcst_error *error) {
    sorted_text *text = memory_array(1, sizeof *text);
    if (!text)
        return fail_memory(error);
    *text = (sorted_text){parser->work,
                          {.length = parser->text.length, .segments = parser->text.segments},
                          .parser = *parser,
                          .last_letter = RLCST_TERMINATOR};
    *parser = (pfp_parser){0};
    rlcst_status status = (whole ? sort_whole : sort_parse)(text, wide, error);
    if (status == RLCST_OK)
        *made = text;
    else
        sorted_text_free(text);
    return status;
}

rlcst_status sorted_text_from_whole(pfp_parser *parser, bool wide, sorted_text **made, rlcst_error *error) {
    return make(parser, true, wide, made, error);
}

rlcst_status sorted_text_from_parse(pfp_parser *parser, bool wide, sorted_text **made, rlcst_error *error) {
    return make(parser, false, wide, made, error);
}

text_totals sorted_text_totals(const sorted_text *text) {
    return text->totals;
}

bool sorted_text_has_rows(const sorted_text *text) {
    return text->has_rows;
}

rlcst_status sorted_text_rows(sorted_text *text, unsigned wanted, row_chunk_fn take, void *context,
                              rlcst_error *error) {
    return text->has_rows ? whole_text_rows(&text->whole, text->work, wanted, take, context, error)
                          : runs_unroll(&text->runs, text->work, wanted, take, context, error);
}

rlcst_status sorted_text_letters(sorted_text *text, letters_fn take, void *context, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    const plain_text *whole = &text->whole.text;
    for (size_t i = 0; i < whole->segments && status == RLCST_OK; i++)
        status = take(context, plain_text_start(whole, i), whole->symbols.bytes + plain_text_start(whole, i),
                      plain_text_segment_length(whole, i), error);
    const pfp_text *parsed = &text->parser.text;
    for (uint64_t i = 0, position = 0; !text->has_rows && i < parsed->parse_length && status == RLCST_OK;
         i++) {
        phrase next = pfp_text_letters_at(parsed, i);
        if (next.length)
            status = take(context, position, next.letters, next.length, error);
        position += next.letters ? next.length : 1;
    }
    return status;
}

static rlcst_status collect_runs(void *context, const row_chunk *rows, rlcst_error *error) {
    sorted_text *text = context;
    run_list *runs = &text->runs;
    for (size_t i = 0; i < rows->count; i++) {
        if (runs->count == 0 || starts_run(rows->letters[i], (int)runs->items[runs->count - 1].letter))
            runs->items[runs->count++] = (run){0, rows->letters[i], rows->sa[i], 0, rows->lcp[i]};
        runs->items[runs->count - 1].length++;
        runs->items[runs->count - 1].last_sa = rows->sa[i];
    }
    return job_progress(text->work, "finding the runs", rows->first, runs->length, error);
}

static void release(sorted_text *text) {
    whole_text_free(&text->whole);
    pfp_parser_free(&text->parser);
    free(text->runs.items);
    text->runs.items = NULL;
}

rlcst_status sorted_text_runs(sorted_text *text, run_list *runs, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    if (text->has_rows) {
        text->runs = (run_list){memory_array(text->totals.run_count, sizeof(run)), 0, text->totals.length,
                                text->totals.segments};
        status = text->runs.items
                     ? sorted_text_rows(text, ROWS_LETTERS | ROWS_SA | ROWS_LCP, collect_runs, text, error)
                     : fail_memory(error);
    }
    if (status == RLCST_OK) {
        *runs = text->runs;
        text->runs.items = NULL;
    }
    release(text);
    return status;
}

void sorted_text_free(sorted_text *text) {
    if (text)
        release(text);
    free(text);
}
