/* A k-mer ends a unitig for one of two reasons. Either different letters follow it, which its string depth
 * shows. Or the one k-mer that follows it has other occurrences too; that one is then left-maximal, and
 * answers for the unitigs that end just before it. */
#include "apps/markers/unitigs.h"

#include "support/base/bits.h"
#include "support/base/rows.h"

#include <rlcst/index.h>
#include <rlcst/tree.h>

/* The locus of a k-mer, and a bound on LCP at each of its two borders. */
typedef struct kmer_locus {
    rlcst_node rows;
    uint64_t bounds[2];
} kmer_locus;

/* Moves to the rows that a backward step gave. False if the k-mer with which they begin has more rows. A step
 * raises LCP at a border by at most 1, so it is read only when it could have reached k. */
static bool step_back(const rlcst_tree *tree, uint64_t k, kmer_locus *at, rlcst_node rows) {
    at->rows = rows;
    for (int side = 0; side < 2; side++) {
        if (++at->bounds[side] < k)
            continue;
        uint64_t shared = rlcst_lcp(tree, side ? rows.hi : rows.lo);
        at->bounds[side] = shared == RLCST_NONE ? 0 : shared;
        if (at->bounds[side] >= k)
            return false;
    }
    return true;
}

static located_string unitig_ending_with(const rlcst_tree *tree, uint64_t k, kmer_locus at) {
    located_string unitig = {at.rows, k};
    uint64_t width = node_width(at.rows), longest = rlcst_length(rlcst_index_of(tree));
    /* Only in a damaged index could the steps go round in a circle. */
    while (unitig.length < longest && !rlcst_is_left_maximal(tree, at.rows)) {
        uint64_t lo = rlcst_lf(tree, at.rows.lo);
        if (!step_back(tree, k, &at, (rlcst_node){lo, lo + width}))
            break;
        unitig = (located_string){at.rows, unitig.length + 1};
    }
    return unitig;
}

size_t unitigs_of_kmer(const rlcst_tree *tree, const block_node *kmer, uint64_t k, uint64_t min_rows,
                       located_string unitigs[UNITIGS_OF_A_KMER]) {
    const kmer_locus own = {kmer->rows, {kmer->parent_depth, kmer->parent_depth}};
    size_t count = 0;
    if (kmer->depth == k)
        unitigs[count++] = unitig_ending_with(tree, k, own);
    if (!rlcst_is_left_maximal(tree, own.rows))
        return count;
    for (const char *letter = "ACGT"; *letter; letter++) {
        rlcst_node rows = rlcst_wlink(tree, own.rows, *letter);
        kmer_locus before = own;
        if (node_width(rows) >= min_rows && step_back(tree, k, &before, rows))
            unitigs[count++] = unitig_ending_with(tree, k, before);
    }
    return count;
}
