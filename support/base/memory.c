#include "support/base/memory.h"

#include "support/base/bits.h"
#include "support/base/system.h"

#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_WORTHWHILE = 4 << 20 };

void memory_advise_huge(void *block, size_t size) {
    if (!block || size < HUGE_WORTHWHILE)
        return;
    /* Rounded outwards: advice on a part of a mapping would split it, and realloc could no longer move it. */
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    system_advise_huge_pages((char *)block - lead, size + lead);
}

void *memory_map(size_t size, bool huge) {
    size_t extra = huge ? MEMORY_HUGE_PAGE : 0;
    char *start = mmap(NULL, size + extra, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED || !huge)
        return start == MAP_FAILED ? NULL : start;
    size_t lead = -(uintptr_t)start % MEMORY_HUGE_PAGE;
    if (lead)
        munmap(start, lead);
    munmap(start + lead + size, extra - lead);
    system_advise_huge_pages(start + lead, size);
    return start + lead;
}

static bool total_size(size_t count, size_t item_size, size_t *size) {
    if (__builtin_mul_overflow(count, item_size, size) || *size > PTRDIFF_MAX)
        return false;
    *size += *size == 0;
    return true;
}

void *memory_array(size_t count, size_t item_size) {
    return memory_resize(NULL, count, item_size);
}

void *memory_zeroed(size_t count, size_t item_size) {
    size_t size;
    void *block = total_size(count, item_size, &size) ? calloc(1, size) : NULL;
    memory_advise_huge(block, size);
    return block;
}

void *memory_resize(void *block, size_t count, size_t item_size) {
    size_t size;
    void *resized = total_size(count, item_size, &size) ? realloc(block, size) : NULL;
    memory_advise_huge(resized, size);
    return resized;
}

static bool set_capacity(void *pointer_to_items, size_t *capacity, size_t count, size_t item_size) {
    void *items;
    memcpy(&items, pointer_to_items, sizeof items);
    items = memory_resize(items, count, item_size);
    if (!items)
        return false;
    memcpy(pointer_to_items, &items, sizeof items);
    *capacity = count;
    return true;
}

bool memory_grow(void *pointer_to_items, size_t *capacity, size_t needed, size_t item_size) {
    return set_capacity(pointer_to_items, capacity, max_u64(max_u64(needed, *capacity + *capacity / 2), 16),
                        item_size);
}

void memory_shrink(void *pointer_to_items, size_t *capacity, size_t needed, size_t item_size) {
    if (*capacity * item_size >= HUGE_WORTHWHILE && *capacity > needed + needed / 2)
        set_capacity(pointer_to_items, capacity, needed, item_size);
}
