/* Each chunk of the list is ordered in place by the key's highest bits, which name a bucket. Then groups of
 * neighbouring buckets are collected from all chunks and sorted in the processor's cache. A bucket that is
 * too large for that is sorted as a list of its own, by the remaining bits. */
#include "support/spill/sort.h"

enum {
    MAX_DIGIT_BITS = 11,
    GROUP_BYTES = 128 << 10, /* what is best sorted at once */
    LEAST_CHUNK_BYTES = 1 << 16,
    MOST_CHUNK_BYTES = 8 << 20, /* unless the list is huge */
    LEAST_PIECE_BYTES = 2048,   /* of one bucket in one chunk, on average: less is not worth a read */
};

typedef struct sorter {
    spill_list *from, *to;
    item_field key, digit; /* `digit` is the bucket */
    size_t item_size, chunk_bytes, chunks, buckets;
    size_t chunk_items; /* the most that a chunk has */
    unsigned threads;
    uint32_t *starts; /* for each chunk, where each bucket starts in it, and then its end */
    uint8_t *scratch; /* two chunks for each worker */
    size_t *groups;   /* the first bucket of each group of this run, and then their end */
    size_t turn;
} sorter;

/* Orders items by one digit. next[d] ends up where digit d ends. */
static ALWAYS_INLINE void distribute_sized(const uint8_t *from, uint8_t *to, size_t count, size_t size,
                                           item_field digit, uint32_t *next) {
    memset(next, 0, sizeof *next << digit.width);
    const uint8_t *end = from + count * size;
    for (const uint8_t *item = from; item < end; item += size)
        next[item_get(item, digit)]++;
    for (uint32_t value = 0, before = 0; value <= low_mask(digit.width); value++) {
        before += next[value];
        next[value] = before - next[value];
    }
    for (const uint8_t *item = from; item < end; item += size)
        item_copy(to + next[item_get(item, digit)]++ * size, item, size);
}

/* Most lists have one of a few sizes of item, and those get code of their own. */
static void distribute(const uint8_t *from, uint8_t *to, size_t count, size_t size, item_field digit,
                       uint32_t *next) {
    if (size == 8)
        distribute_sized(from, to, count, 8, digit, next);
    else if (size == 12)
        distribute_sized(from, to, count, 12, digit, next);
    else if (size == 16)
        distribute_sized(from, to, count, 16, digit, next);
    else
        distribute_sized(from, to, count, size, digit, next);
}

/* The result is in whichever array is returned. */
static uint8_t *sort_in_memory(uint8_t *items, uint8_t *spare, size_t count, size_t size, item_field key) {
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= item_get(items + i * size, key) ^ item_get(items, key);
    unsigned bits = bit_width(differing);
    for (unsigned done = 0; done < bits;) {
        uint64_t passes = divide_up(bits - done, min_u64(MAX_DIGIT_BITS, bit_width(count | 15)));
        item_field digit = {key.offset + done, (unsigned)divide_up(bits - done, passes)};
        uint32_t next[1 << MAX_DIGIT_BITS];
        distribute(items, spare, count, size, digit, next);
        uint8_t *sorted = spare;
        spare = items;
        items = sorted;
        done += digit.width;
    }
    return items;
}

/* Chunks follow the list's blocks, so that those are freed one after the other as the buckets are taken. An
 * item that lies in two chunks goes to the later one, which gives up its first items early. */
static uint64_t chunk_start(const sorter *all, size_t chunk) {
    return min_u64(chunk * all->chunk_bytes / all->item_size, all->from->count);
}

static uint32_t *starts_of(const sorter *all, size_t chunk) {
    return all->starts + chunk * (all->buckets + 1);
}

/* Half 0 or 1 of a worker's scratch space. A word follows each, which loading a key may touch. */
static uint8_t *scratch_of(const sorter *all, unsigned worker, unsigned half) {
    return all->scratch + (2 * worker + half) * (all->chunk_items * all->item_size + sizeof(uint64_t));
}

static bool order_chunk(void *context, size_t chunk, unsigned worker) {
    const sorter *all = context;
    uint64_t first = chunk_start(all, chunk), count = chunk_start(all, chunk + 1) - first;
    uint8_t *items = scratch_of(all, worker, 0), *ordered = scratch_of(all, worker, 1);
    if (!spill_read(all->from, first, count, items))
        return false;
    if (all->chunks == 1)
        ordered = sort_in_memory(items, ordered, count, all->item_size, all->key);
    else
        distribute(items, ordered, count, all->item_size, all->digit, starts_of(all, chunk) + 1);
    return spill_write(all->from, first, count, ordered);
}

/* Takes a chunk's items of the buckets [first, end), and adds their number to `count`. */
static bool take_piece(const sorter *all, size_t chunk, size_t first, size_t end, uint8_t *items,
                       size_t *count) {
    const uint32_t *starts = starts_of(all, chunk);
    *count += starts[end] - starts[first];
    return spill_take(all->from, chunk_start(all, chunk) + starts[first], starts[end] - starts[first], items);
}

