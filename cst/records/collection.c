/* Opening a collection. Segments are not stored: they follow from the records' lengths and the holes, and
 * must add up to the text that the summary describes. */
#include "cst/records/collection.h"

#include "support/base/build_limits.h"
#include "support/base/memory.h"
#include "support/io/letters.h"

static rlcst_status damaged(rlcst_error *error, const char *cause) {
    return fail_damaged(error, "records", cause);
}

static rlcst_status take_name(span *names, const char *forbidden, name_table *table, rlcst_error *error) {
    if (names->at == names->size)
        return damaged(error, "a name is missing");
    /* The buffer's slack is zeroed, so the scan ends even where the stream lacks its last NUL. */
    const char *name = (const char *)names->bytes + names->at;
    size_t length = strcspn(name, forbidden);
    if (name[length] || !span_take(names, length + 1, 1))
        return damaged(error, "a name is malformed");
    uint64_t expected = table->count;
    uint64_t number = name_table_add(table, name, length);
    if (number == RLCST_NONE)
        return fail_memory(error);
    return number == expected ? RLCST_OK : damaged(error, "a name occurs twice");
}

static rlcst_status take_record(collection *all, span *names, span *shapes, rlcst_error *error) {
    collection_record *record = &all->records[all->record_names.count];
    uint64_t genomes_back = span_varint(shapes);
    uint64_t length = span_varint(shapes);
    if (shapes->failed || genomes_back > all->genome_names.count ||
        length > MAX_SYMBOLS - record->first_letter)
        return damaged(error, "a record's genome or length is out of range");
    record->genome = all->genome_names.count - genomes_back;
    record->offset = all->genome_lengths[record->genome];
    all->genome_lengths[record->genome] += length;
    record[1].first_letter = record->first_letter + length;
    rlcst_status status = genomes_back ? RLCST_OK : take_name(names, "\t\n\v\f\r", &all->genome_names, error);
    return status == RLCST_OK ? take_name(names, WHITE_SPACE, &all->record_names, error) : status;
}

static rlcst_status take_records(collection *all, rlcst_error *error) {
    span names = span_of(&all->stored.names), shapes = span_of(&all->stored.shapes);
    uint64_t varints = 0;
    for (size_t i = 0; i < shapes.size; i++)
        varints += shapes.bytes[i] < 128;
    uint64_t count = varints / 2;
    if (count == 0 || count > NAME_TABLE_MAX_COUNT || count > names.size)
        return damaged(error, "the number of records is out of range");
    all->records = memory_zeroed(count + 1, sizeof *all->records);
    all->genome_lengths = memory_zeroed(count, sizeof *all->genome_lengths);
    if (!all->records || !all->genome_lengths)
        return fail_memory(error);
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && all->record_names.count < count)
        status = take_record(all, &names, &shapes, error);
    if (status == RLCST_OK && (names.at < names.size || shapes.at < shapes.size))
        return damaged(error, "names and records differ in number");
    buffer_free(&all->stored.names);
    buffer_free(&all->stored.shapes);
    return status;
}

static rlcst_status open_side_tables(collection *all, rlcst_error *error) {
    side_tables *side = &all->stored.side;
    step_table *const tables[] = {&side->lower, &side->uracil, &side->holes};
    rlcst_status status = RLCST_OK;
    for (size_t i = 0; status == RLCST_OK && i < COUNT_OF(tables); i++)
        status = steps_open(tables[i], all->records[all->record_names.count].first_letter, error);
    return status;
}

/* False if there are already as many as the summary says. */
static bool add_segment(collection *all, uint64_t *added, segment_origin origin, uint64_t length) {
    if (*added == all->segment_count)
        return false;
    all->origins[*added] = origin;
    all->starts[*added + 1] = all->starts[*added] + length + 1;
    ++*added;
    return true;
}

