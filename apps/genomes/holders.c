/* A genome's occurrences are counted from one restart to the next. Whenever that count leaves or reaches 0,
 * the l-mers from there to the next restart are flipped in the genome's set, so a genome that stays costs
 * nothing. */
#include "apps/genomes/holders.h"

#include "support/base/memory.h"

enum { NARROW = 4, CHANGES_AT_ONCE = 32, ROWS_PER_GENOME = 8 };

typedef struct genome_state {
    uint64_t restart; /* the last after which the genome was met. Its count is 0 after any later one */
    uint64_t count;
    lmer_set strands[2];
} genome_state;

_Static_assert(sizeof(genome_state) + sizeof(lmer_holder) <= HOLDER_BYTES, "the size is stated in holders.h");

bool holder_table_init(holder_table *table, const genome_directory *directory) {
    *table = (holder_table){.directory = directory, .window_start = 1};
    table->states = memory_zeroed(directory->genome_count, sizeof *table->states);
    table->holders = memory_array(directory->genome_count, sizeof *table->holders);
    return table->states && table->holders;
}

void holder_table_free(holder_table *table) {
    free(table->states);
    free(table->holders);
}

/* What a change does to the genome of each of its rows. */
typedef struct flipping {
    uint64_t amount; /* is added to its count, modulo 2^64 */
    bool reverse;
    lmer_set rest; /* is flipped on that strand if the count leaves or reaches 0 */
} flipping;

/* Returns the number of flips. */
static uint64_t count_genomes(holder_table *table, const uint64_t *genomes, size_t count, flipping effect) {
    uint64_t flipped = 0, restart = table->restarts, window_start = table->window_start;
    for (size_t i = 0; i < count; i++) {
        genome_state *state = &table->states[genomes[i]];
        if (state->restart < window_start)
            table->holders[table->count++].genome = genomes[i];
        uint64_t before = state->restart == restart ? state->count : 0;
        state->restart = restart;
        state->count = before + effect.amount;
        if (before == 0 || before + effect.amount == 0) {
            state->strands[effect.reverse] ^= effect.rest;
            flipped++;
        }
    }
    return flipped;
}

/* Reads SA for some changes in one batch, whose waits overlap: all rows of a narrow change, and both ends of
 * a wide one, which brings most of its range into the cache. */
static void read_ahead(const genome_directory *directory, const locus_change *changes, size_t count,
                       uint64_t *genomes) {
    size_t cells = 0;
    for (size_t i = 0; i < count; i++) {
        rlcst_node rows = changes[i].rows;
        for (uint64_t row = rows.lo; row<rows.hi; row += node_width(rows)> NARROW ? node_width(rows) - 1 : 1)
            genomes[cells++] = row;
    }
    genome_directory_batch(directory, genomes, cells);
}

/* With `is_alone`, no change follows before the next restart. The counts then do not matter, and the rows
 * after the last new genome neither. */
static void count_range(holder_table *table, rlcst_node rows, bool is_alone, flipping effect) {
    uint64_t all = table->directory->genome_count, unmet = is_alone ? all : UINT64_MAX,
             genomes[DIRECTORY_ROWS];
    while (rows.lo < rows.hi && unmet > 0) {
        /* No more is read than is likely to meet all genomes, as a sampled SA is slow for each row. */
        rlcst_node some = {rows.lo, is_alone ? min_u64(rows.hi, rows.lo + ROWS_PER_GENOME * all) : rows.hi};
        size_t taken = genome_directory_take(table->directory, &some, genomes);
        rows.lo = some.lo;
        unmet -= count_genomes(table, genomes, taken, effect);
    }
}

void holder_table_add(holder_table *table, const locus_path *path, window_strand strand) {
    const locus_change *changes = (const locus_change *)path->changes.bytes;
    size_t count = path->changes.size / sizeof *changes, next_restart = 0;
    uint64_t ahead[CHANGES_AT_ONCE * NARROW];
    for (size_t i = 0, used = 0; i < count; i++) {
        if (i % CHANGES_AT_ONCE == 0) {
            read_ahead(table->directory, changes + i, min_u64(count - i, CHANGES_AT_ONCE), ahead);
            used = 0;
        }
        bool restarts = i == next_restart;
        table->restarts += restarts;
        while (next_restart < count && (next_restart == i || changes[next_restart].kind != CHANGE_RESTART))
            next_restart++;
        unsigned first = next_restart < count ? changes[next_restart].at + 1 : path->first;
        flipping effect = {changes[i].kind == CHANGE_LOSS ? UINT64_MAX : 1, strand.reverse,
                           lmer_set_on(strand, first, changes[i].at)};
        uint64_t width = node_width(changes[i].rows);
        if (width > NARROW)
            count_range(table, changes[i].rows, restarts && next_restart == i + 1, effect);
        else
            count_genomes(table, ahead + used, width, effect);
        used += width > NARROW ? 2 : width;
    }
}

size_t holder_table_take(holder_table *table) {
    size_t count = table->count;
    for (size_t i = 0; i < count; i++) {
        lmer_set *strands = table->states[table->holders[i].genome].strands;
        table->holders[i].lmers = strands[0] | strands[1];
        strands[0] = strands[1] = 0;
    }
    table->count = 0;
    table->window_start = table->restarts + 1;
    return count;
}
