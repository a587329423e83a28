/* LCP where the text hardly repeats: blocks of 64 cells under a tree of minima. A block holds its cells'
 * excess over their least in a few bit planes, so that a handful of word operations compare all 64 with a
 * threshold. A cell that has all ones there is an escape, and the rest of its excess follows the planes.
 * docs/format/samples.md has the bytes. */
#ifndef CST_PARTS_PACKED_LCP_H
#define CST_PARTS_PACKED_LCP_H

#include "support/succinct/minima_tree.h"

enum { LCP_BLOCK_CELLS = 64, LCP_MAX_PLANES = 8, LCP_MAX_ESCAPE_WIDTH = 48 };

/* A view of a section; it owns nothing. */
typedef struct packed_lcp {
    uint64_t length;
    const uint8_t *blocks;
    packed offsets; /* of each block in `blocks`, and then of their end */
    minima_tree minima;
} packed_lcp;

/* With `check`, the span fails unless the blocks are whole and their minima true. */
void packed_lcp_take(packed_lcp *lcp, span *in, uint64_t length, bool check);

typedef struct lcp_block {
    const uint8_t *planes; /* the lowest first; the escapes follow them */
    uint64_t base;
    uint64_t escapes; /* a bit for each cell */
    unsigned plane_count, escape_width;
} lcp_block;

static ALWAYS_INLINE uint64_t lcp_plane(const lcp_block *block, unsigned plane) {
    return load_u64(block->planes + 8 * plane);
}

static ALWAYS_INLINE const uint8_t *lcp_escape_fields(const lcp_block *block) {
    return block->planes + 8 * block->plane_count;
}

/* A block's first byte has its planes less one in three bits, and above them half the width of its escapes.
 */
static ALWAYS_INLINE lcp_block lcp_block_at(const packed_lcp *lcp, uint64_t number) {
    const uint8_t *bytes = lcp->blocks + packed_get(&lcp->offsets, number);
    lcp_block block = {bytes + 1, packed_get(&lcp->minima.least[0], number), UINT64_MAX, (*bytes & 7U) + 1,
                       (*bytes >> 3) * 2U};
    for (unsigned plane = 0; plane < block.plane_count; plane++)
        block.escapes &= lcp_plane(&block, plane);
    return block;
}

/* The cells that equal the base. */
static inline uint64_t lcp_least_cells(const lcp_block *block) {
    uint64_t cells = UINT64_MAX;
    for (unsigned plane = 0; plane < block->plane_count; plane++)
        cells &= ~lcp_plane(block, plane);
    return cells;
}

/* It must not move once begun. A zeroed one can be freed. */
typedef struct packed_lcp_writer {
    bit_writer *out; /* takes the blocks as they come */
    uint64_t bytes;
    spill_list sizes, minima; /* by block */
    spill_writer to_sizes, to_minima;
} packed_lcp_writer;

void packed_lcp_begin(packed_lcp_writer *writer, bit_writer *out);
/* Every call but the last adds whole blocks. */
void packed_lcp_add(packed_lcp_writer *writer, const uint64_t *cells, size_t count);
RLCST_MUST_CHECK bool packed_lcp_end(packed_lcp_writer *writer);
void packed_lcp_writer_free(packed_lcp_writer *writer);

#endif
