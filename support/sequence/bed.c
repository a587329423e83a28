#include "support/sequence/bed.h"

#include "support/sequence/region.h"
#include "support/sequence/title.h"

enum { RECORD, START, END, STRAND = 5 };

/* Tabs come first, since the name of a record may hold commas. */
static void split_fields(char *line, sheet *fields) {
    *fields = (sheet){.separator = '\t', .separator_fixed = strchr(line, '\t'), .semicolons = true};
    sheet_split(fields, line);
    if (fields->count != 1)
        return;
    char *word = fields->cells[0];
    size_t size;
    for (fields->count = 0; fields->count <= STRAND && *(word = cell_next_word(word, &size));) {
        fields->cells[fields->count++] = word;
        char *end = word + size;
        word = cell_next_word(end, &size);
        *end = '\0';
    }
}

bed_line bed_read_line(char *line, bed_interval *interval) {
    sheet fields;
    split_fields(line, &fields);
    *interval =
        (bed_interval){sheet_cell(&fields, RECORD), .reverse = !strcmp(sheet_cell(&fields, STRAND), "-")};
    if (region_read_number(sheet_cell(&fields, START), &interval->start) &&
        region_read_number(sheet_cell(&fields, END), &interval->end))
        return BED_INTERVAL;
    size_t size;
    const char *first = cell_next_word(sheet_cell(&fields, RECORD), &size);
    if (!fields.count || (size == 5 && !memcmp(first, "track", size)) ||
        (size == 7 && !memcmp(first, "browser", size)))
        return BED_HEADER;
    title start = title_of(sheet_cell(&fields, START)), end = title_of(sheet_cell(&fields, END));
    return title_matches(&start, "start begin from ") && title_matches(&end, "end stop to ") ? BED_TITLES
                                                                                             : BED_OTHER;
}
