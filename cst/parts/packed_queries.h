/* Every query of the packed LCP array. A source file includes this after it has chosen the searches of packed
 * fields (portable.h or avx2.h). grammar/array/query/cursor.h says what a cursor does. */
#include "cst/parts/packed_lcp.h"
#include "grammar/array/array.h"
#include "grammar/array/query/buckets.h"

enum { GROUP = 32 };

static ALWAYS_INLINE uint64_t value_in_block(const lcp_block *block, unsigned cell) {
    uint64_t excess = 0;
    for (unsigned plane = 0; plane < block->plane_count; plane++)
        excess |= (lcp_plane(block, plane) >> cell & 1) << plane;
    unsigned escape = count_bits(block->escapes & low_mask(cell)), width = block->escape_width;
    uint64_t more = bits_get(lcp_escape_fields(block), escape * width, width);
    return block->base + excess + (more & (0 - (block->escapes >> cell & 1)));
}

/* The nearest cell below the threshold, among those from `edge` on or those before it; or NO_SLOT. */
static ALWAYS_INLINE uint64_t nearest_in_block(const lcp_block *block, uint64_t edge, uint64_t threshold,
                                               direction way) {
    if (threshold <= block->base)
        return NO_SLOT;
    uint64_t ones = low_mask(block->plane_count), bound = threshold - block->base;
    uint64_t below = 0, side = edge < LCP_BLOCK_CELLS ? low_mask((unsigned)edge) : UINT64_MAX;
    for (unsigned plane = 0; plane < block->plane_count; plane++) {
        uint64_t zeros = ~lcp_plane(block, plane), bit = 0 - (min_u64(bound, ones) >> plane & 1);
        below = (zeros & bit) | (below & (zeros | bit));
    }
    if (bound > ones && block->escapes) {
        unsigned count = count_bits(block->escapes);
        uint64_t escape =
            nearest_bit(block->escape_width
                            ? fields_below(lcp_escape_fields(block), block->escape_width, count, bound - ones)
                            : low_mask(count),
                        count_bits(block->escapes & side), way);
        below |= escape == NO_SLOT ? 0 : (uint64_t)1 << select_in_word(block->escapes, escape);
    }
    below &= way == RIGHTWARDS ? ~side : side;
    if (!below)
        return NO_SLOT;
    return way == RIGHTWARDS ? lowest_bit(below) : highest_bit(below);
}

/* The least of the cells `first` to `last`, both included. */
static ALWAYS_INLINE uint64_t least_in_block(const lcp_block *block, unsigned first, unsigned last) {
    uint64_t cells = UINT64_MAX >> (63 - last) & ~low_mask(first), excess = 0;
    for (unsigned plane = block->plane_count; plane-- > 0;) {
        uint64_t zeros = cells & ~lcp_plane(block, plane);
        excess = 2 * excess + !zeros;
        cells = zeros ? zeros : cells;
    }
    if (cells & block->escapes && block->escape_width) {
        unsigned escape = count_bits(block->escapes & low_mask(first));
        excess +=
            least_field(lcp_escape_fields(block), block->escape_width, escape, escape + last + 1 - first);
    }
    return block->base + excess;
}

static uint64_t get(const void *lcp, uint64_t cell) {
    lcp_block block = lcp_block_at(lcp, cell / LCP_BLOCK_CELLS);
    return value_in_block(&block, cell % LCP_BLOCK_CELLS);
}

static ALWAYS_INLINE void fetch_entry(const packed_lcp *lcp, uint64_t cell) {
    packed_prefetch(&lcp->offsets, cell / LCP_BLOCK_CELLS);
    packed_prefetch(&lcp->minima.least[0], cell / LCP_BLOCK_CELLS);
}

static ALWAYS_INLINE void fetch_block(const packed_lcp *lcp, uint64_t cell) {
    const uint8_t *bytes = lcp->blocks + packed_get(&lcp->offsets, cell / LCP_BLOCK_CELLS);
    __builtin_prefetch(bytes);
    __builtin_prefetch(bytes + CACHE_LINE / 2);
}

static void get_many(const void *lcp, const uint64_t *cells, size_t count, uint64_t *values) {
    for (size_t first = 0, end; first < count; first = end) {
        end = min_u64(first + GROUP, count);
        for (size_t i = first; i < end; i++)
            fetch_entry(lcp, cells[i]);
        for (size_t i = first; i < end; i++)
            fetch_block(lcp, cells[i]);
        for (size_t i = first; i < end; i++)
            values[i] = get(lcp, cells[i]);
    }
}

/* Bit i of a byte becomes byte i of a word. */
static inline uint64_t spread_bits(uint8_t bits) {
    const uint64_t each = 0x0101010101010101U;
    return ((bits * each & 0x8040201008040201U) + each * 0x7f) >> 7 & each;
}

/* Writes the cells [first, end). */
static void decode_block(const lcp_block *block, unsigned first, unsigned end, uint64_t *values) {
    uint8_t narrow[LCP_BLOCK_CELLS];
    for (unsigned byte = first / 8; byte * 8 < end; byte++) {
        uint64_t eight = 0;
        for (unsigned plane = 0; plane < block->plane_count; plane++)
            eight |= spread_bits(block->planes[8 * plane + byte]) << plane;
        store_u64(narrow + 8 * byte, eight);
    }
    for (unsigned cell = first; cell < end; cell++)
        values[cell - first] = block->base + narrow[cell];
    unsigned escape = count_bits(block->escapes & low_mask(first)), width = block->escape_width;
    for (uint64_t rest = block->escapes >> first & UINT64_MAX >> (64 - (end - first)); rest; rest &= rest - 1)
        values[lowest_bit(rest)] += bits_get(lcp_escape_fields(block), escape++ * width, width);
}

