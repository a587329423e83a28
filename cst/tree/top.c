#include "cst/tree/top.h"

/* The table takes at most two bits a run, and fits in the processor's cache. Finding a string's extension
 * tries every letter, which pays only for few of them. */
enum { RUNS_PER_STRING = 64, MOST_STRINGS = 1 << 17, MOST_LETTERS = 32 };

size_t top_capacity(uint64_t run_count) {
    return min_u64(run_count / RUNS_PER_STRING + 1, MOST_STRINGS);
}

tree_top top_make(const bwt_view *bwt, rlcst_node *rows, size_t capacity) {
    const first_column *column = &bwt->column;
    tree_top top = {rows, column->letter_count, .depth = 0};
    rows[0] = (rlcst_node){0, column->length};
    if (top.letters < 2 || top.letters > MOST_LETTERS)
        return top;
    size_t first = 0, count = 1; /* the longest strings so far */
    for (bool full = true; first + count + count * top.letters <= capacity; count *= top.letters) {
        rlcst_node *longer = rows + first + count;
        for (unsigned code = 0; code < top.letters; code++)
            for (size_t i = first; i < first + count; i++) {
                *longer = rows[i].hi ? bwt_extend(bwt, rows[i], column->letters[code]) : rows[i];
                full &= longer++->hi > 0;
            }
        first += count;
        top.depth++;
        top.full_depth += full;
    }
    top.least_rows = max_u64(column->length / count / 2, 2);
    return top;
}
