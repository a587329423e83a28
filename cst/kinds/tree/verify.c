/* Checking that a tree's parts describe one text. LF is a permutation, so where ISA follows it backwards and
 * is right at the terminators, it is the inverse suffix array of the BWT's text. LCP follows by the same
 * induction, and SA and the text are compared with ISA. */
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

/* Rows of one run, at most CHUNK. */
static bool lcp_agrees(const rlcst_tree *tree, uint64_t row, uint64_t count) {
    uint64_t here[CHUNK], there[CHUNK], image = bwt_lf(tree->bwt, row);
    if (count > tree->length - image)
        return false;
    read_cells(&tree->lcp, row, count, here);
    read_cells(&tree->lcp, image, count, there);
    here[0] = lcp_at_image(tree, row, image) - 1;
    for (uint64_t i = 0; i < count; i++)
        if (there[i] != here[i] + 1)
            return false;
    return true;
}

/* `rows` are ISA of `count` positions and the one after them. LF takes terminators to their own rows. */
static const char *check_isa(const rlcst_tree *tree, uint64_t first, uint64_t count, const uint64_t *rows) {
    uint64_t walks[CHUNK];
    for (uint64_t i = 0; i < count; i++)
        walks[i] = (uint64_t)1 << WALK_STEPS_SHIFT | min_u64(rows[i + 1], tree->length - 1);
    walk_many(tree->bwt, walks, count);
    for (uint64_t i = 0; i < count; i++) {
        if (walks[i] != rows[i])
            return "isa";
        if (rows[i] < tree->bwt->column.segments && rlcst_segment_end(tree->index, rows[i]) != first + i)
            return "records";
    }
    return NULL;
}

/* A sampled SA has no more marks than sampled positions, so if it is right for those it is right for all. */
static bool sa_agrees(const tree_part *sa, uint64_t first, uint64_t count, const uint64_t *rows) {
    uint64_t positions[CHUNK], samples = divide_up(count, sa->step);
    for (uint64_t i = 0; i < samples; i++)
        positions[i] = rows[i * sa->step];
    ASK_CELLS(sa, get_many, positions, samples, positions);
    for (uint64_t i = 0; i < samples; i++)
        if (positions[i] != first + i * sa->step)
            return false;
    return true;
}

/* Each letter of the text is the first of its suffix. */
static bool text_agrees(const rlcst_tree *tree, uint64_t first, uint64_t count, const uint64_t *rows) {
    const text_grammar *text = &tree->index->text;
    uint8_t letters[CHUNK];
    count = min_u64(first + count, text->length) - min_u64(first, text->length);
    text_extract(text, first, count, letters);
    for (uint64_t i = 0; i < count; i++)
        if (rows[i] >= tree->bwt->column.segments && column_letter(&tree->bwt->column, rows[i]) != letters[i])
            return false;
    return true;
}

/* Up to CHUNK positions from a multiple of that. Returns the section at fault, or NULL. */
static const char *check_positions(const rlcst_tree *tree, uint64_t first, uint64_t count) {
    uint64_t rows[CHUNK + 1];
    read_cells(&tree->isa, first, count, rows);
    read_cells(&tree->isa, (first + count) % tree->length, 1, rows + count);
    if (first + count == tree->length && rows[count - 1] != tree->bwt->column.segments - 1)
        return "isa";
    const char *fault = check_isa(tree, first, count, rows);
    if (!fault && !sa_agrees(&tree->sa, first, count, rows))
        return "sa";
    return fault || text_agrees(tree, first, count, rows) ? fault : "text";
}

static rlcst_status check_range(void *context, size_t task, unsigned worker, rlcst_error *error) {
    (void)worker;
    verifier *state = context;
    const bwt_view *bwt = state->tree->bwt;
    uint64_t first = (uint64_t)task * TASK_ROWS, end = min_u64(first + TASK_ROWS, bwt->column.length),
             runs = 0;
    const char *fault = NULL;
    for (uint64_t position = first; !fault && position < end; position += CHUNK)
        fault = check_positions(state->tree, position, min_u64(end - position, CHUNK));
    for (uint64_t row = first, count; !fault && row < end; row += count) {
        uint64_t starts[2] = {end, end};
        bwt_run_starts(bwt, row, starts, 2);
        runs += starts[0] == row;
        count = min_u64(min_u64(starts[starts[0] == row], end) - row, CHUNK);
        fault = lcp_agrees(state->tree, row, count) ? NULL : "lcp";
    }
    state->runs += runs;
    return fault ? fail_damaged(error, fault, "it does not agree with the other sections") : RLCST_OK;
}

rlcst_status tree_verify(const rlcst_index *index, job *work, rlcst_error *error) {
    verifier state = {rlcst_tree_of(index), 0};
    rlcst_status status =
        job_run(work, work->threads, divide_up(index->length, TASK_ROWS), check_range, &state, error);
    if (status == RLCST_OK && state.runs != index->run_count)
        return fail_damaged(error, "summary", "its count of runs is wrong");
    return status;
}
