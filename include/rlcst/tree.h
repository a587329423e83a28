/* The suffix tree, and the suffix array (SA), its inverse (ISA) and the LCP array under it.
 *
 * Costs are in descents: one descent walks down a grammar, in O(log(n/r)) time. A search for a smaller value
 * that ends far away also climbs a 32-ary tree over O(r) buckets, which adds O(log r) at worst.
 *
 * Nothing here allocates or fails, except rlcst_walk_create. A row, position or interval out of range, or a
 * NULL tree, gives "no such node", RLCST_NONE, RLCST_NO_LETTER, false or 0 items. So does a call that needs a
 * part which a one-off index was built without. An interval in range that is no node gives an unspecified
 * answer in range, except where a function says that it takes any interval. Letters given as arguments are
 * folded as the index's alphabet folds patterns. */
#ifndef RLCST_TREE_H
#define RLCST_TREE_H

#include <rlcst/core.h>

RLCST_BEGIN_DECLS

/* The tree of an index, valid until that is closed; NULL for a kind without one. */
RLCST_API const rlcst_tree *rlcst_tree_of(const rlcst_index *index);

/* The index that owns a tree. */
RLCST_API const rlcst_index *rlcst_index_of(const rlcst_tree *tree);

/* The parts of a tree besides its run-length BWT. */
enum { RLCST_PART_SA = 1, RLCST_PART_ISA = 2, RLCST_PART_LCP = 4, RLCST_PART_TEXT = 8, RLCST_PART_ALL = 15 };

/* The RLCST_PART_ flags of the parts that a tree has: all of them, unless it was built or opened for a
 * one-off job. */
RLCST_API unsigned rlcst_tree_parts(const rlcst_tree *tree);

/* ---- Arrays ---- */

/* The text position of the suffix in `row`. One descent. */
RLCST_API uint64_t rlcst_sa(const rlcst_tree *tree, uint64_t row);

/* The row of the suffix at `position`. One descent. */
RLCST_API uint64_t rlcst_isa(const rlcst_tree *tree, uint64_t position);

/* The letters shared by the suffixes in `row` and `row - 1`; 0 for row 0. One descent. */
RLCST_API uint64_t rlcst_lcp(const rlcst_tree *tree, uint64_t row);

/* Write the cells [first, first + count) to `values` and return how many there were, which is less than
 * `count` only at the array's end. One descent plus O(count). */
RLCST_API size_t rlcst_sa_range(const rlcst_tree *tree, uint64_t first, size_t count, uint64_t *values);
RLCST_API size_t rlcst_isa_range(const rlcst_tree *tree, uint64_t first, size_t count, uint64_t *values);
RLCST_API size_t rlcst_lcp_range(const rlcst_tree *tree, uint64_t first, size_t count, uint64_t *values);

/* The leftmost row of [lo, hi) where LCP is least. Three descents. */
RLCST_API uint64_t rlcst_rmq(const rlcst_tree *tree, uint64_t lo, uint64_t hi);

/* The row of minimum number `nth`, from 0 and from the left, of LCP in [lo, hi); RLCST_NONE if the least
 * value occurs no more than `nth` times. O(1) descents whatever `nth` is. */
RLCST_API uint64_t rlcst_rmq_nth(const rlcst_tree *tree, uint64_t lo, uint64_t hi, uint64_t nth);

/* The nearest row before (PSV) or after (NSV) `row` whose LCP is less than that of `row`, or less than
 * `threshold`; RLCST_NONE if there is none. Two descents. */
RLCST_API uint64_t rlcst_psv(const rlcst_tree *tree, uint64_t row);
RLCST_API uint64_t rlcst_nsv(const rlcst_tree *tree, uint64_t row);
RLCST_API uint64_t rlcst_psv_below(const rlcst_tree *tree, uint64_t row, uint64_t threshold);
RLCST_API uint64_t rlcst_nsv_below(const rlcst_tree *tree, uint64_t row, uint64_t threshold);

/* The row of the suffix one position earlier (LF) or later (its inverse), the text being a cycle; the letter
 * before the suffix in `row`, or RLCST_TERMINATOR. Each is one search among the runs, which takes
 * O(log(n/r)); the inverse takes O(log r) at worst. */
RLCST_API uint64_t rlcst_lf(const rlcst_tree *tree, uint64_t row);
RLCST_API uint64_t rlcst_lf_inverse(const rlcst_tree *tree, uint64_t row);
RLCST_API int rlcst_bwt(const rlcst_tree *tree, uint64_t row);

/* Writes up to `capacity` rows where a BWT run starts, in order from row `from` on, and returns how many. One
 * search among the runs plus O(1) for each; in a packed BWT, the logarithm of each run's length. */
RLCST_API size_t rlcst_run_starts(const rlcst_tree *tree, uint64_t from, uint64_t *rows, size_t capacity);

