/* Choosing the pairs that a round replaces. Each symbol takes one side, so that chosen pairs never overlap.
 * The side depends on the symbol alone, so equal substrings are parsed alike (Lemma 15 of Gagie, Navarro and
 * Prezza).
 *
 * Every pair claims both of its symbols, and a symbol takes the side that its strongest claim asks for. A
 * pair is chosen if it has both sides, and is nearly as frequent as the pairs that won them. A maximum does
 * not depend on the order of the claims, so all threads can make them at once. */
#include "grammar/parse/parser.h"

/* If a round replaces less than this share of the points, a coin for each symbol decides the next one, which
 * takes a quarter of them on average. The sequence thus shortens geometrically, and that is what bounds the
 * grammar's size and height. */
enum { STALL_DIVISOR = 16 };

/* A pair of twice one symbol takes the side TWIN for it. */
enum { SIDE_LEFT = 1, SIDE_RIGHT, SIDE_TWIN, SIDE_MASK = 3 };

/* A claim is the round, the pair's rank, bits that break ties, and a side. The rank is the width of the
 * frequency in bits: finer ranks take more rounds and give no smaller grammars. Those of earlier rounds are
 * weaker than any of this one, so they need no clearing. */
enum { TIE_SHIFT = 2, RANK_SHIFT = 14, ROUND_SHIFT = 22, TOP_RANK = 255 };
_Static_assert(PARSE_MAX_LEVELS < 1 << (32 - ROUND_SHIFT), "a claim holds the round");

/* With shared labels, twins are parsed differently in different company. They wait this many rounds, in which
 * their neighbours absorb short runs of a letter in the same way everywhere. */
enum { TWINS_WAIT = 16 };

/* Shared labels are letters, and in the text's grammar a rule costs nothing. */
enum { SHARED_MIN_FREQUENCY = 2 };

enum { MOST_TWIN_MARKS = 1 << 20, RECENT_PAIRS = 1024, SCRATCH_BYTES = 200 };

typedef enum verdict { RARE, WAITS, CHOSEN } verdict;

typedef struct choice {
    parser *state;
    spill_list counts; /* with shared labels: a count-min sketch of the pairs' frequencies */
    spill_list kept;
    uint8_t *twin_marks;
    size_t twin_mark_count;
    _Atomic uint64_t chosen_points, kept_points;
} choice;

static ALWAYS_INLINE uint64_t pair_hash(uint64_t left, uint64_t right, unsigned round) {
    return mix_u64(left * 0x9e3779b97f4a7c15U + right + ((uint64_t)round << 54));
}

static ALWAYS_INLINE uint64_t hash_below(uint64_t hash, uint64_t bound) {
    return (uint64_t)((__extension__(unsigned __int128) hash * bound) >> 64);
}

/* Twins whose points overlap the next ones: the symbol repeats for as long as the cycle stays inside. */
static ALWAYS_INLINE bool is_loop(junction at) {
    return at.left == at.right && at.start - at.from == at.to - at.start &&
           max_u64(at.start, at.to) - min_u64(at.start, at.to) < at.length;
}

/* The junctions of a batch, and what each claims but for its tie and side; 0 for a rare pair. */
typedef struct contest {
    const uint8_t *items;
    uint64_t *claims;
    uint64_t *numbers, *values; /* scratch space, two for each junction */
} contest;

static ALWAYS_INLINE void find_counters(const choice *all, uint64_t hash, uint64_t *numbers) {
    numbers[0] = hash_below(hash, all->counts.count);
    numbers[1] = hash_below(mix_u64(hash), all->counts.count);
}

static contest read_contest(const choice *all, batch *part) {
    return (contest){batch_read(part, &all->state->junctions, part->first, part->count),
                     batch_array(part, part->count, sizeof(uint64_t)),
                     batch_array(part, 2 * part->count, sizeof(uint64_t)),
                     batch_array(part, 2 * part->count, sizeof(uint64_t))};
}

