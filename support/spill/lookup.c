#include "support/spill/lookup.h"

#include "support/spill/item.h"
#include "support/spill/store.h"

enum {
    LOOKAHEAD = 48,
    SYSTEM_CALL_BYTES = 4096, /* a read of its own for one item costs as much as copying so many bytes */
    LEAST_WINDOW_SHIFT = 16,
};

typedef enum action { GATHER, RAISE, RAISE_WIDE, ADD } action;

typedef struct lookup {
    const spill_list *list;
    const uint64_t *numbers;
    size_t count;
    uint8_t *items;
    const uint64_t *values;
} lookup;

static ALWAYS_INLINE void apply(const lookup *all, action what, size_t i, uint8_t *item, size_t size) {
    if (what == GATHER) {
        item_copy(all->items + i * size, item, size);
        return;
    }
    if (what == RAISE_WIDE) {
        uint64_t *word = (uint64_t *)(void *)item, old = __atomic_load_n(word, __ATOMIC_RELAXED);
        while (old < all->values[i] && !__atomic_compare_exchange_n(word, &old, all->values[i], true,
                                                                    __ATOMIC_RELAXED, __ATOMIC_RELAXED))
            continue;
        return;
    }
    uint32_t *word = (uint32_t *)(void *)item, old = __atomic_load_n(word, __ATOMIC_RELAXED), changed;
    do
        changed = (uint32_t)(what == RAISE ? max_u64(old, all->values[i])
                                           : min_u64((uint64_t)old + all->values[i], UINT32_MAX));
    while (changed != old &&
           !__atomic_compare_exchange_n(word, &old, changed, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED));
}

/* Deals with the items that are in memory, and lists the others in `missing`. Without that, it stops at the
 * first other one. Returns how many there are. */
static ALWAYS_INLINE size_t visit_memory(const lookup *shared, action what, size_t size, size_t *done,
                                         uint32_t *missing) {
    const lookup own = *shared, *all = &own;
    const spill_chain *chain = all->list->chain;
    const spill_block *blocks = chain->blocks;
    const uint64_t *numbers = all->numbers;
    unsigned shift = chain->store->shift;
    size_t mask = low_mask(shift), count = all->count, missed = 0, i = *done;
    for (; i < count; i++) {
        uint64_t ahead = numbers[min_u64(i + LOOKAHEAD, count - 1)] * size, offset = numbers[i] * size;
        const uint8_t *later = blocks[ahead >> shift].bytes;
        if (later) {
            __builtin_prefetch(later + (ahead & mask));
            if (size & (size - 1))
                __builtin_prefetch(later + ((ahead + size - 1) & mask));
        }
        uint8_t *bytes = blocks[offset >> shift].bytes;
        if (LIKELY(bytes && (offset & mask) + size <= mask + 1))
            apply(all, what, i, bytes + (offset & mask), size);
        else if (bytes && blocks[(offset >> shift) + 1].bytes)
            store_copy(chain, offset, size, all->items + i * size, false);
        else if (missing)
            missing[missed++] = (uint32_t)i;
        else
            break;
    }
    *done = i;
    return missed;
}

/* Deals with items that all start in one window, through a copy of the bytes between them. */
static bool visit_window(const lookup *all, action what, const uint32_t *which, size_t count, uint8_t *copy) {
    const spill_chain *chain = all->list->chain;
    size_t size = all->list->item_size;
    uint64_t low = UINT64_MAX, high = 0;
    for (size_t i = 0; i < count; i++) {
        low = min_u64(low, all->numbers[which[i]]);
        high = max_u64(high, all->numbers[which[i]]);
    }
    bool singly = count * SYSTEM_CALL_BYTES < (high - low) * size, ok = true;
    for (size_t first = 0, end; ok && first < count; first = end) {
        end = singly ? first + 1 : count;
        if (singly)
            low = high = all->numbers[which[first]];
        ok = store_copy(chain, low * size, (high - low + 1) * size, copy, false);
        for (size_t i = first; ok && i < end; i++)
            apply(all, what, which[i], copy + (all->numbers[which[i]] - low) * size, size);
        ok = ok && (what == GATHER || store_copy(chain, low * size, (high - low + 1) * size, copy, true));
    }
    return ok;
}

static ALWAYS_INLINE bool visit_disk(const lookup *all, action what, size_t done) {
    job *work = all->list->work;
    spill_store *store = all->list->chain->store;
    size_t size = all->list->item_size, most = all->count - done;
    uint64_t last = 0;
    for (size_t i = done; i < all->count; i++)
        last = max_u64(last, all->numbers[i] * size);
    unsigned shift = (unsigned)max_u64(LEAST_WINDOW_SHIFT, bit_width(last) / 2 + 2);
    size_t windows = (last >> shift) + 1;
    uint32_t *missing = budget_array(work, 2 * most + windows + 1, sizeof *missing);
    uint8_t *copy = missing ? budget_array(work, ((size_t)1 << shift) + size, 1) : NULL;
    bool ok = copy;
    if (ok) {
        uint32_t *ordered = missing + most, *next = ordered + most;
        /* A change goes through a copy, so no other thread may be at the list meanwhile. */
        (what == GATHER ? pthread_rwlock_rdlock : pthread_rwlock_wrlock)(&store->moving);
        size_t missed = visit_memory(all, what, size, &done, missing);
        for (size_t i = 0; i < missed; i++)
            next[(all->numbers[missing[i]] * size >> shift) + 1]++;
        for (size_t window = 0; window < windows; window++)
            next[window + 1] += next[window];
        for (size_t i = 0; i < missed; i++)
            ordered[next[all->numbers[missing[i]] * size >> shift]++] = missing[i];
        for (size_t window = 0, first = 0; ok && window < windows; first = next[window++])
            ok =
                next[window] == first || visit_window(all, what, ordered + first, next[window] - first, copy);
        pthread_rwlock_unlock(&store->moving);
    }
    budget_free(work, missing);
    budget_free(work, copy);
    return ok;
}

static ALWAYS_INLINE bool visit(const lookup *all, action what) {
    assert(all->count <= UINT32_MAX &&
           (what == GATHER || all->list->item_size == (what == RAISE_WIDE ? 8 : 4)));
    if (all->count == 0)
        return true;
    pthread_rwlock_t *moving = &all->list->chain->store->moving;
    size_t done = 0;
    pthread_rwlock_rdlock(moving);
    if (all->list->item_size == sizeof(uint32_t))
        visit_memory(all, what, sizeof(uint32_t), &done, NULL);
    else if (all->list->item_size == sizeof(uint64_t))
        visit_memory(all, what, sizeof(uint64_t), &done, NULL);
    else
        visit_memory(all, what, all->list->item_size, &done, NULL);
    pthread_rwlock_unlock(moving);
    return done == all->count || visit_disk(all, what, done);
}

bool spill_gather(const spill_list *list, const uint64_t *numbers, size_t count, void *items) {
    return visit(&(lookup){list, numbers, count, items, NULL}, GATHER);
}

bool spill_raise(const spill_list *list, const uint64_t *numbers, const uint64_t *values, size_t count) {
    lookup all = {list, numbers, count, NULL, values};
    return list->item_size == sizeof(uint32_t) ? visit(&all, RAISE) : visit(&all, RAISE_WIDE);
}

bool spill_add(const spill_list *list, const uint64_t *numbers, const uint64_t *values, size_t count) {
    return visit(&(lookup){list, numbers, count, NULL, values}, ADD);
}
