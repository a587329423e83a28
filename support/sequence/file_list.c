#include "support/sequence/file_list.h"

#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/io/file_name.h"
#include "support/io/input_report.h"
#include "support/io/line_reader.h"
#include "support/sequence/cells.h"

#include <errno.h>
#include <sys/stat.h>

enum { LONGEST_LINE = 64 << 10 };

rlcst_status file_list_add(file_list *list, const char *path, rlcst_error *error) {
    size_t size = strlen(path) + 1;
    char *copy = MEMORY_RESERVE(list->paths, list->capacity, list->count + 1) ? memory_array(size, 1) : NULL;
    if (!copy)
        return fail_memory(error);
    list->paths[list->count++] = memcpy(copy, path, size);
    return RLCST_OK;
}

typedef struct listing {
    const char *folder; /* of the list, with its last slash */
    size_t folder_length;
    buffer row, found;
    sheet table;
    int cause; /* why the last path was not found */
} listing;

static bool exists(listing *from, size_t folder_length, const char *path, bool windows) {
    buffer *found = &from->found;
    found->size = 0;
    buffer_append(found, from->folder, folder_length);
    buffer_append(found, path, strlen(path));
    for (size_t i = folder_length; windows && i < found->size; i++)
        found->bytes[i] = found->bytes[i] == '\\' ? '/' : found->bytes[i];
    struct stat about;
    if (found->failed || stat((const char *)found->bytes, &about) != 0)
        from->cause = errno;
    else
        from->cause = S_ISDIR(about.st_mode) ? EISDIR : 0;
    return !found->failed && !from->cause;
}

/* Looks from the working folder and then from the list's, and leaves the path in from->found. */
static bool locate(listing *from, const char *path) {
    for (int windows = 0; windows <= (strchr(path, '\\') != NULL); windows++)
        if (exists(from, 0, path, windows) ||
            (from->folder_length && *path != '/' && exists(from, from->folder_length, path, windows)))
            return true;
    return false;
}

static const char *const titles[] = {"path",  "paths",  "file",    "files",    "filename", "file name",
                                     "fasta", "genome", "genomes", "assembly", NULL};

/* The line is tried as it stands before it is taken for a spreadsheet's row, since a name may hold commas. Of
 * several cells, exactly one must name a file. */
static rlcst_status add_line(file_list *list, listing *from, const text_line *line, rlcst_error *error) {
    from->row.size = 0;
    buffer_append(&from->row, line->text, line->length);
    if (from->row.failed)
        return fail_memory(error);
    sheet *table = &from->table;
    sheet_split(table, (char *)from->row.bytes);
    if (table->count == 0)
        return RLCST_OK;
    bool whole = locate(from, line->text);
    size_t before = list->count;
    rlcst_status status = whole ? file_list_add(list, (const char *)from->found.bytes, error) : RLCST_OK;
    for (size_t i = 0; !whole && status == RLCST_OK && i < table->count; i++)
        if (*table->cells[i] && locate(from, table->cells[i]))
            status = file_list_add(list, (const char *)from->found.bytes, error);
    if (from->found.failed)
        return fail_memory(error);
    if (status != RLCST_OK || list->count == before + 1)
        return status;
    input_place place = {line->file, line->number, false};
    if (list->count > before)
        return FAIL_INPUT(error, place, "the row names several files; give each a line of its own");
    if (table->rows == 1 && sheet_find_title(table, titles) < table->count)
        return RLCST_OK;
    char scratch[128];
    return FAIL_AT(error, RLCST_ERROR_IO, place, "cannot find '%.*s': %s", PATH_SHOWN,
                   table->count == 1 ? table->cells[0] : line->text,
                   strerror_r(from->cause, scratch, sizeof scratch));
}

rlcst_status file_list_read(file_list *list, const char *path, rlcst_error *error) {
    const char *slash = strrchr(path, '/');
    listing from = {.folder = path, .folder_length = slash ? (size_t)(slash - path) + 1 : 0};
    size_t before = list->count;
    line_reader *reader;
    rlcst_status status = line_reader_open(path, LONGEST_LINE, &reader, error);
    for (text_line line;
         status == RLCST_OK && (status = line_reader_next(reader, &line, error)) == RLCST_OK && line.text;)
        status = add_line(list, &from, &line, error);
    line_reader_close(reader);
    buffer_free(&from.row);
    buffer_free(&from.found);
    if (status == RLCST_OK && list->count == before)
        return FAIL(error, RLCST_ERROR_INPUT, "%s: the list is empty: it names no file", file_title(path));
    return status;
}

void file_list_free(file_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (file_list){0};
}
