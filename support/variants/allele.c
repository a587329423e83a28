#include "support/variants/allele.h"

#include "support/base/bits.h"
#include "support/io/letters.h"

#include <strings.h>

static bool same_letter(char one, char other) {
    return (one | CASE_BIT) == (other | CASE_BIT);
}

/* Whether one allele is the other with one stretch of letters left out. */
static bool is_indel(const char *ref, size_t ref_length, const char *alt, size_t alt_length) {
    size_t shorter = min_u64(ref_length, alt_length), prefix = 0, suffix = 0;
    while (prefix < shorter && same_letter(ref[prefix], alt[prefix]))
        prefix++;
    while (prefix + suffix < shorter &&
           same_letter(ref[ref_length - 1 - suffix], alt[alt_length - 1 - suffix]))
        suffix++;
    return ref_length != alt_length && prefix + suffix == shorter;
}

allele allele_describe(uint64_t position, uint64_t reach, const char *ref, const char *alt) {
    size_t ref_length = strlen(ref), length = 0;
    while (is_letter(alt[length]))
        length++;
    uint8_t first = (uint8_t)*ref;
    if (length && !alt[length])
        return (allele){position,       ref_length, (uint32_t)length,
                        ALLELE_LETTERS, first,      *ref == *alt && is_indel(ref, ref_length, alt, length)};
    if (!strcmp(alt, "*"))
        return (allele){position, ref_length, 1, ALLELE_STAR, first, false};
    if (!strcasecmp(alt, "<DEL>"))
        return (allele){position, reach, 0, ALLELE_DELETION, first, reach > 1};
    bool is_reference = !strcmp(alt, "<*>") || !strcasecmp(alt, "<NON_REF>");
    return (allele){position, reach, 0, is_reference ? ALLELE_REFERENCE : ALLELE_UNKNOWN, first, false};
}