/* Longest common extension: the letters shared by the suffixes at two text positions. A terminator matches
 * nothing, so equal positions give the letters left in their segment. Four descents. */
RLCST_API uint64_t rlcst_lce(const rlcst_tree *tree, uint64_t position, uint64_t other);

/* ---- Nodes ---- */

/* Whether a result is "no such node". */
RLCST_API bool rlcst_is_no_node(rlcst_node node);

/* Whether two nodes of one tree are the same. All forms of "no such node" are. */
RLCST_API bool rlcst_same_node(rlcst_node node, rlcst_node other);

/* Constant time. */
RLCST_API rlcst_node rlcst_root(const rlcst_tree *tree);
RLCST_API rlcst_node rlcst_leaf(const rlcst_tree *tree, uint64_t row);
RLCST_API bool rlcst_is_leaf(const rlcst_tree *tree, rlcst_node node);
RLCST_API uint64_t rlcst_leaf_count(const rlcst_tree *tree, rlcst_node node);

/* Whether `node` is `descendant` or above it. Constant time. */
RLCST_API bool rlcst_is_ancestor(const rlcst_tree *tree, rlcst_node node, rlcst_node descendant);

/* A text position where the node's label occurs: that of its first leaf. One descent. */
RLCST_API uint64_t rlcst_position(const rlcst_tree *tree, rlcst_node node);

/* None for the root. A descent to each border, and one more to where the parent ends. */
RLCST_API rlcst_node rlcst_parent(const rlcst_tree *tree, rlcst_node node);

/* rlcst_parent that also stores the parent's string depth, at no further cost. */
RLCST_API rlcst_node rlcst_parent_with_depth(const rlcst_tree *tree, rlcst_node node, uint64_t *string_depth);

/* Children are in the order of their letters, terminators first. None for a leaf. Three descents. */
RLCST_API rlcst_node rlcst_first_child(const rlcst_tree *tree, rlcst_node node);

/* None for a last child and for the root. Two or three descents. */
RLCST_API rlcst_node rlcst_next_sibling(const rlcst_tree *tree, rlcst_node node);

/* The child whose edge starts with `letter`, if any. O(log k) descents for k children. */
RLCST_API rlcst_node rlcst_child(const rlcst_tree *tree, rlcst_node node, int letter);

/* Writes up to `capacity` children of `node` in order, from the one that starts in row `from` (node.lo for
 * the first), and returns how many: 0 for a leaf. More follow if the last ends before node.hi. Stores the
 * node's string depth unless `string_depth` is NULL. Two descents, and at most one for each child. */
RLCST_API size_t rlcst_children(const rlcst_tree *tree, rlcst_node node, uint64_t from, rlcst_node *children,
                                size_t capacity, uint64_t *string_depth);

/* The suffix link: the node whose label is this one's less its first letter. None for the root; the root for
 * a terminator's leaf. Two inverse LF steps and an LCA. */
RLCST_API rlcst_node rlcst_slink(const rlcst_tree *tree, rlcst_node node);

/* `times` suffix links at once; none if that is more than the string depth. O(1) descents. */
RLCST_API rlcst_node rlcst_slink_times(const rlcst_tree *tree, rlcst_node node, uint64_t times);

/* The Weiner link: the locus of `letter` followed by the node's label, if that occurs. It takes any interval,
 * as a step of backward search. Two searches among the runs. */
RLCST_API rlcst_node rlcst_wlink(const rlcst_tree *tree, rlcst_node node, int letter);

/* Whether the label's occurrences follow at least two different letters, each terminator being a letter of
 * its own. An inner node other than the root is then a maximal repeat. Takes any interval. O(log(n/r)). */
RLCST_API bool rlcst_is_left_maximal(const rlcst_tree *tree, rlcst_node node);

/* The lowest common ancestor. Takes any intervals. Two to four descents. */
RLCST_API rlcst_node rlcst_lca(const rlcst_tree *tree, rlcst_node node, rlcst_node other);

/* The length of the label; a leaf's includes its terminator. For any interval of two rows or more it is the
 * length that they share. One or two descents. */
RLCST_API uint64_t rlcst_string_depth(const rlcst_tree *tree, rlcst_node node);

/* The number of edges from the root. This is not logarithmic: it counts the ancestors, in at most a descent
 * for each and mostly far less. Where the label is periodic it skips by binary search, so a homopolymer or a
 * short tandem repeat takes O(log n) steps for each change in how it branches. */
RLCST_API uint64_t rlcst_tree_depth(const rlcst_tree *tree, rlcst_node node);

/* The highest ancestor, `node` included, whose string depth is at least `depth`. Three to five descents. */
RLCST_API rlcst_node rlcst_ancestor_at_string_depth(const rlcst_tree *tree, rlcst_node node, uint64_t depth);

