/* The run-length BWT: one form behind rlbwt/bwt.h, which says what each query does.
 *
 * It is a balanced move table (Nishimoto and Tabei, 2021) whose entries are blocks of runs. A block says, for
 * each letter, where LF takes its first row with that letter and which block that row is in. So a step reads
 * one block, whether or not the letter is at the ends of the range, and needs no search for the next. */
#ifndef RLBWT_RLBWT_H
#define RLBWT_RLBWT_H

#include "rlbwt/block.h"
#include "rlbwt/run_store.h"
#include "support/base/error.h"

/* Appends the section to an empty buffer. Of each run it reads the length, the letter and, for a terminator,
 * first_sa. */
/* Writes the section into an empty list of bytes. */
RLCST_MUST_CHECK bool rlbwt_build(const run_store *runs, spill_list *bytes);

/* False if the section is damaged. With `check`, no content of `in` can make a later call read out of bounds,
 * loop or return a row past n, and LF is a permutation. */
RLCST_MUST_CHECK bool rlbwt_open(rlbwt *bwt, span in, bool check);

/* From any row: a look in the directory, which is small enough to stay in cache, and one block. */
bwt_cursor rlbwt_cursor_at(const rlbwt *bwt, uint64_t row);
uint64_t rlbwt_lf_inverse(const rlbwt *bwt, uint64_t row);
int rlbwt_letter(const rlbwt *bwt, uint64_t row);
rlcst_node rlbwt_extend(const rlbwt *bwt, rlcst_node rows, uint8_t letter);
void rlbwt_extend_batch(const rlbwt *bwt, rlcst_node *rows, const int *letters, size_t count);
rlcst_node rlbwt_search(const rlbwt *bwt, rlcst_node rows, const uint8_t *pattern, size_t length);
void rlbwt_search_batch(const rlbwt *bwt, bwt_query *queries, size_t count);
bool rlbwt_is_one_run(const rlbwt *bwt, rlcst_node rows);
size_t rlbwt_run_starts(const rlbwt *bwt, uint64_t from, uint64_t *rows, size_t capacity);

/* From a cursor: one block, in constant time. */
int rlbwt_step_back(const rlbwt *bwt, bwt_cursor *at);
uint64_t rlbwt_split(const rlbwt *bwt, bwt_cursor at, uint64_t most, bwt_cursor *rest);
bool rlbwt_step(const rlbwt *bwt, bwt_range *range, uint8_t letter);
unsigned rlbwt_branches(const rlbwt *bwt, const bwt_range *range, bwt_branch *branches);
/* The rows of the range that hold the letter with this code. */
uint64_t rlbwt_count_code(const rlbwt *bwt, const bwt_range *range, unsigned code);

/* Starts to load what the next step from a cursor reads. */
static ALWAYS_INLINE void rlbwt_prefetch(const rlbwt *bwt, bwt_cursor at) {
    const uint8_t *block = bwt->blocks + at.block * bwt->block_size;
    __builtin_prefetch(block);
    __builtin_prefetch(block + CACHE_LINE);
}

#endif
