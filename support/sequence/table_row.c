#include "support/sequence/table_row.h"

#include "support/sequence/spelling.h"

/* Vendors write groups of three letters, and databases groups of ten. */
enum { VENDOR_GROUP = 3, DATABASE_GROUP = 10 };

typedef struct word {
    char *start, *end; /* equal at the end of the row */
    spelling is;
} word;

static word word_at(char *text) {
    size_t size;
    char *start = cell_next_word(text, &size);
    return (word){start, start + size, spelling_of(start, size)};
}

static bool same_case(spelling one, spelling other) {
    return one.upper == other.upper && one.lower == other.lower;
}

/* Whether the words are groups of one size and case, of which the last may be shorter. */
static bool in_regular_groups(word first) {
    for (word last = first, next; *(next = word_at(last.end)).start; last = next)
        if (last.is.letters != first.is.letters || next.is.letters > first.is.letters ||
            !same_case(first.is, next.is))
            return false;
    return true;
}

/* Whether the first of several words is a name, and not the first group of a sequence. */
static bool starts_with_name(row_guesser *guesser, word first) {
    if (first.is.class == SPELLING_OTHER || first.is.opens || guesser->wanted > 1)
        return !first.is.opens && !spelling_is_dna(first.is);
    spelling second = word_at(first.end).is, rest = spelling_of_cell(first.end);
    bool long_dna = spelling_is_dna(rest) && rest.letters >= SPELLING_LONG;
    if (second.opens)
        return true;
    if (in_regular_groups(first))
        return first.is.class == SPELLING_LETTERS && first.is.letters != DATABASE_GROUP && long_dna;
    if (first.is.class == SPELLING_LETTERS && (spelling_is_dna(rest) || !same_case(first.is, second)))
        return true;
    /* The word is spelt as the rest is, so it may be a gene such as "cat", or a primer's tail. */
    bool shorter = first.is.letters < second.letters;
    bool name = first.is.class == SPELLING_BASES
                    ? guesser->names_lead && first.is.letters < SPELLING_LONG && long_dna
                    : shorter || (!same_case(first.is, second) && !spelling_is_dna(first.is));
    if (name)
        guesser->doubt =
            "the first word is taken for a name; if it is part of the sequence, remove the blank";
    else if (first.is.letters < SPELLING_LONG && long_dna && (shorter || !same_case(first.is, second)))
        guesser->doubt =
            "the first word is taken for part of the sequence; if it is a name, put a tab after it";
    return name;
}

/* Whether a word goes on with the sequence that started with `first` and has come to `last`. */
static bool continues(const row_guesser *guesser, word first, word last, word next) {
    if (!*next.start || next.is.class > SPELLING_CODES || next.is.opens || last.is.closes)
        return false;
    if (first.is.opens || next.is.closes)
        return true;
    size_t group = guesser->wanted > 1 ? VENDOR_GROUP : DATABASE_GROUP;
    if (last.is.letters == first.is.letters && last.is.letters <= group &&
        next.is.letters <= last.is.letters && same_case(last.is, next.is))
        return true;
    return guesser->wanted == 1 && last.is.class == SPELLING_BASES && next.is.class == SPELLING_BASES &&
           last.is.letters > 1 && min_u64(last.is.letters, next.is.letters) <= group;
}

/* Finds the runs of words that spell DNA, and returns how many. A few bases that stand apart from a run might
 * belong to it or not, so they count as one too many. */
static size_t find_runs(const row_guesser *guesser, char *text, word *runs) {
    size_t count = 0;
    bool stray = false;
    for (word first = word_at(text), last, next; *first.start; first = next) {
        for (last = first, next = word_at(last.end);
             first.is.class <= SPELLING_CODES && continues(guesser, first, last, next);
             next = word_at(last.end))
            last = next;
        word run = {first.start, last.end, spelling_of(first.start, (size_t)(last.end - first.start))};
        if (!spelling_is_dna(run.is))
            stray |= run.is.class == SPELLING_BASES && run.is.letters;
        else if (count++ < TABLE_MOST_SEQUENCES)
            runs[count - 1] = run;
    }
    return count + (count && stray ? TABLE_MOST_SEQUENCES : 0);
}

