/* Building the run-length BWT: cut the rows into blocks, fill them, and cut further until the table is
 * balanced. */
#include "rlbwt/rlbwt.h"
#include "support/base/sort.h"
#include "support/spill/sort.h"
#include "support/succinct/packed_writer.h"

#include <stdlib.h>

/* A terminator's position, its row, and how many come before it in row order. */
typedef struct terminator {
    uint64_t position, row, rank;
} terminator;

/* The block that LF takes a sampled row from. */
typedef struct source {
    uint64_t bucket, block;
} source;

typedef struct builder {
    const run_store *runs;
    rlbwt bwt;         /* its geometry */
    spill_list *bytes; /* the section */
    spill_list starts, cuts, terminators, terminators_before, sources;
    bool is_balanced;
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
    block_set_geometry(bwt);
}

static void push_word(spill_writer *out, uint64_t word) {
    *(uint64_t *)spill_push(out) = word;
}

/* Counts the letters, and lists the terminators. */
static bool survey(builder *build) {
    const run_store *runs = build->runs;
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    spill_writer out = spill_writer_open(&build->terminators);
    uint64_t counts[BWT_MAX_LETTERS + 1] = {0};
    run next;
    for (uint64_t row = 0; run_store_next(runs, &in, &next); row += next.length) {
        if (next.letter == RLCST_TERMINATOR)
            *(terminator *)spill_push(&out) =
                (terminator){(next.first_sa ? next.first_sa : runs->length) - 1, row, counts[0]};
        counts[next.letter + 1] += next.length;
    }
    column_fill(&build->bwt.column, counts[0], counts + 1);
    bool ok = spill_reader_close(&in);
    return spill_writer_close(&out) && ok;
}

static bool cut_greedily(builder *build) {
    const rlbwt *bwt = &build->bwt;
    const run_store *runs = build->runs;
    spill_reader in = spill_reader_open(&runs->items, 0, runs->items.count, false);
    spill_writer out = spill_writer_open(&build->starts);
    uint64_t max_span = low_mask(8 * bwt->offset_size), row = 0, start = 0;
    unsigned used = 0;
    int shared_code_owner = RLCST_NO_LETTER; /* what TERMINATOR_CODE last stood for */
    push_word(&out, 0);
    for (run next; run_store_next(runs, &in, &next);) {
        int letter = (int)next.letter;
        bool shares_code = bwt->column.letter_count == BWT_MAX_LETTERS &&
                           (letter == RLCST_TERMINATOR || letter == UINT8_MAX);
        bool clashes = shares_code && used > 0 && letter != shared_code_owner;
        shared_code_owner = shares_code ? letter : shared_code_owner;
        if (used == bwt->subruns || row - start == max_span || clashes) {
            push_word(&out, start = row);
            used = 0;
        }
        row += next.length;
        for (used++; row - start > max_span; used = 1)
            push_word(&out, start += max_span);
    }
    bool ok = spill_reader_close(&in);
    return spill_writer_close(&out) && ok;
}

enum { WINDOW_STARTS = 128 };

/* Some of the blocks' starts, for a reader that mostly moves forwards. Starts zeroed. */
typedef struct start_window {
    uint64_t first, count, starts[WINDOW_STARTS];
} start_window;

/* The empty last block starts at n, and none after it is ever reached. */
static void move_window(const builder *build, start_window *window, uint64_t first) {
    const spill_list *starts = &build->starts;
    window->first = first;
    window->count = WINDOW_STARTS;
    for (uint64_t i = 0; i < WINDOW_STARTS; i++)
        window->starts[i] = first + i > starts->count ? UINT64_MAX : build->bwt.column.length;
    /* A failure stops the job. */
    (void)!spill_read(starts, first, min_u64(starts->count - min_u64(first, starts->count), WINDOW_STARTS),
                      window->starts);
}

static ALWAYS_INLINE uint64_t start_of(const builder *build, start_window *window, uint64_t block) {
    if (UNLIKELY(block - window->first >= window->count))
        move_window(build, window, block - min_u64(block, BLOCK_MAX_OVERLAP));
    return window->starts[block - window->first];
}

/* Where the filling of blocks has got to. */
typedef struct filling {
    spill_reader runs;
    int letter;
    uint64_t run_end, terminators;
    uint64_t images[BWT_MAX_LETTERS];  /* by code: where LF takes the next row */
    uint64_t targets[BWT_MAX_LETTERS]; /* the blocks of those */
    start_window *windows;             /* by code, around its target */
    spill_writer cuts, terminators_before, sources;
} filling;