static bool sort_group(void *context, size_t group, unsigned worker) {
    sorter *all = context;
    uint8_t *items = scratch_of(all, worker, 0);
    size_t count = 0;
    for (size_t chunk = 0; chunk < all->chunks; chunk++)
        if (!take_piece(all, chunk, all->groups[group], all->groups[group + 1],
                        items + count * all->item_size, &count))
            return false;
    items = sort_in_memory(items, scratch_of(all, worker, 1), count, all->item_size, all->key);
    return spill_append_in_turn(all->to, &all->turn, group, items, count);
}

static bool sort_groups(sorter *all, size_t count) {
    all->turn = 0;
    return job_each(all->from->work, all->threads, count, sort_group, all);
}

static bool allocate_scratch(sorter *all) {
    all->scratch =
        budget_array(all->from->work, 2 * all->threads, all->chunk_items * all->item_size + sizeof(uint64_t));
    return all->scratch;
}

/* The recursion ends with the key's bits. Its scratch space takes the place of ours. */
static bool sort_large_bucket(sorter *all, size_t bucket) { /* NOLINT(misc-no-recursion) */
    spill_list own = spill_make(all->from->work, all->item_size);
    bool ok = true;
    for (size_t chunk = 0; ok && chunk < all->chunks; chunk++) {
        size_t count = 0;
        ok = take_piece(all, chunk, bucket, bucket + 1, all->scratch, &count) &&
             spill_append(&own, all->scratch, count);
    }
    budget_free(own.work, all->scratch);
    all->scratch = NULL;
    ok = ok && spill_sort(&own, (item_field){all->key.offset, all->key.width - all->digit.width}) &&
         allocate_scratch(all);
    for (uint64_t first = 0, count; ok && first < own.count; first += count) {
        count = min_u64(all->chunk_items, own.count - first);
        ok = spill_take(&own, first, count, all->scratch) && spill_append(all->to, all->scratch, count);
    }
    spill_free(&own);
    return ok;
}

static bool sort_buckets(sorter *all) { /* NOLINT(misc-no-recursion) */
    size_t groups[(1 << MAX_DIGIT_BITS) + 1] = {0}, count = 0;
    uint64_t filled = 0, enough = min_u64(all->chunk_items, GROUP_BYTES / all->item_size);
    all->groups = groups;
    for (size_t bucket = 0; bucket < all->buckets; bucket++) {
        uint64_t items = 0;
        for (size_t chunk = 0; chunk < all->chunks; chunk++)
            items += starts_of(all, chunk)[bucket + 1] - starts_of(all, chunk)[bucket];
        if (filled > 0 && filled + items > enough) {
            groups[++count] = bucket;
            filled = 0;
        }
        filled += items;
        if (items > all->chunk_items) {
            if (!sort_groups(all, count) || !sort_large_bucket(all, bucket))
                return false;
            groups[0] = bucket + 1;
            filled = count = 0;
        }
    }
    groups[++count] = all->buckets;
    return sort_groups(all, count);
}

/* Chunks are small enough to keep all threads busy, and grow with a huge list so that two passes suffice. The
 * scratch space takes at most half of the room, and the table of starts an eighth. */
static void plan(sorter *all) {
    const job *work = all->from->work;
    uint64_t bytes = all->from->count * all->item_size, room = budget_room(work);
    all->threads = budget_threads(work, 16 * GROUP_BYTES);
    uint64_t wanted =
        max_u64(min_u64(bytes / 8 / all->threads, MOST_CHUNK_BYTES), bytes >> (MAX_DIGIT_BITS - 3));
    wanted = min_u64(max_u64(wanted, 4 * GROUP_BYTES), min_u64(room / 4 / all->threads, INT32_MAX));
    all->chunk_bytes = (size_t)1 << highest_bit(max_u64(wanted, LEAST_CHUNK_BYTES));
    all->chunk_items = min_u64(divide_up(all->chunk_bytes, all->item_size), all->from->count);
    all->chunks = divide_up(bytes, all->chunk_bytes);
    all->threads = (unsigned)min_u64(all->threads, all->chunks);
    uint64_t buckets =
        min_u64(all->chunk_bytes / LEAST_PIECE_BYTES, room / 8 / sizeof(uint32_t) / all->chunks);
    buckets = min_u64(buckets, 8 * bytes / GROUP_BYTES);
    unsigned bits = (unsigned)min_u64(min_u64(highest_bit(buckets | 16), MAX_DIGIT_BITS), all->key.width);
    all->digit = (item_field){all->key.offset + all->key.width - bits, bits};
    all->buckets = (size_t)1 << bits;
}

bool spill_sort(spill_list *list, item_field key) { /* NOLINT(misc-no-recursion) */
    assert(key.width <= BITS_MAX_WIDTH && key.offset + key.width <= 8 * list->item_size);
    if (list->count < 2 || key.width == 0)
        return true;
    spill_list sorted = spill_make(list->work, list->item_size);
    sorted.rank = list->rank;
    sorter all = {list, &sorted, key, .item_size = list->item_size};
    plan(&all);
    all.starts = budget_array(list->work, all.chunks * (all.buckets + 1), sizeof *all.starts);
    bool ok = all.starts && allocate_scratch(&all) &&
              job_each(list->work, all.threads, all.chunks, order_chunk, &all);
    if (ok && all.chunks > 1) {
        ok = sort_buckets(&all);
        spill_free(list);
        *list = sorted;
    }
    budget_free(list->work, all.starts);
    budget_free(list->work, all.scratch);
    return ok;
}
