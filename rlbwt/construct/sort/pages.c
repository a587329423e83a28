#include "rlbwt/construct/sort/pages.h"

#include "support/base/buffer.h"
#include "support/base/memory.h"
#include "support/spill/file.h"

#include <sys/mman.h>
#include <unistd.h>

/* A file is not worth its descriptor for less. */
enum { LEAST_MAPPED = 256 << 10 };

static void release_bytes(const pages *array) {
    if (array->mapped) {
        munmap(array->bytes, array->size);
    } else if (array->bytes) {
        free(array->bytes);
        budget_return(array->work, array->size);
    }
}

static bool grow_in_memory(pages *array, size_t size) {
    if (!budget_take(array->work, size - array->size))
        return false;
    uint8_t *bytes = array->bytes ? memory_resize(array->bytes, size, 1) : memory_zeroed(size, 1);
    if (!bytes) {
        budget_return(array->work, size - array->size);
        return job_fail_memory(array->work);
    }
    if (array->size)
        memset(bytes + array->size, 0, size - array->size);
    array->bytes = bytes;
    array->size = size;
    return true;
}

/* Every byte is written first, since a full disk under a mapping would kill the process. */
static bool grow_in_file(pages *array, size_t size) {
    static uint8_t zeros[64 << 10];
    job *work = array->work;
    int file = array->mapped ? array->file : spill_file_open(work);
    bool ok = file >= 0 && (array->mapped || spill_file_copy(work, file, 0, array->size, array->bytes, true));
    for (size_t at = array->size; ok && at < size; at += sizeof zeros)
        ok = spill_file_copy(work, file, at, min_u64(size - at, sizeof zeros), zeros, true);
    void *bytes = ok ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0) : MAP_FAILED;
    if (bytes == MAP_FAILED) {
        if (!array->mapped && file >= 0)
            close(file);
        return ok && job_fail_memory(work);
    }
    release_bytes(array);
    *array = (pages){bytes, size, work, true, file};
    return true;
}

bool pages_reserve(pages *array, job *work, size_t size) {
    if (size + BUFFER_SLACK <= array->size)
        return true;
    size = max_u64(size + BUFFER_SLACK, array->size + array->size / 8);
    array->work = work;
    bool fits = !array->mapped && (size < LEAST_MAPPED || job_fits(work, size - array->size));
    return fits ? grow_in_memory(array, size) : grow_in_file(array, size);
}

void pages_free(pages *array) {
    release_bytes(array);
    if (array->mapped)
        close(array->file);
    *array = (pages){0};
}
