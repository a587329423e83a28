#include "support/spill/budget.h"

#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/spill/store.h"

#include <sys/mman.h>

/* Smaller arrays come from malloc, which is faster and keeps little of them once they are freed. */
enum { LEAST_MAPPED = 64 << 10 };

/* Stands just before an array. */
typedef struct array_header {
    void *start;
    size_t size;
} array_header;

bool budget_take(job *work, uint64_t bytes) {
    work->held += bytes;
    if (store_keep_budget(work, bytes))
        return true;
    budget_return(work, bytes);
    return false;
}

static void *allocate(size_t size) {
    if (size < LEAST_MAPPED)
        return calloc(1, size);
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    memory_advise_huge(start, size);
    return start;
}

void *budget_array(job *work, size_t count, size_t item_size) {
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size) || size > PTRDIFF_MAX) {
        job_fail_memory(work);
        return NULL;
    }
    size += sizeof(array_header) + CACHE_LINE + BUFFER_SLACK;
    if (!budget_take(work, size))
        return NULL;
    uint8_t *start = allocate(size);
    if (!start) {
        budget_return(work, size);
        job_fail_memory(work);
        return NULL;
    }
    uint8_t *array = start + sizeof(array_header);
    array += -(uintptr_t)array % CACHE_LINE;
    memcpy(array - sizeof(array_header), &(array_header){start, size}, sizeof(array_header));
    return array;
}

void budget_free(job *work, void *array) {
    if (!array)
        return;
    array_header header;
    memcpy(&header, (uint8_t *)array - sizeof header, sizeof header);
    if (header.size < LEAST_MAPPED)
        free(header.start);
    else
        munmap(header.start, header.size);
    budget_return(work, header.size);
}