static void range(const void *lcp, uint64_t first, uint64_t count, uint64_t *values) {
    for (uint64_t done = 0, size; done < count; done += size) {
        unsigned cell = (first + done) % LCP_BLOCK_CELLS;
        size = min_u64(count - done, LCP_BLOCK_CELLS - cell);
        lcp_block block = lcp_block_at(lcp, (first + done) / LCP_BLOCK_CELLS);
        decode_block(&block, cell, cell + (unsigned)size, values + done);
    }
}

static uint64_t nth_minimum(const void *form, uint64_t lo, uint64_t hi, uint64_t least, uint64_t nth) {
    const packed_lcp *lcp = form;
    uint64_t number = lo / LCP_BLOCK_CELLS;
    for (uint64_t cell = lo % LCP_BLOCK_CELLS; number < divide_up(hi, LCP_BLOCK_CELLS); cell = 0) {
        lcp_block block = lcp_block_at(lcp, number);
        for (; (cell = nearest_in_block(&block, cell, least + 1, RIGHTWARDS)) != NO_SLOT; cell++)
            if (nth-- == 0)
                return number * LCP_BLOCK_CELLS + cell < hi ? number * LCP_BLOCK_CELLS + cell : RLCST_NONE;
        number = minima_tree_skip(&lcp->minima, number + 1, least, &nth);
    }
    return RLCST_NONE;
}

typedef struct cursor {
    uint64_t cell, value;
    lcp_block block; /* without planes unless it is on a cell */
} cursor;

static inline bool cursor_is_on_cell(const cursor *at) {
    return at->block.planes;
}

static inline uint64_t length_of(const packed_lcp *lcp) {
    return lcp->length;
}

static ALWAYS_INLINE void seek(const packed_lcp *lcp, cursor *cursors, size_t count, array_errand *errand) {
    (void)errand;
    for (size_t i = 0; count > 2 && i < count; i++)
        fetch_entry(lcp, cursors[i].cell);
    for (size_t i = 0; count > 1 && i < count; i++)
        fetch_block(lcp, cursors[i].cell);
    for (cursor *at = cursors; at < cursors + count; at++) {
        bool inside = at->cell < lcp->length;
        at->block = inside ? lcp_block_at(lcp, at->cell / LCP_BLOCK_CELLS) : (lcp_block){0};
        at->value = inside ? value_in_block(&at->block, at->cell % LCP_BLOCK_CELLS) : 0;
    }
}

static ALWAYS_INLINE void step_below(const packed_lcp *lcp, cursor *at, uint64_t threshold, direction way) {
    uint64_t number = at->cell / LCP_BLOCK_CELLS;
    uint64_t found =
        nearest_in_block(&at->block, at->cell % LCP_BLOCK_CELLS + (way == RIGHTWARDS), threshold, way);
    if (found == NO_SLOT && (number = bucket_below(&lcp->minima, number, threshold, way)) != NO_SLOT) {
        at->block = lcp_block_at(lcp, number);
        found = nearest_in_block(&at->block, way == RIGHTWARDS ? 0 : LCP_BLOCK_CELLS, threshold, way);
    }
    at->cell = number * LCP_BLOCK_CELLS + found;
    if (found != NO_SLOT && at->cell < lcp->length)
        at->value = value_in_block(&at->block, (unsigned)found);
    else
        *at = (cursor){.cell = way == RIGHTWARDS ? lcp->length : 0};
}

static ALWAYS_INLINE void spread(const packed_lcp *lcp, cursor *ends, const uint64_t *thresholds,
                                 size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (thresholds[i] > 0 && ends[2 * i].value >= thresholds[i])
            step_below(lcp, &ends[2 * i], thresholds[i], LEFTWARDS);
        if (thresholds[i] > 0 && ends[2 * i + 1].value >= thresholds[i])
            step_below(lcp, &ends[2 * i + 1], thresholds[i], RIGHTWARDS);
    }
}

static uint64_t least_between(const packed_lcp *lcp, const cursor *left, const cursor *right) {
    uint64_t first = left->cell / LCP_BLOCK_CELLS, last = right->cell / LCP_BLOCK_CELLS;
    unsigned from = left->cell % LCP_BLOCK_CELLS, to = right->cell % LCP_BLOCK_CELLS;
    if (first == last)
        return least_in_block(&left->block, from, to);
    uint64_t least = min_u64(least_in_block(&left->block, from, LCP_BLOCK_CELLS - 1),
                             least_in_block(&right->block, 0, to));
    return least_between_buckets(&lcp->minima, first, last, least);
}

enum { MOST_LOWS = 256 };

static size_t merged_lows(const packed_lcp *lcp, cursor ends[2], uint64_t floor, uint64_t *values) {
    for (size_t count = 0;; spread(lcp, ends, &values[count - 1], 1)) {
        values[count++] = max_u64(ends[0].value, ends[1].value);
        if (values[count - 1] <= floor || count == MOST_LOWS)
            return count;
    }
}

#include "cst/parts/node_queries.h"
