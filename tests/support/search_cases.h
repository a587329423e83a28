/* Running one check of search on every kind of index, each beside its plain text. */
#ifndef TESTS_SEARCH_CASES_H
#define TESTS_SEARCH_CASES_H

#include "tests/support/naive.h"

typedef struct search_case {
    const sample *collection;
    const naive_text *text;
    const rlcst_index *index;
    uint64_t seed;
} search_case;

/* On the hard samples and some random ones of about `size` letters. Every other sample is bidirectional where
 * the kind allows it, the variants of lz take turns, and every third one of DNA has both strands. */
void for_each_search_case(size_t size, void (*check)(search_case *one));

/* Writes up to `capacity` letters from a random place in the text, at least one, and changes up to `changes`
 * of them. Returns how many there are. */
size_t draw_pattern(search_case *one, char *letters, size_t capacity, unsigned changes);

/* Text positions as they are reported. Starts zeroed, and `items` is released with free(). */
typedef struct position_list {
    uint64_t *items;
    size_t count, capacity;
} position_list;

/* An rlcst_positions_fn whose context is a position_list. */
int collect_positions(void *context, const uint64_t *positions, size_t count);

/* Asserts that two lists hold the same in any order, and frees both. */
void assert_same_positions(position_list *actual, position_list *expected);

/* By a scan. */
position_list naive_positions(const naive_text *text, const char *letters, size_t length);

#endif
