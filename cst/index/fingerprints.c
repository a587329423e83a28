/* The public face of Karp-Rabin fingerprints. */
#include "cst/index/index.h"
#include "grammar/text/fingerprint.h"
#include "support/base/memory.h"
#include "support/sequence/alphabet.h"

struct rlcst_fingerprints {
    const rlcst_index *index;
    fingerprinter prints;
};

rlcst_status rlcst_fingerprints_create(const rlcst_index *index, uint64_t base,
                                       rlcst_fingerprints **fingerprints, rlcst_error *error) {
    *fingerprints = NULL;
    if (base < 2 || base > RLCST_FINGERPRINT_PRIME - 2)
        return FAIL(error, RLCST_ERROR_ARGUMENT, "the base of fingerprints must be from 2 to 2^61 - 3");
    if (!index->text.length)
        return FAIL(error, RLCST_ERROR_UNSUPPORTED,
                    "fingerprints need the text's grammar: build with --kind tree");
    rlcst_fingerprints *created = memory_zeroed(1, sizeof *created);
    if (!created || !fingerprinter_init(&created->prints, &index->text, base)) {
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
    if (fingerprints)
        fingerprinter_free(&fingerprints->prints);
    free(fingerprints);
}
