/* Indexes of samples. */
#ifndef TESTS_INDEXING_H
#define TESTS_INDEXING_H

#include "cst/parts/forms.h"
#include "tests/support/samples.h"

/* Builds with `options`, or the defaults for NULL, in the sample's alphabet. Record i is named "r<i>" and
 * genome g "g<g>". The caller closes the index. */
rlcst_index *sample_index(const sample *input, const rlcst_build_options *options);

/* The same with a tree's parts in the given forms, whatever suits the sample. */
rlcst_index *sample_index_in(const sample *input, const rlcst_build_options *options,
                             const tree_forms *forms);

/* Every mix of forms has a number below FORM_MIXES. Larger numbers repeat the mixes with other spacings of
 * the samples. */
enum { FORM_MIXES = 56 };
tree_forms forms_mix(unsigned number);

#endif