static bool add_forward_segments(collection *all, uint64_t *added, uint32_t record, step_cursor *hole) {
    uint64_t first = all->records[record].first_letter, end = all->records[record + 1].first_letter;
    for (uint64_t at = first; at < end; at = hole->end) {
        steps_advance(&all->stored.side.holes, hole, at);
        segment_origin origin = {at - first, record, false};
        if (!hole->value && !add_segment(all, added, origin, min_u64(hole->end, end) - at))
            return false;
    }
    return true;
}

static bool add_reverse_segments(collection *all, uint64_t *added, uint32_t record) {
    for (uint64_t forward = *added; forward-- > all->records[record].first_segment;) {
        segment_origin origin = {all->origins[forward].offset, record, true};
        if (!add_segment(all, added, origin, all->starts[forward + 1] - all->starts[forward] - 1))
            return false;
    }
    return true;
}

static rlcst_status lay_out_segments(collection *all, bool both_strands, rlcst_error *error) {
    uint64_t most = 2 * (all->record_names.count + all->stored.side.holes.values.size);
    if (all->segment_count == 0 || all->segment_count > most)
        return damaged(error, "the records cannot have that many segments");
    all->starts = memory_zeroed(all->segment_count + 1, sizeof *all->starts);
    all->origins = memory_zeroed(all->segment_count, sizeof *all->origins);
    if (!all->starts || !all->origins)
        return fail_memory(error);
    step_cursor hole = steps_seek(&all->stored.side.holes, 0);
    uint64_t added = 0;
    bool fits = true;
    for (uint32_t record = 0; fits && record < all->record_names.count; record++) {
        fits = add_forward_segments(all, &added, record, &hole) &&
               (!both_strands || add_reverse_segments(all, &added, record));
        all->records[record + 1].first_segment = added;
    }
    if (!fits || added != all->segment_count || all->starts[added] != all->length)
        return damaged(error, "the segments do not add up to the text");
    return RLCST_OK;
}

static rlcst_status fill_directory(collection *all, rlcst_error *error) {
    all->shift = bit_width(all->length / all->segment_count / 4);
    uint64_t entries = ((all->length - 1) >> all->shift) + 2;
    all->directory = memory_array(entries, sizeof *all->directory);
    if (!all->directory)
        return fail_memory(error);
    for (uint64_t i = 0, segment = 0; i < entries; i++) {
        while (segment + 1 < all->segment_count && all->starts[segment + 1] <= i << all->shift)
            segment++;
        all->directory[i] = segment;
    }
    return RLCST_OK;
}

rlcst_status collection_open(span in, uint64_t length, uint64_t segments, bool both_strands,
                             collection **opened, rlcst_error *error) {
    *opened = NULL;
    collection *all = memory_zeroed(1, sizeof *all);
    if (!all)
        return fail_memory(error);
    all->length = length;
    all->segment_count = segments;
    rlcst_status status = records_section_unpack(in, &all->stored, error);
    if (status == RLCST_OK)
        status = take_records(all, error);
    if (status == RLCST_OK)
        status = open_side_tables(all, error);
    if (status == RLCST_OK)
        status = lay_out_segments(all, both_strands, error);
    if (status == RLCST_OK)
        status = fill_directory(all, error);
    if (status == RLCST_OK)
        *opened = all;
    else
        collection_free(all);
    return status;
}

uint64_t collection_size(const collection *all) {
    return name_table_size(&all->record_names) + name_table_size(&all->genome_names) +
           all->record_names.count * (sizeof *all->records + sizeof *all->genome_lengths) +
           all->segment_count * (sizeof *all->starts + sizeof *all->origins) +
           (all->length >> all->shift) * sizeof *all->directory + side_tables_memory(&all->stored.side);
}

void collection_free(collection *records) {
    if (!records)
        return;
    free(records->starts);
    free(records->directory);
    free(records->origins);
    name_table_free(&records->record_names);
    name_table_free(&records->genome_names);
    free(records->records);
    free(records->genome_lengths);
    records_section_free(&records->stored);
    free(records);
}
