/* Any text as a region, among names that hold colons, digits and braces. What is accepted, written out in its
 * plain form, must parse to the same region. */
#include "support/sequence/region.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const known[] = {"a", "a:1", "a:1-2", "", ":", "{", "b}", "1,000"};

static bool reads_back(const name_table *names, rlcst_region region) {
    char plain[80];
    int size = snprintf(plain, sizeof plain, "{%s}:%" PRIu64 "-", known[region.record], region.start + 1);
    if (region.end != RLCST_NONE)
        snprintf(plain + size, sizeof plain - (size_t)size, "%" PRIu64, region.end);
    rlcst_region again;
    return region_parse(names, plain, &again, NULL) == RLCST_OK && !memcmp(&again, &region, sizeof region);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    name_table names = {0};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        name_table_add(&names, known[i], strlen(known[i]));
    char *text = strndup((const char *)data, size);
    rlcst_region region;
    rlcst_error error;
    if (text && region_parse(&names, text, &region, &error) == RLCST_OK &&
        !(region.record < COUNT_OF(known) && region.start < region.end && reads_back(&names, region)))
        abort();
    free(text);
    name_table_free(&names);
    return 0;
}
