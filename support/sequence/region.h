/* Regions as people type them: "name:first-last" and its shorter forms (see rlcst_parse_region). */
#ifndef SUPPORT_SEQUENCE_REGION_H
#define SUPPORT_SEQUENCE_REGION_H

#include "support/base/error.h"
#include "support/base/name_table.h"

#include <rlcst/records.h>

/* The record is a number in `names`, and an end that is not given is RLCST_NONE. Errors: ARGUMENT. */
RLCST_MUST_CHECK rlcst_status region_parse(const name_table *names, const char *text, rlcst_region *region,
                                           rlcst_error *error);

/* Whether a region that region_parse accepts has a dash after its first number, and so is no single position.
 */
bool region_has_range(const char *text);

/* Whether the text is one number, written as in a region. */
bool region_read_number(const char *text, uint64_t *number);

#endif
