#include "support/spill/store.h"

#include "support/base/bits.h"
#include "support/base/memory.h"
#include "support/base/system.h"
#include "support/spill/file.h"

#include <limits.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LEAST_SHIFT = 16, HUGE_PAGE_SHIFT = 21 };

/* A block is a small share of the budget, as every list has a partly filled one. It is a huge page where
 * that is small enough, and larger only to stay below the system's limit on the number of mappings. */
static unsigned block_shift(uint64_t budget) {
    unsigned bits = highest_bit(min_u64(budget, (uint64_t)1 << 42) | 1 << 24);
    return (unsigned)max_u64(min_u64(max_u64(bits - 8, LEAST_SHIFT), HUGE_PAGE_SHIFT), bits - 15);
}

static size_t block_size(const spill_store *store) {
    return (size_t)1 << store->shift;
}

/* ---- Memory and slots ---- */

static uint8_t *take_spare(spill_store *store) {
    uint8_t *bytes = store->spare;
    memcpy((void *)&store->spare, bytes, sizeof store->spare);
    store->spare_count--;
    return bytes;
}

/* A list's first block gets small pages, so that a short list touches little memory. */
static uint8_t *map_block(spill_store *store, bool first) {
    if (store->spare_count > 0)
        return take_spare(store);
    uint8_t *bytes = memory_map(block_size(store), store->shift >= HUGE_PAGE_SHIFT && !first);
    store->mapped += bytes != NULL;
    return bytes;
}

static void unmap_spare(spill_store *store) {
    munmap(take_spare(store), block_size(store));
    store->mapped--;
}

static bool take_slot(spill_store *store, uint32_t *slot) {
    if (store->file < 0 && (store->file = spill_file_open(store->work)) < 0)
        return false;
    /* The list of free slots has room for all, so that releasing one cannot fail. */
    if (!MEMORY_RESERVE(store->free_slots, store->free_capacity, store->slot_count + 1))
        return job_fail_memory(store->work);
    *slot = store->free_count > 0 ? store->free_slots[--store->free_count] : (uint32_t)store->slot_count++;
    return true;
}

static void release_slot(spill_store *store, spill_block *block) {
    if (block->slot != NO_SLOT)
        store->free_slots[store->free_count++] = block->slot;
    block->slot = NO_SLOT;
}

static void release_memory(spill_chain *chain, spill_block *block) {
    spill_store *store = chain->store;
    if (!block->bytes)
        return;
    memcpy(block->bytes, (const void *)&store->spare, sizeof store->spare);
    store->spare = block->bytes;
    store->spare_count++;
    block->bytes = NULL;
    chain->resident--;
}

static bool copy_slot(const spill_store *store, uint32_t slot, size_t offset, size_t size, void *bytes,
                      bool writing) {
    return spill_file_copy(store->work, store->file, ((uint64_t)slot << store->shift) + offset, size, bytes,
                           writing);
}

/* ---- Moving blocks ---- */

/* The job's bytes if so many more blocks were in use. */
static uint64_t bytes_with(const spill_store *store, uint64_t blocks) {
    return store->work->held + ((store->mapped - store->spare_count + blocks) << store->shift);
}

static bool has_room(const spill_store *store, uint64_t blocks) {
    return bytes_with(store, blocks) <= job_budget(store->work);
}

/* The oldest list of the lowest rank below `rank` that has a block in memory, or NULL. */
static spill_chain *find_victim(const spill_store *store, int rank) {
    spill_chain *victim = NULL;
    for (spill_chain *chain = store->chains; chain; chain = chain->next)
        if (chain->resident > 0 && chain->rank < (victim ? victim->rank : rank))
            victim = chain;
    return victim;
}

static bool evict(spill_chain *chain, spill_block *block) {
    spill_store *store = chain->store;
    pthread_rwlock_wrlock(&store->moving);
    bool ok = take_slot(store, &block->slot) &&
              copy_slot(store, block->slot, 0, block_size(store), block->bytes, true);
    if (ok)
        release_memory(chain, block);
    pthread_rwlock_unlock(&store->moving);
    return ok;
}

/* Tries to make room for so many blocks at the cost of lists below `rank`. Their last blocks go first, as a
 * scan will come to those last. */
static bool make_room(spill_store *store, uint64_t blocks, int rank) {
    for (spill_chain *victim; !has_room(store, blocks) && (victim = find_victim(store, rank));)
        for (size_t i = victim->count; i-- > 0 && !has_room(store, blocks);)
            if (victim->blocks[i].bytes && !evict(victim, &victim->blocks[i]))
                return false;
    return true;
}

bool store_keep_budget(job *work) {
    pthread_mutex_lock(&work->store_lock);
    spill_store *store = work->store;
    bool ok = !store || make_room(store, 0, INT_MAX);
    if (store)
        store->peak = max_u64(store->peak, min_u64(bytes_with(store, 0), job_budget(work)));
    while (store && store->spare_count > 0 && bytes_with(store, store->spare_count) > store->peak)
        unmap_spare(store);
    pthread_mutex_unlock(&work->store_lock);
    return ok;
}

/* Memory for a block of this chain, or NULL if it is to be on disk. */
static bool find_memory(spill_chain *chain, size_t number, uint8_t **bytes) {
    bool ok = make_room(chain->store, 1, chain->rank);
    *bytes = ok && has_room(chain->store, 1) ? map_block(chain->store, number == 0) : NULL;
    chain->resident += *bytes != NULL;
    chain->store->peak = max_u64(chain->store->peak, *bytes ? bytes_with(chain->store, 0) : 0);
    return ok;
}

