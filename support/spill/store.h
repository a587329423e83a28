/* Where the blocks of a job's lists are: in memory, or in slots of one temporary file.
 *
 * Two locks guard this. The job's `store_lock` is held to add, move or release blocks. Whoever copies to or
 * from blocks holds `moving` for reading, and blocks move only while it is held for writing. */
#ifndef SUPPORT_SPILL_STORE_H
#define SUPPORT_SPILL_STORE_H

#include "support/base/job.h"

#define NO_SLOT UINT32_MAX

typedef struct spill_block {
    uint8_t *bytes;     /* NULL unless it is in memory */
    uint32_t slot;      /* NO_SLOT unless it is in the file */
    uint32_t discarded; /* bytes */
} spill_block;

/* The blocks of one list. */
typedef struct spill_chain {
    struct spill_store *store;
    struct spill_chain *next;
    spill_block *blocks;
    size_t count, capacity, resident;
    int rank;
} spill_chain;

typedef struct spill_store {
    job *work;
    unsigned shift; /* a block has 2^shift bytes */
    pthread_rwlock_t moving;
    spill_chain *chains; /* the oldest first */
    uint64_t mapped;     /* blocks in memory, with the spare ones */
    uint64_t peak;       /* of the bytes that the job has needed at once */
    /* Released blocks, each with the address of the next in its first bytes. Fresh pages cost more than
     * filling them does. */
    uint8_t *spare;
    size_t spare_count;
    int file; /* -1 until it is needed */
    uint32_t *free_slots;
    size_t slot_count, free_count, free_capacity;
} spill_store;

/* These take `store_lock` themselves. */

/* Sends blocks to disk until the job is within its budget, or none is left. Spare blocks make way as far as
 * they would raise the peak. */
bool store_keep_budget(job *work);
spill_chain *store_add_chain(job *work, int rank);
void store_remove_chain(spill_chain *chain);
/* Adds blocks until they hold `bytes`. */
bool store_grow(spill_chain *chain, uint64_t bytes);
/* Releases each block once all of its bytes have been discarded. */
void store_discard(spill_chain *chain, uint64_t offset, uint64_t bytes);
/* With `load`, also brings in as many blocks as the new rank finds room for. */
bool store_set_rank(spill_chain *chain, int rank, bool load);

/* Copies bytes out of a chain, or into it, for a caller that holds `moving`. */
bool store_copy(const spill_chain *chain, uint64_t offset, size_t size, void *bytes, bool writing);

#endif
