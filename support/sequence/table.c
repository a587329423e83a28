#include "support/sequence/table.h"

#include "support/sequence/spelling.h"
#include "support/sequence/title.h"

void table_open(sequence_table *table, const table_form *form, text_source *text, size_t indent,
                const warnings *sink) {
    *table = (sequence_table){form, text, sink, text_place(text), indent, .guesser.wanted = form->count};
}

/* A spreadsheet keeps a line break within a cell's quotes. It becomes a space. */
static rlcst_status take_row(sequence_table *table, rlcst_error *error) {
    enum { MOST_LINES = 32 };
    buffer *row = &table->line, more = {0};
    input_place place = text_place(table->text);
    rlcst_status status = text_take_line(table->text, TABLE_LONGEST_LINE, row, error);
    for (size_t lines = 1; status == RLCST_OK && sheet_row_is_open((char *)row->bytes); lines++) {
        if (lines == MOST_LINES || text_peek(table->text) == TEXT_END) {
            status = FAIL_INPUT(error, place, "a quote is not closed");
        } else if ((status = text_take_line(table->text, TABLE_LONGEST_LINE, &more, error)) == RLCST_OK) {
            buffer_append(row, " ", 1);
            buffer_append(row, more.bytes, more.size);
            status = row->failed ? fail_memory(error) : RLCST_OK;
        }
    }
    buffer_free(&more);
    return status == RLCST_OK && memchr(row->bytes, 0, row->size) ? fail_byte(place, 0, "a pattern", error)
                                                                  : status;
}

static void copy_line(buffer *copy, size_t indent, const buffer *line) {
    copy->size = 0;
    uint8_t *tabs = buffer_extend(copy, indent);
    if (tabs)
        memset(tabs, '\t', indent);
    buffer_append(copy, line->bytes, line->size);
}

/* A row that is being judged, split in a copy of its line. */
typedef struct head_row {
    buffer line;
    sheet cells;
} head_row;

static bool split_copy(head_row *row, const buffer *line, sheet style) {
    copy_line(&row->line, 0, line);
    row->cells = style;
    if (!row->line.failed)
        sheet_split(&row->cells, (char *)row->line.bytes);
    return !row->line.failed;
}

/* How the rows below a row of titles are split. If any separator were taken, a comma in a name between tabs
 * would shift the columns, and a word would be searched for. */
static sheet style_below(const sheet *titles) {
    return (sheet){.semicolons = titles->semicolons,
                   .separator = titles->separator,
                   .separator_fixed = titles->count > 1};
}

/* Holds the next line that has cells, and splits it as if `above` were the titles. At the end it has none. */
static rlcst_status read_ahead(sequence_table *table, const sheet *above, head_row *row, rlcst_error *error) {
    held_line *held = &table->ahead[table->ahead_count];
    row->cells.count = 0;
    while (!row->cells.count && text_peek(table->text) != TEXT_END) {
        held->number = text_place(table->text).line;
        rlcst_status status = take_row(table, error);
        if (status != RLCST_OK)
            return status;
        copy_line(&held->text, table->ahead_count ? 0 : table->indent, &table->line);
        if (held->text.failed || !split_copy(row, &held->text, style_below(above)))
            return fail_memory(error);
    }
    table->ahead_count += row->cells.count > 0;
    return RLCST_OK;
}

/* Without a title for names, they are in the first column unless a sequence is. */
static const char *adopt_titles(sequence_table *table, const sheet *titles, const sheet *below,
                                size_t first) {
    table->cells = style_below(titles);
    table->title_count = titles->count;
    if (titles->count == 1) {
        title heading = title_of(titles->cells[0]);
        table->guesser.names_lead = heading.count > 1 && title_matches(&heading, "name id ");
        if (heading.count > 1 || below->count <= 1 || table->form->count > 1) {
            table->title_count = 0;
            return NULL;
        }
    }
    const char *fault = table_head_columns(table->form, titles, below, table->columns);
    if (fault)
        return fault;
    table->name_column = title_find_names(titles);
    if (table->name_column == SIZE_MAX)
        table->name_column = first;
    for (size_t i = 0; i < table->form->count; i++)
        table->name_column = table->columns[i] == table->name_column ? SIZE_MAX : table->name_column;
    const char *cell = sheet_cell(titles, table->columns[0]);
    table->title.size = 0;
    buffer_append(&table->title, cell, strlen(cell));
    return NULL;
}

/* What the rows that were read ahead have shown so far. */
typedef struct head_verdict {
    const char *fault, *doubt; /* about the row before table->ahead_taken */
    bool all_wording;
} head_verdict;

/* A heading may use the words of titles, so titles are final only once a sequence stands below them. Returns
 * whether the search is over. */
