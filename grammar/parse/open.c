/* The start of a parse. Every label is treated as a new symbol: an interval gives its own points their right
 * symbol, and a rewrite gives its image the left one. */
#include "grammar/parse/parser.h"

typedef struct opening {
    parser *state;
    const permutation *source;
} opening;

typedef struct opened {
    uint8_t *junctions, *intervals;
    interval *settled;
} opened;

static ALWAYS_INLINE void open_part(opened *out, interval whole, uint64_t offset, uint64_t length,
                                    bool settles, unsigned size) {
    interval part = {whole.start + offset, whole.image + offset, length, whole.symbol};
    if (settles) {
        *out->settled++ = part;
    } else if (length > 0) {
        out->intervals = interval_put(out->intervals, part, size);
        out->junctions = junction_put(
            out->junctions,
            (junction){part.start, length, 0, part.image, parser_no_symbol(size), part.symbol}, size);
    }
}

/* The point that closes the cycle settles at once. So does an interval with a label of its own that is too
 * short for any pair to pay, and in SA and LCP that is most of them. */
static bool open_intervals(void *context, batch *part) {
    const opening *all = context;
    parser *state = all->state;
    unsigned size = state->word_size;
    const uint8_t *items = batch_take(part, &all->source->intervals);
    opened first = {batch_array(part, part->count + 1, JUNCTION_WORDS * size),
                    batch_array(part, part->count + 1, INTERVAL_WORDS * size),
                    batch_array(part, part->count, sizeof(interval))},
           out = first;
    if (part->failed)
        return false;
    uint64_t least = state->shared ? 0 : PARSER_MIN_FREQUENCY;
    for (size_t i = 0; i < part->count; i++) {
        interval given = interval_get(items + i * INTERVAL_WORDS * size, size);
        uint64_t closing = all->source->origin - given.image;
        if (closing >= given.length) {
            open_part(&out, given, 0, given.length, given.length < least, size);
            continue;
        }
        open_part(&out, given, 0, closing, false, size);
        open_part(&out, given, closing, 1, true, size);
        open_part(&out, given, closing + 1, given.length - closing - 1, false, size);
    }
    return batch_append(part, &state->junctions, first.junctions, out.junctions) &&
           batch_append(part, &state->by_image, first.intervals, out.intervals) &&
           parser_settle(state, part, first.settled, (size_t)(out.settled - first.settled));
}

bool parser_open(parser *state, permutation *source, parse *parsed) {
    job *work = source->intervals.work;
    unsigned size = source->word_size;
    *parsed = (parse){size,
                      source->label_count ? source->label_count : source->intervals.count,
                      source->points - 1,
                      spill_make(work, 2 * size),
                      spill_make(work, size),
                      spill_make(work, sizeof(uint32_t)),
                      .level_count = 0};
    *state = (parser){parsed,
                      scanner_make(work),
                      size,
                      .points = source->points,
                      .shared = source->label_count > 0,
                      .junctions = spill_make(work, JUNCTION_WORDS * size),
                      .chosen = spill_make(work, CHOSEN_WORDS * size),
                      .by_start = spill_make(work, INTERVAL_WORDS * size),
                      .by_image = spill_make(work, INTERVAL_WORDS * size),
                      .settled = spill_make(work, SETTLED_WORDS * size),
                      .regrown = spill_make(work, INTERVAL_WORDS * size),
                      .claims = spill_make(work, sizeof(uint32_t))};
    state->settled.rank = state->regrown.rank = parsed->rules.rank = parsed->occurrences.rank = SPILL_IDLE;
    state->claims.rank = SPILL_LOOKED_UP;
    bool ok = scan_run(&state->scans, 0, source->intervals.count, SCAN_BATCH, open_intervals,
                       &(opening){state, source});
    spill_free(&source->intervals);
    return ok && parser_rewrite(state);
}

void parser_free(parser *state) {
    spill_list *lists[] = {&state->junctions, &state->chosen,  &state->by_start, &state->by_image,
                           &state->settled,   &state->regrown, &state->claims};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        spill_free(lists[i]);
    scanner_free(&state->scans);
}
