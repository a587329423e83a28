/* The buckets' borders are suffixes from a random sample, so their sizes are even on any text, however it
 * repeats. A suffix is placed by its key, and compared in full only with borders that have the same key. */
#include "rlbwt/construct/sort/buckets.h"

enum { DRAWS_A_BUCKET = 16, SLICES_A_THREAD = 2, BATCH = 512, LANES = 8, HINTS = 64 };

static size_t slice_count(const buckets *all) {
    return (size_t)all->threads * SLICES_A_THREAD;
}

static uint64_t members_in_word(const buckets *all, uint64_t word) {
    uint64_t bits = all->members.words[word & all->members.wrap], left = all->order->text.length - word * 64;
    return left < 64 ? bits & low_mask((unsigned)left) : bits;
}

/* Draws a position from each stride, and lists those that are members unless `drawn` is NULL. */
static size_t draw_members(const buckets *all, uint64_t stride, suffix *drawn) {
    size_t count = 0;
    for (uint64_t start = 0; start + stride <= all->order->text.length; start += stride) {
        uint64_t position = start + mix_u64(start) % stride;
        if (!(members_in_word(all, position / 64) >> position % 64 & 1))
            continue;
        if (drawn)
            drawn[count].position = position;
        count++;
    }
    return count;
}

static bool choose_borders(buckets *all, uint64_t size) {
    uint64_t stride = divide_up(size, DRAWS_A_BUCKET);
    size_t draws = draw_members(all, stride, NULL);
    all->count = max_u64(draws / DRAWS_A_BUCKET, 1);
    all->first_rows = budget_array(all->work, (all->count + 1) * (3 + slice_count(all)), sizeof(uint64_t));
    suffix *drawn = all->first_rows ? budget_array(all->work, 2 * draws, sizeof *drawn) : NULL;
    if (!drawn)
        return false;
    all->keys = all->first_rows + all->count + 1;
    all->positions = all->keys + all->count + 1;
    all->shares = all->positions + all->count + 1;
    draw_members(all, stride, drawn);
    sort_suffixes(all->order, drawn, drawn + draws, draws);
    for (size_t bucket = 1; bucket < all->count; bucket++) {
        all->positions[bucket] = drawn[bucket * draws / all->count].position;
        all->keys[bucket] = packed_text_key(&all->order->text, all->positions[bucket]);
    }
    all->keys[all->count] = UINT64_MAX;
    budget_free(all->work, drawn);
    return true;
}

static bool reaches_border(const buckets *all, suffix member, size_t bucket) {
    if (bucket == 0 || bucket == all->count)
        return bucket == 0;
    return member.key != all->keys[bucket]
               ? member.key > all->keys[bucket]
               : !suffix_is_less(all->order, member.position, all->positions[bucket], 0);
}

/* The first border in [first, end] that a suffix does not reach, or end + 1. In a tandem repeat that is
 * mostly the answer for the last suffix with its key, so that one is tried first. */
static size_t border_above(const buckets *all, suffix member, size_t hint) {
    size_t low = all->first, high = all->end + 1;
    for (size_t tries = 0; low < high; tries++) {
        size_t probe = tries < 2 ? hint + tries - 1 : low + (high - low) / 2;
        if (probe < low || probe >= high)
            continue;
        if (reaches_border(all, member, probe))
            low = probe + 1;
        else
            high = probe;
    }
    return low;
}

typedef struct batch {
    size_t count;
    suffix members[BATCH + 64];
    uint32_t buckets[BATCH + 64];
    size_t hints[HINTS];
} batch;

/* Takes members whose keys lie within the block's, from the words [*word, end) on. */
static void fill_batch(const buckets *all, batch *found, uint64_t *word, uint64_t end) {
    const packed_text text = all->order->text;
    uint64_t least = all->keys[all->first], range = all->keys[all->end] - least;
    size_t count = 0;
    for (; *word < end && count < BATCH; ++*word)
        for (uint64_t bits = members_in_word(all, *word), first = *word * 64; bits; bits &= bits - 1) {
            uint64_t position = first + lowest_bit(bits), key = packed_text_key(&text, position);
            found->members[count] = (suffix){key, position};
            count += key - least <= range;
        }
    found->count = count;
}

