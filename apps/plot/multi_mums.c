/* An offset is given from a genome's first record. A genome that was not declared has one, which grows. */
#include "apps/plot/multi_mums.h"

#include <inttypes.h>

rlcst_status multi_mums_prepare(rlcst_plot *plot, uint64_t count, rlcst_error *error) {
    if (plot->genome_count > 0 && plot->genome_count != count)
        return FAIL(error, RLCST_ERROR_INPUT, "the match has %" PRIu64 " offsets, for %zu genomes", count,
                    plot->genome_count);
    rlcst_status status = plot_require_genomes(plot, count, error);
    for (uint64_t genome = 0; status == RLCST_OK && genome < count; genome++)
        if (plot->genomes[genome].record_count == 0)
            status = plot_append_record(plot, genome, "", 0, error);
    plot_lay_out(plot);
    return status;
}

rlcst_status multi_mum_add(rlcst_plot *plot, multi_mum *mum, uint64_t genome, uint64_t offset, bool reverse,
                           rlcst_error *error) {
    const plot_genome *owner = &plot->genomes[genome];
    plot_record *record = &plot->records[owner->first_record];
    if ((double)(offset + mum->length) > owner->length) {
        if (owner->declared)
            return FAIL(error, RLCST_ERROR_INPUT, "the match runs past the end of genome '%.200s'",
                        plot_name(plot, owner->name));
        record->length = max_u64(record->length, offset + mum->length);
    }
    plot_link link = {.ranges = {{mum->last.offset, mum->length}, {offset, mum->length}},
                      .records = {(uint32_t)mum->last.record, (uint32_t)owner->first_record},
                      .inverted = mum->last.reverse != reverse,
                      .continues = mum->occurrences > 1};
    rlcst_status status = mum->occurrences++ ? plot_append_link(plot, link, error) : RLCST_OK;
    mum->last = (rlcst_place){owner->first_record, offset, reverse};
    return status;
}
