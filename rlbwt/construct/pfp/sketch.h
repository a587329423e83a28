/* An estimate, to within a few percent, of a dictionary that is too large to hold. Each bucket keeps the
 * least hash that fell into it, which tells how many distinct phrases did, and that phrase's length, which is
 * a fair sample of theirs. */
#ifndef RLBWT_CONSTRUCT_PFP_SKETCH_H
#define RLBWT_CONSTRUCT_PFP_SKETCH_H

#include "support/base/bits.h"

enum { PFP_SKETCH_BUCKETS = 1024 };

/* Starts zeroed. */
typedef struct pfp_sketch {
    struct {
        uint64_t inverted_hash, symbols;
    } buckets[PFP_SKETCH_BUCKETS];
    uint64_t unhashed; /* letters of phrases that were too long to wait for, all taken to be distinct */
} pfp_sketch;

static inline void pfp_sketch_add(pfp_sketch *sketch, uint32_t hash, uint64_t length) {
    uint64_t mixed = mix_u64(hash ^ length << 32), bucket = mixed % PFP_SKETCH_BUCKETS;
    if (~mixed > sketch->buckets[bucket].inverted_hash) {
        sketch->buckets[bucket].inverted_hash = ~mixed;
        sketch->buckets[bucket].symbols = length + 1;
    }
}

/* The least of k hashes averages 1 / (k + 1) of their range. */
static inline uint64_t pfp_sketch_phrases(const pfp_sketch *sketch) {
    double sum = 0;
    for (size_t i = 0; i < PFP_SKETCH_BUCKETS; i++)
        sum += (double)~sketch->buckets[i].inverted_hash / (double)UINT64_MAX;
    return (uint64_t)((double)(PFP_SKETCH_BUCKETS * PFP_SKETCH_BUCKETS) / sum);
}

/* The letters of the distinct phrases, and a terminator for each. */
static inline uint64_t pfp_sketch_symbols(const pfp_sketch *sketch) {
    uint64_t sum = 0;
    for (size_t i = 0; i < PFP_SKETCH_BUCKETS; i++)
        sum += sketch->buckets[i].symbols;
    return sketch->unhashed +
           (uint64_t)((double)sum / (double)PFP_SKETCH_BUCKETS * (double)pfp_sketch_phrases(sketch));
}

#endif
