/* Reading a list at places that mostly move forward, through a copy of the part around them. */
#ifndef SUPPORT_VARIANTS_WINDOW_H
#define SUPPORT_VARIANTS_WINDOW_H

#include "support/spill/list.h"

enum { WINDOW_SIZE = 16 << 10 };

/* Of a list of bytes. Starts zeroed. */
typedef struct window {
    uint64_t start, end;
    uint8_t bytes[WINDOW_SIZE];
} window;

/* `size` bytes of the list, at most WINDOW_SIZE, until the next call. NULL after a failure, which is left in
 * the list's job. */
static inline const uint8_t *window_at(window *view, const spill_list *list, uint64_t first, size_t size) {
    assert(size <= WINDOW_SIZE && first + size <= list->count);
    if (first < view->start || first + size > view->end) {
        view->start = view->end = first;
        size_t count = min_u64(list->count - first, WINDOW_SIZE);
        if (!spill_read(list, first, count, view->bytes))
            return NULL;
        view->end += count;
    }
    return view->bytes + (first - view->start);
}

/* How many of `size` bytes to ask for, so that what the window holds is used before it moves. */
static inline size_t window_reach(const window *view, uint64_t first, uint64_t size) {
    return min_u64(size, first >= view->start && first < view->end ? view->end - first : WINDOW_SIZE);
}

#endif
