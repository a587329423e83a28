#include "cst/build/folding.h"

#include "support/base/byte_vector.h"

enum { CHUNK_SIZE = 16 << 10, MOST_HELD = 16 * CHUNK_SIZE };

static rlcst_status emit(folding *fold, const uint8_t *letters, size_t length, rlcst_error *error) {
    fold->symbols += length;
    fold->in_segment = true;
    if (fold->unsorted)
        return unsorted_text_add(fold->unsorted, fold->alphabet, letters, length, fold->work, error);
    return front_end_add(fold->text, letters, length, error);
}

static rlcst_status end_segment(folding *fold, rlcst_error *error) {
    if (!fold->in_segment)
        return RLCST_OK;
    fold->symbols++;
    fold->segments++;
    fold->in_segment = false;
    if (fold->unsorted)
        return unsorted_text_terminate(fold->unsorted, fold->alphabet, fold->work, error);
    return front_end_terminate(fold->text, error);
}

static rlcst_status hold(folding *fold, const void *letters, size_t length, rlcst_error *error) {
    if (!fold->both_strands)
        return RLCST_OK;
    if (fold->held.size >= MOST_HELD) {
        if (!fold->held_earlier.count)
            fold->held_earlier = spill_make(fold->work, 1);
        if (!spill_append(&fold->held_earlier, fold->held.bytes, fold->held.size))
            return job_status(fold->work, false, error);
        fold->held.size = 0;
    }
    buffer_append(&fold->held, letters, length);
    return fold->held.failed ? fail_memory(error) : RLCST_OK;
}

static rlcst_status end_forward_segment(folding *fold, rlcst_error *error) {
    rlcst_status status = fold->in_segment ? hold(fold, "", 1, error) : RLCST_OK;
    return status == RLCST_OK ? end_segment(fold, error) : status;
}

/* How many letters from the first on are bases in the case, and with the T or U, that the side tables say. */
static size_t count_alike_bases(const side_tables *side, const uint8_t *letters, size_t length) {
    uint8_t lower = side->lower.value ? CASE_BIT : 0;
    uint8_t a = 'A' | lower, c = 'C' | lower, g = 'G' | lower, t = (side->uracil.value ? 'U' : 'T') | lower;
    size_t count = 0;
    for (; count + LANE_COUNT <= length; count += LANE_COUNT) {
        byte_vector bytes = byte_vector_load(letters + count);
        unsigned alike =
            byte_vector_first((byte_vector) ~((bytes == a) | (bytes == c) | (bytes == g) | (bytes == t)));
        if (alike < LANE_COUNT)
            return count + alike;
    }
    while (count < length &&
           (letters[count] == a) | (letters[count] == c) | (letters[count] == g) | (letters[count] == t))
        count++;
    return count;
}

static rlcst_status add_bases(folding *fold, const uint8_t *letters, size_t length, rlcst_error *error) {
    uint8_t folded[CHUNK_SIZE];
    if (fold->side->lower.value || fold->side->uracil.value) {
        for (size_t i = 0; i < length; i++) {
            uint8_t upper = letters[i] & (uint8_t)~CASE_BIT;
            folded[i] = upper == 'U' ? 'T' : upper;
        }
        letters = folded;
    }
    fold->record.bases += length;
    rlcst_status status = hold(fold, letters, length, error);
    return status == RLCST_OK ? emit(fold, letters, length, error) : status;
}

/* Notes the case of a letter, and returns it in upper case. Other bytes leave the table as it is. */
static uint8_t fold_case(side_tables *side, uint64_t at, uint8_t byte) {
    if (!is_letter(byte))
        return byte;
    steps_set(&side->lower, at, !is_upper(byte));
    return byte & (uint8_t)~CASE_BIT;
}

