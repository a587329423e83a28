/* Search with mismatches and sets of letters. A search goes through the parts of the query, first some
 * rightwards in the reversed text's BWT and then the rest leftwards, within bounds on its mismatches after
 * each part. Backtracking is the search that only goes left. It follows only strings that occur, depth first,
 * and keeps the branches that wait on the heap, since a query may have any number of sets. */
#include "cst/search/mismatches.h"

#include "cst/search/search.h"
#include "support/base/memory.h"

typedef struct part {
    size_t begin, end;
    bool rightwards;
    unsigned most;       /* mismatches so far may grow to this many */
    unsigned least_left; /* and at the part's end, at least this many were met going left */
} part;

typedef struct search {
    mismatch_finder *finder;
    const search_query *query;
    rlcst_error *error;
    part parts[RLCST_MAX_MISMATCHES + 2];
    unsigned part_count;
} search;

/* A string that matches so far. */
typedef struct partial_match {
    bwt_range range;
    uint64_t forward_row; /* the first row in the text itself, if `reversed` */
    size_t done;          /* places of the part */
    uint8_t part, mismatches, left_mismatches;
    uint8_t letter; /* the last that a branching added */
    bool reversed;  /* the range is in the reversed text */
} partial_match;

static uint64_t size_of(const bwt_range *range) {
    return range->hi.row - range->lo.row;
}

static size_t place_in(const part *now, size_t done) {
    return now->rightwards ? now->begin + done : now->end - 1 - done;
}

/* Takes the places of the current part without a mismatch, up to its end or its next set. */
static bool match_exactly(const search *plan, partial_match *at) {
    const rlcst_index *index = plan->finder->index;
    const search_query *query = plan->query;
    const part *now = &plan->parts[at->part];
    if (!now->rightwards && size_of(&at->range) == index->length) {
        size_t end = now->end - at->done, begin = end;
        for (; begin > now->begin && !query_is_set(query, begin - 1); begin--)
            at->done++;
        memcpy(plan->finder->spelled + begin, query->places + begin, end - begin);
        at->range = bwt_range_of(&index->bwt, search_find(index, query->places + begin, end - begin));
        return size_of(&at->range) > 0;
    }
    for (; at->done < now->end - now->begin; at->done++) {
        size_t place = place_in(now, at->done);
        if (query_is_set(query, place))
            break;
        uint8_t letter = plan->finder->spelled[place] = query->places[place];
        if (now->rightwards ? !bwt_step_mirrored(&index->reversed, &at->range, letter, &at->forward_row)
                            : !bwt_step(&index->bwt, &at->range, letter))
            return false;
    }
    return true;
}

/* Stacks the strings that are one letter longer. Those with a new mismatch go on top, where they are soon
 * done with, so that only mismatches and sets deepen the stack. */
static rlcst_status branch(const search *plan, const partial_match *at) {
    mismatch_finder *finder = plan->finder;
    if (finder->steps_left == 0)
        return RLCST_STOPPED;
    finder->steps_left--;
    const part *now = &plan->parts[at->part];
    bwt_branch branches[BWT_MAX_LETTERS];
    unsigned count =
        bwt_branches(at->reversed ? &finder->index->reversed : &finder->index->bwt, &at->range, branches);
    if (!MEMORY_RESERVE(finder->pending, finder->pending_capacity, finder->pending_count + count))
        return fail_memory(plan->error);
    uint64_t first_row = at->forward_row + size_of(&at->range); /* terminators come before the letters */
    for (unsigned i = 0; i < count; i++)
        first_row -= size_of(&branches[i].range);
    size_t place = place_in(now, at->done);
    for (int missed = 0; missed <= (at->mismatches < now->most); missed++) {
        uint64_t row = first_row;
        for (unsigned i = 0; i < count; row += size_of(&branches[i++].range))
            if (query_accepts(plan->query, place, branches[i].letter) != missed)
                finder->pending[finder->pending_count++] = (partial_match){
                    .range = branches[i].range,
                    .forward_row = row,
                    .done = at->done + 1,
                    .part = at->part,
                    .mismatches = (uint8_t)(at->mismatches + missed),
                    .left_mismatches = (uint8_t)(at->left_mismatches + (missed && !now->rightwards)),
                    .letter = branches[i].letter,
                    .reversed = at->reversed};
    }
    return RLCST_OK;
}

static rlcst_node forward_rows(const partial_match *at) {
    return at->reversed ? (rlcst_node){at->forward_row, at->forward_row + size_of(&at->range)}
                        : bwt_rows_of(&at->range);
}

