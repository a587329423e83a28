/* One sweep along the first genome, which remembers the last chain on each band of diagonals. A chain that
 * loses its band is finished. */
#include "apps/plot/chain.h"

#include "support/base/memory.h"
#include "support/base/sort.h"

#include <math.h>

enum { BANDS = 1 << 12 };

/* A chain that matches less than this part of a pixel is faint. */
static const double STRONG_PIXELS = 0.15;
/* Any link may leave the diagonal by this part of the gap. */
static const double FREE_DETOUR = 0.02;

typedef struct chainer {
    const chain_rules *rules;
    chain *bands; /* BANDS for each direction */
    chain_list *finished;
} chainer;

static chain chain_of(const rlcst_plot *plot, const plot_link *link, uint64_t number) {
    double x = plot->records[link->records[0]].start + (double)link->ranges[0].offset;
    double y = plot->records[link->records[1]].start + (double)link->ranges[1].offset;
    double width = (double)link->ranges[0].length, height = (double)link->ranges[1].length;
    double y0 = link->inverted ? y + height : y, y1 = link->inverted ? y : y + height;
    return (chain){x, y0, x + width, y1, fmin(width, height), number, link->genomes[1], link->inverted};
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

static int compare_weights(const void *left, const void *right) {
    const chain *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    if (a->x0 != b->x0)
        return a->x0 < b->x0 ? -1 : 1;
    if (a->y0 != b->y0)
        return a->y0 < b->y0 ? -1 : 1;
    return order_of(a->number, b->number);
}

static void leave_out(const chainer *own, const chain *light) {
    own->finished->left_out++;
    if (own->rules->leave_out)
        own->rules->leave_out(own->rules->context, light);
}

static void keep_heaviest(const chainer *own, size_t count) {
    chain_list *chains = own->finished;
    qsort(chains->items, chains->count, sizeof *chains->items, compare_weights);
    while (chains->count > count)
        leave_out(own, &chains->items[--chains->count]);
}

/* Once some are left out, the list starts with max_drawn chains in order, which a further one must beat. */
static void finish(const chainer *own, const chain *done) {
    chain_list *chains = own->finished;
    size_t most = own->rules->max_drawn;
    if (chains->left_out > 0 && compare_weights(done, &chains->items[most - 1]) > 0) {
        leave_out(own, done);
        return;
    }
    chains->items[chains->count++] = *done;
    if (chains->count == 2 * most)
        keep_heaviest(own, most);
}

static bool is_open(const chain *held, const chain *next) {
    return held->number && held->second_genome == next->second_genome;
}

/* The heaviest chain that the link continues takes it. */
static void add_link(const chainer *own, const chain *next) {
    const chain_rules *rules = own->rules;
    chain *bands = next->inverted ? own->bands + BANDS : own->bands, *best = NULL;
    size_t band = (size_t)(fmod(floor(diagonal(next, next->x0, next->y0) / rules->gap), BANDS) + 2 * BANDS);
    for (size_t near = band - 1; near <= band + 1; near++) {
        chain *held = &bands[near % BANDS];
        if (is_open(held, next) && continues(held, next, rules) && (!best || held->weight > best->weight))
            best = held;
    }
    chain *holder = &bands[band % BANDS];
    if (best) {
        best->weight += next->weight;
        if (next->x1 > best->x1) {
            best->x1 = next->x1;
            best->y1 = next->y1;
        }
    } else if (!is_open(holder, next) || holder->x1 + rules->gap < next->x0 ||
               holder->weight <= next->weight) {
        if (holder->number)
            finish(own, holder);
        *holder = *next;
    } else {
        finish(own, next);
    }
}

bool chain_links(const rlcst_plot *plot, link_reader *links, uint64_t genome, const chain_rules *rules,
                 chain_list *chains) {
    chains->count = chains->strong = chains->left_out = 0;
    if (!MEMORY_RESERVE(chains->items, chains->capacity, 2 * rules->max_drawn))
        return false;
    chainer own = {rules, memory_zeroed(2 * BANDS, sizeof(chain)), chains};
    if (!own.bands)
        return false;
    uint64_t number = 0;
    for (const plot_link *link; (link = link_reader_peek(links)) && link->genomes[0] == genome;
         link_reader_advance(links)) {
        chain next = chain_of(plot, link, ++number);
        add_link(&own, &next);
    }
    for (size_t i = 0; i < 2 * BANDS; i++)
        if (own.bands[i].number)
            finish(&own, &own.bands[i]);
    free(own.bands);
    keep_heaviest(&own, rules->max_drawn);
    while (chains->strong < chains->count &&
           chains->items[chains->strong].weight >= STRONG_PIXELS * rules->pixel)
        chains->strong++;
    /* Drawing only some of the faint ones would show a pattern that is not there. */
    if (chains->left_out > 0)
        keep_heaviest(&own, chains->strong);
    return true;
}
