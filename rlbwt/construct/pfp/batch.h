/* Segments that wait to be cut into phrases, each followed by a zero for its terminator. Letters may be
 * zero too, so only the list of ends tells the two apart. */
#ifndef RLBWT_CONSTRUCT_PFP_BATCH_H
#define RLBWT_CONSTRUCT_PFP_BATCH_H

#include "support/base/buffer.h"
#include "support/base/memory.h"

/* Starts zeroed but for `letter_size`. */
typedef struct pfp_batch {
    unsigned letter_size;
    buffer symbols;
    uint64_t *ends; /* the positions of the terminators */
    size_t segments, capacity;
} pfp_batch;

/* Both are false if there is no memory. */
static inline bool pfp_batch_add(pfp_batch *text, const uint8_t *letters, size_t length) {
    buffer_append(&text->symbols, letters, length);
    return !text->symbols.failed;
}

static inline bool pfp_batch_terminate(pfp_batch *text) {
    if (!MEMORY_RESERVE(text->ends, text->capacity, text->segments + 1) ||
        !buffer_extend(&text->symbols, text->letter_size))
        return false;
    text->ends[text->segments++] = text->symbols.size - text->letter_size;
    return true;
}

static inline uint64_t pfp_batch_start(const pfp_batch *text, size_t segment) {
    return segment ? text->ends[segment - 1] + text->letter_size : 0;
}

static inline void pfp_batch_free(pfp_batch *text) {
    buffer_free(&text->symbols);
    free(text->ends);
    *text = (pfp_batch){.letter_size = text->letter_size};
}

#endif
