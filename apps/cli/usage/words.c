#include "apps/cli/usage/words.h"

#include "support/base/bits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 100 };

bool parse_number(const char *text, size_t length, uint64_t *value) {
    bool grouped = memchr(text, ',', length);
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        if (grouped && (length - i) % 4 == 0) {
            if (text[i] != ',' || i == 0)
                return false;
        } else if (!isdigit((unsigned char)text[i]) || __builtin_mul_overflow(*value, 10, value) ||
                   __builtin_add_overflow(*value, text[i] - '0', value)) {
            return false;
        }
    }
    return length > 0;
}

bool parse_size(const char *text, uint64_t *bytes) {
    static const char prefixes[] = "KMGT";
    char *unit;
    double amount = strtod(text, &unit);
    if (unit == text || unit != text + strspn(text, "0123456789."))
        return false;
    const char *prefix = *unit ? strchr(prefixes, toupper((unsigned char)*unit)) : NULL;
    if (prefix) {
        amount *= (double)(UINT64_C(1024) << 10 * (prefix - prefixes));
        unit += unit[1] == 'i' ? 2 : 1;
    }
    if ((*unit && strcasecmp(unit, "B") != 0) || amount < 1 || amount > 0x1p63)
        return false;
    *bytes = (uint64_t)amount;
    return true;
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *word, size_t rows, const char *name, size_t columns) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = strncasecmp(word + i - 1, name + j - 1, 1) != 0;
            cost[i][j] = min_u64(min_u64(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
                cost[i][j] = min_u64(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

void suggestion_offer(suggestion *guess, const char *name) {
    size_t typed = strlen(guess->word), length = strlen(name);
    if (typed > LONGEST_NAME || length > LONGEST_NAME)
        return;
    size_t distance = edit_distance(guess->word, typed, name, length);
    bool near = distance <= (typed + 2) / 3 && distance < length;
    bool abbreviates = typed >= 3 && strstr(name, guess->word);
    if ((near || abbreviates) && (!guess->best || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}
