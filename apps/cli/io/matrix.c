#include "apps/cli/io/matrix.h"

void matrix_write_head(output *out, const rlcst_index *index) {
    output_text(out, "#name");
    for (uint64_t genome = 0; genome < rlcst_genome_count(index); genome++) {
        output_char(out, '\t');
        output_name(out, rlcst_genome_name(index, genome));
    }
    output_char(out, '\n');
}

void matrix_write_cells(output *out, const rlcst_index *index, const rlcst_share *shares, size_t count,
                        matrix_cell_fn write_cell, const void *context) {
    size_t next = 0;
    for (uint64_t genome = 0, genomes = rlcst_genome_count(index); genome < genomes; genome++) {
        output_char(out, '\t');
        if (next < count && shares[next].genome == genome)
            write_cell(out, shares[next++].count, context);
        else
            output_char(out, '0');
    }
    output_char(out, '\n');
}
