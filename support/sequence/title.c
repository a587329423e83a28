#include "support/sequence/title.h"

#include "support/io/letters.h"
#include "support/io/text_source.h"

static bool has_word(const char *vocabulary, const char *word) {
    size_t length = strlen(word);
    for (size_t size; *vocabulary; vocabulary += size + 1) {
        size = strcspn(vocabulary, " ");
        if ((length == size || (length == size + 1 && word[size] == 's')) && !memcmp(word, vocabulary, size))
            return true;
    }
    return false;
}

static void read_digits(const char *cell, title *heading) {
    static const char digits[] = "0123456789";
    const char *first = strpbrk(cell, digits), *second = first ? strpbrk(first + 1, digits) : NULL;
    /* Only signs and "to" stand between the digits of a title. Those of a primer enclose its letters. */
    if (second && second > first + 1 && !strpbrk(second + 1, digits) &&
        first + strcspn(first, "ACGNUacgnu") > second)
        heading->direction = (*first == '5' && *second == '3') - (*first == '3' && *second == '5');
    heading->numbered = first && !heading->direction;
}

/* A word may go on with accented letters, and it ends before a capital that follows a small letter. */
static size_t word_length(const char *word) {
    size_t length = 1;
    while (is_letter(word[length]) ? !is_upper(word[length]) || is_upper(word[length - 1])
                                   : (uint8_t)word[length] >= 128 && !blank_size(word + length))
        length++;
    return length;
}

title title_of(const char *cell) {
    title heading = {0};
    read_digits(cell, &heading);
    for (size_t used = 0, length; *cell; cell += length) {
        length = *cell == '(' || *cell == '[' ? strcspn(cell, ")]") : 1;
        if (!is_letter(*cell))
            continue;
        length = word_length(cell);
        if (length >= sizeof heading.words - used)
            break;
        char *word = heading.words + used;
        for (size_t i = 0; i < length; i++)
            word[i] = (char)(is_upper(cell[i]) ? cell[i] | CASE_BIT : cell[i]);
        word[length] = '\0';
        if (heading.direction && has_word("to prime ", word))
            continue;
        used += length + 1;
        heading.count++;
    }
    return heading;
}

size_t title_matches(const title *heading, const char *vocabulary) {
    size_t matches = 0;
    const char *word = heading->words;
    for (size_t i = 0; i < heading->count; i++, word += strlen(word) + 1)
        matches += has_word(vocabulary, word);
    return matches;
}

bool title_is(const title *heading, const char *vocabulary) {
    return heading->count && !heading->numbered && title_matches(heading, vocabulary) == heading->count;
}

bool title_ends_with(const title *heading, const char *vocabulary) {
    const char *word = heading->words;
    for (size_t i = 1; i < heading->count; i++)
        word += strlen(word) + 1;
    return !heading->numbered && has_word(vocabulary, word);
}

static unsigned rank_for_names(const title *heading) {
    if (title_is(heading, "name "))
        return 4;
    if (title_is(heading, "id "))
        return 3;
    if (title_ends_with(heading, "name id identifier label ") && !title_matches(heading, "file "))
        return 2;
    return title_is(heading, "sample strain isolate accession gene locus assay ");
}

bool title_is_for_names(const title *heading) {
    return rank_for_names(heading) > 0;
}

size_t title_find_names(const sheet *titles) {
    size_t best = SIZE_MAX;
    unsigned best_rank = 0;
    for (size_t column = 0; column < titles->count; column++) {
        title heading = title_of(titles->cells[column]);
        unsigned rank = rank_for_names(&heading);
        best = rank > best_rank ? column : best;
        best_rank = rank > best_rank ? rank : best_rank;
    }
    return best;
}
