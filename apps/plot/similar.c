/* A group is split in two around two centres, which start at members far apart and move to the means of their
 * sides (bisecting k-means). This needs no table of all distances, so it also suits thousands of genomes. */
#include "apps/plot/similar.h"

#include "support/base/bits.h"
#include "support/base/memory.h"
#include "support/base/radix_sort.h"

enum { MOST_LEVELS = 64, ROUNDS = 3, LANES = 8 };

typedef struct splitter {
    const float *values;
    size_t size;
    size_t *order, *aside;
    float *centres[2];
} splitter;

static const float *vector_at(const splitter *own, size_t place) {
    return own->values + own->order[place] * own->size;
}

/* Squared. Several sums are kept, since the compiler may not reorder one into vectors. */
static float distance(const float *a, const float *b, size_t size) {
    float sums[LANES] = {0}, sum = 0;
    size_t i = 0;
    for (; i + LANES <= size; i += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += (a[i + lane] - b[i + lane]) * (a[i + lane] - b[i + lane]);
    for (; i < size; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    for (size_t lane = 0; lane < LANES; lane++)
        sum += sums[lane];
    return sum;
}

static void copy_farthest(const splitter *own, size_t begin, size_t end, const float *from, float *centre) {
    size_t farthest = begin;
    float most = 0;
    for (size_t place = begin; place < end; place++) {
        float apart = distance(vector_at(own, place), from, own->size);
        farthest = apart > most ? place : farthest;
        most = apart > most ? apart : most;
    }
    memcpy(centre, vector_at(own, farthest), own->size * sizeof *centre);
}

static void take_mean(const splitter *own, size_t begin, size_t end, float *centre) {
    memset(centre, 0, own->size * sizeof *centre);
    for (size_t place = begin; place < end; place++) {
        const float *vector = vector_at(own, place);
        for (size_t i = 0; i < own->size; i++)
            centre[i] += vector[i];
    }
    for (size_t i = 0; i < own->size; i++)
        centre[i] /= (float)(end - begin);
}

/* Moves the members that are nearer to the first centre to the front, stably, and returns where they end. */
static size_t partition(const splitter *own, size_t begin, size_t end) {
    size_t middle = begin, others = 0;
    for (size_t place = begin; place < end; place++) {
        const float *vector = vector_at(own, place);
        if (distance(vector, own->centres[0], own->size) <= distance(vector, own->centres[1], own->size))
            own->order[middle++] = own->order[place];
        else
            own->aside[others++] = own->order[place];
    }
    memcpy(own->order + middle, own->aside, others * sizeof *own->order);
    return middle;
}

/* All that lies before the group is in its final order, so the side that is more like its left neighbour can
 * go first. With no neighbour, the fuller side does. */
static void split(splitter *own, size_t begin, size_t end, unsigned level) {
    if (end - begin < 2 || level == MOST_LEVELS)
        return;
    copy_farthest(own, begin, end, vector_at(own, begin), own->centres[0]);
    copy_farthest(own, begin, end, own->centres[0], own->centres[1]);
    for (unsigned round = 0; round < ROUNDS; round++) {
        size_t middle = partition(own, begin, end);
        if (middle == begin || middle == end)
            return;
        take_mean(own, begin, middle, own->centres[0]);
        take_mean(own, middle, end, own->centres[1]);
    }
    float leads[2] = {0};
    for (int side = 0; side < 2; side++) {
        if (begin > 0)
            leads[side] = -distance(own->centres[side], vector_at(own, begin - 1), own->size);
        for (size_t i = 0; begin == 0 && i < own->size; i++)
            leads[side] += own->centres[side][i];
    }
    if (leads[1] > leads[0]) {
        float *second = own->centres[0];
        own->centres[0] = own->centres[1];
        own->centres[1] = second;
    }
    size_t middle = partition(own, begin, end);
    split(own, begin, middle, level + 1);
    split(own, middle, end, level + 1);
}

/* Equal vectors start side by side, and no split parts them, not even in a group that is left unsplit. */
static bool order_by_hash(const float *values, size_t count, size_t size, size_t *order) {
    sort_item *items = memory_array(count, 2 * sizeof *items);
    if (!items)
        return false;
    for (size_t number = 0; number < count; number++) {
        items[number] = (sort_item){0, number};
        for (size_t i = 0; i < size; i++)
            items[number].key = mix_u64(items[number].key + load_u32(&values[number * size + i]) + 1);
    }
    const sort_item *sorted = sort_items(items, items + count, count);
    for (size_t i = 0; i < count; i++)
        order[i] = sorted[i].value;
    free(items);
    return true;
}

bool order_by_similarity(const float *values, size_t count, size_t size, size_t *order) {
    splitter own = {values,
                    size,
                    order,
                    memory_array(count, sizeof *order),
                    {memory_array(size, sizeof *values), memory_array(size, sizeof *values)}};
    bool ready = own.aside && own.centres[0] && own.centres[1] && order_by_hash(values, count, size, order);
    if (ready)
        split(&own, 0, count, 0);
    free(own.aside);
    free(own.centres[0]);
    free(own.centres[1]);
    return ready;
}
