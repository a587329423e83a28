/* The state that the steps of one round of parsing share.
 *
 * Points keep their coordinates for good. When a pair is replaced, its first point takes the new symbol and
 * the second one's image, and the second leaves the domain. An interval none of whose neighbours on the cycle
 * can ever pair with it goes to the top level, and later rounds do not see it. */
#ifndef GRAMMAR_PARSE_PARSER_H
#define GRAMMAR_PARSE_PARSER_H

#include "grammar/parse/parse.h"
#include "support/base/bits.h"
#include "support/base/radix_sort.h"

enum {
    PARSER_MIN_FREQUENCY = 3, /* a rarer pair would cost more as a rule than it saves */
    PARSER_LOOKAHEAD = 16,    /* items between a prefetch and its use */
};

#define NO_RULE UINT32_MAX
#define PARSER_MAX_POINTS 0xffffffffffffU /* also a mask, for storing a count in a bit field */

/* What an interval does in this round. */
enum {
    ROLE_ALIVE = 1,    /* it is in a pair that may be replaced, now or later */
    ROLE_LEFT = 2,     /* some of its points absorb their successors */
    ROLE_RIGHT = 4,    /* some of its points are absorbed */
    ROLE_LOOP = 8,     /* it overlaps its own image */
    ROLE_MERGING = 16, /* its symbol is merging */
};

typedef struct interval {
    uint64_t start, image;
    uint64_t length : 56;
    uint64_t maybe_power : 8; /* 0 spares a look at the symbol's rule */
    uint32_t symbol;
    uint32_t first_overlap; /* of those with this source */
} interval;

typedef struct top_interval {
    uint64_t start, image;
    uint32_t length, symbol;
} top_interval;

/* Where the image of `source` overlaps `target`: so many occurrences of the pair of their symbols. Overlaps
 * are in the order of their points, so those of one source are consecutive, and so are those of one target.
 */
typedef struct overlap {
    uint32_t source, target;
    uint32_t rule; /* first the pair's number, then the symbol that replaces it; or NO_RULE */
} overlap;

typedef struct pair_count {
    uint32_t left, right; /* a chosen pair holds its new symbol in `left` */
    uint64_t frequency : 48;
    uint64_t state : 7;
    uint64_t length_class : 9; /* 0 unless the pair may be chosen */
} pair_count;

enum { PAIR_RARE, PAIR_WAITING, PAIR_CHOSEN };

/* Scratch state for one symbol. Every field except `length` is cleared after each round. */
typedef struct symbol_state {
    uint64_t length;      /* of its expansion */
    uint64_t best : 48;   /* the frequency of the commonest pair that holds it */
    uint64_t side : 8;    /* ROLE_LEFT or ROLE_RIGHT */
    uint64_t merging : 8; /* two of its powers are neighbours, so none of them pairs with anything else yet */
} symbol_state;

typedef struct parser {
    parse *parsed;
    size_t rule_capacity;
    unsigned round;

    interval *intervals, *spare; /* `spare` is scratch space until the rewrite fills it */
    size_t count, capacity, spare_count, spare_capacity;
    top_interval *top;
    size_t top_count, top_capacity;
    uint8_t *roles;
    size_t role_capacity;
    overlap *overlaps;
    size_t overlap_count, overlap_capacity;
    pair_count *pairs; /* in the order of their first overlaps */
    size_t pair_total, pair_capacity;
    uint64_t *pair_table; /* a hash table: half a pair's hash above its number plus 1 */
    size_t pair_slots, pair_table_capacity;
    symbol_state *symbols;
    size_t symbol_count, symbol_capacity;
    uint32_t *powers; /* hash table of the power rules' symbols; 0 is empty, as it is always a label */
    size_t power_count, power_slots;

    uint64_t most_symbols;
    bool out_of_memory, out_of_symbols;
} parser;

static inline bool parser_failed(const parser *state) {
    return state->out_of_memory || state->out_of_symbols;
}

/* Whether so many symbols, overlaps or points can be numbered. If not, the parse fails. */
static inline bool parser_fits(parser *state, uint64_t count) {
    state->out_of_symbols |= count > state->most_symbols;
    return !state->out_of_symbols;
}

/* The symbol of which this one is a power, or itself. */
static inline uint32_t parser_base(const parser *state, uint32_t symbol) {
    const parse *parsed = state->parsed;
    if (symbol < parsed->label_count || parsed->rules[symbol - parsed->label_count].right != PARSE_POWER)
        return symbol;
    return parsed->rules[symbol - parsed->label_count].left;
}

static inline uint32_t interval_base(const parser *state, const interval *at) {
    return at->maybe_power ? parser_base(state, at->symbol) : at->symbol;
}

typedef struct point_range {
    uint64_t start, length; /* in the target */
} point_range;

static inline point_range shared_points(const interval *source, const interval *target) {
    uint64_t start = max_u64(source->image, target->start);
    return (point_range){start,
                         min_u64(source->image + source->length, target->start + target->length) - start};
}

/* Takes over the source's intervals, less the point that closes the cycle, which it returns, and counts the
 * points. An interval with a label of its own that is too short for any pair to pay goes to the top level at
 * once; in SA and LCP that is most of them. */
uint64_t parser_open_cycle(parser *state, permutation *source, uint64_t *points);

/* Frees all but `top` and `spare`. */
void parser_end_rounds(parser *state);

/* These give a symbol; after a failure, which they record, any valid one. */
uint32_t parser_add_rule(parser *state, parse_rule rule);
/* The one symbol for copies of `base` that fill `length`. */
uint32_t parser_power(parser *state, uint32_t base, uint64_t length);

/* Makes `spare` large enough for twice `count` sort items, and returns it as such; NULL after a failure. */
sort_item *parser_sort_space(parser *state, size_t count);

void parser_move_to_top(parser *state, const interval *done);

/* Fills parsed->top from the top-level intervals, the first `sorted` of which are in domain order. `last` is
 * the point whose image is `origin`. */
void parser_read_top(parser *state, size_t sorted, uint64_t origin, uint64_t last);

/* Finds the overlaps, and sums them by pair. */
void parser_count(parser *state);

/* Chooses the pairs to replace, and makes their rules. */
void parser_choose(parser *state);

/* Replaces the chosen pairs, and merges or collapses powers. */
void parser_rewrite(parser *state);

#endif
