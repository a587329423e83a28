/* Writing an Elias-Fano sequence from a list that may be on disk, in one pass for each of its parts. */
#ifndef SUPPORT_SUCCINCT_ELIAS_FANO_WRITER_H
#define SUPPORT_SUCCINCT_ELIAS_FANO_WRITER_H

#include "support/succinct/packed_writer.h"

/* Appends what elias_fano_put would for one field of the items. */
RLCST_MUST_CHECK bool elias_fano_write(const spill_list *items, item_field field, uint64_t largest,
                                       bit_writer *out);

#endif