/* Neighbouring junctions have few distinct pairs while the symbols are short. Those are summed within the
 * batch, or all threads would contend for a few counters. */
static bool count_pairs(void *context, batch *part) {
    const choice *all = context;
    contest open = read_contest(all, part);
    if (part->failed)
        return false;
    unsigned size = all->state->word_size, round = all->state->round;
    uint64_t *hashes = open.claims;
    uint32_t recent[RECENT_PAIRS] = {0};
    size_t count = 0;
    for (size_t i = 0; i < part->count; i++) {
        junction at = junction_get(open.items + i * JUNCTION_WORDS * size, size);
        uint64_t hash = hashes[count] = pair_hash(at.left, at.right, round);
        uint32_t *place = &recent[hash % RECENT_PAIRS];
        open.values[2 * count] = 0;
        *place = hashes[*place] == hash ? *place : (uint32_t)count;
        open.values[2 * *place] += at.length;
        count += *place == count;
    }
    for (size_t i = 0; i < count; i++) {
        find_counters(all, hashes[i], open.numbers + 2 * i);
        open.values[2 * i + 1] = open.values[2 * i];
    }
    return spill_add(&all->counts, open.numbers, open.values, 2 * count);
}

/* Also lists the two symbols of each junction in `numbers`. */
static ALWAYS_INLINE bool weigh(const choice *all, batch *part, const contest *open, unsigned size) {
    const parser *state = all->state;
    unsigned round = state->round;
    const uint32_t *counts = NULL;
    if (state->shared) {
        for (size_t i = 0; i < part->count; i++) {
            junction at = junction_get(open->items + i * JUNCTION_WORDS * size, size);
            find_counters(all, pair_hash(at.left, at.right, round), open->numbers + 2 * i);
        }
        if (!(counts = batch_gather(part, &all->counts, open->numbers, 2 * part->count)))
            return false;
    }
    uint64_t least = counts ? SHARED_MIN_FREQUENCY : PARSER_MIN_FREQUENCY;
    for (size_t i = 0; i < part->count; i++) {
        junction at = junction_get(open->items + i * JUNCTION_WORDS * size, size);
        uint64_t frequency = counts ? min_u64(counts[2 * i], counts[2 * i + 1]) : at.length;
        bool rare = (frequency < least) | (at.left == parser_no_symbol(size));
        uint64_t rank = bit_width(frequency);
        if (UNLIKELY(at.left == at.right))
            rank = !counts || is_loop(at) ? TOP_RANK : round < TWINS_WAIT ? 0 : rank;
        open->claims[i] = rare ? 0 : (uint64_t)(round + 1) << ROUND_SHIFT | rank << RANK_SHIFT;
        open->numbers[2 * i] = rare ? at.right : at.left;
        open->numbers[2 * i + 1] = at.right;
    }
    return true;
}

static bool make_claims(void *context, batch *part) {
    const choice *all = context;
    contest open = read_contest(all, part);
    if (part->failed || !WITH_WORD_SIZE(all->state->word_size, weigh, all, part, &open))
        return false;
    unsigned round = all->state->round;
    for (size_t i = 0; i < part->count; i++) {
        uint64_t left = open.numbers[2 * i], right = open.numbers[2 * i + 1];
        uint64_t tie = pair_hash(left, right, round) >> (64 - (RANK_SHIFT - TIE_SHIFT));
        uint64_t claim = open.claims[i] | tie << TIE_SHIFT;
        open.values[2 * i] = claim | (left == right ? SIDE_TWIN : SIDE_LEFT);
        open.values[2 * i + 1] = claim | (left == right ? SIDE_TWIN : SIDE_RIGHT);
    }
    return spill_raise(&all->state->claims, open.numbers, open.values, 2 * part->count);
}

