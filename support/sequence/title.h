/* The title of a column, reduced to its words, so that "Oligo_Name", "oligoName" and "OLIGO NAME" are alike.
 * A vocabulary is a string of words in lower case, each followed by a space; a plural matches its singular.
 */
#ifndef SUPPORT_SEQUENCE_TITLE_H
#define SUPPORT_SEQUENCE_TITLE_H

#include "support/sequence/cells.h"

typedef struct title {
    char words[128]; /* each with a NUL; what stands in brackets is left out, and so is what does not fit */
    size_t count;
    int direction; /* 1 if it says 5' to 3', -1 if it says 3' to 5', else 0 */
    bool numbered; /* it has other digits, as "primer 7" has, which is rather a name than a title */
} title;

title title_of(const char *cell);

/* How many of the title's words are in the vocabulary. */
size_t title_matches(const title *heading, const char *vocabulary);

/* Whether it has words, all of them in the vocabulary, and no number. */
bool title_is(const title *heading, const char *vocabulary);

/* Whether its last word is in the vocabulary, and it has no number. */
bool title_ends_with(const title *heading, const char *vocabulary);

/* Whether it is a title for a column of names. */
bool title_is_for_names(const title *heading);

/* The column of names in a row of titles: "name", or else "id", or else one like them; SIZE_MAX if none. */
size_t title_find_names(const sheet *titles);

#endif
