/* Many backward searches at once in the run-length BWT. A step waits for memory twice: for the starts of the
 * blocks that its links lead to, and for the blocks on which it then settles. So searches stand in a queue.
 * Each is settled when it is halfway along, takes its step at the front, and joins the back again. Its
 * cursors stay with it, so only its first step needs the directory. */
#include "rlbwt/links.h"
#include "rlbwt/rlbwt.h"

enum { QUEUE_SIZE = 2 * BWT_BATCH, LOOK_AHEAD = 8, EXTEND_CHUNK = 256 };

typedef struct queued {
    bwt_query *query;
    bwt_range range;
} queued;

/* The three places only grow, and are taken modulo the size. */
typedef struct queue {
    queued items[QUEUE_SIZE];
    size_t front, settled, back;
} queue;

typedef rank_pair (*ranks_fn)(const rlbwt *bwt, block_place lo, block_place hi, unsigned code);

static ALWAYS_INLINE void join(const rlbwt *bwt, queue *line, bwt_query *query, bwt_range range) {
    __builtin_prefetch(&bwt->starts[range.lo.block + 1]);
    __builtin_prefetch(&bwt->starts[range.hi.block + 1]);
    line->items[line->back++ % QUEUE_SIZE] = (queued){query, range};
}

static ALWAYS_INLINE void admit(const rlbwt *bwt, queue *line, bwt_query *query, const bwt_query *end) {
    if (end - query > LOOK_AHEAD) {
        uint64_t row = min_u64(query[LOOK_AHEAD].rows.lo, bwt->column.length);
        packed_prefetch(&bwt->directory, row >> bwt->directory_shift);
    }
    if (!bwt_query_is_open(query, &bwt->column))
        return;
    __builtin_prefetch(query->letters + query->length - 1);
    join(bwt, line, query, (bwt_range){cursor_near(bwt, query->rows.lo), cursor_near(bwt, query->rows.hi)});
}

static ALWAYS_INLINE void settle_next(const rlbwt *bwt, queue *line) {
    bwt_range *range = &line->items[line->settled++ % QUEUE_SIZE].range;
    *range = (bwt_range){settle_evenly(bwt, range->lo), settle_evenly(bwt, range->hi)};
    rlbwt_prefetch(bwt, range->lo);
    rlbwt_prefetch(bwt, range->hi);
}

static ALWAYS_INLINE void step_front(const rlbwt *bwt, queue *line, ranks_fn ranks_of) {
    queued first = line->items[line->front++ % QUEUE_SIZE];
    int code = bwt->column.codes[first.query->letters[first.query->length - 1]];
    if (code < 0)
        return;
    bwt_cursor lo = first.range.lo, hi = first.range.hi;
    rank_pair ranks = ranks_of(bwt, place_of(bwt, lo), place_of(bwt, hi), (unsigned)code);
    bwt_range next = {follow_link(bwt, lo.block, (unsigned)code, ranks.lo),
                      follow_link(bwt, hi.block, (unsigned)code, ranks.hi)};
    if (bwt_query_advance(first.query, bwt_rows_of(&next)))
        join(bwt, line, first.query, next);
}

static ALWAYS_INLINE void search_all(const rlbwt *restrict bwt, bwt_query *queries, size_t count,
                                     ranks_fn ranks_of) {
    queue line;
    line.front = line.settled = line.back = 0;
    for (size_t next = 0;;) {
        for (; line.back - line.front < QUEUE_SIZE && next < count; next++)
            admit(bwt, &line, queries + next, queries + count);
        if (line.front == line.back)
            return;
        while (2 * line.settled < line.front + line.back)
            settle_next(bwt, &line);
        step_front(bwt, &line, ranks_of);
    }
}

#if CPU_HAS_VECTOR_CODE
static ALWAYS_INLINE TARGET_AVX2 rank_pair ranks_of_dna(const rlbwt *bwt, block_place lo, block_place hi,
                                                        unsigned code) {
    (void)bwt;
    return ranks_of_short_offsets(lo, hi, code, SUBRUN_GROUP);
}

/* The same loop with rank inlined, for the shape of block that DNA nearly always has. */
static TARGET_AVX2 void search_dna(const rlbwt *bwt, bwt_query *queries, size_t count) {
    search_all(bwt, queries, count, ranks_of_dna);
}
#endif

void rlbwt_search_batch(const rlbwt *bwt, bwt_query *queries, size_t count) {
#if CPU_HAS_VECTOR_CODE
    if (bwt->vectors != VECTORS_NONE && bwt->subruns == SUBRUN_GROUP &&
        bwt->offset_size == sizeof(uint16_t)) {
        search_dna(bwt, queries, count);
        return;
    }
#endif
    search_all(bwt, queries, count, block_ranks);
}

void rlbwt_extend_batch(const rlbwt *bwt, rlcst_node *rows, const int *letters, size_t count) {
    bwt_query queries[EXTEND_CHUNK];
    uint8_t bytes[EXTEND_CHUNK];
    for (size_t size; count > 0; count -= size, rows += size, letters += size) {
        size = min_u64(count, EXTEND_CHUNK);
        for (size_t i = 0; i < size; i++) {
            bytes[i] = (uint8_t)letters[i];
            queries[i] = (bwt_query){letters[i] < 0 ? (rlcst_node){0, 0} : rows[i], &bytes[i], 1, 1};
        }
        rlbwt_search_batch(bwt, queries, size);
        for (size_t i = 0; i < size; i++)
            rows[i] = queries[i].length ? (rlcst_node){0, 0} : queries[i].rows;
    }
}
