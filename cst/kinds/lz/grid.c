#include "cst/kinds/lz/grid.h"

enum { BLOCK_BITS = 256 };

static unsigned levels_of(uint64_t size) {
    return size > 1 ? bit_width(size - 1) : 0;
}

/* Sets a level's bits, and moves the points of each node to its children in `below`, in their order. */
static void put_level(uint8_t *bits, uint64_t first_bit, const uint64_t *lines, uint64_t *below,
                      uint64_t size, unsigned height) {
    uint64_t half = (uint64_t)1 << (height - 1), next[2];
    for (uint64_t i = 0; i < size; i++) {
        if (i % (2 * half) == 0) {
            next[0] = i;
            next[1] = i + half;
        }
        uint64_t bit = lines[i] >> (height - 1) & 1;
        bits_set(bits, first_bit + i, 1, bit);
        below[next[bit]++] = lines[i];
    }
}

void grid_put(buffer *out, uint64_t *lines, uint64_t size) {
    unsigned levels = levels_of(size);
    uint64_t total = levels * size, blocks = total / BLOCK_BITS + 1;
    uint8_t *bits = packed_put_zeros(out, total, 1);
    if (!bits)
        return;
    for (unsigned level = 0; level < levels; level++)
        put_level(bits, level * size, lines + level % 2 * size, lines + (level + 1) % 2 * size, size,
                  levels - level);

    size_t bits_at = (size_t)(bits - out->bytes);
    unsigned width = packed_width(total);
    uint8_t *counts = packed_put_zeros(out, blocks, width);
    for (uint64_t block = 1, ones = 0; counts && block < blocks; block++) {
        for (uint64_t bit = (block - 1) * BLOCK_BITS; bit < block * BLOCK_BITS; bit += 64)
            ones += count_bits(load_u64(out->bytes + bits_at + bit / 8));
        bits_set(counts, block * width, width, ones);
    }
}

grid grid_take(span *in, uint64_t size) {
    grid all = {.size = size, .levels = levels_of(size)};
    all.bits = packed_take(in);
    all.ones_before = packed_take(in);
    if (all.bits.count != all.levels * size || all.ones_before.count != all.bits.count / BLOCK_BITS + 1)
        in->failed = true;
    return all;
}

static uint64_t ones_before(const grid *all, uint64_t end) {
    uint64_t ones = packed_get(&all->ones_before, end / BLOCK_BITS), bit = end - end % BLOCK_BITS;
    for (; bit + 64 <= end; bit += 64)
        ones += count_bits(load_u64(all->bits.bytes + bit / 8));
    return ones + count_bits(load_u64(all->bits.bytes + bit / 8) & low_mask(end % 64));
}

/* Keeps a node for later if it has points, and lines that are wanted. The points are cut to those that the
 * node can have, which changes nothing unless the bits are damaged. */
static void visit(grid_search *search, const grid *all, grid_node node) {
    uint64_t end = min_u64(node.first + ((uint64_t)1 << node.height), all->size);
    if (max_u64(node.first, search->lines.lo) >= min_u64(end, search->lines.hi))
        return;
    node.points.hi = min_u64(node.points.hi, end - node.first);
    if (node.points.lo < node.points.hi)
        search->stack[search->depth++] = node;
}

void grid_search_begin(grid_search *search, const grid *all, grid_range columns, grid_range lines) {
    search->lines = lines;
    search->depth = 0;
    visit(search, all, (grid_node){0, all->levels, columns});
}

bool grid_search_next(grid_search *search, const grid *all, uint64_t *line) {
    while (search->depth > 0) {
        grid_node node = search->stack[--search->depth];
        if (node.height == 0) {
            *line = node.first;
            return true;
        }
        uint64_t start = (all->levels - node.height) * all->size + node.first,
                 before = ones_before(all, start);
        grid_range ones = {ones_before(all, start + node.points.lo) - before,
                           ones_before(all, start + node.points.hi) - before};
        grid_range zeros = {node.points.lo - ones.lo, node.points.hi - ones.hi};
        unsigned height = node.height - 1;
        visit(search, all, (grid_node){node.first + ((uint64_t)1 << height), height, ones});
        visit(search, all, (grid_node){node.first, height, zeros});
    }
    return false;
}