/* Extends a string until it fails, branches or is whole. */
static rlcst_status advance(const search *plan, partial_match *at) {
    const mismatch_finder *finder = plan->finder;
    for (; at->part < plan->part_count; at->part++, at->done = 0) {
        const part *now = &plan->parts[at->part];
        if (at->reversed && !now->rightwards) {
            at->range = bwt_range_of(&finder->index->bwt, forward_rows(at));
            at->reversed = false;
        }
        bool may_miss = at->mismatches < now->most;
        if (!may_miss && at->left_mismatches < now->least_left)
            return RLCST_OK;
        while (at->done < now->end - now->begin) {
            if (may_miss || query_is_set(plan->query, place_in(now, at->done)))
                return branch(plan, at);
            if (!match_exactly(plan, at))
                return RLCST_OK;
        }
        if (at->left_mismatches < now->least_left)
            return RLCST_OK;
    }
    bwt_query variant = {forward_rows(at), finder->spelled, plan->query->length, 1};
    return finder->found(finder->context, variant, at->mismatches);
}

/* Starts from the first `rows` rows. */
static rlcst_status run_search(const search *plan, uint64_t rows) {
    mismatch_finder *finder = plan->finder;
    if (!MEMORY_RESERVE(finder->spelled, finder->spelled_capacity, plan->query->length))
        return fail_memory(plan->error);
    partial_match at = {.reversed = plan->parts[0].rightwards};
    at.range =
        bwt_range_of(at.reversed ? &finder->index->reversed : &finder->index->bwt, (rlcst_node){0, rows});
    finder->pending_count = 0;
    for (;;) {
        rlcst_status status = advance(plan, &at);
        if (status != RLCST_OK || finder->pending_count == 0)
            return status;
        at = finder->pending[--finder->pending_count];
        finder->spelled[place_in(&plan->parts[at.part], at.done - 1)] = at.letter;
    }
}

/* Cuts the query into budget + 1 parts. Wild places filter nothing, so they do not count, and no part starts
 * with one. The last search has only its exact part to filter with, so that part is half as long again. */
static void place_borders(const search_query *query, size_t *borders) {
    size_t weight = query_weight(query), place = 0, passed = 0;
    for (unsigned i = 0; i <= query->budget; i++) {
        size_t wanted = weight * 2 * i / (2 * query->budget + 3);
        for (; place < query->length && (passed < wanted || query_is_wild(query, place)); place++)
            passed += !query_is_wild(query, place);
        borders[i] = place;
    }
    borders[query->budget + 1] = query->length;
}

/* A search scheme for any budget k. Of k + 1 parts there is one from which the first j hold fewer than j
 * mismatches, for every j. Search i finds the strings for which part i is the leftmost such; these have at
 * least j mismatches in the j parts before it. So no string is found twice. */
static rlcst_status run_scheme(search *plan) {
    unsigned budget = plan->query->budget;
    size_t borders[RLCST_MAX_MISMATCHES + 2];
    place_borders(plan->query, borders);
    plan->part_count = budget + 2;
    plan->parts[budget + 1] = (part){0, borders[0], false, 0, 0}; /* wild places only */
    rlcst_status status = RLCST_OK;
    for (unsigned first = 0; first <= budget && status == RLCST_OK; first++) {
        part *next = plan->parts;
        for (unsigned i = first; i <= budget; i++)
            *next++ = (part){borders[i], borders[i + 1], first < budget, i - first, 0};
        for (unsigned i = first; i-- > 0;)
            *next++ = (part){borders[i], borders[i + 1], false, budget, first - i};
        status = run_search(plan, plan->finder->index->length);
    }
    return status;
}

/* Seed-and-extend, which starts from the core if it can go both ways. */
static rlcst_status run_around_core(search *plan, bool both_ways, uint64_t rows) {
    const search_query *query = plan->query;
    plan->part_count = 3;
    plan->parts[!both_ways] = (part){query->core_begin, query->core_end, both_ways, 0, 0};
    plan->parts[both_ways] = (part){query->core_end, query->length, both_ways, query->budget, 0};
    plan->parts[2] = (part){0, query->core_begin, false, query->budget, 0};
    return run_search(plan, rows);
}

rlcst_status mismatch_find(mismatch_finder *finder, const search_query *query, rlcst_error *error) {
    search plan = {.finder = finder, .query = query, .error = error};
    bool both_ways = finder->index->bidirectional && query->budget > 0;
    if (both_ways && query->core_begin == query->core_end)
        return run_scheme(&plan);
    return run_around_core(&plan, both_ways, finder->index->length);
}

rlcst_status mismatch_find_at_ends(mismatch_finder *finder, const search_query *query, rlcst_error *error) {
    search plan = {.finder = finder, .query = query, .error = error};
    return run_around_core(&plan, false, finder->index->segment_count);
}

void mismatch_finder_free(mismatch_finder *finder) {
    free(finder->pending);
    free(finder->spelled);
}
