/* Finding the windows at which prefix-free parsing cuts the text. The hash of a window is a sum of its 16-bit
 * words with fixed weights, so it needs no rolling and fills the lanes of a vector. */
#ifndef RLBWT_CONSTRUCT_PFP_TRIGGERS_H
#define RLBWT_CONSTRUCT_PFP_TRIGGERS_H

#include "support/base/bits.h"

enum { PFP_MAX_WINDOW = 10, PFP_TRIGGER_BLOCK = 2048 };

typedef struct pfp_triggers {
    uint16_t weights[PFP_MAX_WINDOW / 2];
    int16_t bound;          /* the hashes below this one, read as signed, are triggers */
    uint64_t letter_starts; /* a bit for each of 64 bytes at which a letter starts */
    bool avx2;
} pfp_triggers;

/* `window` is in bytes, even, and at most PFP_MAX_WINDOW. About one window in `spacing` is a trigger. */
pfp_triggers pfp_triggers_make(unsigned window, unsigned spacing, unsigned letter_size);

/* Looks at the windows that start at the first `count` bytes, at most PFP_TRIGGER_BLOCK. Lists where the
 * triggers start, and returns how many they are. Reads less than BUFFER_SLACK bytes past them. */
size_t pfp_triggers_find(const pfp_triggers *triggers, const uint8_t *letters, size_t count,
                         uint16_t *starts);

#endif
