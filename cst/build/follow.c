#include "cst/build/follow.h"

#include "cst/build/census.h"
#include "cst/kinds/kinds.h"
#include "support/io/file_name.h"
#include "support/sequence/sequence_file.h"

enum { SAMPLE_SIZE = 4 << 10 };

static const char *alphabet_name(rlcst_alphabet alphabet) {
    return alphabet == RLCST_ALPHABET_DNA       ? "DNA"
           : alphabet == RLCST_ALPHABET_LITERAL ? "protein or other literal letters"
                                                : "raw bytes";
}

static void count_letters(census *counts, const uint8_t *letters, size_t length) {
    for (size_t i = 0; i < length; i++)
        census_add(counts, letters[i], 1);
}

/* A literal index may also be DNA that was built with --literal, to which more DNA is welcome. */
static rlcst_status holds_protein(rlcst_index *index, bool *protein, rlcst_error *error) {
    rlcst_status status = index_attach_letters(index, error);
    census counts = {0};
    char letters[SAMPLE_SIZE];
    for (uint64_t record = 0, left = SAMPLE_SIZE, length;
         status == RLCST_OK && left && record < rlcst_record_count(index); record++, left -= length) {
        length = min_u64(left, rlcst_record_length(index, record));
        status = rlcst_extract(index, record, 0, length, letters, error);
        count_letters(&counts, (const uint8_t *)letters, status == RLCST_OK ? length : 0);
    }
    *protein = census_suggests_protein(&counts);
    return status;
}

void follow_lz(rlcst_build_options *options, const rlcst_index *index) {
    if (options->lz_variant == RLCST_LZ_AUTO)
        options->lz_variant = rlcst_lz_variant_of(index);
    if (!options->lz_skip && !options->lz_skip_given && index->kind_id == RLCST_KIND_LZ) {
        options->lz_skip = rlcst_lz_skip_of(index);
        options->lz_skip_given = true;
    }
}

static rlcst_status follow_first(following *follow, rlcst_index *index, rlcst_error *error) {
    rlcst_build_options *options = &follow->options;
    if (!follow->inputs->kind_given && options->kind == RLCST_KIND_TREE) {
        if (options->speed && index->kind_id != RLCST_KIND_TREE)
            return FAIL(error, RLCST_ERROR_ARGUMENT,
                        "the index is of kind '%s', and --speed applies only to --kind tree",
                        index->kind->name);
        options->kind = index->kind_id;
        /* In the kind lz, the reversed text comes with the variant. */
        options->bidirectional |= index->kind_id != RLCST_KIND_LZ && index->kind->may_be_bidirectional &&
                                  container_version(&index->file, "reversed");
    }
    if (options->kind == RLCST_KIND_LZ)
        follow_lz(options, index);
    if (!options->speed)
        options->speed = index->speed;
    follow->alphabet_taken = options->alphabet == RLCST_ALPHABET_AUTO;
    if (follow->alphabet_taken)
        options->alphabet = index->alphabet;
    if (!follow->inputs->strands_given && options->alphabet == RLCST_ALPHABET_DNA)
        options->both_strands |= index->both_strands;
    follow->checks_letters = follow->alphabet_taken && index->alphabet == RLCST_ALPHABET_DNA;
    if (follow->alphabet_taken && index->alphabet == RLCST_ALPHABET_LITERAL)
        return holds_protein(index, &follow->checks_letters, error);
    return RLCST_OK;
}

rlcst_status follow_index(following *follow, const char *path, rlcst_index *index, rlcst_error *error) {
    rlcst_status status = follow->first ? RLCST_OK : follow_first(follow, index, error);
    follow->first = follow->first ? follow->first : path;
    if (status != RLCST_OK)
        error_prefix(error, path);
    rlcst_alphabet own = index->alphabet, wanted = follow->options.alphabet;
    bool convertible = own != RLCST_ALPHABET_BYTES && wanted != RLCST_ALPHABET_BYTES;
    if (status != RLCST_OK || own == wanted || (convertible && !follow->alphabet_taken))
        return status;
    return FAIL_INPUT(error, (input_place){.file = path},
                      "mixed alphabets: this index holds %s, but %s holds %s%s", alphabet_name(own),
                      follow->alphabet_taken ? follow->first : "the new one", alphabet_name(wanted),
                      convertible ? "; --literal or --dna takes them all as one kind" : "");
}

static census census_of_first_record(const char *path) {
    const warnings silent = {0};
    sequence_file file;
    buffer letters = {0};
    bool readable = sequence_file_open(&file, path, RLCST_CONTENT_SEQUENCES, &silent, NULL) == RLCST_OK &&
                    sequence_file_begin(&file, NULL) == RLCST_OK;
    while (readable && file.in_record && letters.size < SAMPLE_SIZE)
        readable = sequence_file_letters(&file, &letters, NULL) == RLCST_OK;
    census counts = {0};
    count_letters(&counts, letters.bytes, readable ? min_u64(letters.size, SAMPLE_SIZE) : 0);
    buffer_free(&letters);
    sequence_file_close(&file);
    return counts;
}

rlcst_status follow_check_file(const following *follow, const char *path, rlcst_error *error) {
    struct stat about;
    if (!follow->checks_letters || file_is_standard_input(path) || stat(path, &about) != 0 ||
        !S_ISREG(about.st_mode))
        return RLCST_OK;
    census counts = census_of_first_record(path);
    bool dna = follow->options.alphabet == RLCST_ALPHABET_DNA;
    if (!(dna ? census_proves_protein(&counts) : census_proves_dna(&counts)))
        return RLCST_OK;
    return FAIL_INPUT(
        error, (input_place){.file = path},
        "mixed alphabets: it looks like %s, but %s holds %s; --literal or --dna takes them all as one kind",
        dna ? "protein" : "DNA", follow->first, dna ? "DNA" : "protein");
}
