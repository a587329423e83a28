/* The public face of Karp-Rabin fingerprints. */
#include "cst/index/index.h"
#include "grammar/text/fingerprint.h"
#include "grammar/text/packer.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"

struct rlcst_fingerprints {
    const rlcst_index *index;
    fingerprinter prints;
    /* For a tree that does not store its text. */
    buffer letters;
    text_grammar text;
};

static bool pack_text(rlcst_fingerprints *made, const rlcst_index *index) {
    const first_column *column = &index->bwt.column;
    job work;
    job_init(&work, 1);
    spill_list list = spill_make(&work, 1);
    bit_writer out = bit_writer_open(&list);
    text_packer packer;
    text_packer_begin(&packer, (text_alphabet){column->letters, column->letter_count}, index->length - 1,
                      &out);
    for (uint64_t position = 0; position < index->length;) {
        uint8_t letters[1 << 14];
        size_t count = min_u64(collection_segment_end(index->records, position) - position, sizeof letters);
        index->kind->extract(index, position, count, letters);
        text_packer_add(&packer, position, letters, count);
        position += max_u64(count, 1);
    }
    text_packer_end(&packer);
    bool ok = bit_writer_close(&out) && spill_into_buffer(&list, &made->letters);
    spill_free(&list);
    return ok && text_grammar_open(&made->text, span_of(&made->letters), false, NULL) == RLCST_OK;
}

rlcst_status rlcst_fingerprints_create(const rlcst_index *index, uint64_t base,
                                       rlcst_fingerprints **fingerprints, rlcst_error *error) {
    *fingerprints = NULL;
    if (base < 2 || base > RLCST_FINGERPRINT_PRIME - 2)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the base of fingerprints must be from 2 to 2^61 - 3");
    bool is_implied =
        index_has(index, RLCST_PART_TEXT) && container_version(&index->file, "text") == FORM_IMPLIED;
    if (!index->text.length && !is_implied)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED,
                    "fingerprints need the text's grammar: build with --kind tree");
    rlcst_fingerprints *created = memory_zeroed(1, sizeof *created);
    if (!created || (is_implied && !pack_text(created, index)) ||
        !fingerprinter_init(&created->prints, is_implied ? &created->text : &index->text, base)) {
        rlcst_fingerprints_free(created);
        return fail_memory(error);
    }
    created->index = index;
    *fingerprints = created;
    return RLCST_OK;
}

uint64_t rlcst_fingerprint_text(const rlcst_fingerprints *fingerprints, uint64_t position, uint64_t length) {
    const rlcst_index *index = fingerprints->index;
    if (position >= index->length || length > collection_segment_end(index->records, position) - position)
        return RLCST_NONE;
    return fingerprint_range(&fingerprints->prints, position, length);
}

uint64_t rlcst_fingerprint_pattern(const rlcst_fingerprints *fingerprints, const char *pattern,
                                   size_t length) {
    uint64_t fingerprint = 0;
    for (size_t i = 0; i < length; i++) {
        int letter = alphabet_fold(fingerprints->index->alphabet, (uint8_t)pattern[i]);
        if (letter < 0)
            return RLCST_NONE;
        fingerprint = fingerprint_append(&fingerprints->prints, fingerprint, (uint8_t)letter);
    }
    return fingerprint;
}

void rlcst_fingerprints_free(rlcst_fingerprints *fingerprints) {
    if (!fingerprints)
        return;
    fingerprinter_free(&fingerprints->prints);
    buffer_free(&fingerprints->letters);
    free(fingerprints);
}
