#include "support/sequence/name_list.h"

#include "support/base/memory.h"
#include "support/io/letters.h"
#include "support/io/line_reader.h"
#include "support/sequence/cells.h"

#include <string.h>

rlcst_status name_list_add(name_list *list, const char *name, size_t length, rlcst_error *error) {
    if (!MEMORY_RESERVE(list->names, list->capacity, list->count + 1) ||
        !(list->names[list->count] = strndup(name, length)))
        return fail_memory(error);
    list->count++;
    return RLCST_OK;
}

/* A name may hold commas and semicolons, so only a tab ends one. A spreadsheet adds those marks for empty
 * cells. */
static const char *name_in(char *line) {
    for (size_t end = strlen(line); end && strchr(",; \t", line[end - 1]);)
        line[--end] = '\0';
    sheet row = {.separator = '\t', .separator_fixed = true};
    sheet_split(&row, line + strspn(line, ",\t"));
    return sheet_cell(&row, 0);
}

rlcst_status name_list_read(name_list *list, const char *path, rlcst_error *error) {
    if (!MEMORY_RESERVE(list->names, list->capacity, 1))
        return fail_memory(error);
    line_reader *reader = NULL;
    text_line line;
    rlcst_status status = line_reader_open(path, NAME_MAX_LENGTH, &reader, error);
    while (status == RLCST_OK && (status = line_reader_next(reader, &line, error)) == RLCST_OK && line.text) {
        const char *name = name_in(line.text);
        if (*name)
            status = name_list_add(list, name, strlen(name), error);
    }
    line_reader_close(reader);
    return status;
}

void name_list_free(name_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->names[i]);
    free((void *)list->names);
    *list = (name_list){0};
}
