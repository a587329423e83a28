#include "cst/kinds/lz/parse.h"

#include "support/base/bits.h"
#include "support/base/memory.h"

enum { MIN_BLOCK_ROWS = 32, SCAN_ROWS = 64, DECODE_ROWS = 2048, TASK_ROWS = 1 << 22 };

static uint64_t blocks_per_task(const lz_parser *parser) {
    return divide_up(TASK_ROWS, parser->block_rows);
}

static uint64_t least_of(const uint64_t *values, size_t count, uint64_t least) {
    for (size_t i = 0; i < count; i++)
        least = min_u64(least, values[i]);
    return least;
}

static rlcst_status find_block_minima(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    const lz_parser *parser = context;
    uint64_t rows = blocks_per_task(parser) * parser->block_rows, values[DECODE_ROWS];
    uint64_t end = min_u64((task + 1) * rows, parser->length);
    for (uint64_t row = task * rows; row < end; row += DECODE_ROWS) {
        size_t count = rlcst_sa_range(parser->tree, row, min_u64(DECODE_ROWS, end - row), values);
        for (size_t i = 0, step; i < count; i += step) {
            uint64_t *least = &parser->minima[parser->leaves + (row + i) / parser->block_rows];
            step = min_u64(count - i, parser->block_rows - (row + i) % parser->block_rows);
            *least = least_of(values + i, step, *least);
        }
    }
    return job_progress(parser->work, "scanning the suffix array", end, parser->length, error);
}

rlcst_status lz_parser_init(lz_parser *parser, const rlcst_tree *tree, job *work, rlcst_error *error) {
    const rlcst_index *index = rlcst_index_of(tree);
    *parser = (lz_parser){.tree = tree, .work = work, .length = rlcst_length(index)};
    parser->block_rows = max_u64(parser->length / max_u64(rlcst_run_count(index), 1), MIN_BLOCK_ROWS);
    uint64_t blocks = divide_up(parser->length, parser->block_rows);
    parser->leaves = (uint64_t)1 << bit_width(blocks - 1);
    parser->minima = memory_array(2 * parser->leaves, sizeof *parser->minima);
    if (!parser->minima)
        return fail_memory(error);
    memset(parser->minima, 0xff, 2 * parser->leaves * sizeof *parser->minima);
    rlcst_status status = job_run(work, work->threads, divide_up(blocks, blocks_per_task(parser)),
                                  find_block_minima, parser, error);
    for (uint64_t node = parser->leaves; node-- > 1;)
        parser->minima[node] = min_u64(parser->minima[2 * node], parser->minima[2 * node + 1]);
    return status;
}

void lz_parser_free(lz_parser *parser) {
    free(parser->minima);
    parser->minima = NULL;
}

/* The first or the last row of [lo, hi) that holds a position before `position`, or RLCST_NONE. */
static uint64_t scan_for_earlier(const lz_parser *parser, uint64_t lo, uint64_t hi, uint64_t position,
                                 bool first) {
    uint64_t values[SCAN_ROWS];
    for (uint64_t done = 0; lo + done < hi; done += SCAN_ROWS) {
        size_t count = min_u64(SCAN_ROWS, hi - lo - done);
        uint64_t row = first ? lo + done : hi - done - count;
        count = rlcst_sa_range(parser->tree, row, count, values);
        for (size_t i = 0; i < count; i++)
            if (values[first ? i : count - 1 - i] < position)
                return row + (first ? i : count - 1 - i);
    }
    return RLCST_NONE;
}

/* The nearest block after or before `block` that holds a position before `position`, or RLCST_NONE. */
static uint64_t nearest_block(const lz_parser *parser, uint64_t block, uint64_t position, bool after) {
    uint64_t node = parser->leaves + block;
    while (node > 1 && (node % 2 == after || parser->minima[node ^ 1] >= position))
        node /= 2;
    if (node == 1)
        return RLCST_NONE;
    for (node ^= 1; node < parser->leaves;) {
        node = 2 * node + !after;
        node ^= parser->minima[node] >= position;
    }
    return node - parser->leaves;
}

static uint64_t nearest_earlier(const lz_parser *parser, uint64_t row, uint64_t position, bool after) {
    uint64_t size = parser->block_rows, block = row / size, found = RLCST_NONE;
    if (parser->minima[parser->leaves + block] < position)
        found = after ? scan_for_earlier(parser, row + 1, (block + 1) * size, position, true)
                      : scan_for_earlier(parser, block * size, row, position, false);
    if (found != RLCST_NONE || (block = nearest_block(parser, block, position, after)) == RLCST_NONE)
        return found;
    return scan_for_earlier(parser, block * size, (block + 1) * size, position, after);
}

uint64_t lz_longest_copy(const lz_parser *parser, uint64_t row, uint64_t position) {
    uint64_t longest = 0;
    for (unsigned after = 0; after < 2; after++) {
        uint64_t other = nearest_earlier(parser, row, position, after);
        if (other == RLCST_NONE)
            continue;
        rlcst_node between = {min_u64(row, other), max_u64(row, other) + 1};
        longest = max_u64(longest, rlcst_string_depth(parser->tree, between));
    }
    return longest;
}

/* The least of `least` and SA in [lo, hi), which is within one block. */
static uint64_t least_in_rows(const lz_parser *parser, uint64_t lo, uint64_t hi, uint64_t least) {
    uint64_t values[DECODE_ROWS];
    for (; lo < hi && parser->minima[parser->leaves + lo / parser->block_rows] < least; lo += DECODE_ROWS)
        least =
            least_of(values, rlcst_sa_range(parser->tree, lo, min_u64(DECODE_ROWS, hi - lo), values), least);
    return least;
}

uint64_t lz_first_occurrence(const lz_parser *parser, uint64_t row, uint64_t length) {
    rlcst_node rows = rlcst_ancestor_at_string_depth(parser->tree, (rlcst_node){row, row + 1}, length);
    uint64_t size = parser->block_rows, least = UINT64_MAX;
    uint64_t first = divide_up(rows.lo, size), end = rows.hi / size;
    if (first > end)
        return least_in_rows(parser, rows.lo, rows.hi, least);
    for (uint64_t lo = parser->leaves + first, hi = parser->leaves + end; lo < hi; lo /= 2, hi /= 2) {
        if (lo % 2)
            least = min_u64(least, parser->minima[lo++]);
        if (hi % 2)
            least = min_u64(least, parser->minima[--hi]);
    }
    return least_in_rows(parser, end * size, rows.hi, least_in_rows(parser, rows.lo, first * size, least));
}
