/* Sampling ISA at evenly spaced positions without walking the text: the samples are read off a grammar of its
 * differences, which is then thrown away. */
#ifndef CST_KINDS_TREE_ROW_SAMPLES_H
#define CST_KINDS_TREE_ROW_SAMPLES_H

#include "cst/kinds/tree/differences.h"
#include "rlbwt/samples/walk.h"

/* Writes what row_samples_take reads into an empty list of bytes. `parsed` is the parse of
 * differences_of_isa. */
RLCST_MUST_CHECK bool row_samples_from_parse(const parse *parsed, differences *steps, unsigned shift,
                                             spill_list *section);

/* The same with a parse of its own. */
RLCST_MUST_CHECK bool row_samples_build(const run_store *runs, unsigned shift, spill_list *section);

#endif
