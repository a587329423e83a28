/* A file of names, one a line, as an editor or a spreadsheet saves it (docs/growing.md). */
#ifndef SUPPORT_SEQUENCE_NAME_LIST_H
#define SUPPORT_SEQUENCE_NAME_LIST_H

#include "support/base/error.h"

/* Starts zeroed, and owns its strings. */
typedef struct name_list {
    char **names;
    size_t count, capacity;
} name_list;

RLCST_MUST_CHECK rlcst_status name_list_add(name_list *list, const char *name, size_t length,
                                            rlcst_error *error);

/* Appends the file's names. Afterwards `names` is not NULL, even if there were none. */
RLCST_MUST_CHECK rlcst_status name_list_read(name_list *list, const char *path, rlcst_error *error);

void name_list_free(name_list *list);

#endif
