/* A word a·w·b is minimal among those that occur k times, for k = 1 (unique) or 0 (absent), when it occurs k
 * times and both a·w and w·b occur more often. Then w is a maximal repeat or empty, so it is enough to try
 * the letters around each of those. */
#include "apps/repeats/minimal_words.h"

#include "support/sequence/alphabet.h"

typedef struct word_search {
    const repeat_search *search;
    const rlcst_tree *tree;
    uint64_t wanted_count; /* k */
    uint8_t alphabet[256]; /* A, C, G and T for DNA, and otherwise the letters that occur */
    size_t alphabet_size;
} word_search;

static bool has_wanted_length(const word_search *words, uint64_t length) {
    const rlcst_repeat_options *options = &words->search->options;
    return length >= options->min_length && !exceeds(length, options->max_length);
}

/* On both strands, the word's reverse complement is unique too, and the one on the forward strand is kept. */
static rlcst_status put_unique(const word_search *words, const maximal_repeat *word, rlcst_error *error) {
    uint64_t position = rlcst_sa(words->tree, word->node.lo);
    rlcst_place place;
    if (rlcst_place_of(words->search->on.index, position, word->length, &place) && place.reverse)
        return RLCST_OK;
    return repeat_search_put(words->search, word, position, error);
}

static bool follows_reverse_complement(const char *word, size_t length) {
    for (size_t i = 0; i < length; i++) {
        int mirrored = alphabet_complement((uint8_t)word[length - 1 - i]);
        if (word[i] != mirrored)
            return word[i] > mirrored;
    }
    return false;
}

/* The word is `first` and then the text from the suffix in `row` on. It is none if a terminator ends it. */
static rlcst_status put_absent(const word_search *words, const maximal_repeat *word, uint8_t first,
                               uint64_t row, rlcst_error *error) {
    const rlcst_index *index = words->search->on.index;
    uint64_t position = rlcst_sa(words->tree, row), rest = word->length - 1;
    rlcst_place place;
    if (rest > 0 && !rlcst_place_of(index, position, rest, &place))
        return RLCST_OK;
    buffer *results = &word->task->results;
    size_t size_before = results->size;
    char *letters = repeat_search_put_absent(words->search, results, word->length);
    if (!letters)
        return fail_memory(error);
    letters[0] = (char)first;
    rlcst_extract_text(index, position, rest, letters + 1);
    if (words->search->options.both_strands && follows_reverse_complement(letters, word->length))
        results->size = size_before;
    return RLCST_OK;
}

/* Tries `first` in front of the `length` letters that the suffixes in `rows` start with. */
static rlcst_status try_word(const word_search *words, ordered_task *task, uint8_t first, rlcst_node rows,
                             uint64_t length, rlcst_error *error) {
    maximal_repeat word = {rlcst_wlink(words->tree, rows, first), length + 1, NULL, task};
    if (node_width(word.node) != words->wanted_count)
        return RLCST_OK;
    rlcst_status status = words->wanted_count ? put_unique(words, &word, error)
                                              : put_absent(words, &word, first, rows.lo, error);
    return status == RLCST_OK ? ordered_yield(task, error) : status;
}

/* The letters a for which a·w occurs more than k times. */
static size_t frequent_letters_before(const word_search *words, rlcst_node node, uint8_t *letters) {
    bool few_rows = node_width(node) < words->alphabet_size, precedes[256] = {false};
    for (uint64_t row = node.lo; few_rows && row < node.hi; row++) {
        int letter = rlcst_bwt(words->tree, row);
        if (letter >= 0)
            precedes[letter] = true;
    }
    size_t count = 0;
    for (size_t i = 0; i < words->alphabet_size; i++) {
        uint8_t letter = words->alphabet[i];
        if ((!few_rows || precedes[letter]) &&
            node_width(rlcst_wlink(words->tree, node, letter)) > words->wanted_count)
            letters[count++] = letter;
    }
    return count;
}

static rlcst_status visit(void *context, const maximal_repeat *middle, rlcst_error *error) {
    const word_search *words = context;
    rlcst_status status = RLCST_OK;
    if (middle->length == 0 && has_wanted_length(words, 1))
        for (size_t i = 0; status == RLCST_OK && i < words->alphabet_size; i++)
            status = try_word(words, middle->task, words->alphabet[i], middle->node, 0, error);
    if (!has_wanted_length(words, middle->length + 2))
        return status;
    uint8_t letters[256];
    size_t count = frequent_letters_before(words, middle->node, letters);
    for (uint64_t row = middle->node.lo; status == RLCST_OK && count > 0 && row < middle->node.hi;) {
        rlcst_node child = maximal_child(words->tree, middle, row);
        for (size_t i = 0; status == RLCST_OK && i < count && node_width(child) > words->wanted_count; i++)
            status = try_word(words, middle->task, letters[i], child, middle->length + 1, error);
        row = child.hi;
    }
    return status;
}

static rlcst_status deliver(void *context, span results, rlcst_error *error) {
    return repeat_search_deliver(((const word_search *)context)->search, results, error);
}

rlcst_status minimal_words_find(const repeat_search *search, rlcst_error *error) {
    word_search words = {.search = search,
                         .tree = search->on.tree,
                         .wanted_count = search->options.kind == RLCST_REPEAT_UNIQUE};
    rlcst_alphabet alphabet = rlcst_alphabet_of(search->on.index);
    for (int letter = 0; letter < 256; letter++)
        if (alphabet_fold(alphabet, (uint8_t)letter) == letter &&
            (alphabet == RLCST_ALPHABET_DNA ||
             node_width(rlcst_wlink(words.tree, rlcst_root(words.tree), letter))))
            words.alphabet[words.alphabet_size++] = (uint8_t)letter;
    rlcst_repeat_options limits = RLCST_REPEAT_OPTIONS_INIT;
    limits.min_length = max_u64(search->options.min_length, 2) - 2;
    maximal_plan plan = {&search->on, &limits, visit, deliver, &words};
    return maximal_walk(&plan, error);
}