static ALWAYS_INLINE bool wins(uint64_t claim, bool twins, uint32_t left, uint32_t right) {
    uint64_t rank = claim >> RANK_SHIFT & TOP_RANK, best = max_u64(left, right) >> RANK_SHIFT & TOP_RANK;
    return ((left & SIDE_MASK) == (twins ? SIDE_TWIN : SIDE_LEFT)) &
           ((right & SIDE_MASK) == (twins ? SIDE_TWIN : SIDE_RIGHT)) & (rank + 1 >= best) & (rank > 0);
}

static ALWAYS_INLINE bool coin(uint64_t symbol, unsigned round) {
    return mix_u64(symbol ^ (uint64_t)round << 54) % 2;
}

/* An occurrence of a symbol has one shift, so twins cannot overlap if each shift takes one side. They are
 * few, and take the sides in order. Shifts that share a mark only make some twins wait. */
static bool take_sides(const choice *all, junction at) {
    uint64_t symbol = mix_u64(at.left);
    uint8_t *left = &all->twin_marks[hash_below(mix_u64(symbol + at.start - at.from), all->twin_mark_count)];
    uint8_t *right = &all->twin_marks[hash_below(mix_u64(symbol + at.to - at.start), all->twin_mark_count)];
    if (left == right ? *left != 0 : (*left & SIDE_RIGHT) || (*right & SIDE_LEFT))
        return false;
    *left |= SIDE_LEFT;
    *right |= SIDE_RIGHT;
    return true;
}

static bool judge(const choice *all, batch *part, const contest *open, uint8_t *verdicts) {
    const parser *state = all->state;
    const uint32_t *won =
        state->stalled ? NULL : batch_gather(part, &state->claims, open->numbers, 2 * part->count);
    if (part->failed)
        return false;
    size_t twin_count = 0;
    uint64_t *chosen_twins = open->values;
    for (size_t i = 0; i < part->count; i++) {
        uint64_t left = open->numbers[2 * i], right = open->numbers[2 * i + 1];
        bool chosen = won ? wins(open->claims[i], left == right, won[2 * i], won[2 * i + 1])
                          : open->claims[i] && coin(left, state->round) && !coin(right, state->round);
        verdicts[i] = (uint8_t)((open->claims[i] != 0) + chosen);
        chosen_twins[twin_count] = i;
        twin_count += chosen & (left == right);
    }
    if (!batch_begin_turn(part))
        return false;
    unsigned size = state->word_size;
    for (size_t i = 0; i < twin_count; i++)
        if (!take_sides(all, junction_get(open->items + chosen_twins[i] * JUNCTION_WORDS * size, size)))
            verdicts[chosen_twins[i]] = WAITS;
    batch_end_turn(part);
    return true;
}

static ALWAYS_INLINE uint8_t *put_chosen(uint8_t *out, uint64_t start, uint64_t image, uint64_t length,
                                         parse_rule rule, unsigned size) {
    out = interval_put(out, (interval){start, image, length, rule.left}, size);
    return word_put(out, rule_second_word(rule), size);
}

static uint8_t *put_power(uint8_t *out, junction loop, uint64_t start, uint64_t length, uint64_t copies,
                          unsigned size) {
    return length == 0 ? out
                       : put_chosen(out, start, start + copies * (loop.to - loop.start), length,
                                    (parse_rule){loop.left, loop.left, copies > 2 ? copies : 0}, size);
}

/* A loop is entered from `shift` points, from each of which the cycle stays inside for one of two numbers of
 * steps. */
static uint8_t *collapse_loop(uint8_t *out, junction loop, unsigned size) {
    bool forward = loop.to > loop.start;
    uint64_t shift = forward ? loop.to - loop.start : loop.start - loop.to;
    uint64_t copies = loop.length / shift + 1, longer = loop.length % shift;
    uint64_t entry = forward ? loop.from : loop.start + loop.length;
    out = put_power(out, loop, forward ? entry : entry + shift - longer, longer, copies + 1, size);
    return put_power(out, loop, forward ? entry + longer : entry, shift - longer, copies, size);
}

