/* A string of bytes with rank and select, as a Huffman-shaped wavelet tree (Mäkinen and Navarro, 2005), used
 * in place. A node has four children rather than two, and its digits share a cache line with their counts, so
 * a level costs one cache miss and DNA has one level. docs/format/fm.md gives the bytes. */
#ifndef SUPPORT_SUCCINCT_WAVELET_TREE_H
#define SUPPORT_SUCCINCT_WAVELET_TREE_H

#include "support/succinct/packed.h"

enum {
    WAVELET_ARITY = 4,
    WAVELET_MAX_NODES = 85, /* for 256 leaves */
    WAVELET_LINE_DIGITS = 192,
    WAVELET_LINE_BYTES = 64,
    WAVELET_PAGE_LINES = 1 << 12, /* a line counts from the start of its page */
    WAVELET_HINT_STEP = 256,      /* select starts from the line of every so many occurrences of a digit */
    /* A child is a letter, or WAVELET_NODE + i for node i. The root is no child, so it stands for none. */
    WAVELET_NODE = 256,
    WAVELET_NO_CHILD = WAVELET_NODE,
};

typedef struct wavelet_node {
    uint64_t start;                 /* of its digits, among those of all nodes */
    uint64_t before[WAVELET_ARITY]; /* each digit's occurrences before the start */
    uint16_t children[WAVELET_ARITY];
    uint8_t digit_of[256]; /* for the letters below this node */
} wavelet_node;

typedef struct wavelet_tree {
    const uint8_t *lines, *pages;
    packed hints[WAVELET_ARITY]; /* empty in a tree without select */
    uint64_t digit_count, counts[256];
    size_t node_count;
    wavelet_node nodes[WAVELET_MAX_NODES]; /* the root first, and parents before their children */
} wavelet_tree;

/* Takes the next tree of a span, which fails unless the tree holds `length` letters. With `check`, every
 * stored count is checked too, and no query in range can then read wild. */
void wavelet_take(wavelet_tree *tree, span *in, uint64_t length, bool check);

/* The same for the hints that may follow a tree. */
void wavelet_take_hints(wavelet_tree *tree, span *in, bool check);

/* The offset of the occurrence of `letter` that has `rank` others before it. There is one, and the tree has
 * hints. */
uint64_t wavelet_select(const wavelet_tree *tree, uint8_t letter, uint64_t rank);

/* ---- Shared with the writer ---- */

/* Fills `digit_of` from the children. */
void wavelet_route_letters(wavelet_tree *tree);

/* The digits before a line: in all, and in the pages before its own. */
typedef struct wavelet_tally {
    uint64_t total[WAVELET_ARITY], page[WAVELET_ARITY];
} wavelet_tally;

/* Gives the counts that line `number` must start with, and moves past it. */
void wavelet_tally_line(wavelet_tally *seen, const uint8_t *line, uint64_t number,
                        uint32_t counts[WAVELET_ARITY]);

/* ---- Rank and access ---- */

static inline const uint8_t *wavelet_line(const wavelet_tree *tree, uint64_t at) {
    return tree->lines + at / WAVELET_LINE_DIGITS * WAVELET_LINE_BYTES;
}

/* Ones where word `word` of a line holds `digit`. The two bits of a digit lie in words of their own. */
static inline uint64_t wavelet_matches(const uint8_t *line, size_t word, uint64_t digit) {
    return (load_u64(line + 16 + word * 16) ^ ((digit & 1) - 1)) &
           (load_u64(line + 24 + word * 16) ^ ((digit >> 1) - 1));
}

static inline unsigned wavelet_digit(const wavelet_tree *tree, uint64_t at) {
    const uint8_t *words = wavelet_line(tree, at) + 16 + at % WAVELET_LINE_DIGITS / 64 * 16;
    return (unsigned)((load_u64(words) >> at % 64 & 1) | (load_u64(words + 8) >> at % 64 & 1) << 1);
}

/* The occurrences of `digit` before `at`, without a branch. */
static inline uint64_t wavelet_digit_rank(const wavelet_tree *tree, size_t digit, uint64_t at) {
    const uint8_t *line = wavelet_line(tree, at);
    uint64_t page = at / WAVELET_LINE_DIGITS / WAVELET_PAGE_LINES;
    uint64_t word = at % WAVELET_LINE_DIGITS / 64;
    return load_u64(tree->pages + (page * WAVELET_ARITY + digit) * 8) + load_u32(line + digit * 4) +
           count_bits(wavelet_matches(line, 0, digit) & -(uint64_t)(word > 0)) +
           count_bits(wavelet_matches(line, 1, digit) & -(uint64_t)(word > 1)) +
           count_bits(wavelet_matches(line, word, digit) & low_mask(at % 64));
}

/* Replaces two offsets, each up to the length, by the occurrences before them of a letter that occurs. */
static inline void wavelet_rank_pair(const wavelet_tree *tree, uint8_t letter, uint64_t *lo, uint64_t *hi) {
    for (const wavelet_node *node = tree->nodes;;) {
        unsigned digit = node->digit_of[letter];
        *lo = wavelet_digit_rank(tree, digit, node->start + *lo) - node->before[digit];
        *hi = wavelet_digit_rank(tree, digit, node->start + *hi) - node->before[digit];
        if (node->children[digit] < WAVELET_NODE)
            return;
        node = &tree->nodes[node->children[digit] - WAVELET_NODE];
    }
}

/* The letter at `*offset`, which it replaces by that letter's occurrences before it. */
static inline uint8_t wavelet_access(const wavelet_tree *tree, uint64_t *offset) {
    for (const wavelet_node *node = tree->nodes;;) {
        unsigned digit = wavelet_digit(tree, node->start + *offset);
        *offset = wavelet_digit_rank(tree, digit, node->start + *offset) - node->before[digit];
        if (node->children[digit] < WAVELET_NODE)
            return (uint8_t)node->children[digit];
        node = &tree->nodes[node->children[digit] - WAVELET_NODE];
    }
}

/* How many letters from `offset` on are certainly equal, by one word of the root: at least 1. It may count
 * past the string's end. */
static inline uint64_t wavelet_equal_from(const wavelet_tree *tree, uint64_t offset) {
    unsigned digit = wavelet_digit(tree, offset);
    uint64_t equal = wavelet_matches(wavelet_line(tree, offset), offset % WAVELET_LINE_DIGITS / 64, digit);
    return tree->nodes[0].children[digit] < WAVELET_NODE
               ? lowest_bit(~(equal >> offset % 64) | (uint64_t)1 << 63)
               : 1;
}

static ALWAYS_INLINE void wavelet_prefetch(const wavelet_tree *tree, uint64_t offset) {
    __builtin_prefetch(wavelet_line(tree, offset));
}

#endif
