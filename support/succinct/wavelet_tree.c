#include "support/succinct/wavelet_tree.h"

enum { PAGE_BYTES = WAVELET_ARITY * 8 };

void wavelet_route_letters(wavelet_tree *tree) {
    bool below[WAVELET_MAX_NODES][256] = {{false}};
    for (size_t i = tree->node_count; i-- > 0;) {
        wavelet_node *node = &tree->nodes[i];
        for (unsigned digit = 0; digit < WAVELET_ARITY; digit++) {
            unsigned child = node->children[digit];
            for (unsigned letter = 0; letter < 256; letter++) {
                if (child == letter || (child > WAVELET_NODE && below[child - WAVELET_NODE][letter])) {
                    below[i][letter] = true;
                    node->digit_of[letter] = (uint8_t)digit;
                }
            }
        }
    }
}

void wavelet_tally_line(wavelet_tally *seen, const uint8_t *line, uint64_t number,
                        uint32_t counts[WAVELET_ARITY]) {
    if (number % WAVELET_PAGE_LINES == 0)
        memcpy(seen->page, seen->total, sizeof seen->page);
    for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
        counts[digit] = (uint32_t)(seen->total[digit] - seen->page[digit]);
        for (size_t word = 0; word < WAVELET_LINE_DIGITS / 64; word++)
            seen->total[digit] += count_bits(wavelet_matches(line, word, digit));
    }
}

static bool counts_hold(const wavelet_tree *tree, uint64_t line_count) {
    wavelet_tally seen = {{0}, {0}};
    for (uint64_t i = 0; i < line_count; i++) {
        const uint8_t *line = tree->lines + i * WAVELET_LINE_BYTES;
        uint32_t counts[WAVELET_ARITY];
        wavelet_tally_line(&seen, line, i, counts);
        if (memcmp(line, counts, sizeof counts) != 0 ||
            memcmp(tree->pages + i / WAVELET_PAGE_LINES * PAGE_BYTES, seen.page, PAGE_BYTES) != 0)
            return false;
    }
    return true;
}

/* A child's length is the count of its digit in its parent, so no offset can leave its node. False unless the
 * children form a tree whose nodes use up the digits. */
static bool lay_out_nodes(wavelet_tree *tree, const packed *children, uint64_t length, uint64_t digits) {
    uint64_t lengths[WAVELET_NODE + WAVELET_MAX_NODES] = {[WAVELET_NODE] = length}, start = 0;
    for (size_t i = 0; i < tree->node_count; i++) {
        wavelet_node *node = &tree->nodes[i];
        node->start = start;
        start += lengths[WAVELET_NODE + i];
        if (start == node->start || start > digits)
            return false;
        for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
            uint64_t child = packed_get(children, i * WAVELET_ARITY + digit);
            node->before[digit] = wavelet_digit_rank(tree, digit, node->start);
            uint64_t count = wavelet_digit_rank(tree, digit, start) - node->before[digit];
            node->children[digit] = (uint16_t)child;
            if (child == WAVELET_NO_CHILD && count == 0)
                continue;
            /* The nodes up to this one have their lengths, so none of them can become a child again. */
            if (child >= WAVELET_NODE + tree->node_count || lengths[child] || count == 0)
                return false;
            lengths[child] = count;
        }
    }
    memcpy(tree->counts, lengths, sizeof tree->counts);
    return start == digits;
}

void wavelet_take(wavelet_tree *tree, span *in, uint64_t length, bool check) {
    packed children = packed_take(in);
    uint64_t digits = tree->digit_count = span_u64(in);
    uint64_t line_count = digits / WAVELET_LINE_DIGITS + 1; /* a rank at the very end reads a line too */
    span_align(in, WAVELET_LINE_BYTES);
    tree->lines = span_take(in, line_count, WAVELET_LINE_BYTES);
    tree->pages = span_take(in, divide_up(line_count, WAVELET_PAGE_LINES), PAGE_BYTES);
    tree->node_count = children.count / WAVELET_ARITY;
    if (in->failed || tree->node_count == 0 || tree->node_count > WAVELET_MAX_NODES ||
        (check && !counts_hold(tree, line_count)) || !lay_out_nodes(tree, &children, length, digits))
        in->failed = true;
    else
        wavelet_route_letters(tree);
}

