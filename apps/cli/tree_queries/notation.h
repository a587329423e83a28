/* How `rlcst tree` reads and writes nodes, rows, positions and letters. What it writes, it can read back. */
#ifndef APPS_CLI_TREE_QUERIES_NOTATION_H
#define APPS_CLI_TREE_QUERIES_NOTATION_H

#include "apps/cli/io/output.h"

#include <rlcst/rlcst.h>

/* A word of a query, followed by a NUL. A quoted one may hold any bytes. */
typedef struct word {
    const char *text; /* NULL at the end of the line */
    size_t length;
    bool quoted;
} word;

/* Each of these fails with RLCST_ERROR_INPUT and a message that quotes the word. */

/* Cuts the next word off a line, changing the line. Between double quotes, \xNN, \" and \\ are one byte each.
 */
RLCST_MUST_CHECK rlcst_status read_word(char **rest, word *next, rlcst_error *error);

RLCST_MUST_CHECK rlcst_status read_number(word in, uint64_t *number, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status read_letter(word in, uint64_t *letter, rlcst_error *error);
RLCST_MUST_CHECK rlcst_status read_row(const rlcst_tree *tree, word in, uint64_t *row, rlcst_error *error);

/* A text position, or record:position. */
RLCST_MUST_CHECK rlcst_status read_position(const rlcst_tree *tree, word in, uint64_t *position,
                                            rlcst_error *error);

/* A node in any notation, or any interval of rows. A pattern that does not occur is "no such node". */
RLCST_MUST_CHECK rlcst_status read_rows(const rlcst_tree *tree, word in, rlcst_node *rows,
                                        rlcst_error *error);

/* read_rows that refuses an interval which is no node. */
RLCST_MUST_CHECK rlcst_status read_node(const rlcst_tree *tree, word in, rlcst_node *node,
                                        rlcst_error *error);

/* [lo,hi), or "none". */
void write_interval(output *out, rlcst_node node);

/* record:position, counted from 1, with /rc on the reverse strand; "none" for a terminator. */
void write_place(output *out, escape_style style, const rlcst_index *index, uint64_t position);

#endif