/* Offsets are stored as whole words, whose zero top bytes the next store overwrites. */
static void fill_block(const builder *build, filling *state, uint64_t start, uint64_t end, uint8_t *block) {
    const rlbwt *bwt = &build->bwt;
    for (unsigned code = 0; code < bwt->column.letter_count; code++)
        store_u64(block + code * sizeof(uint64_t),
                  state->targets[code] >> bwt->link_shift << bwt->row_bits | state->images[code]);
    uint8_t *codes = block + bwt->column.letter_count * sizeof(uint64_t);
    uint64_t row = start;
    for (unsigned subrun = 0; subrun < bwt->subruns; subrun++) {
        store_u64(codes + bwt->subruns + subrun * bwt->offset_size, row - start);
        codes[subrun] = 0;
        run next;
        if (row < end && row == state->run_end && run_store_next(build->runs, &state->runs, &next)) {
            state->run_end += next.length;
            state->letter = (int)next.letter;
        }
        uint64_t length = min_u64(state->run_end, end) - row;
        if (length > 0 && state->letter == RLCST_TERMINATOR) {
            codes[subrun] = TERMINATOR_CODE;
            state->terminators++;
        } else if (length > 0) {
            codes[subrun] = (uint8_t)bwt->column.codes[state->letter];
            state->images[codes[subrun]] += length;
        }
        row += length;
    }
}

static void find_target(const builder *build, filling *state, unsigned code) {
    while (start_of(build, &state->windows[code], state->targets[code] + 1) <= state->images[code])
        state->targets[code]++;
}

/* Looks at where LF takes the rows of a block that has just been filled, which `one` holds as its block 0. A
 * cut takes STRIDE starts out of an image and adds one to some other, so all rounds together add at most one
 * block for every STRIDE - 1. Cutting well below the limit keeps the rounds few. */
static void follow_images(builder *build, filling *state, uint64_t block, const rlbwt *one) {
    enum { STRIDE = BLOCK_MAX_OVERLAP / 4 };
    const rlbwt *bwt = &build->bwt;
    for (unsigned code = 0; code < bwt->column.letter_count; code++) {
        uint64_t image = block_image(one, 0, code), first = state->targets[code];
        find_target(build, state, code);
        build->is_balanced &= state->targets[code] - first <= BLOCK_MAX_OVERLAP;
        for (uint64_t target = first + STRIDE; target + STRIDE <= state->targets[code]; target += STRIDE) {
            uint64_t start = start_of(build, &state->windows[code], target);
            if (build->starts.work->stopped) /* it may not have been read */
                return;
            push_word(&state->cuts, one->starts[0] + block_select(one, 0, code, start - image));
        }
        unsigned shift = bwt->source_shift;
        for (uint64_t bucket = (image + low_mask(shift)) >> shift; bucket << shift < state->images[code];
             bucket++)
            *(source *)spill_push(&state->sources) = (source){bucket, block};
    }
}

/* Writes the header and the blocks for the cuts so far, and lists further cuts. */
static bool write_blocks(builder *build) {
    enum { BYTES_AT_ONCE = 32 << 10 };
    const rlbwt *bwt = &build->bwt;
    const spill_list *runs = &build->runs->items;
    uint8_t header[RLBWT_HEADER_SIZE] = {0};
    uint64_t fields[] = {bwt->column.length, bwt->column.segments, bwt->column.letter_count, bwt->offset_size,
                         bwt->block_count};
    memcpy(header, fields, sizeof fields);
    memcpy(header + RLBWT_HEADER_SIZE - BWT_MAX_LETTERS, bwt->column.letters, BWT_MAX_LETTERS);
    filling state = {spill_reader_open(runs, 0, runs->count, false), .cuts = spill_writer_open(&build->cuts),
                     .terminators_before = spill_writer_open(&build->terminators_before),
                     .sources = spill_writer_open(&build->sources)};
    memcpy(state.images, bwt->column.first_rows, sizeof state.images);
    state.windows = budget_array(runs->work, bwt->column.letter_count, sizeof *state.windows);
    for (unsigned code = 0; state.windows && code < bwt->column.letter_count; code++)
        find_target(build, &state, code);
    uint8_t *pending = budget_array(runs->work, BYTES_AT_ONCE + bwt->block_size, 1);
    bool ok = state.windows && pending && spill_append(build->bytes, header, sizeof header);
    rlbwt one = *bwt;
    start_window window = {0};
    uint64_t ends[2];
    one.starts = ends;
    build->is_balanced = true;
    for (uint64_t block = 0, size = 0; ok && block <= bwt->block_count; block++) {
        ends[0] = start_of(build, &window, block);
        ends[1] = start_of(build, &window, block + 1);
        if (!(ok = !runs->work->stopped))
            break;
        push_word(&state.terminators_before, state.terminators);
        fill_block(build, &state, ends[0], min_u64(ends[1], bwt->column.length), pending + size);
        one.blocks = pending + size;
        follow_images(build, &state, block, &one);
        if ((size += bwt->block_size) >= BYTES_AT_ONCE || block == bwt->block_count) {
            ok = spill_append(build->bytes, pending, size);
            size = 0;
        }
    }
    budget_free(runs->work, pending);
    budget_free(runs->work, state.windows);
    ok = spill_reader_close(&state.runs) && ok;
    ok = spill_writer_close(&state.cuts) && ok;
    ok = spill_writer_close(&state.terminators_before) && ok;
    return spill_writer_close(&state.sources) && ok;
}

