/* A tally first shrinks to the rows that it shares with the node, and then widens. */
#include "apps/repeats/genome_tally.h"

#include "support/base/memory.h"
#include "support/base/rows.h"

enum { ROWS_AT_ONCE = 64, FEW_ROWS = 1 << 10 };

static size_t magnitude_of(uint64_t rows) {
    return rows < FEW_ROWS ? 0 : 1 + highest_bit(rows / FEW_ROWS) / 3;
}

uint64_t genome_tallies_bytes(const analysis_tree *on, const rlcst_repeat_options *limits) {
    if (limits->min_genomes <= 1 && !limits->max_genomes && !limits->max_per_genome &&
        !limits->with_genome_counts)
        return 0;
    return (magnitude_of(rlcst_length(on->index)) + 1) * 2 * rlcst_genome_count(on->collection) *
           sizeof(uint64_t);
}

rlcst_status genome_tallies_init(genome_tallies *all, const analysis_tree *on,
                                 const rlcst_repeat_options *limits, rlcst_error *error) {
    *all = (genome_tallies){on, limits, .per_thread = magnitude_of(rlcst_length(on->index)) + 1};
    uint64_t bytes = genome_tallies_bytes(on, limits), genomes = rlcst_genome_count(on->collection);
    if (bytes == 0)
        return RLCST_OK;
    size_t count = on->work->threads * all->per_thread;
    all->items = memory_zeroed(count, sizeof *all->items);
    all->cells = memory_zeroed(on->work->threads, bytes);
    if (!all->items || !all->cells)
        return fail_memory(error);
    for (size_t i = 0; i < count; i++)
        all->items[i] = (genome_tally){.counts = all->cells + 2 * i * genomes,
                                       .touched = all->cells + (2 * i + 1) * genomes};
    return RLCST_OK;
}

void genome_tallies_free(genome_tallies *all) {
    free(all->items);
    free(all->cells);
}

static void restart(genome_tally *tally, uint64_t genomes, uint64_t row) {
    for (uint64_t i = 0; i < tally->touched_count; i++)
        tally->counts[tally->touched_count == genomes ? i : tally->touched[i]] = 0;
    *tally = (genome_tally){{row, row}, tally->counts, .touched = tally->touched};
}

/* Adds a few rows, or takes them away. */
static rlcst_status change(const genome_tallies *all, genome_tally *tally, rlcst_node rows, bool adding,
                           rlcst_error *error) {
    uint64_t most = all->limits->max_per_genome, genomes = rlcst_genome_count(all->on->collection);
    rlcst_occurrence found[ROWS_AT_ONCE];
    rlcst_status status = analysis_tree_locate_rows(all->on, rows, 1, found, error);
    for (uint64_t i = 0; status == RLCST_OK && i < node_width(rows); i++) {
        uint64_t *count = &tally->counts[found[i].genome], before = *count;
        *count = adding ? before + 1 : before - 1;
        tally->genomes = tally->genomes + (*count > 0) - (before > 0);
        tally->crowded = tally->crowded + exceeds(*count, most) - exceeds(before, most);
        if (before == 0 && tally->touched_count < genomes)
            tally->touched[tally->touched_count++] = found[i].genome;
    }
    return status;
}

static rlcst_status shrink(const genome_tallies *all, genome_tally *tally, rlcst_node node,
                           rlcst_error *error) {
    rlcst_node *rows = &tally->rows, shared = {max_u64(rows->lo, node.lo), min_u64(rows->hi, node.hi)};
    if (shared.lo >= shared.hi || 2 * node_width(shared) < node_width(*rows)) {
        restart(tally, rlcst_genome_count(all->on->collection), node.lo);
        return RLCST_OK;
    }
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && rows->lo < shared.lo) {
        rlcst_node gone = {rows->lo, min_u64(shared.lo, rows->lo + ROWS_AT_ONCE)};
        status = change(all, tally, gone, false, error);
        rows->lo = gone.hi;
    }
    while (status == RLCST_OK && rows->hi > shared.hi) {
        rlcst_node gone = {rows->hi - min_u64(rows->hi - shared.hi, ROWS_AT_ONCE), rows->hi};
        status = change(all, tally, gone, false, error);
        rows->hi = gone.lo;
    }
    return status;
}

/* Whether more rows could change nothing. */
static bool is_settled(const genome_tally *tally, const rlcst_repeat_options *limits) {
    if (limits->max_genomes || limits->max_per_genome || limits->with_genome_counts)
        return genome_tally_exceeds(tally, limits);
    return tally->genomes >= limits->min_genomes;
}

rlcst_status genome_tallies_count(const genome_tallies *all, unsigned worker, rlcst_node node,
                                  const genome_tally **tally, rlcst_error *error) {
    genome_tally *own = &all->items[worker * all->per_thread + magnitude_of(node_width(node))];
    *tally = own;
    rlcst_status status = shrink(all, own, node, error);
    rlcst_node *rows = &own->rows;
    while (status == RLCST_OK && (rows->lo > node.lo || rows->hi < node.hi) &&
           !is_settled(own, all->limits)) {
        rlcst_node more = {rows->hi, min_u64(node.hi, rows->hi + ROWS_AT_ONCE)};
        if (rows->lo > node.lo)
            more = (rlcst_node){rows->lo - min_u64(rows->lo - node.lo, ROWS_AT_ONCE), rows->lo};
        status = change(all, own, more, true, error);
        *rows = node_hull(*rows, more);
    }
    return status;
}
