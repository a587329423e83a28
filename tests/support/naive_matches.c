#include "tests/support/naive_matches.h"

#include "support/sequence/alphabet.h"

static int complement(int letter) {
    static const char PAIRS[] = "ATCGRYKMBVDHSSWW";
    const char *found = letter > 0 ? strchr(PAIRS, letter) : NULL;
    if (found)
        return PAIRS[(found - PAIRS) ^ 1];
    return letter < 0 ? letter : 'N';
}

/* Letter `at` of a strand; negative if it matches nothing or lies outside. */
static int letter_at(rlcst_alphabet alphabet, const sample_record *record, bool reverse, uint64_t at) {
    if (at >= record->length)
        return RLCST_NO_LETTER;
    int letter = alphabet_fold(alphabet, (uint8_t)record->letters[reverse ? record->length - 1 - at : at]);
    return reverse ? complement(letter) : letter;
}

static void append_stretch(const sample *collection, size_t length, uint64_t *seed, buffer *query) {
    const sample_record *record = &collection->records[random_below(seed, collection->count)];
    bool reverse = collection->alphabet != RLCST_ALPHABET_BYTES && random_below(seed, 2);
    uint64_t spacing = (uint64_t)16 << random_below(seed, 8);
    uint64_t start = random_below(seed, 3) ? random_below(seed, record->length) : 0;
    for (uint64_t at = start; at < record->length && query->size < length; at++) {
        int letter = letter_at(collection->alphabet, record, reverse, at);
        if (letter < 0 || random_below(seed, spacing) == 0)
            letter = (uint8_t) "ACGTacgtNR"[random_below(seed, 10)];
        buffer_append(query, &(char){(char)letter}, 1);
    }
}

sample sample_queries(const sample *collection, size_t count, size_t length, uint64_t seed) {
    sample queries = {.alphabet = collection->alphabet};
    for (size_t i = 0; i < count; i++) {
        buffer query = {0};
        buffer_extend(&query, 0);
        for (size_t wanted = i == 1 ? 0 : length - random_below(&seed, length / 4); query.size < wanted;) {
            append_stretch(collection, wanted, &seed, &query);
            for (uint64_t noise = random_below(&seed, 4) ? 0 : random_below(&seed, 200); noise > 0; noise--)
                buffer_append(&query, &"ACGT"[random_below(&seed, 4)], 1);
        }
        sample_add(&queries, i, (const char *)query.bytes, query.size);
        buffer_free(&query);
    }
    return queries;
}

rlcst_pattern *queries_of(const sample *queries) {
    rlcst_pattern *array = must_allocate(queries->count, sizeof *array);
    for (size_t i = 0; i < queries->count; i++)
        array[i] = (rlcst_pattern){queries->records[i].letters, queries->records[i].length};
    return array;
}

/* The records, each after a letter that matches nothing, and for one letter of a query the length of its
 * match with each of them. */
typedef struct comparison {
    int *letters;
    rlcst_place *places;
    uint32_t *lengths;
    size_t size;
} comparison;

static comparison comparison_make(const sample *collection, bool both_strands) {
    size_t room = 1;
    for (size_t i = 0; i < collection->count; i++)
        room += 2 * (collection->records[i].length + 1);
    comparison made = {must_allocate(room, sizeof(int)), must_allocate(room, sizeof(rlcst_place)),
                       must_allocate(room, sizeof(uint32_t)), 0};
    for (size_t i = 0; i < collection->count; i++)
        for (int reverse = 0; reverse <= both_strands; reverse++)
            for (uint64_t at = UINT64_MAX; at != collection->records[i].length; at++, made.size++) {
                made.letters[made.size] =
                    letter_at(collection->alphabet, &collection->records[i], reverse, at);
                made.places[made.size] = (rlcst_place){i, at, false};
            }
    return made;
}

