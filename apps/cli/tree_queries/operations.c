#include "apps/cli/tree_queries/operations.h"

#include "apps/cli/tree_queries/notation.h"
#include "support/base/memory.h"

enum { CELL_BLOCK = 256 };

static const char TERMINATOR_SIGN[] = "$";

static void write_number(output *out, uint64_t number) {
    if (number == RLCST_NONE)
        output_text(out, "none");
    else
        output_number(out, number);
}

static void write_truth(output *out, bool truth) {
    output_text(out, truth ? "true" : "false");
}

static void write_letter(output *out, int letter) {
    if (letter < 0)
        output_text(out, letter == RLCST_TERMINATOR ? TERMINATOR_SIGN : "none");
    else
        output_escaped(out, ESCAPE_TERMINAL, &(char){(char)letter}, 1);
}

static void start_item(output *out, uint64_t number) {
    if (number)
        output_char(out, '\t');
}

static void end_list(output *out, uint64_t count) {
    if (!count)
        output_text(out, "none");
}

static uint64_t number_or(const question *asked, size_t argument, uint64_t otherwise) {
    return argument < asked->count ? asked->numbers[argument] : otherwise;
}

static rlcst_node find_named(const question *asked) {
    return asked->nodes[0];
}

static rlcst_node find_root(const question *asked) {
    return rlcst_root(asked->tree);
}

static rlcst_node find_leaf(const question *asked) {
    return rlcst_leaf(asked->tree, asked->numbers[0]);
}

static rlcst_node find_child(const question *asked) {
    return rlcst_child(asked->tree, asked->nodes[0], (int)asked->numbers[1]);
}

static rlcst_node find_slink(const question *asked) {
    return asked->count == 1 ? rlcst_slink(asked->tree, asked->nodes[0])
                             : rlcst_slink_times(asked->tree, asked->nodes[0], asked->numbers[1]);
}

static rlcst_node find_wlink(const question *asked) {
    return rlcst_wlink(asked->tree, asked->nodes[0], (int)asked->numbers[1]);
}

static rlcst_node find_lca(const question *asked) {
    return rlcst_lca(asked->tree, asked->nodes[0], asked->nodes[1]);
}

static uint64_t find_minimum(const question *asked) {
    rlcst_node rows = asked->nodes[0];
    return asked->count == 1 ? rlcst_rmq(asked->tree, rows.lo, rows.hi)
                             : rlcst_rmq_nth(asked->tree, rows.lo, rows.hi, asked->numbers[1]);
}

static uint64_t find_psv(const question *asked) {
    return asked->count == 1 ? rlcst_psv(asked->tree, asked->numbers[0])
                             : rlcst_psv_below(asked->tree, asked->numbers[0], asked->numbers[1]);
}

static uint64_t find_nsv(const question *asked) {
    return asked->count == 1 ? rlcst_nsv(asked->tree, asked->numbers[0])
                             : rlcst_nsv_below(asked->tree, asked->numbers[0], asked->numbers[1]);
}

static uint64_t find_lce(const question *asked) {
    return rlcst_lce(asked->tree, asked->numbers[0], asked->numbers[1]);
}

static rlcst_status write_is_ancestor(const question *asked) {
    write_truth(asked->out, rlcst_is_ancestor(asked->tree, asked->nodes[0], asked->nodes[1]));
    return RLCST_OK;
}

static rlcst_status write_label_letter(const question *asked) {
    write_letter(asked->out, rlcst_letter(asked->tree, asked->nodes[0], asked->numbers[1]));
    return RLCST_OK;
}

static rlcst_status write_bwt(const question *asked) {
    write_letter(asked->out, rlcst_bwt(asked->tree, asked->numbers[0]));
    return RLCST_OK;
}

static rlcst_status write_position(const question *asked) {
    write_place(asked->out, ESCAPE_TERMINAL, rlcst_index_of(asked->tree), asked->numbers[0]);
    return RLCST_OK;
}

