/* Search with mismatches. A search goes through the parts of the pattern, first some rightwards in the
 * reversed text's BWT and then the rest leftwards, within bounds on its mismatches after each part.
 * Backtracking is the search that only goes left. */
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
    const mismatch_finder *finder;
    const mismatch_query *query;
    part parts[RLCST_MAX_MISMATCHES + 1];
    unsigned part_count;
} search;

/* A string that matches so far. */
typedef struct match {
    bwt_range range;
    bool reversed;        /* the range is in the reversed text */
    uint64_t forward_row; /* the first row in the text itself, if so */
    unsigned part, mismatches, left_mismatches;
    size_t done; /* letters of the part */
} match;

static uint64_t size_of(const bwt_range *range) {
    return range->hi.row - range->lo.row;
}

static bool match_leftwards(const rlcst_index *index, bwt_range *range, const uint8_t *letters,
                            size_t length) {
    if (size_of(range) == index->length) {
        *range = bwt_range_of(&index->bwt, search_find(index, letters, length));
        return size_of(range) > 0;
    }
    while (length > 0 && bwt_step(&index->bwt, range, letters[length - 1]))
        length--;
    return length == 0;
}

/* Takes the rest of the current part without a mismatch. */
static bool match_exactly(const search *plan, match *at) {
    const rlcst_index *index = plan->finder->index;
    const part *now = &plan->parts[at->part];
    const uint8_t *letters = plan->query->letters + now->begin;
    size_t length = now->end - now->begin, done = at->done;
    at->done = length;
    if (!now->rightwards)
        return match_leftwards(index, &at->range, letters, length - done);
    while (done < length && bwt_step_mirrored(&index->reversed, &at->range, letters[done], &at->forward_row))
        done++;
    return done == length;
}

static rlcst_status explore(const search *plan, match at);

/* Explores every other letter in the next place, and then moves `at` on by the pattern's own, or empties its
 * range. Only a mismatch recurses, so the depth is at most the budget. */
static rlcst_status branch(const search *plan, match *at) {
    const part *now = &plan->parts[at->part];
    uint8_t *place = &plan->query->letters[now->rightwards ? now->begin + at->done : now->end - 1 - at->done];
    uint8_t wanted = *place;
    const rlcst_index *index = plan->finder->index;
    bwt_branch *branches = plan->finder->branches + at->mismatches * index->bwt.column.letter_count;
    unsigned count = bwt_branches(at->reversed ? &index->reversed : &index->bwt, &at->range, branches);
    at->done++;
    match other = *at;
    other.mismatches++;
    other.left_mismatches += !now->rightwards;
    other.forward_row += size_of(&at->range);
    at->range.hi = at->range.lo;
    rlcst_status status = RLCST_OK;
    while (count-- > 0 && status == RLCST_OK) {
        other.range = branches[count].range;
        other.forward_row -= size_of(&other.range);
        *place = branches[count].letter;
        if (*place == wanted) {
            at->range = other.range;
            at->forward_row = other.forward_row;
        } else {
            status = explore(plan, other);
        }
    }
    *place = wanted;
    return status;
}

static rlcst_node forward_rows(const match *at) {
    return at->reversed ? (rlcst_node){at->forward_row, at->forward_row + size_of(&at->range)}
                        : bwt_rows_of(&at->range);
}

static rlcst_status explore(const search *plan, match at) {
    for (; at.part < plan->part_count; at.part++, at.done = 0) {
        const part *now = &plan->parts[at.part];
        if (at.reversed && !now->rightwards) {
            at.range = bwt_range_of(&plan->finder->index->bwt, forward_rows(&at));
            at.reversed = false;
        }
        while (at.done < now->end - now->begin && at.mismatches < now->most) {
            rlcst_status status = branch(plan, &at);
            if (status != RLCST_OK || size_of(&at.range) == 0)
                return status;
        }
        if (at.left_mismatches < now->least_left ||
            (at.done < now->end - now->begin && !match_exactly(plan, &at)))
            return RLCST_OK;
    }
    return plan->finder->found(plan->finder->context, forward_rows(&at), plan->query->letters, at.mismatches);
}

static rlcst_status run_search(const search *plan) {
    const rlcst_index *index = plan->finder->index;
    bool reversed = plan->parts[0].rightwards;
    bwt_range all = bwt_range_of(reversed ? &index->reversed : &index->bwt, (rlcst_node){0, index->length});
    return explore(plan, (match){.range = all, .reversed = reversed});
}

/* A search scheme for any budget k. Of k + 1 parts there is one from which the first j hold fewer than j
 * mismatches, for every j. Search i finds the strings for which part i is the leftmost such; these have at
 * least j mismatches in the j parts before it. So no string is found twice. */
static rlcst_status run_scheme(search *plan) {
    unsigned budget = plan->query->budget;
    size_t borders[RLCST_MAX_MISMATCHES + 2];
    /* The last search has only its exact part to filter with, so that part is half as long again. */
    for (unsigned i = 0; i <= budget; i++)
        borders[i] = plan->query->length * 2 * i / (2 * budget + 3);
    borders[budget + 1] = plan->query->length;
    plan->part_count = budget + 1;
    rlcst_status status = RLCST_OK;
    for (unsigned first = 0; first <= budget && status == RLCST_OK; first++) {
        part *next = plan->parts;
        for (unsigned i = first; i <= budget; i++)
            *next++ = (part){borders[i], borders[i + 1], first < budget, i - first, 0};
        for (unsigned i = first; i-- > 0;)
            *next++ = (part){borders[i], borders[i + 1], false, budget, first - i};
        status = run_search(plan);
    }
    return status;
}

rlcst_status mismatch_find(const mismatch_finder *finder, const mismatch_query *query) {
    search plan = {.finder = finder, .query = query, .part_count = 3};
    bool both_ways = finder->index->bidirectional && query->budget > 0;
    if (both_ways && query->core_begin == query->core_end)
        return run_scheme(&plan);
    /* Seed-and-extend starts from the core where it can. */
    plan.parts[!both_ways] = (part){query->core_begin, query->core_end, both_ways, 0, 0};
    plan.parts[both_ways] = (part){query->core_end, query->length, both_ways, query->budget, 0};
    plan.parts[2] = (part){0, query->core_begin, false, query->budget, 0};
    return run_search(&plan);
}

bool mismatch_finder_init(mismatch_finder *finder, const rlcst_index *index, variant_fn found,
                          void *context) {
    *finder = (mismatch_finder){.index = index, .found = found, .context = context};
    finder->branches =
        memory_array(RLCST_MAX_MISMATCHES * index->bwt.column.letter_count, sizeof *finder->branches);
    return finder->branches != NULL;
}

void mismatch_finder_free(mismatch_finder *finder) {
    free(finder->branches);
}
