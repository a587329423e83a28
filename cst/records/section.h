/* The section "records": a few streams of bytes, each packed with zstd (docs/format/records.md). */
#ifndef CST_RECORDS_SECTION_H
#define CST_RECORDS_SECTION_H

#include "cst/records/steps.h"

/* What folding takes out of the letters. */
typedef struct side_tables {
    step_table lower;  /* 1 where A to Z were in lower case */
    step_table uracil; /* 1 where T was U */
    step_table holes;  /* 0 for a letter of the text, else hole_code of the letter */
} side_tables;

/* The most memory that they take once they are packed or open. */
uint64_t side_tables_memory(const side_tables *side);

/* Between a hole's upper-case letter and its value, either way. A is never a hole, so 0 is free. */
static inline uint8_t hole_code(uint8_t byte) {
    return byte ^ 'A';
}

/* Starts zeroed. */
typedef struct records_section {
    buffer names;  /* each record's name and a NUL, after those of its genome if that is new */
    buffer shapes; /* two varints a record: how far back its genome is (0 for a new one), and its length */
    side_tables side;
} records_section;

/* `quickly` is for a section that will not be saved. */
RLCST_MUST_CHECK rlcst_status records_section_pack(records_section *content, bool quickly, buffer *out,
                                                   rlcst_error *error);

/* Unpacks an untrusted section, in memory that is bounded by a multiple of its size. */
RLCST_MUST_CHECK rlcst_status records_section_unpack(span in, records_section *content, rlcst_error *error);

void records_section_free(records_section *content);

#endif
