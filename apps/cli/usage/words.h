/* Making sense of single words that a person typed: numbers, sizes, and misspelt names. */
#ifndef APPS_CLI_USAGE_WORDS_H
#define APPS_CLI_USAGE_WORDS_H

#include <rlcst/core.h>

/* Decimal digits, in groups of three if there are commas. False for anything else, and on overflow. */
bool parse_number(const char *text, size_t length, uint64_t *value);

/* Bytes, as in "4096", "500M" or "1.5GiB". The prefixes K, M, G and T are powers of 1024. */
bool parse_size(const char *text, uint64_t *bytes);

/* The known name nearest to a word. Start with the word, and offer each name in turn. */
typedef struct suggestion {
    const char *word;
    const char *best; /* NULL while none is near enough */
    size_t distance;
} suggestion;

void suggestion_offer(suggestion *guess, const char *name);

#endif