static rlcst_status write_label(const question *asked) {
    uint64_t depth = rlcst_string_depth(asked->tree, asked->nodes[0]);
    if (depth == RLCST_NONE) {
        output_text(asked->out, "none");
        return RLCST_OK;
    }
    size_t wanted = min_u64(depth, number_or(asked, 1, depth));
    char *letters = memory_zeroed(wanted, 1);
    if (!letters)
        return fail_memory(asked->error);
    uint64_t length = rlcst_label(asked->tree, asked->nodes[0], letters, wanted);
    output_escaped(asked->out, ESCAPE_TERMINAL, letters, min_u64(length, wanted));
    output_text(asked->out, length < wanted ? TERMINATOR_SIGN : "");
    free(letters);
    return RLCST_OK;
}

static rlcst_status write_walk(const question *asked, rlcst_order order) {
    uint64_t count = 0, most = number_or(asked, 1, RLCST_NONE);
    if (rlcst_leaf_count(asked->tree, asked->nodes[0])) {
        rlcst_walk *walk;
        rlcst_status status = rlcst_walk_create(asked->tree, asked->nodes[0], order, &walk, asked->error);
        if (status != RLCST_OK)
            return status;
        for (rlcst_node node = rlcst_walk_next(walk); node.lo != node.hi && count < most;
             node = rlcst_walk_next(walk)) {
            start_item(asked->out, count++);
            write_interval(asked->out, node);
        }
        rlcst_walk_free(walk);
    }
    end_list(asked->out, count);
    return RLCST_OK;
}

static rlcst_status write_children(const question *asked) {
    return write_walk(asked, RLCST_CHILDREN);
}

static rlcst_status write_preorder(const question *asked) {
    return write_walk(asked, RLCST_PREORDER);
}

static rlcst_status write_postorder(const question *asked) {
    return write_walk(asked, RLCST_POSTORDER);
}

typedef size_t (*range_reader)(const rlcst_tree *, uint64_t first, size_t count, uint64_t *values);

static rlcst_status write_cells(const question *asked, range_reader read, uint64_t first, uint64_t count,
                                bool as_places) {
    uint64_t values[CELL_BLOCK], done = 0;
    for (size_t size; (size = read(asked->tree, first + done, min_u64(count - done, CELL_BLOCK), values));)
        for (size_t i = 0; i < size; i++) {
            start_item(asked->out, done++);
            if (as_places)
                write_place(asked->out, ESCAPE_TERMINAL, rlcst_index_of(asked->tree), values[i]);
            else
                output_number(asked->out, values[i]);
        }
    end_list(asked->out, done);
    return RLCST_OK;
}

static rlcst_status write_sa(const question *asked) {
    return write_cells(asked, rlcst_sa_range, asked->numbers[0], number_or(asked, 1, 1), false);
}

static rlcst_status write_isa(const question *asked) {
    return write_cells(asked, rlcst_isa_range, asked->numbers[0], number_or(asked, 1, 1), false);
}

static rlcst_status write_lcp(const question *asked) {
    return write_cells(asked, rlcst_lcp_range, asked->numbers[0], number_or(asked, 1, 1), false);
}

static rlcst_status write_occurrences(const question *asked) {
    rlcst_node rows = asked->nodes[0];
    uint64_t count = min_u64(rows.hi - rows.lo, number_or(asked, 1, RLCST_NONE));
    return write_cells(asked, rlcst_sa_range, rows.lo, count, true);
}

