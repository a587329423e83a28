/* Giving a builder the haplotypes of a VCF file, as genomes with PanSN names. */
#ifndef CST_BUILD_HAPLOTYPES_H
#define CST_BUILD_HAPLOTYPES_H

#include "cst/build/survey.h"
#include "support/variants/panel.h"

/* Reads the reference and the VCF file within the builder's budget, and adds the genomes' names to the
 * survey. The panel is to be freed even after a failure, and before the builder. */
RLCST_MUST_CHECK rlcst_status haplotypes_read(rlcst_builder *builder, survey *found, panel *variants,
                                              rlcst_error *error);

RLCST_MUST_CHECK rlcst_status haplotypes_add(rlcst_builder *builder, selection *chosen, panel *variants,
                                             rlcst_error *error);

#endif
