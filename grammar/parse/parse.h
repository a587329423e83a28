/* A run-length grammar by locally consistent parsing (Gagie, Navarro and Prezza, 6.1), of a sequence that is
 * never held: it is the labels along the single cycle of a permutation that shifts a few intervals. */
#ifndef GRAMMAR_PARSE_PARSE_H
#define GRAMMAR_PARSE_PARSE_H

#include <stdint.h>
#include <stdlib.h>

/* The points [start, start + length) move to [image, image + length); `start` is the sum of the lengths
 * before. */
typedef struct permutation_interval {
    uint64_t length, image;
    uint32_t label;
} permutation_interval;

/* A permutation that shifts intervals, and is one cycle. The sequence is the labels of origin, f(origin),
 * f(f(origin)), ..., without the last point before the cycle closes: one label fewer than the points. */
typedef struct permutation {
    permutation_interval *intervals; /* in domain order; released with free() */
    size_t count;
    uint32_t label_count; /* above every label; 0 if the labels number the intervals from 0, in any order */
    uint64_t origin;
} permutation;

/* `left` then `right`; or, where `right` is PARSE_POWER, `left` as many times as fill `length`. */
typedef struct parse_rule {
    uint32_t left, right;
    uint64_t length; /* of the expansion */
} parse_rule;

#define PARSE_POWER UINT32_MAX

/* Symbols below `label_count` are labels, and symbol label_count + i is rules[i], made of smaller symbols.
 * The sequence is the expansion of `top`. A few rules may be unused. */
typedef struct parse {
    uint32_t label_count;
    parse_rule *rules;
    size_t rule_count;
    uint32_t *top;
    size_t top_count;
} parse;

static inline uint64_t parse_length(const parse *parsed, uint32_t symbol) {
    return symbol < parsed->label_count ? 1 : parsed->rules[symbol - parsed->label_count].length;
}

/* The labels in the whole sequence. */
static inline uint64_t parse_expanded_length(const parse *parsed) {
    uint64_t length = 0;
    for (size_t i = 0; i < parsed->top_count; i++)
        length += parse_length(parsed, parsed->top[i]);
    return length;
}

static inline void parse_free(parse *parsed) {
    free(parsed->rules);
    free(parsed->top);
    *parsed = (parse){0};
}

#endif
