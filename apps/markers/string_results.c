#include "apps/markers/string_results.h"

/* A result. Its shares follow it, then its letters, then their reverse complement, and padding to 8 bytes. */
typedef struct result_head {
    uint64_t length, count, k;
} result_head;

static char complement_of(char base) {
    static const char complements[256] = {['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A'};
    return complements[(uint8_t)base];
}

bool precedes_reverse_complement(const char *letters, size_t length) {
    for (size_t i = 0; 2 * i < length; i++) {
        char mirrored = complement_of(letters[length - 1 - i]);
        if (letters[i] != mirrored)
            return letters[i] < mirrored;
    }
    return false;
}

void string_results_put(buffer *results, const rlcst_frequent_string *string, size_t k) {
    size_t length = string->length;
    buffer_append(results, &(result_head){length, string->count, k}, sizeof(result_head));
    buffer_append(results, string->shares, string->count * sizeof *string->shares);
    buffer_append(results, string->letters, length);
    char *reverse = (char *)buffer_extend(results, length);
    for (size_t i = 0; reverse && i < length; i++)
        reverse[i] = complement_of(string->letters[length - 1 - i]);
    buffer_align(results, 8);
}

bool string_results_deliver(span results, rlcst_frequent_fn found, void *context) {
    while (results.at < results.size) {
        const result_head *head = span_take(&results, 1, sizeof *head);
        const rlcst_share *shares = span_take(&results, head->count, sizeof *shares);
        const char *forward = span_take(&results, 2, head->length), *reverse = forward + head->length;
        span_align(&results, 8);
        /* The second half of a palindrome has the k-mers of the first, on their other strand. */
        size_t last = head->length - head->k, end = memcmp(forward, reverse, head->length) ? last : last / 2;
        for (size_t at = 0; at <= end; at++) {
            const char *own = forward + at, *other = reverse + last - at;
            rlcst_frequent_string string = {memcmp(own, other, head->k) < 0 ? other : own, head->k, shares,
                                            head->count, at > 0};
            if (found(context, &string))
                return false;
        }
    }
    return true;
}