/* Several members take each step of the binary search together, so that no step waits for the one before.
 * Members that turn out to lie outside the block get the bucket `end`. */
static void find_buckets(const buckets *all, batch *found) {
    const uint64_t *keys = all->keys;
    size_t count = found->count;
    for (size_t i = 0; i < count; i += LANES) {
        const uint64_t *below[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            below[lane] = keys + all->first;
        for (size_t left = all->end - all->first, half; (half = left / 2) > 0; left -= half)
            for (size_t lane = 0; lane < LANES; lane++)
                below[lane] =
                    below[lane][half] <= found->members[i + lane].key ? below[lane] + half : below[lane];
        for (size_t lane = 0; lane < LANES; lane++)
            found->buckets[i + lane] = (uint32_t)(below[lane] - keys);
    }
    for (size_t i = 0; i < count; i++) {
        suffix member = found->members[i];
        if (LIKELY(member.key != keys[found->buckets[i]] && member.key != keys[all->end]))
            continue;
        size_t *hint = &found->hints[mix_u64(member.key) % HINTS];
        *hint = border_above(all, member, *hint);
        found->buckets[i] = (uint32_t)(*hint > all->first ? *hint - 1 : all->end);
    }
}

/* Counts a slice's members, or once there is a block, places them there. */
static bool scan_slice(void *context, size_t slice, unsigned worker) {
    (void)worker;
    const buckets *all = context;
    const offsets block = all->block;
    uint64_t words = divide_up(all->order->text.length, 64), *shares = all->shares + slice * all->count;
    uint64_t word = words * slice / slice_count(all), end = words * (slice + 1) / slice_count(all);
    size_t outside = all->end;
    batch found = {0};
    while (word < end && !all->work->stopped) {
        fill_batch(all, &found, &word, end);
        find_buckets(all, &found);
        for (size_t i = 0; i < found.count; i++) {
            if (UNLIKELY(found.buckets[i] == outside))
                continue;
            uint64_t place = shares[found.buckets[i]]++;
            if (block.memory.bytes)
                offsets_set(&block, place, found.members[i].position);
        }
    }
    return word == end;
}

bool buckets_divide(buckets *all, uint64_t size) {
    if (!choose_borders(all, size))
        return false;
    all->end = all->count;
    if (!job_each(all->work, all->threads, slice_count(all), scan_slice, all))
        return false;
    all->end = 0;
    for (size_t bucket = 0; bucket < all->count; bucket++) {
        uint64_t rows = 0;
        for (size_t slice = 0; slice < slice_count(all); slice++)
            rows += all->shares[slice * all->count + bucket];
        all->first_rows[bucket + 1] = all->first_rows[bucket] + rows;
        all->largest = max_u64(all->largest, rows);
    }
    return true;
}

bool buckets_collect(buckets *all, uint64_t most_rows) {
    assert(most_rows >= all->largest && all->end < all->count);
    if (!all->block.memory.bytes &&
        !offsets_create(&all->block, all->work, most_rows, all->order->text.length))
        return false;
    all->first = all->end;
    uint64_t place = 0;
    for (; all->end < all->count && all->first_rows[all->end + 1] - all->first_rows[all->first] <= most_rows;
         all->end++)
        for (size_t slice = 0; slice < slice_count(all); slice++) {
            uint64_t *share = &all->shares[slice * all->count + all->end];
            place += *share;
            *share = place - *share;
        }
    return job_each(all->work, all->threads, slice_count(all), scan_slice, all);
}

void buckets_free(buckets *all) {
    budget_free(all->work, all->first_rows);
    pages_free(&all->block.memory);
}
