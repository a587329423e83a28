/* Building the run-length BWT: cut the rows into blocks, fill them, and cut further until the table is
 * balanced. */
#include "rlbwt/rlbwt.h"
#include "support/base/memory.h"
#include "support/base/sort.h"

typedef struct builder {
    const run_list *runs;
    rlbwt bwt; /* a view of what is written so far */
    uint64_t *starts;
    size_t start_count, start_capacity;
    uint64_t *terminators_before;
} builder;

/* Narrow subruns make small blocks, but a block ends early once its rows outgrow them. */
static void choose_offset_size(rlbwt *bwt, uint64_t run_count) {
    uint64_t least_size = UINT64_MAX;
    unsigned best = 0;
    bwt->block_count = 1;
    for (bwt->offset_size = 2; bwt->offset_size <= 6; bwt->offset_size += 2) {
        block_set_geometry(bwt);
        uint64_t by_runs = divide_up(run_count, bwt->subruns);
        uint64_t by_rows = divide_up(bwt->column.length, low_mask(8 * bwt->offset_size));
        uint64_t size = (max_u64(by_runs, by_rows) + min_u64(by_runs, by_rows) / 4) * bwt->block_size;
        if (size < least_size) {
            least_size = size;
            best = bwt->offset_size;
        }
    }
    bwt->offset_size = best;
}

/* Leaves room for the two values that end the array. */
static bool add_start(builder *build, uint64_t row) {
    if (!MEMORY_RESERVE(build->starts, build->start_capacity, build->start_count + 3))
        return false;
    build->starts[build->start_count++] = row;
    return true;
}

static bool cut_greedily(builder *build) {
    const rlbwt *bwt = &build->bwt;
    uint64_t max_span = low_mask(8 * bwt->offset_size), row = 0, start = 0;
    unsigned used = 0;
    int shared_code_owner = RLCST_NO_LETTER; /* what TERMINATOR_CODE last stood for */
    bool ok = add_start(build, 0);
    for (uint64_t i = 0; ok && i < build->runs->count; i++) {
        int letter = (int)build->runs->items[i].letter;
        bool shares_code = bwt->column.letter_count == BWT_MAX_LETTERS &&
                           (letter == RLCST_TERMINATOR || letter == UINT8_MAX);
        bool clashes = shares_code && used > 0 && letter != shared_code_owner;
        shared_code_owner = shares_code ? letter : shared_code_owner;
        if (used == bwt->subruns || row - start == max_span || clashes) {
            ok = add_start(build, start = row);
            used = 0;
        }
        row += build->runs->items[i].length;
        for (used++; ok && row - start > max_span; used = 1)
            ok = add_start(build, start += max_span);
    }
    return ok;
}

/* Where the filling of blocks has got to. */
typedef struct fill_state {
    const run *next;
    uint64_t next_end;                /* the row after it */
    uint64_t images[BWT_MAX_LETTERS]; /* by code: where LF takes the next row */
    uint64_t targets[BWT_MAX_LETTERS];
    uint64_t terminators;
} fill_state;

static void fill_links(const rlbwt *bwt, fill_state *state, uint8_t *block) {
    for (unsigned code = 0; code < bwt->column.letter_count; code++) {
        while (bwt->starts[state->targets[code] + 1] <= state->images[code])
            state->targets[code]++;
        store_u64(block + code * sizeof(uint64_t),
                  state->targets[code] >> bwt->link_shift << bwt->row_bits | state->images[code]);
    }
}

/* Offsets are stored as whole words, whose zero top bytes the next store overwrites. */
static void fill_subruns(const rlbwt *bwt, fill_state *state, uint64_t start, uint64_t end, uint8_t *codes) {
    uint64_t row = start;
    for (unsigned subrun = 0; subrun < bwt->subruns; subrun++) {
        store_u64(codes + bwt->subruns + subrun * bwt->offset_size, row - start);
        if (row == end)
            continue;
        if (row == state->next_end)
            state->next_end += (++state->next)->length;
        uint64_t length = min_u64(state->next_end, end) - row;
        if (state->next->letter == RLCST_TERMINATOR) {
            codes[subrun] = TERMINATOR_CODE;
            state->terminators++;
        } else {
            codes[subrun] = (uint8_t)bwt->column.codes[state->next->letter];
            state->images[codes[subrun]] += length;
        }
        row += length;
    }
}

