/* A file that lists files, one a line, as an editor or a spreadsheet saves it (docs/input.md). */
#ifndef SUPPORT_SEQUENCE_FILE_LIST_H
#define SUPPORT_SEQUENCE_FILE_LIST_H

#include "support/base/error.h"

/* Starts zeroed, but for `named`, and owns its strings. */
typedef struct file_list {
    bool named; /* each row must give a name beside its file */
    char **paths;
    char **names; /* for each path, NULL unless it comes from a list that is `named` */
    size_t count, capacity, name_capacity;
} file_list;

/* Appends a copy of one path, which has no name. */
RLCST_MUST_CHECK rlcst_status file_list_add(file_list *list, const char *path, rlcst_error *error);

/* Appends the files that `path` lists. A list without any, or a line that names no file, is an error. */
RLCST_MUST_CHECK rlcst_status file_list_read(file_list *list, const char *path, rlcst_error *error);

void file_list_free(file_list *list);

#endif
