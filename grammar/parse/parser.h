/* The state that the steps of parsing share.
 *
 * A point is the place between two neighbouring symbols of the sequence, and keeps its coordinate for good.
 * The parser holds the points as a sorted list of junctions. When a pair is replaced, its points leave that
 * list, and the points on either side are told their new neighbour. A point whose pair is too rare can never
 * be inside a rule, so it settles at the top level, and later rounds do not see it. */
#ifndef GRAMMAR_PARSE_PARSER_H
#define GRAMMAR_PARSE_PARSER_H

#include "grammar/parse/parse.h"
#include "support/spill/scan.h"

enum { PARSER_MIN_FREQUENCY = 3 }; /* a rarer pair would cost more as a rule than it saves */

/* Each of the points [start, start + length) has `left` before it and `right` after it. For the first of
 * them, those begin at the point `from` and end at the point `to`. */
typedef struct junction {
    uint64_t start, length, from, to, left, right;
} junction;

enum { JUNCTION_WORDS = 6 };

static ALWAYS_INLINE junction junction_get(const uint8_t *item, unsigned size) {
    return (junction){word_get(item, 0, size), word_get(item, 1, size), word_get(item, 2, size),
                      word_get(item, 3, size), word_get(item, 4, size), word_get(item, 5, size)};
}

static ALWAYS_INLINE uint8_t *junction_put(uint8_t *at, junction put, unsigned size) {
    at = word_put(word_put(at, put.start, size), put.length, size);
    at = word_put(word_put(at, put.from, size), put.to, size);
    return word_put(word_put(at, put.left, size), put.right, size);
}

/* The `left` of points that follow a label which is in no junction. */
static inline uint64_t parser_no_symbol(unsigned word_size) {
    return low_mask(8 * word_size);
}

/* A chosen pair is the interval that its rule will have, with the rule's two words in place of the symbol. */
enum { CHOSEN_SECOND = INTERVAL_WORDS, CHOSEN_WORDS };

/* A settled point is its coordinate, the next point's, and the symbol between them. */
enum { SETTLED_POINT, SETTLED_NEXT, SETTLED_SYMBOL, SETTLED_WORDS };

typedef struct parser {
    parse *parsed;
    scanner scans;
    unsigned word_size, round;
    uint64_t points;
    /* Intervals share labels, so a pair may have many junctions, far apart. Otherwise it nearly always has
     * one, whose length is its frequency. */
    bool shared;
    bool stalled;         /* the last round replaced too little */
    uint64_t live_points; /* in the junctions that the last round has left */

    spill_list junctions, chosen;
    spill_list by_start, by_image; /* two copies of the intervals of this round's rules */
    spill_list settled;
    spill_list regrown; /* intervals of settled points whose right symbol has become part of a rule since */
    spill_list claims;  /* by symbol; see choose.c */
} parser;

/* Takes over the source's intervals and finds their junctions. Free the parser in any case. */
RLCST_MUST_CHECK bool parser_open(parser *state, permutation *source, parse *parsed);
void parser_free(parser *state);

/* The steps of a round. */

/* Moves the junctions of the pairs to replace to `chosen`, and settles those of rare pairs. */
RLCST_MUST_CHECK bool parser_choose(parser *state);
/* Makes a level of rules from `chosen`, and lists their intervals. */
RLCST_MUST_CHECK bool parser_make_rules(parser *state);
/* Gives the points at both ends of those intervals their new symbols. */
RLCST_MUST_CHECK bool parser_rewrite(parser *state);

/* Settles every point of some intervals, which takes one turn. */
RLCST_MUST_CHECK bool parser_settle(parser *state, batch *part, const interval *intervals, size_t count);

/* Notes new symbols of points that have settled, which takes one turn. */
RLCST_MUST_CHECK bool parser_regrow(parser *state, batch *part, const interval *intervals, size_t count);

/* Settles the junctions that are left, and fills parsed->top. */
RLCST_MUST_CHECK bool parser_read_top(parser *state, uint64_t origin);

#endif
