/* Finding the name and the sequences in a row that no titles explain, whether its parts are set off as cells
 * or only by blanks. */
#ifndef SUPPORT_SEQUENCE_TABLE_ROW_H
#define SUPPORT_SEQUENCE_TABLE_ROW_H

#include "support/sequence/cells.h"

enum { TABLE_MOST_SEQUENCES = 2 };

typedef struct table_row {
    const char *name; /* empty if there is none */
    char *sequences[TABLE_MOST_SEQUENCES];
} table_row;

/* Starts zeroed, but for `wanted`. */
typedef struct row_guesser {
    size_t wanted;     /* the sequences in a row */
    bool names_lead;   /* the table has shown that its rows start with a name and a blank */
    const char *doubt; /* set to a warning if the last row could have been read in another way */
} row_guesser;

/* Points `row` into the cells, which it may cut further. False if the row is ambiguous or lacks a sequence.
 */
bool table_row_guess(row_guesser *guesser, sheet *cells, table_row *row);

#endif
