#include "support/spill/budget.h"

#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/spill/store.h"

#include <sys/mman.h>

/* Smaller arrays come from malloc, which is faster and keeps little of them once they are freed. Touching
 * fresh small pages costs more than sorting what they hold, so a roomy budget maps only huge ones. */
enum { LEAST_MAPPED = 64 << 10, LEAST_HUGE = MEMORY_HUGE_PAGE / 2 };

/* Stands just before an array. */
typedef struct array_header {
    void *start;
    size_t size;
    bool is_mapped;
} array_header;

bool budget_take(job *work, uint64_t bytes) {
    work->held += bytes;
    if (store_keep_budget(work))
        return true;
    budget_return(work, bytes);
    return false;
}

void *budget_array(job *work, size_t count, size_t item_size) {
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size) || size > PTRDIFF_MAX) {
        job_fail_memory(work);
        return NULL;
    }
    size += sizeof(array_header) + CACHE_LINE + BUFFER_SLACK;
    bool is_roomy = budget_is_roomy(work), is_mapped = size >= (is_roomy ? LEAST_HUGE : LEAST_MAPPED);
    if (is_roomy && is_mapped)
        size = divide_up(size, MEMORY_HUGE_PAGE) * MEMORY_HUGE_PAGE;
    if (!budget_take(work, size))
        return NULL;
    uint8_t *start = is_mapped ? memory_map(size, is_roomy) : calloc(1, size);
    if (!start) {
        budget_return(work, size);
        job_fail_memory(work);
        return NULL;
    }
    uint8_t *array = start + sizeof(array_header);
    array += -(uintptr_t)array % CACHE_LINE;
    memcpy(array - sizeof(array_header), &(array_header){start, size, is_mapped}, sizeof(array_header));
    return array;
}

void budget_free(job *work, void *array) {
    if (!array)
        return;
    array_header header;
    memcpy(&header, (uint8_t *)array - sizeof header, sizeof header);
    if (!header.is_mapped)
        free(header.start);
    else
        munmap(header.start, header.size);
    budget_return(work, header.size);
}
