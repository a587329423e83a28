#include "support/sequence/table_head.h"

#include "support/io/letters.h"
#include "support/sequence/spelling.h"
#include "support/sequence/title.h"

static const char sequence_words[] =
    "sequence seq pattern primer oligo oligonucleotide probe guide spacer protospacer barcode adapter "
    "adaptor kmer mer motif query queries dna rna base nucleotide peptide epitope protein forward reverse "
    "fwd rev target site sequenz s\u00e9quence secuencia sequenza ";

static bool is_for_sequences(const title *heading) {
    return (heading->direction || title_matches(heading, sequence_words)) && !title_is_for_names(heading);
}

static bool is_just(const title *heading, const char *vocabulary) {
    return heading->count == 1 && title_is(heading, vocabulary);
}

/* The most letters of DNA in a cell, whether they are all of it or stand among other words; 0 for none. */
static size_t dna_in(char *cell) {
    size_t most = 0, run = 0, size;
    for (char *word = cell; *(word = cell_next_word(word, &size)); word += size) {
        spelling is = spelling_of(word, size);
        run = is.class == SPELLING_BASES ? run + is.letters : 0;
        most = max_u64(most, spelling_is_dna(is) ? max_u64(run, is.letters) : run >= SPELLING_LONG ? run : 0);
    }
    /* A primer may have a dye or a slip attached to it. */
    for (const char *at = cell; *at; at += max_u64(run, 1))
        if ((run = strspn(at, "ACGTacgt")) >= SPELLING_LONG)
            most = max_u64(most, run);
    spelling whole = spelling_of_cell(cell);
    return spelling_is_dna(whole) ? whole.letters : most;
}

static size_t dna_in_row(const sheet *row) {
    size_t most = 0;
    for (size_t column = 0; column < row->count; column++)
        most = max_u64(most, dna_in(row->cells[column]));
    return most;
}

static bool is_mostly_bases(spelling text) {
    return 4 * text.bases >= 3 * text.letters;
}

/* Whether a cell is words for people: one is capitalised or is a word of titles, and none is mostly bases, as
 * a mistyped primer is. */
static bool is_wording(char *cell) {
    bool capitalised = false;
    size_t size;
    for (char *word = cell; *(word = cell_next_word(word, &size)); word += size) {
        spelling is = spelling_of(word, size);
        if (is.letters > (is.lower ? 2U : 0U) && is_mostly_bases(is))
            return false;
        capitalised |= is_upper(word[0]) && is_letter(word[1]) && !is_upper(word[1]);
    }
    title heading = title_of(cell);
    return capitalised || (heading.count > 1 && title_matches(&heading, sequence_words));
}

/* A word in capitals is taken for a peptide, whatever it spells, unless the rows below it are DNA. */
static bool is_lone_title(const char *cell, size_t dna_below, bool first) {
    title heading = title_of(cell);
    spelling is = spelling_of_cell(cell);
    if (!heading.numbered && title_matches(&heading, "name id ") && title_matches(&heading, sequence_words))
        return true;
    if (!heading.direction && !title_ends_with(&heading, sequence_words))
        return false;
    if (is.letters && (is.class == SPELLING_CODES || (is.class == SPELLING_LETTERS && is.upper)))
        return dna_below >= SPELLING_LONG;
    return first || dna_below;
}

static bool are_titles(const table_form *form, const sheet *row, const sheet *below, bool first) {
    bool named = title_find_names(row) != SIZE_MAX;
    for (size_t column = 0; column < row->count; column++) {
        title heading = title_of(row->cells[column]);
        spelling is = spelling_of_cell(row->cells[column]);
        bool could_be_dna = (is.class == SPELLING_BASES && !is_just(&heading, "tag ")) ||
                            (is.class == SPELLING_CODES && is.upper);
        if (dna_in(sheet_cell(below, column)) && (is_for_sequences(&heading) || (named && !could_be_dna)))
            return true;
        if (named && is_for_sequences(&heading) && !heading.numbered)
            return true;
        if (first && (is_just(&heading, form->titles[0]) ||
                      (column > 0 && is.lower && title_is(&heading, sequence_words))))
            return true;
    }
    return false;
}

