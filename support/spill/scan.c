#include "support/spill/scan.h"

#include "support/base/memory.h"

/* What a thread needs for ordinary batches. */
enum { THREAD_BYTES = 2 << 20, MOST_BATCH = 1 << 26 };

void scanner_free(scanner *scans) {
    for (unsigned worker = 0; scans->scratch && worker < scans->work->threads; worker++)
        for (size_t i = 0; i < SCAN_MAX_ARRAYS; i++)
            budget_free(scans->work, scans->scratch[worker].arrays[i]);
    free(scans->scratch);
    scans->scratch = NULL;
}

typedef struct pass {
    scanner *scans;
    uint64_t first, end;
    size_t size;
    scan_step step;
    void *context;
} pass;

static bool run_batch(void *context, size_t task, unsigned worker) {
    const pass *all = context;
    uint64_t first = all->first + task * all->size;
    batch part = {all->scans, task, first, min_u64(all->size, all->end - first),
                  .scratch = &all->scans->scratch[worker]};
    return all->step(all->context, &part) && !part.failed && job_reach(all->scans->work, 0);
}

bool scan_run(scanner *scans, uint64_t first, uint64_t end, size_t size, scan_step step, void *context) {
    job *work = scans->work;
    if (!scans->scratch && !(scans->scratch = memory_zeroed(work->threads, sizeof *scans->scratch)))
        return job_fail_memory(work);
    memset(scans->turns, 0, sizeof scans->turns);
    return job_each(work, budget_threads(work, THREAD_BYTES), divide_up(end - first, size), run_batch,
                    &(pass){scans, first, end, size, step, context});
}

bool scan_with_lookups(scanner *scans, uint64_t first, uint64_t end, bool in_memory, size_t bytes,
                       scan_step step, void *context) {
    if (in_memory || end - first <= SCAN_BATCH)
        return scan_run(scans, first, end, SCAN_BATCH, step, context);
    scanner_free(scans);
    unsigned threads = budget_threads(scans->work, THREAD_BYTES);
    uint64_t size = min_u64(budget_room(scans->work) / 3 / bytes, end - first + threads) / threads;
    bool ok = scan_run(scans, first, end, min_u64(max_u64(size, SCAN_BATCH), MOST_BATCH), step, context);
    scanner_free(scans);
    return ok;
}

void *batch_array(batch *part, size_t count, size_t item_size) {
    assert(part->arrays < SCAN_MAX_ARRAYS);
    void **array = &part->scratch->arrays[part->arrays];
    size_t *size = &part->scratch->sizes[part->arrays++], wanted = count * item_size;
    if (!part->failed && (!*array || *size < wanted)) {
        budget_free(part->scans->work, *array);
        *size = wanted + wanted / 8;
        *array = budget_array(part->scans->work, *size, 1);
        part->failed = !*array;
    }
    return part->failed ? NULL : *array;
}

void *batch_read(batch *part, const spill_list *list, uint64_t first, size_t count) {
    void *items = batch_array(part, count, list->item_size);
    part->failed = !items || !spill_read(list, first, count, items);
    return part->failed ? NULL : items;
}

void *batch_take(batch *part, const spill_list *list) {
    void *items = batch_read(part, list, part->first, part->count);
    spill_discard(list, part->first, part->count);
    return items;
}

void *batch_gather(batch *part, const spill_list *list, const uint64_t *numbers, size_t count) {
    void *items = batch_array(part, count, list->item_size);
    part->failed = !items || !spill_gather(list, numbers, count, items);
    return part->failed ? NULL : items;
}

bool batch_begin_turn(batch *part) {
    assert(part->turns < SCAN_MAX_TURNS);
    return job_wait_turn(part->scans->work, &part->scans->turns[part->turns], part->number);
}

void batch_end_turn(batch *part) {
    job_pass_turn(part->scans->work, &part->scans->turns[part->turns++]);
}

bool batch_append(batch *part, spill_list *list, const void *items, const void *end) {
    assert(part->turns < SCAN_MAX_TURNS);
    size_t count = (size_t)((const uint8_t *)end - (const uint8_t *)items) / list->item_size;
    return spill_append_in_turn(list, &part->scans->turns[part->turns++], part->number, items, count);
}

bool batch_add(batch *part, uint64_t *total, uint64_t amount, uint64_t *before) {
    if (!batch_begin_turn(part))
        return false;
    *before = *total;
    *total += amount;
    batch_end_turn(part);
    return true;
}
