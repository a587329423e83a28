/* Writing a wavelet tree from a stream of letters. Each node collects its digits in a list, and the lists are
 * then joined into lines. */
#ifndef SUPPORT_SUCCINCT_WAVELET_WRITER_H
#define SUPPORT_SUCCINCT_WAVELET_WRITER_H

#include "support/spill/bits.h"
#include "support/succinct/wavelet_tree.h"

/* Up to 64 digits, as their low and their high bits. */
typedef struct digit_word {
    uint64_t low, high;
} digit_word;

typedef struct node_digits {
    spill_list words;
    spill_writer out;
    digit_word last;
    uint64_t count;
} node_digits;

/* It must not move once begun. A zeroed one can be freed. */
typedef struct wavelet_writer {
    wavelet_tree tree; /* its shape alone */
    node_digits nodes[WAVELET_MAX_NODES];
} wavelet_writer;

/* The letters that are then added must have exactly these counts, not all 0. */
void wavelet_begin(wavelet_writer *writer, job *work, const uint64_t counts[256]);
void wavelet_add(wavelet_writer *writer, const uint8_t *letters, size_t count);

/* Appends the tree, and with `hints` what select needs. */
RLCST_MUST_CHECK bool wavelet_end(wavelet_writer *writer, bool hints, bit_writer *out);
void wavelet_writer_free(wavelet_writer *writer);

#endif
