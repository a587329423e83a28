/* What stands above the sequences of a table: a heading, the titles of the columns, both or neither. Many
 * words spell a peptide and some spell IUPAC codes, so a row is judged together with the one below it. */
#ifndef SUPPORT_SEQUENCE_TABLE_HEAD_H
#define SUPPORT_SEQUENCE_TABLE_HEAD_H

#include "support/sequence/table_row.h"

/* What the rows of a kind of table hold besides a name. */
typedef struct table_form {
    size_t count;                             /* of sequences, up to TABLE_MOST_SEQUENCES */
    const char *titles[TABLE_MOST_SEQUENCES]; /* for each, a vocabulary (title.h), the best word first */
    const char *expected;                     /* for messages: what a row holds, and which titles help */
} table_form;

typedef enum head_role {
    HEAD_UNKNOWN, /* a heading if titles follow, and else a row like any other */
    HEAD_DATA,    /* it holds DNA, so it lies below any titles */
    HEAD_WORDING, /* it holds no sequence, and no known title */
    HEAD_TITLES,
} head_role;

/* `below` has no cells at the end of the file. */
head_role table_head_role(const table_form *form, const sheet *row, const sheet *below, bool first);

/* Whether a row of titles is a single word that could also be a degenerate pattern, as "DNA" could. */
bool table_head_is_doubtful(const sheet *titles);

/* Whether a cell could be a sequence of any alphabet, and is no title. */
bool table_head_is_sequence(const char *cell);

/* Chooses a column for each sequence. NULL, or what is wrong with the titles. */
const char *table_head_columns(const table_form *form, const sheet *titles, const sheet *below,
                               size_t columns[TABLE_MOST_SEQUENCES]);

#endif