/* The ancestor, `node` included, whose tree depth is `depth`. At most about the cost of rlcst_tree_depth. */
RLCST_API rlcst_node rlcst_ancestor_at_tree_depth(const rlcst_tree *tree, rlcst_node node, uint64_t depth);

/* Letter `offset`, from 0, of the label: RLCST_TERMINATOR at the end of a leaf's, RLCST_NO_LETTER past the
 * end. Three or four descents. */
RLCST_API int rlcst_letter(const rlcst_tree *tree, rlcst_node node, uint64_t offset);

/* Writes the label's first `capacity` letters, without a terminator or a closing NUL, and returns how many
 * letters the whole label has. Three or four descents plus O(letters written). */
RLCST_API uint64_t rlcst_label(const rlcst_tree *tree, rlcst_node node, char *letters, size_t capacity);

/* The highest node whose label starts with the pattern; the root for an empty one. Costs as rlcst_count. */
RLCST_API rlcst_node rlcst_locus(const rlcst_tree *tree, const char *pattern, size_t length);

/* ---- Batches ----
 * Each gives the answers of `count` single calls, with several times their throughput, by advancing many
 * queries in turn with prefetch. The output may be the same array as an input of its type. */

RLCST_API void rlcst_sa_batch(const rlcst_tree *tree, const uint64_t *rows, size_t count,
                              uint64_t *positions);
RLCST_API void rlcst_isa_batch(const rlcst_tree *tree, const uint64_t *positions, size_t count,
                               uint64_t *rows);
RLCST_API void rlcst_lcp_batch(const rlcst_tree *tree, const uint64_t *rows, size_t count, uint64_t *lengths);
RLCST_API void rlcst_parent_batch(const rlcst_tree *tree, const rlcst_node *nodes, size_t count,
                                  rlcst_node *parents);
RLCST_API void rlcst_string_depth_batch(const rlcst_tree *tree, const rlcst_node *nodes, size_t count,
                                        uint64_t *depths);
RLCST_API void rlcst_lca_batch(const rlcst_tree *tree, const rlcst_node *nodes, const rlcst_node *others,
                               size_t count, rlcst_node *ancestors);
RLCST_API void rlcst_slink_batch(const rlcst_tree *tree, const rlcst_node *nodes, size_t count,
                                 rlcst_node *links);
RLCST_API void rlcst_child_batch(const rlcst_tree *tree, const rlcst_node *nodes, const char *letters,
                                 size_t count, rlcst_node *children);
RLCST_API void rlcst_wlink_batch(const rlcst_tree *tree, const rlcst_node *nodes, const char *letters,
                                 size_t count, rlcst_node *links);

/* A backward search under way. */
typedef struct {
    rlcst_node rows;        /* of what has matched so far; the root at first */
    const uint8_t *letters; /* to go in front of that, the last one first */
    size_t length;          /* of `letters` */
    uint64_t min_count;     /* the fewest rows that a step may leave; 0 counts as 1 */
} rlcst_backward_search;

/* Follows Weiner links in each search until its letters are used up, or the next one would leave too few
 * rows. Then `rows` are those of the last step that succeeded, and `length` counts the letters that are left.
 * Letters are not folded: they match only as rlcst_bwt gives them, so DNA must be in upper case. A search
 * whose rows are no node stays as it is. Constant time for each step, and less than rlcst_wlink_batch takes,
 * above all with a few hundred searches in a call. */
RLCST_API void rlcst_backward_search_batch(const rlcst_tree *tree, rlcst_backward_search *searches,
                                           size_t count);

/* ---- Iterators ---- */

typedef struct rlcst_walk rlcst_walk;

typedef enum rlcst_order {
    RLCST_PREORDER = 0,  /* a node, then the subtrees of its children */
    RLCST_POSTORDER = 1, /* the subtrees of a node's children, then the node */
    RLCST_CHILDREN = 2,  /* the node's children alone */
} rlcst_order;

/* Starts a walk below `node`. It takes a fixed amount of memory however deep the tree is. The caller frees
 * *walk before closing the index. Errors: ARGUMENT, MEMORY, UNSUPPORTED. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_walk_create(const rlcst_tree *tree, rlcst_node node,
                                                          rlcst_order order, rlcst_walk **walk,
                                                          rlcst_error *error);

/* The next node, or none at the end. Constant time on average in subtrees of up to a few thousand leaves,
 * which are decoded whole, and O(1) descents for a larger node. */
RLCST_API rlcst_node rlcst_walk_next(rlcst_walk *walk);

/* The string depth of the node last returned. Constant time for an inner node in pre- and post-order. */
RLCST_API uint64_t rlcst_walk_string_depth(const rlcst_walk *walk);

/* In pre-order, leaves out the descendants of the node last returned. Does nothing in another order. */
RLCST_API void rlcst_walk_skip(rlcst_walk *walk);

/* NULL is allowed. */
RLCST_API void rlcst_walk_free(rlcst_walk *walk);

RLCST_END_DECLS
#endif
