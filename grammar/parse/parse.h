/* A run-length grammar by locally consistent parsing (Gagie, Navarro and Prezza, 6.1), of a sequence that is
 * never held: it is the labels along the single cycle of a permutation that shifts a few intervals. The items
 * of all these lists are words (support/spill/item.h) of `word_size` bytes. */
#ifndef GRAMMAR_PARSE_PARSE_H
#define GRAMMAR_PARSE_PARSE_H

#include "support/spill/item.h"
#include "support/spill/list.h"

/* The points [start, start + length) move to [image, image + length). */
typedef struct interval {
    uint64_t start, image, length, symbol;
} interval;

enum { INTERVAL_START, INTERVAL_IMAGE, INTERVAL_LENGTH, INTERVAL_SYMBOL, INTERVAL_WORDS };

static ALWAYS_INLINE interval interval_get(const uint8_t *item, unsigned size) {
    return (interval){word_get(item, 0, size), word_get(item, 1, size), word_get(item, 2, size),
                      word_get(item, 3, size)};
}

static ALWAYS_INLINE uint8_t *interval_put(uint8_t *at, interval put, unsigned size) {
    at = word_put(word_put(at, put.start, size), put.image, size);
    return word_put(word_put(at, put.length, size), put.symbol, size);
}

/* A permutation that shifts intervals, and is one cycle. The sequence is the labels of origin, f(origin),
 * f(f(origin)), ..., without the last point before the cycle closes: one label fewer than the points. */
typedef struct permutation {
    spill_list intervals; /* in domain order, with labels as their symbols */
    unsigned word_size;
    uint64_t points, origin;
    uint64_t label_count; /* above every label; 0 if the labels number the intervals */
} permutation;

/* One with no intervals yet, and words that are wide enough for its parse. */
static inline permutation permutation_make(job *work, uint64_t points, uint64_t most_labels) {
    unsigned size =
        (unsigned)max_u64(word_size_for(2 * (points + most_labels) + 1), work->most.least_word_size);
    return (permutation){spill_make(work, INTERVAL_WORDS * size), size, points, 0, 0};
}

/* `left` then `right`; or, where `copies` is not 0, so many copies of `left`, which is then `right` too. */
typedef struct parse_rule {
    uint64_t left, right, copies;
} parse_rule;

/* The second word of a stored rule is twice `right`, or twice `copies` plus 1. */
static ALWAYS_INLINE parse_rule rule_of_words(uint64_t left, uint64_t second) {
    return second % 2 ? (parse_rule){left, left, second / 2} : (parse_rule){left, second / 2, 0};
}

static ALWAYS_INLINE uint64_t rule_second_word(parse_rule rule) {
    return rule.copies ? 2 * rule.copies + 1 : 2 * rule.right;
}

static ALWAYS_INLINE parse_rule rule_get(const uint8_t *rules, size_t i, unsigned size) {
    return rule_of_words(word_get(rules, 2 * i, size), word_get(rules, 2 * i + 1, size));
}

enum { PARSE_MAX_LEVELS = 1000 };

/* Symbols below `label_count` are labels, and symbol label_count + i is rule i. The rules come in levels,
 * each made of the symbols of lower ones, so a pass can deal with a whole level at once. The sequence is the
 * expansion of `top`. */
typedef struct parse {
    unsigned word_size;
    uint64_t label_count, length; /* `length` is that of the sequence */
    spill_list rules, top;
    spill_list occurrences; /* of each rule in the sequence, as a uint32_t that stops at its largest value */
    size_t level_count;
    uint64_t level_starts[PARSE_MAX_LEVELS + 1]; /* and the end of the last */
} parse;

static inline uint64_t parse_symbol_count(const parse *parsed) {
    return parsed->label_count + parsed->rules.count;
}

static inline void parse_free(parse *parsed) {
    spill_free(&parsed->rules);
    spill_free(&parsed->top);
    spill_free(&parsed->occurrences);
}

#endif
