#include "apps/genomes/counts.h"

#include "support/base/memory.h"

bool genome_counts_init(genome_counts *all, uint64_t genomes) {
    all->mark_words = divide_up(genomes, 64);
    all->counts = memory_zeroed(genomes, sizeof *all->counts);
    all->marks = memory_zeroed(all->mark_words, sizeof *all->marks);
    all->shares = memory_array(genomes, sizeof *all->shares);
    return all->counts && all->marks && all->shares;
}

void genome_counts_free(genome_counts *all) {
    free(all->counts);
    free(all->marks);
    free(all->shares);
}

size_t genome_counts_take(genome_counts *all, uint64_t least) {
    size_t count = 0;
    for (size_t word = 0; word < all->mark_words; word++) {
        for (uint64_t marks = all->marks[word]; marks; marks &= marks - 1) {
            uint64_t genome = 64 * word + lowest_bit(marks);
            all->shares[count] = (rlcst_share){genome, all->counts[genome]};
            count += all->counts[genome] >= least;
            all->counts[genome] = 0;
        }
        all->marks[word] = 0;
    }
    return count;
}