/* Ends a name before the colon or the sign of "fwd: ACGT" and "fwd = ACGT". */
static void cut_name(word name, table_row *row) {
    while (name.end > name.start && strchr(":= ", name.end[-1]))
        name.end--;
    row->name = name.start;
    *name.end = '\0';
}

/* The name is whatever precedes the first run, or else the word after the last. */
static void cut_runs(char *text, const word *runs, size_t count, table_row *row) {
    word name = word_at(runs[0].start == text ? runs[count - 1].end : text);
    for (word next; name.start == text && (next = word_at(name.end)).start < runs[0].start;)
        name.end = next.end;
    for (size_t i = 0; i < count; i++) {
        row->sequences[i] = runs[i].start;
        *runs[i].end = '\0';
    }
    cut_name(name, row);
}

static bool guess_from_words(row_guesser *guesser, char *text, table_row *row) {
    size_t size;
    /* R puts quotes around words that only blanks set off. */
    for (char *quote = text; (quote = strchr(quote, '"'));)
        *quote = ' ';
    row->sequences[0] = cell_next_word(text, &size);
    if (!text[size])
        return guesser->wanted == 1;
    word first = word_at(text), runs[TABLE_MOST_SEQUENCES] = {0};
    bool named = starts_with_name(guesser, first);
    char *rest = named ? word_at(first.end).start : text;
    spelling_class class = spelling_of_cell(rest).class;
    guesser->names_lead |= named && !guesser->doubt;
    /* A row of nothing but groups is one sequence, and so are the groups of a protein after its name. */
    bool whole = named ? class == SPELLING_LETTERS && in_regular_groups(word_at(rest))
                       : class <= SPELLING_CODES || (class == SPELLING_LETTERS && in_regular_groups(first));
    size_t count = whole && guesser->wanted == 1 ? 0 : find_runs(guesser, rest, runs);
    /* Some groups of any protein could be DNA, but hardly its first together with no name. */
    if (count && count == guesser->wanted && (named || runs[0].start == text)) {
        cut_runs(text, runs, count, row);
        return true;
    }
    row->sequences[0] = rest;
    if (named)
        cut_name(first, row);
    return guesser->wanted == 1 && (count == 0 || (!named && class == SPELLING_LETTERS));
}

/* The sequences are the last cells if only a name precedes them, and else the cells that are DNA. The name
 * is then the first other cell, but a row's number only for want of a better one. */
static bool guess_from_cells(size_t wanted, char **filled, size_t count, table_row *row) {
    bool named = count == wanted + 1;
    bool all_sequences = count == wanted && spelling_of_cell(filled[0]).class <= SPELLING_CODES;
    if (all_sequences || (named && !spelling_is_dna(spelling_of_cell(filled[0])))) {
        row->name = named ? filled[0] : "";
        memcpy(row->sequences, filled + named, wanted * sizeof *filled);
        return true;
    }
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        spelling cell = spelling_of_cell(filled[i]);
        if (spelling_is_dna(cell) || (named && cell.class <= SPELLING_CODES)) {
            if (found++ < wanted)
                row->sequences[found - 1] = filled[i];
        } else if (!*row->name || (cell.letters && !spelling_of_cell(row->name).letters)) {
            row->name = filled[i];
        }
    }
    return found == wanted;
}

bool table_row_guess(row_guesser *guesser, sheet *cells, table_row *row) {
    char *filled[SHEET_MOST_COLUMNS] = {0};
    size_t count = 0;
    for (size_t column = 0; column < cells->count; column++)
        if (*cells->cells[column])
            filled[count++] = cells->cells[column];
    *row = (table_row){.name = ""};
    guesser->doubt = NULL;
    if (count == 0)
        return false;
    return count == 1 ? guess_from_words(guesser, filled[0], row)
                      : guess_from_cells(guesser->wanted, filled, count, row);
}
