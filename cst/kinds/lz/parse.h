/* The LZ77 parse of a text, from its suffix tree and in O(r) more words.
 *
 * The longest earlier copy of a suffix starts at one of the two nearest rows that hold an earlier position
 * (Crochemore and Ilie, 2008). SA is decoded once for the least value in each block of about n / r rows, and
 * a tree over those minima leads to the two rows. */
#ifndef CST_KINDS_LZ_PARSE_H
#define CST_KINDS_LZ_PARSE_H

#include "support/base/job.h"

#include <rlcst/tree.h>

typedef struct lz_parser {
    const rlcst_tree *tree;
    job *work;
    uint64_t length, block_rows;
    uint64_t leaves;  /* a power of two that is at least the number of blocks */
    uint64_t *minima; /* a heap: node i has the children 2i and 2i + 1, and block b is node leaves + b */
} lz_parser;

/* The tree has SA, ISA and LCP. Linear in n. The parser is to be freed even after a failure. */
RLCST_MUST_CHECK rlcst_status lz_parser_init(lz_parser *parser, const rlcst_tree *tree, job *work,
                                             rlcst_error *error);
void lz_parser_free(lz_parser *parser);

/* The length of the longest prefix of the suffix in `row` that also starts at an earlier position. It holds
 * no terminator, and may overlap its copy. O(n / r + log r) and a few descents. */
uint64_t lz_longest_copy(const lz_parser *parser, uint64_t row, uint64_t position);

/* The first position of the `length` letters, at least 1, that the suffix in `row` starts with. Same cost. */
uint64_t lz_first_occurrence(const lz_parser *parser, uint64_t row, uint64_t length);

#endif