/* Writes the header and the blocks anew, for the cuts so far. */
static bool write_blocks(builder *build, buffer *out) {
    rlbwt *bwt = &build->bwt;
    build->starts[build->start_count] = bwt->column.length;
    build->starts[build->start_count + 1] = UINT64_MAX;
    bwt->starts = build->starts;
    bwt->block_count = build->start_count;
    block_set_geometry(bwt);

    out->size = 0;
    uint8_t *header = buffer_extend(out, RLBWT_HEADER_SIZE + (bwt->block_count + 1) * bwt->block_size);
    free(build->terminators_before);
    build->terminators_before = memory_array(bwt->block_count + 1, sizeof(uint64_t));
    if (!header || !build->terminators_before)
        return false;
    uint64_t fields[] = {bwt->column.length, bwt->column.segments, bwt->column.letter_count, bwt->offset_size,
                         bwt->block_count};
    memcpy(header, fields, sizeof fields);
    memcpy(header + RLBWT_HEADER_SIZE - BWT_MAX_LETTERS, bwt->column.letters, BWT_MAX_LETTERS);
    bwt->blocks = header + RLBWT_HEADER_SIZE;

    fill_state state = {.next = build->runs->items, .next_end = build->runs->items[0].length};
    memcpy(state.images, bwt->column.first_rows, sizeof state.images);
    for (uint64_t block = 0; block <= bwt->block_count; block++) {
        uint8_t *bytes = header + RLBWT_HEADER_SIZE + block * bwt->block_size;
        build->terminators_before[block] = state.terminators;
        fill_links(bwt, &state, bytes);
        fill_subruns(bwt, &state, bwt->starts[block], min_u64(bwt->starts[block + 1], bwt->column.length),
                     bytes + bwt->column.letter_count * sizeof(uint64_t));
    }
    return true;
}

/* The blocks that start in the image of a block's rows with one letter are (first, last]. */
typedef struct overlap {
    uint64_t first, last;
} overlap;

static uint64_t exact_target(const rlbwt *bwt, uint64_t block, unsigned code) {
    uint64_t target = link_target(bwt, block_link(bwt, block, code));
    while (bwt->link_shift && bwt->starts[target + 1] <= block_image(bwt, block, code))
        target++;
    return target;
}

static overlap overlap_of(const rlbwt *bwt, uint64_t block, unsigned code) {
    return (overlap){exact_target(bwt, block, code), exact_target(bwt, block + 1, code)};
}

static bool is_balanced(const rlbwt *bwt) {
    for (uint64_t block = 0; block < bwt->block_count; block++)
        for (unsigned code = 0; code < bwt->column.letter_count; code++) {
            overlap image = overlap_of(bwt, block, code);
            if (image.last - image.first > BLOCK_MAX_OVERLAP)
                return false;
        }
    return true;
}

/* A cut takes STRIDE starts out of an image and adds one to some other, so all rounds together add at most
 * one block for every STRIDE - 1. Cutting well below the limit keeps the rounds few. */
static bool cut_heavy_blocks(builder *build) {
    enum { STRIDE = BLOCK_MAX_OVERLAP / 4 };
    rlbwt *bwt = &build->bwt;
    for (uint64_t block = 0; block < bwt->block_count; block++)
        for (unsigned code = 0; code < bwt->column.letter_count; code++) {
            overlap image = overlap_of(bwt, block, code);
            for (uint64_t target = image.first + STRIDE; target + STRIDE <= image.last; target += STRIDE) {
                uint64_t rank = bwt->starts[target] - block_image(bwt, block, code);
                if (!add_start(build, bwt->starts[block] + block_select(bwt, block, code, rank)))
                    return false;
                bwt->starts = build->starts;
            }
        }
    return true;
}

