/* A packed text in a list, which is read through views of a few thousand symbols. */
#ifndef RLBWT_CONSTRUCT_DISK_TEXT_H
#define RLBWT_CONSTRUCT_DISK_TEXT_H

#include "rlbwt/construct/sort/scan.h"
#include "rlbwt/construct/sort/spool.h"

/* It is released with spill_free on `bytes`. */
typedef struct disk_text {
    job *work;
    spill_list bytes;
    packed_text shape; /* the length and the layout of symbols, without bytes */
    letter_symbols symbols;
} disk_text;

/* Empties a closed spool. */
RLCST_MUST_CHECK bool disk_text_pack(disk_text *text, spool *segments, job *work);

/* Reports that sorting the text goes on from one percentage of its time to another, as job_begin_step. */
RLCST_MUST_CHECK bool disk_text_step(const disk_text *text, unsigned from, unsigned to);

/* As sorted_text_letters. */
RLCST_MUST_CHECK rlcst_status disk_text_letters(const disk_text *text, letters_fn take, void *context,
                                                rlcst_error *error);

enum { VIEW_SYMBOLS = 2048, VIEW_MAX_WIDTH = 9 };

/* Terminators follow the text's end. They also stand for what could not be read, which stops the job. */
typedef struct text_view {
    const disk_text *text;
    uint64_t first; /* of the symbols that it has */
    packed_text part;
    uint8_t bytes[VIEW_SYMBOLS / 8 * VIEW_MAX_WIDTH + 2 * sizeof(uint64_t)];
} text_view;

void text_view_open(text_view *view, const disk_text *text);

void text_view_move(text_view *view, uint64_t position);

/* As packed_text_key. */
static ALWAYS_INLINE uint64_t text_view_key(text_view *view, uint64_t position) {
    if (UNLIKELY(position - view->first >= VIEW_SYMBOLS))
        text_view_move(view, position);
    return packed_text_key(&view->part, position - view->first);
}

/* As packed_text_before. */
static ALWAYS_INLINE uint64_t text_view_before(text_view *view, uint64_t position) {
    return position ? text_view_key(view, position - 1) >> (64 - view->part.width) : 0;
}

/* As packed_text_common, with a view for each suffix. */
uint64_t text_views_common(text_view *of_a, uint64_t a, text_view *of_b, uint64_t b, uint64_t limit);

#endif