static uint64_t rank_before_line(const wavelet_tree *tree, size_t digit, uint64_t line) {
    return load_u64(tree->pages + (line / WAVELET_PAGE_LINES * WAVELET_ARITY + digit) * 8) +
           load_u32(tree->lines + line * WAVELET_LINE_BYTES + digit * 4);
}

static bool hints_hold(const wavelet_tree *tree, size_t digit, uint64_t last_line) {
    const packed *hints = &tree->hints[digit];
    for (uint64_t i = 0; i + 1 < hints->count; i++) {
        uint64_t line = packed_get(hints, i), rank = i * WAVELET_HINT_STEP;
        if (line > last_line || rank_before_line(tree, digit, line) > rank ||
            (line < last_line && rank_before_line(tree, digit, line + 1) <= rank))
            return false;
    }
    return packed_get(hints, hints->count - 1) == last_line;
}

void wavelet_take_hints(wavelet_tree *tree, span *in, bool check) {
    for (size_t digit = 0; digit < WAVELET_ARITY && !in->failed; digit++) {
        tree->hints[digit] = packed_take(in);
        uint64_t count = wavelet_digit_rank(tree, digit, tree->digit_count);
        in->failed |= tree->hints[digit].count != divide_up(count, WAVELET_HINT_STEP) + 1 ||
                      (check && !hints_hold(tree, digit, tree->digit_count / WAVELET_LINE_DIGITS));
    }
}

/* Digits are spread about evenly between two hints, so the first guess is mostly right or one line off. */
static uint64_t select_digit(const wavelet_tree *tree, size_t digit, uint64_t rank) {
    uint64_t lo = packed_get(&tree->hints[digit], rank / WAVELET_HINT_STEP);
    uint64_t hi = packed_get(&tree->hints[digit], rank / WAVELET_HINT_STEP + 1);
    uint64_t line = lo + ((hi - lo) * (rank % WAVELET_HINT_STEP) + WAVELET_HINT_STEP / 2) / WAVELET_HINT_STEP;
    for (bool guessed = true;; guessed = false) {
        const uint8_t *bytes = tree->lines + line * WAVELET_LINE_BYTES;
        uint64_t before = rank_before_line(tree, digit, line), rest = rank - before;
        uint64_t first = count_bits(wavelet_matches(bytes, 0, digit));
        uint64_t second = first + count_bits(wavelet_matches(bytes, 1, digit));
        if (rest < second + count_bits(wavelet_matches(bytes, 2, digit))) {
            size_t word = (size_t)(rest >= first) + (rest >= second);
            rest -= word == 2 ? second : word * first;
            return line * WAVELET_LINE_DIGITS + word * 64 +
                   select_in_word(wavelet_matches(bytes, word, digit), rest);
        }
        if (rank < before)
            line = hi = line - 1;
        else
            line = lo = line + 1;
        line = guessed ? line : lo + (hi - lo) / 2;
    }
}

static uint64_t select_below(const wavelet_tree *tree, const wavelet_node *node, uint8_t letter,
                             uint64_t rank) {
    unsigned digit = node->digit_of[letter];
    if (node->children[digit] >= WAVELET_NODE)
        rank = select_below(tree, &tree->nodes[node->children[digit] - WAVELET_NODE], letter, rank);
    return select_digit(tree, digit, node->before[digit] + rank) - node->start;
}

uint64_t wavelet_select(const wavelet_tree *tree, uint8_t letter, uint64_t rank) {
    return select_below(tree, tree->nodes, letter, rank);
}
