/* Choosing the form of each part of a tree from n, r and the price that the speed option puts on time, before
 * any of them is built. */
#ifndef CST_KINDS_TREE_CHOICE_H
#define CST_KINDS_TREE_CHOICE_H

#include "cst/index/index.h"

/* The bits that it is worth spending to spare a query one node of a grammar, which is one cache miss. */
double price_of_a_level(const index_source *source);

tree_forms choose_forms(const index_source *source);

#endif
