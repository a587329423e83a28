/* A side table: a byte for each letter of the records laid end to end, stored as the steps at which it
 * changes. It is 0 before the first step. The steps stay in their coded form in memory, since a soft-masked
 * genome has millions of them. */
#ifndef CST_RECORDS_STEPS_H
#define CST_RECORDS_STEPS_H

#include "support/base/buffer.h"
#include "support/base/error.h"

/* The range of letters that has one value. */
typedef struct step_cursor {
    uint64_t end; /* the letter of the next step; UINT64_MAX if there is none */
    size_t step;  /* the number of that step */
    size_t coded; /* the offset of the distance that follows it */
    uint8_t value;
} step_cursor;

/* Starts zeroed. */
typedef struct step_table {
    buffer distances; /* varints: from each step's predecessor, or from 0 */
    buffer values;
    uint64_t last; /* while writing: the last step's letter and value */
    uint8_t value;
    step_cursor *samples; /* after steps_open */
} step_table;

/* Sets the value from letter `at` on. Calls come in increasing order of `at`. */
static inline void steps_set(step_table *table, uint64_t at, uint8_t value) {
    if (value == table->value)
        return;
    buffer_put_varint(&table->distances, at - table->last);
    buffer_append(&table->values, &value, 1);
    table->last = at;
    table->value = value;
}

/* Checks untrusted steps over `letters` letters, and prepares for seeking. */
RLCST_MUST_CHECK rlcst_status steps_open(step_table *table, uint64_t letters, rlcst_error *error);

/* The range that holds a letter, in logarithmic time. */
step_cursor steps_seek(const step_table *table, uint64_t at);

/* Moves on to the range that holds a letter, which is not before the cursor's range. */
void steps_advance(const step_table *table, step_cursor *cursor, uint64_t at);

void steps_free(step_table *table);

#endif
