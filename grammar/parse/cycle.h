/* Reading the symbols along a cycle of numbered points. */
#ifndef GRAMMAR_PARSE_CYCLE_H
#define GRAMMAR_PARSE_CYCLE_H

#include "support/spill/scan.h"

/* Item i of `steps` is two words: the point before point i, and the symbol between them. Fills `symbols`,
 * whose items are one such word, from the origin on, and leaves out the one that leads back to it. */
RLCST_MUST_CHECK bool cycle_read(scanner *scans, const spill_list *steps, uint64_t origin,
                                 spill_list *symbols);

#endif
