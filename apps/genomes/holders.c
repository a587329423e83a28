/* A genome's occurrences are counted from one restart to the next. Whenever that count leaves or reaches 0,
 * the l-mers from there to the next restart are flipped in the genome's set, so a genome that stays costs
 * nothing. */
#include "apps/genomes/holders.h"

#include "support/base/memory.h"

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

/* Adds `amount` to the count of each genome, and returns how many of them left or reached 0. */
static uint64_t count_genomes(holder_table *table, const uint64_t *genomes, size_t count, uint64_t amount,
                              bool reverse, lmer_set rest) {
    uint64_t flipped = 0, restart = table->restarts, window_start = table->window_start;
    for (size_t i = 0; i < count; i++) {
        genome_state *state = &table->states[genomes[i]];
        if (state->restart < window_start)
            table->holders[table->count++].genome = genomes[i];
        uint64_t before = state->restart == restart ? state->count : 0;
        state->restart = restart;
        state->count = before + amount;
        if (before == 0 || before + amount == 0) {
            state->strands[reverse] ^= rest;
            flipped++;
        }
    }
    return flipped;
}

/* The changes from one restart up to the next, which hold down to the l-mer `first`. */
static void apply_changes(holder_table *table, const locus_change *changes, size_t count, unsigned first,
                          window_strand strand) {
    table->restarts++;
    /* If no change follows, the counts do not matter, and the rows after the last new genome neither. */
    uint64_t unmet = count == 1 ? table->directory->genome_count : UINT64_MAX, genomes[DIRECTORY_ROWS];
    for (const locus_change *change = changes; change < changes + count; change++) {
        lmer_set rest = lmer_set_on(strand, first, change->at);
        uint64_t amount = change->kind == CHANGE_LOSS ? UINT64_MAX : 1;
        for (rlcst_node rows = change->rows; rows.lo < rows.hi && unmet > 0;) {
            size_t taken = genome_directory_take(table->directory, &rows, genomes);
            unmet -= count_genomes(table, genomes, taken, amount, strand.reverse, rest);
        }
    }
}

void holder_table_add(holder_table *table, const locus_path *path, window_strand strand) {
    const locus_change *changes = (const locus_change *)path->changes.bytes;
    size_t count = path->changes.size / sizeof *changes;
    for (size_t begin = 0, end; begin < count; begin = end) {
        for (end = begin + 1; end < count && changes[end].kind != CHANGE_RESTART;)
            end++;
        apply_changes(table, changes + begin, end - begin, end < count ? changes[end].at + 1 : path->first,
                      strand);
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
