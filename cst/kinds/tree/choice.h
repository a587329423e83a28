/* Choosing the form of each part of a tree from n, r and the price that the speed option puts on time, before
 * any of them is built. */
#ifndef CST_KINDS_TREE_CHOICE_H
#define CST_KINDS_TREE_CHOICE_H

#include "cst/index/index.h"

/* The bits that it is worth spending to spare a query one node of a grammar, which is one cache miss. `part`
 * is an RLCST_PART_ flag. */
double price_of_a_level(const index_source *source, unsigned part);

tree_forms choose_forms(const index_source *source, uint64_t genomes);

#endif