/* Takes the letters in ranges over which no side table changes. */
static rlcst_status add_dna(folding *fold, const uint8_t *letters, size_t length, rlcst_error *error) {
    side_tables *side = fold->side;
    rlcst_status status = RLCST_OK;
    for (size_t done = 0, count; status == RLCST_OK && done < length; done += count) {
        uint64_t at = fold->letters + done;
        uint8_t upper = fold_case(side, at, letters[done]);
        bool t_or_u = upper == 'T' || upper == 'U';
        if (t_or_u)
            steps_set(&side->uracil, at, upper == 'U');
        if (t_or_u || upper == 'A' || upper == 'C' || upper == 'G') {
            steps_set(&side->holes, at, 0);
            count = count_alike_bases(side, letters + done, length - done);
            status = add_bases(fold, letters + done, count, error);
        } else {
            steps_set(&side->holes, at, hole_code(upper));
            for (count = 1; done + count < length && letters[done + count] == letters[done];)
                count++;
            census_add(&fold->record, upper, count);
            status = end_forward_segment(fold, error);
        }
    }
    return status;
}

static rlcst_status add_literal(folding *fold, const uint8_t *letters, size_t length, rlcst_error *error) {
    uint8_t folded[CHUNK_SIZE];
    for (size_t i = 0; i < length; i++) {
        folded[i] = fold_case(fold->side, fold->letters + i, letters[i]);
        census_add(&fold->record, letters[i], 1);
    }
    return emit(fold, folded, length, error);
}

rlcst_status folding_add(folding *fold, const uint8_t *letters, size_t length, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    for (size_t done = 0, count; status == RLCST_OK && done < length; done += count) {
        count = min_u64(length - done, CHUNK_SIZE);
        if (fold->alphabet == RLCST_ALPHABET_DNA)
            status = add_dna(fold, letters + done, count, error);
        else if (fold->alphabet == RLCST_ALPHABET_LITERAL)
            status = add_literal(fold, letters + done, count, error);
        else
            status = emit(fold, letters + done, count, error);
        fold->letters += count;
    }
    return status;
}

/* C and G have bit 1 set and differ in bit 2; A and T have it clear and differ in bits 0, 2 and 4. */
static uint8_t complement(uint8_t base) {
    return base ^ (base & 2 ? 'C' ^ 'G' : 'A' ^ 'T');
}

static rlcst_status add_reverse_bases(folding *fold, const uint8_t *bases, size_t length,
                                      rlcst_error *error) {
    uint8_t reversed[CHUNK_SIZE];
    rlcst_status status = RLCST_OK;
    for (size_t count; status == RLCST_OK && length > 0; length -= count) {
        count = min_u64(length, CHUNK_SIZE);
        for (size_t i = 0; i < count; i++)
            reversed[i] = complement(bases[length - 1 - i]);
        status = emit(fold, reversed, count, error);
    }
    return status;
}

/* Adds the reverse complement of a part of what is held. */
static rlcst_status add_reverse(folding *fold, const uint8_t *held, size_t size, rlcst_error *error) {
    rlcst_status status = RLCST_OK;
    while (status == RLCST_OK && size > 0) {
        const uint8_t *border = memrchr(held, 0, size), *bases = border ? border + 1 : held;
        status = add_reverse_bases(fold, bases, (size_t)(held + size - bases), error);
        if (status == RLCST_OK && border)
            status = end_segment(fold, error);
        size = border ? (size_t)(border - held) : 0;
    }
    return status;
}

rlcst_status folding_end_record(folding *fold, rlcst_error *error) {
    rlcst_status status = end_forward_segment(fold, error);
    if (status == RLCST_OK)
        status = add_reverse(fold, fold->held.bytes, fold->held.size, error);
    for (uint64_t left = fold->held_earlier.count, count; status == RLCST_OK && left > 0; left -= count) {
        count = min_u64(left, MOST_HELD);
        status = spill_take(&fold->held_earlier, left - count, count, fold->held.bytes)
                     ? add_reverse(fold, fold->held.bytes, count, error)
                     : job_status(fold->work, false, error);
    }
    fold->held.size = 0;
    spill_free(&fold->held_earlier);
    fold->record = (census){0};
    return status == RLCST_OK ? end_segment(fold, error) : status;
}

void folding_free(folding *fold) {
    buffer_free(&fold->held);
    spill_free(&fold->held_earlier);
}
