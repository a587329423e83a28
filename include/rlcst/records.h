/* Records and genomes, and the way between their coordinates and text positions. Both are numbered from 0 in
 * input order. Names belong to the index. A number out of range gives NULL or RLCST_NONE. */
#ifndef RLCST_RECORDS_H
#define RLCST_RECORDS_H

#include <rlcst/core.h>

RLCST_BEGIN_DECLS

/* At least 1. Empty records count. */
RLCST_API uint64_t rlcst_record_count(const rlcst_index *index);

/* The first word of the record's header, or "genome#word" if words collide between genomes. No two records
 * have one name. It holds no blank or line end, but any other bytes that the input had. */
RLCST_API const char *rlcst_record_name(const rlcst_index *index, uint64_t record);

/* The end of that name which the record had in its own file: all of it, unless words collided. Linear in it.
 */
RLCST_API const char *rlcst_record_word(const rlcst_index *index, uint64_t record);

/* The letters of one strand, those that match nothing included. */
RLCST_API uint64_t rlcst_record_length(const rlcst_index *index, uint64_t record);

/* The records of a genome need not be consecutive, since PanSN names may come in any order. */
RLCST_API uint64_t rlcst_record_genome(const rlcst_index *index, uint64_t record);

/* Where the record starts when its genome's records are laid end to end. */
RLCST_API uint64_t rlcst_record_offset(const rlcst_index *index, uint64_t record);

/* The record that rlcst_record_name calls `name`, or RLCST_NONE. Expected time linear in the name. */
RLCST_API uint64_t rlcst_find_record(const rlcst_index *index, const char *name);

/* At least 1. Genomes are numbered in the order of their first records. */
RLCST_API uint64_t rlcst_genome_count(const rlcst_index *index);
RLCST_API const char *rlcst_genome_name(const rlcst_index *index, uint64_t genome);

/* The genome of that name, or RLCST_NONE. Expected time linear in the name. */
RLCST_API uint64_t rlcst_find_genome(const rlcst_index *index, const char *name);

/* The sum of the lengths of the genome's records. */
RLCST_API uint64_t rlcst_genome_length(const rlcst_index *index, uint64_t genome);

/* Letters [start, end) of a record, counted from 0. */
typedef struct rlcst_region {
    uint64_t record;
    uint64_t start, end;
} rlcst_region;

/* Reads a region as samtools does: "name", "name:first", "name:first-" or "name:first-last", counted from 1
 * with both ends included. Numbers may have thousands separators. A name may hold colons; where that leaves
 * two readings, "{name}" or "{name}:first-last" chooses one. A missing end is the record's. The numbers are
 * as written, so they may lie past the record's end, but start <= end. Linear in the text.
 * Errors: ARGUMENT for an unknown record, a malformed range or two readings. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_parse_region(const rlcst_index *index, const char *text,
                                                           rlcst_region *region, rlcst_error *error);

/* A substring of a record. `offset` is its leftmost letter on the forward strand, whichever strand it is on.
 */
typedef struct rlcst_place {
    uint64_t record;
    uint64_t offset;
    bool reverse;
} rlcst_place;

/* The place of the `length` letters at a text position. False, with *place unchanged, unless they lie in one
 * segment; a length of 0 may also stand at a terminator. Costs what rlcst_segment_of does. */
RLCST_API bool rlcst_place_of(const rlcst_index *index, uint64_t position, uint64_t length,
                              rlcst_place *place);

/* The inverse of rlcst_place_of; RLCST_NONE unless the letters are in the text, in one segment. Logarithmic
 * in the number of the record's segments. */
RLCST_API uint64_t rlcst_position_of(const rlcst_index *index, rlcst_place place, uint64_t length);

/* The segment that holds a text position, its terminator included. Constant time on average over positions,
 * and logarithmic in the number of segments at worst. */
RLCST_API uint64_t rlcst_segment_of(const rlcst_index *index, uint64_t position);

/* The text positions of a segment's first letter and of its terminator. */
RLCST_API uint64_t rlcst_segment_start(const rlcst_index *index, uint64_t segment);
RLCST_API uint64_t rlcst_segment_end(const rlcst_index *index, uint64_t segment);

/* Writes letters [offset, offset + length) of a record exactly as they came, without a closing NUL. Costs as
 * rlcst_extract_text for each segment that is touched, and O(length).
 * Errors: ARGUMENT if they are not all in the record; UNSUPPORTED for an index built without its text. */
RLCST_API RLCST_MUST_CHECK rlcst_status rlcst_extract(const rlcst_index *index, uint64_t record,
                                                      uint64_t offset, size_t length, char *letters,
                                                      rlcst_error *error);

/* Writes the folded letters at a text position, up to `length` or the segment's end, and returns how many: 0
 * at a terminator, past the text, or for an index built without its text. A tree takes one descent for
 * each phrase of its grammar that is touched, and O(length); docs/kinds.md has the other kinds. */
RLCST_API size_t rlcst_extract_text(const rlcst_index *index, uint64_t position, size_t length,
                                    char *letters);

RLCST_END_DECLS
#endif
