/* The limits of the format and of the builder. Each is checked in one place, which is named here. A job
 * carries them, so that a test can lower one until a small input reaches it. */
#ifndef SUPPORT_BASE_BUILD_LIMITS_H
#define SUPPORT_BASE_BUILD_LIMITS_H

#include <stdint.h>

/* Positions and their differences then fit in 48 bits with room to spare. */
#define MAX_SYMBOLS ((uint64_t)1 << 46)

typedef struct build_limits {
    uint64_t symbols; /* of the text; cst/build/builder.c */
    uint64_t phrases; /* distinct ones, past which a text is sorted whole; rlbwt/construct/pfp/parser.c */
    uint64_t narrow_offset; /* past which an offset takes 64 bits; rlbwt/construct/sort/offsets.h */
    uint64_t array_bytes;   /* of an array's nodes, as an address has up to 39 bits; grammar/array/roots.c */
    uint64_t array_height;  /* the nodes on a path, which a cursor must hold; grammar/array/roots.c */
    uint64_t least_word_size; /* the bytes of a number in a list; a test raises it to try wide ones */
} build_limits;

enum { ARRAY_MAX_HEIGHT = 60 };

#define BUILD_LIMITS_INIT                                                                                    \
    { MAX_SYMBOLS, UINT32_MAX - 1, UINT32_MAX, (uint64_t)1 << 39, ARRAY_MAX_HEIGHT, 4 }

#endif
