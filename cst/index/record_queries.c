/* The functions of rlcst/records.h: names, coordinates, and a record's letters as they came. */
#include "cst/index/index.h"
#include "cst/records/names.h"
#include "support/io/letters.h"
#include "support/sequence/region.h"

#include <inttypes.h>

uint64_t rlcst_record_count(const rlcst_index *index) {
    return index->records->record_names.count;
}

static const collection_record *record_of(const rlcst_index *index, uint64_t record) {
    return record < rlcst_record_count(index) ? &index->records->records[record] : NULL;
}

const char *rlcst_record_name(const rlcst_index *index, uint64_t record) {
    return record_of(index, record) ? name_table_get(&index->records->record_names, record) : NULL;
}

const char *rlcst_record_word(const rlcst_index *index, uint64_t record) {
    return index->qualified && record_of(index, record) ? names_word(index->records, record)
                                                        : rlcst_record_name(index, record);
}

uint64_t rlcst_record_length(const rlcst_index *index, uint64_t record) {
    const collection_record *found = record_of(index, record);
    return found ? found[1].first_letter - found->first_letter : RLCST_NONE;
}

uint64_t rlcst_record_genome(const rlcst_index *index, uint64_t record) {
    const collection_record *found = record_of(index, record);
    return found ? found->genome : RLCST_NONE;
}

uint64_t rlcst_record_offset(const rlcst_index *index, uint64_t record) {
    const collection_record *found = record_of(index, record);
    return found ? found->offset : RLCST_NONE;
}

uint64_t rlcst_find_record(const rlcst_index *index, const char *name) {
    return name ? name_table_find(&index->records->record_names, name, strlen(name)) : RLCST_NONE;
}

uint64_t rlcst_genome_count(const rlcst_index *index) {
    return index->records->genome_names.count;
}

const char *rlcst_genome_name(const rlcst_index *index, uint64_t genome) {
    return genome < rlcst_genome_count(index) ? name_table_get(&index->records->genome_names, genome) : NULL;
}

uint64_t rlcst_genome_length(const rlcst_index *index, uint64_t genome) {
    return genome < rlcst_genome_count(index) ? index->records->genome_lengths[genome] : RLCST_NONE;
}

uint64_t rlcst_find_genome(const rlcst_index *index, const char *name) {
    return name ? name_table_find(&index->records->genome_names, name, strlen(name)) : RLCST_NONE;
}

rlcst_status rlcst_parse_region(const rlcst_index *index, const char *text, rlcst_region *region,
                                rlcst_error *error) {
    rlcst_status status = region_parse(&index->records->record_names, text, region, error);
    if (status == RLCST_OK && region->end == RLCST_NONE)
        region->end = max_u64(region->start, rlcst_record_length(index, region->record));
    return status;
}

static uint64_t segment_length(const collection *all, uint64_t segment) {
    return all->starts[segment + 1] - all->starts[segment] - 1;
}

bool rlcst_place_of(const rlcst_index *index, uint64_t position, uint64_t length, rlcst_place *place) {
    const collection *all = index->records;
    uint64_t segment = collection_segment_of(all, position);
    uint64_t end = all->starts[segment + 1] - 1;
    if (position > end || length > end - position)
        return false;
    segment_origin origin = all->origins[segment];
    uint64_t skipped = origin.reverse ? end - position - length : position - all->starts[segment];
    *place = (rlcst_place){origin.record, origin.offset + skipped, origin.reverse};
    return true;
}

/* The last forward segment of a record that starts at or before an offset; RLCST_NONE if there is none. */
static uint64_t forward_segment(const rlcst_index *index, const collection_record *record, uint64_t offset) {
    uint64_t after = record->first_segment;
    uint64_t end = after + ((record[1].first_segment - after) >> index->both_strands);
    while (after < end) {
        uint64_t middle = after + (end - after) / 2;
        if (index->records->origins[middle].offset <= offset)
            after = middle + 1;
        else
            end = middle;
    }
    return after > record->first_segment ? after - 1 : RLCST_NONE;
}

