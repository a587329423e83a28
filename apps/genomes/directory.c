#include "apps/genomes/directory.h"

#include "support/base/memory.h"

#include <rlcst/index.h>
#include <rlcst/records.h>
#include <rlcst/tree.h>

enum { BUCKETS_PER_ENTRY = 16 };

/* Returns the number of entries, or 0 without memory. */
static size_t list_entries(genome_directory *directory, const rlcst_index *index) {
    size_t count = 0, capacity = 0;
    for (uint64_t segment = 0; segment < rlcst_segment_count(index); segment++) {
        uint64_t terminator = rlcst_segment_end(index, segment);
        rlcst_place place = {0};
        rlcst_place_of(index, terminator, 0, &place);
        uint64_t genome = rlcst_record_genome(index, place.record);
        count += count == 0 || directory->entries[count - 1].genome != genome;
        if (!MEMORY_RESERVE(directory->entries, capacity, count))
            return 0;
        directory->entries[count - 1] = (directory_entry){terminator + 1, genome};
    }
    return count;
}

rlcst_status genome_directory_init(genome_directory *directory, const rlcst_index *index,
                                   rlcst_error *error) {
    *directory = (genome_directory){.tree = rlcst_tree_of(index), .genome_count = rlcst_genome_count(index)};
    if (rlcst_segment_count(index) == 0)
        return RLCST_OK;
    size_t count = list_entries(directory, index);
    if (count == 0)
        return fail_memory(error);
    uint64_t last = directory->entries[count - 1].end - 1;
    directory->shift = bit_width(last / count / BUCKETS_PER_ENTRY);
    directory->buckets = memory_array((last >> directory->shift) + 1, sizeof *directory->buckets);
    if (!directory->buckets)
        return fail_memory(error);
    for (uint64_t bucket = 0, entry = 0; bucket <= last >> directory->shift; bucket++) {
        while (directory->entries[entry].end <= bucket << directory->shift)
            entry++;
        directory->buckets[bucket] = entry;
    }
    return RLCST_OK;
}

void genome_directory_free(genome_directory *directory) {
    free(directory->entries);
    free(directory->buckets);
}

size_t genome_directory_take(const genome_directory *directory, rlcst_node *rows, uint64_t *genomes) {
    size_t count = min_u64(node_width(*rows), DIRECTORY_ROWS);
    size_t found = rlcst_sa_range(directory->tree, rows->lo, count, genomes);
    rows->lo += count;
    for (size_t i = 0; i < found; i++)
        genomes[i] = genome_directory_at(directory, genomes[i]);
    return found;
}

void genome_directory_batch(const genome_directory *directory, uint64_t *rows, size_t count) {
    rlcst_sa_batch(directory->tree, rows, count, rows);
    for (size_t i = 0; i < count; i++)
        rows[i] = genome_directory_at(directory, rows[i]);
}
