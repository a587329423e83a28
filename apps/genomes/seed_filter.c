/* Seeds first tile each window. Further rounds, at half the distance each, look to both sides of those that
 * are absent, and so close in on the error in them. */
#include "apps/genomes/seed_filter.h"

#include <rlcst/rlcst.h>

enum {
    SEED_SURPLUS = 3, /* letters beyond the length at which strings stop occurring by chance */
    ROUNDS = 3,
    SEEDS_AT_ONCE = 1024,
    WINDOWS_AT_ONCE = 48,
};

typedef struct seed {
    filtered_window *window;
    uint64_t start;
} seed;

typedef struct filter {
    const rlcst_index *index;
    uint64_t length, seed_length;
    seed seeds[SEEDS_AT_ONCE]; /* the absent ones of earlier rounds, and then those to be tried */
    size_t absent, count;
} filter;

static uint64_t last_start(const filter *own, const filtered_window *window) {
    return window->lmers - 1 + own->length - own->seed_length;
}

/* Any seed may be left out, which only rules out less. A start before the window has wrapped around. */
static void add_seed(filter *own, filtered_window *window, uint64_t start) {
    if (own->count < SEEDS_AT_ONCE && start <= last_start(own, window))
        own->seeds[own->count++] = (seed){window, start};
}

/* Keeps the new seeds that do not occur on one strand. */
static void try_strand(filter *own, bool reverse) {
    rlcst_pattern patterns[SEEDS_AT_ONCE];
    uint64_t counts[SEEDS_AT_ONCE];
    seed *seeds = own->seeds + own->absent;
    size_t count = own->count - own->absent;
    if (count == 0 || !seeds->window->strands[reverse])
        return;
    for (size_t i = 0; i < count; i++) {
        uint64_t start = reverse ? last_start(own, seeds[i].window) - seeds[i].start : seeds[i].start;
        patterns[i] = (rlcst_pattern){seeds[i].window->strands[reverse] + start, own->seed_length};
    }
    rlcst_count_batch(own->index, patterns, count, counts);
    own->count = own->absent;
    for (size_t i = 0; i < count; i++) {
        own->seeds[own->count] = seeds[i];
        own->count += counts[i] == 0;
    }
}

static void try_seeds(filter *own) {
    try_strand(own, false);
    try_strand(own, true);
    for (; own->absent < own->count; own->absent++) {
        seed gone = own->seeds[own->absent];
        uint64_t first = gone.start - min_u64(gone.start, own->length - own->seed_length);
        gone.window->possible &=
            ~lmer_set_of((unsigned)first, (unsigned)min_u64(gone.start, gone.window->lmers - 1));
    }
}

/* A window that may miss half its l-mers is seldom dismissed. */
static void tile_window(filter *own, filtered_window *window) {
    if (window->lmers == 0 || 2 * window->least <= window->lmers)
        return;
    for (uint64_t start = own->seed_length / 2; start <= last_start(own, window); start += own->seed_length)
        add_seed(own, window, start);
}

static void filter_group(filter *own, filtered_window *windows, size_t count) {
    own->absent = own->count = 0;
    for (filtered_window *window = windows; window < windows + count; window++)
        tile_window(own, window);
    try_seeds(own);
    for (unsigned round = 1; round < ROUNDS; round++) {
        for (const seed *gone = own->seeds; gone < own->seeds + own->absent; gone++) {
            if (lmer_set_size(gone->window->possible) < gone->window->least)
                continue;
            add_seed(own, gone->window, gone->start - (own->seed_length >> round));
            add_seed(own, gone->window, gone->start + (own->seed_length >> round));
        }
        try_seeds(own);
    }
}

void seed_filter(const rlcst_index *index, uint64_t length, filtered_window *windows, size_t count) {
    filter own = {index, length, bit_width(rlcst_run_count(index)) / 2 + SEED_SURPLUS, .count = 0};
    for (size_t first = 0; own.seed_length < length && first < count; first += WINDOWS_AT_ONCE)
        filter_group(&own, windows + first, min_u64(count - first, WINDOWS_AT_ONCE));
}
