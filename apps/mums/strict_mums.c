/* Each occurrence of a string that is unique in the first genome lies inside one anchor. So the strict
 * multi-MUMs are the maximal ranges of the first genome that an anchor of every other genome covers, less
 * those that occur twice in the first genome or that two anchors of one genome cover. */
#include "apps/mums/strict_mums.h"

#include "apps/mums/anchors.h"
#include "support/base/memory.h"
#include "support/base/sort.h"

/* Text positions of the first genome. In a list both starts and ends increase, until it is sorted by row. */
typedef struct range {
    uint64_t row; /* of the suffix at `start`, once that is needed */
    uint64_t start, end;
} range;

typedef struct range_list {
    range *items;
    size_t count;
} range_list;

/* Replaces `common` by the maximal ranges of min_length or more that lie in one of it and an anchor. */
static bool intersect(range_list *common, const anchor_list *anchors, uint64_t min_length) {
    range_list both = {memory_array(common->count + anchors->count, sizeof(range)), 0};
    if (!both.items)
        return false;
    uint64_t common_end = 0, anchor_end = 0, last_end = 0;
    for (size_t i = 0, j = 0; i < common->count || j < anchors->count;) {
        uint64_t start = min_u64(i < common->count ? common->items[i].start : RLCST_NONE,
                                 j < anchors->count ? anchors->items[j].start : RLCST_NONE);
        if (i < common->count && common->items[i].start == start)
            common_end = common->items[i++].end;
        for (; j < anchors->count && anchors->items[j].start == start; j++)
            anchor_end = max_u64(anchor_end, anchors->items[j].end);
        uint64_t end = min_u64(common_end, anchor_end);
        if (end > last_end && end > start && end - start >= min_length) {
            both.items[both.count++] = (range){.start = start, .end = end};
            last_end = end;
        }
    }
    free(common->items);
    *common = both;
    return true;
}

static void drop_covered_twice(range_list *common, const anchor_list *anchors) {
    uint64_t furthest = 0, second_furthest = 0;
    size_t kept = 0;
    for (size_t i = 0, j = 0; i < common->count; i++) {
        for (; j < anchors->count && anchors->items[j].start <= common->items[i].start; j++) {
            second_furthest = max_u64(second_furthest, min_u64(furthest, anchors->items[j].end));
            furthest = max_u64(furthest, anchors->items[j].end);
        }
        if (second_furthest < common->items[i].end)
            common->items[kept++] = common->items[i];
    }
    common->count = kept;
}

/* Afterwards the last anchor that starts at or before a position reaches furthest of those that do. */
static void drop_nested(anchor_list *anchors) {
    size_t kept = 0;
    for (size_t i = 0; i < anchors->count; i++)
        if (kept == 0 || anchors->items[i].end > anchors->items[kept - 1].end)
            anchors->items[kept++] = anchors->items[i];
    anchors->count = kept;
}

static void drop_repeated_in_first(range_list *common, const rlcst_tree *tree) {
    size_t kept = 0;
    for (size_t i = 0; i < common->count; i++) {
        range candidate = common->items[i];
        candidate.row = rlcst_isa(tree, candidate.start);
        uint64_t shared[2] = {0, 0};
        rlcst_lcp_range(tree, candidate.row, 2, shared);
        if (max_u64(shared[0], shared[1]) < candidate.end - candidate.start)
            common->items[kept++] = candidate;
    }
    common->count = kept;
}

/* Leaves the strict multi-MUMs in `common`, in alphabetical order. */
static rlcst_status cut_mums(const analysis_tree *first, anchor_list *lists, uint64_t min_length,
                             range_list *common, rlcst_error *error) {
    uint64_t genomes = rlcst_genome_count(first->collection);
    *common = (range_list){memory_array(1, sizeof(range)), 1};
    if (!common->items)
        return fail_memory(error);
    common->items[0] = (range){.end = rlcst_length(first->index)};
    for (uint64_t genome = 1; genome < genomes; genome++)
        if (!intersect(common, &lists[genome], min_length))
            return fail_memory(error);
    for (uint64_t genome = 1; genome < genomes; genome++) {
        drop_covered_twice(common, &lists[genome]);
        drop_nested(&lists[genome]);
    }
    drop_repeated_in_first(common, first->tree);
    qsort(common->items, common->count, sizeof *common->items, compare_u64);
    return RLCST_OK;
}

static rlcst_place place_in_genome(const anchor_list *anchors, range mum) {
    const anchor *covering = anchors->items;
    for (size_t left = anchors->count; left > 1; left -= left / 2)
        covering += covering[left / 2].start <= mum.start ? left / 2 : 0;
    rlcst_place place = covering->place;
    place.offset += place.reverse ? covering->end - mum.end : mum.start - covering->start;
    return place;
}

static rlcst_status report(const analysis_tree *first, const anchor_list *lists, const range_list *mums,
                           rlcst_mum_fn found, void *context, rlcst_error *error) {
    uint64_t genomes = rlcst_genome_count(first->collection);
    rlcst_occurrence *occurrences = memory_array(genomes, sizeof *occurrences);
    rlcst_status status = occurrences ? RLCST_OK : fail_memory(error);
    for (size_t i = 0; status == RLCST_OK && i < mums->count; i++) {
        range each = mums->items[i];
        rlcst_mum mum = {each.end - each.start, genomes, occurrences};
        for (uint64_t genome = 1; genome < genomes; genome++)
            occurrences[genome] = (rlcst_occurrence){genome, place_in_genome(&lists[genome], each)};
        status = analysis_tree_locate(first, each.start, mum.length, &occurrences[0], error);
        if (status == RLCST_OK)
            status = callback_status(found(context, &mum), error);
    }
    free(occurrences);
    return status;
}

/* A genome that is all N has no tree. */
static bool first_genome_has_letters(const rlcst_index *collection) {
    rlcst_place place;
    for (uint64_t segment = 0; segment < rlcst_segment_count(collection); segment++)
        if (rlcst_place_of(collection, rlcst_segment_start(collection, segment), 1, &place) &&
            rlcst_record_genome(collection, place.record) == 0)
            return true;
    return false;
}

rlcst_status strict_mums_find(const rlcst_index *collection, uint64_t min_length, bool both_strands,
                              job *work, rlcst_mum_fn found, void *context, rlcst_error *error) {
    if (!first_genome_has_letters(collection))
        return RLCST_OK;
    uint64_t genomes = rlcst_genome_count(collection);
    anchor_list *lists = memory_zeroed(genomes, sizeof *lists);
    if (!lists)
        return fail_memory(error);
    analysis_tree first;
    range_list mums = {0};
    rlcst_status status =
        analysis_tree_open(&first, collection, 0, both_strands, RLCST_PART_ALL, work, error);
    if (status == RLCST_OK)
        status = anchors_find(&first, min_length, lists, error);
    if (status == RLCST_OK)
        status = cut_mums(&first, lists, min_length, &mums, error);
    if (status == RLCST_OK)
        status = report(&first, lists, &mums, found, context, error);
    analysis_tree_close(&first);
    for (uint64_t genome = 0; genome < genomes; genome++)
        free(lists[genome].items);
    free(lists);
    free(mums.items);
    return status;
}
