/* The last step of a round: one merge of the junctions with the new rules' intervals, in the order of their
 * starts and in that of their images. */
#include "grammar/parse/parser.h"

#include "support/spill/join.h"
#include "support/spill/sort.h"

enum { JUNCTIONS, BY_START, BY_IMAGE, LISTS };

typedef struct rewriting {
    parser *state;
    spill_list junctions;
} rewriting;

/* A place in a sorted list of intervals. The current one covers the points [low, high), and its symbol's
 * other end is `shift` away from them. Past the last, both bounds are UINT64_MAX. */
typedef struct cursor {
    const uint8_t *next, *end;
    uint64_t low, high, shift, symbol;
} cursor;

/* Moves on to the first interval that ends after `point`. `key` is the word that the list is sorted by. */
static ALWAYS_INLINE void seek(cursor *at, uint64_t point, unsigned key, unsigned size) {
    for (; at->high <= point; at->next += INTERVAL_WORDS * size) {
        if (at->next == at->end) {
            at->low = at->high = UINT64_MAX;
            return;
        }
        at->low = word_get(at->next, key, size);
        at->high = at->low + word_get(at->next, INTERVAL_LENGTH, size);
        at->shift = word_get(at->next, INTERVAL_START + INTERVAL_IMAGE - key, size) - at->low;
        at->symbol = word_get(at->next, INTERVAL_SYMBOL, size);
    }
}

static cursor cursor_on(const join_range *range, size_t list, unsigned size) {
    return (cursor){range->items[list], range->items[list] + range->counts[list] * INTERVAL_WORDS * size,
                    .high = 0};
}

/* Points in [from, to) are in no junction, so those with a new symbol have settled before.
 */
static ALWAYS_INLINE interval *find_regrown(cursor *starts, uint64_t from, uint64_t to, interval *out,
                                            unsigned size) {
    while (from < to) {
        seek(starts, from, INTERVAL_START, size);
        if (starts->low >= to)
            break;
        uint64_t low = max_u64(from, starts->low);
        from = min_u64(to, starts->high);
        *out++ = (interval){low, low + starts->shift, from - low, starts->symbol};
    }
    return out;
}

static ALWAYS_INLINE bool continues(junction last, junction next) {
    return last.left == next.left && last.right == next.right && last.start + last.length == next.start &&
           last.from + last.length == next.from && last.to + last.length == next.to;
}

/* The longest start of the points [point, end) of a junction that has one pair. */
static ALWAYS_INLINE junction next_piece(junction old, uint64_t point, uint64_t end, const cursor *starts,
                                         const cursor *images) {
    bool new_right = starts->low <= point, new_left = images->low <= point;
    end =
        min_u64(end, min_u64(new_right ? starts->high : starts->low, new_left ? images->high : images->low));
    return (junction){point,
                      end - point,
                      point + (new_left ? images->shift : old.from - old.start),
                      point + (new_right ? starts->shift : old.to - old.start),
                      new_left ? images->symbol : old.left,
                      new_right ? starts->symbol : old.right};
}

static ALWAYS_INLINE bool rewrite_words(rewriting *all, batch *part, const join_range *range, unsigned size) {
    size_t count = range->counts[JUNCTIONS], item_size = JUNCTION_WORDS * size;
    uint8_t *junctions =
        batch_array(part, count + 2 * (range->counts[BY_START] + range->counts[BY_IMAGE]), item_size);
    interval *regrown = batch_array(part, count + range->counts[BY_START] + 1, sizeof *regrown);
    if (part->failed)
        return false;
    cursor starts = cursor_on(range, BY_START, size), images = cursor_on(range, BY_IMAGE, size);
    uint8_t *out = junctions;
    interval *regrown_end = regrown;
    junction last = {.start = UINT64_MAX};
    uint64_t point = range->low;
    for (size_t i = 0; i < count; i++) {
        junction old = junction_get(range->items[JUNCTIONS] + i * item_size, size);
        regrown_end = find_regrown(&starts, point, old.start, regrown_end, size);
        uint64_t end = min_u64(old.start + old.length, range->high);
        for (point = max_u64(point, old.start); point < end; point = last.start + last.length) {
            seek(&starts, point, INTERVAL_START, size);
            seek(&images, point, INTERVAL_IMAGE, size);
            junction piece = next_piece(old, point, end, &starts, &images);
            if (UNLIKELY(continues(last, piece))) {
                out -= item_size;
                last.length += piece.length;
            } else {
                last = piece;
            }
            out = junction_put(out, last, size);
        }
    }
    regrown_end = find_regrown(&starts, point, range->high, regrown_end, size);
    return batch_append(part, &all->junctions, junctions, out) &&
           parser_regrow(all->state, part, regrown, (size_t)(regrown_end - regrown));
}

static bool rewrite_range(void *context, batch *part, const join_range *range) {
    rewriting *all = context;
    return WITH_WORD_SIZE(all->state->word_size, rewrite_words, all, part, range);
}

bool parser_rewrite(parser *state) {
    item_field first = word_field(INTERVAL_START, state->word_size, state->points - 1);
    item_field image = word_field(INTERVAL_IMAGE, state->word_size, state->points - 1);
    join_list lists[LISTS] = {
        {&state->junctions, first}, {&state->by_start, first}, {&state->by_image, image}};
    rewriting all = {state, spill_make(state->scans.work, state->junctions.item_size)};
    bool ok = spill_sort(&state->by_start, first) && spill_sort(&state->by_image, image) &&
              join_run(&state->scans, lists, LISTS, rewrite_range, &all);
    spill_free(&state->junctions);
    spill_free(&state->by_start);
    spill_free(&state->by_image);
    state->junctions = all.junctions;
    return ok;
}
