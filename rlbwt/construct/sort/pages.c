#include "rlbwt/construct/sort/pages.h"

#include "support/base/buffer.h"
#include "support/base/memory.h"

bool pages_reserve(pages *array, job *work, size_t size) {
    if (size + BUFFER_SLACK <= array->size)
        return true;
    size = max_u64(size + BUFFER_SLACK, array->size + array->size / 8);
    if (!budget_take(work, size - array->size))
        return false;
    uint8_t *bytes = array->bytes ? memory_resize(array->bytes, size, 1) : memory_zeroed(size, 1);
    if (!bytes) {
        budget_return(work, size - array->size);
        return job_fail_memory(work);
    }
    if (array->size)
        memset(bytes + array->size, 0, size - array->size);
    *array = (pages){bytes, size, work};
    return true;
}

void pages_free(pages *array) {
    if (array->bytes)
        budget_return(array->work, array->size);
    free(array->bytes);
    *array = (pages){0};
}
