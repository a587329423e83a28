#include "support/spill/list.h"

#include "support/spill/store.h"

void spill_free(spill_list *list) {
    if (list->chain)
        store_remove_chain(list->chain);
    list->chain = NULL;
    list->count = 0;
}

bool spill_extend(spill_list *list, uint64_t count) {
    if (count == 0)
        return true;
    if (!list->chain && !(list->chain = store_add_chain(list->work, list->rank)))
        return false;
    if (!store_grow(list->chain, (list->count + count) * list->item_size))
        return false;
    list->count += count;
    return true;
}

static bool copy(const spill_list *list, uint64_t first, size_t count, void *items, bool writing) {
    if (count == 0)
        return true;
    pthread_rwlock_t *moving = &list->chain->store->moving;
    pthread_rwlock_rdlock(moving);
    bool ok = store_copy(list->chain, first * list->item_size, count * list->item_size, items, writing);
    pthread_rwlock_unlock(moving);
    return ok;
}

bool spill_write(const spill_list *list, uint64_t first, size_t count, const void *items) {
    return copy(list, first, count, (void *)items, true);
}

bool spill_read(const spill_list *list, uint64_t first, size_t count, void *items) {
    return copy(list, first, count, items, false);
}

bool spill_append(spill_list *list, const void *items, size_t count) {
    return spill_extend(list, count) && spill_write(list, list->count - count, count, items);
}

bool spill_append_zeros(spill_list *list, uint64_t count) {
    size_t most = min_u64(count, divide_up(1 << 16, list->item_size));
    void *zeros = budget_array(list->work, most, list->item_size);
    bool ok = zeros;
    for (uint64_t done = 0; ok && done < count; done += most)
        ok = spill_append(list, zeros, min_u64(most, count - done));
    budget_free(list->work, zeros);
    return ok;
}

bool spill_append_in_turn(spill_list *list, size_t *turn, size_t task, const void *items, size_t count) {
    if (!job_wait_turn(list->work, turn, task))
        return false;
    uint64_t first = list->count;
    bool ok = spill_extend(list, count);
    job_pass_turn(list->work, turn);
    return ok && spill_write(list, first, count, items);
}

void spill_discard(const spill_list *list, uint64_t first, uint64_t count) {
    if (count > 0)
        store_discard(list->chain, first * list->item_size, count * list->item_size);
}

bool spill_take(const spill_list *list, uint64_t first, size_t count, void *items) {
    bool ok = spill_read(list, first, count, items);
    spill_discard(list, first, count);
    return ok;
}

bool spill_is_in_memory(const spill_list *list) {
    if (!list->chain)
        return true;
    pthread_mutex_lock(&list->work->store_lock);
    bool all = list->chain->resident == list->chain->count;
    pthread_mutex_unlock(&list->work->store_lock);
    return all;
}

bool spill_set_rank(spill_list *list, spill_rank rank) {
    list->rank = rank;
    return !list->chain || store_set_rank(list->chain, rank, rank == SPILL_LOOKED_UP);
}
