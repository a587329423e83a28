/* Running one check on many trees, each beside its naive twin. */
#ifndef TESTS_TREE_CASES_H
#define TESTS_TREE_CASES_H

#include "tests/support/naive_tree.h"

typedef void (*tree_check)(const rlcst_tree *tree, const naive_tree *naive, uint64_t *seed);

/* On the hard samples and on random ones, as grammars at several speeds, in the forms that the builder
 * chooses and in every mix of forms, with the portable and with the vector code. */
void for_each_tree(tree_check check);

#define assert_node(actual, expected)                                                                        \
    do {                                                                                                     \
        rlcst_node actual_ = (actual), expected_ = (expected);                                               \
        if (expected_.lo == expected_.hi) {                                                                  \
            assert_int_equal(actual_.lo, actual_.hi);                                                        \
        } else {                                                                                             \
            assert_int_equal(actual_.lo, expected_.lo);                                                      \
            assert_int_equal(actual_.hi, expected_.hi);                                                      \
        }                                                                                                    \
    } while (0)

#endif
