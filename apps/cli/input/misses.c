#include "apps/cli/input/misses.h"

#include "apps/cli/io/report.h"
#include "support/base/bits.h"
#include "support/sequence/alphabet.h"

#include <stdio.h>
#include <sys/stat.h>

enum {
    LEAST_DNA_LENGTH = 6, /* a shorter pattern of A, C, G and T may well be a peptide */
    /* A warning must not cost much. So only the first patterns are all tried on the other strand, and with
     * all options. After them, it is one PROBE_BATCH of each batch, without mismatches or junctions. */
    FULLY_PROBED = 256,
    PROBE_BATCH = 32,
};

static const char *const explanations[] = {
    [MISS_FILE_NAME] = "it is the name of a file; to search for the patterns in it, leave out -p",
    [MISS_IUPAC_CODES] = "it has IUPAC codes, which match nothing unless -d is given",
    [MISS_NOT_BASES] = "it has characters other than bases and IUPAC codes, which match nothing in DNA",
    [MISS_PROTEIN_IN_DNA] = "it looks like protein, and the index is of DNA",
    [MISS_DNA_IN_PROTEIN] = "it looks like DNA, and the index is of protein",
    [MISS_OTHER_STRAND] = "only the forward strand was searched, and it is on the other; -b searches both",
};

/* Amino acids whose letters are no IUPAC codes of bases. */
static const char protein_letters[] = "EFILPQ", rare_protein_letters[] = "JOXZ*";

typedef struct letter_census {
    size_t bases, codes, amino_acids, others;
} letter_census;

static letter_census census_of(rlcst_pattern pattern) {
    letter_census census = {0};
    for (size_t i = 0; i < pattern.length; i++) {
        uint8_t letter = (uint8_t)alphabet_fold(RLCST_ALPHABET_LITERAL, (uint8_t)pattern.letters[i]);
        if (alphabet_is_ambiguous(letter))
            census.codes++;
        else if (alphabet_bases(letter))
            census.bases++;
        else if (letter && strchr(protein_letters, letter))
            census.amino_acids++;
        else
            census.others += !letter || !strchr(rare_protein_letters, letter);
    }
    return census;
}

static bool holds_protein(const rlcst_index *index) {
    bool found = false;
    for (const char *letter = protein_letters; *letter && !found; letter++)
        found = rlcst_alphabet_of(index) == RLCST_ALPHABET_LITERAL && rlcst_count(index, letter, 1) > 0;
    return found;
}

/* The reasons that take no search. */
static miss_reason reason_in_letters(const rlcst_index *index, const rlcst_hit_options *options,
                                     const missed_pattern *missed) {
    struct stat file;
    if (missed->is_argument && stat(missed->name, &file) == 0 && !S_ISDIR(file.st_mode))
        return MISS_FILE_NAME;
    letter_census census = census_of(missed->pattern);
    size_t length = missed->pattern.length;
    bool mostly_bases = 4 * census.bases >= 3 * length;
    if (rlcst_alphabet_of(index) != RLCST_ALPHABET_DNA) {
        bool is_dna = length >= LEAST_DNA_LENGTH && mostly_bases && census.bases + census.codes == length;
        return is_dna && holds_protein(index) ? MISS_DNA_IN_PROTEIN : MISS_UNEXPLAINED;
    }
    /* Among bases, an I is inosine or a slip. */
    if (census.amino_acids > 0 && census.others == 0 && !mostly_bases)
        return MISS_PROTEIN_IN_DNA;
    if (census.bases + census.codes < length)
        return MISS_NOT_BASES;
    return census.codes > 0 && !options->degenerate ? MISS_IUPAC_CODES : MISS_UNEXPLAINED;
}

static void take_note(miss_note *note, const missed_pattern *missed) {
    if (note->seen)
        return;
    *note = (miss_note){.seen = true, .number = missed->number};
    snprintf(note->name, sizeof note->name, "%.*s%s", MISS_NAME_SHOWN, missed->name,
             strlen(missed->name) > MISS_NAME_SHOWN ? "..." : "");
}

/* Of up to PROBE_BATCH patterns. */
static rlcst_status probe_other_strand(miss_note *note, const rlcst_index *index, rlcst_hit_options options,
                                       const missed_pattern *missed, size_t count, rlcst_error *error) {
    rlcst_pattern patterns[PROBE_BATCH];
    uint64_t counts[PROBE_BATCH];
    for (size_t i = 0; i < count; i++)
        patterns[i] = missed[i].pattern;
    options.both_strands = true;
    options.max_hits = 1;
    if (missed->number >= FULLY_PROBED) {
        options.mismatches = 0;
        options.circular = false;
    }
    rlcst_status status = rlcst_count_hits(index, patterns, count, &options, counts, error);
    for (size_t i = 0; status == RLCST_OK && i < count; i++)
        if (counts[i] > 0)
            take_note(note, &missed[i]);
    return status;
}

rlcst_status misses_explain(miss_notes *notes, const rlcst_index *index, const rlcst_hit_options *options,
                            const missed_pattern *missed, size_t count, rlcst_error *error) {
    for (size_t i = 0; i < count; i++) {
        miss_reason reason = reason_in_letters(index, options, &missed[i]);
        if (reason != MISS_UNEXPLAINED)
            take_note(&notes->first[reason], &missed[i]);
    }
    if (rlcst_alphabet_of(index) != RLCST_ALPHABET_DNA || options->both_strands ||
        rlcst_has_both_strands(index))
        return RLCST_OK;
    miss_note *note = &notes->first[MISS_OTHER_STRAND];
    rlcst_status status = RLCST_OK;
    if (count > PROBE_BATCH && missed->number >= FULLY_PROBED)
        count = PROBE_BATCH;
    for (size_t i = 0; i < count && !note->seen && status == RLCST_OK; i += PROBE_BATCH)
        status =
            probe_other_strand(note, index, *options, missed + i, min_u64(count - i, PROBE_BATCH), error);
    return status;
}

void misses_merge(miss_notes *notes, const miss_notes *others) {
    for (size_t reason = 0; reason < COUNT_OF(notes->first); reason++) {
        const miss_note *other = &others->first[reason];
        if (other->seen && (!notes->first[reason].seen || other->number < notes->first[reason].number))
            notes->first[reason] = *other;
    }
}

void misses_report(const miss_notes *notes) {
    for (size_t reason = 0; reason < COUNT_OF(notes->first); reason++) {
        if (!notes->first[reason].seen)
            continue;
        char message[256];
        snprintf(message, sizeof message, "no hit for '%s': %s", notes->first[reason].name,
                 explanations[reason]);
        report_warning(NULL, message);
    }
}
