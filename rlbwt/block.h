/* Inside one block of the run-length BWT: a link for each letter, then the code of each subrun, then the
 * offset of each subrun's first row. A subrun is a run, or the part of one that lies in the block. Subruns
 * that are not in use start at the block's end. */
#ifndef RLBWT_BLOCK_H
#define RLBWT_BLOCK_H

#include "rlbwt/column.h"
#include "support/base/cpu.h"
#include "support/succinct/packed.h"

/* A view of a section; it owns nothing. */
typedef struct rlbwt {
    first_column column;

    const uint8_t *blocks;  /* and an empty one after them, for row n */
    const uint64_t *starts; /* each block's first row, then n and UINT64_MAX */
    uint64_t block_count;
    size_t block_size;
    unsigned subruns, offset_size; /* the runs that a block can hold, and the bytes of the offset of each */
    unsigned row_bits, link_shift;
    uint64_t row_mask;
    vector_level vectors; /* the most that both the processor and the blocks allow */

    packed directory; /* the block of every 2^directory_shift-th row */
    packed sources;   /* the block that LF takes every 2^source_shift-th row from */
    unsigned directory_shift, source_shift;

    packed terminators_before;  /* by block */
    packed terminator_segments; /* the segment that each terminator ends, in row order */
    packed terminator_rows;     /* the row that holds each segment's terminator */

} rlbwt;

enum {
    RLBWT_HEADER_SIZE = 64 + BWT_MAX_LETTERS, /* the counts, and then the letters */
    /* Where all 256 letters occur this is also the last one's code, and no block holds both. */
    TERMINATOR_CODE = 255,
    SUBRUN_GROUP = 32, /* a block holds a multiple of so many subruns */
    /* The balance: LF takes a block's rows of one letter to a range where at most so many blocks start. */
    BLOCK_MAX_OVERLAP = 32,
};

/* Sets the fields that follow from length, letter_count, offset_size and block_count. */
void block_set_geometry(rlbwt *bwt);

static inline const uint8_t *block_bytes(const rlbwt *bwt, uint64_t block) {
    return bwt->blocks + block * bwt->block_size;
}

static inline uint64_t block_span(const rlbwt *bwt, uint64_t block) {
    return bwt->starts[block + 1] - bwt->starts[block];
}

static inline uint64_t block_link(const rlbwt *bwt, uint64_t block, unsigned code) {
    return load_u64(block_bytes(bwt, block) + code * sizeof(uint64_t));
}

/* Where LF takes the first row with this letter from the block's start on. */
static inline uint64_t block_image(const rlbwt *bwt, uint64_t block, unsigned code) {
    return block_link(bwt, block, code) & bwt->row_mask;
}

/* The block of a link's image, rounded down where a word cannot hold both whole. */
static inline uint64_t link_target(const rlbwt *bwt, uint64_t link) {
    return link >> bwt->row_bits << bwt->link_shift;
}

static inline const uint8_t *block_codes(const rlbwt *bwt, uint64_t block) {
    return block_bytes(bwt, block) + bwt->column.letter_count * sizeof(uint64_t);
}

static inline uint64_t subrun_start(const rlbwt *bwt, const uint8_t *codes, unsigned subrun) {
    return load_u64(codes + bwt->subruns + subrun * bwt->offset_size) & low_mask(8 * bwt->offset_size);
}

static inline uint64_t subrun_end(const rlbwt *bwt, uint64_t block, unsigned subrun) {
    return subrun + 1 < bwt->subruns ? subrun_start(bwt, block_codes(bwt, block), subrun + 1)
                                     : block_span(bwt, block);
}

/* Whether TERMINATOR_CODE stands for terminators in a block, which may be the empty last one. */
static inline bool block_has_terminators(const rlbwt *bwt, uint64_t block) {
    return block < bwt->block_count &&
           packed_get(&bwt->terminators_before, block + 1) != packed_get(&bwt->terminators_before, block);
}

static inline bool is_terminator(const rlbwt *bwt, uint64_t block, unsigned code) {
    return UNLIKELY(code == TERMINATOR_CODE) && block_has_terminators(bwt, block);
}

/* The subrun that holds an offset below the block's span. */
unsigned block_subrun(const rlbwt *bwt, uint64_t block, uint64_t offset);

/* The offset of the row with a code that has `rank` such rows before it in the block. There is one. */
uint64_t block_select(const rlbwt *bwt, uint64_t block, unsigned code, uint64_t rank);

#endif
