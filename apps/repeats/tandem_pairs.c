/* Divide and conquer (Main and Lorentz, 1984). The two copies of a pair cover one interval, which is found in
 * the smallest range that holds it, where it crosses the middle. If the middle is in the first copy, then the
 * pair is what the letters around the middle share with those `shift` further on, and Z-arrays give that for
 * all shifts in linear time. Otherwise the middle is in the first copy of the reversed sequence. */
#include "apps/repeats/tandem_pairs.h"

#include "support/base/bits.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"

typedef struct tandem_search {
    char *letters[2]; /* folded: the sequence, and the sequence reversed */
    size_t length, *z_values;
    uint64_t min_length;
    void (*found)(void *context, tandem_pair pair);
    void *context;
} tandem_search;

/* Gives the letters that a text shares with the start of a pattern, at increasing offsets. */
typedef struct prefix_matcher {
    const char *text, *pattern;
    size_t text_length, pattern_length;
    const size_t *z_values; /* the same for the pattern against itself */
    size_t start, end;      /* the match that reaches furthest so far */
} prefix_matcher;

static inline size_t match_at(prefix_matcher *own, size_t at) {
    size_t most = min_u64(own->text_length - at, own->pattern_length);
    /* Most matches are short, and one comparison of words settles them without a branch to mispredict. */
    uint64_t difference = most >= 8 ? load_u64(own->text + at) ^ load_u64(own->pattern) : 0;
    if (difference)
        return lowest_bit(difference) / 8;
    size_t length = at < own->end ? min_u64(own->z_values[at - own->start], own->end - at) : 0;
    if (at + length < own->end)
        return length;
    while (length < most && own->text[at + length] == own->pattern[length])
        length++;
    own->start = at;
    own->end = at + length;
    return length;
}

static void fill_z_values(const char *letters, size_t length, size_t *z_values) {
    prefix_matcher matcher = {letters, letters, length, length, z_values, 0, 0};
    for (size_t at = 1; at < length; at++)
        z_values[at] = match_at(&matcher, at);
}

/* A pair that goes on beyond its range belongs to a larger one. */
static void report(const tandem_search *search, bool reversed, tandem_pair pair) {
    const char *letters = search->letters[reversed];
    uint64_t end = pair.start + pair.shift + pair.length;
    if ((pair.start > 0 && letters[pair.start - 1] == letters[pair.start - 1 + pair.shift]) ||
        (end < search->length && letters[end] == letters[end - pair.shift]))
        return;
    if (reversed)
        pair.start = search->length - end;
    search->found(search->context, pair);
}

/* Looks `left` letters before `middle` and `right` from it on. `ahead` has the Z-values of the latter, and
 * `behind` those of the former read backwards. */
static void search_side(const tandem_search *search, bool reversed, size_t middle, size_t left, size_t right,
                        const size_t *behind, const size_t *ahead) {
    const char *backwards = search->letters[!reversed] + (search->length - middle);
    prefix_matcher matcher = {backwards - right, backwards, right + left, left, behind, 0, 0};
    for (size_t shift = right; shift > 0; shift--) {
        size_t before = match_at(&matcher, right - shift);
        size_t length = before + (shift < right ? ahead[shift] : 0);
        /* With the middle in both copies, either direction would find the pair. */
        if (length >= max_u64(shift, search->min_length) && before > 0 && (!reversed || before < shift))
            report(search, reversed, (tandem_pair){middle - before, shift, length});
    }
}

static void search_range(const tandem_search *search, size_t middle, size_t left, size_t right) {
    size_t *behind = search->z_values, *ahead = behind + left, mirrored = search->length - middle;
    fill_z_values(search->letters[1] + mirrored, left, behind);
    fill_z_values(search->letters[0] + middle, right, ahead);
    search_side(search, false, middle, left, right, behind, ahead);
    search_side(search, true, mirrored, right, left, ahead, behind);
}

bool tandem_pairs_find(const char *letters, size_t length, uint64_t min_length,
                       void (*found)(void *context, tandem_pair pair), void *context) {
    size_t *z_values = memory_array(length, TANDEM_BYTES_PER_LETTER);
    if (!z_values)
        return false;
    char *folded = (char *)(z_values + length), *reversed = folded + length;
    for (size_t i = 0; i < length; i++)
        folded[i] = reversed[length - 1 - i] =
            (char)alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)letters[i]);
    tandem_search search = {{folded, reversed}, length, z_values, min_length, found, context};
    for (size_t half = 1; half < length; half *= 2)
        for (size_t middle = half; 2 * half > min_length && middle < length; middle += 2 * half)
            search_range(&search, middle, half, min_u64(half, length - middle));
    free(z_values);
    return true;
}