/* A word in small letters that cannot be DNA is no peptide either, if DNA in capitals stands below it. */
static bool is_unknown_title(spelling word, const char *cell_below) {
    spelling below = spelling_of_cell(cell_below);
    return word.class == SPELLING_LETTERS && word.lower && !is_mostly_bases(word) &&
           below.class == SPELLING_BASES && spelling_is_dna(below) && !below.lower;
}

head_role table_head_role(const table_form *form, const sheet *row, const sheet *below, bool first) {
    title start = title_of(row->cells[0]);
    char *last = row->cells[row->count - 1];
    spelling is = spelling_of_cell(last);
    /* Among several titles one may spell a few bases, as "GC" and "tag" do. */
    bool short_pattern = row->count <= 2 && is.class == SPELLING_BASES && is.upper && !is.lower &&
                         !is_just(&start, form->titles[0]);
    if (short_pattern || spelling_is_dna(is) || dna_in_row(row) >= SPELLING_LONG)
        return HEAD_DATA;
    if (row->count == 1 ? is_lone_title(last, dna_in_row(below), first) : are_titles(form, row, below, first))
        return HEAD_TITLES;
    bool wording = is_wording(last) || is_unknown_title(is, sheet_cell(below, row->count - 1));
    return wording && !dna_in_row(row) ? HEAD_WORDING : HEAD_UNKNOWN;
}

bool table_head_is_sequence(const char *cell) {
    title heading = title_of(cell);
    spelling is = spelling_of_cell(cell);
    return is.letters && is.class <= SPELLING_LETTERS && !is_for_sequences(&heading) &&
           !title_is_for_names(&heading);
}

bool table_head_is_doubtful(const sheet *titles) {
    return titles->count == 1 && spelling_of_cell(titles->cells[0]).class == SPELLING_CODES;
}

enum { OWN_WORD = 2, HOLDS_DNA = 4, EXACT = 1000 };

/* How well a column suits a sequence. A title that is just one of its words decides, the earlier word the
 * more so, unless a name stands below it. Then comes DNA in the first row, and then any word in the title. */
static size_t suitability(const char *vocabulary, const char *title_cell, const char *cell,
                          bool may_hold_names) {
    title heading = title_of(title_cell);
    spelling is = spelling_of_cell(cell);
    /* A primer with a slip or a dye must lead to an error, and not to another column. */
    bool holds_dna = spelling_is_dna(is) || (is.letters >= SPELLING_LONG && is_mostly_bases(is));
    bool holds_name =
        !holds_dna && (is.class == SPELLING_OTHER || (is.class == SPELLING_LETTERS && is.lower));
    if (is_just(&heading, vocabulary) && !(holds_name && may_hold_names)) {
        size_t score = EXACT;
        for (; is_just(&heading, vocabulary); vocabulary = strchr(vocabulary, ' ') + 1)
            score--;
        return score;
    }
    if (title_is_for_names(&heading))
        return 0;
    size_t words = title_matches(&heading, vocabulary) ? OWN_WORD : is_for_sequences(&heading) && !holds_name;
    return holds_dna ? HOLDS_DNA + (words & OWN_WORD) : words;
}

const char *table_head_columns(const table_form *form, const sheet *titles, const sheet *below,
                               size_t columns[TABLE_MOST_SEQUENCES]) {
    bool taken[SHEET_MOST_COLUMNS] = {0};
    bool names_unplaced = dna_in_row(below) && title_find_names(titles) == SIZE_MAX;
    for (size_t i = 0; i < form->count; i++) {
        size_t best = 0, equals = 0;
        for (size_t column = 0; column < max_u64(titles->count, below->count); column++) {
            size_t score = taken[column] ? 0
                                         : suitability(form->titles[i], sheet_cell(titles, column),
                                                       sheet_cell(below, column), names_unplaced);
            equals = score > best ? 1 : equals + (score == best);
            columns[i] = score > best ? column : columns[i];
            best = max_u64(best, score);
        }
        if (!best)
            return "the titles show no column of sequences";
        if (equals > form->count - i && best < EXACT / 2)
            return "several columns could hold the sequence";
        if (title_of(sheet_cell(titles, columns[i])).direction < 0)
            return "the title says that the sequences run from 3' to 5'";
        taken[columns[i]] = true;
    }
    return NULL;
}
