/* Passes over lists on all threads. A pass cuts a range of numbers into batches, and gives each to a step,
 * which reads its input, works in scratch space and appends its output in the order of the batches. */
#ifndef SUPPORT_SPILL_SCAN_H
#define SUPPORT_SPILL_SCAN_H

#include "support/spill/item.h"
#include "support/spill/lookup.h"

/* A batch of so many small items stays in the processor's cache. */
enum { SCAN_BATCH = 8192 };

enum { SCAN_MAX_ARRAYS = 24, SCAN_MAX_TURNS = 4 };

/* What one thread keeps from batch to batch, and from pass to pass. */
typedef struct scan_scratch {
    void *arrays[SCAN_MAX_ARRAYS];
    size_t sizes[SCAN_MAX_ARRAYS];
} scan_scratch;

typedef struct scanner {
    job *work;
    scan_scratch *scratch; /* one for each thread */
    size_t turns[SCAN_MAX_TURNS];
} scanner;

/* Takes no memory yet. */
static inline scanner scanner_make(job *work) {
    return (scanner){.work = work};
}

/* Gives back the scratch space. The scanner may be used again. */
void scanner_free(scanner *scans);

typedef struct batch {
    scanner *scans;
    size_t number;
    uint64_t first;
    size_t count;
    scan_scratch *scratch;
    unsigned arrays,
        turns; /* taken so far; lowering `arrays` to an earlier value gives the later ones back */
    bool failed;
} batch;

typedef bool (*scan_step)(void *context, batch *part);

/* Runs a step on [first, end) in batches of `size`. */
RLCST_MUST_CHECK bool scan_run(scanner *scans, uint64_t first, uint64_t end, size_t size, scan_step step,
                               void *context);

/* The same for a step that looks up items of other lists, and takes about `bytes` of scratch space for each
 * of its own. Unless those are `in_memory`, the batches are as large as the budget allows, so the step's
 * results must not depend on their size. */
RLCST_MUST_CHECK bool scan_with_lookups(scanner *scans, uint64_t first, uint64_t end, bool in_memory,
                                        size_t bytes, scan_step step, void *context);

/* These give scratch space that lasts until the step returns, with BUFFER_SLACK bytes after it. After a
 * failure they give NULL and set part->failed, so that a step checks once for several. */

void *batch_array(batch *part, size_t count, size_t item_size);
void *batch_read(batch *part, const spill_list *list, uint64_t first, size_t count);
/* The batch's own items, which are discarded from the list. */
void *batch_take(batch *part, const spill_list *list);
void *batch_gather(batch *part, const spill_list *list, const uint64_t *numbers, size_t count);

/* What lies between these two runs for one batch after the other. Every batch of a pass takes the same number
 * of turns. */
RLCST_MUST_CHECK bool batch_begin_turn(batch *part);
void batch_end_turn(batch *part);

/* Appends the items in [items, end), which takes one turn. */
RLCST_MUST_CHECK bool batch_append(batch *part, spill_list *list, const void *items, const void *end);

/* Adds to a running total, which takes one turn. *before is what the earlier batches have added. */
RLCST_MUST_CHECK bool batch_add(batch *part, uint64_t *total, uint64_t amount, uint64_t *before);

#endif