static bool load_blocks(spill_chain *chain) {
    spill_store *store = chain->store;
    bool ok = true;
    for (size_t i = 0; ok && i < chain->count; i++) {
        spill_block *block = &chain->blocks[i];
        if (block->slot == NO_SLOT || block->bytes)
            continue;
        uint8_t *bytes;
        ok = find_memory(chain, i, &bytes);
        if (!bytes)
            break;
        pthread_rwlock_wrlock(&store->moving);
        block->bytes = bytes;
        ok = copy_slot(store, block->slot, 0, block_size(store), bytes, false);
        release_slot(store, block);
        pthread_rwlock_unlock(&store->moving);
    }
    return ok;
}

bool store_set_rank(spill_chain *chain, int rank, bool load) {
    pthread_mutex_lock(&chain->store->work->store_lock);
    chain->rank = rank;
    bool ok = !load || load_blocks(chain);
    pthread_mutex_unlock(&chain->store->work->store_lock);
    return ok;
}

/* ---- Chains ---- */

static spill_store *open_store(job *work) {
    spill_store *store = memory_array(1, sizeof *store);
    if (!store)
        return NULL;
    *store = (spill_store){.work = work, .shift = block_shift(job_budget(work)), .file = -1};
    system_init_writers_lock(&store->moving);
    return store;
}

static void close_store(spill_store *store) {
    while (store->spare_count > 0)
        unmap_spare(store);
    if (store->file >= 0)
        close(store->file);
    pthread_rwlock_destroy(&store->moving);
    store->work->store = NULL;
    free(store->free_slots);
    free(store);
}

/* The link that points to `chain`, which is NULL for the end. */
static spill_chain **link_to(spill_store *store, const spill_chain *chain) {
    spill_chain **link = &store->chains;
    while (*link != chain)
        link = &(*link)->next;
    return link;
}

spill_chain *store_add_chain(job *work, int rank) {
    spill_chain *chain = memory_array(1, sizeof *chain);
    pthread_mutex_lock(&work->store_lock);
    bool ok = chain && (work->store || (work->store = open_store(work)));
    if (ok) {
        *chain = (spill_chain){.store = work->store, .rank = rank};
        *link_to(work->store, NULL) = chain;
    }
    pthread_mutex_unlock(&work->store_lock);
    if (ok)
        return chain;
    free(chain);
    job_fail_memory(work);
    return NULL;
}

void store_remove_chain(spill_chain *chain) {
    spill_store *store = chain->store;
    job *work = store->work;
    pthread_mutex_lock(&work->store_lock);
    for (size_t i = 0; i < chain->count; i++) {
        release_memory(chain, &chain->blocks[i]);
        release_slot(store, &chain->blocks[i]);
    }
    *link_to(store, chain) = chain->next;
    if (!store->chains)
        close_store(store);
    pthread_mutex_unlock(&work->store_lock);
    free(chain->blocks);
    free(chain);
}

static bool add_block(spill_chain *chain) {
    spill_store *store = chain->store;
    if (chain->count == chain->capacity) {
        pthread_rwlock_wrlock(&store->moving);
        bool grown = MEMORY_RESERVE(chain->blocks, chain->capacity, chain->count + 1);
        pthread_rwlock_unlock(&store->moving);
        if (!grown)
            return job_fail_memory(store->work);
    }
    spill_block block = {NULL, NO_SLOT, 0};
    if (!find_memory(chain, chain->count, &block.bytes) || (!block.bytes && !take_slot(store, &block.slot)))
        return false;
    chain->blocks[chain->count++] = block;
    return true;
}

bool store_grow(spill_chain *chain, uint64_t bytes) {
    pthread_mutex_lock(&chain->store->work->store_lock);
    bool ok = true;
    while (ok && chain->count << chain->store->shift < bytes)
        ok = add_block(chain);
    pthread_mutex_unlock(&chain->store->work->store_lock);
    return ok;
}

void store_discard(spill_chain *chain, uint64_t offset, uint64_t bytes) {
    spill_store *store = chain->store;
    size_t size = block_size(store);
    pthread_mutex_lock(&store->work->store_lock);
    for (uint64_t part; bytes > 0; offset += part, bytes -= part) {
        spill_block *block = &chain->blocks[offset >> store->shift];
        part = min_u64(bytes, size - offset % size);
        block->discarded += (uint32_t)part;
        if (block->discarded == size) {
            release_memory(chain, block);
            release_slot(store, block);
        }
    }
    pthread_mutex_unlock(&store->work->store_lock);
}

bool store_copy(const spill_chain *chain, uint64_t offset, size_t size, void *bytes, bool writing) {
    const spill_store *store = chain->store;
    for (uint8_t *at = bytes; size > 0;) {
        const spill_block *block = &chain->blocks[offset >> store->shift];
        size_t inside = offset & low_mask(store->shift), part = min_u64(size, block_size(store) - inside);
        assert(block->bytes || block->slot != NO_SLOT);
        if (block->bytes)
            memcpy(writing ? block->bytes + inside : at, writing ? at : block->bytes + inside, part);
        else if (!copy_slot(store, block->slot, inside, part, at, writing))
            return false;
        at += part;
        offset += part;
        size -= part;
    }
    return true;
}
