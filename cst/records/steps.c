#include "cst/records/steps.h"

#include "support/base/memory.h"

enum { STEPS_PER_SAMPLE = 64 };

static size_t sample_count(const step_table *table) {
    return table->values.size / STEPS_PER_SAMPLE + 1;
}

rlcst_status steps_open(step_table *table, uint64_t letters, rlcst_error *error) {
    table->samples = memory_array(sample_count(table), sizeof *table->samples);
    if (!table->samples)
        return fail_memory(error);
    span in = span_of(&table->distances);
    uint64_t at = 0;
    uint8_t value = 0;
    for (size_t step = 0;; step++) {
        bool past = step == table->values.size;
        uint64_t distance = past ? 0 : span_varint(&in);
        if (step % STEPS_PER_SAMPLE == 0)
            table->samples[step / STEPS_PER_SAMPLE] =
                (step_cursor){past ? UINT64_MAX : at + distance, step, in.at, value};
        if (past)
            return in.at == in.size ? RLCST_OK : fail_damaged(error, "records", "a side table is too long");
        if (in.failed || distance >= letters - at || (step && !distance) ||
            table->values.bytes[step] == value)
            return fail_damaged(error, "records", "a side table is out of order");
        at += distance;
        value = table->values.bytes[step];
    }
}

step_cursor steps_seek(const step_table *table, uint64_t at) {
    size_t sample = 0;
    for (size_t after = sample_count(table); after - sample > 1;) {
        size_t middle = sample + (after - sample) / 2;
        if (table->samples[middle].end <= at)
            sample = middle;
        else
            after = middle;
    }
    step_cursor cursor = table->samples[sample];
    steps_advance(table, &cursor, at);
    return cursor;
}

void steps_advance(const step_table *table, step_cursor *cursor, uint64_t at) {
    span in = {table->distances.bytes, table->distances.size, cursor->coded, false};
    while (cursor->end <= at) {
        cursor->value = table->values.bytes[cursor->step++];
        cursor->end = cursor->step == table->values.size ? UINT64_MAX : cursor->end + span_varint(&in);
    }
    cursor->coded = in.at;
}

void steps_free(step_table *table) {
    buffer_free(&table->distances);
    buffer_free(&table->values);
    free(table->samples);
    *table = (step_table){0};
}
