#include "support/sequence/file_list.h"

#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/base/system.h"
#include "support/io/file_name.h"
#include "support/io/input_report.h"
#include "support/io/line_reader.h"
#include "support/sequence/title.h"

#include <errno.h>
#include <sys/stat.h>

enum { LONGEST_LINE = 64 << 10, MOST_WORDS = 32 };

static char *copy_of(const char *text) {
    char *copy = memory_array(strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

rlcst_status file_list_add(file_list *list, const char *path, rlcst_error *error) {
    if (!MEMORY_RESERVE(list->paths, list->capacity, list->count + 1) ||
        !MEMORY_RESERVE(list->names, list->name_capacity, list->count + 1) ||
        !(list->paths[list->count] = copy_of(path)))
        return fail_memory(error);
    list->names[list->count++] = NULL;
    return RLCST_OK;
}

typedef struct listing {
    const char *folder; /* of the list, with its last slash */
    size_t folder_length;
    buffer row, found;
    sheet table;
    int cause;                       /* why the last path was not found */
    bool started;                    /* a row has named a file */
    size_t path_column, name_column; /* as the titles say, or SIZE_MAX */
    rlcst_error heading; /* about the first row that names no file, which is forgiven if titles follow */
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

/* What a row says. Its last file is in listing.found. */
typedef struct entry {
    size_t files;
    const char *name;
} entry;

/* Whether a cell is meant as a file, and so is neither a name nor a title. */
static bool looks_like_path(const char *cell) {
    return file_has_known_extension(cell) || (strchr(cell, '/') && !strchr(cell, ' '));
}

static entry read_cells(listing *from) {
    const sheet *table = &from->table;
    size_t chosen = from->path_column;
    entry row = {*sheet_cell(table, chosen) && locate(from, table->cells[chosen]), ""};
    for (size_t column = 0, titled = row.files; !titled && column < table->count; column++) {
        if (*table->cells[column] && locate(from, table->cells[column])) {
            row.files++;
            chosen = column;
        }
    }
    if (from->name_column != SIZE_MAX && from->name_column != chosen)
        row.name = sheet_cell(table, from->name_column);
    else
        for (size_t column = 0; !*row.name && column < table->count; column++)
            row.name = column == chosen ? "" : table->cells[column];
    if (row.files == 1)
        locate(from, table->cells[chosen]);
    return row;
}

/* Where each word of a cell starts and ends. */
typedef struct word_list {
    char *starts[MOST_WORDS], *ends[MOST_WORDS];
    size_t count;
} word_list;

static bool locate_words(listing *from, const word_list *words, size_t first, size_t last, bool *like_path) {
    char after = *words->ends[last];
    *words->ends[last] = '\0';
    bool found = locate(from, words->starts[first]);
    *like_path = file_has_known_extension(words->starts[first]);
    *words->ends[last] = after;
    return found;
}

/* A path may hold blanks itself, so it is the longest run of words that names a file. The name is what
 * precedes it, or else what follows. A file among the other words would be lost, so it counts even if it is
 * missing. */
static entry read_words(listing *from, char *cell) {
    word_list words = {0};
    for (size_t size; words.count < MOST_WORDS && *(cell = cell_next_word(cell, &size)); cell += size) {
        words.starts[words.count] = cell;
        words.ends[words.count++] = cell + size;
    }
    bool like_path;
    for (size_t length = words.count - 1; length > 0 && length < MOST_WORDS; length--) {
        for (size_t end = words.count; end >= length; end--) {
            size_t first = end - length, files = 1;
            if (!locate_words(from, &words, first, end - 1, &like_path))
                continue;
            for (size_t i = 0; i < words.count; i++)
                files +=
                    (i < first || i >= end) && (locate_words(from, &words, i, i, &like_path) || like_path);
            locate_words(from, &words, first, end - 1, &like_path);
            if (first)
                *words.ends[first - 1] = '\0';
            return (entry){files, words.starts[first ? 0 : end]};
        }
    }
    return (entry){0, ""};
}

static bool take_titles(listing *from) {
    static const char path_words[] =
        "path file filename filepath fasta fna genome assembly assemblies location ";
    const sheet *table = &from->table;
    size_t names = title_find_names(table), paths = 0;
    bool titles = names != SIZE_MAX;
    for (size_t column = 0; column < table->count; column++) {
        title heading = title_of(table->cells[column]);
        bool for_paths = title_ends_with(&heading, path_words) ||
                         (title_matches(&heading, "path file ") && !heading.numbered);
        /* By itself, "genome_file" may as well be a file that is missing. */
        titles |= for_paths && (table->count > 1 || heading.count == 1 || strchr(table->cells[0], ' '));
        if (for_paths && column != names)
            from->path_column = paths++ ? SIZE_MAX : column;
    }
    from->path_column = titles && paths && table->count > 1 ? from->path_column : SIZE_MAX;
    from->name_column = table->count > 1 ? names : SIZE_MAX;
    return titles;
}

static rlcst_status take_other_row(listing *from, const text_line *line, rlcst_error *error) {
    const sheet *table = &from->table;
    bool may_be_head = !from->started;
    for (size_t column = 0; column < table->count; column++)
        may_be_head &= !looks_like_path(table->cells[column]);
    if (may_be_head && take_titles(from)) {
        from->heading.status = RLCST_OK;
        return RLCST_OK;
    }
    char scratch[128];
    if (from->heading.status == RLCST_OK || !may_be_head)
        error_format_at(&from->heading, RLCST_ERROR_IO, (input_place){line->file, line->number, false},
                        "cannot find '%.*s': %s", PATH_SHOWN,
                        table->count == 1 ? table->cells[0] : line->text,
                        system_error_text(from->cause, scratch, sizeof scratch));
    return may_be_head ? RLCST_OK : FAIL(error, RLCST_ERROR_IO, "%s", from->heading.message);
}

static rlcst_status add_entry(file_list *list, const listing *from, entry row, input_place place,
                              rlcst_error *error) {
    if (from->heading.status != RLCST_OK)
        return FAIL(error, RLCST_ERROR_IO, "%s", from->heading.message);
    if (row.files > 1)
        return FAIL_INPUT(error, place, "the row names several files; give each a line of its own");
    if (list->named && !*row.name)
        return FAIL_INPUT(error, place, "the row has a file but no name for its genome");
    rlcst_status status = file_list_add(list, (const char *)from->found.bytes, error);
    if (status == RLCST_OK && list->named && !(list->names[list->count - 1] = copy_of(row.name)))
        return fail_memory(error);
    return status;
}

/* The line is tried as it stands before it is cut into cells or words, since a path may hold commas and
 * blanks. */
static rlcst_status add_line(file_list *list, listing *from, const text_line *line, rlcst_error *error) {
    from->row.size = 0;
    buffer_append(&from->row, line->text, line->length);
    if (from->row.failed)
        return fail_memory(error);
    sheet *table = &from->table;
    sheet_split(table, (char *)from->row.bytes);
    if (table->count == 0)
        return RLCST_OK;
    entry row = locate(from, line->text) ? (entry){1, ""} : read_cells(from);
    int cause = from->cause;
    if (!row.files && table->count == 1)
        row = read_words(from, table->cells[0]);
    from->cause = cause;
    if (from->found.failed)
        return fail_memory(error);
    if (!row.files)
        return take_other_row(from, line, error);
    from->started = true;
    return add_entry(list, from, row, (input_place){line->file, line->number, false}, error);
}

rlcst_status file_list_read(file_list *list, const char *path, rlcst_error *error) {
    const char *slash = strrchr(path, '/');
    listing from = {.folder = path,
                    .folder_length = slash ? (size_t)(slash - path) + 1 : 0,
                    .path_column = SIZE_MAX,
                    .name_column = SIZE_MAX};
    line_reader *reader;
    rlcst_status status = line_reader_open(path, LONGEST_LINE, &reader, error);
    for (text_line line;
         status == RLCST_OK && (status = line_reader_next(reader, &line, error)) == RLCST_OK && line.text;)
        status = add_line(list, &from, &line, error);
    line_reader_close(reader);
    buffer_free(&from.row);
    buffer_free(&from.found);
    if (status == RLCST_OK && from.heading.status != RLCST_OK)
        return FAIL(error, RLCST_ERROR_IO, "%s", from.heading.message);
    if (status == RLCST_OK && !from.started)
        return FAIL(error, RLCST_ERROR_INPUT, "%s: the list is empty: it names no file", file_title(path));
    return status;
}

void file_list_free(file_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->paths[i]);
        free(list->names[i]);
    }
    free(list->names);
    free(list->paths);
    *list = (file_list){0};
}
