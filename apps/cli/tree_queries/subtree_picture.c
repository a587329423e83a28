#include "apps/cli/tree_queries/subtree_picture.h"

#include "apps/cli/tree_queries/notation.h"
#include "support/base/memory.h"

#include <inttypes.h>

/* A label that ends many segments has a child for each, and more than a few are drawn as one. */
enum { EDGE_LETTERS = 12, FEW_ENDINGS = 4, MAX_CHILDREN = FEW_ENDINGS + 256 };

typedef struct shape {
    rlcst_node rows;
    bool endings; /* the rows are no node, but the children that a terminator leads to */
} shape;

typedef struct picture {
    const rlcst_tree *tree;
    output *out;
    shape *shapes; /* in breadth-first order */
    size_t count, most;
} picture;

static uint64_t first_row_with_letter(const rlcst_tree *tree, rlcst_node node, uint64_t depth) {
    while (node.lo < node.hi) {
        uint64_t middle = node.lo + (node.hi - node.lo) / 2;
        if (rlcst_letter(tree, rlcst_leaf(tree, middle), depth) == RLCST_TERMINATOR)
            node.lo = middle + 1;
        else
            node.hi = middle;
    }
    return node.lo;
}

/* Puts the children after the last shape, without counting them in, and returns how many they are. */
static size_t list_children(const picture *drawing, rlcst_node node, uint64_t depth) {
    shape *next = drawing->shapes + drawing->count;
    size_t listed = 0;
    uint64_t from = first_row_with_letter(drawing->tree, node, depth);
    if (from - node.lo > FEW_ENDINGS)
        next[listed++] = (shape){{node.lo, from}, true};
    else
        from = node.lo;
    rlcst_node children[MAX_CHILDREN];
    size_t count =
        from < node.hi ? rlcst_children(drawing->tree, node, from, children, MAX_CHILDREN - listed, NULL) : 0;
    for (size_t i = 0; i < count; i++)
        next[listed++] = (shape){children[i], false};
    return listed;
}

static void put_letters(const picture *drawing, rlcst_node node, uint64_t from, uint64_t to) {
    for (uint64_t offset = from; offset < to && offset - from < EDGE_LETTERS; offset++) {
        int letter = rlcst_letter(drawing->tree, node, offset);
        output_escaped(drawing->out, ESCAPE_DOT, &(char){(char)(letter < 0 ? '$' : letter)}, 1);
    }
    if (to - from > EDGE_LETTERS)
        output_format(drawing->out, "... (%" PRIu64 ")", to - from);
}

static void put_edge(const picture *drawing, size_t parent, uint64_t depth, size_t child) {
    shape below = drawing->shapes[child];
    output_format(drawing->out, "  n%zu -> n%zu [label=\"", parent, child);
    put_letters(drawing, below.endings ? rlcst_leaf(drawing->tree, below.rows.lo) : below.rows, depth,
                below.endings ? depth + 1 : rlcst_string_depth(drawing->tree, below.rows));
    output_text(drawing->out, "\"];\n");
}

static void put_leaf(const picture *drawing, rlcst_node leaf) {
    const rlcst_index *index = rlcst_index_of(drawing->tree);
    uint64_t position = rlcst_position(drawing->tree, leaf), segment = rlcst_segment_of(index, position);
    if (position == rlcst_segment_end(index, segment))
        output_format(drawing->out, "end of segment %" PRIu64, segment);
    else
        write_place(drawing->out, ESCAPE_DOT, index, position);
    output_text(drawing->out, "\", fillcolor=\"#e3f1df\"];\n");
}

static void draw_shape(picture *drawing, size_t number) {
    shape drawn = drawing->shapes[number];
    output *out = drawing->out;
    output_format(out, "  n%zu [label=\"", number);
    if (rlcst_is_leaf(drawing->tree, drawn.rows)) {
        put_leaf(drawing, drawn.rows);
        return;
    }
    uint64_t depth = rlcst_string_depth(drawing->tree, drawn.rows);
    size_t children = drawn.endings ? 0 : list_children(drawing, drawn.rows, depth);
    bool opened = children && (number == 0 || drawing->count + children <= drawing->most);
    if (number == 0 && depth) {
        put_letters(drawing, drawn.rows, 0, depth);
        output_text(out, "\\n");
    }
    write_interval(out, drawn.rows);
    if (opened)
        output_format(out, "\\ndepth %" PRIu64 "\"];\n", depth);
    else
        output_format(out, "\\n%" PRIu64 " leaves\", style=\"rounded,dashed\"];\n",
                      drawn.rows.hi - drawn.rows.lo);
    for (size_t i = 0; opened && i < children; i++)
        put_edge(drawing, number, depth, drawing->count++);
}

rlcst_status draw_subtree(const rlcst_tree *tree, rlcst_node top, size_t most, output *out,
                          rlcst_error *error) {
    picture drawing = {tree, out, memory_array(most + 2 * MAX_CHILDREN, sizeof(shape)), 1, most};
    if (!drawing.shapes)
        return fail_memory(error);
    drawing.shapes[0] = (shape){top, false};
    output_text(out, "digraph suffix_tree {\n"
                     "  graph [rankdir=LR, ordering=out, nodesep=0.12];\n"
                     "  node [shape=box, style=\"rounded,filled\", fillcolor=\"#e4edf7\", height=0.3, "
                     "fontname=Helvetica, fontsize=11];\n"
                     "  edge [arrowhead=none, fontname=Courier, fontsize=11];\n");
    for (size_t number = 0; number < drawing.count; number++)
        draw_shape(&drawing, number);
    output_text(out, "}\n");
    free(drawing.shapes);
    return RLCST_OK;
}
