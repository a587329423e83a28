/* Checking that a tree's parts describe one text. LF is a permutation, so where SA steps back by one along it
 * and is right at the terminators, it is the suffix array of the BWT's text; LCP follows by the same
 * induction. */
#include "cst/kinds/tree/verify.h"

#include "cst/tree/tree.h"

enum { TASK_ROWS = 1 << 20, CHUNK = 1024 };

typedef struct verifier {
    const rlcst_tree *tree;
    atomic_uint_fast64_t runs;
} verifier;

/* What LCP must be at `image`, the row that LF takes a run's first row to. */
static uint64_t lcp_at_image(const rlcst_tree *tree, uint64_t row, uint64_t image) {
    const bwt_view *bwt = tree->bwt;
    if (image < bwt->column.segments ||
        column_letter(&bwt->column, image - 1) != column_letter(&bwt->column, image))
        return 0;
    return rlcst_string_depth(tree, (rlcst_node){bwt_lf_inverse(bwt, image - 1), row + 1}) + 1;
}

/* The raw cells, since the public calls would hide one that is too large. */
static void read_cells(const tree_part *cells, uint64_t first, uint64_t count, uint64_t *values) {
    ASK_CELLS(cells, range, first, count, values);
}

/* Rows of one run, at most CHUNK. Returns the section at fault, or NULL. */
static const char *check_rows(const rlcst_tree *tree, uint64_t row, uint64_t count) {
    uint64_t here[CHUNK], there[CHUNK];
    uint64_t image = bwt_lf(tree->bwt, row), length = tree->length;
    if (count > length - image)
        return "bwt";
    read_cells(&tree->sa, row, count, here);
    read_cells(&tree->sa, image, count, there);
    for (uint64_t i = 0; i < count; i++)
        if (here[i] >= length || there[i] + 1 != (here[i] ? here[i] : length))
            return "sa";
    if (image < tree->bwt->column.segments && there[0] != rlcst_segment_end(tree->index, image))
        return "records";
    ASK_CELLS(&tree->isa, get_many, here, count, here);
    for (uint64_t i = 0; i < count; i++)
        if (here[i] != row + i)
            return "isa";
    read_cells(&tree->lcp, row, count, here);
    read_cells(&tree->lcp, image, count, there);
    here[0] = lcp_at_image(tree, row, image) - 1;
    for (uint64_t i = 0; i < count; i++)
        if (there[i] != here[i] + 1)
            return "lcp";
    return NULL;
}

/* Each letter of the text is the first of its suffix. Positions are taken in order, which both grammars
 * decode fastest. */
static bool text_agrees(const rlcst_tree *tree, uint64_t position, uint64_t end) {
    uint64_t rows[CHUNK];
    uint8_t letters[CHUNK];
    for (uint64_t count; position < end; position += count) {
        count = min_u64(end - position, CHUNK);
        read_cells(&tree->isa, position, count, rows);
        text_extract(&tree->index->text, position, count, letters);
        for (uint64_t i = 0; i < count; i++)
            if (rows[i] >= tree->bwt->column.segments &&
                column_letter(&tree->bwt->column, rows[i]) != letters[i])
                return false;
    }
    return true;
}

static rlcst_status check_range(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    verifier *state = context;
    const bwt_view *bwt = state->tree->bwt;
    uint64_t runs = 0;
    for (uint64_t row = (uint64_t)task * TASK_ROWS, end = min_u64(row + TASK_ROWS, bwt->column.length);
         row < end;) {
        uint64_t starts[2] = {end, end};
        bwt_run_starts(bwt, row, starts, 2);
        runs += starts[0] == row;
        uint64_t count = min_u64(min_u64(starts[starts[0] == row], end) - row, CHUNK);
        const char *fault = check_rows(state->tree, row, count);
        if (fault)
            return fail_damaged(error, fault, "it does not agree with the other sections");
        row += count;
    }
    state->runs += runs;
    if (!text_agrees(state->tree, task * TASK_ROWS, min_u64((task + 1) * TASK_ROWS, bwt->column.length - 1)))
        return fail_damaged(error, "text", "it does not agree with the other sections");
    return RLCST_OK;
}

rlcst_status tree_verify(const rlcst_index *index, job *work, rlcst_error *error) {
    verifier state = {rlcst_tree_of(index), 0};
    rlcst_status status =
        job_run(work, work->threads, divide_up(index->length, TASK_ROWS), check_range, &state, error);
    if (status == RLCST_OK && state.runs != index->run_count)
        return fail_damaged(error, "summary", "its count of runs is wrong");
    return status;
}