const operation operations[] = {
    {"node", "NODE", "the node itself", .find_node = find_named},
    {"root", "", "the root", .find_node = find_root},
    {"leaf", "ROW", "the leaf of a row", .find_node = find_leaf},
    {"parent", "NODE", "the parent", .step = rlcst_parent},
    {"first-child", "NODE", "the first child", .step = rlcst_first_child},
    {"next-sibling", "NODE", "the next sibling", .step = rlcst_next_sibling},
    {"child", "NODE LETTER", "the child whose edge starts with LETTER", .find_node = find_child},
    {"slink", "NODE [TIMES]", "the suffix link, once or TIMES times", .find_node = find_slink},
    {"wlink", "NODE LETTER", "the Weiner link: LETTER, then the label", .find_node = find_wlink},
    {"lca", "ROWS ROWS", "the lowest common ancestor", .find_node = find_lca},
    {"ancestor-at-depth", "NODE N", "the highest with a label of N or more",
     .step_by = rlcst_ancestor_at_string_depth},
    {"ancestor-at-tree-depth", "NODE N", "the ancestor N edges below the root",
     .step_by = rlcst_ancestor_at_tree_depth},
    {"depth", "NODE", "the string depth: the label's length", .measure = rlcst_string_depth},
    {"tree-depth", "NODE", "the edges from the root", .measure = rlcst_tree_depth},
    {"count", "ROWS", "the leaves: the label's occurrences", .measure = rlcst_leaf_count},
    {"position", "NODE", "the text position of the first leaf", .measure = rlcst_position},
    {"locate", "ROWS [MOST]", "each leaf as record:position", .write = write_occurrences},
    {"label", "NODE [MOST]", "the label, or its first letters", .write = write_label},
    {"letter", "NODE N", "letter N of the label, from 0", .write = write_label_letter},
    {"is-leaf", "NODE", "whether it is a leaf", .test = rlcst_is_leaf},
    {"is-ancestor", "NODE NODE", "whether the first is the second or above it", .write = write_is_ancestor},
    {"is-left-maximal", "ROWS", "whether different letters precede the label", .test = rlcst_is_left_maximal},
    {"children", "NODE [MOST]", "the children", .write = write_children},
    {"preorder", "NODE [MOST]", "the subtree, parents first", .write = write_preorder},
    {"postorder", "NODE [MOST]", "the subtree, parents last", .write = write_postorder},
    {"sa", "ROW [COUNT]", "cells of the suffix array", .write = write_sa},
    {"isa", "POSITION [COUNT]", "cells of its inverse", .write = write_isa},
    {"lcp", "ROW [COUNT]", "cells of the LCP array", .write = write_lcp},
    {"rmq", "ROWS [N]", "the row of the least LCP; of tie N, from 0", .find_number = find_minimum},
    {"psv", "ROW [LIMIT]", "the previous row of smaller LCP, or < LIMIT", .find_number = find_psv},
    {"nsv", "ROW [LIMIT]", "the next row of smaller LCP, or < LIMIT", .find_number = find_nsv},
    {"lf", "ROW", "the row of the suffix one position earlier", .map = rlcst_lf},
    {"lf-inverse", "ROW", "the row of the suffix one position later", .map = rlcst_lf_inverse},
    {"bwt", "ROW", "the letter before the row's suffix", .write = write_bwt},
    {"lce", "POSITION POSITION", "the letters that two suffixes share", .find_number = find_lce},
    {"place", "POSITION", "a text position as record:position", .write = write_position},
    {0}};

static void write_node(const question *asked, rlcst_node node) {
    write_interval(asked->out, node);
    if (node.lo == node.hi)
        return;
    output_char(asked->out, '\t');
    output_field(asked->out, rlcst_string_depth(asked->tree, node), '\t');
    output_number(asked->out, node.hi - node.lo);
}

rlcst_status operation_answer(const operation *chosen, const question *asked, rlcst_node *last) {
    const rlcst_tree *tree = asked->tree;
    if (chosen->write)
        return chosen->write(asked);
    if (chosen->test)
        write_truth(asked->out, chosen->test(tree, asked->nodes[0]));
    else if (chosen->measure)
        write_number(asked->out, chosen->measure(tree, asked->nodes[0]));
    else if (chosen->map)
        write_number(asked->out, chosen->map(tree, asked->numbers[0]));
    else if (chosen->find_number)
        write_number(asked->out, chosen->find_number(asked));
    else if (chosen->step)
        write_node(asked, *last = chosen->step(tree, asked->nodes[0]));
    else if (chosen->step_by)
        write_node(asked, *last = chosen->step_by(tree, asked->nodes[0], asked->numbers[1]));
    else
        write_node(asked, *last = chosen->find_node(asked));
    return RLCST_OK;
}
