#include "support/succinct/wavelet_tree.h"

#include "support/succinct/packed.h"

enum { CHILD_WIDTH = 9, PAGE_BYTES = WAVELET_ARITY * 8 };

/* Fills `digit_of` from the children, bottom up. */
static void route_letters(wavelet_tree *tree) {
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

/* Huffman's method for four children: the first merge takes just so many that the last is full. Merges are
 * numbered backwards, which puts parents first. A weight is that of the child with its index. */
static void shape_by_huffman(wavelet_tree *tree, uint64_t weights[WAVELET_NODE + WAVELET_MAX_NODES]) {
    size_t letters = 0;
    for (size_t letter = 0; letter < 256; letter++)
        letters += weights[letter] > 0;
    tree->node_count = max_u64(divide_up(letters - 1, WAVELET_ARITY - 1), 1);
    size_t taken = letters - (tree->node_count - 1) * (WAVELET_ARITY - 1);
    for (size_t i = tree->node_count; i-- > 0; taken = WAVELET_ARITY) {
        uint64_t total = 0;
        for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
            uint16_t lightest = WAVELET_NO_CHILD;
            for (uint16_t child = 0; digit < taken && child < WAVELET_NODE + WAVELET_MAX_NODES; child++)
                if (weights[child] && (lightest == WAVELET_NO_CHILD || weights[child] < weights[lightest]))
                    lightest = child;
            tree->nodes[i].children[digit] = lightest;
            total += weights[lightest];
            weights[lightest] = 0;
        }
        weights[WAVELET_NODE + i] = tree->nodes[i].start = total;
    }
}

/* A rank at the very end reads a line too. */
static uint64_t lines_for(uint64_t digits) {
    return digits / WAVELET_LINE_DIGITS + 1;
}

static uint64_t bytes_for(uint64_t line_count) {
    return line_count * WAVELET_LINE_BYTES + divide_up(line_count, WAVELET_PAGE_LINES) * PAGE_BYTES;
}

void wavelet_begin(wavelet_writer *writer, buffer *out, const uint64_t counts[256]) {
    wavelet_tree *tree = &writer->tree;
    uint64_t weights[WAVELET_NODE + WAVELET_MAX_NODES] = {0}, digits = 0;
    memcpy(weights, counts, 256 * sizeof *counts);
    shape_by_huffman(tree, weights);
    route_letters(tree);
    uint8_t *children = packed_put_zeros(out, tree->node_count * WAVELET_ARITY, CHILD_WIDTH);
    for (size_t i = 0; i < tree->node_count; i++) {
        wavelet_node *node = &tree->nodes[i];
        for (size_t digit = 0; children && digit < WAVELET_ARITY; digit++)
            bits_set(children, (i * WAVELET_ARITY + digit) * CHILD_WIDTH, CHILD_WIDTH, node->children[digit]);
        uint64_t length = node->start;
        node->start = digits;
        digits += length;
    }
    buffer_put_u64(out, digits);
    buffer_align(out, WAVELET_LINE_BYTES);
    writer->line_count = lines_for(digits);
    writer->lines = buffer_extend(out, bytes_for(writer->line_count));
}

static void fill_digits(uint8_t *lines, uint64_t at, uint64_t times, uint64_t digit) {
    for (uint64_t end = at + times, step; at < end; at += step) {
        step = min_u64(end - at, 64 - at % 64);
        uint64_t mask = UINT64_MAX >> (64 - step) << at % 64;
        uint8_t *words =
            lines + at / WAVELET_LINE_DIGITS * WAVELET_LINE_BYTES + 16 + at % WAVELET_LINE_DIGITS / 64 * 16;
        store_u64(words, load_u64(words) | (mask & -(digit & 1)));
        store_u64(words + 8, load_u64(words + 8) | (mask & -(digit >> 1)));
    }
}

void wavelet_add(wavelet_writer *writer, uint8_t letter, uint64_t times) {
    for (unsigned child = WAVELET_NODE; writer->lines && child >= WAVELET_NODE;) {
        wavelet_node *node = &writer->tree.nodes[child - WAVELET_NODE];
        fill_digits(writer->lines, node->start, times, node->digit_of[letter]);
        node->start += times;
        child = node->children[node->digit_of[letter]];
    }
}

/* The digits before a line: in all, and in the pages before its own. */
typedef struct tally {
    uint64_t total[WAVELET_ARITY], page[WAVELET_ARITY];
} tally;

/* Gives the counts that line `number` must start with, and moves past it. */
static void tally_line(tally *seen, const uint8_t *line, uint64_t number, uint32_t counts[WAVELET_ARITY]) {
    if (number % WAVELET_PAGE_LINES == 0)
        memcpy(seen->page, seen->total, sizeof seen->page);
    for (size_t digit = 0; digit < WAVELET_ARITY; digit++) {
        counts[digit] = (uint32_t)(seen->total[digit] - seen->page[digit]);
        for (size_t word = 0; word < WAVELET_LINE_DIGITS / 64; word++)
            seen->total[digit] += count_bits(wavelet_matches(line, word, digit));
    }
}

void wavelet_end(const wavelet_writer *writer) {
    tally seen = {{0}, {0}};
    for (uint64_t i = 0; writer->lines && i < writer->line_count; i++) {
        uint8_t *line = writer->lines + i * WAVELET_LINE_BYTES;
        uint8_t *pages = writer->lines + writer->line_count * WAVELET_LINE_BYTES;
        uint32_t counts[WAVELET_ARITY];
        tally_line(&seen, line, i, counts);
        memcpy(line, counts, sizeof counts);
        memcpy(pages + i / WAVELET_PAGE_LINES * PAGE_BYTES, seen.page, PAGE_BYTES);
    }
}

static bool counts_hold(const wavelet_tree *tree, uint64_t line_count) {
    tally seen = {{0}, {0}};
    for (uint64_t i = 0; i < line_count; i++) {
        const uint8_t *line = tree->lines + i * WAVELET_LINE_BYTES;
        uint32_t counts[WAVELET_ARITY];
        tally_line(&seen, line, i, counts);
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
    uint64_t digits = span_u64(in);
    span_align(in, WAVELET_LINE_BYTES);
    tree->lines = span_take(in, lines_for(digits), WAVELET_LINE_BYTES);
    tree->pages = span_take(in, divide_up(lines_for(digits), WAVELET_PAGE_LINES), PAGE_BYTES);
    tree->node_count = children.count / WAVELET_ARITY;
    if (in->failed || tree->node_count == 0 || tree->node_count > WAVELET_MAX_NODES ||
        (check && !counts_hold(tree, lines_for(digits))) || !lay_out_nodes(tree, &children, length, digits))
        in->failed = true;
    else
        route_letters(tree);
}
