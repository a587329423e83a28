#include "support/sequence/region.h"

#include "support/io/letters.h"

#define LARGEST_NUMBER ((uint64_t)INT64_MAX)

/* Between thousands: comma, underscore, apostrophe, stop, and plain, no-break, thin and narrow spaces. */
static const char *const separators[] = {",", "_", "'", ".", " ", "\u00a0", "\u2009", "\u202f"};
/* Between the ends: hyphen, GenBank's two stops, and the en dash that word processors put in. */
static const char *const dashes[] = {"-", "..", "\u2013"};

/* The text after the first of the marks that it starts with, or NULL. */
static const char *past_mark(const char *text, const char *const *marks, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!strncmp(text, marks[i], strlen(marks[i])))
            return text + strlen(marks[i]);
    return NULL;
}

/* A comma may stand between any digits, as in samtools. Others need a group of three, so "1.5" is refused. */
static const char *past_separator(const char *text) {
    const char *group = past_mark(text, separators, COUNT_OF(separators));
    size_t digits = group ? strspn(group, "0123456789") : 0;
    return digits == 3 || (digits && *text == ',') ? group : text;
}

static const char *past_white(const char *text) {
    return text + strspn(text, WHITE_SPACE);
}

/* Leaves *value alone if there is no number. NULL if it is too large. */
static const char *take_number(const char *text, uint64_t *value) {
    text = past_white(text);
    for (uint64_t number = 0; is_digit(*text); text = past_separator(text + 1)) {
        uint64_t digit = (uint64_t)(*text - '0');
        if (number > (LARGEST_NUMBER - digit) / 10)
            return NULL;
        *value = number = number * 10 + digit;
    }
    return past_white(text);
}

bool region_read_number(const char *text, uint64_t *number) {
    const char *rest = is_digit(*text) ? take_number(text, number) : NULL;
    return rest && !*rest;
}

/* NULL, or what is wrong with the range. */
static const char *parse_range(const char *text, rlcst_region *region) {
    uint64_t first = 1, last = RLCST_NONE;
    text = take_number(text, &first);
    const char *second = text ? past_mark(text, dashes, COUNT_OF(dashes)) : NULL;
    if (second)
        text = take_number(second, &last);
    if (!text)
        return "a number is too large";
    if (*text)
        return "the range is not of the form FIRST-LAST";
    if (first == 0)
        return "positions count from 1";
    if (last < first)
        return "the range ends before it starts";
    region->start = first - 1;
    region->end = last;
    return NULL;
}

bool region_has_range(const char *text) {
    uint64_t first;
    const char *colon = strrchr(text, ':'), *rest = colon ? take_number(colon + 1, &first) : NULL;
    return rest && past_mark(rest, dashes, COUNT_OF(dashes));
}

/* The record called by `length` bytes, which braces may enclose. */
static uint64_t find_record(const name_table *names, const char *name, size_t length) {
    uint64_t braced = length >= 2 && name[0] == '{' && name[length - 1] == '}'
                          ? name_table_find(names, name + 1, length - 2)
                          : RLCST_NONE;
    return braced != RLCST_NONE ? braced : name_table_find(names, name, length);
}

static const char no_record[] = "the index has no record of that name";

static const char *choose_reading(const name_table *names, const char *text, rlcst_region *region) {
    text = past_white(text);
    size_t length = strlen(text);
    while (length && is_white(text[length - 1]))
        length--;
    rlcst_region whole = {find_record(names, text, length), 0, RLCST_NONE};
    const char *colon = strrchr(text, ':');
    rlcst_region part = {colon ? find_record(names, text, (size_t)(colon - text)) : RLCST_NONE, 0, 0};
    const char *fault = colon && part.record != RLCST_NONE ? parse_range(colon + 1, &part) : no_record;
    if (whole.record != RLCST_NONE && !fault)
        return "it is both a record and a part of another; write {NAME} or {NAME}:FIRST-LAST";
    if (whole.record == RLCST_NONE && fault)
        return fault;
    *region = fault ? whole : part;
    return NULL;
}

/* Where files share a name, it has a prefix in the index. A "prefix#name" for a region, or NULL. This is only
 * a hint, so it tries the prefixes of a few records from all over the index, and its cost does not grow with
 * it. */
static const char *find_prefixed(const name_table *names, const char *text) {
    enum { MOST_TRIED = 64 };
    text = past_white(text);
    size_t length = strcspn(text, ":" WHITE_SPACE);
    for (uint64_t record = 0; record < names->count; record += divide_up(names->count, MOST_TRIED)) {
        const char *name = name_table_get(names, record), *mark = strrchr(name, '#');
        char guess[2 * NAME_SHOWN];
        size_t prefix = mark ? (size_t)(mark - name) + 1 : 0;
        if (!prefix || prefix + length > sizeof guess)
            continue;
        memcpy(guess, name, prefix);
        memcpy(guess + prefix, text, length);
        uint64_t found = name_table_find(names, guess, prefix + length);
        if (found != RLCST_NONE)
            return name_table_get(names, found);
    }
    return NULL;
}

rlcst_status region_parse(const name_table *names, const char *text, rlcst_region *region,
                          rlcst_error *error) {
    const char *fault = choose_reading(names, text, region);
    const char *meant = fault == no_record ? find_prefixed(names, text) : NULL;
    if (meant)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "region '%.*s': %s; did you mean '%.*s'?", 2 * NAME_SHOWN,
                    text, fault, 2 * NAME_SHOWN, meant);
    return fault ? FAIL(error, RLCST_ERROR_ARGUMENT, "region '%.*s': %s", 2 * NAME_SHOWN, text, fault)
                 : RLCST_OK;
}
