/* The two forms of a record's name that hold its genome's: PanSN's "sample#haplotype#contig", and the
 * "genome#word" that a builder makes where words collide. */
#ifndef CST_RECORDS_NAMES_H
#define CST_RECORDS_NAMES_H

#include "cst/records/collection.h"

/* The length of "sample#haplotype" in a PanSN name; 0 for a name of another form. */
size_t pansn_prefix(const char *name);

/* The word in a name that a builder has qualified. */
const char *names_word(const collection *all, uint64_t record);

/* Whether a builder has qualified the names, judged from them alone. */
RLCST_MUST_CHECK rlcst_status names_look_qualified(const collection *all, bool *qualified,
                                                   rlcst_error *error);

#endif