/* Moves one letter to the left in the query, and returns the longest match. */
static uint32_t comparison_step(comparison *own, int letter) {
    uint32_t longest = 0, *lengths = own->lengths;
    const int *letters = own->letters;
    for (size_t j = 0; j < own->size; j++) {
        lengths[j] = (lengths[j + 1] + 1) * (letter >= 0 && letters[j] == letter);
        longest = lengths[j] > longest ? lengths[j] : longest;
    }
    return longest;
}

static uint64_t count_at_least(const comparison *own, uint32_t length) {
    uint32_t count = 0;
    for (size_t j = 0; j < own->size; j++)
        count += own->lengths[j] >= length;
    return count;
}

static void comparison_free(comparison *own) {
    free(own->letters);
    free(own->places);
    free(own->lengths);
}

static bool repeats_in_query(rlcst_alphabet alphabet, const sample_record *query, bool reverse,
                             uint64_t start, uint64_t length) {
    for (uint64_t other = 0; other + length <= query->length; other++) {
        uint64_t equal = 0;
        while (other != start && equal < length &&
               letter_at(alphabet, query, reverse, other + equal) ==
                   letter_at(alphabet, query, reverse, start + equal))
            equal++;
        if (equal == length)
            return true;
    }
    return false;
}

static uint64_t match_strand(const sample *collection, const sample *queries, size_t number, bool reverse,
                             const rlcst_match_options *options, buffer *matches) {
    const sample_record *query = &queries->records[number];
    rlcst_alphabet alphabet = collection->alphabet;
    uint64_t limit = options->kind == RLCST_MATCH_ALL ? options->max_occurrences : 1, capped = 0;
    comparison own = comparison_make(collection, false);
    for (uint64_t at = query->length; at-- > 0;) {
        if (comparison_step(&own, letter_at(alphabet, query, reverse, at)) < options->min_length)
            continue;
        int before = letter_at(alphabet, query, reverse, at - 1);
        bool left_out = false;
        for (size_t j = 1; j < own.size; j++) {
            uint32_t length = own.lengths[j];
            if (length < options->min_length || (before >= 0 && own.letters[j - 1] == before))
                continue;
            bool too_many = limit > 0 && count_at_least(&own, length) > limit;
            left_out |= too_many;
            if (too_many || (options->kind == RLCST_MATCH_UNIQUE_IN_BOTH &&
                             repeats_in_query(alphabet, query, reverse, at, length)))
                continue;
            rlcst_match match = {number, reverse ? query->length - at - length : at, length, own.places[j]};
            match.place.reverse = reverse;
            buffer_append(matches, &match, sizeof match);
        }
        capped += left_out && options->kind == RLCST_MATCH_ALL;
    }
    comparison_free(&own);
    return capped;
}

uint64_t naive_matches(const sample *collection, const sample *queries, const rlcst_match_options *options,
                       buffer *matches) {
    uint64_t capped = 0;
    for (size_t i = 0; i < queries->count; i++)
        for (int reverse = !options->forward; reverse <= options->reverse; reverse++)
            capped += match_strand(collection, queries, i, reverse, options, matches);
    return capped;
}

naive_statistic *naive_statistics(const sample *collection, const sample_record *query, bool both_strands) {
    naive_statistic *statistics = must_allocate(query->length, sizeof *statistics);
    comparison own = comparison_make(collection, both_strands);
    for (uint64_t at = query->length; at-- > 0;) {
        uint32_t longest = comparison_step(&own, letter_at(collection->alphabet, query, false, at));
        statistics[at] = (naive_statistic){longest, count_at_least(&own, longest)};
    }
    comparison_free(&own);
    return statistics;
}

bool occurs_at(const sample *collection, const char *letters, uint64_t length, rlcst_place place) {
    if (place.record >= collection->count)
        return false;
    const sample_record *record = &collection->records[place.record];
    uint64_t start = place.reverse ? record->length - place.offset - length : place.offset;
    for (uint64_t i = 0; i < length; i++) {
        int letter = letter_at(collection->alphabet, record, place.reverse, start + i);
        if (letter < 0 || letter != alphabet_fold(collection->alphabet, (uint8_t)letters[i]))
            return false;
    }
    return true;
}