static bool write_balanced_blocks(builder *build, buffer *out) {
    while (write_blocks(build, out)) {
        if (is_balanced(&build->bwt))
            return true;
        /* New cuts go behind the two end values, which are still read. They sort last and are dropped. */
        build->start_count += 2;
        if (!cut_heavy_blocks(build))
            return false;
        qsort(build->starts, build->start_count, sizeof(uint64_t), compare_u64);
        build->start_count -= 2;
    }
    return false;
}

static void write_directory(const rlbwt *bwt, buffer *out) {
    uint64_t count = (bwt->column.length >> bwt->directory_shift) + 2, block = 0;
    unsigned width = packed_width(bwt->block_count);
    uint8_t *bits = packed_put_zeros(out, count, width);
    for (uint64_t bucket = 0; bits && bucket < count; bucket++) {
        while (bwt->starts[block + 1] <= bucket << bwt->directory_shift)
            block++;
        bits_set(bits, bucket * width, width, block);
    }
}

static void write_sources(rlbwt *bwt, buffer *out) {
    unsigned shift = bwt->source_shift, width = packed_width(bwt->block_count);
    uint8_t *bits = packed_put_zeros(out, (bwt->column.length >> shift) + 1, width);
    if (!bits)
        return;
    bwt->blocks = out->bytes + RLBWT_HEADER_SIZE;
    for (uint64_t block = 0; block < bwt->block_count; block++)
        for (unsigned code = 0; code < bwt->column.letter_count; code++) {
            uint64_t bucket = (block_image(bwt, block, code) + low_mask(shift)) >> shift;
            for (; bucket << shift < block_image(bwt, block + 1, code); bucket++)
                bits_set(bits, bucket * width, width, block);
        }
}

typedef struct terminator {
    uint64_t position, row, rank;
} terminator;

/* Terminators are numbered in text order, which LF does not keep, so their part of it is a table. */
static bool write_terminators(const run_list *runs, buffer *out) {
    terminator *terminators = memory_array(runs->segments, sizeof *terminators);
    uint64_t *values = memory_array(runs->segments, sizeof *values);
    bool ok = terminators && values;
    if (ok) {
        for (uint64_t i = 0, row = 0, rank = 0; i < runs->count; row += runs->items[i++].length)
            if (runs->items[i].letter == RLCST_TERMINATOR) {
                uint64_t after = runs->items[i].first_sa;
                terminators[rank] = (terminator){(after ? after : runs->length) - 1, row, rank};
                rank++;
            }
        qsort(terminators, runs->segments, sizeof *terminators, compare_u64);
        for (uint64_t segment = 0; segment < runs->segments; segment++)
            values[terminators[segment].rank] = segment;
        packed_put(out, values, runs->segments);
        for (uint64_t segment = 0; segment < runs->segments; segment++)
            values[segment] = terminators[segment].row;
        packed_put(out, values, runs->segments);
    }
    free(terminators);
    free(values);
    return ok;
}

rlcst_status rlbwt_build(const run_list *runs, buffer *out, rlcst_error *error) {
    builder build = {.runs = runs};
    column_of_runs(&build.bwt.column, runs);
    choose_offset_size(&build.bwt, runs->count);
    bool ok = cut_greedily(&build) && write_balanced_blocks(&build, out);
    if (ok) {
        buffer_append(out, build.starts, (build.start_count + 2) * sizeof(uint64_t));
        write_directory(&build.bwt, out);
        write_sources(&build.bwt, out);
        packed_put(out, build.terminators_before, build.start_count + 1);
        ok = write_terminators(runs, out);
    }
    free(build.starts);
    free(build.terminators_before);
    return ok && !out->failed ? RLCST_OK : fail_memory(error);
}
