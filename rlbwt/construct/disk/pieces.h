/* The rows of a text in pieces, each of which lies in one run. */
#ifndef RLBWT_CONSTRUCT_DISK_PIECES_H
#define RLBWT_CONSTRUCT_DISK_PIECES_H

#include "rlbwt/construct/disk/parse.h"

/* Suffixes of the text that start at one position of one model. Those of two pieces may be interleaved if all
 * with their name have one symbol before them. */
typedef struct row_piece {
    uint64_t name, first_row, last_row; /* the rows are the parse's */
    uint64_t count, before;
    uint64_t first_sa, last_sa;
} row_piece;

/* Makes a list of pieces, in no order. They are as large as can be, or else each is a single row. */
RLCST_MUST_CHECK bool disk_pieces_list(const disk_parse *parse, bool single_rows, tuples *pieces);

#endif
