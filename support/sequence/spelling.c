#include "support/sequence/spelling.h"

#include "support/io/letters.h"
#include "support/io/text_source.h"
#include "support/sequence/alphabet.h"

/* In UTF-8, and last in the code page of Windows. */
static const char *const primes[] = {"'",      "`",      "\u2019", "\u2018", "\u2032", "\u00b4",
                                     "\u02b9", "\u02bc", "\x92",   "\x91",   "\xb4",   NULL};
static const char *const dashes[] = {"-",      "\u2010", "\u2011", "\u2013", "\u2014",
                                     "\u2212", "\x96",   "\x97",   NULL};

static size_t size_among(const char *text, const char *const *signs) {
    for (; *signs; signs++)
        if (*text == **signs && !strncmp(text, *signs, strlen(*signs)))
            return strlen(*signs);
    return 0;
}

/* The size of a mark such as 5', (3'), or the 5 of 5-ACGT, that the text starts with, or 0. */
static size_t mark_size(const char *text, char digit) {
    size_t bracket = *text == '(';
    size_t prime = text[bracket] == digit ? size_among(text + bracket + 1, primes) : 0;
    if (*text == digit && !prime)
        return digit == '5' ? size_among(text + 1, dashes) > 0 : !text[1];
    return prime && (!bracket || text[2 + prime] == ')') ? 1 + prime + 2 * bracket : 0;
}

spelling spelling_of(const char *text, size_t size) {
    spelling found = {0};
    bool codes = true, other = false;
    for (size_t at = 0, step; at < size; at += max_u64(step, 1)) {
        step = 0;
        if (is_letter(text[at])) {
            int upper = text[at] & ~CASE_BIT;
            bool base = upper == 'N' || alphabet_fold(RLCST_ALPHABET_DNA, (uint8_t)upper) != RLCST_NO_LETTER;
            found.letters++;
            found.bases += base;
            codes &= base || strchr("RYSWKMBDHV", upper);
            *(is_upper(text[at]) ? &found.upper : &found.lower) = true;
            other |= found.closes;
        } else if (!found.letters && (step = mark_size(text + at, '5'))) {
            found.opens = true;
        } else if ((step = mark_size(text + at, '3')) && (step > 1 || found.opens)) {
            found.closes = true;
        } else if (!(step = blank_size(text + at) + size_among(text + at, dashes))) {
            other |= !is_residue(text[at]);
        }
    }
    bool one_case = !found.upper || !found.lower;
    if (!other && found.bases == found.letters)
        found.class = SPELLING_BASES;
    else if (!other && codes && (one_case || found.letters >= SPELLING_LONG))
        found.class = SPELLING_CODES;
    else
        found.class = !other && one_case ? SPELLING_LETTERS : SPELLING_OTHER;
    return found;
}

bool spelling_is_dna(spelling text) {
    enum { FEWEST_BASES = 4 };
    if (text.class > SPELLING_CODES || !text.letters)
        return false;
    return text.opens || text.letters >= (text.class == SPELLING_BASES ? FEWEST_BASES : SPELLING_LONG);
}

/* Between marks a dash sets off a mark or a group, and a star is a phosphorothioate bond. Without marks they
 * are an alignment's gap and a stop codon, and stay. */
rlcst_status spelling_clean(char *cell, input_place place, rlcst_error *error) {
    const char *in = cell;
    while (is_letter(*in))
        in++;
    if (!*in)
        return RLCST_OK;
    if (mark_size(cell, '3') > 1)
        return FAIL_INPUT(error, place, "the sequence is written from 3' to 5'; write it from 5' to 3'");
    spelling whole = spelling_of_cell(cell);
    bool marked = whole.opens || whole.closes;
    char *out = cell;
    for (in = cell + mark_size(cell, '5'); *in;) {
        size_t filler = blank_size(in) + (marked ? size_among(in, dashes) + (*in == '*') : 0);
        size_t mark = mark_size(in, '3');
        if (filler || (whole.closes && mark && !in[mark]))
            in += filler ? filler : mark;
        else if (is_residue(*in))
            *out++ = *in++;
        else
            return fail_byte(place, (uint8_t)*in, "a pattern", error);
    }
    *out = '\0';
    return out > cell ? RLCST_OK : FAIL_INPUT(error, place, "there are no letters between the marks");
}
