/* The samples of the r-index (Gagie, Navarro and Prezza, section 3), in O(r) words. phi takes a text position
 * to that of the suffix one row up. Between the positions of rows that start runs, its keys, it only shifts,
 * and PLCP falls by one at each step. The rows are read as a cycle. */
#ifndef RLBWT_SAMPLES_PHI_H
#define RLBWT_SAMPLES_PHI_H

#include "rlbwt/rlbwt.h"
#include "support/succinct/elias_fano.h"

/* A view of a section; it owns nothing. There is an entry for each run, in the order of their keys. */
typedef struct phi_table {
    const rlbwt *bwt;
    uint64_t count;
    unsigned low_bits; /* of a key; the others are its bucket */
    /* The low bits of the key, then phi(key) - key modulo 2^bwt->row_bits. */
    const uint8_t *entries;
    packed keys_before, images_before; /* by bucket */
    packed by_image;                   /* the entries in the order of phi(key) */
    packed by_run;                     /* the entry whose key is at each run's first row */
    packed block_runs;                 /* the run of the first row of each block of the BWT */
    elias_fano reaches;                /* key + PLCP[key] of each entry */
} phi_table;

/* A bucket holds up to eight keys on average. */
static inline unsigned phi_low_bits(uint64_t length, uint64_t count) {
    return (unsigned)min_u64(highest_bit(length / count) + 3, bit_width(length));
}

static inline uint64_t phi_bucket_count(uint64_t length, unsigned low_bits) {
    return ((length - 1) >> low_bits) + 1;
}

/* Writes the section into an empty list of bytes. `bwt` was built from `runs`. */
RLCST_MUST_CHECK bool phi_build(const run_store *runs, const rlbwt *bwt, spill_list *bytes);

/* `bwt` outlives the table. With `check`, no content of `in` can make a later call read out of bounds or give
 * a position past n. */
RLCST_MUST_CHECK rlcst_status phi_open(phi_table *table, const rlbwt *bwt, span in, bool check,
                                       rlcst_error *error);

/* Each takes a position below n, and searches one bucket: O(log(n/r)). */
uint64_t phi_previous(const phi_table *table, uint64_t position);
uint64_t phi_next(const phi_table *table, uint64_t position);
uint64_t phi_plcp(const phi_table *table, uint64_t position);

/* Writes SA for rows that are not empty, from the last one up. `last_position` is SA at that one. */
void phi_range(const phi_table *table, rlcst_node rows, uint64_t last_position, uint64_t *positions);

/* SA at the first row of the run that holds `row`. O(log r). */
uint64_t phi_run_sample(const phi_table *table, uint64_t row);

/* SA at the last of `rows`, which are those of a pattern of `length` letters (Lemma 2). */
uint64_t phi_toehold(const phi_table *table, rlcst_node rows, uint64_t length);

/* For verifying: whether the keys rise, and each entry's PLCP stays at or above 0 up to the next key. */
bool phi_is_in_order(const phi_table *table);

#endif
