/* One sweep along the first genome, which remembers the last chain on each band of diagonals. */
#include "apps/plot/chain.h"

#include "support/base/memory.h"

#include <math.h>

enum { BANDS = 1 << 12 };

/* A chain that matches less than this part of a pixel is faint. */
static const double STRONG_PIXELS = 0.15;
/* Any link may leave the diagonal by this part of the gap. */
static const double FREE_DETOUR = 0.02;

static int compare_links(const void *left, const void *right) {
    const plot_link *a = left, *b = right;
    const uint64_t keys[][2] = {{a->genome, b->genome},
                                {a->records[0], b->records[0]},
                                {a->ranges[0].offset, b->ranges[0].offset},
                                {a->records[1], b->records[1]},
                                {a->ranges[1].offset, b->ranges[1].offset},
                                {a->ranges[0].length, b->ranges[0].length}};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return a->inverted - b->inverted;
}

void plot_sort_links(rlcst_plot *plot) {
    if (plot->link_count > 1)
        qsort(plot->links, plot->link_count, sizeof *plot->links, compare_links);
}

static chain chain_of(const rlcst_plot *plot, const plot_link *link) {
    double x = plot->records[link->records[0]].start + (double)link->ranges[0].offset;
    double y = plot->records[link->records[1]].start + (double)link->ranges[1].offset;
    double width = (double)link->ranges[0].length, height = (double)link->ranges[1].length;
    if (link->inverted)
        return (chain){x, y + height, x + width, y, fmin(width, height), true};
    return (chain){x, y, x + width, y + height, fmin(width, height), false};
}

static double diagonal(const chain *own, double x, double y) {
    return own->inverted ? x + y : x - y;
}

/* Every end stays near the diagonal on which the chain starts, so a straight line is true to all its links. A
 * short link must also be close to the chain's last diagonal, or chance matches would lengthen every line. */
static bool continues(const chain *own, const chain *next, const chain_rules *rules) {
    double first = diagonal(own, own->x0, own->y0), last = diagonal(own, own->x1, own->y1);
    double next_first = diagonal(own, next->x0, next->y0), next_last = diagonal(own, next->x1, next->y1);
    return next->x0 <= own->x1 + rules->gap && fabs(last - first) <= rules->gap &&
           fabs(next_first - first) <= rules->gap && fabs(next_last - first) <= rules->gap &&
           fabs(next_first - last) <= rules->gap * FREE_DETOUR + rules->detour * next->weight;
}

static chain *chain_in_band(const chain_list *chains, const size_t *bands, size_t band) {
    return bands[band % BANDS] ? &chains->items[bands[band % BANDS] - 1] : NULL;
}

/* `bands` holds a chain's number plus 1, or 0. The heaviest chain that the link continues takes it. */
static bool add_link(chain_list *chains, size_t *bands, const chain *next, const chain_rules *rules) {
    size_t band = (size_t)(fmod(floor(diagonal(next, next->x0, next->y0) / rules->gap), BANDS) + 2 * BANDS);
    chain *best = NULL;
    for (size_t near = band - 1; near <= band + 1; near++) {
        chain *own = chain_in_band(chains, bands, near);
        if (own && continues(own, next, rules) && (!best || own->weight > best->weight))
            best = own;
    }
    if (best) {
        best->weight += next->weight;
        if (next->x1 > best->x1) {
            best->x1 = next->x1;
            best->y1 = next->y1;
        }
        return true;
    }
    const chain *holder = chain_in_band(chains, bands, band);
    bool takes_band = !holder || holder->x1 + rules->gap < next->x0 || holder->weight <= next->weight;
    if (!MEMORY_RESERVE(chains->items, chains->capacity, chains->count + 1))
        return false;
    chains->items[chains->count++] = *next;
    if (takes_band)
        bands[band % BANDS] = chains->count;
    return true;
}

static int compare_weights(const void *left, const void *right) {
    const chain *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    if (a->x0 != b->x0)
        return a->x0 < b->x0 ? -1 : 1;
    return (a->y0 > b->y0) - (a->y0 < b->y0);
}

bool chain_links(const rlcst_plot *plot, size_t first, size_t count, const chain_rules *rules,
                 chain_list *chains) {
    size_t *bands = memory_zeroed(2 * BANDS, sizeof *bands);
    bool done = bands != NULL;
    chains->count = chains->strong = 0;
    for (size_t i = first; done && i < first + count; i++) {
        chain next = chain_of(plot, &plot->links[i]);
        done = add_link(chains, next.inverted ? bands + BANDS : bands, &next, rules);
    }
    free(bands);
    if (chains->count > 1)
        qsort(chains->items, chains->count, sizeof *chains->items, compare_weights);
    while (chains->strong < min_u64(chains->count, rules->max_drawn) &&
           chains->items[chains->strong].weight >= STRONG_PIXELS * rules->pixel)
        chains->strong++;
    /* Drawing only some of the faint ones would show a pattern that is not there. */
    chains->drawn = chains->count <= rules->max_drawn ? chains->count : chains->strong;
    return done;
}
