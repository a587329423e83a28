/* Sequences as labs and vendors write them in a table: in groups of letters, and between the marks 5'- and
 * -3' in any typography. Also what tells such text from a name or a title. */
#ifndef SUPPORT_SEQUENCE_SPELLING_H
#define SUPPORT_SEQUENCE_SPELLING_H

#include "support/base/bits.h"
#include "support/io/input_report.h"

/* What the letters of a text could be, from the narrowest. Blanks, gaps and marks do not count. */
typedef enum spelling_class {
    SPELLING_BASES,   /* A, C, G, T, U and N */
    SPELLING_CODES,   /* IUPAC codes for bases */
    SPELLING_LETTERS, /* any letters of one case, as in a peptide */
    SPELLING_OTHER,   /* digits, punctuation, or both cases as in "gyrA" */
} spelling_class;

typedef struct spelling {
    spelling_class class;
    size_t letters, bases;
    bool upper, lower;
    bool opens, closes; /* it has the mark 5', the mark 3' */
} spelling;

spelling spelling_of(const char *text, size_t size);

static inline spelling spelling_of_cell(const char *cell) {
    return spelling_of(cell, strlen(cell));
}

/* Fewer codes than this often spell a word, such as "STRAND". */
enum { SPELLING_LONG = 8 };

/* Whether the text is so much like DNA that it is neither a name nor a title. */
bool spelling_is_dna(spelling text);

/* Rewrites a cell as its letters alone. RLCST_ERROR_INPUT if it holds what no sequence does. */
RLCST_MUST_CHECK rlcst_status spelling_clean(char *cell, input_place place, rlcst_error *error);

#endif