static bool judge_row(sequence_table *table, size_t number, const sheet *row, const sheet *below,
                      head_verdict *verdict) {
    head_role role = table_head_role(table->form, row, below, number == 0);
    if (role == HEAD_TITLES) {
        table->ahead_taken = number + 1;
        verdict->fault = adopt_titles(table, row, below, number ? 0 : table->indent);
        verdict->doubt = table_head_is_doubtful(row) ? "this is taken for a title, not for a sequence" : NULL;
    } else if (role == HEAD_DATA && number && verdict->all_wording) {
        table->ahead_taken = number;
        verdict->doubt = "this holds no sequence, and is taken for a heading";
    }
    verdict->all_wording &= role == HEAD_WORDING;
    bool final = role == HEAD_TITLES && !verdict->fault &&
                 table_head_is_sequence(sheet_cell(below, table->title_count ? table->columns[0] : 0));
    return final || role == HEAD_DATA;
}

static rlcst_status read_head(sequence_table *table, rlcst_error *error) {
    head_row row = {0}, below = {0};
    head_verdict verdict = {.all_wording = true};
    rlcst_status status = read_ahead(table, &row.cells, &below, error);
    for (size_t number = 0; status == RLCST_OK && number < min_u64(table->ahead_count, TABLE_HEAD_ROWS);
         number++) {
        status = split_copy(&row, &table->ahead[number].text, (sheet){.semicolons = row.cells.semicolons})
                     ? read_ahead(table, &row.cells, &below, error)
                     : fail_memory(error);
        if (status == RLCST_OK && row.cells.count &&
            judge_row(table, number, &row.cells, &below.cells, &verdict))
            break;
    }
    /* The second row may show how to read the first. */
    if (status == RLCST_OK && below.cells.count && !table->title_count)
        table_row_guess(&table->guesser, &below.cells, &(table_row){0});
    buffer_free(&row.line);
    buffer_free(&below.line);
    if (status != RLCST_OK || table->title.failed)
        return status != RLCST_OK ? status : fail_memory(error);
    if (table->ahead_taken)
        table->place.line = table->ahead[table->ahead_taken - 1].number;
    if (verdict.doubt)
        warn_at(table->sink, table->place, "%s", verdict.doubt);
    return verdict.fault ? FAIL_INPUT(error, table->place, "%s: %s", verdict.fault, table->form->expected)
                         : RLCST_OK;
}

static bool repeats_titles(const sequence_table *table) {
    return table->title_count > 1 && table->title.size &&
           !strcmp(sheet_cell(&table->cells, table->columns[0]), (const char *)table->title.bytes);
}

/* Splits the next row that has cells and is not that of the titles again. At the end it has none. */
static rlcst_status next_cells(sequence_table *table, rlcst_error *error) {
    do {
        buffer *line = &table->line;
        table->cells.count = 0;
        if (table->ahead_taken < table->ahead_count) {
            table->place.line = table->ahead[table->ahead_taken].number;
            line = &table->ahead[table->ahead_taken++].text;
        } else {
            table->place = text_place(table->text);
            if (text_peek(table->text) == TEXT_END)
                return RLCST_OK;
            rlcst_status status = take_row(table, error);
            if (status != RLCST_OK)
                return status;
        }
        sheet_split(&table->cells, (char *)line->bytes);
    } while (table->cells.count == 0 || repeats_titles(table));
    return RLCST_OK;
}

static rlcst_status take_columns(const sequence_table *table, table_row *row, rlcst_error *error) {
    row->name = sheet_cell(&table->cells, table->name_column);
    for (size_t i = 0; i < table->form->count; i++) {
        row->sequences[i] = sheet_cell(&table->cells, table->columns[i]);
        if (!*row->sequences[i])
            return FAIL_INPUT(error, table->place, "the row has no pattern in column %zu",
                              table->columns[i] + 1);
    }
    return RLCST_OK;
}

static rlcst_status guess_columns(sequence_table *table, table_row *row, rlcst_error *error) {
    if (!table_row_guess(&table->guesser, &table->cells, row))
        return FAIL_INPUT(error, table->place, "%s", table->form->expected);
    if (table->guesser.doubt && !table->warned)
        warn_at(table->sink, table->place, "%s", table->guesser.doubt);
    table->warned |= table->guesser.doubt != NULL;
    return RLCST_OK;
}

rlcst_status table_next(sequence_table *table, table_row *row, rlcst_error *error) {
    *row = (table_row){0};
    rlcst_status status = table->started ? RLCST_OK : read_head(table, error);
    table->started = true;
    if (status == RLCST_OK)
        status = next_cells(table, error);
    if (status != RLCST_OK || table->cells.count == 0)
        return status;
    status = table->title_count ? take_columns(table, row, error) : guess_columns(table, row, error);
    for (size_t i = 0; status == RLCST_OK && i < table->form->count; i++)
        status = spelling_clean(row->sequences[i], table->place, error);
    return status;
}

void table_close(sequence_table *table) {
    for (size_t i = 0; i < COUNT_OF(table->ahead); i++)
        buffer_free(&table->ahead[i].text);
    buffer_free(&table->line);
    buffer_free(&table->title);
}
