#include "apps/markers/block_nodes.h"

#include "support/base/bits.h"

#include <rlcst/tree.h>

typedef struct open_node open_node;

/* The lowest node that holds both `row` and the row before it, or else the root. */
static open_node node_across(const block_nodes *pass, uint64_t row) {
    uint64_t depth = row > 0 ? min_u64(rlcst_lcp(pass->tree, row), pass->cap) : 0;
    uint64_t lo = depth > 0 ? rlcst_psv_below(pass->tree, row, depth) : RLCST_NONE;
    return lo < row ? (open_node){lo, depth} : (open_node){0, 0};
}

void block_nodes_start(block_nodes *pass, const rlcst_tree *tree, rlcst_node block, uint64_t cap,
                       uint64_t min_rows) {
    pass->tree = tree;
    pass->cap = cap;
    pass->min_rows = min_rows;
    pass->block = block;
    pass->hi = block.lo + 1;
    size_t count = block.hi - block.lo;
    if (rlcst_lcp_range(tree, block.lo + 1, count, pass->lcp) < count)
        pass->lcp[count - 1] = 0; /* every node ends with the last row */
    pass->stack[0] = node_across(pass, block.lo);
    pass->top = 0;
}

bool block_nodes_next(block_nodes *pass, block_node *node) {
    open_node *top = &pass->stack[pass->top];
    uint64_t first = pass->block.lo + 1, last = pass->block.hi, cap = pass->cap;
    for (uint64_t hi = pass->hi; hi <= last; hi++) {
        uint64_t shared = min_u64(pass->lcp[hi - first], cap);
        if (shared > top->depth)
            *++top = (open_node){hi - 1, shared};
        while (shared < top->depth) {
            open_node closed = *top;
            if (top > pass->stack)
                top--;
            else
                *top = node_across(pass, closed.lo);
            if (shared > top->depth)
                *++top = (open_node){closed.lo, shared};
            if (hi - closed.lo >= pass->min_rows) {
                *node = (block_node){{closed.lo, hi}, closed.depth, top->depth};
                pass->hi = hi;
                pass->top = (size_t)(top - pass->stack);
                return true;
            }
        }
    }
    return false;
}