static ALWAYS_INLINE bool sort_out_words(choice *all, batch *part, unsigned size) {
    parser *state = all->state;
    size_t item_size = JUNCTION_WORDS * size, rare_count = 0;
    contest open = read_contest(all, part);
    spill_discard(&state->junctions, part->first, part->count);
    uint8_t *verdicts = batch_array(part, part->count, 1), *kept = batch_array(part, part->count, item_size);
    uint8_t *chosen = batch_array(part, 2 * part->count, CHOSEN_WORDS * size);
    interval *rare = batch_array(part, part->count, sizeof *rare);
    if (part->failed || !weigh(all, part, &open, size) || !judge(all, part, &open, verdicts))
        return false;
    uint8_t *kept_end = kept, *chosen_end = chosen;
    uint64_t chosen_points = 0, kept_points = 0;
    /* A junction is written to all three, and stays in one: no branch could predict the verdicts. */
    for (size_t i = 0; i < part->count; i++) {
        junction at = junction_get(open.items + i * item_size, size);
        uint64_t waits = verdicts[i] == WAITS, replaced = verdicts[i] == CHOSEN;
        rare[rare_count] = (interval){at.start, at.to, at.length, at.right};
        rare_count += verdicts[i] == RARE;
        item_copy(kept_end, open.items + i * item_size, item_size);
        kept_end += waits * item_size;
        put_chosen(chosen_end, at.from, at.to, at.length, (parse_rule){at.left, at.right, 0}, size);
        if (UNLIKELY(is_loop(at)) && replaced)
            chosen_end = collapse_loop(chosen_end, at, size);
        else
            chosen_end += replaced * CHOSEN_WORDS * size;
        kept_points += waits * at.length;
        chosen_points += replaced * at.length;
    }
    all->chosen_points += chosen_points;
    all->kept_points += kept_points;
    return batch_append(part, &all->kept, kept, kept_end) &&
           batch_append(part, &state->chosen, chosen, chosen_end) &&
           parser_settle(state, part, rare, rare_count);
}

static bool sort_out(void *context, batch *part) {
    choice *all = context;
    return WITH_WORD_SIZE(all->state->word_size, sort_out_words, all, part);
}

static bool scan_junctions(choice *all, scan_step step) {
    parser *state = all->state;
    return scan_with_lookups(&state->scans, 0, state->junctions.count,
                             spill_is_in_memory(&state->claims) && spill_is_in_memory(&all->counts),
                             SCRATCH_BYTES, step, all);
}

bool parser_choose(parser *state) {
    job *work = state->scans.work;
    choice all = {state, spill_make(work, sizeof(uint32_t)), spill_make(work, state->junctions.item_size),
                  .twin_mark_count = min_u64(state->junctions.count + 64, MOST_TWIN_MARKS)};
    all.counts.rank = SPILL_LOOKED_UP;
    all.twin_marks = budget_array(work, all.twin_mark_count, 1);
    bool ok = all.twin_marks && spill_set_rank(&state->claims, SPILL_LOOKED_UP) &&
              spill_append_zeros(&state->claims, parse_symbol_count(state->parsed) - state->claims.count);
    if (ok && state->shared)
        ok = spill_append_zeros(&all.counts, 2 * state->junctions.count + 1024) &&
             scan_junctions(&all, count_pairs);
    ok = ok && (state->stalled || scan_junctions(&all, make_claims)) && scan_junctions(&all, sort_out);
    spill_free(&state->junctions);
    state->junctions = all.kept;
    state->live_points = all.kept_points;
    state->stalled = !state->stalled && all.chosen_points * (STALL_DIVISOR - 1) < all.kept_points;
    spill_free(&all.counts);
    budget_free(work, all.twin_marks);
    return ok;
}