static bool write_balanced_blocks(builder *build) {
    for (;;) {
        build->bwt.block_count = build->starts.count;
        block_set_geometry(&build->bwt);
        if (!write_blocks(build))
            return false;
        if (build->is_balanced)
            return true;
        spill_free(build->bytes);
        spill_free(&build->terminators_before);
        spill_free(&build->sources);
        if (!spill_concatenate(&build->starts, &build->cuts) ||
            !spill_sort(&build->starts, (item_field){0, build->bwt.row_bits}))
            return false;
    }
}

static void put_directory(const builder *build, bit_writer *out) {
    const rlbwt *bwt = &build->bwt;
    start_window window = {0};
    uint64_t count = (bwt->column.length >> bwt->directory_shift) + 2;
    unsigned width = packed_width(bwt->block_count);
    packed_begin(out, count, width);
    for (uint64_t bucket = 0, block = 0; bucket < count; bucket++) {
        while (start_of(build, &window, block + 1) <= bucket << bwt->directory_shift)
            block++;
        bit_writer_put(out, block, width);
    }
    packed_end(out);
}

/* No letter leads to the terminators' rows or to row n, so those have block 0. */
static bool put_sources(builder *build, bit_writer *out) {
    const rlbwt *bwt = &build->bwt;
    uint64_t count = (bwt->column.length >> bwt->source_shift) + 1;
    unsigned width = packed_width(bwt->block_count);
    if (!spill_sort(&build->sources, (item_field){0, bit_width(count)}))
        return false;
    spill_reader in = spill_reader_open(&build->sources, 0, build->sources.count, true);
    packed_begin(out, count, width);
    for (uint64_t bucket = 0; bucket < count; bucket++) {
        const source *next = spill_peek(&in);
        bit_writer_put(out, next && next->bucket == bucket ? ((const source *)spill_next(&in))->block : 0,
                       width);
    }
    packed_end(out);
    return spill_reader_close(&in);
}

/* Terminators are numbered in text order, which LF does not keep, so their part of it is a table. */
static bool put_terminators(builder *build, bit_writer *out) {
    job *work = build->terminators.work;
    uint64_t count = build->terminators.count;
    terminator *terminators = budget_array(work, count, sizeof *terminators);
    uint64_t *values = budget_array(work, count, sizeof *values);
    buffer tables = {0};
    bool ok = terminators && values && spill_take(&build->terminators, 0, count, terminators);
    if (ok) {
        qsort(terminators, count, sizeof *terminators, compare_u64);
        for (uint64_t segment = 0; segment < count; segment++)
            values[terminators[segment].rank] = segment;
        packed_put(&tables, values, count);
        for (uint64_t segment = 0; segment < count; segment++)
            values[segment] = terminators[segment].row;
        packed_put(&tables, values, count);
    }
    budget_free(work, terminators);
    budget_free(work, values);
    return ok && bit_writer_take_buffer(out, &tables);
}

static bool write_tables(builder *build) {
    const rlbwt *bwt = &build->bwt;
    bit_writer out = bit_writer_open(build->bytes);
    start_window window = {0};
    for (uint64_t block = 0; block <= bwt->block_count + 1; block++)
        bit_writer_put_u64(&out, start_of(build, &window, block));
    put_directory(build, &out);
    unsigned width = packed_width(bwt->column.segments);
    bool ok = put_sources(build, &out) &&
              packed_write(&build->terminators_before, (item_field){0, width}, width, &out) &&
              put_terminators(build, &out);
    return bit_writer_close(&out) && ok && !build->starts.work->stopped;
}

bool rlbwt_build(const run_store *runs, spill_list *bytes) {
    job *work = bytes->work;
    spill_list words = spill_make(work, sizeof(uint64_t));
    builder build = {runs,
                     .bytes = bytes,
                     words,
                     words,
                     spill_make(work, sizeof(terminator)),
                     words,
                     spill_make(work, sizeof(source)),
                     false};
    bool ok = survey(&build);
    if (ok)
        choose_offset_size(&build.bwt, runs->items.count);
    ok = ok && cut_greedily(&build) && write_balanced_blocks(&build) && write_tables(&build);
    spill_list *lists[] = {&build.starts, &build.cuts, &build.terminators, &build.terminators_before,
                           &build.sources};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        spill_free(lists[i]);
    return ok;
}
