/* A climb is due when LCP at a border of the rows reaches l. A backward step raises that value by at most 1,
 * so a border where LCP was read as d needs no look for the next l - d - 1 steps. */
#include "apps/genomes/locus_walk.h"

#include "support/base/rows.h"

#include <rlcst/rlcst.h>

enum {
    WALKERS = 256,
    RANGE_COST = 16, /* starting on a range of SA takes about as long as decoding so many of its rows */
    /* With this many occurrences for each genome, a restart soon meets all genomes and can end there. */
    CROWDED = 64,
    RUNS_AT_ONCE = 8,
};

typedef struct walker {
    locus_path *path;
    uint32_t at;
    rlcst_node before;  /* the locus of the l-mer at `at` + 1 */
    rlcst_node kept;    /* where the step from there led */
    rlcst_node rows;    /* the locus of the l-mer at `at` */
    uint64_t bounds[2]; /* LCP at rows.lo and at rows.hi is at most this */
} walker;

typedef struct walk {
    const rlcst_tree *tree;
    uint64_t length, crowded_rows;
    walker walkers[WALKERS];
    size_t count;
} walk;

/* Some of the walkers. */
typedef struct team {
    walker *members[WALKERS];
    size_t count;
} team;

static void note(const walker *own, change_kind kind, rlcst_node rows) {
    if (rows.lo < rows.hi)
        buffer_append(&own->path->changes, &(locus_change){rows, own->at, kind}, sizeof(locus_change));
}

static uint64_t cost_of(rlcst_node rows) {
    return rows.lo < rows.hi ? RANGE_COST + node_width(rows) : 0;
}

/* Notes the runs that the step left behind. False as soon as they cost more than `budget`. */
static bool note_losses(const walk *all, const walker *own, uint64_t budget) {
    uint64_t missing = node_width(own->before) - node_width(own->kept), starts[RUNS_AT_ONCE];
    size_t known = 0, used = 0;
    for (rlcst_node run = {0, own->before.lo}; missing > 0 && run.hi < own->before.hi;) {
        run.lo = run.hi;
        if (used == known) {
            known = rlcst_run_starts(all->tree, run.lo + 1, starts, RUNS_AT_ONCE);
            used = 0;
        }
        run.hi = used < known ? min_u64(starts[used++], own->before.hi) : own->before.hi;
        if (rlcst_bwt(all->tree, run.lo) == own->path->letters[own->at])
            continue;
        if (cost_of(run) > budget)
            return false;
        budget -= cost_of(run);
        missing -= min_u64(missing, node_width(run));
        note(own, CHANGE_LOSS, run);
    }
    return true;
}

/* Notes the gains and losses of the last step, or a restart if that is cheaper to decode. */
static void note_step(const walk *all, const walker *own) {
    uint64_t width = node_width(own->rows);
    bool shifted = node_width(own->kept) == node_width(own->before) && node_width(own->kept) == width;
    if (shifted || (own->rows.lo == own->before.lo && own->rows.hi == own->before.hi))
        return;
    rlcst_node left = {own->rows.lo, own->kept.lo}, right = {own->kept.hi, own->rows.hi};
    uint64_t gains = cost_of(left) + cost_of(right), restart = cost_of(own->rows);
    size_t noted = own->path->changes.size;
    if (width < all->crowded_rows && gains <= restart && note_losses(all, own, restart - gains)) {
        note(own, CHANGE_GAIN, left);
        note(own, CHANGE_GAIN, right);
    } else {
        own->path->changes.size = noted;
        note(own, CHANGE_RESTART, own->rows);
    }
}

/* Reads LCP at the borders whose bounds have reached l, and keeps the walkers for which one really has. */
static void read_borders(const walk *all, team *some) {
    uint64_t cells[2 * WALKERS], *bounds[2 * WALKERS];
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < some->count; i++) {
        walker *own = some->members[i];
        for (int side = 0; side < 2; side++) {
            cells[count] = side ? own->rows.hi : own->rows.lo;
            bounds[count] = &own->bounds[side];
            count += own->bounds[side] >= all->length;
        }
    }
    if (count > 0)
        rlcst_lcp_batch(all->tree, cells, count, cells);
    for (size_t i = 0; i < count; i++)
        *bounds[i] = cells[i] == RLCST_NONE ? 0 : cells[i];
    for (size_t i = 0; i < some->count; i++) {
        walker *own = some->members[kept] = some->members[i];
        kept += max_u64(own->bounds[0], own->bounds[1]) >= all->length;
    }
    some->count = kept;
}

