/* Greedy scaffolding. Two contigs of the reference that follow each other on a piece of another genome give a
 * vote for joining their ends, which counts more the closer they lie and the more of both is matched. The
 * best joins are made first, as long as they close no circle. Contig c has the ends 2c and 2c + 1. */
#include "apps/plot/scaffold.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

#include <math.h>

/* In letters: the least weight of an anchor that votes, and the weight or gap at which a vote counts half. */
static const double LEAST_WEIGHT = 100, HALF_VOTE = 2000;

/* Where a contig of the reference would lie on another piece, by one anchor. */
typedef struct shadow {
    uint64_t on, first_end; /* the piece, and the end that comes first on it */
    double middle, from, to, weight;
} shadow;

typedef struct join {
    uint64_t ends[2]; /* the lesser first */
    double votes;
} join;

typedef struct contig_end {
    uint64_t joined;   /* the end of the next contig, or RLCST_NONE */
    uint64_t opposite; /* while this end is free, the other free end of its scaffold */
    bool matched, laid;
} contig_end;

static shadow shadow_of(const view *own, const anchor *found) {
    double length = (double)own->pieces[found->pieces[0]].range.length;
    double from = found->middle[1] - (found->inverted ? length - found->middle[0] : found->middle[0]);
    return (shadow){found->pieces[1], 2 * (uint64_t)found->pieces[0] + found->inverted,
                    found->middle[1], from,
                    from + length,    found->weight};
}

/* A repeat matches only a little of what the two contigs would share if they lay as its anchor says. */
static bool is_trusted(const view *own, const anchor *found, shadow cast) {
    double overlap = fmin(cast.to, (double)own->pieces[cast.on].range.length) - fmax(cast.from, 0);
    return found->weight >= LEAST_WEIGHT && found->to[1] - found->from[1] >= overlap / 2 &&
           found->weight >= overlap / 20;
}

static int compare_shadows(const void *left, const void *right) {
    const shadow *a = left, *b = right;
    if (a->on != b->on)
        return order_of(a->on, b->on);
    if (a->middle != b->middle)
        return a->middle < b->middle ? -1 : 1;
    return order_of(a->first_end, b->first_end);
}

static int compare_ends(const void *left, const void *right) {
    const join *a = left, *b = right;
    return a->ends[0] != b->ends[0] ? order_of(a->ends[0], b->ends[0]) : order_of(a->ends[1], b->ends[1]);
}

static int compare_votes(const void *left, const void *right) {
    const join *a = left, *b = right;
    if (a->votes != b->votes)
        return a->votes > b->votes ? -1 : 1;
    return compare_ends(left, right);
}

/* Returns how many joins got a vote, and lists the best first. */
static size_t vote(shadow *shadows, size_t count, join *joins) {
    qsort(shadows, count, sizeof *shadows, compare_shadows);
    size_t votes = 0, distinct = 0;
    for (size_t i = 1; i < count; i++) {
        const shadow *last = &shadows[i - 1], *next = &shadows[i];
        uint64_t a = last->first_end ^ 1, b = next->first_end;
        double weight = fmin(last->weight, next->weight);
        double strength =
            weight / (weight + HALF_VOTE) * HALF_VOTE / (HALF_VOTE + fabs(next->from - last->to));
        if (last->on == next->on && a / 2 != b / 2)
            joins[votes++] = (join){{min_u64(a, b), max_u64(a, b)}, strength};
    }
    qsort(joins, votes, sizeof *joins, compare_ends);
    for (size_t i = 0; i < votes; i++) {
        if (distinct > 0 && compare_ends(&joins[distinct - 1], &joins[i]) == 0)
            joins[distinct - 1].votes += joins[i].votes;
        else
            joins[distinct++] = joins[i];
    }
    qsort(joins, distinct, sizeof *joins, compare_votes);
    return distinct;
}

static void try_join(contig_end *ends, uint64_t a, uint64_t b) {
    if (ends[a].joined != RLCST_NONE || ends[b].joined != RLCST_NONE || ends[a].opposite == b)
        return;
    ends[a].joined = b;
    ends[b].joined = a;
    ends[ends[a].opposite].opposite = ends[b].opposite;
    ends[ends[b].opposite].opposite = ends[a].opposite;
}

/* Lays the scaffold of a contig from `start` on, so that this contig keeps its direction. Returns its end. */
static double lay_scaffold(view *own, contig_end *ends, uint64_t contig, double start) {
    uint64_t end = 2 * contig;
    while (ends[end].joined != RLCST_NONE)
        end = ends[end].joined ^ 1;
    for (; end != RLCST_NONE; end = ends[end ^ 1].joined) {
        piece *part = &own->pieces[end / 2];
        part->rank = start;
        part->reversed = end % 2;
        start += (double)part->range.length;
        ends[end].laid = ends[end ^ 1].laid = true;
    }
    return start;
}

static void scaffold(view *own, size_t count, const anchor_list *anchors, contig_end *ends, shadow *shadows,
                     join *joins) {
    for (uint64_t end = 0; end < 2 * count; end++)
        ends[end] = (contig_end){.joined = RLCST_NONE, .opposite = end ^ 1};
    size_t shadow_count = 0;
    for (size_t i = 0; i < anchors->count; i++) {
        const anchor *found = &anchors->items[i];
        ends[2 * (uint64_t)found->pieces[0]].matched = true;
        shadow cast = shadow_of(own, found);
        if (is_trusted(own, found, cast))
            shadows[shadow_count++] = cast;
    }
    for (size_t i = 0, join_count = vote(shadows, shadow_count, joins); i < join_count; i++)
        try_join(ends, joins[i].ends[0], joins[i].ends[1]);
    double start = 0;
    for (uint64_t contig = 0; contig < count; contig++) {
        if (!ends[2 * contig].matched) {
            own->pieces[contig].rank = INFINITY;
            own->pieces[contig].unplaced = true;
        } else if (!ends[2 * contig].laid) {
            start = lay_scaffold(own, ends, contig, start);
        }
    }
}

bool scaffold_reference(view *own, size_t count, const anchor_list *anchors) {
    contig_end *ends = memory_array(2 * count, sizeof *ends);
    shadow *shadows = memory_array(anchors->count + 1, sizeof *shadows);
    join *joins = memory_array(anchors->count + 1, sizeof *joins);
    bool allocated = ends && shadows && joins;
    if (allocated)
        scaffold(own, count, anchors, ends, shadows, joins);
    free(ends);
    free(shadows);
    free(joins);
    return allocated;
}