uint64_t rlcst_position_of(const rlcst_index *index, rlcst_place place, uint64_t length) {
    const collection *all = index->records;
    const collection_record *record = record_of(index, place.record);
    if (!record || (place.reverse && !index->both_strands))
        return RLCST_NONE;
    uint64_t segment = forward_segment(index, record, place.offset);
    if (segment == RLCST_NONE)
        return RLCST_NONE;
    uint64_t skipped = place.offset - all->origins[segment].offset, letters = segment_length(all, segment);
    if (skipped > letters || length > letters - skipped)
        return RLCST_NONE;
    if (!place.reverse)
        return all->starts[segment] + skipped;
    uint64_t mirror = record[1].first_segment - 1 - (segment - record->first_segment);
    return all->starts[mirror] + (letters - skipped - length);
}

uint64_t rlcst_segment_of(const rlcst_index *index, uint64_t position) {
    return position < index->length ? collection_segment_of(index->records, position) : RLCST_NONE;
}

uint64_t rlcst_segment_start(const rlcst_index *index, uint64_t segment) {
    return segment < index->segment_count ? index->records->starts[segment] : RLCST_NONE;
}

uint64_t rlcst_segment_end(const rlcst_index *index, uint64_t segment) {
    return segment < index->segment_count ? index->records->starts[segment + 1] - 1 : RLCST_NONE;
}

/* Fills in the folded letters and the holes. */
static void fetch_letters(const rlcst_index *index, rlcst_place place, size_t length, uint8_t *letters) {
    const step_table *holes = &index->records->stored.side.holes;
    uint64_t first = index->records->records[place.record].first_letter + place.offset;
    step_cursor hole = steps_seek(holes, first);
    for (size_t done = 0, count; done < length; done += count, place.offset += count) {
        steps_advance(holes, &hole, first + done);
        count = min_u64(hole.end - first, length) - done;
        if (hole.value)
            memset(letters + done, hole_code(hole.value), count);
        else
            index->kind->extract(index, rlcst_position_of(index, place, count), count, letters + done);
    }
}

/* Adds `change` to the letters from `least` to `most`, wherever the table is set. */
static void restore(const step_table *table, uint64_t first, size_t length, uint8_t *letters, uint8_t least,
                    uint8_t most, uint8_t change) {
    step_cursor cursor = steps_seek(table, first);
    for (size_t done = 0, end; done < length; done = end) {
        steps_advance(table, &cursor, first + done);
        end = min_u64(cursor.end - first, length);
        for (size_t i = cursor.value ? done : end; i < end; i++)
            letters[i] = (uint8_t)(letters[i] + (letters[i] >= least && letters[i] <= most ? change : 0));
    }
}

rlcst_status rlcst_extract(const rlcst_index *index, uint64_t record, uint64_t offset, size_t length,
                           char *letters, rlcst_error *error) {
    uint64_t available = rlcst_record_length(index, record);
    if (available == RLCST_NONE)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "there is no record number %" PRIu64, record);
    if (offset > available || length > available - offset)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "record '%.*s' has only %" PRIu64 " letters", NAME_SHOWN,
                    rlcst_record_name(index, record), available);
    uint8_t *bytes = (uint8_t *)letters;
    if (!index_has(index, RLCST_PART_TEXT))
        return index_require(index, RLCST_PART_TEXT, error);
    fetch_letters(index, (rlcst_place){record, offset, false}, length, bytes);
    const side_tables *side = &index->records->stored.side;
    uint64_t first = index->records->records[record].first_letter + offset;
    restore(&side->uracil, first, length, bytes, 'T', 'T', 'U' - 'T');
    restore(&side->lower, first, length, bytes, 'A', 'Z', CASE_BIT);
    return RLCST_OK;
}

size_t rlcst_extract_text(const rlcst_index *index, uint64_t position, size_t length, char *letters) {
    uint64_t end = collection_segment_end(index->records, position);
    size_t count = position < end && index_has(index, RLCST_PART_TEXT) ? min_u64(length, end - position) : 0;
    if (count)
        index->kind->extract(index, position, count, (uint8_t *)letters);
    return count;
}
