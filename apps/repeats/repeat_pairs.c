/* Maximal pairs: two rows of a repeat that lie below different children and hold different BWT letters. The
 * rows are taken a run at a time. Neighbouring runs differ, so at most every other try gives no pair, and the
 * time follows the output even where a repeat has millions of rows and one pair. */
#include "apps/repeats/pair_order.h"
#include "apps/repeats/repeat_search.h"

/* The rows from `row` to the end of its run, or to `end`. */
static rlcst_node rest_of_run(const rlcst_tree *tree, uint64_t row, uint64_t end) {
    uint64_t next = end;
    if (row + 1 < end)
        rlcst_run_starts(tree, row + 1, &next, 1);
    return (rlcst_node){row, min_u64(max_u64(next, row + 1), end)};
}

/* On both strands each pair has a mirror image, and the one that starts on the forward strand is kept. */
static rlcst_status put_pair(const repeat_search *search, const maximal_repeat *repeat, rlcst_place one,
                             rlcst_place other, rlcst_error *error) {
    bool in_order = place_compare(one, other) < 0;
    rlcst_pair pair = {repeat->length, in_order ? one : other, in_order ? other : one, NULL};
    if (pair.first.reverse)
        return RLCST_OK;
    buffer *results = &repeat->task->results;
    buffer_append(results, &pair, sizeof pair);
    rlcst_status status = repeat_search_put_letters(search, results, pair.first, pair.length, error);
    return status == RLCST_OK ? ordered_yield(repeat->task, error) : status;
}

/* Pairs each of some located rows with each of `rows`. */
static rlcst_status pair_with_rows(const repeat_search *search, const maximal_repeat *repeat,
                                   const rlcst_occurrence *ones, size_t count, rlcst_node rows,
                                   rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (uint64_t row = rows.lo; status == RLCST_OK && row < rows.hi; row += PAIR_CHUNK_ROWS) {
        rlcst_node chunk = {row, min_u64(row + PAIR_CHUNK_ROWS, rows.hi)};
        rlcst_occurrence others[PAIR_CHUNK_ROWS];
        status = analysis_tree_locate_rows(&search->on, chunk, repeat->length, others, error);
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; status == RLCST_OK && j < node_width(chunk); j++)
                status = put_pair(search, repeat, ones[i].place, others[j].place, error);
    }
    return status;
}

/* Pairs a few rows of one run and one child with the rows of the children from row `later` on. */
static rlcst_status pair_with_later(const repeat_search *search, const maximal_repeat *repeat,
                                    rlcst_node chunk, uint64_t later, rlcst_error *error) {
    const rlcst_tree *tree = search->on.tree;
    int letter = rlcst_bwt(tree, chunk.lo);
    rlcst_occurrence ones[PAIR_CHUNK_ROWS];
    rlcst_status status = analysis_tree_locate_rows(&search->on, chunk, repeat->length, ones, error);
    while (status == RLCST_OK && later < repeat->node.hi) {
        rlcst_node run = rest_of_run(tree, later, repeat->node.hi);
        if (letter == RLCST_TERMINATOR || letter != rlcst_bwt(tree, later))
            status = pair_with_rows(search, repeat, ones, node_width(chunk), run, error);
        later = run.hi;
    }
    return status;
}

/* Whether the rows from `later` on all hold the letter of `row`, so that none of them pairs with it. */
static bool only_same_letter_follows(const rlcst_tree *tree, uint64_t row, rlcst_node later) {
    int letter = rlcst_bwt(tree, row);
    return letter != RLCST_TERMINATOR && letter == rlcst_bwt(tree, later.lo) &&
           !rlcst_is_left_maximal(tree, later);
}

static rlcst_status visit(void *context, const maximal_repeat *repeat, rlcst_error *error) {
    const repeat_search *search = context;
    const rlcst_tree *tree = search->on.tree;
    rlcst_status status = RLCST_OK;
    for (rlcst_node child = maximal_child(tree, repeat, repeat->node.lo);
         status == RLCST_OK && child.hi < repeat->node.hi; child = maximal_child(tree, repeat, child.hi)) {
        for (rlcst_node run = {child.lo, child.lo}; status == RLCST_OK && run.hi < child.hi;) {
            run = rest_of_run(tree, run.hi, child.hi);
            if (only_same_letter_follows(tree, run.lo, (rlcst_node){child.hi, repeat->node.hi}))
                continue;
            for (uint64_t row = run.lo; status == RLCST_OK && row < run.hi; row += PAIR_CHUNK_ROWS)
                status =
                    pair_with_later(search, repeat, (rlcst_node){row, min_u64(row + PAIR_CHUNK_ROWS, run.hi)},
                                    child.hi, error);
        }
    }
    return status;
}

static rlcst_status deliver(void *context, span results, rlcst_error *error) {
    const repeat_search *search = context;
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && results.at < results.size) {
        rlcst_pair pair = *(const rlcst_pair *)span_take(&results, 1, sizeof pair);
        pair.letters = repeat_search_take_letters(search, &results, pair.length);
        status = callback_status(search->found_pair(search->context, &pair), error);
    }
    return status;
}

rlcst_status rlcst_repeat_pairs(const rlcst_index *index, const rlcst_repeat_options *options,
                                rlcst_pair_fn found, void *context, rlcst_error *error) {
    repeat_search search = {.found_pair = found, .context = context};
    maximal_plan plan = {&search.on, &search.options, visit, deliver, &search};
    rlcst_status status = repeat_search_open(&search, index, options, error);
    if (status == RLCST_OK)
        status = maximal_walk(&plan, error);
    analysis_tree_close(&search.on);
    return status;
}