/* The rows are those of l + 1 letters, so the parent's string depth is exactly l. */
static void climb(const walk *all, const team *some) {
    rlcst_node nodes[WALKERS];
    for (size_t i = 0; i < some->count; i++)
        nodes[i] = some->members[i]->rows;
    if (some->count > 0)
        rlcst_parent_batch(all->tree, nodes, some->count, nodes);
    for (size_t i = 0; i < some->count; i++)
        some->members[i]->rows = nodes[i];
}

/* Takes the steps that leave nothing to note: those that lose no row, while no climb can be due. The last
 * step of a path is left for `advance`. */
static void glide(walk *all) {
    rlcst_backward_search searches[WALKERS];
    for (size_t i = 0; i < all->count; i++) {
        const walker *own = &all->walkers[i];
        uint64_t bound = min_u64(max_u64(own->bounds[0], own->bounds[1]) + 1, all->length);
        size_t steps = min_u64(all->length - bound, own->at - own->path->first - 1);
        const uint8_t *letters = (const uint8_t *)own->path->letters + own->at - steps;
        searches[i] = (rlcst_backward_search){own->rows, letters, steps, node_width(own->rows)};
    }
    rlcst_backward_search_batch(all->tree, searches, all->count);
    for (size_t i = 0; i < all->count; i++) {
        walker *own = &all->walkers[i];
        uint32_t at = (uint32_t)((const char *)searches[i].letters + searches[i].length - own->path->letters);
        own->bounds[0] += own->at - at;
        own->bounds[1] += own->at - at;
        own->at = at;
        own->rows = searches[i].rows;
    }
}

/* Moves each walker one letter to the left, and drops those that have arrived. */
static void advance(walk *all) {
    rlcst_node nodes[WALKERS];
    char letters[WALKERS];
    for (size_t i = 0; i < all->count; i++) {
        walker *own = &all->walkers[i];
        nodes[i] = own->before = own->rows;
        letters[i] = own->path->letters[--own->at];
    }
    rlcst_wlink_batch(all->tree, nodes, letters, all->count, nodes);
    team due;
    due.count = 0;
    for (size_t i = 0; i < all->count; i++) {
        walker *own = due.members[due.count] = &all->walkers[i];
        own->rows = own->kept = nodes[i];
        due.count += max_u64(++own->bounds[0], ++own->bounds[1]) >= all->length;
    }
    read_borders(all, &due);
    climb(all, &due);
    read_borders(all, &due); /* the new borders are in the cache now, and would not be after the next step */
    for (size_t i = all->count; i-- > 0;) {
        walker *own = &all->walkers[i];
        note_step(all, own);
        if (own->at == own->path->first)
            *own = all->walkers[--all->count];
    }
}

/* Finds the last l-mer of each path, for which there are enough free walkers. */
static void start_paths(walk *all, locus_path *paths, size_t count) {
    rlcst_pattern lmers[WALKERS];
    rlcst_node loci[WALKERS];
    for (size_t i = 0; i < count; i++)
        lmers[i] = (rlcst_pattern){paths[i].letters + paths[i].last, all->length};
    rlcst_find_batch(rlcst_index_of(all->tree), lmers, count, loci);
    for (size_t i = 0; i < count; i++) {
        walker own = {&paths[i], paths[i].last, .rows = loci[i],
                      .bounds = {all->length - 1, all->length - 1}};
        paths[i].changes.size = 0;
        note(&own, CHANGE_RESTART, own.rows);
        if (own.at > paths[i].first)
            all->walkers[all->count++] = own;
    }
}

bool locus_walk(const rlcst_tree *tree, uint64_t length, locus_path *paths, size_t count) {
    walk all = {tree, length, CROWDED * rlcst_genome_count(rlcst_index_of(tree)), .count = 0};
    for (size_t started = 0; started < count || all.count > 0;) {
        if (started < count && all.count <= WALKERS * 3 / 4) {
            size_t more = min_u64(count - started, WALKERS - all.count);
            start_paths(&all, paths + started, more);
            started += more;
        } else {
            glide(&all);
            advance(&all);
        }
    }
    bool failed = false;
    for (size_t i = 0; i < count; i++)
        failed |= paths[i].changes.failed;
    return !failed;
}
